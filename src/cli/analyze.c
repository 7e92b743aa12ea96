#include "cli/command.h"
#include "cli/output.h"
#include "report/document.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

static HsExit print_document(const HsSettings *settings)
{
    g_auto(GStrv) caveats = NULL;
    g_autofree char *latex = hs_report_as_latex(settings, &caveats, NULL);

    g_print("%s", latex);
    for (size_t i = 0; caveats[i] != NULL; i++)
        hs_complain(_("warning: %s"), caveats[i]);
    return HS_EXIT_DONE;
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *along = NULL;
    g_auto(GStrv) histories = NULL;
    gboolean as_json = false;
    gboolean as_latex = false;
    const GOptionEntry options[] = {
        {"along", 0, 0, G_OPTION_ARG_STRING, &along,
         N_("Vary this parameter (default: the first delay, over its slider’s range)"),
         N_("NAME=LO:HI")},
        HS_TOTALS_OPTION(&histories),
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        {"latex", 0, 0, G_OPTION_ARG_NONE, &as_latex, N_("Print the report as a LaTeX document"),
         NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, options);

    if (call == NULL || !hs_call_read_histories(call, histories) ||
        !hs_call_require_autonomous(call, HS_NONE, HS_NONE) ||
        (along != NULL && !(hs_call_read_axis(call, "--along", along, &call->settings->along) &&
                            hs_call_require_autonomous(call, call->settings->along, HS_NONE))))
        return HS_EXIT_WRONG_CALL;
    if (as_json && as_latex) {
        hs_complain("%s", _("give either --json or --latex, not both"));
        return HS_EXIT_WRONG_CALL;
    }

    call->settings->panels = HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    if (as_latex)
        return print_document(call->settings);
    hs_settings_list_all(call->settings);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(call->settings, NULL);
    g_autofree char *status = hs_word_status(snapshot);
    HsReport *report = hs_output_begin(call->settings, as_json ? HS_REPORT_JSON : HS_REPORT_PROSE);
    hs_report_section(report, status, NULL);
    hs_report_equilibria(report, snapshot);
    hs_output_end(report, "    ");
    return HS_EXIT_DONE;
}

const HsCommand hs_analyze_command = {
    "analyze", N_("Find equilibria, their roots, and the bifurcations along a parameter"), run};
