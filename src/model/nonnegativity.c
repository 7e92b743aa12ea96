#include "model/nonnegativity.h"

#include "model/algebra/interval.h"
#include "model/reader/program.h"

static void let_range(const HsField *field, HsRange *box, size_t variable, double low)
{
    for (size_t k = 0; k < field->n_lags; k++)
        box[k * field->n + variable] = (HsRange){low, INFINITY};
}

/* Each variable that fails widens the box, and so may take others with it. */
void hs_field_keep_nonnegative(const HsField *field, const HsAxis *axis, bool *kept)
{
    const HsTape *tape = hs_program_tape(field->model->program, HS_TAPE_RATES);
    g_autofree double *registers = g_new0(double, tape->n_registers + 1);
    g_autofree HsInterval *intervals = g_new0(HsInterval, tape->n_registers + 1);
    g_autofree HsRange *box = g_new0(HsRange, (field->n_lags * field->n));

    hs_tape_set_up(tape, field->values, registers);
    for (size_t i = 0; i < field->n; i++) {
        kept[i] = kept[i] && i < field->n_differential;
        let_range(field, box, i, kept[i] ? 0 : -INFINITY);
    }
    for (bool shrunk = true; shrunk;) {
        shrunk = false;
        for (size_t i = 0; i < field->n; i++) {
            if (!kept[i])
                continue;
            box[i].high = 0;
            hs_tape_enclose(tape, registers, box, axis, intervals);
            const HsInterval rate = intervals[tape->outputs[i]];
            kept[i] = !hs_interval_is_empty(rate) && rate.low >= 0;
            shrunk |= !kept[i];
            let_range(field, box, i, kept[i] ? 0 : -INFINITY);
        }
    }
}

HsModel *hs_model_with_populations(HsModel *origin, const bool *populations)
{
    HsModel *model = g_atomic_rc_box_dup(sizeof *origin, origin);

    model->origin = hs_model_ref(origin);
    model->variables = g_memdup2(origin->variables, origin->n * sizeof *origin->variables);
    for (size_t i = 0; i < model->n; i++)
        model->variables[i].nonnegative = populations[i];
    return model;
}
