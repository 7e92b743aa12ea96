/* The directives that edit a figure. Every reader checks all of its line before it changes
 * anything. A line is some words, and then perhaps a semicolon and a text. */
#include "work/assign.h"
#include "work/format.h"

#include <glib/gi18n-lib.h>

static const double farthest_offset = 1000; /* of a note, in font sizes */

typedef struct {
    HsSettings *settings;
    char *const *words;
    size_t n_words;
    const char *text; /* or NULL without a semicolon */
    HsPanel panel;    /* where the line starts with one; `words` then follow it */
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

static HsPanelOptions *options_of(const Line *line)
{
    return &line->settings->options[line->panel];
}

static bool parse_choice(const Line *line, const char *word, const char *const *names,
                         unsigned *index)
{
    for (*index = 0; names[*index] != NULL; (*index)++)
        if (g_str_equal(word, names[*index]))
            return true;

    g_autofree char *known = g_strjoinv(", ", (GStrv)names);
    return fail(line, _("“%s” is not one of %s."), word, known);
}

static bool parse_number(const Line *line, const char *word, double *value)
{
    return hs_read_number(line->settings->model, word, _("the value"), value, line->error);
}

static bool parse_count(const Line *line, const char *word, unsigned least, unsigned most,
                        unsigned *count)
{
    guint64 number = 0;

    if (!g_ascii_string_to_unsigned(word, 10, least, most, &number, NULL))
        return fail(line, _("“%s” is not a whole number from %u to %u."), word, least, most);
    *count = (unsigned)number;
    return true;
}

static bool parse_axis(const Line *line, const char *word, unsigned *axis)
{
    return parse_choice(line, word, (const char *const[]){"x", "y", NULL}, axis) &&
           (hs_panel_has_axis(line->panel, *axis) ||
            fail(line, _("The panel “%s” has no vertical axis."), hs_panel_name(line->panel)));
}

/* KEY=VALUE with one of these keys. Gives the value, or NULL. */
static const char *parse_key(const Line *line, const char *word, const char *const *keys,
                             unsigned *key)
{
    const char *sign = strchr(word, '=');

    if (sign == NULL) {
        fail(line, _("“%s” should have the form %s."), word, _("NAME=VALUE"));
        return NULL;
    }

    g_autofree char *name = g_strndup(word, sign - word);
    return parse_choice(line, name, keys, key) ? sign + 1 : NULL;
}

static bool refuse_layer(const Line *line, const char *name)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (HsLayer layer = HS_LAYER_NONE + 1; layer < HS_LAYER_COUNT; layer++)
        if (hs_panel_has_layer(line->panel, layer))
            g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "",
                                   hs_layer_kind(layer)->name);
    return fail(line, _("The panel “%s” has no layer “%s”. Its layers are: %s."),
                hs_panel_name(line->panel), name, known->str);
}

static bool read_layers(const Line *line)
{
    HsPanelOptions edited = *options_of(line);

    for (size_t i = 0; i < line->n_words; i++) {
        const char *word = line->words[i];
        const char *name = word + (*word == '+' || *word == '-');
        const HsLayer layer = hs_layer_from_name(name);
        if (layer == HS_LAYER_NONE || !hs_panel_has_layer(line->panel, layer))
            return refuse_layer(line, name);
        hs_panel_options_set_layer(&edited, layer, *word != '-');
    }
    *options_of(line) = edited;
    return true;
}

static bool read_scale(const Line *line)
{
    unsigned axis = 0;
    unsigned scale = 0;

    if (!parse_axis(line, line->words[0], &axis) ||
        !parse_choice(line, line->words[1], hs_scale_names, &scale))
        return false;
    if (scale == HS_SCALE_LOG && !hs_panel_allows_log(line->panel, axis))
        return fail(line, _("The panel “%s” shows both signs, and cannot have a log axis."),
                    hs_panel_name(line->panel));
    options_of(line)->axes[axis].scale = scale;
    return true;
}

