/* A three-way merge of settings: the text before an edit, the text after it, and the user's own. */
#include "work/work.h"

#include "model/formula.h"
#include "work/format.h"

typedef struct {
    const HsSettings *own, *before, *after;
    HsSettings *merged; /* starts as `after` */
    bool edits_count;   /* whether what changed from `before` to `after` overrules `own` */
} Merge;

typedef size_t (*Finder)(const HsModel *from, size_t index, const HsModel *to);

static size_t same_parameter(const HsModel *from, size_t index, const HsModel *to)
{
    const char *name = from->parameters[index].name;
    const size_t found = hs_model_find_parameter(to, name);

    return found != HS_NONE && g_str_equal(name, to->parameters[found].name) ? found : HS_NONE;
}

static size_t same_output(const HsModel *from, size_t index, const HsModel *to)
{
    for (size_t i = 0; i < to->n + to->n_aux; i++)
        if (g_str_equal(hs_model_output_name(from, index), hs_model_output_name(to, i)))
            return i;
    return HS_NONE;
}

static size_t same_variable(const HsModel *from, size_t index, const HsModel *to)
{
    const size_t found = same_output(from, index, to);

    return found < to->n ? found : HS_NONE;
}

bool hs_models_share_defaults(const HsModel *a, const HsModel *b)
{
    for (size_t i = 0; i < a->n_parameters; i++) {
        const size_t same = same_parameter(a, i, b);
        if (same != HS_NONE && a->parameters[i].value != b->parameters[same].value)
            return false;
    }
    return true;
}

static bool ranges_equal(HsRange a, HsRange b)
{
    return a.low == b.low && a.high == b.high;
}

/* A range that the user did not choose follows the text, as it does when a value is edited. */
static void merge_values(const Merge *merge)
{
    const HsModel *model = merge->after->model;

    for (size_t i = 0; i < model->n_parameters; i++) {
        const size_t old = same_parameter(model, i, merge->own->model);
        if (old == HS_NONE)
            continue;
        const bool edited =
            merge->edits_count && merge->before->values[old] != merge->after->values[i];
        if (!merge->edits_count ||
            ranges_equal(merge->before->ranges[old], merge->after->ranges[i]))
            merge->merged->ranges[i] = merge->own->ranges[old];
        hs_settings_set_value(merge->merged, i,
                              edited ? merge->after->values[i] : merge->own->values[old]);
    }
}

/* The history in the new model. What no longer makes sense there falls back to the model's own. */
static GStrv move_history(const Merge *merge, char *const *history)
{
    HsModel *model = merge->after->model;
    GStrv moved = g_new0(char *, model->n + 1);

    for (size_t i = 0; i < model->n; i++) {
        const size_t old = same_variable(model, i, merge->own->model);
        g_autoptr(HsFormula) formula =
            old != HS_NONE ? hs_formula_read(model, history[old], NULL) : NULL;
        moved[i] = g_strdup(formula != NULL ? history[old] : "");
    }
    return moved;
}

static GPtrArray *move_runs(const Merge *merge, const GPtrArray *runs)
{
    GPtrArray *moved = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);

    for (size_t i = 0; i < runs->len; i++)
        g_ptr_array_add(moved, move_history(merge, runs->pdata[i]));
    return moved;
}

static bool histories_equal(char *const *a, char *const *b)
{
    return g_strv_equal((const char *const *)a, (const char *const *)b);
}

static bool runs_were_edited(const Merge *merge)
{
    g_autoptr(GPtrArray) before = move_runs(merge, merge->before->histories);
    const GPtrArray *after = merge->after->histories;
    bool same = before->len == after->len;

    for (size_t i = 0; same && i < after->len; i++)
        same = histories_equal(before->pdata[i], after->pdata[i]);
    return !same;
}

static void merge_runs(const Merge *merge)
{
    const HsModel *model = merge->after->model;
    const HsModel *old_model = merge->own->model;

    if (merge->edits_count && runs_were_edited(merge))
        return;
    g_ptr_array_unref(merge->merged->histories);
    merge->merged->histories = move_runs(merge, merge->own->histories);

    /* A start that was just typed shows in the first run, wherever that had been dragged. */
    for (size_t i = 0; i < model->n && merge->merged->histories->len > 0; i++) {
        const HsVariable *variable = &model->variables[i];
        const size_t old = same_variable(model, i, old_model);
        if (merge->edits_count && old != HS_NONE &&
            (g_strcmp0(variable->history, old_model->variables[old].history) != 0 ||
             (variable->jumps && variable->start != old_model->variables[old].start)))
            hs_settings_set_history(merge->merged, 0, i, "");
    }
}

