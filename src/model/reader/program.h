/* A model's equations as a graph, and the tapes made from it. Private to this folder. */
#pragma once

#include "model/algebra/tape.h"
#include "model/capacity.h"
#include "model/reader/syntax.h"

/* What each tape computes. */
typedef enum {
    HS_TAPE_RATES,                /* f */
    HS_TAPE_AUX,                  /* the aux quantities */
    HS_TAPE_SWITCHES,             /* the steps at which f can jump */
    HS_TAPE_JACOBIAN,             /* f, then every Aₖ */
    HS_TAPE_PARAMETER_DERIVATIVE, /* of f */
    HS_TAPE_JACOBIAN_DERIVATIVE,  /* of every Aₖ */
    HS_TAPE_BILINEAR,
    HS_TAPE_TRILINEAR,
    HS_TAPE_STEADY,          /* f(x, …, x) */
    HS_TAPE_STEADY_JACOBIAN, /* the same, then ΣAₖ */
    HS_TAPE_CONSTANT_LAGS,   /* every τₖ, NaN where it varies */
    HS_TAPE_LAG_DERIVATIVE,  /* of the same */
    HS_TAPE_LAG,             /* plus k: τₖ alone */
    HS_TAPE_COUNT = HS_TAPE_LAG + HS_MOST_DELAYS + 1,
} HsTapeKind;

struct HsProgram {
    HsSyntax *syntax;
    HsGraph *graph;
    size_t n, n_aux, n_lags;
    const HsNode **outputs; /* f, then the aux quantities */
    const HsNode **jacobians;
    GPtrArray *switches;
    const HsNode *lags[HS_MOST_DELAYS + 1];
    HsPlace lag_places[HS_MOST_DELAYS + 1];
    bool *reads; /* for each entry of u, whether an output or a lag depends on it */

    GMutex lock; /* over the graph and the tapes, which grow on demand */
    HsTape *tapes[HS_TAPE_COUNT];
    void *angles; /* the HsAngles, found on demand too */
};

/* Takes the syntax. The reader fills in the rest. */
HsProgram *hs_program_new(HsSyntax *syntax);
void hs_program_free(HsProgram *program);

/* Fills in `jacobians`, unless they would be too large. */
bool hs_program_differentiate(HsProgram *program);

/* Compiles a tape when first asked, so that a model pays only for the derivatives it uses. */
const HsTape *hs_program_tape(HsProgram *program, HsTapeKind kind);

/* The value of lag k, or NaN if it varies. */
double hs_program_constant_lag(HsProgram *program, size_t k, const double *values);

/* Says what is wrong with lag k if it is constant and is negative or not finite; else NULL.
 * `place` receives where the text gives its first parameter's value, or else where it stands. */
char *hs_program_check_lag(const HsModel *model, size_t k, const double *values, HsPlace *place);
