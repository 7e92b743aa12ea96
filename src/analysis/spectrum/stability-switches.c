#include "analysis/spectrum/stability-switches.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/crossing-frequencies.h"
#include "analysis/spectrum/determinant.h"
#include "analysis/spectrum/rightmost-roots.h"

#include <glib/gi18n-lib.h>

enum {
    FINEST_DIVISION = 12, /* of the slowest growing lag, in search of a common unit */
    MOST_UNSTABLE = 2000,
};

static const double switching_share = 0.5;    /* of hs_standard_work */
static const double same_lag = 1e-12;         /* relative: rounding in the expression of a lag */
static const double greatest_power = 1e6;     /* of units in a lag: beyond it, rounding decides */
static const double zero_coefficient = 1e-14; /* in rates: rounding in p, r, s and q */
static const double same_frequency = 1e-8;    /* relative: of a root and a family */
static const double small_turn = 0.01; /* radians of e^(−iωτ): moves a root clear of rounding */

#define FAMILY(switching, i) (&g_array_index((switching)->families, HsCrossingFamily, i))

size_t hs_family_index_after(const HsCrossingFamily *family, double tau)
{
    const double estimate = floor((tau - family->first) / family->spacing);
    size_t j = (size_t)CLAMP(estimate, 0, 1e15);

    for (int i = 0; i < 3 && hs_family_delay(family, j) <= tau; i++)
        j++;
    return j;
}

double hs_switching_next(const HsSwitching *switching, double tau)
{
    double next = INFINITY;

    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = FAMILY(switching, i);
        next = fmin(next, hs_family_delay(family, hs_family_index_after(family, tau)));
    }
    return next;
}

size_t hs_switching_count_after(const HsSwitching *switching, double tau)
{
    size_t gained = switching->unstable_at_zero;
    size_t lost = 0;

    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = FAMILY(switching, i);
        const size_t crossed = hs_family_index_after(family, tau);
        if (family->direction > 0)
            gained += 2 * crossed;
        else /* a pair that leaves the axis at τ = 0 was never counted */
            lost += 2 * (crossed - (family->first == 0 && crossed > 0 ? 1 : 0));
    }
    return gained >= lost ? gained - lost : HS_NONE;
}

/* Finds lags cₖ + mₖτ with cₖ, mₖ ≥ 0, and leaves the field at τ = 0. */
static bool find_growths(HsField *field, size_t parameter, double *growths)
{
    const size_t count = field->n_lags;
    const double trials[] = {0.7312, 43.71, field->values[parameter]};
    double *offsets = g_newa(double, count);
    bool affine = true;

    hs_field_set(field, parameter, 0);
    hs_copy(count, field->lags, offsets);
    hs_field_lag_derivative(field, parameter, growths);
    for (size_t i = 0; i < G_N_ELEMENTS(trials); i++) {
        hs_field_set(field, parameter, trials[i]);
        for (size_t k = 0; k < count; k++)
            affine &= offsets[k] >= 0 && growths[k] >= 0 &&
                      fabs(offsets[k] + growths[k] * trials[i] - field->lags[k]) <=
                          same_lag * fabs(field->lags[k]);
    }
    hs_field_set(field, parameter, 0);
    return affine;
}

/* The largest m of which every growth is a whole multiple, or 0. */
static double common_unit(size_t count, const double *growths)
{
    double least = INFINITY;

    for (size_t k = 0; k < count; k++)
        if (growths[k] > 0)
            least = fmin(least, growths[k]);
    if (isinf(least))
        return 1;
    for (int division = 1; division <= FINEST_DIVISION; division++) {
        const double unit = least / division;
        bool whole = true;
        for (size_t k = 0; k < count; k++)
            whole &= growths[k] < greatest_power * unit &&
                     fabs(remainder(growths[k], unit)) <= same_lag * unit;
        if (whole)
            return unit;
    }
    return 0;
}

