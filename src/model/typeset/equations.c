/* Equations as a paper would print them, from the syntax, so that they keep the author's form. */
#include "model/reader/program.h"
#include "model/typeset.h"
#include "model/typeset/name.h"

#define THIN_SPACE "\u2009"
#define ITALIC_T "<i>t</i>"

/* In bytes. A sum or a product that runs on past this ends in an ellipsis. */
#define LONGEST_MARKUP 4000

/* How tightly an expression holds together, loosest first. */
typedef enum {
    LOGIC,
    COMPARISON,
    SUM,
    NEGATION,
    QUOTIENT,
    PRODUCT,
    POWER,
    ATOM,
} Binding;

/* What a piece starts or ends with decides whether it can touch its neighbour in a product. */
typedef enum {
    EDGE_LETTER,
    EDGE_WORD,
    EDGE_DIGIT,
    EDGE_BRACKET,
} Edge;

typedef struct {
    GString *markup;
    Binding binding;
    Edge left, right;
    bool grouped; /* it holds a pair of grouping parentheses */
} Piece;

typedef struct {
    const HsSymbols *symbols;
    GPtrArray *needed; /* the definitions that have been mentioned */
    bool *mentioned;   /* by the symbol's id */
} Setter;

static Piece set(Setter *setter, const HsExpression *expression);

/* Appends a piece, and frees it. */
static void append(Piece *whole, const char *between, Piece part)
{
    g_string_append(whole->markup, between);
    g_string_append(whole->markup, part.markup->str);
    g_string_free(part.markup, true);
    whole->right = part.right;
    whole->grouped |= part.grouped;
}

static Piece enclose(const char *open, Piece piece, const char *close)
{
    g_string_append(g_string_prepend(piece.markup, open), close);
    return (Piece){piece.markup, ATOM, EDGE_BRACKET, EDGE_BRACKET, piece.grouped};
}

/* Brackets the piece if it binds less tightly than this. Square brackets go around round ones. */
static Piece at_least(Binding binding, Piece piece)
{
    if (piece.binding >= binding)
        return piece;
    piece = piece.grouped ? enclose("[", piece, "]") : enclose("(", piece, ")");
    piece.grouped = true;
    return piece;
}

static Piece raise_to(Piece base, Piece exponent)
{
    base = at_least(ATOM, base);
    append(&base, "", enclose("<sup>", exponent, "</sup>"));
    base.binding = POWER;
    return base;
}

static Piece set_number(double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    const char *mark = strchr(hs_format_exact(digits, fabs(value)), 'e');
    Piece piece = {g_string_new(digits), ATOM, EDGE_DIGIT, EDGE_DIGIT, false};

    if (mark != NULL) {
        const bool unit = g_str_has_prefix(digits, "1e");

        g_string_truncate(piece.markup, unit ? 0 : mark - digits);
        g_string_append_printf(piece.markup, "%s10<sup>%s%s</sup>", unit ? "" : "×",
                               mark[1] == '-' ? "−" : "", mark + 1 + strspn(mark + 1, "+-0"));
        piece.binding = unit ? POWER : PRODUCT;
    }
    return piece;
}

static Piece set_name(const char *name)
{
    g_auto(HsNameParts) parts = hs_name_split(name);
    g_autofree char *markup = hs_name_markup(&parts);
    const Edge edge = hs_name_is_letter(&parts) ? EDGE_LETTER : EDGE_WORD;

    return (Piece){g_string_new(markup), ATOM, edge, edge, false};
}

static Piece set_word(const char *word)
{
    return (Piece){g_string_new(word), ATOM, EDGE_WORD, EDGE_WORD, false};
}

static Piece set_symbol(Setter *setter, const HsSymbol *symbol)
{
    const HsSymbolKind kind = symbol->kind;
    const bool defined = kind == HS_SYMBOL_NUMBER || kind == HS_SYMBOL_DERIVED ||
                         kind == HS_SYMBOL_FIXED || kind == HS_SYMBOL_FUNCTION;

    if (defined && !setter->mentioned[symbol->id]) {
        setter->mentioned[symbol->id] = true;
        g_ptr_array_add(setter->needed, (void *)symbol);
    }
    if (hs_symbol_is_built_in(symbol) && symbol->n_arguments > 0)
        return set_word(symbol->op == HS_OP_LOG ? "ln" : symbol->name);
    return set_name(symbol->name);
}

