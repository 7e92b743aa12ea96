/* Characteristic roots, against Lambert's W and other closed forms. */
#include "analysis/spectrum/spectrum.h"
#include "support/support.h"

static const char hayes[] = "x'=a*x+b*delay(x,tau)\npar a=0,b=-1,tau=1";

static HsSpectrum *find_at_origin(HsField *field, size_t wanted)
{
    g_autofree double *origin = g_new0(double, field->n);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, origin);
    HsSpectrum *spectrum = hs_spectrum_find(delta, wanted, NULL, NULL);

    if (spectrum->caveat == NULL)
        g_assert_cmpuint(hs_count_unstable_roots(delta), ==, spectrum->unstable);
    return spectrum;
}

static HsSpectrum *find(const char *source, const char *changes, size_t wanted)
{
    g_autoptr(HsField) field = test_field(source, changes);

    return find_at_origin(field, wanted);
}

static void assert_root(HsComplex got, HsComplex want, double tolerance)
{
    g_assert_cmpfloat(cabs(got - want), <=, tolerance * cabs(want));
}

/* Branch k of W, where it is not real, by Newton's method on w + ln w = ln z + 2πik. */
static HsComplex lambert(double z, int k)
{
    const HsComplex target = clog(z) + 2 * G_PI * I * k;
    HsComplex w = target - clog(target);

    for (int i = 0; i < 50; i++)
        w -= (w + clog(w) - target) / (1 + 1 / w);
    return w;
}

/* λ = a + Wₖ(bτe^(−aτ))/τ, in that order, over twelve decades of the time scale. */
static void test_lambert(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(HsField) field = test_field(hayes, NULL);

    for (int trial = 0; trial < 200; trial++) {
        const double tau = pow(10, g_rand_double_range(random, -6, 6));
        const double a = g_rand_double_range(random, -3, 0.5) / tau;
        const double b = -pow(10, g_rand_double_range(random, 0, 2.5)) / tau;
        const double z = b * tau * exp(-a * tau);
        size_t unstable = 0;

        hs_field_set(field, 0, a);
        hs_field_set(field, 1, b);
        hs_field_set(field, 2, tau);

        g_autoptr(HsSpectrum) spectrum = find_at_origin(field, 8);
        g_assert_null(spectrum->caveat);
        g_assert_cmpuint(spectrum->count, >=, 8);
        for (size_t k = 0; k < spectrum->count; k++)
            assert_root(spectrum->roots[k], a + lambert(z, (int)k) / tau, 1e-11);
        for (int k = 0; a * tau + creal(lambert(z, k)) > 0; k++)
            unstable += 2;
        g_assert_cmpuint(spectrum->unstable, ==, unstable);
    }
}

/* The second root of a short delay lies at about ln(τ)/τ. */
static void test_short_delay(void)
{
    g_autoptr(HsSpectrum) none = find(hayes, "tau=0", 6);
    g_autoptr(HsSpectrum) tiny = find(hayes, "tau=1e-9", 6);

    g_assert_cmpuint(none->count, ==, 1);
    assert_root(none->roots[0], -1, 1e-15);
    g_assert_cmpuint(tiny->count, ==, 6);
    assert_root(tiny->roots[0], -1 - 1e-9, 1e-14);
    assert_root(tiny->roots[2], lambert(-1e-9, 1) / 1e-9, 1e-11);
}

static void test_multiple_roots(void)
{
    g_autoptr(HsSpectrum) merged = find(hayes, "tau=0.36787944117144233", 2);
    g_autoptr(HsSpectrum) twins = find("x'=-delay(x,2)\ny'=-delay(y,2)", NULL, 2);

    for (size_t k = 0; k < 2; k++) {
        assert_root(merged->roots[k], -G_E, 1e-7);
        assert_root(twins->roots[k], lambert(-2, 0) / 2, 1e-12);
    }
    g_assert_cmpuint(twins->unstable, ==, 4);
}

/* A delay that no loop passes through adds no roots. */
static void test_finitely_many(void)
{
    g_autoptr(HsSpectrum) spectrum = find("x'=-x\ny'=delay(x,3)-2*y", NULL, 6);

    g_assert_null(spectrum->caveat);
    g_assert_cmpuint(spectrum->count, ==, 2);
    assert_root(spectrum->roots[1], -2, 1e-15);
}

static void test_constraint(void)
{
    g_autoptr(HsSpectrum) retarded = find("x'=z\n0=z+delay(x,1)\nsolv z=0", NULL, 1);
    g_autoptr(HsSpectrum) neutral = find("x'=z\n0=z+x+delay(z,1)/2\nsolv z=0", NULL, 1);

    assert_root(retarded->roots[0], lambert(-1, 0), 1e-12);
    g_assert_cmpint(neutral->type, ==, HS_UNKNOWN_TYPE);
    g_assert_nonnull(neutral->caveat);
}

static void test_types(void)
{
    static const struct {
        const char *source;
        HsEquilibriumType type;
    } cases[] = {
        {"x'=-delay(x,0.3)", HS_STABLE_NODE},  {"x'=-delay(x,1)", HS_STABLE_FOCUS},
        {"x'=-delay(x,2)", HS_UNSTABLE_FOCUS}, {"x'=-delay(x,pi/2)", HS_NON_HYPERBOLIC},
        {"x'=x\ny'=2*y", HS_UNSTABLE_NODE},    {"x'=y\ny'=x", HS_SADDLE},
        {"x'=y\ny'=-x", HS_NON_HYPERBOLIC},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsSpectrum) spectrum = find(cases[i].source, NULL, 1);
        g_assert_cmpint(spectrum->type, ==, cases[i].type);
    }
}

/* Past the roots that can be listed they are still counted, and past that the result says so. */
static void test_crowds(void)
{
    g_autoptr(HsSpectrum) many = find(hayes, "tau=20000", 1);
    g_autoptr(HsSpectrum) countless = find(hayes, "tau=1e15", 1);

    g_assert_cmpuint(many->unstable, ==, 2 * (size_t)ceil((20000 - G_PI / 2) / (2 * G_PI)));
    assert_matches(many->caveat, "Not all*");
    assert_matches(countless->caveat, "*could not be counted*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/spectrum/lambert", test_lambert);
    g_test_add_func("/spectrum/short-delay", test_short_delay);
    g_test_add_func("/spectrum/multiple-roots", test_multiple_roots);
    g_test_add_func("/spectrum/finitely-many", test_finitely_many);
    g_test_add_func("/spectrum/constraint", test_constraint);
    g_test_add_func("/spectrum/types", test_types);
    g_test_add_func("/spectrum/crowds", test_crowds);
    return g_test_run();
}
