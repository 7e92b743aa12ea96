#include "cli/command.h"
#include "cli/figure-edits.h"
#include "explore/opening.h"
#include "export/export.h"
#include "report/remarks.h"
#include "work/assign.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <unistd.h>

static const HsRange spans = {1e-149, 1e149}; /* that an axis can show */

typedef struct {
    char *output, *preset, *size, *resolution, *font_size, *theme, *columns, *title;
    char *along, *x, *y, *plane, *turn, *series, *measure, *until, *point;
    char *sweep, *frames, *rate;
    GStrv panels, histories;
    gboolean letters, no_letters, values, no_values, svg_text, no_svg_text, predictions, beta;
    HsEdits edits;
} Options;

static void options_clear(Options *options)
{
    char *texts[] = {options->output,    options->preset, options->size,    options->resolution,
                     options->font_size, options->theme,  options->columns, options->title,
                     options->along,     options->x,      options->y,       options->plane,
                     options->measure,   options->until,  options->sweep,   options->frames,
                     options->rate,      options->turn,   options->series,  options->point};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_strfreev(options->panels);
    g_strfreev(options->histories);
    hs_edits_clear(&options->edits);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static HsCall *parse(const HsCommand *command, GStrv arguments, Options *options)
{
    const GOptionArg text = G_OPTION_ARG_STRING, texts = G_OPTION_ARG_STRING_ARRAY,
                     flag = G_OPTION_ARG_NONE;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
         N_("Write this .png, .svg, .pdf, .csv, .mp4 or .gif file"), N_("FILE")},
        {"panel", 0, 0, texts, &options->panels,
         N_("Show phase, series, strip, roots, branch, multipliers, chart, unfolding or all; may "
            "be repeated"),
         N_("NAME")},
        {"preset", 0, 0, text, &options->preset,
         N_("Take the size, resolution and font size of page (default), column, slide or web"),
         N_("NAME")},
        {"size", 0, 0, text, &options->size, N_("Set the size, such as 85mm, 6x4in or 1280x720px"),
         N_("SIZE")},
        {"resolution", 0, 0, text, &options->resolution, N_("Set the pixels per inch"), "PPI"},
        {"font-size", 0, 0, text, &options->font_size, N_("Set the font size in points"), "PT"},
        {"theme", 0, 0, text, &options->theme,
         N_("Draw in light (default), dark, greyscale or transparent"), N_("NAME")},
        {"columns", 0, 0, text, &options->columns, N_("Put so many panels in a row"), "N"},
        {"no-letters", 0, 0, flag, &options->no_letters, N_("Leave out the labels (a), (b), …"),
         NULL},
        {"title", 0, 0, text, &options->title, N_("Put a title above the panels"), N_("TEXT")},
        {"values", 0, 0, flag, &options->values, N_("List the parameters’ values below the panels"),
         NULL},
        {"svg-text", 0, 0, flag, &options->svg_text,
         N_("Write an SVG’s text as text, which a drawing program can edit"), NULL},
        {"letters", 0, 0, flag, &options->letters, N_("Undo a picture’s --no-letters"), NULL},
        {"no-values", 0, 0, flag, &options->no_values, N_("Undo a picture’s --values"), NULL},
        {"no-svg-text", 0, 0, flag, &options->no_svg_text, N_("Undo a picture’s --svg-text"), NULL},
        {"history", 0, 0, texts, &options->histories,
         N_("Give a variable’s past and start, in t and parameters; may be repeated"),
         N_("NAME=EXPR")},
        {"until", 0, 0, text, &options->until,
         N_("Run to this time (default: the model’s time span)"), "T"},
        {"plane", 0, 0, text, &options->plane,
         N_("Choose the phase portrait’s two or three axes, or one against its past"),
         N_("NAME[,…]")},
        {"turn", 0, 0, text, &options->turn,
         N_("See a portrait with three axes from this direction, in degrees (default: 30,20)"),
         N_("AZIMUTH,ELEVATION")},
        {"series", 0, 0, text, &options->series,
         N_("Choose up to six variables for the time series"), N_("NAME[,…]")},
        {"along", 0, 0, text, &options->along,
         N_("Choose the parameter of the strip and the branch"), N_("NAME=LO:HI")},
        {"measure", 0, 0, text, &options->measure,
         N_("Choose the branch’s vertical axis: a variable, or period"), N_("NAME")},
        {"x", 0, 0, text, &options->x,
         N_("Choose the horizontal parameter of the chart and the unfolding"), N_("NAME=LO:HI")},
        {"y", 0, 0, text, &options->y, N_("Choose their vertical parameter"), N_("NAME=LO:HI")},
        {"point", 0, 0, text, &options->point,
         N_("Unfold the nearest bogdanov-takens, generalized-hopf, zero-hopf, double-hopf or cusp "
            "point"),
         N_("KIND[,X,Y]")},
        {"predictions", 0, 0, flag, &options->predictions,
         N_("Overlay the normal forms’ predictions"), NULL},
        {"beta", 0, 0, flag, &options->beta, N_("Draw the unfolding in (β₁, β₂)"), NULL},
        {"sweep", 0, 0, text, &options->sweep,
         N_("Animate a parameter, as numbered PNG frames, MP4 or GIF"), N_("NAME=FROM:TO")},
        {"frames", 0, 0, text, &options->frames, N_("Give a sweep so many frames (default: 120)"),
         "N"},
        {"rate", 0, 0, text, &options->rate, N_("Play so many frames per second (default: 24)"),
         "FPS"},
        G_OPTION_ENTRY_NULL,
    };
    g_autofree GOptionEntry *all = hs_edits_add_entries(&options->edits, entries);
    return hs_call_parse(command, arguments, all);
}

