/* The directives that describe a scene, topic by topic. */
#include "work/format.h"

#include "analysis/chart/chart.h"

enum {
    LINE_WIDTH = 100
};

typedef struct {
    const HsScene *scene;
    const HsSettings *settings, *defaults;
    const HsModel *model;
    GString *lines; /* those that are finished */
    GString *text;  /* of the one in the making, after its keyword */
} Writer;

/* Where to end a line that holds `indent` characters already: at a single space, if it can. */
static const char *find_break(const char *text, size_t indent)
{
    const char *space = NULL;
    const char *c = text;

    for (size_t width = indent; *c != '\0'; c = g_utf8_next_char(c), width++) {
        if (c > text && c[0] == ' ' && c[-1] != ' ' && c[1] != ' ')
            space = c;
        if (width >= LINE_WIDTH && space != NULL)
            return space;
        if (c - text >= HS_FORMAT_MAX_LINE_BYTES && *c != ' ')
            break;
    }
    return c;
}

/* Even in a comment, XPP takes a backslash to join the next line on. */
static void escape(GString *text)
{
    g_string_replace(text, "%25", "%2525", 0);
    g_string_replace(text, "%5C", "%255C", 0);
    g_string_replace(text, HS_FORMAT_HYPHEN, "%25-", 0);
    g_string_replace(text, "\\", "%5C", 0);
    g_strdelimit(text->str, "\n\r\t\v\f", ' ');
}

static void end_line(Writer *writer, const char *keyword)
{
    escape(writer->text);
    const char *rest = g_strstrip(writer->text->str);
    do {
        const char *end = find_break(rest, strlen("#:  ") + strlen(keyword));
        g_string_append_printf(writer->lines, "#: %s%s%.*s%s\n", keyword, end > rest ? " " : "",
                               (int)(end - rest), rest,
                               *end != ' ' && *end != '\0' ? HS_FORMAT_HYPHEN : "");
        rest = *end == ' ' ? end + 1 : end;
        keyword = HS_FORMAT_MORE;
    } while (*rest != '\0');
    g_string_truncate(writer->text, 0);
}

static void end_line_unless_empty(Writer *writer, const char *keyword)
{
    if (writer->text->len > 0)
        end_line(writer, keyword);
}

static void put_word(Writer *writer, const char *word)
{
    g_string_append_printf(writer->text, " %s", word != NULL ? word : HS_FORMAT_NOTHING);
}

static void put_name(Writer *writer, const char *name)
{
    g_string_append_printf(writer->text, "%s%s=", writer->text->len > 0 ? ", " : "", name);
}

static void put_number(Writer *writer, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(writer->text, hs_format_exact(digits, value));
}

static void put_ends(Writer *writer, double first, double second)
{
    put_number(writer, first);
    g_string_append_c(writer->text, ':');
    put_number(writer, second);
}

static void put_parameter(Writer *writer, size_t parameter)
{
    put_word(writer, parameter != HS_NONE ? writer->model->parameters[parameter].name : NULL);
}

static void put_output(Writer *writer, size_t output)
{
    put_word(writer, output != HS_NONE ? hs_model_output_name(writer->model, output) : NULL);
}

static void put_values(Writer *writer, const double *values)
{
    for (size_t i = 0; i < writer->model->n_parameters; i++) {
        if (values[i] != writer->defaults->values[i]) {
            put_name(writer, writer->model->parameters[i].name);
            put_number(writer, values[i]);
        }
    }
}

static void put_history(Writer *writer, char *const *history)
{
    for (size_t i = 0; i < writer->model->n; i++) {
        if (*history[i] != '\0') {
            put_name(writer, writer->model->variables[i].name);
            g_string_append(writer->text, history[i]);
        }
    }
}

static bool ranges_differ(HsRange a, HsRange b)
{
    return (hs_range_is_set(a) || hs_range_is_set(b)) && (a.low != b.low || a.high != b.high);
}

static void write_scene(Writer *writer)
{
    if (writer->scene->id != NULL) {
        put_word(writer, writer->scene->id);
        put_word(writer, writer->scene->title);
        end_line(writer, "scene");
    }
}

static void write_prose(Writer *writer, const char *keyword, const char *prose)
{
    g_string_assign(writer->text, prose != NULL ? prose : "");
    end_line_unless_empty(writer, keyword);
}

static void write_caption(Writer *writer)
{
    write_prose(writer, "caption", writer->scene->caption);
}

