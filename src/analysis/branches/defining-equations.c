#include "analysis/branches/defining-equations.h"

#include "analysis/numeric/linear.h"

/* A test function is compared with its values at scaled distances of 10⁻³, 10⁻⁴, … 10⁻⁹: from well
 * within a step, down to what a point is still located far better than. */
enum {
    N_DISTANCES = 7
};
static const double widest_distance = 1e-3;
static const double vanishing = 1e-3; /* its value at a zero, as a share of that beside it */
static const double growing = 0.5;    /* the same for a tenth of the distance; √s still passes */

static const double complex_step = 1e-8; /* as a share of the slower of the rate and 1/τ */

/* What the test functions share. The matrices are in the tracer's scales, with each row divided by
 * its size at the start of the step, so that no determinant overflows. */
typedef struct {
    const HsRootMonitor *monitor;
    size_t n;
    double *heading; /* the mean of the step's tangents */
    double *rows;
    double *matrix; /* (n + 1) × (n + 1) */
    double *fixed;  /* as large, for what a test keeps from the start of the step */
    size_t *pivots;
    HsComplex lambda;
} Tests;

static void tests_clear(Tests *tests)
{
    g_free(tests->heading);
    g_free(tests->pivots);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tests, tests_clear)

/* Puts F′ in the first n rows of the matrix. */
static bool linearise(const Tests *tests, const double *place)
{
    const size_t n = tests->n;
    double *unused = g_newa(double, n);

    hs_budget_spend(tests->monitor->budget, (double)(100 + n * n * n));
    if (!hs_steady_curve_linearise(tests->monitor->curve, place, unused, tests->matrix))
        return false;
    for (size_t i = 0; i < n; i++)
        hs_scale(n + 1, tests->rows[i], &tests->matrix[i * (n + 1)]);
    return true;
}

static Tests tests_new(const HsRootMonitor *monitor)
{
    const HsTracer *tracer = monitor->curve->tracer;
    const size_t size = tracer->problem.n;
    double *memory = g_new0(double, (2 * size + 2 * size * size));
    const Tests tests = {
        .monitor = monitor,
        .n = size - 1,
        .heading = memory,
        .rows = &memory[size],
        .matrix = &memory[2 * size],
        .fixed = &memory[2 * size + size * size],
        .pivots = g_new(size_t, size),
    };

    for (size_t i = 0; i < size; i++) {
        tests.heading[i] = (tracer->previous_tangent[i] + tracer->tangent[i]) / 2;
        tests.rows[i] = 1;
    }
    linearise(&tests, tracer->previous_point);
    for (size_t i = 0; i < tests.n; i++) {
        const double largest = hs_max_norm(size, &tests.matrix[i * size]);
        tests.rows[i] = isnormal(largest) ? 1 / largest : 1;
    }
    return tests;
}

static double value_beside(Tests *tests, HsCurveTest test, const double *place, double offset)
{
    double *beside = g_newa(double, tests->n + 1);

    hs_combine(tests->n + 1, place, offset, tests->heading, beside);
    return test(beside, NULL, tests);
}

/* The smaller size of a test on the two sides of a place. One side may be outside f's domain. */
static double size_beside(Tests *tests, HsCurveTest test, const double *place, double distance)
{
    const double before = value_beside(tests, test, place, -distance);

    return fmin(fabs(before), fabs(value_beside(tests, test, place, distance)));
}

static bool keeps_sign(Tests *tests, HsCurveTest test, const double *place)
{
    const double before = value_beside(tests, test, place, -widest_distance / 10);
    const double after = value_beside(tests, test, place, widest_distance / 10);

    return (before > 0 && after > 0) || (before < 0 && after < 0);
}

static bool vanishes_at(Tests *tests, HsCurveTest test, const double *place)
{
    const double here = fabs(test(place, NULL, tests));
    double distance = widest_distance;
    double outer = size_beside(tests, test, place, distance);

    for (int k = 1; k < N_DISTANCES; k++) {
        distance /= 10;
        const double inner = size_beside(tests, test, place, distance);
        if (here < vanishing * inner && inner < growing * outer)
            return true;
        outer = inner;
    }
    return false;
}

static bool locate(Tests *tests, HsCurveTest test, double *place)
{
    return hs_tracer_locate(tests->monitor->curve->tracer, test, tests, place) &&
           vanishes_at(tests, test, place);
}

/* Copies a square part of the matrix, from row and column `first` to the last of J. */
static void take_corner(const Tests *tests, size_t first, double *corner)
{
    const size_t m = tests->n - first;

    for (size_t i = 0; i < m; i++)
        memmove(&corner[i * m], &tests->matrix[(first + i) * (tests->n + 1) + first],
                m * sizeof *corner);
}

