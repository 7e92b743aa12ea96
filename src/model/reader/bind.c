#include "model/reader/bind.h"

#include "model/reader/spelling.h"

/* A name longer than this is not tried as a product of two others. */
#define LONGEST_PRODUCT 40

typedef struct {
    const HsSyntax *syntax;
    HsDiagnosticLog *diagnostics;
    const HsSymbol *function; /* whose body is being bound, or NULL */
    uint32_t spelled;         /* a bit for each argument that the body spells exactly */
} Scope;

static const HsSymbol *exact_argument(const Scope *scope, const char *name)
{
    for (size_t i = 0; scope->function != NULL && i < scope->function->n_arguments; i++)
        if (g_str_equal(scope->function->arguments[i].name, name))
            return &scope->function->arguments[i];
    return NULL;
}

static uint32_t find_spelled_arguments(const Scope *scope, const HsExpression *expression)
{
    const HsSymbol *argument = exact_argument(scope, expression->spelling);
    uint32_t spelled = argument != NULL ? 1U << argument->index : 0;

    for (const HsExpression *operand = expression->first; operand != NULL; operand = operand->next)
        spelled |= find_spelled_arguments(scope, operand);
    return spelled;
}

/* In f(k)=K*k, K is the model's K if there is one. In f(v)=2*V, V can only mean the argument. */
static const HsSymbol *find_value(const Scope *scope, const HsExpression *name)
{
    const HsSymbol *argument = exact_argument(scope, name->spelling);
    if (argument != NULL)
        return argument;

    const HsSymbol *outer = hs_symbols_find(scope->syntax->symbols, name->spelling);
    for (size_t i = 0; scope->function != NULL && i < scope->function->n_arguments; i++) {
        argument = &scope->function->arguments[i];
        if (g_ascii_strcasecmp(argument->name, name->spelling) != 0)
            continue;
        if (outer == NULL || !g_str_equal(outer->name, name->spelling) ||
            (scope->spelled >> i & 1U) == 0)
            return argument;
        hs_log_xpp_differs(
            scope->diagnostics, name->place,
            _("“%s” is the model’s own here; XPP would take it for the argument “%s”."),
            name->spelling, argument->name);
    }
    return outer;
}

static bool is_aux(const Scope *scope, const char *name)
{
    for (size_t i = 0; i < scope->syntax->aux->len; i++)
        if (g_ascii_strcasecmp(g_array_index(scope->syntax->aux, HsAssignment, i).name, name) == 0)
            return true;
    return false;
}

static bool is_known(const Scope *scope, const char *name)
{
    return exact_argument(scope, name) != NULL ||
           hs_symbols_find(scope->syntax->symbols, name) != NULL;
}

/* "2*x" for "2x", and "r*x" for "rx" if both are known; else NULL. */
static char *suggest_product(const Scope *scope, const char *name)
{
    if (strlen(name) > LONGEST_PRODUCT)
        return NULL;
    for (const char *cut = g_utf8_next_char(name); *cut != '\0'; cut = g_utf8_next_char(cut)) {
        g_autofree char *head = g_strndup(name, cut - name);

        if (is_known(scope, cut) &&
            (is_known(scope, head) || head[strspn(head, "0123456789")] == 0))
            return g_strconcat(head, "*", cut, NULL);
    }
    return NULL;
}

/* "x^2" for "x2", which is what a PDF file gives for x²; else NULL. */
static char *suggest_power(const Scope *scope, const char *name)
{
    const size_t length = strlen(name) - 1;
    g_autofree char *base = g_strndup(name, length);
    const HsSymbol *symbol = g_hash_table_lookup(scope->syntax->symbols->by_name, base);

    return symbol != NULL && hs_symbol_is_state(symbol) && strchr("234", name[length]) != NULL
               ? g_strconcat(base, "^", name + length, NULL)
               : NULL;
}

