#include "plot/draw/typesetter.h"

#include "model/typeset.h"

/* Helvetica or its twin, as journals ask; and for variables, an italic with serifs and Greek. */
#define FAMILIES "Nimbus Sans,Liberation Sans,Helvetica,Arial,DejaVu Sans,sans-serif"
#define ITALIC                                                                                     \
    "<span face='C059,Liberation Serif,Times New Roman,serif' style='italic' size='106%'>"

enum {
    NAME_START = 0x02,
    NAME_END = 0x03,
    MOST_KEPT = 400
};

static const double script_scale = 0.72;
static const double sign_width = 0.584; /* in font sizes */

typedef struct {
    const char *forms; /* as Unicode has them */
    const char *meanings;
    double rise; /* in font sizes */
} Script;

static const Script subscript = {"₀₁₂₃₄₅₆₇₈₉₊₋ⱼ", "0123456789+−j", -0.2};
static const Script superscript = {"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+−", 0.44};

/* The ordinary character for a raised or lowered one, or 0. */
static gunichar script_meaning(const Script *script, gunichar c)
{
    const char *found = c < 0x80 ? NULL : g_utf8_strchr(script->forms, -1, c);
    if (!found)
        return 0;
    glong index = g_utf8_pointer_to_offset(script->forms, found);
    return g_utf8_get_char(g_utf8_offset_to_pointer(script->meanings, index));
}

static void open_script(GString *markup, const Script *script, double size)
{
    g_string_append_printf(markup, "<span size='%ld' rise='%ld'>",
                           MAX(lround(script_scale * size * PANGO_SCALE), 1),
                           lround(script->rise * size * PANGO_SCALE));
}

/* The same for the character at `text`. A comma between subscripts, as in τ₂,₀, is one of them. */
static gunichar meaning_at(const Script *script, const char *text, bool begun)
{
    if (begun && *text == ',' && script_meaning(script, g_utf8_get_char(text + 1)))
        return ',';
    return script_meaning(script, g_utf8_get_char(text));
}

/* Sets the characters of one script at `*text`, and returns how many there were. */
static size_t add_script(GString *markup, const char **text, const Script *script, double size)
{
    size_t count = 0;
    for (gunichar c; (c = meaning_at(script, *text, count > 0)); count++) {
        if (count == 0)
            open_script(markup, script, size);
        g_string_append_unichar(markup, c);
        *text = g_utf8_next_char(*text);
    }
    if (count > 0)
        g_string_append(markup, "</span>");
    return count;
}

/* A name's own subscript, where an index follows it: the _s of τ_s₀⁺. Returns its length. */
static size_t add_own_subscript(GString *markup, const char **text, double size)
{
    if (**text != '_')
        return 0;
    const char *start = *text + 1, *end = start;
    while (g_ascii_isalnum(*end))
        end++;
    if (end == start || !script_meaning(&subscript, g_utf8_get_char(end)))
        return 0;
    open_script(markup, &subscript, size);
    g_string_append_printf(markup, "%.*s,</span>", (int)(end - start), start);
    *text = end;
    return (size_t)(end - start);
}

/* A superscript after a subscript stands above its start, as in τ₀⁺. The pen backs up after the
 * superscript, so that what follows clears the subscript, which is the longer. */
static bool add_scripts(GString *markup, const char **text, double size)
{
    g_autoptr(GString) below = g_string_new(NULL);
    size_t lowered = add_own_subscript(below, text, size);
    lowered += add_script(below, text, &subscript, size);
    size_t raised = add_script(markup, text, &superscript, size);
    if (raised > 0 && lowered > 0) {
        double back = ((double)MIN(raised, lowered) * sign_width * script_scale + 0.07) * size;
        g_string_append_printf(markup, "<span size='25%%' letter_spacing='%ld'> </span>",
                               -lround(back * PANGO_SCALE));
    }
    g_string_append(markup, below->str);
    return lowered + raised > 0;
}

/* The name that starts at `*text`, which moves past it. */
static char *take_name(const char **text)
{
    const char *start = *text + 1, *end = strchrnul(start, NAME_END);
    *text = *end ? end + 1 : end;
    return g_strndup(start, (size_t)(end - start));
}

