#include "analysis/cycles/floquet.h"

#include "analysis/cycles/krylov.h"
#include "analysis/numeric/hessenberg.h"
#include "analysis/numeric/linear.h"

#include <stdlib.h>

enum {
    FIRST_STEPS = 12,
    MOST_STEPS = 300,
    EIGENVALUE_COST = 10, /* over the cube of their number, in complex products */
    MOST_INTERVALS = 4000,
    WANTED = 6, /* multipliers, however small they are */
};

/* The e-folds in an interval up to which collocation follows an exponential to eight digits. */
#define RESOLVED_RATE 3.0

/* Every multiplier larger than this is wanted too. */
#define NOTABLE 0.8

/* A forecast of convergence must hold by this factor, for the values still move. */
#define SPARE 30.0

/* The least share of the first vector at which a multiplier is still found. A double multiplier's
 * twin, as a symmetric orbit has, gets its share only from rounding. */
#define LEAST_SHARE 1e-10
#define LEAST_SHARE_OF_TWIN 1e-22

/* A canard's multiplier may be past all floating-point numbers. */
#define GREATEST_MULTIPLIER 1e300

#define NEAR_FOLD 0.05    /* a multiplier so close to 1 shares the error of the trivial one */
#define NEAR_DOUBLING 0.1 /* the doubling is located already, so −1 need only be recognised */

typedef struct {
    const HsCollocation *collocation;
    size_t size;
    size_t *entries; /* the part of the history that matters, as places in `memory` */
    double *memory;  /* the history, then δz */
} Monodromy;

static void monodromy_clear(Monodromy *monodromy)
{
    g_free(monodromy->entries);
    g_free(monodromy->memory);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Monodromy, monodromy_clear)

/* What matters of a variable is all since the earliest time at which it is read. The absent
 * variables and the others each have a map of their own. */
static Monodromy monodromy_new(const HsModel *model, const HsCollocation *collocation,
                               const HsCoordinates *coordinates, bool absent)
{
    const size_t n = collocation->n, history = collocation->history;
    g_autofree bool *matters = g_new0(bool, history);
    Monodromy monodromy = {
        .collocation = collocation,
        .entries = g_new(size_t, history),
        .memory = g_new0(double, history + collocation->size),
    };

    for (size_t j = 0; j < collocation->n_differential; j++)
        matters[history - n + j] = !hs_model_eliminates(model, j);
    for (size_t r = 0; r < collocation->delayed->len; r++) {
        const HsDelayedValue *value = &g_array_index(collocation->delayed, HsDelayedValue, r);

        for (size_t l = 0; l < HS_NODES; l++) {
            const size_t place = (size_t)((ptrdiff_t)history + value->first) + l * n;
            if (place < history && value->weights[l] != 0)
                matters[place] = true;
        }
    }
    for (size_t i = 0; i < history; i++) {
        matters[i] = matters[i] || (i >= n && matters[i - n]);
        if (matters[i] && coordinates->of[i % n].absent == absent)
            monodromy.entries[monodromy.size++] = i;
    }
    return monodromy;
}

static void advance(const double *before, double *after, void *data)
{
    Monodromy *monodromy = data;
    const HsCollocation *collocation = monodromy->collocation;

    for (size_t i = 0; i < monodromy->size; i++)
        monodromy->memory[monodromy->entries[i]] = before[i];
    hs_collocation_march(collocation, 0, collocation->intervals, NULL,
                         &monodromy->memory[collocation->history]);
    for (size_t i = 0; i < monodromy->size; i++)
        after[i] = monodromy->memory[monodromy->entries[i] + collocation->size];
}

static int by_modulus(const void *first, const void *second)
{
    const HsComplex a = *(const HsComplex *)first, b = *(const HsComplex *)second;
    const double gap = hs_complex_norm(1, &b) - hs_complex_norm(1, &a);
    const double order = gap != 0 ? gap : cimag(b) - cimag(a);

    return (order > 0) - (order < 0);
}

