#include "analysis/cycles/lagrange-basis.h"

#include <stddef.h>

/* 0, and the zeros of P₇(2t − 1) − P₆(2t − 1) for the Legendre polynomials P. */
const double hs_basis_nodes[HS_NODES] = {
    0,
    0.029316427159784893,
    0.1480785996684843,
    0.3369846902811543,
    0.5586715187715501,
    0.7692338620300545,
    0.9269456713197411,
    1,
};

const double hs_basis_weights[HS_DEGREE] = {
    0.07449423555601031, 0.15910211573365074, 0.21235188950297781, 0.22355491450728324,
    0.19047493682211558, 0.1196137446126562,  0.02040816326530612,
};

/* 1 / ∏ (tᵢ − tⱼ) over j ≠ i */
static const double leading[HS_NODES] = {
    -1716,
    2735.414199050748,
    -1778.7262387691535,
    1362.1980775102002,
    -1085.503251260887,
    853.8999845427503,
    -616.4256282165146,
    245.14285714285714,
};

/* Both functions split ∏ (t − tⱼ) into the factors below i and those above it. */

void hs_basis_values(double t, double values[static HS_NODES])
{
    double below = 1, above = 1;

#pragma GCC unroll 8
    for (size_t i = 0; i < HS_NODES; i++) {
        values[i] = leading[i] * below;
        below *= t - hs_basis_nodes[i];
    }
#pragma GCC unroll 8
    for (int i = HS_DEGREE; i >= 0; i--) {
        values[i] *= above;
        above *= t - hs_basis_nodes[i];
    }
}

void hs_basis_slopes(double t, double slopes[static HS_NODES])
{
    double below[HS_NODES] = {1}, below_slope[HS_NODES] = {0};
    double above = 1, above_slope = 0;

#pragma GCC unroll 8
    for (size_t i = 1; i < HS_NODES; i++) {
        below[i] = below[i - 1] * (t - hs_basis_nodes[i - 1]);
        below_slope[i] = below_slope[i - 1] * (t - hs_basis_nodes[i - 1]) + below[i - 1];
    }
#pragma GCC unroll 8
    for (int i = HS_DEGREE; i >= 0; i--) {
        slopes[i] = leading[i] * (below_slope[i] * above + below[i] * above_slope);
        above_slope = above_slope * (t - hs_basis_nodes[i]) + above;
        above *= t - hs_basis_nodes[i];
    }
}
