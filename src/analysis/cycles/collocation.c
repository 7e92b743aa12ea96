#include "analysis/cycles/collocation.h"

#include "analysis/numeric/linear.h"

#include <float.h>

/* The longest delay, in periods. */
#define LONGEST_HISTORY 200

/* About what one equation and its derivatives cost at one lag, in complex products. */
#define EQUATION_COST 100

/* One lag as seen from the node in hand. */
typedef struct {
    double delay;             /* in periods */
    double drift[HS_SCALARS]; /* the derivative of s − τ/T with respect to each scalar */
    HsMeshPlace place;
    double values[HS_NODES];
} Lag;

/* A right-hand side, with its derivatives with respect to x at each lag and to each scalar. */
typedef struct {
    double *values, *jacobians, *rates[HS_SCALARS];
} Derivatives;

typedef struct {
    HsCollocation *collocation;
    HsField *field;
    const size_t *parameters;
    const HsProfile *profile;
    double period;
    double slopes[HS_DEGREE][HS_NODES];
    Lag *lags;
    /* At the node in hand: */
    double *u, *stretch, *velocity; /* x, dx/dz and dz/ds at each lag */
    Derivatives of_x;               /* f, as the model has it */
    Derivatives of_z;               /* g, which is dz/dt or a constraint */
} Assembly;

static size_t block_size(const HsCollocation *collocation)
{
    return collocation->n * HS_DEGREE;
}

static bool measure_lags(Assembly *assembly)
{
    HsField *field = assembly->field;
    double *dlags = assembly->u;

    for (size_t k = 0; k < field->n_lags; k++) {
        Lag *lag = &assembly->lags[k];

        lag->delay = lag->drift[HS_LOG_PERIOD] = field->lags[k] / assembly->period;
        if (!(lag->delay > -0.5 && lag->delay < LONGEST_HISTORY))
            return false;
    }
    for (HsScalar scalar = HS_FIRST_PARAMETER; scalar < HS_SCALARS; scalar++) {
        if (assembly->parameters[scalar - HS_FIRST_PARAMETER] == HS_NONE)
            continue;
        hs_field_lag_derivative(field, assembly->parameters[scalar - HS_FIRST_PARAMETER], dlags);
        for (size_t k = 0; k < field->n_lags; k++)
            assembly->lags[k].drift[scalar] = -dlags[k] / assembly->period;
    }
    return true;
}

/* A delay that Newton's method has taken below zero extends the node's own polynomial. */
static void evaluate_delayed(Assembly *assembly, size_t node, size_t k)
{
    const HsProfile *profile = assembly->profile;
    const size_t n = profile->n, interval = node / HS_DEGREE;
    const double phase = hs_profile_node_phase(profile, node) - assembly->lags[k].delay;
    const double width = hs_profile_width(profile, interval);
    Lag *lag = &assembly->lags[k];
    double slopes[HS_NODES];

    lag->place =
        phase >= profile->mesh[interval]
            ? (HsMeshPlace){(ptrdiff_t)interval, (phase - profile->mesh[interval]) / width, width}
            : hs_profile_locate(profile, phase);
    hs_basis_values(lag->place.t, lag->values);
    hs_basis_slopes(lag->place.t, slopes);
    hs_profile_combine(profile, lag->place.interval, lag->values, &assembly->u[k * n]);
    hs_profile_combine(profile, lag->place.interval, slopes, &assembly->velocity[k * n]);
}

static void evaluate_field(Assembly *assembly)
{
    const Derivatives *f = &assembly->of_x;

    hs_field_jacobian(assembly->field, 0, assembly->u, f->values, f->jacobians);
    for (size_t i = 0; i < 2; i++)
        if (assembly->parameters[i] != HS_NONE)
            hs_field_parameter_derivative(assembly->field, assembly->u, assembly->parameters[i],
                                          f->rates[HS_FIRST_PARAMETER + i]);
}

