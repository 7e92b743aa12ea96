/* One panel of a snapshot, drawn on any cairo surface. */
#pragma once

#include "explore/snapshot.h"
#include "plot/palette.h"
#include "plot/scale.h"

#include <cairo.h>

/* The outputs of the time series, and the row of each. */
typedef struct {
    size_t count, n_rows;
    size_t outputs[HS_MOST_SERIES], rows[HS_MOST_SERIES];
} HsSeriesChoice;

/* What a panel has fitted to its data, besides the view. A drag or a movie holds it still. */
typedef struct {
    bool known;
    HsSeriesChoice series;
    HsRange ranges[HS_MOST_SERIES]; /* of the rows, or of the three axes of a portrait */
    bool buried;                    /* whether manifolds would bury the runs */
} HsInnerFit;

typedef enum {
    HS_REFIT,
    HS_HOLD,
    HS_WIDEN, /* holds, but lets ranges grow */
} HsHolding;

typedef struct {
    HsTheme theme;
    double font_size;   /* in the surface's units; line widths and markers scale with it */
    bool interactive;   /* whether to draw handles, and signs of progress */
    double clock;       /* the time up to which runs are shown, each with a dot there; or NaN */
    bool bold;          /* whether lines are heavier, for a projector */
    HsPanels on_show;   /* those drawn together, of which only one says each remark; may be none */
    bool caveats_apart; /* whether hs_plot_caveats is shown, so that no footnote need be */
    HsHolding holding;
    HsInnerFit held; /* hs_plot_draw puts that of its last drawing here */
} HsStyle;

typedef enum {
    HS_PICK_NOTHING,
    HS_PICK_PLANE,       /* an empty place in the plotting area */
    HS_PICK_START,       /* the start of run `index` */
    HS_PICK_EQUILIBRIUM, /* steady state `index` */
    HS_PICK_CYCLES,      /* branch of cycles `index` */
    HS_PICK_CYCLE_CURVE, /* curve of cycles `index` */
    HS_PICK_FEATURE,     /* a crossing, a curve, a special point or a small portrait */
    HS_PICK_NOTE_POINT,  /* the tip of the arrow of note `index` */
    HS_PICK_NOTE_TEXT,   /* its text; `at` is then its offset, as in HsNote */
} HsPickKind;

typedef struct {
    HsPickKind kind;
    size_t index;
    HsPoint at; /* exactly on what was picked; on the chart and the unfolding, the two parameters */
} HsPick;

/* Remembers its last layout, and caches the layers that stay still. For one thread at a time. */
typedef struct HsPlot HsPlot;

HsPlot *hs_plot_new(HsPanel panel);
void hs_plot_free(HsPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsPlot, hs_plot_free)

/* The axes that show all of a panel's data. With rows y is unset, and with three axes both are. */
HsBox hs_plot_fit(HsPanel panel, const HsSnapshot *snapshot);

/* Whether the panel has more to show than a remark. */
bool hs_plot_has_data(HsPanel panel, const HsSnapshot *snapshot);

/* Whether it has only a remark that says why. Quick where there is no remark. */
bool hs_plot_is_empty(HsPanel panel, const HsSnapshot *snapshot);

/* The remarks of the snapshot's panels that have data, but for those sentences that `said` has.
 * Each sentence comes once. NULL if none is left. */
char *hs_plot_caveats(const HsSnapshot *snapshot, const char *said);

typedef struct {
    HsRange fit;
    double knee; /* see HsScale */
    char *title; /* plain text */
    bool takes_limits;
} HsAxisSummary;

/* What a panel does where the settings leave it the choice. */
typedef struct {
    HsAxisSummary axes[2];
    HsLayers layers; /* those that it shows */
    bool in_space;   /* a place in it is then no point of the data, and it takes no notes */
} HsPlotSummary;

/* `snapshot` may be NULL. */
HsPlotSummary hs_plot_summarize(HsPanel panel, const HsSnapshot *snapshot);
void hs_plot_summary_clear(HsPlotSummary *summary);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsPlotSummary, hs_plot_summary_clear)

/* An unset range of `view` fits the data. */
void hs_plot_draw(HsPlot *plot, cairo_t *cr, double width, double height, HsSnapshot *snapshot,
                  HsBox view, const HsStyle *style);

/* These answer for the last drawing. Positions are in the surface's units. */

/* The axes in force and the plotting area, as a value that another thread may keep.
 * With settings->in_beta the unfolding's axes are in (β₁, β₂), like its view. */
HsFrame hs_plot_frame(const HsPlot *plot);

/* The frame's ranges. Rows have none for y; with three axes, they are those of the first two. */
HsBox hs_plot_view(const HsPlot *plot);

HsPick hs_plot_pick(const HsPlot *plot, HsPoint position);

/* The point of the axes at a position, or exactly that of a symbol or a line close by. */
HsPoint hs_plot_snap(const HsPlot *plot, HsPoint position);

/* Plain text on what lies at the position, or NULL outside the plotting area. */
char *hs_plot_read_out(const HsPlot *plot, HsPoint position);

/* The HsBox of each piece of text. */
const GArray *hs_plot_text_boxes(const HsPlot *plot);

const char *hs_plot_title(HsPanel panel);

/* What the panel shows, for those who cannot see it. */
char *hs_plot_describe(HsPanel panel, const HsSnapshot *snapshot);

/* The panel's data. */
char *hs_plot_csv(HsPanel panel, const HsSnapshot *snapshot);