/* Finds an option's text among `count` names, or says which there are. NULL keeps `index`. */
static bool read_choice(const char *option, const char *text, size_t count,
                        const char *const *names, size_t *index)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; text && i < count; i++) {
        if (g_str_equal(text, names[i])) {
            *index = i;
            return true;
        }
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", names[i]);
    }
    if (text)
        hs_complain(_("%s: “%s” is not one of %s"), option, text, known->str);
    return !text;
}

static bool read_count(const char *option, const char *text, unsigned *count)
{
    guint64 number = *count;
    if (text && !g_ascii_string_to_unsigned(text, 10, 1, UINT_MAX, &number, NULL)) {
        hs_complain(_("%s: “%s” is not a whole number above zero"), option, text);
        return false;
    }
    *count = (unsigned)number;
    return true;
}

/* `all` says whether the panels are all that have something to show. */
static bool read_panels(GStrv lists, HsPanels *panels, bool *all)
{
    const char *names[HS_PANEL_COUNT + 1] = {[HS_PANEL_COUNT] = "all"};
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        names[panel] = hs_panel_name(panel);
    if (!lists)
        return true;

    g_autofree char *list = g_strjoinv(",", lists);
    g_auto(GStrv) chosen = g_strsplit(list, ",", -1);
    *panels = 0;
    for (size_t i = 0, index = 0; chosen[i]; i++) {
        if (!read_choice("--panel", g_strstrip(chosen[i]), G_N_ELEMENTS(names), names, &index))
            return false;
        *all = *all || index == HS_PANEL_COUNT;
        *panels |= index == HS_PANEL_COUNT ? HS_PANELS_ALL : HS_PANELS(index);
    }
    return true;
}

static bool read_preset(const char *text, HsFigure *figure)
{
    size_t count = 0, index = 0;
    const HsPreset *presets = hs_figure_presets(&count);
    g_autofree const char **names = g_new(const char *, count);
    for (size_t i = 0; i < count; i++)
        names[i] = presets[i].name;
    if (!read_choice("--preset", text, count, names, &index))
        return false;
    if (text)
        hs_figure_apply_preset(figure, &presets[index]);
    return true;
}

/* WIDTH[xHEIGHT]UNIT. A size in pixels keeps the preset's proportion of type to width. */
static bool read_size(const char *text, HsFigure *figure)
{
    if (!text)
        return true;
    g_autoptr(GRegex) form =
        g_regex_new("^([0-9]*\\.?[0-9]+) *(?:[x×] *([0-9]*\\.?[0-9]+))? *(mm|in|px)$", 0, 0, NULL);
    g_auto(GStrv) parts = g_regex_split(form, text, 0);
    if (g_strv_length(parts) < 4 || (*parts[2] && g_ascii_strtod(parts[2], NULL) == 0)) {
        hs_complain(_("--size: “%s” is not a size such as 85mm, 6x4in or 1280x720px"), text);
        return false;
    }
    double inches = hs_figure_size(figure).x / 72;
    figure->width = g_ascii_strtod(parts[1], NULL);
    figure->height = g_ascii_strtod(parts[2], NULL);
    figure->unit = parts[3][0] == 'm'   ? HS_UNIT_MILLIMETRE
                   : parts[3][0] == 'i' ? HS_UNIT_INCH
                                        : HS_UNIT_PIXEL;
    if (figure->unit == HS_UNIT_PIXEL)
        figure->resolution = CLAMP(round(figure->width / inches), 72, 2400);
    return true;
}

