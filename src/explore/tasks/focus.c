#include "explore/tasks/focus.h"

#include "analysis/numeric/continuation.h"
#include "analysis/numeric/linear.h"

enum {
    MOST_STEPS = 400
};

/* These are lengths in units of each variable's size. */
static const double longest_step = 0.25;
static const double greatest_sag = 1.5e-3; /* as in a sweep, so that both keep to one branch */
static const double same_state = 1e-6;     /* well above the error of continuation */
/* Continuation may stop this far short of a point where branches meet. */
static const double same_singular_state = 0.02;

bool hs_equilibrium_is_singular(const HsClassifiedEquilibrium *classified)
{
    for (size_t i = 0; i < classified->spectrum->count; i++)
        if (classified->spectrum->roots[i] == 0)
            return true;
    return !classified->isolated;
}

/* Lower for an equilibrium of more interest: coexistence first, then anything but a saddle, then
 * the nearest to the model's start. A delay changes the count of unstable roots by pairs, so its
 * parity tells a saddle at any delay. */
static double rank(const HsModel *model, const double *scales,
                   const HsClassifiedEquilibrium *classified)
{
    double distance = 0;

    for (size_t i = 0; i < model->n; i++)
        distance += pow((classified->state[i] - model->variables[i].start) / scales[i], 2);
    return (classified->positive ? 0 : 2) + (double)(classified->spectrum->unstable % 2) +
           distance / (1 + distance);
}

static size_t find_main(const HsModel *model, const double *scales,
                        const HsClassifiedEquilibria *classified)
{
    size_t best = HS_NONE;

    for (size_t i = 0; i < classified->count; i++)
        if (best == HS_NONE || rank(model, scales, &classified->items[i]) <
                                   rank(model, scales, &classified->items[best]))
            best = i;
    return best;
}

/* The homotopy f(x, …, x; from + s (to − from)) = 0, whose unknowns are x and then s. */
typedef struct {
    HsField *field;
    const double *from, *to;
    double *u, *jacobian, *df;
} Homotopy;

static bool homotopy_equations(const double *place, double *residual, double *jacobian, void *data)
{
    const Homotopy *homotopy = data;
    HsField *field = homotopy->field;
    const size_t n = field->n;

    for (size_t p = 0; p < field->model->n_parameters; p++)
        if (homotopy->to[p] != homotopy->from[p])
            hs_field_set(field, p,
                         homotopy->from[p] + place[n] * (homotopy->to[p] - homotopy->from[p]));
    hs_steady_equations(field, place, residual, homotopy->jacobian);
    hs_field_spread(field, place, homotopy->u);
    for (size_t i = 0; i < n; i++) {
        hs_copy(n, &homotopy->jacobian[i * n], &jacobian[i * (n + 1)]);
        jacobian[i * (n + 1) + n] = 0;
    }
    for (size_t p = 0; p < field->model->n_parameters; p++) {
        if (homotopy->to[p] == homotopy->from[p])
            continue;
        hs_field_parameter_derivative(field, homotopy->u, p, homotopy->df);
        for (size_t i = 0; i < n; i++)
            jacobian[i * (n + 1) + n] += homotopy->df[i] * (homotopy->to[p] - homotopy->from[p]);
    }
    return hs_all_finite(n * (n + 1), jacobian);
}

/* Positive until the curve reaches s = 1 or turns back. */
static double way_left(const double *place, const double *tangent, void *data)
{
    const size_t n = ((const Homotopy *)data)->field->n;

    return fmin(1 - place[n], tangent[n]);
}

typedef enum {
    BRANCH_ARRIVES,
    BRANCH_TURNS,
    BRANCH_LOST,
} Outcome;

