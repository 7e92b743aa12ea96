/* The equations that the analyses see: a model's own, without t and on the level of its conserved
 * totals. See docs/methods/reduction.md. */
#pragma once

#include "model/model.h"

typedef struct {
    const double *values;
    size_t n_axes; /* parameters that will vary: what is found holds all over their ranges */
    HsAxis axes[2];
    bool holds_time;
    double held_time;

    /* What gives the totals their values: a text for each variable, empty for the model's own.
     * NULL stands for all empty. */
    const char *const *history;
    bool after_stimulus; /* whether that is a state from the time when t has ceased to matter */
} HsReductionQuery;

typedef enum {
    HS_TIME_ABSENT,
    HS_TIME_DROPS_OUT, /* at these values, as when an amplitude is 0 */
    HS_TIME_SETTLES,   /* the equations have a limit as t → ∞, which is taken */
    HS_TIME_HELD,
    HS_TIME_PERSISTS,
} HsTimeDependence;

/* Σ weights[j] xⱼ = value, at the query's values. */
typedef struct {
    double *weights;
    double value;
    bool in_transit; /* whether the sum also counts what a delay has yet to deliver */
} HsTotalLevel;

/* Immutable and reference-counted. */
typedef struct {
    /* It has the variables and parameters of the original, and may be that one itself.
     * NULL if t persists, or if a lag depends on the state. */
    HsModel *model;
    HsTimeDependence time;
    double held_time;
    size_t line; /* on which t persists */
    bool lag_depends_on_state;

    size_t n_levels;
    HsTotalLevel *levels;
    GStrv history;       /* from which the levels come; NULL without any */
    bool after_stimulus; /* as in the query */
    bool needs_run;      /* the stimulus changes a total, so none is imposed: ask again after it */
} HsReduction;

HsReduction *hs_reduction_new(HsModel *model, const HsReductionQuery *query);

/* Both take NULL. */
HsReduction *hs_reduction_ref(HsReduction *reduction);
void hs_reduction_unref(HsReduction *reduction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsReduction, hs_reduction_unref)

/* Whether holding t would give equations to analyse where there are none. */
static inline bool hs_reduction_needs_hold(const HsReduction *reduction)
{
    return reduction->time == HS_TIME_PERSISTS && !reduction->lag_depends_on_state;
}
