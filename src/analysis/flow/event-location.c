/* Jumps in f, as from heav() or if(), and the kinks that a varying lag carries forward. Neither is
 * known ahead. A step that holds one is retaken to end a little before it, so that all its stages
 * lie on one side, and its polynomial is then continued to just past the switch (Enright,
 * Jackson, Nørsett and Thomsen, 1988). */
#include "analysis/flow/solver.h"

#include "analysis/flow/delayed-values.h"

#define MOMENT_BACK 1e-4      /* of a step: clear of rounding, yet short of any other switch */
#define MOMENT_AHEAD 1e-6     /* of a sliding step: a switch this near is the one it starts on */
#define TURNING_INTERVAL 1e-6 /* of the span: crossings this close slide, if they turn back */
#define PILING_INTERVAL 1e-5  /* of the span: crossings this close pile up, if they are also */
#define PILING_STEP 1e-3      /* this much closer than the longest step */
#define LEAST_SLIDE 1e-6      /* of the span: the shortest sliding step, which bounds the work */
#define GREATEST_SLIDE 1e-4   /* and the longest, which bounds the error */

/* A retaken step goes this share of the way to a switch, and is continued to at most this many
 * times its length. That far out, its polynomial errs about as much as between its ends. */
#define APPROACH 0.94
#define CONTINUATION 1.125

/* How closely a sliding step finds each side's share. Its own error is larger. */
#define LEAST_SHARE 1e-6

enum {
    PROBES = 4,      /* the times of a step at which the sides are compared */
    HOP_STEPS = 16,  /* within this many of the shortest steps, a line reaches a switch */
    CHATTER = 32,    /* this many crossings in next to no time are sliding */
    CALM_STEPS = 32, /* and this many steps without one end it */
};

void hs_solver_init_switches(HsSolver *solver)
{
    const HsModel *model = solver->system.field->model;
    HsSwitches *switches = &solver->switches;

    switches->count = model->n_switches + (model->lags_vary ? solver->system.n_delays : 0);
    switches->sides = g_new0(double, 2 * switches->count + 1);
    switches->probe = switches->sides + switches->count;
    switches->counted_from = solver->system.start_time;
}

static void read_sides(HsSolver *solver, double t, double *sides)
{
    const HsSystem *system = &solver->system;
    const size_t n_switches = system->field->model->n_switches;

    if (n_switches > 0)
        hs_field_eval_switches(system->field, t, system->u, sides);
    for (size_t k = 0; n_switches + k < solver->switches.count; k++) {
        const HsLagReader *delay = &system->delays[k];

        sides[n_switches + k] =
            delay->varies ? (double)hs_kinks_count_until(&solver->kinks, t - delay->lag) : 0;
    }
}

void hs_solver_note_sides(HsSolver *solver)
{
    read_sides(solver, solver->step.t, solver->switches.sides);
}

/* The first switch that differs at a time of a piece from the start of the step, or HS_NONE. Only
 * the switch `only` counts, unless that is HS_NONE. */
static size_t switch_at(HsSolver *solver, const HsPiece *piece, double t, size_t only)
{
    HsSystem *system = &solver->system;
    const HsSwitches *switches = &solver->switches;

    hs_piece_eval(piece, system->n, t, system->u);
    if (system->constraints == NULL || !hs_constraints_follow(system, t, solver->stages)) {
        hs_piece_eval(piece, system->n, t, system->u);
        if (!hs_system_gather(system, t))
            return HS_NONE;
    }
    read_sides(solver, t, switches->probe);
    for (size_t k = 0; k < switches->count; k++)
        if ((only == HS_NONE || k == only) && islessgreater(switches->probe[k], switches->sides[k]))
            return k;
    return HS_NONE;
}

/* Narrows the times about a switch to a share of their distance from the present, or to rounding.
 * Returns the later one. */
static double bisect(HsSolver *solver, const HsPiece *piece, HsRange times, size_t only,
                     double share)
{
    const double least = hs_solver_least_step(solver) / 2;

    while (hs_range_width(times) >
           MAX(least, (share + 2 * DBL_EPSILON) * (times.high - solver->step.t))) {
        const double middle = hs_range_at(times, 0.5);

        *(switch_at(solver, piece, middle, only) == HS_NONE ? &times.low : &times.high) = middle;
    }
    return times.high;
}

