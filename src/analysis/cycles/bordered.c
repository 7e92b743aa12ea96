/* A march from given values before the period's start leaves only the mismatch at its end. For a
 * delay equation that map is compact, so GMRES removes the mismatch in a few marches. Like
 * shooting, a single march would drown in the growth of an unstable orbit or of a slow passage by
 * a saddle; so, as in multiple shooting, each of several legs starts afresh from the unknowns. */
#include "analysis/cycles/bordered.h"

#include "analysis/cycles/krylov.h"
#include "analysis/numeric/linear.h"

/* The growth of a disturbance at which a leg ends. */
#define GREATEST_GROWTH 300.0

struct HsBordered {
    const HsCollocation *collocation;
    HsBorder border;
    HsBudget *budget, *marches;
    size_t n_legs;
    size_t *cuts;   /* the interval at which each leg starts, and then their number */
    double *memory; /* the history, then δz */
    double *dz;
    double *responses[HS_SCALARS]; /* of δz to one unit of each free scalar, with length 1 */
    double units[HS_SCALARS];
    double row_lengths[HS_SCALARS];
};

/* Marches on from a generic disturbance of size 1, which is renewed in each interval. */
static void cut_into_legs(HsBordered *system)
{
    const HsCollocation *collocation = system->collocation;
    const size_t block = collocation->n * HS_DEGREE;

    system->cuts[system->n_legs++] = 0;
    for (size_t interval = 0; interval < collocation->intervals; interval++) {
        double *nodes = &system->dz[interval * block];
        double *start = nodes - collocation->n;

        for (size_t j = 0; j < collocation->n; j++)
            start[j] += hs_generic_number(interval * collocation->n + j);
        hs_collocation_march(collocation, interval, interval + 1, NULL, system->dz);
        if (!(hs_max_norm(block, nodes) < GREATEST_GROWTH) &&
            interval + 1 < collocation->intervals) {
            system->cuts[system->n_legs++] = interval + 1;
            memset(system->memory, 0,
                   (collocation->history + (interval + 1) * block) * sizeof(double));
        }
    }
    system->cuts[system->n_legs] = collocation->intervals;
}

/* Marches every leg from the periodic values `from`, or from zero. The last leg goes first, so
 * that none sees what another has written. A symmetric δz needs only its first part. */
static void march_legs(HsBordered *system, const double *from, const double *forcing)
{
    const HsCollocation *collocation = system->collocation;
    const size_t size = collocation->size;
    const HsIsotropy *isotropy = system->border.isotropy;
    const size_t end = collocation->intervals / (isotropy != NULL ? isotropy->repeats : 1);

    hs_budget_spend(system->marches, (double)collocation->intervals);
    if (from == NULL) {
        memset(system->memory, 0, (collocation->history + size) * sizeof(double));
    } else {
        hs_copy(size, from, system->dz);
        for (size_t left = collocation->history; left > 0; left -= MIN(left, size)) {
            double *period = &system->memory[left - MIN(left, size)];

            hs_copy(MIN(left, size), &period[size], period);
        }
    }
    for (size_t leg = system->n_legs; leg-- > 0;)
        hs_collocation_march(collocation, system->cuts[leg], MIN(system->cuts[leg + 1], end),
                             forcing, system->dz);
    if (isotropy != NULL)
        hs_isotropy_fill(isotropy, size / collocation->n, system->dz);
}

static void measure_border(HsBordered *system)
{
    const HsBorder *border = &system->border;
    const size_t size = system->collocation->size;

    for (size_t k = 0; k < border->count; k++) {
        march_legs(system, NULL, system->collocation->columns[border->free[k]]);
        const double length = hs_norm(size, system->dz);

        system->units[k] = length > 0 ? 1 / length : 1;
        system->responses[k] = g_memdup2(system->dz, size * sizeof(double));
        hs_scale(size, system->units[k], system->responses[k]);
    }
    for (size_t r = 0; r < border->count; r++) {
        system->row_lengths[r] = hs_norm(size, border->rows[r]->z);
        for (size_t k = 0; k < border->count; k++)
            system->row_lengths[r] =
                hypot(system->row_lengths[r],
                      border->rows[r]->scalars[border->free[k]] * system->units[k]);
    }
}

HsBordered *hs_bordered_new(const HsCollocation *collocation, const HsBorder *border,
                            HsBudget *budget, HsBudget *marches)
{
    HsBordered *system = g_new0(HsBordered, 1);

    system->collocation = collocation;
    system->border = *border;
    system->budget = budget;
    system->marches = marches;
    system->cuts = g_new(size_t, collocation->intervals + 1);
    system->memory = g_new0(double, collocation->history + collocation->size);
    system->dz = &system->memory[collocation->history];
    cut_into_legs(system);
    measure_border(system);
    return system;
}

void hs_bordered_free(HsBordered *system)
{
    g_free(system->cuts);
    g_free(system->memory);
    for (size_t k = 0; k < system->border.count; k++)
        g_free(system->responses[k]);
    g_free(system);
}

/* x holds δz, and then the free scalars in their units. */
static void apply(const double *x, double *y, void *data)
{
    HsBordered *system = data;
    const HsBorder *border = &system->border;
    const size_t size = system->collocation->size;

    march_legs(system, x, NULL);
    hs_copy(size, x, y);
    hs_add_scaled(size, -1, system->dz, y);
    for (size_t r = 0; r < border->count; r++) {
        double sum = hs_dot(size, border->rows[r]->z, x);

        for (size_t k = 0; k < border->count; k++)
            sum += border->rows[r]->scalars[border->free[k]] * system->units[k] * x[size + k];
        y[size + r] = sum / system->row_lengths[r];
        hs_add_scaled(size, x[size + r], system->responses[r], y);
    }
}

static HsProfile *solve(HsBordered *system, double factor, const double *forcing, size_t row,
                        double target, double tolerance)
{
    const HsBorder *border = &system->border;
    const size_t size = system->collocation->size;
    const HsLinearMap map = {size + border->count, apply, system, system->collocation->march_cost,
                             system->budget};
    g_autofree double *x = g_new0(double, map.size);

    if (factor != 0) {
        march_legs(system, NULL, forcing);
        hs_add_scaled(size, factor, system->dz, x);
    }
    x[size + row] = target / system->row_lengths[row];
    if (!hs_gmres(&map, tolerance, x))
        return NULL;

    HsProfile *change = hs_profile_new_like(border->rows[0]);
    hs_copy(size, x, change->z);
    for (size_t k = 0; k < border->count; k++)
        change->scalars[border->free[k]] = x[size + k] * system->units[k];
    return change;
}

HsProfile *hs_bordered_solve(HsBordered *system, double factor, const double *forcing,
                             double target, double tolerance)
{
    return solve(system, factor, forcing, system->border.count - 1, target, tolerance);
}

HsProfile *hs_bordered_respond(HsBordered *system, size_t row, double tolerance)
{
    return solve(system, 0, NULL, row, 1, tolerance);
}
