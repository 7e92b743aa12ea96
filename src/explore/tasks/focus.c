#include "explore/tasks/focus.h"

#include "analysis/numeric/continuation.h"
#include "analysis/numeric/linear.h"
#include "explore/tasks/limit-set.h"
#include "explore/tasks/populations.h"
#include "model/angles.h"

enum {
    MOST_STEPS = 400
};

/* These are lengths in units of each variable's size. */
static const double longest_step = 0.25;
static const double greatest_sag = 1.5e-3; /* as in a sweep, so that both keep to one branch */
static const double same_state = 1e-6;     /* well above the error of continuation */
static const double absent = 1e-12;        /* the error in a zero */
/* Continuation may stop this far short of a point where branches meet. */
static const double same_singular_state = 0.02;

bool hs_equilibrium_is_singular(const HsClassifiedEquilibrium *classified)
{
    for (size_t i = 0; i < classified->spectrum->count; i++)
        if (classified->spectrum->roots[i] == 0)
            return true;
    return !classified->isolated;
}

bool hs_equilibrium_is_left_out(const HsClassifiedEquilibrium *classified,
                                const HsSettings *settings)
{
    return classified->negative && hs_settings_hide_negative(settings);
}

void hs_key_add_choice_of_focus(HsKey *key, const HsSettings *settings)
{
    const bool hidden = hs_settings_hide_negative(settings);

    HS_KEY_ADD(key, settings->focus);
    HS_KEY_ADD(key, settings->is_as_saved);
    HS_KEY_ADD(key, hidden);
    for (size_t i = 0; i < settings->histories->len; i++)
        hs_key_add_texts(key, settings->histories->pdata[i]);
}

void hs_key_add_focus(HsKey *key, const HsSettings *settings)
{
    hs_key_add_choice_of_focus(key, settings);
    if (settings->anchor != NULL) {
        hs_key_add(key, settings->anchor->values, settings->model->n_parameters * sizeof(double));
        hs_key_add(key, settings->anchor->state, settings->model->n * sizeof(double));
    }
}

/* `of_all` takes no notice of inferred populations, as saved work does not. */
static size_t find_best_ranked(const HsSettings *settings, const double *scales,
                               const HsClassifiedEquilibria *classified, bool of_all)
{
    size_t best = HS_NONE;
    double least = INFINITY;

    for (size_t i = 0; i < classified->count; i++) {
        const HsClassifiedEquilibrium *item = &classified->items[i];
        const double rank = hs_equilibrium_rank(settings->model, scales, item->state,
                                                item->positive && (of_all || !item->negative),
                                                item->spectrum->unstable);

        if ((of_all || !hs_equilibrium_is_left_out(item, settings)) &&
            (best == HS_NONE || rank < least)) {
            best = i;
            least = rank;
        }
    }
    return best;
}

/* Flags those among which the run decides, and tells whether there are several. A model that
 * declares its populations is about their coexistence, also where the run dies out. */
