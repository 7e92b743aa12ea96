#include "analysis/stability/ledger.h"

#include "analysis/numeric/linear.h"
#include "analysis/stability/steady.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_BIFURCATIONS = 4000,
    MOST_BRANCHES = 500,
};

static const double same_place = 1e-6;
static const double same_hopf = 1e-9;
static const double rounding = 1e-9;
static const double located = 1e-13; /* how well a point is at best, in scales */

#define BIFURCATION(ledger, i) (&g_array_index((ledger)->bifurcations, HsBifurcation, i))

HsTrail *hs_trail_new(size_t n, const double *place)
{
    HsTrail *trail = g_new(HsTrail, 1);

    *trail = (HsTrail){n, g_array_new(false, false, (guint)((n + 1) * sizeof(double))),
                       g_array_new(false, false, sizeof(HsStability))};
    g_array_append_vals(trail->places, place, 1);
    return trail;
}

void hs_trail_free(HsTrail *trail)
{
    if (trail == NULL)
        return;
    g_array_unref(trail->places);
    g_array_unref(trail->stabilities);
    g_free(trail);
}

static double *place_of(const HsTrail *trail, size_t index)
{
    return &g_array_index(trail->places, double, (index * (trail->n + 1)));
}

const double *hs_trail_place(const HsTrail *trail, size_t index)
{
    return place_of(trail, index);
}

const double *hs_trail_end(const HsTrail *trail)
{
    return place_of(trail, trail->places->len - 1);
}

void hs_trail_extend(HsTrail *trail, HsStability on_the_way, const double *place)
{
    g_array_append_vals(trail->places, place, 1);
    g_array_append_val(trail->stabilities, on_the_way);
}

static void reverse(GArray **array)
{
    const guint size = g_array_get_element_size(*array);
    GArray *reversed = g_array_sized_new(false, false, size, (*array)->len);

    for (size_t i = (*array)->len; i-- > 0;)
        g_array_append_vals(reversed, &(*array)->data[i * size], 1);
    g_array_unref(*array);
    *array = reversed;
}

void hs_trail_reverse(HsTrail *trail)
{
    reverse(&trail->places);
    reverse(&trail->stabilities);
}

static void bifurcation_clear(void *data)
{
    HsBifurcation *bifurcation = data;

    g_free(bifurcation->state);
    g_free(bifurcation->eigenvector);
}

HsLedger *hs_ledger_new(const HsField *field, HsAxis axis, GCancellable *cancellable)
{
    HsLedger *ledger = g_new(HsLedger, 1);

    *ledger = (HsLedger){
        .field = hs_field_copy(field),
        .axis = axis,
        .n = field->n,
        .scales = g_new0(double, field->n),
        .effort = hs_effort_new(1, field->n, cancellable),
        .trails = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trail_free),
        .bifurcations = g_array_new(false, false, sizeof(HsBifurcation)),
    };
    g_array_set_clear_func(ledger->bifurcations, bifurcation_clear);
    return ledger;
}

void hs_ledger_free(HsLedger *ledger)
{
    if (ledger == NULL)
        return;
    hs_field_free(ledger->field);
    g_free(ledger->scales);
    g_ptr_array_unref(ledger->trails);
    g_array_unref(ledger->bifurcations);
    g_free(ledger);
}

void hs_ledger_doubt(HsLedger *ledger, const char *caveat)
{
    if (ledger->caveat == NULL)
        ledger->caveat = caveat;
}

bool hs_ledger_has_room(HsLedger *ledger)
{
    if (hs_effort_spend(&ledger->effort, 0) && ledger->bifurcations->len < MOST_BIFURCATIONS &&
        ledger->trails->len < MOST_BRANCHES)
        return true;
    ledger->caveat = _("This range holds more than can be analysed at once, so branches and "
                       "bifurcations are missing. A narrower range may help.");
    return false;
}

double hs_ledger_span(const HsLedger *ledger, double value)
{
    return hs_axis_span(ledger->field->model, ledger->axis, value);
}

double hs_ledger_distance(const HsLedger *ledger, const double *a, const double *b)
{
    const size_t n = ledger->n;
    double distance = fabs(a[n] - b[n]) / hs_ledger_span(ledger, a[n]);

    for (size_t i = 0; i < n; i++)
        distance = MAX(distance, fabs(a[i] - b[i]) / MAX(ledger->scales[i], fabs(a[i])));
    return distance;
}

bool hs_ledger_has_place(const HsLedger *ledger, const double *place)
{
    for (size_t i = 0; i < ledger->trails->len; i++) {
        const HsTrail *trail = ledger->trails->pdata[i];
        for (size_t k = 0; k < trail->places->len; k++)
            if (hs_ledger_distance(ledger, place, place_of(trail, k)) < same_place)
                return true;
    }
    return false;
}

