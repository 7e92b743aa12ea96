/* A sweep while it is being made. A place is a state followed by the parameter's value. */
#pragma once

#include "analysis/branches/sweep.h"
#include "analysis/spectrum/factors.h"

typedef struct {
    size_t unstable; /* HS_NONE if unknown */
    bool marginal;
} HsStability;

#define HS_STABILITY_UNKNOWN ((HsStability){HS_NONE, false})

typedef struct {
    size_t n;
    GArray *places;      /* of double, n + 1 for each */
    GArray *stabilities; /* of HsStability, from each place to the next */
} HsTrail;

HsTrail *hs_trail_new(size_t n, const double *place);
void hs_trail_free(HsTrail *trail);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTrail, hs_trail_free)

const double *hs_trail_place(const HsTrail *trail, size_t index);
const double *hs_trail_end(const HsTrail *trail);
void hs_trail_extend(HsTrail *trail, HsStability on_the_way, const double *place);
void hs_trail_reverse(HsTrail *trail);

typedef struct {
    HsField *field; /* a copy, which any step may move along the axis */
    HsAxis axis;
    size_t n;
    double *scales; /* of the variables */
    HsEffort effort;
    GPtrArray *trails;
    GArray *bifurcations;
    const char *caveat;
} HsSweepBuilder;

HsSweepBuilder *hs_sweep_builder_new(const HsField *field, HsAxis axis, GCancellable *cancellable);
void hs_sweep_builder_free(HsSweepBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSweepBuilder, hs_sweep_builder_free)

/* Keeps the first caveat. The text must outlive the builder. */
void hs_sweep_builder_doubt(HsSweepBuilder *builder, const char *caveat);

/* False, with a caveat, once the sweep has run out of effort or of room. */
bool hs_sweep_builder_has_room(HsSweepBuilder *builder);

/* hs_axis_span for the sweep's axis. */
double hs_sweep_builder_span(const HsSweepBuilder *builder, double value);

/* The greatest difference between two places, each entry relative to its size or scale. */
double hs_sweep_builder_distance(const HsSweepBuilder *builder, const double *a, const double *b);

/* Whether a finished trail has this place among its own. */
bool hs_sweep_builder_has_place(const HsSweepBuilder *builder, const double *place);

/* These add a bifurcation of the trail that will be finished next, unless it is known. A multiple
 * pair of roots has no normal form. */
void hs_sweep_builder_add_steady(HsSweepBuilder *builder, HsBifurcationKind kind,
                                 const double *place);
void hs_sweep_builder_add_hopf(HsSweepBuilder *builder, const double *place, double omega,
                               size_t multiplicity, size_t j);

/* Moves the results into a sweep. */
HsSweep *hs_sweep_builder_close(HsSweepBuilder *builder);