static bool read_page(const HsCall *call, const Options *options, HsFigure *figure)
{
    size_t theme = figure->theme;
    bool read =
        read_preset(options->preset, figure) && read_size(options->size, figure) &&
        hs_call_read_number(call, "--resolution", options->resolution, &figure->resolution) &&
        hs_call_read_number(call, "--font-size", options->font_size, &figure->font_size) &&
        read_count("--columns", options->columns, &figure->columns) &&
        read_choice("--theme", options->theme, g_strv_length((GStrv)hs_theme_names), hs_theme_names,
                    &theme);
    figure->theme = (HsTheme)theme;
    figure->letters = (figure->letters || options->letters) && !options->no_letters;
    figure->values = (figure->values || options->values || options->sweep) && !options->no_values;
    figure->svg_text = (figure->svg_text || options->svg_text) && !options->no_svg_text;
    figure->title = options->title ? options->title : figure->title;
    return read;
}

/* One of the model's first `count` outputs, or `other` for HS_NONE. */
static bool read_output(const HsModel *model, const char *option, const char *text, size_t count,
                        const char *other, size_t *output)
{
    g_autofree const char **names = g_new(const char *, count + 1);
    for (size_t i = 0; i < count; i++)
        names[i] = hs_model_output_name(model, i);
    names[count] = other;
    if (!read_choice(option, text, count + (other != NULL), names, output))
        return false;
    *output = *output == count ? HS_NONE : *output;
    return true;
}

/* Up to `most` outputs, with HS_NONE in the places after them. NULL keeps `outputs`. */
static bool read_outputs(const HsModel *model, const char *option, const char *text,
                         size_t *outputs, size_t most)
{
    if (!text)
        return true;
    g_auto(GStrv) names = g_strsplit(*text ? text : ",", ",", -1);
    const size_t count = g_strv_length(names);
    if (count > most) {
        hs_complain(_("%s takes at most %zu names"), option, most);
        return false;
    }
    for (size_t i = 0; i < most; i++) {
        outputs[i] = HS_NONE;
        if (i < count && !read_output(model, option, g_strstrip(names[i]), model->n + model->n_aux,
                                      NULL, &outputs[i]))
            return false;
    }
    return true;
}

static bool read_turn(HsCall *call, const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    HsTurn turn = call->settings->turn;
    if (g_strv_length(parts) != 2) {
        hs_complain(_("--turn: “%s” is not of the form AZIMUTH,ELEVATION"), text);
        return false;
    }
    if (!hs_settings_in_space(call->settings)) {
        hs_complain(_("--turn needs a portrait with three axes, such as --plane x,y,z"));
        return false;
    }
    if (!hs_call_read_number(call, "--turn", parts[0], &turn.azimuth) ||
        !hs_call_read_number(call, "--turn", parts[1], &turn.elevation))
        return false;
    call->settings->turn = hs_turn_limited(turn);
    return true;
}

static bool read_until(HsCall *call, const char *text)
{
    double start = call->settings->model->options.start_time, until = 0;
    if (!hs_call_read_number(call, "--until", text, &until))
        return false;
    if (!(until > start)) {
        hs_complain(_("--until: the run must end after it starts, at t = %g"), start);
        return false;
    }
    if (!hs_range_contains(spans, until - start)) {
        hs_complain(_("--until: a figure’s span of time must be between %g and %g"), spans.low,
                    spans.high);
        return false;
    }
    call->settings->span = until - start;
    return true;
}

