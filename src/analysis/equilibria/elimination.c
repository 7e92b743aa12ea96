/* Each step keeps every root. The first of these that applies is taken, once the terms that
 * equations share have been cancelled:
 *
 * 1. An equation a + b x = 0, in which b is nowhere zero, gives x = −a/b.
 * 2. An equation g h = 0 gives the cases g = 0 and h = 0.
 * 3. As 1, where a and b are never zero together. The poles of −a/b are then no roots.
 * 4. A step function that keeps an equation from 1 or 3 gives a case for each of its sides. */
#include "analysis/equilibria/elimination.h"

#include "analysis/equilibria/simplification.h"
#include "model/angles.h"
#include "model/capacity.h"

#define MOST_WORK 3e6 /* nodes visited: some ten milliseconds */

enum {
    MOST_CASES = 256,
    MOST_PRODUCTS = 8, /* equations that factor: 2⁸ cases */
};

typedef struct {
    HsSimplifier simplifier;
    const HsModel *model;
    size_t n, most_unknowns;
    bool has_parameter;
    GPtrArray *systems;
    size_t n_cases;
} Elimination;

/* The nodes of a case are the n equations, the n entries of the state, and any number of
 * conditions, which must not be negative. */
typedef struct {
    GPtrArray *nodes;
    bool used[HS_MOST_VARIABLES]; /* for each equation, whether it has been solved */
    const HsNode *in_one_piece[HS_MOST_VARIABLES]; /* what it was when last found not to factor */
} Case;

#define NODES(system) ((const HsNode **)(system)->nodes->pdata)
#define NUMBER(value) hs_graph_constant(self->simplifier.graph, value)
#define APPLY(op, a, b) hs_simplify(&self->simplifier, HS_OP_##op, a, b, NULL)

/* a + b x */
typedef struct {
    const HsNode *a, *b;
} Linear;

typedef struct {
    size_t equation, variable, fill;
    Linear form;
} Pivot;

static const HsNode *variable_node(Elimination *self, size_t j)
{
    return hs_graph_input(self->simplifier.graph, HS_INPUT_STATE, j);
}

static Case case_copy(const Case *system)
{
    Case copy = *system;

    copy.nodes = g_ptr_array_copy(system->nodes, NULL, NULL);
    return copy;
}

static void case_clear(Case *system)
{
    g_ptr_array_unref(system->nodes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Case, case_clear)

/* The form of a node from those of its operands. Its `a` is NULL if it is not linear. */
static Linear combine(Elimination *self, const HsNode *node, Linear p, Linear q)
{
    switch (node->op) {
    case HS_OP_INPUT:
        return (Linear){NUMBER(0), NUMBER(1)};
    case HS_OP_NEGATE:
    case HS_OP_ADD:
    case HS_OP_SUBTRACT:
        return (Linear){hs_simplify(&self->simplifier, node->op, p.a, q.a, NULL),
                        hs_simplify(&self->simplifier, node->op, p.b, q.b, NULL)};
    case HS_OP_MULTIPLY:
        g_assert(p.b != NULL && q.b != NULL);
        if (hs_node_is(p.b, 0) || hs_node_is(q.b, 0))
            return (Linear){APPLY(MULTIPLY, p.a, q.a), hs_node_is(p.b, 0)
                                                           ? APPLY(MULTIPLY, p.a, q.b)
                                                           : APPLY(MULTIPLY, p.b, q.a)};
        return (Linear){NULL, NULL};
    default:
        return (Linear){NULL, NULL};
    }
}

static bool find_linear_form(Elimination *self, const HsNode *equation, size_t j, Linear *form)
{
    HsSimplifier *simplifier = &self->simplifier;
    g_autoptr(GPtrArray) nodes = hs_graph_collect(simplifier->graph, &equation, 1);
    g_autofree Linear *forms = g_new0(Linear, equation->id + 1);
    const HsNode *zero = NUMBER(0);

    hs_budget_spend(&simplifier->budget, equation->id / 4.0 + nodes->len);
    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *node = nodes->pdata[k];
        Linear of[2] = {{NULL, NULL}, {NULL, NULL}};

        for (size_t i = 0; i < 2 && node->operands[i] != NULL; i++)
            of[i] = forms[node->operands[i]->id];
        forms[node->id] = hs_simplifier_depends(simplifier, node, j)
                              ? combine(self, node, of[0], of[1])
                              : (Linear){node, zero};
        if (forms[node->id].a == NULL)
            return false;
    }
    *form = (Linear){hs_simplify_sum(simplifier, forms[equation->id].a),
                     hs_simplify_sum(simplifier, forms[equation->id].b)};
    return true;
}

