/* All the curves cut the chart into regions, and within each the cycles stay as they are. A region
 * counts if the stable cycle of a curve on its border can be followed into it. That is tried from
 * each such piece of its border, so a region that a missing curve leaves open does not count. One
 * of a stable equilibrium also counts if a line's stable cycles go all the way through it. */
#include "analysis/cycle-curves/cycle-regions.h"

#include "analysis/chart/regions.h"
#include "analysis/cycles/orbit-private.h"
#include "analysis/numeric/polygon.h"

enum {
    MOST_TILES = 1500,
    TRIALS_IN_REGION = 3,
    SAMPLES = 100, /* along a line */
};

#define MOST_WORK 4e8 /* on all the trials, in complex products */

/* In the unit square: the tiling's rounding, and the least tile whose centre is clear of the
 * curves' errors. */
#define TOUCHING 1e-7
#define LEAST_HEIGHT 3e-4

typedef struct {
    double height; /* at its centre, negated for sorting */
    const HsTile *tile;
    size_t region;
    HsPoint centre;        /* in the parameters */
    int unstable;          /* the chart's value there */
    const HsCurve *border; /* a curve of a stable cycle that may make the region count, or NULL */
} Piece;

static int value_at(const GArray *cells, HsPoint at)
{
    for (size_t i = 0; i < cells->len; i++) {
        const HsCell *cell = &g_array_index(cells, HsCell, i);

        if (hs_polygon_contains(cell->corners, cell->count, at))
            return cell->unstable;
    }
    return HS_REGION_UNKNOWN;
}

static Piece piece_of(const HsChart *chart, const HsParameterPlane *plane, const GPtrArray *curves,
                      const HsTile *tile)
{
    const HsPoint centre = hs_tile_centre(tile);
    Piece piece = {
        .height = -hs_range_width(hs_tile_section(tile, centre.x)),
        .tile = tile,
        .centre = hs_plane_from_unit(plane, hs_tile_point(tile, centre)),
    };

    piece.unstable = value_at(chart->cells, piece.centre);
    for (int side = 0; side < 2 && -piece.height > LEAST_HEIGHT; side++) {
        const HsPoint at =
            hs_plane_from_unit(plane, hs_tile_point(tile, (HsPoint){centre.x, side}));

        for (size_t i = 0; i < curves->len; i++) {
            const HsCurve *curve = curves->pdata[i];
            if (!curve->positive || (curve->kind != HS_CURVE_FOLD_OF_CYCLES && piece.unstable != 0))
                continue;

            const HsCurvePlace place = hs_curve_nearest(chart, curve, at);
            if (place.distance < TOUCHING && curve->cycles[place.segment].stable)
                piece.border = curve;
        }
    }
    return piece;
}

/* Whether they share a side on which none of the curves runs. */
static bool are_neighbours(const HsChart *chart, const GPtrArray *curves, const HsTile *left,
                           const HsTile *right)
{
    if (fabs(left->x.high - right->x.low) > TOUCHING)
        return false;

    const HsRange a = hs_tile_section(left, 1), b = hs_tile_section(right, 0);
    const HsRange shared = {fmax(a.low, b.low), fmin(a.high, b.high)};
    const HsPoint middle = {hs_range_at(chart->x.range, left->x.high),
                            hs_range_at(chart->y.range, hs_range_at(shared, 0.5))};
    if (!(hs_range_width(shared) > LEAST_HEIGHT))
        return false;
    for (size_t i = 0; i < curves->len; i++)
        if (hs_curve_nearest(chart, curves->pdata[i], middle).distance < TOUCHING)
            return false;
    return true;
}

/* Gives each piece the index of the first in its region. */
static void join_pieces(const HsChart *chart, const GPtrArray *curves, Piece *pieces, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pieces[i].region = i;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < count; k++) {
            const size_t kept = MIN(pieces[i].region, pieces[k].region);
            const size_t dropped = MAX(pieces[i].region, pieces[k].region);

            if (kept != dropped && are_neighbours(chart, curves, pieces[i].tile, pieces[k].tile))
                for (size_t m = 0; m < count; m++)
                    pieces[m].region = pieces[m].region == dropped ? kept : pieces[m].region;
        }
    }
}

static bool has_stable_cycle(const HsChart *chart, const HsField *field, const Piece *piece,
                             HsBudget *budget)
{
    g_autoptr(GPtrArray) orbits =
        hs_cycle_curve_orbits_within(chart, field, piece->border, piece->centre, budget);

    /* A fold runs into a homoclinic curve, beyond which one of its cycles is left alone. */
    if (piece->unstable != 0 && orbits->len < 2)
        return false;
    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];

        if (orbit->unstable == 0 &&
            (!orbit->doubtful || orbit->planar || hs_orbit_is_decided(orbit)))
            return true;
    }
    return false;
}

