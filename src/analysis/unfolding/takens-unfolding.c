#include "analysis/unfolding/takens-unfolding.h"

#include "analysis/chart/chart-builder.h"
#include "analysis/unfolding/region-portraits.h"
#include "analysis/unfolding/saddle-antisaddle.h"

#include <glib/gi18n-lib.h>

enum {
    SEARCH_LINES = 3,
    ZOOMED_LINES = 2,
    MOST_ZOOMS = 8,
    MOST_SHRINKINGS = 10,
    PREDICTED_POINTS = 65,
};

/* The view in (β₁, β₂) is measured by the predicted β₂ of the Hopf curve where it leaves. */
static const double view_height = 1.35;
static const double empty_side = 0.45; /* the width without equilibria, beside that with them */
static const HsRange faithful = {0.65, 1.25}; /* the Hopf curve's β₂, beside the predicted one */
static const double least_population = 0.55;  /* of its size at the point */
static const double short_of_others = 0.8; /* how much of the way to another point the view goes */
static const double checked_depth = 0.75;  /* of the view in β₁: beyond all the portraits */
static const double same_point = 1e-5;     /* of the chart's side */
static const double same_vertex = 1e-3;    /* the same, within the error of a polyline */
static const double still_growing = 0.99;  /* the size along the Hopf curve, but for that error */

/* Of the fold's reach: the least |β₂| that its vertices resolve, the least to which a dying
 * population cuts the view, and the least view that needs no further zoom. */
static const double least_resolved = 0.03;
static const double least_populated = 0.05;
static const double least_view = 0.1;

/* The generic Bogdanov–Takens point that lies nearest to `target`, or NULL. */
static HsSpecialPoint *nearest_point(const HsParameterPlane *plane, const GPtrArray *points,
                                     HsPoint target)
{
    HsSpecialPoint *nearest = NULL;

    for (size_t i = 0; i < points->len; i++) {
        HsSpecialPoint *point = points->pdata[i];
        if (point->takens.generic && hs_plane_depth(plane, point->at) > same_point &&
            (nearest == NULL || hs_plane_distance(plane, point->at, target) <
                                    hs_plane_distance(plane, nearest->at, target)))
            nearest = point;
    }
    return nearest;
}

/* A curve of the builder, and its vertex at the point. */
typedef struct {
    const HsCurve *curve;
    size_t vertex;
} CurveVertex;

static CurveVertex find_vertex(const HsChartBuilder *builder, HsLocusKind kind, HsPoint at)
{
    CurveVertex found = {NULL, 0};
    double least = same_vertex;

    for (size_t k = 0; k < builder->traces->len && found.curve == NULL; k++) {
        const HsTrace *trace = builder->traces->pdata[k];
        for (size_t i = 0; i < trace->curve->count && trace->kind == kind; i++) {
            const double distance = hs_plane_distance(builder->plane, trace->curve->points[i], at);
            const bool is_end = i == 0 || i + 1 == trace->curve->count;
            if (distance < least && (kind == HS_LOCUS_FOLD || is_end)) {
                least = distance;
                found = (CurveVertex){trace->curve, i};
            }
        }
    }
    return found;
}

/* The curves through a point within one box. */
typedef struct {
    HsChartBuilder *builder;
    HsBetaMap *map;
    CurveVertex fold, hopf;
    double *scales; /* of the variables */
} Zoom;

static void zoom_clear(Zoom *zoom)
{
    g_clear_pointer(&zoom->builder, hs_chart_builder_free);
    g_clear_pointer(&zoom->map, hs_beta_map_free);
    g_clear_pointer(&zoom->scales, g_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Zoom, zoom_clear)

static bool zoom_to(Zoom *zoom, const HsParameterPlane *plane, const HsSpecialPoint *point,
                    HsBox box)
{
    zoom_clear(zoom);
    zoom->builder = hs_chart_builder_new(plane->field, (HsAxis){plane->axes[0].parameter, box.x},
                                         (HsAxis){plane->axes[1].parameter, box.y},
                                         plane->for_curves.cancellable);
    hs_chart_builder_unfold(zoom->builder, point);
    zoom->hopf = find_vertex(zoom->builder, HS_LOCUS_HOPF, point->at);
    zoom->fold = find_vertex(zoom->builder, HS_LOCUS_FOLD, point->at);
    if (zoom->fold.curve == NULL || zoom->hopf.curve == NULL)
        return false;
    zoom->map =
        hs_beta_map_new(point->at, point->takens.to_beta, zoom->fold.curve, zoom->fold.vertex);
    const HsTrace *trace = zoom->builder->traces->pdata[0];
    zoom->scales = g_memdup2(&trace->scales[HS_PLACE_STATE], plane->field->n * sizeof(double));
    return true;
}

/* The |β₂| up to which every population on the fold keeps much of its size at the point. Where one
 * dies out, other equilibria enter the picture. */
static double populated_reach(const Zoom *zoom)
{
    const HsModel *model = zoom->builder->plane->field->model;
    const HsCurve *fold = zoom->fold.curve;
    const double *centre = &fold->states[zoom->fold.vertex * model->n];
    double reach = zoom->map->reach;

    for (size_t i = 0; i < fold->count; i++)
        for (size_t j = 0; j < model->n; j++)
            if (model->variables[j].nonnegative &&
                fold->states[i * model->n + j] < least_population * centre[j]) {
                const double beta2 = fabs(hs_beta_map_apply(zoom->map, fold->points[i]).y);
                reach = fmin(reach, fmax(beta2, least_populated * zoom->map->reach));
            }
    return reach;
}

/* The size of a view that holds no other special point of the fold or the Hopf curve. */
static double plain_size(const Zoom *zoom, const HsTakensForm *form)
{
    const GPtrArray *points = zoom->builder->points;
    double size = INFINITY;

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *other = points->pdata[i];
        const HsPoint beta = hs_beta_map_apply(zoom->map, other->at);
        const double depth = fabs(form->b) * sqrt(fabs(beta.x / form->a));
        if (hs_plane_distance(zoom->builder->plane, other->at, zoom->map->origin) > same_vertex)
            size = fmin(size, short_of_others * fmax(fabs(beta.y) / view_height, depth));
    }
    return size;
}

