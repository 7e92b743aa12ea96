#include "analysis/branches/sweep.h"

#include "analysis/branches/branch-continuation.h"
#include "analysis/branches/equilibrium-curve.h"
#include "analysis/branches/isolas.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "analysis/spectrum/stability-switches.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_statistics_double.h>

/* Where in the range all equilibria are sought afresh. These fractions avoid round values, at which
 * models tend to be singular, and so do the two by the ends. Large models get only the first few.
 */
static const double probes[] = {0.5137, 0.2419, 0.7723, 2.1e-4, 1 - 1.9e-4, 0.0811, 0.1607,
                                0.3313, 0.4217, 0.6011, 0.6871, 0.8467,     0.9241};
static const double sidestep = 1e-3;    /* from a branch point onto the other branch */
static const double below_zero = 1e-12; /* in scales: a population of zero, after the corrector */
static const double vertical = 1e-11;   /* of the span: a dμ/ds that is the corrector's error */

enum {
    N_PROBES = G_N_ELEMENTS(probes),
    FEW_PROBES = 5,
    LONG_EQUATIONS = 5000, /* operations, which make a model large too */
    MOST_CROSSINGS = 1000, /* on one branch, so that a crowded one leaves room for the others */
};

typedef enum {
    SEARCH_LIGHT,  /* at a few probes */
    SEARCH_PROBES, /* at all */
    SEARCH_FULL,   /* and between them */
} Search;

static double *place_new(size_t n, const double *state, double value)
{
    double *place = g_new(double, n + 1);

    hs_copy(n, state, place);
    place[n] = value;
    return place;
}

/* Enters the crossings at exactly this delay, and marks the direction of a multiple one. */
static void add_crossings_at(HsSweepBuilder *builder, const HsSwitching *switching,
                             const double *place)
{
    const double tau = place[builder->n];
    const GArray *families = switching->families;

    for (size_t i = 0; i < families->len; i++) {
        const HsCrossingFamily *family = &g_array_index(families, HsCrossingFamily, i);
        const size_t after = hs_family_index_after(family, tau);
        size_t multiplicity = 0;

        if (after == 0 || hs_family_delay(family, after - 1) != tau)
            continue;
        for (size_t k = 0; k < families->len; k++) {
            const HsCrossingFamily *other = &g_array_index(families, HsCrossingFamily, k);
            multiplicity += fabs(other->omega - family->omega) < HS_COINCIDENT * family->omega &&
                            fabs(other->first - family->first) < HS_COINCIDENT * family->spacing;
        }
        hs_sweep_builder_add_hopf(builder, place, family->omega, multiplicity, after - 1);
    }
}

/* Whether a count of the roots, made between crossings near the end of the range, agrees. */
static bool is_confirmed(HsSweepBuilder *builder, const HsSwitching *switching, const double *state)
{
    const HsRange range = builder->axis.range;
    const double next = fmin(hs_switching_next(switching, range.high), 1.01 * range.high);
    const double tau = (range.high + next) / 2;

    hs_field_set(builder->field, builder->axis.parameter, tau);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(builder->field, state);
    const size_t count = hs_count_unstable_roots(delta);
    return count == HS_NONE || count == hs_switching_count_after(switching, tau);
}

/* Along a delay that enters only the lags, the families of crossings give the whole branch. */
static bool add_delay_branch(HsSweepBuilder *builder, const double *state)
{
    const size_t n = builder->n;
    const HsRange range = builder->axis.range;
    g_autoptr(HsSwitching) switching = hs_switching_find(
        builder->field, state, builder->axis.parameter, builder->budget.cancellable);

    if (switching == NULL || switching->verdict == HS_VERDICT_UNKNOWN || range.low < 0 ||
        !is_confirmed(builder, switching, state))
        return false;

    g_autofree double *place = place_new(n, state, range.low);
    HsBranchPath *path = hs_branch_path_new(n, place);
    add_crossings_at(builder, switching, place);
    while (place[n] < range.high) {
        const double next = hs_switching_next(switching, place[n]);
        const bool room = hs_sweep_builder_has_room(builder) && path->places->len <= MOST_CROSSINGS;
        const HsStability stability = {hs_switching_count_after(switching, place[n]),
                                       switching->marginal};

        if (path->places->len > MOST_CROSSINGS)
            hs_sweep_builder_doubt(builder,
                                   _("A branch has too many critical delays in this range, so "
                                     "only its first 1,000 are listed."));
        place[n] = room ? fmin(next, range.high) : range.high;
        hs_branch_path_extend(path, room ? stability : HS_STABILITY_UNKNOWN, place);
        add_crossings_at(builder, switching, place);
    }
    g_ptr_array_add(builder->paths, path);
    return true;
}

static void sweep_lags(HsSweepBuilder *builder, const HsEquilibria *here)
{
    hs_copy(builder->n, here->scales, builder->scales);
    for (size_t i = 0; i < here->count && hs_sweep_builder_has_room(builder); i++) {
        const double *state = here->items[i].state;
        g_autofree double *place =
            place_new(builder->n, state, hs_range_at(builder->axis.range, probes[0]));
        if (here->items[i].smooth && !add_delay_branch(builder, state))
            hs_follow_equilibria(builder, place, NULL);
        hs_budget_report(&builder->budget, (double)(i + 1) / (double)here->count);
    }
    hs_sweep_builder_doubt(builder, here->caveat);
}

