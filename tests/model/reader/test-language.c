/* What the statements and expressions of a file mean. */
#include "model/formula.h"
#include "support/support.h"

typedef struct {
    const char *text;
    double value;
} Case;

/* The first rate at t = 7, with the state at its start and every delayed value at 10. */
static double first_rate(const char *text)
{
    g_autoptr(HsField) field = test_field(text, NULL);
    double u[32];
    double f[8];

    for (size_t i = 0; i < G_N_ELEMENTS(u); i++)
        u[i] = i < field->n ? field->model->variables[i].start : 10;
    hs_field_eval(field, 7, u, f);
    return f[0];
}

static void check_rates(const char *prefix, const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_autofree char *text = g_strconcat(prefix, cases[i].text, NULL);

        g_test_message("%s", cases[i].text);
        assert_near(first_rate(text), cases[i].value, 1e-14);
    }
}

/* clang-format off */
static void test_expressions(void)
{
    const Case cases[] = {
        {"5.+.5+1e3+1.E-3", 1005.501}, {"100000000000000000000/1e20", 1},
        {"2^3^2", 64}, {"2**3", 8}, {"-2^2", -4}, {"8/4/2", 1}, {"8-4-2", 2},
        {"2*3>4", 0}, {"1+2<2", 1}, {"-1<0", 0}, {"3>1&3>2", 1}, {"1|0+1", 2}, {"2&3*4", 4},
        {"(2<=2)+(2>=3)+(2==2)+(2!=2)", 2}, {"not(0)+not(3)", 1},
        {"2*-x", -6}, {"2^-1", 0.5}, {"x<-1", 0}, {"+x", 3}, {"1--1", 2},
        {"if(x>2)then(1)else(2)*5", 5}, {"IF(0)THEN(1)ELSE(if(x)then(4)else(5))", 4},
        {"0/(x-3)", 0}, {"2.23e-15/(x-3)", 1},
        {"log(exp(x))+ln(1)+log10(100)", 5}, {"heav(x-3)+sign(x-3)", 1}, {"flr(-x/2)", -2},
        {"mod(-1,x)", 2}, {"max(x,4)-min(x,4)", 1}, {"atan2(x,x)", G_PI_4}, {"abs(-x)", 3},
        {"lgamma(x)", G_LN2}, {"erf(x)+erfc(x)", 1}, {"ceil(x/2)+floor(x/2)+pow(x,2)", 12},
        {"besselj(0,1)", 0.7651976865579666}, {"bessely(0,1)", 0.08825696421567696},
        {"besseli(1,1)", 0.5651591039924851}, {"cos(pi)*t", -7},
    };

    check_rates("x(0)=3\nx'=", cases, G_N_ELEMENTS(cases));
}

static void test_paper_style(void)
{
    const Case cases[] = {
        {"x’ = −a·x(t − τ)", -20}, {"x′ = a × x ÷ 4", 1.5}, {"ẋ = x² + x⁻¹·3", 10},
        {"x'(t) = x(t)", 3}, {"dx(t)/dt = x(-tau + t)", 10}, {"dx / dt = a*[1 - x]", -4},
        {"x' = e^(-a)", exp(-2)}, {"x' = √(x + 1) + cos(π)", 1}, {"x' = (x ≥ 3) + (x ≠ 3)", 1},
        {"x' = µ₁\npar μ1 = 4", 4}, {"x' = 𝑎*ｘ", 6}, {"x'\u00a0=\u200b a", 2},
        {"x' = carrying_capacity\npar carrying_capacity = 9", 9},
        {"x' = h(t) + h\nh(t) = 2*t", 28}, {"x' = g(t - 1)\ng = x*t", 60},
        {"x' = delay(x*x, 1)", 100}, {"x' = a; # growth", 2},
    };

    check_rates("par a=2, τ=1\nx(0)=3\n", cases, G_N_ELEMENTS(cases));
}

