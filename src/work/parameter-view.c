#include "work/parameter-view.h"

#include "model/field.h"

/* In widths of the model's own range. Further out, what that range holds would be a dot. */
static const double farthest = 9;

/* That of an axis, or HS_NONE. The unfolding chooses its own ranges. */
static size_t parameter_on(const HsSettings *settings, HsPanel panel, size_t axis)
{
    if (hs_panels_with(HS_SHOWS_CHART) & HS_PANELS(panel))
        return settings->chart[axis];
    return axis == 0 && hs_panels_with(HS_AXES_ALONG) & HS_PANELS(panel) ? settings->along
                                                                         : HS_NONE;
}

/* Whether the equations divide by the parameter, or the like, as a state beside the start tells. A
 * division by zero gives a huge number, as in XPP. */
static bool is_singular_at_zero(const HsSettings *settings, size_t parameter)
{
    const double huge = 1e8; /* times the usual rate */
    const HsModel *model = settings->model;
    g_autoptr(HsField) field = hs_field_new(settings->model, NULL);
    g_autofree double *u = g_new(double, model->n * model->n_lags);
    g_autofree double *usual = g_new(double, model->n);
    g_autofree double *rates = g_new(double, model->n);

    for (size_t i = 0; i < model->n * model->n_lags; i++)
        u[i] = model->variables[i % model->n].start + 1e-3;
    hs_field_eval(field, model->options.start_time, u, usual);
    hs_field_set(field, parameter, 0);
    hs_field_eval(field, model->options.start_time, u, rates);
    for (size_t i = 0; i < model->n; i++)
        if (!(fabs(rates[i]) < huge * fmax(fabs(usual[i]), 1)))
            return true;
    return false;
}

/* A delay is not negative, and a share is at most 1. Another parameter keeps its sign unless its
 * slider has both, and a divisor stays clear of zero. What the slider spans always counts. */
static HsRange meaningful_range(const HsSettings *settings, size_t p)
{
    const HsParameter *parameter = &settings->model->parameters[p];
    const HsRange own = parameter->range, slider = settings->ranges[p];
    const double reach = farthest * hs_range_width(own);
    const double near = is_singular_at_zero(settings, p) ? 0.1 : 0;
    HsRange range = {fmin(own.low - reach, 0), fmax(own.high + reach, 0)};

    if (slider.low >= 0 || parameter->role == HS_ROLE_DELAY)
        range.low = near * fmax(own.low, 0);
    else if (slider.high <= 0)
        range.high = near * fmin(own.high, 0);
    if (parameter->is_share && slider.high <= 1)
        range.high = fmin(range.high, 1);
    hs_range_include(&range, slider.low);
    hs_range_include(&range, slider.high);
    return range;
}

/* It keeps its width if it can, so that panning comes to a stop. */
static HsRange moved_into(HsRange range, HsRange bounds)
{
    const double width = hs_range_width(range);

    if (range.low < bounds.low)
        return (HsRange){bounds.low, fmin(bounds.low + width, bounds.high)};
    if (range.high > bounds.high)
        return (HsRange){fmax(bounds.high - width, bounds.low), bounds.high};
    return range;
}

HsBox hs_view_moved_into(HsBox view, HsBox bounds)
{
    return (HsBox){moved_into(view.x, bounds.x), moved_into(view.y, bounds.y)};
}

HsBox hs_settings_confine_view(const HsSettings *settings, HsPanel panel, HsBox view)
{
    for (size_t axis = 0; axis < 2; axis++) {
        const size_t p = parameter_on(settings, panel, axis);
        HsRange *shown = axis == 0 ? &view.x : &view.y;
        if (p != HS_NONE && hs_range_is_set(*shown))
            *shown = moved_into(*shown, meaningful_range(settings, p));
    }
    return view;
}

void hs_settings_cover_view(HsSettings *settings, HsPanel panel)
{
    for (size_t axis = 0; axis < 2; axis++) {
        const size_t p = parameter_on(settings, panel, axis);
        const HsRange shown = axis == 0 ? settings->views[panel].x : settings->views[panel].y;
        if (p == HS_NONE || !hs_range_is_set(shown))
            continue;

        /* The slider's new ends are round numbers. */
        const HsRange meaningful = meaningful_range(settings, p);
        const double unit = pow(10, floor(log10(hs_range_width(shown))) - 1);
        HsRange *range = &settings->ranges[p];
        if (shown.low < range->low)
            range->low = fmax(floor(shown.low / unit + 1e-9) / (1 / unit), meaningful.low);
        if (shown.high > range->high)
            range->high = fmin(ceil(shown.high / unit - 1e-9) / (1 / unit), meaningful.high);
    }
}
