#include "analysis/chart/chart.h"
#include "analysis/numeric/linear.h"
#include "model/taylor.h"
#include "support/support.h"

enum {
    SEEDS = 12,
    MOST_VARIABLES = 5
};

/* The form at the origin of a model in the parameters m1 and m2, where both are 0. */
static HsCodim2Form form_at_origin(const char *source, HsSpecialKind kind, double omega1,
                                   double omega2)
{
    g_autoptr(HsField) field = test_field(source, NULL);
    const HsAxis axes[] = {test_axis(field->model, "m1", -1, 1),
                           test_axis(field->model, "m2", -1, 1)};
    const double state[MOST_VARIABLES + 1] = {0};
    HsCodim2Form form = hs_codim2_form_find(
        kind, &(HsCriticalPoint){field, axes, {0, 0}, state, (double[]){omega1, omega2}});

    hs_codim2_form_clear(&form);
    return form;
}

static double away_from_zero(GRand *random)
{
    return g_rand_double_range(random, 0.3, 1.5) * (g_rand_boolean(random) ? 1 : -1);
}

/* A normal form in u0, u1, …, beside a variable that decays, seen in other coordinates. Each xᵢ is
 * uᵢ plus a random function of the earlier u and the parameters, with no linear part in u, and the
 * model's variables are the x after a reflection. So every eigenvector keeps its length. A lag acts
 * on the decaying variable, and a constraint may stand between u0 and the rest. The form may use
 * b1 and b2, which are `to_beta` times the parameters, and the constants k0 to k5. */
typedef struct {
    char *text;
    double k[6], to_beta[2][2];
} Disguise;

static void add_bend(GString *text, GRand *random, size_t i)
{
    const size_t j = g_rand_int_range(random, 0, (int)i), l = g_rand_int_range(random, 0, (int)i);
    const double a = away_from_zero(random), b = away_from_zero(random), c = away_from_zero(random);

    g_string_append_printf(text, "u%zu=x%zu-(%.17g*u%zu*sin(u%zu)+%.17g*u%zu^3+%.17g*m1)\n", i, i,
                           a, j, l, b, l, c);
    g_string_append_printf(text,
                           "dx%zu=du%zu+%.17g*(du%zu*sin(u%zu)+u%zu*cos(u%zu)*du%zu)+"
                           "3*(%.17g)*u%zu^2*du%zu\n",
                           i, i, a, j, l, j, l, l, b, l, l);
}

static Disguise disguise(guint32 seed, size_t count, const char *const *rates)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) bends = g_string_new(NULL);
    g_autoptr(GString) normal_part = g_string_new("0");
    g_autoptr(GString) normal_rate = g_string_new("0");
    GString *text = g_string_new("par m1=0, m2=0\n");
    double normal[MOST_VARIABLES];
    Disguise result;

    for (size_t i = 0; i < G_N_ELEMENTS(result.k); i++)
        g_string_append_printf(text, "par k%zu=%.17g\n", i, result.k[i] = away_from_zero(random));
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < 2; j++)
            result.to_beta[i][j] = away_from_zero(random);
        g_string_append_printf(text, "b%zu=%.17g*m1+(%.17g)*m2\n", i + 1, result.to_beta[i][0],
                               result.to_beta[i][1]);
    }
    for (size_t i = 0; i <= count; i++)
        normal[i] = away_from_zero(random);
    hs_scale(count + 1, 1 / hs_norm(count + 1, normal), normal);
    for (size_t i = 0; i <= count; i++) {
        g_string_append_printf(normal_part, "+(%.17g)*y%zu", normal[i], i);
        g_string_append_printf(normal_rate, "+(%.17g)*dx%zu", normal[i], i);
    }
    for (size_t i = 0; i <= count; i++)
        g_string_append_printf(text, "x%zu=y%zu-2*(%.17g)*(%s)\n", i, i, normal[i],
                               normal_part->str);
    g_string_append(text, seed % 2 == 0 ? "u0=x0\n" : "0=exp(v)-1-x0\nsolv v=0\nu0=exp(v)-1\n");
    for (size_t i = 1; i <= count; i++)
        add_bend(bends, random, i);

    g_auto(GStrv) lines = g_strsplit(bends->str, "\n", -1);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s\n", lines[2 * i]);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "du%zu=%s\n", i, rates[i]);
    g_string_append_printf(text, "du%zu=-u%zu*(1+delay(y0,1+m2))\ndx0=du0\n", count, count);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s\n", lines[2 * i + 1]);
    for (size_t i = 0; i <= count; i++)
        g_string_append_printf(text, "y%zu'=dx%zu-2*(%.17g)*(%s)\n", i, i, normal[i],
                               normal_rate->str);
    result.text = g_string_free(text, false);
    return result;
}

