/* What a snapshot holds, as the tables of a report. */
#pragma once

#include "explore/snapshot.h"
#include "report/report.h"

/* equilibrium-tables.c: the equilibria and their bifurcations. In prose, the answer to "Why?". */
void hs_report_equilibria(HsReport *report, const HsSnapshot *snapshot);

/* chart-tables.c: the curves, points and regions of a chart. Its CSV is that of its panel. */
void hs_report_chart(HsReport *report, const HsSnapshot *snapshot);

/* cycle-tables.c */

/* The HsOrbit to list: those at the snapshot's values if it was asked for them, or else all.
 * At one value, programs get the mirror images too. */
GPtrArray *hs_orbits_to_report(const HsSnapshot *snapshot, HsReportForm form);

/* The branches and those orbits, each with its course in `samples` equal steps unless that is 0. */
void hs_report_cycles(HsReport *report, const HsSnapshot *snapshot, const GPtrArray *orbits,
                      size_t samples);
