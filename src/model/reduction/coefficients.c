#include "model/reduction/coefficients.h"

enum {
    N_SAMPLES = 17 /* the present values, then those over the ranges */
};

/* A sum this small beside its terms is their rounding, after some hundred operations. */
static const double cancellation = 1e-13;

/* The first two samples lie this share inside the ends of a range, where 1/τ is often infinite. */
static const double inset = 1e-6;

typedef struct {
    bool known;
    bool varies; /* with the axes */
    bool zero;
    double values[N_SAMPLES];
} Samples;

HsCoefficients *hs_coefficients_new(HsGraph *graph, const HsReductionQuery *query)
{
    const HsCoefficients coefficients = {graph, query, g_array_new(false, true, sizeof(Samples))};

    return g_memdup2(&coefficients, sizeof coefficients);
}

void hs_coefficients_free(HsCoefficients *coefficients)
{
    g_array_unref(coefficients->samples);
    g_free(coefficients);
}

/* The present value of a varying parameter must decide nothing: a sweep outlasts it. */
static size_t first_deciding(const Samples *samples)
{
    return samples->varies ? 1 : 0;
}

static size_t count_of(const Samples *samples)
{
    return samples->varies ? N_SAMPLES : 1;
}

static double sample_at(const Samples *samples, size_t s)
{
    return samples->values[samples->varies ? s : 0];
}

static Samples sample_parameter(const HsReductionQuery *query, size_t parameter)
{
    static const double strides[] = {0.7548776662466927, 0.5698402909980532}; /* spread evenly */
    Samples samples = {.values = {query->values[parameter]}};

    for (size_t k = 0; k < MIN(query->n_axes, G_N_ELEMENTS(strides)); k++) {
        if (query->axes[k].parameter != parameter)
            continue;
        samples.varies = true;
        for (size_t s = 1; s < N_SAMPLES; s++)
            samples.values[s] =
                hs_range_at(query->axes[k].range, s == 1   ? inset
                                                  : s == 2 ? 1 - inset
                                                           : fmod((double)s * strides[k], 1));
    }
    return samples;
}

static Samples *samples_in(const HsCoefficients *coefficients, const HsNode *node)
{
    return &g_array_index(coefficients->samples, Samples, node->id);
}

static Samples sample_operation(const HsCoefficients *coefficients, const HsNode *node)
{
    const Samples *of[HS_MOST_OPERANDS];
    Samples samples = {0};

    for (size_t i = 0; i < HS_MOST_OPERANDS; i++) {
        of[i] = samples_in(coefficients, node->operands[node->operands[i] != NULL ? i : 0]);
        samples.varies |= of[i]->varies;
    }
    if ((node->op == HS_OP_MULTIPLY && (of[0]->zero || of[1]->zero)) ||
        (node->op == HS_OP_DIVIDE && of[0]->zero))
        return (Samples){0};
    for (size_t s = 0; s < count_of(&samples); s++)
        samples.values[s] =
            hs_op_apply(node->op, sample_at(of[0], s), sample_at(of[1], s), sample_at(of[2], s));
    return samples;
}

static const HsNode *unknown_operand(const HsCoefficients *coefficients, const HsNode *node)
{
    for (size_t i = 0; i < HS_MOST_OPERANDS && node->operands[i] != NULL; i++)
        if (!samples_in(coefficients, node->operands[i])->known)
            return node->operands[i];
    return NULL;
}

/* It is valid until the graph grows. */
static const Samples *samples_of(HsCoefficients *coefficients, const HsNode *root)
{
    static const Samples none = {.values = {NAN}};

    if (hs_node_varies(root))
        return &none;
    g_array_set_size(coefficients->samples, hs_graph_size(coefficients->graph));
    if (samples_in(coefficients, root)->known)
        return samples_in(coefficients, root);

    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, (void *)root);
    while (pending->len > 0) {
        const HsNode *node = pending->pdata[pending->len - 1];
        const HsNode *operand = unknown_operand(coefficients, node);
        Samples *samples = samples_in(coefficients, node);

        if (operand != NULL) {
            g_ptr_array_add(pending, (void *)operand);
            continue;
        }
        *samples = node->op == HS_OP_CONSTANT ? (Samples){.values = {node->value}}
                   : node->op == HS_OP_INPUT  ? sample_parameter(coefficients->query, node->index)
                                              : sample_operation(coefficients, node);
        samples->zero = !samples->varies && samples->values[0] == 0;
        samples->known = true;
        g_ptr_array_set_size(pending, (int)pending->len - 1);
    }
    return samples_in(coefficients, root);
}

double hs_coefficient_value(HsCoefficients *coefficients, const HsNode *node)
{
    return samples_of(coefficients, node)->values[0];
}

HsRange hs_coefficient_range(HsCoefficients *coefficients, const HsNode *node)
{
    const Samples *samples = samples_of(coefficients, node);
    HsRange range = HS_RANGE_EMPTY;

    for (size_t s = first_deciding(samples); s < count_of(samples); s++) {
        if (!isfinite(samples->values[s]))
            return (HsRange){NAN, NAN};
        hs_range_include(&range, samples->values[s]);
    }
    return range;
}

int hs_coefficient_sign(HsCoefficients *coefficients, const HsNode *node)
{
    const HsRange range = hs_coefficient_range(coefficients, node);

    return (range.low > 0) - (range.high < 0);
}

bool hs_coefficient_is_zero(HsCoefficients *coefficients, const HsNode *node)
{
    return samples_of(coefficients, node)->zero;
}

const HsNode *hs_coefficient_sum(HsCoefficients *coefficients, const HsNode *a, const HsNode *b)
{
    const Samples first = *samples_of(coefficients, a);
    const Samples second = *samples_of(coefficients, b);
    const Samples *longer = first.varies ? &first : &second;

    for (size_t s = first_deciding(longer); s < count_of(longer); s++) {
        const double x = sample_at(&first, s), y = sample_at(&second, s);
        if (!(fabs(x + y) <= cancellation * fmin(fabs(x), fabs(y))))
            return hs_graph_binary(coefficients->graph, HS_OP_ADD, a, b);
    }
    return hs_graph_constant(coefficients->graph, 0);
}
