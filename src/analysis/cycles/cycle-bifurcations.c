/* A fold is a zero of the tangent's part along the parameter, and a doubling one of Π (1 + μ). Any
 * other change of stability is a zero of |μ| − 1 for the multiplier of the rank concerned, which is
 * continuous even where multipliers collide; its place on the unit circle then tells the kind.
 * A change of sign is only a hint: a point is listed if the function does vanish there. */
#include "analysis/cycles/cycle-bifurcations.h"

#include "analysis/cycles/bracketed-search.h"
#include "analysis/cycles/floquet.h"
#include "analysis/cycles/orbit-private.h"

/* A branch whose parameter moves slower than this is vertical, as far as can be told. Where the
 * trivial multiplier is lost, less can be told. */
#define VERTICAL 1e-7
#define BLURRED_VERTICAL 1e-4

/* A test function vanishes if it is this small beside its values at the ends of the step. At a
 * jump or a pole it is not. */
#define VANISHING 1e-2

/* A multiplier is at its place on the unit circle if it is this close. The double 1 of a fold
 * splits by the root of the error, so that no less can be asked. */
#define ON_CIRCLE 1e-2
#define OFF_REAL_AXIS 1e-4 /* a smaller imaginary part is the error of a double real multiplier */

/* A branch point is rare, and has no other test to bear it out. */
#define AT_BRANCH_POINT 1e-5

/* Multipliers this close are one multiple multiplier, as the symmetry of a ring makes them. */
#define TWINS 1e-5

/* A multiplier this close to 1 is neutral, if it is at both ends of a step. One is on a standing
 * wave in a ring of n patches, until its amplitude to the power 2n − 2 shows. */
#define NEUTRAL 1e-5

static double slope(const HsCorrector *corrector, const HsProfile *tangent)
{
    return tangent->scalars[HS_FIRST_PARAMETER] / corrector->units[HS_FIRST_PARAMETER];
}

int hs_cycle_step_direction(const HsCorrector *corrector, HsCycleStepEnd end)
{
    const double least = end.orbit->error < HS_USABLE_ERROR ? VERTICAL : BLURRED_VERTICAL;
    const double rate = slope(corrector, end.tangent);

    return (rate > least) - (rate < -least);
}

static bool is_resolved(const HsCycleStep *step)
{
    return hs_orbit_is_resolved(step->from.orbit) && hs_orbit_is_resolved(step->to.orbit);
}

static bool is_decided(const HsCycleStep *step)
{
    return hs_orbit_is_decided(step->from.orbit) && hs_orbit_is_decided(step->to.orbit);
}

int hs_cycle_step_direction_after(const HsCorrector *corrector, const HsCycleStep *step)
{
    const double change = fabs(step->to.orbit->value - step->from.orbit->value);

    return step->to.orbit->error < HS_USABLE_ERROR ||
                   change > VERTICAL * corrector->units[HS_FIRST_PARAMETER]
               ? hs_cycle_step_direction(corrector, step->to)
               : 0;
}

static bool has_turned(const HsCorrector *corrector, const HsCycleStep *step)
{
    return step->direction * hs_cycle_step_direction_after(corrector, step) < 0;
}

static bool folds(const HsCorrector *corrector, const HsCycleStep *step)
{
    return has_turned(corrector, step) &&
           slope(corrector, step->from.tangent) * slope(corrector, step->to.tangent) < 0;
}

static double doubling_product(const HsOrbit *orbit)
{
    HsComplex product = 1;

    for (size_t rank = 0; rank < orbit->n_multipliers; rank++)
        product *= 1 + hs_orbit_multiplier(orbit, rank);
    return creal(product);
}

static bool doubles(const HsCycleStep *step)
{
    return is_resolved(step) &&
           (doubling_product(step->from.orbit) < 0) != (doubling_product(step->to.orbit) < 0);
}

static int gain_of(const HsCycleStep *step)
{
    return (int)step->to.orbit->unstable - (int)step->from.orbit->unstable;
}

/* How many multipliers lie so near to a place. */
static size_t count_near(const HsOrbit *orbit, double place, double distance)
{
    size_t count = 0;

    for (size_t rank = 0; rank < orbit->n_multipliers; rank++)
        count += cabs(hs_orbit_multiplier(orbit, rank) - place) < distance;
    return count;
}

