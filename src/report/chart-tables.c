/* The curves, special points and regions of a chart. */
#include "analysis/homoclinic/homoclinic.h"
#include "model/typeset.h"
#include "report/normal-forms.h"
#include "report/tables.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    DIGITS = 7
};

static void add_numbers(HsReport *report, const char *key, size_t count, const double *numbers)
{
    hs_report_begin_list(report, key);
    for (size_t i = 0; i < count; i++)
        hs_report_number(report, "", NULL, numbers[i], DIGITS);
    hs_report_end(report);
}

static void add_polyline(HsReport *report, const char *key, size_t count, const HsPoint *points)
{
    hs_report_begin_list(report, key);
    for (size_t i = 0; i < count; i++)
        hs_report_pair(report, "", NULL, points[i], DIGITS);
    hs_report_end(report);
}

static void add_cycles(HsReport *report, const HsCurve *curve)
{
    hs_report_text(report, "start", hs_curve_end_name(curve->ends[0]));
    hs_report_text(report, "end", hs_curve_end_name(curve->ends[1]));
    hs_report_begin_list(report, "period");
    for (size_t i = 0; i < curve->count; i++)
        hs_report_number(report, "", NULL, curve->cycles[i].period, DIGITS);
    hs_report_end(report);
    hs_report_begin_list(report, "angle");
    for (size_t i = 0; i < curve->count; i++)
        hs_report_number(report, "", NULL, curve->cycles[i].angle, DIGITS);
    hs_report_end(report);
    hs_report_begin_list(report, "stable");
    for (size_t i = 0; i < curve->count; i++)
        hs_report_flag(report, "", curve->cycles[i].stable);
    hs_report_end(report);
}

static void add_curve(HsReport *report, const HsCurve *curve)
{
    hs_report_begin_row(report, "");
    hs_report_text(report, "kind", hs_curve_kind_name(curve->kind));
    hs_report_flag(report, "positive", curve->positive);
    hs_report_flag(report, "lost_at_start", curve->lost[0]);
    hs_report_flag(report, "lost_at_end", curve->lost[1]);
    add_polyline(report, "points", curve->count, curve->points);
    if (curve->kind == HS_CURVE_HOMOCLINIC)
        hs_report_flag(report, "heteroclinic", curve->heteroclinic);
    if (curve->cycles != NULL)
        add_cycles(report, curve);
    if (curve->kind == HS_CURVE_HOPF) {
        add_numbers(report, "omega", curve->count, curve->omega);
        add_numbers(report, "l1", curve->count, curve->l1);
    }
    if (curve->kind == HS_CURVE_HOPF && curve->j[0] != HS_NONE) {
        hs_report_begin_list(report, "j");
        for (size_t i = 0; i < curve->count; i++)
            hs_report_count(report, "", NULL, curve->j[i]);
        hs_report_end(report);
        hs_report_begin_list(report, "direction");
        for (size_t i = 0; i < curve->count; i++)
            hs_report_text(report, "", curve->direction[i] > 0 ? "right" : "left");
        hs_report_end(report);
    }
    hs_report_end(report);
}

/* The sign of l1 on the segment that starts at vertex i; 0 where it is unknown or zero. */
static int criticality(const HsCurve *curve, size_t i)
{
    const double l1 = fabs(curve->l1[i]) > 0 ? curve->l1[i] : curve->l1[i + 1];
    return (l1 > 0) - (l1 < 0);
}

/* Whether the segments that start at two vertices have the same label and criticality. */
static bool are_alike(const HsCurve *curve, size_t a, size_t b)
{
    return curve->kind != HS_CURVE_HOPF ||
           (criticality(curve, a) == criticality(curve, b) && curve->j[a] == curve->j[b] &&
            curve->direction[a] == curve->direction[b]);
}

static char *word_stretch(const HsSnapshot *snapshot, const HsCurve *curve, size_t first)
{
    const HsModel *model = snapshot->model;
    const HsAxis *delay = hs_chart_delay_axis(snapshot->chart, model);

    if (curve->kind >= HS_CURVE_HOMOCLINIC)
        return g_strdup(hs_word_curve(curve));

    HsBifurcation point = {.kind = curve->kind == HS_CURVE_FOLD          ? HS_FOLD
                                   : curve->kind == HS_CURVE_SINGULARITY ? HS_SINGULARITY
                                                                         : HS_BRANCH_POINT};
    if (curve->kind == HS_CURVE_HOPF)
        point = (HsBifurcation){
            .kind = HS_HOPF, .j = curve->j[first], .hopf.slope = curve->direction[first]};
    return hs_word_bifurcation(model, delay != NULL ? delay->parameter : HS_NONE, &point);
}

