#include "report/document.h"

#include "config.h"
#include "model/typeset.h"
#include "report/latex-text.h"
#include "report/remarks.h"
#include "report/tables.h"
#include "report/wording.h"
#include "work/catalog.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

enum {
    VALUE_DIGITS = 12,
    STATE_DIGITS = 6,
    VALUES_IN_ROW = 4,   /* where they have no meanings */
    STATES_IN_TABLE = 6, /* side by side */
    SHORT_STATE = 4,     /* variables, which hs_word_state spells out */
    SOURCE_LINE = 100,   /* characters, after which a line of the source ends at a space */
};

/* Only what every TeX installation has. Its fonts for $, _, ^ and ~ would be bitmaps or accents. */
static const char preamble[] =
    "\\documentclass[a4paper]{article}\n"
    "\\usepackage[margin=22mm]{geometry}\n"
    "\\usepackage{amsmath,array,longtable}\n"
    "\\renewcommand{\\textdollar}{\\textup{\\symbol{36}}}\n"
    "\\renewcommand{\\textunderscore}{\\texttt{\\symbol{95}}}\n"
    "\\renewcommand{\\textasciicircum}{\\texttt{\\symbol{94}}}\n"
    "\\renewcommand{\\textasciitilde}{\\texttt{\\symbol{126}}}\n"
    "\\renewcommand{\\arraystretch}{1.25}\n"
    "\\setlength{\\parskip}{0.6ex}\n"
    "\\setlength{\\tabcolsep}{4.6pt}\n"
    "\\setcounter{LTchunksize}{500}\n"
    "\\setlength{\\LTpre}{1ex}\n"
    "\\setlength{\\LTpost}{0pt}\n"
    "% A heading keeps some lines with it, and a formula breaks into lines by itself.\n"
    "\\newcommand{\\heading}[1]{\\par\\vspace{0pt plus 7\\baselineskip}\\penalty-200\n"
    "  \\vspace{0pt plus -7\\baselineskip}\\subsection*{#1}}\n"
    "\\newcommand{\\formula}[1]{{\\leftskip=2em\\hangindent=3em\\noindent$\\displaystyle#1$\\par}}"
    "\n"
    "\\begin{document}\n"
    "\\raggedright\n\n";

/* While one of these is set, the thread's messages are in English. */
typedef struct {
    locale_t english, before;
} Fallback;

static Fallback fall_back_if_needed(void)
{
    if (hs_latex_can_set(_("Characteristic equation")))
        return (Fallback){0};
    const locale_t english = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return (Fallback){english, uselocale(english)};
}

static void fallback_end(Fallback *fallback)
{
    if (fallback->english == (locale_t)0)
        return;
    uselocale(fallback->before);
    freelocale(fallback->english);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fallback, fallback_end)

static void note_original(GHashTable *originals, const Fallback *fallback, const char *english)
{
    if (english == NULL)
        return;
    uselocale(fallback->before);
    g_hash_table_insert(originals, g_strdup(_(english)), g_strdup(english));
    uselocale(fallback->english);
}

/* The catalog's prose was translated when the model was read. This maps it back into English. */
static GHashTable *find_originals(const Fallback *fallback)
{
    GHashTable *originals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);

    if (fallback->english == (locale_t)0)
        return originals;
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autofree char *text = hs_catalog_text(*id);
        g_autoptr(HsModel) model = hs_model_read(text, *id, NULL, NULL);
        note_original(originals, fallback, model->title);
        note_original(originals, fallback, model->source);
        for (size_t i = 0; i < model->n; i++)
            note_original(originals, fallback, model->variables[i].meaning);
        for (size_t i = 0; i < model->n_parameters; i++)
            note_original(originals, fallback, model->parameters[i].meaning);
    }
    return originals;
}

static const char *original(GHashTable *originals, const char *prose)
{
    const char *english = prose != NULL ? g_hash_table_lookup(originals, prose) : "";

    return english != NULL ? english : prose;
}

static void add_name(HsReport *report, const char *heading, const char *name)
{
    g_autofree char *markup = hs_typeset_name(name);

    hs_report_formula_cell(report, heading, markup);
}

static void add_equations(HsReport *report, const HsModel *model, GHashTable *originals)
{
    g_auto(GStrv) equations = hs_typeset_equations(model);

    hs_report_section(report, _("Equations"), NULL);
    for (size_t i = 0; equations[i] != NULL; i++)
        hs_report_formula(report, equations[i]);
    for (size_t i = 0; i < model->n; i++) {
        if (model->variables[i].meaning == NULL)
            continue;
        hs_report_begin_row(report, "");
        add_name(report, _("variable"), model->variables[i].name);
        hs_report_words(report, _("meaning"),
                        g_strdup(original(originals, model->variables[i].meaning)));
        hs_report_end(report);
    }
}