/* A view that was saved for other axes no longer applies. */
static void forget_views(HsSettings *settings, const Options *options)
{
    const HsPanels changed = hs_panels_with(
        (options->plane ? HS_AXES_PHASE : 0) |
        (options->until || options->series ? HS_AXES_TIME : 0) |
        (options->along ? HS_AXES_ALONG : 0) | (options->measure ? HS_AXES_MEASURED : 0) |
        (options->x || options->y ? HS_AXES_CHART : 0) |
        (options->point || (options->beta && !settings->in_beta) ? HS_SHOWS_UNFOLDING : 0));
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (changed & HS_PANELS(panel))
            settings->views[panel] = (HsBox){0};
    }
}

/* A point that was chosen in other parameters no longer applies. */
static bool read_plane(HsCall *call, const Options *options)
{
    HsSettings *settings = call->settings;
    const size_t before[2] = {settings->chart[0], settings->chart[1]};
    g_autoptr(GError) error = NULL;
    if ((options->x && !hs_call_read_axis(call, "--x", options->x, &settings->chart[0])) ||
        (options->y && !hs_call_read_axis(call, "--y", options->y, &settings->chart[1])))
        return false;
    if (memcmp(before, settings->chart, sizeof before) != 0)
        settings->point = (HsPointChoice){0};
    if (options->point && !hs_work_apply_line(settings, "point", options->point, &error))
        hs_complain("--point: %s", error->message);
    return !error;
}

static bool read_content(HsCall *call, const Options *options)
{
    HsSettings *settings = call->settings;
    forget_views(settings, options);
    settings->predictions = settings->predictions || options->predictions;
    settings->in_beta = settings->in_beta || options->beta;
    if (options->histories && settings->histories->len == 0)
        hs_settings_add_run(settings);
    return hs_call_read_histories(call, options->histories) &&
           (!options->until || read_until(call, options->until)) &&
           read_outputs(settings->model, "--plane", options->plane, settings->phase, 3) &&
           read_outputs(settings->model, "--series", options->series, settings->series,
                        HS_MOST_SERIES) &&
           (!options->turn || read_turn(call, options->turn)) &&
           (!options->along ||
            hs_call_read_axis(call, "--along", options->along, &settings->along)) &&
           read_plane(call, options) &&
           read_output(settings->model, "--measure", options->measure, settings->model->n, "period",
                       &settings->measured);
}

/* NAME=FROM:TO, or NAME alone for the scene's sweep or else the slider's range. */
static bool read_sweep(const HsCall *call, const char *text, HsAxis *axis)
{
    g_auto(GStrv) parts = g_strsplit_set(*text ? text : " ", "=:", -1);
    g_autoptr(GError) error = NULL;
    if (!hs_read_parameter(call->settings->model, g_strstrip(parts[0]), &axis->parameter, &error)) {
        hs_complain("--sweep: %s", error->message);
        return false;
    }
    axis->range = call->settings->ranges[axis->parameter];
    if (call->scene && call->scene->play.parameter == axis->parameter)
        axis->range = (HsRange){call->scene->play.from, call->scene->play.to};
    if (g_strv_length(parts) == 3)
        return hs_call_read_number(call, "--sweep", parts[1], &axis->range.low) &&
               hs_call_read_number(call, "--sweep", parts[2], &axis->range.high);
    if (parts[1])
        hs_complain(_("--sweep: “%s” is not of the form NAME=FROM:TO"), text);
    return !parts[1];
}

static HsExit fail(const GError *error)
{
    if (g_error_matches(error, HS_FIGURE_ERROR, HS_FIGURE_ERROR_INVALID))
        return hs_refuse(error);
    hs_complain("%s", error->message);
    return HS_EXIT_UNFINISHED;
}

static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number G_GNUC_UNUSED)
{
    interrupted = 1;
}

static void on_progress(double fraction, void *cancellable)
{
    if (interrupted)
        g_cancellable_cancel(cancellable);
    if (isatty(STDERR_FILENO))
        g_printerr(fraction < 1 ? "%3.0f%%\r" : "%3.0f%%\n", 100 * fraction);
}

