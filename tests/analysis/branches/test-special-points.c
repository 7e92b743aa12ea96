/* The special points of generated models. They must not depend on units, order, direction or range,
 * and each must hold by finite differences and singular values, which the sweep does not use. */
#include "analysis/branches/sweep.h"
#include "analysis/numeric/linear.h"
#include "support/generated.h"
#include "support/support.h"

#include <gsl/gsl_linalg.h>

static const double singular = 1e-6; /* a singular value, in a matrix with rows of size 1 */
static const double same = 1e-7;     /* two values, as a share of the range */

static size_t n_sweeps, n_doubted, n_points[HS_DOUBLE_ZERO + 1];

static HsSweep *sweep_along(HsField *field, HsAxis axis)
{
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);

    return hs_sweep_find(field, axis, here, NULL);
}

/* Column j is the derivative of f by entry j of u, or last by the parameter, times its scale. */
static double *differences(HsField *field, const HsSweep *sweep, const double *state, double value)
{
    const size_t n = field->n;
    const size_t width = field->n_lags * n;
    const double h = 1e-6;
    double *columns = g_new0(double, ((width + 1) * n));
    g_autofree double *u = g_new(double, width);
    g_autofree double *f = g_new(double, n);

    for (size_t j = 0; j <= width; j++) {
        for (int side = -1; side <= 1; side += 2) {
            const double shift = j == width ? side * h * hs_range_width(sweep->axis.range) : 0;

            hs_field_spread(field, state, u);
            if (j < width)
                u[j] += side * h * fmax(sweep->scales[j % n], fabs(u[j]));
            hs_field_set(field, sweep->axis.parameter, value + shift);
            hs_field_eval(field, 0, u, f);
            hs_add_scaled(n, side / (2 * h), f, &columns[j * n]);
        }
    }
    hs_field_set(field, sweep->axis.parameter, value);
    return columns;
}

/* The size of each row of those, there or a little way off, so that one that vanishes shows. */
static double *row_sizes(HsField *field, const HsSweep *sweep, const HsBifurcation *point)
{
    const size_t n = field->n;
    g_autofree double *state = g_memdup2(point->state, n * sizeof(double));
    double *sizes = g_new0(double, n);

    for (int round = 0; round < 2; round++) {
        g_autofree double *columns = differences(field, sweep, state, point->value);
        for (size_t k = 0; k < (field->n_lags * n + 1) * n; k++)
            sizes[k % n] = fmax(fmax(sizes[k % n], fabs(columns[k])), DBL_MIN);
        hs_add_scaled(n, 0.03, sweep->scales, state);
    }
    return sizes;
}

/* The least singular value of Δ(iω) from row and column `first` on, perhaps with ∂f/∂μ beside it.
 * A complex matrix A + iB has the singular values of (A, −B; B, A). */
static double least_singular_value(HsField *field, const HsSweep *sweep, const HsBifurcation *point,
                                   size_t first)
{
    const size_t n = field->n;
    const size_t m = n - first;
    const double omega = point->kind == HS_HOPF ? point->hopf.omega : 0;
    g_autofree double *sizes = row_sizes(field, sweep, point);
    g_autofree double *columns = differences(field, sweep, point->state, point->value);
    g_autofree double *memory = g_new0(double, ((4 * m + 4) * 2 * m));
    gsl_matrix_view a = gsl_matrix_view_array(memory, 2 * m + 2, 2 * m);
    gsl_matrix_view v = gsl_matrix_view_array(&memory[(2 * m + 2) * 2 * m], 2 * m, 2 * m);
    gsl_vector_view values = gsl_vector_view_array(&memory[(4 * m + 2) * 2 * m], 2 * m);
    gsl_vector_view work = gsl_vector_view_array(&memory[(4 * m + 3) * 2 * m], 2 * m);

    for (size_t i = first; i < n; i++) {
        for (size_t j = first; j < n + (point->kind == HS_BRANCH_POINT); j++) {
            HsComplex entry = j == n ? columns[field->n_lags * n * n + i] : 0;

            if (i == j && i < field->n_differential)
                entry = I * omega * fmax(sweep->scales[j], fabs(point->state[j]));
            for (size_t k = 0; k < field->n_lags && j < n; k++)
                entry -= columns[(k * n + j) * n + i] * cexp(-I * omega * field->lags[k]);
            entry /= sizes[i];
            gsl_matrix_set(&a.matrix, 2 * (j - first), 2 * (i - first), creal(entry));
            gsl_matrix_set(&a.matrix, 2 * (j - first) + 1, 2 * (i - first) + 1, creal(entry));
            gsl_matrix_set(&a.matrix, 2 * (j - first) + 1, 2 * (i - first), cimag(entry));
            gsl_matrix_set(&a.matrix, 2 * (j - first), 2 * (i - first) + 1, -cimag(entry));
        }
    }
    gsl_linalg_SV_decomp(&a.matrix, &v.matrix, &values.vector, &work.vector);
    return gsl_vector_min(&values.vector);
}

/* At a kink J is singular on neither side, but its determinant changes sign. */
static bool is_kink_fold(HsField *field, const HsSweep *sweep, const HsBifurcation *point)
{
    const size_t n = field->n;
    g_autofree double *state = g_new(double, n);
    g_autofree double *f = g_new(double, n);
    g_autofree double *jacobian = g_new(double, (n * n));
    HsRange determinants = HS_RANGE_EMPTY;

    for (size_t k = 0; k < 2 * n; k++) {
        hs_copy(n, point->state, state);
        state[k / 2] += (k % 2 == 0 ? 1e-6 : -1e-6) * sweep->scales[k / 2];
        hs_steady_equations(field, state, f, jacobian);
        hs_range_include(&determinants, hs_determinant(n, jacobian));
    }
    return determinants.low < 0 && determinants.high > 0;
}

