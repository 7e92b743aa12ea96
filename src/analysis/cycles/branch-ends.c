#include "analysis/cycles/branch-ends.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"

/* Relative to its size at the Hopf point: the deepest trough and the least peak of a population
 * that is present. */
#define DEEPEST_TROUGH 1e-50
#define LEAST_PEAK 1e-5

/* How small the constraints' determinant must get, beside its greatest value, to explain a loss. */
#define SINGULAR 0.05

/* The growth of the period, and the amplitude, that count as unbounded. */
#define GREATEST_SLOWING 2000.0
#define GREATEST_AMPLITUDE 1e6

/* The odd part has all but vanished below these parts of the orbit's size and of its own greatest,
 * if the scalars are as close to their ends. */
#define VANISHED 0.01
#define SHRUNK 0.1
#define ALL_ODD 1.5 /* an orbit below so many times its odd part shrinks with it, to a point */

/* Values of HsBranchRecord.to_loop: where a branch ends, and where it may if it cannot go on. */
#define AT_LOOP 2e-6
#define NEAR_LOOP 3e-4

/* By how much the orbit may miss the saddle then. That falls at least as the root of the former. */
#define AT_SADDLE 3e-3
#define NEAR_SADDLE 3e-2

/* A loop goes through each saddle that it misses by less of its size. It is looked for where the
 * orbit would cover less than its size in a period. */
#define ON_LOOP 1e-2

/* Rounding in the parameter, and the least span, in its unit, against which it settles. */
#define RELATIVE_NOISE 1e-10
#define ABSOLUTE_NOISE 1e-13
#define LEAST_SPAN 0.01

HsBranchRecord hs_branch_record_start(const HsProfile *birth)
{
    const double value = birth->scalars[HS_FIRST_PARAMETER];

    return (HsBranchRecord){
        {value, value}, hs_profile_period(birth), .to_vanishing = INFINITY, .to_loop = INFINITY};
}

/* The odd part of the orbit passes through zero both at a Hopf point and at a period halving.
 * Beyond, the branch would retrace itself half a period out of phase. */
HsCyclesEnding hs_branch_record_check_vanishing(HsBranchRecord *record,
                                                const HsCorrector *corrector,
                                                const HsArcPoint *arc_point)
{
    g_autoptr(HsProfile) odd = hs_profile_odd_part(arc_point->point);
    g_autoptr(HsProfile) change = hs_profile_odd_part(arc_point->tangent);
    const double amplitude = hs_profile_amplitude(odd);
    const double size = hs_corrector_norm(corrector, odd);
    const double shrinking = -hs_corrector_dot(corrector, odd, change) / size;

    record->greatest_odd = fmax(record->greatest_odd, amplitude);
    record->to_vanishing = shrinking > 0 ? size / shrinking : INFINITY;
    if (!(shrinking > HS_HEAD_ON * hs_corrector_norm(corrector, change)) ||
        amplitude > fmin(VANISHED * fmax(hs_profile_amplitude(arc_point->point), 1),
                         SHRUNK * record->greatest_odd))
        return HS_CYCLES_GROWING;
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        if (fabs(arc_point->tangent->scalars[scalar]) * record->to_vanishing >
            VANISHED * corrector->units[scalar])
            return HS_CYCLES_GROWING;
    return hs_profile_amplitude(arc_point->point) < ALL_ODD * amplitude
               ? HS_CYCLES_END_HOPF
               : HS_CYCLES_END_PERIOD_HALVING;
}

bool hs_step_overshoots_end(const HsCorrector *corrector, const HsProfile *from,
                            const HsProfile *to)
{
    g_autoptr(HsProfile) before = hs_profile_odd_part(from);
    g_autoptr(HsProfile) after = hs_profile_odd_part(to);

    return hs_corrector_dot(corrector, before, after) < 0 ||
           hs_corrector_norm(corrector, after) <
               HS_LEAST_LEFT * hs_corrector_norm(corrector, before);
}

/* The even part and the scalars change as the square of the distance from that point. */
HsProfile *hs_branch_record_vanishing_point(const HsBranchRecord *record,
                                            const HsArcPoint *arc_point)
{
    HsProfile *point = hs_profile_copy(arc_point->point);

    hs_profile_add(point, record->to_vanishing / 2, arc_point->tangent);
    g_autoptr(HsProfile) odd = hs_profile_odd_part(point);
    hs_profile_add(point, -1, odd);
    return point;
}

