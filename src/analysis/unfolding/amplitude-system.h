/* The normal forms of normal-forms/codim2.h without their phases, as one system in the plane:
 * (w, 0) at a cusp, (r, 0) at a generalized Hopf point, (w, r) at a fold–Hopf point and (r₁, r₂) at
 * a double Hopf point. Its curves of bifurcations cut the plane of (β₁, β₂) into sectors.
 *
 * It looks the same at every size if the amplitudes grow with the size, and each β as a power. */
#pragma once

#include "analysis/unfolding/unfolding.h"

enum {
    HS_MOST_BORDERS = 7
};

typedef enum {
    HS_BORDER_COMPUTED,  /* the model's own curve can be followed */
    HS_BORDER_PREDICTED, /* a bifurcation of tori, which cannot */
    HS_BORDER_NOTIONAL,  /* no bifurcation: a torus grows out of the normal form's reach */
} HsBorderSource;

/* The curve (β₁ s^power₁, β₂ s^power₂) for s > 0. */
typedef struct {
    HsCurveKind kind;
    HsBorderSource source;
    size_t pair; /* of imaginary roots, whose cycle it concerns */
    HsPoint beta, powers;
} HsBorder;

struct HsAmplitudeSystem {
    HsSpecialKind kind;
    HsCodim2Form form; /* its arrays are the point's */
    double omega;
    size_t n_amplitudes;
    bool radial[2]; /* whether each amplitude is a radius */

    /* At size 1: */
    HsPoint corner;  /* of the view, which is centred on the point */
    double reach[2]; /* of the amplitudes in it */
    HsPoint powers;
    double greatest_size; /* at which it still has the sectors of the smallest */

    size_t n_borders;
    HsBorder borders[HS_MOST_BORDERS]; /* anticlockwise; sector k follows border k */
};

/* For a point whose form is generic. */
HsAmplitudeSystem hs_amplitude_system_of(const HsSpecialPoint *point);

HsBox hs_amplitude_view(const HsAmplitudeSystem *system, double size);

HsPoint hs_border_at(const HsBorder *border, double s);

/* A view is the square from −1 − i to 1 + i. */
HsComplex hs_view_place(HsBox view, HsPoint beta);
HsPoint hs_view_beta(HsBox view, HsComplex place);

/* The s at which it leaves a view. */
double hs_border_exit(const HsBorder *border, HsBox view);

/* The angle at which a border crosses a circle about the middle of the view. */
double hs_border_angle(const HsBorder *border, HsBox view, double radius);

/* From one angle to another, anticlockwise. */
double hs_angle_between(double from, double to);

/* The system in the middle of one sector. */
typedef struct {
    const HsAmplitudeSystem *system;
    HsPoint beta;
    bool has_cycle; /* which stands for a torus around a fold–Hopf point */
} HsAmplitudeFlow;

HsAmplitudeFlow hs_amplitude_flow_in(const HsAmplitudeSystem *system, size_t sector, double size,
                                     double radius);

HsPoint hs_amplitude_rate(const HsAmplitudeFlow *flow, HsPoint amplitudes);
void hs_amplitude_jacobian(const HsAmplitudeFlow *flow, HsPoint amplitudes, double jacobian[2][2]);

/* Appends the steady amplitudes to an array of HsInvariantSet; those on a line, in rising order. */
void hs_amplitude_steady_states(const HsAmplitudeFlow *flow, GArray *sets);