static bool read_label(const Line *line)
{
    unsigned axis = 0;

    if (!parse_axis(line, line->words[0], &axis))
        return false;
    hs_typed_text_set(&options_of(line)->axes[axis].title, line->text);
    return true;
}

static bool read_legend(const Line *line)
{
    unsigned place = 0;

    if (!parse_choice(line, line->words[0], hs_legend_place_names, &place))
        return false;
    if (place != HS_LEGEND_ABOVE && !hs_panel_has_axis(line->panel, 1))
        return fail(line, _("The panel “%s” has no room for a legend inside."),
                    hs_panel_name(line->panel));
    options_of(line)->legend = place;
    return true;
}

static bool read_note(const Line *line)
{
    double numbers[4] = {0};

    if (line->n_words == 3)
        return fail(line, _("A note’s offset takes two numbers."));
    for (size_t i = 0; i < line->n_words; i++)
        if (!parse_number(line, line->words[i], &numbers[i]))
            return false;
    if (fmax(fabs(numbers[2]), fabs(numbers[3])) > farthest_offset)
        return fail(line, _("A note stands at most %g font sizes from its point."),
                    farthest_offset);
    if (options_of(line)->n_notes == HS_MOST_NOTES)
        return fail(line, _("A panel holds at most %d notes."), HS_MOST_NOTES);
    hs_panel_options_add_note(options_of(line), (HsPoint){numbers[0], numbers[1]},
                              (HsPoint){numbers[2], numbers[3]}, line->text);
    return true;
}

static bool parse_colour(const Line *line, const char *word, uint32_t *colour)
{
    return hs_colour_parse(word, colour) ||
           fail(line, _("“%s” is not a colour such as #0072b2, blue or red."), word);
}

static bool read_style(const Line *line)
{
    static const char *const keys[] = {"colour", "color", "width", NULL};
    unsigned pinned = 0;
    unsigned number = 0;

    if (!parse_choice(line, line->words[0], (const char *const[]){"run", "pin", NULL}, &pinned) ||
        !parse_count(line, line->words[1], 1, HS_FORMAT_MAX_RUNS, &number))
        return false;

    GArray *styles = pinned ? line->settings->pin_styles : line->settings->run_styles;
    HsRunStyle style = hs_run_styles_get(styles, number - 1);
    for (size_t i = 2; i < line->n_words; i++) {
        unsigned key = 0;
        const char *value = parse_key(line, line->words[i], keys, &key);
        const bool is_width = g_str_equal(keys[value != NULL ? key : 0], "width");
        if (value == NULL || !(is_width ? parse_number(line, value, &style.width)
                                        : parse_colour(line, value, &style.colour)))
            return false;
        if (is_width && !hs_range_contains(HS_RUN_WIDTHS, style.width))
            return fail(line, _("A run’s width must be between %g and %g times the usual."),
                        HS_RUN_WIDTHS.low, HS_RUN_WIDTHS.high);
        style.coloured |= !is_width;
    }
    style.name = line->text != NULL ? (char *)line->text : style.name;
    hs_run_styles_set(styles, number - 1, style);
    return true;
}

