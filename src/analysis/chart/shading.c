/* The equilibrium is continued from tile to tile, breadth first. Around a cusp it can reach one
 * tile as two different equilibria. The first to arrive is kept, and a region is filled before any
 * curve is crossed, so that the count changes only across curves. */
#include "analysis/chart/shading.h"

#include "analysis/chart/path-continuation.h"
#include "analysis/chart/regions.h"
#include "analysis/numeric/linear.h"
#include "analysis/numeric/polygon.h"

enum {
    SAMPLED_VERTICES = 8 /* of a curve; where two disagree, those between them are bisected */
};

/* In the unit square: the width of the slivers between tiles that still count as neighbours, and
 * how far a point may lie from a tile that the true curves would put it in. */
static const double widest_sliver = 1e-6;
static const double polyline_error = 5e-4;

/* Of the variables' scales. Towards a fold continuation stops short by the root of its last step.
 */
static const double same_state = 1e-4;
static const double short_of_end = 0.03;

typedef struct {
    const HsChart *chart;
    HsParameterPlane *plane;
    const double *scales;
    HsShading *shading;
} Search;

static const HsTile *tile_at(const HsShading *shading, size_t index)
{
    return &g_array_index(shading->tiling->tiles, HsTile, index);
}

/* From the centre of one tile (s = 0) to a point of the unit square (1), and on to the centre of
 * another (2). Either tile may be NULL. */
typedef struct {
    const HsParameterPlane *plane;
    const HsTile *tiles[2];
    HsPoint via;
} Route;

static HsPoint point_of_route(double s, const void *data)
{
    const Route *route = data;
    const HsTile *tile = route->tiles[s > 1 || route->tiles[0] == NULL];
    const double inward = fabs(s - 1);
    const HsPoint centre = hs_tile_centre(tile);
    const HsPoint end = hs_tile_nearest(tile, route->via);
    const HsPoint foot = hs_tile_point(tile, end);
    const HsPoint at = hs_tile_point(
        tile, (HsPoint){end.x + inward * (centre.x - end.x), end.y + inward * (centre.y - end.y)});

    return hs_plane_from_unit(route->plane,
                              (HsPoint){at.x + (1 - inward) * (route->via.x - foot.x),
                                        at.y + (1 - inward) * (route->via.y - foot.y)});
}

static bool continue_via(const Search *search, const HsTile *from, HsPoint via, const HsTile *to,
                         double *state)
{
    const Route route = {search->plane, {from, to}, via};
    const HsPlanePath path = {point_of_route, &route, {from != NULL ? 0 : 1, to != NULL ? 2 : 1}};

    return hs_transport_equilibrium(search->plane, &path, search->scales, state);
}

static double distance_to_tile(const HsTile *tile, HsPoint unit)
{
    const HsPoint foot = hs_tile_point(tile, hs_tile_nearest(tile, unit));
    return hypot(foot.x - unit.x, foot.y - unit.y);
}

/* Continues the field's equilibrium to the centre of the tile that holds it, or failing that of one
 * close by. Returns the tile, or HS_NONE. */
static size_t enter_tile(const Search *search, const HsField *field, const double *state,
                         double *centred)
{
    const HsPoint at =
        hs_plane_to_unit(search->plane, (HsPoint){field->values[search->chart->x.parameter],
                                                  field->values[search->chart->y.parameter]});
    const double reaches[] = {widest_sliver, polyline_error, INFINITY};
    const size_t rounds = fmax(fabs(at.x - 0.5), fabs(at.y - 0.5)) > 0.5 ? 3 : 2;

    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < search->shading->tiling->tiles->len; i++) {
            const HsTile *tile = tile_at(search->shading, i);
            hs_copy(field->n, state, centred);
            if (distance_to_tile(tile, at) <= reaches[round] &&
                continue_via(search, NULL, at, tile, centred))
                return i;
        }
    }
    return HS_NONE;
}

typedef struct {
    size_t from, to;
    HsPoint via;
} Crossing;

/* The middle of the border that two tiles share. `upright` tells that it is a vertical side. */
static bool find_border(const HsTile *a, const HsTile *b, HsPoint *via, bool *upright)
{
    const HsRange x = {fmax(a->x.low, b->x.low), fmin(a->x.high, b->x.high)};

    if (x.low > x.high + widest_sliver)
        return false;
    via->x = hs_range_at(x, 0.5);
    const HsRange first = hs_tile_section(a, hs_tile_nearest(a, *via).x);
    const HsRange second = hs_tile_section(b, hs_tile_nearest(b, *via).x);
    const HsRange y = {fmax(first.low, second.low), fmin(first.high, second.high)};
    via->y = hs_range_at(y, 0.5);
    *upright = x.low >= x.high;
    return y.high - y.low > (*upright ? widest_sliver : -widest_sliver);
}

