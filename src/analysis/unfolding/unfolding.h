/* The neighbourhood of a Bogdanov–Takens point: its curves, and a portrait of each region. */
#pragma once

#include "analysis/chart/shading.h"
#include "analysis/flow/simulate.h"
#include "analysis/homoclinic/homoclinic.h"
#include "analysis/unfolding/beta-map.h"

/* In order around the point. */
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

/* The model's own phase portrait at one site. */
typedef struct {
    HsSite site;
    HsPoint at;
    double *saddle;     /* or NULL; on a fold, the saddle-node */
    double *antisaddle; /* the node or focus, or NULL */
    bool antisaddle_stable;
    GPtrArray *manifolds; /* of HsTrajectory: the saddle's unstable manifold */
    GPtrArray *runs;      /* of HsTrajectory */
    HsOrbit *orbit;       /* the cycle or the loop, or NULL */
} HsRegionPortrait;

typedef struct {
    HsSpecialPoint *point; /* one of the chart's */
    HsChart *chart;        /* zoomed to the point */
    HsShading *shading;    /* of that chart for the point's node or focus, or NULL */
    HsBox beta_box;        /* the view in (β₁, β₂), all of which the chart covers */
    HsBetaMap *map;
    GPtrArray *predictions; /* of HsCurve: the normal form's fold, Hopf and homoclinic curves */
    GPtrArray *homoclinics; /* of HsCurve; empty until complete */
    GPtrArray *portraits;   /* of HsRegionPortrait; empty until complete */
    char *caveat;
} HsUnfolding;

/* Unfolds the Bogdanov–Takens point in or near the axes' ranges that lies nearest to the field's
 * values. NULL if there is none; if there is one that cannot be unfolded, the result has a caveat
 * and no point. Without `complete` it leaves out the slow parts. */
HsUnfolding *hs_unfolding_find(const HsField *field, HsAxis x, HsAxis y, bool complete,
                               GCancellable *cancellable);
void hs_unfolding_free(HsUnfolding *unfolding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsUnfolding, hs_unfolding_free)
