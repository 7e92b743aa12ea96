/* A sweep while it is being made. A place is a state followed by the parameter's value. */
#pragma once

#include "analysis/branches/sweep.h"
#include "analysis/spectrum/factors.h"

typedef struct {
    size_t unstable; /* HS_NONE if unknown */
    bool marginal;
} HsStability;

#define HS_STABILITY_UNKNOWN ((HsStability){HS_NONE, false})

/* A branch while it is being followed. */
typedef struct {
    size_t n;
    GArray *places;      /* of double, n + 1 for each */
    GArray *stabilities; /* of HsStability, from each place to the next */
} HsBranchPath;

HsBranchPath *hs_branch_path_new(size_t n, const double *place);
void hs_branch_path_free(HsBranchPath *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsBranchPath, hs_branch_path_free)

double *hs_branch_path_place(const HsBranchPath *path, size_t index);
void hs_branch_path_extend(HsBranchPath *path, HsStability on_the_way, const double *place);
void hs_branch_path_reverse(HsBranchPath *path);

typedef struct {
    HsField *field; /* a copy, which any step may move along the axis */
    HsAxis axis;
    size_t n;
    double *scales; /* of the variables */
    HsBudget budget;
    GPtrArray *paths;
    GArray *bifurcations;
    const char *caveat;
} HsSweepBuilder;

HsSweepBuilder *hs_sweep_builder_new(const HsField *field, HsAxis axis, GCancellable *cancellable);
void hs_sweep_builder_free(HsSweepBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSweepBuilder, hs_sweep_builder_free)

/* Keeps the first caveat. The text must outlive the builder. */
void hs_sweep_builder_doubt(HsSweepBuilder *builder, const char *caveat);

/* False, with a caveat, once the sweep has run out of budget or of room. */
bool hs_sweep_builder_has_room(HsSweepBuilder *builder);

/* hs_axis_span for the sweep's axis. */
double hs_sweep_builder_span(const HsSweepBuilder *builder, double value);

/* The greatest difference between two places, each entry relative to its size or scale. */
double hs_sweep_builder_distance(const HsSweepBuilder *builder, const double *a, const double *b);

/* Whether a finished path has this place among its own. */
bool hs_sweep_builder_has_place(const HsSweepBuilder *builder, const double *place);

/* These add a bifurcation of the path that will be finished next, unless it is known. A multiple
 * pair of roots has no normal form. */
void hs_sweep_builder_add_steady(HsSweepBuilder *builder, HsBifurcationKind kind,
                                 const double *place);
void hs_sweep_builder_add_hopf(HsSweepBuilder *builder, const double *place, double omega,
                               size_t multiplicity, size_t j);

void hs_bifurcation_clear(void *data);
void hs_branch_clear(HsBranch *branch);

/* Moves the results into a sweep. */
HsSweep *hs_sweep_builder_close(HsSweepBuilder *builder);
