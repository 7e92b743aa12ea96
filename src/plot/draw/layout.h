/* Where the parts of a panel go, at one size. */
#pragma once

#include "plot/draw/legend.h"

typedef struct {
    double left, right, top, bottom;
} HsMargins;

enum {
    HS_MOST_INSETS = 8
};

typedef struct {
    HsFrame frame;
    HsTicks ticks;
    const HsTextLayout *title; /* or NULL */
} HsRowLayout;

typedef struct {
    HsBox bounds;      /* the whole panel */
    HsBox body;        /* what the footnote and the insets leave of it */
    HsMargins margins; /* from the body to the frame */
    HsFrame frame;
    HsTicks x_ticks, y_ticks;
    const HsTextLayout *x_title, *y_title; /* or NULL where there is no room */
    bool title_beside;          /* whether a band's title stands at its end, to save height */
    const HsTextLayout *letter; /* or NULL */
    HsLegend legend;
    HsPoint legend_corner;
    const HsTextLayout *footnote; /* the remark on a panel with data, or NULL */
    HsBox footnote_box;
    HsBox band_labels; /* above a band, for its labels */
    size_t n_insets;
    HsBox insets[HS_MOST_INSETS];    /* each with its caption */
    const HsTextLayout *insets_note; /* on their axes, or NULL */
    HsBox insets_note_box;
    HsRowLayout rows[HS_MOST_SERIES]; /* if the sketch has any; they share the frame's area */
    bool above_another;               /* in a row: whether a lower one has the horizontal ticks */
} HsLayout;

/* `view` is set. The margins are at least `least`, which lines panels up and holds axes still. */
void hs_layout_arrange(HsLayout *layout, const HsCanvas *canvas, const HsSketch *sketch,
                       HsBox bounds, HsBox view, const char *letter, HsMargins least);

/* The length of a labelled tick, and the distance of its label from the frame, in font sizes. */
#define HS_TICK_LENGTH 0.32
#define HS_TICK_LABEL_OFFSET 0.55
#define HS_TICK_ROW_HEIGHT (HS_TICK_LABEL_OFFSET + 0.95)

/* The clear border of a panel, in font sizes. */
#define HS_BORDER 0.3