static char *word_ends(const HsCurve *curve)
{
    if (curve->ends[0] == HS_CURVE_END_CLOSED)
        return g_strdup(hs_curve_end_describe(curve->ends[0]));
    /* Translators: what lies at each end of a curve, such as "1:2 resonance". */
    return g_strdup_printf(_("ends: %s, %s"), hs_curve_end_describe(curve->ends[0]),
                           hs_curve_end_describe(curve->ends[1]));
}

static char *remark_on(const HsCurve *curve, size_t first, size_t last)
{
    const char *remarks[4] = {NULL};
    g_autofree char *ends = curve->cycles != NULL ? word_ends(curve) : NULL;
    size_t count = 0;

    if (curve->kind == HS_CURVE_HOPF && criticality(curve, first) != 0)
        remarks[count++] = criticality(curve, first) < 0 ? _("supercritical") : _("subcritical");
    if (!curve->positive)
        remarks[count++] = _("a population is absent");
    if (ends != NULL)
        remarks[count++] = ends;
    else if ((first == 0 && curve->lost[0]) || (last + 1 == curve->count && curve->lost[1]))
        remarks[count++] = _("lost part-way");
    return g_strjoinv("; ", (GStrv)remarks);
}

/* People get only the ends of each stretch on which the curve is of one kind. */
static void add_stretches(HsReport *report, const HsSnapshot *snapshot, const HsCurve *curve,
                          size_t number)
{
    for (size_t first = 0, last = 1; last < curve->count; last++) {
        if (last + 1 < curve->count && are_alike(curve, first, last))
            continue;
        hs_report_begin_row(report, "");
        hs_report_words(report, "", first == 0 ? g_strdup_printf("%zu", number) : g_strdup(""));
        hs_report_words(report, _("kind"), word_stretch(snapshot, curve, first));
        hs_report_pair(report, NULL, _("from"), curve->points[first], DIGITS);
        hs_report_pair(report, NULL, _("to"), curve->points[last], DIGITS);
        hs_report_words(report, "", remark_on(curve, first, last));
        hs_report_end(report);
        first = last;
    }
}

static void add_curves(HsReport *report, const HsSnapshot *snapshot)
{
    g_autoptr(GPtrArray) curves = g_ptr_array_new();

    g_ptr_array_extend(curves, snapshot->chart->curves, NULL, NULL);
    g_ptr_array_extend(curves, (GPtrArray *)snapshot->later_curves, NULL, NULL);
    hs_report_section(report, curves->len > 0 ? _("Curves") : _("No bifurcation curve was found."),
                      NULL);
    hs_report_begin_list(report, "curves");
    for (size_t i = 0; i < curves->len; i++) {
        if (report->form == HS_REPORT_PROSE)
            add_stretches(report, snapshot, curves->pdata[i], i + 1);
        else
            add_curve(report, curves->pdata[i]);
    }
    hs_report_end(report);
}

static void add_point(HsReport *report, const HsModel *model, const HsSpecialPoint *point)
{
    hs_report_begin_row(report, "");
    hs_report_term(report, "kind", _("kind"), hs_special_kind_name(point->kind),
                   hs_word_special_point(point->kind));
    hs_report_pair(report, "at", _("at"), point->at, DIGITS);
    hs_report_state(report, "state", _("equilibrium"), model, point->state, DIGITS);
    hs_report_normal_form(report, point);
    hs_report_end(report);
}

static void add_cells(HsReport *report, const char *key, const GArray *cells)
{
    hs_report_begin_list(report, key);
    for (size_t i = 0; i < cells->len; i++) {
        const HsCell *cell = &g_array_index(cells, HsCell, i);
        hs_report_begin_row(report, "");
        hs_report_text(report, "kind",
                       cell->unstable == HS_REGION_UNKNOWN          ? "unknown"
                       : cell->unstable == HS_REGION_NO_EQUILIBRIUM ? "no-equilibrium"
                       : cell->unstable == 0                        ? "stable"
                                                                    : "unstable");
        hs_report_count(report, "unstable_roots", NULL,
                        cell->unstable >= 0 ? (size_t)cell->unstable : HS_NONE);
        add_polyline(report, "corners", cell->count, cell->corners);
        hs_report_end(report);
    }
    hs_report_end(report);
}