/* Returns whether all the equilibria are isolated, and so can serve. */
static bool add_seeds(const HsSweepBuilder *builder, const HsEquilibria *equilibria, double value,
                      GPtrArray *seeds)
{
    bool isolated = true;

    for (size_t i = 0; i < equilibria->count; i++) {
        isolated &= equilibria->items[i].isolated;
        if (equilibria->items[i].isolated && equilibria->items[i].smooth)
            g_ptr_array_add(seeds, place_new(builder->n, equilibria->items[i].state, value));
    }
    return isolated;
}

/* From the last probes, which are those nearest the model's own values. */
static void choose_scales(HsSweepBuilder *builder, const GPtrArray *found, size_t n_probes,
                          const HsEquilibria *here)
{
    double sizes[N_PROBES];

    for (size_t i = 0; i < builder->n; i++) {
        size_t count = 0;
        for (size_t k = found->len - MIN(found->len, n_probes); k < found->len; k++) {
            const HsEquilibria *equilibria = found->pdata[k];
            if (equilibria->count > 0)
                sizes[count++] = equilibria->scales[i];
        }
        builder->scales[i] = count > 0 ? gsl_stats_median(sizes, 1, count) : here->scales[i];
    }
}

static void follow_seeds(HsSweepBuilder *builder, GPtrArray *seeds)
{
    const double total = seeds->len;

    while (seeds->len > 0 && hs_sweep_builder_has_room(builder)) {
        g_autofree double *seed = g_ptr_array_steal_index(seeds, 0);
        if (!hs_sweep_builder_has_place(builder, seed) &&
            !hs_follow_equilibria(builder, seed, seeds))
            hs_sweep_builder_doubt(builder,
                                   _("The branch through one equilibrium could not be followed, "
                                     "so bifurcations may be missing."));
        hs_budget_report(&builder->budget, 1 - seeds->len / total);
    }
}

/* How many paths pass a place, and the direction of the last of them. */
static size_t paths_through(const HsSweepBuilder *builder, const double *place, double *tangent)
{
    size_t count = 0;

    for (size_t i = 0; i < builder->paths->len; i++) {
        const HsBranchPath *path = builder->paths->pdata[i];
        const size_t last = path->places->len - 1;
        for (size_t k = 0; k <= last; k++) {
            if (hs_sweep_builder_distance(builder, place, hs_branch_path_place(path, k)) >
                HS_SAME_PLACE)
                continue;
            const size_t first = k > 0 ? k - 1 : 0;
            while (k < last && hs_sweep_builder_distance(
                                   builder, place, hs_branch_path_place(path, k)) <= HS_SAME_PLACE)
                k++;
            hs_combine(builder->n + 1, hs_branch_path_place(path, k), -1,
                       hs_branch_path_place(path, first), tangent);
            count++;
        }
    }
    return count;
}

static bool is_admissible(const HsSweepBuilder *builder, const double *place)
{
    for (size_t i = 0; i < builder->n; i++)
        if (builder->field->model->variables[i].nonnegative &&
            place[i] < -below_zero * builder->scales[i])
            return false;
    return hs_range_contains(builder->axis.range, place[builder->n]);
}

/* Follows the second branch through a branch point, if no seed has led to it. */
static void switch_branches(HsSweepBuilder *builder, const double *place)
{
    const size_t n = builder->n;
    double *tangent = g_newa(double, n + 1);
    double *other = g_newa(double, n + 1);
    double *guess = g_newa(double, n + 1);

    if (paths_through(builder, place, tangent) != 1)
        return;
    g_autoptr(HsSteadyCurve) curve =
        hs_steady_curve_new(builder->field, builder->axis, builder->scales);
    if (!hs_steady_curve_other_tangent(curve, place, tangent, other))
        return;
    for (int side = -1; side <= 1; side += 2) {
        const double *start = curve->tracer->point;
        hs_combine(n + 1, place, side * sidestep, other, guess);
        /* A line of equilibria at one value of the parameter is no branch. */
        if (hs_steady_curve_start(curve, guess, true) && is_admissible(builder, start) &&
            hs_sweep_builder_distance(builder, guess, start) < sidestep / 10 &&
            fabs(curve->tracer->tangent[n]) > vertical * hs_sweep_builder_span(builder, place[n]) &&
            hs_follow_equilibria(builder, start, NULL))
            return;
    }
}

/* The values at which to seek equilibria, and their number. A range far wider than the model's own
 * values gets a second round spread by ratio, and a third among those values. */
