/* The neighbourhood of a point of codimension two: its curves, and a portrait of each region. */
#pragma once

#include "analysis/chart/shading.h"
#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/flow/simulate.h"
#include "analysis/homoclinic/homoclinic.h"
#include "analysis/unfolding/beta-map.h"

/* In order around a Bogdanov–Takens point. */
typedef enum {
    HS_SITE_NO_EQUILIBRIA,
    HS_SITE_FIRST_FOLD,
    HS_SITE_BEFORE_HOPF,
    HS_SITE_HOPF,
    HS_SITE_CYCLE,
    HS_SITE_HOMOCLINIC,
    HS_SITE_PAST_HOMOCLINIC,
    HS_SITE_SECOND_FOLD,
    HS_SITE_COUNT,
} HsSite;

/* An equilibrium, a cycle or a torus near the point. */
typedef struct {
    unsigned dimension; /* 0, 1 or 2, in that order */
    size_t unstable;    /* roots, multipliers or directions, within the centre manifold */
    bool saddle;        /* in the amplitudes' plane */
    HsPoint place;      /* in the portrait */
    double *state;      /* of an equilibrium of the model, or NULL */
    HsOrbit *orbit;     /* a cycle of the model, or NULL */
    GArray *outline; /* of HsPoint: a cycle of the amplitudes, which stands for `place`; or NULL */
} HsInvariantSet;

/* The flow at one place beside the point. That of the model is seen in (w, ẇ), where w is the
 * state's offset along the unfolding's `direction`. */
typedef struct {
    HsPoint at;
    GPtrArray *runs; /* of HsTrajectory */

    /* Around a Bogdanov–Takens point: */
    HsSite site;
    double *saddle;     /* or NULL; on a fold, the saddle-node */
    double *antisaddle; /* the node or focus, or NULL */
    bool antisaddle_stable;
    GPtrArray *manifolds; /* of HsTrajectory: the saddle's unstable manifold */
    HsOrbit *orbit;       /* the cycle or the loop, or NULL */

    /* Around the others: */
    size_t sector;
    HsBox frame;
    GArray *sets;                    /* of HsInvariantSet */
    GPtrArray *lines, *separatrices; /* of GArray of HsPoint, in the direction of time */
} HsRegionPortrait;

HsRegionPortrait *hs_region_portrait_new(HsPoint at);
void hs_region_portrait_free(HsRegionPortrait *portrait);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsRegionPortrait, hs_region_portrait_free)

typedef struct HsAmplitudeSystem HsAmplitudeSystem;

typedef struct {
    HsSpecialPoint *point; /* one of the chart's */
    HsChart *chart;        /* zoomed to the point */
    HsShading *shading;    /* of that chart for the point's node or focus, or NULL */
    HsBetaMap *map;        /* NULL where no normal form holds, and only the curves are known */
    HsBox beta_box;        /* the view in (β₁, β₂), all of which the chart covers */
    double *direction;     /* in the state space, or NULL */

    GPtrArray *predictions;      /* of HsCurve: the normal form's curves */
    GPtrArray *only_predicted;   /* the same, where tori break up or give birth to three-tori */
    GPtrArray *homoclinics;      /* of HsCurve; empty until complete */
    HsCycleCurves *cycle_curves; /* those that leave the point; NULL until complete */
    GPtrArray *portraits;        /* of HsRegionPortrait; empty until complete */
    char *caveat;

    /* With a map, but not at a Bogdanov–Takens point: */
    HsAmplitudeSystem *system;
    double size; /* of the view */
} HsUnfolding;

/* One with no point. `caveat` may be NULL. */
HsUnfolding *hs_unfolding_new(const char *caveat);
void hs_unfolding_free(HsUnfolding *unfolding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsUnfolding, hs_unfolding_free)

/* Whether its portraits show the normal form's amplitudes, since the model's would need three or
 * four dimensions. */
bool hs_unfolding_shows_amplitudes(const HsUnfolding *unfolding);

/* The w of a state. */
double hs_unfolding_offset(const HsUnfolding *unfolding, size_t n_differential,
                           const double *state);

/* `core`, with `margin` of the axis's range more on each side. A parameter that was never negative
 * stays so. */
HsAxis hs_axis_widened(HsAxis axis, HsRange core, double margin);

/* The same about a point, for two axes. */
HsBox hs_box_about(HsAxis x, HsAxis y, HsPoint at, double margin);

bool hs_box_holds(HsBox outer, HsBox inner);
