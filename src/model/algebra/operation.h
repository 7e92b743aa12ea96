/* The operations of which expressions are made, and their values as XPP defines them. */
#pragma once

#include "model/basics.h"

typedef enum {
    HS_OP_CONSTANT,
    HS_OP_INPUT,
    HS_OP_DELAYED, /* a variable at the lag in its operand; an input once the lags are numbered */

    HS_OP_ADD,
    HS_OP_SUBTRACT,
    HS_OP_MULTIPLY,
    HS_OP_DIVIDE,
    HS_OP_NEGATE,
    HS_OP_SQUARE,
    HS_OP_INTEGER_POWER,
    HS_OP_POWER,

    HS_OP_SELECT, /* if(a)then(b)else(c) */
    HS_OP_LESS,
    HS_OP_LESS_EQUAL,
    HS_OP_EQUAL,
    HS_OP_AND,
    HS_OP_OR,
    HS_OP_NOT,

    HS_OP_SIN,
    HS_OP_COS,
    HS_OP_TAN,
    HS_OP_ASIN,
    HS_OP_ACOS,
    HS_OP_ATAN,
    HS_OP_SINH,
    HS_OP_COSH,
    HS_OP_TANH,
    HS_OP_EXP,
    HS_OP_LOG,
    HS_OP_LOG10,
    HS_OP_SQRT,
    HS_OP_ABS,
    HS_OP_HEAVISIDE,
    HS_OP_SIGN,
    HS_OP_FLOOR,
    HS_OP_ERF,
    HS_OP_ERFC,
    HS_OP_LOG_GAMMA,
    HS_OP_ATAN2,
    HS_OP_MAX,
    HS_OP_MIN,
    HS_OP_MOD,
    HS_OP_BESSEL_J,
    HS_OP_BESSEL_Y,
    HS_OP_BESSEL_I,

    /* These arise only in derivatives. */
    HS_OP_SCALE,     /* a·b, but 0 where b is 0, even if a is infinite or undefined */
    HS_OP_QUOTIENT,  /* a/b, but undefined where b is 0 */
    HS_OP_POLYGAMMA, /* ψ⁽ᵃ⁾(b) */

    /* These arise only where equations are rewritten for tighter enclosures. */
    HS_OP_SHARE,           /* a/(a + b) */
    HS_OP_BERNOULLI,       /* a/(eᵃ − 1), which is 1 at 0 */
    HS_OP_BERNOULLI_SLOPE, /* its derivative */
} HsOp;

#define HS_MOST_OPERANDS 3

/* XPP divides by this in place of zero, so that 0/0 is 0 and 1/0 is finite. */
static inline double hs_op_divide(double a, double b)
{
    return G_LIKELY(b != 0) ? a / b : a / 2.23e-15;
}

static inline double hs_op_scale(double a, double b)
{
    return b == 0 ? 0 : a * b;
}

size_t hs_op_count_operands(HsOp op);

/* Operands that the operation does not take are ignored. */
double hs_op_apply(HsOp op, double a, double b, double c);