/* With χ the characteristic polynomial of H and v the first vector, |χ(M) v| is the product of the
 * subdiagonal of H. So a multiplier that has the share c of v lies within |χ(M) v| / (c |χ′(θ)|) of
 * a Ritz value θ. This counts the leading values that are good even for a small share. */
static size_t count_converged(const HsArnoldi *arnoldi, const HsComplex *values, double share)
{
    const size_t k = arnoldi->steps;
    double log_residual = 0;

    for (size_t j = 0; j < k; j++)
        log_residual += log(((const double *)g_ptr_array_index(arnoldi->columns, j))[j + 1]);
    for (size_t i = 0; i < k; i++) {
        double log_slope = 0;

        for (size_t j = 0; j < k; j++)
            log_slope += j != i ? log(cabs(values[i] - values[j])) : 0;
        if (log_residual - log_slope > log(share * fmax(1, cabs(values[i]))))
            return i;
    }
    return k;
}

/* The same test for a value that is known from fewer steps, at a small part of the cost of all the
 * eigenvalues: Hyman's recurrence gives χ′(θ) over the product of the subdiagonal. */
static bool seems_converged(const HsArnoldi *arnoldi, HsComplex value, double share)
{
    const size_t k = arnoldi->steps;
    g_autofree HsComplex *chi = g_new0(HsComplex, 2 * (k + 1));
    HsComplex *slope = &chi[k + 1];

    chi[0] = 1;
    for (size_t j = 0; j < k; j++) {
        const double *column = g_ptr_array_index(arnoldi->columns, j);
        HsComplex next = value * chi[j], next_slope = value * slope[j] + chi[j];

        for (size_t i = 0; i <= j; i++) {
            next -= column[i] * chi[i];
            next_slope -= column[i] * slope[i];
        }
        chi[j + 1] = next / column[j + 1];
        slope[j + 1] = next_slope / column[j + 1];
    }
    return !(cabs(slope[k]) * share * fmax(1, cabs(value)) < SPARE);
}

/* Takes steps until these values seem converged, or up to five times as many. */
static bool extend(HsArnoldi *arnoldi, size_t count, const HsComplex *values, double share)
{
    const size_t most =
        MIN(MIN(MAX(5 * arnoldi->steps, FIRST_STEPS), MOST_STEPS), arnoldi->map.size);
    size_t left = count;

    do {
        for (size_t i = 0; i < 3 && arnoldi->steps < most; i++)
            if (!hs_arnoldi_step(arnoldi))
                return false;
        while (left > 0 && seems_converged(arnoldi, values[left - 1], share))
            left--;
    } while (arnoldi->steps < most && (left > 0 || count == 0));
    return true;
}

/* Extends the Arnoldi relation until the wanted multipliers are known. None if that fails. */
static HsMultipliers converge(HsArnoldi *arnoldi, double share)
{
    g_autofree HsComplex *values = g_new(HsComplex, MOST_STEPS);
    size_t count = 0;

    while (arnoldi->steps < MOST_STEPS && extend(arnoldi, count, values, share)) {
        const size_t k = arnoldi->steps;
        g_autofree double *matrix = g_new(double, (k * k));

        hs_arnoldi_matrix(arnoldi, matrix);
        if (!hs_budget_spend(arnoldi->map.budget, EIGENVALUE_COST * (double)(k * k * k)) ||
            !hs_hessenberg_eigenvalues(k, matrix, values))
            break;
        qsort(values, k, sizeof *values, by_modulus);

        count = MIN(WANTED, k);
        while (count < k && (cabs(values[count]) > NOTABLE || cimag(values[count - 1]) > 0))
            count++;
        if (k == arnoldi->map.size ||
            (count < k && count_converged(arnoldi, values, share) >= count))
            return (HsMultipliers){.count = count,
                                   .values = g_memdup2(values, count * sizeof *values)};
    }
    return (HsMultipliers){0};
}

