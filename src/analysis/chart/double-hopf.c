#include "analysis/chart/double-hopf.h"

#include "analysis/chart/codim2-points.h"
#include "analysis/chart/polyline.h"
#include "analysis/numeric/linear.h"

enum {
    MOST_NEWTON_STEPS = 12
};

static const double converged = 1e-10; /* a scaled Newton step; its root tells two ω apart */
static const double alike = 2e-3;      /* scaled places that the polylines cannot tell apart */
static const double farthest_correction = 0.05; /* of the chart: more is another point */

static HsSeed *seed_on(const HsParameterPlane *plane, const HsTrace *trace, size_t segment,
                       double fraction, HsPoint at)
{
    const size_t n = plane->field->n;
    const HsCurve *curve = trace->curve;
    const HsRange omega = {curve->omega[segment], curve->omega[segment + 1]};
    double *state = g_newa0(double, n);

    hs_add_scaled(n, 1 - fraction, &curve->states[segment * n], state);
    hs_add_scaled(n, fraction, &curve->states[(segment + 1) * n], state);
    return hs_seed_new(plane, HS_LOCUS_HOPF, at, hs_range_at(omega, fraction), state,
                       &trace->scales[HS_PLACE_STATE]);
}

static bool share_equilibrium(const HsParameterPlane *plane, const HsSeed *a, const HsSeed *b)
{
    for (size_t i = HS_PLACE_STATE; i < hs_place_size(plane); i++)
        if (fabs(a->place[i] - b->place[i]) > alike * fmax(a->scales[i], b->scales[i]))
            return false;
    return true;
}

/* The unknowns are the first locus's place and then the second ω. The equations are the first's,
 * and then the last two of the second's. */
static bool linearise(HsLocus *const loci[2], const double *unknowns, double *residual,
                      double *matrix)
{
    const size_t size = hs_place_size(loci[0]->plane);
    g_autofree double *jacobian = g_new(double, (size * size));
    double *place = g_newa(double, size);
    double *values = g_newa(double, size);

    hs_copy(size, unknowns, place);
    for (size_t k = 0, row = 0; k < 2; k++) {
        const size_t omega_column = k == 0 ? HS_PLACE_OMEGA : size;
        place[HS_PLACE_OMEGA] = unknowns[omega_column];
        if (!hs_locus_equations(place, values, jacobian, loci[k]))
            return false;
        for (size_t i = k == 0 ? 0 : size - 3; i + 1 < size; i++, row++) {
            double *entries = &matrix[row * (size + 1)];
            hs_copy(size, &jacobian[i * size], entries);
            entries[HS_PLACE_OMEGA] = entries[size] = 0;
            entries[omega_column] = jacobian[i * size + HS_PLACE_OMEGA];
            residual[row] = values[i];
        }
    }
    return true;
}

static bool refine(HsLocus *const loci[2], double *unknowns)
{
    const size_t size = hs_place_size(loci[0]->plane);
    g_autofree double *matrix = g_new(double, ((size + 1) * (size + 1)));
    double *change = g_newa(double, size + 1);

    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        if (!linearise(loci, unknowns, change, matrix) || !hs_solve(size + 1, matrix, change))
            return false;
        hs_add_scaled(size + 1, -1, change, unknowns);
        for (size_t i = 0; i < size; i++)
            change[i] /= loci[0]->scales[i];
        if (hs_max_norm(size, change) < converged)
            return true;
    }
    return false;
}

static void examine(HsParameterPlane *plane, const HsSeed *a, const HsSeed *b, GPtrArray *points)
{
    if (!share_equilibrium(plane, a, b))
        return;

    const size_t size = hs_place_size(plane);
    g_autoptr(HsLocus) first = hs_locus_new(plane, a);
    g_autoptr(HsLocus) second = hs_locus_new(plane, b);
    double *unknowns = g_newa(double, size + 1);

    hs_copy(size, a->place, unknowns);
    unknowns[size] = b->place[HS_PLACE_OMEGA];
    if (first == NULL || second == NULL || !refine((HsLocus *[]){first, second}, unknowns))
        return;

    const HsPoint at = hs_place_point(unknowns);
    const double slower = fmin(unknowns[HS_PLACE_OMEGA], unknowns[size]);
    const double faster = fmax(unknowns[HS_PLACE_OMEGA], unknowns[size]);
    if (slower > sqrt(converged) * faster && faster - slower > sqrt(converged) * faster &&
        hs_plane_depth(plane, at) >= 0 &&
        hs_plane_distance(plane, at, hs_place_point(a->place)) < farthest_correction)
        hs_special_record(plane, HS_DOUBLE_HOPF, unknowns, unknowns[size], a->scales, points);
}

void hs_double_hopf_find(HsParameterPlane *plane, const GPtrArray *traces, GPtrArray *points)
{
    g_autofree HsPolyline *lines = g_new0(HsPolyline, traces->len);

    for (size_t i = 0; i < traces->len; i++) {
        const HsTrace *trace = traces->pdata[i];
        if (trace->kind == HS_LOCUS_HOPF)
            lines[i] = (HsPolyline){trace->curve->count, trace->curve->points};
    }

    g_autoptr(GArray) intersections = hs_polylines_intersect(traces->len, lines);
    for (size_t i = 0; i < intersections->len && hs_plane_can_afford(plane, &plane->for_curves);
         i++) {
        const HsIntersection *crossing = &g_array_index(intersections, HsIntersection, i);
        HsSeed *seeds[2];
        for (size_t k = 0; k < 2; k++)
            seeds[k] = seed_on(plane, traces->pdata[crossing->on[k].line], crossing->on[k].segment,
                               crossing->on[k].fraction, crossing->at);
        examine(plane, seeds[0], seeds[1], points);
        hs_seed_free(seeds[0]);
        hs_seed_free(seeds[1]);
    }
}
