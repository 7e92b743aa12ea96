#include "model/reader/printed-tokens.h"

#include "model/reader/printed-latex.h"

/* So many plain letters in a row are a word, such as "rate", unless they end in a variable. */
#define SHORTEST_WORD 4

typedef struct {
    const HsNames *names;
    HsDiagnosticLog *diagnostics;
    GArray *tokens, *factors;
    bool starred; /* whether the author writes products with *, so that a word is likely a name */
} Splitter;

static HsToken *token_at(const GArray *tokens, size_t index)
{
    return &g_array_index(tokens, HsToken, index);
}

static bool ends_operand(const HsToken *token)
{
    return token->kind == HS_TOKEN_NUMBER || token->kind == HS_TOKEN_NAME ||
           token->kind == HS_TOKEN_CLOSE;
}

static bool is_sign(const HsToken *token)
{
    return hs_token_is(token, "+") || hs_token_is(token, "-");
}

static const HsSymbol *find_name(const HsNames *names, HsText text)
{
    g_autofree char *name = hs_text_dup(text);

    for (size_t i = 0; names->function != NULL && i < names->function->n_arguments; i++)
        if (g_ascii_strcasecmp(names->function->arguments[i].name, name) == 0)
            return &names->function->arguments[i];
    return hs_symbols_find(names->symbols, name);
}

static bool is_keyword(HsText word, HsText after)
{
    const char next = hs_text_at(after, hs_text_at(after, 0) == ' ');

    if (hs_text_is(word, "int"))
        return next == '{' || next == '[';
    return next == '(' &&
           (hs_text_is(word, "if") || hs_text_is(word, "then") || hs_text_is(word, "else") ||
            hs_text_is(word, "sum") || hs_text_is(word, "of"));
}

static HsToken cut_token(HsText text, const HsNames *names)
{
    const size_t digits = hs_text_number_length(text);
    const HsText word = hs_text_slice(text, 0, hs_text_word_length(text));
    const char first = text.chars[0];

    if (digits > 0 && (digits >= word.length || find_name(names, word) == NULL))
        return (HsToken){HS_TOKEN_NUMBER, .text = hs_text_slice(text, 0, digits)};
    if (word.length > 0)
        return (HsToken){is_keyword(word, hs_text_from(text, word.length)) ? HS_TOKEN_SIGN
                                                                           : HS_TOKEN_NAME,
                         .text = word};

    const bool doubled = (first == '*' || first == '|') && hs_text_at(text, 1) == first;
    const size_t length = doubled ? 2 : (size_t)(g_utf8_next_char(text.chars) - text.chars);
    return (HsToken){strchr("([{", first) != NULL   ? HS_TOKEN_OPEN
                     : strchr(")]}", first) != NULL ? HS_TOKEN_CLOSE
                                                    : HS_TOKEN_SIGN,
                     .text = hs_text_slice(text, 0, length)};
}

/* A bracket holds a time if t is its first term or a later one, or a factor of its only term. */
static void describe_brackets(GArray *tokens, bool bars_are_logic)
{
    g_autoptr(GPtrArray) open = g_ptr_array_new();

    for (size_t i = 0; i + 1 < tokens->len; i++) {
        HsToken *token = token_at(tokens, i);
        HsToken *opener = open->len > 0 ? open->pdata[open->len - 1] : NULL;
        const bool after_operand = i > 0 && ends_operand(token - 1);

        if (hs_token_is(token, "|") && after_operand && opener != NULL && hs_token_is(opener, "|"))
            token->kind = HS_TOKEN_CLOSE;
        else if (hs_token_is(token, "|") && !(after_operand && bars_are_logic))
            token->kind = HS_TOKEN_OPEN;

        if (token->kind == HS_TOKEN_OPEN) {
            g_ptr_array_add(open, token);
        } else if (opener == NULL) {
            continue;
        } else if (token->kind == HS_TOKEN_CLOSE) {
            opener->contents.alone = token == opener + 2;
            opener->contents.time |=
                !opener->contents.sum && hs_token_is(token - 1, "t") && hs_token_is(token - 2, "*");
            g_ptr_array_set_size(open, (int)open->len - 1);
        } else {
            opener->contents.sum |= after_operand && is_sign(token);
            opener->contents.list |= hs_token_is(token, ",");
            opener->contents.time |=
                hs_token_is(token, "t") &&
                (token == opener + 1 || (hs_token_is(token - 1, "+") && is_sign(opener + 1)));
        }
    }
}

