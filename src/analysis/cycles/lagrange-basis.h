/* The Lagrange polynomials on [0, 1] whose nodes are 0 and the Radau IIA points. */
#pragma once

enum {
    HS_DEGREE = 7,
    HS_NODES = HS_DEGREE + 1,
};

extern const double hs_basis_nodes[HS_NODES];

/* The weights of Radau's quadrature, at all nodes but the first. */
extern const double hs_basis_weights[HS_DEGREE];

/* A solution that misses its equation by d at 0, and nowhere at the other nodes, is off by about
 * this times d within the interval. */
#define HS_ERROR_PER_DEFECT 0.0174

void hs_basis_values(double t, double values[static HS_NODES]);
void hs_basis_slopes(double t, double slopes[static HS_NODES]);
