#include "app/editor/load.h"

#include "export/embed.h"
#include "work/catalog.h"

typedef struct {
    char *name;
    bool is_copy;
} Load;

static void load_free(void *data)
{
    Load *load = data;

    g_free(load->name);
    g_free(load);
}

static void load_in_thread(GTask *task, G_GNUC_UNUSED void *source, void *data,
                           G_GNUC_UNUSED GCancellable *cancellable)
{
    Load *load = data;
    GError *error = NULL;
    g_autofree char *shown = g_filename_display_basename(load->name);
    g_autoptr(GBytes) bytes = hs_file_read(load->name, &error);
    char *text = NULL;

    if (bytes != NULL) {
        const bool is_picture = hs_embed_is_picture(bytes);
        load->is_copy = is_picture || hs_catalog_contains(load->name);
        text = (is_picture ? hs_embed_extract : hs_model_decode)(bytes, shown, &error);
    }
    if (text != NULL)
        g_task_return_pointer(task, text, g_free);
    else
        g_task_return_error(task, error);
}

void hs_load_start(const char *name, GCancellable **current, GAsyncReadyCallback done, void *data)
{
    Load *load = g_new0(Load, 1);

    g_cancellable_cancel(*current);
    g_clear_object(current);
    *current = g_cancellable_new();
    load->name = hs_catalog_contains(name) ? g_strdup(name) : g_canonicalize_filename(name, NULL);

    g_autoptr(GTask) task = g_task_new(NULL, *current, done, data);
    g_task_set_task_data(task, load, load_free);
    g_task_run_in_thread(task, load_in_thread);
}

char *hs_load_finish(GAsyncResult *result, HsOrigin *origin, GError **error)
{
    const Load *load = g_task_get_task_data(G_TASK(result));

    if (origin != NULL)
        *origin = (HsOrigin){load->name, load->is_copy};
    return g_task_propagate_pointer(G_TASK(result), error);
}
