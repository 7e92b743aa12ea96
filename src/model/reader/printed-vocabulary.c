/* The names are kept in a trie, in which a Greek letter equals its name and a_1 equals a1. Case
 * counts. The readings of a word are counted from its end, as in word segmentation. */
#include "model/reader/printed-vocabulary.h"

#include "model/capacity.h"
#include "model/reader/spelling.h"

/* In bytes. A longer name is not found inside a word, which bounds the work at each letter. */
#define LONGEST_FACTOR 32

#define MOST_MATCHES (LONGEST_FACTOR + HS_MOST_ARGUMENTS + 1)

struct HsVocabulary {
    const HsSymbols *symbols;
    GHashTable *edges; /* from 256·node + byte to a node; the root is node 0 */
    GPtrArray *names;  /* for each node, the symbol that ends there, or NULL */
};

static size_t follow(const HsVocabulary *vocabulary, size_t node, char byte)
{
    return GPOINTER_TO_SIZE(
        g_hash_table_lookup(vocabulary->edges, GSIZE_TO_POINTER(256 * node + (guchar)byte)));
}

static size_t character_length(const char *at)
{
    return g_utf8_next_char(at) - at;
}

/* The bytes that stand in the trie for the character at `at`. */
static const char *spell(const char *at, char buffer[static 8])
{
    const gunichar c = g_utf8_get_char(at);
    const char *greek = hs_spelling_greek_name(g_unichar_tolower(c));

    if (greek != NULL) {
        g_strlcpy(buffer, greek, 8);
        if (g_unichar_isupper(c))
            buffer[0] = g_ascii_toupper(buffer[0]);
    } else {
        buffer[c == '_' && g_ascii_isdigit(at[1]) ? 0 : g_unichar_to_utf8(c, buffer)] = '\0';
    }
    return buffer;
}

static void add_name(HsVocabulary *vocabulary, const HsSymbol *symbol)
{
    size_t node = 0;
    char buffer[8];

    if (strlen(symbol->name) > LONGEST_FACTOR)
        return;
    for (const char *at = symbol->name; *at != '\0'; at = g_utf8_next_char(at)) {
        for (const char *byte = spell(at, buffer); *byte != '\0'; byte++) {
            size_t next = follow(vocabulary, node, *byte);

            if (next == 0) {
                next = vocabulary->names->len;
                g_ptr_array_add(vocabulary->names, NULL);
                g_hash_table_insert(vocabulary->edges, GSIZE_TO_POINTER(256 * node + (guchar)*byte),
                                    GSIZE_TO_POINTER(next));
            }
            node = next;
        }
    }
    if (vocabulary->names->pdata[node] == NULL)
        vocabulary->names->pdata[node] = (void *)symbol;
}

