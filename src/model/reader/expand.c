#include "model/reader/expand.h"

#include "model/capacity.h"

typedef struct {
    const HsNode *node;
    bool open; /* it is being written out, so to meet it again is a circle */
    bool warned;
} Definition;

struct HsExpander {
    HsGraph *graph;
    HsDiagnosticLog *diagnostics;
    const HsNode *time;
    bool at_start, warned_of_shift;
    Definition *definitions; /* by the symbol's id */
    const HsSymbol *fixed;   /* the fixed quantity being written out, or NULL */
    GHashTable *lag_uses;    /* from a lag to the first call that has it */
    const HsExpression *first_delay;
    size_t depth, terms;
};

static const HsNode *expand(HsExpander *expander, const HsExpression *expression,
                            const HsNode *const *arguments);

HsExpander *hs_expander_new(const HsSyntax *syntax, HsGraph *graph, HsDiagnosticLog *diagnostics)
{
    HsExpander *expander = g_new(HsExpander, 1);

    *expander = (HsExpander){
        .graph = graph,
        .diagnostics = diagnostics,
        .time = hs_graph_input(graph, HS_INPUT_TIME, 0),
        .definitions = g_new0(Definition, syntax->symbols->all->len + 1),
        .lag_uses = g_hash_table_new(NULL, NULL),
    };
    return expander;
}

HsExpander *hs_expander_new_at_start(const HsSyntax *syntax, HsGraph *graph, double time,
                                     HsDiagnosticLog *diagnostics)
{
    HsExpander *expander = hs_expander_new(syntax, graph, diagnostics);

    expander->time = hs_graph_constant(graph, time);
    expander->at_start = true;
    return expander;
}

void hs_expander_free(HsExpander *expander)
{
    g_hash_table_unref(expander->lag_uses);
    g_free(expander->definitions);
    g_free(expander);
}

HsPlace hs_expander_lag_place(const HsExpander *expander, const HsNode *lag)
{
    const HsExpression *use = g_hash_table_lookup(expander->lag_uses, lag);

    return (use != NULL ? use : expander->first_delay)->place;
}

static const HsNode *zero(const HsExpander *expander)
{
    return hs_graph_constant(expander->graph, 0);
}

static const HsNode *expand_body(HsExpander *expander, const HsSymbol *symbol,
                                 const HsExpression *body, const HsNode *const *arguments)
{
    Definition *definition = &expander->definitions[symbol->id];

    if (definition->open) {
        hs_log_error(expander->diagnostics, symbol->place, _("“%s” is defined in terms of itself."),
                     symbol->name);
        return zero(expander);
    }
    definition->open = true;
    const HsNode *node = expand(expander, body, arguments);
    definition->open = false;
    return node;
}

static const HsNode *expand_definition(HsExpander *expander, const HsSymbol *symbol)
{
    Definition *definition = &expander->definitions[symbol->id];
    const HsSymbol *outer = expander->fixed;

    if (definition->node != NULL)
        return definition->node;
    expander->fixed = symbol->kind == HS_SYMBOL_FIXED && !expander->at_start ? symbol : NULL;
    definition->node = expand_body(expander, symbol,
                                   hs_symbol_is_state(symbol) ? symbol->start : symbol->body, NULL);
    expander->fixed = outer;
    return definition->node;
}

const HsNode *hs_expand_symbol(HsExpander *expander, const HsSymbol *symbol)
{
    if (!expander->at_start && hs_symbol_is_state(symbol))
        return hs_graph_input(expander->graph, HS_INPUT_STATE, symbol->index);
    if (!expander->at_start && symbol->kind == HS_SYMBOL_PARAMETER)
        return hs_graph_input(expander->graph, HS_INPUT_PARAMETER, symbol->index);

    switch (symbol->kind) {
    case HS_SYMBOL_TIME:
        return expander->time;
    case HS_SYMBOL_CONSTANT:
        return hs_graph_constant(expander->graph, symbol->value);
    case HS_SYMBOL_FUNCTION:
        return expand_body(expander, symbol, symbol->body, &expander->time);
    default:
        return expand_definition(expander, symbol);
    }
}

static const HsNode *expand_name(HsExpander *expander, const HsExpression *name)
{
    const HsSymbol *symbol = name->symbol;

    if (expander->fixed != NULL && symbol->kind == HS_SYMBOL_FIXED &&
        symbol->id > expander->fixed->id && !expander->definitions[symbol->id].warned) {
        expander->definitions[symbol->id].warned = true;
        hs_log_xpp_differs(expander->diagnostics, name->place,
                           _("“%s” is used above its definition. It is taken as written; XPP would "
                             "use its value from the evaluation before."),
                           symbol->name);
    }
    return hs_expand_symbol(expander, symbol);
}

