/* When the state moves by s, at every lag, a sum of variables with constant coefficients d moves by
 * d·s. The equations stay the same if d·s is a whole number of periods wherever such a sum enters
 * sin, cos, tan or mod, and is zero wherever it enters anything else. */
#include "model/angles.h"

#include "model/reader/program.h"

#define SAME_NUMBER 1e-13 /* relative: coefficients that only rounding sets apart */
#define PAST_END 1e-9     /* of a period: a state this near the range's closed end is at that end */

enum {
    MOST_HARMONICS = 64 /* times that the period of the first term may go into the common one */
};

typedef struct {
    size_t n;
    double *fixed; /* the d with d·s = 0, in reduced echelon form: row j ends with 1 in column j */
    GArray *waves; /* of n doubles: the d/period, whose product with s must be whole */
} Conditions;

static double sum_or_zero(double a, double b)
{
    return fabs(a + b) > SAME_NUMBER * fabs(a) ? a + b : 0;
}

static void subtract_row(size_t n, double factor, const double *row, double *from)
{
    for (size_t j = 0; j < n && factor != 0; j++)
        from[j] = sum_or_zero(from[j], -factor * row[j]);
}

static bool is_tied(const Conditions *conditions, size_t j)
{
    return conditions->fixed[j * conditions->n + j] != 0;
}

/* Requires d·s = 0. NULL stands for d = 0. */
static void hold_fixed(Conditions *conditions, const double *d)
{
    const size_t n = conditions->n;
    double row[HS_MOST_VARIABLES];
    size_t last = HS_NONE;

    if (d == NULL)
        return;
    memcpy(row, d, n * sizeof *d);
    for (size_t j = 0; j < n; j++)
        if (is_tied(conditions, j))
            subtract_row(n, row[j], conditions->fixed + j * n, row);
    for (size_t j = 0; j < n; j++)
        last = row[j] != 0 ? j : last;
    if (last == HS_NONE)
        return;

    double *added = conditions->fixed + last * n;
    for (size_t j = 0; j < n; j++)
        added[j] = row[j] / row[last];
    for (size_t j = last + 1; j < n; j++)
        subtract_row(n, conditions->fixed[j * n + last], added, conditions->fixed + j * n);
}

/* p a + q b, or NULL for zero. */
static double *combination_new(size_t n, double p, const double *a, double q, const double *b)
{
    double *sum = a != NULL || b != NULL ? g_new(double, n) : NULL;

    for (size_t j = 0; j < n && sum != NULL; j++)
        sum[j] = sum_or_zero(a != NULL ? p * a[j] : 0, b != NULL ? q * b[j] : 0);
    return sum;
}

/* The value of a register that holds an ordinary number, and else NaN. */
static double constant_in(const HsTape *tape, size_t index)
{
    return index < tape->setup.first && isnormal(tape->constants[index]) ? tape->constants[index]
                                                                         : NAN;
}

/* The period of an instruction in its first operand, or NaN. */
static double period_of(const HsTape *tape, const HsInstruction *instruction)
{
    if (instruction->op == HS_OP_SIN || instruction->op == HS_OP_COS)
        return 2 * G_PI;
    if (instruction->op == HS_OP_TAN)
        return G_PI;
    if (instruction->op == HS_OP_MOD && constant_in(tape, instruction->operands[1]) > 0)
        return constant_in(tape, instruction->operands[1]);
    return NAN;
}

/* Returns the d of an instruction's result, or else notes what its operands must meet. */
static double *follow(Conditions *conditions, const HsTape *tape, const HsInstruction *instruction,
                      double *const *moves)
{
    const size_t n = conditions->n;
    const HsOp op = instruction->op;
    const double *a = moves[instruction->operands[0]];
    const double *b = moves[instruction->operands[1]];
    const double left = constant_in(tape, instruction->operands[0]);
    const double right = constant_in(tape, instruction->operands[1]);
    const double period = period_of(tape, instruction);

    if (op == HS_OP_ADD || op == HS_OP_SUBTRACT)
        return combination_new(n, 1, a, op == HS_OP_ADD ? 1 : -1, b);
    if (op == HS_OP_NEGATE)
        return combination_new(n, -1, a, 0, NULL);
    if (op == HS_OP_MULTIPLY && !isnan(left))
        return combination_new(n, left, b, 0, NULL);
    if ((op == HS_OP_MULTIPLY || op == HS_OP_DIVIDE) && !isnan(right))
        return combination_new(n, op == HS_OP_MULTIPLY ? right : 1 / right, a, 0, NULL);
    if (!isnan(period) && a != NULL) {
        g_autofree double *wave = combination_new(n, 1 / period, a, 0, NULL);
        g_array_append_vals(conditions->waves, wave, 1);
        return NULL;
    }
    for (size_t i = 0; i < hs_op_count_operands(op); i++)
        hold_fixed(conditions, moves[instruction->operands[i]]);
    return NULL;
}

