/* A run, advanced one accepted step at a time. Private to this folder. */
#pragma once

#include "analysis/flow/solver.h"

HsSolver *hs_solver_new(HsField *field, const HsHistory *history, const HsRunOptions *options,
                        GCancellable *cancellable);
void hs_solver_free(HsSolver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSolver, hs_solver_free)

/* Finds the state at the start, and its outputs. False, with the outcome set, if there is none. */
bool hs_solver_start(HsSolver *solver, double *outputs);

/* The next piece, which lasts until the next call; or NULL, with the outcome set. */
const HsPiece *hs_solver_advance(HsSolver *solver);

/* The variables, then the aux quantities, at a time of the latest piece. */
void hs_solver_outputs(HsSolver *solver, const HsPiece *piece, double t, double *outputs);
