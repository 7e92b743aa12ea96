#include "model/field.h"

#include "model/algebra/interval.h"
#include "model/reader/program.h"

G_STATIC_ASSERT(HS_TAPE_COUNT <= 32);

/* Each tape gets its registers on first use, and is set up again after a parameter changes. */
struct HsRegisters {
    uint32_t ready; /* a bit for each tape that is set up for the present values */
    struct {
        const HsTape *tape;
        double *values;
    } of[HS_TAPE_COUNT];
    HsInterval *intervals;
    size_t n_intervals;
    double *directions; /* scratch: three laid out like u, then one in the parameters */
};

static void set_up(HsField *field, HsTapeKind kind)
{
    HsRegisters *registers = field->registers;

    if (registers->of[kind].tape == NULL) {
        registers->of[kind].tape = hs_program_tape(field->model->program, kind);
        registers->of[kind].values = g_new(double, registers->of[kind].tape->n_registers + 1);
    }
    hs_tape_set_up(registers->of[kind].tape, field->values, registers->of[kind].values);
    registers->ready |= 1U << kind;
}

static inline const HsTape *prepare(HsField *field, HsTapeKind kind)
{
    if (G_UNLIKELY((field->registers->ready >> kind & 1U) == 0))
        set_up(field, kind);
    return field->registers->of[kind].tape;
}

/* Runs a tape, and copies out its first `count` results. */
static inline void run(HsField *field, HsTapeKind kind, const double *const *inputs, size_t count,
                       double *results)
{
    const HsTape *tape = prepare(field, kind);
    double *registers = field->registers->of[kind].values;

    hs_tape_run(tape, inputs, registers);
    hs_tape_read(tape, registers, 0, count, results);
}

static inline void run_at(HsField *field, HsTapeKind kind, double t, const double *u, size_t count,
                          double *results)
{
    run(field, kind, (const double *[]){[HS_INPUT_TIME] = &t, [HS_INPUT_STATE] = u}, count,
        results);
}

static void update_lags(HsField *field)
{
    run(field, HS_TAPE_CONSTANT_LAGS, NULL, field->n_lags, field->lags);
}

HsField *hs_field_new(HsModel *model, const double *values)
{
    HsField *field = g_new(HsField, 1);

    *field = (HsField){
        .model = hs_model_ref(model),
        .n = model->n,
        .n_differential = model->n_differential,
        .n_lags = model->n_lags,
        .values = g_new0(double, model->n_parameters + 1),
        .lags = g_new(double, model->n_lags),
        .registers = g_new0(HsRegisters, 1),
    };
    for (size_t i = 0; i < model->n_parameters; i++)
        field->values[i] = values != NULL ? values[i] : model->parameters[i].value;
    update_lags(field);
    return field;
}

HsField *hs_field_copy(const HsField *field)
{
    return hs_field_new(field->model, field->values);
}

void hs_field_free(HsField *field)
{
    if (field == NULL)
        return;
    for (size_t i = 0; i < HS_TAPE_COUNT; i++)
        g_free(field->registers->of[i].values);
    g_free(field->registers->intervals);
    g_free(field->registers->directions);
    g_free(field->registers);
    g_free(field->lags);
    g_free(field->values);
    hs_model_unref(field->model);
    g_free(field);
}

void hs_field_set(HsField *field, size_t parameter, double value)
{
    if (field->values[parameter] == value)
        return;
    field->values[parameter] = value;
    field->registers->ready = 0;
    update_lags(field);
}

bool hs_field_check(const HsField *field, GError **error)
{
    const HsModel *model = field->model;

    for (size_t k = 1; k < field->n_lags; k++) {
        HsPlace place;
        g_autofree char *message = hs_program_check_lag(model, k, field->values, &place);

        if (message != NULL) {
            g_set_error(error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID, "%s:%zu:%zu: %s",
                        model->file_name, place.line, place.column, message);
            return false;
        }
    }
    return true;
}

double hs_field_longest_lag(const HsField *field)
{
    double longest = 0;

    for (size_t k = 1; k < field->n_lags; k++)
        longest = fmax(longest, field->lags[k]);
    return longest;
}

size_t hs_field_cost(const HsField *field)
{
    return hs_program_tape(field->model->program, HS_TAPE_JACOBIAN)->body.n_instructions + 1;
}

bool hs_field_reads(const HsField *field, size_t lag, size_t variable)
{
    return field->model->program->reads[lag * field->n + variable];
}

void hs_field_spread(const HsField *field, const double *state, double *u)
{
    for (size_t k = 0; k < field->n_lags; k++)
        memmove(u + k * field->n, state, field->n * sizeof *u);
}

void hs_field_eval(HsField *field, double t, const double *u, double *f)
{
    run_at(field, HS_TAPE_RATES, t, u, field->n, f);
}

void hs_field_eval_aux(HsField *field, double t, const double *u, double *aux)
{
    run_at(field, HS_TAPE_AUX, t, u, field->model->n_aux, aux);
}

void hs_field_eval_switches(HsField *field, double t, const double *u, double *values)
{
    run_at(field, HS_TAPE_SWITCHES, t, u, field->model->n_switches, values);
}

double hs_field_eval_lag(HsField *field, size_t lag, double t, const double *u)
{
    double value;

    run_at(field, HS_TAPE_LAG + lag, t, u, 1, &value);
    return value;
}