static void find_conditions(Conditions *conditions, const HsModel *model, const HsTape *tape)
{
    const HsStage *body = &tape->body;
    const size_t n = model->n;
    g_autofree double **moves = g_new0(double *, tape->n_registers);
    size_t next = body->first;

    for (size_t k = 0; k < body->n_loads; k++, next++) {
        if (body->loads[k].input != HS_INPUT_STATE)
            continue;
        moves[next] = g_new0(double, n);
        moves[next][body->loads[k].index % n] = 1;
        if (model->variables[body->loads[k].index % n].nonnegative)
            hold_fixed(conditions, moves[next]);
    }
    for (size_t k = 0; k < body->n_instructions; k++, next++)
        moves[next] = follow(conditions, tape, &body->instructions[k], moves);
    for (size_t i = 0; i < n; i++)
        hold_fixed(conditions, moves[tape->outputs[i]]);
    for (size_t k = 0; k < tape->n_registers; k++)
        g_free(moves[k]);
}

/* The least multiple of a direction that is a whole number of periods of every wave, or 0. */
static double common_period(const Conditions *conditions, const double *direction)
{
    const size_t n = conditions->n;
    double first = 0;
    unsigned multiple = 1;

    for (size_t k = 0; k < conditions->waves->len; k++) {
        const double *wave = &g_array_index(conditions->waves, double, (k * n));
        const unsigned step = multiple;
        double frequency = 0;

        for (size_t j = 0; j < n; j++)
            frequency = sum_or_zero(frequency, wave[j] * direction[j]);
        if (frequency == 0)
            continue;
        first = first != 0 ? first : fabs(frequency);

        const double ratio = fabs(frequency) / first;
        while (!(fabs(remainder(multiple * ratio, 1)) <= SAME_NUMBER * multiple * ratio)) {
            multiple += step;
            if (multiple > MOST_HARMONICS)
                return 0;
        }
    }
    return first != 0 && isnormal(multiple / first) ? multiple / first : 0;
}

/* About zero, unless the model gives a range that lies to one side of it. */
static HsRange principal_range(const HsVariable *variable, double period)
{
    const HsRange own = variable->range;

    if (hs_range_is_set(own) && (own.low >= 0 || own.high <= 0))
        return (HsRange){own.low, own.low + period};
    return (HsRange){-period / 2, period / 2};
}

static bool has_waves(const HsTape *tape)
{
    for (size_t k = 0; k < tape->body.n_instructions; k++)
        if (!isnan(period_of(tape, &tape->body.instructions[k])))
            return true;
    return false;
}

/* In one block of memory. */
static HsAngles *find_angles(const HsModel *model)
{
    const size_t n = model->n;
    const HsTape *tape = hs_program_tape(model->program, HS_TAPE_RATES);

    if (model->lags_vary || !has_waves(tape))
        return g_new0(HsAngles, 1);

    HsAngles *angles = g_malloc0(sizeof *angles + n * (sizeof(HsAngle) + n * sizeof(double)));
    g_autofree double *fixed = g_new0(double, (n * n));
    g_autoptr(GArray) waves = g_array_new(false, false, n * sizeof(double));
    Conditions conditions = {n, fixed, waves};

    find_conditions(&conditions, model, tape);
    for (size_t j = 0; j < n; j++) {
        double *shift = (double *)(angles->items + n) + j * n;

        for (size_t i = 0; i < n; i++)
            shift[i] = i == j ? 1 : -fixed[i * n + j];

        const double period = is_tied(&conditions, j) ? 0 : common_period(&conditions, shift);
        for (size_t i = 0; i < n; i++)
            shift[i] *= period;
        if (period > 0)
            angles->items[angles->count++] =
                (HsAngle){j, principal_range(&model->variables[j], period), shift};
    }
    return angles;
}

const HsAngles *hs_model_angles(const HsModel *model)
{
    HsProgram *program = model->program;

    if (G_UNLIKELY(g_atomic_pointer_get(&program->angles) == NULL)) {
        HsAngles *angles = find_angles(model);

        if (!g_atomic_pointer_compare_and_exchange(&program->angles, NULL, angles))
            g_free(angles);
    }
    return g_atomic_pointer_get(&program->angles);
}

const HsAngle *hs_model_find_angle(const HsModel *model, size_t output)
{
    const HsAngles *angles = hs_model_angles(model);

    for (size_t k = 0; k < angles->count; k++)
        if (angles->items[k].variable == output)
            return &angles->items[k];
    return NULL;
}

static bool turn_back(const HsAngle *angle, double turns, size_t n, double *state)
{
    if (turns == 0 || !isfinite(turns))
        return false;
    for (size_t j = 0; j < n; j++)
        state[j] -= turns * angle->shift[j];
    return true;
}

/* A range about zero holds its upper end, as −π < θ ≤ π does. Any other holds its lower end. */
bool hs_angles_wrap(const HsModel *model, double *state)
{
    const HsAngles *angles = hs_model_angles(model);
    bool moved = false;

    for (size_t k = 0; k < angles->count; k++) {
        const HsAngle *angle = &angles->items[k];
        const HsRange range = angle->range;
        const double turns = (state[angle->variable] - range.low) / hs_range_width(range);

        moved |= turn_back(angle, floor(turns + (range.low == -range.high ? -PAST_END : PAST_END)),
                           model->n, state);
    }
    return moved;
}

bool hs_angles_move_near(const HsModel *model, const double *other, double *state)
{
    const HsAngles *angles = hs_model_angles(model);
    bool moved = false;

    for (size_t k = 0; k < angles->count; k++) {
        const HsAngle *angle = &angles->items[k];
        const double gap = state[angle->variable] - other[angle->variable];

        moved |= turn_back(angle, round(gap / hs_range_width(angle->range)), model->n, state);
    }
    return moved;
}
