#include "model/algebra/operation.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_pow_int.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_psi.h>

/* Recurrences take a step for each unit of the order or the argument, so both are bounded. */
#define LONGEST_RECURRENCE 1000

/* GSL's default handler would abort on an underflow. */
static void silence_gsl(void)
{
    static gsize silenced;

    if (g_once_init_enter(&silenced)) {
        gsl_set_error_handler_off();
        g_once_init_leave(&silenced, 1);
    }
}

static double bessel(HsOp op, double order, double x)
{
    if (!(fabs(order) <= LONGEST_RECURRENCE) || isnan(x))
        return NAN;
    if (op == HS_OP_BESSEL_J)
        return jn((int)order, x);
    if (op == HS_OP_BESSEL_Y)
        return yn((int)order, x);

    const double growth = exp(fabs(x));
    if (isinf(growth))
        return x < 0 && (int)order % 2 != 0 ? -INFINITY : INFINITY;
    silence_gsl();
    return growth * gsl_sf_bessel_In_scaled((int)order, x);
}

/* ψ⁽ⁿ⁾(x) = ψ⁽ⁿ⁾(x + 1) − (−1)ⁿ n! / xⁿ⁺¹ carries x to where GSL has every order. */
static double polygamma(int n, double x)
{
    double sum = 0;

    if (!(x > -LONGEST_RECURRENCE) || (x <= 0 && x == floor(x)))
        return NAN;
    if (isinf(x))
        return n == 0 ? INFINITY : 0;
    while (x < 1) {
        sum += gsl_pow_int(-1 / x, n + 1);
        x += 1;
    }
    silence_gsl();
    return gsl_sf_psi_n(n, x) + tgamma(n + 1) * sum;
}

static double log_gamma(double x)
{
    int sign;

    return lgamma_r(x, &sign);
}

static double modulo(double a, double b)
{
    const double remainder = fmod(a, b);

    return remainder < 0 ? remainder + b : remainder;
}

static double heaviside(double x)
{
    return x < 0 ? 0 : 1;
}

static double sign(double x)
{
    return (x > 0) - (x < 0);
}

static double bernoulli(double x)
{
    if (isinf(x))
        return x > 0 ? 0 : INFINITY;
    return x != 0 ? x / expm1(x) : 1;
}

/* B′ = B (1 − B)/x − B, and B′(x) + B′(−x) = −1. Near 0, where that cancels, the Taylor series. */
static double bernoulli_slope(double x)
{
    if (fabs(x) < 0.01)
        return -0.5 + x * (1.0 / 6 - x * x * (1.0 / 180 - x * x / 5040));

    const double value = bernoulli(fabs(x));
    const double slope = value * (1 - value) / fabs(x) - value;
    return x > 0 ? slope : -1 - slope;
}

static double (*const functions[])(double) = {
    [HS_OP_SIN] = sin,     [HS_OP_COS] = cos,   [HS_OP_TAN] = tan,   [HS_OP_ASIN] = asin,
    [HS_OP_ACOS] = acos,   [HS_OP_ATAN] = atan, [HS_OP_SINH] = sinh, [HS_OP_COSH] = cosh,
    [HS_OP_TANH] = tanh,   [HS_OP_EXP] = exp,   [HS_OP_LOG] = log,   [HS_OP_LOG10] = log10,
    [HS_OP_SQRT] = sqrt,   [HS_OP_ABS] = fabs,  [HS_OP_SIGN] = sign, [HS_OP_HEAVISIDE] = heaviside,
    [HS_OP_FLOOR] = floor, [HS_OP_ERF] = erf,   [HS_OP_ERFC] = erfc, [HS_OP_LOG_GAMMA] = log_gamma,
};

size_t hs_op_count_operands(HsOp op)
{
    switch (op) {
    case HS_OP_CONSTANT:
    case HS_OP_INPUT:
        return 0;
    case HS_OP_DELAYED:
    case HS_OP_NEGATE:
    case HS_OP_SQUARE:
    case HS_OP_NOT:
    case HS_OP_BERNOULLI:
    case HS_OP_BERNOULLI_SLOPE:
        return 1;
    case HS_OP_SELECT:
        return 3;
    default:
        return op < G_N_ELEMENTS(functions) && functions[op] != NULL ? 1 : 2;
    }
}

double hs_op_apply(HsOp op, double a, double b, double c)
{
    switch (op) {
    case HS_OP_ADD:
        return a + b;
    case HS_OP_SUBTRACT:
        return a - b;
    case HS_OP_MULTIPLY:
        return a * b;
    case HS_OP_DIVIDE:
        return hs_op_divide(a, b);
    case HS_OP_NEGATE:
        return -a;
    case HS_OP_SQUARE:
        return a * a;
    case HS_OP_INTEGER_POWER:
        return gsl_pow_int(a, (int)b);
    case HS_OP_POWER:
        return pow(a, b);
    case HS_OP_SELECT:
        return a != 0 ? b : c;
    case HS_OP_LESS:
        return a < b;
    case HS_OP_LESS_EQUAL:
        return a <= b;
    case HS_OP_EQUAL:
        return a == b;
    case HS_OP_AND:
        return a != 0 && b != 0;
    case HS_OP_OR:
        return a != 0 || b != 0;
    case HS_OP_NOT:
        return a == 0;
    case HS_OP_ATAN2:
        return atan2(a, b);
    case HS_OP_MAX:
        return a > b ? a : b;
    case HS_OP_MIN:
        return a < b ? a : b;
    case HS_OP_MOD:
        return modulo(a, b);
    case HS_OP_BESSEL_J:
    case HS_OP_BESSEL_Y:
    case HS_OP_BESSEL_I:
        return bessel(op, a, b);
    case HS_OP_SCALE:
        return hs_op_scale(a, b);
    case HS_OP_QUOTIENT:
        return b != 0 ? a / b : NAN;
    case HS_OP_POLYGAMMA:
        return polygamma((int)a, b);
    case HS_OP_SHARE:
        return hs_op_divide(a, a + b);
    case HS_OP_BERNOULLI:
        return bernoulli(a);
    case HS_OP_BERNOULLI_SLOPE:
        return bernoulli_slope(a);
    default:
        return functions[op](a);
    }
}
