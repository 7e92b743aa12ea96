#include "model/algebra/interval.h"

#include <float.h>

/* Relative errors, with room to spare: of arithmetic, of libm, and of the special functions. */
#define ROUNDING DBL_EPSILON
#define LIBRARY_ERROR (16 * DBL_EPSILON)
#define SPECIAL_ERROR 1e-12

/* Where ln Γ is least, on the positive axis. */
#define LOG_GAMMA_MINIMUM 1.4616321449683623

static const HsInterval empty = {INFINITY, -INFINITY, .gaps = true};
static const HsInterval everything = {-INFINITY, INFINITY, .gaps = false};
static const HsInterval pole = {-INFINITY, INFINITY, .gaps = true, .jumps = true};
static const HsInterval true_or_false = {0, 1, .jumps = true};

static HsInterval between(double low, double high)
{
    return (HsInterval){.low = low, .high = high};
}

static HsInterval point(double value)
{
    return isnan(value) ? empty : between(value, value);
}

static bool contains(HsInterval x, double value)
{
    return x.low <= value && value <= x.high;
}

static bool is_point(HsInterval x)
{
    return x.low == x.high;
}

static HsInterval with_flags_of(HsInterval x, HsInterval other)
{
    x.gaps |= other.gaps;
    x.jumps |= other.jumps;
    return x;
}

static HsInterval hull(HsInterval a, HsInterval b)
{
    return (HsInterval){MIN(a.low, b.low), MAX(a.high, b.high), a.gaps || b.gaps,
                        a.jumps || b.jumps};
}

/* Moves computed ends outwards. Zero stays exact, and an end such as ∞ − ∞ becomes infinite. */
static HsInterval rounded(double low, double high, double error)
{
    return between(isnan(low) ? -INFINITY : low * (1 - copysign(error, low)),
                   isnan(high) ? INFINITY : high * (1 + copysign(error, high)));
}

static HsInterval negate(HsInterval x)
{
    return between(-x.high, -x.low);
}

static HsInterval magnitude(HsInterval x)
{
    return between(MAX(0, MAX(x.low, -x.high)), MAX(-x.low, x.high));
}