static void add_values(HsReport *report, const HsSettings *settings, GHashTable *originals)
{
    const HsModel *model = settings->model;
    bool explained = false;

    for (size_t i = 0; i < model->n_parameters; i++)
        explained |= model->parameters[i].meaning != NULL;
    const size_t across = explained ? 1 : MIN(VALUES_IN_ROW, model->n_parameters);

    if (model->n_parameters > 0)
        hs_report_section(report, _("Parameter values"), NULL);
    for (size_t first = 0; first < model->n_parameters; first += across) {
        hs_report_begin_row(report, "");
        for (size_t i = first; i < first + across; i++) {
            const bool there = i < model->n_parameters;
            add_name(report, _("parameter"), there ? model->parameters[i].name : "");
            hs_report_words(report, _("value"),
                            there ? hs_word_number(settings->values[i], VALUE_DIGITS)
                                  : g_strdup(""));
        }
        if (explained)
            hs_report_words(report, _("meaning"),
                            g_strdup(original(originals, model->parameters[first].meaning)));
        hs_report_end(report);
    }
}

/* For a model of which the table of equilibria shows only some variables. */
static void add_whole_states(HsReport *report, const HsSnapshot *snapshot)
{
    const HsModel *model = snapshot->model;

    if (model->n <= SHORT_STATE && model->n == model->n_differential)
        return;
    for (size_t first = 0; first < snapshot->n_equilibria; first += STATES_IN_TABLE) {
        hs_report_section(report, _("The equilibria in all variables"), NULL);
        for (size_t i = 0; i < model->n; i++) {
            hs_report_begin_row(report, "");
            add_name(report, _("variable"), model->variables[i].name);
            for (size_t k = first; k < MIN(first + STATES_IN_TABLE, snapshot->n_equilibria); k++) {
                /* Translators: the number of an equilibrium, by its row in their table. */
                g_autofree char *heading = g_strdup_printf(_("no. %zu"), k + 1);
                hs_report_number(report, NULL, heading, snapshot->equilibria[k].state[i],
                                 STATE_DIGITS);
            }
            hs_report_end(report);
        }
    }
}

static bool has_hopf_point(const HsSweep *sweep)
{
    for (size_t i = 0; sweep != NULL && i < sweep->n_bifurcations; i++)
        if (sweep->bifurcations[i].kind == HS_HOPF)
            return true;
    return false;
}

static void add_method(HsReport *report, const HsSnapshot *snapshot)
{
    g_autoptr(GString) text = g_string_new(NULL);

    /* Translators: %s is a version number. */
    g_string_printf(text,
                    _("Computed by Hopfscotch %s in double precision, with exact derivatives."),
                    HS_VERSION);
    if (snapshot->reduction->model != NULL)
        g_string_append_printf(
            text, " %s",
            _("Equilibria are found by Newton’s method, from a subdivision of the state space and "
              "from sampled points. The rightmost characteristic roots are finished by Newton’s "
              "method and counted by the argument principle; a conjugate pair counts as two."));
    if (snapshot->switching != NULL)
        g_string_append_printf(
            text, " %s",
            _("Critical delays come from the frequencies ω at which the loop gain of the delayed "
              "terms has modulus 1. Each gives a family τⱼ = τ₀ + jΔτ, where τ₀ is the first delay "
              "and Δτ the spacing; the roots cross to the right at τⱼ⁺ and to the left at τⱼ⁻."));
    if (snapshot->sweep != NULL)
        g_string_append_printf(
            text, " %s",
            _("Branches of equilibria are followed by pseudo-arclength continuation, and a "
              "bifurcation is listed where its defining equation holds."));
    if (snapshot->orbits->len > 0)
        g_string_append_printf(text, " %s",
                               _("Cycles are found by collocation, and judged by their Floquet "
                                 "multipliers."));
    if (has_hopf_point(snapshot->sweep))
        g_string_append_printf(
            text, "\n%s",
            _("The normal form at a Hopf point is in the model’s own time, with an eigenvector of "
              "length 1. With μ for the parameter, the speed is the real part of λ′(μ), and:"));
    hs_report_section(report, _("Method"), text->str);
    if (has_hopf_point(snapshot->sweep))
        hs_report_formula(report, "ℓ₁ = Re\u2009<i>c</i>₁/ω,\u2003"
                                  "μ₂ = −Re\u2009<i>c</i>₁/Re\u2009λ′,\u2003"
                                  "<i>T</i>₂ = −(Im\u2009<i>c</i>₁ + μ₂\u2009Im\u2009λ′)/ω");
}

