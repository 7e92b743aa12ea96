#include "analysis/chart/regions.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_SAMPLED_TILES = 5000
};

/* In the unit square. A large tile is checked at two more points, if they have this much room. */
static const double large_area = 0.02;
static const double clear_of_curves = 0.01;

/* An odd count is a saddle's, which no Hopf bifurcation can make stable. */
static bool outranks(size_t count, size_t other)
{
    return count % 2 != other % 2 ? count % 2 == 0 : count < other;
}

static int region_at(HsParameterPlane *plane, HsPoint at)
{
    HsField *field = plane->field;

    hs_plane_move(plane, at);
    const HsEquilibria *equilibria =
        hs_field_check(field, NULL) ? hs_plane_equilibria(plane, &plane->for_curves) : NULL;
    if (equilibria == NULL)
        return HS_REGION_UNKNOWN;

    size_t least = HS_NONE;
    bool unsure = false;
    for (size_t i = 0, positive = 0; i < equilibria->count; i++) {
        const double *state = equilibria->items[i].state;
        if (!hs_state_is_positive(field->model, equilibria->scales, state))
            continue;
        plane->several_positive = plane->several_positive || ++positive > 1;
        if (least == 0)
            break;
        const size_t unstable = hs_plane_can_afford(plane, &plane->for_curves)
                                    ? hs_plane_count_roots(plane, state)
                                    : HS_NONE;
        if (outranks(unstable, least))
            least = unstable;
        unsure = unsure || unstable == HS_NONE;
    }
    if (least == 0)
        return 0;
    if (unsure)
        return HS_REGION_UNKNOWN;
    return least == HS_NONE ? HS_REGION_NO_EQUILIBRIUM : (int)least;
}

static double height_of(const HsTile *tile, double across)
{
    return hs_range_width(hs_tile_section(tile, across));
}

static int value_of(HsParameterPlane *plane, const HsTile *tile, GArray *disputed)
{
    static const HsPoint checks[] = {{0.12, 0.19}, {0.88, 0.81}};
    const double across = hs_tile_centre(tile).x;
    const HsPoint centre = hs_plane_from_unit(plane, hs_tile_point(tile, hs_tile_centre(tile)));
    const int value = region_at(plane, centre);

    if (hs_range_width(tile->x) * height_of(tile, across) < large_area)
        return value;
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++) {
        const HsPoint other = hs_plane_from_unit(plane, hs_tile_point(tile, checks[i]));
        if (height_of(tile, checks[i].x) > clear_of_curves && region_at(plane, other) != value) {
            g_array_append_val(disputed, centre);
            g_array_append_val(disputed, other);
            return HS_REGION_UNKNOWN;
        }
    }
    return value;
}

HsTiling *hs_regions_tile(const HsParameterPlane *plane, const GPtrArray *curves,
                          bool with_boundary)
{
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    g_autofree HsPolyline *lines = g_new0(HsPolyline, curves->len);

    for (size_t i = 0; i < curves->len; i++) {
        const HsCurve *curve = curves->pdata[i];
        if (curve->kind == HS_CURVE_HOPF && !curve->positive && !with_boundary)
            continue;
        HsPoint *points = g_new(HsPoint, curve->count);
        for (size_t k = 0; k < curve->count; k++)
            points[k] = hs_plane_to_unit(plane, curve->points[k]);
        g_ptr_array_add(owned, points);
        lines[i] = (HsPolyline){curve->count, points};
    }
    return hs_tiling_new(curves->len, lines);
}

HsCell hs_cell_of_tile(const HsParameterPlane *plane, const HsTile *tile, int value)
{
    g_autoptr(GArray) outline = hs_tile_outline(tile);
    HsCell cell = {.unstable = value};

    cell.corners = g_array_steal(outline, &cell.count);
    for (size_t i = 0; i < cell.count; i++)
        cell.corners[i] = hs_plane_from_unit(plane, cell.corners[i]);
    return cell;
}

GArray *hs_regions_find(HsParameterPlane *plane, const GPtrArray *traces, GArray *disputed)
{
    g_autoptr(GPtrArray) curves = g_ptr_array_new();
    GArray *cells = hs_cells_new();

    for (size_t i = 0; i < traces->len; i++)
        g_ptr_array_add(curves, ((HsTrace *)traces->pdata[i])->curve);
    g_autoptr(HsTiling) tiling = hs_regions_tile(plane, curves, false);
    if (tiling == NULL) {
        hs_plane_warn(plane, _("There are too many regions to shade them all. Zoom in."));
        return cells;
    }
    for (size_t i = 0; i < tiling->tiles->len && !hs_budget_is_cancelled(&plane->for_curves); i++) {
        const HsTile *tile = &g_array_index(tiling->tiles, HsTile, i);
        if (cells->len == MOST_SAMPLED_TILES)
            hs_plane_warn(plane, _("There are too many regions to shade them all. Zoom in."));
        const int value =
            cells->len < MOST_SAMPLED_TILES && hs_plane_can_afford(plane, &plane->for_curves)
                ? value_of(plane, tile, disputed)
                : HS_REGION_UNKNOWN;
        const HsCell cell = hs_cell_of_tile(plane, tile, value);
        g_array_append_val(cells, cell);
    }
    return cells;
}
