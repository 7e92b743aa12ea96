#include "cli/command.h"

#include "export/embed.h"
#include "report/reduction-notes.h"
#include "work/assign.h"

#include <glib/gi18n-lib.h>

void hs_complain(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_printerr("hopfscotch-cli: %s\n", message);
}

HsExit hs_refuse(const GError *error)
{
    hs_complain("%s", error->message);
    return HS_EXIT_WRONG_CALL;
}

bool hs_read_form(bool as_json, bool as_csv, HsReportForm *form)
{
    *form = as_json ? HS_REPORT_JSON : as_csv ? HS_REPORT_CSV : HS_REPORT_PROSE;
    if (as_json && as_csv)
        hs_complain("%s", _("give either --json or --csv, not both"));
    return !(as_json && as_csv);
}

/* Says what is wrong with an option, and returns false. */
static bool reject(const char *option, const GError *error)
{
    hs_complain("%s: %s", option, error->message);
    return false;
}

/* The arguments that are no options, of which there must be `wanted`; NULL if the call is wrong. */
static GStrv parse_options(const HsCommand *command, GStrv arguments, const GOptionEntry *options,
                           const GOptionEntry *more_options, unsigned wanted)
{
    g_autofree char *program = g_strconcat("hopfscotch-cli ", command->name, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(wanted > 0 ? _("MODEL") : NULL);
    g_auto(GStrv) copy = g_strdupv(arguments);
    g_auto(GStrv) operands = NULL;
    const GOptionEntry rest[] = {
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GError) error = NULL;

    g_set_prgname(program);
    g_option_context_set_summary(context, _(command->summary));
    g_option_context_add_main_entries(context, options, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, rest, NULL);
    if (more_options != NULL) {
        g_option_context_add_main_entries(context, more_options, GETTEXT_PACKAGE);
        g_option_context_set_description(
            context, _("MODEL is a catalog id, an .ode file, or a figure exported as PNG or SVG."));
    }
    if (!g_option_context_parse_strv(context, &copy, &error)) {
        hs_complain(_("%s; see “%s --help”"), error->message, program);
        return NULL;
    }

    if (operands == NULL)
        operands = g_new0(char *, 1);
    if (g_strv_length(operands) == wanted)
        return g_steal_pointer(&operands);
    if (g_strv_length(operands) > wanted)
        hs_complain(_("unexpected argument “%s”; see “%s --help”"), operands[wanted], program);
    else
        hs_complain("%s", _("no MODEL given; “hopfscotch-cli models” lists the catalog"));
    return NULL;
}

bool hs_command_parse(const HsCommand *command, GStrv arguments, const GOptionEntry *options)
{
    g_auto(GStrv) operands = parse_options(command, arguments, options, NULL, 0);
    return operands != NULL;
}

static HsWork *load_work(const char *name)
{
    g_autoptr(GError) error = NULL;
    HsWork *work = hs_work_load(name, hs_embed_decode, &error);

    if (work == NULL) {
        g_printerr("%s\n", error->message);
        return NULL;
    }
    for (size_t i = 0; i < work->diagnostics->len; i++) {
        const HsDiagnostic *diagnostic = &g_array_index(work->diagnostics, HsDiagnostic, i);
        g_printerr("%s:%zu:%zu: %s: %s\n", work->model->file_name, diagnostic->place.line,
                   diagnostic->place.column,
                   diagnostic->severity == HS_SEVERITY_NOTE ? _("note") : _("warning"),
                   diagnostic->message);
    }
    return work;
}

/* Whether the lags are valid at the settings' values, but for one parameter's if it is given. */
static bool check_lags(const HsSettings *settings, size_t parameter, double value, GError **error)
{
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);

    if (parameter != HS_NONE)
        hs_field_set(field, parameter, value);
    return hs_field_check(field, error);
}

