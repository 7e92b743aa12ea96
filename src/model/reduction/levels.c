/* A total T = xₖ + Σ wⱼ xⱼ + (the amount in transit) is held at its level C by the term κ (C − T)
 * in the rate of xₖ. That is zero on the level, and moves the total's root from 0 to −κ.
 *
 * If nothing is in transit, C − Σ wⱼ xⱼ also takes the place of xₖ in all other equations. They are
 * then the model as one reduces it by hand, and xₖ only follows them. */
#include "model/reduction/levels.h"

#include "model/field.h"
#include "model/formula.h"

#include <gsl/gsl_integration.h>

/* Gauss points: each of those for the amount in transit is one more lag. */
enum {
    MOST_POINTS = 12,
    LEAST_POINTS = 4,
    HISTORY_POINTS = 64,
};

/* κτ for a total with an amount in transit. The error of the quadrature enters the equations times
 * κ, and rounding enters the level times 1/κ. */
static const double weak_restoring = 3e-3;

/* κ is kept from being exactly one of the model's own rates, or another total's κ. */
static const double detuning = 0.1234;

#define NUMBER(value) hs_graph_constant(graph, value)
#define ADD(a, b) hs_graph_binary(graph, HS_OP_ADD, a, b)
#define SUBTRACT(a, b) hs_graph_binary(graph, HS_OP_SUBTRACT, a, b)
#define TIMES(a, b) hs_graph_binary(graph, HS_OP_MULTIPLY, a, b)
#define STATE(index) hs_graph_input(graph, HS_INPUT_STATE, index)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_integration_glfixed_table, gsl_integration_glfixed_table_free)

typedef struct {
    HsEquations *equations;
    const GArray *totals;
    const HsNode *histories[HS_MOST_VARIABLES]; /* in t and the parameters */
    const HsNode *starts[HS_MOST_VARIABLES];
    const HsNode *levels[HS_MOST_VARIABLES]; /* of each total */
    size_t n_points;
    size_t first_point[HS_MOST_DELAYS + 1]; /* the lag at which each lag's points begin, or 0 */
} Imposition;

/* What to put for the variables, at any lag, and for t. */
typedef struct {
    size_t n;
    const HsNode *const *state;
    const HsNode *time;
} Arguments;

static const HsNode *put_argument(G_GNUC_UNUSED HsGraph *graph, const HsNode *leaf,
                                  G_GNUC_UNUSED const HsNode *lag, void *data)
{
    const Arguments *arguments = data;

    if (hs_node_is_input(leaf, HS_INPUT_STATE))
        return arguments->state[leaf->index % arguments->n];
    return hs_node_is_input(leaf, HS_INPUT_TIME) ? arguments->time : NULL;
}

static const HsNode *evaluate(HsGraph *graph, const HsNode *root, Arguments arguments)
{
    hs_graph_substitute(graph, &root, 1, put_argument, &arguments);
    return root;
}

static bool read_history(Imposition *imposition)
{
    const HsModel *model = imposition->equations->model;
    HsGraph *graph = imposition->equations->coefficients->graph;
    const char *const *texts = imposition->equations->coefficients->query->history;
    const Arguments at_start = {.n = model->n, .time = NUMBER(model->options.start_time)};

    for (size_t j = 0; j < model->n; j++) {
        const HsVariable *variable = &model->variables[j];
        const bool own = texts == NULL || texts[j][0] == '\0';

        imposition->histories[j] =
            hs_formula_expand(model, own ? variable->history : texts[j], graph, NULL);
        if (imposition->histories[j] == NULL)
            return false;
        imposition->starts[j] = own && variable->jumps
                                    ? NUMBER(variable->start)
                                    : evaluate(graph, imposition->histories[j], at_start);
    }
    return true;
}

