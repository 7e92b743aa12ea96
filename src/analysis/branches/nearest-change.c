#include "analysis/branches/nearest-change.h"

#include "analysis/branches/equilibrium-curve.h"
#include "analysis/branches/nonnegative-part.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "analysis/spectrum/stability-switches.h"

#include <float.h>

static const double greatest_sag = 0.01; /* a step across a branch point may change branches */
static const double state_stride = 2;    /* as a multiple of a sweep's */
static const double least_stride = 0.2;  /* of the parameter's value: its scale near zero */
static const double far_away = 1e4;      /* in scales: the branch has an asymptote */

enum {
    MOST_STEPS = 50
};

typedef struct {
    HsField *field;
    HsAxis axis;
    const double *scales;
    const bool *populations;
    HsBudget *budget;
    const double *origin; /* the state, then the value */
    HsCharacteristic *delta;
    size_t unstable; /* at the origin */
    double growth;   /* there: the real part of the rightmost root */
} Walk;

static HsChangeKind classify(size_t before, size_t after)
{
    if (MIN(before, after) > 0)
        return HS_CHANGE_WHILE_UNSTABLE;
    return MAX(before, after) % 2 == 0 ? HS_CHANGE_OSCILLATORY : HS_CHANGE_STEADY;
}

/* Roots with a delay take about this many times the work of eigenvalues. */
static double work_of_step(const HsField *field)
{
    const double n = (double)field->n;

    return (hs_field_longest_lag(field) > 0 ? 10 : 1) * (2000 + 10 * n * n * n) +
           30 * (double)hs_field_cost(field);
}

static double find_growth(const Walk *walk)
{
    g_autoptr(HsSpectrum) spectrum =
        hs_spectrum_find(walk->delta, 1, NULL, walk->budget->cancellable);

    hs_budget_spend(walk->budget, work_of_step(walk->field));
    return spectrum->count > 0 ? creal(spectrum->roots[0]) : 0;
}

static bool has_left(const Walk *walk, const double *place)
{
    const HsModel *model = walk->field->model;

    for (size_t i = 0; i < model->n; i++)
        if (fabs(place[i]) > far_away * fmax(walk->scales[i], fabs(walk->origin[i])) ||
            (model->variables[i].nonnegative && place[i] < -HS_SAME_PLACE * walk->scales[i]))
            return true;
    return hs_state_is_negative(model->n, walk->populations, walk->scales, place);
}

/* Each step changes the parameter by up to a quarter, so that a wide range takes few. */
static void rescale(const Walk *walk, HsSteadyCurve *curve, const double *place)
{
    const size_t n = walk->field->n;

    hs_steady_curve_rescale(curve, place);
    hs_scale(n, state_stride, curve->scales);
    curve->scales[n] =
        fmax(fabs(place[n]), walk->origin[n] != 0 ? least_stride * fabs(walk->origin[n]) : 1);
}