static bool choose_settings(HsCall *call, const char *scene, GStrv assignments)
{
    g_autoptr(GError) error = NULL;

    if (scene != NULL) {
        call->scene = hs_work_find_scene(call->work, scene, &error);
        if (call->scene == NULL)
            return reject("--scene", error);
    }
    call->settings =
        hs_settings_copy(call->scene != NULL ? call->scene->settings : call->work->settings);
    for (size_t i = 0; assignments != NULL && assignments[i] != NULL; i++)
        if (!hs_assign_value(call->settings, assignments[i], &error))
            return reject("--set", error);
    return check_lags(call->settings, HS_NONE, 0, &error) || reject("--set", error);
}

HsCall *hs_call_parse(const HsCommand *command, GStrv arguments, const GOptionEntry *options)
{
    g_auto(GStrv) assignments = NULL;
    g_autofree char *scene = NULL;
    g_autofree char *hold = NULL;
    const GOptionEntry common[] = {
        {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &assignments,
         N_("Give a parameter a value; may be repeated"), N_("NAME=VALUE")},
        {"scene", 0, 0, G_OPTION_ARG_STRING, &scene, N_("Start from one of the model’s scenes"),
         N_("ID")},
        {"hold-time", 0, 0, G_OPTION_ARG_STRING, &hold,
         N_("Analyse the equations with t at this value; runs use the true t"), N_("VALUE")},
        G_OPTION_ENTRY_NULL,
    };
    g_auto(GStrv) operands = parse_options(command, arguments, options, common, 1);

    if (operands == NULL)
        return NULL;
    g_autoptr(HsCall) call = g_new0(HsCall, 1);
    call->work = load_work(operands[0]);
    if (call->work == NULL || !choose_settings(call, scene, assignments))
        return NULL;
    call->settings->holds_time |= hold != NULL;
    if (!hs_call_read_number(call, "--hold-time", hold, &call->settings->held_time))
        return NULL;
    return g_steal_pointer(&call);
}

void hs_call_free(HsCall *call)
{
    if (call == NULL)
        return;
    hs_settings_free(call->settings);
    g_clear_pointer(&call->work, hs_work_unref);
    g_free(call);
}

static bool is_autonomous(const HsCall *call, size_t first, size_t second)
{
    const HsModel *model = call->work->model;
    g_autoptr(HsReduction) reduction = hs_settings_reduce(call->settings, first, second);
    g_autofree char *reason = hs_word_not_autonomous(model, reduction, first, second);

    if (reason != NULL)
        hs_complain(hs_reduction_needs_hold(reduction) ? _("%s: %s Use --hold-time VALUE.")
                                                       : "%s: %s",
                    model->file_name, reason);
    return reason == NULL;
}

bool hs_call_require_autonomous(const HsCall *call, size_t first, size_t second)
{
    return hs_model_is_autonomous(call->work->model) ||
           (is_autonomous(call, HS_NONE, HS_NONE) &&
            (first == HS_NONE || is_autonomous(call, first, second)));
}

bool hs_call_read_axis(HsCall *call, const char *option, const char *text, size_t *parameter)
{
    g_autoptr(GError) error = NULL;

    if (text == NULL) {
        if (*parameter == HS_NONE)
            hs_complain(_("%s: the model has no parameter for it"), option);
        return *parameter != HS_NONE;
    }
    if (!hs_assign_range(call->settings, text, parameter, &error))
        return reject(option, error);

    const HsRange range = call->settings->ranges[*parameter];
    if (call->work->model->parameters[*parameter].only_in_lags &&
        !check_lags(call->settings, *parameter, hs_range_at(range, 1e-9), &error))
        return reject(option, error);
    return true;
}

bool hs_call_read_number(const HsCall *call, const char *option, const char *text, double *value)
{
    g_autoptr(GError) error = NULL;

    if (text == NULL || hs_read_number(call->work->model, text, option, value, &error))
        return true;
    hs_refuse(error);
    return false;
}

bool hs_call_read_histories(HsCall *call, GStrv assignments)
{
    g_autoptr(GError) error = NULL;

    if (assignments != NULL && call->settings->histories->len == 0)
        hs_settings_add_run(call->settings);
    for (size_t i = 0; assignments != NULL && assignments[i] != NULL; i++)
        if (!hs_assign_history(call->settings, 0, assignments[i], &error))
            return reject("--history", error);
    return true;
}