static void write_cite(Writer *writer)
{
    write_prose(writer, "cite", writer->scene->source);
}

static void write_values(Writer *writer)
{
    put_values(writer, writer->settings->values);
    end_line_unless_empty(writer, "values");

    for (size_t i = 0; i < writer->model->n_parameters; i++) {
        const HsRange range = writer->settings->ranges[i];
        if (ranges_differ(range, writer->defaults->ranges[i])) {
            put_name(writer, writer->model->parameters[i].name);
            put_ends(writer, range.low, range.high);
        }
    }
    end_line_unless_empty(writer, "range");
}

static void write_runs(Writer *writer)
{
    const GPtrArray *runs = writer->settings->histories;

    if (runs->len == 0)
        write_prose(writer, "run", HS_FORMAT_NOTHING);
    for (size_t i = 0; i < runs->len; i++) {
        put_history(writer, runs->pdata[i]);
        if (runs->len > 1 || writer->text->len > 0)
            end_line(writer, "run");
    }
}

static void write_pins(Writer *writer)
{
    for (size_t i = 0; i < writer->settings->pins->len; i++) {
        const HsPin *pin = writer->settings->pins->pdata[i];
        put_values(writer, pin->values);
        put_history(writer, pin->history);
        if (pin->label != NULL)
            g_string_append_printf(writer->text, "; %s", pin->label);
        end_line(writer, "pin");
    }
}

static void write_span(Writer *writer)
{
    if (writer->settings->span == writer->defaults->span)
        return;
    if (writer->settings->span > 0)
        put_number(writer, writer->settings->span);
    else
        put_word(writer, NULL);
    end_line(writer, "span");
}

static void write_held_time(Writer *writer)
{
    if (!writer->settings->holds_time)
        return;
    put_number(writer, writer->settings->held_time);
    end_line(writer, "hold");
}

static void write_panels(Writer *writer)
{
    if (writer->settings->panels == writer->defaults->panels)
        return;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (writer->settings->panels & HS_PANELS(panel))
            put_word(writer, hs_panel_name(panel));
    end_line(writer, "panels");
}

static void write_names(Writer *writer, const char *keyword, void (*put)(Writer *, size_t),
                        const size_t *chosen, const size_t *usual, size_t count)
{
    if (memcmp(chosen, usual, count * sizeof *chosen) == 0)
        return;
    for (size_t i = 0; i < count; i++)
        put(writer, chosen[i]);
    end_line(writer, keyword);
}

/* Outputs that end at the first HS_NONE, but take at least `least` words. */
static void write_outputs(Writer *writer, const char *keyword, const size_t *chosen,
                          const size_t *usual, size_t least, size_t most)
{
    if (memcmp(chosen, usual, most * sizeof *chosen) == 0)
        return;
    for (size_t i = 0;
         i < most && (i < least || (chosen[i - 1] != HS_NONE && chosen[i] != HS_NONE)); i++)
        put_output(writer, chosen[i]);
    end_line(writer, keyword);
}

static void write_axes(Writer *writer)
{
    const HsSettings *chosen = writer->settings;
    const HsSettings *usual = writer->defaults;

    write_names(writer, "along", put_parameter, &chosen->along, &usual->along, 1);
    write_names(writer, "chart", put_parameter, chosen->chart, usual->chart, 2);
    write_outputs(writer, "phase", chosen->phase, usual->phase, 2, 3);
    write_outputs(writer, "series", chosen->series, usual->series, 1, HS_MOST_SERIES);
    write_names(writer, "measure", put_output, &chosen->measured, &usual->measured, 1);
}

static void write_ordinal(Writer *writer, const char *keyword, size_t index)
{
    if (index != HS_NONE)
        g_string_printf(writer->text, "%zu", index + 1);
    end_line_unless_empty(writer, keyword);
}

static void write_anchor(Writer *writer)
{
    const HsAnchor *anchor = writer->settings->anchor;

    if (anchor == NULL)
        return;
    put_values(writer, anchor->values);
    for (size_t i = 0; i < writer->model->n; i++) {
        put_name(writer, writer->model->variables[i].name);
        put_number(writer, anchor->state[i]);
    }
    end_line(writer, "follow");
}

static void write_point(Writer *writer)
{
    const HsPointChoice choice = writer->settings->point;

    if (!choice.chosen)
        return;
    put_word(writer, hs_special_kind_name(choice.kind));
    for (size_t axis = 0; choice.placed && axis < 2; axis++) {
        put_word(writer, "");
        put_number(writer, axis == 0 ? choice.near.x : choice.near.y);
    }
    end_line(writer, "point");
}

