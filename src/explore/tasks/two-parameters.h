/* The tasks that cover a plane of two parameters: the chart and the unfolding. */
#pragma once

#include "analysis/chart/shading.h"
#include "explore/tasks/task.h"

/* A chart comes with a shading for the focus of its time, since during a drag it may be out of date
 * before the shading task has its turn. */
typedef struct {
    HsModel *model; /* the one charted, which may declare inferred populations */
    HsChart *chart;
    HsShading *shading; /* or NULL */
} HsShadedChart;

extern const HsTaskType hs_coarse_chart_task, hs_chart_task;     /* give HsShadedChart */
extern const HsTaskType hs_coarse_shading_task, hs_shading_task; /* give HsShading, or NULL */
extern const HsTaskType hs_homoclinics_task;                     /* gives a GPtrArray of HsCurve */
extern const HsTaskType hs_cycle_curves_task;                    /* gives HsCycleCurves */
extern const HsTaskType hs_curve_orbit_task; /* gives the HsOrbit of one that the values lie on */
extern const HsTaskType hs_unfolding_outline_task; /* gives HsUnfolding, without its slow parts */
extern const HsTaskType hs_unfolding_task;         /* gives HsUnfolding */
extern const HsTaskType hs_elsewhere_task; /* gives HsElsewhere, if the chart has no point */
