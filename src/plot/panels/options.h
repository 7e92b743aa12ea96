/* What the user has edited, applied to the sketch that a panel has made. */
#pragma once

#include "plot/sketch.h"

void hs_sketch_apply_options(HsSketch *sketch, const HsSnapshot *snapshot, HsPanel panel,
                             const HsStyle *style);

/* Those that are on, with the automatic ones as the sketch would have them. */
HsLayers hs_sketch_layers(const HsSketch *sketch, const HsSettings *settings, HsPanel panel);

/* `run` is one of the snapshot's. */
HsRunStyle hs_style_of_run(const HsSnapshot *snapshot, const HsRun *run);