static size_t choose_probes(const HsSweepBuilder *builder, size_t n_probes, double *values)
{
    const HsRange range = builder->axis.range;
    const HsRange slider = builder->field->model->parameters[builder->axis.parameter].range;
    const HsRange own = {fmax(range.low, slider.low), fmin(range.high, slider.high)};
    const double size = hs_axis_size(builder->field->model, builder->axis);
    const HsRange octaves = {asinh(range.low / size), asinh(range.high / size)};
    const bool wide =
        hs_sweep_builder_span(builder, CLAMP(0, range.low, range.high)) < hs_range_width(range);
    size_t count = 0;

    for (size_t k = 0; k < n_probes; k++)
        values[count++] = hs_range_at(range, probes[k]);
    for (size_t k = 0; k < n_probes && wide && isfinite(hs_range_width(octaves)); k++)
        values[count++] = size * sinh(hs_range_at(octaves, probes[k]));
    for (size_t k = 0; k < n_probes && wide && hs_range_is_set(own); k++)
        values[count++] = hs_range_at(own, probes[k]);
    return count;
}

/* At the branch points from `first` on. Returns the index after the last. */
static size_t switch_all_branches(HsSweepBuilder *builder, size_t first)
{
    for (size_t i = first; i < builder->bifurcations->len && hs_sweep_builder_has_room(builder);
         i++) {
        const HsBifurcation *point = &g_array_index(builder->bifurcations, HsBifurcation, i);
        if (point->kind == HS_BRANCH_POINT)
            switch_branches(builder, point->state);
    }
    return builder->bifurcations->len;
}

static void sweep_coefficient(HsSweepBuilder *builder, const HsEquilibria *here, Search search,
                              GPtrArray *found)
{
    const size_t n_probes =
        search != SEARCH_LIGHT && builder->n <= 3 && hs_field_cost(builder->field) < LONG_EQUATIONS
            ? N_PROBES
            : FEW_PROBES;
    const HsAxis axis = builder->axis;
    const double present = builder->field->values[axis.parameter];
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func(g_free);

    double values[3 * N_PROBES];
    const size_t count = choose_probes(builder, n_probes, values);

    for (size_t k = 0; k < count; k++) {
        const double value = values[k];
        hs_field_set(builder->field, axis.parameter, value);
        if (k == found->len) {
            HsEquilibria *fresh =
                hs_equilibria_find(builder->field, here, builder->budget.cancellable);
            if (fresh == NULL)
                break;
            g_ptr_array_add(found, fresh);
        }
        if (!add_seeds(builder, found->pdata[k], value, seeds))
            hs_sweep_builder_doubt(builder,
                                   _("Equilibria that are not isolated form no branch, and are "
                                     "left out."));
    }
    if (hs_range_contains(axis.range, present))
        add_seeds(builder, here, present, seeds);
    choose_scales(builder, found, n_probes, here);

    follow_seeds(builder, seeds);
    const size_t switched = switch_all_branches(builder, 0);
    if (search == SEARCH_FULL) {
        hs_follow_isolas(builder);
        switch_all_branches(builder, switched);
    }
    for (size_t k = 0; k < found->len; k++)
        hs_sweep_builder_doubt(builder, ((const HsEquilibria *)found->pdata[k])->caveat);
}

static void doubt_unknown_stretches(HsSweepBuilder *builder)
{
    for (size_t i = 0; i < builder->paths->len; i++) {
        const HsBranchPath *path = builder->paths->pdata[i];
        for (size_t k = 0; k < path->stabilities->len; k++)
            if (g_array_index(path->stabilities, HsStability, k).unstable == HS_NONE)
                hs_sweep_builder_doubt(builder,
                                       _("On part of a branch the roots are undefined or too many "
                                         "to follow, so bifurcations may be missing there."));
    }
}

static HsSweep *find(const HsField *field, HsAxis axis, const HsEquilibria *here, Search search,
                     GPtrArray *found, GCancellable *cancellable)
{
    g_autoptr(HsSweepBuilder) builder = hs_sweep_builder_new(field, axis, cancellable);
    g_autoptr(GPtrArray) own = g_ptr_array_new_with_free_func((GDestroyNotify)hs_equilibria_free);

    hs_budget_report(&builder->budget, 0);
    if (field->model->parameters[axis.parameter].only_in_lags)
        sweep_lags(builder, here);
    else
        sweep_coefficient(builder, here, search, found != NULL ? found : own);
    doubt_unknown_stretches(builder);
    return g_cancellable_is_cancelled(cancellable) ? NULL : hs_sweep_builder_close(builder);
}

HsSweep *hs_sweep_find(const HsField *field, HsAxis axis, const HsEquilibria *here,
                       GCancellable *cancellable)
{
    return find(field, axis, here, SEARCH_FULL, NULL, cancellable);
}

HsSweep *hs_sweep_find_sharing(const HsField *field, HsAxis axis, const HsEquilibria *here,
                               GPtrArray *found, GCancellable *cancellable)
{
    return find(field, axis, here, SEARCH_PROBES, found, cancellable);
}

HsSweep *hs_sweep_find_lightly(const HsField *field, HsAxis axis, const HsEquilibria *here,
                               GCancellable *cancellable)
{
    return find(field, axis, here, SEARCH_LIGHT, NULL, cancellable);
}