static Piece set_delay(Setter *setter, const HsExpression *call)
{
    const HsExpression *value = call->first;
    const bool bare = value->kind == HS_EXPRESSION_NAME;
    Piece piece = bare ? set(setter, value) : enclose("{", set(setter, value), "}");

    append(&piece, "",
           enclose("(" ITALIC_T " − ", at_least(QUOTIENT, set(setter, value->next)), ")"));
    return piece;
}

/* A short exponent is raised, unless the model has an e of its own. */
static Piece set_exponential(Setter *setter, Piece exponent)
{
    const char *markup = exponent.markup->str;

    if (hs_symbols_find(setter->symbols, "e") == NULL && strpbrk(markup, "([") == NULL &&
        strstr(markup, "<sup>") == NULL)
        return raise_to(set_name("e"), exponent);

    Piece piece = set_word("exp");
    append(&piece, "", enclose("(", exponent, ")"));
    return piece;
}

static Piece set_call(Setter *setter, const HsExpression *call)
{
    const HsSymbol *symbol = call->symbol;

    if (symbol->kind == HS_SYMBOL_DELAY)
        return set_delay(setter, call);

    Piece arguments = set(setter, call->first);
    for (const HsExpression *next = call->first->next; next != NULL; next = next->next)
        append(&arguments, ", ", set(setter, next));

    switch (symbol->op) {
    case HS_OP_EXP:
        return set_exponential(setter, arguments);
    case HS_OP_ABS:
        return enclose("|", arguments, "|");
    case HS_OP_FLOOR:
        return enclose("⌊", arguments, "⌋");
    case HS_OP_SQRT: {
        Piece root = enclose("√", at_least(ATOM, arguments), "");
        root.binding = POWER;
        root.right = EDGE_WORD;
        return root;
    }
    default: {
        Piece piece = set_symbol(setter, symbol);
        append(&piece, "", enclose("(", arguments, ")"));
        return piece;
    }
    }
}

static Piece set_choice(Setter *setter, const HsExpression *choice)
{
    /* Translators: these join the cases of a formula, as in “{1 if x > 0; otherwise 0}”. */
    g_autofree char *when = g_markup_printf_escaped(" %s ", C_("formula", "if"));
    g_autofree char *otherwise = g_markup_printf_escaped("; %s ", C_("formula", "otherwise"));
    Piece piece = set(setter, choice->first->next);

    append(&piece, when, set(setter, choice->first));
    append(&piece, otherwise, set(setter, choice->first->next->next));
    return enclose("{", piece, "}");
}

static Piece multiply(Piece left, Piece right)
{
    /* The sign of −a stays in front of −ab. */
    const bool negative = left.binding == NEGATION;

    left = negative ? left : at_least(PRODUCT, left);
    right = at_least(PRODUCT, right);

    const char *between = "";
    if (right.left == EDGE_DIGIT || (left.right == EDGE_WORD && right.left != EDGE_BRACKET))
        between = THIN_SPACE "·" THIN_SPACE;
    else if (left.right == EDGE_WORD || right.left == EDGE_WORD)
        between = THIN_SPACE;
    append(&left, between, right);
    left.binding = negative ? NEGATION : PRODUCT;
    return left;
}

static Piece join(Piece left, HsJoint joint, Piece right)
{
    static const struct {
        const char *sign;
        Binding left, right, whole;
    } infixes[] = {
        [HS_JOINT_PLUS] = {" + ", SUM, QUOTIENT, SUM},
        [HS_JOINT_MINUS] = {" − ", SUM, QUOTIENT, SUM},
        [HS_JOINT_OVER] = {"/", NEGATION, POWER, QUOTIENT},
        [HS_JOINT_OR] = {" ∨ ", COMPARISON, COMPARISON, LOGIC},
        [HS_JOINT_AND] = {" ∧ ", COMPARISON, COMPARISON, LOGIC},
        [HS_JOINT_LESS] = {" &lt; ", SUM, SUM, COMPARISON},
        [HS_JOINT_LESS_EQUAL] = {" ≤ ", SUM, SUM, COMPARISON},
        [HS_JOINT_GREATER] = {" &gt; ", SUM, SUM, COMPARISON},
        [HS_JOINT_GREATER_EQUAL] = {" ≥ ", SUM, SUM, COMPARISON},
        [HS_JOINT_EQUAL] = {" = ", SUM, SUM, COMPARISON},
        [HS_JOINT_UNEQUAL] = {" ≠ ", SUM, SUM, COMPARISON},
    };

    if (joint == HS_JOINT_TIMES)
        return multiply(left, right);
    if (joint == HS_JOINT_POWER)
        return raise_to(left, right);

    left = at_least(infixes[joint].left, left);
    if (g_str_has_prefix(right.markup->str, "−"))
        right.binding = MIN(right.binding, NEGATION);
    append(&left, infixes[joint].sign, at_least(infixes[joint].right, right));
    left.binding = infixes[joint].whole;
    return left;
}

