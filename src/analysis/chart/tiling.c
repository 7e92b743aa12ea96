/* Each polyline is cut into graphs over x. Between two neighbouring values of x at which a graph
 * ends or two cross, the graphs lie one above another. A tile runs on through such slabs for as
 * long as it keeps its floor and its ceiling, and meets no vertical wall. */
#include "analysis/chart/tiling.h"

enum {
    MOST_CUTS = 50000
};

/* x is rounded to a multiple of this, so that a line that is vertical but for rounding is so. */
static const double grain = 0x1p-26;
static const double sliver = 1e-7; /* a few grains: a thinner tile is rounding */

typedef struct {
    double x;
    HsRange wall; /* the y that a vertical segment covers there; may be unset */
} Cut;

typedef struct {
    double height;
    size_t graph;
} Layer;

static double rounded(double x)
{
    return round(CLAMP(x, 0, 1) / grain) * grain;
}

static void add_cut(GArray *cuts, double x, HsRange wall)
{
    const Cut cut = {x, wall};
    g_array_append_val(cuts, cut);
}

/* Makes a graph of the points from `first` to `last`, in which x only rises or only falls. */
static void add_graph(const HsPoint *points, size_t first, size_t last, GPtrArray *graphs,
                      GArray *cuts)
{
    if (last == first)
        return;

    GArray *graph = g_array_sized_new(false, false, sizeof(HsPoint), last - first + 1);
    for (size_t i = first; i <= last; i++)
        g_array_append_val(graph, points[points[first].x < points[last].x ? i : first + last - i]);
    g_ptr_array_add(graphs, graph);
    add_cut(cuts, points[first].x, (HsRange){0, 0});
    add_cut(cuts, points[last].x, (HsRange){0, 0});
}

static void split(HsPolyline line, GPtrArray *graphs, GArray *cuts)
{
    g_autofree HsPoint *points = g_new(HsPoint, line.count);
    size_t first = 0;

    if (line.count < 2)
        return;
    for (size_t i = 0; i < line.count; i++)
        points[i] = (HsPoint){rounded(line.points[i].x), CLAMP(line.points[i].y, 0, 1)};
    for (size_t i = 0; i + 1 < line.count; i++) {
        const HsPoint from = points[i];
        const HsPoint to = points[i + 1];
        if (from.x == to.x) {
            add_graph(points, first, i, graphs, cuts);
            add_cut(cuts, from.x, (HsRange){fmin(from.y, to.y), fmax(from.y, to.y)});
            first = i + 1;
        } else if ((to.x - from.x) * (from.x - points[first].x) < 0) {
            add_graph(points, first, i, graphs, cuts);
            first = i;
        }
    }
    add_graph(points, first, line.count - 1, graphs, cuts);
}

static HsPolyline graph_at(const HsTiling *tiling, size_t index)
{
    const GArray *graph = tiling->graphs->pdata[index];
    return (HsPolyline){graph->len, (const HsPoint *)graph->data};
}

static void cut_at_crossings(const HsTiling *tiling, GArray *cuts)
{
    g_autofree HsPolyline *lines = g_new(HsPolyline, tiling->graphs->len);

    for (size_t i = 0; i < tiling->graphs->len; i++)
        lines[i] = graph_at(tiling, i);
    g_autoptr(GArray) crossings = hs_polylines_intersect(tiling->graphs->len, lines);
    for (size_t i = 0; i < crossings->len; i++)
        add_cut(cuts, rounded(g_array_index(crossings, HsIntersection, i).at.x), (HsRange){0, 0});
}

/* The graphs over a slab, from the bottom up. */
static void stack_layers(const HsTiling *tiling, HsRange slab, GArray *layers)
{
    const double x = hs_range_at(slab, 0.5);

    g_array_set_size(layers, 0);
    for (size_t i = 0; i < tiling->graphs->len; i++) {
        const HsPolyline graph = graph_at(tiling, i);
        if (graph.points[0].x < x && graph.points[graph.count - 1].x > x)
            g_array_append_vals(layers, &(Layer){hs_polyline_height(graph, x), i}, 1);
    }
    g_array_sort(layers, hs_compare_leading);
}

static bool is_walled(const HsTile *tile, const Cut *cuts, size_t n_cuts)
{
    const HsRange side = hs_tile_section(tile, 1);

    for (size_t i = 0; i < n_cuts; i++)
        if (fmin(side.high, cuts[i].wall.high) > fmax(side.low, cuts[i].wall.low))
            return true;
    return false;
}

