/* The loop on a homoclinic curve, and the cycle beside it. */
#include "analysis/homoclinic/homoclinic.h"

#include "analysis/cycles/orbit-private.h"
#include "analysis/homoclinic/homoclinic-continuation.h"

/* How far from the curve a point may lie, in parts of the chart's side. */
#define NEAR 0.1
#define LEAST_REACH 1e-3 /* of a sweep: more than the error of a Hopf curve's polyline */

/* Corrects the loop between the tracer's last two onto the line through `at` across the curve. */
static HsProfile *loop_across(const HsLoopTracer *tracer, const HsProfile *before, HsPoint at,
                              double fraction)
{
    g_autoptr(HsProfile) guess = hs_profile_copy(tracer->arc_point.point);
    g_autoptr(HsProfile) normal = hs_profile_new_like(guess);
    const HsPoint heading = tracer->place.heading;

    hs_profile_scale(guess, fraction);
    hs_profile_add(guess, 1 - fraction, before);
    normal->scalars[HS_FIRST_PARAMETER] = heading.x;
    normal->scalars[HS_SECOND_PARAMETER] = heading.y;

    const HsPoint guessed = {guess->scalars[HS_FIRST_PARAMETER],
                             guess->scalars[HS_SECOND_PARAMETER]};
    const double short_by = creal(hs_loop_offset(tracer, guessed, at) /
                                  hs_loop_offset(tracer, (HsPoint){0, 0}, heading));
    hs_profile_add(guess, short_by, normal);
    return hs_corrector_solve(tracer->corrector, guess, normal);
}

HsOrbit *hs_homoclinic_loop(const HsChart *chart, const HsField *field,
                            const HsSpecialPoint *takens, HsPoint *at, GCancellable *cancellable)
{
    const double reach = fmin(hs_chart_distance(chart, takens->at, *at) / 2, NEAR);
    g_autoptr(HsLoopTracer) tracer =
        reach > 0 ? hs_loop_tracer_new(chart, field, takens, 1, reach, cancellable) : NULL;

    for (int steps = 0; tracer != NULL && steps < HS_LOOP_MOST_STEPS; steps++) {
        g_autoptr(HsProfile) before = hs_profile_copy(tracer->arc_point.point);
        if (hs_loop_tracer_step(tracer) != HS_LOOP_GOING ||
            hs_chart_distance_outside(chart, tracer->previous.at) > NEAR)
            break;

        const HsComplex segment = hs_loop_offset(tracer, tracer->previous.at, tracer->place.at);
        const HsComplex place = hs_loop_offset(tracer, tracer->previous.at, *at) / segment;
        if (creal(place) > 1 || creal(place) < -0.5 || fabs(cimag(place)) * cabs(segment) > NEAR)
            continue;

        g_autoptr(HsProfile) loop = loop_across(tracer, before, *at, creal(place));
        if (loop == NULL)
            break;
        *at = (HsPoint){loop->scalars[HS_FIRST_PARAMETER], loop->scalars[HS_SECOND_PARAMETER]};
        return hs_orbit_new(loop, NULL);
    }
    return NULL;
}

/* How far along an axis, in parts of its side, the nearest Hopf curve lies from `at`. */
static double distance_to_hopf(const HsChart *chart, HsPoint at, bool along_x)
{
    double nearest = INFINITY;

    for (size_t c = 0; c < chart->curves->len; c++) {
        const HsCurve *curve = chart->curves->pdata[c];

        for (size_t i = 0; curve->kind == HS_CURVE_HOPF && i + 1 < curve->count; i++) {
            const HsPoint a = curve->points[i], b = curve->points[i + 1];
            const double t = along_x ? (at.y - a.y) / (b.y - a.y) : (at.x - a.x) / (b.x - a.x);
            const HsPoint crossing = {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};

            if (t >= 0 && t <= 1)
                nearest = fmin(nearest, hs_chart_distance(chart, at, crossing));
        }
    }
    return nearest;
}

/* Follows the cycles along a stretch of the axis that takes in a Hopf point `distance` away. */
static HsOrbit *cycle_along(HsField *field, HsAxis axis, double distance, GCancellable *cancellable)
{
    const double value = field->values[axis.parameter];
    const double reach = (2 * distance + LEAST_REACH) * hs_range_width(axis.range);

    axis.range =
        (HsRange){fmax(axis.range.low, value - reach), fmin(axis.range.high, value + reach)};
    if (!isfinite(distance) || !hs_range_contains(axis.range, value))
        return NULL;

    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, cancellable);
    g_autoptr(HsSweep) sweep = here != NULL ? hs_sweep_find(field, axis, here, cancellable) : NULL;
    HsOrbit *orbit = NULL;
    for (size_t i = 0; sweep != NULL && i < sweep->n_bifurcations && orbit == NULL; i++)
        orbit = hs_orbit_reach(field, sweep, i, cancellable);
    return orbit;
}

HsOrbit *hs_homoclinic_cycle(const HsChart *chart, const HsField *field, HsPoint at,
                             GCancellable *cancellable)
{
    const HsAxis axes[] = {chart->x, chart->y};
    const double distances[] = {distance_to_hopf(chart, at, true),
                                distance_to_hopf(chart, at, false)};
    const size_t nearer = distances[1] < distances[0];
    g_autoptr(HsField) there = hs_field_copy(field);

    hs_field_set(there, chart->x.parameter, at.x);
    hs_field_set(there, chart->y.parameter, at.y);
    HsOrbit *orbit = cycle_along(there, axes[nearer], distances[nearer], cancellable);
    return orbit != NULL ? orbit
                         : cycle_along(there, axes[1 - nearer], distances[1 - nearer], cancellable);
}
