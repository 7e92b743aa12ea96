/* What each directive means. Every reader checks all of its line before it changes anything. */
#include "work/format.h"

#include "analysis/chart/chart.h"
#include "model/formula.h"
#include "work/assign.h"
#include "work/work.h"

#include <glib/gi18n-lib.h>

typedef struct {
    HsBlock *block;
    HsScene *scene;
    HsSettings *settings;
    HsModel *model;
    const char *text;
    GStrv words;
    GError **error;
} Line;

static G_GNUC_PRINTF(2, 3) bool fail(const Line *line, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(
        line->error, g_error_new_valist(HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID, format, arguments));
    va_end(arguments);
    return false;
}

/* Cuts an item in two at a sign, in place. Gives the right side, or NULL with an error. */
static char *cut(const Line *line, char *item, char sign, const char *form)
{
    char *middle = strchr(item, sign);

    if (middle == NULL) {
        fail(line, _("“%s” should have the form %s."), item, form);
        return NULL;
    }
    *middle = '\0';
    g_strchomp(item);
    return g_strchug(middle + 1);
}

static bool is_nothing(const char *word)
{
    return g_str_equal(word, HS_FORMAT_NOTHING);
}

static bool parse_number(const Line *line, const char *text, double *value)
{
    return hs_read_number(line->model, text, _("the value"), value, line->error);
}

static bool parse_ends(const Line *line, char *text, double *first, double *second)
{
    const char *rest = cut(line, text, ':', _("LOW:HIGH"));

    return rest != NULL && parse_number(line, text, first) && parse_number(line, rest, second);
}

static bool parse_range(const Line *line, char *text, HsRange *range)
{
    if (!parse_ends(line, text, &range->low, &range->high))
        return false;
    return (hs_range_is_set(*range) && isfinite(hs_range_width(*range))) ||
           fail(line, _("A range must end above where it starts."));
}

static bool parse_parameter(const Line *line, const char *name, size_t *parameter)
{
    *parameter = HS_NONE;
    return is_nothing(name) || hs_read_parameter(line->model, name, parameter, line->error);
}

/* One of the first `count` outputs: the variables come first, then the aux quantities. */
static bool parse_output(const Line *line, const char *name, size_t count, size_t *output)
{
    for (*output = 0; *output < count; (*output)++)
        if (g_str_equal(name, hs_model_output_name(line->model, *output)))
            return true;
    *output = hs_model_find_variable(line->model, name);
    return *output != HS_NONE || is_nothing(name) ||
           fail(line, _("The model has no variable “%s”."), name);
}

static bool parse_panel(const Line *line, const char *name, HsPanel *panel)
{
    return hs_panel_from_name(name, panel) || fail(line, _("There is no panel “%s”."), name);
}

/* A number that counts from 1, as an index. */
static bool parse_ordinal(const Line *line, size_t *index)
{
    guint64 ordinal = 0;

    if (!g_ascii_string_to_unsigned(line->text, 10, 1, G_MAXINT, &ordinal, line->error))
        return false;
    *index = ordinal - 1;
    return true;
}

void hs_directive_find_name(const HsModel *model, const char *name, size_t *parameter,
                            size_t *variable)
{
    *parameter = hs_model_find_parameter(model, name);
    *variable = hs_model_find_variable(model, name);
    if (*variable != HS_NONE && g_str_equal(name, model->variables[*variable].name))
        *parameter = HS_NONE;
    else if (*parameter != HS_NONE)
        *variable = HS_NONE;
}

/* A list of NAME=VALUE, for parameters if `values` is given and for variables if `history` is. */
static bool parse_assignments(const Line *line, const char *text, double *values, GStrv history)
{
    g_auto(GStrv) items = hs_split_items(text, ",");

    for (GStrv item = items; *item != NULL; item++) {
        const char *value = cut(line, *item, '=', _("NAME=VALUE"));
        size_t parameter = HS_NONE;
        size_t variable = HS_NONE;
        if (value == NULL)
            return false;

        hs_directive_find_name(line->model, *item, &parameter, &variable);
        if (history != NULL && variable != HS_NONE) {
            g_autoptr(HsFormula) formula = hs_formula_read(line->model, value, line->error);
            if (formula == NULL)
                return false;
            g_free(history[variable]);
            history[variable] = g_strdup(value);
        } else if (values == NULL) {
            return fail(line, _("The model has no variable “%s”."), *item);
        } else if (!hs_read_parameter(line->model, *item, &parameter, line->error) ||
                   !parse_number(line, value, &values[parameter])) {
            return false;
        }
    }
    return true;
}

static GStrv blank_history(const HsModel *model)
{
    GStrv history = g_new0(char *, model->n + 1);

    for (size_t i = 0; i < model->n; i++)
        history[i] = g_strdup("");
    return history;
}