/* Sets row j of g to `weight` times that of f / (dx/dz), or adds that to it. */
static void enter_row(Assembly *assembly, size_t j, double weight, bool adds)
{
    const size_t n = assembly->field->n;
    const HsCoordinate coordinate = assembly->profile->coordinates->of[j];
    const Derivatives *f = &assembly->of_x, *g = &assembly->of_z;
    const double stretch = hs_coordinate_stretch(coordinate, assembly->u[j]);
    const double factor = weight / stretch;

    g->values[j] = (adds ? g->values[j] : 0) + factor * f->values[j];
    for (HsScalar scalar = HS_FIRST_PARAMETER; scalar < HS_SCALARS; scalar++)
        g->rates[scalar][j] = (adds ? g->rates[scalar][j] : 0) + factor * f->rates[scalar][j];
    for (size_t k = 0; k < assembly->field->n_lags; k++)
        for (size_t i = (k * n + j) * n; i < (k * n + j + 1) * n; i++)
            g->jacobians[i] = (adds ? g->jacobians[i] : 0) + factor * f->jacobians[i];
    g->jacobians[j * n + j] -=
        factor * f->values[j] / stretch * hs_coordinate_stretch_slope(coordinate, assembly->u[j]);
}

/* Within a distance d of a bound other than zero, f / (dx/dz) has the rounding error ε/d. A line
 * through its values at d and 2d has the error d², so that takes over where d³ = ε. */
static void extrapolate_row(Assembly *assembly, size_t j)
{
    const HsCoordinate coordinate = assembly->profile->coordinates->of[j];
    const double x = assembly->u[j];
    const bool upper = coordinate.bounds.high - x < x - coordinate.bounds.low;
    const double bound = upper ? coordinate.bounds.high : coordinate.bounds.low;
    if (!coordinate.logarithmic || (bound == 0 && !upper))
        return;

    const double rounding = DBL_EPSILON * fmax(fabs(bound) / coordinate.scale, 1);
    const double distance = fabs(x - bound) / coordinate.scale;
    if (distance * distance * distance >= rounding)
        return;

    const double step = (upper ? -1 : 1) * coordinate.scale * cbrt(rounding);
    const double share = (x - bound) / step;
    assembly->u[j] = bound + step;
    evaluate_field(assembly);
    enter_row(assembly, j, 2 - share, false);
    assembly->u[j] = bound + 2 * step;
    evaluate_field(assembly);
    enter_row(assembly, j, share - 1, true);
    assembly->u[j] = x;
}

static void evaluate_node(Assembly *assembly, size_t node)
{
    const HsProfile *profile = assembly->profile;
    HsField *field = assembly->field;
    const size_t n = profile->n;

    hs_copy(n, &profile->z[node * n], assembly->u);
    hs_profile_combine(profile, (ptrdiff_t)(node / HS_DEGREE), assembly->slopes[node % HS_DEGREE],
                       assembly->velocity);
    for (size_t k = 0; k < field->n_lags; k++) {
        if (k > 0)
            evaluate_delayed(assembly, node, k);
        for (size_t j = 0; j < n; j++) {
            const HsCoordinate coordinate = profile->coordinates->of[j];
            double *x = &assembly->u[k * n + j];

            *x = hs_coordinate_to_state(coordinate, *x);
            assembly->stretch[k * n + j] = hs_coordinate_stretch(coordinate, *x);
        }
    }
    evaluate_field(assembly);
    for (size_t j = 0; j < n; j++)
        enter_row(assembly, j, 1, false);
    for (size_t j = 0; j < n; j++)
        extrapolate_row(assembly, j);
}

/* Enters coefficient · δz of a variable at a lag into an equation: into the block where that falls
 * in the node's own interval, and otherwise as an HsDelayedValue. */
static void couple(Assembly *assembly, size_t interval, size_t row, const Lag *lag, size_t variable,
                   double coefficient)
{
    HsCollocation *collocation = assembly->collocation;
    const size_t size = block_size(collocation);
    const bool own = lag->place.interval == (ptrdiff_t)interval;
    const ptrdiff_t start = (lag->place.interval - own) * HS_DEGREE - 1;

    g_array_set_size(collocation->delayed, collocation->delayed->len + 1);
    HsDelayedValue *value =
        &g_array_index(collocation->delayed, HsDelayedValue, collocation->delayed->len - 1);
    *value = (HsDelayedValue){row, start * (ptrdiff_t)collocation->n + (ptrdiff_t)variable, {0}};
    if (own) {
        value->weights[HS_DEGREE] = coefficient * lag->values[0];
        hs_add_scaled(HS_DEGREE, coefficient, &lag->values[1],
                      &collocation->factors[(interval * size + row) * size + variable * HS_DEGREE]);
    } else {
        for (size_t l = 0; l < HS_NODES; l++)
            value->weights[l] = coefficient * lag->values[l];
    }
    if (start < 0)
        collocation->history = MAX(collocation->history, (size_t)-start * collocation->n);
}