static bool find_candidates(const HsModel *model, const HsClassifiedEquilibria *classified,
                            bool *candidates)
{
    const bool declared = hs_model_declares_populations(model);
    size_t count = 0;

    for (size_t i = 0; i < classified->count; i++) {
        const HsClassifiedEquilibrium *item = &classified->items[i];
        candidates[i] =
            declared ? item->positive && item->spectrum->unstable % 2 == 0 : !item->negative;
        count += candidates[i];
    }
    return count > 1;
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

static size_t find_equilibrium_at(const HsClassifiedEquilibria *classified, const HsModel *model,
                                  const double *scales, const double *place, bool arrived)
{
    size_t nearest = HS_NONE;
    double least = INFINITY;
    double *state = g_newa(double, model->n);

    for (size_t k = 0; k < classified->count; k++) {
        const HsClassifiedEquilibrium *item = &classified->items[k];
        double distance = 0;
        hs_copy(model->n, item->state, state);
        hs_angles_move_near(model, place, state);
        for (size_t i = 0; i < model->n; i++)
            distance = fmax(distance, fabs(state[i] - place[i]) / fmax(scales[i], fabs(place[i])));
        if (distance < least &&
            (hs_equilibrium_is_singular(item) ? distance <= same_singular_state
                                              : arrived && distance <= same_state)) {
            least = distance;
            nearest = k;
        }
    }
    return nearest;
}

static bool is_admissible(const HsClassifiedEquilibria *classified, const HsSettings *settings,
                          const double *scales, const double *state)
{
    const HsModel *model = settings->model;

    for (size_t i = 0; i < model->n; i++)
        if (model->variables[i].nonnegative && state[i] < 0)
            return false;
    return !hs_settings_hide_negative(settings) ||
           !hs_state_is_negative(model->n, classified->populations, scales, state);
}

/* Moves the focus to where the anchor leads, or else sets its kind. False if it leads nowhere.
 * `missed` receives an equilibrium that is not listed. */
static bool follow_anchor(HsClassifiedEquilibria *classified, HsField *field, const double *scales,
                          const HsSettings *settings, double **missed)
{
    g_autofree double *place = g_new(double, field->n + 1);
    const Outcome outcome = follow(field, scales, settings->anchor, place);
    const size_t found =
        find_equilibrium_at(classified, field->model, scales, place, outcome == BRANCH_ARRIVES);

    if (found != HS_NONE && !hs_equilibrium_is_left_out(&classified->items[found], settings)) {
        classified->focus = found;
        return true;
    }
    if (found == HS_NONE && outcome == BRANCH_ARRIVES &&
        hs_equilibrium_refine(field, scales, place) &&
        is_admissible(classified, settings, scales, place) &&
        find_equilibrium_at(classified, field->model, scales, place, true) == HS_NONE) {
        *missed = g_steal_pointer(&place);
        return true;
    }
    if (found != HS_NONE || outcome != BRANCH_LOST)
        classified->focus_kind = HS_FOCUS_BEYOND_BRANCH;
    return false;
}

/* Whether the focus is a saddle that lacks an inferred population, and `other` is no saddle and has
 * that one, as when a predator has become able to invade. */
static bool is_invaded(const HsClassifiedEquilibria *classified, size_t n, const double *scales,
                       size_t other)
{
    const HsClassifiedEquilibrium *focus = &classified->items[classified->focus];
    const HsClassifiedEquilibrium *invader = &classified->items[other];
    bool gains = false;

    for (size_t i = 0; classified->populations != NULL && i < n; i++)
        gains |= classified->populations[i] && fabs(focus->state[i]) < absent * scales[i] &&
                 invader->state[i] > same_state * scales[i];
    return gains && focus->spectrum->unstable % 2 == 1 && invader->spectrum->unstable % 2 == 0;
}

double *hs_focus_find(HsClassifiedEquilibria *classified, HsField *field, const double *scales,
                      const HsSettings *settings, GCancellable *cancellable)
{
    const bool chosen = settings->focus != HS_NONE;
    const size_t best = find_best_ranked(settings, scales, classified, false);
    g_autofree bool *candidates = g_new0(bool, classified->count + 1);
    const bool contested = find_candidates(field->model, classified, candidates);
    /* Unless the user says otherwise, coexistence takes the focus as soon as there is any. */
    const bool anchored = settings->anchor != NULL &&
                          (chosen || best == HS_NONE || !classified->items[best].positive ||
                           hs_state_is_positive(field->model, scales, settings->anchor->state));
    double *missed = NULL;

    classified->focus_kind = HS_FOCUS_PLAIN;
    classified->best_ranked = find_best_ranked(settings, scales, classified, true);
    if (anchored && follow_anchor(classified, field, scales, settings, &missed)) {
        if (!chosen && missed == NULL && is_invaded(classified, field->n, scales, best))
            classified->focus = best;
        if (!chosen && (contested || classified->focus != best))
            classified->focus_kind = HS_FOCUS_FOLLOWED;
        return missed;
    }
    if (chosen && classified->focus_kind == HS_FOCUS_BEYOND_BRANCH) {
        classified->focus = HS_NONE;
    } else if (settings->focus < classified->count &&
               !hs_equilibrium_is_left_out(&classified->items[settings->focus], settings)) {
        classified->focus = settings->focus;
    } else {
        const size_t reached = contested && !settings->is_as_saved
                                   ? hs_limit_set_find_equilibrium(settings, classified, candidates,
                                                                   scales, cancellable)
                                   : HS_NONE;
        classified->focus = reached != HS_NONE ? reached : best;
        if (contested && classified->focus_kind == HS_FOCUS_PLAIN)
            classified->focus_kind = HS_FOCUS_OF_RUN;
    }
    return NULL;
}
