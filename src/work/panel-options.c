#include "work/panel-options.h"

#include <glib/gi18n-lib.h>

const char *const hs_scale_names[] = {"auto", "linear", "log", NULL};
const char *const hs_legend_place_names[] = {"above",       "top-left",     "top-right",
                                             "bottom-left", "bottom-right", NULL};

const HsNamedColour hs_named_colours[] = {
    {"black", N_("Black"), 0x000000},   {"blue", N_("Blue"), 0x0072b2},
    {"sky", N_("Sky Blue"), 0x56b4e9},  {"green", N_("Green"), 0x009e73},
    {"yellow", N_("Yellow"), 0xf0e442}, {"orange", N_("Orange"), 0xe69f00},
    {"red", N_("Red"), 0xd55e00},       {"purple", N_("Purple"), 0xcc79a7},
    {"grey", N_("Grey"), 0x888888},     {NULL, NULL, 0},
};

bool hs_colour_parse(const char *text, uint32_t *colour)
{
    const char *digits = text + (*text == '#');
    guint64 number = 0;

    for (const HsNamedColour *named = hs_named_colours; named->name != NULL; named++) {
        if (g_ascii_strcasecmp(text, named->name) == 0) {
            *colour = named->colour;
            return true;
        }
    }
    if (strlen(digits) != 6 || !g_ascii_string_to_unsigned(digits, 16, 0, 0xffffff, &number, NULL))
        return false;
    *colour = (uint32_t)number;
    return true;
}

HsPanelOptions hs_panel_options_copy(const HsPanelOptions *options)
{
    HsPanelOptions copy = *options;

    for (size_t axis = 0; axis < 2; axis++)
        copy.axes[axis].title = g_strdup(options->axes[axis].title);
    copy.notes = g_memdup2(options->notes, options->n_notes * sizeof(HsNote));
    for (size_t i = 0; i < copy.n_notes; i++)
        copy.notes[i].text = g_strdup(options->notes[i].text);
    return copy;
}

void hs_panel_options_clear(HsPanelOptions *options)
{
    for (size_t axis = 0; axis < 2; axis++)
        g_free(options->axes[axis].title);
    for (size_t i = 0; i < options->n_notes; i++)
        g_free(options->notes[i].text);
    g_free(options->notes);
    *options = (HsPanelOptions){0};
}

static bool notes_equal(const HsNote *a, const HsNote *b)
{
    return a->at.x == b->at.x && a->at.y == b->at.y && a->offset.x == b->offset.x &&
           a->offset.y == b->offset.y && g_strcmp0(a->text, b->text) == 0;
}

bool hs_panel_options_equal(const HsPanelOptions *a, const HsPanelOptions *b)
{
    bool same = a->shown == b->shown && a->hidden == b->hidden && a->legend == b->legend &&
                a->n_notes == b->n_notes;

    for (size_t axis = 0; same && axis < 2; axis++)
        same = a->axes[axis].scale == b->axes[axis].scale &&
               g_strcmp0(a->axes[axis].title, b->axes[axis].title) == 0;
    for (size_t i = 0; same && i < a->n_notes; i++)
        same = notes_equal(&a->notes[i], &b->notes[i]);
    return same;
}

HsLayerState hs_panel_options_layer(const HsPanelOptions *options, HsLayer layer)
{
    if (options->hidden & HS_LAYERS(layer))
        return HS_OFF;
    return options->shown & HS_LAYERS(layer) ? HS_ON : hs_layer_kind(layer)->usual;
}

void hs_panel_options_set_layer(HsPanelOptions *options, HsLayer layer, bool shown)
{
    options->shown &= ~HS_LAYERS(layer);
    options->hidden &= ~HS_LAYERS(layer);
    if (hs_layer_kind(layer)->usual != (shown ? HS_ON : HS_OFF))
        *(shown ? &options->shown : &options->hidden) |= HS_LAYERS(layer);
}

void hs_panel_options_add_note(HsPanelOptions *options, HsPoint at, HsPoint offset,
                               const char *text)
{
    HsNote note = {at, offset, NULL};

    hs_typed_text_set(&note.text, text);
    options->notes = g_renew(HsNote, options->notes, options->n_notes + 1);
    options->notes[options->n_notes++] = note;
}

void hs_panel_options_remove_note(HsPanelOptions *options, size_t index)
{
    g_free(options->notes[index].text);
    options->n_notes--;
    memmove(options->notes + index, options->notes + index + 1,
            (options->n_notes - index) * sizeof(HsNote));
}

void hs_panel_options_drop_texts(HsPanelOptions *options, size_t axis)
{
    g_clear_pointer(&options->axes[axis].title, g_free);
    while (options->n_notes > 0)
        hs_panel_options_remove_note(options, options->n_notes - 1);
}

bool hs_panel_has_axis(HsPanel panel, size_t axis)
{
    return axis == 0 || panel != HS_PANEL_STRIP;
}

bool hs_panel_allows_log(HsPanel panel, size_t axis)
{
    return hs_panel_has_axis(panel, axis) && panel != HS_PANEL_ROOTS &&
           panel != HS_PANEL_MULTIPLIERS;
}

void hs_typed_text_set(char **text, const char *typed)
{
    g_autofree char *line = g_utf8_make_valid(typed != NULL ? typed : "", -1);

    for (char *c = line; *c != '\0'; c++)
        *c = g_ascii_iscntrl(*c) ? ' ' : *c;
    g_free(*text);
    *text = *g_strstrip(line) != '\0' ? g_steal_pointer(&line) : NULL;
}

static void style_clear(void *style)
{
    g_free(((HsRunStyle *)style)->name);
}

static bool styles_equal(HsRunStyle a, HsRunStyle b)
{
    return a.coloured == b.coloured && (!a.coloured || a.colour == b.colour) &&
           a.width == b.width && g_strcmp0(a.name, b.name) == 0;
}

GArray *hs_run_styles_copy(const GArray *styles)
{
    GArray *copy = g_array_new(FALSE, TRUE, sizeof(HsRunStyle));

    g_array_set_clear_func(copy, style_clear);
    for (size_t i = 0; styles != NULL && i < styles->len; i++) {
        HsRunStyle style = hs_run_styles_get(styles, i);
        style.name = g_strdup(style.name);
        g_array_append_val(copy, style);
    }
    return copy;
}

bool hs_run_styles_equal(const GArray *a, const GArray *b)
{
    bool same = a->len == b->len;

    for (size_t i = 0; same && i < a->len; i++)
        same = styles_equal(hs_run_styles_get(a, i), hs_run_styles_get(b, i));
    return same;
}

HsRunStyle hs_run_styles_get(const GArray *styles, size_t index)
{
    return index < styles->len ? g_array_index(styles, HsRunStyle, index) : (HsRunStyle){0};
}

static void trim(GArray *styles)
{
    while (styles->len > 0 &&
           styles_equal(hs_run_styles_get(styles, styles->len - 1), (HsRunStyle){0}))
        g_array_set_size(styles, styles->len - 1);
}

void hs_run_styles_set(GArray *styles, size_t index, HsRunStyle style)
{
    g_array_set_size(styles, (unsigned)MAX(styles->len, index + 1));

    HsRunStyle *slot = &g_array_index(styles, HsRunStyle, index);
    hs_typed_text_set(&slot->name, style.name);
    slot->coloured = style.coloured;
    slot->colour = style.colour;
    slot->width = style.width;
    trim(styles);
}

void hs_run_styles_remove(GArray *styles, size_t index)
{
    if (index < styles->len)
        g_array_remove_index(styles, (unsigned)index);
    trim(styles);
}