static void add_name(GString *markup, const char *name, double size)
{
    g_autofree char *typeset = hs_typeset_name(name);
    g_autoptr(GString) lowered = g_string_new(NULL);
    open_script(lowered, &subscript, size);
    g_autoptr(GString) restyled = g_string_new(typeset);
    g_string_replace(restyled, "<sub>", lowered->str, 0);
    g_string_replace(restyled, "</sub>", "</span>", 0);
    g_string_replace(restyled, "<i>", ITALIC, 0);
    g_string_replace(restyled, "</i>", "</span>", 0);
    g_string_append(markup, restyled->str);
}

/* A small Greek letter on its own, or any one letter before a subscript, a star or an equals sign.
 */
static bool is_variable(gunichar before, gunichar c, const char *rest)
{
    gunichar after = g_utf8_get_char(rest);
    bool lowered = script_meaning(&subscript, after) != 0 || *rest == *HS_TEXT_LOWER;
    if (g_unichar_isalpha(before) || (g_unichar_isalpha(after) && !lowered))
        return false;
    if (g_unichar_get_script(c) == G_UNICODE_SCRIPT_GREEK)
        return g_unichar_islower(c);
    return c < 0x80 && g_ascii_isalpha(c) &&
           (lowered || *rest == '*' || g_str_has_prefix(rest, " = "));
}

static void add_character(GString *markup, gunichar c)
{
    if (c == '<' || c == '>' || c == '&')
        g_string_append_printf(markup, "&#%u;", c);
    else
        g_string_append_unichar(markup, g_unichar_iscntrl(c) || !g_unichar_isdefined(c) ? ' ' : c);
}

static bool is_change_of_level(char c)
{
    return c == *HS_TEXT_LOWER || c == *HS_TEXT_RAISE || c == *HS_TEXT_LEVEL;
}

char *hs_text_to_markup(const char *text, double size)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *markup = g_string_new(NULL);
    gunichar before = ' ';
    bool in_script = false;
    for (const char *rest = valid; *rest;) {
        gunichar c = g_utf8_get_char(rest);
        if (c == NAME_START) {
            g_autofree char *name = take_name(&rest);
            add_name(markup, name, size);
        } else if (is_change_of_level(*rest)) {
            g_string_append(markup, in_script ? "</span>" : "");
            in_script = *rest != *HS_TEXT_LEVEL;
            if (in_script)
                open_script(markup, *rest == *HS_TEXT_LOWER ? &subscript : &superscript, size);
            rest++;
        } else if (!add_scripts(markup, &rest, size)) {
            rest = g_utf8_next_char(rest);
            bool italic = is_variable(before, c, rest);
            g_string_append(markup, italic ? ITALIC : "");
            add_character(markup, c);
            g_string_append(markup, italic ? "</span>" : "");
        }
        before = c;
    }
    return g_string_free(g_string_append(markup, in_script ? "</span>" : ""), FALSE);
}

char *hs_text_fold(const char *text)
{
    const char *middle = text + strlen(text) / 2, *best = NULL;
    for (const char *space = text; (space = strchr(space, ' ')); space++)
        best = !best || labs(space - middle) < labs(best - middle) ? space : best;
    return best ? g_strdup_printf("%.*s\u2028%s", (int)(best - text), text, best + 1)
                : g_strdup(text);
}

char *hs_text_to_plain(const char *text)
{
    GString *plain = g_string_new(NULL);
    while (*text) {
        if (*text == NAME_START) {
            g_autofree char *name = take_name(&text);
            g_autofree char *typeset = hs_typeset_plain_name(name);
            g_string_append(plain, typeset);
        } else if (is_change_of_level(*text)) {
            g_string_append(plain, *text == *HS_TEXT_LOWER   ? "_"
                                   : *text == *HS_TEXT_RAISE ? "^"
                                                             : "");
            text++;
        } else {
            g_string_append_c(plain, *text++);
        }
    }
    return g_string_free(plain, FALSE);
}

struct HsTypesetter {
    PangoContext *context;
    GHashTable *texts; /* from a Request, written out, to HsTextLayout */
};

typedef struct {
    const char *text;
    int size, width, height; /* in Pango's units; a width of 0 for a single line */
    PangoWeight weight;
} Request;

static void text_free(void *data)
{
    HsTextLayout *text = data;
    g_object_unref(text->layout);
    g_free(text);
}