/* Follows the anchor's equilibrium towards the field's values. `place` receives where it ends. */
static Outcome follow(const HsField *target, const double *scales, const HsAnchor *anchor,
                      double *place)
{
    const size_t n = target->n;
    g_autoptr(HsField) field = hs_field_copy(target);
    g_autofree double *scratch = g_new0(double, (field->n_lags + n + 1) * n + 2 * (n + 1));
    double *sizes = scratch + (field->n_lags + n + 1) * n;
    double *direction = sizes + n + 1;
    Homotopy homotopy = {field,
                         anchor->values,
                         target->values,
                         scratch,
                         scratch + field->n_lags * n,
                         scratch + (field->n_lags + n) * n};

    hs_copy(n, anchor->state, place);
    place[n] = 0;
    if (hs_state_is_steady(field, place))
        return BRANCH_ARRIVES;

    for (size_t i = 0; i < n; i++)
        sizes[i] = fmax(scales[i], fabs(place[i]));
    sizes[n] = direction[n] = 1;
    g_autoptr(HsTracer) tracer = hs_tracer_new(
        &(HsCurveProblem){n + 1, homotopy_equations, &homotopy, sizes, longest_step, greatest_sag});
    if (!hs_tracer_start(tracer, place, direction))
        return BRANCH_LOST;
    for (int step = 0; step < MOST_STEPS && hs_tracer_step(tracer); step++) {
        const bool ends = way_left(tracer->point, tracer->tangent, &homotopy) <= 0;
        if (!ends || !hs_tracer_locate(tracer, way_left, &homotopy, place))
            hs_copy(n + 1, tracer->point, place);
        if (ends)
            return place[n] >= 1 - same_state ? BRANCH_ARRIVES : BRANCH_TURNS;
        for (size_t i = 0; i < n; i++)
            sizes[i] = fmax(scales[i], fabs(place[i]));
    }
    return BRANCH_LOST;
}

static size_t find_equilibrium_at(const HsClassifiedEquilibria *classified, size_t n,
                                  const double *scales, const double *place, bool arrived)
{
    size_t nearest = HS_NONE;
    double least = INFINITY;

    for (size_t k = 0; k < classified->count; k++) {
        const HsClassifiedEquilibrium *item = &classified->items[k];
        double distance = 0;
        for (size_t i = 0; i < n; i++)
            distance =
                fmax(distance, fabs(item->state[i] - place[i]) / fmax(scales[i], fabs(place[i])));
        if (distance < least &&
            (hs_equilibrium_is_singular(item) ? distance <= same_singular_state
                                              : arrived && distance <= same_state)) {
            least = distance;
            nearest = k;
        }
    }
    return nearest;
}

static bool has_negative_population(const HsModel *model, const double *state)
{
    for (size_t i = 0; i < model->n; i++)
        if (model->variables[i].nonnegative && state[i] < 0)
            return true;
    return false;
}

double *hs_focus_find(HsClassifiedEquilibria *classified, HsField *field, const double *scales,
                      size_t chosen, const HsAnchor *anchor)
{
    const size_t main = find_main(field->model, scales, classified);

    classified->focus = chosen < classified->count ? chosen : main;
    classified->focus_kind = HS_FOCUS_PLAIN;
    if (anchor == NULL)
        return NULL;

    g_autofree double *place = g_new(double, field->n + 1);
    const Outcome outcome = follow(field, scales, anchor, place);
    const size_t found =
        find_equilibrium_at(classified, field->n, scales, place, outcome == BRANCH_ARRIVES);
    if (found == HS_NONE && outcome == BRANCH_LOST)
        return NULL;
    /* Unless the user says otherwise, coexistence takes the focus as soon as there is any. */
    if (chosen == HS_NONE && main != HS_NONE && classified->items[main].positive &&
        !hs_state_is_positive(field->model, scales, anchor->state))
        return NULL;

    if (found == HS_NONE && outcome == BRANCH_ARRIVES &&
        hs_equilibrium_refine(field, scales, place) &&
        !has_negative_population(field->model, place) &&
        find_equilibrium_at(classified, field->n, scales, place, true) == HS_NONE)
        return g_steal_pointer(&place);

    if (found == HS_NONE) {
        classified->focus = chosen == HS_NONE ? main : HS_NONE;
        classified->focus_kind = HS_FOCUS_BEYOND_BRANCH;
    } else {
        classified->focus = found;
        classified->focus_kind =
            chosen == HS_NONE && found != main ? HS_FOCUS_FOLLOWED : HS_FOCUS_PLAIN;
    }
    return NULL;
}