static char *suggest(const Scope *scope, const HsExpression *expression)
{
    const char *name = expression->spelling;
    char *power = suggest_power(scope, name);
    if (power != NULL)
        return power;

    const char *similar =
        hs_symbols_suggest(scope->syntax->symbols, name, expression->kind == HS_EXPRESSION_CALL);
    const bool likely_product =
        expression->spaced || g_ascii_isdigit(name[0]) || g_utf8_strlen(name, -1) == 2;
    char *product = similar == NULL || likely_product ? suggest_product(scope, name) : NULL;

    return product != NULL ? product : g_strdup(similar);
}

static char *describe_unknown(const HsExpression *expression, const char *suggestion)
{
    const char *name = expression->spelling;

    if (suggestion != NULL)
        return g_strdup_printf(_("“%s” is not defined. Did you mean “%s”?"), name, suggestion);
    if (expression->spaced)
        return g_strdup_printf(_("“%s” is not defined. A space does not multiply: write *."), name);
    if (expression->kind == HS_EXPRESSION_CALL)
        return g_strdup_printf(_("There is no function “%s”."), name);
    return g_strdup_printf(_("“%s” is not defined."), name);
}

static void diagnostics_unknown(const Scope *scope, const HsExpression *expression)
{
    const char *name = expression->spelling;

    if (hs_log_is_full(scope->diagnostics) || !hs_log_is_first_mention(scope->diagnostics, name))
        return;
    if (hs_symbols_is_ambiguous(scope->syntax->symbols, name)) {
        hs_log_error(scope->diagnostics, expression->place,
                     _("“%s” could mean several names. Spell it as it is declared."), name);
    } else if (is_aux(scope, name)) {
        hs_log_error(scope->diagnostics, expression->place,
                     _("“%s” is an aux quantity, which formulas cannot use. Define it without "
                       "“aux” as well."),
                     name);
    } else {
        g_autofree char *suggestion = suggest(scope, expression);
        g_autofree char *message = describe_unknown(expression, suggestion);
        const bool could_be_parameter = expression->kind == HS_EXPRESSION_NAME &&
                                        !expression->spaced && !g_ascii_isdigit(name[0]);
        hs_log_mendable(scope->diagnostics,
                        &(HsDiagnostic){HS_SEVERITY_ERROR, expression->place, message,
                                        could_be_parameter ? (char *)name : NULL,
                                        .suggestion = suggestion});
    }
}

static void diagnostics_argument_count(const Scope *scope, const HsExpression *use)
{
    const size_t count = use->symbol->n_arguments;

    hs_log_error(scope->diagnostics, use->place,
                 g_dngettext(GETTEXT_PACKAGE, "The function “%s” takes %zu argument.",
                             "The function “%s” takes %zu arguments.", count),
                 use->spelling, count);
}

/* After u(t)=…, XPP lets u stand for u(t). */
static bool is_function_of_time(const HsSymbol *symbol)
{
    return symbol->kind == HS_SYMBOL_FUNCTION && symbol->n_arguments == 1 &&
           g_ascii_strcasecmp(symbol->arguments[0].name, "t") == 0;
}

/* Where no `par` line has named the parameters yet, k is likely to be one more. */
static void remark_on_case(const Scope *scope, const HsExpression *name)
{
    const char *declared = name->symbol->name;

    if (!hs_spelling_differs_in_case(name->spelling, declared) ||
        name->symbol->kind == HS_SYMBOL_ARGUMENT ||
        !hs_log_is_first_mention(scope->diagnostics, name->spelling))
        return;

    g_autofree char *message = g_strdup_printf(_("“%s” is not declared, so it is read as “%s”. If "
                                                 "it is another quantity, give it a value."),
                                               name->spelling, declared);
    const bool could_be_parameter =
        !scope->syntax->has_parameter_lines || name->symbol->kind == HS_SYMBOL_PARAMETER;
    hs_log_mendable(
        scope->diagnostics,
        &(HsDiagnostic){scope->diagnostics->printed ? HS_SEVERITY_WARNING : HS_SEVERITY_NOTE,
                        name->place, message,
                        .unknown_name = could_be_parameter ? (char *)name->spelling : NULL});
}

