#include "explore/tasks/elsewhere.h"

#include "analysis/unfolding/point-search.h"
#include "work/catalog.h"
#include "work/reduce.h"
#include "work/work.h"

enum {
    MOST_PAIRS = 66, /* all those of 12 parameters */
    KINDS = HS_CUSP + 1,
};

typedef struct {
    const HsSettings *settings;
    HsBudget budget;
    HsPointElsewhere nearest[KINDS];
    double distances[KINDS]; /* from the present values, in parts of the sliders */
} Search;

static void survey_pair(Search *search, size_t first, size_t second)
{
    const HsSettings *settings = search->settings;
    const HsAxis x = hs_settings_axis(settings, first), y = hs_settings_axis(settings, second);
    g_autoptr(HsReduction) reduction = hs_settings_reduce(settings, first, second);
    if (reduction->model == NULL)
        return;

    g_autoptr(HsField) field = hs_field_new(reduction->model, settings->values);
    g_autoptr(GPtrArray) points = hs_unfoldable_points(field, x, y, &search->budget);
    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];
        const double distance =
            hypot((point->at.x - settings->values[first]) / hs_range_width(x.range),
                  (point->at.y - settings->values[second]) / hs_range_width(y.range));

        if (distance < search->distances[point->kind]) {
            search->distances[point->kind] = distance;
            search->nearest[point->kind] =
                (HsPointElsewhere){{first, second}, point->kind, point->at};
        }
    }
}

static void survey_pairs(const HsSettings *settings, GCancellable *cancellable, GArray *points)
{
    const size_t *chart = settings->chart;
    Search search = {.settings = settings,
                     .budget = hs_budget_new(hs_standard_work(settings->model->n), cancellable)};
    size_t surveyed = 0;

    for (size_t kind = 0; kind < KINDS; kind++)
        search.distances[kind] = INFINITY;
    for (size_t second = 1; second < settings->model->n_parameters; second++)
        for (size_t first = 0; first < second; first++)
            if ((first != MIN(chart[0], chart[1]) || second != MAX(chart[0], chart[1])) &&
                surveyed++ < MOST_PAIRS && hs_budget_lasts(&search.budget))
                survey_pair(&search, first, second);
    for (size_t kind = 0; kind < KINDS; kind++)
        if (isfinite(search.distances[kind]))
            g_array_append_val(points, search.nearest[kind]);
}

static bool take_scene(HsElsewhere *elsewhere, const char *model_id, const char *text,
                       const char *file_name)
{
    g_autoptr(HsWork) work = hs_work_read(text, file_name, NULL, NULL);

    for (size_t i = 0; work != NULL && i < work->scenes->len; i++) {
        const HsScene *scene = work->scenes->pdata[i];
        if (scene->settings->panels & HS_PANELS(HS_PANEL_UNFOLDING)) {
            elsewhere->model_id = model_id;
            elsewhere->scene_id = g_strdup(scene->id);
            elsewhere->scene_title = g_strdup(scene->title);
            return true;
        }
    }
    return false;
}

HsElsewhere *hs_elsewhere_find(const HsSettings *settings, GCancellable *cancellable)
{
    HsElsewhere *elsewhere = g_new0(HsElsewhere, 1);

    elsewhere->points = g_array_new(false, false, sizeof(HsPointElsewhere));
    survey_pairs(settings, cancellable, elsewhere->points);

    bool found = elsewhere->points->len > 0 ||
                 take_scene(elsewhere, "", settings->model->text, settings->model->file_name);
    for (const char *const *id = hs_catalog_ids(); !found && *id != NULL; id++) {
        g_autofree char *text = hs_catalog_text(*id);
        found = take_scene(elsewhere, *id, text, *id);
    }
    return elsewhere;
}

void hs_elsewhere_free(HsElsewhere *elsewhere)
{
    g_array_unref(elsewhere->points);
    g_free(elsewhere->scene_id);
    g_free(elsewhere->scene_title);
    g_free(elsewhere);
}