/* Values of the old model, in the new one. */
static double *move_values(const Merge *merge, const double *values)
{
    const HsModel *model = merge->after->model;
    double *moved = g_new(double, model->n_parameters + 1);

    for (size_t i = 0; i < model->n_parameters; i++) {
        const size_t old = same_parameter(model, i, merge->own->model);
        moved[i] = old != HS_NONE ? values[old] : model->parameters[i].value;
    }
    return moved;
}

/* Gives `target` the pins of `source`, which is of the old model. */
static void move_pins(const Merge *merge, const HsSettings *source, HsSettings *target)
{
    g_ptr_array_set_size(target->pins, 0);
    for (size_t k = 0; k < source->pins->len; k++) {
        const HsPin *pin = source->pins->pdata[k];
        g_auto(GStrv) history = move_history(merge, pin->history);
        g_autofree double *values = move_values(merge, pin->values);
        hs_settings_add_pin(target, pin->label, values, (const char *const *)history);
    }
}

static void merge_pins(const Merge *merge)
{
    g_autoptr(HsSettings) unedited = hs_settings_copy(merge->after);

    move_pins(merge, merge->before, unedited);
    if (!merge->edits_count || hs_settings_equal(unedited, merge->after))
        move_pins(merge, merge->own, merge->merged);
}

/* NULL unless each variable of the new model was in the old one. */
static HsAnchor *move_anchor(const Merge *merge, const HsAnchor *anchor)
{
    const HsModel *model = merge->after->model;
    g_autofree double *state = g_new(double, model->n);

    if (anchor == NULL)
        return NULL;
    for (size_t i = 0; i < model->n; i++) {
        const size_t old = same_variable(model, i, merge->own->model);
        if (old == HS_NONE)
            return NULL;
        state[i] = anchor->state[old];
    }

    g_autofree double *values = move_values(merge, anchor->values);
    return hs_anchor_new(model, values, state);
}

static void merge_focus(const Merge *merge)
{
    if (merge->edits_count && (merge->before->focus != merge->after->focus ||
                               (merge->before->anchor == NULL) != (merge->after->anchor == NULL)))
        return;
    /* Typed values are a new start, so a focus that the user has not chosen is found afresh. */
    if (merge->edits_count && merge->own->focus == HS_NONE &&
        !hs_models_share_defaults(merge->before->model, merge->after->model))
        return;
    merge->merged->focus = merge->own->focus;
    merge->merged->is_as_saved &= merge->own->is_as_saved;
    hs_settings_set_anchor(merge->merged, move_anchor(merge, merge->own->anchor));
}

/* Names that go together, such as two axes, are carried over together or not at all.
 * Tells whether they were. Defaults shift with any edit, so they yield to the user's choice. */
static bool merge_names(const Merge *merge, Finder find, const size_t *own, const size_t *before,
                        size_t *merged, size_t count)
{
    const HsModel *from = merge->own->model;
    const HsModel *to = merge->after->model;
    const bool follows_text = merge->edits_count && memcmp(own, before, count * sizeof *own) == 0;
    size_t moved[HS_MOST_SERIES];

    for (size_t i = 0; i < count; i++) {
        moved[i] = own[i] != HS_NONE ? find(from, own[i], to) : HS_NONE;
        if (own[i] != HS_NONE && moved[i] == HS_NONE)
            return false;
        if (follows_text && merged[i] != moved[i])
            return false;
    }
    memcpy(merged, moved, count * sizeof *moved);
    return true;
}

static void merge_options(const Merge *merge, HsPanel panel, bool axes_changed)
{
    HsPanelOptions *options = &merge->merged->options[panel];

    if (merge->edits_count && !hs_panel_options_equal(&merge->before->options[panel], options))
        return;
    hs_panel_options_clear(options);
    *options = hs_panel_options_copy(&merge->own->options[panel]);
    for (size_t axis = 0; axes_changed && axis < 2; axis++)
        hs_panel_options_drop_texts(options, axis);
}

static void merge_styles(const Merge *merge, const GArray *own, const GArray *before,
                         GArray **merged)
{
    if (merge->edits_count && !hs_run_styles_equal(before, *merged))
        return;
    g_array_unref(*merged);
    *merged = hs_run_styles_copy(own);
}

