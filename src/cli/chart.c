#include "analysis/chart/chart.h"
#include "cli/command.h"
#include "cli/output.h"
#include "model/typeset.h"
#include "plot/plot.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

enum {
    DIGITS = 7
};

typedef struct {
    HsSettings *settings;
    const HsChart *chart;
    const GPtrArray *homoclinics;
    const GPtrArray *curves; /* the chart's, then the homoclinic ones */
} Result;

static void add_hopf_data(JsonBuilder *json, const HsCurve *curve)
{
    hs_json_begin_array(json, "omega");
    for (size_t i = 0; i < curve->count; i++)
        hs_json_add_number(json, NULL, curve->omega[i]);
    json_builder_end_array(json);
    hs_json_begin_array(json, "l1");
    for (size_t i = 0; i < curve->count; i++)
        hs_json_add_number(json, NULL, curve->l1[i]);
    json_builder_end_array(json);
    if (curve->j[0] == HS_NONE)
        return;
    hs_json_begin_array(json, "j");
    for (size_t i = 0; i < curve->count; i++)
        hs_json_add_count(json, NULL, curve->j[i]);
    json_builder_end_array(json);
    hs_json_begin_array(json, "direction");
    for (size_t i = 0; i < curve->count; i++)
        hs_json_add_text(json, NULL, curve->direction[i] > 0 ? "right" : "left");
    json_builder_end_array(json);
}

static void add_polyline(JsonBuilder *json, const char *name, size_t count, const HsPoint *points)
{
    hs_json_begin_array(json, name);
    for (size_t i = 0; i < count; i++)
        hs_json_add_pair(json, NULL, points[i].x, points[i].y);
    json_builder_end_array(json);
}

static void add_curve(JsonBuilder *json, const HsCurve *curve)
{
    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "kind", hs_curve_kind_name(curve->kind));
    hs_json_add_flag(json, "positive", curve->positive);
    hs_json_add_flag(json, "lost_at_start", curve->lost[0]);
    hs_json_add_flag(json, "lost_at_end", curve->lost[1]);
    add_polyline(json, "points", curve->count, curve->points);
    if (curve->kind == HS_CURVE_HOPF)
        add_hopf_data(json, curve);
    json_builder_end_object(json);
}

static void add_point(JsonBuilder *json, const HsModel *model, const HsSpecialPoint *point)
{
    const HsTakensForm *form = &point->takens;

    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "kind", hs_special_kind_name(point->kind));
    hs_json_add_pair(json, "at", point->at.x, point->at.y);
    hs_json_add_state(json, "state", model, point->state);
    if (point->kind == HS_BOGDANOV_TAKENS) {
        hs_json_add_number(json, "a", form->a);
        hs_json_add_number(json, "b", form->b);
        hs_json_add_flag(json, "generic", form->generic);
        hs_json_add_flag(json, "transcritical", form->transcritical);
        hs_json_add_pair(json, "beta1", form->to_beta[0][0], form->to_beta[0][1]);
        hs_json_add_pair(json, "beta2", form->to_beta[1][0], form->to_beta[1][1]);
    }
    json_builder_end_object(json);
}

static void add_cell(JsonBuilder *json, const HsCell *cell)
{
    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "kind",
                     cell->unstable == HS_REGION_UNKNOWN          ? "unknown"
                     : cell->unstable == HS_REGION_NO_EQUILIBRIUM ? "no-equilibrium"
                     : cell->unstable == 0                        ? "stable"
                                                                  : "unstable");
    hs_json_add_count(json, "unstable_roots",
                      cell->unstable >= 0 ? (size_t)cell->unstable : HS_NONE);
    add_polyline(json, "corners", cell->count, cell->corners);
    json_builder_end_object(json);
}

static void add_axis(JsonBuilder *json, const char *name, const HsModel *model, HsAxis axis)
{
    hs_json_begin_object(json, name);
    hs_json_add_text(json, "name", model->parameters[axis.parameter].name);
    hs_json_add_pair(json, "range", axis.range.low, axis.range.high);
    json_builder_end_object(json);
}

static void print_json(const Result *result)
{
    const HsChart *chart = result->chart;
    const HsModel *model = result->settings->model;
    g_autoptr(JsonBuilder) json = hs_json_begin_result(result->settings);

    add_axis(json, "x", model, chart->x);
    add_axis(json, "y", model, chart->y);
    hs_json_begin_array(json, "curves");
    for (size_t i = 0; i < result->curves->len; i++)
        add_curve(json, result->curves->pdata[i]);
    json_builder_end_array(json);
    hs_json_begin_array(json, "points");
    for (size_t i = 0; i < chart->points->len; i++)
        add_point(json, model, chart->points->pdata[i]);
    json_builder_end_array(json);
    hs_json_begin_array(json, "cells");
    for (size_t i = 0; i < chart->cells->len; i++)
        add_cell(json, &g_array_index(chart->cells, HsCell, i));
    json_builder_end_array(json);
    hs_json_print_result(
        json, 2, (const char *[]){chart->caveat, hs_homoclinics_caveat(result->homoclinics)});
}