static bool counts(const HsChart *chart, const HsField *field, const Piece *pieces, size_t count,
                   size_t region, HsBudget *budget)
{
    size_t confirmed = 0;

    for (size_t i = region; i < count && confirmed < TRIALS_IN_REGION; i++) {
        if (pieces[i].region != region || pieces[i].border == NULL)
            continue;
        if (!hs_budget_lasts(budget) || !has_stable_cycle(chart, field, &pieces[i], budget))
            return false;
        confirmed++;
    }
    return confirmed > 0;
}

static size_t region_at(const Piece *pieces, size_t count, HsPoint unit)
{
    for (size_t i = 0; i < count; i++) {
        const HsTile *tile = pieces[i].tile;

        if (hs_range_contains(tile->x, unit.x) &&
            hs_range_contains(
                hs_tile_section(tile, (unit.x - tile->x.low) / hs_range_width(tile->x)), unit.y))
            return pieces[i].region;
    }
    return HS_NONE;
}

/* How many samples in a region have a stable cycle, and how many on the same lines have none. */
typedef struct {
    size_t with, without;
} Tally;

static void tally_line(const HsParameterPlane *plane, const Piece *pieces, size_t count,
                       const HsStableStretch *stretches, size_t n_stretches, Tally *tallies)
{
    const size_t axis = stretches->axis;
    g_autofree Tally *here = g_new0(Tally, count);

    for (size_t sample = 0; sample < SAMPLES; sample++) {
        const double value = hs_range_at(plane->axes[axis].range, ((double)sample + 0.5) / SAMPLES);
        const HsPoint at =
            axis == 0 ? (HsPoint){value, stretches->across} : (HsPoint){stretches->across, value};
        const size_t region = region_at(pieces, count, hs_plane_to_unit(plane, at));
        bool stable = false;

        for (size_t i = 0; i < n_stretches; i++)
            stable |= hs_range_contains(stretches[i].along, value);
        if (region != HS_NONE)
            ++*(stable ? &here[region].with : &here[region].without);
    }
    for (size_t region = 0; region < count; region++) {
        tallies[region].with += here[region].with;
        tallies[region].without += here[region].with > 0 ? here[region].without : 0;
    }
}

static Tally *tally_lines(const HsParameterPlane *plane, const Piece *pieces, size_t count,
                          const GArray *stretches)
{
    const HsStableStretch *all = (const HsStableStretch *)stretches->data;
    Tally *tallies = g_new0(Tally, count);

    for (size_t first = 0, end = 1; end <= stretches->len; end++) {
        if (end == stretches->len || all[end].axis != all[first].axis ||
            all[end].across != all[first].across) {
            tally_line(plane, pieces, count, &all[first], end - first, tallies);
            first = end;
        }
    }
    return tallies;
}

void hs_cycle_regions_find(const HsChart *chart, const GPtrArray *homoclinics,
                           const GArray *stretches, HsCycleCurves *found, GCancellable *cancellable)
{
    const HsField *field = found->field;
    if (found->curves->len == 0 && stretches->len == 0)
        return;

    g_autoptr(HsParameterPlane) plane = hs_plane_new(field, chart->x, chart->y, cancellable);
    g_autoptr(GPtrArray) curves = g_ptr_array_new();
    const GPtrArray *const lists[] = {chart->curves, chart->limits, homoclinics, found->curves};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        if (lists[i] != NULL)
            g_ptr_array_extend(curves, (GPtrArray *)lists[i], NULL, NULL);

    g_autoptr(HsTiling) tiling = hs_regions_tile(plane, curves, false);
    if (tiling == NULL || tiling->tiles->len > MOST_TILES)
        return;

    const size_t count = tiling->tiles->len;
    g_autofree Piece *pieces = g_new(Piece, count);
    HsBudget budget = hs_budget_new(MOST_WORK, cancellable);
    for (size_t i = 0; i < count; i++)
        pieces[i] = piece_of(chart, plane, found->curves, &g_array_index(tiling->tiles, HsTile, i));
    qsort(pieces, count, sizeof *pieces, hs_compare_leading);
    join_pieces(chart, curves, pieces, count);
    g_autofree Tally *tallies = tally_lines(plane, pieces, count, stretches);
    for (size_t region = 0; region < count; region++) {
        const bool crossed = pieces[region].unstable == 0 && tallies[region].with > 1 &&
                             tallies[region].without == 0;

        if (!crossed && !counts(chart, field, pieces, count, region, &budget))
            continue;
        for (size_t i = region; i < count; i++) {
            if (pieces[i].region == region) {
                const HsCell cell = hs_cell_of_tile(plane, pieces[i].tile, pieces[region].unstable);
                g_array_append_val(found->cells, cell);
            }
        }
    }
}
