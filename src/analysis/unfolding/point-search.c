#include "analysis/unfolding/point-search.h"

#include "analysis/chart/chart-builder.h"
#include "analysis/chart/double-hopf.h"
#include "analysis/numeric/linear.h"
#include "analysis/unfolding/sector-unfolding.h"
#include "analysis/unfolding/takens-unfolding.h"

enum {
    SURVEY_LINES = 5,
    QUICK_LINES = 3,
};

static const double at_point = 1e-4;    /* of the chart's side */
static const double absent = 1e-7;      /* a population, beside the greatest variable */
static const double quick_share = 0.04; /* of a chart's budgets */

/* What a point lacks. Each outweighs those before it, and any distance within the chart. */
enum {
    UNSTABLE_BESIDE = 2,
    POPULATION_ABSENT = 4,
    NOT_GENERIC = 8,
};

static bool has_every_population(const HsModel *model, const double *state)
{
    for (size_t i = 0; i < model->n; i++)
        if (model->variables[i].nonnegative && !(state[i] > absent * hs_max_norm(model->n, state)))
            return false;
    return true;
}

static double shortcomings(const HsParameterPlane *plane, const HsSpecialPoint *point)
{
    HsSpecialPoint *formed =
        hs_special_point_with_form(plane->field, plane->axes[0], plane->axes[1], point);
    const bool generic = point->takens.generic || formed->form.status == HS_FORM_GENERIC;
    const size_t unstable = formed->form.others_unstable;

    hs_special_point_free(formed);
    return !generic                                                   ? NOT_GENERIC
           : !has_every_population(plane->field->model, point->state) ? POPULATION_ABSENT
           : unstable > 0                                             ? UNSTABLE_BESIDE
                                                                      : 0;
}

static const HsSpecialPoint *choose(const HsParameterPlane *plane, const GPtrArray *points,
                                    HsPointChoice choice, HsPoint near)
{
    const HsSpecialPoint *best = NULL;
    double least = INFINITY;

    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *point = points->pdata[i];
        double cost = hs_plane_distance(plane, point->at, near);

        if ((choice.chosen && point->kind != choice.kind) || cost >= least)
            continue;
        if (!choice.placed && cost > at_point)
            cost += shortcomings(plane, point);
        if (cost < least) {
            least = cost;
            best = point;
        }
    }
    return best;
}

static void survey(HsChartBuilder *builder, size_t lines)
{
    hs_chart_builder_survey(builder, lines);
    hs_double_hopf_find(builder->plane, builder->traces, builder->points);
}

/* Whether the search for Bogdanov–Takens points, which reaches beyond the chart, comes first. */
static bool prefers_takens(const HsParameterPlane *plane, const HsSpecialPoint *point,
                           HsPointChoice choice, HsPoint near)
{
    if (point != NULL && !point->takens.generic &&
        hs_plane_distance(plane, point->at, near) <= at_point)
        return false;
    return !choice.chosen || choice.kind == HS_BOGDANOV_TAKENS;
}

HsUnfolding *hs_unfolding_find(const HsField *field, const HsUnfoldingRequest *request,
                               GCancellable *cancellable)
{
    const HsAxis x = request->x, y = request->y;
    const HsPointChoice choice = request->choice;
    const HsPoint near = choice.placed
                             ? choice.near
                             : (HsPoint){field->values[x.parameter], field->values[y.parameter]};

    if (!hs_model_is_autonomous(field->model))
        return NULL;

    g_autoptr(HsChartBuilder) builder = hs_chart_builder_new(field, x, y, cancellable);
    const HsParameterPlane *plane = builder->plane;
    const HsSpecialPoint *point =
        request->chart != NULL ? choose(plane, request->chart->points, choice, near) : NULL;
    HsUnfolding *unfolding =
        prefers_takens(plane, point, choice, near)
            ? hs_takens_unfolding_find(field, x, y, near, request->complete, cancellable)
            : NULL;
    if (unfolding != NULL)
        return unfolding;

    if (request->chart == NULL) {
        survey(builder, SURVEY_LINES);
        point = choose(plane, builder->points, choice, near);
    }
    if (point != NULL)
        return hs_sector_unfolding_find(field, x, y, point, request->complete, cancellable);
    if (request->chart != NULL)
        return request->chart->cut_short ? hs_unfolding_new(request->chart->caveat) : NULL;
    return plane->cut_short ? hs_unfolding_new(plane->caveat) : NULL;
}

GPtrArray *hs_unfoldable_points(const HsField *field, HsAxis x, HsAxis y, HsBudget *budget)
{
    g_autoptr(HsChartBuilder) builder = hs_chart_builder_new(field, x, y, budget->cancellable);
    HsParameterPlane *plane = builder->plane;

    plane->for_sweeps.limit *= quick_share;
    plane->for_curves.limit *= quick_share;
    survey(builder, QUICK_LINES);
    hs_budget_spend(budget, plane->for_sweeps.spent + plane->for_curves.spent);
    for (guint i = builder->points->len; i-- > 0;) {
        const HsSpecialPoint *point = builder->points->pdata[i];
        if (hs_plane_depth(plane, point->at) < at_point ||
            shortcomings(plane, point) > UNSTABLE_BESIDE)
            g_ptr_array_remove_index(builder->points, i);
    }
    return g_steal_pointer(&builder->points);
}