static HsExit write_movie(const HsCall *call, const Options *options, const HsFigure *figure,
                          HsFormat format)
{
    HsMovie movie = {.frames = 120, .rate = 24};
    if (!read_sweep(call, options->sweep, &movie.axis) ||
        !read_count("--frames", options->frames, &movie.frames) ||
        !hs_call_read_number(call, "--rate", options->rate, &movie.rate))
        return HS_EXIT_WRONG_CALL;

    /* A first interrupt stops after the frame in hand, and tidies up. A second stops at once. */
    const struct sigaction action = {.sa_handler = on_interrupt,
                                     .sa_flags = SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    return hs_export_movie(figure, call->settings, &movie, format, options->output, on_progress,
                           cancellable, cancellable, &error)
               ? HS_EXIT_DONE
               : fail(error);
}

static HsPanels panels_with_data(const HsSnapshot *snapshot)
{
    HsPanels panels = 0;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        panels |= hs_plot_has_data(panel, snapshot) ? HS_PANELS(panel) : 0;
    return panels ? panels : HS_PANELS(HS_PANEL_PHASE);
}

/* Repeats the panels' remarks, each once, for those who will not look at the file. */
static void warn_of_remarks(const HsSnapshot *snapshot, HsPanels panels)
{
    g_autoptr(GString) said = g_string_new(NULL);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        g_autofree char *remark = panels & HS_PANELS(panel) ? hs_remark_on(snapshot, panel) : NULL;
        g_autofree char *unsaid = hs_remark_unsaid(remark, said);
        if (unsaid)
            hs_complain("%s: %s", hs_panel_name(panel), unsaid);
    }
}

/* Whether a run on show broke down. One that ends in extinction is finished. */
static bool shows_breakdown(const HsSnapshot *snapshot, HsPanels panels)
{
    const HsPanels of_runs = hs_panels_with(HS_SHOWS_RUNS);
    for (size_t i = 0; panels & of_runs && i < snapshot->n_runs; i++) {
        HsRunEnding ending = snapshot->runs[i].trajectory->outcome.ending;
        if (ending != HS_RUN_COMPLETE && ending != HS_RUN_EXTINCTION)
            return true;
    }
    return false;
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_auto(Options) options = {0};
    g_autoptr(HsCall) call = parse(command, arguments, &options);
    if (!call)
        return HS_EXIT_WRONG_CALL;
    g_autoptr(HsSettings) opened = hs_settings_copy(call->settings);
    HsFigure figure = opened->page ? *opened->page : hs_figure_default(0);
    figure.panels = opened->panels;
    bool all = false;
    if (!read_panels(options.panels, &figure.panels, &all) || !read_page(call, &options, &figure) ||
        !read_content(call, &options))
        return HS_EXIT_WRONG_CALL;
    hs_settings_drop_stale_texts(call->settings, opened);
    if (!hs_edits_apply(&options.edits, call->settings, figure.panels))
        return HS_EXIT_WRONG_CALL;
    if (!options.output || (!options.sweep && (options.frames || options.rate))) {
        hs_complain("%s", !options.output
                              ? _("no file to write; give -o FILE.png, FILE.svg or FILE.pdf")
                              : _("--frames and --rate need --sweep"));
        return HS_EXIT_WRONG_CALL;
    }

    g_autoptr(GError) error = NULL;
    HsFormat format;
    if (!hs_format_from_path(options.output, &format, &error))
        return fail(error);
    if (!options.along && !options.x && !options.y && !options.sweep && format != HS_FORMAT_CSV &&
        figure.panels & hs_panels_with(HS_AXES_ALONG | HS_AXES_CHART | HS_SHOWS_CYCLES) &&
        hs_opening_is_open(call->settings->model))
        hs_opening_choose(call->settings);
    g_autoptr(HsSnapshot) snapshot =
        all || !options.sweep ? hs_export_compute(&figure, call->settings, NULL, NULL) : NULL;
    figure.panels = all ? panels_with_data(snapshot) : figure.panels;
    /* Of panels that nobody has chosen, the empty ones are left out, and only their reasons told.
     */
    const HsPanels asked = figure.panels;
    if (!options.sweep && !options.panels && !call->scene && !opened->page &&
        format != HS_FORMAT_CSV && asked & panels_with_data(snapshot))
        figure.panels &= panels_with_data(snapshot);
    if (options.sweep)
        return write_movie(call, &options, &figure, format);
    if (!hs_export_snapshot(&figure, snapshot, format, options.output, &error))
        return fail(error);
    warn_of_remarks(snapshot, asked);
    return shows_breakdown(snapshot, figure.panels) ? HS_EXIT_UNFINISHED : HS_EXIT_DONE;
}

const HsCommand hs_figure_command = {
    "figure", N_("Draw panels as PNG, SVG or PDF, or a sweep as a movie"), run};