static Piece negate(Piece operand)
{
    Piece piece = enclose("−", at_least(PRODUCT, operand), "");

    piece.binding = NEGATION;
    piece.right = operand.binding >= PRODUCT ? operand.right : EDGE_BRACKET;
    return piece;
}

static Piece set(Setter *setter, const HsExpression *expression)
{
    if (expression == NULL)
        return set_number(0);

    switch (expression->kind) {
    case HS_EXPRESSION_NUMBER:
        return set_number(expression->value);
    case HS_EXPRESSION_NAME:
        return set_symbol(setter, expression->symbol);
    case HS_EXPRESSION_CALL:
        return set_call(setter, expression);
    case HS_EXPRESSION_CHOICE:
        return set_choice(setter, expression);
    case HS_EXPRESSION_NEGATION:
        return negate(set(setter, expression->first));
    default:
        break;
    }

    Piece piece = set(setter, expression->first);
    for (const HsExpression *next = expression->first->next; next != NULL; next = next->next) {
        if (piece.markup->len > LONGEST_MARKUP)
            return join(piece, next->joint, set_word("…"));
        piece = join(piece, next->joint, set(setter, next));
    }
    return piece;
}

/* The name with a dot over its stem, or NULL if Unicode has no such letter in one piece. */
static char *dotted_name(const char *name)
{
    g_auto(HsNameParts) parts = hs_name_split(name);
    gunichar dotted;

    if (!hs_name_is_letter(&parts) ||
        !g_unichar_compose(g_utf8_get_char(parts.stem), 0x307, &dotted))
        return NULL;
    g_free(parts.stem);
    parts.stem = g_ucs4_to_utf8(&dotted, 1, NULL, NULL, NULL);
    return hs_name_markup(&parts);
}

static bool all_take_dots(const HsModel *model)
{
    for (size_t i = 0; i < model->n_differential; i++) {
        g_autofree char *dotted = dotted_name(model->variables[i].name);
        if (dotted == NULL)
            return false;
    }
    return true;
}

static Piece set_rate(const char *name, bool dot)
{
    g_autofree char *dotted = dot ? dotted_name(name) : NULL;

    return dot ? set_word(dotted) : enclose("", set_name(name), "′");
}

static Piece set_head(const HsSymbol *symbol)
{
    Piece head = set_name(symbol->name);

    for (size_t i = 0; i < symbol->n_arguments; i++)
        append(&head, i == 0 ? "(" : ", ", set_name(symbol->arguments[i].name));
    return enclose("", head, symbol->n_arguments > 0 ? ")" : "");
}

static void add_line(Setter *setter, GPtrArray *lines, Piece left, const HsExpression *right)
{
    append(&left, " = ", at_least(SUM, set(setter, right)));
    g_ptr_array_add(lines, g_string_free(left.markup, false));
}

GStrv hs_typeset_equations(const HsModel *model)
{
    const HsSyntax *syntax = model->program->syntax;
    const GPtrArray *symbols = syntax->symbols->all;
    const bool dots = all_take_dots(model);
    g_autoptr(GPtrArray) needed = g_ptr_array_new();
    g_autofree bool *mentioned = g_new0(bool, symbols->len);
    Setter setter = {syntax->symbols, needed, mentioned};
    GPtrArray *lines = g_ptr_array_new();

    for (size_t i = 0; i < symbols->len; i++) {
        const HsSymbol *symbol = symbols->pdata[i];
        if (symbol->kind == HS_SYMBOL_VARIABLE)
            add_line(&setter, lines, set_rate(symbol->name, dots), symbol->body);
    }
    for (size_t i = 0; i < syntax->constraints->len; i++)
        add_line(&setter, lines, set_number(0),
                 g_array_index(syntax->constraints, HsAssignment, i).value);

    /* The list grows as each definition mentions others. */
    for (size_t i = 0; i < needed->len; i++) {
        const HsSymbol *symbol = needed->pdata[i];
        add_line(&setter, lines, set_head(symbol), symbol->body);
    }
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, false);
}