/* det Δ with z in place of e^(−λτ). */
static HsComplex determinant_with(const HsFactors *factors, HsComplex lambda, double z)
{
    HsComplex product = 1;

    for (size_t i = 0; i < factors->count; i++) {
        const HsDeterminant factor =
            hs_block_weighted_determinant(&factors->blocks[i], lambda, (HsComplex[]){1, z});
        product *= factor.mantissa * ldexp(1, factor.exponent);
    }
    return product;
}

/* With two variables and the one lag τ, det Δ = P(λ) + Q(λ)z + dz². The classical case has d = 0.
 */
static void read_classical_form(HsSwitching *switching, const HsFactors *factors)
{
    const double omega = factors->rate > 0 ? exp2(round(log2(factors->rate))) : 1;
    HsComplex even[2], odd[2], plain[2];
    size_t degree = 0;

    for (size_t i = 0; i < factors->count; i++) {
        const HsBlock *block = &factors->blocks[i];
        if (block->n_delays > 2 || block->longest > 0 ||
            (block->n_delays == 2 && block->delays[1].growth != 1))
            return;
        degree += block->n;
    }
    if (degree != 2)
        return;
    for (size_t i = 0; i < 2; i++) {
        const HsComplex lambda = I * omega * (double)i;
        const HsComplex plus = determinant_with(factors, lambda, 1);
        const HsComplex minus = determinant_with(factors, lambda, -1);
        plain[i] = determinant_with(factors, lambda, 0);
        odd[i] = (plus - minus) / 2;
        even[i] = (plus + minus) / 2;
    }

    const double noise = zero_coefficient * omega;
    const double values[] = {cimag(plain[1]) / omega, creal(plain[0]), cimag(odd[1]) / omega,
                             creal(odd[0])};
    switching->classical = hs_magnitude(even[0] - plain[0]) <= 10 * noise * omega;
    switching->p = fabs(values[0]) > noise ? values[0] : 0;
    switching->r = fabs(values[1]) > noise * omega ? values[1] : 0;
    switching->s = fabs(values[2]) > noise ? values[2] : 0;
    switching->q = fabs(values[3]) > noise * omega ? values[3] : 0;
}

static int compare_families(const void *a, const void *b)
{
    const HsCrossingFamily *first = a;
    const HsCrossingFamily *second = b;

    if (first->omega != second->omega)
        return first->omega > second->omega ? -1 : 1;
    return (first->first > second->first) - (first->first < second->first);
}

/* A root iω at τ = 0 that begins no family stays on the axis, or else only touches it, now and
 * after each whole turn. A small τ tells which, and on what side. */
static void read_idle_root(HsSwitching *switching, const HsCharacteristic *delta,
                           const double *growths, double omega)
{
    const double speed = omega * hs_max_norm(delta->n_lags, growths);
    HsCharacteristic later = *delta;
    HsComplex root = I * omega;

    later.lags = g_newa(double, delta->n_lags);
    hs_combine(delta->n_lags, delta->lags, small_turn / speed, growths, later.lags);
    if (speed == 0 || !hs_characteristic_refine_root(&later, &root) ||
        fabs(creal(root)) <= HS_SAME_ROOT * omega) {
        switching->marginal = true;
        return;
    }
    switching->unstable_at_zero += creal(root) > 0 ? 2 : 0;
    g_free(switching->caveat);
    switching->caveat =
        g_strdup(_("At τ = 0, and at evenly spaced delays after it, roots touch the "
                   "imaginary axis without crossing it."));
}