/* Moves one leaf back in time by the lag in `data`. */
static const HsNode *shift_leaf(HsGraph *graph, const HsNode *leaf, const HsNode *own_lag,
                                void *data)
{
    const HsNode *lag = data;

    if (leaf->op == HS_OP_DELAYED)
        return hs_graph_delayed(graph, leaf->index,
                                hs_graph_binary(graph, HS_OP_ADD, lag, own_lag));
    if (leaf->input == HS_INPUT_STATE)
        return hs_graph_delayed(graph, leaf->index, lag);
    return leaf->input == HS_INPUT_TIME ? hs_graph_binary(graph, HS_OP_SUBTRACT, leaf, lag) : NULL;
}

static const HsNode *delay(HsExpander *expander, const HsExpression *call, const HsNode *value,
                           const HsNode *lag)
{
    if (expander->at_start) {
        hs_log_error(expander->diagnostics, call->place,
                     _("A value or a start cannot be delayed."));
        return value;
    }
    if (expander->first_delay == NULL)
        expander->first_delay = call;
    if (!g_hash_table_contains(expander->lag_uses, lag))
        g_hash_table_insert(expander->lag_uses, (void *)lag, (void *)call);
    if (hs_node_is_input(value, HS_INPUT_STATE))
        return hs_graph_delayed(expander->graph, value->index, lag);

    if (!expander->warned_of_shift)
        hs_log_xpp_differs(expander->diagnostics, call->place,
                           _("This delay is taken as written; XPP can delay only a variable."));
    expander->warned_of_shift = true;
    expander->terms += value->id;
    hs_graph_substitute(expander->graph, &value, 1, shift_leaf, (void *)lag);
    return value;
}

static const HsNode *expand_delay(HsExpander *expander, const HsExpression *call,
                                  const HsNode *value, const HsNode *lag)
{
    if (!expander->at_start && !hs_node_varies(value) && !hs_log_failed(expander->diagnostics))
        hs_log_error(expander->diagnostics, (call->first != NULL ? call->first : call)->place,
                     _("Only what changes in time can be delayed. Write delay(variable, lag)."));
    return delay(expander, call, value, lag);
}

/* t − when, with t cancelled if `when` is t plus and minus other terms. */
static const HsNode *lag_of(HsExpander *expander, const HsNode *when)
{
    HsGraph *graph = expander->graph;
    const HsNode *lag = zero(expander);

    for (; when->op == HS_OP_ADD || when->op == HS_OP_SUBTRACT; expander->terms++) {
        const bool sum = when->op == HS_OP_ADD;
        const bool second = sum && !hs_node_uses(when->operands[0], HS_INPUT_TIME);

        lag =
            hs_graph_binary(graph, sum ? HS_OP_SUBTRACT : HS_OP_ADD, lag, when->operands[!second]);
        when = when->operands[second];
    }
    return hs_graph_binary(graph, HS_OP_ADD, lag,
                           hs_graph_binary(graph, HS_OP_SUBTRACT, expander->time, when));
}

/* x(t − τ), as on paper. */
static const HsNode *expand_past(HsExpander *expander, const HsExpression *call, const HsNode *when)
{
    const HsNode *value = expand_name(expander, call);

    if (when == expander->time || hs_log_failed(expander->diagnostics))
        return value;
    if (hs_node_uses(when, HS_INPUT_TIME))
        return delay(expander, call, value, lag_of(expander, when));
    hs_log_error(expander->diagnostics, call->place,
                 _("The bracket after “%s” must hold a time, such as t - tau. To multiply, "
                   "write * before it."),
                 call->spelling);
    return value;
}