void hs_cycles_match_doubling(const HsCycles *cycles, const HsCorrector *corrector,
                              const HsProfile *last, HsProfile *vanishing)
{
    const HsOrbit *nearest = NULL;
    /* What was extrapolated is right to within a part of itself. */
    const double unit = corrector->units[HS_FIRST_PARAMETER];
    double least =
        HS_SAME_ORBIT +
        fabs(last->scalars[HS_FIRST_PARAMETER] - vanishing->scalars[HS_FIRST_PARAMETER]) / unit +
        fabs(last->scalars[HS_LOG_PERIOD] - vanishing->scalars[HS_LOG_PERIOD]);

    for (size_t i = 0; i < cycles->events->len; i++) {
        const HsCycleEvent *event = hs_cycles_event(cycles, i);
        const HsOrbit *orbit = hs_cycles_branch(cycles, event->branch)->orbits->pdata[event->orbit];
        const double distance = fabs(orbit->value - vanishing->scalars[HS_FIRST_PARAMETER]) / unit +
                                fabs(log(2 * orbit->period) - vanishing->scalars[HS_LOG_PERIOD]);

        if (event->kind == HS_PERIOD_DOUBLING && distance < least) {
            least = distance;
            nearest = orbit;
        }
    }
    if (nearest != NULL) {
        vanishing->scalars[HS_FIRST_PARAMETER] = nearest->value;
        vanishing->scalars[HS_LOG_PERIOD] = log(2 * nearest->period);
    }
}

HsCyclesEnding hs_cycle_check_size(const HsProfile *point)
{
    for (size_t j = 0; j < point->n; j++) {
        const HsCoordinate coordinate = point->coordinates->of[j];
        const HsRange range = hs_profile_node_range(point, j);
        const double size = (hs_coordinate_to_state(coordinate, range.high) -
                             hs_coordinate_to_state(coordinate, range.low)) /
                            coordinate.scale;

        if (coordinate.logarithmic && coordinate.bounds.low == 0 &&
            (range.low < log(DEEPEST_TROUGH) || range.high < log(LEAST_PEAK)))
            return HS_CYCLES_END_EXTINCTION;
        if (size > pow(GREATEST_AMPLITUDE, coordinate.logarithmic ? 2 : 1))
            return HS_CYCLES_END_UNBOUNDED;
    }
    return HS_CYCLES_GROWING;
}

/* What a change in each variable counts against. */
static void measure_ranges(const HsProfile *orbit, double *sizes)
{
    const double least = HS_LEAST_RANGE * fmin(hs_profile_amplitude(orbit), 1);

    for (size_t j = 0; j < orbit->n; j++) {
        const HsCoordinate coordinate = orbit->coordinates->of[j];
        const HsRange range = hs_profile_node_range(orbit, j);
        const double low = hs_coordinate_to_state(coordinate, range.low);
        const double high = hs_coordinate_to_state(coordinate, range.high);

        sizes[j] = fmax(high - low, least * hs_coordinate_stretch(coordinate, (low + high) / 2));
    }
}

static double distance_between(size_t n, const double *a, const double *b, const double *sizes)
{
    double distance = 0;

    for (size_t j = 0; j < n; j++)
        distance = fmax(distance, fabs(a[j] - b[j]) / sizes[j]);
    return distance;
}

/* By how much the state x misses an equilibrium: its distance, or a tenth of the relative change of
 * the Jacobian. The flow may have a structure far finer than the orbit, as the Oregonator's has. */
static double miss_of(HsField *field, const HsCharacteristic *equilibrium, const double *x,
                      const double *sizes)
{
    const size_t n = field->n;
    g_autoptr(HsCharacteristic) there = hs_characteristic_new(field, x);
    double change = 0, size = 0;

    for (size_t i = 0; i < field->n_lags * n * n; i++) {
        const double weight =
            i / n % n < field->n_differential ? sizes[i % n] / sizes[i / n % n] : 0;

        change = hypot(change, weight * (there->jacobians[i] - equilibrium->jacobians[i]));
        size = hypot(size, weight * equilibrium->jacobians[i]);
    }
    return fmax(distance_between(n, x, equilibrium->u, sizes), change / size / 10);
}

static bool attracts_or_repels(const HsField *field, const HsCharacteristic *equilibrium)
{
    const size_t unstable = hs_count_unstable_roots(equilibrium);

    return unstable == 0 ||
           (hs_field_longest_lag(field) == 0 && unstable == hs_model_dimension(field->model));
}

/* By how much the orbit misses a saddle; or else the equilibria that a saddle-node will have given
 * birth to when the parameter has gone on by `ahead`. Infinite if there is neither. */
static double miss_of_saddle(const HsCorrector *corrector, const HsProfile *orbit, double ahead)
{
    HsField *field = corrector->field;
    const size_t n = orbit->n;
    g_autofree double *x = g_new(double, 3 * n);
    double *state = &x[n], *sizes = &x[2 * n], speed;

    hs_profile_state(orbit, hs_profile_slowest_node(orbit, &speed), x);
    measure_ranges(orbit, sizes);
    for (int later = 0; later < 2 && speed < HS_LINGERING; later++) {
        hs_field_set(field, corrector->parameters[0],
                     orbit->scalars[HS_FIRST_PARAMETER] + later * ahead);
        hs_copy(n, x, state);
        if (!hs_equilibrium_refine(field, sizes, state))
            continue;

        g_autoptr(HsCharacteristic) equilibrium = hs_characteristic_new(field, state);
        const double miss = miss_of(field, equilibrium, x, sizes);
        if (miss < NEAR_SADDLE)
            return later == 0 && attracts_or_repels(field, equilibrium) ? INFINITY : miss;
    }
    return INFINITY;
}

