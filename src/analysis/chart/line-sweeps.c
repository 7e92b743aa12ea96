#include "analysis/chart/line-sweeps.h"

#include "analysis/branches/sweep.h"
#include "analysis/numeric/linear.h"

enum {
    SEARCHES_IN_SWEEP = 5 /* for equilibria, which its own count leaves out */
};

static const double at_zero = 1e-6; /* of a scale or the range: what a sweep can resolve */
static const double far_away = 1e3; /* in scales: a branch that ends there has escaped */
static const double margin = 3e-4;  /* of the range, left out where a coefficient goes to zero */

typedef struct {
    HsParameterPlane *plane;
    size_t axis;
    double level;
    const HsSweep *sweep;
    GPtrArray *seeds;
} Line;

static HsPoint point_on(const Line *line, double value)
{
    return line->axis == 0 ? (HsPoint){value, line->level} : (HsPoint){line->level, value};
}

static HsSeed *add_seed(Line *line, HsLocusKind kind, double value, double omega,
                        const double *state)
{
    const HsField *field = line->plane->field;
    HsSeed *seed =
        hs_seed_new(line->plane, kind, point_on(line, value), omega, state, line->sweep->scales);

    seed->axis = line->axis;
    seed->positive = hs_state_is_positive(field->model, line->sweep->scales, state);
    hs_plane_move(line->plane, point_on(line, value));
    seed->turns = floor(omega * hs_field_longest_lag(field) / (2 * G_PI));
    g_ptr_array_add(line->seeds, seed);
    return seed;
}

static bool is_positive(const Line *line, const HsBifurcation *point)
{
    return hs_state_is_positive(line->plane->field->model, line->sweep->scales, point->state);
}

/* `at_border` asks for one at which a population is absent. */
static bool is_branch_point(const Line *line, double value, bool at_border)
{
    const HsSweep *sweep = line->sweep;

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];

        if (point->kind == HS_BRANCH_POINT && !(at_border && is_positive(line, point)) &&
            fabs(point->value - value) <= at_zero * hs_range_width(sweep->axis.range))
            return true;
    }
    return false;
}

/* A branch that meets the border as flatly as xⁿ seems, by rounding, to fold or branch before. */
static void seed_bifurcation(Line *line, const HsBifurcation *found)
{
    if (found->kind == HS_HOPF)
        add_seed(line, HS_LOCUS_HOPF, found->value, found->hopf.omega, found->state);
    else if (found->kind == HS_SINGULARITY)
        add_seed(line, HS_LOCUS_IMPASSE, found->value, 0, found->state);
    else if (!(is_positive(line, found) && is_branch_point(line, found->value, true)))
        add_seed(line, found->kind == HS_FOLD ? HS_LOCUS_FOLD : HS_LOCUS_BRANCH_POINT, found->value,
                 0, found->state);
}

/* Whether f jumps or has a corner as one variable passes its value in `state`. */
static bool is_at_threshold(Line *line, double value, const double *state, size_t variable)
{
    const size_t n = line->sweep->n;
    g_autofree double *jacobian = g_new(double, (n * n));
    double *moved = g_newa(double, n);
    double *f = g_newa(double, 3 * n);
    bool broken = false;

    hs_plane_move(line->plane, point_on(line, value));
    for (size_t k = 0; k < 3; k++) {
        hs_copy(n, state, moved);
        moved[variable] += ((double)k - 1) * at_zero * line->sweep->scales[variable];
        hs_steady_equations(line->plane->field, moved, &f[k * n], jacobian);
    }
    for (size_t i = 0; i < n; i++)
        broken = broken || fabs(f[i] - 2 * f[n + i] + f[2 * n + i]) > fabs(f[2 * n + i] - f[i]) / 2;
    return broken;
}

/* A branch that ends within the range has lost a population, gone off to infinity, or met a
 * threshold. */
static void seed_limit(Line *line, const HsBranch *branch, size_t end, size_t neighbour)
{
    const HsSweep *sweep = line->sweep;
    const HsRange range = sweep->axis.range;
    const double value = branch->values[end];
    const double *state = &branch->states[end * sweep->n];
    const double *before = &branch->states[neighbour * sweep->n];
    size_t limited = HS_NONE;

    if (value <= range.low || value >= range.high || is_branch_point(line, value, false))
        return;
    for (size_t i = 0; i < sweep->n && limited == HS_NONE; i++) {
        const double size = fabs(state[i]) / sweep->scales[i];
        const bool died_out = line->plane->field->model->variables[i].nonnegative &&
                              size <= at_zero && before[i] > at_zero * sweep->scales[i];
        if (died_out || size >= far_away)
            limited = i;
    }
    for (size_t i = 0; i < sweep->n && limited == HS_NONE; i++)
        if (is_at_threshold(line, value, state, i))
            limited = i;
    if (limited != HS_NONE)
        add_seed(line, HS_LOCUS_LIMIT, value, 0, state)->level = HS_PLACE_STATE + limited;
}

/* As a coefficient vanishes, equilibria escape to infinity or merge into lines. */
static HsAxis clear_of_zero(const HsParameterPlane *plane, size_t axis)
{
    const HsAxis whole = plane->axes[axis];

    if (hs_plane_is_pure_delay(plane, axis))
        return whole;
    const double room = margin * hs_range_width(whole.range);
    return (HsAxis){whole.parameter,
                    {whole.range.low == 0 ? room : whole.range.low,
                     whole.range.high == 0 ? -room : whole.range.high}};
}

void hs_survey_line(HsParameterPlane *plane, size_t axis, double level, GPtrArray *seeds)
{
    HsField *field = plane->field;
    Line line = {plane, axis, level, NULL, seeds};

    if (!hs_plane_can_afford(plane, &plane->for_sweeps))
        return;
    hs_plane_move(plane, point_on(&line, hs_range_at(plane->axes[axis].range, HS_OFF_CENTRE)));
    const HsEquilibria *here = hs_plane_equilibria(plane, &plane->for_sweeps);
    if (here == NULL)
        return;

    /* Lines along a pure delay see no new equilibria, so those across it must be thorough. */
    const HsAxis along = clear_of_zero(plane, axis);
    g_autoptr(HsSweep) sweep =
        hs_plane_is_pure_delay(plane, 1 - axis)
            ? hs_sweep_find_sharing(field, along, here, plane->across_delay,
                                    plane->for_curves.cancellable)
            : hs_sweep_find_lightly(field, along, here, plane->for_curves.cancellable);
    if (sweep == NULL)
        return;

    line.sweep = sweep;
    hs_budget_spend(&plane->for_sweeps,
                    sweep->effort + (hs_plane_is_pure_delay(plane, axis) ? 0 : SEARCHES_IN_SWEEP) *
                                        hs_search_cost(here, field->n));
    hs_plane_warn(plane, sweep->caveat);
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        seed_bifurcation(&line, &sweep->bifurcations[i]);
    for (size_t i = 0; i < sweep->n_branches && !hs_plane_is_pure_delay(plane, axis); i++) {
        const HsBranch *branch = &sweep->branches[i];
        if (branch->count < 2)
            continue;
        seed_limit(&line, branch, 0, 1);
        seed_limit(&line, branch, branch->count - 1, branch->count - 2);
    }
}
