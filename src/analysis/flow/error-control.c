/* What the run learns of the model as it goes: the size of each variable, and the stiffness. */
#include "analysis/flow/solver.h"

#include "analysis/numeric/linear.h"
#include "model/capacity.h"

/* The floor of the error's measure for a variable that has changed sign, as a share of its peak;
 * and for one that rises from zero, as a share of the smallest other start. */
#define SIGNED_FLOOR 1e-3
#define RISING_FLOOR 1e-14

#define LEAST_IN_PRODUCT 1e-100
#define GREATEST_NOISE 1e-12 /* in a step, as a share of the greatest peak */
#define UNDERFLOW_FALL 1e10  /* a variable has underflowed if it fell by this to its least value */
#define UNDERFLOW_NOISE 1e-8 /* of a tiny variable, in a step: far more than rounding explains */
#define RISEN 1e-6 /* the floor is dropped at this share of the size that it was set from */

enum {
    SURVEY_INTERVAL = 32,   /* steps */
    UNDERFLOW_INTERVAL = 2, /* while a variable that underflowed might grow again */
    POWERS = 4,
    MOST_PATIENCE = 4096, /* surveys */
};

void hs_solver_init_magnitudes(HsSolver *solver)
{
    const HsStep *step = &solver->step;
    double unit = 1;

    for (size_t i = 0; i < solver->system.n; i++)
        if (step->y[i] != 0)
            unit = MIN(unit, fabs(step->y[i]));
    for (size_t i = 0; i < solver->system.n; i++)
        step->magnitudes[i] = (HsMagnitude){.peak = fabs(step->y[i]),
                                            .least = HS_LEAST_VALUE,
                                            .floor = step->y[i] == 0 ? RISING_FLOOR * unit : 0};
}

/* The step has been taken: `y_end` holds the state before it. */
bool hs_solver_update_magnitudes(HsSolver *solver)
{
    HsStep *step = &solver->step;
    const HsVariable *variables = solver->system.field->model->variables;
    bool zeroed = false;

    for (size_t i = 0; i < solver->system.n; i++) {
        HsMagnitude *magnitude = &step->magnitudes[i];
        const double size = fabs(step->y[i]);
        const bool crossed = step->y[i] < 0 ? step->y_end[i] > 0 : step->y_end[i] < 0;

        magnitude->peak = MAX(magnitude->peak, size);
        if (G_UNLIKELY(size < magnitude->least || (step->y[i] < 0 && variables[i].nonnegative))) {
            if (size > 0 && i < solver->system.m) {
                magnitude->underflowed |=
                    size < magnitude->least && magnitude->peak > UNDERFLOW_FALL * magnitude->least;
                solver->stiffness.countdown = 0;
                step->y[i] = 0;
                zeroed = true;
            }
            magnitude->floor = MAX(magnitude->floor, RISING_FLOOR * magnitude->peak);
        } else if (magnitude->changes_sign || (crossed && size > magnitude->floor)) {
            magnitude->changes_sign = true;
            magnitude->floor = MAX(magnitude->floor, SIGNED_FLOOR * magnitude->peak);
        } else if (RISING_FLOOR * size > RISEN * magnitude->floor) {
            magnitude->floor = 0;
        }
    }
    return zeroed;
}

/* The growth of the powers of |J|, which does not depend on the variables' units. */
static double estimate_radius(size_t m, const double *jacobian)
{
    double vector[HS_MOST_VARIABLES];
    double product[HS_MOST_VARIABLES];
    double growth = 1;

    for (size_t i = 0; i < m; i++)
        vector[i] = 1;
    for (int k = 0; k < 2 * POWERS; k++) {
        for (size_t i = 0; i < m; i++) {
            product[i] = 0;
            for (size_t j = 0; j < m; j++)
                product[i] += fabs(jacobian[i * m + j]) * vector[j];
        }

        const double size = hs_max_norm(m, product);
        if (!isnormal(size))
            return 0;
        for (size_t i = 0; i < m; i++)
            vector[i] = product[i] / size;
        growth *= k >= POWERS ? size : 1;
    }
    return pow(growth, 1.0 / POWERS);
}

