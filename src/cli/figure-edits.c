#include "cli/figure-edits.h"

#include "cli/command.h"
#include "work/parameter-view.h"

#include <glib/gi18n-lib.h>

/* One argument, for one panel. */
typedef struct {
    HsSettings *settings;
    HsEdit edit;
    HsPanel panel;
    const char *text;
    GError **error;
} Request;

static G_GNUC_PRINTF(3, 4) bool assign(const Request *request, const char *keyword,
                                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return hs_work_apply_line(request->settings, keyword, line, request->error);
}

static bool refuse_form(const Request *request, const char *form)
{
    g_set_error(request->error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID,
                _("“%s” should have the form %s."), request->text, form);
    return false;
}

static const char *axis_of(const Request *request)
{
    const HsEdit edit = request->edit;
    return edit == HS_EDIT_XLIM || edit == HS_EDIT_XSCALE || edit == HS_EDIT_XLABEL ? "x" : "y";
}

static bool switch_layer(const Request *request)
{
    return assign(request, "layers", "%s %c%s", hs_panel_name(request->panel),
                  request->edit == HS_EDIT_SHOW ? '+' : '-', request->text);
}

/* The line sets both axes, so the other one is put back. */
static bool set_limits(const Request *request)
{
    HsBox *view = &request->settings->views[request->panel];
    const HsBox before = *view;
    const bool across = request->edit == HS_EDIT_XLIM;
    if (!assign(request, "view", across ? "%s %s -" : "%s - %s", hs_panel_name(request->panel),
                g_str_equal(request->text, "auto") ? "-" : request->text))
        return false;
    *view = across ? (HsBox){view->x, before.y} : (HsBox){before.x, view->y};
    hs_settings_cover_view(request->settings, request->panel);
    return true;
}

static bool set_scale(const Request *request)
{
    return assign(request, "scale", "%s %s %s", hs_panel_name(request->panel), axis_of(request),
                  request->text);
}

static bool set_label(const Request *request)
{
    return assign(request, "label", "%s %s; %s", hs_panel_name(request->panel), axis_of(request),
                  request->text);
}

static bool place_legend(const Request *request)
{
    return assign(request, "legend", "%s %s", hs_panel_name(request->panel), request->text);
}

static bool add_note(const Request *request)
{
    g_auto(GStrv) halves = g_strsplit(request->text, ":", 2);
    if (g_strv_length(halves) < 2 || !strchr(halves[0], ','))
        return refuse_form(request, _("[PANEL:]X,Y:TEXT"));
    return assign(request, "annotate", "%s %s; %s", hs_panel_name(request->panel), halves[0],
                  halves[1]);
}

static bool add_run(const Request *request)
{
    return assign(request, "run", "%s", request->text);
}

/* The name comes last, and may hold commas. */
static bool set_style(const Request *request)
{
    const HsSettings *settings = request->settings;
    const size_t n_live = settings->histories->len, count = n_live + settings->pins->len;
    g_auto(GStrv) halves = g_strsplit(request->text, ":", 2);
    guint64 run = 0;
    if (g_strv_length(halves) < 2 ||
        !g_ascii_string_to_unsigned(halves[0], 10, 1, G_MAXUINT, &run, NULL))
        return refuse_form(request, _("N:colour=C,width=W,name=TEXT"));
    if (run > count) {
        g_set_error(request->error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID,
                    _("There is no run %s: with the pinned ones, there are %zu."), halves[0],
                    count);
        return false;
    }
    g_autoptr(GString) words = g_string_new(halves[1]);
    g_string_replace(words, "name=", ";", 1);
    return assign(request, "style", "%s %zu %s", run > n_live ? "pin" : "run",
                  (size_t)(run > n_live ? run - n_live : run), words->str);
}