void hs_field_jacobian(HsField *field, double t, const double *u, double *f, double *jacobians)
{
    const size_t n = field->n;

    run_at(field, HS_TAPE_JACOBIAN, t, u, f != NULL ? n : 0, f);
    hs_tape_read(field->registers->of[HS_TAPE_JACOBIAN].tape,
                 field->registers->of[HS_TAPE_JACOBIAN].values, n, field->n_lags * n * n,
                 jacobians);
}

/* The time at which autonomous models are evaluated. */
static const double any_time = 0;

/* Scratch for direction 0, 1 or 2 in the state, or for direction 3, in the parameters. */
static double *direction(HsField *field, size_t which)
{
    const size_t width = field->n_lags * field->n;

    if (field->registers->directions == NULL)
        field->registers->directions = g_new0(double, 3 * width + field->model->n_parameters + 1);
    return field->registers->directions + which * width;
}

/* It is all zeros between calls. */
static double *parameter_direction(HsField *field)
{
    return direction(field, 3);
}

static void run_along_parameter(HsField *field, HsTapeKind kind, const double *u, size_t parameter,
                                size_t count, double *results)
{
    double *unit = parameter_direction(field);
    const double *inputs[HS_INPUT_COUNT] = {
        [HS_INPUT_TIME] = &any_time, [HS_INPUT_STATE] = u, [HS_INPUT_PARAMETER_DIRECTION] = unit};

    unit[parameter] = 1;
    run(field, kind, inputs, count, results);
    unit[parameter] = 0;
}

void hs_field_parameter_derivative(HsField *field, const double *u, size_t parameter, double *df)
{
    run_along_parameter(field, HS_TAPE_PARAMETER_DERIVATIVE, u, parameter, field->n, df);
}

void hs_field_lag_derivative(HsField *field, size_t parameter, double *dlags)
{
    run_along_parameter(field, HS_TAPE_LAG_DERIVATIVE, NULL, parameter, field->n_lags, dlags);
}

void hs_field_jacobian_derivative(HsField *field, const double *u, const double *du,
                                  const double *dvalues, double *djacobians)
{
    const size_t width = field->n_lags * field->n;
    const double *inputs[HS_INPUT_COUNT] = {
        [HS_INPUT_TIME] = &any_time,
        [HS_INPUT_STATE] = u,
        [HS_INPUT_DIRECTION] = du != NULL ? du : memset(direction(field, 0), 0, width * sizeof *du),
        [HS_INPUT_PARAMETER_DIRECTION] = dvalues != NULL ? dvalues : parameter_direction(field),
    };

    run(field, HS_TAPE_JACOBIAN_DERIVATIVE, inputs, width * field->n, djacobians);
}

/* A real multilinear form at complex vectors: the sum, over every choice of a real or an imaginary
 * part from each vector, of i^(imaginary parts chosen) times the form at those parts. */
static void multilinear(HsField *field, HsTapeKind kind, const double *u,
                        const HsComplex *const *vectors, size_t order, HsComplex *result)
{
    const double *inputs[HS_INPUT_COUNT] = {[HS_INPUT_TIME] = &any_time, [HS_INPUT_STATE] = u};
    HsComplex sum[HS_MOST_VARIABLES] = {0};
    double term[HS_MOST_VARIABLES];

    for (unsigned choice = 0; choice < 1U << order; choice++) {
        HsComplex weight = 1;

        for (size_t v = 0; v < order; v++) {
            const bool imaginary = (choice >> v & 1U) != 0;
            double *part = direction(field, v);

            for (size_t j = 0; j < field->n_lags * field->n; j++)
                part[j] = imaginary ? cimag(vectors[v][j]) : creal(vectors[v][j]);
            inputs[HS_INPUT_DIRECTION + v] = part;
            weight *= imaginary ? I : 1;
        }
        run(field, kind, inputs, field->n, term);
        for (size_t i = 0; i < field->n; i++)
            sum[i] += weight * term[i];
    }
    memcpy(result, sum, field->n * sizeof *result);
}

void hs_field_bilinear(HsField *field, const double *u, const HsComplex *a, const HsComplex *b,
                       HsComplex *result)
{
    multilinear(field, HS_TAPE_BILINEAR, u, (const HsComplex *[]){a, b}, 2, result);
}

void hs_field_trilinear(HsField *field, const double *u, const HsComplex *a, const HsComplex *b,
                        const HsComplex *c, HsComplex *result)
{
    multilinear(field, HS_TAPE_TRILINEAR, u, (const HsComplex *[]){a, b, c}, 3, result);
}

bool hs_field_enclose(HsField *field, const HsRange *box, HsRange *f, HsRange *jacobian)
{
    return hs_field_enclose_along(field, NULL, box, f, jacobian);
}

bool hs_field_enclose_along(HsField *field, const HsAxis *axis, const HsRange *box, HsRange *f,
                            HsRange *jacobian)
{
    const HsTapeKind kind = jacobian != NULL ? HS_TAPE_STEADY_JACOBIAN : HS_TAPE_STEADY;
    const HsTape *tape = prepare(field, kind);
    HsRegisters *registers = field->registers;
    const size_t n = field->n;

    if (registers->n_intervals < tape->n_registers) {
        registers->n_intervals = tape->n_registers;
        registers->intervals = g_renew(HsInterval, registers->intervals, tape->n_registers);
    }
    hs_tape_enclose(tape, registers->of[kind].values, box, axis, registers->intervals);
    return hs_tape_read_bounds(tape, registers->intervals, n, f, n, jacobian);
}

const HsTape *hs_field_steady_tape(const HsField *field)
{
    return hs_program_tape(field->model->program, HS_TAPE_STEADY);
}
