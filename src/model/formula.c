#include "model/formula.h"

#include "model/reader/bind.h"
#include "model/reader/expand.h"
#include "model/reader/program.h"

struct HsFormula {
    HsTape *tape;
};

const HsNode *hs_formula_expand(const HsModel *model, const char *text, HsGraph *graph,
                                GError **error)
{
    const HsSyntax *syntax = model->program->syntax;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(HsDiagnosticLog) diagnostics = hs_log_new();
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(HsExpander) expander = hs_expander_new(syntax, graph, diagnostics);
    const HsNode *root = hs_expand(expander, hs_bind_text(syntax, valid, pool, diagnostics));

    if (hs_node_uses(root, HS_INPUT_STATE))
        hs_log_error(diagnostics, (HsPlace){1, 1, 0},
                     _("Only t and parameters can stand here, not the model’s variables."));
    if (hs_log_failed(diagnostics)) {
        g_set_error_literal(error, HS_MODEL_ERROR, (int)diagnostics->code,
                            diagnostics->leading.message);
        return NULL;
    }
    return root;
}

HsFormula *hs_formula_read(HsModel *model, const char *text, GError **error)
{
    g_autoptr(HsGraph) graph = hs_graph_new();
    const HsNode *root = hs_formula_expand(model, text, graph, error);

    if (root == NULL)
        return NULL;

    HsFormula *formula = g_new(HsFormula, 1);
    formula->tape = hs_tape_new(graph, &root, 1);
    return formula;
}

void hs_formula_free(HsFormula *formula)
{
    if (formula == NULL)
        return;
    hs_tape_free(formula->tape);
    g_free(formula);
}

double hs_formula_eval(const HsFormula *formula, const double *values, double t)
{
    return hs_tape_evaluate(
        formula->tape,
        (const double *[HS_INPUT_COUNT]){[HS_INPUT_PARAMETER] = values, [HS_INPUT_TIME] = &t});
}