static void add_crossings(const Search *search, size_t from, const bool *barred, GQueue *queue)
{
    const HsShading *shading = search->shading;

    for (size_t to = 0; to < shading->tiling->tiles->len; to++) {
        Crossing crossing = {from, to, {0, 0}};
        bool upright;

        if (shading->states[to] == NULL && !barred[to] &&
            find_border(tile_at(shading, from), tile_at(shading, to), &crossing.via, &upright))
            (upright ? g_queue_push_head
                     : g_queue_push_tail)(queue, g_memdup2(&crossing, sizeof crossing));
    }
}

/* False if the budget ran out first. */
static bool spread(const Search *search, size_t first, const bool *barred)
{
    HsShading *shading = search->shading;
    GQueue queue = G_QUEUE_INIT;

    add_crossings(search, first, barred, &queue);
    while (queue.length > 0 && hs_plane_can_afford(search->plane, &search->plane->for_curves)) {
        g_autofree Crossing *crossing = g_queue_pop_head(&queue);
        g_autofree double *state =
            g_memdup2(shading->states[crossing->from], search->chart->n * sizeof(double));

        if (shading->states[crossing->to] == NULL &&
            continue_via(search, tile_at(shading, crossing->from), crossing->via,
                         tile_at(shading, crossing->to), state)) {
            shading->states[crossing->to] = g_steal_pointer(&state);
            add_crossings(search, crossing->to, barred, &queue);
        }
    }

    const bool finished = queue.length == 0;
    g_queue_clear_full(&queue, g_free);
    return finished;
}

static HsPoint centre_of(const Search *search, size_t index)
{
    const HsTile *tile = tile_at(search->shading, index);
    return hs_plane_from_unit(search->plane, hs_tile_point(tile, hs_tile_centre(tile)));
}

/* What the chart's own cells say of a tile. Mostly they are the same tiles, in the same order. */
static int charted_value(const Search *search, size_t index)
{
    const GArray *cells = search->chart->cells;
    const HsPoint at = centre_of(search, index);

    for (size_t k = 0; k < cells->len; k++) {
        const HsCell *cell = &g_array_index(cells, HsCell, (index + k) % cells->len);
        if (hs_polygon_contains(cell->corners, cell->count, at))
            return cell->unstable;
    }
    return HS_REGION_UNKNOWN;
}

static int value_of(const Search *search, size_t index, int charted, bool finished)
{
    const double *state = search->shading->states[index];

    if (charted == HS_REGION_UNKNOWN || (state == NULL && !finished))
        return HS_REGION_UNKNOWN;
    if (state == NULL)
        return charted == HS_REGION_NO_EQUILIBRIUM ? charted : HS_REGION_OTHER_EQUILIBRIA;

    hs_plane_move(search->plane, centre_of(search, index));
    const size_t unstable = hs_plane_can_afford(search->plane, &search->plane->for_curves)
                                ? hs_plane_count_roots(search->plane, state)
                                : HS_NONE;
    return unstable == HS_NONE ? HS_REGION_UNKNOWN : (int)unstable;
}

static void shade(const Search *search, size_t first, bool positive)
{
    HsShading *shading = search->shading;
    const size_t count = shading->tiling->tiles->len;
    g_autofree int *charted = g_new0(int, count);
    g_autofree bool *barred = g_new0(bool, count);

    for (size_t i = 0; i < count; i++) {
        charted[i] = charted_value(search, i);
        barred[i] = positive && charted[i] == HS_REGION_NO_EQUILIBRIUM;
    }
    const bool finished = spread(search, first, barred);
    for (size_t i = 0; i < count && !hs_budget_is_cancelled(&search->plane->for_curves); i++) {
        const HsCell cell = hs_cell_of_tile(search->plane, tile_at(shading, i),
                                            value_of(search, i, charted[i], finished));
        shading->differs = shading->differs || cell.unstable != charted[i];
        g_array_append_val(shading->cells, cell);
    }
}

/* Whether the equilibrium of some tile beside a point of a curve comes to this state there. */
static bool is_own(const Search *search, HsPoint at, const double *state)
{
    const HsShading *shading = search->shading;
    const size_t n = search->chart->n;
    const HsPoint unit = hs_plane_to_unit(search->plane, at);
    double *moved = g_newa(double, n);

    for (size_t i = 0; i < shading->tiling->tiles->len; i++) {
        const HsTile *tile = tile_at(shading, i);
        if (shading->states[i] == NULL || unit.x < tile->x.low - polyline_error ||
            unit.x > tile->x.high + polyline_error || distance_to_tile(tile, unit) > polyline_error)
            continue;
        hs_copy(n, shading->states[i], moved);
        const bool arrived = continue_via(search, tile, unit, NULL, moved);
        if (hs_state_distance(search->plane->field->model, search->scales, state, moved) <
            (arrived ? same_state : short_of_end))
            return true;
    }
    return false;
}

