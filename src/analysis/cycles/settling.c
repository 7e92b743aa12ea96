#include "analysis/cycles/settling.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/spectrum/characteristic.h"

enum {
    MOST_RUNS = 12,
    MOST_LOOPS = 40, /* as in a burst of spikes */
    COMPARED_PHASES = 32,
    MOST_OPERATIONS = 400000, /* over the cost of f gives the steps of a run, within these: */
    LEAST_STEPS = 1500,
    MOST_STEPS = 4000,
};

static const double tolerance = 1e-4; /* Newton's method gives the digits */
static const double first_turns = 40; /* the first span, in the fastest time scale, and in lags: */
static const double first_lags = 15;
static const double growth = 4;      /* of the span, from one run to the next */
static const double at_rest = 1e-3;  /* in scales: the range of a variable that has stopped */
static const double growing = 1.05;  /* but not if it has grown by this factor, however small */
static const double repeating = 0.1; /* the mismatch at which Newton's method may converge */
static const double fewer_loops = 3; /* are preferred unless their mismatch is so much greater */

/* The last three quarters of a run. */
typedef struct {
    const HsTrajectory *run;
    size_t n, first;
    HsRange *ranges; /* over its last half */
    size_t widest;   /* the variable with the greatest of them, in scales */
    const double *scales;
} Tail;

static double output(const HsTrajectory *run, size_t sample, size_t variable)
{
    return run->outputs[sample * run->width + variable];
}

static double swing(const Tail *tail, size_t variable)
{
    return hs_range_width(tail->ranges[variable]) / tail->scales[variable];
}

static void measure(Tail *tail)
{
    const HsTrajectory *run = tail->run;
    const HsRange time = {run->times[run->first], run->times[run->count - 1]};
    size_t half = run->first;

    for (tail->first = run->first; run->times[half + 1] < hs_range_at(time, 0.5); half++)
        tail->first += run->times[half] < hs_range_at(time, 0.25);
    tail->widest = 0;
    for (size_t j = 0; j < tail->n; j++) {
        tail->ranges[j] = HS_RANGE_EMPTY;
        for (size_t k = half; k < run->count; k++)
            hs_range_include(&tail->ranges[j], output(run, k, j));
        if (swing(tail, j) > swing(tail, tail->widest))
            tail->widest = j;
    }
}

/* A population that recovers from a deep trough is small, but not at rest. */
static bool is_at_rest(const Tail *tail)
{
    for (size_t j = 0; j < tail->n; j++) {
        const HsRange range = tail->ranges[j];

        if (range.low > 0 && output(tail->run, tail->run->count - 1, j) == range.high &&
            range.high > growing * range.low)
            return false;
    }
    return swing(tail, tail->widest) < at_rest;
}

/* On a slow manifold a run seems at rest too, but far from any equilibrium. */
static bool ends_by_equilibrium(const Tail *tail, HsField *field)
{
    const double *last = &tail->run->outputs[(tail->run->count - 1) * tail->run->width];
    g_autofree double *state = g_memdup2(last, field->n * sizeof *state);

    if (!hs_equilibrium_refine(field, tail->scales, state))
        return false;
    for (size_t j = 0; j < tail->n; j++)
        if (fabs(state[j] - last[j]) > 10 * at_rest * tail->scales[j])
            return false;
    return true;
}

/* The last times, latest first, at which the widest variable rises through its middle. */
static size_t find_returns(const Tail *tail, double times[MOST_LOOPS + 1])
{
    const HsTrajectory *run = tail->run;
    const double level = hs_range_at(tail->ranges[tail->widest], 0.5);
    size_t count = 0;

    for (size_t k = run->count - 1; k > tail->first && count <= MOST_LOOPS; k--) {
        const double before = output(run, k - 1, tail->widest),
                     after = output(run, k, tail->widest);

        if (before < level && level <= after)
            times[count++] = hs_range_at((HsRange){run->times[k - 1], run->times[k]},
                                         (level - before) / (after - before));
    }
    return count;
}

