/* The stages that fill in a model from its bound syntax, in the order in which they run. */
#pragma once

#include "model/reader/program.h"

/* The `@` lines that say when a run starts and how long it lasts. */
void hs_read_run_options(HsModel *model, HsDiagnosticLog *diagnostics);

/* The variables, the parameters and the aux names, with their values. */
void hs_read_declarations(HsModel *model, HsDiagnosticLog *diagnostics);

/* The graph of the equations, the lags and the Jacobian. */
void hs_read_equations(HsModel *model, HsDiagnosticLog *diagnostics);

/* Its part that reads off the graph what depends on what, and where f can jump. */
void hs_inspect_equations(HsModel *model);

/* The `@` lines that choose axes and sliders. */
void hs_read_view_options(HsModel *model, HsDiagnosticLog *diagnostics);

/* The `#:` lines. */
void hs_read_annotations(HsModel *model, HsDiagnosticLog *diagnostics);

/* A range for each slider that has none. */
void hs_choose_ranges(HsModel *model);

/* The last option whose key starts like this, as XPP matches them; or NULL. */
const HsOption *hs_find_option(const HsModel *model, const char *key);

/* The value of an option, or `fallback` if it is absent or is no number. */
double hs_option_number(const HsModel *model, const char *key, double fallback);
