#include "work/scene.h"

enum {
    MAX_ID_LENGTH = 40
};

HsScene *hs_scene_new(const char *id, const char *title, const HsSettings *settings)
{
    HsScene *scene = g_new0(HsScene, 1);

    scene->id = g_strdup(id);
    scene->title = g_strdup(title);
    scene->settings = hs_settings_copy(settings);
    scene->sliders = g_array_new(FALSE, FALSE, sizeof(size_t));
    scene->play.parameter = HS_NONE;
    return scene;
}

HsScene *hs_scene_copy(const HsScene *scene)
{
    HsScene *copy = hs_scene_new(scene->id, scene->title, scene->settings);

    copy->caption = g_strdup(scene->caption);
    copy->source = g_strdup(scene->source);
    g_array_append_vals(copy->sliders, scene->sliders->data, scene->sliders->len);
    copy->play = scene->play;
    copy->is_xpp_set = scene->is_xpp_set;
    return copy;
}

void hs_scene_free(HsScene *scene)
{
    if (scene == NULL)
        return;
    g_free(scene->id);
    g_free(scene->title);
    g_free(scene->caption);
    g_free(scene->source);
    hs_settings_free(scene->settings);
    g_array_unref(scene->sliders);
    g_free(scene);
}

GPtrArray *hs_scenes_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)hs_scene_free);
}

GPtrArray *hs_scenes_copy(const GPtrArray *scenes)
{
    GPtrArray *copy = hs_scenes_new();

    for (size_t i = 0; i < scenes->len; i++)
        g_ptr_array_add(copy, hs_scene_copy(scenes->pdata[i]));
    return copy;
}

size_t hs_scenes_find(const GPtrArray *scenes, const char *id)
{
    for (size_t i = 0; i < scenes->len; i++) {
        const HsScene *scene = scenes->pdata[i];
        if (g_str_equal(scene->id, id))
            return i;
    }
    return HS_NONE;
}

char *hs_scenes_make_id(const GPtrArray *scenes, const char *title)
{
    g_autofree char *ascii = g_str_to_ascii(title, "C");
    g_autoptr(GString) stem = g_string_new(NULL);

    for (const char *c = ascii; *c != '\0' && stem->len < MAX_ID_LENGTH; c++) {
        if (!g_ascii_isalnum(*c))
            continue;
        if (stem->len > 0 && !g_ascii_isalnum(c[-1]))
            g_string_append_c(stem, '-');
        g_string_append_c(stem, g_ascii_tolower(*c));
    }
    if (stem->len == 0)
        g_string_assign(stem, "scene");

    char *id = g_strdup(stem->str);
    for (unsigned suffix = 2; hs_scenes_find(scenes, id) != HS_NONE; suffix++) {
        g_free(id);
        id = g_strdup_printf("%s-%u", stem->str, suffix);
    }
    return id;
}