static void warn_of_caveats(const Result *result)
{
    hs_warn(result->chart->caveat);
    hs_warn(hs_homoclinics_caveat(result->homoclinics));
}

static void print_csv(const Result *result)
{
    const HsSnapshot snapshot = {.model = result->settings->model,
                                 .settings = result->settings,
                                 .chart = result->chart,
                                 .homoclinics = result->homoclinics};
    g_autofree char *csv = hs_plot_csv(HS_PANEL_CHART, &snapshot);

    (void)fputs(csv, stdout); /* main() checks the stream */
    warn_of_caveats(result);
}

static GPtrArray *table_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
}

static void add_row(GPtrArray *table, const char *const *cells)
{
    g_ptr_array_add(table, g_strdupv((GStrv)cells));
}

static char *word_point(HsPoint at)
{
    g_autofree char *x = hs_word_number(at.x, DIGITS);
    g_autofree char *y = hs_word_number(at.y, DIGITS);

    /* Translators: the two coordinates of a point. Use “;” if your decimal mark is a comma. */
    return g_strdup_printf(_("(%s, %s)"), x, y);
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

static char *word_stretch(const Result *result, const HsCurve *curve, size_t first)
{
    const HsModel *model = result->settings->model;
    const HsAxis *delay = hs_chart_delay_axis(result->chart, model);

    if (curve->kind == HS_CURVE_HOMOCLINIC)
        return g_strdup(_("homoclinic"));

    HsBifurcation point = {.kind = curve->kind == HS_CURVE_FOLD          ? HS_FOLD
                                   : curve->kind == HS_CURVE_SINGULARITY ? HS_SINGULARITY
                                                                         : HS_BRANCH_POINT};
    if (curve->kind == HS_CURVE_HOPF)
        point = (HsBifurcation){
            .kind = HS_HOPF, .j = curve->j[first], .hopf.slope = curve->direction[first]};
    return hs_word_bifurcation(model, delay != NULL ? delay->parameter : HS_NONE, &point);
}

static char *remark_on(const HsCurve *curve, size_t first, size_t last)
{
    const char *remarks[4] = {NULL};
    size_t count = 0;

    if (curve->kind == HS_CURVE_HOPF && criticality(curve, first) != 0)
        remarks[count++] = criticality(curve, first) < 0 ? _("supercritical") : _("subcritical");
    if (!curve->positive)
        remarks[count++] = _("a population is absent");
    if ((first == 0 && curve->lost[0]) || (last + 1 == curve->count && curve->lost[1]))
        remarks[count++] = _("lost part-way");
    return g_strjoinv("; ", (GStrv)remarks);
}

static void tabulate_curve(const Result *result, size_t index, GPtrArray *table)
{
    const HsCurve *curve = result->curves->pdata[index];

    for (size_t first = 0, last = 1; last < curve->count; last++) {
        if (last + 1 < curve->count && are_alike(curve, first, last))
            continue;
        g_autofree char *number = first == 0 ? g_strdup_printf("%zu", index + 1) : g_strdup("");
        g_autofree char *name = word_stretch(result, curve, first);
        g_autofree char *from = word_point(curve->points[first]);
        g_autofree char *to = word_point(curve->points[last]);
        g_autofree char *remark = remark_on(curve, first, last);
        add_row(table, (const char *[]){number, name, from, to, remark, NULL});
        first = last;
    }
}

static void print_curves(const Result *result)
{
    g_autoptr(GPtrArray) table = table_new();

    if (result->curves->len == 0) {
        g_print("\n%s\n", _("No bifurcation curve was found."));
        return;
    }
    add_row(table, (const char *[]){"", _("kind"), _("from"), _("to"), "", NULL});
    for (size_t i = 0; i < result->curves->len; i++)
        tabulate_curve(result, i, table);
    g_print("\n%s\n", _("Curves"));
    hs_print_table("  ", table);
}

static char *word_normal_form(const HsSpecialPoint *point)
{
    if (point->kind != HS_BOGDANOV_TAKENS)
        return g_strdup("");

    g_autofree char *a = hs_word_number(point->takens.a, DIGITS);
    g_autofree char *b = hs_word_number(point->takens.b, DIGITS);
    if (point->takens.transcritical)
        /* Translators: the two coefficients of a normal form. */
        return g_strdup_printf(_("a = %s, b = %s; transcritical"), a, b);
    /* Translators: the two coefficients of a normal form. */
    return point->takens.generic ? g_strdup_printf(_("a = %s, b = %s"), a, b)
                                 : g_strdup_printf(_("a = %s, b = %s; degenerate"), a, b);
}

static void print_points(const Result *result)
{
    const GPtrArray *points = result->chart->points;
    g_autoptr(GPtrArray) table = table_new();

    if (points->len == 0)
        return;
    add_row(table, (const char *[]){_("kind"), _("at"), _("equilibrium"), "", NULL});
    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];
        g_autofree char *at = word_point(point->at);
        g_autofree char *state = hs_word_state(result->settings->model, point->state, DIGITS);
        g_autofree char *form = word_normal_form(point);
        add_row(table, (const char *[]){hs_word_special_point(point->kind), at, state, form, NULL});
    }
    g_print("\n%s\n", _("Points"));
    hs_print_table("  ", table);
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

