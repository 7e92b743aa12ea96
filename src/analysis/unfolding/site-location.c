/* Sides and distances are taken in (β₁, β₂), scaled to the view, where no region is thin. */
#include "analysis/unfolding/site-location.h"

#include "analysis/numeric/polygon.h"
#include "analysis/unfolding/sectors.h"

/* As a share of the view: above the error of a polyline, and about a pixel. */
static const double on_curve = 2e-3;

static HsPoint scaled_beta(const HsUnfolding *unfolding, HsPoint at)
{
    const HsPoint beta = hs_beta_map_apply(unfolding->map, at);

    return (HsPoint){beta.x / hs_range_width(unfolding->beta_box.x),
                     beta.y / hs_range_width(unfolding->beta_box.y)};
}

/* The distance from a curve, which is positive on its left. */
static double signed_distance(const HsUnfolding *unfolding, const HsCurve *curve, HsPoint at)
{
    const HsPoint point = scaled_beta(unfolding, at);
    double nearest = INFINITY;

    for (size_t i = 0; i + 1 < curve->count; i++) {
        const HsPoint from = scaled_beta(unfolding, curve->points[i]);
        const HsPoint to = scaled_beta(unfolding, curve->points[i + 1]);
        const HsPoint edge = {to.x - from.x, to.y - from.y};
        const HsPoint offset = {point.x - from.x, point.y - from.y};
        const double share =
            (offset.x * edge.x + offset.y * edge.y) / (edge.x * edge.x + edge.y * edge.y);
        const double foot = CLAMP(share, 0, 1);
        const double distance = hypot(offset.x - foot * edge.x, offset.y - foot * edge.y);
        if (isfinite(share) && distance < fabs(nearest))
            nearest = copysign(distance, edge.x * offset.y - edge.y * offset.x);
    }
    return nearest;
}

/* The distance from the curve that runs through a site's portrait. It is positive on the side of
 * the region of cycles, and NaN if either portrait is missing. */
static double distance_towards_cycles(const HsUnfolding *unfolding, const GPtrArray *curves,
                                      HsSite site, HsPoint at)
{
    const HsRegionPortrait *on = hs_unfolding_portrait_of(unfolding, site);
    const HsRegionPortrait *cycle = hs_unfolding_portrait_of(unfolding, HS_SITE_CYCLE);
    const HsCurve *own = NULL;
    double least = INFINITY;

    for (size_t i = 0; on != NULL && cycle != NULL && i < curves->len; i++) {
        const double distance = fabs(signed_distance(unfolding, curves->pdata[i], on->at));
        if (distance < least) {
            least = distance;
            own = curves->pdata[i];
        }
    }
    return own == NULL ? NAN
                       : copysign(1, signed_distance(unfolding, own, cycle->at)) *
                             signed_distance(unfolding, own, at);
}

/* HS_SITE_COUNT if it cannot be told. */
static HsSite site_at(const HsUnfolding *unfolding, HsPoint at)
{
    const HsTakensForm *form = &unfolding->point->takens;
    const HsPoint beta = scaled_beta(unfolding, at);
    const double depth = -copysign(1, form->a) * beta.x; /* equilibria need β₁/a < 0 */

    if (fabs(depth) <= on_curve)
        return beta.y * hs_takens_hopf_beta2(form, -form->a) > 0 ? HS_SITE_FIRST_FOLD
                                                                 : HS_SITE_SECOND_FOLD;
    if (depth < 0)
        return HS_SITE_NO_EQUILIBRIA;

    const double hopf =
        distance_towards_cycles(unfolding, unfolding->chart->curves, HS_SITE_HOPF, at);
    const double loop =
        distance_towards_cycles(unfolding, unfolding->homoclinics, HS_SITE_HOMOCLINIC, at);
    if (fmin(fabs(hopf), fabs(loop)) <= on_curve)
        return fabs(loop) < fabs(hopf) ? HS_SITE_HOMOCLINIC : HS_SITE_HOPF;
    if (hopf < 0)
        return HS_SITE_BEFORE_HOPF;
    return loop < 0 ? HS_SITE_PAST_HOMOCLINIC : loop > 0 ? HS_SITE_CYCLE : HS_SITE_COUNT;
}

static int unstable_roots_at(const HsUnfolding *unfolding, HsPoint at)
{
    const GArray *cells =
        unfolding->shading != NULL ? unfolding->shading->cells : unfolding->chart->cells;

    for (size_t i = 0; i < cells->len; i++) {
        const HsCell *cell = &g_array_index(cells, HsCell, i);
        if (hs_polygon_contains(cell->corners, cell->count, at))
            return cell->unstable;
    }
    return HS_REGION_UNKNOWN;
}

static const HsRegionPortrait *portrait_of_sector(const HsUnfolding *unfolding, HsPoint at)
{
    const HsRegionPortrait *portrait =
        hs_unfolding_portrait_of(unfolding, hs_sector_at(unfolding, at));

    return portrait != NULL &&
                   unstable_roots_at(unfolding, at) == unstable_roots_at(unfolding, portrait->at)
               ? portrait
               : NULL;
}

const HsRegionPortrait *hs_unfolding_portrait_for(const HsUnfolding *unfolding, HsPoint at)
{
    if (unfolding->portraits->len == 0 || !hs_range_contains(unfolding->chart->x.range, at.x) ||
        !hs_range_contains(unfolding->chart->y.range, at.y))
        return NULL;
    if (unfolding->system != NULL)
        return portrait_of_sector(unfolding, at);

    const HsSite site = site_at(unfolding, at);
    const HsRegionPortrait *portrait = hs_unfolding_portrait_of(unfolding, site);
    const bool is_border =
        site == HS_SITE_FIRST_FOLD || site == HS_SITE_SECOND_FOLD || site == HS_SITE_HOPF;
    return portrait != NULL && (is_border || unstable_roots_at(unfolding, at) ==
                                                 unstable_roots_at(unfolding, portrait->at))
               ? portrait
               : NULL;
}

const HsRegionPortrait *hs_unfolding_portrait_of(const HsUnfolding *unfolding, size_t site)
{
    for (size_t i = 0; i < unfolding->portraits->len; i++) {
        const HsRegionPortrait *portrait = unfolding->portraits->pdata[i];
        if ((unfolding->system != NULL ? portrait->sector : portrait->site) == site)
            return portrait;
    }
    return NULL;
}
