/* Recursive descent over XPP's grammar, in which spaces mean nothing:
 *
 *     sum     = product {(+ | - | "|") product}
 *     product = signed {(* | / | &) signed}          signed = {+ | -} power
 *     power   = primary {(^ | ** | < | <= | > | >= | == | !=) {+ | -} primary}
 *     primary = number | name | name(sum, …) | (sum) | [sum] | if(sum)then(sum)else(sum) */
#include "model/reader/expression.h"

#include "model/capacity.h"

typedef struct {
    HsText rest;
    GPtrArray *pool;
    HsDiagnosticLog *diagnostics;
    size_t depth;
} Parser;

/* Longer spellings come before their prefixes. */
static const struct {
    const char *spelling;
    HsJoint joint;
    HsExpressionKind level;
} operators[] = {
    {"**", HS_JOINT_POWER, HS_EXPRESSION_POWER},
    {"^", HS_JOINT_POWER, HS_EXPRESSION_POWER},
    {"+", HS_JOINT_PLUS, HS_EXPRESSION_SUM},
    {"-", HS_JOINT_MINUS, HS_EXPRESSION_SUM},
    {"*", HS_JOINT_TIMES, HS_EXPRESSION_PRODUCT},
    {"/", HS_JOINT_OVER, HS_EXPRESSION_PRODUCT},
    {"||", HS_JOINT_OR, HS_EXPRESSION_SUM},
    {"|", HS_JOINT_OR, HS_EXPRESSION_SUM},
    {"&&", HS_JOINT_AND, HS_EXPRESSION_PRODUCT},
    {"&", HS_JOINT_AND, HS_EXPRESSION_PRODUCT},
    {"<=", HS_JOINT_LESS_EQUAL, HS_EXPRESSION_POWER},
    {"<", HS_JOINT_LESS, HS_EXPRESSION_POWER},
    {">=", HS_JOINT_GREATER_EQUAL, HS_EXPRESSION_POWER},
    {">", HS_JOINT_GREATER, HS_EXPRESSION_POWER},
    {"==", HS_JOINT_EQUAL, HS_EXPRESSION_POWER},
    {"!=", HS_JOINT_UNEQUAL, HS_EXPRESSION_POWER},
};

static HsExpression *parse_chain(Parser *parser, HsExpressionKind level);

static HsText take(Parser *parser, size_t length)
{
    const HsText taken = hs_text_slice(parser->rest, 0, length);

    parser->rest = hs_text_from(parser->rest, length);
    return taken;
}

static bool consume(Parser *parser, const char *spelling)
{
    return hs_text_starts_with(parser->rest, spelling) && take(parser, strlen(spelling)).length > 0;
}

static HsJoint consume_operator(Parser *parser, HsExpressionKind level)
{
    const char next = hs_text_at(parser->rest, 0);

    for (size_t i = 0; i < G_N_ELEMENTS(operators); i++)
        if (operators[i].spelling[0] == next && operators[i].level == level &&
            consume(parser, operators[i].spelling))
            return operators[i].joint;
    return HS_JOINT_NONE;
}

/* The text from `start` to where the parser now stands. */
static HsText since(const Parser *parser, HsText start)
{
    return hs_text_slice(start, 0, start.length - parser->rest.length);
}

static HsExpression *new_node(Parser *parser, HsExpressionKind kind, HsText text, bool spelled)
{
    HsExpression *node = g_malloc0(sizeof *node + (spelled ? text.length : 0) + 1);

    node->kind = kind;
    node->place = hs_text_place(text);
    if (spelled) {
        memcpy(node->spelling, text.chars, text.length);
        node->spaced = node->place.length > (size_t)g_utf8_strlen(node->spelling, -1);
    }
    g_ptr_array_add(parser->pool, node);
    return node;
}

static HsText next_token(const Parser *parser)
{
    const HsText rest = parser->rest;
    const size_t character = g_utf8_next_char(rest.chars) - rest.chars;

    return hs_text_slice(rest, 0, MAX(hs_text_word_length(rest), character));
}