/* det J */
static double fold_test(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Tests *tests = data;

    if (!linearise(tests, place))
        return NAN;
    take_corner(tests, 0, tests->matrix);
    return hs_determinant(tests->n, tests->matrix);
}

/* Where a branch is as flat as μ = x¹⁰, det J is rounding over a whole stretch. */
static bool is_blurred(const Tests *tests, const double *place)
{
    const HsSteadyCurve *curve = tests->monitor->curve;
    double *beside = g_newa(double, tests->n + 1);
    double *state = g_newa(double, curve->field->n);

    for (int side = -1; side <= 1; side += 2) {
        hs_copy(tests->n + 1, place, beside);
        hs_add_scaled(tests->n, side * widest_distance, tests->heading, beside);
        hs_steady_curve_visit(curve, beside, state);
        if (!hs_state_has_zero_root(curve->field, state))
            return false;
    }
    return true;
}

/* Whether det J is truly of two signs around a place. At a pitchfork it only touches zero, but
 * there the tangent is in doubt, so J's own null vector gives the way. A kink has none. */
static bool changes_sign(const Tests *tests, const double *place)
{
    const size_t n = tests->n;
    const double distance = widest_distance / 10;
    Tests across = *tests;

    across.heading = g_newa0(double, n + 1);
    const double here = fabs(fold_test(place, NULL, &across));
    linearise(tests, place);
    take_corner(tests, 0, tests->matrix);
    hs_null_vectors(n, tests->matrix, across.heading, NULL);
    for (size_t i = 0; i < n; i++)
        across.heading[i] *= tests->monitor->curve->scales[i];
    if (here > growing * size_beside(&across, fold_test, place, distance))
        across.heading = tests->heading;

    return !keeps_sign(&across, fold_test, place) && !is_blurred(&across, place);
}

bool hs_is_flat_fold(const HsRootMonitor *monitor, const double *place)
{
    g_auto(Tests) tests = tests_new(monitor);

    return changes_sign(&tests, place) && vanishes_at(&tests, fold_test, place);
}

/* At a kink the branch may turn back with a jump in det J. */
bool hs_is_fold(const HsRootMonitor *monitor, const double *place)
{
    const HsTracer *tracer = monitor->curve->tracer;
    g_auto(Tests) tests = tests_new(monitor);
    const bool turns = tracer->previous_tangent[tests.n] * tracer->tangent[tests.n] < 0;
    const double before = fold_test(tracer->previous_point, NULL, &tests);
    const double after = fold_test(tracer->point, NULL, &tests);

    return changes_sign(&tests, place) &&
           ((turns && before * copysign(1, after) < 0) || vanishes_at(&tests, fold_test, place));
}

/* The determinant of F′ with the heading as a last row (Kuznetsov 2004, §10.2.3). */
static double rank_test(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Tests *tests = data;
    const size_t n = tests->n;

    if (!linearise(tests, place))
        return NAN;
    for (size_t j = 0; j <= n; j++)
        tests->matrix[n * (n + 1) + j] = tests->heading[j] / tests->monitor->curve->scales[j];
    return hs_determinant(n + 1, tests->matrix);
}

/* Two branches that only come close have no point in common: the step has jumped between them. */
bool hs_is_branch_point(const HsRootMonitor *monitor, const double *place)
{
    g_auto(Tests) tests = tests_new(monitor);

    return hs_steady_curve_holds(monitor->curve, place) && vanishes_at(&tests, rank_test, place);
}

bool hs_locate_branch_point(const HsRootMonitor *monitor, double *place)
{
    g_auto(Tests) tests = tests_new(monitor);

    return locate(&tests, rank_test, place) && hs_steady_curve_holds(monitor->curve, place);
}

static double hopf_test(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Tests *tests = data;
    HsComplex root = tests->lambda;

    return hs_characteristic_refine_root(hs_root_monitor_linearise(tests->monitor, place), &root) &&
                   cimag(root) != 0
               ? creal(root)
               : NAN;
}

/* A pair that only touches the axis makes none. */
bool hs_is_hopf_point(const HsRootMonitor *monitor, const double *place, double omega)
{
    g_auto(Tests) tests = tests_new(monitor);

    tests.lambda = I * omega;
    return !keeps_sign(&tests, hopf_test, place) && vanishes_at(&tests, hopf_test, place);
}