/* ∫ g(x(s)) ds over the history, for the last `lag` of time before the start. */
static const HsNode *integrate_history(const Imposition *imposition, const HsNode *flow,
                                       const HsNode *lag)
{
    const HsModel *model = imposition->equations->model;
    HsGraph *graph = imposition->equations->coefficients->graph;
    const HsNode *integrand =
        evaluate(graph, flow, (Arguments){model->n, imposition->histories, NULL});
    const HsNode *mean = NUMBER(0);

    if (!hs_node_varies(integrand))
        return TIMES(lag, integrand);

    g_autoptr(gsl_integration_glfixed_table) rule =
        gsl_integration_glfixed_table_alloc(HISTORY_POINTS);
    for (size_t i = 0; i < HISTORY_POINTS; i++) {
        double age, weight;
        gsl_integration_glfixed_point(0, 1, i, &age, &weight, rule);

        const HsNode *time = SUBTRACT(NUMBER(model->options.start_time), TIMES(NUMBER(age), lag));
        mean = ADD(mean, TIMES(NUMBER(weight),
                               evaluate(graph, integrand, (Arguments){model->n, NULL, time})));
    }
    return TIMES(lag, mean);
}

static const HsNode *find_level(const Imposition *imposition, const HsTotal *total)
{
    const HsEquations *equations = imposition->equations;
    HsGraph *graph = equations->coefficients->graph;
    const HsNode *level = NUMBER(0);

    for (size_t j = 0; j < equations->model->n_differential; j++)
        level = ADD(level, TIMES(total->weights[j], imposition->starts[j]));
    for (size_t k = 1; k < equations->model->n_lags; k++)
        if (total->in_transit[k] != NULL)
            level =
                ADD(level, integrate_history(imposition, total->in_transit[k], equations->lags[k]));
    return level;
}

/* Shares out the lags that are left among the delays that have something in transit. */
static bool choose_points(Imposition *imposition)
{
    const size_t n_lags = imposition->equations->n_lags;
    size_t count = 0;

    for (size_t k = 1; k < n_lags; k++) {
        for (size_t i = 0; i < imposition->totals->len; i++)
            imposition->first_point[k] |=
                g_array_index(imposition->totals, HsTotal, i).in_transit[k] != NULL;
        count += imposition->first_point[k];
    }
    imposition->n_points = MIN(MOST_POINTS, (HS_MOST_DELAYS + 1 - n_lags) / MAX(count, 1));
    for (size_t k = 1, next = n_lags; k < n_lags; k++) {
        if (imposition->first_point[k] != 0) {
            imposition->first_point[k] = next;
            next += imposition->n_points;
        }
    }
    return count == 0 || imposition->n_points >= LEAST_POINTS;
}

/* ∫ g(x(s)) ds over the last τₖ of time, from the state at lags that it adds to the equations. */
static const HsNode *integrate_past(const Imposition *imposition, const HsNode *flow, size_t k)
{
    HsEquations *equations = imposition->equations;
    HsGraph *graph = equations->coefficients->graph;
    const size_t n = equations->model->n;
    g_autoptr(gsl_integration_glfixed_table) rule =
        gsl_integration_glfixed_table_alloc(imposition->n_points);
    const HsNode *state[HS_MOST_VARIABLES];
    const HsNode *mean = NUMBER(0);

    for (size_t i = 0; i < imposition->n_points; i++) {
        const size_t lag = imposition->first_point[k] + i;
        double age, weight;

        gsl_integration_glfixed_point(0, 1, i, &age, &weight, rule);
        equations->lags[lag] = TIMES(NUMBER(age), equations->lags[k]);
        equations->n_lags = MAX(equations->n_lags, lag + 1);
        for (size_t j = 0; j < n; j++)
            state[j] = STATE(lag * n + j);
        mean = ADD(mean, TIMES(NUMBER(weight), evaluate(graph, flow, (Arguments){n, state, NULL})));
    }
    return TIMES(equations->lags[k], mean);
}

