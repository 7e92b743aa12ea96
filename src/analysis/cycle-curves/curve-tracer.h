/* Continuation of a curve of cycles in one direction. */
#pragma once

#include "analysis/cycle-curves/extrapolation.h"
#include "analysis/cycles/branch-ends.h"

typedef struct {
    HsPoint at;
    HsCurveCycle cycle;
    bool cusp;
} HsCurveVertex;

/* An empty array that owns the vertices' profiles. */
GArray *hs_curve_vertices_new(void);

static inline HsCurveVertex *hs_curve_vertex(const GArray *vertices, size_t index)
{
    return &g_array_index(vertices, HsCurveVertex, index);
}

typedef struct {
    const HsChart *chart;
    HsCriticalSolver *solver; /* borrowed */
    double longest_share;     /* of the chart, in one step */
    GArray *vertices;         /* of HsCurveVertex, from the start on */
    HsExtrapolation behind;
    HsArcPoint arc_point; /* the newest cycle, on the mesh for the next */
    HsBranchRecord record;
    double step;
    size_t steps;
} HsCurveTracer;

/* Sets out from the solver's last solution, on the side of `heading`. NULL if the curve has no
 * tangent there. */
HsCurveTracer *hs_curve_tracer_new(const HsChart *chart, HsCriticalSolver *solver,
                                   const HsProfile *start, const HsProfile *heading);
void hs_curve_tracer_free(HsCurveTracer *tracer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCurveTracer, hs_curve_tracer_free)

/* Adds a cycle, and the vertices up to it. Tells if it has come to the edge, to a strong resonance
 * or back to its start, or is lost. */
HsCurveEnd hs_curve_tracer_step(HsCurveTracer *tracer);

/* curve-ends.c */

/* Takes steps until the curve ends, for whatever reason. `homoclinics` may be NULL. */
HsCurveEnd hs_curve_tracer_finish(HsCurveTracer *tracer, const GPtrArray *homoclinics);