static GArray *cut_tokens(HsText text, const HsNames *names)
{
    GArray *tokens = g_array_new(false, false, sizeof(HsToken));
    size_t bars = 0;
    bool spaced = false;

    for (HsText rest = text; rest.length > 0;) {
        if (rest.chars[0] == ' ') {
            spaced = true;
            rest = hs_text_from(rest, 1);
            continue;
        }

        HsToken token = cut_token(rest, names);
        token.spaced = spaced;
        spaced = false;
        bars += hs_token_is(&token, "|");
        g_array_append_val(tokens, token);
        rest = hs_text_from(rest, token.text.length);
    }

    const HsToken end = {HS_TOKEN_END, .text = hs_text_from(text, text.length)};
    g_array_append_val(tokens, end);
    describe_brackets(tokens, bars % 2 == 1 || hs_text_has(text, "<>="));
    return tokens;
}

static bool writes_stars(const GArray *tokens)
{
    bool starred = false;

    for (size_t i = 1; i < tokens->len; i++) {
        const HsToken *token = token_at(tokens, i);

        if (token->kind == HS_TOKEN_NAME && ends_operand(token - 1))
            return false;
        starred |= hs_token_is(token, "*");
    }
    return starred;
}

static void report_readings(Splitter *splitter, const HsWord *word, size_t count)
{
    g_autofree char *spelling = hs_text_dup(word->text);
    g_autoptr(GString) list = g_string_new(NULL);

    if (hs_log_is_full(splitter->diagnostics))
        return;
    for (size_t reading = 0; reading < MIN(count, HS_MOST_READINGS - 1); reading++) {
        g_array_set_size(splitter->factors, 0);
        hs_vocabulary_split(splitter->names->vocabulary, word, reading, splitter->factors);
        g_string_append(list, reading > 0 ? ", " : "");
        for (size_t i = 0; i < splitter->factors->len; i++) {
            const HsFactor *factor = &g_array_index(splitter->factors, HsFactor, i);

            g_string_append(list, i == 0 ? "" : factor[-1].lagged ? "_" : "*");
            g_string_append(list, factor->symbol->name);
        }
    }
    g_string_append(list, count == HS_MOST_READINGS ? ", …" : "");
    hs_log_error(splitter->diagnostics, hs_text_place(word->text),
                 /* Translators: the second placeholder is a list such as “ab*c, a*bc”. */
                 _("“%s” can be read in several ways: %s. Write the one that you mean."), spelling,
                 list->str);
}

/* Whether a word that has no reading is more likely one name, new or mistyped, than a product. */
static bool seems_one_name(const Splitter *splitter, const HsToken *token)
{
    const GArray *factors = splitter->factors;
    const HsSymbol *last = g_array_index(factors, HsFactor, factors->len - 1).symbol;
    const HsContents contents = token[1].contents;
    const bool called = hs_token_is(token + 1, "(") && !contents.sum && !contents.time;
    g_autofree char *name = hs_text_dup(token->text);
    size_t plain = 0;
    size_t longest = 0;

    if (factors->len == 1 || !g_str_is_ascii(name) || hs_log_is_full(splitter->diagnostics))
        return factors->len > 1 && g_str_is_ascii(name);
    for (size_t i = 0; i < factors->len; i++) {
        const HsFactor *factor = &g_array_index(factors, HsFactor, i);

        if (factor->lagged)
            return false;
        plain = factor->text.length == 1 && g_ascii_islower(factor->text.chars[0]) ? plain + 1 : 0;
        longest = MAX(longest, plain);
    }
    if (hs_symbols_is_ambiguous(splitter->names->symbols, name))
        return true;
    if (last != NULL && (last->n_arguments > 0 || contents.time))
        return false;
    return splitter->starred || (called && token->text.length > 2 && contents.alone) ||
           (longest >= SHORTEST_WORD && (last == NULL || !hs_symbol_is_state(last)));
}

