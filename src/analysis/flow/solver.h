/* The state of a run, and the layers that work on it. None calls upwards: the steppers (step.h),
 * step-attempt.c, error control, event location and termination, evolve.c, and the drivers
 * simulate.c and trajectory.c. Private to this folder. */
#pragma once

#include "analysis/flow/breaking-points.h"
#include "analysis/flow/step.h"
#include "analysis/numeric/budget.h"

#define HS_LEAST_STEP 1e-60 /* of the span: the bound at t = 0, where rounding sets none */

/* Which side of each jump in f the run is on, and which kinks each varying lag has passed. */
typedef struct {
    size_t count;
    double *sides, *probe;
    double expected_at; /* the switch that the step was shortened for */
    double crossed_at;  /* the latest */
    double counted_from;
    size_t crossings;        /* since then */
    double time_turned_back; /* since then, in steps that undid a crossing */
    double sliding_step;     /* 0 unless the run is held against a jump */
    size_t calm_steps;       /* while it is, the steps since it last crossed */
} HsSwitches;

typedef struct {
    bool stiff;
    double radius;     /* a bound on the eigenvalues of ∂F/∂y */
    double explicit_h; /* the last step before the change to the implicit method */
    unsigned countdown, evidence, patience;
    double *jacobian;
    HsImplicit *implicit; /* or NULL before it is first needed */
} HsStiffness;

typedef struct {
    HsSystem system;
    HsStep step;
    HsKinks kinks;
    HsSwitches switches;
    HsStiffness stiffness;

    HsRunOptions options;
    HsBudget attempts; /* at steps, rejected ones included */
    double longest_step;
    double history_steps; /* at least, while a lag reads the history */
    double next_h;        /* what the error control asks for */
    double contraction;   /* of the iteration on lags within a step, when last measured */
    bool restarted;       /* whether the last piece is no guide to the next */
    double greatest_h;    /* so far */
    double checked_at;    /* the time at the last check on the pace */
    double next_check;    /* in attempts */
    size_t forced_steps;
    double *vectors, *stages;

    bool ended;
    HsRunOutcome outcome; /* its time is the last reached */
} HsSolver;

static inline void hs_solver_end(HsSolver *solver, HsRunEnding ending, size_t variable)
{
    solver->ended = true;
    solver->outcome.ending = ending;
    solver->outcome.variable = variable;
}

static inline void hs_solver_doubt(HsSolver *solver, HsRunDoubt doubt)
{
    if (solver->outcome.doubt == HS_DOUBT_NONE) {
        solver->outcome.doubt = doubt;
        solver->outcome.doubt_time = solver->step.t;
    }
}

/* The shortest step that moves the time by more than rounding. */
static inline double hs_solver_least_step(const HsSolver *solver)
{
    return 2 * hs_system_resolution(&solver->system, solver->step.t) +
           HS_LEAST_STEP * MIN(hs_range_width(solver->options.time), 1) + DBL_MIN;
}

/* step-attempt.c */

/* Tries a step to `end`, and returns its error over the allowance. */
double hs_solver_attempt(HsSolver *solver, double end);

/* The straight line along the rate, from the present time. */
void hs_solver_draw_line(const HsSolver *solver, HsRange times, HsPiece *line);

/* Makes the step a given path, as far as `end`. The run must restart there. */
void hs_solver_step_along(HsSolver *solver, const HsPiece *path, double end);

/* error-control.c */

void hs_solver_init_magnitudes(HsSolver *solver);

/* Takes note of the new state. Returns whether it set a variable to zero. */
bool hs_solver_update_magnitudes(HsSolver *solver);

/* Measures the rounding noise and the stiffness at the present state, and chooses the method. */
void hs_solver_survey(HsSolver *solver);

/* rounding-error.c */

/* The rounding error in each rate, where the system last found its Jacobian. */
void hs_solver_measure_noise(HsSolver *solver, double *noise);

/* event-location.c */

void hs_solver_init_switches(HsSolver *solver);

/* Notes the sides for the state in u, which the system has just evaluated. */
void hs_solver_note_sides(HsSolver *solver);

/* Where to end the step that was tried, with this error, to stay short of a switch; or NaN. */
double hs_solver_find_switch(HsSolver *solver, double error);

/* These two end the step just past a switch, if they find one by `limit`, and give the order of the
 * kink there. The first seeks one too close for a step, and draws a line to it. The second
 * continues a step that was shortened for one, and has succeeded. */
bool hs_solver_hop(HsSolver *solver, double limit, unsigned *order);
bool hs_solver_continue_to_switch(HsSolver *solver, double limit, unsigned *order);

/* Makes the step one of a run that is held against a jump. */
void hs_solver_slide(HsSolver *solver, double limit);

/* termination.c */

/* Ends the run, and cuts the step short, if a population reaches zero in it. Also ends it where
 * a variable is about to overflow. Returns false, and does neither, if a population goes below zero
 * by the step's error alone. */
bool hs_solver_check_bounds(HsSolver *solver);

/* Ends the run if a singularity is why even the shortest step fails. */
void hs_solver_judge_stall(HsSolver *solver, double error);
