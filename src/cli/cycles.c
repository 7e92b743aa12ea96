#include "cli/command.h"
#include "cli/output.h"
#include "explore/tasks/store.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_SAMPLES = 1000000,
    MOST_NUMBERS = 10000000, /* in all the samples, which take some seconds to print */
};

/* A row of samples also names its cycle and its time. */
static bool check_samples(size_t samples, size_t count, const HsModel *model)
{
    const size_t row = model->n + 2;

    if (samples * count * row <= MOST_NUMBERS)
        return true;
    hs_complain(
        _("--samples %zu for each of %zu cycles is past the limit of %d numbers; ask for at "
          "most %zu, or for one value with --at"),
        samples, count, MOST_NUMBERS, MOST_NUMBERS / (count * row));
    return false;
}

static HsExit compute_and_print(const HsSettings *settings, HsTask task, HsReportForm form,
                                size_t samples)
{
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_of_task(settings, task);

    if (snapshot->fault != NULL) {
        hs_complain("--at: %s", snapshot->fault);
        return HS_EXIT_WRONG_CALL;
    }
    g_autoptr(GPtrArray) orbits = hs_orbits_to_report(snapshot, form);
    if (!check_samples(samples, orbits->len, settings->model))
        return HS_EXIT_WRONG_CALL;

    HsReport *report = hs_output_begin(settings, form);
    hs_output_reduction(report, snapshot->sweep_reduction);
    hs_report_cycles(report, snapshot, orbits, samples);
    hs_output_end(report, "  ");
    return snapshot->orbits_missing ? HS_EXIT_UNFINISHED : HS_EXIT_DONE;
}

static bool read_value(HsCall *call, const char *text)
{
    HsSettings *settings = call->settings;
    const HsRange range = hs_settings_axis(settings, settings->along).range;

    if (!hs_call_read_number(call, "--at", text, &settings->values[settings->along]))
        return false;
    if (text == NULL || hs_range_contains(range, settings->values[settings->along]))
        return true;

    g_autofree char *bounds = hs_word_range(range, 6);
    /* Translators: a number, then a range such as “0 to 2.5”. */
    hs_complain(_("--at %s lies outside the range of --along, which is %s"), text, bounds);
    return false;
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *along = NULL;
    g_autofree char *at = NULL;
    int samples = 0;
    g_auto(GStrv) histories = NULL;
    gboolean as_json = false;
    gboolean as_csv = false;
    const GOptionEntry options[] = {
        {"along", 0, 0, G_OPTION_ARG_STRING, &along,
         N_("Vary this parameter (default: the first delay, over its slider’s range)"),
         N_("NAME=LO:HI")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Give only the cycles at exactly this value"),
         N_("VALUE")},
        {"samples", 0, 0, G_OPTION_ARG_INT, &samples,
         N_("Give each cycle’s course over one period, in N equal steps"), N_("N")},
        HS_TOTALS_OPTION(&histories),
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &as_csv, N_("Print the cycles as CSV"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, options);
    HsReportForm form;

    if (call == NULL || !hs_call_read_histories(call, histories) ||
        !hs_call_require_autonomous(call, HS_NONE, HS_NONE) ||
        !hs_call_read_axis(call, "--along", along, &call->settings->along) ||
        !read_value(call, at) ||
        !hs_call_require_autonomous(call, call->settings->along, HS_NONE) ||
        !hs_read_form(as_json, as_csv, &form))
        return HS_EXIT_WRONG_CALL;
    if (samples < 0 || samples > MOST_SAMPLES)
        hs_complain("%s", _("--samples must be between 1 and 1000000"));
    else if (samples > 0 && form == HS_REPORT_PROSE)
        hs_complain("%s", _("--samples needs --json or --csv"));
    else
        return compute_and_print(call->settings, at != NULL ? HS_TASK_ORBITS : HS_TASK_CYCLES, form,
                                 (size_t)samples);
    return HS_EXIT_WRONG_CALL;
}

const HsCommand hs_cycles_command = {"cycles", N_("Follow the periodic orbits along a parameter"),
                                     run};
