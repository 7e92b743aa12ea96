#include "analysis/cycles/endings.h"

#include "analysis/numeric/linear.h"

/* Relative to its size at the Hopf point: the deepest trough and the least peak of a population
 * that is present. */
#define DEEPEST_TROUGH 1e-50
#define LEAST_PEAK 1e-5

/* How small the constraints' determinant must get, beside its greatest value, to explain a loss. */
#define SINGULAR 0.05

/* The growth of the period, and the amplitude, that count as unbounded. */
#define GREATEST_SLOWING 2000.0
#define GREATEST_AMPLITUDE 1e6

/* Values of HsCourse.to_loop: where a branch ends, and where it may if it cannot go on. */
#define AT_LOOP 2e-6
#define NEAR_LOOP 3e-4

HsCourse hs_course_start(const HsProfile *birth)
{
    const double value = birth->scalars[HS_FIRST_PARAMETER];

    return (HsCourse){
        {value, value}, hs_profile_period(birth), .to_vanishing = INFINITY, .to_loop = INFINITY};
}

/* The odd part of the orbit passes through zero both at a Hopf point and at a period halving.
 * Beyond, the branch would retrace itself half a period out of phase. */
static HsCyclesEnding check_vanishing(HsCourse *course, const HsCorrector *corrector,
                                      const HsStation *station)
{
    g_autoptr(HsProfile) odd = hs_profile_odd_part(station->point);
    g_autoptr(HsProfile) change = hs_profile_odd_part(station->tangent);
    const double amplitude = hs_profile_amplitude(odd);
    const double size = hs_corrector_norm(corrector, odd);
    const double shrinking = -hs_corrector_dot(corrector, odd, change) / size;

    course->greatest_odd = fmax(course->greatest_odd, amplitude);
    course->to_vanishing = shrinking > 0 ? size / shrinking : INFINITY;
    if (!(shrinking > 0.98 * hs_corrector_norm(corrector, change)) ||
        amplitude > fmin(0.01, 0.1 * course->greatest_odd))
        return HS_CYCLES_GROWING;
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        if (fabs(station->tangent->scalars[scalar]) * course->to_vanishing >
            0.01 * corrector->units[scalar])
            return HS_CYCLES_GROWING;
    return hs_profile_amplitude(station->point) < 1.5 * amplitude ? HS_CYCLES_END_HOPF
                                                                  : HS_CYCLES_END_PERIOD_HALVING;
}

/* The even part and the scalars change as the square of the distance from that point. */
HsProfile *hs_course_vanishing_point(const HsCourse *course, const HsStation *station)
{
    HsProfile *point = hs_profile_copy(station->point);

    hs_profile_add(point, course->to_vanishing / 2, station->tangent);
    g_autoptr(HsProfile) odd = hs_profile_odd_part(point);
    hs_profile_add(point, -1, odd);
    return point;
}

HsCyclesEnding hs_course_check_size(const HsProfile *point)
{
    for (size_t j = 0; j < point->n; j++) {
        const HsCoordinate coordinate = point->coordinates->of[j];
        const HsRange range = hs_profile_node_range(point, j);
        const double size = (hs_coordinate_to_state(coordinate, range.high) -
                             hs_coordinate_to_state(coordinate, range.low)) / coordinate.scale;

        if (coordinate.logarithmic && coordinate.bounds.low == 0 &&
            (range.low < log(DEEPEST_TROUGH) || range.high < log(LEAST_PEAK)))
            return HS_CYCLES_END_EXTINCTION;
        if (size > pow(GREATEST_AMPLITUDE, coordinate.logarithmic ? 2 : 1))
            return HS_CYCLES_END_UNBOUNDED;
    }
    return HS_CYCLES_GROWING;
}

/* Whether the orbit all but stops somewhere, as it does by an equilibrium. On the slow stretch of
 * a relaxation cycle it still covers its amplitude in about a period. */
static bool lingers(const HsProfile *point)
{
    double speed;

    hs_profile_slowest_node(point, &speed);
    return speed < 0.05;
}

/* By a saddle the parameter settles exponentially in the period T, and by a saddle-node as 1/T².
 * Either way, less is left of it than dp/d(log T). */
static HsCyclesEnding check_period(HsCourse *course, const HsStation *station)
{
    const double *scalars = station->point->scalars, *rates = station->tangent->scalars;
    const double slowing = hs_profile_period(station->point) / course->shortest_period;
    const double left = fabs(rates[HS_FIRST_PARAMETER]) / rates[HS_LOG_PERIOD];
    const double span = hs_range_width(course->values);
    const double noise = 1e-10 * fabs(scalars[HS_FIRST_PARAMETER]);
    const double before = course->to_loop;

    course->to_loop = INFINITY;
    if (rates[HS_LOG_PERIOD] > 0 && span > 10 * noise + 1e-13 && lingers(station->point))
        course->to_loop = fmax(left - noise, 0) / span;
    if (course->to_loop < AT_LOOP && before < NEAR_LOOP)
        return HS_CYCLES_END_HOMOCLINIC;
    if (slowing <= GREATEST_SLOWING)
        return HS_CYCLES_GROWING;
    return course->to_loop < NEAR_LOOP ? HS_CYCLES_END_HOMOCLINIC : HS_CYCLES_END_UNBOUNDED;
}

/* The range of |det ∂g/∂y| over an orbit, for the constraints g and the algebraic variables y. */
static HsRange constraint_determinants(HsField *field, const HsProfile *orbit)
{
    const size_t n = field->n, first = field->n_differential;
    g_autofree double *u = g_new(double, (n * field->n_lags));
    g_autofree double *f = g_new(double, n);
    g_autofree double *jacobians = g_new(double, (n * n * field->n_lags));
    HsRange range = HS_RANGE_EMPTY;

    for (size_t node = 0; node < orbit->nodes; node++) {
        for (size_t k = 0; k < field->n_lags; k++)
            hs_profile_eval_state(orbit,
                                  hs_profile_node_phase(orbit, node) -
                                      field->lags[k] / hs_profile_period(orbit),
                                  &u[k * n]);
        hs_field_jacobian(field, 0, u, f, jacobians);
        for (size_t i = first; i < n; i++)
            hs_copy(n - first, &jacobians[i * n + first], &jacobians[(i - first) * (n - first)]);
        hs_range_include(&range, fabs(hs_determinant(n - first, jacobians)));
    }
    return range;
}

HsCyclesEnding hs_course_explain_loss(const HsCourse *course, const HsCorrector *corrector,
                                      const HsProfile *last)
{
    HsField *field = corrector->field;

    if (course->to_loop < NEAR_LOOP)
        return HS_CYCLES_END_HOMOCLINIC;
    if (field->n == field->n_differential)
        return HS_CYCLES_END_LOST;

    hs_field_set(field, corrector->parameters[0], last->scalars[HS_FIRST_PARAMETER]);
    const HsRange determinants = constraint_determinants(field, last);
    return determinants.low < SINGULAR * determinants.high ? HS_CYCLES_END_IMPASSE
                                                           : HS_CYCLES_END_LOST;
}

HsCyclesEnding hs_course_check(HsCourse *course, const HsCorrector *corrector,
                               const HsStation *station)
{
    hs_range_include(&course->values, station->point->scalars[HS_FIRST_PARAMETER]);
    course->shortest_period = fmin(course->shortest_period, hs_profile_period(station->point));

    HsCyclesEnding ending = check_vanishing(course, corrector, station);
    if (ending == HS_CYCLES_GROWING)
        ending = check_period(course, station);
    return ending == HS_CYCLES_GROWING ? hs_course_check_size(station->point) : ending;
}
