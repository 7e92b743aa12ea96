/* Time is stretched in proportion to the lingering, which leaves the excursions as they are. A
 * population that is absent at the saddles goes on falling or rising meanwhile, along a straight
 * line in its logarithm, so the time is shared out to make the fall and the rise equal. */
#include "analysis/homoclinic/period-extension.h"

#include "analysis/chart/polyline.h"
#include "analysis/numeric/linear.h"

static const double least_fall = 0.5; /* of a logarithm, for its population to count as absent */

/* Piece k of the orbit ends at node k. */
static size_t node_before(const HsProfile *orbit, size_t k)
{
    return (k + orbit->nodes - 1) % orbit->nodes;
}

static double duration_of(const HsProfile *orbit, size_t k)
{
    return hs_profile_node_phase(orbit, k) - (k > 0 ? hs_profile_node_phase(orbit, k - 1) : 0);
}

static double rise_of(const HsProfile *orbit, size_t k, size_t variable)
{
    return orbit->z[k * orbit->n + variable] -
           orbit->z[node_before(orbit, k) * orbit->n + variable];
}

/* Weighs the pieces so that the logarithm that changes most in them rises as far as it falls. */
static void balance(const HsProfile *orbit, double *weights)
{
    size_t deepest = HS_NONE;
    double totals[2] = {least_fall, least_fall};

    for (size_t j = 0; j < orbit->n; j++) {
        double sums[2] = {0, 0};

        for (size_t k = 0; k < orbit->nodes && orbit->coordinates->of[j].logarithmic; k++)
            sums[rise_of(orbit, k, j) > 0] += weights[k] * fabs(rise_of(orbit, k, j));
        if (fmin(sums[0], sums[1]) > fmin(totals[0], totals[1])) {
            deepest = j;
            hs_copy(2, sums, totals);
        }
    }
    for (size_t k = 0; k < orbit->nodes && deepest != HS_NONE; k++)
        weights[k] /= totals[rise_of(orbit, k, deepest) > 0];
}

/* The orbit with its logarithms' slopes kept, once each piece is longer by these parts. What does
 * not balance is spread over the added time. */
static HsProfile *with_slopes_kept(const HsProfile *orbit, const double *stretches, double added)
{
    HsProfile *kept = hs_profile_copy(orbit);

    for (size_t j = 0; j < orbit->n; j++) {
        double excess = 0, sum = 0;

        for (size_t k = 0; k < orbit->nodes; k++)
            excess += stretches[k] * rise_of(orbit, k, j);
        for (size_t k = 0; k < orbit->nodes && orbit->coordinates->of[j].logarithmic; k++) {
            sum += stretches[k] * (rise_of(orbit, k, j) - excess * duration_of(orbit, k) / added);
            kept->z[k * orbit->n + j] += sum;
        }
    }
    return kept;
}

/* A profile on another mesh. `warp` takes the new phases to the old. */
static HsProfile *warped(const HsProfile *profile, const HsProfile *like, HsPolyline warp)
{
    HsProfile *changed = hs_profile_new_like(like);

    for (size_t node = 0; node < changed->nodes; node++)
        hs_profile_eval(profile, hs_polyline_height(warp, hs_profile_node_phase(changed, node)),
                        &changed->z[node * changed->n]);
    hs_copy(HS_SCALARS, profile->scalars, changed->scalars);
    return changed;
}

/* The correction of a logarithm is the same all along an excursion, and must vanish there. */
static void restore_peaks(const HsProfile *orbit, HsProfile *kept)
{
    for (size_t j = 0; j < orbit->n; j++) {
        const double shift =
            hs_profile_node_range(orbit, j).high - hs_profile_node_range(kept, j).high;

        for (size_t k = 0; k < orbit->nodes; k++)
            kept->z[k * orbit->n + j] += shift;
    }
}

HsArcPoint hs_arc_point_with_period(const HsArcPoint *arc_point, const double *lingering,
                                    double log_period)
{
    const HsProfile *orbit = arc_point->point;
    const size_t nodes = orbit->nodes;
    g_autofree double *stretches = g_new0(double, nodes);
    double total = 0;

    for (size_t k = 0; k < nodes; k++)
        stretches[k] = fmin(lingering[k], lingering[node_before(orbit, k)]);
    balance(orbit, stretches);
    for (size_t k = 0; k < nodes; k++)
        total += stretches[k] * duration_of(orbit, k);

    /* No piece loses more than half of its time. */
    const double added = fmax(expm1(log_period - orbit->scalars[HS_LOG_PERIOD]),
                              -total / hs_max_norm(nodes, stretches) / 2);
    g_autofree HsPoint *warp = g_new0(HsPoint, nodes + 1);
    hs_scale(nodes, added / total, stretches);
    for (size_t k = 0; k < nodes; k++)
        warp[k + 1] =
            (HsPoint){warp[k].x + duration_of(orbit, k) * (1 + stretches[k]) / (1 + added),
                      hs_profile_node_phase(orbit, k)};

    g_autofree double *mesh = g_new(double, orbit->intervals + 1);
    for (size_t i = 0; i <= orbit->intervals; i++)
        mesh[i] = i < orbit->intervals ? warp[i * HS_DEGREE].x : 1;
    g_autoptr(HsProfile) like = hs_profile_new(orbit->coordinates, orbit->intervals, mesh);
    g_autoptr(HsProfile) kept = with_slopes_kept(orbit, stretches, added);
    restore_peaks(orbit, kept);
    kept->scalars[HS_LOG_PERIOD] += log1p(added);
    return (HsArcPoint){warped(kept, like, (HsPolyline){nodes + 1, warp}),
                        warped(arc_point->tangent, like, (HsPolyline){nodes + 1, warp})};
}
