/* The equations that the analyses see at some settings. */
#pragma once

#include "model/reduction.h"
#include "work/settings.h"

/* `first` and `second` are the parameters that will vary over their sliders, or HS_NONE. */
HsReduction *hs_settings_reduce(const HsSettings *settings, size_t first, size_t second);
