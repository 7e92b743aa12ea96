/* An operation on series composes its own Taylor series, about their constant terms, with the rest
 * of them (Griewank and Walther, Evaluating Derivatives, chapter 13). */
#include "model/taylor.h"

#include "model/reader/program.h"

enum {
    TERMS = HS_SERIES_MOST_ORDER + 1
};

/* The functions below give cₖ = g⁽ᵏ⁾(x)/k! for k from 1 on. c₀ is given. */

static void expand_power(double x, double exponent, double *c)
{
    double binomial = 1;

    for (int k = 1; k < TERMS; k++) {
        binomial *= (exponent - k + 1) / k;
        c[k] = hs_op_scale(pow(x, exponent - k), binomial);
    }
}

/* Where (a + bx²) g″ = m x g′. */
static void expand_by_slope(double x, double slope, double a, double b, double m, double *c)
{
    c[1] = slope;
    for (int k = 1; k + 1 < TERMS; k++)
        c[k + 1] = ((m - 2 * b * (k - 1)) * x * k * c[k] + (m - b * (k - 2)) * (k - 1) * c[k - 1]) /
                   ((a + b * x * x) * k * (k + 1));
}

/* Where g″ = sign · g. */
static void expand_wave(double slope, double sign, double *c)
{
    c[1] = slope;
    for (int k = 2; k < TERMS; k++)
        c[k] = sign * c[k - 2] / (k * (k - 1));
}

/* Where g′ = 1 + sign · g². */
static void expand_tangent(double sign, double *c)
{
    for (int k = 1; k < TERMS; k++) {
        c[k] = k == 1;
        for (int i = 0; i < k; i++)
            c[k] += sign * c[i] * c[k - 1 - i] / k;
    }
}

static void expand_logarithm(double x, double factor, double *c)
{
    for (int k = 1; k < TERMS; k++)
        c[k] = -factor * pow(-x, -k) / k;
}

/* 2ᵏ Jₙ⁽ᵏ⁾ = Σ (−1)ⁱ C(k, i) Jₙ₋ₖ₊₂ᵢ, likewise for Y, and without the signs for I. */
static void expand_bessel(HsOp op, double order, double x, double *c)
{
    for (int k = 1; k < TERMS; k++) {
        c[k] = 0;
        for (int i = 0; i <= k; i++)
            c[k] += (op != HS_OP_BESSEL_I && i % 2 == 1 ? -1 : 1) *
                    hs_op_apply(op, trunc(order) - k + 2 * i, x, 0) /
                    ldexp(tgamma(i + 1) * tgamma(k - i + 1), k);
    }
}

static void expand_function(HsOp op, double x, double *c)
{
    switch (op) {
    case HS_OP_SIN:
    case HS_OP_COS:
        expand_wave(op == HS_OP_SIN ? cos(x) : -sin(x), -1, c);
        break;
    case HS_OP_SINH:
    case HS_OP_COSH:
    case HS_OP_EXP:
        expand_wave(op == HS_OP_EXP ? c[0] : op == HS_OP_SINH ? cosh(x) : sinh(x), 1, c);
        break;
    case HS_OP_TAN:
    case HS_OP_TANH:
        expand_tangent(op == HS_OP_TAN ? 1 : -1, c);
        break;
    case HS_OP_ASIN:
    case HS_OP_ACOS:
        expand_by_slope(x, (op == HS_OP_ASIN ? 1 : -1) / sqrt(1 - x * x), 1, -1, 1, c);
        break;
    case HS_OP_ATAN:
        expand_by_slope(x, 1 / (1 + x * x), 1, 1, -2, c);
        break;
    case HS_OP_ERF:
    case HS_OP_ERFC:
        expand_by_slope(x, (op == HS_OP_ERF ? 1 : -1) * M_2_SQRTPI * exp(-x * x), 1, 0, -2, c);
        break;
    case HS_OP_LOG:
    case HS_OP_LOG10:
        expand_logarithm(x, op == HS_OP_LOG ? 1 : M_LOG10E, c);
        break;
    case HS_OP_SQRT:
        expand_power(x, 0.5, c);
        break;
    case HS_OP_ABS:
        c[1] = x / fabs(x);
        break;
    case HS_OP_LOG_GAMMA:
        for (int k = 1; k < TERMS; k++)
            c[k] = hs_op_apply(HS_OP_POLYGAMMA, k - 1, x, 0) / tgamma(k + 1);
        break;
    default:
        c[1] = NAN;
    }
}

static double constant_of(const HsSeries *a)
{
    return creal(a->terms[0]);
}

static HsSeries function_of(const HsMonomials *monomials, HsOp op, const HsSeries *a)
{
    double c[TERMS] = {hs_op_apply(op, constant_of(a), 0, 0)};

    expand_function(op, constant_of(a), c);
    return hs_series_compose(monomials, c, a);
}

static HsSeries power_of(const HsMonomials *monomials, const HsSeries *a, double exponent)
{
    double c[TERMS] = {pow(constant_of(a), exponent)};

    expand_power(constant_of(a), exponent, c);
    return hs_series_compose(monomials, c, a);
}

/* x a + y b */
static HsSeries combine(const HsMonomials *monomials, double x, const HsSeries *a, double y,
                        const HsSeries *b)
{
    HsSeries sum = {0};

    hs_series_add_scaled(monomials, x, a, &sum);
    hs_series_add_scaled(monomials, y, b, &sum);
    return sum;
}

static HsSeries multiply(const HsMonomials *monomials, const HsSeries *a, const HsSeries *b)
{
    HsSeries product = {0};

    hs_series_add_product(monomials, a, b, &product);
    return product;
}

static HsSeries divide(const HsMonomials *monomials, const HsSeries *a, const HsSeries *b)
{
    const HsSeries inverse = power_of(monomials, b, -1);

    return multiply(monomials, a, &inverse);
}