static bool read_prose(const Line *line, char **prose)
{
    g_free(*prose);
    *prose = *line->text != '\0' ? g_strdup(line->text) : NULL;
    return true;
}

static bool read_caption(const Line *line)
{
    return read_prose(line, &line->scene->caption);
}

static bool read_cite(const Line *line)
{
    return read_prose(line, &line->scene->source);
}

static bool read_values(const Line *line)
{
    const size_t size = line->model->n_parameters * sizeof(double);
    g_autofree double *values = g_memdup2(line->settings->values, size + sizeof(double));

    if (!parse_assignments(line, line->text, values, NULL))
        return false;
    memcpy(line->settings->values, values, size);
    return true;
}

/* NAME=LOW:HIGH, up to the colon: gives the text of the ends, or NULL. */
static char *parse_axis(const Line *line, char *item, size_t *parameter)
{
    char *ends = cut(line, item, '=', _("NAME=LOW:HIGH"));

    return ends != NULL && hs_read_parameter(line->model, item, parameter, line->error) ? ends
                                                                                        : NULL;
}

static bool read_range(const Line *line)
{
    g_auto(GStrv) items = hs_split_items(line->text, ",");
    g_autofree HsAxis *axes = g_new0(HsAxis, g_strv_length(items) + 1);

    for (size_t i = 0; items[i] != NULL; i++) {
        char *ends = parse_axis(line, items[i], &axes[i].parameter);
        if (ends == NULL || !parse_range(line, ends, &axes[i].range))
            return false;
    }
    for (size_t i = 0; items[i] != NULL; i++)
        line->settings->ranges[axes[i].parameter] = axes[i].range;
    return true;
}

static bool has_room(const Line *line, const GPtrArray *runs)
{
    return runs->len < HS_FORMAT_MAX_RUNS ||
           fail(line, _("At most %d runs and as many pins are read."), HS_FORMAT_MAX_RUNS);
}

static bool read_run(const Line *line)
{
    GPtrArray *runs = line->settings->histories;
    g_auto(GStrv) history = is_nothing(line->text) ? NULL : blank_history(line->model);

    if (history != NULL &&
        (!has_room(line, runs) || !parse_assignments(line, line->text, NULL, history)))
        return false;
    if (!line->block->has_runs)
        g_ptr_array_set_size(runs, 0);
    line->block->has_runs = true;
    if (history != NULL)
        g_ptr_array_add(runs, g_steal_pointer(&history));
    return true;
}

static bool read_pin(const Line *line)
{
    const size_t length = strcspn(line->text, ";");
    g_autofree char *assignments = g_strndup(line->text, length);
    g_autofree char *label = g_strdup(line->text[length] == ';' ? line->text + length + 1 : "");
    g_autofree double *values = g_new(double, line->model->n_parameters + 1);
    g_auto(GStrv) history = blank_history(line->model);

    for (size_t i = 0; i < line->model->n_parameters; i++)
        values[i] = line->model->parameters[i].value;
    if (!has_room(line, line->settings->pins) ||
        !parse_assignments(line, assignments, values, history))
        return false;
    hs_settings_add_pin(line->settings, *g_strstrip(label) != '\0' ? label : NULL, values,
                        (const char *const *)history);
    return true;
}

static bool read_span(const Line *line)
{
    double span = 0;

    if (!is_nothing(line->text) && !parse_number(line, line->text, &span))
        return false;
    if (span < 0)
        return fail(line, _("A span of time cannot be negative."));
    line->settings->span = span;
    return true;
}

static bool read_hold(const Line *line)
{
    double time = 0;

    if (!parse_number(line, line->text, &time))
        return false;
    hs_settings_hold_time(line->settings, true, time);
    return true;
}

static bool read_panels(const Line *line)
{
    HsPanels panels = 0;

    for (GStrv word = line->words; *word != NULL; word++) {
        HsPanel panel = HS_PANEL_PHASE;
        if (!parse_panel(line, *word, &panel))
            return false;
        panels |= HS_PANELS(panel);
    }
    line->settings->panels = panels;
    return true;
}

static bool read_along(const Line *line)
{
    size_t parameter = HS_NONE;

    if (!parse_parameter(line, line->words[0], &parameter))
        return false;
    line->settings->along = parameter;
    return true;
}

static bool store_axes(const Line *line, size_t axes[2], size_t across, size_t up)
{
    if (across == up && across != HS_NONE)
        return fail(line, _("The two axes must differ."));
    axes[0] = across;
    axes[1] = up;
    return true;
}

static bool read_chart(const Line *line)
{
    size_t across = HS_NONE;
    size_t up = HS_NONE;

    return parse_parameter(line, line->words[0], &across) &&
           parse_parameter(line, line->words[1], &up) &&
           store_axes(line, line->settings->chart, across, up);
}