/* Explains what stands after a whole operand, where an operator should. */
static void diagnostics_leftover(Parser *parser)
{
    const HsText token = next_token(parser);
    const HsPlace place = hs_text_place(token);
    g_autofree char *spelling = hs_text_dup(token);

    if (hs_text_word_length(token) > 0 || hs_text_has(token, "(["))
        hs_log_error(parser->diagnostics, place,
                     _("An operator is missing before “%s”. To multiply, write *."), spelling);
    else if (hs_text_has(token, ")]"))
        hs_log_error(parser->diagnostics, place, _("This bracket closes nothing."));
    else if (hs_text_has(token, ",") && g_ascii_isdigit(hs_text_at(parser->rest, 1)))
        hs_log_error(parser->diagnostics, place,
                     _("A comma cannot stand here. Write decimals with a point, as in 0.5."));
    else if (hs_text_has(token, "'"))
        hs_log_error(parser->diagnostics, place,
                     _("A derivative can stand only on the left of an equation."));
    else
        hs_log_error(parser->diagnostics, place, _("“%s” cannot stand here."), spelling);
}

static void diagnostics_missing_operand(Parser *parser)
{
    const HsText token = next_token(parser);
    g_autofree char *spelling = hs_text_dup(token);
    HsPlace place = hs_text_place(token);

    if (token.length > 0) {
        hs_log_error(parser->diagnostics, place,
                     _("A number or a name should stand here, not “%s”."), spelling);
        return;
    }
    place = (HsPlace){place.line, MAX(place.column, 2) - 1, 1};
    hs_log_error(parser->diagnostics, place, _("The expression ends too soon."));
}

static bool descend(Parser *parser, HsText opener)
{
    if (++parser->depth <= HS_DEEPEST_NESTING)
        return true;
    hs_log_too_large(parser->diagnostics, hs_text_place(opener),
                     _("The expression is nested too deeply: the limit is %d levels."),
                     HS_DEEPEST_NESTING);
    return false;
}

/* A bracket and what it holds: one expression, or if `list`, several with commas between. */
static HsExpression *parse_brackets(Parser *parser, bool list)
{
    const HsText opener = take(parser, 1);
    HsExpression *first = NULL;
    HsExpression **link = &first;

    if (!descend(parser, opener))
        return NULL;
    do {
        *link = parse_chain(parser, HS_EXPRESSION_SUM);
        if (*link == NULL)
            return NULL;
        link = &(*link)->next;
    } while (list && consume(parser, ","));
    parser->depth--;

    if (consume(parser, opener.chars[0] == '(' ? ")" : "]"))
        return first;
    if (parser->rest.length == 0 || hs_text_has(next_token(parser), ")]"))
        hs_log_error(parser->diagnostics, hs_text_place(opener),
                     _("This bracket is never closed."));
    else
        diagnostics_leftover(parser);
    return NULL;
}

static HsExpression *parse_choice(Parser *parser, HsText word)
{
    static const char *const keywords[] = {"", "then", "else"};
    HsExpression *choice = new_node(parser, HS_EXPRESSION_CHOICE, word, false);
    HsExpression **link = &choice->first;

    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++) {
        if ((i > 0 && !consume(parser, keywords[i])) || hs_text_at(parser->rest, 0) != '(') {
            hs_log_error(parser->diagnostics, choice->place,
                         _("Write a choice as if(a)then(b)else(c), with all three brackets."));
            return NULL;
        }
        *link = parse_brackets(parser, false);
        if (*link == NULL)
            return NULL;
        link = &(*link)->next;
    }
    return choice;
}

static HsExpression *parse_name_or_call(Parser *parser, HsText word)
{
    const char next = hs_text_at(parser->rest, 0);

    if (hs_text_is(word, "int") && (next == '{' || next == '[')) {
        hs_log_refuse(parser->diagnostics, hs_text_place(word), HS_CONSTRUCT_INTEGRAL, "int");
        return NULL;
    }
    if (next == '[') {
        hs_log_refuse(parser->diagnostics, hs_text_place(word), HS_CONSTRUCT_ARRAY, "[…]");
        return NULL;
    }
    if (next != '(')
        return new_node(parser, HS_EXPRESSION_NAME, word, true);
    if (hs_text_is(word, "if"))
        return parse_choice(parser, word);

    HsExpression *call = new_node(parser, HS_EXPRESSION_CALL, word, true);
    if (consume(parser, "()"))
        return call;
    call->first = parse_brackets(parser, true);
    if (call->first != NULL && hs_text_is(word, "sum") && consume(parser, "of")) {
        hs_log_refuse(parser->diagnostics, call->place, HS_CONSTRUCT_ARRAY, "sum");
        return NULL;
    }
    return call->first != NULL ? call : NULL;
}