static void test_statements(void)
{
    const Case cases[] = {
        {"dx/dt=a\np a=2", 2}, {"DX/DT=A\nPARAMS a=2", 2}, {"x'=a\npotato a=2", 2},
        {"x'=a+b+c+d\npar a=1,,b=2 c=3;\td = 4,", 10}, {"x'=a+1\npar a", 1},
        {"x'=a*b\npar a=2/4, b=a * 8", 2}, {"x'=a\npar a=max(1, 2) % greatest", 2},
        {"x'=a+b\npar a=1.5mV (a unit) b=2 // remark", 3.5}, {"x'=heav(a-t)\npar a=inf", 1},
        {"x'=a\nn a=2", 2}, {"x'=b\n!b=2*a\nnumber a=2", 4},
        {"x'=p+i+n+d\np = 1\nI = 2\nn = 3\nd = 4", 10}, {"x'=u\nu=v+1\nv=2", 3},
        {"x'=f(2,3)\nf(x,t)=x*t+g(x)\ng(pi)=pi", 8}, {"x'=gamma(2)+ceil(1)\ngamma(u)=u\nCeil(u)=5", 7},
        {"x'=5HT\npar 5HT=2", 2}, {"x'=abcdefghij\npar abcdefghijkl=2", 2},
        {"x'=K-k\npar K=5, k=2", 3}, {"x'=T-t\npar T=9", 2}, {"x'=T", 7},
        {"x'=f(2)\nf(k)=K*k\npar K=5", 10}, {"V'=f(2)\nf(v)=3*V", 6},
        {"x'=1+\\ ignored\n2", 3}, {"x'=x\n# a \\\ninit x=5", 0}, {"x'=a\n# \\alpha\npar a=2", 2},
        {"% a\n\" b {a=9}\n  x'=a\npar a=1\nset s {a=5}\nonly x\nb x-x'\nd\npar a=2", 1},
        {"x'=x\ninit x=1\nx(0)=2", 2}, {"x'=x\nx(0)=2\ni x=1", 1}, {"x'=x\nx(0)= -1", -1},
        {"x'=y\ny'=0\nx(0)=1, y(0)=2", 2}, {"x'=x\nx(0)=exp(t)\n@ t0=1", G_E},
        {"x'=x\nx(0)=2*y\ny'=0\ninit y=a\npar a=3", 6}, {"x'=delay(x,0)\ninit x=4", 4},
    };

    check_rates("", cases, G_N_ELEMENTS(cases));
}
/* clang-format on */

static void test_variables(void)
{
    g_autoptr(HsModel) model =
        test_model("solv z=0.5\ny'=z\nx'=1\nw'=1\n0=z-x\ninit y=2\nx(0)=1-t\naux x=2*x\naux P.E=y");
    const HsVariable *variables = model->variables;

    g_assert_cmpuint(model->n, ==, 4);
    g_assert_cmpuint(model->n_differential, ==, 3);
    g_assert_cmpstr(variables[0].name, ==, "y");
    g_assert_true(variables[0].jumps && variables[0].start == 2);
    g_assert_cmpstr(variables[0].history, ==, "0");
    g_assert_true(!variables[1].jumps && variables[1].start == 1);
    g_assert_cmpstr(variables[1].history, ==, "1-t");
    g_assert_true(!variables[2].jumps && variables[2].start == 0);
    g_assert_cmpuint(hs_model_find_variable(model, "Z"), ==, 3);
    g_assert_cmpfloat(variables[3].start, ==, 0.5);
    g_assert_cmpstr(hs_model_output_name(model, 5), ==, "P.E");
}

static void test_lags(void)
{
    g_autoptr(HsField) field =
        test_field("x'=delay(x,τ)+y(t-tau)+x(t-2*s-1)\ny'=exp(-s)*y\npar τ=1, s=2, a=1", "TAU=1.5");
    const HsParameter *parameters = field->model->parameters;

    g_assert_cmpuint(field->n_lags, ==, 3);
    g_assert_true(field->lags[0] == 0 && field->lags[1] == 1.5 && field->lags[2] == 5);
    g_assert_true(hs_model_is_autonomous(field->model));
    g_assert_true(hs_field_reads(field, 1, 1) && !hs_field_reads(field, 2, 1));
    g_assert_true(parameters[0].role == HS_ROLE_DELAY && parameters[0].only_in_lags);
    g_assert_true(parameters[1].role == HS_ROLE_DELAY && !parameters[1].only_in_lags);
    g_assert_true(parameters[2].role == HS_ROLE_COEFFICIENT);
}

static void test_varying_lags(void)
{
    g_autoptr(HsField) field = test_field("x'=delay(x,1+delay(x,2))+x(t/2)", NULL);
    const double u[] = {3, 4, 0, 0};

    g_assert_true(field->model->lags_vary && !field->model->depends_on_time);
    g_assert_true(field->lags[1] == 2 && isnan(field->lags[2]));
    g_assert_cmpfloat(hs_field_eval_lag(field, 2, 0, u), ==, 5);
    g_assert_cmpfloat(hs_field_eval_lag(field, 3, 8, u), ==, 4);
}

