#include "analysis/unfolding/unfolding.h"

static void set_clear(void *data)
{
    HsInvariantSet *set = data;

    g_free(set->state);
    g_clear_pointer(&set->orbit, hs_orbit_unref);
    g_clear_pointer(&set->outline, g_array_unref);
}

HsRegionPortrait *hs_region_portrait_new(HsPoint at)
{
    HsRegionPortrait *portrait = g_new0(HsRegionPortrait, 1);

    portrait->at = at;
    portrait->runs = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trajectory_free);
    portrait->manifolds = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trajectory_free);
    portrait->lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    portrait->separatrices = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    portrait->sets = g_array_new(false, false, sizeof(HsInvariantSet));
    g_array_set_clear_func(portrait->sets, set_clear);
    return portrait;
}

void hs_region_portrait_free(HsRegionPortrait *portrait)
{
    g_ptr_array_unref(portrait->runs);
    g_free(portrait->saddle);
    g_free(portrait->antisaddle);
    g_ptr_array_unref(portrait->manifolds);
    g_clear_pointer(&portrait->orbit, hs_orbit_unref);
    g_array_unref(portrait->sets);
    g_ptr_array_unref(portrait->lines);
    g_ptr_array_unref(portrait->separatrices);
    g_free(portrait);
}

HsUnfolding *hs_unfolding_new(const char *caveat)
{
    HsUnfolding *unfolding = g_new0(HsUnfolding, 1);

    unfolding->predictions = hs_curves_new();
    unfolding->only_predicted = hs_curves_new();
    unfolding->homoclinics = hs_curves_new();
    unfolding->portraits = g_ptr_array_new_with_free_func((GDestroyNotify)hs_region_portrait_free);
    unfolding->caveat = g_strdup(caveat);
    return unfolding;
}

void hs_unfolding_free(HsUnfolding *unfolding)
{
    if (unfolding == NULL)
        return;
    hs_shading_unref(unfolding->shading);
    hs_chart_free(unfolding->chart);
    hs_beta_map_free(unfolding->map);
    g_free(unfolding->direction);
    g_ptr_array_unref(unfolding->predictions);
    g_ptr_array_unref(unfolding->only_predicted);
    g_ptr_array_unref(unfolding->homoclinics);
    g_clear_pointer(&unfolding->cycle_curves, hs_cycle_curves_free);
    g_ptr_array_unref(unfolding->portraits);
    g_free(unfolding->caveat);
    g_free(unfolding->system);
    g_free(unfolding);
}

bool hs_unfolding_shows_amplitudes(const HsUnfolding *unfolding)
{
    return unfolding->point->kind == HS_ZERO_HOPF || unfolding->point->kind == HS_DOUBLE_HOPF;
}

double hs_unfolding_offset(const HsUnfolding *unfolding, size_t n_differential, const double *state)
{
    double w = 0;

    for (size_t i = 0; i < n_differential; i++)
        w += unfolding->direction[i] * (state[i] - unfolding->point->state[i]);
    return w;
}

HsAxis hs_axis_widened(HsAxis axis, HsRange core, double margin)
{
    const double room = margin * hs_range_width(axis.range);
    const double least = axis.range.low >= 0 ? 0 : -INFINITY;

    return (HsAxis){axis.parameter, {fmax(core.low - room, least), core.high + room}};
}

HsBox hs_box_about(HsAxis x, HsAxis y, HsPoint at, double margin)
{
    return (HsBox){hs_axis_widened(x, (HsRange){at.x, at.x}, margin).range,
                   hs_axis_widened(y, (HsRange){at.y, at.y}, margin).range};
}

bool hs_box_holds(HsBox outer, HsBox inner)
{
    return inner.x.low >= outer.x.low && inner.x.high <= outer.x.high &&
           inner.y.low >= outer.y.low && inner.y.high <= outer.y.high;
}
