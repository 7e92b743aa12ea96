#include "cli/command.h"
#include "report/csv.h"
#include "work/history.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

static const double default_span = 20; /* as in XPP */
static const double default_rows = 1000;
static const double least_span = 1e-300;
static const double most_rows = 1e9;
static const double default_tolerance = 1e-8;
static const HsRange tolerances = {1e-15, 0.1};

typedef struct {
    size_t width;
    GString *row;
} Table;

static bool flush_row(Table *table)
{
    hs_csv_end_row(table->row);
    const bool written = fputs(table->row->str, stdout) != EOF;
    g_string_truncate(table->row, 0);
    return written;
}

static bool print_row(double t, const double *outputs, void *data)
{
    Table *table = data;

    hs_csv_add_number(table->row, t);
    for (size_t i = 0; i < table->width; i++)
        hs_csv_add_number(table->row, outputs[i]);
    return flush_row(table);
}

static HsExit simulate(const HsSettings *settings, const HsRunOptions *options, double step)
{
    const HsModel *model = settings->model;
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(GError) error = NULL;
    g_autoptr(HsHistory) history = hs_history_read(field, settings->histories->pdata[0], &error);
    g_autoptr(GString) row = g_string_new(NULL);
    Table table = {model->n + model->n_aux, row};

    if (history == NULL)
        return hs_refuse(error);
    hs_csv_add_text(row, "t");
    for (size_t i = 0; i < table.width; i++)
        hs_csv_add_text(row, hs_model_output_name(model, i));
    flush_row(&table);

    const HsRunOutcome outcome =
        hs_simulate(field, history, options, step, print_row, &table, NULL);
    g_autofree char *ending = hs_run_outcome_describe(outcome, model);
    if (ending != NULL && !ferror(stdout))
        hs_complain("%s", ending);
    return outcome.ending == HS_RUN_COMPLETE || outcome.ending == HS_RUN_EXTINCTION
               ? HS_EXIT_DONE
               : HS_EXIT_UNFINISHED;
}

static bool check_options(const HsRunOptions *options, double step)
{
    if (!hs_range_is_set(options->time))
        hs_complain(_("--until: the run must end after it starts, at t = %g"), options->time.low);
    else if (hs_range_width(options->time) < least_span)
        hs_complain(_("--until: the span of time must be at least %g"), least_span);
    else if (!(options->time.high + step > options->time.high))
        hs_complain(_("--step: %g is too small a step; it must be above zero"), step);
    else if (hs_range_width(options->time) / step > most_rows)
        hs_complain(_("--step: %g would print %.3g rows; the limit is %g"), step,
                    hs_range_width(options->time) / step, most_rows);
    else if (!hs_range_contains(tolerances, options->tolerance))
        hs_complain(_("--tolerance: %g is not between %g and %g"), options->tolerance,
                    tolerances.low, tolerances.high);
    else
        return true;
    return false;
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *until = NULL;
    g_autofree char *step_text = NULL;
    g_autofree char *tolerance = NULL;
    g_auto(GStrv) histories = NULL;
    const GOptionEntry entries[] = {
        {"until", 0, 0, G_OPTION_ARG_STRING, &until,
         N_("Run to this time (default: the model’s time span)"), "T"},
        {"step", 0, 0, G_OPTION_ARG_STRING, &step_text,
         N_("Print a row at this interval (default: 1000 rows)"), "DT"},
        {"history", 0, 0, G_OPTION_ARG_STRING_ARRAY, &histories,
         N_("Give a variable’s past and start, in t and parameters; may be repeated"),
         N_("NAME=EXPR")},
        {"tolerance", 0, 0, G_OPTION_ARG_STRING, &tolerance,
         N_("Allow this relative error in a step (default: 1e-8)"), "TOL"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, entries);
    if (call == NULL)
        return HS_EXIT_WRONG_CALL;

    HsSettings *settings = call->settings;
    const double start = settings->model->options.start_time;
    HsRunOptions options = {
        .time = {start, start + (settings->span > 0 ? settings->span : default_span)},
        .tolerance = default_tolerance,
    };
    if (settings->histories->len == 0)
        hs_settings_add_run(settings);
    if (!hs_call_read_histories(call, histories) ||
        !hs_call_read_number(call, "--until", until, &options.time.high) ||
        !hs_call_read_number(call, "--tolerance", tolerance, &options.tolerance))
        return HS_EXIT_WRONG_CALL;

    double step = hs_range_width(options.time) / default_rows;
    if (!hs_call_read_number(call, "--step", step_text, &step) || !check_options(&options, step))
        return HS_EXIT_WRONG_CALL;
    return simulate(settings, &options, step);
}

const HsCommand hs_simulate_command = {"simulate", N_("Run a model, and print its course as CSV"),
                                       run};
