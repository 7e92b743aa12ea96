/* The looks, axes and marks that several panels share. */
#pragma once

#include "plot/panels/panels.h"
#include "report/csv.h"

/* How far a part fades while it belongs to an earlier setting. */
#define HS_STALE_FADE 0.6

/* Stable things are filled or solid, and unstable ones hollow or dashed. */
HsLook hs_look_of_equilibrium(HsEquilibriumType type);
HsLook hs_look_of_cycle(bool stable);
HsLook hs_look_of_bifurcation(const HsBifurcation *bifurcation);

/* The tint of a range or a region with so many unstable roots. */
HsLook hs_look_of_region(size_t unstable);

/* That of one where the equilibrium does not exist. */
HsLook hs_look_of_void(void);

HsLook hs_look_of_prediction(void);

/* Whether a population is absent all along the orbit. */
bool hs_orbit_is_on_boundary(const HsModel *model, const HsOrbit *orbit);

const char *hs_key_of_cycle(bool stable);

/* The line that marks a parameter's present value. */
HsMark hs_mark_of_setting(void);

/* A root or a multiplier whose mode decays (−1), keeps its size (0) or grows (1). */
HsMark hs_mark_of_mode(int growth);

/* The cross at the place where a curve was lost. */
HsMark hs_mark_of_loss(void);

HsSketchAxis hs_axis_of_output(HsSketch *sketch, const HsModel *model, size_t output);
HsSketchAxis hs_axis_of_parameter(HsSketch *sketch, const HsModel *model, HsAxis axis);

/* Says so in the sketch if a part is still being computed. */
void hs_sketch_note_state(HsSketch *sketch, HsPartState state);

/* A cell for each word. */
void hs_csv_add_heads(GString *csv, const char *words);

/* A head, or a value, for each variable. */
void hs_csv_add_variable_names(GString *csv, const HsModel *model, const char *suffix);
void hs_csv_add_numbers(GString *csv, size_t count, const double *values); /* NULL for blanks */

/* HS_NONE leaves the cell empty. */
void hs_csv_add_count(GString *csv, size_t count);