/* `latest` holds, for each graph, the last tile that had it for a floor. */
static void tile_slab(HsTiling *tiling, HsRange slab, const GArray *layers, const Cut *cuts,
                      size_t n_cuts, size_t *latest)
{
    for (size_t i = 0; i + 1 < layers->len; i++) {
        const size_t below = g_array_index(layers, Layer, i).graph;
        const size_t above = g_array_index(layers, Layer, i + 1).graph;
        const HsTile tile = {slab, graph_at(tiling, below), graph_at(tiling, above)};
        HsTile *left =
            latest[below] == HS_NONE ? NULL : &g_array_index(tiling->tiles, HsTile, latest[below]);

        if (left != NULL && left->x.high == slab.low &&
            left->ceiling.points == tile.ceiling.points && !is_walled(left, cuts, n_cuts)) {
            left->x.high = slab.high;
        } else {
            latest[below] = tiling->tiles->len;
            g_array_append_val(tiling->tiles, tile);
        }
    }
}

static void drop_slivers(GArray *tiles)
{
    guint kept = 0;

    for (size_t i = 0; i < tiles->len; i++) {
        const HsTile tile = g_array_index(tiles, HsTile, i);
        if (hs_range_width(tile.x) >= sliver &&
            hs_range_width(hs_tile_section(&tile, hs_tile_centre(&tile).x)) >= sliver)
            g_array_index(tiles, HsTile, kept++) = tile;
    }
    g_array_set_size(tiles, kept);
}

HsTiling *hs_tiling_new(size_t n_lines, const HsPolyline *lines)
{
    static const HsPoint frame[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    HsTiling *tiling = g_new(HsTiling, 1);
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Cut));
    g_autoptr(GArray) layers = g_array_new(false, false, sizeof(Layer));

    tiling->tiles = g_array_new(false, false, sizeof(HsTile));
    tiling->graphs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    add_graph(frame, 0, 1, tiling->graphs, sorted);
    for (size_t i = 0; i < n_lines; i++)
        split(lines[i], tiling->graphs, sorted);
    add_graph(frame, 2, 3, tiling->graphs, sorted);
    cut_at_crossings(tiling, sorted);
    if (sorted->len > MOST_CUTS) {
        hs_tiling_free(tiling);
        return NULL;
    }
    g_array_sort(sorted, hs_compare_leading);

    const Cut *cuts = (const Cut *)sorted->data;
    g_autofree size_t *latest = g_new(size_t, tiling->graphs->len);
    for (size_t i = 0; i < tiling->graphs->len; i++)
        latest[i] = HS_NONE;
    for (size_t first = 0, next = 1; next < sorted->len; next++) {
        const HsRange slab = {cuts[first].x, cuts[next].x};
        if (!hs_range_is_set(slab))
            continue;
        stack_layers(tiling, slab, layers);
        tile_slab(tiling, slab, layers, &cuts[first], next - first, latest);
        first = next;
    }
    drop_slivers(tiling->tiles);
    return tiling;
}

void hs_tiling_free(HsTiling *tiling)
{
    g_array_unref(tiling->tiles);
    g_ptr_array_unref(tiling->graphs);
    g_free(tiling);
}

HsRange hs_tile_section(const HsTile *tile, double fraction)
{
    const double x = hs_range_at(tile->x, fraction);
    return (HsRange){hs_polyline_height(tile->floor, x), hs_polyline_height(tile->ceiling, x)};
}

HsPoint hs_tile_point(const HsTile *tile, HsPoint within)
{
    return (HsPoint){hs_range_at(tile->x, within.x),
                     hs_range_at(hs_tile_section(tile, within.x), within.y)};
}

static double fraction_in(HsRange range, double value)
{
    return value <= range.low    ? 0
           : value >= range.high ? 1
                                 : (value - range.low) / hs_range_width(range);
}

HsPoint hs_tile_nearest(const HsTile *tile, HsPoint at)
{
    const double across = fraction_in(tile->x, at.x);
    return (HsPoint){across, fraction_in(hs_tile_section(tile, across), at.y)};
}

HsPoint hs_tile_centre(const HsTile *tile)
{
    static const double others[] = {0.27, 0.73, 0.1, 0.9};
    HsPoint best = {0.493, 0.507};

    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (hs_range_width(hs_tile_section(tile, others[i])) >
            2 * hs_range_width(hs_tile_section(tile, best.x)))
            best.x = others[i];
    return best;
}

static void add_edge(GArray *corners, HsPolyline graph, double from, double to)
{
    g_array_append_vals(corners, &(HsPoint){from, hs_polyline_height(graph, from)}, 1);
    for (size_t i = 0; i < graph.count; i++) {
        const HsPoint point = graph.points[from < to ? i : graph.count - 1 - i];
        if (point.x > fmin(from, to) && point.x < fmax(from, to))
            g_array_append_val(corners, point);
    }
    g_array_append_vals(corners, &(HsPoint){to, hs_polyline_height(graph, to)}, 1);
}

GArray *hs_tile_outline(const HsTile *tile)
{
    GArray *corners = g_array_new(false, false, sizeof(HsPoint));

    add_edge(corners, tile->floor, tile->x.low, tile->x.high);
    add_edge(corners, tile->ceiling, tile->x.high, tile->x.low);
    return corners;
}