/* im det Δ(iε) = ε (det Δ)′(0) + O(ε³) */
static double double_zero_test(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Tests *tests = data;
    const size_t n = tests->n;
    g_autofree HsComplex *matrix = g_new(HsComplex, (n * n));

    hs_characteristic_matrix(hs_root_monitor_linearise(tests->monitor, place), tests->lambda, 0,
                             matrix);
    for (size_t i = 0; i < n * n; i++)
        matrix[i] *= tests->rows[i / n] * tests->monitor->curve->scales[i % n];
    return cimag(hs_complex_determinant(n, matrix));
}

/* J bordered by the null vectors in `fixed` is singular where its kernel gains a dimension. */
static double kernel_test(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Tests *tests = data;
    const size_t n = tests->n;

    if (!linearise(tests, place))
        return NAN;
    for (size_t i = 0; i < n; i++) {
        tests->matrix[n * (n + 1) + i] = tests->fixed[i];
        tests->matrix[i * (n + 1) + n] = tests->fixed[n + i];
    }
    tests->matrix[n * (n + 1) + n] = 0;
    return hs_determinant(n + 1, tests->matrix);
}

bool hs_locate_double_zero(const HsRootMonitor *monitor, double rate, double *place,
                           HsBifurcationKind *kind)
{
    const HsSteadyCurve *curve = monitor->curve;
    g_auto(Tests) tests = tests_new(monitor);

    take_corner(&tests, 0, tests.matrix);
    hs_null_vectors(tests.n, tests.matrix, tests.fixed, &tests.fixed[tests.n]);
    tests.lambda = I * complex_step * rate / (1 + rate * hs_field_longest_lag(curve->field));
    if (!locate(&tests, double_zero_test, place))
        return false;
    *kind = vanishes_at(&tests, kernel_test, place) ? HS_BRANCH_POINT : HS_DOUBLE_ZERO;
    return true;
}

/* The eigenvalues of G₀⁻¹G, with the factors of G₀ in `fixed`. They start the step at 1, and do not
 * depend on units or on the order of the constraints. det G would miss two that vanish together. */
static bool compare_constraints(const Tests *tests, const double *place, HsComplex *eigenvalues)
{
    const size_t first = tests->monitor->curve->field->n_differential;
    const size_t m = tests->n - first;
    g_autofree double *columns = g_new(double, (m * m));

    if (!linearise(tests, place))
        return false;
    for (size_t j = 0; j < m; j++) {
        for (size_t i = 0; i < m; i++)
            columns[j * m + i] = tests->matrix[(first + i) * (tests->n + 1) + first + j];
        hs_lu_solve(m, tests->fixed, tests->pivots, &columns[j * m]);
    }
    return hs_eigenvalues(m, columns, eigenvalues);
}

static double constraint_test(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Tests *tests = data;
    const size_t m = tests->n - tests->monitor->curve->field->n_differential;
    HsComplex *eigenvalues = g_newa(HsComplex, m);
    HsComplex least = INFINITY;

    if (!compare_constraints(tests, place, eigenvalues))
        return NAN;
    for (size_t i = 0; i < m; i++)
        least = creal(eigenvalues[i]) < creal(least) ? eigenvalues[i] : least;
    return copysign(cabs(least), creal(least));
}

size_t hs_locate_singular_constraint(const HsRootMonitor *monitor, double *place)
{
    const HsField *field = monitor->curve->field;
    const size_t m = field->n - field->n_differential;
    size_t count = 0;

    if (m == 0)
        return 0;

    g_auto(Tests) tests = tests_new(monitor);
    HsComplex *eigenvalues = g_newa(HsComplex, m);
    linearise(&tests, monitor->curve->tracer->previous_point);
    take_corner(&tests, field->n_differential, tests.fixed);
    if (!hs_lu_factor(m, tests.fixed, tests.pivots) ||
        !compare_constraints(&tests, monitor->curve->tracer->point, eigenvalues))
        return 0;
    for (size_t i = 0; i < m; i++)
        count += creal(eigenvalues[i]) <= 0;
    return count > 0 && locate(&tests, constraint_test, place) ? count : 0;
}

static double shortest_time(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const HsRootMonitor *monitor = ((const Tests *)data)->monitor;
    g_autoptr(HsFactors) factors =
        hs_factors_new(hs_root_monitor_linearise(monitor, place), NULL, monitor->budget);

    return factors != NULL ? 1 / factors->rate : 0;
}

/* G may be singular with every rate finite: where the algebraic variables do not act back. */
bool hs_is_singularity(const HsRootMonitor *monitor, const double *place)
{
    g_auto(Tests) tests = tests_new(monitor);

    return vanishes_at(&tests, shortest_time, place);
}
