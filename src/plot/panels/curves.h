/* What the chart and the unfolding share: regions, curves and points in two parameters. */
#pragma once

#include "plot/panels/common.h"

typedef struct {
    HsSketch *sketch;
    const HsSnapshot *snapshot;
    const HsChart *chart;
    const HsUnfolding *beta;  /* if the sketch is in this unfolding's (β₁, β₂), else NULL */
    const HsShading *shading; /* of the chart for one equilibrium, or NULL for its own cells */
} HsAtlas;

/* A point of the two parameters, in the sketch's coordinates. */
HsPoint hs_atlas_place(const HsAtlas *atlas, HsPoint parameters);

/* Adds a polyline of the two parameters to the latest mark. */
void hs_atlas_add_line(const HsAtlas *atlas, const HsPoint *points, size_t count);

void hs_atlas_add_regions(const HsAtlas *atlas);

/* The chart's curves, then the homoclinic ones, which may be NULL and are faded by `fade`. */
void hs_atlas_add_curves(const HsAtlas *atlas, const GPtrArray *homoclinics, double fade);

void hs_atlas_add_points(const HsAtlas *atlas);

/* The marker at the present values. */
void hs_atlas_add_setting(const HsAtlas *atlas, bool interactive);

HsLook hs_look_of_curve(HsCurveKind kind);

/* `homoclinics` may be NULL, and for the table `chart` too. */
void hs_curves_describe(HsProse *prose, const HsModel *model, const HsChart *chart,
                        const GPtrArray *homoclinics);
void hs_curves_tabulate(GString *csv, const HsModel *model, const HsChart *chart,
                        const GPtrArray *homoclinics);
