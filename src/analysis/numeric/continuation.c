#include "analysis/numeric/continuation.h"

#include "analysis/numeric/brent.h"
#include "analysis/numeric/linear.h"

enum {
    MOST_CORRECTIONS = 10,
    MOST_START_CORRECTIONS = 30,
    MOST_BRENT_STEPS = 80,
};

static const double converged = 1e-11;  /* a scaled Newton step that ends the iteration */
static const double noise_level = 1e-8; /* or one this small that has stopped shrinking */
static const double shortest_step = 1e-9;
static const double sharpest_turn = 0.35; /* radians in one step */
static const double straddle = 1e-3;   /* how closely knots enclose a zero, as a share of a step */
static const double knot_reach = 0.1;  /* in chords: a longer correction has found another branch */
static const double zero_reach = 1e-9; /* the same at a zero, where the interpolant is that good */
static const double zero_accuracy = 1e-13; /* of a step: near rounding in the test */

HsTracer *hs_tracer_new(const HsCurveProblem *problem)
{
    const size_t n = problem->n;
    HsTracer *tracer = g_new0(HsTracer, 1);

    tracer->problem = *problem;
    tracer->point = g_new0(double, n);
    tracer->tangent = g_new0(double, n);
    tracer->previous_point = g_new0(double, n);
    tracer->previous_tangent = g_new0(double, n);
    tracer->scratch = g_new(double, n *n);
    tracer->pivots = g_new(size_t, n);
    return tracer;
}

void hs_tracer_free(HsTracer *tracer)
{
    if (tracer == NULL)
        return;
    g_free(tracer->point);
    g_free(tracer->tangent);
    g_free(tracer->previous_point);
    g_free(tracer->previous_tangent);
    g_free(tracer->scratch);
    g_free(tracer->pivots);
    g_free(tracer);
}

double hs_scaled_dot(const HsCurveProblem *problem, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < problem->n; i++)
        sum += a[i] / problem->scales[i] * (b[i] / problem->scales[i]);
    return sum;
}

static double scaled_distance(const HsCurveProblem *problem, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < problem->n; i++)
        sum += pow((a[i] - b[i]) / problem->scales[i], 2);
    return sqrt(sum);
}

static void normalise(const HsCurveProblem *problem, double *direction)
{
    hs_scale(problem->n, 1 / sqrt(hs_scaled_dot(problem, direction, direction)), direction);
}

/* Fills the first n − 1 rows of the scratch matrix with F′(y) in the scaled unknowns, and
 * `residual` with F(y). Each row is brought to size 1, so that pivoting compares like with like. */
static bool linearise(HsTracer *tracer, const double *y, double *residual)
{
    const HsCurveProblem *problem = &tracer->problem;
    const size_t n = problem->n;

    if (!problem->equations(y, residual, tracer->scratch, problem->data))
        return false;
    for (size_t i = 0; i + 1 < n; i++) {
        double *row = &tracer->scratch[i * n];
        for (size_t j = 0; j < n; j++)
            row[j] *= problem->scales[j];
        const double size = hs_max_norm(n, row);
        if (size > 0) {
            hs_scale(n, 1 / size, row);
            residual[i] /= size;
        }
    }
    return hs_all_finite(n - 1, residual);
}

/* Solves with the factored scratch matrix, and returns to the unscaled unknowns. */
static double solve_unscaled(const HsTracer *tracer, double *x)
{
    const size_t n = tracer->problem.n;

    hs_lu_solve(n, tracer->scratch, tracer->pivots, x);
    const double size = hs_max_norm(n, x);
    for (size_t i = 0; i < n; i++)
        x[i] *= tracer->problem.scales[i];
    return size;
}

/* Newton's method on F(y) = 0 within the hyperplane through y that is normal to `normal`.
 * The tangent there, on the side of `normal`, comes from the same factors. */
