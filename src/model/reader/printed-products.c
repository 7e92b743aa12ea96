/*     sequence = {sign | factor}             factors that stand side by side are multiplied
 *     factor   = primary {^ {+ | -} primary}
 *     primary  = number | (sequence) | name | name(sequence) | function {factor} */
#include "model/reader/printed-products.h"

#include "model/capacity.h"
#include "model/reader/printed-latex.h"

typedef struct {
    const HsToken *next;
    const HsNames *names;
    HsTextBuffer *written;
    HsDiagnosticLog *diagnostics;
    size_t depth;
} Writer;

static void write_factor(Writer *writer);
static void write_primary(Writer *writer);
static void write_sequence(Writer *writer);

static bool starts_operand(const HsToken *token)
{
    return token->kind == HS_TOKEN_NUMBER || token->kind == HS_TOKEN_NAME ||
           token->kind == HS_TOKEN_OPEN;
}

static bool is_function(const HsToken *token)
{
    return token->symbol != NULL &&
           (token->symbol->n_arguments > 0 || token->symbol->kind == HS_SYMBOL_REFUSED);
}

/* What is added takes the place of the token before it, or of the next one. */
static void put_after(Writer *writer, const char *text)
{
    const HsText last = writer->next[-1].text;

    hs_text_buffer_put(writer->written, text, last.spots[last.length - 1]);
}

static void put_before(Writer *writer, const char *text)
{
    hs_text_buffer_put(writer->written, text, writer->next->text.spots[0]);
}

static void copy_token(Writer *writer)
{
    const HsToken *token = writer->next++;

    if (token->respelled)
        hs_text_buffer_put_in_place(writer->written, token->symbol->name, token->text);
    else
        hs_text_buffer_append_text(writer->written, token->text);
}

/* Brackets of all shapes become round, but a wrong one stays for the parser to report. */
static void write_brackets(Writer *writer)
{
    static const char opening[] = "([{|";
    const size_t shape = strchr(opening, writer->next->text.chars[0]) - opening;

    put_before(writer, opening[shape] == '|' ? "abs(" : "(");
    writer->next++;
    write_sequence(writer);
    if (writer->next->kind == HS_TOKEN_CLOSE) {
        put_before(writer, writer->next->text.chars[0] == ")]}|"[shape] ? ")" : "]");
        writer->next++;
    }
}

/* Factors in a row, as the ωt of sin ωt. With `touching`, a space ends them. */
static void write_run(Writer *writer, bool touching)
{
    put_before(writer, "(");
    write_factor(writer);
    while (writer->next->kind == HS_TOKEN_NAME && !is_function(writer->next) &&
           !(touching && writer->next->spaced)) {
        put_before(writer, "*");
        write_factor(writer);
    }
    put_after(writer, ")");
}

static void warn_of_reach(Writer *writer, const HsToken *first, const char *message)
{
    const HsText last = writer->next[-1].text;
    const HsText text = {first->text.chars, first->text.spots,
                         last.chars + last.length - first->text.chars};

    hs_log_warn(writer->diagnostics, hs_text_place(text), "%s", message);
}

/* An exponent is one factor, as in x^ny, but after a sign it is the whole word, as in e^-δτ. */
static void write_exponent(Writer *writer)
{
    const HsToken *first = writer->next;

    while (hs_token_is(writer->next, "-") || hs_token_is(writer->next, "+"))
        copy_token(writer);
    if (writer->next > first && writer->next->kind == HS_TOKEN_NAME &&
        writer->next[1].kind == HS_TOKEN_NAME && !writer->next[1].spaced)
        write_run(writer, true);
    else if (starts_operand(writer->next))
        write_primary(writer);
}

static bool opens_argument(const HsToken *token)
{
    return token->kind == HS_TOKEN_OPEN && !hs_token_is(token, "|");
}

