#include "work/history.h"

#include "model/formula.h"

typedef struct {
    HsHistory history;
    GPtrArray *formulas;
    double *values;
    double *start;
} FormulaHistory;

static void eval_formulas(double t, double *state, void *data)
{
    const FormulaHistory *self = data;

    for (size_t i = 0; i < self->formulas->len; i++)
        state[i] = hs_formula_eval(self->formulas->pdata[i], self->values, t);
}

HsHistory *hs_history_read(const HsField *field, const char *const *texts, GError **error)
{
    HsModel *model = field->model;
    FormulaHistory *self = g_new(FormulaHistory, 1);

    self->formulas = g_ptr_array_new_with_free_func((GDestroyNotify)hs_formula_free);
    self->values = g_memdup2(field->values, model->n_parameters * sizeof *self->values);
    self->start = g_new(double, model->n);
    self->history = (HsHistory){eval_formulas, self, self->start};

    for (size_t i = 0; i < model->n; i++) {
        const HsVariable *variable = &model->variables[i];
        const bool own = texts[i][0] == '\0';
        HsFormula *formula = hs_formula_read(model, own ? variable->history : texts[i], error);
        if (formula == NULL) {
            g_prefix_error(error, "%s: ", variable->name);
            hs_history_free(&self->history);
            return NULL;
        }
        g_ptr_array_add(self->formulas, formula);
        self->start[i] = own && variable->jumps
                             ? variable->start
                             : hs_formula_eval(formula, self->values, model->options.start_time);
    }
    return &self->history;
}

void hs_history_free(HsHistory *history)
{
    if (history == NULL)
        return;
    FormulaHistory *self = history->data;
    g_ptr_array_unref(self->formulas);
    g_free(self->values);
    g_free(self->start);
    g_free(self);
}