/* Stability holds an explicit step to h·radius of about 3, and at a tight tolerance the loss of
 * order holds it to much less. The weaker the sign, the more steps must be at stake. */
static bool deserves_trial(const HsStiffness *stiffness, double reach, double steps_left)
{
    const unsigned wait = reach > 2 ? MIN(stiffness->patience, 16) : stiffness->patience;
    const double stake = reach > 2 ? 200 : reach > 0.7 ? 2000 : reach > 0.05 ? 50000 : INFINITY;

    return steps_left > stake && stiffness->evidence >= wait;
}

/* The implicit method gets a trial, and stays while its steps are long enough to repay their cost.
 * Each failed trial doubles the wait for the next. */
static void choose_method(HsSolver *solver)
{
    HsStiffness *stiffness = &solver->stiffness;
    const size_t m = solver->system.m;
    const double h = MIN(solver->next_h, solver->longest_step);
    const double reach = h * stiffness->radius;
    const double cost = 3 + (double)m / 10;

    if (!stiffness->stiff) {
        stiffness->stiff =
            deserves_trial(stiffness, reach, (solver->options.time.high - solver->step.t) / h);
        stiffness->evidence = stiffness->stiff ? 0 : stiffness->evidence + 1;
        stiffness->explicit_h = h;
        if (stiffness->stiff && stiffness->implicit == NULL)
            stiffness->implicit = hs_implicit_new(solver->system.n, m);
    } else if (reach >= cost || (reach >= 0.05 * cost && h >= cost * stiffness->explicit_h)) {
        stiffness->patience = 0;
    } else {
        stiffness->stiff = false;
        stiffness->patience = MIN(2 * stiffness->patience + 1, MOST_PATIENCE);
        solver->next_h = MIN(h, 3 / stiffness->radius);
    }
}

static void note_noise(HsSolver *solver, size_t i, double noise, double growth)
{
    HsMagnitude *magnitude = &solver->step.magnitudes[i];
    const double size = fabs(solver->step.y[i]);

    /* Noise comes and goes by chance, so it is forgotten slowly, or as the variable falls. */
    magnitude->noise = fmax(noise, magnitude->noise * fmin(0.5, size / magnitude->noted_size));
    magnitude->noted_size = size;
    magnitude->most_noise = growth < 0 ? 4 * magnitude->noise / -growth : INFINITY;

    /* Products of tiny variables underflow within f long before the variables do. */
    if (size > 0 && size < LEAST_IN_PRODUCT && solver->next_h * noise > UNDERFLOW_NOISE * size)
        magnitude->least = LEAST_IN_PRODUCT;
    if (magnitude->underflowed && size == 0 && solver->outcome.doubt == HS_DOUBT_NONE) {
        solver->stiffness.countdown = UNDERFLOW_INTERVAL;
        if (growth > 0)
            hs_solver_doubt(solver, HS_DOUBT_UNDERFLOW);
    }
}

/* Beside a pole the noise is as large as f, and must not excuse a large error. */
static void limit_noise(const HsStep *step)
{
    double limit = 0;

    for (size_t i = 0; i < step->system->n; i++)
        limit = MAX(limit, GREATEST_NOISE * step->magnitudes[i].peak);
    for (size_t i = 0; i < step->system->m; i++)
        step->magnitudes[i].most_noise = MIN(step->magnitudes[i].most_noise, limit);
}

void hs_solver_survey(HsSolver *solver)
{
    HsSystem *system = &solver->system;
    HsStiffness *stiffness = &solver->stiffness;
    const HsStep *step = &solver->step;
    const size_t m = system->m;
    double *noise = solver->stages;

    stiffness->countdown = SURVEY_INTERVAL;
    system->bias = hs_system_resolution(system, step->t);
    hs_copy(system->n, step->y, system->u);
    if (!hs_system_jacobian(system, step->t, solver->next_h, stiffness->jacobian))
        return;
    hs_solver_measure_noise(solver, noise);
    for (size_t i = 0; i < m; i++)
        note_noise(solver, i, noise[i], stiffness->jacobian[i * m + i]);
    limit_noise(step);
    stiffness->radius = estimate_radius(m, stiffness->jacobian);
    if (solver->attempts.spent > 0)
        choose_method(solver);
}