/* sin(x), sin x and sin² x. */
static void write_function(Writer *writer)
{
    const HsToken *name = writer->next;
    const bool built_in = hs_symbol_is_built_in(name->symbol);
    const bool raised = built_in && hs_token_is_power(name + 1);
    g_autoptr(HsTextBuffer) power = hs_text_buffer_new();

    if (name->symbol->name[0] == 'a' && built_in && hs_token_is(name, name->symbol->name) &&
        hs_symbols_find(writer->names->symbols, name->symbol->name + 1) != NULL &&
        g_hash_table_contains(writer->names->symbols->by_name, "a") && !name->respelled &&
        hs_text_place(name->text).length == name->text.length)
        hs_log_warn(writer->diagnostics, hs_text_place(name->text),
                    _("“%s” is the inverse function. For the product, write a*%s."),
                    name->symbol->name, name->symbol->name + 1);
    copy_token(writer);
    if (raised) {
        HsTextBuffer *written = writer->written;

        writer->written = power;
        copy_token(writer);
        write_exponent(writer);
        writer->written = written;
        if (hs_text_has(hs_text_buffer_view(power), "-"))
            hs_log_error(writer->diagnostics, hs_text_place(name->text),
                         _("Write an inverse function by its name, such as atan."));
    }
    if (opens_argument(writer->next))
        write_brackets(writer);
    else if (built_in && starts_operand(writer->next))
        write_run(writer, false);
    hs_text_buffer_append_text(writer->written, hs_text_buffer_view(power));
}

/* Whether the bracket after a name that is no function holds its argument, and is not a factor.
 * Where neither reading is likely it does, so that the name is reported. */
static bool takes_argument(const HsToken *name)
{
    const HsSymbol *symbol = name->symbol;
    const HsContents contents = name[1].contents;

    if (!hs_token_is(name + 1, "("))
        return false;
    if (symbol == NULL)
        return contents.list || contents.time || !contents.sum;
    if (hs_symbol_is_state(symbol) || symbol->kind == HS_SYMBOL_FIXED)
        return contents.time || contents.alone;
    return contents.list || (contents.time && contents.alone);
}

/* A PDF file gives e^{−δτ} as e−δτ. */
static bool lost_its_exponent(const HsToken *name)
{
    const HsToken *last = name + 2;

    if (name->symbol != NULL || !hs_token_is(name, "e") || !hs_token_is(name + 1, "-") ||
        last->kind != HS_TOKEN_NAME || last->spaced)
        return false;
    while (last[1].kind == HS_TOKEN_NAME && !last[1].spaced &&
           !hs_text_starts_with(last->text, "τ"))
        last++;
    return last > name + 2 && hs_text_starts_with(last->text, "τ");
}

static void write_name(Writer *writer)
{
    const HsToken *name = writer->next;

    if (hs_token_is(name, HS_LATEX_EULER) && hs_token_is_power(name + 1)) {
        put_before(writer, "exp(");
        writer->next += 2;
        write_exponent(writer);
        put_after(writer, ")");
    } else if (lost_its_exponent(name)) {
        put_before(writer, "exp(-");
        writer->next += 2;
        write_factor(writer);
        for (; !hs_text_starts_with(writer->next[-1].text, "τ") &&
               writer->next->kind == HS_TOKEN_NAME;
             write_factor(writer))
            put_before(writer, "*");
        put_after(writer, ")");
        warn_of_reach(writer, name, _("This is read as a power of e whose raising was lost."));
    } else if (name->lagged) {
        copy_token(writer);
        put_before(writer, "(t-");
        copy_token(writer);
        put_after(writer, ")");
        if (writer->next->contents.time && writer->next->contents.alone)
            writer->next += 3;
    } else if (is_function(name)) {
        write_function(writer);
    } else {
        copy_token(writer);
        if (takes_argument(name))
            write_brackets(writer);
    }
}

static void write_primary(Writer *writer)
{
    if (++writer->depth > HS_DEEPEST_NESTING + 1) {
        hs_log_too_large(writer->diagnostics, hs_text_place(writer->next[-1].text),
                         _("The expression is nested too deeply: the limit is %d levels."),
                         HS_DEEPEST_NESTING);
        while (writer->next->kind != HS_TOKEN_END)
            writer->next++;
    } else if (writer->next->kind == HS_TOKEN_OPEN) {
        write_brackets(writer);
    } else if (writer->next->kind == HS_TOKEN_NAME) {
        write_name(writer);
    } else {
        copy_token(writer);
    }
    writer->depth--;
}

