#include "analysis/unfolding/saddle-antisaddle.h"

#include "analysis/chart/path-continuation.h"
#include "analysis/numeric/linear.h"

/* The part of √β₁ at which the normal form's w₀ = ±√(−β₁/a) is trusted as a guess. */
static const double first_share = 0.15;

typedef struct {
    const HsBetaMap *map;
    HsPoint beta;
} Approach;

/* Along β₂ = 0 up to s = 1, and then along β₂. */
static HsPoint point_of_approach(double s, const void *data)
{
    const Approach *approach = data;

    return hs_beta_map_invert(approach->map, (HsPoint){pow(fmin(s, 1), 2) * approach->beta.x,
                                                       fmax(s - 1, 0) * approach->beta.y});
}

static size_t count_at(HsParameterPlane *plane, HsPoint at, const double *state)
{
    hs_plane_move(plane, at);
    return hs_plane_count_roots(plane, state);
}

void hs_takens_pair_clear(HsTakensPair *pair)
{
    g_clear_pointer(&pair->saddle, g_free);
    g_clear_pointer(&pair->antisaddle, g_free);
}

bool hs_takens_pair_find(HsParameterPlane *plane, const HsSpecialPoint *point, const HsBetaMap *map,
                         const double *scales, HsPoint beta, HsTakensPair *pair)
{
    const size_t n = plane->field->n;
    const HsTakensForm *form = &point->takens;
    const Approach approach = {map, beta};
    const HsPoint start = point_of_approach(first_share, &approach);
    const HsPoint end = point_of_approach(2, &approach);
    const double w0 = copysign(first_share * sqrt(-beta.x / form->a), form->a);
    size_t at_start = HS_NONE;

    pair->saddle = g_memdup2(point->state, n * sizeof(double));
    pair->antisaddle = g_memdup2(point->state, n * sizeof(double));
    for (int side = 1; side >= -1; side -= 2) {
        double *state = side > 0 ? pair->saddle : pair->antisaddle;

        hs_add_scaled(n, side * w0, form->q0, state);
        hs_plane_move(plane, start);
        if (!hs_equilibrium_refine(plane->field, scales, state))
            return false;
        if (side > 0)
            at_start = count_at(plane, start, state);
        if (!hs_transport_equilibrium(
                plane, &(HsPlanePath){point_of_approach, &approach, {first_share, 1}}, scales,
                state) ||
            !hs_transport_equilibrium(plane, &(HsPlanePath){point_of_approach, &approach, {1, 2}},
                                      scales, state))
            return false;
    }

    const size_t unstable = count_at(plane, end, pair->antisaddle);
    pair->others = at_start - 1;
    pair->attracting = unstable == pair->others;
    return at_start != HS_NONE && at_start > 0 && count_at(plane, end, pair->saddle) == at_start &&
           (pair->attracting || unstable == at_start + 1);
}