/* At the end of an interval, 0·∞ is 0. */
static double end_product(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static inline HsInterval span_of(const double corners[static 4], double error)
{
    return rounded(MIN(MIN(corners[0], corners[1]), MIN(corners[2], corners[3])),
                   MAX(MAX(corners[0], corners[1]), MAX(corners[2], corners[3])), error);
}

static inline HsInterval add(HsInterval a, HsInterval b)
{
    return rounded(a.low + b.low, a.high + b.high, ROUNDING);
}

static inline HsInterval multiply(HsInterval a, HsInterval b)
{
    if (a.low > 0 && b.low > 0)
        return rounded(a.low * b.low, a.high * b.high, ROUNDING);
    return span_of((double[]){end_product(a.low, b.low), end_product(a.low, b.high),
                              end_product(a.high, b.low), end_product(a.high, b.high)},
                   ROUNDING);
}

static HsInterval reciprocal(HsInterval x)
{
    if (x.low < 0 && x.high > 0)
        return pole;
    if (x.low == 0 && x.high == 0)
        return empty;

    HsInterval result =
        rounded(x.high == 0 ? -INFINITY : 1 / x.high, x.low == 0 ? INFINITY : 1 / x.low, ROUNDING);
    result.gaps = contains(x, 0);
    return result;
}

static HsInterval divide(HsInterval a, HsInterval b)
{
    const HsInterval inverse = reciprocal(b);

    if (hs_interval_is_empty(inverse))
        return contains(a, 0) ? with_flags_of(point(0), empty) : empty;
    return with_flags_of(multiply(a, inverse), inverse);
}

/* The part of x within a function's domain. */
static HsInterval restrict_to(HsInterval x, double low, double high)
{
    return (HsInterval){MAX(x.low, low), MIN(x.high, high), .gaps = x.low < low || x.high > high};
}

/* Trims what rounding has put beyond a function's range. */
static HsInterval clamp_to(HsInterval x, double low, double high)
{
    x.low = MAX(x.low, low);
    x.high = MIN(x.high, high);
    return x;
}

/* a/(a + b) = 1/(1 + b/a), in which each occurs once. */
static HsInterval share(HsInterval a, HsInterval b)
{
    const bool alike = (a.low >= 0 && b.low >= 0) || (a.high <= 0 && b.high <= 0);

    if (alike && contains(a, 0) && contains(b, 0))
        return (HsInterval){0, 1, .gaps = true, .jumps = true};
    if (alike) {
        const HsInterval p = magnitude(a), q = magnitude(b);
        const double low = 1 / (1 + q.high / p.low);
        const double high = 1 / (1 + q.low / p.high);

        return clamp_to(rounded(low, high, 3 * ROUNDING), 0, 1);
    }
    if (contains(a, 0))
        return divide(a, add(a, b));
    return reciprocal(add(point(1), divide(b, a)));
}

static HsInterval from_ends(double first, double second, double error)
{
    if (isnan(first) || isnan(second))
        return pole;
    return rounded(MIN(first, second), MAX(first, second), error);
}

static HsInterval monotone(HsOp op, HsInterval x)
{
    if (hs_interval_is_empty(x))
        return empty;

    const double first = hs_op_apply(op, x.low, 0, 0);
    const double second = is_point(x) ? first : hs_op_apply(op, x.high, 0, 0);
    return with_flags_of(
        from_ends(first, second, op == HS_OP_BERNOULLI_SLOPE ? SPECIAL_ERROR : LIBRARY_ERROR), x);
}

static HsInterval staircase(HsOp op, HsInterval x)
{
    const double low = hs_op_apply(op, x.low, 0, 0);
    const double high = hs_op_apply(op, x.high, 0, 0);

    return (HsInterval){low, high, .jumps = low != high};
}

static HsInterval integer_power(HsInterval x, double n)
{
    if (n < 0)
        x = reciprocal(fmod(n, 2) == 0 ? magnitude(x) : x);
    if (hs_interval_is_empty(x))
        return between(DBL_MAX, INFINITY);

    const HsInterval base = fmod(n, 2) == 0 ? magnitude(x) : x;
    return with_flags_of(rounded(pow(base.low, fabs(n)), pow(base.high, fabs(n)), LIBRARY_ERROR),
                         x);
}

static HsInterval power(HsInterval base, HsInterval exponent)
{
    if (is_point(exponent) && exponent.low == floor(exponent.low))
        return integer_power(base, exponent.low);
    if (base.low < 0 && floor(exponent.high) >= exponent.low)
        return pole;

    const HsInterval x = restrict_to(base, 0, INFINITY);
    if (hs_interval_is_empty(x))
        return empty;

    const double corners[] = {pow(fabs(x.low), exponent.low), pow(fabs(x.low), exponent.high),
                              pow(fabs(x.high), exponent.low), pow(fabs(x.high), exponent.high)};
    return with_flags_of(span_of(corners, LIBRARY_ERROR), x);
}

/* Whether x may hold phase + k·period for some integer k. */
static bool meets(HsInterval x, double phase, double period)
{
    const HsInterval turns =
        rounded((x.low - phase) / period, (x.high - phase) / period, LIBRARY_ERROR);

    return floor(turns.high + LIBRARY_ERROR) >= turns.low - LIBRARY_ERROR;
}

static HsInterval wave(HsOp op, HsInterval x, double crest)
{
    const HsInterval ends = monotone(op, x);

    return between(meets(x, crest + G_PI, 2 * G_PI) ? -1 : MAX(ends.low, -1),
                   meets(x, crest, 2 * G_PI) ? 1 : MIN(ends.high, 1));
}

static HsInterval angle(HsInterval y, HsInterval x)
{
    if (contains(y, 0) && x.low <= 0)
        return with_flags_of(rounded(-G_PI, G_PI, LIBRARY_ERROR), true_or_false);
    return span_of((double[]){atan2(y.low, x.low), atan2(y.low, x.high), atan2(y.high, x.low),
                              atan2(y.high, x.high)},
                   LIBRARY_ERROR);
}

static HsInterval modulo(HsInterval a, HsInterval b)
{
    if (is_point(b) && b.low > 0 && !meets(a, 0, b.low))
        return from_ends(hs_op_apply(HS_OP_MOD, a.low, b.low, 0),
                         hs_op_apply(HS_OP_MOD, a.high, b.low, 0), ROUNDING);
    return (HsInterval){MIN(0, 2 * b.low), magnitude(b).high, contains(b, 0), true};
}

static HsInterval log_gamma(HsInterval x)
{
    if (x.low <= 0)
        return pole;

    const HsInterval ends = monotone(HS_OP_LOG_GAMMA, x);
    return contains(x, LOG_GAMMA_MINIMUM)
               ? hull(ends, monotone(HS_OP_LOG_GAMMA, point(LOG_GAMMA_MINIMUM)))
               : ends;
}

/* The values at the ends of x, for a function of an order and an argument. */
static HsInterval special_ends(HsOp op, double order, HsInterval x)
{
    return from_ends(hs_op_apply(op, order, x.low, 0), hs_op_apply(op, order, x.high, 0),
                     SPECIAL_ERROR);
}

/* Iₙ is monotone on each side of 0. For the others, the mean value theorem with |Jₙ′| ≤ 1 and
 * |Yₙ′| ≤ Mₙ₊₁, where the modulus Mₙ = √(Jₙ² + Yₙ²) falls as x grows and rises with n. */
static HsInterval bessel(HsOp op, HsInterval order, HsInterval x)
{
    const double n = trunc(order.low);

    if (n != trunc(order.high) || (op == HS_OP_BESSEL_Y && x.low <= 0))
        return pole;
    if (op == HS_OP_BESSEL_I) {
        const HsInterval ends = special_ends(op, n, x);
        return contains(x, 0) ? hull(ends, special_ends(op, n, point(0))) : ends;
    }

    const double bound = op == HS_OP_BESSEL_J
                             ? 1
                             : hypot(hs_op_apply(HS_OP_BESSEL_J, fabs(n) + 1, x.low, 0),
                                     hs_op_apply(HS_OP_BESSEL_Y, fabs(n) + 1, x.low, 0));
    const double reach = bound * ((x.high - x.low) / 2 + SPECIAL_ERROR);
    const double middle = hs_op_apply(op, n, (x.low + x.high) / 2, 0);
    if (isnan(bound) || (isnan(middle) && isfinite(reach)))
        return pole;
    return rounded(fmax(middle - reach, -bound), fmin(middle + reach, bound), SPECIAL_ERROR);
}

static HsInterval enclose_function(HsOp op, HsInterval x)
{
    switch (op) {
    case HS_OP_SIN:
        return wave(op, x, G_PI_2);
    case HS_OP_COS:
        return wave(op, x, 0);
    case HS_OP_TAN:
        return meets(x, G_PI_2, G_PI) ? pole : monotone(op, x);
    case HS_OP_ASIN:
    case HS_OP_ACOS:
        return monotone(op, restrict_to(x, -1, 1));
    case HS_OP_LOG:
    case HS_OP_LOG10:
    case HS_OP_SQRT:
        return monotone(op, restrict_to(x, 0, INFINITY));
    case HS_OP_TANH:
        return clamp_to(monotone(op, x), -1, 1);
    case HS_OP_COSH:
        return monotone(op, magnitude(x));
    case HS_OP_ABS:
        return magnitude(x);
    case HS_OP_FLOOR:
        return staircase(op, x);
    case HS_OP_LOG_GAMMA:
        return log_gamma(x);
    default:
        return monotone(op, x);
    }
}

/* The operations that are undefined wherever an operand is. Neither operand is empty. */
static HsInterval enclose_strict(HsOp op, HsInterval a, HsInterval b)
{
    switch (op) {
    case HS_OP_ADD:
        return add(a, b);
    case HS_OP_SUBTRACT:
        return add(a, negate(b));
    case HS_OP_MULTIPLY:
    case HS_OP_SCALE:
        return multiply(a, b);
    case HS_OP_DIVIDE:
    case HS_OP_QUOTIENT:
        return divide(a, b);
    case HS_OP_SHARE:
        return share(a, b);
    case HS_OP_NEGATE:
        return negate(a);
    case HS_OP_SQUARE:
        return multiply(magnitude(a), magnitude(a));
    case HS_OP_INTEGER_POWER:
    case HS_OP_POWER:
        return power(a, b);
    case HS_OP_ATAN2:
        return angle(a, b);
    case HS_OP_MOD:
        return modulo(a, b);
    case HS_OP_BESSEL_J:
    case HS_OP_BESSEL_Y:
    case HS_OP_BESSEL_I:
        return bessel(op, a, b);
    case HS_OP_POLYGAMMA:
        return b.low > 0 ? special_ends(op, a.low, b) : pole;
    default:
        return enclose_function(op, a);
    }
}

static HsInterval truth(bool always, bool never)
{
    return always || never ? point(always) : true_or_false;
}

/* An undefined value counts as true, as NaN ≠ 0. */
static bool is_true(HsInterval x)
{
    return !contains(x, 0);
}

static bool is_false(HsInterval x)
{
    return x.low == 0 && x.high == 0 && !x.gaps;
}

/* max(a, b), which is b where a is undefined. */
static HsInterval larger(HsInterval a, HsInterval b)
{
    if (hs_interval_is_empty(b) || a.gaps)
        return hs_interval_is_empty(b) ? b
                                       : with_flags_of(between(b.low, MAX(a.high, b.high)), pole);
    return with_flags_of(with_flags_of(between(MAX(a.low, b.low), MAX(a.high, b.high)), a), b);
}

static HsInterval mirror(HsInterval x)
{
    return with_flags_of(negate(x), x);
}

HsInterval hs_interval_apply(HsOp op, HsInterval a, HsInterval b, HsInterval c)
{
    const bool gaps = a.gaps || b.gaps;

    switch (op) {
    case HS_OP_SELECT:
        if (is_true(a) || is_false(a))
            return is_true(a) ? b : c;
        return with_flags_of(hull(b, c), true_or_false);
    case HS_OP_LESS:
        return truth(!gaps && a.high < b.low, !gaps && a.low >= b.high);
    case HS_OP_LESS_EQUAL:
        return truth(!gaps && a.high <= b.low, !gaps && a.low > b.high);
    case HS_OP_EQUAL:
        return truth(!gaps && is_point(hull(a, b)), !gaps && (a.high < b.low || a.low > b.high));
    case HS_OP_AND:
        return truth(is_true(a) && is_true(b), is_false(a) || is_false(b));
    case HS_OP_OR:
        return truth(is_true(a) || is_true(b), is_false(a) && is_false(b));
    case HS_OP_NOT:
        return truth(is_false(a), is_true(a));
    case HS_OP_HEAVISIDE:
    case HS_OP_SIGN:
        return staircase(op, gaps ? everything : a);
    case HS_OP_MAX:
        return larger(a, b);
    case HS_OP_MIN:
        return mirror(larger(mirror(a), mirror(b)));
    default:
        break;
    }

    /* a·0 under HS_OP_SCALE, a⁰ and 1ᵇ have values even where the other operand has none. */
    HsInterval result = hs_interval_is_empty(a) || hs_interval_is_empty(b)
                            ? empty
                            : with_flags_of(with_flags_of(enclose_strict(op, a, b), a), b);
    if (gaps && op == HS_OP_SCALE && contains(b, 0))
        result = hull(result, point(0));
    if (gaps && op == HS_OP_POWER && (contains(a, 1) || contains(b, 0)))
        result = hull(result, point(1));
    return result;
}

/* Copying the whole struct just after its members were written stalls the processor. */
static inline void store(HsInterval *place, HsInterval x)
{
    place->low = x.low;
    place->high = x.high;
    place->gaps = x.gaps;
    place->jumps = x.jumps;
}

/* What does not depend on the free parameter stays exact, as a whole exponent must. */
static void enclose_setup(const HsStage *setup, const HsAxis *varied, HsInterval *intervals)
{
    HsInterval *result = intervals + setup->first;

    for (size_t i = 0; i < setup->n_loads; i++, result++)
        if (setup->loads[i].index == varied->parameter)
            store(result, between(varied->range.low, varied->range.high));
    for (size_t i = 0; i < setup->n_instructions; i++, result++) {
        const HsInstruction *next = &setup->instructions[i];
        const HsInterval a = intervals[next->operands[0]];
        const HsInterval b = intervals[next->operands[1]];
        const HsInterval c = intervals[next->operands[2]];

        store(result, is_point(a) && is_point(b) && is_point(c)
                          ? point(hs_op_apply(next->op, a.low, b.low, c.low))
                          : hs_interval_apply(next->op, a, b, c));
    }
}

void hs_tape_enclose(const HsTape *tape, const double *registers, const HsRange *box,
                     const HsAxis *varied, HsInterval *intervals)
{
    const HsStage *body = &tape->body;
    HsInterval *result = intervals;

    for (size_t i = 0; i < body->first; i++)
        store(result++, point(registers[i]));
    if (varied != NULL)
        enclose_setup(&tape->setup, varied, intervals);
    for (size_t i = 0; i < body->n_loads; i++) {
        const HsLoad load = body->loads[i];
        store(result++, load.input == HS_INPUT_STATE
                            ? between(box[load.index].low, box[load.index].high)
                            : everything);
    }
    for (size_t i = 0; i < body->n_instructions; i++, result++) {
        const uint32_t *operands = body->instructions[i].operands;
        const HsOp op = body->instructions[i].op;
        const HsInterval *a = &intervals[operands[0]];
        const HsInterval *b = &intervals[operands[1]];
        const bool plain = !(a->gaps | a->jumps | b->gaps | b->jumps);

        /* Most of a search for equilibria is spent on these four. */
        if (plain && (op == HS_OP_MULTIPLY || op == HS_OP_SCALE))
            store(result, multiply(*a, *b));
        else if (plain && op == HS_OP_ADD)
            store(result, add(*a, *b));
        else if (plain && op == HS_OP_SUBTRACT)
            store(result, add(*a, negate(*b)));
        else if (plain && (op == HS_OP_DIVIDE || op == HS_OP_QUOTIENT) && b->low > 0)
            store(result, multiply(*a, rounded(1 / b->high, 1 / b->low, ROUNDING)));
        else
            store(result, hs_interval_apply(op, *a, *b, intervals[operands[2]]));
    }
}

static HsRange range_of(HsInterval x, bool trusted)
{
    return trusted && !hs_interval_is_empty(x) ? (HsRange){x.low, x.high}
                                               : (HsRange){-INFINITY, INFINITY};
}

bool hs_tape_read_bounds(const HsTape *tape, const HsInterval *intervals, size_t n, HsRange *values,
                         size_t first_derivative, HsRange *jacobian)
{
    const uint32_t *derivatives = tape->outputs + first_derivative;
    bool defined = true;

    for (size_t i = 0; i < n; i++) {
        const HsInterval value = intervals[tape->outputs[i]];

        defined &= !hs_interval_is_empty(value);
        values[i] = range_of(value, true);
        for (size_t j = 0; j < n && jacobian != NULL; j++)
            jacobian[i * n + j] = range_of(intervals[derivatives[i * n + j]], !value.jumps);
    }
    return defined;
}
