/* Draws a panel on a background thread, so that no picture, however heavy, holds up the window.
 *
 * All renderers that are out of date are drawn as one batch and shown together: panels side by
 * side always come from the same snapshot. Call these functions on the main thread only. */
#pragma once

#include "plot/plot.h"
#include "plot/scale.h"

#include <gtk/gtk.h>

typedef struct {
    HsSnapshot *snapshot;
    HsBox view;
    HsStyle style;
    int width, height, scale;
} HsRenderRequest;

typedef struct {
    HsRenderRequest request; /* its view is the one in force */
    HsFrame frame;
    GdkTexture *texture; /* NULL if there is no picture */
} HsPicture;

typedef struct {
    /* Says what to draw, lending the snapshot; or returns false for nothing. */
    bool (*request)(HsRenderRequest *request, void *data);
    /* The renderer has a new picture. */
    void (*painted)(void *data);
} HsPanelRendererClient;

typedef struct HsPanelRenderer HsPanelRenderer;

/* Makes each frame of this clock wait a moment for pictures that are being drawn. */
void hs_panel_renderers_meet_frames(GdkFrameClock *clock);

HsPanelRenderer *hs_panel_renderer_new(HsPanel panel, const HsPanelRendererClient *client,
                                       void *data);

/* Never waits. The client hears nothing afterwards. */
void hs_panel_renderer_free(HsPanelRenderer *renderer);

void hs_panel_renderer_invalidate(HsPanelRenderer *renderer);
bool hs_panel_renderer_is_up_to_date(const HsPanelRenderer *renderer);

const HsPicture *hs_panel_renderer_picture(const HsPanelRenderer *renderer);

/* The plot, for questions on its last drawing, until hs_panel_renderer_unlock. NULL if there is no
 * picture yet, or if it is being drawn and `wait` is false. */
const HsPlot *hs_panel_renderer_lock(HsPanelRenderer *renderer, bool wait);
void hs_panel_renderer_unlock(HsPanelRenderer *renderer);

/* Draws on the calling thread. NULL if the picture is too large. */
GdkTexture *hs_render_request_draw(const HsRenderRequest *request, HsPlot *plot);