static bool correct(HsTracer *tracer, const double *normal, int most_steps, double *y,
                    double *tangent)
{
    const size_t n = tracer->problem.n;
    double *change = g_newa(double, n);
    double last_size = INFINITY;

    for (int step = 0; step < most_steps; step++) {
        if (!linearise(tracer, y, change))
            return false;
        for (size_t j = 0; j < n; j++)
            tracer->scratch[(n - 1) * n + j] = normal[j] / tracer->problem.scales[j];
        change[n - 1] = 0;
        if (!hs_lu_factor(n, tracer->scratch, tracer->pivots))
            return false;

        const double size = solve_unscaled(tracer, change);
        if (!isfinite(size) || (step > 1 && size > 2 * last_size && size > noise_level))
            return false;
        hs_add_scaled(n, -1, change, y);
        if (size <= converged || (size <= noise_level && size > last_size / 2)) {
            for (size_t i = 0; i < n; i++)
                tangent[i] = i + 1 == n ? 1 : 0;
            solve_unscaled(tracer, tangent);
            normalise(&tracer->problem, tangent);
            return hs_all_finite(n, tangent);
        }
        last_size = size;
    }
    return false;
}

/* The kernel of F′ at y. */
static bool find_heading(HsTracer *tracer, const double *y, double *heading)
{
    const size_t n = tracer->problem.n;

    if (!linearise(tracer, y, heading))
        return false;
    for (size_t j = 0; j < n; j++)
        tracer->scratch[(n - 1) * n + j] = 0;
    if (!hs_null_vectors(n, tracer->scratch, heading, NULL))
        return false;
    for (size_t i = 0; i < n; i++)
        heading[i] *= tracer->problem.scales[i];
    return true;
}

bool hs_tracer_start(HsTracer *tracer, const double *guess, const double *direction)
{
    const HsCurveProblem *problem = &tracer->problem;
    const size_t n = problem->n;
    double *heading = g_newa(double, n);

    if (!find_heading(tracer, guess, heading))
        return false;
    hs_copy(n, guess, tracer->point);
    if (!correct(tracer, heading, MOST_START_CORRECTIONS, tracer->point, tracer->tangent))
        return false;
    if (direction != NULL && hs_scaled_dot(problem, direction, tracer->tangent) < 0)
        hs_scale(n, -1, tracer->tangent);

    hs_copy(n, tracer->point, tracer->previous_point);
    hs_copy(n, tracer->tangent, tracer->previous_tangent);
    tracer->step = problem->longest_step / 4;
    return true;
}

/* By what factor a step of this length could have been longer. An arc of curvature κ and length h
 * turns by κh, strays κh²/8 from its chord, and ends κh²/2 from its tangent. */
static double step_margin(const HsTracer *tracer, const double *predicted, const double *y,
                          const double *tangent)
{
    const HsCurveProblem *problem = &tracer->problem;
    const double h = tracer->step;
    const double miss = scaled_distance(problem, predicted, y);
    const double turn = fmax(scaled_distance(problem, tracer->tangent, tangent), 2 * miss / h);

    return fmin(sharpest_turn / turn, sqrt(problem->greatest_sag / (h * turn / 8)));
}

bool hs_tracer_step(HsTracer *tracer)
{
    const HsCurveProblem *problem = &tracer->problem;
    const size_t n = problem->n;
    double *predicted = g_newa(double, n);
    double *y = g_newa(double, n);
    double *tangent = g_newa(double, n);

    normalise(problem, tracer->tangent);
    tracer->step = fmin(tracer->step, problem->longest_step);
    while (tracer->step >= shortest_step) {
        hs_combine(n, tracer->point, tracer->step, tracer->tangent, predicted);
        hs_copy(n, predicted, y);
        if (!correct(tracer, tracer->tangent, MOST_CORRECTIONS, y, tangent)) {
            tracer->step /= 3;
            continue;
        }

        const double margin = step_margin(tracer, predicted, y, tangent);
        tracer->step *= CLAMP(0.8 * margin, 0.2, 2.0);
        if (margin >= 1) {
            hs_copy(n, tracer->point, tracer->previous_point);
            hs_copy(n, tracer->tangent, tracer->previous_tangent);
            hs_copy(n, y, tracer->point);
            hs_copy(n, tangent, tracer->tangent);
            return true;
        }
    }
    return false;
}

