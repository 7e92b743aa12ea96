#include "model/reader/text.h"

#define COMBINING_DOT_ABOVE 0x307

HsTextBuffer *hs_text_buffer_new(void)
{
    HsTextBuffer *buffer = g_new0(HsTextBuffer, 1);
    const HsSpot end = {1, 1};

    buffer->chars = g_string_new(NULL);
    buffer->spots = g_array_new(false, false, sizeof(HsSpot));
    g_array_append_val(buffer->spots, end);
    return buffer;
}

void hs_text_buffer_free(HsTextBuffer *buffer)
{
    g_string_free(buffer->chars, true);
    g_array_unref(buffer->spots);
    g_free(buffer);
}

static void put_byte(HsTextBuffer *buffer, char byte, HsSpot spot)
{
    const HsSpot end = {spot.line, spot.column + 1};

    g_array_index(buffer->spots, HsSpot, buffer->chars->len) = spot;
    g_array_append_val(buffer->spots, end);
    g_string_append_c(buffer->chars, byte);
}

void hs_text_buffer_put(HsTextBuffer *buffer, const char *bytes, HsSpot spot)
{
    for (; *bytes != '\0'; bytes++)
        put_byte(buffer, *bytes, spot);
}

void hs_text_buffer_put_in_place(HsTextBuffer *buffer, const char *bytes, HsText replaced)
{
    for (size_t i = 0; bytes[i] != '\0'; i++)
        put_byte(buffer, bytes[i], replaced.spots[i == 0 ? 0 : replaced.length - 1]);
}

void hs_text_buffer_extend_to(HsTextBuffer *buffer, HsSpot spot)
{
    g_array_index(buffer->spots, HsSpot, buffer->chars->len - 1) = spot;
}

void hs_text_buffer_truncate(HsTextBuffer *buffer, size_t length)
{
    g_string_truncate(buffer->chars, length);
    g_array_set_size(buffer->spots, length + 1);
}

static bool is_among(gunichar c, const char *characters)
{
    return c >= 0x80 && g_utf8_strchr(characters, -1, c) != NULL;
}