static void test_options(void)
{
    g_autoptr(HsModel) model =
        test_model("x'=a*b\naux v=x\npar a=1,b=2\n@total=5 t0=-1, but=Run:ig\n@ TOTAL = 2*pi\n"
                   "@ xplot=X,yp=v,yp2=x,xlo=-1,xhi=2,ylo=3\n@ s1=b,slo1=1,shi1=7,parmax=9");
    const HsOptions *options = &model->options;

    g_assert_true(options->span == 2 * G_PI && options->start_time == -1);
    g_assert_true(options->plot[0] == 0 && options->plot[1] == 1);
    g_assert_true(options->plot_box.x.high == 2 && !hs_range_is_set(options->plot_box.y));
    g_assert_true(options->sliders[0] == 1 && options->sliders[1] == HS_NONE);
    g_assert_true(model->parameters[0].range.high == 9 && model->parameters[1].range.high == 7);
}

static void test_annotations(void)
{
    g_autoptr(HsModel) model = test_model(
        "#: title A long\n#: + title\n#: note One\nx'=a-H\npar a=10, H\n#: nonnegative x\n"
        "#: parameter H 0:4 harvest\n#: harvest H\n#: variable x −1:1 prey\n"
        "#: scene s Calm\nset fast {a=2}\ndone\n#: title Not read\n");
    const HsDirective *directives = &g_array_index(model->directives, HsDirective, 0);
    const HsParameter *a = &model->parameters[1];

    g_assert_cmpstr(model->title, ==, "A long title");
    g_assert_cmpstr(model->notes[0], ==, "One");
    g_assert_true(model->variables[0].nonnegative && model->variables[0].range.low == -1);
    g_assert_cmpint(model->parameters[0].role, ==, HS_ROLE_HARVEST);
    g_assert_cmpstr(model->parameters[0].meaning, ==, "harvest");
    g_assert_cmpuint(model->parameters[0].value_place.length, ==, 0);
    g_assert_true(a->value_place.line == 5 && a->value_place.column == 7 &&
                  a->value_place.length == 2);
    g_assert_cmpuint(model->directives->len, ==, 2);
    g_assert_cmpstr(directives[0].keyword, ==, "scene");
    g_assert_cmpstr(directives[1].text, ==, "fast {a=2}");
    g_assert_cmpuint(model->end_line, ==, 12);
}

static void test_default_ranges(void)
{
    g_autoptr(HsModel) model =
        test_model("x'=r*x(t-tau)/(2*K)+v+z\npar r=0.7,tau=1.3,K=40,v=-65,z=0");
    const HsRange expected[] = {{0, 1.5}, {0, 4}, {4, 80}, {-150, 0}, {-1, 1}};

    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
        g_assert_cmpfloat(model->parameters[i].range.low, ==, expected[i].low);
        g_assert_cmpfloat(model->parameters[i].range.high, ==, expected[i].high);
    }
}

static void test_formula(void)
{
    g_autoptr(HsModel) model = test_model("x'=a\npar a=2\nf(u)=u*b\n!b=a+1");
    g_autoptr(HsFormula) wave = hs_formula_read(model, "f(t) − A", NULL);
    g_autoptr(HsFormula) level = hs_formula_read(model, "b", NULL);

    g_assert_cmpfloat(hs_formula_eval(wave, (double[]){4}, 3), ==, 11);
    g_assert_cmpfloat(hs_formula_eval(level, (double[]){4}, 3), ==, 5);

    const char *wrong[] = {"", "x", "1+", "c", "delay(x,1)", "\xff", "0,5"};
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(hs_formula_read(model, wrong[i], &error));
        g_assert_error(error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/language/expressions", test_expressions);
    g_test_add_func("/language/paper-style", test_paper_style);
    g_test_add_func("/language/statements", test_statements);
    g_test_add_func("/language/variables", test_variables);
    g_test_add_func("/language/lags", test_lags);
    g_test_add_func("/language/varying-lags", test_varying_lags);
    g_test_add_func("/language/options", test_options);
    g_test_add_func("/language/annotations", test_annotations);
    g_test_add_func("/language/default-ranges", test_default_ranges);
    g_test_add_func("/language/formula", test_formula);
    return g_test_run();
}
