#include "app/panels/framing.h"

#include "plot/geometry.h"

static const double glide_time = 220 * G_TIME_SPAN_MILLISECOND;

/* Axes are kept while a new fit would fill this much of them, and overhang by no more than that. */
static const double least_filled = 0.5, most_overhang = 0.03;

static bool ranges_equal(HsRange a, HsRange b)
{
    return a.low == b.low && a.high == b.high;
}

static bool boxes_equal(HsBox a, HsBox b)
{
    return ranges_equal(a.x, b.x) && ranges_equal(a.y, b.y);
}

/* Whether the panel's axes stand for the same quantities, on the same scales. */
static bool same_quantities(HsPanel panel, const HsSettings *a, const HsSettings *b)
{
    bool same = a->model == b->model && (panel != HS_PANEL_PHASE || a->phase[2] == b->phase[2]) &&
                (panel != HS_PANEL_SERIES || memcmp(a->series, b->series, sizeof a->series) == 0);

    for (size_t axis = 0; same && axis < 2; axis++)
        same = hs_settings_share_quantity(a, b, panel, axis) &&
               a->options[panel].axes[axis].scale == b->options[panel].axes[axis].scale;
    return same;
}

static HsRange keep_if_good(HsRange old, HsRange fit)
{
    const double slack = most_overhang * hs_range_width(old);
    const bool good = fit.low >= old.low - slack && fit.high <= old.high + slack &&
                      hs_range_width(fit) >= least_filled * hs_range_width(old);

    return good ? old : fit;
}

/* An axis of time or of a parameter follows its range exactly, and a log axis its fit. */
static HsBox choose_target(const HsFraming *framing, HsBox fit)
{
    const bool free_x = hs_panels_with(HS_FITS_X) & HS_PANELS(framing->panel);
    const bool free_y = hs_panels_with(HS_FITS_Y) & HS_PANELS(framing->panel);

    if (framing->lenient && free_x && !hs_knee_is_log(framing->knees.x))
        fit.x = keep_if_good(framing->target.x, fit.x);
    if (framing->lenient && free_y && !hs_knee_is_log(framing->knees.y))
        fit.y = keep_if_good(framing->target.y, fit.y);
    return fit;
}

/* With room to spare, so that the axes move seldom. */
static HsRange widen(HsRange old, HsRange fit, double knee)
{
    const HsRange tolerated = hs_range_padded(old, knee, most_overhang);
    const HsRange roomy = hs_range_padded(fit, knee, 0.2);

    return (HsRange){fit.low < tolerated.low ? roomy.low : old.low,
                     fit.high > tolerated.high ? roomy.high : old.high};
}

static HsBox widen_target(HsFraming *framing, HsBox fit)
{
    const HsBox old = framing->target;

    framing->lenient = true;
    if (!hs_box_is_set(old) || !hs_box_is_set(fit))
        return hs_box_is_set(old) ? old : fit;
    return (HsBox){framing->panel == HS_PANEL_PHASE ? widen(old.x, fit.x, framing->knees.x) : old.x,
                   widen(old.y, fit.y, framing->knees.y)};
}

/* Stretches an axis about zero, which so keeps its place, until it shows `value` with a margin. */
static HsRange zoom_out_to(HsRange range, double knee, double value)
{
    const double reach = 0.95;
    const HsScale scale = hs_scale_make(range, knee, 0, 1);
    const double zero = hs_scale_position(&scale, 0);
    const double factor =
        (hs_scale_position(&scale, value) - zero) / (reach * ((value > 0) - zero));

    if (!(zero > 0 && zero < 1 && factor > 1 + 1e-9))
        return range;
    return (HsRange){hs_scale_value(&scale, zero - factor * zero),
                     hs_scale_value(&scale, zero + factor * (1 - zero))};
}

/* The roots further left come and go by decades, so only the rightmost must stay in view. */
static HsBox follow_rightmost_root(const HsFraming *framing, const HsSnapshot *snapshot)
{
    const HsSpectrum *spectrum =
        snapshot->focus != HS_NONE ? snapshot->equilibria[snapshot->focus].spectrum : NULL;
    const HsComplex root = spectrum != NULL && spectrum->count > 0 ? spectrum->roots[0] : 0;

    return (HsBox){zoom_out_to(framing->shown.x, framing->knees.x, creal(root)),
                   zoom_out_to(framing->shown.y, framing->knees.y, cimag(root))};
}

static HsRange blend(HsRange from, HsRange to, double share)
{
    return (HsRange){from.low + share * (to.low - from.low),
                     from.high + share * (to.high - from.high)};
}

static void glide(HsFraming *framing, gint64 now)
{
    const double left = 1 - (double)(now - framing->glide_start) / glide_time;
    const double share = 1 - left * left * left;

    if (left > 0 && hs_box_is_set(framing->origin) && hs_box_is_set(framing->target))
        framing->shown = (HsBox){blend(framing->origin.x, framing->target.x, share),
                                 blend(framing->origin.y, framing->target.y, share)};
    else
        framing->shown = framing->target;
}

HsBox hs_framing_update(HsFraming *framing, HsSnapshot *snapshot, HsFramingMode mode, gint64 now)
{
    g_autoptr(HsSnapshot) before = framing->subject;

    framing->subject = hs_snapshot_ref(snapshot);
    if (before == NULL || !same_quantities(framing->panel, before->settings, snapshot->settings)) {
        hs_framing_reset(framing);
        mode = HS_FRAMING_JUMP;
    }
    framing->swept = mode == HS_FRAMING_WIDEN || (framing->swept && mode != HS_FRAMING_HOLD);
    if (framing->swept && framing->panel == HS_PANEL_ROOTS && hs_box_is_set(framing->shown)) {
        framing->shown = framing->target = follow_rightmost_root(framing, snapshot);
        return framing->shown;
    }
    if (mode == HS_FRAMING_HOLD && hs_box_is_set(framing->shown)) {
        framing->lenient = true;
        framing->target = framing->shown;
        return framing->shown;
    }

    const HsBox fit = hs_plot_fit(framing->panel, snapshot);
    const HsBox target =
        mode == HS_FRAMING_WIDEN ? widen_target(framing, fit) : choose_target(framing, fit);
    if (!boxes_equal(target, framing->target)) {
        framing->origin = framing->shown;
        framing->target = target;
        framing->glide_start = now;
    }
    if ((mode == HS_FRAMING_GLIDE || mode == HS_FRAMING_WIDEN) && hs_framing_is_gliding(framing))
        glide(framing, now);
    else
        framing->shown = target;
    return framing->shown;
}

bool hs_framing_is_gliding(const HsFraming *framing)
{
    return !boxes_equal(framing->shown, framing->target);
}

void hs_framing_reset(HsFraming *framing)
{
    framing->lenient = framing->swept = false;
}

void hs_framing_clear(HsFraming *framing)
{
    g_clear_pointer(&framing->subject, hs_snapshot_unref);
    *framing = (HsFraming){.panel = framing->panel};
}