static bool holds(HsField *field, const HsSweep *sweep, const HsBifurcation *point)
{
    const size_t first = point->kind == HS_SINGULARITY ? field->n_differential : 0;
    g_autofree double *sizes = row_sizes(field, sweep, point);
    g_autofree double *f = g_new(double, field->n);

    hs_steady_equations(field, point->state, f, NULL);
    for (size_t i = 0; i < field->n; i++)
        if (!(fabs(f[i]) <= 1e-8 * sizes[i]))
            return false;
    return least_singular_value(field, sweep, point, first) < singular ||
           (point->kind == HS_FOLD && is_kink_fold(field, sweep, point));
}

static bool has_point_at(const HsSweep *sweep, double value)
{
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        if (fabs(sweep->bifurcations[i].value - value) <= same * hs_range_width(sweep->axis.range))
            return true;
    return false;
}

/* Every point holds, and the stability changes only at a point. */
static void check_sweep(const char *label, const HsField *own, const HsSweep *sweep)
{
    g_autoptr(HsField) field = hs_field_copy(own);

    n_sweeps++;
    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];

        n_points[point->kind]++;
        if (!holds(field, sweep, point)) {
            g_test_message("%s: kind %d at %.12g does not hold", label, point->kind, point->value);
            g_test_fail();
        }
    }
    for (size_t i = 0; i < sweep->n_branches && sweep->caveat == NULL; i++) {
        const HsBranch *branch = &sweep->branches[i];

        for (size_t k = 1; k + 1 < branch->count; k++) {
            if (branch->unstable[k] != branch->unstable[k - 1] && !branch->marginal[k] &&
                !branch->marginal[k - 1] && !has_point_at(sweep, branch->values[k])) {
                g_test_message("%s: nothing is listed at %.12g", label, branch->values[k]);
                g_test_fail();
            }
        }
    }
}

typedef struct {
    const TestGenerated *model;
    size_t axis;
    const HsSweep *sweep;
} Version;

static size_t count_alike(Version version, HsBifurcationKind kind, double value, double tolerance)
{
    size_t count = 0;

    for (size_t i = 0; i < version.sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &version.sweep->bifurcations[i];
        count +=
            point->kind == kind &&
            fabs(test_plain_value(version.model, version.axis, point->value) - value) <= tolerance;
    }
    return count;
}

static void compare(const char *label, Version plain, Version other)
{
    const HsRange range = plain.sweep->axis.range;
    const double tolerance = same * hs_range_width(range);

    for (int side = 0; side < 2; side++) {
        const Version version = side == 0 ? plain : other;

        for (size_t i = 0; i < version.sweep->n_bifurcations; i++) {
            const HsBifurcation *point = &version.sweep->bifurcations[i];
            const double value = test_plain_value(version.model, version.axis, point->value);
            const size_t counts[] = {count_alike(plain, point->kind, value, tolerance),
                                     count_alike(other, point->kind, value, tolerance)};

            if (value > range.low + tolerance && value < range.high - tolerance &&
                counts[side] > counts[1 - side]) {
                g_test_message(
                    "%s: kind %d at %.12g is listed %zu times, but %zu in the plain model", label,
                    point->kind, value, counts[1], counts[0]);
                g_test_fail();
            }
        }
    }
}

/* Equilibria that may be missing make no sweep less comparable than roots that were lost. */
static bool is_comparable(const HsSweep *sweep)
{
    return sweep->caveat == NULL || strstr(sweep->caveat, "bifurcations") == NULL;
}

static void check_model(TestFamily family, guint32 seed, size_t axis)
{
    g_autoptr(TestGenerated) plain = test_generate(family, seed, TEST_VARIANT_PLAIN);
    g_autoptr(HsSweep) first = sweep_along(plain->field, plain->axes[axis]);

    for (TestVariant variant = TEST_VARIANT_PLAIN; variant < TEST_VARIANT_COUNT; variant++) {
        g_autofree char *label = g_strdup_printf("family %d, seed %u, variant %d, axis %zu", family,
                                                 seed, variant, axis);
        g_autoptr(TestGenerated) other = test_generate(family, seed, variant);
        g_autoptr(HsSweep) sweep =
            variant != TEST_VARIANT_PLAIN ? sweep_along(other->field, other->axes[axis]) : NULL;

        check_sweep(label, other->field, sweep != NULL ? sweep : first);
        if (sweep != NULL && is_comparable(first) && is_comparable(sweep))
            compare(label, (Version){plain, axis, first}, (Version){other, axis, sweep});
        else if (sweep != NULL)
            n_doubted++;
    }
}

static void test_family(const void *data)
{
    n_sweeps = n_doubted = 0;
    memset(n_points, 0, sizeof n_points);
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 100 : 2); seed++)
        for (size_t axis = 0; axis < 2; axis++)
            check_model((TestFamily)GPOINTER_TO_INT(data), seed, axis);
    g_test_message("%zu sweeps, %zu not compared: %zu Hopf points, %zu folds, %zu branch points, "
                   "%zu singularities",
                   n_sweeps, n_doubted, n_points[HS_HOPF], n_points[HS_FOLD],
                   n_points[HS_BRANCH_POINT], n_points[HS_SINGULARITY]);
    g_assert_cmpuint(n_doubted, <, n_sweeps / 2);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (TestFamily family = 0; family < TEST_FAMILY_COUNT; family++) {
        g_autofree char *path = g_strconcat("/special-points/", test_family_name(family), NULL);
        g_test_add_data_func(path, GINT_TO_POINTER(family), test_family);
    }
    return g_test_run();
}