/* The factor that makes gⱼ an equation's right-hand side: hT, for the interval's width h, or
 * for a constraint whatever makes its largest coefficient 1. */
static double row_factor(const Assembly *assembly, size_t interval, size_t j)
{
    const size_t n = assembly->field->n;
    double largest = 0;

    if (j < assembly->field->n_differential)
        return hs_profile_width(assembly->profile, interval) * assembly->period;
    for (size_t v = 0; v < n; v++)
        largest = fmax(largest, fabs(assembly->of_z.jacobians[j * n + v] * assembly->stretch[v]));
    return largest > 0 ? 1 / largest : 1;
}

static void assemble_equation(Assembly *assembly, size_t node, size_t j)
{
    HsCollocation *collocation = assembly->collocation;
    const size_t n = collocation->n, size = block_size(collocation);
    const size_t interval = node / HS_DEGREE, l = node % HS_DEGREE;
    const size_t row = j * HS_DEGREE + l, equation = interval * size + row;
    const HsCoordinate *of = assembly->profile->coordinates->of;
    const double factor = row_factor(assembly, interval, j);
    const double flow = factor * assembly->of_z.values[j];
    double *entries = &collocation->factors[equation * size];
    double derivatives[HS_SCALARS] = {0};

    collocation->residual[equation] = -flow;
    if (j < collocation->n_differential) {
        collocation->residual[equation] += assembly->velocity[j];
        hs_copy(HS_DEGREE, &assembly->slopes[l][1], &entries[j * HS_DEGREE]);
        derivatives[HS_LOG_PERIOD] = -flow;
    }

    for (size_t k = 0; k < assembly->field->n_lags; k++) {
        const Lag *lag = &assembly->lags[k];
        const double *jacobian = &assembly->of_z.jacobians[(k * n + j) * n];

        for (size_t v = 0; v < n; v++) {
            if (jacobian[v] == 0 || of[v].absent != of[j].absent)
                continue;
            const double coefficient = -factor * (jacobian[v] * assembly->stretch[k * n + v]);
            if (of[j].absent)
                collocation->absent_rate = fmax(collocation->absent_rate, fabs(coefficient));
            if (v == j && !hs_model_eliminates(assembly->field->model, j))
                collocation->divergence -= hs_basis_weights[l] * coefficient;
            if (k == 0) {
                entries[v * HS_DEGREE + l] += coefficient;
                continue;
            }
            couple(assembly, interval, row, lag, v, coefficient);
            hs_add_scaled(HS_SCALARS,
                          coefficient * assembly->velocity[k * n + v] / lag->place.width,
                          lag->drift, derivatives);
        }
    }
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        collocation->columns[scalar][equation] =
            derivatives[scalar] - factor * assembly->of_z.rates[scalar][j];
}

static bool assemble_interval(Assembly *assembly, size_t interval)
{
    HsCollocation *collocation = assembly->collocation;
    const size_t size = block_size(collocation);

    for (size_t node = interval * HS_DEGREE; node < (interval + 1) * HS_DEGREE; node++) {
        evaluate_node(assembly, node);
        for (size_t j = 0; j < collocation->n; j++)
            assemble_equation(assembly, node, j);
    }
    collocation->delayed_ends[interval] = collocation->delayed->len;
    return hs_all_finite(size, &collocation->residual[interval * size]) &&
           hs_block_factor(size, &collocation->factors[interval * size * size],
                           &collocation->rows[interval * size]);
}

static Derivatives derivatives_in(double *memory, size_t n)
{
    Derivatives derivatives = {.values = memory, .jacobians = &memory[(1 + HS_SCALARS) * n]};

    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        derivatives.rates[scalar] = &memory[(1 + scalar) * n];
    return derivatives;
}

static bool assemble(HsCollocation *collocation, HsField *field, const size_t parameters[static 2],
                     const HsProfile *profile, const HsBudget *budget)
{
    const size_t n = field->n, reach = n * field->n_lags;
    const size_t derivatives = n * (reach + 1 + HS_SCALARS);
    g_autofree Lag *lags = g_new0(Lag, field->n_lags);
    g_autofree double *memory = g_new0(double, 3 * reach + 2 * derivatives);
    Assembly assembly = {
        .collocation = collocation,
        .field = field,
        .parameters = parameters,
        .profile = profile,
        .period = hs_profile_period(profile),
        .lags = lags,
        .u = memory,
        .stretch = &memory[reach],
        .velocity = &memory[2 * reach],
        .of_x = derivatives_in(&memory[3 * reach], n),
        .of_z = derivatives_in(&memory[3 * reach + derivatives], n),
    };

    for (size_t l = 0; l < HS_DEGREE; l++) {
        hs_basis_slopes(hs_basis_nodes[l + 1], assembly.slopes[l]);
        collocation->start_slopes[l] = assembly.slopes[l][0];
    }
    if (!measure_lags(&assembly))
        return false;
    for (size_t interval = 0; interval < profile->intervals; interval++)
        if (hs_budget_is_cancelled(budget) || !assemble_interval(&assembly, interval))
            return false;
    return true;
}