/* How far the Hopf curve keeps to its prediction and its criticality, and the fold is known. */
static double faithful_size(const Zoom *zoom, const HsTakensForm *form)
{
    const HsCurve *hopf = zoom->hopf.curve;
    const double unresolved = least_resolved * zoom->map->reach;
    double size = unresolved;

    for (size_t k = 1; k < hopf->count; k++) {
        const size_t i = zoom->hopf.vertex == 0 ? k : hopf->count - 1 - k;
        const HsPoint beta = hs_beta_map_apply(zoom->map, hopf->points[i]);
        const double predicted = hs_takens_hopf_beta2(form, beta.x);
        if (fabs(beta.y) < unresolved && !(fabs(predicted) > unresolved))
            continue;
        if (!hs_range_contains(faithful, beta.y / predicted) ||
            hopf->l1[i] * form->a * form->b <= 0 || fabs(predicted) < still_growing * size)
            break;
        size = fabs(predicted);
    }
    return fmin(fmin(size, plain_size(zoom, form)), populated_reach(zoom) / view_height);
}

static HsBox view_of_size(const HsTakensForm *form, double size)
{
    const double far = -form->a * pow(size / form->b, 2);
    const double near = -empty_side * far;

    return (HsBox){{fmin(near, far), fmax(near, far)}, {-view_height * size, view_height * size}};
}

/* Whether the saddle and the antisaddle meet no other bifurcation than the Hopf curve in a view. */
static bool holds_pair(const Zoom *zoom, const HsSpecialPoint *point, HsBox view)
{
    const double *scales = zoom->scales;
    const double beta1 = checked_depth * (point->takens.a > 0 ? view.x.low : view.x.high);
    g_auto(HsTakensPair) low = {0};
    g_auto(HsTakensPair) high = {0};

    return hs_takens_pair_find(zoom->builder->plane, point, zoom->map, scales,
                               (HsPoint){beta1, HS_SITE_REACH * view.y.low}, &low) &&
           hs_takens_pair_find(zoom->builder->plane, point, zoom->map, scales,
                               (HsPoint){beta1, HS_SITE_REACH * view.y.high}, &high) &&
           low.attracting != high.attracting;
}

/* Zooms in until the curves are resolved well enough to tell how far they look like the normal
 * form's. */
static bool choose_zoom(Zoom *zoom, const HsParameterPlane *plane, const HsSpecialPoint *point,
                        HsBox limits, HsBox *view)
{
    if (!zoom_to(zoom, plane, point, limits))
        return false;
    for (size_t round = 0; round < MOST_ZOOMS; round++) {
        double size = faithful_size(zoom, &point->takens);
        for (int k = 0; k < MOST_SHRINKINGS && size > least_view * zoom->map->reach &&
                        !holds_pair(zoom, point, view_of_size(&point->takens, size));
             k++)
            size *= 0.75;
        const bool resolved = size > least_view * zoom->map->reach;
        HsBox box;

        if (!resolved)
            size *= 3;
        do {
            *view = view_of_size(&point->takens, size);
            box = hs_beta_map_bounds(zoom->map, *view);
            size *= 0.95;
        } while (size > 0 && !hs_box_holds(limits, box));
        if (!hs_range_is_set(box.x) || !hs_range_is_set(box.y) || !zoom_to(zoom, plane, point, box))
            return false;
        if (resolved)
            break;
    }
    return true;
}

