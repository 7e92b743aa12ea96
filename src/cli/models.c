#include "cli/command.h"
#include "cli/output.h"
#include "work/catalog.h"

#include <glib/gi18n-lib.h>

static void add_model(HsReport *report, const char *id, const HsWork *work)
{
    hs_report_begin_row(report, "");
    hs_report_text(report, "id", id);
    hs_report_text(report, "title", work->model->title);
    hs_report_text(report, "source", work->model->source);
    hs_report_begin_list(report, "scenes");
    for (size_t i = 0; i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        hs_report_begin_row(report, "");
        hs_report_text(report, "id", scene->id);
        hs_report_text(report, "title", scene->title);
        hs_report_end(report);
    }
    hs_report_end(report);
    hs_report_end(report);
}

static void add_row(GPtrArray *rows, const char *id, const char *title, const char *source)
{
    g_ptr_array_add(rows, g_strdupv((GStrv)(const char *[]){id, title, source, NULL}));
}

static void add_rows(GPtrArray *rows, const char *id, const HsWork *work, bool with_scenes)
{
    add_row(rows, id, work->model->title, work->model->source);
    for (size_t i = 0; with_scenes && i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        g_autofree char *indented = g_strconcat("  ", scene->id, NULL);
        add_row(rows, indented, scene->title, scene->source);
    }
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    gboolean as_json = false;
    gboolean with_scenes = false;
    const GOptionEntry options[] = {
        {"scenes", 0, 0, G_OPTION_ARG_NONE, &with_scenes, N_("List each model’s scenes too"), NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!hs_command_parse(command, arguments, options))
        return HS_EXIT_WRONG_CALL;

    g_autoptr(HsReport) report = hs_report_new(as_json ? HS_REPORT_JSON : HS_REPORT_PROSE, stdout);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    hs_report_begin_list(report, "");
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(HsWork) work = hs_work_load(*id, hs_model_decode, &error);
        if (work == NULL)
            return hs_refuse(error);
        add_model(report, *id, work);
        add_rows(rows, *id, work, with_scenes);
    }
    hs_report_end(report);

    if (!as_json)
        hs_print_table("", rows);
    return HS_EXIT_DONE;
}

const HsCommand hs_models_command = {"models", N_("List the models of the catalog"), run};
