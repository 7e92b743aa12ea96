/* The flow on the centre manifold of a critical equilibrium, in normal form to any order. */
#pragma once

#include "analysis/normal-forms/codim2.h"
#include "model/algebra/series.h"

/* The coordinates are w if there is a zero root, then zₖ and z̄ₖ for each imaginary pair. */
typedef struct {
    bool zero_root;
    size_t n_pairs;
    unsigned order;
} HsCentre;

enum {
    HS_MOST_COORDINATES = 4
};

typedef struct {
    size_t n_coordinates;
    HsMonomials monomials; /* in the coordinates, and then in the two parameters' offsets */
    HsSeries rates[HS_MOST_COORDINATES]; /* of the coordinates, less their linear terms */
    HsFormStatus failure;                /* why some of those may be NaN */
} HsCentreFlow;

/* A copy of the point's field, at its values. */
HsField *hs_critical_point_field(const HsCriticalPoint *point);

/* Starts a form with its modes and drift. Whatever is lost in rounding in the flow is 0. */
HsCodim2Form hs_centre_flow_find(const HsCriticalPoint *point, HsCentre centre, HsCentreFlow *flow);

/* The powers of the coordinates in a term, in their order. */
#define HS_POWERS(...) ((const uint8_t[HS_SERIES_MOST_VARIABLES]){__VA_ARGS__})

/* The coefficient of a term in the rate of a coordinate. */
HsComplex hs_centre_flow_term(const HsCentreFlow *flow, size_t coordinate, const uint8_t *powers);

/* The gradient of its real part in the two parameters. */
void hs_centre_flow_gradient(const HsCentreFlow *flow, size_t coordinate, const uint8_t *powers,
                             double gradient[2]);

/* The status of a form whose to_beta is set, given the numbers that must not vanish. */
HsFormStatus hs_centre_flow_judge(const HsCentreFlow *flow, const HsCodim2Form *form, size_t count,
                                  const double *numbers);

/* a − b, or 0 if they agree as far as a point is located. */
double hs_form_difference(double a, double b);