/* A panel keeps its view, titles and notes as long as its axes show the same things. */
static void merge_axes(const Merge *merge)
{
    const HsSettings *own = merge->own;
    const HsSettings *before = merge->before;
    HsSettings *merged = merge->merged;
    HsPanels changed = 0;

    if (!merge_names(merge, same_parameter, &own->along, &before->along, &merged->along, 1))
        changed |= hs_panels_with(HS_AXES_ALONG);
    if (!merge_names(merge, same_variable, &own->measured, &before->measured, &merged->measured, 1))
        changed |= hs_panels_with(HS_AXES_MEASURED);
    if (!merge_names(merge, same_parameter, own->chart, before->chart, merged->chart, 2))
        changed |= hs_panels_with(HS_AXES_CHART);
    else if (!merge->edits_count || hs_point_choices_equal(before->point, merged->point))
        merged->point = own->point;
    if (!merge_names(merge, same_output, own->phase, before->phase, merged->phase, 3))
        changed |= hs_panels_with(HS_AXES_PHASE);
    if (!merge_names(merge, same_output, own->series, before->series, merged->series,
                     HS_MOST_SERIES))
        changed |= hs_panels_with(HS_AXES_TIME);
    if (!merge->edits_count || hs_turns_equal(before->turn, merged->turn))
        merged->turn = own->turn;

    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        const bool edited = !ranges_equal(before->views[panel].x, merged->views[panel].x) ||
                            !ranges_equal(before->views[panel].y, merged->views[panel].y);
        if (!(changed & HS_PANELS(panel)) && !(merge->edits_count && edited))
            merged->views[panel] = own->views[panel];
        merge_options(merge, panel, changed & HS_PANELS(panel));
    }
}

#define MERGE_FIELD(merge, field)                                                                  \
    if (!(merge).edits_count || (merge).before->field == (merge).after->field)                     \
    (merge).merged->field = (merge).own->field

/* `before` is NULL if nothing was edited. */
static HsSettings *merge_settings(const HsSettings *own, const HsSettings *before,
                                  const HsSettings *after)
{
    const Merge merge = {
        .own = own,
        .before = before != NULL ? before : own,
        .after = after,
        .merged = hs_settings_copy(after),
        .edits_count = before != NULL,
    };

    merge_values(&merge);
    merge_runs(&merge);
    merge_pins(&merge);
    merge_axes(&merge);
    merge_focus(&merge);
    merge_styles(&merge, own->run_styles, merge.before->run_styles, &merge.merged->run_styles);
    merge_styles(&merge, own->pin_styles, merge.before->pin_styles, &merge.merged->pin_styles);
    if (!merge.edits_count || hs_figures_share_page(merge.before->page, after->page))
        hs_settings_set_page(merge.merged, own->page);
    /* Saving writes down a span that suited the old `par` lines, and that one stays in force. */
    if (merge.edits_count || own->span > 0 || hs_models_share_defaults(own->model, after->model)) {
        MERGE_FIELD(merge, span);
    }
    MERGE_FIELD(merge, holds_time);
    MERGE_FIELD(merge, held_time);
    hs_settings_hold_time(merge.merged, merge.merged->holds_time, merge.merged->held_time);
    MERGE_FIELD(merge, branch);
    MERGE_FIELD(merge, predictions);
    MERGE_FIELD(merge, in_beta);
    MERGE_FIELD(merge, panels);
    return merge.merged;
}

HsSettings *hs_work_carry_over(const HsSettings *settings, const HsWork *work)
{
    return merge_settings(settings, NULL, work->settings);
}

static const HsSettings *scene_settings(const HsWork *work, const HsScene *scene)
{
    const HsScene *found = scene != NULL ? hs_work_find_scene(work, scene->id, NULL) : NULL;

    return found != NULL ? found->settings : NULL;
}

HsSettings *hs_work_follow_edit(const HsSettings *settings, const HsScene *scene,
                                const HsWork *before, const HsWork *after)
{
    g_return_val_if_fail(before->model == settings->model, NULL);

    const HsSettings *scene_before = scene_settings(before, scene);
    const HsSettings *scene_after = scene_settings(after, scene);
    g_autoptr(HsSettings) merged = merge_settings(settings, before->settings, after->settings);
    g_autoptr(HsSettings) unedited = hs_work_carry_over(settings, after);

    /* An edit to the model shows even where the scene would overrule it. */
    if (scene_before == NULL || scene_after == NULL || !hs_settings_equal(merged, unedited))
        return g_steal_pointer(&merged);
    return merge_settings(settings, scene_before, scene_after);
}