/* Until the ledger is closed, a bifurcation's state is its whole place. */
static HsBifurcation *add(HsLedger *ledger, HsBifurcationKind kind, const double *place)
{
    const HsBifurcation bifurcation = {
        .kind = kind,
        .value = place[ledger->n],
        .state = g_memdup2(place, (ledger->n + 1) * sizeof *place),
        .branch = ledger->trails->len,
        .j = HS_NONE,
    };

    g_array_append_val(ledger->bifurcations, bifurcation);
    return BIFURCATION(ledger, ledger->bifurcations->len - 1);
}

static size_t count_zeros(size_t n, const double *state)
{
    size_t count = 0;

    for (size_t i = 0; i < n; i++)
        count += state[i] == 0;
    return count;
}

/* Of two branches through a point, the one with more zeros locates it with less rounding. */
void hs_ledger_add_steady(HsLedger *ledger, HsBifurcationKind kind, const double *place)
{
    const size_t n = ledger->n;

    for (size_t i = 0; i < ledger->bifurcations->len; i++) {
        HsBifurcation *known = BIFURCATION(ledger, i);

        if (known->kind != kind || hs_ledger_distance(ledger, known->state, place) >= same_place)
            continue;
        if (kind == HS_BRANCH_POINT && count_zeros(n, place) > count_zeros(n, known->state)) {
            hs_copy(n + 1, place, known->state);
            known->value = place[n];
        }
        return;
    }
    add(ledger, kind, place);
}

/* The whole turns that e^(iωτ) makes over the shortest lag that grows with the parameter. */
static size_t count_turns(HsField *field, size_t parameter, double omega)
{
    double *growths = g_newa(double, field->n_lags);
    double slowest = INFINITY;

    hs_field_lag_derivative(field, parameter, growths);
    for (size_t k = 0; k < field->n_lags; k++)
        if (growths[k] > 0)
            slowest = fmin(slowest, growths[k]);

    const double turns = omega * slowest * field->values[parameter] / (2 * G_PI);
    return turns > 0 && turns < 1e15 ? (size_t)(turns + rounding) : 0;
}

void hs_ledger_add_hopf(HsLedger *ledger, const double *place, double omega, size_t multiplicity,
                        size_t j)
{
    const size_t n = ledger->n;
    const size_t parameter = ledger->axis.parameter;

    for (size_t i = 0; i < ledger->bifurcations->len; i++) {
        HsBifurcation *other = BIFURCATION(ledger, i);
        if (other->kind == HS_HOPF && fabs(other->hopf.omega - omega) < same_hopf * omega &&
            (j == HS_NONE || j == other->j) &&
            hs_ledger_distance(ledger, other->state, place) < same_hopf)
            return;
    }

    HsBifurcation *point = add(ledger, HS_HOPF, place);
    point->eigenvector = g_new0(HsComplex, n);
    hs_field_set(ledger->field, parameter, place[n]);
    hs_effort_spend(&ledger->effort, (double)(2000 + 2 * n * n * n));
    hs_hopf_normal_form(ledger->field, place, parameter, omega, &point->hopf, point->eigenvector);
    if (multiplicity > 1)
        point->hopf = hs_hopf_from(omega, point->hopf.slope, CMPLX(NAN, NAN));
    if (ledger->field->model->parameters[parameter].role == HS_ROLE_DELAY)
        point->j = j != HS_NONE ? j : count_turns(ledger->field, parameter, omega);
}

/* Whether the equations and their linearisation at a state are, but for rounding, the same at this
 * value of the parameter as at zero. */
static bool acts_as_zero(const HsLedger *ledger, const double *state, double value)
{
    HsField *field = ledger->field;
    const size_t n = ledger->n;

    hs_field_set(field, ledger->axis.parameter, value);
    g_autoptr(HsCharacteristic) here = hs_characteristic_new(field, state);
    hs_field_set(field, ledger->axis.parameter, 0);
    g_autoptr(HsCharacteristic) zero = hs_characteristic_new(field, state);
    bool same = hs_state_is_steady(field, state);

    for (size_t k = 0; k < field->n_lags; k++) {
        same &= fabs(here->lags[k] - zero->lags[k]) <= 16 * DBL_EPSILON * here->lags[k];
        for (size_t i = 0; i < n; i++) {
            double size = 0;
            double change = 0;
            for (size_t j = 0, entry = (k * n + i) * n; j < n; j++, entry++) {
                size += fabs(here->jacobians[entry]) * ledger->scales[j];
                change += fabs(here->jacobians[entry] - zero->jacobians[entry]) * ledger->scales[j];
            }
            same &= change <= 16 * DBL_EPSILON * size;
        }
    }
    return same;
}