/* An equation's own variable comes first among those that fill the others alike. */
static int by_fill(const void *a, const void *b)
{
    const Pivot *pivots[] = {a, b};
    size_t keys[2];

    for (size_t k = 0; k < 2; k++)
        keys[k] = 2 * pivots[k]->fill + (pivots[k]->equation != pivots[k]->variable);
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

/* Each equation with each of its variables, in Markowitz's order: gates before voltages. */
static GArray *list_pivots(Elimination *self, const Case *system)
{
    const size_t n = self->n;
    GArray *pivots = g_array_new(false, false, sizeof(Pivot));
    g_autofree size_t *counts = g_new0(size_t, 2 * n);

    hs_budget_spend(&self->simplifier.budget, (double)(n * n));
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n && !system->used[i]; j++) {
            if (!hs_simplifier_depends(&self->simplifier, NODES(system)[i], j))
                continue;
            counts[i]++;
            counts[n + j]++;
            /* An angle stays, as it is searched over one period only. */
            if (hs_model_find_angle(self->model, j) == NULL)
                g_array_append_vals(pivots, &(Pivot){.equation = i, .variable = j}, 1);
        }
    }
    for (size_t k = 0; k < pivots->len; k++) {
        Pivot *pivot = &g_array_index(pivots, Pivot, k);
        pivot->fill = (counts[pivot->equation] - 1) * (counts[n + pivot->variable] - 1);
    }
    g_array_sort(pivots, by_fill);
    return pivots;
}

/* One whose operand is defined everywhere, so that its two sides cover all states. */
static const HsNode *find_step_function(Elimination *self, const HsNode *root)
{
    g_autoptr(GPtrArray) nodes = hs_graph_collect(self->simplifier.graph, &root, 1);

    for (size_t k = 0; k < nodes->len; k++) {
        const HsNode *node = nodes->pdata[k];

        if (node->op == HS_OP_HEAVISIDE &&
            !hs_simplifier_bounds(&self->simplifier, node->operands[0]).gaps)
            return node;
    }
    return NULL;
}

/* What the steps 1, 3 and 4 can work with. A pivot that is not found has no form. */
typedef struct {
    Pivot regular, with_poles;
    const HsNode *step;
} Choices;

static Choices find_choices(Elimination *self, const Case *system)
{
    HsSimplifier *simplifier = &self->simplifier;
    g_autoptr(GArray) pivots = list_pivots(self, system);
    Choices choices = {0};

    for (size_t k = 0; k < pivots->len && hs_simplifier_is_sound(simplifier); k++) {
        Pivot pivot = g_array_index(pivots, Pivot, k);

        if (!find_linear_form(self, NODES(system)[pivot.equation], pivot.variable, &pivot.form) ||
            hs_node_is(pivot.form.b, 0))
            continue;
        if (hs_simplifier_is_nonzero(simplifier, pivot.form.b)) {
            /* A voltage must wait for the gates that only the later steps can free it of. */
            if (pivot.equation == pivot.variable ||
                (choices.with_poles.form.a == NULL && choices.step == NULL))
                choices.regular = pivot;
            break;
        }

        const HsNode *at_one = hs_simplify_sum(simplifier, APPLY(ADD, pivot.form.a, pivot.form.b));
        if (!hs_simplifier_is_nonzero(simplifier, pivot.form.a) &&
            !hs_simplifier_is_nonzero(simplifier, at_one))
            choices.step =
                choices.step != NULL ? choices.step : find_step_function(self, pivot.form.b);
        else if (choices.with_poles.form.a == NULL)
            choices.with_poles = pivot;
    }
    return choices;
}