HsTypesetter *hs_typesetter_new(bool hinted)
{
    HsTypesetter *typesetter = g_new(HsTypesetter, 1);
    typesetter->context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    typesetter->texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, text_free);

    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options,
                                      hinted ? CAIRO_HINT_STYLE_SLIGHT : CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(typesetter->context, options);
    cairo_font_options_destroy(options);
    pango_cairo_context_set_resolution(typesetter->context, 72);
    pango_context_set_round_glyph_positions(typesetter->context, hinted);
    return typesetter;
}

void hs_typesetter_free(HsTypesetter *typesetter)
{
    if (!typesetter)
        return;
    g_hash_table_unref(typesetter->texts);
    g_object_unref(typesetter->context);
    g_free(typesetter);
}

void hs_typesetter_tidy(HsTypesetter *typesetter)
{
    if (g_hash_table_size(typesetter->texts) > MOST_KEPT)
        g_hash_table_remove_all(typesetter->texts);
}

static PangoLayout *lay_out(PangoContext *context, const Request *request)
{
    PangoLayout *layout = pango_layout_new(context);
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, FAMILIES);
    pango_font_description_set_size(font, request->size);
    pango_font_description_set_weight(font, request->weight);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);

    if (request->width > 0) {
        pango_layout_set_width(layout, request->width);
        pango_layout_set_height(layout, request->height);
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    }
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
    pango_layout_set_spacing(layout, request->size / 5);
    g_autofree char *markup =
        hs_text_to_markup(request->text, pango_units_to_double(request->size));
    pango_layout_set_markup(layout, markup, -1);
    return layout;
}

/* The box does not depend on the font's line spacing, nor on ordinary ascenders and descenders. */
static HsTextLayout *measure(PangoLayout *layout, double size)
{
    PangoRectangle ink, logical;
    pango_layout_get_extents(layout, &ink, &logical);
    double baseline = pango_units_to_double(pango_layout_get_baseline(layout));
    HsBox box = {
        {pango_units_to_double(logical.x), pango_units_to_double(logical.x + logical.width)},
        {baseline - 0.78 * size, baseline + 0.22 * size}};
    if (ink.width > 0) {
        hs_box_include(&box, (HsPoint){pango_units_to_double(ink.x), pango_units_to_double(ink.y)});
        hs_box_include(&box, (HsPoint){pango_units_to_double(ink.x + ink.width),
                                       pango_units_to_double(ink.y + ink.height)});
    }

    HsTextLayout *text = g_new(HsTextLayout, 1);
    *text = (HsTextLayout){layout,
                           hs_range_width(box.x),
                           hs_range_width(box.y),
                           baseline - 0.36 * size - box.y.low,
                           {-box.x.low, -box.y.low}};
    if (pango_layout_get_line_count(layout) > 1)
        text->middle = text->height / 2;
    return text;
}

static const HsTextLayout *set(HsTypesetter *typesetter, Request request)
{
    request.size = MAX(request.size, 1);
    g_autofree char *key = g_strdup_printf("%d %d %d %d %s", request.size, request.width,
                                           request.height, request.weight, request.text);
    HsTextLayout *text = g_hash_table_lookup(typesetter->texts, key);
    if (!text) {
        text = measure(lay_out(typesetter->context, &request), pango_units_to_double(request.size));
        g_hash_table_insert(typesetter->texts, g_steal_pointer(&key), text);
    }
    return text;
}

const HsTextLayout *hs_typesetter_line(HsTypesetter *typesetter, const char *text, double size)
{
    return set(typesetter,
               (Request){text, pango_units_from_double(size), 0, 0, PANGO_WEIGHT_NORMAL});
}

const HsTextLayout *hs_typesetter_bold(HsTypesetter *typesetter, const char *text, double size)
{
    return set(typesetter, (Request){text, pango_units_from_double(size), 0, 0, PANGO_WEIGHT_BOLD});
}

const HsTextLayout *hs_typesetter_paragraph(HsTypesetter *typesetter, const char *text, double size,
                                            double width, double height)
{
    return set(typesetter, (Request){text, pango_units_from_double(size),
                                     MAX(pango_units_from_double(width), 1),
                                     MAX(pango_units_from_double(height), 0), PANGO_WEIGHT_NORMAL});
}

HsBox hs_text_box(const HsTextLayout *text, HsPoint at, double across, double down)
{
    double left = at.x - across * text->width;
    double top = at.y - (down == 0.5 ? text->middle : down * text->height);
    return (HsBox){{left, left + text->width}, {top, top + text->height}};
}