/* Roughly when a piece first passes a switch, or NaN. `which` says which one to seek, or HS_NONE
 * for any, and receives the one found. */
static double scan(HsSolver *solver, const HsPiece *piece, size_t *which)
{
    const HsRange whole = {piece->begin, piece->end};
    HsRange times = {whole.low, whole.low};

    for (int k = 1; k <= PROBES; k++) {
        times =
            (HsRange){times.high, k < PROBES ? hs_range_at(whole, (double)k / PROBES) : whole.high};
        if (switch_at(solver, piece, times.high, *which) != HS_NONE) {
            const double t = bisect(solver, piece, times, *which, (1 - APPROACH) / 4);

            *which = switch_at(solver, piece, t, *which);
            return t;
        }
    }
    return NAN;
}

/* A step that failed may have been spoilt by the jump, which can then move its crossing by any
 * factor, or hide it. The line along the rate knows nothing of the far side, and is the better
 * guide. */
double hs_solver_find_switch(HsSolver *solver, double error)
{
    const HsStep *step = &solver->step;
    size_t which = HS_NONE;
    double t = isfinite(error) ? scan(solver, step->piece, &which) : NAN;

    if (error > 1) {
        HsPiece *line = solver->system.ahead;

        hs_solver_draw_line(solver, (HsRange){step->t, step->piece->end}, line);
        const double on_line = scan(solver, line, &which);
        if (!isnan(on_line))
            t = on_line;
        else if (t < step->t + step->h / PROBES)
            t = step->t + step->h / PROBES;
    }
    if (isnan(t))
        return NAN;
    solver->switches.expected_at = t;
    return step->t + MAX(APPROACH * (t - step->t), hs_solver_least_step(solver));
}

/* Whether the step starts at a switch, and heads back for it. After an ordinary crossing, a moment
 * back along the rate lies on the old side. */
static bool turns_back(HsSolver *solver)
{
    const HsStep *step = &solver->step;
    HsPiece *line = solver->system.ahead;

    if (step->t != solver->switches.crossed_at)
        return false;
    hs_solver_draw_line(solver, (HsRange){step->t, step->piece->end}, line);
    return switch_at(solver, line, step->t - MOMENT_BACK * step->h, HS_NONE) == HS_NONE;
}

/* Where f points at a jump from both sides, crossings follow one another without end. The run then
 * slides, in Euler steps of a fixed length. The same goes for crossings that pile up. */
static void count_crossing(HsSolver *solver)
{
    HsSwitches *switches = &solver->switches;
    const double span = hs_range_width(solver->options.time);

    switches->time_turned_back += turns_back(solver) ? solver->step.h : 0;
    switches->crossed_at = solver->step.piece->end;
    if (++switches->crossings < CHATTER + 2 * switches->count)
        return;

    const double elapsed = switches->crossed_at - switches->counted_from;
    const double interval = elapsed / (double)switches->crossings;
    if ((interval < TURNING_INTERVAL * span && switches->time_turned_back > elapsed / 2) ||
        interval < MIN(PILING_INTERVAL * span, PILING_STEP * solver->greatest_h)) {
        const double share = CLAMP(sqrt(solver->step.tolerance) / 10, LEAST_SLIDE, GREATEST_SLIDE);

        switches->sliding_step = MIN(share * span, 0.1 / solver->stiffness.radius);
        switches->calm_steps = 0;
        hs_solver_doubt(solver, HS_DOUBT_SLIDING);
    }
    switches->crossings = 0;
    switches->time_turned_back = 0;
    switches->counted_from = switches->crossed_at;
}

/* A jump in f is one in the first derivative. A lag passes a kink on, one order weaker. */
static unsigned order_of_switch(const HsSolver *solver, size_t k)
{
    const HsSwitches *switches = &solver->switches;

    if (k == HS_NONE || k < solver->system.field->model->n_switches)
        return solver->system.reads_past_algebraic ? 0 : 1;

    const size_t crossed = (size_t)MIN(switches->sides[k], switches->probe[k]);
    return g_array_index(solver->kinks.behind, HsKink, crossed).order + 1;
}

/* Makes the step the path that is drawn ahead, as far as just past a switch within these times, if
 * they end on its far side. */