HsVocabulary *hs_vocabulary_new(const HsSymbols *symbols)
{
    static const char *const built_in[] = {"t",   "pi",  "exp",  "ln",   "log",  "sqrt", "sin",
                                           "cos", "tan", "sinh", "cosh", "tanh", "heav"};
    HsVocabulary *vocabulary = g_new(HsVocabulary, 1);

    *vocabulary = (HsVocabulary){symbols, g_hash_table_new(NULL, NULL), g_ptr_array_new()};
    g_ptr_array_add(vocabulary->names, NULL);
    for (size_t i = 0; i < symbols->all->len; i++)
        add_name(vocabulary, symbols->all->pdata[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        add_name(vocabulary, hs_symbols_find(symbols, built_in[i]));
    return vocabulary;
}

void hs_vocabulary_free(HsVocabulary *vocabulary)
{
    g_hash_table_unref(vocabulary->edges);
    g_ptr_array_unref(vocabulary->names);
    g_free(vocabulary);
}

static bool starts_with_lag(HsText text)
{
    return hs_text_starts_with(text, "_τ") || hs_text_starts_with(text, "_tau");
}

/* The offset of a subscript that was in braces, and so is not to be cut; or else the length. */
static size_t find_braced_subscript(HsText word)
{
    for (size_t i = 0; i + 1 < word.length; i++)
        if (word.chars[i] == '_' && word.spots[i + 1].column > word.spots[i].column + 1)
            return i;
    return word.length;
}

/* t ends a product, as in ωt: inside a word it is more likely a letter, as in "beta". */
static bool can_stand(const HsSymbol *symbol, const HsWord *word, size_t end)
{
    const bool last = end == word->text.length;

    if (symbol->kind == HS_SYMBOL_TIME)
        return last;
    return symbol->kind != HS_SYMBOL_FUNCTION || (last && word->before_bracket);
}

/* Of two names with one spelling in the trie, such as τ and tau, the one that is written. */
static const HsSymbol *prefer_exact(const HsVocabulary *vocabulary, const HsSymbol *symbol,
                                    HsText text)
{
    char name[LONGEST_FACTOR + 8];

    if (strncmp(symbol->name, text.chars, text.length) == 0 && symbol->name[text.length] == '\0')
        return symbol;
    memcpy(name, text.chars, text.length);
    name[text.length] = '\0';

    const HsSymbol *exact = g_hash_table_lookup(vocabulary->symbols->by_name, name);
    return exact != NULL ? exact : symbol;
}

/* An argument hides a name of the same length. */
static size_t add_match(HsFactor *matches, size_t count, HsFactor match)
{
    size_t i = 0;

    while (i < count && matches[i].text.length != match.text.length)
        i++;
    matches[i] = match;
    return MAX(count, i + 1);
}

/* The known names that start at an offset of the word. */
static size_t find_matches(const HsVocabulary *vocabulary, const HsWord *word, size_t start,
                           HsFactor matches[static MOST_MATCHES])
{
    const HsText rest = hs_text_from(word->text, start);
    size_t count = 0;
    char buffer[8];

    if (!g_unichar_isalpha(g_utf8_get_char(rest.chars)))
        return 0;
    for (size_t end = 0, node = 0; end < MIN(rest.length, LONGEST_FACTOR);) {
        const char *byte = spell(rest.chars + end, buffer);

        end += character_length(rest.chars + end);
        /* g_Na also finds gNa. */
        if (*byte == '\0' || (*byte == '_' && follow(vocabulary, node, '_') == 0))
            continue;
        while (*byte != '\0' && (node = follow(vocabulary, node, *byte)) != 0)
            byte++;
        if (node == 0)
            break;

        const HsSymbol *symbol = vocabulary->names->pdata[node];
        const HsText text = hs_text_slice(rest, 0, end);
        if (symbol != NULL && can_stand(symbol, word, start + end))
            matches[count++] = (HsFactor){text, prefer_exact(vocabulary, symbol, text), false};
    }
    for (size_t i = 0; word->function != NULL && i < word->function->n_arguments; i++) {
        const HsSymbol *argument = &word->function->arguments[i];
        const size_t length = strnlen(argument->name, LONGEST_FACTOR + 1);

        if (length <= MIN(rest.length, LONGEST_FACTOR) &&
            memcmp(rest.chars, argument->name, length) == 0)
            count = add_match(matches, count,
                              (HsFactor){hs_text_slice(rest, 0, length), argument, false});
    }
    if (count == 0 && word->before_power && rest.length == 1 && rest.chars[0] == 'e')
        matches[count++] = (HsFactor){rest, hs_symbols_euler(), false};

    /* Only the longest match can be delayed, so a declared x_τ wins. */
    if (count > 0) {
        HsFactor *longest = &matches[count - 1];
        longest->lagged =
            (hs_symbol_is_state(longest->symbol) || longest->symbol->kind == HS_SYMBOL_FIXED) &&
            starts_with_lag(hs_text_from(rest, longest->text.length));
    }
    return count;
}

static size_t end_of(const HsFactor *factor, const HsWord *word)
{
    return factor->text.chars - word->text.chars + factor->text.length + factor->lagged;
}

/* The readings that go on after a factor, of those counted for each offset. */
static size_t count_after(const HsFactor *factor, const HsWord *word, size_t braced,
                          const uint8_t *counts)
{
    const size_t end = end_of(factor, word);

    return end > braced && end < word->text.length && !factor->lagged ? 0 : counts[end];
}

size_t hs_vocabulary_split(const HsVocabulary *vocabulary, const HsWord *word, size_t reading,
                           GArray *factors)
{
    const size_t length = word->text.length;
    const size_t braced = find_braced_subscript(word->text);
    g_autofree uint8_t *counts = g_new0(uint8_t, length + 1);
    HsFactor matches[MOST_MATCHES];

    counts[length] = 1;
    for (size_t start = length; start-- > 0;) {
        const bool inside_character = (word->text.chars[start] & 0xC0) == 0x80;
        size_t sum = 0;

        for (size_t i = inside_character ? 0 : find_matches(vocabulary, word, start, matches);
             i-- > 0;)
            sum += count_after(&matches[i], word, braced, counts);
        counts[start] = MIN(sum, HS_MOST_READINGS);
    }
    for (size_t start = 0; reading < counts[0] && start < length;) {
        for (size_t i = find_matches(vocabulary, word, start, matches); i-- > 0;) {
            const size_t after = count_after(&matches[i], word, braced, counts);

            if (reading < after) {
                g_array_append_val(factors, matches[i]);
                start = end_of(&matches[i], word);
                break;
            }
            reading -= after;
        }
    }
    return counts[0];
}

/* The length of a subscript that is a common word, as in Vmax and gNa; or 0. */
static size_t subscript_word_length(HsText text)
{
    static const char *const words[] = {"max", "min", "inf", "ext", "app", "syn",
                                        "tot", "eff", "Na",  "Ca",  "Cl"};

    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (hs_text_starts_with(text, words[i]) && text.chars[0] == words[i][0] &&
            text.chars[1] == words[i][1])
            return strlen(words[i]);
    return 0;
}

static size_t skip_marks_and_digits(HsText text, size_t end)
{
    while (end < text.length && !g_unichar_isalpha(g_utf8_get_char(text.chars + end)) &&
           text.chars[end] != '_')
        end += character_length(text.chars + end);
    return end;
}

/* Where the variables with which a word ends begin, as in K_mxy. */
static size_t find_last_variables(const HsVocabulary *vocabulary, const HsWord *word)
{
    size_t first = word->text.length;
    HsFactor matches[MOST_MATCHES];

    for (size_t start = first; start-- > 0 && first - start <= LONGEST_FACTOR;) {
        if ((word->text.chars[start] & 0xC0) == 0x80)
            continue;
        for (size_t i = find_matches(vocabulary, word, start, matches); i-- > 0;)
            if (hs_symbol_is_state(matches[i].symbol) && start + matches[i].text.length == first)
                first = start;
    }
    return first;
}

/* A letter or the name of a Greek one, with its subscript, which ends by `limit` if it can. */
static size_t guess_name_length(HsText text, size_t limit)
{
    char head[LONGEST_FACTOR] = "";
    size_t end;

    memcpy(head, text.chars, MIN(text.length, sizeof head - 1));
    if (hs_spelling_greek_prefix(head, &end) == 0 || !g_ascii_islower(head[1]) ||
        (end == 2 && limit < 2))
        end = strncmp(head, "eps", 3) == 0 ? 3 : character_length(text.chars);
    end = skip_marks_and_digits(text, end + subscript_word_length(hs_text_from(text, end)));
    if (hs_text_at(text, end) != '_' || end + 1 == text.length)
        return end + (end + 1 == text.length && text.chars[end] == '_');

    const HsText index = hs_text_from(text, end + 1);
    if (index.spots[0].column > text.spots[end].column + 1)
        return text.length;
    if (g_ascii_isdigit(index.chars[0]))
        return skip_marks_and_digits(text, end + 1);

    /* The subscript runs up to the letter that has the next one. */
    const size_t least = MAX(subscript_word_length(index), character_length(index.chars));
    const size_t next = hs_text_find(hs_text_from(index, least), "_");
    if (least + next < index.length && next > 0)
        limit = g_utf8_prev_char(index.chars + least + next) - text.chars;
    return skip_marks_and_digits(text, MAX(limit, end + 1 + least));
}

void hs_vocabulary_guess(const HsVocabulary *vocabulary, const HsWord *word, GArray *factors)
{
    const size_t variables = find_last_variables(vocabulary, word);
    HsFactor matches[MOST_MATCHES];

    for (size_t start = 0; start < word->text.length;) {
        const HsText rest = hs_text_from(word->text, start);
        const size_t count = find_matches(vocabulary, word, start, matches);
        const size_t guessed = guess_name_length(rest, variables - MIN(start, variables));
        HsFactor factor = {.text = hs_text_slice(rest, 0, guessed)};

        if (count > 0 && (matches[count - 1].lagged || matches[count - 1].text.length >= guessed))
            factor = matches[count - 1];
        g_array_append_val(factors, factor);
        start = end_of(&factor, word);
    }
}