/* How many multipliers stay at 1 for symmetry's sake. The others are ranked without them. */
static size_t count_neutral(const HsCorrector *corrector, const HsCycleStep *step)
{
    return hs_isotropy_makes_twins(corrector->isotropy) && is_resolved(step)
               ? MIN(count_near(step->from.orbit, 1, NEUTRAL),
                     count_near(step->to.orbit, 1, NEUTRAL))
               : 0;
}

typedef struct {
    size_t rank, neutral;
} Rank;

static size_t true_rank(const HsOrbit *orbit, Rank rank)
{
    return cabs(hs_orbit_multiplier(orbit, rank.rank)) > 1 + NEUTRAL ? rank.rank
                                                                     : rank.rank + rank.neutral;
}

static size_t count_outside(const HsOrbit *orbit, size_t neutral)
{
    size_t count = 0;

    while (cabs(hs_orbit_multiplier(orbit, true_rank(orbit, (Rank){count, neutral}))) > 1)
        count++;
    return count;
}

size_t hs_cycle_step_count_after(const HsCorrector *corrector, const HsCycleStep *step)
{
    const HsOrbit *after = step->to.orbit;
    const size_t before = step->from.orbit->unstable;
    const double doubt = fmin(hs_orbit_uncertainty(after), 1);
    size_t least = 0, most = 0; /* those that are clearly outside, and those that may be */

    while (cabs(hs_orbit_multiplier(after, least)) > 1 + doubt)
        least++;
    for (size_t rank = 0; rank < after->n_multipliers; rank++)
        most += cabs(hs_orbit_multiplier(after, rank)) > 1 - doubt;
    if (count_neutral(corrector, step) > 0)
        return count_outside(after, count_neutral(corrector, step));
    if (hs_orbit_is_decided(after) || doubles(step))
        return after->unstable;
    if (has_turned(corrector, step))
        return before > least ? before - 1 : MAX(before + 1, least);
    return hs_orbit_is_resolved(after) ? CLAMP(before, least, most) : MAX(before, least);
}

/* How many multipliers equal this one or its conjugate. */
static int count_twins(const HsOrbit *orbit, HsComplex multiplier)
{
    int count = 0;

    for (size_t rank = 0; rank < orbit->n_multipliers; rank++) {
        const HsComplex other = hs_orbit_multiplier(orbit, rank);

        count += fmin(cabs(other - multiplier), cabs(other - conj(multiplier))) < TWINS;
    }
    return count;
}

bool hs_cycle_step_is_simple(const HsCorrector *corrector, const HsCycleStep *step)
{
    const int change = abs(gain_of(step));
    const int twins =
        count_twins(step->to.orbit,
                    hs_orbit_multiplier(step->to.orbit,
                                        MIN(step->from.orbit->unstable, step->to.orbit->unstable)));
    const int singles = folds(corrector, step) + doubles(step);

    return !is_resolved(step) || (singles == 0 ? change <= MAX(twins, 2) : change == singles % 2);
}

static double slope_test(HsCorrector *corrector, const HsProfile *solution,
                         const HsProfile *heading, G_GNUC_UNUSED const void *data)
{
    g_autoptr(HsProfile) tangent = hs_corrector_tangent(corrector, solution, heading);

    return tangent != NULL ? slope(corrector, tangent) : NAN;
}

static double doubling_test(HsCorrector *corrector, const HsProfile *solution,
                            G_GNUC_UNUSED const HsProfile *heading, G_GNUC_UNUSED const void *data)
{
    g_autoptr(HsOrbit) orbit = hs_orbit_new(solution, corrector);

    return orbit->n_multipliers > 0 ? doubling_product(orbit) : NAN;
}

/* Tamed, for a multiplier may grow by many orders in a step. */
static double excess_of_modulus(const HsOrbit *orbit, Rank rank)
{
    return asinh(cabs(hs_orbit_multiplier(orbit, true_rank(orbit, rank))) - 1);
}

static double modulus_test(HsCorrector *corrector, const HsProfile *solution,
                           G_GNUC_UNUSED const HsProfile *heading, const void *rank)
{
    g_autoptr(HsOrbit) orbit = hs_orbit_new(solution, corrector);

    return orbit->n_multipliers > 0 ? excess_of_modulus(orbit, *(const Rank *)rank) : NAN;
}

