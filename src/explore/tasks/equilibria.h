/* The tasks that find the equilibria at one setting, and their roots. */
#pragma once

#include "explore/snapshot.h"
#include "explore/tasks/task.h"

typedef struct {
    size_t count;
    HsClassifiedEquilibrium
        *items;        /* their states belong to the HsEquilibria that they were found for */
    double *missed;    /* but for a last one that only the anchor has led to; or NULL */
    bool *populations; /* those that are inferred, or NULL */
    GPtrArray *spectra;
    size_t focus;       /* or HS_NONE */
    size_t best_ranked; /* the focus of saved work that names none */
    HsFocusKind focus_kind;
} HsClassifiedEquilibria;

/* As hs_spectrum_find, but at a fold the root that rounding has moved off zero is put back. */
HsSpectrum *hs_spectrum_at(HsField *field, const double *state, size_t wanted,
                           const HsSpectrum *nearby, GCancellable *cancellable);

/* `field` is at the settings' values, and they say which is in focus. `nearby` may be NULL. */
HsClassifiedEquilibria *hs_equilibria_classify(HsField *field, const HsEquilibria *equilibria,
                                               const HsSettings *settings,
                                               const HsClassifiedEquilibria *nearby,
                                               GCancellable *cancellable);
void hs_classified_equilibria_free(HsClassifiedEquilibria *classified);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsClassifiedEquilibria, hs_classified_equilibria_free)

/* The equilibrium in focus, or NULL. `classified` may be NULL too. */
const HsClassifiedEquilibrium *hs_equilibrium_in_focus(const HsClassifiedEquilibria *classified);

extern const HsTaskType hs_equilibria_task; /* gives HsEquilibria */
extern const HsTaskType hs_spectra_task;    /* gives HsClassifiedEquilibria */