static void add_factors(Splitter *splitter, const HsToken *token)
{
    for (size_t i = 0; i < splitter->factors->len; i++) {
        const HsFactor *factor = &g_array_index(splitter->factors, HsFactor, i);
        const HsToken name = {
            .kind = HS_TOKEN_NAME,
            .text = factor->text,
            .spaced = i == 0 && token->spaced,
            .symbol =
                factor->symbol != NULL ? factor->symbol : find_name(splitter->names, factor->text),
            .respelled = factor->symbol != NULL,
            .lagged = factor->lagged,
        };
        g_array_append_val(splitter->tokens, name);
    }
}

/* A declared name wins. One that is built in wins only as it is spelled: pI is p·I, if it can be.
 */
static void add_word(Splitter *splitter, const HsToken *token)
{
    const HsNames *names = splitter->names;
    const HsWord word = {token->text, names->function, token[1].kind == HS_TOKEN_OPEN,
                         hs_token_is_power(token + 1)};
    HsToken whole = *token;

    whole.symbol = find_name(names, token->text);
    if (hs_token_is(token, "e") && whole.symbol != NULL && whole.symbol->name[0] != 'e')
        whole.symbol = NULL;
    if (hs_token_is(token, HS_LATEX_EULER) ||
        (whole.symbol != NULL &&
         (!hs_symbol_is_built_in(whole.symbol) || hs_token_is(token, whole.symbol->name)))) {
        g_array_append_val(splitter->tokens, whole);
        return;
    }

    g_array_set_size(splitter->factors, 0);
    const size_t count = hs_vocabulary_split(names->vocabulary, &word, 0, splitter->factors);
    if (count > 1)
        report_readings(splitter, &word, count);
    if (count == 0)
        hs_vocabulary_guess(names->vocabulary, &word, splitter->factors);

    const bool built_in =
        whole.symbol != NULL &&
        (whole.symbol->n_arguments > 0 || token->text.chars[0] != 'p' || splitter->starred);
    if (count > 1 || (count == 0 && (built_in || seems_one_name(splitter, token))))
        g_array_append_val(splitter->tokens, whole);
    else
        add_factors(splitter, token);
}

/* XPP ignores spaces, so "g Na" is gNa if that is declared. */
static bool join_words(Splitter *splitter, const HsToken *token)
{
    if (token[1].kind != HS_TOKEN_NAME ||
        token[1].text.spots[0].column <= token->text.spots[token->text.length - 1].column + 1)
        return false;

    g_autofree char *name = g_strdup_printf("%.*s%.*s", (int)token->text.length, token->text.chars,
                                            (int)token[1].text.length, token[1].text.chars);
    HsToken joined = *token;

    joined.symbol = g_hash_table_lookup(splitter->names->symbols->by_name, name);
    if (joined.symbol == NULL)
        return false;
    joined.text.length = token[1].text.chars + token[1].text.length - token->text.chars;
    joined.respelled = true;
    g_array_append_val(splitter->tokens, joined);
    hs_log_warn(splitter->diagnostics, hs_text_place(joined.text),
                _("This is read as “%s”: spaces are ignored, as in XPP."), name);
    return true;
}

GArray *hs_tokens_read(HsText text, const HsNames *names, HsDiagnosticLog *diagnostics)
{
    g_autoptr(GArray) words = cut_tokens(text, names);
    g_autoptr(GArray) factors = g_array_new(false, false, sizeof(HsFactor));
    Splitter splitter = {names, diagnostics, g_array_new(false, false, sizeof(HsToken)), factors,
                         writes_stars(words)};

    for (size_t i = 0; i < words->len; i++) {
        const HsToken *token = token_at(words, i);

        if (token->kind != HS_TOKEN_NAME)
            g_array_append_val(splitter.tokens, *token);
        else if (join_words(&splitter, token))
            i++;
        else
            add_word(&splitter, token);
    }
    return splitter.tokens;
}