/* That a gradient is `factor` times the wanted one, plus some multiple of `open`. */
static void assert_gradient(const double got[2], double factor, const double wanted[2],
                            const double open[2])
{
    assert_near(got[0] * open[1] - got[1] * open[0],
                factor * (wanted[0] * open[1] - wanted[1] * open[0]), 1e-10);
}

static void assert_same_gradient(const double got[2], double factor, const double wanted[2])
{
    assert_near(got[0], factor * wanted[0], 1e-10);
    assert_near(got[1], factor * wanted[1], 1e-10);
}

static void test_cusp_in_disguise(void)
{
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        const Disguise model = disguise(seed, 1, (const char *[]){"b1+b2*u0+k0*u0^3+k1*u0^4"});
        const HsCodim2Form form = form_at_origin(model.text, HS_CUSP, 0, 0);

        g_assert_cmpint(form.status, ==, HS_FORM_GENERIC);
        g_assert_false(form.others_unstable);
        assert_near(form.cusp.c, model.k[0], 1e-11);
        assert_same_gradient(form.to_beta[0], copysign(1, form.to_beta[0][0] * model.to_beta[0][0]),
                             model.to_beta[0]);
        assert_gradient(form.to_beta[1], 1, model.to_beta[1], model.to_beta[0]);
        g_free(model.text);
    }
}

/* In all of these u0 + i u1 = √2 z. */
static void test_generalized_hopf_in_disguise(void)
{
#define GROWTH "(b1+b2*(u0^2+u1^2)+k0*(u0^2+u1^2)^2)"
#define TURN "(1.3+k1*(u0^2+u1^2)+k2*m1)"
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        const Disguise model =
            disguise(seed, 2, (const char *[]){GROWTH "*u0-" TURN "*u1", GROWTH "*u1+" TURN "*u0"});
        const HsCodim2Form form = form_at_origin(model.text, HS_GENERALIZED_HOPF, 1.3, 0);

        g_assert_cmpint(form.status, ==, HS_FORM_GENERIC);
        assert_near(form.bautin.l2, 4 * model.k[0] / 1.3, 1e-10);
        assert_same_gradient(form.to_beta[0], 1, model.to_beta[0]);
        assert_gradient(form.to_beta[1], 2, model.to_beta[1], model.to_beta[0]);
        g_free(model.text);
    }
}

/* Time runs at a rate that depends on the state, which brings in every cubic term. */
static void test_fold_hopf_in_disguise(void)
{
    static const char *const rates[] = {
        "(1+k5*u0)*(b1+k0*u0^2+k1*(u1^2+u2^2))",
        "(1+k5*u0)*((b2+k2*u0+k3*u0^2)*u1-(0.7+k4*u0)*u2)",
        "(1+k5*u0)*((b2+k2*u0+k3*u0^2)*u2+(0.7+k4*u0)*u1)",
    };
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        const Disguise model = disguise(seed, 3, rates);
        const HsCodim2Form form = form_at_origin(model.text, HS_ZERO_HOPF, 0.7, 0);
        const double sign = copysign(1, form.fold_hopf.b * model.k[0]);

        g_assert_cmpint(form.status, ==, HS_FORM_GENERIC);
        assert_near(form.fold_hopf.b, sign * model.k[0], 1e-11);
        assert_near(form.fold_hopf.c, sign * 2 * model.k[1], 1e-11);
        assert_near(cimag(form.fold_hopf.d), sign * (model.k[4] + 0.7 * model.k[5]), 1e-11);
        assert_near(form.fold_hopf.e, model.k[3], 1e-10);
        assert_near(form.fold_hopf.theta, model.k[2] / model.k[0], 1e-11);
        g_assert_cmpfloat(form.fold_hopf.s, ==, copysign(1, model.k[0] * model.k[1]));
        assert_same_gradient(form.to_beta[0], sign, model.to_beta[0]);
        assert_same_gradient(form.to_beta[1], 1, model.to_beta[1]);
        g_free(model.text);
    }
}

