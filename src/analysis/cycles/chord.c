#include "analysis/cycles/chord.h"

#include "analysis/cycles/station.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum {
    MOST_JUMPS = 8,
    MOST_BISECTIONS = 30,
    TRIED_DISTANCES = 12,
};

/* A chord is a good guess while the velocities at its ends correlate this well. */
#define ALIKE 0.9

/* A secant's error is the product of its two points' distances from the zero, in chords. */
#define NEARLY_LOCATED 1e-4

/* Newton's method at a given parameter loses digits as the square of the amplitude that has been
 * born. Below this amplitude, or this part of the axis from the birth, the square-root law is the
 * more accurate. */
#define TINY_AMPLITUDE 2e-4
#define TINY_OFFSET 2e-9

typedef struct {
    HsCorrector *corrector;
    HsProfile *change; /* from the start to the end */
    HsProfile *point;  /* the last solution, or at first the start */
    double fraction;   /* where that is */
    const HsChordSearch *search;
    /* The last two solutions that were tested, the later one first. */
    HsProfile *tested[2];
    double values[2];
} Chord;

static void chord_clear(Chord *chord)
{
    hs_profile_free(chord->change);
    hs_profile_free(chord->point);
    hs_profile_free(chord->tested[0]);
    hs_profile_free(chord->tested[1]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Chord, chord_clear)

static Chord chord_new(HsCorrector *corrector, const HsProfile *start, const HsProfile *end)
{
    const HsProfile *larger = hs_profile_amplitude(start) > hs_profile_amplitude(end) ? start : end;
    const Chord chord = {
        .corrector = corrector,
        .change = hs_profile_resample(end, larger),
        .point = hs_profile_resample(start, larger),
    };

    hs_profile_add(chord.change, -1, chord.point);
    hs_corrector_measure(corrector, larger);
    return chord;
}

static double distance_between(const HsCorrector *corrector, const HsProfile *a, const HsProfile *b)
{
    g_autoptr(HsProfile) gap = hs_profile_copy(a);

    hs_profile_add(gap, -1, b);
    return hs_corrector_norm(corrector, gap);
}

/* Newton's method must not slip over to another part of the branch. */
static bool jump_to(Chord *chord, double fraction)
{
    g_autoptr(HsProfile) guess = hs_profile_copy(chord->point);

    hs_profile_add(guess, fraction - chord->fraction, chord->change);
    g_autoptr(HsProfile) solution = hs_corrector_solve(chord->corrector, guess, chord->change);
    if (solution == NULL ||
        distance_between(chord->corrector, solution, guess) >
            0.5 * hs_corrector_norm(chord->corrector, chord->change) + 1e3 * HS_BRANCH_TOLERANCE)
        return false;
    hs_profile_replace(&chord->point, g_steal_pointer(&solution));
    chord->fraction = fraction;
    return true;
}

/* Where sharp peaks shift along the chord, a point on it is a poor guess: shorter jumps do better.
 */
static bool move_to(Chord *chord, double fraction)
{
    double share = 1;

    for (int jump = 0; jump < MOST_JUMPS; jump++) {
        const bool landed = jump_to(
            chord, share < 1 ? hs_range_at((HsRange){chord->fraction, fraction}, share) : fraction);

        if (landed && share == 1)
            return true;
        share = landed ? 2 * share : share / 2;
    }
    return false;
}

static double test_at(double fraction, void *data)
{
    Chord *chord = data;
    const HsChordSearch *search = chord->search;

    if (fraction == 0 || fraction == 1)
        return fraction == 0 ? search->at_start : search->at_end;
    if (!move_to(chord, fraction))
        return NAN;

    const double value = search->test(chord->corrector, chord->point, chord->change, search->data);
    if (isfinite(value)) {
        hs_profile_replace(&chord->tested[1], chord->tested[0]);
        chord->tested[0] = hs_profile_copy(chord->point);
        chord->values[1] = chord->values[0];
        chord->values[0] = value;
    }
    return value;
}

/* Newton's method is singular at a branch point, so the last of the way is made on the secant. */
static bool finish_on_secant(Chord *chord)
{
    const HsChordSearch *search = chord->search;
    const double share = chord->values[0] / (chord->values[0] - chord->values[1]);

    if (chord->tested[1] == NULL || !(fabs(share) < 1) ||
        !(fabs(chord->values[0] * chord->values[1]) <
          NEARLY_LOCATED * pow(search->at_end - search->at_start, 2)))
        return false;
    hs_profile_replace(&chord->point, hs_profile_copy(chord->tested[0]));
    hs_profile_scale(chord->point, 1 - share);
    hs_profile_add(chord->point, share, chord->tested[1]);
    return hs_corrector_linearise(chord->corrector, chord->point);
}

static bool find_zero(Chord *chord, double *fraction)
{
    const HsChordSearch *search = chord->search;

    *fraction = fabs(search->at_start) < fabs(search->at_end) ? 0 : 1;
    if (search->at_start * search->at_end >= 0)
        return true;

    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function function = {test_at, chord};
    int status = solver != NULL ? gsl_root_fsolver_set(solver, &function, 0, 1) : GSL_ENOMEM;
    double earlier = NAN;

    for (int round = 0; round < 40 && status == GSL_SUCCESS; round++) {
        status = gsl_root_fsolver_iterate(solver);
        *fraction = gsl_root_fsolver_root(solver);
        if (fabs(*fraction - earlier) < 1e-9)
            break;
        earlier = *fraction;
    }
    gsl_root_fsolver_free(solver);
    return status == GSL_SUCCESS;
}

/* A stretch of the branch over which a test function changes its sign. */
typedef struct {
    HsProfile *start, *end;
    HsChordSearch search;
    HsRange fractions; /* of the stretch that it began as */
} Bracket;

static void bracket_clear(Bracket *bracket)
{
    hs_profile_free(bracket->start);
    hs_profile_free(bracket->end);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bracket, bracket_clear)

/* Whether some front has moved by more than about its width. */
static bool has_shifted(const HsCorrector *corrector, const HsProfile *start, const HsProfile *end)
{
    const double growth = hs_profile_amplitude(end) / hs_profile_amplitude(start);
    if (!(growth > 0.5 && growth < 2))
        return false;

    g_autoptr(HsProfile) a = hs_profile_derivative(start);
    g_autoptr(HsProfile) b = hs_profile_derivative(end);
    return fmin(hs_corrector_dot(corrector, a, b), hs_corrector_dot(corrector, b, a)) <
           ALIKE * hs_corrector_norm(corrector, a) * hs_corrector_norm(corrector, b);
}

/* About how far along the tangent the guesses come closest to `end`, if that is within `length`. */
static double distance_to(const HsCorrector *corrector, const HsStation *station,
                          const HsMeshMotion *motion, const HsProfile *end, double length)
{
    double least = INFINITY, best = length;

    for (int trial = 0; trial < TRIED_DISTANCES; trial++) {
        g_autoptr(HsProfile) guess =
            hs_mesh_motion_predict(motion, station->point, station->tangent, length);
        const double distance = distance_between(corrector, guess, end);

        best = distance < least ? length : best;
        least = fmin(least, distance);
        length /= G_SQRT2;
    }
    return best;
}

/* Halves the bracket by steps along the branch, until its chord is a good guess. */
static Bracket bracket_new(HsCorrector *corrector, const HsProfile *start, const HsProfile *end,
                           const HsChordSearch *search)
{
    Bracket bracket = {hs_profile_copy(start), hs_profile_copy(end), *search, {0, 1}};
    g_auto(HsStation) station = {0};
    double reach = 0.6;

    hs_corrector_measure(corrector, start);
    if (!(search->at_start * search->at_end <= 0) || !has_shifted(corrector, start, end))
        return bracket;

    g_autoptr(HsProfile) heading = hs_profile_resample(end, start);
    hs_profile_add(heading, -1, start);
    if (!hs_station_find(corrector, start, heading, &station))
        return bracket;
    for (int round = 0;
         round < MOST_BISECTIONS && has_shifted(corrector, bracket.start, bracket.end) &&
         hs_station_prepare(corrector, &station);
         round++) {
        g_autoptr(HsMeshMotion) motion =
            hs_mesh_motion_new(corrector, station.point, station.tangent);
        const double pace = hs_mesh_motion_pace(motion);
        const double length = distance_to(corrector, &station, motion, bracket.end, reach / pace);
        g_auto(HsStation) middle = {0};

        if (hs_station_step_moving(corrector, &station, motion, length / 2, &middle) == 0 ||
            distance_between(corrector, middle.point, bracket.end) >
                distance_between(corrector, station.point, bracket.end)) {
            reach = length * pace / 2;
            continue;
        }

        const double value = search->test(corrector, middle.point, middle.tangent, search->data);
        const bool before = value * search->at_start > 0;
        if (isnan(value))
            break;
        *(before ? &bracket.fractions.low : &bracket.fractions.high) =
            hs_range_at(bracket.fractions, 0.5);
        *(before ? &bracket.search.at_start : &bracket.search.at_end) = value;
        hs_profile_replace(before ? &bracket.start : &bracket.end, hs_profile_copy(middle.point));
        if (before)
            hs_station_move(&station, &middle);
        reach = fmin(2 * length * pace, 0.6);
    }
    return bracket;
}

static HsProfile *locate_in(HsCorrector *corrector, const Bracket *bracket, double *fraction)
{
    g_auto(Chord) chord = chord_new(corrector, bracket->start, bracket->end);

    chord.search = &bracket->search;
    const bool found =
        (find_zero(&chord, fraction) && move_to(&chord, *fraction)) || finish_on_secant(&chord);
    *fraction = hs_range_at(bracket->fractions, *fraction);
    return found ? g_steal_pointer(&chord.point) : NULL;
}

HsProfile *hs_chord_locate(HsCorrector *corrector, const HsProfile *start, const HsProfile *end,
                           const HsChordSearch *search, double *fraction)
{
    g_auto(Bracket) bracket = bracket_new(corrector, start, end, search);

    return locate_in(corrector, &bracket, fraction);
}

static double value_of(const HsProfile *profile)
{
    return profile->scalars[HS_FIRST_PARAMETER];
}

static double excess_of_value(G_GNUC_UNUSED HsCorrector *corrector, const HsProfile *solution,
                              G_GNUC_UNUSED const HsProfile *heading, const void *value)
{
    return value_of(solution) - *(const double *)value;
}

/* Newton's method at the value itself, for a chord whose end is plain. It must not slip over to
 * the other side of a fold, nor collapse onto the start. */
static HsProfile *correct_directly(const Chord *chord, HsEndKind start, double value)
{
    HsCorrector *corrector = chord->corrector;
    const double share = (value - value_of(chord->point)) / value_of(chord->change);
    const double fraction = start == HS_END_PLAIN ? share : sqrt(share);
    g_autoptr(HsProfile) guess = hs_profile_copy(chord->point);

    hs_profile_add(guess, start == HS_END_BIRTH ? share : fraction, chord->change);
    guess->scalars[HS_FIRST_PARAMETER] = value;
    if (start == HS_END_BIRTH) {
        g_autoptr(HsProfile) odd = hs_profile_odd_part(chord->change);

        hs_profile_add(guess, fraction - share, odd);
        if (fraction < 0.2 && (fraction * hs_profile_amplitude(odd) < TINY_AMPLITUDE ||
                               fabs(value - value_of(chord->point)) <
                                   TINY_OFFSET * corrector->units[HS_FIRST_PARAMETER]))
            return hs_corrector_linearise(corrector, guess) ? g_steal_pointer(&guess) : NULL;
    }

    g_autoptr(HsProfile) solution = hs_corrector_solve(corrector, guess, NULL);
    if (solution == NULL)
        return NULL;
    const double slip = distance_between(corrector, guess, solution) - 1e3 * corrector->tolerance;
    const double room = hs_corrector_norm(corrector, chord->change) *
                        (start == HS_END_PLAIN ? 0.4 : 0.4 * fraction);
    return slip < room ? g_steal_pointer(&solution) : NULL;
}

HsProfile *hs_chord_at_value(HsCorrector *corrector, HsChordEnd start, HsChordEnd end, double value)
{
    if (end.kind > start.kind)
        return hs_chord_at_value(corrector, end, start, value);

    const HsChordSearch search = {excess_of_value, &value, value_of(start.point) - value,
                                  value_of(end.point) - value};
    g_auto(Bracket) bracket = bracket_new(corrector, start.point, end.point, &search);
    g_auto(Chord) chord = chord_new(corrector, bracket.start, bracket.end);
    const HsEndKind kind = bracket.fractions.low == 0 ? start.kind : HS_END_PLAIN;
    HsProfile *solution = end.kind == HS_END_PLAIN ? correct_directly(&chord, kind, value) : NULL;
    double fraction;

    if (solution == NULL)
        solution = locate_in(corrector, &bracket, &fraction);
    if (solution != NULL)
        solution->scalars[HS_FIRST_PARAMETER] = value;
    return solution;
}