static const HsNode *expand_call(HsExpander *expander, const HsExpression *call,
                                 const HsNode *const *arguments)
{
    HsGraph *graph = expander->graph;
    const HsNode *values[HS_MOST_ARGUMENTS] = {zero(expander)};
    size_t count = 0;

    for (const HsExpression *operand = call->first; operand != NULL; operand = operand->next)
        values[count++] = expand(expander, operand, arguments);
    if (hs_log_failed(expander->diagnostics))
        return values[0];
    if (call->kind == HS_EXPRESSION_CHOICE)
        return hs_graph_apply(graph, HS_OP_SELECT, values[0], values[1], values[2]);

    switch (call->symbol->kind) {
    case HS_SYMBOL_FUNCTION:
        return expand_body(expander, call->symbol, call->symbol->body, values);
    case HS_SYMBOL_OPERATION:
        return hs_graph_binary(graph, call->symbol->op, values[0], values[1]);
    case HS_SYMBOL_CEILING:
        return hs_graph_unary(
            graph, HS_OP_NEGATE,
            hs_graph_unary(graph, HS_OP_FLOOR, hs_graph_unary(graph, HS_OP_NEGATE, values[0])));
    case HS_SYMBOL_DELAY:
        return expand_delay(expander, call, values[0], values[1]);
    default:
        return expand_past(expander, call, values[0]);
    }
}

static const HsNode *join(HsGraph *graph, HsJoint joint, const HsNode *a, const HsNode *b)
{
    static const HsOp ops[] = {
        [HS_JOINT_PLUS] = HS_OP_ADD,    [HS_JOINT_MINUS] = HS_OP_SUBTRACT,
        [HS_JOINT_OR] = HS_OP_OR,       [HS_JOINT_TIMES] = HS_OP_MULTIPLY,
        [HS_JOINT_OVER] = HS_OP_DIVIDE, [HS_JOINT_AND] = HS_OP_AND,
        [HS_JOINT_POWER] = HS_OP_POWER, [HS_JOINT_LESS] = HS_OP_LESS,
        [HS_JOINT_EQUAL] = HS_OP_EQUAL, [HS_JOINT_LESS_EQUAL] = HS_OP_LESS_EQUAL,
    };

    switch (joint) {
    case HS_JOINT_GREATER:
        return hs_graph_binary(graph, HS_OP_LESS, b, a);
    case HS_JOINT_GREATER_EQUAL:
        return hs_graph_binary(graph, HS_OP_LESS_EQUAL, b, a);
    case HS_JOINT_UNEQUAL:
        return hs_graph_unary(graph, HS_OP_NOT, hs_graph_binary(graph, HS_OP_EQUAL, a, b));
    default:
        return hs_graph_binary(graph, ops[joint], a, b);
    }
}

static const HsNode *expand_by_kind(HsExpander *expander, const HsExpression *expression,
                                    const HsNode *const *arguments)
{
    switch (expression->kind) {
    case HS_EXPRESSION_NUMBER:
        return hs_graph_constant(expander->graph, expression->value);
    case HS_EXPRESSION_NAME:
        return arguments != NULL && expression->symbol->kind == HS_SYMBOL_ARGUMENT
                   ? arguments[expression->symbol->index]
                   : expand_name(expander, expression);
    case HS_EXPRESSION_CALL:
    case HS_EXPRESSION_CHOICE:
        return expand_call(expander, expression, arguments);
    case HS_EXPRESSION_NEGATION:
        return hs_graph_unary(expander->graph, HS_OP_NEGATE,
                              expand(expander, expression->first, arguments));
    default:
        break;
    }

    const HsNode *node = expand(expander, expression->first, arguments);
    for (const HsExpression *next = expression->first->next; next != NULL; next = next->next)
        node = join(expander->graph, next->joint, node, expand(expander, next, arguments));
    return node;
}

static const HsNode *expand(HsExpander *expander, const HsExpression *expression,
                            const HsNode *const *arguments)
{
    if (expression == NULL || hs_log_failed(expander->diagnostics))
        return zero(expander);
    if (expander->depth == HS_DEEPEST_EXPANSION) {
        hs_log_too_large(expander->diagnostics, expression->place,
                         _("The definitions are nested too deeply: the limit is %d levels."),
                         HS_DEEPEST_EXPANSION);
        return zero(expander);
    }
    if (++expander->terms > HS_MOST_EXPANDED_TERMS ||
        hs_graph_size(expander->graph) > HS_MOST_DISTINCT_TERMS) {
        hs_log_too_large(expander->diagnostics, expression->place,
                         _("The model is too large once its functions are written out: the "
                           "limit is %d terms, %d of them distinct."),
                         HS_MOST_EXPANDED_TERMS, HS_MOST_DISTINCT_TERMS);
        return zero(expander);
    }

    expander->depth++;
    const HsNode *node = expand_by_kind(expander, expression, arguments);
    expander->depth--;
    return node;
}

const HsNode *hs_expand(HsExpander *expander, const HsExpression *expression)
{
    return expand(expander, expression, NULL);
}