static void solve_for(Elimination *self, Case *system, Pivot pivot)
{
    const HsNode *value = APPLY(DIVIDE, APPLY(NEGATE, pivot.form.a, NULL), pivot.form.b);

    system->used[pivot.equation] = true;
    NODES(system)[pivot.equation] = NUMBER(1);
    hs_simplifier_replace(&self->simplifier, NODES(system), system->nodes->len,
                          variable_node(self, pivot.variable), value);
}

static bool add_system(Elimination *self, const Case *system)
{
    const size_t n = self->n;
    g_autoptr(GPtrArray) equations = g_ptr_array_new();
    g_autoptr(GPtrArray) conditions = g_ptr_array_new();

    for (size_t i = 0; i < n; i++) {
        if (hs_node_is(NODES(system)[i], 0))
            return false;
        if (!system->used[i])
            g_ptr_array_add(equations, (void *)NODES(system)[i]);
    }
    for (size_t k = 2 * n; k < system->nodes->len; k++)
        if (hs_simplifier_bounds(&self->simplifier, NODES(system)[k]).low < 0)
            g_ptr_array_add(conditions, (void *)NODES(system)[k]);
    if (equations->len > self->most_unknowns)
        return false;
    g_ptr_array_add(self->systems,
                    hs_reduced_system_new(self->simplifier.graph, n, self->has_parameter,
                                          NODES(system) + n, equations, conditions));
    return true;
}

static bool reduce(Elimination *self, Case *system);

static bool split_product(Elimination *self, const Case *system, size_t i)
{
    g_autoptr(GPtrArray) factors =
        hs_simplifier_vanishing_factors(&self->simplifier, NODES(system)[i]);
    bool reduced = true;

    for (size_t k = 0; k < factors->len && reduced; k++) {
        g_auto(Case) part = case_copy(system);

        NODES(&part)[i] = factors->pdata[k];
        reduced = reduce(self, &part);
    }
    return reduced;
}

static bool split_step(Elimination *self, const Case *system, const HsNode *step)
{
    const HsNode *level = step->operands[0];
    bool reduced = true;

    for (int side = 0; side <= 1 && reduced; side++) {
        g_auto(Case) part = case_copy(system);

        g_ptr_array_add(part.nodes, (void *)(side == 1 ? level : APPLY(NEGATE, level, NULL)));
        hs_simplifier_replace(&self->simplifier, NODES(&part), part.nodes->len, step, NUMBER(side));
        reduced = reduce(self, &part);
    }
    return reduced;
}

/* What is left to do in a case. */
typedef struct {
    bool empty;
    size_t n_open, n_products;
    size_t product; /* an equation that factors, or HS_NONE */
} Survey;

/* Rids the equations of the factors that cannot vanish. */
static Survey tidy(Elimination *self, Case *system)
{
    Survey survey = {.product = HS_NONE};

    for (size_t i = 0; i < self->n && !survey.empty; i++) {
        survey.n_open += !system->used[i];
        if (system->used[i] || NODES(system)[i] == system->in_one_piece[i])
            continue;

        g_autoptr(GPtrArray) factors =
            hs_simplifier_vanishing_factors(&self->simplifier, NODES(system)[i]);
        survey.empty = factors->len == 0;
        survey.n_products += factors->len > 1;
        if (factors->len == 1)
            NODES(system)[i] = system->in_one_piece[i] = factors->pdata[0];
        else if (survey.product == HS_NONE)
            survey.product = i;
    }
    for (size_t k = 2 * self->n; k < system->nodes->len; k++)
        survey.empty |= hs_simplifier_bounds(&self->simplifier, NODES(system)[k]).high < 0;
    return survey;
}

