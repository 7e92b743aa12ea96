/* The view starts as large as the chart allows, and shrinks until the model agrees with the normal
 * form throughout. */
#include "analysis/unfolding/sector-unfolding.h"

#include "analysis/chart/chart-builder.h"
#include "analysis/cycle-curves/cycle-regions.h"
#include "analysis/numeric/linear.h"
#include "analysis/unfolding/sector-portraits.h"
#include "analysis/unfolding/sectors.h"

#include <glib/gi18n-lib.h>

enum {
    ZOOMED_LINES = 2,
    MOST_ZOOMS = 16,
    MOST_SLOW_ZOOMS = 6, /* those that follow the curves of cycles */
    MOST_RESIZINGS = 400,
    PREDICTED_POINTS = 65,
};

/* Of the chart's sides, each way from the point: */
static const double widest_view = 0.5;
static const double plain_view = 0.1; /* where no normal form holds */
static const double same_point = 1e-4;

static const double fine_step = 0.01;
static const double overlap = 1.04;        /* of the zoomed chart, beyond the view */
static const double shrinking = 0.88;      /* of the size, from one trial to the next */
static const double least_resolved = 0.35; /* of the size for which the curves were followed */
static const double retreat = 0.7;         /* of the size, after a portrait has failed */
static const double widest_swing = 0.9;    /* of a population, beside its size at the point */

typedef struct {
    const HsField *field;
    HsAxis x, y;
    const HsSpecialPoint *point;
    GCancellable *cancellable;
} Subject;

HsSpecialPoint *hs_special_point_with_form(const HsField *field, HsAxis x, HsAxis y,
                                           const HsSpecialPoint *point)
{
    const size_t bytes = field->n * sizeof(double);
    HsSpecialPoint *copy = g_memdup2(point, sizeof *point);

    copy->state = g_memdup2(point->state, bytes);
    copy->takens.q0 = g_memdup2(point->takens.q0, bytes);
    copy->takens.q1 = g_memdup2(point->takens.q1, bytes);
    copy->takens.drift = g_memdup2(point->takens.drift, 2 * bytes);
    copy->form =
        hs_codim2_form_find(point->kind, &(HsCriticalPoint){field, (HsAxis[]){x, y}, point->at,
                                                            point->state, point->omega});
    return copy;
}

/* An unfolding with the chart of a box, in which the subject's point stands for any found there. */
static HsUnfolding *zoom_to(const Subject *subject, HsBox box)
{
    g_autoptr(HsChartBuilder) builder =
        hs_chart_builder_new(subject->field, (HsAxis){subject->x.parameter, box.x},
                             (HsAxis){subject->y.parameter, box.y}, subject->cancellable);

    builder->plane->longest_step = fine_step;
    hs_chart_builder_survey(builder, ZOOMED_LINES);
    HsChart *chart = hs_chart_builder_finish(builder);
    HsUnfolding *unfolding = hs_unfolding_new(chart->caveat);
    unfolding->chart = chart;
    for (guint i = chart->points->len; i-- > 0;)
        if (hs_chart_distance(chart, ((HsSpecialPoint *)chart->points->pdata[i])->at,
                              subject->point->at) < same_point)
            g_ptr_array_remove_index(chart->points, i);
    unfolding->point =
        hs_special_point_with_form(subject->field, subject->x, subject->y, subject->point);
    g_ptr_array_add(chart->points, unfolding->point);
    return unfolding;
}

static void follow_cycles(HsUnfolding *unfolding, const Subject *subject)
{
    HsCycleCurves *found = g_new0(HsCycleCurves, 1);

    found->field = hs_field_copy(subject->field);
    found->curves = hs_cycle_curves_from_point(unfolding->chart, subject->field, unfolding->point,
                                               subject->cancellable);
    found->cells = hs_cells_new();
    unfolding->cycle_curves = found;
    if (unfolding->point->kind == HS_GENERALIZED_HOPF) {
        g_autoptr(GArray) none = g_array_new(false, false, sizeof(HsStableStretch));
        hs_cycle_regions_find(unfolding->chart, NULL, none, found, subject->cancellable);
    }
}

static void warn(HsUnfolding *unfolding, const char *caveat)
{
    char *both = g_strjoin(" ", caveat, unfolding->caveat, NULL);

    g_free(unfolding->caveat);
    unfolding->caveat = both;
}