static size_t nearest_to_one(const HsMultipliers *multipliers, size_t except)
{
    size_t best = HS_NONE;

    for (size_t i = 0; i < multipliers->count; i++)
        if (i != except && (best == HS_NONE ||
                            cabs(multipliers->values[i] - 1) < cabs(multipliers->values[best] - 1)))
            best = i;
    return best;
}

/* Near a fold, an error ε splits the double multiplier 1 by √ε, but leaves the pair's sum right.
 * The error is then that of their polynomial at 1. */
static void single_out_trivial(HsMultipliers *multipliers)
{
    HsComplex *values = multipliers->values;
    const size_t trivial = nearest_to_one(multipliers, HS_NONE);
    const size_t partner = nearest_to_one(multipliers, trivial);

    multipliers->error = cabs(values[trivial] - 1);
    if (partner != HS_NONE && cabs(values[partner] - 1) < NEAR_FOLD &&
        cimag(values[partner]) == -cimag(values[trivial])) {
        multipliers->error *= cabs(values[partner] - 1);
        values[partner] = creal(values[partner] + values[trivial]) - 1;
    }
    if (multipliers->error < HS_USABLE_ERROR)
        values[trivial] = 1;
    else
        while (multipliers->count > 0 && cabs(values[multipliers->count - 1]) < HS_HUGE_MULTIPLIER)
            multipliers->count--;
}

static HsMultipliers multipliers_among(const HsCollocation *collocation, const HsProfile *profile,
                                       bool absent, const HsCorrector *corrector)
{
    g_auto(Monodromy) monodromy =
        monodromy_new(corrector->field->model, collocation, profile->coordinates, absent);
    const HsLinearMap map = {monodromy.size, advance, &monodromy, collocation->march_cost,
                             corrector->budget};
    g_autoptr(HsArnoldi) arnoldi = hs_arnoldi_new(&map, NULL);

    return converge(arnoldi, hs_isotropy_makes_twins(corrector->isotropy) ? LEAST_SHARE_OF_TWIN
                                                                          : LEAST_SHARE);
}

/* Whether an absent population can invade. The orbit's own mesh knows nothing of its growth. */
static HsMultipliers invasion_multipliers(const HsCorrector *corrector, const HsProfile *profile)
{
    const double pieces = fmax(ceil(corrector->collocation->absent_rate / RESOLVED_RATE), 1);
    if (!(pieces * (double)profile->intervals <= MOST_INTERVALS))
        return (HsMultipliers){0};

    g_autoptr(HsProfile) finer = hs_profile_subdivide(profile, (size_t)pieces);
    g_autoptr(HsCollocation) collocation =
        hs_collocation_new(corrector->field, corrector->parameters, finer, corrector->budget);
    return collocation != NULL ? multipliers_among(collocation, finer, true, corrector)
                               : (HsMultipliers){0};
}

static void add_invasion(HsMultipliers *multipliers, const HsCorrector *corrector,
                         const HsProfile *profile)
{
    const HsMultipliers invasion = invasion_multipliers(corrector, profile);

    if (invasion.count == 0)
        multipliers->error = INFINITY;
    multipliers->values =
        g_renew(HsComplex, multipliers->values, multipliers->count + invasion.count);
    for (size_t i = 0; i < invasion.count; i++)
        multipliers->values[multipliers->count++] = invasion.values[i];
    g_free(invasion.values);
}

static bool is_planar(const HsField *field)
{
    return field->n == field->n_differential && hs_model_dimension(field->model) == 2 &&
           hs_field_longest_lag(field) == 0;
}

/* Liouville's formula: in a planar flow the other multiplier is exp ∮ div f dt. That holds its
 * digits where the monodromy matrix has none left, as in a canard or by a loop. */
static void apply_liouville(HsMultipliers *multipliers, const HsCollocation *collocation)
{
    const double other = exp(fmin(collocation->divergence, log(GREATEST_MULTIPLIER)));

    multipliers->values = g_renew(HsComplex, multipliers->values, 2);
    multipliers->values[0] = fmax(other, 1);
    multipliers->values[1] = fmin(other, 1);
    multipliers->count = 2;
    multipliers->trivial = other > 1;
    multipliers->planar = true;
}