static void event_clear(void *event)
{
    g_clear_pointer(&((HsCycleStepEvent *)event)->orbit, hs_orbit_unref);
}

static HsCycleStepEvent locate(HsCorrector *corrector, const HsCycleStep *step,
                               HsCycleEventKind kind, const HsBracketSearch *search)
{
    HsCycleStepEvent event = {.kind = kind};
    const double tolerance = corrector->tolerance;

    corrector->tolerance = fmin(tolerance, corrector->finest);
    g_autoptr(HsProfile) solution = hs_bracket_locate(
        corrector, step->from.orbit->profile, step->to.orbit->profile, search, &event.fraction);
    corrector->tolerance = tolerance;
    if (solution != NULL)
        event.orbit = hs_orbit_new(solution, corrector);
    return event;
}

static bool vanishes(double value, double at_start, double at_end)
{
    return fabs(value) < VANISHING * fmax(fabs(at_start), fabs(at_end));
}

/* Whether the parameter stands still at the event that has just been located. */
static bool is_stationary(HsCorrector *corrector, const HsCycleStep *step, const HsOrbit *orbit)
{
    g_autoptr(HsProfile) tangent =
        hs_corrector_tangent(corrector, orbit->profile, step->from.tangent);

    return tangent != NULL &&
           (hs_cycle_step_direction(corrector, (HsCycleStepEnd){orbit, tangent}) == 0 ||
            vanishes(slope(corrector, tangent), slope(corrector, step->from.tangent),
                     slope(corrector, step->to.tangent)));
}

/* A branch that turns while its multiplier only touches 1 passes through a pitchfork. */
static HsCycleStepEvent locate_fold(HsCorrector *corrector, const HsCycleStep *step)
{
    const HsBracketSearch search = {slope_test, NULL, slope(corrector, step->from.tangent),
                                    slope(corrector, step->to.tangent)};
    const bool touches = is_decided(step) && gain_of(step) == 0 && !doubles(step);
    HsCycleStepEvent event =
        locate(corrector, step, touches ? HS_BRANCH_POINT_OF_CYCLES : HS_FOLD_OF_CYCLES, &search);

    if (event.orbit != NULL && count_near(event.orbit, 1, ON_CIRCLE) == 0 &&
        (touches || !is_stationary(corrector, step, event.orbit)))
        event_clear(&event);
    return event;
}

static int count_flips(const HsOrbit *orbit)
{
    int count = 0;

    for (size_t i = 0; i < orbit->n_multipliers; i++)
        count += cimag(orbit->multipliers[i]) == 0 && creal(orbit->multipliers[i]) < -1;
    return count;
}

static HsCycleStepEvent locate_doubling(HsCorrector *corrector, const HsCycleStep *step)
{
    const HsBracketSearch search = {doubling_test, NULL, doubling_product(step->from.orbit),
                                    doubling_product(step->to.orbit)};
    HsCycleStepEvent event = locate(corrector, step, HS_PERIOD_DOUBLING, &search);

    event.gain = count_flips(step->to.orbit) > count_flips(step->from.orbit) ? 1 : -1;
    if (event.orbit != NULL && count_near(event.orbit, -1, ON_CIRCLE) == 0)
        event_clear(&event);
    return event;
}

/* On the circle it ranks anywhere among the neutral ones. */
static HsComplex crossing_multiplier(const HsOrbit *orbit, Rank rank)
{
    HsComplex farthest = hs_orbit_multiplier(orbit, rank.rank);

    for (size_t i = 1; i <= rank.neutral; i++)
        if (cabs(hs_orbit_multiplier(orbit, rank.rank + i) - 1) > cabs(farthest - 1))
            farthest = hs_orbit_multiplier(orbit, rank.rank + i);
    return farthest;
}

