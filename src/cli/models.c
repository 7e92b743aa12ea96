#include "cli/command.h"
#include "cli/output.h"
#include "work/catalog.h"

#include <glib/gi18n-lib.h>

static void add_model(JsonBuilder *json, const char *id, const HsWork *work)
{
    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "id", id);
    hs_json_add_text(json, "title", work->model->title);
    hs_json_add_text(json, "source", work->model->source);
    hs_json_begin_array(json, "scenes");
    for (size_t i = 0; i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        hs_json_begin_object(json, NULL);
        hs_json_add_text(json, "id", scene->id);
        hs_json_add_text(json, "title", scene->title);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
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

    g_autoptr(JsonBuilder) json = json_builder_new();
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    hs_json_begin_array(json, NULL);
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(HsWork) work = hs_work_load(*id, hs_model_decode, &error);
        if (work == NULL)
            return hs_refuse(error);
        add_model(json, *id, work);
        add_rows(rows, *id, work, with_scenes);
    }
    json_builder_end_array(json);

    if (as_json)
        hs_json_print(json);
    else
        hs_print_table("", rows);
    return HS_EXIT_DONE;
}

const HsCommand hs_models_command = {"models", N_("List the models of the catalog"), run};