/* aᵇ = exp(b log a), where b varies. */
static HsSeries raise_to(const HsMonomials *monomials, const HsSeries *a, const HsSeries *b)
{
    const HsSeries fixed = power_of(monomials, a, constant_of(b));
    HsSeries rest = *b;

    if (hs_series_is_constant(monomials, b) || constant_of(a) == 0)
        return fixed;
    rest.terms[0] = 0;
    const HsSeries logarithm = function_of(monomials, HS_OP_LOG, a);
    const HsSeries exponent = multiply(monomials, &rest, &logarithm);
    const HsSeries factor = function_of(monomials, HS_OP_EXP, &exponent);
    return multiply(monomials, &fixed, &factor);
}

/* The angle from the point (x₀, y₀) to (x, y). */
static HsSeries angle_of(const HsMonomials *monomials, const HsSeries *y, const HsSeries *x)
{
    const HsSeries across = combine(monomials, constant_of(x), y, -constant_of(y), x);
    const HsSeries along = combine(monomials, constant_of(x), x, constant_of(y), y);
    const HsSeries tangent = divide(monomials, &across, &along);

    return function_of(monomials, HS_OP_ATAN, &tangent);
}

/* Where a and b tie, the terms in which they differ are unknown. */
static HsSeries extreme_of(const HsMonomials *monomials, HsOp op, const HsSeries *a,
                           const HsSeries *b)
{
    HsSeries extreme = (constant_of(a) > constant_of(b)) == (op == HS_OP_MAX) ? *a : *b;

    for (size_t i = 1; i < hs_monomials_count(monomials) && constant_of(a) == constant_of(b); i++)
        if (a->terms[i] != b->terms[i])
            extreme.terms[i] = NAN;
    return extreme;
}

/* All of the result but its constant term, which is `value`. */
static HsSeries apply(const HsMonomials *monomials, HsOp op, double value, const HsSeries *a,
                      const HsSeries *b, const HsSeries *c)
{
    double coefficients[TERMS] = {value};

    switch (op) {
    case HS_OP_ADD:
    case HS_OP_SUBTRACT:
        return combine(monomials, 1, a, op == HS_OP_ADD ? 1 : -1, b);
    case HS_OP_NEGATE:
        return combine(monomials, -1, a, 0, b);
    case HS_OP_MULTIPLY:
    case HS_OP_SQUARE:
    case HS_OP_SCALE:
        return multiply(monomials, a, b);
    case HS_OP_DIVIDE:
    case HS_OP_QUOTIENT:
        return divide(monomials, a, b);
    case HS_OP_INTEGER_POWER:
    case HS_OP_POWER:
        return raise_to(monomials, a, b);
    case HS_OP_SELECT:
        return constant_of(a) != 0 ? *b : *c;
    case HS_OP_MAX:
    case HS_OP_MIN:
        return extreme_of(monomials, op, a, b);
    case HS_OP_MOD:
        return combine(monomials, 1, a, round((value - constant_of(a)) / constant_of(b)), b);
    case HS_OP_ATAN2:
        return angle_of(monomials, a, b);
    case HS_OP_BESSEL_J:
    case HS_OP_BESSEL_Y:
    case HS_OP_BESSEL_I:
        expand_bessel(op, constant_of(a), constant_of(b), coefficients);
        return hs_series_compose(monomials, coefficients, b);
    case HS_OP_LESS:
    case HS_OP_LESS_EQUAL:
    case HS_OP_EQUAL:
    case HS_OP_AND:
    case HS_OP_OR:
    case HS_OP_NOT:
    case HS_OP_HEAVISIDE:
    case HS_OP_SIGN:
    case HS_OP_FLOOR:
        return (HsSeries){0};
    default:
        return function_of(monomials, op, a);
    }
}

/* An input that is NULL is zero. */
static void run_stage(const HsStage *stage, const HsMonomials *monomials,
                      const HsSeries *const *inputs, HsSeries *registers)
{
    HsSeries *result = registers + stage->first;

    for (size_t i = 0; i < stage->n_loads; i++, result++)
        if (inputs[stage->loads[i].input] != NULL)
            *result = inputs[stage->loads[i].input][stage->loads[i].index];
    for (size_t i = 0; i < stage->n_instructions; i++, result++) {
        const HsInstruction *next = &stage->instructions[i];
        const HsSeries *a = &registers[next->operands[0]];
        const HsSeries *b = &registers[next->operands[1]];
        const HsSeries *c = &registers[next->operands[2]];
        const double value = hs_op_apply(next->op, constant_of(a), constant_of(b), constant_of(c));

        if (next->op == HS_OP_SELECT || !hs_series_is_constant(monomials, a) ||
            !hs_series_is_constant(monomials, b))
            *result = apply(monomials, next->op, value, a, b, c);
        result->terms[0] = value;
    }
}

void hs_model_expand(const HsModel *model, const HsMonomials *monomials, const HsSeries *parameters,
                     const HsSeries *u, HsSeries *f)
{
    const HsTape *tape = hs_program_tape(model->program, HS_TAPE_RATES);
    const HsSeries *inputs[HS_INPUT_COUNT] = {
        [HS_INPUT_PARAMETER] = parameters, [HS_INPUT_STATE] = u};
    g_autofree HsSeries *registers = g_new0(HsSeries, tape->n_registers);

    for (size_t i = 0; i < tape->setup.first; i++)
        registers[i].terms[0] = tape->constants[i];
    run_stage(&tape->setup, monomials, inputs, registers);
    run_stage(&tape->body, monomials, inputs, registers);
    for (size_t i = 0; i < model->n; i++)
        f[i] = registers[tape->outputs[i]];
}
