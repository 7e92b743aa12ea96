/* The axes of a panel that fits its data. They hold still during a drag, or the eye could not see
 * a cycle grow; afterwards they glide to a new fit, but only if the old one has become poor.
 * The imaginary axis keeps its place through a sweep, its pauses and its end. */
#pragma once

#include "plot/plot.h"

typedef struct {
    HsPanel panel;
    HsSnapshot *subject; /* the last one framed */
    HsBox origin, target, shown;
    gint64 glide_start;
    bool lenient;  /* whether a drag has set a frame of reference that is worth keeping */
    bool swept;    /* whether it was a sweep that set it */
    HsPoint knees; /* of the axes as last drawn; see HsScale */
} HsFraming;

typedef enum {
    HS_FRAMING_JUMP,
    HS_FRAMING_GLIDE,
    HS_FRAMING_HOLD,
    HS_FRAMING_WIDEN, /* holds, but glides outwards when the data leave the frame; for a sweep */
} HsFramingMode;

void hs_framing_clear(HsFraming *framing);

/* Makes the next fit an exact one. */
void hs_framing_reset(HsFraming *framing);

/* The axes to show at the time `now`, in microseconds. */
HsBox hs_framing_update(HsFraming *framing, HsSnapshot *snapshot, HsFramingMode mode, gint64 now);

bool hs_framing_is_gliding(const HsFraming *framing);