/* Takes the steps, in place. Returns whether the systems added cover the case. */
static bool reduce(Elimination *self, Case *system)
{
    if (++self->n_cases > 2 * (size_t)MOST_CASES)
        return false;
    while (hs_simplifier_is_sound(&self->simplifier)) {
        hs_simplifier_cancel_terms(&self->simplifier, NODES(system), self->n);

        const Survey survey = tidy(self, system);
        if (survey.empty)
            return true;

        const Choices choices = find_choices(self, system);
        if (choices.regular.form.a != NULL)
            solve_for(self, system, choices.regular);
        else if (survey.product != HS_NONE)
            return survey.n_products <= MOST_PRODUCTS &&
                   split_product(self, system, survey.product);
        else if (choices.with_poles.form.a != NULL && survey.n_open > 1)
            solve_for(self, system, choices.with_poles);
        else if (choices.step != NULL && survey.n_open > 1 && !self->has_parameter)
            return split_step(self, system, choices.step);
        else
            return add_system(self, system);
    }
    return false;
}

/* f(x, …, x), with a number for each parameter but the free one. */
static bool read_equations(Elimination *self, const HsField *field, size_t free_parameter,
                           GPtrArray *equations)
{
    HsSimplifier *simplifier = &self->simplifier;
    const HsTape *tape = hs_field_steady_tape(field);
    g_autofree const HsNode **nodes = g_new0(const HsNode *, tape->n_registers);
    const HsStage *stages[] = {&tape->setup, &tape->body};
    size_t next = 0;

    for (; next < tape->setup.first; next++)
        nodes[next] = NUMBER(tape->constants[next]);
    for (size_t s = 0; s < G_N_ELEMENTS(stages); s++) {
        for (size_t k = 0; k < stages[s]->n_loads; k++) {
            const HsLoad load = stages[s]->loads[k];

            if (load.input == HS_INPUT_TIME)
                return false;
            nodes[next++] = load.input == HS_INPUT_STATE   ? variable_node(self, load.index)
                            : load.index == free_parameter ? variable_node(self, self->n)
                                                           : NUMBER(field->values[load.index]);
        }
        for (size_t k = 0; k < stages[s]->n_instructions; k++) {
            const HsOp op = stages[s]->instructions[k].op;
            const HsNode *of[HS_MOST_OPERANDS] = {NULL};
            bool constant = true;

            for (size_t i = 0; i < hs_op_count_operands(op); i++) {
                of[i] = nodes[stages[s]->instructions[k].operands[i]];
                constant &= of[i]->op == HS_OP_CONSTANT;
            }
            /* These constants are the very ones that the field computes. */
            nodes[next++] = constant ? hs_graph_apply(simplifier->graph, op, of[0], of[1], of[2])
                                     : hs_simplify(simplifier, op, of[0], of[1], of[2]);
            if (!hs_simplifier_is_sound(simplifier))
                return false;
        }
    }
    for (size_t i = 0; i < self->n; i++)
        g_ptr_array_add(equations, (void *)nodes[tape->outputs[i]]);
    return true;
}

GPtrArray *hs_eliminate_variables(const HsField *field, const HsAxis *axis, size_t most_unknowns,
                                  GCancellable *cancellable)
{
    const size_t n = field->n;
    const HsVariable *variables = field->model->variables;
    g_autofree HsRange *domain = g_new0(HsRange, n + 1);
    g_autoptr(GPtrArray) systems =
        g_ptr_array_new_with_free_func((GDestroyNotify)hs_reduced_system_free);
    g_auto(Case) system = {.nodes = g_ptr_array_new()};
    Elimination self = {
        .simplifier = hs_simplifier_new(domain, hs_budget_new(MOST_WORK, cancellable)),
        .model = field->model,
        .n = n,
        .most_unknowns = most_unknowns,
        .has_parameter = axis != NULL,
        .systems = systems,
    };

    for (size_t j = 0; j < n; j++)
        domain[j] = (HsRange){variables[j].nonnegative ? 0 : -INFINITY, INFINITY};
    if (axis != NULL)
        domain[n] = axis->range;

    bool reduced =
        read_equations(&self, field, axis != NULL ? axis->parameter : HS_NONE, system.nodes);
    for (size_t j = 0; j < 2 * n; j++)
        if (j < n || variables[j - n].nonnegative)
            g_ptr_array_add(system.nodes, (void *)variable_node(&self, j % n));
    reduced = reduced && reduce(&self, &system) && hs_simplifier_is_sound(&self.simplifier);
    hs_simplifier_clear(&self.simplifier);
    return reduced ? g_steal_pointer(&systems) : NULL;
}
