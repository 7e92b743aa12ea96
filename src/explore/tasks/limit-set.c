/* The run is made ever longer, until its second half rests on a stable equilibrium or has stopped
 * changing. The box around that half then stands for its limit set. */
#include "explore/tasks/limit-set.h"

#include "analysis/numeric/linear.h"
#include "model/angles.h"
#include "work/history.h"

static const double tolerance = 1e-6; /* as for the run on show, so that both take one course */
static const double first_turns = 40; /* the first span, in the shortest time scale or in lags */
static const double growth = 8;       /* of the span, from one run to the next */
static const double settled = 1e-4;   /* in scales: well above the error of the run */
static const double at_rest = 1e-9;   /* in scales: a change that is rounding */
static const double recurrent = 0.02; /* of its width: how far a box may move and be the same */

enum {
    MOST_RUNS = 12,
    MOST_OPERATIONS = 3000000, /* over the cost of f gives the steps of a run, within these: */
    LEAST_STEPS = 3000,
    MOST_STEPS = 20000,
};

typedef struct {
    size_t n;
    const double *scales;
    HsRange *box;
    double *mean;
    bool recurs; /* whether the last two quarters of the run fill the same box */
} Tail;

static void measure_tail(Tail *tail, const HsTrajectory *run)
{
    const HsRange time = {run->times[run->first], run->times[run->count - 1]};

    tail->recurs = true;
    for (size_t i = 0; i < tail->n; i++) {
        HsRange quarters[2] = {HS_RANGE_EMPTY, HS_RANGE_EMPTY};
        double area = 0;
        size_t k = run->count - 1;

        hs_range_include(&quarters[0], hs_trajectory_at(run, i, hs_range_at(time, 0.5)));
        hs_range_include(&quarters[1], hs_trajectory_at(run, i, hs_range_at(time, 0.75)));
        for (; k > run->first && run->times[k] >= hs_range_at(time, 0.5); k--) {
            const double value = run->outputs[k * run->width + i];
            hs_range_include(&quarters[run->times[k] >= hs_range_at(time, 0.75)], value);
            area += value * (run->times[k] - run->times[k - 1]);
        }
        tail->mean[i] = area / (time.high - run->times[k]);
        tail->box[i] = (HsRange){fmin(quarters[0].low, quarters[1].low),
                                 fmax(quarters[0].high, quarters[1].high)};
        tail->recurs &= fmax(fabs(quarters[0].low - quarters[1].low),
                             fabs(quarters[0].high - quarters[1].high)) <=
                        recurrent * hs_range_width(tail->box[i]) + at_rest * tail->scales[i];
    }
}

/* How an equilibrium lies to the tail. */
typedef struct {
    bool inside, reached;
    double outside, off_centre; /* squared distances from the box, and from the mean */
} Position;

static Position locate(const Tail *tail, const HsModel *model, const double *equilibrium)
{
    Position position = {.inside = true, .reached = true};
    double *state = g_newa(double, tail->n);

    hs_copy(tail->n, equilibrium, state);
    hs_angles_move_near(model, tail->mean, state);
    for (size_t i = 0; i < tail->n; i++) {
        const double size = fmax(tail->scales[i], fabs(state[i]));
        const double width = hs_range_width(tail->box[i]);
        const double gap = fmax(0, fmax(tail->box[i].low - state[i], state[i] - tail->box[i].high));

        position.inside &= gap <= recurrent * width + settled * size;
        position.reached &= gap + width <= settled * size;
        position.outside += pow(gap / (width + tail->scales[i]), 2);
        position.off_centre += pow((state[i] - tail->mean[i]) / (width + settled * size), 2);
    }
    return position;
}

/* Lower is better. Of those in the box, a run that has not settled winds round one that has lost
 * its stability by a pair of roots, failing that a stable one, and only passes by a saddle. */
static double rank(Position position, const HsSpectrum *spectrum)
{
    const double distance = position.inside ? position.off_centre : position.outside;
    const int kind = position.reached              ? 0
                     : !position.inside            ? 4
                     : spectrum->unstable % 2 == 1 ? 3
                     : spectrum->unstable == 0     ? 2
                                                   : 1;

    return kind + 1 - 1 / (1 + log1p(distance));
}

static double first_span(const HsField *field, const HsClassifiedEquilibria *classified,
                         const bool *candidates)
{
    double rate = 0;

    for (size_t k = 0; k < classified->count; k++)
        if (candidates[k] && classified->items[k].spectrum->count > 0)
            rate = fmax(rate, cabs(classified->items[k].spectrum->roots[0]));

    const double span =
        first_turns * fmax(isnormal(rate) ? 1 / rate : 1, hs_field_longest_lag(field));
    /* A stimulus may still come while the run rests. */
    return field->model->depends_on_time ? fmax(span, 2 * field->model->options.span) : span;
}

size_t hs_limit_set_find_equilibrium(const HsSettings *settings,
                                     const HsClassifiedEquilibria *classified,
                                     const bool *candidates, const double *scales,
                                     GCancellable *cancellable)
{
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(HsHistory) history = settings->histories->len > 0
                                       ? hs_history_read(field, settings->histories->pdata[0], NULL)
                                       : NULL;
    g_autofree HsRange *box = g_new0(HsRange, field->n);
    g_autofree double *mean = g_new0(double, field->n);
    Tail tail = {field->n, scales, box, mean, false};
    const double start = field->model->options.start_time;
    const size_t steps = CLAMP(MOST_OPERATIONS / hs_field_cost(field), LEAST_STEPS, MOST_STEPS);
    double span = first_span(field, classified, candidates);
    size_t best = HS_NONE;

    for (int round = 0; round < MOST_RUNS && history != NULL; round++, span *= growth) {
        const HsRunOptions options = {{start, start + span}, tolerance, steps};
        g_autoptr(HsTrajectory) run = hs_trajectory_run(field, history, &options, cancellable);
        const bool complete = run->outcome.ending == HS_RUN_COMPLETE;
        if ((!complete && run->outcome.ending != HS_RUN_TOO_LONG) || run->count < run->first + 2)
            return HS_NONE;

        double least = INFINITY;
        bool may_settle = false, has_settled = false;
        measure_tail(&tail, run);
        for (size_t k = 0; k < classified->count; k++) {
            const HsSpectrum *spectrum = classified->items[k].spectrum;
            const Position position = locate(&tail, field->model, classified->items[k].state);
            may_settle |= spectrum->unstable == 0 && position.inside;
            has_settled |= spectrum->unstable == 0 && position.reached;
            if (candidates[k] && rank(position, spectrum) < least) {
                least = rank(position, spectrum);
                best = k;
            }
        }
        if (!complete || has_settled || (tail.recurs && !may_settle))
            break;
    }
    return best;
}
