/* The phase portrait of a normal form in the plane of its two amplitudes. */
#pragma once

#include "analysis/unfolding/amplitude-system.h"

/* Fills the sets, the frame and the lines of a portrait, for a flow of size 1. False if its torus
 * was not found. */
bool hs_amplitude_portrait_fill(HsRegionPortrait *portrait, const HsAmplitudeFlow *flow);