/* The root mean square over the period, in the worst variable. A greatest difference would be
 * that of two steep fronts which just miss each other. */
static double mismatch_of(const Tail *tail, HsRange period)
{
    double worst = 0;

    if (period.low - hs_range_width(period) < tail->run->times[tail->run->first])
        return INFINITY;
    for (size_t j = 0; j < tail->n; j++) {
        const double size =
            tail->scales[j] * fmax(swing(tail, j), at_rest * swing(tail, tail->widest));
        double sum = 0;

        for (int k = 0; k < COMPARED_PHASES; k++) {
            const double t = hs_range_at(period, (double)k / (COMPARED_PHASES - 1));
            const double change = hs_trajectory_at(tail->run, j, t) -
                                  hs_trajectory_at(tail->run, j, t - hs_range_width(period));
            sum += change * change;
        }
        worst = fmax(worst, sqrt(sum / COMPARED_PHASES) / size);
    }
    return worst;
}

static HsRecurrence find_recurrence(const Tail *tail)
{
    double returns[MOST_LOOPS + 1];
    const size_t count = find_returns(tail, returns);
    HsRecurrence best = {.mismatch = INFINITY};

    for (size_t loops = 1; loops < count && best.mismatch > HS_EXACT_RECURRENCE; loops++) {
        const HsRange period = {returns[loops], returns[0]};
        const double mismatch = mismatch_of(tail, period);

        if (fewer_loops * mismatch < best.mismatch)
            best = (HsRecurrence){tail->run, period, loops, mismatch};
    }
    return best;
}

/* The rates are those of single variables and of pairs, which no units change. */
static double first_span(HsField *field, const HsHistory *history)
{
    const size_t n = field->n;
    double *state = g_newa(double, n);
    double rate = 0;

    history->eval(0, state, history->data);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    for (size_t k = 0; k < field->n_lags; k++)
        for (size_t i = 0; i < field->n_differential; i++)
            for (size_t j = 0; j <= i; j++)
                rate = fmax(rate, sqrt(fabs(delta->jacobians[(k * n + i) * n + j] *
                                            delta->jacobians[j * n + i])));
    return fmax(first_turns / (isnormal(rate) ? rate : 1),
                first_lags * hs_field_longest_lag(field));
}

bool hs_run_until_settled(HsField *field, const HsHistory *history, const double *scales,
                          HsRecurrenceFunc on_recurrence, void *data, GCancellable *cancellable)
{
    const size_t steps = CLAMP(MOST_OPERATIONS / hs_field_cost(field), LEAST_STEPS, MOST_STEPS);
    const double start = field->model->options.start_time;
    Tail tail = {
        .n = field->n_differential, .ranges = g_newa0(HsRange, field->n), .scales = scales};
    double span = first_span(field, history);
    double last_swing = 0;
    bool repeats = false;

    for (int round = 0; round < MOST_RUNS; round++, span *= growth) {
        const HsRunOptions options = {{start, start + span}, tolerance, steps};
        g_autoptr(HsTrajectory) run = hs_trajectory_run(field, history, &options, cancellable);
        const bool complete = run->outcome.ending == HS_RUN_COMPLETE;
        if ((!complete && run->outcome.ending != HS_RUN_TOO_LONG) || run->count < run->first + 2)
            return false;

        tail.run = run;
        measure(&tail);
        const bool rests = is_at_rest(&tail);
        if (rests && swing(&tail, tail.widest) <= last_swing && ends_by_equilibrium(&tail, field))
            return false;

        const HsRecurrence recurrence = find_recurrence(&tail);
        if (!rests && recurrence.mismatch < repeating && on_recurrence(&recurrence, data))
            return false;
        /* A spiral that shrinks slowly repeats itself too, but not from one run to the next. */
        repeats = !rests && recurrence.mismatch < HS_EXACT_RECURRENCE &&
                  fabs(swing(&tail, tail.widest) / last_swing - 1) < HS_EXACT_RECURRENCE;
        last_swing = swing(&tail, tail.widest);
        if (!complete)
            break;
    }
    return repeats;
}
