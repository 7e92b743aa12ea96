/* A sweep while it is being made. A place is a state followed by the parameter's value. */
#pragma once

#include "analysis/stability/factors.h"
#include "analysis/stability/sweep.h"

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
} HsLedger;

HsLedger *hs_ledger_new(const HsField *field, HsAxis axis, GCancellable *cancellable);
void hs_ledger_free(HsLedger *ledger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsLedger, hs_ledger_free)

/* Keeps the first caveat. The text must outlive the ledger. */
void hs_ledger_doubt(HsLedger *ledger, const char *caveat);

/* False, with a caveat, once the sweep has run out of effort or of room. */
bool hs_ledger_has_room(HsLedger *ledger);

/* hs_axis_span for the sweep's axis. */
double hs_ledger_span(const HsLedger *ledger, double value);

/* The greatest difference between two places, each entry relative to its size or scale. */
double hs_ledger_distance(const HsLedger *ledger, const double *a, const double *b);

/* Whether a finished trail has this place among its own. */
bool hs_ledger_has_place(const HsLedger *ledger, const double *place);

/* These add a bifurcation of the trail that will be finished next, unless it is known. A multiple
 * pair of roots has no normal form. */
void hs_ledger_add_steady(HsLedger *ledger, HsBifurcationKind kind, const double *place);
void hs_ledger_add_hopf(HsLedger *ledger, const double *place, double omega, size_t multiplicity,
                        size_t j);

/* Moves the results into a sweep. */
HsSweep *hs_ledger_close(HsLedger *ledger);
