#include "explore/tasks/strip.h"

#include "analysis/numeric/linear.h"
#include "explore/tasks/focus.h"
#include "model/angles.h"

/* Values this close, as a share of the range and of their size, are one; and so are states, in
 * their scales. Beside a double root, the count of unstable ones changes only to within this. */
static const double same_value = 1e-6;
static const double same_state = 1e-4; /* a multiple root has half the digits or fewer */

bool hs_strip_is_same_value(const HsSweep *sweep, double a, double b)
{
    return fabs(a - b) <= same_value * fmin(hs_range_width(sweep->axis.range), fabs(a) + fabs(b));
}

/* In this file a place is a state, followed by the value of the sweep's parameter. */

static bool is_at(const HsSweep *sweep, const HsBranch *branch, size_t index, const double *place)
{
    bool same = hs_strip_is_same_value(sweep, branch->values[index], place[sweep->n]);

    for (size_t i = 0; same && i < sweep->n; i++)
        same = fabs(branch->states[index * sweep->n + i] - place[i]) <=
               same_state * fmax(sweep->scales[i], fabs(place[i]));
    return same;
}

/* The middle of the piece of the sweep that has the fewest unstable roots: among those that end at
 * `end`, coexistence first; or without an end, among all of coexistence. False if there is none. */
static bool find_stablest_piece(const HsSweep *sweep, const HsModel *model, const double *end,
                                double *place)
{
    const size_t n = sweep->n;
    double *middle = g_newa(double, n + 1);
    bool found = false;
    bool best_is_positive = false;
    size_t fewest = HS_NONE;

    for (size_t b = 0; b < sweep->n_branches; b++) {
        const HsBranch *branch = &sweep->branches[b];
        for (size_t k = 0; k + 1 < branch->count; k++) {
            hs_copy(n, &branch->states[(k + 1) * n], middle);
            hs_angles_move_near(model, &branch->states[k * n], middle);
            for (size_t i = 0; i < n; i++)
                middle[i] = (branch->states[k * n + i] + middle[i]) / 2;
            middle[n] = (branch->values[k] + branch->values[k + 1]) / 2;

            const bool positive = hs_state_is_positive(model, sweep->scales, middle);
            const bool eligible =
                end == NULL ? positive
                            : is_at(sweep, branch, k, end) || is_at(sweep, branch, k + 1, end);
            if (eligible &&
                (!found ||
                 (positive != best_is_positive ? positive : branch->unstable[k] < fewest))) {
                found = true;
                best_is_positive = positive;
                fewest = branch->unstable[k];
                hs_copy(n + 1, middle, place);
            }
        }
    }
    return found;
}

/* False if there is no anchor, or if the sweep does not pass through its values. */
static bool find_anchor(const HsSweep *sweep, const HsSettings *settings, double *place)
{
    const HsAnchor *anchor = settings->anchor;
    const HsModel *model = settings->model;

    if (anchor == NULL ||
        !(settings->focus != HS_NONE || hs_state_is_positive(model, sweep->scales, anchor->state)))
        return false;
    for (size_t p = 0; p < model->n_parameters; p++)
        if (p != sweep->axis.parameter && !model->parameters[p].only_in_lags &&
            anchor->values[p] != settings->values[p])
            return false;
    hs_copy(sweep->n, anchor->state, place);
    place[sweep->n] = anchor->values[sweep->axis.parameter];
    return true;
}

/* A place on the strip's branch, and if possible on no other. At a fold or a branch point the
 * focus lies on several, and the anchor tells by which it came. */
static bool find_place(const HsSweep *sweep, const HsSettings *settings,
                       const HsClassifiedEquilibria *classified, double *place)
{
    const HsModel *model = settings->model;
    const HsClassifiedEquilibrium *focus = hs_equilibrium_in_focus(classified);
    const bool chosen = settings->focus != HS_NONE;
    const bool wanted = focus != NULL && (focus->positive || chosen);

    if ((!wanted ||
         (hs_equilibrium_is_singular(focus) && classified->focus_kind != HS_FOCUS_BEYOND_BRANCH)) &&
        find_anchor(sweep, settings, place))
        return true;
    if (focus == NULL && chosen && classified->focus_kind == HS_FOCUS_BEYOND_BRANCH)
        return false;
    if (!wanted && find_stablest_piece(sweep, model, NULL, place))
        return true;
    if (focus == NULL)
        return false;

    double *here = g_newa(double, sweep->n + 1);
    hs_copy(sweep->n, focus->state, here);
    here[sweep->n] = settings->values[sweep->axis.parameter];
    if (!hs_equilibrium_is_singular(focus) || !find_stablest_piece(sweep, model, here, place))
        hs_copy(sweep->n + 1, here, place);
    return true;
}

/* Whether a bifurcation ends a stretch. Past a fold, the branch has others that do not. */
static bool is_on_strip(const HsSweep *sweep, const HsStrip *strip, const HsBifurcation *point)
{
    for (size_t i = 0; i < strip->stretches->len; i++) {
        const HsRange range = g_array_index(strip->stretches, HsStretch, i).range;
        if (hs_strip_is_same_value(sweep, point->value, range.low) ||
            hs_strip_is_same_value(sweep, point->value, range.high))
            return hs_sweep_is_on_branch(sweep, point, strip->branch);
    }
    return false;
}

/* In a symmetric model, one branch may meet the same bifurcation twice at the same value. */
static bool is_repeated(const HsSweep *sweep, const GPtrArray *points, const HsBifurcation *point)
{
    for (size_t i = 0; i < points->len; i++) {
        const HsBifurcation *other = points->pdata[i];
        if (other->kind == point->kind && other->j == point->j &&
            hs_strip_is_same_value(sweep, other->value, point->value))
            return true;
    }
    return false;
}

HsStrip *hs_strip_find(const HsSweep *sweep, const HsField *field, const HsSettings *settings,
                       const HsClassifiedEquilibria *classified)
{
    HsStrip *strip = g_new(HsStrip, 1);
    double *place = g_newa(double, sweep->n + 1);

    *strip = (HsStrip){HS_NONE, NULL, g_ptr_array_new()};
    if (!find_place(sweep, settings, classified, place))
        return strip;

    g_autoptr(HsField) moved = hs_field_copy(field);
    hs_field_set(moved, sweep->axis.parameter, place[sweep->n]);
    strip->branch = hs_sweep_find_branch(sweep, moved, place);
    strip->stretches = hs_sweep_stretches(sweep, moved, place);
    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        HsBifurcation *point = &sweep->bifurcations[i];
        if (is_on_strip(sweep, strip, point) && !is_repeated(sweep, strip->points, point))
            g_ptr_array_add(strip->points, point);
    }
    return strip;
}

void hs_strip_free(HsStrip *strip)
{
    if (strip == NULL)
        return;
    g_clear_pointer(&strip->stretches, g_array_unref);
    g_ptr_array_unref(strip->points);
    g_free(strip);
}
