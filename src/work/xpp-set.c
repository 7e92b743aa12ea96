/* XPP's `set name {a=1, x=2, total=50}` as a scene. */
#include "work/format.h"

#include "work/assign.h"

#include <glib/gi18n-lib.h>

/* Other keys are XPP's numerical and drawing options, which have no bearing here. */
static bool apply_item(HsSettings *settings, const char *key, const char *text, GError **error)
{
    size_t parameter = HS_NONE;
    size_t variable = HS_NONE;
    double value = 0;

    hs_directive_find_name(settings->model, key, &parameter, &variable);
    if (parameter == HS_NONE && variable == HS_NONE && g_ascii_strcasecmp(key, "total") != 0)
        return true;
    if (!hs_read_number(settings->model, text, key, &value, error))
        return false;

    if (parameter != HS_NONE)
        hs_settings_set_value(settings, parameter, value);
    else if (variable != HS_NONE)
        hs_settings_set_start(settings, 0, variable, value);
    else
        settings->span = fabs(value);
    return true;
}

static HsScene *read_set(const HsDirective *set, const HsSettings *defaults,
                         const GPtrArray *scenes, GArray *warnings)
{
    const size_t length = strcspn(set->text, "{");
    g_autofree char *name = g_strstrip(g_strndup(set->text, length));
    g_autofree char *id = hs_scenes_make_id(scenes, name);
    g_autoptr(GRegex) item = g_regex_new("([^\\s,{}=]++)\\s*=\\s*([^\\s,{}=]+)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const bool is_id =
        *name != '\0' && strpbrk(name, " \t") == NULL && hs_scenes_find(scenes, name) == HS_NONE;
    HsScene *scene = hs_scene_new(is_id ? name : id, *name != '\0' ? name : id, defaults);

    scene->is_xpp_set = true;
    for (g_regex_match(item, set->text + length, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autoptr(GError) error = NULL;
        g_autofree char *key = g_match_info_fetch(match, 1);
        g_autofree char *text = g_match_info_fetch(match, 2);
        if (!apply_item(scene->settings, key, text, &error))
            hs_diagnostics_warn(warnings, set->place, _("Part of this set is ignored: %s"),
                                error->message);
    }
    return scene;
}

void hs_xpp_sets_read(HsModel *model, GPtrArray *scenes, GArray *warnings)
{
    g_autoptr(HsSettings) defaults = hs_settings_new(model);

    for (size_t i = 0; i < model->directives->len; i++) {
        const HsDirective *directive = &g_array_index(model->directives, HsDirective, i);
        if (!g_str_equal(directive->keyword, "set"))
            continue;
        if (scenes->len >= HS_FORMAT_MAX_SCENES) {
            hs_diagnostics_warn(warnings, directive->place, _("Only the first %d scenes are read."),
                                HS_FORMAT_MAX_SCENES);
            return;
        }
        g_ptr_array_add(scenes, read_set(directive, defaults, scenes, warnings));
    }
}
