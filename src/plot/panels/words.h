/* The text of sketches and descriptions, in the manner of draw/typesetter.h.
 * Each function that takes `texts` leaves its result in that array, which owns it. */
#pragma once

#include "plot/draw/typesetter.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

const char *hs_keep(GPtrArray *texts, char *text);
const char *hs_phrase(GPtrArray *texts, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* To four digits. */
const char *hs_phrase_number(GPtrArray *texts, double value);

const char *hs_phrase_output(GPtrArray *texts, const HsModel *model, size_t output);
const char *hs_phrase_parameter(GPtrArray *texts, const HsModel *model, size_t parameter);

/* "H = 0.05" */
const char *hs_phrase_value(GPtrArray *texts, const HsModel *model, size_t parameter, double value);

/* "2 unstable roots" */
const char *hs_phrase_unstable(GPtrArray *texts, size_t roots);

/* What the number alone means, where that phrase has no room. */
const char *hs_phrase_unstable_gloss(void);

/* "supercritical Hopf" and so on, by the sign of l1. */
const char *hs_phrase_hopf(double l1);

/* The same, but "degenerate Hopf" where l1 is 0. */
const char *hs_phrase_hopf_point(const HsHopf *hopf);

/* "supercritical Hopf, τ₀⁺ = 1.528", or "fold, H = 0.1875". */
const char *hs_phrase_bifurcation(GPtrArray *texts, const HsSnapshot *snapshot,
                                  const HsBifurcation *bifurcation);

/* A description in the making. */
typedef struct {
    GString *sentences;
    GPtrArray *texts;
} HsProse;

void hs_say(HsProse *prose, const char *format, ...) G_GNUC_PRINTF(2, 3);
