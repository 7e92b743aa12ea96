#include "cli/command.h"
#include "cli/output.h"
#include "explore/tasks/store.h"
#include "plot/plot.h"

#include <glib/gi18n-lib.h>

/* An axis that is not given keeps its default, or takes the other's if its own has been given. */
static bool read_axes(HsCall *call, const char *const texts[2])
{
    static const char *const options[] = {"--x", "--y"};
    size_t *axes = call->settings->chart;
    const size_t defaults[2] = {axes[0], axes[1]};

    for (size_t k = 0; k < 2; k++)
        if (texts[k] != NULL && !hs_call_read_axis(call, options[k], texts[k], &axes[k]))
            return false;
    for (size_t k = 0; k < 2; k++) {
        if (texts[k] != NULL)
            continue;
        if (axes[k] == axes[1 - k])
            axes[k] = defaults[1 - k];
        if (!hs_call_read_axis(call, options[k], NULL, &axes[k]))
            return false;
    }
    if (axes[0] == axes[1])
        hs_complain("%s", _("--x and --y must be two different parameters"));
    return axes[0] != axes[1];
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *x = NULL;
    g_autofree char *y = NULL;
    gboolean with_homoclinics = true;
    gboolean with_cycles = true;
    g_auto(GStrv) histories = NULL;
    gboolean as_json = false;
    gboolean as_csv = false;
    const GOptionEntry options[] = {
        {"x", 0, 0, G_OPTION_ARG_STRING, &x,
         N_("The parameter across the chart (default: the model’s, over its slider’s range)"),
         N_("NAME=LO:HI")},
        {"y", 0, 0, G_OPTION_ARG_STRING, &y, N_("The parameter up the chart"), N_("NAME=LO:HI")},
        {"no-homoclinics", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &with_homoclinics,
         N_("Leave out the homoclinic curves and those of cycles, which take longest"), NULL},
        {"no-cycles", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &with_cycles,
         N_("Leave out the folds of cycles, period doublings and tori"), NULL},
        HS_TOTALS_OPTION(&histories),
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &as_csv, N_("Print the curves and points as CSV"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, options);
    HsReportForm form;

    if (call == NULL || !hs_call_read_histories(call, histories) ||
        !hs_call_require_autonomous(call, HS_NONE, HS_NONE) ||
        !read_axes(call, (const char *[]){x, y}) ||
        !hs_call_require_autonomous(call, call->settings->chart[0], call->settings->chart[1]) ||
        !hs_read_form(as_json, as_csv, &form))
        return HS_EXIT_WRONG_CALL;

    g_autoptr(HsSnapshot) snapshot =
        hs_snapshot_of_task(call->settings, !with_homoclinics ? HS_TASK_CHART
                                            : with_cycles     ? HS_TASK_CYCLE_CURVES
                                                              : HS_TASK_HOMOCLINICS);
    g_autofree char *csv = as_csv ? hs_plot_csv(HS_PANEL_CHART, snapshot) : NULL;
    HsReport *report = hs_output_begin(call->settings, form);
    if (as_csv)
        (void)fputs(csv, stdout); /* main() checks the stream */
    hs_output_reduction(report, snapshot->chart_reduction);
    hs_report_chart(report, snapshot);
    hs_output_end(report, "  ");
    return HS_EXIT_DONE;
}

const HsCommand hs_chart_command = {
    "chart", N_("Find the bifurcation curves and points in two parameters"), run};
