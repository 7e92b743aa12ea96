/* A PNG holds the work in an iTXt chunk (PNG specification, "Textual information"), and an SVG in
 * its metadata, as base64, which no XML tool reflows. */
#include "export/embed.h"

#include "model/model.h"

#include <glib/gi18n-lib.h>

static const char png_signature[8] = "\x89PNG\r\n\x1a\n";

/* The keyword; then no compression, no language and no translated keyword. */
static const char png_preamble[] = "Hopfscotch work\0\0\0\0";

#define SVG_ELEMENT "hopfscotch:work"

/* A chunk is its length, its type, its data and a checksum. */
enum {
    WORD = 4,
    CHUNK_FRAME = 3 * WORD,
    HEADER_LENGTH = 13
};

static uint32_t checksum(const char *data, size_t length)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < length; i++) {
        crc ^= (uint8_t)data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? 0xedb88320U ^ (crc >> 1) : crc >> 1;
    }
    return ~crc;
}

static void append_word(GString *bytes, uint32_t word)
{
    word = GUINT32_TO_BE(word);
    g_string_append_len(bytes, (const char *)&word, WORD);
}

static uint32_t read_word(const char *data)
{
    uint32_t word;
    memcpy(&word, data, WORD);
    return GUINT32_FROM_BE(word);
}

static void append_chunk(GString *png, const char *type, const GString *data)
{
    append_word(png, (uint32_t)data->len);
    size_t start = png->len;
    g_string_append_len(g_string_append(png, type), data->str, (gssize)data->len);
    append_word(png, checksum(png->str + start, png->len - start));
}

GBytes *hs_embed_in_png(GBytes *png, double resolution, const char *work)
{
    size_t size = 0, header = sizeof png_signature + CHUNK_FRAME + HEADER_LENGTH;
    const char *data = g_bytes_get_data(png, &size);
    GString *result = g_string_new_len(data, (gssize)header);

    g_autoptr(GString) density = g_string_new(NULL);
    for (int axis = 0; axis < 2; axis++)
        append_word(density, (uint32_t)lround(resolution / 0.0254));
    append_chunk(result, "pHYs", g_string_append_c(density, 1)); /* per metre */

    if (work) {
        g_autoptr(GString) text = g_string_new_len(png_preamble, sizeof png_preamble);
        append_chunk(result, "iTXt", g_string_append(text, work));
    }
    g_string_append_len(result, data + header, (gssize)(size - header));
    return g_string_free_to_bytes(result);
}

/* XML has no way to write most control characters. */
static char *escape(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) printable = g_string_new(NULL);
    for (const char *rest = valid; *rest; rest = g_utf8_next_char(rest)) {
        gunichar c = g_utf8_get_char(rest);
        bool allowed = c == '\n' || (c >= ' ' && c != 0xfffe && c != 0xffff);
        g_string_append_unichar(printable, allowed ? c : ' ');
    }
    return g_markup_escape_text(printable->str, -1);
}

void hs_embed_in_svg(GString *svg, const char *title, const char *description, const char *work)
{
    g_autofree char *safe_title = escape(title);
    g_autofree char *safe_description = escape(description);
    g_autofree char *encoded = g_base64_encode((const guchar *)work, strlen(work));
    g_autofree char *elements = g_strdup_printf(
        "\n<title>%s</title>\n<desc>%s</desc>\n<metadata><" SVG_ELEMENT
        " xmlns:hopfscotch=\"urn:x-hopfscotch:figure\">%s</" SVG_ELEMENT "></metadata>",
        safe_title, safe_description, encoded);
    const char *root_end = strchr(strstr(svg->str, "<svg"), '>') + 1;
    g_string_insert(svg, root_end - svg->str, elements);
}

static bool starts_with(const char *data, size_t size, const char *prefix, size_t length)
{
    return size >= length && memcmp(data, prefix, length) == 0;
}

static bool is_svg(const char *data, size_t size)
{
    size_t start = starts_with(data, size, "\xef\xbb\xbf", 3) ? 3 : 0;
    while (start < size && g_ascii_isspace(data[start]))
        start++;
    return start < size && data[start] == '<' && memmem(data, size, "<svg", 4);
}

bool hs_embed_is_picture(GBytes *file)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(file, &size);
    return starts_with(data, size, png_signature, sizeof png_signature) ||
           starts_with(data, size, "%PDF-", 5) || is_svg(data, size);
}

/* These set `found` if the picture has a place for the work, and give NULL if that is damaged. */

static GBytes *work_in_png(const char *data, size_t size, bool *found)
{
    for (size_t at = sizeof png_signature; at + CHUNK_FRAME <= size;) {
        size_t length = read_word(data + at);
        const char *type = data + at + WORD, *content = type + WORD;
        bool whole = length <= size - at - CHUNK_FRAME;
        *found = memcmp(type, "iTXt", WORD) == 0 &&
                 starts_with(content, MIN(length, size - at - CHUNK_FRAME), png_preamble,
                             sizeof png_preamble);
        if (*found && whole && read_word(content + length) == checksum(type, WORD + length))
            return g_bytes_new(content + sizeof png_preamble, length - sizeof png_preamble);
        if (*found || !whole)
            break;
        at += CHUNK_FRAME + length;
    }
    return NULL;
}

static GBytes *work_in_svg(const char *data, size_t size, bool *found)
{
    g_autofree char *text = g_strndup(data, size);
    char *start = strstr(text, "<" SVG_ELEMENT);
    *found = start != NULL;
    start = start ? strchr(start, '>') : NULL;
    char *end = start ? strstr(start, "</" SVG_ELEMENT) : NULL;
    if (!end)
        return NULL;
    *end = '\0';
    size_t length = 0;
    guchar *work = g_base64_decode(start + 1, &length);
    return g_bytes_new_take(work, length);
}

char *hs_embed_extract(GBytes *picture, const char *file_name, GError **error)
{
    size_t size = 0, length = 0;
    const char *data = g_bytes_get_data(picture, &size);
    bool found = false;
    g_autoptr(GBytes) work = starts_with(data, size, png_signature, sizeof png_signature)
                                 ? work_in_png(data, size, &found)
                                 : work_in_svg(data, size, &found);
    const char *text = work ? g_bytes_get_data(work, &length) : NULL;
    if (length > 0 && g_utf8_validate_len(text, length, NULL))
        return g_strndup(text, length);

    g_autofree char *shown = g_filename_display_name(file_name);
    g_set_error(
        error, HS_MODEL_ERROR, HS_MODEL_ERROR_INVALID,
        found ? _("%s: the model in this picture is damaged")
              : _("%s: this picture carries no model; only PNG and SVG figures from Hopfscotch do"),
        shown);
    return NULL;
}

char *hs_embed_decode(GBytes *file, const char *file_name, GError **error)
{
    return hs_embed_is_picture(file) ? hs_embed_extract(file, file_name, error)
                                     : hs_model_decode(file, file_name, error);
}
