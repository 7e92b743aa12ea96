/* All that is known about one setting. Immutable and reference-counted, so threads may share it. */
#pragma once

#include "analysis/cycle-curves/cycle-curves.h"
#include "analysis/cycles/cycles.h"
#include "analysis/flow/portrait.h"
#include "analysis/spectrum/spectrum.h"
#include "analysis/spectrum/stability-switches.h"
#include "analysis/unfolding/unfolding.h"
#include "work/reduce.h"

/* The quick parts are current in every snapshot. The slow ones arrive in later snapshots. */
typedef enum {
    HS_PART_ABSENT,  /* not asked for, or there is none */
    HS_PART_PENDING, /* being computed; what there is belongs to this setting */
    HS_PART_STALE,   /* being computed; what there is belongs to an earlier setting */
    HS_PART_READY,
} HsPartState;

typedef struct {
    const double *state;
    const HsSpectrum *spectrum;
    bool isolated;
    bool positive; /* every declared population is above zero */
    bool negative; /* an inferred one is below zero */
    size_t index;  /* among all equilibria, those left out too: what the settings' `focus` holds */
} HsClassifiedEquilibrium;

/* What the settings' anchor does to the focus. */
typedef enum {
    HS_FOCUS_PLAIN,         /* nothing that a choice among the present equilibria could not */
    HS_FOCUS_OF_RUN,        /* there is no anchor, and the first run has decided among several */
    HS_FOCUS_FOLLOWED,      /* it leads to an equilibrium that might not be found without it */
    HS_FOCUS_BEYOND_BRANCH, /* its branch ends first; unless one was chosen, the main one is used */
} HsFocusKind;

typedef struct {
    const HsTrajectory *trajectory;
    double lag;       /* the longest, at the run's own values */
    const HsPin *pin; /* NULL unless the run is pinned */
} HsRun;

typedef struct {
    const HsTrajectory *trajectory;
    bool stable;
} HsManifold;

typedef struct {
    size_t parameters[2];
    HsSpecialKind kind;
    HsPoint at;
} HsPointElsewhere;

/* Where to find a point of codimension two, if the chart has none. */
typedef struct {
    GArray *points; /* of HsPointElsewhere: the nearest of each kind in the other pairs */

    /* Without any, a scene that shows an unfolding; its id is NULL if there is none. */
    const char *model_id; /* in the catalog, or "" for the model's own text */
    char *scene_id, *scene_title;
} HsElsewhere;

typedef struct {
    const HsSettings *settings;
    const HsModel *model;
    double span; /* the time span in force */

    const char *fault; /* what is wrong with the values or a history, or NULL */

    /* The equations that are analysed: at these values, along settings->along, and over the chart.
     */
    const HsReduction *reduction, *sweep_reduction, *chart_reduction;

    const char *equilibria_caveat; /* a sentence if some equilibria may be missing, or NULL */
    size_t n_equilibria;
    const HsClassifiedEquilibrium *equilibria;
    size_t n_left_out; /* of those, since they are negative */
    size_t focus;      /* the one that the strip, the roots and the status are about, or HS_NONE */

    size_t n_runs;
    const HsRun *runs; /* those of settings->histories, then the pinned ones */
    size_t n_manifolds;
    const HsManifold *manifolds;
    const HsPortrait *portrait; /* or NULL */

    /* Along settings->along. Each may be NULL. */
    HsPartState sweep_state;
    const HsSweep *sweep;
    size_t focus_branch; /* or HS_NONE; without a focus, the main branch elsewhere in the range */
    const GArray *stretches; /* of HsStretch, on that branch */
    const HsSwitching *switching;

    /* For each parameter, pointers to the HsBifurcation of its strip, or NULL. */
    HsPartState marks_state;
    const GPtrArray *const *marks;

    HsPartState cycles_state;
    const HsCycles *cycles;
    const GPtrArray *orbits;        /* of HsOrbit, at exactly this setting; never NULL or stale */
    const GPtrArray *branch_orbits; /* the same without mirror images, or NULL */
    HsPartState orbits_state;
    bool orbits_missing; /* an orbit that should exist here did not converge */
    size_t chosen_orbit; /* the one whose multipliers are shown, or HS_NONE */

    HsPartState chart_state;
    const HsChart *chart;         /* in a window, from a coarse survey at first */
    const HsShading *shading;     /* of that chart for the focus; NULL where its own cells serve */
    const GPtrArray *homoclinics; /* of HsCurve, or NULL */
    const HsCycleCurves *cycle_curves; /* those found so far, or NULL */
    const GPtrArray *later_curves;     /* of HsCurve: the homoclinic ones, then those of cycles */
    bool on_cycle_curve;               /* the values lie on one, whose orbit is the chosen one */

    HsPartState unfolding_state;
    const HsUnfolding *unfolding;
    const char *unfolding_caveat; /* its caveat, or why a point could not be unfolded */
    HsPartState elsewhere_state;
    const HsElsewhere *elsewhere; /* or NULL */

    HsFocusKind focus_kind;
    bool focus_is_best_ranked; /* so that saved work need not name it */
    bool complete;             /* whether no part is still to come */
    GPtrArray *owned;          /* keeps all of the above alive */
} HsSnapshot;

/* Computes all that the settings' panels need, slow parts included. NULL only if cancelled. */
HsSnapshot *hs_snapshot_compute(const HsSettings *settings, GCancellable *cancellable);

/* Makes snapshots keep the negative equilibria, as the results of commands do. */
void hs_settings_list_all(HsSettings *settings);

/* The span of time that suits a model, which goes by its own values and not by the sliders. */
double hs_span_to_suit(HsModel *model);

/* Chooses one of the snapshot's equilibria, or with HS_NONE the main one. */
void hs_snapshot_choose_focus(const HsSnapshot *snapshot, HsSettings *settings, size_t index);

/* Anchors the focus of `settings` where the snapshot has it, so that it keeps to its branch when
 * values change. False, with nothing done, where the focus is not on just that one branch. */
bool hs_snapshot_anchor_focus(const HsSnapshot *snapshot, HsSettings *settings);

/* Readies the snapshot's own settings, or their like, for saving: they then name its focus, unless
 * saved work would open on that anyway. */
void hs_snapshot_name_focus(const HsSnapshot *snapshot, HsSettings *settings);

/* Of the three reductions, the one behind a panel. */
const HsReduction *hs_snapshot_reduction_in(const HsSnapshot *snapshot, HsPanel panel);

HsSnapshot *hs_snapshot_ref(HsSnapshot *snapshot);
void hs_snapshot_unref(HsSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSnapshot, hs_snapshot_unref)

static inline bool hs_snapshot_is_complete(const HsSnapshot *snapshot)
{
    return snapshot->complete;
}

/* Whether the unfolding is drawn in (β₁, β₂), which a degenerate point lacks. */
static inline bool hs_snapshot_is_in_beta(const HsSnapshot *snapshot)
{
    return snapshot->settings->in_beta && snapshot->unfolding != NULL &&
           snapshot->unfolding->map != NULL;
}