/* The suggestion replaces "e^" where a bracket follows at once. */
static void remark_on_own_e(const Scope *scope, const HsExpression *name)
{
    const HsExpression *exponent = name->next;
    const bool replaceable = exponent->bracketed && exponent->place.line == name->place.line &&
                             exponent->place.column == name->place.column + strlen("e^(");

    hs_log_mendable(scope->diagnostics,
                    &(HsDiagnostic){HS_SEVERITY_WARNING,
                                    {name->place.line, name->place.column, replaceable ? 2 : 1},
                                    _("This raises the model’s own “e” to a power. For the "
                                      "exponential function, write exp(…)."),
                                    .suggestion = replaceable ? (char[]){"exp"} : NULL});
}

static void bind_name(const Scope *scope, HsExpression *name)
{
    const bool raised = name->next != NULL && name->next->joint == HS_JOINT_POWER;

    name->symbol = find_value(scope, name);
    if (raised && g_str_equal(name->spelling, "e")) {
        /* In print, e is never another spelling of E. */
        if (name->symbol == NULL || (scope->diagnostics->printed && name->symbol->name[0] != 'e'))
            name->symbol = hs_symbols_euler();
        else if (name->next->kind != HS_EXPRESSION_NUMBER)
            remark_on_own_e(scope, name);
    }
    if (name->symbol == NULL || name->symbol->kind == HS_SYMBOL_REFUSED)
        diagnostics_unknown(scope, name);
    else if (name->symbol->n_arguments > 0 && !is_function_of_time(name->symbol))
        diagnostics_argument_count(scope, name);
    else
        remark_on_case(scope, name);
}

static void bind_call(const Scope *scope, HsExpression *call)
{
    const HsSymbol *symbol = hs_symbols_find(scope->syntax->symbols, call->spelling);
    const size_t count = hs_expression_count_operands(call);
    const bool argument = exact_argument(scope, call->spelling) != NULL;

    call->symbol = symbol;
    if (symbol == NULL && !argument)
        diagnostics_unknown(scope, call);
    else if (symbol != NULL && symbol->kind == HS_SYMBOL_REFUSED)
        hs_log_refuse(scope->diagnostics, call->place, symbol->construct, symbol->name);
    else if (symbol != NULL && symbol->n_arguments > 0 && count != symbol->n_arguments)
        diagnostics_argument_count(scope, call);
    else if (symbol == NULL ||
             (symbol->n_arguments == 0 && (argument || count != 1 ||
                                           !(hs_symbol_is_state(symbol) ||
                                             symbol->kind == HS_SYMBOL_FIXED || symbol->promoted))))
        hs_log_error(scope->diagnostics, call->place,
                     _("“%s” is not a function. To multiply, write * before the bracket."),
                     call->spelling);
}

static bool is_bare_comparison(const HsExpression *expression)
{
    if (expression->kind != HS_EXPRESSION_POWER || expression->bracketed)
        return false;
    for (const HsExpression *operand = expression->first; operand != NULL; operand = operand->next)
        if (operand->joint >= HS_JOINT_LESS)
            return true;
    return false;
}

static bool is_arithmetic(HsJoint joint)
{
    return joint != HS_JOINT_NONE && joint != HS_JOINT_AND && joint != HS_JOINT_OR;
}

