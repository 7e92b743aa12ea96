#include "analysis/unfolding/beta-map.h"

#include "analysis/chart/polyline.h"

enum {
    EDGE_SAMPLES = 16
};

/* Closer to the point than this part of the reach, ψ/β₂² is mostly rounding error. */
static const double too_close = 1e-3;
static const double rounding = 1e-7; /* of the greatest β₂, in a vertex of the curve */

static HsPoint apply_linear(const HsBetaMap *map, HsPoint parameters)
{
    const double dx = parameters.x - map->origin.x;
    const double dy = parameters.y - map->origin.y;
    return (HsPoint){map->linear[0][0] * dx + map->linear[0][1] * dy,
                     map->linear[1][0] * dx + map->linear[1][1] * dy};
}

/* The vertex at which β₂, going one way along the curve, stops moving away from zero. Vertices
 * that repeat the centre differ from it by rounding alone. */
static size_t end_of_graph(const HsBetaMap *map, const HsCurve *curve, size_t centre, size_t step)
{
    size_t i = centre;
    double reached = 0, noise = 0;

    for (size_t k = 0; k < curve->count; k++)
        noise = fmax(noise, rounding * fabs(apply_linear(map, curve->points[k]).y));
    for (; i + step < curve->count; i += step) {
        const double next = fabs(apply_linear(map, curve->points[i + step]).y);
        if (next < reached - noise)
            break;
        reached = next;
    }
    return i;
}

HsBetaMap *hs_beta_map_new(HsPoint origin, const double to_beta[2][2], const HsCurve *curve,
                           size_t centre)
{
    HsBetaMap *map = g_new(HsBetaMap, 1);

    map->origin = origin;
    memcpy(map->linear, to_beta, sizeof map->linear);
    map->bend = g_array_new(false, false, sizeof(HsPoint));
    map->reach = INFINITY;
    if (curve == NULL)
        return map;

    const size_t first = end_of_graph(map, curve, centre, (size_t)-1);
    const size_t last = end_of_graph(map, curve, centre, 1);
    map->reach = fmin(fabs(apply_linear(map, curve->points[first]).y),
                      fabs(apply_linear(map, curve->points[last]).y));
    for (size_t i = first; i <= last; i++) {
        const HsPoint beta = apply_linear(map, curve->points[i]);
        if (fabs(beta.y) > too_close * map->reach)
            g_array_append_vals(map->bend, &(HsPoint){beta.y, beta.x / (beta.y * beta.y)}, 1);
    }
    g_array_sort(map->bend, hs_compare_leading);
    return map;
}

void hs_beta_map_free(HsBetaMap *map)
{
    if (map == NULL)
        return;
    g_array_unref(map->bend);
    g_free(map);
}

static double bend_at(const HsBetaMap *map, double beta2)
{
    const HsPolyline bend = {map->bend->len, (const HsPoint *)map->bend->data};

    if (bend.count < 2)
        return 0;
    return beta2 * beta2 *
           hs_polyline_height(bend, CLAMP(beta2, bend.points[0].x, bend.points[bend.count - 1].x));
}

HsPoint hs_beta_map_apply(const HsBetaMap *map, HsPoint parameters)
{
    const HsPoint beta = apply_linear(map, parameters);
    return (HsPoint){beta.x - bend_at(map, beta.y), beta.y};
}

HsPoint hs_beta_map_invert(const HsBetaMap *map, HsPoint beta)
{
    const double(*m)[2] = map->linear;
    const double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    const double bent = beta.x + bend_at(map, beta.y);

    return (HsPoint){map->origin.x + (m[1][1] * bent - m[0][1] * beta.y) / determinant,
                     map->origin.y + (m[0][0] * beta.y - m[1][0] * bent) / determinant};
}

HsBox hs_beta_map_bounds(const HsBetaMap *map, HsBox view)
{
    HsBox box = {HS_RANGE_EMPTY, HS_RANGE_EMPTY};

    for (size_t i = 0; i <= EDGE_SAMPLES; i++) {
        for (size_t side = 0; side < 2; side++) {
            const HsPoint beta = {hs_range_at(view.x, (double)side),
                                  hs_range_at(view.y, (double)i / EDGE_SAMPLES)};
            const HsPoint at = hs_beta_map_invert(map, beta);
            hs_range_include(&box.x, at.x);
            hs_range_include(&box.y, at.y);
        }
    }
    return box;
}
