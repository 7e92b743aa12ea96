/* The characteristic equation written out, against closed forms, det Δ and the roots. */
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/quasi-polynomial.h"
#include "analysis/spectrum/spectrum.h"
#include "report/tables.h"
#include "support/support.h"

/* As "Why?" gives it, or NULL. */
static char *explained_formula(const char *model, const char *changes)
{
    g_autoptr(HsSettings) settings = test_settings(model, changes);
    g_autoptr(HsReport) report = hs_report_new(HS_REPORT_PROSE, NULL);

    settings->panels = HS_PANELS(HS_PANEL_ROOTS);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(settings, NULL);
    hs_report_equilibria(report, snapshot);
    for (size_t i = 0; i < report->sections->len; i++) {
        const HsSection *section = report->sections->pdata[i];
        if (section->formulas->len > 0)
            return hs_formula_as_text(section->formulas->pdata[0]);
    }
    return NULL;
}

static void test_closed_forms(void)
{
    static const struct {
        const char *model, *changes, *formula;
    } cases[] = {
        {"hutchinson", NULL, "λ + e^(−λτ) = 0"},
        /* Ruan (2009), §3.3. */
        {"may", NULL, "λ² + 0.5λ + 0.75 + (0.5λ + 0.25)e^(−λτ) = 0"},
        /* A ring of three: (λ + 1)³ + 2e^(−λ(τ₁ + τ₂)). Equal delays keep their names. */
        {"x'=-x-2*delay(z,tau1)\ny'=delay(x,tau2)-y\nz'=y-z\npar tau1=1,tau2=1", NULL,
         "λ³ + 3λ² + 3λ + 1 + 2 e^(−λ(τ₁ + τ₂)) = 0"},
        /* (λ + 1 + z)² − z², whose last term cancels, with z = e^(−λτ); also where τ is 0. */
        {"x'=-x-delay(x-y,tau)\ny'=-y-delay(y-x,tau)\npar tau=1", "tau=0",
         "λ² + 2λ + 1 + (2λ + 2)e^(−λτ) = 0"},
        /* τ·τ and 2τ are one term. */
        {"x'=-delay(y,tau)-3*delay(x,2*tau)\ny'=delay(x,tau)-y\npar tau=0.1", NULL,
         "λ² + λ + (3λ + 4)e^(−2λτ) = 0"},
        {"x'=-x\ny'=x-y\nz'=y-delay(z,1.5)", NULL, "(λ + 1)²(λ + e^(−1.5λ)) = 0"},
        /* A lag that is not linear in its parameter stays a number. */
        {"x'=-delay(x,a^2)\npar a=0.5", NULL, "λ + e^(−0.25λ) = 0"},
        /* The constraint gives y = 2x(t − σ). */
        {"x'=-delay(y,tau)\n0=y-2*delay(x,sigma)\nsolv y=0\npar tau=0.1,sigma=0.2", NULL,
         "λ + 2 e^(−λ(τ + σ)) = 0"},
        /* Lotka–Volterra: λ² + ac, though rounding leaves something on the diagonal. */
        {"x'=x*(0.7-0.3*y)\ny'=y*(1.9*x-0.9)\ninit x=1,y=1\n#: nonnegative x y", NULL,
         "λ² + 0.63 = 0"},
        /* On the level S + I = 1 the only root is γ − β. */
        {"S'=I-3*S*I\nI'=3*S*I-I\ninit S=0.9,I=0.1", NULL, "λ + 2 = 0"},
        /* With an amount in transit, the total's root 0 stays. */
        {"x'=delay(y,tau)-x\ny'=x-y\ninit x=1\npar tau=1", NULL, "λ² + 2λ + 1 − e^(−λτ) = 0"},
        /* Too long, and neutral. */
        {"a'=b-9*a+delay(a,p)\nb'=c-8*b+delay(b,q)\nc'=d-7*c+delay(c,r)\nd'=a-6*d+delay(d,s)\n"
         "par p=1,q=2,r=3,s=4",
         NULL, NULL},
        {"x'=y-x\n0=delay(y,tau)/2-y-x\nsolv y=0\npar tau=1", NULL, NULL},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *formula = explained_formula(cases[i].model, cases[i].changes);
        g_assert_cmpstr(formula, ==, cases[i].formula);
    }
}

/* `size` receives the same with the magnitude of every term. */
static HsComplex evaluate(const HsQuasiPolynomial *product, HsComplex lambda, double *size)
{
    HsComplex value = 1;

    *size = 1;
    for (size_t f = 0; f < product->factors->len; f++) {
        const GArray *terms = product->factors->pdata[f];
        HsComplex sum = 0;
        double magnitudes = 0;
        for (size_t k = 0; k < terms->len; k++) {
            const HsQuasiTerm *term = &g_array_index(terms, HsQuasiTerm, k);
            HsComplex power = cexp(-lambda * term->lag);
            for (size_t i = 0; i <= term->degree; i++) {
                sum += term->coefficients[i] * power;
                magnitudes += cabs(term->coefficients[i] * power);
                power *= lambda;
            }
        }
        value *= sum;
        *size *= magnitudes;
    }
    return value;
}

static HsField *random_linear_field(GRand *random, int n)
{
    static const char *const lags[] = {"0", "0", "0", "a", "b", "a+b", "2*a", "0.4"};
    g_autoptr(GString) text = g_string_new("par a=0.3,b=0.7\n");

    for (int i = 0; i < n; i++) {
        g_string_append_printf(text, "x%d'=-x%d", i, i);
        for (int k = 0; k < 3; k++) {
            const int weight = g_rand_int_range(random, 1, 30) * (g_rand_boolean(random) ? 1 : -1);
            const int source = g_rand_int_range(random, 0, n);
            g_string_append_printf(text, "%+d/7*delay(x%d,%s)", weight, source,
                                   lags[g_rand_int_range(random, 0, G_N_ELEMENTS(lags))]);
        }
        g_string_append_c(text, '\n');
    }
    return test_field(text->str, NULL);
}

static void test_against_roots(void)
{
    enum {
        MOST = 5,
        TRIALS = 60
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const double origin[MOST] = {0};
    size_t n_expanded = 0;

    for (int trial = 0; trial < TRIALS; trial++) {
        g_autoptr(HsField) field = random_linear_field(random, 1 + trial % MOST);
        g_autoptr(HsQuasiPolynomial) product = hs_quasi_polynomial_new(field, origin);
        if (product == NULL)
            continue;
        g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, origin);
        g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 4, NULL, NULL);
        const double lambda = g_rand_double_range(random, -2, 2);
        HsComplex matrix[MOST * MOST];
        double real[MOST * MOST];
        double size;

        n_expanded++;
        g_assert_cmpuint(spectrum->count, >, 0);
        for (size_t i = 0; i < spectrum->count; i++) {
            const double residual = cabs(evaluate(product, spectrum->roots[i], &size));
            g_assert_cmpfloat(residual, <=, 1e-10 * size);
        }
        hs_characteristic_matrix(delta, lambda, 0, matrix);
        for (size_t i = 0; i < field->n * field->n; i++)
            real[i] = creal(matrix[i]);
        const double value = creal(evaluate(product, lambda, &size));
        g_assert_cmpfloat_with_epsilon(value, hs_determinant(field->n, real), 1e-12 * size);
    }
    g_assert_cmpuint(n_expanded, >, TRIALS * 3 / 4);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/characteristic/closed-forms", test_closed_forms);
    g_test_add_func("/characteristic/against-roots", test_against_roots);
    return g_test_run();
}