static void remark_on_grouping(const Scope *scope, const HsExpression *parent,
                               const HsExpression *operand)
{
    const HsJoint after = operand->next != NULL ? operand->next->joint : HS_JOINT_NONE;

    if (operand->joint == HS_JOINT_POWER && after == HS_JOINT_POWER)
        hs_log_note(scope->diagnostics, parent->place,
                    _("Powers group from the left, as in XPP: a^b^c is (a^b)^c."));
    else if (operand->joint >= HS_JOINT_LESS && after != HS_JOINT_NONE)
        hs_log_note(scope->diagnostics, parent->place,
                    _("Comparisons and powers group from the left, as in XPP: a<b^2 is "
                      "(a<b)^2, and a<b<c is (a<b)<c."));
    else if (is_bare_comparison(operand) && (parent->kind == HS_EXPRESSION_NEGATION ||
                                             is_arithmetic(operand->joint) || is_arithmetic(after)))
        hs_log_note(scope->diagnostics, operand->place,
                    _("A comparison binds tighter than arithmetic, as in XPP: a+b<c is "
                      "a+(b<c)."));
}

static void check_unit(const Scope *scope, const HsExpression *number)
{
    g_autofree char *word = g_strndup(number->unit, strcspn(number->unit, "/^"));

    if (is_known(scope, word))
        hs_log_error(scope->diagnostics, number->place,
                     _("An operator is missing before “%s”. To multiply, write *."), word);
    else
        hs_log_warn(scope->diagnostics, number->place,
                    _("The “%s” after this number is ignored, as in XPP."), number->unit);
}

static void bind_tree(const Scope *scope, HsExpression *expression)
{
    if (expression == NULL)
        return;
    if (expression->kind == HS_EXPRESSION_NAME)
        bind_name(scope, expression);
    if (expression->kind == HS_EXPRESSION_CALL)
        bind_call(scope, expression);
    if (expression->unit != NULL)
        check_unit(scope, expression);
    if (expression->spaced &&
        (expression->symbol != NULL || expression->kind == HS_EXPRESSION_NUMBER))
        hs_log_warn(scope->diagnostics, expression->place,
                    _("This is read as “%s”: spaces are ignored, as in XPP."),
                    expression->spelling);
    for (HsExpression *operand = expression->first; operand != NULL; operand = operand->next) {
        remark_on_grouping(scope, expression, operand);
        bind_tree(scope, operand);
    }
}

static void bind_outside(const HsSyntax *syntax, HsExpression *expression,
                         HsDiagnosticLog *diagnostics)
{
    bind_tree(&(Scope){.syntax = syntax, .diagnostics = diagnostics}, expression);
}

HsExpression *hs_bind_text(const HsSyntax *syntax, const char *text, GPtrArray *pool,
                           HsDiagnosticLog *diagnostics)
{
    g_autoptr(HsTextBuffer) buffer = hs_text_buffer_new();

    hs_text_buffer_append(buffer, text, strlen(text), 1);

    HsExpression *expression = hs_expression_parse(hs_text_buffer_view(buffer), pool, diagnostics);
    bind_outside(syntax, expression, diagnostics);
    return expression;
}

static bool bind_infinity(const Scope *scope, HsExpression *value)
{
    if (value == NULL || value->kind != HS_EXPRESSION_NAME ||
        g_ascii_strcasecmp(value->spelling, "inf") != 0 || is_known(scope, value->spelling))
        return false;
    value->symbol = hs_symbols_infinity();
    hs_log_note(scope->diagnostics, value->place,
                _("Values are finite here: “inf” is read as 1e300."));
    return true;
}

static void bind_start(HsSyntax *syntax, const HsAssignment *start, HsDiagnosticLog *diagnostics)
{
    const HsSymbol *found = hs_symbols_find(syntax->symbols, start->name);

    bind_outside(syntax, start->value, diagnostics);
    if (found == NULL || !hs_symbol_is_state(found)) {
        hs_log_error(diagnostics, start->place,
                     _("“%s” is given a start, but no equation makes it a variable."), start->name);
        return;
    }

    HsSymbol *variable = syntax->symbols->all->pdata[found->id];
    variable->start = start->value;
    if (start->history != NULL) {
        variable->history = start->value;
        variable->history_text = start->history;
    }
}