static HsExpression *parse_number(Parser *parser, HsText digits)
{
    HsExpression *number = new_node(parser, HS_EXPRESSION_NUMBER, digits, true);

    number->value = g_ascii_strtod(number->spelling, NULL);
    if (!isfinite(number->value)) {
        hs_log_error(parser->diagnostics, number->place, _("The number %s is too large."),
                     number->spelling);
        return NULL;
    }
    return number;
}

static HsExpression *parse_primary(Parser *parser)
{
    const size_t digits = hs_text_number_length(parser->rest);
    const size_t letters = hs_text_word_length(parser->rest);
    const char next = hs_text_at(parser->rest, 0);

    if (digits > 0 && digits >= letters)
        return parse_number(parser, take(parser, digits));
    if (letters > 0)
        return parse_name_or_call(parser, take(parser, letters));
    if (next != '(' && next != '[') {
        diagnostics_missing_operand(parser);
        return NULL;
    }

    HsExpression *inner = parse_brackets(parser, false);
    if (inner != NULL)
        inner->bracketed = true;
    return inner;
}

/* Any signs, then a whole chain of powers or else only a primary. */
static HsExpression *parse_signed(Parser *parser, bool whole_power)
{
    const HsText start = parser->rest;
    bool negative = false;

    while (hs_text_at(parser->rest, 0) == '-' || hs_text_at(parser->rest, 0) == '+')
        negative ^= take(parser, 1).chars[0] == '-';

    HsExpression *operand =
        whole_power ? parse_chain(parser, HS_EXPRESSION_POWER) : parse_primary(parser);
    if (operand == NULL || !negative)
        return operand;

    HsExpression *negation = new_node(parser, HS_EXPRESSION_NEGATION, since(parser, start), false);
    negation->first = operand;
    return negation;
}

static HsExpression *parse_operand(Parser *parser, HsExpressionKind level)
{
    return level == HS_EXPRESSION_SUM ? parse_chain(parser, HS_EXPRESSION_PRODUCT)
                                      : parse_signed(parser, level == HS_EXPRESSION_PRODUCT);
}

static HsExpression *parse_chain(Parser *parser, HsExpressionKind level)
{
    const HsText start = parser->rest;
    HsExpression *first = parse_operand(parser, level);
    HsExpression *last = first;
    HsJoint joint;

    while (last != NULL && (joint = consume_operator(parser, level)) != HS_JOINT_NONE) {
        last = last->next = parse_operand(parser, level);
        if (last != NULL)
            last->joint = joint;
    }
    if (last == NULL || last == first)
        return last;

    HsExpression *chain = new_node(parser, level, since(parser, start), false);
    chain->first = first;
    return chain;
}

HsExpression *hs_expression_parse(HsText text, GPtrArray *pool, HsDiagnosticLog *diagnostics)
{
    g_autoptr(HsTextBuffer) buffer = hs_text_buffer_new();

    hs_text_buffer_append_without_spaces(buffer, text);

    Parser parser = {.rest = hs_text_buffer_view(buffer), .pool = pool, .diagnostics = diagnostics};
    HsExpression *expression = parse_chain(&parser, HS_EXPRESSION_SUM);
    if (expression == NULL || parser.rest.length == 0)
        return expression;
    diagnostics_leftover(&parser);
    return NULL;
}

size_t hs_expression_count_operands(const HsExpression *expression)
{
    size_t count = 0;

    for (const HsExpression *operand = expression->first; operand != NULL; operand = operand->next)
        count++;
    return count;
}
