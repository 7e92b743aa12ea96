#include "analysis/flow/evolve.h"

#include <glib/gi18n-lib.h>

#define SAME_ROW 1e-9 /* of a step: only rounding parts such a row from the last */

enum {
    HISTORY_STEPS = 200 /* lest a pulse in the history go unseen */
};

static bool history_varies(const HsSystem *system)
{
    const HsHistory *history = system->history;
    const size_t n = system->n;
    g_autofree double *states = g_new0(double, 2 * n);

    history->eval(system->start_time, states, history->data);
    for (int k = 1; k <= HISTORY_STEPS; k++) {
        history->eval(system->start_time - system->longest_lag * k / HISTORY_STEPS, states + n,
                      history->data);
        for (size_t i = 0; i < n; i++)
            if (states[n + i] != states[i])
                return true;
    }
    return false;
}

HsRunOutcome hs_simulate(HsField *field, const HsHistory *history, const HsRunOptions *options,
                         double step, HsRowFunc on_row, void *data, GCancellable *cancellable)
{
    g_autoptr(HsSolver) solver = hs_solver_new(field, history, options, cancellable);
    g_autofree double *outputs = g_new(double, field->n + field->model->n_aux);
    const HsPiece *last = NULL;
    double printed = options->time.low;
    uint64_t row = 1;

    if (history_varies(&solver->system))
        solver->history_steps = HISTORY_STEPS;
    if (!hs_model_is_autonomous(field->model))
        solver->longest_step = MIN(solver->longest_step, step);
    if (!hs_solver_start(solver, outputs))
        return solver->outcome;

    bool wanted = on_row(printed, outputs, data);
    for (const HsPiece *piece; wanted && (piece = hs_solver_advance(solver)) != NULL;) {
        last = piece;
        for (; wanted; row++) {
            const double t = options->time.low + (double)row * step;

            if (t > piece->end || t >= options->time.high - SAME_ROW * step)
                break;
            hs_solver_outputs(solver, piece, t, outputs);
            wanted = on_row(printed = t, outputs, data);
        }
    }
    if (wanted && last != NULL && last->end > printed) {
        hs_solver_outputs(solver, last, last->end, outputs);
        on_row(last->end, outputs, data);
    }
    if (!wanted)
        return (HsRunOutcome){.ending = HS_RUN_CANCELLED, .time = printed, .variable = HS_NONE};
    return solver->outcome;
}

static char *describe_ending(HsRunOutcome outcome, const HsModel *model)
{
    const char *name = outcome.variable != HS_NONE ? model->variables[outcome.variable].name : NULL;
    const double t = outcome.time;

    switch (outcome.ending) {
    case HS_RUN_EXTINCTION:
        /* Translators: in these messages %s is a variable's name, and t is time. */
        return g_strdup_printf(_("%s reached zero at t = %.6g"), name, t);
    case HS_RUN_BLOW_UP:
        return g_strdup_printf(_("%s grew without bound at t = %.6g"), name, t);
    case HS_RUN_SINGULAR_CONSTRAINT:
        return g_strdup_printf(
            _("The algebraic constraint is singular, or has no solution, at t = %.6g"), t);
    case HS_RUN_UNDEFINED:
        if (name != NULL)
            return g_strdup_printf(_("%s or its rate has no finite value at t = %.6g"), name, t);
        if (model->lags_vary)
            return g_strdup_printf(
                _("A delay is negative, or the equations have no value, beyond t = %.6g"), t);
        return g_strdup_printf(_("The equations have no value beyond t = %.6g"), t);
    case HS_RUN_TOO_LONG:
        return g_strdup_printf(
            _("The run needs more than the limit of %zu steps, and stops at t = %.6g"),
            outcome.most_steps, t);
    case HS_RUN_TOO_LARGE:
        return g_strdup_printf(
            _("The run needs more than the limit of %zu MiB of memory, and stops at t = %.6g"),
            HS_MOST_RUN_BYTES >> 20, t);
    case HS_RUN_CANCELLED:
        return g_strdup_printf(_("The run was stopped at t = %.6g"), t);
    case HS_RUN_NEGATIVE_START:
        return g_strdup_printf(_("%s is a population, and cannot start below zero"), name);
    default:
        return NULL;
    }
}

static char *describe_doubt(HsRunOutcome outcome)
{
    switch (outcome.doubt) {
    case HS_DOUBT_SLIDING:
        return g_strdup_printf(
            _("From t = %.6g the run slides along a jump in the equations, and is less accurate"),
            outcome.doubt_time);
    case HS_DOUBT_UNDERFLOW:
        return g_strdup_printf(_("A variable became too small to compute with and counts as zero, "
                                 "though by t = %.6g it would be growing again"),
                               outcome.doubt_time);
    default:
        return NULL;
    }
}

char *hs_run_outcome_describe(HsRunOutcome outcome, const HsModel *model)
{
    g_autofree char *ending = describe_ending(outcome, model);
    g_autofree char *doubt = describe_doubt(outcome);

    if (ending != NULL && doubt != NULL)
        return g_strdup_printf("%s. %s", doubt, ending);
    return g_strdup(ending != NULL ? ending : doubt);
}
