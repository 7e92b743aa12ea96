/* Nullclines and arrows. Both come from f with the same state at every lag. */
#include "analysis/flow/portrait.h"

#include "analysis/flow/contour.h"
#include "analysis/flow/system.h"
#include "analysis/numeric/linear.h"

#define OFF_AXIS 1e-9 /* of the box: far below a pixel */

enum {
    ARROWS = 24, /* along each side of the box */
    N_NODES = HS_CONTOUR_NODES * HS_CONTOUR_NODES,
};

/* Points of no special kind, as fractions of the box, at which f shows its structure. */
static const HsPoint probes[] = {{0.31, 0.57}, {0.73, 0.19}, {0.13, 0.89}, {0.93, 0.67}};

typedef struct {
    HsSystem system;
    HsPhasePlane plane;
    const double *reference;
    double *rates;
    double *guess; /* the state at which the constraints were last solved */
} Slice;

typedef struct {
    Slice *slice;
    size_t variable;
    bool zero_on_axis[2]; /* whether the rate vanishes wherever x = 0, and wherever y = 0 */
} Nullcline;

static bool solve_from(Slice *slice, const double *guess)
{
    HsSystem *system = &slice->system;

    hs_copy(system->n - system->m, guess + system->m, system->u + system->m);
    return hs_system_rates(system, 0, slice->rates);
}

/* Fills the rates. False where the constraints have no solution on the reference's branch. */
static bool evaluate(Slice *slice, HsPoint point)
{
    HsSystem *system = &slice->system;
    const HsPhasePlane *plane = &slice->plane;

    if (system->constraints == NULL) {
        for (size_t k = 0; k <= system->n_delays; k++) {
            double *state = system->u + k * system->n;

            state[plane->x] = plane->y == HS_NONE && k > 0 ? point.y : point.x;
            if (plane->y != HS_NONE)
                state[plane->y] = point.y;
        }
        hs_field_eval(system->field, 0, system->u, slice->rates);
        return true;
    }
    system->u[plane->x] = point.x;
    system->u[plane->y] = point.y;
    if (!solve_from(slice, slice->guess) && !solve_from(slice, slice->reference))
        return false;
    hs_copy(system->n, system->u, slice->guess);
    return true;
}

/* The rate without its factors x and y, whose zeros would cross and confuse the others. */
static double reduce(const Nullcline *nullcline, HsPoint point)
{
    const double rate = nullcline->slice->rates[nullcline->variable];

    if (!nullcline->zero_on_axis[0] && !nullcline->zero_on_axis[1])
        return rate;
    return rate / ((nullcline->zero_on_axis[0] ? point.x : 1) *
                   (nullcline->zero_on_axis[1] ? point.y : 1));
}

/* Keeps a point a hair off the axes, where the reduced rate is 0/0. */
static HsPoint off_axes(const Slice *slice, HsPoint point)
{
    return (HsPoint){point.x != 0 ? point.x : OFF_AXIS * hs_range_width(slice->plane.box.x),
                     point.y != 0 ? point.y : OFF_AXIS * hs_range_width(slice->plane.box.y)};
}

static double reduced_rate(HsPoint point, void *data)
{
    const Nullcline *nullcline = data;
    const HsPoint moved = off_axes(nullcline->slice, point);

    return evaluate(nullcline->slice, moved) ? reduce(nullcline, moved) : NAN;
}

static HsPoint probe_point(const Slice *slice, size_t k)
{
    return (HsPoint){hs_range_at(slice->plane.box.x, probes[k].x),
                     hs_range_at(slice->plane.box.y, probes[k].y)};
}

static bool vanishes_on_axis(Slice *slice, size_t variable, size_t axis)
{
    bool matters = false;

    for (size_t k = 0; k < G_N_ELEMENTS(probes); k++) {
        HsPoint point = probe_point(slice, k);

        matters |= evaluate(slice, point) && slice->rates[variable] != 0;
        *(axis == 0 ? &point.x : &point.y) = 0;
        if (!evaluate(slice, point) || slice->rates[variable] != 0)
            return false;
    }
    return matters;
}

/* Whether the variable's rate is independent of the differential variables off the plane. */
static bool is_determined(Slice *slice, size_t variable)
{
    HsSystem *system = &slice->system;
    const size_t m = system->m;

    if (m == (slice->plane.y == HS_NONE ? 1U : 2U))
        return true;

    g_autofree double *jacobian = g_new(double, (m * m));
    for (size_t k = 0; k < G_N_ELEMENTS(probes); k++) {
        if (!evaluate(slice, probe_point(slice, k)) || !hs_system_jacobian(system, 0, 1, jacobian))
            continue;
        for (size_t j = 0; j < m; j++)
            if (j != slice->plane.x && j != slice->plane.y && jacobian[variable * m + j] != 0)
                return false;
    }
    return true;
}

static void add_axes(const Nullcline *nullcline, GArray *lines)
{
    const HsBox box = nullcline->slice->plane.box;
    const HsPoint axes[2][2] = {{{0, box.y.low}, {0, box.y.high}},
                                {{box.x.low, 0}, {box.x.high, 0}}};

    for (size_t axis = 0; axis < 2; axis++) {
        if (nullcline->zero_on_axis[axis] && hs_range_contains(axis == 0 ? box.x : box.y, 0)) {
            hs_contour_lift_pen(lines);
            g_array_append_vals(lines, axes[axis], 2);
        }
    }
}

