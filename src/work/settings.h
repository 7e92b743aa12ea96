/* All that a user chooses about a model: what a scene, a saved file or an undo step holds. */
#pragma once

#include "analysis/unfolding/point-choice.h"
#include "model/model.h"
#include "work/page.h"
#include "work/panel-options.h"

/* A run that stays on the plots, with the values at which it was pinned. */
typedef struct {
    char *label; /* or NULL, to name it by the values that differ */
    double *values;
    GStrv history;
} HsPin;

/* An equilibrium at some values, which marks its branch: the focus is followed from there. */
typedef struct {
    double *values, *state;
} HsAnchor;

HsAnchor *hs_anchor_new(const HsModel *model, const double *values, const double *state);
void hs_anchor_free(HsAnchor *anchor);

/* How a portrait in three variables is seen. */
typedef struct {
    double azimuth, elevation; /* in degrees; at 0 and 0 the eye looks along the second axis */
    double zoom;               /* the box shows 1/zoom of each fitted range */
} HsTurn;

#define HS_USUAL_TURN ((HsTurn){30, 20, 1})

/* The nearest turn with an azimuth within ±180, an elevation within ±90 and a zoom of use. */
HsTurn hs_turn_limited(HsTurn turn);

static inline bool hs_turns_equal(HsTurn a, HsTurn b)
{
    return a.azimuth == b.azimuth && a.elevation == b.elevation && a.zoom == b.zoom;
}

enum {
    HS_MOST_SERIES = 6 /* as many as have inks of their own */
};

typedef struct {
    HsModel *model;
    double *values;  /* of each parameter */
    HsRange *ranges; /* of each slider, and so of the strip, the diagram and the chart */

    /* One GStrv for each run, with the text of each variable's history.
     * An empty text keeps the model's own history and start. */
    GPtrArray *histories;
    GPtrArray *pins; /* of HsPin */
    double span;     /* of time; 0 to suit the model */

    bool holds_time;  /* whether the analyses take t as fixed; runs never do */
    double held_time; /* 0 if they do not */

    /* The portrait's outputs. HS_NONE as the second plots x(t) against x(t − τ), and as the third
     * keeps to a plane. */
    size_t phase[3];
    HsTurn turn;
    size_t series[HS_MOST_SERIES]; /* outputs, then HS_NONE; with none, those that suit the runs */

    size_t along;     /* the parameter of the strip and the diagram, or HS_NONE */
    size_t chart[2];  /* the parameters of the chart and the unfolding, or HS_NONE */
    size_t measured;  /* the variable on the diagram's vertical axis; HS_NONE for the period */
    size_t focus;     /* the equilibrium of the strip and the roots; HS_NONE for the main one */
    HsAnchor *anchor; /* or NULL. With one, `focus` tells only whether the user has chosen */
    bool is_as_saved; /* with neither, whether the focus goes by its rank and not by the run */
    size_t branch;    /* the branch of cycles whose orbit is singled out, or HS_NONE */
    bool predictions; /* whether the normal forms' predictions are overlaid */
    bool in_beta;     /* whether the unfolding is drawn in (β₁, β₂) */

    HsPointChoice point; /* of the unfolding, in the chart's parameters */

    HsPanels panels;             /* those on show, which decide what is computed */
    HsBox views[HS_PANEL_COUNT]; /* each panel's axes; an unset range fits the data */

    HsPanelOptions options[HS_PANEL_COUNT];
    GArray *run_styles, *pin_styles; /* see hs_run_styles_get() */
    HsFigure *page;                  /* of the picture that these came from, or NULL */
} HsSettings;

/* The model's defaults, with one run from its own history. */
HsSettings *hs_settings_new(HsModel *model);
HsSettings *hs_settings_copy(const HsSettings *settings);
void hs_settings_free(HsSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSettings, hs_settings_free)

bool hs_settings_equal(const HsSettings *a, const HsSettings *b);

/* Whether both have the same equilibria, as far as their values can tell. */
bool hs_settings_share_equilibria(const HsSettings *a, const HsSettings *b);

/* Whether both say the same on which equilibrium is in focus. */
bool hs_settings_share_focus(const HsSettings *a, const HsSettings *b);

/* Chooses one of the equilibria at the present values, or with HS_NONE the main one. */
void hs_settings_choose_focus(HsSettings *settings, size_t index);

/* Takes over the anchor, which may be NULL. */
void hs_settings_set_anchor(HsSettings *settings, HsAnchor *anchor);

/* Sets a value, and widens the slider's range if it must. */
void hs_settings_set_value(HsSettings *settings, size_t parameter, double value);

/* Chooses a point of the chart's two parameters for the unfolding, and sets them to it. */
void hs_settings_go_to_point(HsSettings *settings, HsSpecialKind kind, HsPoint at);

void hs_settings_hold_time(HsSettings *settings, bool holds, double time);

/* Appends a run from the model's own history, and returns its index. */
size_t hs_settings_add_run(HsSettings *settings);

void hs_settings_set_history(HsSettings *settings, size_t run, size_t variable, const char *text);

/* Gives one variable of a run a constant history. */
void hs_settings_set_start(HsSettings *settings, size_t run, size_t variable, double value);

/* Appends a pin that holds these values and this history. */
void hs_settings_add_pin(HsSettings *settings, const char *label, const double *values,
                         const char *const *history);

/* These count the runs first, and then the pins. */
HsRunStyle hs_settings_run_style(const HsSettings *settings, size_t run);
void hs_settings_set_run_style(HsSettings *settings, size_t run, HsRunStyle style);
void hs_settings_remove_run(HsSettings *settings, size_t run);

/* Copies the page, which may be NULL. */
void hs_settings_set_page(HsSettings *settings, const HsFigure *page);

/* HS_OFF in a panel that has no such layer. */
HsLayerState hs_settings_layer(const HsSettings *settings, HsPanel panel, HsLayer layer);

/* The panels that have the layer, and have not switched it off. */
HsPanels hs_settings_panels_showing(const HsSettings *settings, HsLayer layer);

/* Whether an axis of a panel stands for the same quantity in both, which have the same model. */
bool hs_settings_share_quantity(const HsSettings *a, const HsSettings *b, HsPanel panel,
                                size_t axis);

/* Drops the titles and the notes that were for other quantities, those of `before`. */
void hs_settings_drop_stale_texts(HsSettings *settings, const HsSettings *before);

/* At most HS_MOST_SERIES different outputs for the time series, or none to suit the runs. */
void hs_settings_choose_series(HsSettings *settings, const size_t *outputs, size_t count);

static inline bool hs_settings_in_space(const HsSettings *settings)
{
    return settings->phase[1] != HS_NONE && settings->phase[2] != HS_NONE;
}

static inline HsAxis hs_settings_axis(const HsSettings *settings, size_t parameter)
{
    return (HsAxis){parameter, settings->ranges[parameter]};
}
