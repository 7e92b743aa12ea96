/* The first Newton step from one end of a step predicts the other end. A step is kept only if each
 * end predicts the other, which fails where Newton's method has gone over to another branch. */
#include "analysis/chart/path-continuation.h"

#include "analysis/numeric/linear.h"
#include "model/angles.h"

enum {
    MOST_NEWTON_STEPS = 7,
    MOST_STEPS = 200,
};

/* Of the path's parameter. No sum of such steps is 1, where a path may cross a branch point. */
static const double longest_step = 0.53;
static const double shortest_step = 1e-5;

/* Of the variables' scales: a last Newton step, and the miss that any prediction is allowed. */
static const double converged = 1e-8;
static const double same_state = 1e-5;

static const double greatest_miss = 0.4; /* of a prediction, beside the step's change of state */

double hs_state_distance(const HsModel *model, const double *scales, const double *a,
                         const double *b)
{
    const size_t n = model->n;
    double *near = g_newa(double, n);
    double distance = 0;

    hs_copy(n, b, near);
    hs_angles_move_near(model, a, near);
    for (size_t i = 0; i < n; i++)
        distance = fmax(distance, fabs(a[i] - near[i]) / fmax(scales[i], fabs(a[i])));
    return hs_all_finite(n, a) && hs_all_finite(n, b) ? distance : INFINITY;
}

/* to = from − J⁻¹ f(from), with J taken at one point of the plane and f at another. */
static bool newton_step(HsParameterPlane *plane, HsPoint of_jacobian, HsPoint of_f,
                        const double *from, double *to)
{
    const size_t n = plane->field->n;
    g_autofree double *jacobians = g_new(double, (2 * n * n));
    double *f = g_newa(double, n);

    hs_budget_spend(&plane->for_curves, 300 + (double)(n * n * (50 + n)) / 4);
    hs_plane_move(plane, of_jacobian);
    hs_steady_equations(plane->field, from, f, jacobians);
    if (of_f.x != of_jacobian.x || of_f.y != of_jacobian.y) {
        hs_plane_move(plane, of_f);
        hs_steady_equations(plane->field, from, f, &jacobians[n * n]);
    }
    hs_copy(n, from, to);
    if (hs_max_norm(n, f) > 0 && !hs_solve(n, jacobians, f))
        return false;
    hs_add_scaled(n, -1, f, to);
    return hs_all_finite(n, to);
}

static bool correct(HsParameterPlane *plane, HsPoint at, const double *scales, double *state)
{
    const size_t n = plane->field->n;
    double *before = g_newa(double, n);

    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        hs_copy(n, state, before);
        if (!newton_step(plane, at, at, before, state))
            return false;
        if (hs_state_distance(plane->field->model, scales, before, state) < converged)
            return true;
    }
    return false;
}

static bool take_step(HsParameterPlane *plane, const HsPoint ends[2], const double *scales,
                      const double *from, double *to)
{
    const size_t n = plane->field->n;
    double *forth = g_newa(double, n);
    double *back = g_newa(double, n);

    if (!newton_step(plane, ends[0], ends[1], from, forth))
        return false;
    hs_copy(n, forth, to);
    if (!correct(plane, ends[1], scales, to) || !newton_step(plane, ends[1], ends[0], to, back))
        return false;

    const double allowed =
        greatest_miss * hs_state_distance(plane->field->model, scales, from, to) + same_state;
    for (size_t i = 0; i < n; i++) {
        const double trace = converged * scales[i];
        if (plane->field->model->variables[i].nonnegative && from[i] > trace && to[i] <= trace)
            return false;
    }
    return hs_state_distance(plane->field->model, scales, to, forth) <= allowed &&
           hs_state_distance(plane->field->model, scales, from, back) <= allowed;
}

bool hs_transport_equilibrium(HsParameterPlane *plane, const HsPlanePath *path,
                              const double *scales, double *state)
{
    double *next = g_newa(double, plane->field->n);
    double s = path->s.low;
    double step = longest_step;

    for (int k = 0; k < MOST_STEPS && step > shortest_step && s < path->s.high; k++) {
        const double to = fmin(s + step, path->s.high);
        const HsPoint ends[2] = {path->at(s, path->data), path->at(to, path->data)};

        if (take_step(plane, ends, scales, state, next)) {
            hs_copy(plane->field->n, next, state);
            s = to;
            step = fmin(1.5 * step, longest_step);
        } else {
            step = (to - s) / 3;
        }
    }
    return s >= path->s.high;
}