/* Different outputs, one for each word, and HS_NONE in the places after them. */
static bool parse_outputs(const Line *line, size_t *outputs, size_t most)
{
    const size_t count = g_strv_length(line->words);

    for (size_t i = 0; i < most; i++) {
        outputs[i] = HS_NONE;
        if (i < count &&
            !parse_output(line, line->words[i], line->model->n + line->model->n_aux, &outputs[i]))
            return false;
        for (size_t k = 0; k < i; k++)
            if (outputs[i] != HS_NONE && outputs[k] == HS_NONE)
                return fail(line, _("Each axis but the last needs a variable."));
            else if (outputs[i] != HS_NONE && outputs[k] == outputs[i])
                return fail(line, _("“%s” is named twice."), line->words[i]);
    }
    return true;
}

static bool read_phase(const Line *line)
{
    const size_t count = g_strv_length(line->words);
    size_t axes[3];

    if (count < 2 || count > G_N_ELEMENTS(axes))
        return fail(line, _("“phase” takes 2 or 3 words."));
    if (is_nothing(line->words[0]))
        return fail(line, _("The first axis needs a variable."));
    if (!parse_outputs(line, axes, G_N_ELEMENTS(axes)))
        return false;
    memcpy(line->settings->phase, axes, sizeof axes);
    return true;
}

static bool read_series(const Line *line)
{
    size_t outputs[HS_MOST_SERIES];

    if (g_strv_length(line->words) > HS_MOST_SERIES)
        return fail(line, _("The time series shows at most %d variables."), HS_MOST_SERIES);
    if (!parse_outputs(line, outputs, HS_MOST_SERIES))
        return false;
    hs_settings_choose_series(line->settings, outputs, HS_MOST_SERIES);
    return true;
}

static bool read_turn(const Line *line)
{
    HsTurn turn = HS_USUAL_TURN;

    if (!parse_number(line, line->words[0], &turn.azimuth) ||
        !parse_number(line, line->words[1], &turn.elevation) ||
        !parse_number(line, line->words[2], &turn.zoom))
        return false;
    line->settings->turn = hs_turn_limited(turn);
    return true;
}

static bool read_measure(const Line *line)
{
    size_t variable = HS_NONE;

    if (!parse_output(line, line->words[0], line->model->n, &variable))
        return false;
    line->settings->measured = variable;
    return true;
}

static bool read_focus(const Line *line)
{
    return parse_ordinal(line, &line->settings->focus);
}

static bool read_follow(const Line *line)
{
    const HsModel *model = line->model;
    g_autofree double *values = g_new(double, model->n_parameters + 1);
    g_autofree double *state = g_new0(double, model->n + 1);
    g_auto(GStrv) texts = blank_history(model);

    for (size_t i = 0; i < model->n_parameters; i++)
        values[i] = model->parameters[i].value;
    if (!parse_assignments(line, line->text, values, texts))
        return false;
    for (size_t i = 0; texts[i] != NULL; i++) {
        if (*texts[i] == '\0')
            return fail(line, _("“%s” needs a value."), model->variables[i].name);
        if (!parse_number(line, texts[i], &state[i]))
            return false;
    }
    hs_settings_set_anchor(line->settings, hs_anchor_new(model, values, state));
    return true;
}

static bool read_branch(const Line *line)
{
    return parse_ordinal(line, &line->settings->branch);
}

static bool read_point(const Line *line)
{
    const size_t count = g_strv_length(line->words);
    HsPointChoice choice = {.chosen = true, .placed = count == 3};

    if (count != 1 && count != 3)
        return fail(
            line,
            _("“point” takes a kind, which the values of the chart’s two parameters may follow."));
    while (!g_str_equal(line->words[0], hs_special_kind_name(choice.kind)))
        if (choice.kind++ == HS_CUSP)
            return fail(line,
                        _("“%s” is not one of bogdanov-takens, generalized-hopf, zero-hopf, "
                          "double-hopf and cusp."),
                        line->words[0]);
    if (choice.placed && !(parse_number(line, line->words[1], &choice.near.x) &&
                           parse_number(line, line->words[2], &choice.near.y)))
        return false;
    line->settings->point = choice;
    return true;
}

static bool read_show(const Line *line)
{
    if (g_str_equal(line->text, "predictions"))
        line->settings->predictions = true;
    else if (g_str_equal(line->text, "beta"))
        line->settings->in_beta = true;
    else
        return fail(line, _("There is nothing called “%s” to show."), line->text);
    return true;
}

static bool read_view(const Line *line)
{
    HsPanel panel = HS_PANEL_PHASE;
    HsBox view = {0};

    if (!parse_panel(line, line->words[0], &panel) ||
        !(is_nothing(line->words[1]) || parse_range(line, line->words[1], &view.x)) ||
        !(is_nothing(line->words[2]) || parse_range(line, line->words[2], &view.y)))
        return false;
    line->settings->views[panel] = view;
    return true;
}

