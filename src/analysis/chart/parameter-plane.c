#include "analysis/chart/parameter-plane.h"

#include "analysis/spectrum/spectrum.h"

#include <glib/gi18n-lib.h>

HsParameterPlane *hs_plane_new(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable)
{
    HsParameterPlane *plane = g_new(HsParameterPlane, 1);
    const HsBudget budget = hs_budget_new(3 * hs_standard_work(MIN(field->n, 6)), cancellable);

    *plane = (HsParameterPlane){.field = hs_field_copy(field),
                                .axes = {x, y},
                                .longest_step = 0.02,
                                .for_sweeps = budget,
                                .for_curves = budget};
    plane->across_delay = g_ptr_array_new_with_free_func((GDestroyNotify)hs_equilibria_free);
    return plane;
}

void hs_plane_free(HsParameterPlane *plane)
{
    hs_field_free(plane->field);
    g_clear_pointer(&plane->equilibria, hs_equilibria_free);
    g_ptr_array_unref(plane->across_delay);
    g_free(plane->caveat);
    g_free(plane);
}

void hs_plane_move(HsParameterPlane *plane, HsPoint at)
{
    const double values[2] = {at.x, at.y};

    for (size_t k = 0; k < 2; k++)
        if (plane->field->values[plane->axes[k].parameter] != values[k])
            hs_field_set(plane->field, plane->axes[k].parameter, values[k]);
}

const HsEquilibria *hs_plane_equilibria(HsParameterPlane *plane, HsBudget *budget)
{
    g_autoptr(HsEquilibria) last = g_steal_pointer(&plane->equilibria);
    bool moved = last == NULL;

    for (size_t k = 0; k < 2; k++) {
        const double value = plane->field->values[plane->axes[k].parameter];
        moved = moved || (value != plane->found_at[k] && !hs_plane_is_pure_delay(plane, k));
        plane->found_at[k] = value;
    }
    plane->equilibria = moved
                            ? hs_equilibria_find(plane->field, last, plane->for_curves.cancellable)
                            : g_steal_pointer(&last);

    if (moved && plane->equilibria != NULL)
        hs_budget_spend(budget, hs_search_cost(plane->equilibria, plane->field->n));
    return plane->equilibria;
}

/* A search with a caveat has used its whole budget of boxes and starts. */
double hs_search_cost(const HsEquilibria *equilibria, size_t n)
{
    return equilibria->caveat != NULL ? 3e6 + 3e4 * (double)(n * n) : 1e4 * (double)(n * n);
}

/* The contour needs some points for each root, and is given up after a quarter of the standard
 * work. */
size_t hs_plane_count_roots(HsParameterPlane *plane, const double *state)
{
    const size_t n = plane->field->n;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(plane->field, state);
    const size_t unstable = hs_count_unstable_roots(delta);
    const double most = 0.25 * hs_standard_work(n);

    hs_budget_spend(&plane->for_curves,
                    fmin(most, (100 + 10 * (double)unstable) * (double)(100 + n * n * n)));
    return unstable;
}

void hs_plane_warn(HsParameterPlane *plane, const char *caveat)
{
    if (plane->caveat == NULL)
        plane->caveat = g_strdup(caveat);
}

bool hs_plane_can_afford(HsParameterPlane *plane, HsBudget *budget)
{
    if (hs_budget_left(budget) <= 0 && !plane->cut_short) {
        plane->cut_short = true;
        g_free(plane->caveat);
        plane->caveat = g_strdup(_("This chart holds more than can be analysed at once, so curves "
                                   "or shading are missing. Narrower ranges may help."));
    }
    return hs_budget_lasts(budget);
}

bool hs_plane_is_pure_delay(const HsParameterPlane *plane, size_t axis)
{
    return plane->field->model->parameters[plane->axes[axis].parameter].only_in_lags;
}

size_t hs_delay_axis(const HsModel *model, const HsAxis axes[2])
{
    for (size_t axis = 2; axis-- > 0;)
        if (model->n_lags > 1 && model->parameters[axes[axis].parameter].role == HS_ROLE_DELAY)
            return axis;
    return HS_NONE;
}

HsPoint hs_plane_to_unit(const HsParameterPlane *plane, HsPoint at)
{
    const HsRange x = plane->axes[0].range;
    const HsRange y = plane->axes[1].range;
    return (HsPoint){(at.x - x.low) / hs_range_width(x), (at.y - y.low) / hs_range_width(y)};
}

HsPoint hs_plane_from_unit(const HsParameterPlane *plane, HsPoint unit)
{
    return (HsPoint){hs_range_at(plane->axes[0].range, unit.x),
                     hs_range_at(plane->axes[1].range, unit.y)};
}

double hs_plane_distance(const HsParameterPlane *plane, HsPoint a, HsPoint b)
{
    return hypot((a.x - b.x) / hs_range_width(plane->axes[0].range),
                 (a.y - b.y) / hs_range_width(plane->axes[1].range));
}

double hs_plane_depth(const HsParameterPlane *plane, HsPoint at)
{
    const HsPoint unit = hs_plane_to_unit(plane, at);
    return 0.5 - fmax(fabs(unit.x - 0.5), fabs(unit.y - 0.5));
}

double hs_plane_depth_from_zero(const HsParameterPlane *plane, HsPoint at)
{
    const double values[2] = {at.x, at.y};
    double depth = INFINITY;

    for (size_t k = 0; k < 2; k++) {
        const HsRange range = plane->axes[k].range;
        if (range.low == 0 || range.high == 0)
            depth = fmin(depth, fabs(values[k]) / hs_range_width(range));
    }
    return depth;
}