/* The power of x²(t − τ) stands before the time. */
static void write_factor(Writer *writer)
{
    const HsToken *base = writer->next;
    const bool timed = base->kind == HS_TOKEN_NAME && base->symbol != NULL &&
                       (hs_symbol_is_state(base->symbol) || base->symbol->kind == HS_SYMBOL_FIXED);
    g_autoptr(HsTextBuffer) power = NULL;
    HsTextBuffer *written = writer->written;

    write_primary(writer);
    if (timed && writer->next == base + 1 && hs_token_is_power(writer->next))
        writer->written = power = hs_text_buffer_new();
    while (hs_token_is_power(writer->next)) {
        copy_token(writer);
        writer->depth++;
        if (power != NULL && writer->next->kind == HS_TOKEN_NAME && !is_function(writer->next) &&
            (writer->next->symbol == NULL || !hs_symbol_is_state(writer->next->symbol)))
            copy_token(writer);
        else
            write_exponent(writer);
        writer->depth--;
    }
    if (power == NULL)
        return;
    writer->written = written;
    if (hs_token_is(writer->next, "(") && writer->next->contents.time)
        write_primary(writer);
    hs_text_buffer_append_text(written, hs_text_buffer_view(power));
}

/* A word after a slash is all below it, as in V/RT. What follows a space or a bracket is not. */
static void write_divisor(Writer *writer)
{
    const HsToken *first = writer->next;
    const bool word = first->kind != HS_TOKEN_OPEN && !is_function(first);

    if (word)
        write_run(writer, true);
    else
        write_factor(writer);
    if (starts_operand(writer->next))
        warn_of_reach(writer, first,
                      _("Only this divides; what follows it multiplies. If that should divide "
                        "too, put both in brackets."));
    else if (word && first[1].kind == HS_TOKEN_NAME && !first->lagged)
        warn_of_reach(writer, first,
                      _("All of this product divides. If only its first factor should, write * "
                        "after that."));
}

static void write_sequence(Writer *writer)
{
    const HsToken *first = writer->next;

    while (writer->next->kind != HS_TOKEN_END && writer->next->kind != HS_TOKEN_CLOSE) {
        const HsToken *token = writer->next;
        const bool adjacent = token > first && token[-1].kind != HS_TOKEN_SIGN;

        if (token->kind == HS_TOKEN_SIGN && hs_text_is(token->text, "int"))
            hs_log_refuse(writer->diagnostics, hs_text_place(token->text), HS_CONSTRUCT_INTEGRAL,
                          "int");
        if (!starts_operand(token)) {
            copy_token(writer);
            continue;
        }

        /* A number after a factor is more likely a power that lost its raising. */
        if (adjacent && token->kind != HS_TOKEN_NUMBER)
            put_before(writer, "*");
        else if (adjacent && token[-1].kind != HS_TOKEN_NUMBER)
            hs_log_error(writer->diagnostics, hs_text_place(token->text),
                         _("An operator is missing before this number: ^ for a power, or * for a "
                           "product."));
        if (token > first && hs_token_is(token - 1, "/"))
            write_divisor(writer);
        else
            write_factor(writer);
    }
}

void hs_products_write_out(HsText text, const HsNames *names, HsTextBuffer *written,
                           HsDiagnosticLog *diagnostics)
{
    g_autoptr(GArray) tokens = hs_tokens_read(text, names, diagnostics);
    Writer writer = {&g_array_index(tokens, HsToken, 0), names, written, diagnostics, 0};

    hs_text_buffer_append_text(written, hs_text_slice(text, 0, 0));
    for (write_sequence(&writer); writer.next->kind != HS_TOKEN_END; write_sequence(&writer))
        copy_token(&writer);
}
