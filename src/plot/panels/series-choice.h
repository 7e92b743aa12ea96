/* Which variables the time series shows, and which of them share a row. */
#pragma once

#include "plot/plot.h"

/* As the settings have it or, where they leave it open, as suits the runs. */
HsSeriesChoice hs_series_choose(const HsSnapshot *snapshot);