static bool cross(HsSolver *solver, HsRange times, unsigned *order)
{
    const HsPiece *path = solver->system.ahead;

    if (switch_at(solver, path, times.high, HS_NONE) == HS_NONE)
        return false;

    const double end = bisect(solver, path, times, HS_NONE, 0);
    *order = order_of_switch(solver, switch_at(solver, path, end, HS_NONE));
    hs_solver_step_along(solver, path, end);
    count_crossing(solver);
    return true;
}

bool hs_solver_hop(HsSolver *solver, double limit, unsigned *order)
{
    const double t = solver->step.t;
    const HsRange times = {t, MIN(t + HOP_STEPS * hs_solver_least_step(solver), limit)};

    hs_solver_draw_line(solver, times, solver->system.ahead);
    return cross(solver, times, order);
}

bool hs_solver_continue_to_switch(HsSolver *solver, double limit, unsigned *order)
{
    const HsStep *step = &solver->step;
    const double end = step->piece->end;
    const double farthest = MIN(step->t + CONTINUATION * step->h, limit);
    const double ratio = (farthest - step->t) / step->h;
    HsPiece *path = solver->system.ahead;

    hs_piece_place(path, step->t, farthest);
    for (size_t i = 0; i < solver->system.n; i++) {
        double power = 1;

        for (size_t k = 0; k < HS_TERMS; k++) {
            path->terms[i][k] = power * step->piece->terms[i][k];
            power *= ratio;
        }
    }
    /* A brief pulse may be over by the farthest time. */
    return cross(solver, (HsRange){end, MIN(solver->switches.expected_at, farthest)}, order) ||
           cross(solver, (HsRange){end, farthest}, order);
}

/* Gives the line this share of the far side's rate, and says whether it then passes a switch. */
static bool mix_passes(HsSolver *solver, HsPiece *line, const double *far, double share)
{
    const double *near = solver->step.rate;

    for (size_t i = 0; i < solver->system.m; i++) {
        const double jump = far[i] - near[i];
        const double rate = near[i] + share * jump;

        /* What the bisection leaves of rates that cancel would add up over a long step. */
        line->terms[i][1] =
            fabs(rate) > 2 * LEAST_SHARE * fabs(jump) ? rate * (line->end - line->begin) : 0;
    }
    return switch_at(solver, line, line->end, HS_NONE) != HS_NONE;
}

/* Turns a line that passes a switch so that it ends just short of it, by a convex combination of
 * the rates on both sides (Filippov, 1988). If none will do, it crosses: at the far side's rate, if
 * it starts on the switch. */
static void hold_to_switch(HsSolver *solver, HsPiece *line)
{
    const HsRange times = {line->begin, line->end};
    const double soon = hs_range_at(times, MOMENT_AHEAD);
    const double past = switch_at(solver, line, soon, HS_NONE) != HS_NONE ? soon : times.high;
    double *far = solver->stages + solver->system.n;
    HsRange shares = {0, 1};

    if (!hs_system_rates_on(&solver->system, line, past, far) ||
        !hs_all_finite(solver->system.m, far))
        return;
    if (mix_passes(solver, line, far, 1)) {
        mix_passes(solver, line, far, past == soon ? 1 : 0);
        return;
    }
    while (hs_range_width(shares) > LEAST_SHARE) {
        const double middle = hs_range_at(shares, 0.5);

        *(mix_passes(solver, line, far, middle) ? &shares.low : &shares.high) = middle;
    }
    mix_passes(solver, line, far, shares.high);
}

void hs_solver_slide(HsSolver *solver, double limit)
{
    HsSwitches *switches = &solver->switches;
    HsPiece *line = solver->system.ahead;
    const HsRange times = {solver->step.t, MIN(solver->step.t + switches->sliding_step, limit)};

    solver->next_h = switches->sliding_step;
    hs_solver_draw_line(solver, times, line);
    if (switch_at(solver, line, times.high, HS_NONE) != HS_NONE) {
        hold_to_switch(solver, line);
        switches->calm_steps = 0;
    } else if (++switches->calm_steps == CALM_STEPS) {
        switches->sliding_step = 0;
    }
    hs_solver_step_along(solver, line, times.high);
}
