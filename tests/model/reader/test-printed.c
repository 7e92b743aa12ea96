/* Equations as papers print them, in plain text and in LaTeX. Each is checked against the same
 * equations in XPP's notation. */
#include "model/typeset.h"
#include "support/support.h"
#include "work/work.h"

#define NAMES "\npar a=2, b=3, c=5, n=4, K=7, τ=0.5, δ=0.25, a1=11, τ1=0.75, gNa=13\ny'=1\n"

/* The rates on a made-up past, which differs at each lag and for each variable. */
static double *rates_of(HsModel *model, const double *values)
{
    g_autoptr(HsField) field = hs_field_new(model, values);
    g_autofree double *u = g_new(double, (model->n_lags * model->n));
    double *f = g_new(double, model->n);

    for (size_t k = 0; k < model->n_lags; k++)
        for (size_t i = 0; i < model->n; i++)
            u[k * model->n + i] = 1.3 + sin(0.4 + 1.7 * (double)i + field->lags[k]);
    hs_field_eval(field, 0.6, u, f);
    return f;
}

static void assert_same_rates(HsModel *model, const double *values, HsModel *other,
                              const double *other_values)
{
    g_autofree double *got = rates_of(model, values);
    g_autofree double *want = rates_of(other, other_values);

    g_assert_cmpuint(model->n, ==, other->n);
    for (size_t i = 0; i < model->n; i++) {
        assert_relative(got[i], want[i], 1e-12);
        g_assert_cmpfloat(model->variables[i].start, ==, other->variables[i].start);
    }
}

static GPtrArray *read_papers(void)
{
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "model", "reader", "papers", NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);

    for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        char *text = NULL;

        g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
        g_ptr_array_add(texts, text);
    }
    g_assert_cmpuint(texts->len, >=, 30);
    return texts;
}

/* Each file gives the model again after its `done`. */
static void test_papers(void)
{
    g_autoptr(GPtrArray) texts = read_papers();

    for (size_t i = 0; i < texts->len; i++) {
        const char *text = texts->pdata[i];

        g_test_message("paper %zu", i);
        g_autoptr(HsModel) model = test_model(text);
        g_autoptr(HsModel) plain = test_model(g_strrstr(text, ":\n") + 2);
        assert_same_rates(model, NULL, plain, NULL);
        g_assert_cmpuint(model->n_parameters, >=, 2);
        for (size_t k = 0; k < model->diagnostics->len; k++)
            g_assert_cmpint(g_array_index(model->diagnostics, HsDiagnostic, k).severity, ==,
                            HS_SEVERITY_NOTE);
    }
}

static double any_span(G_GNUC_UNUSED HsModel *model)
{
    return 10;
}

static void test_saving(void)
{
    g_autoptr(GPtrArray) texts = read_papers();

    for (size_t i = 0; i < texts->len; i++) {
        g_autoptr(HsWork) work = hs_work_read(texts->pdata[i], "m.ode", NULL, NULL);
        g_autoptr(HsSettings) settings = hs_settings_copy(work->settings);
        g_autoptr(GPtrArray) scenes = hs_scenes_copy(work->scenes);

        g_test_message("paper %zu", i);
        g_ptr_array_add(scenes, hs_scene_new("paper", "As printed", work->settings));
        for (size_t k = 0; k < work->model->n_parameters; k++)
            hs_settings_set_value(settings, k, settings->values[k] * (1.125 + (double)k / 64));

        g_autofree char *text = hs_work_write(settings, scenes, any_span);
        g_autoptr(HsWork) again = hs_work_read(text, "m.ode", NULL, NULL);
        g_assert_nonnull(again);
        g_assert_cmpuint(again->model->n_parameters, ==, work->model->n_parameters);
        g_assert_true(strncmp(text, work->model->text, strstr(text, "#:") - text - 1) != 0);
        assert_same_rates(again->model, again->settings->values, work->model, settings->values);
        assert_same_rates(again->model, hs_work_find_scene(again, "paper", NULL)->settings->values,
                          work->model, NULL);
    }
}