static void test_double_hopf_in_disguise(void)
{
#define FIRST "(b1+k0*(u0^2+u1^2)+k1*(u2^2+u3^2))"
#define SECOND "(b2+k2*(u0^2+u1^2)+k3*(u2^2+u3^2))"
    static const char *const rates[] = {FIRST "*u0-1.7*u1", FIRST "*u1+1.7*u0", SECOND "*u2-u3",
                                        SECOND "*u3+u2"};

    for (guint32 seed = 0; seed < SEEDS; seed++) {
        const Disguise model = disguise(seed, 4, rates);
        const HsCodim2Form form = form_at_origin(model.text, HS_DOUBLE_HOPF, 1.7, 1);

        g_assert_cmpint(form.status, ==, HS_FORM_GENERIC);
        for (size_t i = 0; i < 4; i++)
            assert_near(form.double_hopf.p[i / 2][i % 2], 2 * model.k[i], 1e-11);
        assert_near(form.double_hopf.theta, model.k[1] / model.k[3], 1e-11);
        assert_near(form.double_hopf.delta, model.k[2] / model.k[0], 1e-11);
        g_assert_cmpuint(form.double_hopf.resonance[0], ==, 0);
        assert_same_gradient(form.to_beta[0], 1, model.to_beta[0]);
        assert_same_gradient(form.to_beta[1], 1, model.to_beta[1]);
        g_free(model.text);
    }
}

/* Feedback κ (z(t − 2π) − z) vanishes on the cycles of period 2π. To leading order it is −2πκ ṙ, so
 * it slows the amplitude by the factor 1 + 2πκ. */
static void test_delayed_feedback(void)
{
    const HsCodim2Form form =
        form_at_origin("g=m1+m2*(x^2+y^2)-(x^2+y^2)^2\npar m1=0, m2=0\n"
                       "x'=g*x-y+0.3*(delay(x,2*pi)-x)\ny'=g*y+x+0.3*(delay(y,2*pi)-y)\n",
                       HS_GENERALIZED_HOPF, 1, 0);
    const double slowing = 1 + 0.3 * 2 * G_PI;

    assert_near(form.bautin.l2, -4 / slowing, 1e-12);
    assert_same_gradient(form.to_beta[0], 1 / slowing, (double[]){1, 0});
    assert_near(form.to_beta[1][1], 2 / slowing, 1e-12);
}

static HsCodim2Form two_oscillators(double omega1, const double p[4], const char *coupling)
{
    g_autofree char *source = g_strdup_printf(
        "par m1=0, m2=0\nf=m1+(%g)*(x^2+y^2)+(%g)*(u^2+v^2)\ng=m2+(%g)*(x^2+y^2)+(%g)*(u^2+v^2)\n"
        "x'=f*x-%.17g*y+%s\ny'=f*y+%.17g*x\nu'=g*u-v\nv'=g*v+u\n",
        p[0], p[1], p[2], p[3], omega1, coupling, omega1);

    return form_at_origin(source, HS_DOUBLE_HOPF, omega1, 1);
}