static bool is_superscript(const HsTextBuffer *buffer, gunichar c)
{
    return is_among(c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ") ||
           (buffer->raises_letters && is_among(c, "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟᶿᵠᵡ⁽⁾"));
}

static const char *plain_spelling(gunichar c)
{
    static const struct {
        const char *typed, *plain;
    } spellings[] = {
        {"−–—‐‑‒⁻", "-"}, {"·⋅∙•×∗", "*"}, {"÷∕⁄", "/"}, {"’‘′´ʹʼ", "'"}, {"≤⩽", "<="},
        {"≥⩾", ">="},     {"≠", "!="},     {"ˆ", "^"},   {"√", "sqrt"},   {"∆", "Δ"},
    };

    if (g_unichar_isspace(c) || g_unichar_iscntrl(c))
        return " ";
    if (g_unichar_type(c) == G_UNICODE_FORMAT)
        return "";
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        if (is_among(c, spellings[i].typed))
            return spellings[i].plain;
    return NULL;
}

/* Respells a character and its combining marks. Unicode's compatibility forms take care of
 * subscripts, the micro sign, and full-width and mathematical letters. */
static void put_cluster(HsTextBuffer *buffer, const char *start, const char *end, HsSpot spot)
{
    const char *plain = plain_spelling(g_utf8_get_char(start));
    if (plain != NULL) {
        hs_text_buffer_put(buffer, plain, spot);
        return;
    }

    g_autofree char *parts = g_utf8_normalize(start, end - start, G_NORMALIZE_NFKD);
    char *last = g_utf8_prev_char(parts + strlen(parts));
    const bool dotted = g_utf8_get_char(last) == COMBINING_DOT_ABOVE;
    if (dotted)
        *last = '\0';

    g_autofree char *whole = g_utf8_normalize(parts, -1, G_NORMALIZE_NFC);
    hs_text_buffer_put(buffer, whole, spot);
    hs_text_buffer_put(buffer, dotted ? "'" : "", spot);
}

void hs_text_buffer_append(HsTextBuffer *buffer, const char *source, size_t length, size_t line)
{
    const char *end = source + length;
    HsSpot spot = {line, 1};
    bool raised = false;

    for (const char *at = source, *next; at < end; at = next) {
        uint32_t width = 1;

        /* No script stacks more marks than this, and sorting them takes quadratic time. */
        for (next = g_utf8_next_char(at);
             next < end && *next & 0x80 && width < 8 && g_unichar_ismark(g_utf8_get_char(next));
             next = g_utf8_next_char(next))
            width++;
        if (next == at + 1) {
            put_byte(buffer, (char)(g_ascii_isgraph(*at) ? *at : ' '), spot);
        } else {
            if (!raised && is_superscript(buffer, g_utf8_get_char(at))) {
                hs_text_buffer_put(buffer, "^(", spot);
                raised = true;
            }
            put_cluster(buffer, at, next, spot);
            if (raised && (next >= end || !is_superscript(buffer, g_utf8_get_char(next)))) {
                hs_text_buffer_put(buffer, ")", spot);
                raised = false;
            }
        }
        spot.column += width;
    }
}

void hs_text_buffer_append_without_spaces(HsTextBuffer *buffer, HsText text)
{
    g_array_index(buffer->spots, HsSpot, buffer->chars->len) = text.spots[0];
    for (size_t i = 0; i < text.length; i++)
        if (text.chars[i] != ' ')
            put_byte(buffer, text.chars[i], text.spots[i]);
}

void hs_text_buffer_append_text(HsTextBuffer *buffer, HsText text)
{
    g_array_index(buffer->spots, HsSpot, buffer->chars->len) = text.spots[0];
    for (size_t i = 0; i < text.length; i++)
        put_byte(buffer, text.chars[i], text.spots[i]);
}

HsText hs_text_buffer_view(const HsTextBuffer *buffer)
{
    return (HsText){buffer->chars->str, &g_array_index(buffer->spots, HsSpot, 0),
                    buffer->chars->len};
}

HsText hs_text_trim(HsText text)
{
    while (hs_text_at(text, 0) == ' ')
        text = hs_text_from(text, 1);
    while (text.length > 0 && text.chars[text.length - 1] == ' ')
        text.length--;
    return text;
}

HsText hs_text_head(HsText text, size_t bytes)
{
    while ((hs_text_at(text, bytes) & 0xC0) == 0x80)
        bytes--;
    return hs_text_slice(text, 0, bytes);
}

size_t hs_text_find(HsText text, const char *bytes)
{
    size_t offset = 0;

    while (offset < text.length && strchr(bytes, text.chars[offset]) == NULL)
        offset++;
    return offset;
}

bool hs_text_is(HsText text, const char *word)
{
    return text.length == strlen(word) && hs_text_starts_with(text, word);
}

bool hs_text_starts_with(HsText text, const char *prefix)
{
    const size_t length = strlen(prefix);

    return text.length >= length && g_ascii_strncasecmp(text.chars, prefix, length) == 0;
}

bool hs_text_abbreviates(HsText text, const char *word)
{
    return text.length > 0 && g_ascii_strncasecmp(text.chars, word, text.length) == 0;
}

size_t hs_text_word_length(HsText text)
{
    const char *at = text.chars;

    for (; at < text.chars + text.length; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (c != '_' && !g_unichar_isalnum(c) && !g_unichar_ismark(c))
            break;
    }
    return at - text.chars;
}

static size_t skip_digits(HsText text, size_t offset)
{
    while (g_ascii_isdigit(hs_text_at(text, offset)))
        offset++;
    return offset;
}

static size_t skip_sign(HsText text, size_t offset)
{
    return offset + (hs_text_at(text, offset) == '+' || hs_text_at(text, offset) == '-');
}

size_t hs_text_number_length(HsText text)
{
    size_t end = skip_digits(text, 0);

    if (hs_text_at(text, end) == '.' && (end > 0 || g_ascii_isdigit(hs_text_at(text, 1))))
        end = skip_digits(text, end + 1);
    if (end > 0 && g_ascii_tolower(hs_text_at(text, end)) == 'e') {
        const size_t exponent = skip_sign(text, end + 1);
        if (g_ascii_isdigit(hs_text_at(text, exponent)))
            end = skip_digits(text, exponent);
    }
    return end;
}

bool hs_text_is_number(HsText text)
{
    const HsText digits = hs_text_from(text, skip_sign(text, 0));

    return digits.length > 0 && hs_text_number_length(digits) == digits.length;
}

bool hs_text_is_name(HsText text)
{
    return text.length > 0 && hs_text_word_length(text) == text.length && !hs_text_is_number(text);
}

HsPlace hs_text_place(HsText text)
{
    const HsSpot first = text.spots[0];
    size_t count = text.length;

    while (count > 0 && text.spots[count - 1].line != first.line)
        count--;

    /* The parts of a printed equation can change their order. */
    const size_t last = count > 0 ? MAX(text.spots[count - 1].column, first.column) : 0;
    return (HsPlace){first.line, first.column, count > 0 ? last + 1 - first.column : 0};
}