static void test_forms(void)
{
    static const char *const cases[][2] = {
        {"x'=2xy", "x'=2*x*y"},
        {"x'=ax²", "x'=a*x^2"},
        {"x'=x^2y+x^ny+xᵇ", "x'=x^2*y+x^n*y+x^b"},
        {"x'=(1-x)(1+x)y", "x'=(1-x)*(1+x)*y"},
        {"x'=x(t)[a-b{y+1}]", "x'=x*(a-b*(y+1))"},
        {"x'=x(1-y(t-τ))", "x'=x*(1-delay(y,τ))"},
        {"x'=x(a+b sin ct)", "x'=x*(a+b*sin(c*t))"},
        {"x'=a(t-b)", "x'=a*(t-b)"},
        {"x'=ax_τy_τ1+x_{t-b}", "x'=a*delay(x,τ)*delay(y,τ1)+delay(x,b)"},
        {"x'=ax_τ\nx_τ=3", "x'=a*3"},
        {"x'=x^n(t-τ)+x^2(1-y)", "x'=delay(x,τ)^n+x^2*(1-y)"},
        {"x'=be^{−δτ}x", "x'=b*exp(-δ*τ)*x"},
        {"x'=be^-δτ x+be−δτx", "x'=2*b*exp(-δ*τ)*x"},
        {"x'=ab+2x\nab=1", "x'=1+2*x"},
        {"x'=x/aK+x/2K+a/b x", "x'=x/(a*K)+x/(2*K)+a/b*x"},
        {"x'=x/(a+x)y", "x'=x*y/(a+x)"},
        {"x'=a_1x+a₁y+g_{Na}x", "x'=a1*x+a1*y+gNa*x"},
        {"x'=deltax+2πy", "x'=δ*x+2*pi*y"},
        {"x'=pI+2x\npar p=3, I=2", "x'=6+2*x"},
        {"x'=\\sin^2 x+\\sqrt[3]{y}\\sqrt x+a|x-b|", "x'=sin(x)^2+y^(1/3)*sqrt(x)+a*abs(x-b)"},
        {"x'=x^2_{\\tau}y+a^{n}_1x", "x'=delay(x,τ)^2*y+a1^n*x"},
        {"x'=px+q\n(p = 6, q = 8).", "x'=6*x+8"},
        {"x'=a \\cdot x", "x'=a*x"},
        {"x'=a*x\n - b*y", "x'=a*x-b*y"},
        {"x'=a*x\n- a remark", "x'=a*x"},
        {"x'=ax+\\\n by", "x'=a*x+b*y"},
        {"x'=if(x>a&y>0)then(2x)else(3x)", "x'=3*x"},
        {"x'=ax ln (2)", "x'=a*x*ln(2)"},
        {"\\frac{1}{x}\\frac{dx}{dt}=a-y", "x'=x*(a-y)"},
        {"x'=N(t-τ)\nN(t)=x+2y", "x'=delay(x,τ)+2*delay(y,τ)"},
        {"x'=x\nx(0)=2a+bt", "x'=x\nx(0)=4"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *printed = g_strconcat(cases[i][0], NAMES, NULL);
        g_autofree char *plain = g_strconcat(cases[i][1], NAMES, NULL);

        g_test_message("%s", cases[i][0]);
        g_autoptr(HsModel) model = test_model(printed);
        g_autoptr(HsModel) other = test_model(plain);
        assert_same_rates(model, NULL, other, NULL);
    }
}

static char *list_diagnostics(const char *text, bool only_names)
{
    g_autoptr(GArray) diagnostics = NULL;
    GString *list = g_string_new(NULL);

    hs_model_unref(hs_model_read(text, "m.ode", &diagnostics, NULL));
    for (size_t i = 0; i < diagnostics->len; i++) {
        const HsDiagnostic *found = &g_array_index(diagnostics, HsDiagnostic, i);

        if (!only_names)
            g_string_append_printf(list, "%zu:%zu: %s\n", found->place.line, found->place.column,
                                   found->message);
        else if (found->unknown_name != NULL)
            g_string_append_printf(list, "%s ", found->unknown_name);
    }
    return g_strchomp(g_string_free(list, false));
}

static void test_messages(void)
{
    static const char *const cases[][2] = {
        {"x'=abx\npar a=1, b=2, ab=3", "*1:4: “abx” can be read in several ways: ab*x, a*b*x.*"},
        {"x'=aaaaaaaaaaaa\npar a=1, aa=2", "*several ways: *, …. Write*"},
        {"x'=k*x/K\npar K=1", "1:4: “k” is not declared, so it is read as “K”.*"},
        {"x'=e*x*e^(-x)\npar e=1", "1:8: *write exp(…)."},
        {"x'=x/2x", "*1:6: All of this product divides.*"},
        {"x'=1/(1+x)(2+x)", "*1:6: Only this divides*"},
        {"x'=(1+x)2", "1:9: An operator is missing before this number*"},
        {"x'=2x2", "*1:5: “x2” is not defined. Did you mean “x^2”?"},
        {"x'=2x\n1 + x\n", "2:1: This line belongs to no equation.*"},
        {"\\dot x=\\foo x", "1:8: The LaTeX command “\\foo” is not understood."},
        {"\\dot x=\\frac{x}{\\alpha}", "*1:17: “α” is not defined."},
        {"\\dot x=\\frac{x}{2", "*1:16: This bracket is never closed.*"},
        {"\\ddot x=-x", "*Write a second derivative*"},
        {"x'=\\begin{cases}1&x>0\\\\0&x<0\\end{cases}", "*1:4: Write a formula that has cases*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *list = list_diagnostics(cases[i][0], false);
        assert_matches(list, cases[i][1]);
    }
}

static void test_unknown_names(void)
{
    static const char *const cases[][2] = {
        {"x'=rx(1-x/K)/(1+ky(t-τ))-ax²\ny'=cpxy-my", "r K k τ a c p m"},
        {"P'=pP(1-P/T)", "p T"},
        {"x'=a(1-m)x_τ+be^{-δτ}", "a m τ b δ"},
        {"\\dot V=I_{ext}-g_{Na}m^3(V-E_{Na})\\\\ \\dot m=k_{on}-\\beta_1m",
         "I_ext g_Na E_Na k_on β_1"},
        {"S'=Lambda-betaSI-muS\nI'=K_mSI-a1I+Vmax", "Lambda beta mu K_m a1 Vmax"},
        {"x'=rate*x-gk*x+Iapp", "rate gk Iapp"},
        {"x'=growth x-2x", "growth"},
        {"x'=af(x)+2x", "a"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *list = list_diagnostics(cases[i][0], true);
        g_assert_cmpstr(list, ==, cases[i][1]);
    }
}

static void test_sliders(void)
{
    static const struct {
        const char *text;
        size_t count;
    } cases[] = {
        {"x'=r*x/K\nr=1\nK=2/3\nu=2*r", 2},
        {"x'=r*x/K\npar r=1\nK=2", 1},
        {"x'=r*x/K+c\npar c=1\nr=1, K=2", 3},
        {"x'=c(t-1)\nc=1", 1},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsModel) model = test_model(cases[i].text);
        g_assert_cmpuint(model->n_parameters, ==, cases[i].count);
    }
}

static void test_typeset(void)
{
    g_autoptr(HsModel) model = test_model("\\dot{x} = \\frac{ax_\\tau}{1+bx}\npar a=1, b=1, tau=1");
    g_auto(GStrv) lines = hs_typeset_equations(model);

    g_assert_cmpstr(lines[0], ==,
                    "<i>ẋ</i> = <i>a</i><i>x</i>(<i>t</i> − <i>τ</i>)/(1 + <i>b</i><i>x</i>)");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/printed/papers", test_papers);
    g_test_add_func("/printed/saving", test_saving);
    g_test_add_func("/printed/forms", test_forms);
    g_test_add_func("/printed/messages", test_messages);
    g_test_add_func("/printed/unknown-names", test_unknown_names);
    g_test_add_func("/printed/sliders", test_sliders);
    g_test_add_func("/printed/typeset", test_typeset);
    return g_test_run();
}