static HsUnfolding *show_curves_alone(const Subject *subject, bool complete, const char *reason)
{
    HsUnfolding *unfolding =
        zoom_to(subject, hs_box_about(subject->x, subject->y, subject->point->at, plain_view));

    if (complete)
        follow_cycles(unfolding, subject);
    warn(unfolding, reason);
    return unfolding;
}

/* It straightens the curve that the normal form has on β₁ = 0, where the other regions are as thin
 * as its bend. */
static HsBetaMap *map_of(const HsUnfolding *unfolding)
{
    const HsSpecialPoint *point = unfolding->point;
    const HsChart *chart = unfolding->chart;
    const bool bent = point->kind == HS_GENERALIZED_HOPF || point->kind == HS_ZERO_HOPF;

    for (size_t k = 0; bent && k < chart->curves->len; k++) {
        const HsCurve *curve = chart->curves->pdata[k];
        const HsCurvePlace place = hs_curve_nearest(chart, curve, point->at);

        if (curve->kind == (point->kind == HS_ZERO_HOPF ? HS_CURVE_FOLD : HS_CURVE_HOPF) &&
            hs_segment_through(chart, curve, point->at, 0) != HS_NONE)
            return hs_beta_map_new(point->at, point->form.to_beta, curve,
                                   place.segment + (place.fraction > 0.5));
    }
    return hs_beta_map_new(point->at, point->form.to_beta, NULL, 0);
}

/* The real vector along which the first mode is longest. */
static double *direction_of(const HsSpecialPoint *point, const HsModel *model)
{
    const HsComplex *q = point->form.modes;
    const HsComplex turn = cexp(-I * carg(hs_complex_dot(model->n_differential, q, q)) / 2);
    double *direction = g_new(double, model->n);

    for (size_t i = 0; i < model->n; i++)
        direction[i] = creal(turn * q[i]);
    hs_scale(model->n, 1 / hs_norm(model->n_differential, direction), direction);
    return direction;
}

/* The size at which the first population would swing too widely. */
static double populated_size(const Subject *subject, const HsAmplitudeSystem *system)
{
    const HsModel *model = subject->field->model;
    const double *state = subject->point->state;
    double size = system->greatest_size;

    for (size_t k = 0; k < system->n_amplitudes; k++) {
        for (size_t i = 0; i < model->n; i++) {
            const double swing = (system->radial[k] ? 2 : 1) * system->reach[k] *
                                 cabs(system->form.modes[k * model->n + i]);
            if (model->variables[i].nonnegative &&
                state[i] > same_point * hs_max_norm(model->n, state))
                size = fmin(size, widest_swing * state[i] / swing);
        }
    }
    return size;
}

static HsBox bounds_of(const HsBetaMap *map, const HsAmplitudeSystem *system, double size)
{
    return hs_beta_map_bounds(map, hs_amplitude_view(system, size));
}

/* The greatest size, up to `most`, whose chart keeps near the point. */
static double fitting_size(const Subject *subject, const HsAmplitudeSystem *system,
                           const HsBetaMap *map, double most)
{
    const HsBox limits = hs_box_about(subject->x, subject->y, subject->point->at, widest_view);
    double size = isfinite(most) ? most : 1;

    for (int i = 0; i < MOST_RESIZINGS && !isfinite(most) &&
                    hs_box_holds(limits, bounds_of(map, system, size));
         i++)
        size *= 2;
    for (int i = 0;
         i < MOST_RESIZINGS && !hs_box_holds(limits, bounds_of(map, system, overlap * size)); i++)
        size *= shrinking;
    return size;
}

static double faithful_size(const HsUnfolding *unfolding)
{
    double size = unfolding->size;

    while (size > least_resolved * unfolding->size && !hs_sectors_are_faithful(unfolding, size))
        size *= shrinking;
    /* A step more spares a further zoom, where the finer curves would fall just short. */
    return size < unfolding->size ? shrinking * size : size;
}

static void predict_curves(HsUnfolding *unfolding)
{
    for (size_t k = 0; k < unfolding->system->n_borders; k++) {
        const HsBorder *border = &unfolding->system->borders[k];
        const double end = hs_border_exit(border, unfolding->beta_box);
        if (border->source == HS_BORDER_NOTIONAL)
            continue;

        HsCurve *curve = hs_curve_new(border->kind, PREDICTED_POINTS, unfolding->chart->n);
        for (size_t i = 0; i < curve->count; i++)
            curve->points[i] = hs_beta_map_invert(
                unfolding->map, hs_border_at(border, end * (double)i / (PREDICTED_POINTS - 1)));
        g_ptr_array_add(border->source == HS_BORDER_COMPUTED ? unfolding->predictions
                                                             : unfolding->only_predicted,
                        curve);
    }
}