/* C − Σ wⱼ xⱼ over the variables other than the total's own, at one lag. */
static const HsNode *remainder_of(const Imposition *imposition, size_t index, size_t lag)
{
    const HsModel *model = imposition->equations->model;
    HsGraph *graph = imposition->equations->coefficients->graph;
    const HsTotal *total = &g_array_index(imposition->totals, HsTotal, index);
    const HsNode *rest = imposition->levels[index];

    for (size_t j = 0; j < model->n_differential; j++)
        if (j != total->variable)
            rest = SUBTRACT(rest, TIMES(total->weights[j], STATE(lag * model->n + j)));
    return rest;
}

static const HsNode *put_remainder(G_GNUC_UNUSED HsGraph *graph, const HsNode *leaf,
                                   G_GNUC_UNUSED const HsNode *lag, void *data)
{
    const Imposition *imposition = data;
    const size_t n = imposition->equations->model->n;

    for (size_t i = 0; hs_node_is_input(leaf, HS_INPUT_STATE) && i < imposition->totals->len; i++) {
        const HsTotal *total = &g_array_index(imposition->totals, HsTotal, i);
        if (!total->has_transit && total->variable == leaf->index % n)
            return remainder_of(imposition, i, leaf->index / n);
    }
    return NULL;
}

/* The geometric mean of the rates at which the variables relax at their starts, or else 1. */
static double typical_rate(const Imposition *imposition)
{
    const HsEquations *equations = imposition->equations;
    g_autoptr(HsField) field =
        hs_field_new((HsModel *)equations->model, equations->coefficients->query->values);
    const size_t n = field->n;
    g_autofree double *u = g_new(double, (field->n_lags * n * (n + 1)));
    double *jacobians = &u[field->n_lags * n];
    double sum = 0, count = 0;

    for (size_t i = 0; i < field->n_lags * n; i++)
        u[i] = hs_coefficient_value(equations->coefficients, imposition->starts[i % n]);
    hs_field_jacobian(field, field->model->options.start_time, u, NULL, jacobians);
    for (size_t j = 0; j < field->n_differential; j++) {
        if (isnormal(jacobians[j * n + j])) {
            sum += log(fabs(jacobians[j * n + j]));
            count++;
        }
    }
    return count > 0 ? exp(sum / count) : 1;
}

static HsRestoring choose_restoring(const Imposition *imposition, size_t index, double rate)
{
    const HsEquations *equations = imposition->equations;
    const HsTotal *total = &g_array_index(imposition->totals, HsTotal, index);
    double longest = 0;

    for (size_t k = 1; k < equations->model->n_lags; k++)
        if (total->in_transit[k] != NULL)
            longest = fmax(longest,
                           hs_coefficient_range(equations->coefficients, equations->lags[k]).high);
    if (total->has_transit)
        rate = weak_restoring * (longest > 0 ? 1 / longest : rate);
    return (HsRestoring){total->variable, rate * (1 + detuning * (double)(index + 1)),
                         total->has_transit};
}

static void rewrite_rates(Imposition *imposition, const HsRestoring *restorings)
{
    const HsModel *model = imposition->equations->model;
    HsGraph *graph = imposition->equations->coefficients->graph;
    const HsNode **rates = imposition->equations->outputs;

    /* Those with an amount in transit go first, as the others follow their rates. */
    for (size_t i = 0; i < imposition->totals->len; i++) {
        const HsTotal *total = &g_array_index(imposition->totals, HsTotal, i);
        if (!total->has_transit)
            continue;

        const HsNode *deficit = SUBTRACT(remainder_of(imposition, i, 0), STATE(total->variable));
        for (size_t k = 1; k < model->n_lags; k++)
            if (total->in_transit[k] != NULL)
                deficit = SUBTRACT(deficit, integrate_past(imposition, total->in_transit[k], k));
        rates[total->variable] =
            ADD(rates[total->variable], TIMES(NUMBER(restorings[i].rate), deficit));
    }
    hs_graph_substitute(graph, rates, model->n, put_remainder, imposition);
    for (size_t i = 0; i < imposition->totals->len; i++) {
        const HsTotal *total = &g_array_index(imposition->totals, HsTotal, i);
        if (total->has_transit)
            continue;

        const HsNode *rate =
            TIMES(NUMBER(restorings[i].rate),
                  SUBTRACT(remainder_of(imposition, i, 0), STATE(total->variable)));
        for (size_t j = 0; j < model->n_differential; j++)
            if (j != total->variable)
                rate = SUBTRACT(rate, TIMES(total->weights[j], rates[j]));
        rates[total->variable] = rate;
    }
}

