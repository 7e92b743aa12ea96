#include "analysis/cycles/bracketed-search.h"

#include "analysis/cycles/arclength-step.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum {
    MOST_JUMPS = 8,
    MOST_BISECTIONS = 30,
    MOST_BRENT_STEPS = 40,
    TRIED_DISTANCES = 12,
};

/* A secant is a good guess while the velocities at its ends correlate this well. */
#define ALIKE 0.9

/* A secant's error is the product of its two points' distances from the zero, in brackets. */
#define NEARLY_LOCATED 1e-4

/* A correction beyond this part of the bracket has slipped over to another part of the branch. */
#define GREATEST_SLIP 0.5
#define GREATEST_SLIP_AT_VALUE 0.4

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
    const HsBracketSearch *search;
    /* The last two solutions that were tested, the later one first. */
    HsProfile *tested[2];
    double values[2];
} Secant;

static void secant_clear(Secant *secant)
{
    hs_profile_free(secant->change);
    hs_profile_free(secant->point);
    hs_profile_free(secant->tested[0]);
    hs_profile_free(secant->tested[1]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Secant, secant_clear)

static Secant secant_new(HsCorrector *corrector, const HsProfile *start, const HsProfile *end)
{
    const HsProfile *larger = hs_profile_amplitude(start) > hs_profile_amplitude(end) ? start : end;
    const Secant secant = {
        .corrector = corrector,
        .change = hs_profile_resample(end, larger),
        .point = hs_profile_resample(start, larger),
    };

    hs_profile_add(secant.change, -1, secant.point);
    hs_corrector_measure(corrector, larger);
    return secant;
}

static double distance_between(const HsCorrector *corrector, const HsProfile *a, const HsProfile *b)
{
    g_autoptr(HsProfile) gap = hs_profile_copy(a);

    hs_profile_add(gap, -1, b);
    return hs_corrector_norm(corrector, gap);
}

static bool jump_to(Secant *secant, double fraction)
{
    g_autoptr(HsProfile) guess = hs_profile_copy(secant->point);

    hs_profile_add(guess, fraction - secant->fraction, secant->change);
    g_autoptr(HsProfile) solution = hs_corrector_solve(secant->corrector, guess, secant->change);
    if (solution == NULL ||
        distance_between(secant->corrector, solution, guess) >
            GREATEST_SLIP * hs_corrector_norm(secant->corrector, secant->change) +
                HS_REMESH_ERROR * HS_BRANCH_TOLERANCE)
        return false;
    hs_profile_replace(&secant->point, g_steal_pointer(&solution));
    secant->fraction = fraction;
    return true;
}

/* Where sharp peaks shift along the secant, a point on it is a poor guess: shorter jumps do better.
 */
static bool move_to(Secant *secant, double fraction)
{
    double share = 1;

    for (int jump = 0; jump < MOST_JUMPS; jump++) {
        const bool landed =
            jump_to(secant, share < 1 ? hs_range_at((HsRange){secant->fraction, fraction}, share)
                                      : fraction);

        if (landed && share == 1)
            return true;
        share = landed ? 2 * share : share / 2;
    }
    return false;
}

static double test_at(double fraction, void *data)
{
    Secant *secant = data;
    const HsBracketSearch *search = secant->search;

    if (fraction == 0 || fraction == 1)
        return fraction == 0 ? search->at_start : search->at_end;
    if (!move_to(secant, fraction))
        return NAN;

    const double value =
        search->test(secant->corrector, secant->point, secant->change, search->data);
    if (isfinite(value)) {
        hs_profile_replace(&secant->tested[1], secant->tested[0]);
        secant->tested[0] = hs_profile_copy(secant->point);
        secant->values[1] = secant->values[0];
        secant->values[0] = value;
    }
    return value;
}

/* Newton's method is singular at a branch point, so the last of the way is made on the secant. */
static bool finish_by_interpolation(Secant *secant)
{
    const HsBracketSearch *search = secant->search;
    const double share = secant->values[0] / (secant->values[0] - secant->values[1]);

    if (secant->tested[1] == NULL || !(fabs(share) < 1) ||
        !(fabs(secant->values[0] * secant->values[1]) <
          NEARLY_LOCATED * pow(search->at_end - search->at_start, 2)))
        return false;
    hs_profile_replace(&secant->point, hs_profile_copy(secant->tested[0]));
    hs_profile_scale(secant->point, 1 - share);
    hs_profile_add(secant->point, share, secant->tested[1]);
    return hs_corrector_linearise(secant->corrector, secant->point);
}

static bool find_zero(Secant *secant, double *fraction)
{
    const HsBracketSearch *search = secant->search;

    *fraction = fabs(search->at_start) < fabs(search->at_end) ? 0 : 1;
    if (search->at_start * search->at_end >= 0)
        return true;

    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function function = {test_at, secant};
    int status = solver != NULL ? gsl_root_fsolver_set(solver, &function, 0, 1) : GSL_ENOMEM;
    double earlier = NAN;

    for (int round = 0; round < MOST_BRENT_STEPS && status == GSL_SUCCESS; round++) {
        status = gsl_root_fsolver_iterate(solver);
        *fraction = gsl_root_fsolver_root(solver);
        if (fabs(*fraction - earlier) < secant->corrector->finest) /* the orbits' own error */
            break;
        earlier = *fraction;
    }
    gsl_root_fsolver_free(solver);
    return status == GSL_SUCCESS;
}

/* A stretch of the branch over which a test function changes its sign. */
typedef struct {
    HsProfile *start, *end;
    HsBracketSearch search;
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
static double distance_to(const HsCorrector *corrector, const HsArcPoint *arc_point,
                          const HsMeshMotion *motion, const HsProfile *end, double length)
{
    double least = INFINITY, best = length;

    for (int trial = 0; trial < TRIED_DISTANCES; trial++) {
        g_autoptr(HsProfile) guess =
            hs_mesh_motion_predict(motion, arc_point->point, arc_point->tangent, length);
        const double distance = distance_between(corrector, guess, end);

        best = distance < least ? length : best;
        least = fmin(least, distance);
        length /= G_SQRT2;
    }
    return best;
}

/* Halves the bracket by steps along the branch, until its secant is a good guess. */
static Bracket bracket_new(HsCorrector *corrector, const HsProfile *start, const HsProfile *end,
                           const HsBracketSearch *search)
{
    Bracket bracket = {hs_profile_copy(start), hs_profile_copy(end), *search, {0, 1}};
    g_auto(HsArcPoint) arc_point = {0};
    double reach = 0.6;

    hs_corrector_measure(corrector, start);
    if (!(search->at_start * search->at_end <= 0) || !has_shifted(corrector, start, end))
        return bracket;

    g_autoptr(HsProfile) heading = hs_profile_resample(end, start);
    hs_profile_add(heading, -1, start);
    if (!hs_arc_point_find(corrector, start, heading, &arc_point))
        return bracket;
    for (int round = 0;
         round < MOST_BISECTIONS && has_shifted(corrector, bracket.start, bracket.end) &&
         hs_arc_point_prepare(corrector, &arc_point);
         round++) {
        g_autoptr(HsMeshMotion) motion =
            hs_mesh_motion_new(corrector, arc_point.point, arc_point.tangent);
        const double pace = hs_mesh_motion_pace(motion);
        const double length = distance_to(corrector, &arc_point, motion, bracket.end, reach / pace);
        g_auto(HsArcPoint) middle = {0};

        if (hs_arclength_step(corrector, &arc_point, motion, length / 2, &middle) == 0 ||
            distance_between(corrector, middle.point, bracket.end) >
                distance_between(corrector, arc_point.point, bracket.end)) {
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
            hs_arc_point_move(&arc_point, &middle);
        reach = fmin(2 * length * pace, 0.6);
    }
    return bracket;
}

static HsProfile *locate_in(HsCorrector *corrector, const Bracket *bracket, double *fraction)
{
    g_auto(Secant) secant = secant_new(corrector, bracket->start, bracket->end);

    secant.search = &bracket->search;
    const bool found = (find_zero(&secant, fraction) && move_to(&secant, *fraction)) ||
                       finish_by_interpolation(&secant);
    *fraction = hs_range_at(bracket->fractions, *fraction);
    return found ? g_steal_pointer(&secant.point) : NULL;
}

HsProfile *hs_bracket_locate(HsCorrector *corrector, const HsProfile *start, const HsProfile *end,
                             const HsBracketSearch *search, double *fraction)
{
    g_auto(Bracket) bracket = bracket_new(corrector, start, end, search);

    return locate_in(corrector, &bracket, fraction);
}

static double excess_of_value(G_GNUC_UNUSED HsCorrector *corrector, const HsProfile *solution,
                              G_GNUC_UNUSED const HsProfile *heading, const void *value)
{
    return hs_profile_value(solution) - *(const double *)value;
}

/* Newton's method at the value itself, for a secant whose end is plain. It must not slip over to
 * the other side of a fold, nor collapse onto the start. */
static HsProfile *correct_directly(const Secant *secant, HsEndKind start, double value)
{
    HsCorrector *corrector = secant->corrector;
    const double share =
        (value - hs_profile_value(secant->point)) / hs_profile_value(secant->change);
    const double fraction = start == HS_END_PLAIN ? share : sqrt(share);
    g_autoptr(HsProfile) guess = hs_profile_copy(secant->point);

    hs_profile_add(guess, start == HS_END_BIRTH ? share : fraction, secant->change);
    guess->scalars[HS_FIRST_PARAMETER] = value;
    if (start == HS_END_BIRTH) {
        g_autoptr(HsProfile) odd = hs_profile_odd_part(secant->change);

        hs_profile_add(guess, fraction - share, odd);
        if (fraction < 0.2 && (fraction * hs_profile_amplitude(odd) < TINY_AMPLITUDE ||
                               fabs(value - hs_profile_value(secant->point)) <
                                   TINY_OFFSET * corrector->units[HS_FIRST_PARAMETER]))
            return hs_corrector_linearise(corrector, guess) ? g_steal_pointer(&guess) : NULL;
    }

    g_autoptr(HsProfile) solution = hs_corrector_solve(corrector, guess, NULL);
    if (solution == NULL)
        return NULL;
    const double slip =
        distance_between(corrector, guess, solution) - HS_REMESH_ERROR * corrector->tolerance;
    const double room = hs_corrector_norm(corrector, secant->change) *
                        (GREATEST_SLIP_AT_VALUE * (start == HS_END_PLAIN ? 1 : fraction));
    return slip < room ? g_steal_pointer(&solution) : NULL;
}

HsProfile *hs_bracket_at_value(HsCorrector *corrector, HsBracketEnd start, HsBracketEnd end,
                               double value)
{
    if (end.kind > start.kind)
        return hs_bracket_at_value(corrector, end, start, value);

    const HsBracketSearch search = {excess_of_value, &value, hs_profile_value(start.point) - value,
                                    hs_profile_value(end.point) - value};
    g_auto(Bracket) bracket = bracket_new(corrector, start.point, end.point, &search);
    g_auto(Secant) secant = secant_new(corrector, bracket.start, bracket.end);
    const HsEndKind kind = bracket.fractions.low == 0 ? start.kind : HS_END_PLAIN;
    HsProfile *solution = end.kind == HS_END_PLAIN ? correct_directly(&secant, kind, value) : NULL;
    double fraction;

    if (solution == NULL)
        solution = locate_in(corrector, &bracket, &fraction);
    if (solution != NULL)
        solution->scalars[HS_FIRST_PARAMETER] = value;
    return solution;
}