static void print_regions(const HsChart *chart)
{
    g_autoptr(GPtrArray) table = table_new();
    int greatest = 0;

    for (size_t i = 0; i < chart->cells->len; i++)
        greatest = MAX(greatest, g_array_index(chart->cells, HsCell, i).unstable);
    add_row(table, (const char *[]){_("kind"), _("share of the chart"), NULL});
    for (int unstable = HS_REGION_UNKNOWN; unstable <= greatest; unstable++) {
        const double share = hs_chart_share(chart, chart->cells, unstable);
        if (share == 0)
            continue;
        g_autofree char *name = word_region(unstable);
        g_autofree char *number = hs_word_number(100 * share, 3);
        /* Translators: a percentage. */
        g_autofree char *percentage = g_strdup_printf(_("%s%%"), number);
        add_row(table, (const char *[]){name, percentage, NULL});
    }
    g_print("\n%s\n", _("Regions"));
    hs_print_table("  ", table);
}

static void print_report(const Result *result)
{
    const HsChart *chart = result->chart;
    const HsParameter *parameters = result->settings->model->parameters;
    g_autofree char *x = hs_typeset_plain_name(parameters[chart->x.parameter].name);
    g_autofree char *y = hs_typeset_plain_name(parameters[chart->y.parameter].name);
    g_autofree char *from = word_point((HsPoint){chart->x.range.low, chart->y.range.low});
    g_autofree char *to = word_point((HsPoint){chart->x.range.high, chart->y.range.high});

    hs_print_heading(result->settings);
    g_print("\n");
    /* Translators: two parameters' names, then two opposite corners of the chart. */
    g_print(_("The chart of (%s, %s), from %s to %s\n"), x, y, from, to);
    print_curves(result);
    print_points(result);
    print_regions(chart);
    warn_of_caveats(result);
}

/* An axis that is not given keeps its default, or takes the other's if its own has been given. */
static bool read_axes(HsCall *call, const char *const texts[2])
{
    static const char *const options[] = {"--x", "--y"};
    size_t *axes = call->settings->chart;
    const size_t defaults[2] = {axes[0], axes[1]};

    for (size_t k = 0; k < 2; k++)
        if (texts[k] != NULL && !hs_call_read_axis(call, options[k], texts[k], &axes[k]))
            return false;
    for (size_t k = 0; k < 2; k++) {
        if (texts[k] != NULL)
            continue;
        if (axes[k] == axes[1 - k])
            axes[k] = defaults[1 - k];
        if (!hs_call_read_axis(call, options[k], NULL, &axes[k]))
            return false;
    }
    if (axes[0] == axes[1])
        hs_complain("%s", _("--x and --y must be two different parameters"));
    return axes[0] != axes[1];
}

static void compute_and_print(HsSettings *settings, bool with_homoclinics,
                              void (*print)(const Result *))
{
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(HsChart) chart =
        hs_chart_find_closely(field, hs_settings_axis(settings, settings->chart[0]),
                              hs_settings_axis(settings, settings->chart[1]), NULL);
    g_autoptr(GPtrArray) homoclinics =
        with_homoclinics ? hs_chart_find_homoclinics(chart, field, NULL) : hs_curves_new();
    g_autoptr(GPtrArray) curves = g_ptr_array_new();

    g_ptr_array_extend(curves, chart->curves, NULL, NULL);
    g_ptr_array_extend(curves, homoclinics, NULL, NULL);
    print(&(Result){settings, chart, homoclinics, curves});
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *x = NULL;
    g_autofree char *y = NULL;
    gboolean with_homoclinics = true;
    gboolean as_json = false;
    gboolean as_csv = false;
    const GOptionEntry options[] = {
        {"x", 0, 0, G_OPTION_ARG_STRING, &x,
         N_("The parameter across the chart (default: the model’s, over its slider’s range)"),
         N_("NAME=LO:HI")},
        {"y", 0, 0, G_OPTION_ARG_STRING, &y, N_("The parameter up the chart"), N_("NAME=LO:HI")},
        {"no-homoclinics", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &with_homoclinics,
         N_("Leave out the homoclinic curves, which take longest"), NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &as_csv, N_("Print the curves and points as CSV"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, options);

    if (call == NULL || !hs_call_require_autonomous(call) ||
        !read_axes(call, (const char *[]){x, y}))
        return HS_EXIT_WRONG_CALL;
    if (as_json && as_csv) {
        hs_complain("%s", _("give either --json or --csv, not both"));
        return HS_EXIT_WRONG_CALL;
    }
    compute_and_print(call->settings, with_homoclinics,
                      as_json  ? print_json
                      : as_csv ? print_csv
                               : print_report);
    return HS_EXIT_DONE;
}

const HsCommand hs_chart_command = {
    "chart", N_("Find the bifurcation curves and points in two parameters"), run};