/* A known point of the last step, `fraction` of the way along its chord. */
typedef struct {
    double fraction;
    double *y, *tangent;
} Knot;

/* Cubic Hermite interpolation between two knots. */
static void interpolate(const HsTracer *tracer, const Knot *ends, Knot *knot)
{
    const HsCurveProblem *problem = &tracer->problem;
    const size_t n = problem->n;
    const double width = ends[1].fraction - ends[0].fraction;
    const double s = (knot->fraction - ends[0].fraction) / width;
    double *chord = g_newa(double, n);
    double speeds[2];

    hs_combine(tracer->problem.n, tracer->point, -1, tracer->previous_point, chord);
    for (size_t k = 0; k < 2; k++)
        speeds[k] = width * hs_scaled_dot(problem, chord, chord) /
                    hs_scaled_dot(problem, chord, ends[k].tangent);
    for (size_t i = 0; i < n; i++) {
        const double rise = ends[1].y[i] - ends[0].y[i];
        const double first = speeds[0] * ends[0].tangent[i];
        const double cubic = first + speeds[1] * ends[1].tangent[i] - 2 * rise;
        const double quadratic = rise - first - cubic;
        knot->y[i] = ends[0].y[i] + s * (first + s * (quadratic + s * cubic));
        knot->tangent[i] = first + s * (2 * quadratic + 3 * s * cubic);
    }
    normalise(problem, knot->tangent);
}

/* Interpolates, then corrects across the chord. It fails if the correction is longer than `reach`
 * chords, for near a branch point Newton's method may land on the other branch. */
static bool find_knot(HsTracer *tracer, const Knot *ends, double reach, Knot *knot)
{
    const HsCurveProblem *problem = &tracer->problem;
    double *chord = g_newa(double, problem->n);
    double *guess = g_newa(double, problem->n);

    interpolate(tracer, ends, knot);
    hs_copy(problem->n, knot->y, guess);
    hs_combine(tracer->problem.n, tracer->point, -1, tracer->previous_point, chord);
    const double length = sqrt(hs_scaled_dot(problem, chord, chord));
    normalise(problem, chord);
    return correct(tracer, chord, MOST_CORRECTIONS, knot->y, knot->tangent) &&
           scaled_distance(problem, guess, knot->y) <= reach * length;
}

bool hs_tracer_point_at(HsTracer *tracer, double fraction, double *y, double *tangent)
{
    const Knot ends[2] = {{0, tracer->previous_point, tracer->previous_tangent},
                          {1, tracer->point, tracer->tangent}};
    double *spare = g_newa(double, tracer->problem.n);
    Knot knot = {.fraction = fraction};

    knot.y = y;
    knot.tangent = tangent != NULL ? tangent : spare;
    return find_knot(tracer, ends, knot_reach, &knot);
}

/* A search for a zero of `test`, between two knots at which it differs in sign. */
typedef struct {
    HsTracer *tracer;
    HsCurveTest test;
    void *data;
    Knot ends[2];
    double values[2];
    Knot trial;
} Search;

static double test_on_interpolant(double fraction, void *data)
{
    Search *search = data;

    for (size_t side = 0; side < 2; side++)
        if (fraction == search->ends[side].fraction)
            return search->values[side];
    search->trial.fraction = fraction;
    interpolate(search->tracer, search->ends, &search->trial);
    return search->test(search->trial.y, search->trial.tangent, search->data);
}

/* The zero on the interpolant between the knots, by Brent's method; NaN if it fails. */
static double estimate_zero(Search *search, double tolerance)
{
    const HsRange bracket = {search->ends[0].fraction, search->ends[1].fraction};

    return hs_find_zero(test_on_interpolant, search, bracket, tolerance, 0, MOST_BRENT_STEPS);
}

