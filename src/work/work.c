#include "work/work.h"

#include "work/format.h"

#include <glib/gi18n-lib.h>

HsWork *hs_work_read(const char *text, const char *file_name, GArray **diagnostics, GError **error)
{
    g_autoptr(GArray) found = NULL;
    HsModel *model = hs_model_read(text, file_name, &found, error);

    if (diagnostics != NULL)
        *diagnostics = model == NULL ? g_array_ref(found) : NULL;
    if (model == NULL)
        return NULL;

    HsWork *work = g_atomic_rc_box_new0(HsWork);
    work->model = model;
    work->diagnostics = hs_diagnostics_copy(found);

    g_autoptr(GPtrArray) blocks = hs_blocks_read(model, work->diagnostics);
    const HsBlock *opening = blocks->pdata[0];
    work->settings = hs_settings_copy(opening->scene->settings);
    work->is_newer = opening->format > HS_FORMAT_VERSION;
    work->scenes = hs_blocks_take_scenes(blocks);
    hs_xpp_sets_read(model, work->scenes, work->diagnostics);

    if (diagnostics != NULL)
        *diagnostics = g_array_ref(work->diagnostics);
    return work;
}

HsWork *hs_work_load(const char *name, HsDecoder decode, GError **error)
{
    g_autofree char *shown = g_filename_display_name(name);
    g_autoptr(GBytes) bytes = hs_file_read(name, error);
    g_autofree char *text = bytes != NULL ? decode(bytes, shown, error) : NULL;

    return text != NULL ? hs_work_read(text, shown, NULL, error) : NULL;
}

HsWork *hs_work_ref(HsWork *work)
{
    return g_atomic_rc_box_acquire(work);
}

static void work_clear(void *data)
{
    HsWork *work = data;

    hs_model_unref(work->model);
    hs_settings_free(work->settings);
    g_ptr_array_unref(work->scenes);
    g_array_unref(work->diagnostics);
}

void hs_work_unref(HsWork *work)
{
    g_atomic_rc_box_release_full(work, work_clear);
}

const HsScene *hs_work_find_scene(const HsWork *work, const char *id, GError **error)
{
    const size_t index = hs_scenes_find(work->scenes, id);

    if (index != HS_NONE)
        return work->scenes->pdata[index];

    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", scene->id);
    }
    if (known->len == 0)
        g_set_error(error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID,
                    _("There is no scene “%s”: this model has no scenes."), id);
    else
        g_set_error(error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID,
                    _("There is no scene “%s”. The scenes are: %s."), id, known->str);
    return NULL;
}