static const struct {
    const char *name;
    bool (*apply)(const Request *request);
    const char *description, *form;
} options[HS_EDIT_COUNT] = {
    [HS_EDIT_SHOW] = {"show", switch_layer, N_("Switch layers on, such as manifolds or grid"),
                      N_("[PANEL:]LAYER,…")},
    [HS_EDIT_HIDE] = {"hide", switch_layer,
                      N_("Switch layers off, such as nullclines, cursor, labels, legend or caveat"),
                      N_("[PANEL:]LAYER,…")},
    [HS_EDIT_XLIM] = {"xlim", set_limits, N_("Set the limits of the horizontal axis"),
                      N_("[PANEL:]LO:HI")},
    [HS_EDIT_YLIM] = {"ylim", set_limits, N_("Set the limits of the vertical axis"),
                      N_("[PANEL:]LO:HI")},
    [HS_EDIT_XSCALE] = {"xscale", set_scale, N_("Make the horizontal axis linear, log or auto"),
                        N_("[PANEL:]SCALE")},
    [HS_EDIT_YSCALE] = {"yscale", set_scale, N_("Make the vertical axis linear, log or auto"),
                        N_("[PANEL:]SCALE")},
    [HS_EDIT_XLABEL] = {"xlabel", set_label,
                        N_("Give the horizontal axis a title, such as “delay, \\tau_1”"),
                        N_("[PANEL:]TEXT")},
    [HS_EDIT_YLABEL] = {"ylabel", set_label, N_("Give the vertical axis a title"),
                        N_("[PANEL:]TEXT")},
    [HS_EDIT_LEGEND] =
        {"legend", place_legend,
         N_("Put the legend above, top-left, top-right, bottom-left or bottom-right"),
         N_("[PANEL:]PLACE")},
    [HS_EDIT_NOTE] = {"note", add_note, N_("Add a note with an arrow to a point of the data"),
                      N_("[PANEL:]X,Y:TEXT")},
    [HS_EDIT_RUN] = {"run", add_run, N_("Add a run with these histories"), N_("NAME=EXPR,…")},
    [HS_EDIT_STYLE] = {"style", set_style, N_("Set the colour, the width or the name of run N"),
                       N_("N:colour=C,width=W,name=TEXT")},
};

void hs_edits_clear(HsEdits *edits)
{
    for (HsEdit edit = 0; edit < HS_EDIT_COUNT; edit++)
        g_strfreev(edits->arguments[edit]);
}

GOptionEntry *hs_edits_add_entries(HsEdits *edits, const GOptionEntry *others)
{
    GArray *entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (; others->long_name; others++)
        g_array_append_vals(entries, others, 1);
    for (HsEdit edit = 0; edit < HS_EDIT_COUNT; edit++) {
        const GOptionEntry entry = {.long_name = options[edit].name,
                                    .arg = G_OPTION_ARG_STRING_ARRAY,
                                    .arg_data = &edits->arguments[edit],
                                    .description = options[edit].description,
                                    .arg_description = options[edit].form};
        g_array_append_val(entries, entry);
    }
    return (GOptionEntry *)g_array_free(entries, FALSE);
}

/* It fails only if it suits none of the panels, and then with the first one's reason. */
static bool apply_to_panels(Request request, HsPanels panels)
{
    g_autoptr(GError) first = NULL;
    bool suits = false;
    for (request.panel = 0; request.panel < HS_PANEL_COUNT; request.panel++) {
        request.error = first ? NULL : &first;
        if (panels & HS_PANELS(request.panel))
            suits |= options[request.edit].apply(&request);
    }
    if (!suits && first)
        hs_complain("--%s: %s", options[request.edit].name, first->message);
    return suits || !first;
}

static bool apply_argument(HsSettings *settings, HsEdit edit, const char *text, HsPanels panels)
{
    const bool of_panels = edit != HS_EDIT_RUN && edit != HS_EDIT_STYLE;
    const size_t length = strcspn(text, ":");
    g_autofree char *prefix = g_strndup(text, length);
    HsPanel named = HS_PANEL_PHASE;
    if (!of_panels) {
        panels = HS_PANELS(named);
    } else if (text[length] == ':' && hs_panel_from_name(prefix, &named)) {
        panels = HS_PANELS(named);
        text += length + 1;
    } else if (edit == HS_EDIT_NOTE && __builtin_popcount(panels) > 1) {
        hs_complain(_("--note: with several panels, say which, as in phase:1,0.5:TEXT"));
        return false;
    }
    if (options[edit].apply != switch_layer)
        return apply_to_panels((Request){settings, edit, .text = text}, panels);

    g_auto(GStrv) layers = g_strsplit(*text ? text : " ", ",", -1);
    for (size_t i = 0; layers[i]; i++) {
        if (!apply_to_panels((Request){settings, edit, .text = g_strstrip(layers[i])}, panels))
            return false;
    }
    return true;
}

bool hs_edits_apply(const HsEdits *edits, HsSettings *settings, HsPanels panels)
{
    for (HsEdit edit = 0; edit < HS_EDIT_COUNT; edit++) {
        for (GStrv text = edits->arguments[edit]; text && *text; text++) {
            if (!apply_argument(settings, edit, *text, panels))
                return false;
        }
    }
    return true;
}