bool hs_cycle_is_by_saddle(const HsCorrector *corrector, const HsProfile *orbit, bool closely)
{
    return miss_of_saddle(corrector, orbit, 0) < (closely ? AT_SADDLE : NEAR_SADDLE);
}

bool hs_loop_is_heteroclinic(const HsCorrector *corrector, const HsProfile *loop)
{
    HsField *field = corrector->field;
    const size_t n = loop->n;
    g_autofree double *x = g_new(double, 4 * n);
    double *state = &x[n], *first = &x[2 * n], *sizes = &x[3 * n];
    bool has_first = false;

    for (size_t k = 0; k < 2 && corrector->parameters[k] != HS_NONE; k++)
        hs_field_set(field, corrector->parameters[k], loop->scalars[HS_FIRST_PARAMETER + k]);
    measure_ranges(loop, sizes);
    for (size_t i = 0; i < loop->intervals; i++) {
        hs_profile_state(loop, i * HS_DEGREE, x);
        hs_profile_state(loop, (i + 1) * HS_DEGREE - 1, state);
        if (distance_between(n, x, state, sizes) > hs_profile_width(loop, i) ||
            (has_first && distance_between(n, x, first, sizes) < 2 * ON_LOOP) ||
            !hs_equilibrium_refine(field, sizes, state) ||
            distance_between(n, x, state, sizes) > ON_LOOP)
            continue;

        g_autoptr(HsCharacteristic) equilibrium = hs_characteristic_new(field, state);
        if (attracts_or_repels(field, equilibrium))
            continue;
        if (has_first)
            return true;
        hs_copy(n, state, first);
        has_first = true;
    }
    return false;
}

/* By a saddle the parameter settles exponentially in the period T, and by a saddle-node as 1/T².
 * Either way, less is left of it than dp/d(log T). It settles in a canard too, but by no saddle. */
static HsCyclesEnding check_period(HsBranchRecord *record, const HsCorrector *corrector,
                                   const HsArcPoint *arc_point)
{
    const double *scalars = arc_point->point->scalars, *rates = arc_point->tangent->scalars;
    const double slowing = hs_profile_period(arc_point->point) / record->shortest_period;
    const double left = fabs(rates[HS_FIRST_PARAMETER]) / rates[HS_LOG_PERIOD];
    const double span = hs_range_width(record->values);
    const double noise = RELATIVE_NOISE * fabs(scalars[HS_FIRST_PARAMETER]);
    const double before = record->to_loop;
    const double to_loop =
        fmax(left - noise, 0) / fmax(span, LEAST_SPAN * corrector->units[HS_FIRST_PARAMETER]);
    const bool settles =
        rates[HS_LOG_PERIOD] > 0 && span > 10 * noise + ABSOLUTE_NOISE && to_loop < NEAR_LOOP;
    const double miss = settles ? miss_of_saddle(corrector, arc_point->point,
                                                 copysign(left, rates[HS_FIRST_PARAMETER]))
                                : INFINITY;

    record->to_loop = miss < NEAR_SADDLE ? to_loop : INFINITY;
    if (to_loop < AT_LOOP && miss < AT_SADDLE && before < NEAR_LOOP)
        return HS_CYCLES_END_HOMOCLINIC;
    if (slowing <= GREATEST_SLOWING)
        return HS_CYCLES_GROWING;
    return record->to_loop < NEAR_LOOP ? HS_CYCLES_END_HOMOCLINIC : HS_CYCLES_END_UNBOUNDED;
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

HsCyclesEnding hs_branch_record_explain_loss(const HsBranchRecord *record,
                                             const HsCorrector *corrector, const HsProfile *last)
{
    HsField *field = corrector->field;

    if (record->to_loop < NEAR_LOOP)
        return HS_CYCLES_END_HOMOCLINIC;
    if (field->n == field->n_differential)
        return HS_CYCLES_END_LOST;

    hs_field_set(field, corrector->parameters[0], last->scalars[HS_FIRST_PARAMETER]);
    const HsRange determinants = constraint_determinants(field, last);
    return determinants.low < SINGULAR * determinants.high ? HS_CYCLES_END_IMPASSE
                                                           : HS_CYCLES_END_LOST;
}

HsCyclesEnding hs_branch_record_check(HsBranchRecord *record, const HsCorrector *corrector,
                                      const HsArcPoint *arc_point)
{
    hs_range_include(&record->values, arc_point->point->scalars[HS_FIRST_PARAMETER]);
    record->shortest_period = fmin(record->shortest_period, hs_profile_period(arc_point->point));

    HsCyclesEnding ending = hs_branch_record_check_vanishing(record, corrector, arc_point);
    if (ending == HS_CYCLES_GROWING)
        ending = check_period(record, corrector, arc_point);
    return ending == HS_CYCLES_GROWING ? hs_cycle_check_size(arc_point->point) : ending;
}