static HsUnfolding *view_of_size(const Subject *subject, const HsAmplitudeSystem *system,
                                 const HsBetaMap *map, double size)
{
    HsUnfolding *unfolding = zoom_to(subject, bounds_of(map, system, overlap * size));
    const HsAmplitudeSystem own = hs_amplitude_system_of(unfolding->point);

    unfolding->system = g_memdup2(&own, sizeof own);
    unfolding->size = size;
    unfolding->beta_box = hs_amplitude_view(system, size);
    unfolding->map = map_of(unfolding);
    unfolding->direction = direction_of(unfolding->point, subject->field->model);
    predict_curves(unfolding);
    return unfolding;
}

static bool covers_view(const HsUnfolding *unfolding)
{
    return hs_box_holds((HsBox){unfolding->chart->x.range, unfolding->chart->y.range},
                        hs_beta_map_bounds(unfolding->map, unfolding->beta_box));
}

static HsUnfolding *finish(HsUnfolding *unfolding)
{
    if (unfolding->portraits->len < unfolding->system->n_borders)
        warn(unfolding, _("Some of the portraits could not be computed."));
    if (!hs_sectors_are_computed(unfolding))
        warn(unfolding,
             _("A curve of cycles that the normal form predicts could not be followed."));
    return unfolding;
}

/* NULL if the model looks like the normal form at no size that was tried. */
static HsUnfolding *unfold(const Subject *subject, bool complete)
{
    const HsAmplitudeSystem system = hs_amplitude_system_of(subject->point);
    g_autoptr(HsBetaMap) linear = hs_beta_map_new(subject->point->at, system.form.to_beta, NULL, 0);
    g_autoptr(HsUnfolding) last = NULL;
    g_autoptr(HsUnfolding) best = NULL;
    double size = populated_size(subject, &system);

    for (int zooms = 0, slow = 0; zooms < MOST_ZOOMS && slow < MOST_SLOW_ZOOMS &&
                                  !g_cancellable_is_cancelled(subject->cancellable);
         zooms++) {
        const HsBetaMap *map = last != NULL ? last->map : best != NULL ? best->map : linear;
        HsUnfolding *next =
            view_of_size(subject, &system, map, fitting_size(subject, &system, map, size));

        hs_unfolding_free(last);
        last = next;
        size = covers_view(last) ? faithful_size(last) : last->size * (zooms == 0 ? 1 : shrinking);
        if (size < last->size || !covers_view(last))
            continue;
        if (!complete)
            return g_steal_pointer(&last);

        slow++;
        follow_cycles(last, subject);
        size = faithful_size(last);
        if (size < last->size)
            continue;
        if (hs_sector_portraits_find(last, subject->field, subject->cancellable))
            return finish(g_steal_pointer(&last));
        size *= retreat;
        if (best == NULL || last->portraits->len > best->portraits->len) {
            hs_unfolding_free(best);
            best = g_steal_pointer(&last);
        }
    }
    return best != NULL ? finish(g_steal_pointer(&best)) : NULL;
}

HsUnfolding *hs_sector_unfolding_find(const HsField *field, HsAxis x, HsAxis y,
                                      const HsSpecialPoint *point, bool complete,
                                      GCancellable *cancellable)
{
    HsSpecialPoint *formed = hs_special_point_with_form(field, x, y, point);
    const Subject subject = {field, x, y, formed, cancellable};
    const bool is_takens = point->kind == HS_BOGDANOV_TAKENS;
    const bool generic = is_takens ? point->takens.generic : formed->form.status == HS_FORM_GENERIC;
    HsUnfolding *unfolding = generic && !is_takens ? unfold(&subject, complete) : NULL;

    if (unfolding == NULL)
        unfolding =
            show_curves_alone(&subject, complete,
                              generic ? _("The curves through this point could not be matched to "
                                          "its normal form, so only they are shown.")
                                      : _("The point is degenerate, transcritical or resonant, so "
                                          "only the curves through it are shown."));
    hs_special_point_free(formed);
    return unfolding;
}
