/* How a user has edited a panel, and the looks of runs. All zeros is the usual look.
 *
 * Titles, notes and names are as they were typed: see hs_text_from_typed(). */
#pragma once

#include "model/basics.h"
#include "work/layer.h"

typedef enum {
    HS_SCALE_AUTOMATIC,
    HS_SCALE_LINEAR,
    HS_SCALE_LOG,
} HsScaleKind;

typedef enum {
    HS_LEGEND_ABOVE,
    HS_LEGEND_TOP_LEFT,
    HS_LEGEND_TOP_RIGHT,
    HS_LEGEND_BOTTOM_LEFT,
    HS_LEGEND_BOTTOM_RIGHT,
} HsLegendPlace;

/* Their names in files and on the command line, up to a NULL. */
extern const char *const hs_scale_names[];
extern const char *const hs_legend_place_names[];

enum {
    HS_MOST_NOTES = 50,
    HS_LONGEST_TYPED_TEXT = 500, /* in characters */
};

typedef struct {
    HsScaleKind scale;
    char *title; /* or NULL */
} HsAxisOptions;

/* A text with an arrow to a point of the data. */
typedef struct {
    HsPoint at;
    HsPoint offset; /* of the text's centre, in font sizes to the right and up; zeros to suit */
    char *text;
} HsNote;

typedef struct {
    HsLayers shown, hidden; /* those that are not as usual */
    HsAxisOptions axes[2];  /* across and up */
    HsLegendPlace legend;
    size_t n_notes;
    HsNote *notes;
} HsPanelOptions;

HsPanelOptions hs_panel_options_copy(const HsPanelOptions *options);
void hs_panel_options_clear(HsPanelOptions *options);
bool hs_panel_options_equal(const HsPanelOptions *a, const HsPanelOptions *b);

HsLayerState hs_panel_options_layer(const HsPanelOptions *options, HsLayer layer);
void hs_panel_options_set_layer(HsPanelOptions *options, HsLayer layer, bool shown);

/* Copies the note's text. There must be room. */
void hs_panel_options_add_note(HsPanelOptions *options, HsPoint at, HsPoint offset,
                               const char *text);
void hs_panel_options_remove_note(HsPanelOptions *options, size_t index);

/* Drops the title of an axis, and the notes. */
void hs_panel_options_drop_texts(HsPanelOptions *options, size_t axis);

/* The strip has no vertical axis, and the complex plane has no use for logarithms. */
bool hs_panel_has_axis(HsPanel panel, size_t axis);
bool hs_panel_allows_log(HsPanel panel, size_t axis);

/* Replaces `*text` by what was typed, as one line without spaces at its ends; NULL if empty. */
void hs_typed_text_set(char **text, const char *typed);

typedef struct {
    const char *name;
    const char *title; /* pass it through gettext */
    uint32_t colour;
} HsNamedColour;

/* Okabe and Ito's palette and a grey, up to a name of NULL. */
extern const HsNamedColour hs_named_colours[];

/* One of those names, or six hexadecimal digits with or without a #. */
bool hs_colour_parse(const char *text, uint32_t *colour);

#define HS_RUN_WIDTHS ((HsRange){0.1, 10})

typedef struct {
    bool coloured;
    uint32_t colour; /* 0xRRGGBB */
    double width;    /* as a multiple of the usual; 0 for that */
    char *name;      /* or NULL */
} HsRunStyle;

/* Arrays of HsRunStyle, which end with the last one that is not as usual. */
GArray *hs_run_styles_copy(const GArray *styles); /* NULL gives an empty one */
bool hs_run_styles_equal(const GArray *a, const GArray *b);
HsRunStyle hs_run_styles_get(const GArray *styles, size_t index);
void hs_run_styles_set(GArray *styles, size_t index, HsRunStyle style); /* copies the name */
void hs_run_styles_remove(GArray *styles, size_t index);