static bool owns_vertex(const Search *search, const HsCurve *curve, size_t i)
{
    return is_own(search, curve->points[i], &curve->states[i * search->chart->n]);
}

/* Fills `own` between two vertices for which it is known. */
static void bisect(const Search *search, const HsCurve *curve, size_t first, size_t last, bool *own)
{
    const bool before = own[first];
    size_t high = last;

    for (size_t low = first; before != own[last] && high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(owns_vertex(search, curve, middle) == before ? &low : &high) = middle;
    }
    for (size_t i = first + 1; i < last; i++)
        own[i] = i < high ? before : own[last];
}

/* The ends go with their neighbours, for there a curve meets other equilibria. */
static bool *find_own_segments(const Search *search, const HsCurve *curve)
{
    bool *own = g_new0(bool, curve->count);
    const size_t first = curve->count > 2 ? 1 : 0;
    const size_t last = curve->count - 2;
    const size_t stride = curve->count / SAMPLED_VERTICES + 1;

    own[0] = own[first] = owns_vertex(search, curve, first);
    for (size_t i = first; i < last; i += stride) {
        const size_t next = MIN(i + stride, last);
        own[next] = owns_vertex(search, curve, next);
        bisect(search, curve, i, next, own);
    }
    return own;
}

static void attribute(const Search *search, bool positive)
{
    const HsChart *chart = search->chart;
    HsShading *shading = search->shading;

    for (size_t i = 0; i < chart->curves->len; i++) {
        const HsCurve *curve = chart->curves->pdata[i];
        const bool apart = (positive && !curve->positive && curve->kind != HS_CURVE_BRANCH_POINT) ||
                           hs_budget_is_cancelled(&search->plane->for_curves);
        g_ptr_array_add(shading->own_curves,
                        apart ? g_new0(bool, curve->count) : find_own_segments(search, curve));
    }
    shading->own_points = g_new0(bool, chart->points->len);
    for (size_t i = 0; i < chart->points->len; i++) {
        const HsSpecialPoint *point = chart->points->pdata[i];
        shading->own_points[i] = is_own(search, point->at, point->state);
    }
}

static bool still_fits(const Search *search, const HsField *field, const double *state)
{
    double *centred = g_newa(double, field->n);
    const size_t tile = enter_tile(search, field, state, centred);

    /* On a fold or a branch point itself, the equilibrium is no other than it was. */
    return tile == HS_NONE || (search->shading->states[tile] != NULL &&
                               hs_state_distance(field->model, search->scales, centred,
                                                 search->shading->states[tile]) < same_state);
}

HsShading *hs_shading_find(const HsChart *chart, const HsField *field, const double *state,
                           const double *scales, HsShading *previous, GCancellable *cancellable)
{
    const bool positive = hs_state_is_positive(field->model, scales, state);

    if ((positive && !chart->several_positive) || chart->cells->len == 0)
        return NULL;

    g_autoptr(HsParameterPlane) plane = hs_plane_new(field, chart->x, chart->y, cancellable);
    if (previous != NULL && still_fits(&(Search){chart, plane, scales, previous}, field, state))
        return g_atomic_rc_box_acquire(previous);

    g_autoptr(GPtrArray) borders = g_ptr_array_new();
    g_ptr_array_extend(borders, chart->curves, NULL, NULL);
    g_ptr_array_extend(borders, chart->limits, NULL, NULL);
    HsTiling *tiling = hs_regions_tile(plane, borders, !positive);
    if (tiling == NULL)
        return NULL;

    g_autoptr(HsShading) shading = g_atomic_rc_box_new0(HsShading);
    const Search search = {chart, plane, scales, shading};
    g_autofree double *centred = g_new(double, field->n);
    *shading = (HsShading){.cells = hs_cells_new(),
                           .own_curves = g_ptr_array_new_with_free_func(g_free),
                           .tiling = tiling,
                           .states = g_new0(double *, tiling->tiles->len)};

    const size_t first = enter_tile(&search, field, state, centred);
    if (first == HS_NONE)
        return NULL;
    shading->states[first] = g_steal_pointer(&centred);
    shade(&search, first, positive);
    attribute(&search, positive);
    return g_steal_pointer(&shading);
}

static void shading_clear(void *data)
{
    HsShading *shading = data;

    for (size_t i = 0; i < shading->tiling->tiles->len; i++)
        g_free(shading->states[i]);
    g_free((void *)shading->states);
    hs_tiling_free(shading->tiling);
    g_free(shading->own_points);
    g_ptr_array_unref(shading->own_curves);
    g_array_unref(shading->cells);
}

void hs_shading_unref(HsShading *shading)
{
    if (shading != NULL)
        g_atomic_rc_box_release_full(shading, shading_clear);
}