static void add_caveats(HsReport *report, const HsSnapshot *snapshot)
{
    g_autoptr(GString) text = g_string_new(NULL);

    hs_report_caveat(report, snapshot->fault);
    hs_report_caveat(report, snapshot->equilibria_caveat);
    for (size_t i = 0; i < snapshot->n_equilibria; i++)
        hs_report_caveat(report, snapshot->equilibria[i].spectrum->caveat);
    hs_report_caveat(report, snapshot->switching != NULL ? snapshot->switching->caveat : NULL);
    hs_report_caveat(report, snapshot->sweep != NULL ? snapshot->sweep->caveat : NULL);
    hs_report_caveat(report, snapshot->cycles != NULL ? snapshot->cycles->caveat : NULL);
    hs_report_caveat(report, hs_remark_on_missing_orbits(snapshot));
    for (size_t i = 0; i < report->caveats->len; i++)
        g_string_append_printf(text, "%s\n", (const char *)report->caveats->pdata[i]);
    hs_report_section(report, _("Caveats"),
                      text->len > 0 ? text->str
                                    : _("No method reported that it had failed to converge or "
                                        "might have missed something."));
}

static void write_section(GString *latex, const HsSection *section)
{
    g_auto(GStrv) paragraphs = g_strsplit(section->text != NULL ? section->text : "", "\n", -1);

    hs_latex_add_prose(g_string_append(latex, "\\heading{\\boldmath "), section->heading);
    g_string_append(latex, "}\n");
    for (size_t i = 0; paragraphs[i] != NULL; i++) {
        hs_latex_add_prose(latex, paragraphs[i]);
        g_string_append(latex, "\n\n");
    }
    for (size_t i = 0; i < section->formulas->len; i++) {
        hs_latex_add_formula(g_string_append(latex, "\\formula{"), section->formulas->pdata[i]);
        g_string_append(latex, "}\n");
    }
    hs_section_add_page_table(latex, section);
    g_string_append_c(latex, '\n');
}

static void write_title(GString *latex, const HsSnapshot *snapshot, GHashTable *originals)
{
    const HsModel *model = snapshot->model;
    g_autofree char *file = g_filename_display_basename(model->file_name);
    g_autofree char *status = hs_word_status(snapshot);

    hs_latex_add_text(g_string_append(latex, "{\\LARGE "),
                      model->title != NULL ? original(originals, model->title) : file);
    g_string_append(latex, "\\par}\n");
    if (model->source != NULL) {
        hs_latex_add_text(g_string_append(latex, "{\\small "), original(originals, model->source));
        g_string_append(latex, "\\par}\n");
    }
    hs_latex_add_prose(g_string_append(latex, "\\medskip\n"), status);
    g_string_append(latex, "\n\n");
}

/* To TeX, one line's end is a space. */
static void wrap_source(char *latex)
{
    size_t column = 0;

    for (char *at = latex; *at != '\0'; at++) {
        if (*at == ' ' && column > SOURCE_LINE && at[-1] != '\\')
            *at = '\n';
        column = *at == '\n' ? 0 : column + 1;
    }
}

char *hs_report_as_latex(const HsSettings *settings, GStrv *caveats, GCancellable *cancellable)
{
    g_auto(Fallback) fallback = fall_back_if_needed();
    g_autoptr(HsSettings) all = hs_settings_copy(settings);

    all->panels |= HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    hs_settings_list_all(all);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(all, cancellable);
    if (snapshot == NULL)
        return NULL;

    g_autoptr(GHashTable) originals = find_originals(&fallback);
    g_autoptr(HsReport) report = hs_report_new(HS_REPORT_PROSE, NULL);
    report->is_document = true;
    add_equations(report, snapshot->model, originals);
    add_values(report, snapshot->settings, originals);
    hs_report_equilibria(report, snapshot);
    add_whole_states(report, snapshot);
    if (snapshot->chart != NULL)
        hs_report_chart(report, snapshot);
    add_method(report, snapshot);
    add_caveats(report, snapshot);

    GString *latex = g_string_new(preamble);
    write_title(latex, snapshot, originals);
    for (size_t i = 0; i < report->sections->len; i++)
        write_section(latex, report->sections->pdata[i]);
    wrap_source(g_string_append(latex, "\\end{document}\n")->str + strlen(preamble));
    if (caveats != NULL) {
        g_ptr_array_add(report->caveats, NULL);
        *caveats = g_strdupv((GStrv)report->caveats->pdata);
    }
    return g_string_free(latex, false);
}

char *hs_explanation_as_latex(const HsSnapshot *snapshot, size_t section)
{
    g_auto(Fallback) fallback = fall_back_if_needed();
    g_autoptr(HsReport) report = hs_report_new(HS_REPORT_PROSE, NULL);

    hs_report_equilibria(report, snapshot);
    return hs_section_as_latex(report->sections->pdata[section]);
}