/* Makes zero what the point's accuracy cannot tell from zero, and moves the trails with it. Each
 * branch has located a branch point on its own, and they all get the same one. A double zero
 * takes in the stretch on which rounding blurs it. */
static void round_to_zero(const HsLedger *ledger, HsBifurcation *point)
{
    const size_t n = ledger->n;
    const bool shared = point->kind == HS_BRANCH_POINT || point->kind == HS_DOUBLE_ZERO;
    const double share = fabs(point->value) / hs_ledger_span(ledger, point->value);
    double *found = g_newa(double, n + 1);
    bool moved = shared;

    hs_copy(n + 1, point->state, found);
    for (size_t i = 0; i < n && point->kind != HS_HOPF; i++)
        if (fabs(found[i]) < (shared ? rounding : located) * ledger->scales[i])
            point->state[i] = 0;
    if (hs_range_contains(ledger->axis.range, 0) && share < same_place &&
        (share < located || acts_as_zero(ledger, point->state, point->value)))
        point->value = point->state[n] = 0;
    for (size_t i = 0; i <= n; i++)
        moved |= point->state[i] != found[i];
    for (size_t i = 0; i < ledger->trails->len && moved; i++) {
        const HsTrail *trail = ledger->trails->pdata[i];
        for (size_t k = 0; k < trail->places->len; k++)
            if (hs_ledger_distance(ledger, found, place_of(trail, k)) <
                (shared ? same_place : located))
                hs_copy(n + 1, point->state, place_of(trail, k));
    }
}

static void clear_absent(const HsLedger *ledger, double *state)
{
    for (size_t i = 0; i < ledger->n; i++)
        if (fabs(state[i]) <= HS_ABSENT * ledger->scales[i])
            state[i] = 0;
}

/* Leaves out pieces of no length. */
static HsBranch branch_from(const HsTrail *trail)
{
    const size_t n = trail->n;
    const size_t room = trail->places->len;
    HsBranch branch = {0, g_new(double, room), g_new(double, (room * n)), g_new(size_t, room),
                       g_new(bool, room)};

    for (size_t k = 0; k < room; k++) {
        const double *place = place_of(trail, k);
        bool moves = k + 1 == room;
        for (size_t i = 0; i <= n && !moves; i++)
            moves = place[i] != place_of(trail, k + 1)[i];
        if (!moves)
            continue;

        const HsStability stability =
            k + 1 < room ? g_array_index(trail->stabilities, HsStability, k) : HS_STABILITY_UNKNOWN;
        hs_copy(n, place, &branch.states[branch.count * n]);
        branch.values[branch.count] = place[n];
        branch.unstable[branch.count] = stability.unstable;
        branch.marginal[branch.count++] = stability.marginal;
    }
    return branch;
}

static int compare_values(const void *a, const void *b)
{
    const double first = ((const HsBifurcation *)a)->value;
    const double second = ((const HsBifurcation *)b)->value;

    return (first > second) - (first < second);
}

HsSweep *hs_ledger_close(HsLedger *ledger)
{
    HsSweep *sweep = g_new(HsSweep, 1);

    for (size_t i = 0; i < ledger->trails->len; i++) {
        const HsTrail *trail = ledger->trails->pdata[i];
        for (size_t k = 0; k < trail->places->len; k++)
            clear_absent(ledger, place_of(trail, k));
    }
    for (size_t i = 0; i < ledger->bifurcations->len; i++) {
        clear_absent(ledger, BIFURCATION(ledger, i)->state);
        round_to_zero(ledger, BIFURCATION(ledger, i));
    }
    g_array_sort(ledger->bifurcations, compare_values);
    *sweep = (HsSweep){
        .axis = ledger->axis,
        .n = ledger->n,
        .scales = g_steal_pointer(&ledger->scales),
        .n_branches = ledger->trails->len,
        .branches = g_new(HsBranch, ledger->trails->len),
        .effort = hs_effort_new(1, ledger->n, NULL).left - ledger->effort.left,
        .caveat = g_strdup(ledger->caveat),
    };
    sweep->bifurcations = g_array_steal(ledger->bifurcations, &sweep->n_bifurcations);
    for (size_t i = 0; i < sweep->n_branches; i++)
        sweep->branches[i] = branch_from(ledger->trails->pdata[i]);
    return sweep;
}

void hs_sweep_free(HsSweep *sweep)
{
    if (sweep == NULL)
        return;
    for (size_t i = 0; i < sweep->n_branches; i++) {
        g_free(sweep->branches[i].values);
        g_free(sweep->branches[i].states);
        g_free(sweep->branches[i].unstable);
        g_free(sweep->branches[i].marginal);
    }
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        bifurcation_clear(&sweep->bifurcations[i]);
    g_free(sweep->branches);
    g_free(sweep->bifurcations);
    g_free(sweep->scales);
    g_free(sweep->caveat);
    g_free(sweep);
}