/* Adds multiples of the totals without a negative weight to clear those of one that has them:
 * S − E + P and E + C give S + C + P. */
static void clear_negative_weights(HsTotalLevel *levels, size_t count, size_t n,
                                   HsTotalLevel *level)
{
    for (size_t i = 0; i < count; i++) {
        const HsTotalLevel *other = &levels[i];
        bool usable = other != level && !other->in_transit;
        double multiple = 0;

        for (size_t j = 0; j < n; j++) {
            usable &= other->weights[j] >= 0;
            if (other->weights[j] > 0)
                multiple = fmax(multiple, -level->weights[j] / other->weights[j]);
        }
        for (size_t j = 0; usable && j < n; j++) {
            const double added = multiple * other->weights[j];
            level->weights[j] += added;
            if (fabs(level->weights[j]) <= 4 * DBL_EPSILON * added)
                level->weights[j] = 0;
        }
        level->value += usable ? multiple * other->value : 0;
    }
}

/* The sign of the flow into the delays where every variable is small and positive; 0 without any.
 */
static int sign_in_transit(const HsEquations *equations, const HsTotal *total)
{
    HsGraph *graph = equations->coefficients->graph;
    const HsNode *state[HS_MOST_VARIABLES];
    double flow = 0;

    for (size_t j = 0; j < equations->model->n; j++)
        state[j] = NUMBER(1e-3);
    for (size_t k = 1; k < equations->model->n_lags; k++)
        if (total->in_transit[k] != NULL)
            flow += hs_coefficient_value(equations->coefficients,
                                         evaluate(graph, total->in_transit[k],
                                                  (Arguments){equations->model->n, state, NULL}));
    return flow < 0 ? -1 : 1;
}

static HsTotalLevel *describe_levels(const Imposition *imposition)
{
    HsCoefficients *coefficients = imposition->equations->coefficients;
    const HsModel *model = imposition->equations->model;
    const size_t count = imposition->totals->len;
    HsTotalLevel *levels = g_new(HsTotalLevel, count);

    for (size_t i = 0; i < count; i++) {
        const HsTotal *total = &g_array_index(imposition->totals, HsTotal, i);
        const int sign = sign_in_transit(imposition->equations, total); /* so that it is added */

        levels[i] = (HsTotalLevel){g_new0(double, model->n),
                                   sign * hs_coefficient_value(coefficients, imposition->levels[i]),
                                   total->has_transit};
        for (size_t j = 0; j < model->n_differential; j++)
            levels[i].weights[j] = sign * hs_coefficient_value(coefficients, total->weights[j]);
    }
    for (size_t i = 0; i < 2 * count; i++)
        clear_negative_weights(levels, count, model->n, &levels[i % count]);
    return levels;
}

HsTotalLevel *hs_levels_impose(HsEquations *equations, const GArray *totals,
                               HsRestoring *restorings)
{
    Imposition imposition = {.equations = equations, .totals = totals};

    if (!read_history(&imposition) || !choose_points(&imposition))
        return NULL;

    const double rate = typical_rate(&imposition);
    for (size_t i = 0; i < totals->len; i++) {
        imposition.levels[i] = find_level(&imposition, &g_array_index(totals, HsTotal, i));
        restorings[i] = choose_restoring(&imposition, i, rate);
        if (!isfinite(hs_coefficient_value(equations->coefficients, imposition.levels[i])))
            return NULL;
    }
    rewrite_rates(&imposition, restorings);
    return describe_levels(&imposition);
}