/* Rows are taken to and fro, so that each solution of the constraints is a guess for the next. */
static void fill_grids(Slice *slice, const Nullcline *nullclines, size_t count, double *grids)
{
    for (size_t row = 0; row < HS_CONTOUR_NODES; row++) {
        for (size_t k = 0; k < HS_CONTOUR_NODES; k++) {
            const size_t column = row % 2 == 0 ? k : HS_CONTOUR_CELLS - k;
            const HsPoint point = off_axes(slice, hs_contour_node(slice->plane.box, column, row));
            const bool defined = evaluate(slice, point);

            for (size_t i = 0; i < count; i++)
                grids[i * N_NODES + row * HS_CONTOUR_NODES + column] =
                    defined ? reduce(&nullclines[i], point) : NAN;
        }
    }
}

static void add_nullclines(Slice *slice, HsPortrait *portrait)
{
    const size_t variables[] = {slice->plane.x, slice->plane.y};
    Nullcline nullclines[2];
    size_t count = 0;

    for (size_t i = 0; i < 2; i++)
        if (variables[i] != HS_NONE && is_determined(slice, variables[i]))
            nullclines[count++] = (Nullcline){slice,
                                              variables[i],
                                              {vanishes_on_axis(slice, variables[i], 0),
                                               vanishes_on_axis(slice, variables[i], 1)}};
    if (count == 0)
        return;

    g_autofree double *grids = g_new(double, (count * N_NODES));
    fill_grids(slice, nullclines, count, grids);
    for (size_t i = 0; i < count; i++) {
        GArray *lines = portrait->nullclines[nullclines[i].variable == slice->plane.y];

        hs_contour_trace(reduced_rate, &nullclines[i], slice->plane.box, grids + i * N_NODES,
                         lines);
        add_axes(&nullclines[i], lines);
    }
}

static void add_arrows(Slice *slice, GArray *arrows)
{
    for (int row = 0; row < ARROWS; row++) {
        for (int column = 0; column < ARROWS; column++) {
            const HsPoint at = {hs_range_at(slice->plane.box.x, (column + 0.5) / ARROWS),
                                hs_range_at(slice->plane.box.y, (row + 0.5) / ARROWS)};

            if (evaluate(slice, at) && hs_all_finite(2, slice->rates)) {
                const HsArrow arrow = {
                    at, {slice->rates[slice->plane.x], slice->rates[slice->plane.y]}};
                g_array_append_val(arrows, arrow);
            }
        }
    }
}

static bool clip_to_populations(const HsModel *model, size_t variable, HsRange *range)
{
    if (model->variables[variable].nonnegative)
        range->low = MAX(range->low, 0);
    return hs_range_is_set(*range) && isfinite(hs_range_width(*range));
}

static bool is_drawable(const HsField *field, HsPhasePlane *plane)
{
    const HsModel *model = field->model;
    const bool lagged = plane->y == HS_NONE;

    if (model->depends_on_time || plane->x == plane->y || hs_model_eliminates(model, plane->x) ||
        hs_model_eliminates(model, plane->y) ||
        (lagged && (field->n_lags != 2 || field->n > field->n_differential || model->lags_vary)))
        return false;
    return clip_to_populations(model, plane->x, &plane->box.x) &&
           clip_to_populations(model, lagged ? plane->x : plane->y, &plane->box.y);
}

HsPortrait *hs_portrait_find(HsField *field, HsPhasePlane plane, const double *reference)
{
    HsPortrait *portrait = g_new(HsPortrait, 1);

    for (size_t i = 0; i < 2; i++)
        portrait->nullclines[i] = g_array_new(false, false, sizeof(HsPoint));
    portrait->arrows = g_array_new(false, false, sizeof(HsArrow));
    if (!is_drawable(field, &plane))
        return portrait;

    g_autofree double *vectors = g_new(double, 3 * field->n);
    double *solved = vectors + 2 * field->n;
    Slice slice = {
        .plane = plane, .reference = solved, .rates = vectors, .guess = vectors + field->n};
    HsSystem *system = &slice.system;

    hs_system_init_steady(system, field);
    hs_field_spread(field, reference, system->u);
    if (system->constraints == NULL || hs_constraints_seek(system, 0, slice.rates)) {
        hs_copy(field->n, system->u, solved);
        hs_copy(field->n, solved, slice.guess);
        add_nullclines(&slice, portrait);
        if (plane.y != HS_NONE && hs_model_dimension(field->model) == 2 &&
            !field->model->lags_vary && hs_field_longest_lag(field) == 0)
            add_arrows(&slice, portrait->arrows);
    }
    hs_system_clear(system);
    return portrait;
}

void hs_portrait_free(HsPortrait *portrait)
{
    if (portrait == NULL)
        return;
    g_array_unref(portrait->nullclines[0]);
    g_array_unref(portrait->nullclines[1]);
    g_array_unref(portrait->arrows);
    g_free(portrait);
}
