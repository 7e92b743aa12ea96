#include "analysis/unfolding/sectors.h"

/* In parts of the chart's side: the error of a polyline, and how far from its point a curve of
 * cycles may start. */
static const double on_curve = 1e-3;
static const double first_cycle = 1e-2;

static const double greatest_deviation = 0.3; /* in radians */
static const double outer_radius = 0.97;

size_t hs_segment_through(const HsChart *chart, const HsCurve *curve, HsPoint at, size_t first)
{
    if (curve->cycles != NULL)
        return first == 0 && hs_chart_distance(chart, curve->points[0], at) < first_cycle ? 0
                                                                                          : HS_NONE;
    for (size_t i = first; i + 1 < curve->count; i++) {
        const HsCurve segment = {.count = 2, .points = &curve->points[i]};
        if (hs_curve_nearest(chart, &segment, at).distance < on_curve)
            return i;
    }
    return HS_NONE;
}

static size_t pair_of(const HsSpecialPoint *point, const HsCurve *curve, size_t vertex)
{
    const double omega = curve->omega != NULL    ? curve->omega[vertex]
                         : curve->cycles != NULL ? 2 * G_PI / curve->cycles[vertex].period
                                                 : 0;

    return point->omega[1] > 0 && fabs(omega - point->omega[1]) < fabs(omega - point->omega[0]);
}

/* Where a curve first crosses the circle, going one way from the point; NaN if it ends first. */
static double crossing_angle(const HsUnfolding *unfolding, HsBox view, double radius,
                             const HsCurve *curve, size_t vertex, size_t step)
{
    HsComplex last = 0;

    for (size_t i = vertex; i < curve->count; i += step) {
        const HsComplex next =
            hs_view_place(view, hs_beta_map_apply(unfolding->map, curve->points[i]));
        if (cabs(next) >= radius)
            return carg(last + (next - last) * (radius - cabs(last)) / (cabs(next) - cabs(last)));
        last = next;
    }
    return NAN;
}

/* How far from a border the nearest curve of its kind crosses the circle. Infinite if none does,
 * and NaN if no such curve leaves the point. */
static double deviation_of(const HsUnfolding *unfolding, const HsBorder *border, HsBox view,
                           double radius)
{
    const HsCycleCurves *cycles = unfolding->cycle_curves;
    const GPtrArray *curves = border->kind < HS_CURVE_FOLD_OF_CYCLES ? unfolding->chart->curves
                              : cycles != NULL                       ? cycles->curves
                                                                     : NULL;
    const HsPoint at = unfolding->point->at;
    const double predicted = hs_border_angle(border, view, radius);
    double least = border->kind < HS_CURVE_HOMOCLINIC ? INFINITY : NAN;

    for (size_t k = 0; border->source == HS_BORDER_COMPUTED && curves != NULL && k < curves->len;
         k++) {
        const HsCurve *curve = curves->pdata[k];
        size_t i = curve->kind == border->kind ? hs_segment_through(unfolding->chart, curve, at, 0)
                                               : HS_NONE;

        for (; i != HS_NONE; i = hs_segment_through(unfolding->chart, curve, at, i + 1)) {
            if (pair_of(unfolding->point, curve, i) != border->pair)
                continue;
            least = isnan(least) ? INFINITY : least;
            for (size_t forward = 0; forward < 2; forward++) {
                const double angle = crossing_angle(unfolding, view, radius, curve, i + forward,
                                                    forward ? 1 : (size_t)-1);
                const double deviation = remainder(angle - predicted, 2 * G_PI);
                least = fabs(deviation) < fabs(least) ? deviation : least;
            }
        }
    }
    return least;
}

bool hs_sector_angles(const HsUnfolding *unfolding, double size, double radius,
                      double angles[HS_MOST_BORDERS])
{
    const HsAmplitudeSystem *system = unfolding->system;
    const HsBox view = hs_amplitude_view(system, size);
    const size_t count = system->n_borders;
    double predicted[HS_MOST_BORDERS], deviations[HS_MOST_BORDERS], turned = 0;
    bool near = true;

    for (size_t k = 0; k < count; k++) {
        predicted[k] = hs_border_angle(&system->borders[k], view, radius);
        deviations[k] = deviation_of(unfolding, &system->borders[k], view, radius);
        near &= !(fabs(deviations[k]) > greatest_deviation);
        deviations[k] = isinf(deviations[k]) ? 0 : deviations[k];
    }
    /* Every point has curves of equilibria, so these searches end. */
    for (size_t k = 0; k < count; k++) {
        size_t before = k, after = k;
        while (isnan(deviations[before]))
            before = (before + count - 1) % count;
        while (isnan(deviations[after]))
            after = (after + 1) % count;

        const double share = before == after
                                 ? 0
                                 : hs_angle_between(predicted[before], predicted[k]) /
                                       hs_angle_between(predicted[before], predicted[after]);
        angles[k] =
            predicted[k] + hs_range_at((HsRange){deviations[before], deviations[after]}, share);
    }
    for (size_t k = 0; k < count; k++)
        turned += hs_angle_between(angles[k], angles[(k + 1) % count]);
    return near && turned < 3 * G_PI;
}

static bool lies_on_own_curve(const HsUnfolding *unfolding, HsPoint at)
{
    const HsChart *chart = unfolding->chart;

    for (size_t k = 0; k < chart->curves->len; k++)
        if (hs_segment_through(chart, chart->curves->pdata[k], unfolding->point->at, 0) !=
                HS_NONE &&
            hs_segment_through(chart, chart->curves->pdata[k], at, 0) != HS_NONE)
            return true;
    return false;
}

static bool is_in_view(HsComplex place)
{
    return fabs(creal(place)) <= 1 && fabs(cimag(place)) <= 1;
}

bool hs_sectors_are_faithful(const HsUnfolding *unfolding, double size)
{
    const HsBox view = hs_amplitude_view(unfolding->system, size);
    const GPtrArray *points = unfolding->chart->points;
    double angles[HS_MOST_BORDERS];

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *other = points->pdata[i];
        if (other != unfolding->point &&
            is_in_view(hs_view_place(view, hs_beta_map_apply(unfolding->map, other->at))) &&
            lies_on_own_curve(unfolding, other->at))
            return false;
    }
    return hs_sector_angles(unfolding, size, outer_radius, angles) &&
           hs_sector_angles(unfolding, size, HS_SITE_RADIUS, angles);
}

bool hs_sectors_are_computed(const HsUnfolding *unfolding)
{
    for (size_t k = 0; k < unfolding->system->n_borders; k++) {
        const HsBorder *border = &unfolding->system->borders[k];
        if (border->source == HS_BORDER_COMPUTED &&
            !isfinite(deviation_of(unfolding, border, unfolding->beta_box, HS_SITE_RADIUS)))
            return false;
    }
    return true;
}

size_t hs_sector_at(const HsUnfolding *unfolding, HsPoint at)
{
    const HsComplex place =
        hs_view_place(unfolding->beta_box, hs_beta_map_apply(unfolding->map, at));
    double angles[HS_MOST_BORDERS];
    size_t sector = 0;

    if (!is_in_view(place) || cabs(place) < on_curve)
        return HS_NONE;
    hs_sector_angles(unfolding, unfolding->size, cabs(place), angles);
    for (size_t k = 1; k < unfolding->system->n_borders; k++)
        if (hs_angle_between(angles[k], carg(place)) <
            hs_angle_between(angles[sector], carg(place)))
            sector = k;
    return sector;
}
