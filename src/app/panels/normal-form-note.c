#include "app/panels/normal-form-note.h"

#include "app/widgets.h"
#include "model/typeset.h"
#include "report/normal-forms.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    DIGITS = 4
};

/* A coefficient that is this small beside its neighbour is a rounding error. */
static const double negligible = 1e-9;

/* "(H − 0.1875)" */
static char *write_offset(const HsModel *model, size_t parameter, double origin)
{
    g_autofree char *name = hs_typeset_name(model->parameters[parameter].name);
    g_autofree char *size = hs_word_number(fabs(origin), DIGITS);

    return g_strdup_printf("(%s\u00a0%s\u00a0%s)", name, origin < 0 ? "+" : "−", size);
}

/* "β₁ ≈ 2 (H − 0.1875) − 3 (τ − 2.1)" */
static char *write_beta(const HsSnapshot *snapshot, size_t row)
{
    const HsSpecialPoint *point = snapshot->unfolding->point;
    const double *slopes = snapshot->unfolding->map->linear[row];
    const double origin[2] = {point->at.x, point->at.y};
    GString *text = g_string_new(NULL);
    bool first = true;

    g_string_printf(text, "<i>β</i><sub>%zu</sub>\u00a0≈", row + 1);
    for (size_t i = 0; i < 2; i++) {
        if (fabs(slopes[i]) < negligible * fabs(slopes[1 - i]))
            continue;
        g_autofree char *factor = hs_word_number(first ? slopes[i] : fabs(slopes[i]), DIGITS);
        g_autofree char *offset =
            write_offset(snapshot->model, snapshot->settings->chart[i], origin[i]);
        if (!first)
            g_string_append(text, slopes[i] < 0 ? " −" : " +");
        g_string_append_printf(text, "\u00a0%s\u202f%s", factor, offset);
        first = false;
    }
    return g_string_free(text, FALSE);
}

/* Kuznetsov's case, and what it means. */
static char *interpret(const HsSpecialPoint *point)
{
    g_autofree char *name = hs_word_case(point);
    g_autofree char *meaning = hs_word_meaning(point);

    if (point->takens.generic)
        return g_strdup(
            point->takens.a * point->takens.b < 0
                ? _("Since ab < 0, the Hopf curve is supercritical: the normal form has a stable "
                    "cycle between it and the homoclinic curve.")
                : _("Since ab > 0, the Hopf curve is subcritical: the normal form has an unstable "
                    "cycle between it and the homoclinic curve."));
    /* Translators: a case such as "s = 1, θ < 0", then sentences on what it means. */
    return name != NULL ? g_strdup_printf(_("In Kuznetsov’s classification: %s. %s"), name, meaning)
                        : g_steal_pointer(&meaning);
}

/* Each letter that stands alone is a symbol. */
static char *italicize(const char *text)
{
    g_autoptr(GRegex) symbol =
        g_regex_new("(?<![[:alpha:]])[[:alpha:]](?![[:alpha:]])", 0, 0, NULL);
    g_autofree char *escaped = g_markup_escape_text(text, -1);

    return g_regex_replace(symbol, escaped, -1, 0, "<i>\\0</i>", 0, NULL);
}

static char *write_form(const HsSpecialPoint *point)
{
    g_autofree char *coefficients = hs_word_coefficients(point);
    g_autofree char *text =
        g_strconcat(point->kind == HS_BOGDANOV_TAKENS ? "ẅ = β₁ + β₂ ẇ + a w² + b w ẇ"
                                                      : hs_word_normal_form(point->kind),
                    ",\u2003", coefficients, NULL);

    return italicize(text);
}

static char *write_formulas(const HsSnapshot *snapshot)
{
    g_autofree char *form = write_form(snapshot->unfolding->point);
    if (snapshot->unfolding->map == NULL)
        return g_steal_pointer(&form);

    g_autofree char *beta1 = write_beta(snapshot, 0);
    g_autofree char *beta2 = write_beta(snapshot, 1);
    return g_strdup_printf("%s\n%s,\u2003%s", form, beta1, beta2);
}

static void show_point(GtkWidget *note, HsExplorer *explorer)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(explorer);

    if (snapshot == NULL || !(snapshot->settings->panels & HS_PANELS(HS_PANEL_UNFOLDING)))
        return;
    gtk_widget_set_visible(note, snapshot->unfolding != NULL);
    hs_set_css_class(note, "dim-label", snapshot->unfolding_state == HS_PART_STALE);
    /* A stale point may lie in the plane of other parameters, so it keeps its text. */
    if (snapshot->unfolding == NULL || snapshot->unfolding_state == HS_PART_STALE)
        return;

    g_autofree char *formulas = write_formulas(snapshot);
    g_autofree char *meaning = interpret(snapshot->unfolding->point);
    hs_label_set_markup(GTK_LABEL(gtk_widget_get_first_child(note)), formulas);
    hs_label_set_text(GTK_LABEL(gtk_widget_get_last_child(note)), meaning);
}

static void append_label(GtkWidget *note, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, NULL);

    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(note), label);
}

GtkWidget *hs_normal_form_note_new(HsExplorer *explorer)
{
    GtkWidget *note = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    gtk_widget_set_visible(note, FALSE);
    gtk_widget_add_css_class(note, "note");
    append_label(note, "equations");
    append_label(note, "caption");
    hs_follow(explorer, "snapshot-changed", show_point, note);
    show_point(note, explorer);
    return note;
}