static bool read_sliders(const Line *line)
{
    g_autoptr(GArray) sliders = g_array_new(FALSE, FALSE, sizeof(size_t));

    for (GStrv word = line->words; *word != NULL; word++) {
        size_t parameter = HS_NONE;
        if (!hs_read_parameter(line->model, *word, &parameter, line->error))
            return false;
        g_array_append_val(sliders, parameter);
    }
    g_array_unref(line->scene->sliders);
    line->scene->sliders = g_steal_pointer(&sliders);
    return true;
}

static bool read_play(const Line *line)
{
    g_autofree char *item = g_strdup(line->text);
    HsScenePlay play = {0};
    char *ends = parse_axis(line, item, &play.parameter);

    if (ends == NULL || !parse_ends(line, ends, &play.from, &play.to))
        return false;
    line->scene->play = play;
    return true;
}

enum {
    ANY_NUMBER = 0
};

typedef struct {
    const char *keyword;
    bool (*read)(const Line *line);
    HsTopic topic;
    unsigned n_words;
    bool needs_scene;
} Directive;

static const Directive directives[] = {
    {"caption", read_caption, HS_TOPIC_CAPTION, ANY_NUMBER, true},
    {"cite", read_cite, HS_TOPIC_CITE, ANY_NUMBER, true},
    {"values", read_values, HS_TOPIC_VALUES, ANY_NUMBER, false},
    {"range", read_range, HS_TOPIC_VALUES, ANY_NUMBER, false},
    {"run", read_run, HS_TOPIC_RUNS, ANY_NUMBER, false},
    {"pin", read_pin, HS_TOPIC_PINS, ANY_NUMBER, false},
    {"span", read_span, HS_TOPIC_SPAN, ANY_NUMBER, false},
    {"hold", read_hold, HS_TOPIC_HELD_TIME, ANY_NUMBER, false},
    {"panels", read_panels, HS_TOPIC_PANELS, ANY_NUMBER, false},
    {"along", read_along, HS_TOPIC_AXES, 1, false},
    {"chart", read_chart, HS_TOPIC_AXES, 2, false},
    {"phase", read_phase, HS_TOPIC_AXES, ANY_NUMBER, false},
    {"series", read_series, HS_TOPIC_AXES, ANY_NUMBER, false},
    {"measure", read_measure, HS_TOPIC_AXES, 1, false},
    {"focus", read_focus, HS_TOPIC_CHOICES, 1, false},
    {"follow", read_follow, HS_TOPIC_CHOICES, ANY_NUMBER, false},
    {"branch", read_branch, HS_TOPIC_CHOICES, 1, false},
    {"point", read_point, HS_TOPIC_CHOICES, ANY_NUMBER, false},
    {"show", read_show, HS_TOPIC_CHOICES, 1, false},
    {"view", read_view, HS_TOPIC_VIEWS, 3, false},
    {"turn", read_turn, HS_TOPIC_VIEWS, 3, false},
    {"sliders", read_sliders, HS_TOPIC_SLIDERS, ANY_NUMBER, true},
    {"play", read_play, HS_TOPIC_PLAY, ANY_NUMBER, true},
};

static bool is_well_formed(const Directive *directive, const Line *line)
{
    if (directive->needs_scene && line->scene->id == NULL)
        return fail(line, _("“%s” belongs below a “scene” line."), directive->keyword);
    if (directive->n_words != ANY_NUMBER && g_strv_length(line->words) != directive->n_words)
        return fail(line,
                    g_dngettext(GETTEXT_PACKAGE, "“%s” takes %u word.", "“%s” takes %u words.",
                                directive->n_words),
                    directive->keyword, directive->n_words);
    return true;
}

HsTopic hs_directive_read(HsBlock *block, const char *keyword, const char *text, GError **error)
{
    g_auto(GStrv) words = hs_split_items(text, " \t,");
    HsSettings *settings = block->scene->settings;
    const Line line = {block, block->scene, settings, settings->model, text, words, error};

    for (const Directive *known = directives; known < directives + G_N_ELEMENTS(directives);
         known++)
        if (g_str_equal(keyword, known->keyword))
            return is_well_formed(known, &line) && known->read(&line) ? known->topic
                                                                      : HS_TOPIC_NONE;
    return hs_option_read(settings, keyword, text, error);
}

bool hs_work_apply_line(HsSettings *settings, const char *keyword, const char *text, GError **error)
{
    HsScene scene = {.settings = settings};
    HsBlock block = {.scene = &scene, .has_runs = true};

    return hs_directive_read(&block, keyword, text, error) != HS_TOPIC_NONE;
}
