#include "analysis/branches/sweep-builder.h"

#include "analysis/branches/equilibrium-curve.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_BIFURCATIONS = 4000,
    MOST_BRANCHES = 500,
};

#define BIFURCATION(builder, i) (&g_array_index((builder)->bifurcations, HsBifurcation, i))

HsBranchPath *hs_branch_path_new(size_t n, const double *place)
{
    HsBranchPath *path = g_new(HsBranchPath, 1);

    *path = (HsBranchPath){n, g_array_new(false, false, (guint)((n + 1) * sizeof(double))),
                           g_array_new(false, false, sizeof(HsStability))};
    g_array_append_vals(path->places, place, 1);
    return path;
}

void hs_branch_path_free(HsBranchPath *path)
{
    if (path == NULL)
        return;
    g_array_unref(path->places);
    g_array_unref(path->stabilities);
    g_free(path);
}

double *hs_branch_path_place(const HsBranchPath *path, size_t index)
{
    return &g_array_index(path->places, double, (index * (path->n + 1)));
}

void hs_branch_path_extend(HsBranchPath *path, HsStability on_the_way, const double *place)
{
    g_array_append_vals(path->places, place, 1);
    g_array_append_val(path->stabilities, on_the_way);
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

void hs_branch_path_reverse(HsBranchPath *path)
{
    reverse(&path->places);
    reverse(&path->stabilities);
}

void hs_bifurcation_clear(void *data)
{
    HsBifurcation *bifurcation = data;

    g_free(bifurcation->state);
    g_free(bifurcation->eigenvector);
}

HsSweepBuilder *hs_sweep_builder_new(const HsField *field, HsAxis axis, GCancellable *cancellable)
{
    HsSweepBuilder *builder = g_new(HsSweepBuilder, 1);

    *builder = (HsSweepBuilder){
        .field = hs_field_copy(field),
        .axis = axis,
        .n = field->n,
        .scales = g_new0(double, field->n),
        .budget = hs_budget_new(hs_standard_work(field->n), cancellable),
        .paths = g_ptr_array_new_with_free_func((GDestroyNotify)hs_branch_path_free),
        .bifurcations = g_array_new(false, false, sizeof(HsBifurcation)),
    };
    g_array_set_clear_func(builder->bifurcations, hs_bifurcation_clear);
    return builder;
}

void hs_sweep_builder_free(HsSweepBuilder *builder)
{
    if (builder == NULL)
        return;
    hs_field_free(builder->field);
    g_free(builder->scales);
    g_ptr_array_unref(builder->paths);
    g_array_unref(builder->bifurcations);
    g_free(builder);
}

void hs_sweep_builder_doubt(HsSweepBuilder *builder, const char *caveat)
{
    if (builder->caveat == NULL)
        builder->caveat = caveat;
}

bool hs_sweep_builder_has_room(HsSweepBuilder *builder)
{
    if (hs_budget_lasts(&builder->budget) && builder->bifurcations->len < MOST_BIFURCATIONS &&
        builder->paths->len < MOST_BRANCHES)
        return true;
    builder->caveat = _("This range holds more than can be analysed at once, so branches and "
                        "bifurcations are missing. A narrower range may help.");
    return false;
}

double hs_sweep_builder_span(const HsSweepBuilder *builder, double value)
{
    return hs_axis_span(builder->field->model, builder->axis, value);
}

double hs_sweep_builder_distance(const HsSweepBuilder *builder, const double *a, const double *b)
{
    const size_t n = builder->n;
    double distance = fabs(a[n] - b[n]) / hs_sweep_builder_span(builder, a[n]);
    double *near = g_newa(double, n);

    hs_copy(n, b, near);
    hs_angles_move_near(builder->field->model, a, near);
    for (size_t i = 0; i < n; i++)
        distance = MAX(distance, fabs(a[i] - near[i]) / MAX(builder->scales[i], fabs(a[i])));
    return distance;
}

bool hs_sweep_builder_has_place(const HsSweepBuilder *builder, const double *place)
{
    for (size_t i = 0; i < builder->paths->len; i++) {
        const HsBranchPath *path = builder->paths->pdata[i];
        for (size_t k = 0; k < path->places->len; k++)
            if (hs_sweep_builder_distance(builder, place, hs_branch_path_place(path, k)) <
                HS_SAME_PLACE)
                return true;
    }
    return false;
}

/* Until the builder is closed, a bifurcation's state is its whole place. */
static HsBifurcation *add(HsSweepBuilder *builder, HsBifurcationKind kind, const double *place)
{
    const HsBifurcation bifurcation = {
        .kind = kind,
        .value = place[builder->n],
        .state = g_memdup2(place, (builder->n + 1) * sizeof *place),
        .branch = builder->paths->len,
        .j = HS_NONE,
    };

    g_array_append_val(builder->bifurcations, bifurcation);
    return BIFURCATION(builder, builder->bifurcations->len - 1);
}

static size_t count_zeros(size_t n, const double *state)
{
    size_t count = 0;

    for (size_t i = 0; i < n; i++)
        count += state[i] == 0;
    return count;
}

/* Of two branches through a point, the one with more zeros locates it with less rounding. */
void hs_sweep_builder_add_steady(HsSweepBuilder *builder, HsBifurcationKind kind,
                                 const double *place)
{
    const size_t n = builder->n;

    for (size_t i = 0; i < builder->bifurcations->len; i++) {
        HsBifurcation *known = BIFURCATION(builder, i);

        if (known->kind != kind ||
            hs_sweep_builder_distance(builder, known->state, place) >= HS_SAME_PLACE)
            continue;
        if (kind == HS_BRANCH_POINT && count_zeros(n, place) > count_zeros(n, known->state)) {
            hs_copy(n + 1, place, known->state);
            known->value = place[n];
        }
        return;
    }
    add(builder, kind, place);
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
    return turns > 0 && turns < 1e15 ? (size_t)(turns + HS_COINCIDENT) : 0;
}

void hs_sweep_builder_add_hopf(HsSweepBuilder *builder, const double *place, double omega,
                               size_t multiplicity, size_t j)
{
    const size_t n = builder->n;
    const size_t parameter = builder->axis.parameter;

    for (size_t i = 0; i < builder->bifurcations->len; i++) {
        HsBifurcation *other = BIFURCATION(builder, i);
        if (other->kind == HS_HOPF && fabs(other->hopf.omega - omega) < HS_COINCIDENT * omega &&
            (j == HS_NONE || j == other->j) &&
            hs_sweep_builder_distance(builder, other->state, place) < HS_COINCIDENT)
            return;
    }

    HsBifurcation *point = add(builder, HS_HOPF, place);
    point->eigenvector = g_new0(HsComplex, n);
    hs_field_set(builder->field, parameter, place[n]);
    hs_budget_spend(&builder->budget, (double)(2000 + 2 * n * n * n));
    hs_hopf_normal_form(builder->field, place, parameter, omega, &point->hopf, point->eigenvector);
    if (multiplicity > 1)
        point->hopf = hs_hopf_from(omega, point->hopf.slope, CMPLX(NAN, NAN));
    if (builder->field->model->parameters[parameter].role == HS_ROLE_DELAY)
        point->j = j != HS_NONE ? j : count_turns(builder->field, parameter, omega);
}

/* Whether the equations and their linearisation at a state are, but for rounding, the same at this
 * value of the parameter as at zero. */
static bool acts_as_zero(const HsSweepBuilder *builder, const double *state, double value)
{
    HsField *field = builder->field;
    const size_t n = builder->n;

    hs_field_set(field, builder->axis.parameter, value);
    g_autoptr(HsCharacteristic) here = hs_characteristic_new(field, state);
    hs_field_set(field, builder->axis.parameter, 0);
    g_autoptr(HsCharacteristic) zero = hs_characteristic_new(field, state);
    bool same = hs_state_is_steady(field, state);

    for (size_t k = 0; k < field->n_lags; k++) {
        same &= fabs(here->lags[k] - zero->lags[k]) <= 16 * DBL_EPSILON * here->lags[k];
        for (size_t i = 0; i < n; i++) {
            double size = 0;
            double change = 0;
            for (size_t j = 0, entry = (k * n + i) * n; j < n; j++, entry++) {
                size += fabs(here->jacobians[entry]) * builder->scales[j];
                change +=
                    fabs(here->jacobians[entry] - zero->jacobians[entry]) * builder->scales[j];
            }
            same &= change <= 16 * DBL_EPSILON * size;
        }
    }
    return same;
}

/* Makes zero what the point's accuracy cannot tell from zero, and moves the paths with it. Each
 * branch has located a branch point on its own, and they all get the same one. A double zero
 * takes in the stretch on which rounding blurs it. */
static void round_to_zero(const HsSweepBuilder *builder, HsBifurcation *point)
{
    const size_t n = builder->n;
    const bool shared = point->kind == HS_BRANCH_POINT || point->kind == HS_DOUBLE_ZERO;
    const double share = fabs(point->value) / hs_sweep_builder_span(builder, point->value);
    double *found = g_newa(double, n + 1);
    bool moved = shared;

    hs_copy(n + 1, point->state, found);
    for (size_t i = 0; i < n && point->kind != HS_HOPF; i++)
        if (fabs(found[i]) < (shared ? HS_COINCIDENT : HS_LOCATED) * builder->scales[i])
            point->state[i] = 0;
    if (hs_range_contains(builder->axis.range, 0) && share < HS_SAME_PLACE &&
        (share < HS_LOCATED || acts_as_zero(builder, point->state, point->value)))
        point->value = point->state[n] = 0;
    for (size_t i = 0; i <= n; i++)
        moved |= point->state[i] != found[i];
    for (size_t i = 0; i < builder->paths->len && moved; i++) {
        const HsBranchPath *path = builder->paths->pdata[i];
        for (size_t k = 0; k < path->places->len; k++)
            if (hs_sweep_builder_distance(builder, found, hs_branch_path_place(path, k)) <
                (shared ? HS_SAME_PLACE : HS_LOCATED))
                hs_copy(n + 1, point->state, hs_branch_path_place(path, k));
    }
}

static void clear_absent(const HsSweepBuilder *builder, double *state)
{
    for (size_t i = 0; i < builder->n; i++)
        if (fabs(state[i]) <= HS_ABSENT * builder->scales[i])
            state[i] = 0;
}

/* A branch that closes after whole periods then ends exactly where it starts. */
static void wrap_angles(const HsSweepBuilder *builder, const HsBranchPath *path)
{
    const HsModel *model = builder->field->model;
    const double *first = hs_branch_path_place(path, 0);
    double *last = hs_branch_path_place(path, path->places->len - 1);

    if (hs_sweep_builder_distance(builder, first, last) < HS_LOCATED)
        hs_copy(builder->n + 1, first, last);
    for (size_t k = 0; k < path->places->len; k++)
        hs_angles_wrap(model, hs_branch_path_place(path, k));
}

/* Leaves out pieces of no length. */
static HsBranch branch_from(const HsBranchPath *path)
{
    const size_t n = path->n;
    const size_t room = path->places->len;
    HsBranch branch = {0, g_new(double, room), g_new(double, (room * n)), g_new(size_t, room),
                       g_new(bool, room)};

    for (size_t k = 0; k < room; k++) {
        const double *place = hs_branch_path_place(path, k);
        bool moves = k + 1 == room;
        for (size_t i = 0; i <= n && !moves; i++)
            moves = place[i] != hs_branch_path_place(path, k + 1)[i];
        if (!moves)
            continue;

        const HsStability stability =
            k + 1 < room ? g_array_index(path->stabilities, HsStability, k) : HS_STABILITY_UNKNOWN;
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

HsSweep *hs_sweep_builder_close(HsSweepBuilder *builder)
{
    HsSweep *sweep = g_new(HsSweep, 1);

    for (size_t i = 0; i < builder->paths->len; i++) {
        const HsBranchPath *path = builder->paths->pdata[i];
        if (hs_model_angles(builder->field->model)->count > 0)
            wrap_angles(builder, path);
        for (size_t k = 0; k < path->places->len; k++)
            clear_absent(builder, hs_branch_path_place(path, k));
    }
    for (size_t i = 0; i < builder->bifurcations->len; i++) {
        hs_angles_wrap(builder->field->model, BIFURCATION(builder, i)->state);
        clear_absent(builder, BIFURCATION(builder, i)->state);
        round_to_zero(builder, BIFURCATION(builder, i));
    }
    g_array_sort(builder->bifurcations, compare_values);
    *sweep = (HsSweep){
        .axis = builder->axis,
        .n = builder->n,
        .scales = g_steal_pointer(&builder->scales),
        .n_branches = builder->paths->len,
        .branches = g_new(HsBranch, builder->paths->len),
        .effort = builder->budget.spent,
        .caveat = g_strdup(builder->caveat),
    };
    sweep->bifurcations = g_array_steal(builder->bifurcations, &sweep->n_bifurcations);
    for (size_t i = 0; i < sweep->n_branches; i++)
        sweep->branches[i] = branch_from(builder->paths->pdata[i]);
    return sweep;
}

void hs_branch_clear(HsBranch *branch)
{
    g_free(branch->values);
    g_free(branch->states);
    g_free(branch->unstable);
    g_free(branch->marginal);
}

void hs_sweep_free(HsSweep *sweep)
{
    if (sweep == NULL)
        return;
    for (size_t i = 0; i < sweep->n_branches; i++)
        hs_branch_clear(&sweep->branches[i]);
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        hs_bifurcation_clear(&sweep->bifurcations[i]);
    g_free(sweep->branches);
    g_free(sweep->bifurcations);
    g_free(sweep->scales);
    g_free(sweep->caveat);
    g_free(sweep);
}