static bool read_roots_at_zero(HsSwitching *switching, const HsCharacteristic *delta,
                               const double *growths, HsBudget *budget)
{
    const HsRootQuery query = {.depth = 0.5, .most = MOST_UNSTABLE};
    g_autoptr(HsFactors) factors = hs_factors_new(delta, NULL, budget);
    g_autoptr(GArray) roots = g_array_new(false, false, sizeof(HsComplex));

    if (factors == NULL || !hs_roots_find(factors, &query, roots))
        return false;
    switching->unstable_at_zero = hs_roots_count_unstable(roots);
    for (size_t i = 0; i < roots->len; i++) {
        const HsComplex root = g_array_index(roots, HsComplex, i);
        bool idle = creal(root) == 0;
        for (size_t k = 0; k < switching->families->len; k++)
            idle &= FAMILY(switching, k)->first > 0 ||
                    fabs(FAMILY(switching, k)->omega - cimag(root)) > same_frequency * cimag(root);
        if (idle)
            read_idle_root(switching, delta, growths, cimag(root));
    }
    return true;
}

/* The delay beyond which some root is always unstable. Each family has crossed between
 * (τ − first)/spacing and one more times, and those that cross to the right come more often. */
static double last_stable_delay(const HsSwitching *switching)
{
    double pace = 0;
    double deficit = -(double)switching->unstable_at_zero / 2;

    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = FAMILY(switching, i);
        pace += family->direction / family->spacing;
        deficit += family->direction * family->first / family->spacing + (family->direction < 0);
    }
    return pace > 0 ? deficit / pace : switching->families->len == 0 ? -1 : INFINITY;
}

static HsVerdict judge(HsSwitching *switching, HsBudget *budget)
{
    const double end = last_stable_delay(switching);
    const bool stable_at_first = hs_switching_count_after(switching, 0) == 0;
    bool stable = stable_at_first;

    if (switching->marginal)
        return HS_NEVER_STABLE;
    if (switching->families->len == 0)
        return stable ? HS_ABSOLUTELY_STABLE : HS_NEVER_STABLE;
    for (double tau = 0; tau <= end;) {
        tau = hs_switching_next(switching, tau);
        const size_t unstable = hs_switching_count_after(switching, tau);
        if (unstable == HS_NONE || isinf(end) ||
            !hs_budget_spend(budget, 1e3 * switching->families->len))
            return HS_VERDICT_UNKNOWN;
        switching->switches += unstable == 0 && !stable;
        stable = unstable == 0;
    }
    return switching->switches > 0 ? HS_SWITCHES
           : stable_at_first       ? HS_CONDITIONALLY_STABLE
                                   : HS_NEVER_STABLE;
}

HsSwitching *hs_switching_find(HsField *field, const double *state, size_t parameter,
                               GCancellable *cancellable)
{
    const HsParameter *about = &field->model->parameters[parameter];
    const double value = field->values[parameter];
    double *growths = g_newa(double, field->n_lags);

    if (!about->only_in_lags || about->role != HS_ROLE_DELAY)
        return NULL;
    const double unit =
        find_growths(field, parameter, growths) ? common_unit(field->n_lags, growths) : 0;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    hs_field_set(field, parameter, value);
    if (unit == 0)
        return NULL;

    HsBudget budget = hs_budget_new(switching_share * hs_standard_work(field->n), cancellable);
    g_autoptr(HsFactors) factors = hs_factors_new(delta, growths, &budget);
    HsSwitching *switching = g_new0(HsSwitching, 1);
    bool complete = factors != NULL;

    switching->families = g_array_new(false, false, sizeof(HsCrossingFamily));
    for (size_t i = 0; complete && i < factors->count; i++)
        complete = hs_find_crossing_families(&factors->blocks[i], unit, switching->families);
    g_array_sort(switching->families, compare_families);
    if (complete)
        read_classical_form(switching, factors);
    switching->verdict = complete && read_roots_at_zero(switching, delta, growths, &budget)
                             ? judge(switching, &budget)
                             : HS_VERDICT_UNKNOWN;
    if (switching->verdict == HS_VERDICT_UNKNOWN) {
        g_free(switching->caveat);
        switching->caveat = g_strdup(
            _("Not all critical delays could be found, so there is no verdict for every delay."));
    }
    return switching;
}

void hs_switching_free(HsSwitching *switching)
{
    if (switching == NULL)
        return;
    g_array_unref(switching->families);
    g_free(switching->caveat);
    g_free(switching);
}
