/* The equation holds at the end of each interval, so the jump of z′ there is the defect at the
 * start of the next. That gives its error with no further evaluation. */
#include "analysis/cycles/mesh.h"

#include "analysis/numeric/linear.h"

#include <float.h>

enum {
    FEWEST_INTERVALS = 5,
    MOST_INTERVALS = 1000,
};

/* The most by which the widths of neighbours differ, and by which one adaptation divides them. */
#define GRADING 1.8
#define GREATEST_REFINEMENT 4.0

/* The greatest amplitude of the odd part, beside the orbit's, at which the mesh repeats. */
#define NEARLY_DOUBLED 0.05

/* An error is not held against less than these parts of the amplitude and of the usual speed. */
#define LEAST_SIZE 1e-2
#define LEAST_SPEED 1e-6

#define SLOPE_ROUNDING (1e3 * DBL_EPSILON) /* z′ is a sum with weights of some hundreds */
#define COUNT_ROUNDING 1e-9                /* must not add an interval */

/* The size against which each coordinate's error counts. An error in a logarithm is relative
 * already, and a coordinate that hardly moves is held to the others' standard. */
static void measure_sizes(const HsProfile *solution, double *sizes)
{
    const double least = fmax(LEAST_SIZE * fmin(hs_profile_amplitude(solution), 1), DBL_MIN);

    for (size_t j = 0; j < solution->n; j++) {
        const double range = fmax(hs_range_width(hs_profile_node_range(solution, j)), least);
        sizes[j] = solution->coordinates->of[j].logarithmic ? fmin(range, 1) : range;
    }
}

/* How far the orbit moves within an interval, over its width. */
static double speed_in(const HsProfile *solution, size_t interval, const double *sizes)
{
    const size_t n = solution->n;
    const double *z = &solution->z[interval * HS_DEGREE * n];
    double distance = 0;

    for (size_t j = 0; j < n; j++)
        for (size_t l = 1; l < HS_DEGREE; l++)
            distance = MAX(distance, fabs(z[l * n + j] - z[j]) / sizes[j]);
    return distance / hs_profile_width(solution, interval);
}

static double *estimate_errors(const HsProfile *solution)
{
    const size_t n = solution->n;
    double *errors = g_new0(double, solution->intervals);
    g_autofree double *sizes = g_new(double, 3 * n);
    double *before = &sizes[n], *after = &sizes[2 * n];
    double at_start[HS_NODES], at_end[HS_NODES];

    measure_sizes(solution, sizes);
    hs_basis_slopes(0, at_start);
    hs_basis_slopes(1, at_end);
    for (size_t i = 0; i < solution->intervals; i++) {
        const size_t previous = (i > 0 ? i : solution->intervals) - 1;
        const double ratio = hs_profile_width(solution, i) / hs_profile_width(solution, previous);
        const double slowness = CLAMP(speed_in(solution, i, sizes), LEAST_SPEED, 1);

        hs_profile_combine(solution, (ptrdiff_t)previous, at_end, before);
        hs_profile_combine(solution, (ptrdiff_t)i, at_start, after);
        for (size_t j = 0; j < n; j++) {
            const double rounding = SLOPE_ROUNDING * (1 + fabs(solution->z[i * HS_DEGREE * n + j]));
            const double defect = fabs(after[j] - ratio * before[j]) - rounding;

            errors[i] = fmax(errors[i], HS_ERROR_PER_DEFECT * defect / (sizes[j] * slowness));
        }
    }
    return errors;
}

double hs_mesh_error(const HsProfile *solution)
{
    g_autofree double *errors = estimate_errors(solution);

    return hs_max_norm(solution->intervals, errors);
}

/* Raises each density of intervals until the widths change gradually. */
static void grade(const HsProfile *solution, double *density)
{
    const size_t count = solution->intervals;

    for (size_t step = 0; step < 4 * count; step++) {
        const bool forward = step < 2 * count;
        const size_t i = forward ? step % count : count - 1 - step % count;
        const size_t from = (forward ? i + count - 1 : i + 1) % count;
        const double gap = (hs_profile_width(solution, i) + hs_profile_width(solution, from)) / 2;

        density[i] = MAX(density[i], 1 / (1 / density[from] + log(GRADING) * gap));
    }
}

/* Close to a period doubling the mesh must repeat after half a period, as the orbit nearly does.
 * An error e in that symmetry would break the pitchfork apart as far as the amplitude ∛e. */
static bool is_nearly_doubled(const HsProfile *solution)
{
    g_autoptr(HsProfile) odd = hs_profile_odd_part(solution);

    return hs_profile_amplitude(odd) < NEARLY_DOUBLED * hs_profile_amplitude(solution);
}

HsProfile *hs_mesh_adapt(const HsProfile *solution, double tolerance)
{
    g_autofree double *density = estimate_errors(solution);
    double total = 0;

    for (size_t i = 0; i < solution->intervals; i++) {
        const double pieces = pow(density[i] / tolerance, 1.0 / (HS_DEGREE + 1));
        density[i] = fmax(CLAMP(pieces, 0.5, GREATEST_REFINEMENT) / hs_profile_width(solution, i),
                          FEWEST_INTERVALS);
    }
    grade(solution, density);

    const size_t repeats = is_nearly_doubled(solution) ? 2 : 1;
    const double end = 1 / (double)repeats;
    for (size_t i = 0; solution->mesh[i] < end; i++)
        total += density[i] * (fmin(solution->mesh[i + 1], end) - solution->mesh[i]);
    if (!(total <= MOST_INTERVALS * end))
        return NULL;

    const size_t count = (size_t)ceil(total - COUNT_ROUNDING);
    HsProfile *adapted = hs_profile_new(solution->coordinates, repeats * count, NULL);
    double passed = 0;
    for (size_t i = 0, k = 1; k < count; k++) {
        const double wanted = total * (double)k / (double)count;

        while (passed + density[i] * hs_profile_width(solution, i) < wanted) {
            passed += density[i] * hs_profile_width(solution, i);
            i++;
        }
        adapted->mesh[k] = solution->mesh[i] + (wanted - passed) / density[i];
        if (repeats == 2)
            adapted->mesh[count + k] = end + adapted->mesh[k];
    }
    hs_profile_add(adapted, 1, solution);
    return adapted;
}