/* Those of the totals that are part of the map: see HsRestoring. */
static void drop_restoring_multipliers(HsMultipliers *multipliers, const HsModel *model,
                                       double period)
{
    for (size_t i = 0; i < model->n_totals; i++) {
        const double known = exp(-model->restorings[i].rate * period);
        HsComplex *values = multipliers->values;
        size_t nearest = 0;

        if (!model->restorings[i].feeds_back || multipliers->count == 0)
            continue;
        for (size_t k = 1; k < multipliers->count; k++)
            if (cabs(values[k] - known) < cabs(values[nearest] - known))
                nearest = k;
        if (cabs(values[nearest] - known) <= (1 - known) / 2)
            memmove(&values[nearest], &values[nearest + 1],
                    (--multipliers->count - nearest) * sizeof *values);
    }
}

HsMultipliers hs_floquet_multipliers(const HsCorrector *corrector, const HsProfile *profile)
{
    HsMultipliers multipliers =
        multipliers_among(corrector->collocation, profile, false, corrector);
    const bool any_absent = hs_coordinates_lack_any(profile->coordinates);

    drop_restoring_multipliers(&multipliers, corrector->field->model,
                               exp(profile->scalars[HS_LOG_PERIOD]));
    if (multipliers.count > 0)
        single_out_trivial(&multipliers);
    else
        multipliers.error = INFINITY;

    const bool has_trivial = multipliers.error < HS_USABLE_ERROR;
    if (!(multipliers.error < HS_SOUND_ERROR) && !any_absent && is_planar(corrector->field)) {
        apply_liouville(&multipliers, corrector->collocation);
        return multipliers;
    }
    if (any_absent && isfinite(multipliers.error))
        add_invasion(&multipliers, corrector, profile);
    if (multipliers.count > 1)
        qsort(multipliers.values, multipliers.count, sizeof(HsComplex), by_modulus);
    multipliers.trivial = has_trivial ? nearest_to_one(&multipliers, HS_NONE) : HS_NONE;
    return multipliers;
}

HsProfile *hs_floquet_doubling_mode(const HsCorrector *corrector, const HsProfile *profile)
{
    const HsCollocation *collocation = corrector->collocation;
    g_auto(Monodromy) monodromy =
        monodromy_new(corrector->field->model, collocation, profile->coordinates, false);
    const HsLinearMap map = {monodromy.size, advance, &monodromy, collocation->march_cost,
                             corrector->budget};
    g_autoptr(HsArnoldi) arnoldi = hs_arnoldi_new(&map, NULL);
    const HsMultipliers multipliers = converge(arnoldi, LEAST_SHARE);
    bool flips = false;

    for (size_t i = 0; i < multipliers.count; i++)
        flips = flips || cabs(multipliers.values[i] + 1) < NEAR_DOUBLING;
    g_free(multipliers.values);
    if (!flips)
        return NULL;

    const size_t k = arnoldi->steps;
    g_autofree double *shifted = g_new(double, (k * k + k + map.size));
    double *ritz = &shifted[k * k], *history = &ritz[k];
    hs_arnoldi_matrix(arnoldi, shifted);
    for (size_t i = 0; i < k; i++)
        shifted[i * k + i] += 1;
    if (!hs_null_vectors(k, shifted, ritz, NULL))
        return NULL;
    hs_arnoldi_expand(arnoldi, ritz, history);
    advance(history, history, &monodromy);

    HsProfile *mode = hs_profile_twice(profile);
    hs_profile_scale(mode, 0);
    for (size_t turn = 0; turn < 2; turn++)
        hs_add_scaled(collocation->size, turn == 0 ? 1 : -1,
                      &monodromy.memory[collocation->history], &mode->z[turn * collocation->size]);
    return mode;
}
