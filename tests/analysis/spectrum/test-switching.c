/* Critical delays and verdicts, against the closed forms of Ruan (2009), §2.3. */
#include "analysis/spectrum/stability-switches.h"
#include "support/support.h"

/* det Δ = λ² + pλ + r + (sλ + q)e^(−λτ) */
static const char classical[] = "x'=y\ny'=-p*y-r*x-s*delay(y,tau)-q*delay(x,tau)\n"
                                "par tau=1,p=1,r=1,s=0,q=0";

static HsSwitching *find(const char *source, const char *changes)
{
    g_autoptr(HsField) field = test_field(source, changes);
    g_autofree double *origin = g_new0(double, field->n);

    return hs_switching_find(field, origin, 0, NULL);
}

static const HsCrossingFamily *family_of(const HsSwitching *switching, size_t index)
{
    g_assert_cmpuint(index, <, switching->families->len);
    return &g_array_index(switching->families, HsCrossingFamily, index);
}

/* ω⁴ − (s² − p² + 2r)ω² + r² − q² = 0, and e^(iωτ) = −(q + isω) / (r − ω² + ipω). */
static void check_classical(HsField *field, double p, double r, double s, double q)
{
    const double values[] = {p, r, s, q};
    const double half = (s * s - p * p + 2 * r) / 2;
    const double spread = sqrt(half * half - r * r + q * q);
    size_t count = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        hs_field_set(field, i + 1, values[i]);

    g_autoptr(HsSwitching) switching = hs_switching_find(field, (double[]){0, 0}, 0, NULL);
    g_assert_true(switching->classical);
    assert_near(switching->p, p, 1e-13);
    assert_near(switching->r, r, 1e-13);
    assert_near(switching->s, s, 1e-13);
    assert_near(switching->q, q, 1e-13);
    for (int direction = 1; direction >= -1 && half + direction * spread > 0; direction -= 2) {
        const double omega = sqrt(half + direction * spread);
        const double theta = carg(-(q + I * s * omega) / (r - omega * omega + I * p * omega));
        const HsCrossingFamily *family = family_of(switching, count++);

        g_assert_cmpint(family->direction, ==, direction);
        assert_relative(family->omega, omega, 1e-8);
        assert_near(family->first * omega, theta < 0 ? theta + 2 * G_PI : theta, 1e-7);
        assert_relative(family->spacing, 2 * G_PI / omega, 1e-8);
    }
    g_assert_cmpuint(switching->families->len, ==, count);
}

static void test_classical(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(HsField) field = test_field(classical, NULL);

    for (int trial = 0; trial < 2000; trial++) {
        double values[4];

        for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
            values[i] = g_rand_double_range(random, -1, 3) * pow(10, -2 * g_rand_double(random));
        check_classical(field, values[0], values[1], values[2], values[3]);
    }
}

/* With q = 0, the two frequencies part as |s| passes |p|. */
static void test_close_frequencies(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(HsField) field = test_field(classical, NULL);

    for (int trial = 0; trial < 2000; trial++) {
        const double p = pow(10, g_rand_double_range(random, -2, 1));
        const double r = g_rand_double_range(random, 0.1, 3);
        const double excess = pow(10, g_rand_double_range(random, -7, -1));

        check_classical(field, p, r, p * (trial % 4 == 0 ? 1 - excess : 1 + excess), 0);
    }
}

static void test_verdicts(void)
{
    static const struct {
        const char *changes;
        HsVerdict verdict;
        size_t switches;
    } cases[] = {
        {"p=2 q=0.5", HS_ABSOLUTELY_STABLE, 0},
        {"p=2 r=0 q=0.5", HS_CONDITIONALLY_STABLE, 0},
        {"p=0.5 r=0.75 s=0.5 q=0.25", HS_SWITCHES, 2}, /* May's model */
        {"p=-0.1 q=0.5 s=-0.1", HS_SWITCHES, 1},       /* unstable without delay */
        {"r=-1 q=0.5", HS_NEVER_STABLE, 0},
        {"r=1 q=-1", HS_NEVER_STABLE, 0}, /* zero is a root for every τ */
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSwitching) switching = find(classical, cases[i].changes);

        g_assert_cmpint(switching->verdict, ==, cases[i].verdict);
        g_assert_cmpuint(switching->switches, ==, cases[i].switches);
    }
}

/* With s = −p and q = 0 the two frequencies coincide, and the roots turn back at the axis. */
static void test_touching(void)
{
    g_autoptr(HsSwitching) switching = find(classical, "s=-1");

    g_assert_false(switching->marginal);
    g_assert_cmpuint(hs_switching_count_after(switching, 1), ==, 0);
    assert_matches(switching->caveat, "*touch*");
}

/* λ + e^(−λτ) + e^(−2λτ) = 0 first has the root i√3, at ωτ = π/3. */
static void test_commensurate_lags(void)
{
    g_autoptr(HsSwitching) switching = find("x'=-delay(x,tau)-delay(x,2*tau)\npar tau=1", NULL);
    const double first = G_PI / 3 / sqrt(3);

    g_assert_cmpint(switching->verdict, ==, HS_CONDITIONALLY_STABLE);
    assert_relative(family_of(switching, 0)->omega, sqrt(3), 1e-12);
    assert_relative(hs_switching_next(switching, 0), first, 1e-12);
    g_assert_cmpuint(hs_switching_count_after(switching, 0.99 * first), ==, 0);
    g_assert_cmpuint(hs_switching_count_after(switching, 1.01 * first), ==, 2);
}

static void test_not_evenly_spaced(void)
{
    g_assert_null(find("x'=-exp(-tau)*delay(x,tau)\npar tau=1", NULL));
    g_assert_null(find("x'=-delay(x,tau^2)\npar tau=1", NULL));
    g_assert_null(find("x'=-delay(x,tau)-delay(x,pi*tau)\npar tau=1", NULL));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/switching/classical", test_classical);
    g_test_add_func("/switching/close-frequencies", test_close_frequencies);
    g_test_add_func("/switching/verdicts", test_verdicts);
    g_test_add_func("/switching/touching", test_touching);
    g_test_add_func("/switching/commensurate-lags", test_commensurate_lags);
    g_test_add_func("/switching/not-evenly-spaced", test_not_evenly_spaced);
    return g_test_run();
}