static HsCycleStepEvent locate_crossing(HsCorrector *corrector, const HsCycleStep *step, Rank rank)
{
    const HsBracketSearch search = {modulus_test, &rank, excess_of_modulus(step->from.orbit, rank),
                                    excess_of_modulus(step->to.orbit, rank)};
    HsCycleStepEvent event = locate(corrector, step, HS_BRANCH_POINT_OF_CYCLES, &search);
    const HsComplex multiplier = event.orbit != NULL ? crossing_multiplier(event.orbit, rank) : 1;

    if (fabs(cimag(multiplier)) > OFF_REAL_AXIS)
        event.kind = HS_TORUS;
    else if (creal(multiplier) < 0)
        event.kind = HS_PERIOD_DOUBLING;
    else if (event.orbit != NULL && is_stationary(corrector, step, event.orbit))
        event.kind = HS_FOLD_OF_CYCLES;

    const bool at_one = event.kind != HS_TORUS && event.kind != HS_PERIOD_DOUBLING;
    const int twins = event.orbit != NULL ? count_twins(event.orbit, multiplier) : 1;
    event.gain = (gain_of(step) > 0 ? 1 : -1) * MAX(twins - (at_one ? (int)rank.neutral : 0), 1);

    const double excess = cabs(multiplier) - 1;
    if (!(fabs(excess) < (event.kind == HS_BRANCH_POINT_OF_CYCLES ? AT_BRANCH_POINT : ON_CIRCLE)))
        event_clear(&event);
    return event;
}

/* A fold or a doubling that has its own test is not listed twice; and a count that was only
 * inferred may be put right without any bifurcation. */
static bool is_new(const HsCorrector *corrector, const HsCycleStep *step,
                   const HsCycleStepEvent *event)
{
    if (event->kind == HS_PERIOD_DOUBLING)
        return !doubles(step);
    if (event->kind == HS_FOLD_OF_CYCLES && has_turned(corrector, step))
        return !folds(corrector, step) && is_decided(step);
    if (event->kind == HS_TORUS)
        return true;

    /* A neutral multiplier that drifts off has crossed nothing. */
    const size_t neutral = count_near(step->from.orbit, 1, NEUTRAL);
    if (hs_isotropy_makes_twins(corrector->isotropy) && neutral > 0 &&
        count_near(step->to.orbit, 1, ON_CIRCLE) >= neutral)
        return count_near(step->to.orbit, 1, NEUTRAL) == neutral;
    return hs_orbit_is_decided(step->from.orbit);
}

static void add_crossings(HsCorrector *corrector, const HsCycleStep *step, GArray *events)
{
    const size_t neutral = count_neutral(corrector, step);
    const size_t before =
        neutral > 0 ? count_outside(step->from.orbit, neutral) : step->from.orbit->unstable;
    const size_t after =
        neutral > 0 ? count_outside(step->to.orbit, neutral) : step->to.orbit->unstable;

    for (size_t rank = MIN(before, after); rank < MAX(before, after);) {
        HsCycleStepEvent event = locate_crossing(corrector, step, (Rank){rank, neutral});

        rank += (size_t)abs(event.gain);
        if (is_new(corrector, step, &event))
            g_array_append_val(events, event);
        else
            event_clear(&event);
    }
}

static int by_fraction(const void *first, const void *second)
{
    const HsCycleStepEvent *a = first, *b = second;

    return (a->fraction > b->fraction) - (a->fraction < b->fraction);
}

GArray *hs_cycle_step_find_bifurcations(HsCorrector *corrector, const HsCycleStep *step)
{
    GArray *events = g_array_new(false, false, sizeof(HsCycleStepEvent));
    const bool folded = folds(corrector, step), doubled = doubles(step);

    g_array_set_clear_func(events, event_clear);
    if (is_resolved(step) && !((folded || doubled) && hs_cycle_step_is_simple(corrector, step)))
        add_crossings(corrector, step, events);
    if (doubled) {
        const HsCycleStepEvent doubling = locate_doubling(corrector, step);

        g_array_append_val(events, doubling);
    }
    if (folded) {
        HsCycleStepEvent fold = locate_fold(corrector, step);

        fold.gain = gain_of(step);
        for (size_t i = 0; i < events->len; i++)
            fold.gain -= g_array_index(events, HsCycleStepEvent, i).gain;
        g_array_append_val(events, fold);
    }
    g_array_sort(events, by_fraction);

    int unstable = (int)step->from.orbit->unstable;
    for (size_t i = 0; i < events->len; i++) {
        const HsCycleStepEvent *event = &g_array_index(events, HsCycleStepEvent, i);

        unstable =
            i + 1 < events->len ? MAX(unstable + event->gain, 0) : (int)step->to.orbit->unstable;
        if (event->orbit != NULL)
            event->orbit->unstable = (size_t)unstable;
    }
    return events;
}