static void test_double_hopf_cases(void)
{
    static const struct {
        double theta, delta;
        unsigned simple, difficult;
    } cases[] = {{2, 1.5, 1, 1},  {0.8, 2, 1, 2},   {1.5, 0.5, 2, 3},
                 {-1, 0.5, 3, 4}, {-0.5, -1, 4, 5}, {-2, -1, 5, 6}};

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (int p11 = -1; p11 <= 1; p11 += 2) {
            const HsCodim2Form form = two_oscillators(
                1.7, (double[]){p11, -cases[i].theta, p11 * cases[i].delta, -1}, "0");

            g_assert_cmpint(form.double_hopf.difficult, ==, p11 > 0);
            g_assert_cmpuint(form.double_hopf.subcase, ==,
                             p11 > 0 ? cases[i].difficult : cases[i].simple);
        }
    }
}

static void test_resonance(void)
{
    static const double p[] = {-1, -2, -3, -1};
    const HsCodim2Form forced = two_oscillators(2, p, "u^2");
    const HsCodim2Form cubic = two_oscillators(3, p, "u^3");
    const HsCodim2Form near = two_oscillators(2.01, p, "u^2");

    g_assert_cmpint(forced.status, ==, HS_FORM_RESONANT);
    g_assert_cmpuint(forced.double_hopf.subcase, ==, 0);
    assert_near(forced.double_hopf.p[0][0], -2, 1e-12);
    g_assert_cmpint(cubic.status, ==, HS_FORM_RESONANT);
    g_assert_cmpuint(cubic.double_hopf.resonance[1], ==, 3);
    g_assert_cmpint(near.status, ==, HS_FORM_GENERIC);
    g_assert_cmpuint(near.double_hopf.resonance[1], ==, 2);

    /* The second harmonic drives an undamped oscillator, which acts back. */
    const HsCodim2Form driven =
        form_at_origin("par m1=0, m2=0\nx'=m1*x-y+m2*x^3+x*u\ny'=x\nu'=-2*v+x^2\nv'=2*u\n",
                       HS_GENERALIZED_HOPF, 1, 0);
    g_assert_cmpint(driven.status, ==, HS_FORM_RESONANT);
    g_assert_true(isnan(driven.bautin.l2));
}