static size_t number_symbols(HsSyntax *syntax, HsSymbolKind kind, size_t first)
{
    for (size_t i = 0; i < syntax->symbols->all->len; i++) {
        HsSymbol *symbol = syntax->symbols->all->pdata[i];
        if (symbol->kind == kind && symbol->index == HS_NONE)
            symbol->index = first++;
    }
    return first;
}

/* The parameters that have a `#: parameter` line come first, in the order of those lines. */
static size_t number_annotated_parameters(HsSyntax *syntax)
{
    size_t count = 0;

    for (size_t i = 0; i < syntax->directives->len; i++) {
        const HsDirective *directive = &g_array_index(syntax->directives, HsDirective, i);
        if (!g_str_equal(directive->keyword, "parameter"))
            continue;

        g_autofree char *name = g_strndup(directive->text, strcspn(directive->text, " \t"));
        const HsSymbol *found = hs_symbols_find(syntax->symbols, name);
        if (found != NULL && found->kind == HS_SYMBOL_PARAMETER && found->index == HS_NONE)
            ((HsSymbol *)syntax->symbols->all->pdata[found->id])->index = count++;
    }
    return count;
}

/* Equations from a paper come without starts, and at 0 most of them rest. */
static void offer_starts(const HsSyntax *syntax, HsDiagnosticLog *diagnostics)
{
    g_autoptr(GString) line = g_string_new(NULL);
    const HsSymbol *first = NULL;

    for (size_t i = 0; i < syntax->symbols->all->len; i++) {
        const HsSymbol *symbol = syntax->symbols->all->pdata[i];

        if (symbol->kind == HS_SYMBOL_VARIABLE) {
            g_string_append_printf(line, "%s%s(0)=0.5", first != NULL ? "\n" : "", symbol->name);
            first = first != NULL ? first : symbol;
        }
    }
    if (first != NULL)
        hs_log_mendable(diagnostics,
                        &(HsDiagnostic){HS_SEVERITY_NOTE, first->place,
                                        _("No start is given, so every variable starts at 0."),
                                        .missing_line = line->str});
}

void hs_bind_syntax(HsSyntax *syntax, HsDiagnosticLog *diagnostics)
{
    for (size_t i = 0; i < syntax->symbols->all->len; i++) {
        HsSymbol *symbol = syntax->symbols->all->pdata[i];
        Scope scope = {.syntax = syntax, .diagnostics = diagnostics};

        if (symbol->kind == HS_SYMBOL_FUNCTION) {
            scope.function = symbol;
            scope.spelled = find_spelled_arguments(&scope, symbol->body);
        }
        if (symbol->kind == HS_SYMBOL_UNKNOWN)
            symbol->start = symbol->body;
        if (symbol->kind != HS_SYMBOL_PARAMETER || !bind_infinity(&scope, symbol->body))
            bind_tree(&scope, symbol->body);
    }
    for (size_t i = 0; i < syntax->constraints->len; i++)
        bind_outside(syntax, g_array_index(syntax->constraints, HsAssignment, i).value,
                     diagnostics);
    for (size_t i = 0; i < syntax->aux->len; i++)
        bind_outside(syntax, g_array_index(syntax->aux, HsAssignment, i).value, diagnostics);
    for (size_t i = 0; i < syntax->starts->len; i++)
        bind_start(syntax, &g_array_index(syntax->starts, HsAssignment, i), diagnostics);
    if (diagnostics->printed && syntax->starts->len == 0)
        offer_starts(syntax, diagnostics);

    number_symbols(syntax, HS_SYMBOL_UNKNOWN, number_symbols(syntax, HS_SYMBOL_VARIABLE, 0));
    number_symbols(syntax, HS_SYMBOL_PARAMETER, number_annotated_parameters(syntax));
}