static void write_choices(Writer *writer)
{
    write_ordinal(writer, "focus", writer->settings->focus);
    write_anchor(writer);
    write_ordinal(writer, "branch", writer->settings->branch);
    write_point(writer);
    write_prose(writer, "show", writer->settings->predictions ? "predictions" : NULL);
    write_prose(writer, "show", writer->settings->in_beta ? "beta" : NULL);
}

static void put_view_range(Writer *writer, HsRange range)
{
    put_word(writer, hs_range_is_set(range) ? "" : NULL);
    if (hs_range_is_set(range))
        put_ends(writer, range.low, range.high);
}

static void write_turn(Writer *writer)
{
    const HsTurn turn = writer->settings->turn;
    const double numbers[] = {turn.azimuth, turn.elevation, turn.zoom};

    if (hs_turns_equal(turn, writer->defaults->turn))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        put_word(writer, "");
        put_number(writer, numbers[i]);
    }
    end_line(writer, "turn");
}

static void write_views(Writer *writer)
{
    write_turn(writer);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        const HsBox view = writer->settings->views[panel];
        const HsBox usual = writer->defaults->views[panel];
        if (ranges_differ(view.x, usual.x) || ranges_differ(view.y, usual.y)) {
            put_word(writer, hs_panel_name(panel));
            put_view_range(writer, view.x);
            put_view_range(writer, view.y);
            end_line(writer, "view");
        }
    }
}

static void start_option(Writer *writer, HsPanel panel, const char *word)
{
    put_word(writer, hs_panel_name(panel));
    put_word(writer, word);
}

static void end_line_with_text(Writer *writer, const char *keyword, const char *text)
{
    if (text != NULL)
        g_string_append_printf(writer->text, "; %s", text);
    end_line(writer, keyword);
}

static void put_point(Writer *writer, HsPoint point)
{
    put_word(writer, "");
    put_number(writer, point.x);
    put_word(writer, "");
    put_number(writer, point.y);
}

static void write_layers(Writer *writer, HsPanel panel)
{
    const HsPanelOptions *options = &writer->settings->options[panel];

    if ((options->shown | options->hidden) == 0)
        return;
    put_word(writer, hs_panel_name(panel));
    for (HsLayer layer = 0; layer < HS_LAYER_COUNT; layer++)
        if ((options->shown | options->hidden) & HS_LAYERS(layer))
            g_string_append_printf(writer->text, " %c%s",
                                   options->shown & HS_LAYERS(layer) ? '+' : '-',
                                   hs_layer_kind(layer)->name);
    end_line(writer, "layers");
}

static void write_axis(Writer *writer, HsPanel panel, const char *name, const HsAxisOptions *axis)
{
    if (axis->scale != HS_SCALE_AUTOMATIC) {
        start_option(writer, panel, name);
        put_word(writer, hs_scale_names[axis->scale]);
        end_line(writer, "scale");
    }
    if (axis->title != NULL) {
        start_option(writer, panel, name);
        end_line_with_text(writer, "label", axis->title);
    }
}

static void write_options(Writer *writer)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        const HsPanelOptions *options = &writer->settings->options[panel];
        write_layers(writer, panel);
        write_axis(writer, panel, "x", &options->axes[0]);
        write_axis(writer, panel, "y", &options->axes[1]);
        if (options->legend != HS_LEGEND_ABOVE) {
            start_option(writer, panel, hs_legend_place_names[options->legend]);
            end_line(writer, "legend");
        }
        for (size_t i = 0; i < options->n_notes; i++) {
            const HsNote *note = &options->notes[i];
            put_word(writer, hs_panel_name(panel));
            put_point(writer, note->at);
            if (note->offset.x != 0 || note->offset.y != 0)
                put_point(writer, note->offset);
            end_line_with_text(writer, "annotate", note->text);
        }
    }
}

static void put_keyed_number(Writer *writer, const char *key, double value)
{
    g_string_append_printf(writer->text, " %s=", key);
    put_number(writer, value);
}

static void write_styles_of(Writer *writer, const char *kind, const GArray *styles)
{
    for (size_t i = 0; i < styles->len; i++) {
        const HsRunStyle style = hs_run_styles_get(styles, i);
        if (!style.coloured && style.width == 0 && style.name == NULL)
            continue;
        g_string_printf(writer->text, "%s %zu", kind, i + 1);
        if (style.coloured)
            g_string_append_printf(writer->text, " colour=#%06x", style.colour);
        if (style.width != 0)
            put_keyed_number(writer, "width", style.width);
        end_line_with_text(writer, "style", style.name);
    }
}