/* Puts a knot at `fraction`, if that lies well between the two, in place of one of them. */
static bool tighten(Search *search, double fraction)
{
    if (fraction < search->ends[0].fraction + straddle / 4 ||
        fraction > search->ends[1].fraction - straddle / 4)
        return true;
    search->trial.fraction = fraction;
    if (!find_knot(search->tracer, search->ends, knot_reach, &search->trial))
        return false;

    const double value = search->test(search->trial.y, search->trial.tangent, search->data);
    const size_t side = (value < 0) == (search->values[0] < 0) ? 0 : 1;
    const Knot replaced = search->ends[side];
    search->ends[side] = search->trial;
    search->values[side] = value;
    search->trial = replaced;
    return isfinite(value);
}

/* The zero may be a branch point, where Newton's method is singular. So the corrected knots only
 * straddle it, closely enough that the interpolant between them is exact to about 1e-11. */
static bool search_run(Search *search)
{
    for (int round = 0; search->ends[1].fraction - search->ends[0].fraction > 3 * straddle;
         round++) {
        const double middle = (search->ends[0].fraction + search->ends[1].fraction) / 2;
        const double zero = round < 3 ? estimate_zero(search, straddle / 2) : middle;
        const double centre = isnan(zero) ? middle : zero;
        if (!tighten(search, centre - straddle) || !tighten(search, centre + straddle))
            return false;
    }

    const double zero = estimate_zero(search, zero_accuracy);
    search->trial.fraction = zero;
    if (isnan(zero))
        return false;
    if (!find_knot(search->tracer, search->ends, zero_reach, &search->trial))
        interpolate(search->tracer, search->ends, &search->trial);
    return true;
}

static Knot knot_in(size_t n, double *memory, double fraction, const double *y,
                    const double *tangent)
{
    hs_copy(n, y, memory);
    hs_copy(n, tangent, &memory[n]);
    return (Knot){fraction, memory, &memory[n]};
}

bool hs_tracer_locate(HsTracer *tracer, HsCurveTest test, void *data, double *y)
{
    const size_t n = tracer->problem.n;
    double *memory = g_newa(double, 6 * n);
    Search search = {
        .tracer = tracer,
        .test = test,
        .data = data,
        .ends = {knot_in(n, memory, 0, tracer->previous_point, tracer->previous_tangent),
                 knot_in(n, &memory[2 * n], 1, tracer->point, tracer->tangent)},
        .values = {test(tracer->previous_point, tracer->previous_tangent, data),
                   test(tracer->point, tracer->tangent, data)},
        .trial = {0, &memory[4 * n], &memory[5 * n]},
    };

    for (size_t side = 0; side < 2; side++) {
        if (search.values[side] == 0) {
            hs_copy(n, search.ends[side].y, y);
            return true;
        }
    }
    if ((search.values[0] < 0) == (search.values[1] < 0) || !search_run(&search))
        return false;
    hs_copy(n, search.trial.y, y);
    return true;
}

typedef struct {
    size_t index;
    double value;
} Level;

static double height_above(const double *y, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Level *level = data;
    return y[level->index] - level->value;
}

bool hs_tracer_locate_value(HsTracer *tracer, size_t index, double value, double *y)
{
    Level level = {index, value};

    if (!hs_tracer_locate(tracer, height_above, &level, y))
        return false;
    y[index] = value;
    return true;
}

bool hs_tracer_passed(HsTracer *tracer, const double *y)
{
    const HsCurveProblem *problem = &tracer->problem;
    const size_t n = problem->n;
    double *chord = g_newa(double, n);
    double *nearest = g_newa(double, n);

    hs_combine(tracer->problem.n, tracer->point, -1, tracer->previous_point, chord);
    hs_combine(n, y, -1, tracer->previous_point, nearest);
    const double length_squared = hs_scaled_dot(problem, chord, chord);
    const double fraction = hs_scaled_dot(problem, chord, nearest) / length_squared;

    if (scaled_distance(problem, y, tracer->point) < HS_SAME_PLACE)
        return true;
    if (!(fraction > 0 && fraction < 1) ||
        hs_scaled_dot(problem, nearest, nearest) > length_squared ||
        scaled_distance(problem, y, tracer->previous_point) < HS_SAME_PLACE)
        return false;
    return hs_tracer_point_at(tracer, fraction, nearest, NULL) &&
           scaled_distance(problem, y, nearest) < HS_SAME_PLACE;
}
