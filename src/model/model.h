/* A model, read from `.ode` text:
 *
 *     E x′(t) = f(t, x(t), x(t − τ₁), …, x(t − τₘ), p)
 *
 * E is 1 on the first n_differential rows and 0 on the algebraic rows after them.
 * A model is immutable and reference-counted, so threads may share it. */
#pragma once

#include "model/diagnostic.h"

typedef struct {
    char *name;
    char *meaning; /* or NULL */
    bool nonnegative;
    double start;  /* at the default parameters; for an algebraic variable, the guess */
    char *history; /* the text of x(t) before the start, in t and parameters */
    bool jumps;    /* whether the start is given apart from the history, as `init` does */
    HsRange range; /* where to look and what to show; may be unset */
} HsVariable;

typedef enum {
    HS_ROLE_COEFFICIENT,
    HS_ROLE_DELAY, /* some lag depends on it, or `#: delay` says so */
    HS_ROLE_HARVEST,
} HsRole;

typedef struct {
    char *name;
    char *meaning; /* or NULL */
    HsRole role;
    bool only_in_lags; /* f does not depend on it, so neither do the equilibria */
    double value;
    HsRange range;    /* the slider's: always set, and holds `value` */
    bool range_given; /* by the text; otherwise it is a guess */
    bool is_share;    /* the equations take it from 1 */
    HsPlace
        value_place; /* where the text gives the value; if it gives none, empty, after the name */
} HsParameter;

/* A `#:` line that the reader leaves to saved work and scenes, or an XPP `set` (keyword "set"). */
typedef struct {
    HsPlace place;
    char *keyword;
    char *text;
} HsDirective;

/* What the `@` options say about a run and its view. */
typedef struct {
    double start_time;
    double span;    /* 0 if not given */
    size_t plot[3]; /* outputs (variables, then aux) for the axes; HS_NONE for time, or no third */
    HsBox plot_box; /* may be unset */
    HsRange continued; /* AUTO's range for a parameter; may be unset */
    size_t sliders[3]; /* parameters, or HS_NONE */
} HsOptions;

/* How a reduced model keeps a conserved total on its level: one variable's rate has a term that
 * restores it at the rate κ. The root −κ and the multiplier e^(−κT) are no part of any result. */
typedef struct {
    size_t variable;
    double rate;
    bool feeds_back; /* whether other equations read that variable */
} HsRestoring;

typedef struct HsProgram HsProgram;

typedef struct HsModel HsModel;
struct HsModel {
    char *text; /* the source, as UTF-8 with \n line ends */
    char *file_name;
    char *title;  /* or NULL */
    char *source; /* or NULL */
    GStrv notes;
    size_t end_line; /* that of `done`, or else the one after the last */

    size_t n; /* variables, the algebraic ones included */
    size_t n_differential;
    HsVariable *variables;
    size_t n_parameters;
    HsParameter *parameters;
    size_t n_aux;
    GStrv aux_names;

    size_t n_lags;        /* m + 1: lag 0 is the present */
    size_t n_switches;    /* the steps, signs, floors and comparisons at which f can jump */
    bool depends_on_time; /* f mentions t */
    bool lags_vary;       /* some lag depends on t or on the state */

    HsOptions options;
    GArray *directives;  /* of HsDirective, in order */
    GArray *diagnostics; /* of HsDiagnostic: notes and warnings */
    HsProgram *program;  /* the compiled equations, for HsField */

    /* Only a model from hs_reduction_new has these. It shares its texts with its origin. */
    HsModel *origin;
    size_t n_totals;
    HsRestoring *restorings;
};

/* A file's bytes, in any usual encoding and with any line ends, as UTF-8 with \n line ends. */
char *hs_model_decode(GBytes *bytes, const char *file_name, GError **error);

/* Reads UTF-8 text. On failure the error reads `FILE:LINE:COLUMN: what is wrong`.
 * `diagnostics`, if not NULL, receives all that was found, errors included. */
HsModel *hs_model_read(const char *text, const char *file_name, GArray **diagnostics,
                       GError **error);

HsModel *hs_model_ref(HsModel *model);
void hs_model_unref(HsModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsModel, hs_model_unref)

/* These match exactly first, then ignoring case and taking τ for tau. Unknown names give HS_NONE.
 */
size_t hs_model_find_parameter(const HsModel *model, const char *name);
size_t hs_model_find_variable(const HsModel *model, const char *name);

/* The name of an output: the variables come first, then the aux quantities. */
const char *hs_model_output_name(const HsModel *model, size_t output);

/* How many differential variables are free on a level of the totals. */
static inline size_t hs_model_dimension(const HsModel *model)
{
    return model->n_differential - model->n_totals;
}

/* Whether a variable is only what the others leave of a total, so that no equation reads it. */
static inline bool hs_model_eliminates(const HsModel *model, size_t variable)
{
    for (size_t i = 0; i < model->n_totals; i++)
        if (model->restorings[i].variable == variable)
            return !model->restorings[i].feeds_back;
    return false;
}

/* Whether equilibria and all that rests on them are defined: no t in f, and constant lags. */
static inline bool hs_model_is_autonomous(const HsModel *model)
{
    return !model->depends_on_time && !model->lags_vary;
}