static char *word_region(int unstable)
{
    if (unstable == HS_REGION_UNKNOWN)
        return g_strdup(_("unknown"));
    if (unstable == HS_REGION_NO_EQUILIBRIUM)
        return g_strdup(_("no positive equilibrium"));
    if (unstable == 0)
        return g_strdup(_("stable"));
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%d unstable root", "%d unstable roots", unstable), unstable);
}

/* It frees the words. */
static void add_share(HsReport *report, char *words, double share)
{
    g_autofree char *number = hs_word_number(100 * share, 3);

    hs_report_begin_row(report, "");
    hs_report_words(report, _("kind"), words);
    /* Translators: a percentage. */
    hs_report_words(report, _("share of the chart"), g_strdup_printf(_("%s%%"), number));
    hs_report_end(report);
}

/* People get the cells of each kind summed up. `of_cycles` may be NULL. */
static void add_regions(HsReport *report, const HsChart *chart, const GArray *of_cycles)
{
    int greatest = 0;

    for (size_t i = 0; i < chart->cells->len; i++)
        greatest = MAX(greatest, g_array_index(chart->cells, HsCell, i).unstable);
    hs_report_section(report, _("Regions"), NULL);
    for (int unstable = HS_REGION_UNKNOWN; unstable <= greatest; unstable++) {
        const double share = hs_chart_share(chart, chart->cells, unstable);
        const double cycling = of_cycles != NULL ? hs_chart_share(chart, of_cycles, unstable) : 0;
        if (share > 0)
            add_share(report, word_region(unstable), share);
        if (cycling > 0)
            /* Translators: a part of the region in the row above. */
            add_share(report,
                      g_strdup(unstable == 0 ? _("of that, with a stable cycle too")
                                             : _("of that, with two cycles, one stable")),
                      cycling);
    }
}

static void add_axes(HsReport *report, const HsModel *model, const HsChart *chart)
{
    const HsAxis axes[] = {chart->x, chart->y};
    g_autofree char *x = hs_typeset_plain_name(model->parameters[chart->x.parameter].name);
    g_autofree char *y = hs_typeset_plain_name(model->parameters[chart->y.parameter].name);
    g_autofree char *from =
        hs_word_point((HsPoint){chart->x.range.low, chart->y.range.low}, DIGITS);
    g_autofree char *to =
        hs_word_point((HsPoint){chart->x.range.high, chart->y.range.high}, DIGITS);
    g_autofree char *heading =
        /* Translators: two parameters' names, then two opposite corners of the chart. */
        g_strdup_printf(_("The chart of (%s, %s), from %s to %s"), x, y, from, to);

    hs_report_section(report, heading, NULL);
    for (size_t k = 0; k < 2; k++) {
        hs_report_begin_row(report, k == 0 ? "x" : "y");
        hs_report_text(report, "name", model->parameters[axes[k].parameter].name);
        hs_report_range(report, "range", NULL, axes[k].range, DIGITS);
        hs_report_end(report);
    }
}

void hs_report_chart(HsReport *report, const HsSnapshot *snapshot)
{
    const HsChart *chart = snapshot->chart;
    const HsCycleCurves *of_cycles = snapshot->cycle_curves;

    hs_report_caveat(report, chart->caveat);
    if (snapshot->homoclinics != NULL)
        hs_report_caveat(report, hs_homoclinics_caveat(snapshot->homoclinics));
    if (of_cycles != NULL)
        hs_report_caveat(report, hs_cycle_curves_caveat(of_cycles));
    if (report->form == HS_REPORT_CSV)
        return;
    add_axes(report, snapshot->model, chart);
    add_curves(report, snapshot);
    if (chart->points->len > 0)
        hs_report_section(report, _("Points"), NULL);
    hs_report_begin_list(report, "points");
    for (size_t i = 0; i < chart->points->len; i++)
        add_point(report, snapshot->model, chart->points->pdata[i]);
    hs_report_end(report);
    if (report->form == HS_REPORT_PROSE) {
        hs_report_normal_forms(report, snapshot, HS_NONE);
        add_regions(report, chart, of_cycles != NULL ? of_cycles->cells : NULL);
        return;
    }
    add_cells(report, "cells", chart->cells);
    if (of_cycles != NULL)
        add_cells(report, "cycle_cells", of_cycles->cells);
}