static HsChange walk_towards(const Walk *walk, double end)
{
    const size_t n = walk->field->n;
    g_autoptr(HsSteadyCurve) curve = hs_steady_curve_new(walk->field, walk->axis, walk->scales);
    HsTracer *tracer = curve->tracer;
    double *place = g_newa0(double, n + 1), *state = g_newa(double, n);
    HsChange change = {HS_CHANGE_OF_ROOTS, NAN, 0};
    bool has_moved = false;
    size_t before = walk->unstable;

    tracer->problem.greatest_sag = greatest_sag;
    rescale(walk, curve, walk->origin);
    place[n] = end > walk->origin[n] ? 1 : -1;
    if (end == walk->origin[n] || !hs_tracer_start(tracer, walk->origin, place))
        return change;
    for (int step = 0;
         step < MOST_STEPS && hs_budget_spend(walk->budget, work_of_step(walk->field)) &&
         hs_tracer_step(tracer);
         step++) {
        const HsRange range = walk->axis.range;
        const bool last = !hs_range_contains(range, tracer->point[n]);
        hs_copy(n + 1, tracer->point, place);
        if (last &&
            !hs_tracer_locate_value(tracer, n, CLAMP(place[n], range.low, range.high), place))
            break;
        hs_steady_curve_visit(curve, place, state);
        if (!hs_field_check(walk->field, NULL))
            break;
        hs_characteristic_update(walk->delta, walk->field, state);
        has_moved = true;

        const size_t after = hs_count_unstable_roots(walk->delta);
        if (after != before && MAX(before, after) != HS_NONE &&
            classify(before, after) > change.kind)
            change = (HsChange){classify(before, after), place[n], 0};
        if (last || change.kind >= HS_CHANGE_STEADY || has_left(walk, place))
            break;
        before = after != HS_NONE ? after : before;
        rescale(walk, curve, place);
    }
    if (change.kind == HS_CHANGE_OF_ROOTS && has_moved) {
        const double growth = find_growth(walk);
        change.shift = fabs(growth - walk->growth) / (fabs(growth) + fabs(walk->growth) + DBL_MIN);
    }
    return change;
}

/* Along a pure delay the crossings are known exactly. */
static HsChange first_switch(const HsSwitching *switching, HsRange range)
{
    const double first = hs_switching_next(switching, range.low);

    if (first > range.high)
        return (HsChange){HS_CHANGE_OF_ROOTS, NAN, 0};
    return (HsChange){switching->verdict == HS_NEVER_STABLE ? HS_CHANGE_WHILE_UNSTABLE
                                                            : HS_CHANGE_OSCILLATORY,
                      first, 0};
}

/* Whether the equilibrium or its linearisation is another at the far end of the range. */
static bool has_effect(const Walk *walk)
{
    const HsRange range = walk->axis.range;
    const HsCharacteristic *here = walk->delta;

    hs_field_set(walk->field, walk->axis.parameter,
                 walk->origin[here->n] < hs_range_at(range, 0.5) ? range.high : range.low);
    g_autoptr(HsCharacteristic) there = hs_characteristic_new(walk->field, walk->origin);
    bool differs = !hs_state_is_steady(walk->field, walk->origin);
    for (size_t k = 0; k < here->n_lags; k++)
        differs |= here->lags[k] != there->lags[k];
    for (size_t i = 0; i < here->n_lags * here->n * here->n; i++)
        differs |= here->jacobians[i] != there->jacobians[i];
    return differs;
}

HsChange hs_nearest_change(const HsField *field, HsAxis axis, const double *state,
                           const double *scales, const bool *populations, HsBudget *budget)
{
    g_autoptr(HsField) moved = hs_field_copy(field);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(moved, state);
    g_autoptr(HsSwitching) switching =
        hs_switching_find(moved, state, axis.parameter, budget->cancellable);
    double *origin = g_newa(double, field->n + 1);
    Walk walk = {moved, axis, scales, populations, budget, origin, delta, HS_NONE, 0};
    const double value = field->values[axis.parameter];

    hs_copy(field->n, state, origin);
    origin[field->n] = value;
    if (switching != NULL && switching->verdict != HS_VERDICT_UNKNOWN)
        return first_switch(switching, axis.range);
    if (!has_effect(&walk))
        return (HsChange){HS_CHANGE_NONE, NAN, 0};

    walk.unstable = hs_count_unstable_roots(delta);
    walk.growth = find_growth(&walk);
    HsChange best = {HS_CHANGE_OF_ROOTS, NAN, 0};
    for (int side = 0; side < 2 && best.kind < HS_CHANGE_OSCILLATORY; side++) {
        const HsChange change = walk_towards(&walk, side == 0 ? axis.range.high : axis.range.low);
        if (change.kind > best.kind || (change.kind == best.kind && change.shift > best.shift))
            best = change;
    }
    return best;
}