static void write_styles(Writer *writer)
{
    write_styles_of(writer, "run", writer->settings->run_styles);
    write_styles_of(writer, "pin", writer->settings->pin_styles);
}

/* All of it, so that a picture does not depend on what later releases take by default. */
static void write_page(Writer *writer)
{
    static const char *const answers[] = {"no", "yes"};
    const HsFigure *page = writer->settings->page;

    if (page == NULL)
        return;
    put_keyed_number(writer, "width", page->width);
    put_keyed_number(writer, "height", page->height);
    g_string_append_printf(writer->text, " unit=%s", hs_unit_names[page->unit]);
    put_keyed_number(writer, "resolution", page->resolution);
    put_keyed_number(writer, "font-size", page->font_size);
    g_string_append_printf(writer->text, " theme=%s columns=%u letters=%s values=%s svg-text=%s",
                           hs_theme_names[page->theme], page->columns, answers[page->letters],
                           answers[page->values], answers[page->svg_text]);
    end_line_with_text(writer, "page", page->title);
}

static void write_sliders(Writer *writer)
{
    for (size_t i = 0; i < writer->scene->sliders->len; i++)
        put_parameter(writer, g_array_index(writer->scene->sliders, size_t, i));
    end_line_unless_empty(writer, "sliders");
}

static void write_play(Writer *writer)
{
    const HsScenePlay play = writer->scene->play;

    if (play.parameter != HS_NONE) {
        put_name(writer, writer->model->parameters[play.parameter].name);
        put_ends(writer, play.from, play.to);
        end_line(writer, "play");
    }
}

char *hs_topic_write(HsTopic topic, const HsScene *scene, const HsSettings *defaults)
{
    static void (*const write[HS_TOPIC_NONE])(Writer *) = {
        [HS_TOPIC_SCENE] = write_scene,     [HS_TOPIC_CAPTION] = write_caption,
        [HS_TOPIC_CITE] = write_cite,       [HS_TOPIC_VALUES] = write_values,
        [HS_TOPIC_RUNS] = write_runs,       [HS_TOPIC_PINS] = write_pins,
        [HS_TOPIC_SPAN] = write_span,       [HS_TOPIC_PANELS] = write_panels,
        [HS_TOPIC_AXES] = write_axes,       [HS_TOPIC_CHOICES] = write_choices,
        [HS_TOPIC_VIEWS] = write_views,     [HS_TOPIC_SLIDERS] = write_sliders,
        [HS_TOPIC_PLAY] = write_play,       [HS_TOPIC_HELD_TIME] = write_held_time,
        [HS_TOPIC_OPTIONS] = write_options, [HS_TOPIC_STYLES] = write_styles,
        [HS_TOPIC_PAGE] = write_page,
    };
    g_autoptr(GString) text = g_string_new(NULL);
    Writer writer = {scene, scene->settings, defaults, defaults->model, g_string_new(NULL), text};

    write[topic](&writer);
    return g_string_free(writer.lines, FALSE);
}

static bool is_of_format_1(const char *line)
{
    static const char *const keywords[] = {
        "scene",  "caption", "cite",  "values",  "range", "run",          "pin",
        "span",   "panels",  "along", "chart",   "phase", "measure",      "focus",
        "branch", "show",    "view",  "sliders", "play",  HS_FORMAT_MORE, NULL};
    const char *start = line + strlen("#: ");
    g_autofree char *keyword = g_strndup(start, strcspn(start, " \n"));

    return g_strv_contains(keywords, keyword);
}

unsigned hs_format_needed(const HsScene *scene, const HsSettings *defaults)
{
    if (hs_settings_in_space(scene->settings) &&
        memcmp(scene->settings->phase, defaults->phase, sizeof defaults->phase) != 0)
        return HS_FORMAT_VERSION;
    for (HsTopic topic = HS_TOPIC_SCENE; topic < HS_TOPIC_NONE; topic++) {
        g_autofree char *lines = hs_topic_write(topic, scene, defaults);
        for (const char *line = lines; *line != '\0'; line = strchr(line, '\n') + 1)
            if (!is_of_format_1(line))
                return HS_FORMAT_VERSION;
    }
    return 1;
}
