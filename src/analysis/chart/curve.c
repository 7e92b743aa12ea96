/* The names and the memory of a chart's parts. */
#include "analysis/chart/chart.h"

#include "analysis/cycles/profile.h"

#include <glib/gi18n-lib.h>

const char *hs_curve_kind_name(HsCurveKind kind)
{
    static const char *const names[] = {
        [HS_CURVE_HOPF] = "hopf",
        [HS_CURVE_FOLD] = "fold",
        [HS_CURVE_BRANCH_POINT] = "branch-point",
        [HS_CURVE_SINGULARITY] = "singularity",
        [HS_CURVE_HOMOCLINIC] = "homoclinic",
        [HS_CURVE_FOLD_OF_CYCLES] = "fold-of-cycles",
        [HS_CURVE_PERIOD_DOUBLING] = "period-doubling",
        [HS_CURVE_TORUS] = "torus",
    };
    return names[kind];
}

static const struct {
    const char *name, *phrase;
} ends[] = {
    [HS_CURVE_END_NONE] = {"none", ""},
    [HS_CURVE_END_EDGE] = {"edge", N_("edge of the chart")},
    [HS_CURVE_END_CLOSED] = {"closed", N_("closed curve")},
    [HS_CURVE_END_HOPF] = {"hopf", N_("Hopf point")},
    [HS_CURVE_END_BOGDANOV_TAKENS] = {"bogdanov-takens", N_("Bogdanov–Takens point")},
    [HS_CURVE_END_PERIOD_HALVING] = {"period-halving", N_("period halving")},
    [HS_CURVE_END_BRANCH_POINT] = {"branch-point-of-cycles", N_("branch point of cycles")},
    [HS_CURVE_END_RESONANCE_1_1] = {"resonance-1-1", N_("1:1 resonance")},
    [HS_CURVE_END_RESONANCE_1_2] = {"resonance-1-2", N_("1:2 resonance")},
    [HS_CURVE_END_CUSP] = {"cusp-of-cycles", N_("cusp of cycles")},
    [HS_CURVE_END_HOMOCLINIC] = {"homoclinic", N_("homoclinic loop")},
    [HS_CURVE_END_HETEROCLINIC] = {"homoclinic", N_("heteroclinic loop")},
    [HS_CURVE_END_EXTINCTION] = {"extinction", N_("extinction")},
    [HS_CURVE_END_UNBOUNDED] = {"unbounded", N_("unbounded period or size")},
    [HS_CURVE_END_IMPASSE] = {"singular-constraint", N_("singular constraint")},
    [HS_CURVE_END_LOST] = {"lost", N_("lost part-way")},
};

const char *hs_curve_end_name(HsCurveEnd end)
{
    return ends[end].name;
}

const char *hs_curve_end_describe(HsCurveEnd end)
{
    return end != HS_CURVE_END_NONE ? _(ends[end].phrase) : "";
}

const char *hs_special_kind_name(HsSpecialKind kind)
{
    static const char *const names[] = {
        [HS_BOGDANOV_TAKENS] = "bogdanov-takens",
        [HS_GENERALIZED_HOPF] = "generalized-hopf",
        [HS_ZERO_HOPF] = "zero-hopf",
        [HS_DOUBLE_HOPF] = "double-hopf",
        [HS_CUSP] = "cusp",
    };
    return names[kind];
}

HsCurve *hs_curve_new(HsCurveKind kind, size_t count, size_t n)
{
    HsCurve *curve = g_atomic_rc_box_new0(HsCurve);

    curve->kind = kind;
    curve->count = count;
    curve->points = g_new0(HsPoint, count);
    if (kind >= HS_CURVE_FOLD_OF_CYCLES)
        curve->cycles = g_new0(HsCurveCycle, count);
    else
        curve->states = g_new0(double, (count * n));
    if (kind == HS_CURVE_HOPF) {
        curve->omega = g_new0(double, count);
        curve->l1 = g_new0(double, count);
        curve->j = g_new0(size_t, count);
        curve->direction = g_new0(int, count);
    }
    return curve;
}

HsCurve *hs_curve_ref(HsCurve *curve)
{
    return g_atomic_rc_box_acquire(curve);
}

static void curve_clear(void *data)
{
    HsCurve *curve = data;

    for (size_t i = 0; curve->cycles != NULL && i < curve->count; i++)
        hs_profile_free(curve->cycles[i].profile);
    g_free(curve->cycles);
    g_free(curve->points);
    g_free(curve->states);
    g_free(curve->omega);
    g_free(curve->l1);
    g_free(curve->j);
    g_free(curve->direction);
}

void hs_curve_unref(HsCurve *curve)
{
    g_atomic_rc_box_release_full(curve, curve_clear);
}

GPtrArray *hs_curves_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)hs_curve_unref);
}

void hs_special_point_free(HsSpecialPoint *point)
{
    g_free(point->state);
    g_free(point->takens.q0);
    g_free(point->takens.q1);
    g_free(point->takens.drift);
    hs_codim2_form_clear(&point->form);
    g_free(point);
}

static void clear_cell(void *cell)
{
    g_free(((HsCell *)cell)->corners);
}

GArray *hs_cells_new(void)
{
    GArray *cells = g_array_new(false, false, sizeof(HsCell));

    g_array_set_clear_func(cells, clear_cell);
    return cells;
}

void hs_chart_free(HsChart *chart)
{
    if (chart == NULL)
        return;
    g_array_unref(chart->cells);
    g_ptr_array_unref(chart->curves);
    g_ptr_array_unref(chart->limits);
    g_ptr_array_unref(chart->points);
    g_free(chart->caveat);
    g_free(chart);
}