static void test_degenerate(void)
{
    static const struct {
        const char *equations;
        HsSpecialKind kind;
        HsFormStatus status;
    } cases[] = {
        {"x'=m1+m2*x-x^5", HS_CUSP, HS_FORM_DEGENERATE},
        {"x'=m1*x+m2*x^2-x^3", HS_CUSP, HS_FORM_NOT_TRANSVERSAL},
        {"x'=m1+m2*x-x*abs(x)", HS_CUSP, HS_FORM_NOT_SMOOTH},
        {"x'=m1+m2*x-x^3\ny'=m1+m2*y-y^3", HS_CUSP, HS_FORM_MULTIPLE_ROOT},
        {"w'=m1*w-w^3\nx'=(m2+w^2)*x-y\ny'=x", HS_ZERO_HOPF, HS_FORM_DEGENERATE},
        {"w'=m1*w-w^2+x^2\nx'=(m2+w)*x-y\ny'=x", HS_ZERO_HOPF, HS_FORM_NOT_TRANSVERSAL},
        /* Lotka and Volterra's centre, in which every Lyapunov coefficient vanishes. */
        {"x'=m1*x+m2*x^3-y*(1+x)\ny'=x*(1+y)", HS_GENERALIZED_HOPF, HS_FORM_DEGENERATE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *source = g_strdup_printf("par m1=0, m2=0\n%s\n", cases[i].equations);

        g_assert_cmpint(form_at_origin(source, cases[i].kind, cases[i].kind != HS_CUSP, 0).status,
                        ==, cases[i].status);
    }
    g_assert_cmpint(two_oscillators(1.7, (double[]){-1, -2, -0.5, -1}, "0").status, ==,
                    HS_FORM_DEGENERATE);
    g_assert_true(
        form_at_origin("par m1=0, m2=0\nx'=m1+m2*x-x^3\ny'=y\n", HS_CUSP, 0, 0).others_unstable);
}

/* The row of Δ(0) for the critical variable is zero but for rounding. */
static void test_uncoupled_zero_root(void)
{
    const HsCodim2Form cusp =
        form_at_origin("par m1=0, m2=0\ny'=-y\nx'=m1+(m2+1e-16)*x-2*x^3\n", HS_CUSP, 0, 0);
    const HsCodim2Form invasion = form_at_origin(
        "par m1=0, m2=0\nx'=(m2+3*w)*x-y\ny'=x\nw'=w*(m1+1e-16-2*w)\n", HS_ZERO_HOPF, 1, 0);

    assert_near(cusp.cusp.c, -2, 1e-12);
    assert_near(invasion.fold_hopf.b, -2, 1e-12);
    assert_near(invasion.fold_hopf.theta, -0.75, 1e-12);
    g_assert_true(isnan(invasion.fold_hopf.s));
}

static HsChart *chart_of(const char *source, const char *x, HsRange xs, const char *y, HsRange ys)
{
    g_autoptr(HsField) field = test_field(source, NULL);

    return hs_chart_find_closely(field, test_axis(field->model, x, xs.low, xs.high),
                                 test_axis(field->model, y, ys.low, ys.high), NULL);
}

static const HsCodim2Form *form_at(const HsChart *chart, HsSpecialKind kind, HsPoint at)
{
    for (size_t i = 0; i < chart->points->len; i++) {
        const HsSpecialPoint *point = chart->points->pdata[i];
        if (point->kind == kind && hs_chart_distance(chart, point->at, at) < 1e-6)
            return &point->form;
    }
    g_assert_not_reached();
}

/* Duffing's values are DDE-BifTool's. The others were computed independently too. */
static void test_known_values(void)
{
    g_autoptr(HsChart) duffing =
        chart_of("x'=v\nv'=-0.05*v-0.5*x-x^3-b*(x-delay(x,tau))\npar tau=1, b=0.6\n", "tau",
                 (HsRange){4, 10}, "b", (HsRange){0, 0.65});
    g_autoptr(HsChart) may = chart_of("may", "a21", (HsRange){1.9, 2.6}, "tau", (HsRange){0, 10});
    g_autoptr(HsChart) holling = chart_of("holling-predator-harvest-delayed-growth", "H",
                                          (HsRange){0.16, 0.2}, "tau", (HsRange){0, 3});
    const HsCodim2Form *form =
        form_at(duffing, HS_GENERALIZED_HOPF, (HsPoint){6.080646734, 0.03785237862});

    assert_relative(form->bautin.l2, -0.712390227, 1e-6);
    form = form_at(duffing, HS_DOUBLE_HOPF, (HsPoint){8.728742694, 0.3544448049});
    assert_relative(form->double_hopf.theta, -1.51551558, 1e-6);
    assert_relative(form->double_hopf.delta, -2.63936581, 1e-6);
    g_assert_cmpuint(form->double_hopf.subcase, ==, 6);

    form = form_at(may, HS_DOUBLE_HOPF, (HsPoint){2.233250718, 7.790079554});
    assert_relative(form->double_hopf.p[0][0], -0.16604589, 1e-6);
    assert_relative(form->double_hopf.p[0][1], -0.83520988, 1e-6);
    assert_relative(form->double_hopf.p[1][0], 0.066085063, 1e-6);
    assert_relative(form->double_hopf.p[1][1], 0.34685493, 1e-6);

    form = form_at(holling, HS_ZERO_HOPF, (HsPoint){0.1875, 1.6756040169});
    g_assert_cmpfloat(form->fold_hopf.s, ==, 1);
    assert_relative(form->fold_hopf.theta, -0.14766525, 1e-6);
}

/* Along a Hopf curve with a delay for an axis, β₁ stays 0, and β₂ is ω l1. */
static void test_gradients_along_hopf_curve(void)
{
    g_autoptr(HsChart) chart = chart_of("wangersky-cunningham", "H", (HsRange){12.8, 12.86}, "tau",
                                        (HsRange){0.0188, 0.019});
    const HsPoint at = {12.8320449, 0.0189273404};
    const HsSpecialPoint *point = chart->points->pdata[0];
    const HsCurve *curve = chart->curves->pdata[0];
    const double(*to_beta)[2] = point->form.to_beta;

    assert_relative(point->at.x, at.x, 1e-7);
    assert_relative(point->form.bautin.l2, 2.083e-6, 1e-3);
    for (size_t end = 0; end < curve->count; end += curve->count - 1) {
        const double dx = curve->points[end].x - at.x, dy = curve->points[end].y - at.y;

        assert_relative(to_beta[0][0] * dx, -to_beta[0][1] * dy, 0.01);
        assert_relative(to_beta[1][0] * dx + to_beta[1][1] * dy, curve->omega[end] * curve->l1[end],
                        0.01);
    }
}

/* Each operation's series, against its values nearby: the remainder falls as h⁶. */
static void test_taylor_arithmetic(void)
{
    static const char *const expressions[] = {
        "sin(x)*cos(2*x)",
        "tan(x)",
        "asin(x)",
        "acos(x)",
        "atan(3*x)",
        "sinh(x)-cosh(x)",
        "tanh(x)",
        "exp(-x)",
        "ln(x)",
        "log10(x)",
        "sqrt(x)",
        "abs(-x^2)",
        "erf(x)",
        "erfc(2*x)",
        "lgamma(x)",
        "x^7/(1+x)",
        "x^2.5",
        "x^x",
        "2^x",
        "atan2(x,1-x^2)",
        "max(x,x^2)",
        "min(x,x^2)",
        "mod(x+1,x^2+1)",
        "besselj(1,x)",
        "bessely(0,x)",
        "besseli(2,x)",
        "heav(x)*x+flr(x)",
        "if(x>1)then(x)else(x^3)",
    };
    const double x = 0.42, step = 0.008;
    HsMonomials monomials;

    hs_monomials_init(&monomials, 1, (unsigned[]){1}, HS_SERIES_MOST_ORDER);
    for (size_t i = 0; i < G_N_ELEMENTS(expressions); i++) {
        g_autofree char *source = g_strdup_printf("x'=%s\n", expressions[i]);
        g_autoptr(HsField) field = test_field(source, NULL);
        double remainders[2];
        HsSeries series;

        hs_model_expand(field->model, &monomials, NULL, &(HsSeries){{x, 1}}, &series);
        for (size_t k = 0; k < 2; k++) {
            const double h = k == 0 ? step : 2 * step;

            hs_field_eval(field, 0, (double[]){x + h}, &remainders[k]);
            for (int order = 0; order <= HS_SERIES_MOST_ORDER; order++)
                remainders[k] -= creal(series.terms[order]) * pow(h, order);
        }
        g_test_message("%s", expressions[i]);
        g_assert_cmpfloat(fabs(remainders[0]), <, fabs(remainders[1]) / 48 + 1e-15);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/normal-forms/taylor-arithmetic", test_taylor_arithmetic);
    g_test_add_func("/normal-forms/disguise/cusp", test_cusp_in_disguise);
    g_test_add_func("/normal-forms/disguise/generalized-hopf", test_generalized_hopf_in_disguise);
    g_test_add_func("/normal-forms/disguise/fold-hopf", test_fold_hopf_in_disguise);
    g_test_add_func("/normal-forms/disguise/double-hopf", test_double_hopf_in_disguise);
    g_test_add_func("/normal-forms/delayed-feedback", test_delayed_feedback);
    g_test_add_func("/normal-forms/double-hopf-cases", test_double_hopf_cases);
    g_test_add_func("/normal-forms/resonance", test_resonance);
    g_test_add_func("/normal-forms/degenerate", test_degenerate);
    g_test_add_func("/normal-forms/uncoupled-zero-root", test_uncoupled_zero_root);
    g_test_add_func("/normal-forms/known-values", test_known_values);
    g_test_add_func("/normal-forms/gradients", test_gradients_along_hopf_curve);
    return g_test_run();
}