/* Whether the page can be drawn is for the export to say. */
static bool parse_page_word(const Line *line, const char *word, HsFigure *page)
{
    static const char *const keys[] = {"width",   "height",  "resolution", "font-size",
                                       "letters", "values",  "svg-text",   "unit",
                                       "theme",   "columns", NULL};
    double *const numbers[] = {&page->width, &page->height, &page->resolution, &page->font_size};
    bool *const flags[] = {&page->letters, &page->values, &page->svg_text};
    unsigned key = 0;
    unsigned choice = 0;
    const char *value = parse_key(line, word, keys, &key);

    if (value == NULL)
        return false;
    if (key < G_N_ELEMENTS(numbers))
        return parse_number(line, value, numbers[key]);
    if (g_str_equal(keys[key], "columns"))
        return parse_count(line, value, 0, UINT_MAX, &page->columns);

    const bool is_unit = g_str_equal(keys[key], "unit");
    const bool is_theme = g_str_equal(keys[key], "theme");
    const char *const *answers = (const char *const[]){"no", "yes", NULL};
    if (!parse_choice(line, value,
                      is_unit    ? hs_unit_names
                      : is_theme ? hs_theme_names
                                 : answers,
                      &choice))
        return false;
    if (is_unit)
        page->unit = choice;
    else if (is_theme)
        page->theme = choice;
    else
        *flags[key - G_N_ELEMENTS(numbers)] = choice;
    return true;
}

static bool read_page(const Line *line)
{
    HsFigure page = hs_figure_default(0);

    for (size_t i = 0; i < line->n_words; i++)
        if (!parse_page_word(line, line->words[i], &page))
            return false;
    page.title = line->text;
    hs_settings_set_page(line->settings, &page);
    return true;
}

typedef struct {
    const char *keyword;
    bool (*read)(const Line *line);
    HsTopic topic;
    bool has_text;
    size_t least_words, most_words; /* after the panel */
    const char *form;
} Directive;

static const Directive directives[] = {
    {"layers", read_layers, HS_TOPIC_OPTIONS, false, 1, SIZE_MAX, "layers phase -nullclines +grid"},
    {"scale", read_scale, HS_TOPIC_OPTIONS, false, 2, 2, "scale series y log"},
    {"label", read_label, HS_TOPIC_OPTIONS, true, 1, 1, "label phase x; N_1"},
    {"legend", read_legend, HS_TOPIC_OPTIONS, false, 1, 1, "legend phase top-right"},
    {"annotate", read_note, HS_TOPIC_OPTIONS, true, 2, 4, "annotate phase 1 0.5; E_1"},
    {"style", read_style, HS_TOPIC_STYLES, true, 2, SIZE_MAX, "style run 1 colour=red width=2; A"},
    {"page", read_page, HS_TOPIC_PAGE, true, 0, SIZE_MAX, "page width=85 unit=mm"},
};

static bool read_line(const Directive *directive, Line *line)
{
    if (directive->topic == HS_TOPIC_OPTIONS && line->n_words > 0) {
        if (!hs_panel_from_name(line->words[0], &line->panel))
            return fail(line, _("There is no panel “%s”."), line->words[0]);
        line->words++;
        line->n_words--;
    }
    if (line->n_words < directive->least_words || line->n_words > directive->most_words ||
        (line->text != NULL && !directive->has_text))
        return fail(line, _("Write it like this: %s"), directive->form);
    if (line->text != NULL && directive->topic != HS_TOPIC_PAGE &&
        g_utf8_strlen(line->text, -1) > HS_LONGEST_TYPED_TEXT)
        return fail(line, _("A title, a note or a name has at most %d characters."),
                    HS_LONGEST_TYPED_TEXT);
    return directive->read(line);
}

HsTopic hs_option_read(HsSettings *settings, const char *keyword, const char *text, GError **error)
{
    g_auto(GStrv) halves = g_strsplit(*text != '\0' ? text : " ", ";", 2);
    g_auto(GStrv) words = hs_split_items(halves[0], " \t,");
    Line line = {.settings = settings,
                 .words = words,
                 .n_words = g_strv_length(words),
                 .text = halves[1] != NULL ? g_strstrip(halves[1]) : NULL,
                 .error = error};

    for (const Directive *known = directives; known < directives + G_N_ELEMENTS(directives);
         known++)
        if (g_str_equal(keyword, known->keyword))
            return read_line(known, &line) ? known->topic : HS_TOPIC_NONE;
    fail(&line, _("“%s” has no meaning here."), keyword);
    return HS_TOPIC_NONE;
}