/* The curve β₁ = −a (stretch · β₂/b)², for β₂ in a range. */
static void predict(HsUnfolding *unfolding, HsCurveKind kind, double stretch, HsRange beta2)
{
    const HsSpecialPoint *point = unfolding->point;
    const HsTakensForm *form = &point->takens;
    const size_t n = unfolding->chart->n;
    HsCurve *curve = hs_curve_new(kind, PREDICTED_POINTS, n);

    curve->positive = true;
    for (size_t i = 0; i < curve->count; i++) {
        const double level = hs_range_at(beta2, (double)i / (PREDICTED_POINTS - 1));
        const double w0 = (kind == HS_CURVE_HOPF ? -stretch : stretch) * level / form->b;
        curve->points[i] = hs_beta_map_invert(unfolding->map, (HsPoint){-form->a * w0 * w0, level});
        for (size_t j = 0; j < n; j++)
            curve->states[i * n + j] = point->state[j] + w0 * form->q0[j];
        if (kind == HS_CURVE_HOPF) {
            curve->omega[i] = sqrt(fabs(2 * form->a * w0));
            curve->l1[i] = form->a * form->b * INFINITY;
            curve->j[i] = HS_NONE;
        }
    }
    g_ptr_array_add(unfolding->predictions, curve);
}

static void predict_curves(HsUnfolding *unfolding)
{
    const HsTakensForm *form = &unfolding->point->takens;
    const HsBox view = unfolding->beta_box;
    const double hopf_end = hs_takens_hopf_beta2(form, form->a > 0 ? view.x.low : view.x.high);

    predict(unfolding, HS_CURVE_FOLD, 0, view.y);
    predict(unfolding, HS_CURVE_HOPF, 1, (HsRange){0, hopf_end});
    predict(unfolding, HS_CURVE_HOMOCLINIC, 1 / HS_HOMOCLINIC_RATIO,
            (HsRange){0, HS_HOMOCLINIC_RATIO * hopf_end});
}

static void complete_unfolding(HsUnfolding *unfolding, const HsField *field, const Zoom *zoom,
                               GCancellable *cancellable)
{
    g_ptr_array_extend_and_steal(
        unfolding->homoclinics,
        hs_homoclinic_curves(unfolding->chart, field, unfolding->point, cancellable));
    hs_region_portraits_find(unfolding, field, zoom->fold.curve, zoom->hopf.curve, cancellable);
    if (unfolding->caveat == NULL)
        unfolding->caveat = g_strdup(hs_homoclinics_caveat(unfolding->homoclinics));
    if (unfolding->caveat == NULL && !hs_region_portraits_are_complete(unfolding->portraits))
        unfolding->caveat = g_strdup(_("Some of the portraits could not be computed."));
}

/* A third equilibrium may be stable throughout, and would hide the regions. */
static void shade_for_antisaddle(HsUnfolding *unfolding, const Zoom *zoom)
{
    HsParameterPlane *plane = zoom->builder->plane;
    const HsRange beta1 = unfolding->beta_box.x;
    const HsPoint beta = {(unfolding->point->takens.a > 0 ? beta1.low : beta1.high) / 2, 0};
    g_auto(HsTakensPair) pair = {0};

    if (hs_takens_pair_find(plane, unfolding->point, unfolding->map, zoom->scales, beta, &pair))
        unfolding->shading = hs_shading_find(unfolding->chart, plane->field, pair.antisaddle,
                                             zoom->scales, NULL, plane->for_curves.cancellable);
}

/* NULL if the curves through the point cannot be followed. */
static HsUnfolding *unfold(const HsParameterPlane *plane, const HsSpecialPoint *point, HsBox limits,
                           bool complete)
{
    g_auto(Zoom) zoom = {};
    g_autoptr(HsUnfolding) unfolding = hs_unfolding_new(NULL);

    if (!choose_zoom(&zoom, plane, point, limits, &unfolding->beta_box))
        return NULL;
    if (complete)
        hs_chart_builder_survey(zoom.builder, ZOOMED_LINES);
    unfolding->map = g_steal_pointer(&zoom.map);
    unfolding->chart = hs_chart_builder_finish(zoom.builder);
    unfolding->caveat = g_strdup(unfolding->chart->caveat);
    unfolding->point = nearest_point(zoom.builder->plane, unfolding->chart->points, point->at);
    if (unfolding->point == NULL)
        return NULL;
    unfolding->direction = g_memdup2(unfolding->point->takens.q0, plane->field->n * sizeof(double));
    predict_curves(unfolding);
    shade_for_antisaddle(unfolding, &zoom);
    if (complete)
        complete_unfolding(unfolding, plane->field, &zoom, plane->for_curves.cancellable);
    return g_steal_pointer(&unfolding);
}

HsUnfolding *hs_takens_unfolding_find(const HsField *field, HsAxis x, HsAxis y, HsPoint near,
                                      bool complete, GCancellable *cancellable)
{
    g_autoptr(HsChartBuilder) search = hs_chart_builder_new(
        field, hs_axis_widened(x, x.range, 1), hs_axis_widened(y, y.range, 1), cancellable);

    search->folds_only = true;
    hs_chart_builder_survey(search, SEARCH_LINES);
    const HsSpecialPoint *point = nearest_point(search->plane, search->points, near);
    return point != NULL ? unfold(search->plane, point, hs_box_about(x, y, point->at, 1), complete)
                         : NULL;
}