static void count_costs(HsCollocation *collocation, size_t n_lags)
{
    collocation->march_cost = (double)collocation->delayed->len * HS_NODES;
    collocation->cost = (double)(collocation->size * (collocation->n + EQUATION_COST) * n_lags);
    for (size_t i = 0; i < collocation->size; i++) {
        const double band = (double)(collocation->rows[i].end - collocation->rows[i].first);

        collocation->march_cost += band + HS_DEGREE;
        collocation->cost += band * band / 4;
    }
}

HsCollocation *hs_collocation_new(HsField *field, const size_t parameters[static 2],
                                  const HsProfile *profile, const HsBudget *budget)
{
    const size_t n = profile->n, size = profile->nodes * n;
    g_autoptr(HsCollocation) collocation = g_new0(HsCollocation, 1);

    *collocation = (HsCollocation){
        .n = n,
        .n_differential = field->n_differential,
        .intervals = profile->intervals,
        .size = size,
        .history = n,
        .residual = g_new(double, (1 + HS_SCALARS) * size),
        .factors = g_try_new0(double, (size * n * HS_DEGREE)),
        .rows = g_new(HsBlockRow, size),
        .delayed = g_array_sized_new(false, false, sizeof(HsDelayedValue), size),
        .delayed_ends = g_new(size_t, profile->intervals),
        .scratch = g_new(double, 2 * n * HS_DEGREE),
    };
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        collocation->columns[scalar] = &collocation->residual[(1 + scalar) * size];
    for (size_t i = 0; i < 2; i++)
        if (parameters[i] != HS_NONE)
            hs_field_set(field, parameters[i], profile->scalars[HS_FIRST_PARAMETER + i]);
    if (collocation->factors == NULL || !assemble(collocation, field, parameters, profile, budget))
        return NULL;
    count_costs(collocation, field->n_lags);
    return g_steal_pointer(&collocation);
}

void hs_collocation_free(HsCollocation *collocation)
{
    if (collocation == NULL)
        return;
    g_free(collocation->residual);
    g_free(collocation->factors);
    g_free(collocation->rows);
    g_array_unref(collocation->delayed);
    g_free(collocation->delayed_ends);
    g_free(collocation->scratch);
    g_free(collocation);
}

void hs_collocation_march(const HsCollocation *collocation, size_t first, size_t end,
                          const double *forcing, double *dz)
{
    const size_t n = collocation->n, size = block_size(collocation);
    double *known = collocation->scratch, *solved = &collocation->scratch[size];
    size_t next = first > 0 ? collocation->delayed_ends[first - 1] : 0;

    for (size_t interval = first; interval < end; interval++) {
        double *nodes = &dz[interval * size];
        const double *start = nodes - n;

        for (size_t j = 0; j < n; j++) {
            const double z = j < collocation->n_differential ? start[j] : 0;

#pragma GCC unroll 8
            for (size_t l = 0; l < HS_DEGREE; l++)
                known[j * HS_DEGREE + l] = -collocation->start_slopes[l] * z;
        }
        if (forcing != NULL)
            hs_add_scaled(size, 1, &forcing[interval * size], known);
        for (; next < collocation->delayed_ends[interval]; next++) {
            const HsDelayedValue *value =
                &g_array_index(collocation->delayed, HsDelayedValue, next);
            const double *read = &dz[value->first];
            double sum = 0;

#pragma GCC unroll 8
            for (size_t l = 0; l < HS_NODES; l++)
                sum += value->weights[l] * read[l * n];
            known[value->row] -= sum;
        }
        hs_block_solve(size, &collocation->factors[interval * size * size],
                       &collocation->rows[interval * size], known, solved);
        for (size_t j = 0; j < n; j++)
#pragma GCC unroll 8
            for (size_t l = 0; l < HS_DEGREE; l++)
                nodes[l * n + j] = solved[j * HS_DEGREE + l];
    }
}
