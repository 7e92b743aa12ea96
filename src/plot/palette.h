/* The colours. Each thing has one ink, the same in every panel. */
#pragma once

#include "analysis/branches/sweep.h"
#include "work/page.h"

enum {
    HS_VARIABLE_INKS = 6,
    HS_PIN_INKS = 4
};

typedef enum {
    HS_INK_TEXT, /* and folds */
    HS_INK_MUTED,
    HS_INK_GRID,
    HS_INK_PAPER,
    HS_INK_STABLE,
    HS_INK_UNSTABLE,
    HS_INK_CYCLE, /* and the Hopf points that give birth to cycles */
    HS_INK_HOMOCLINIC,
    HS_INK_BRANCH_POINT,
    HS_INK_FOLD_OF_CYCLES, /* this and the next two are for curves in a chart */
    HS_INK_PERIOD_DOUBLING,
    HS_INK_TORUS,
    HS_INK_RUN,
    HS_INK_SETTING,
    HS_INK_VARIABLE,
    HS_INK_PIN = HS_INK_VARIABLE + HS_VARIABLE_INKS,
    HS_INK_COUNT = HS_INK_PIN + HS_PIN_INKS,
    HS_INK_OWN = 1 << 24, /* plus 0xRRGGBB: a colour that the user has chosen */
} HsInk;

typedef enum {
    HS_SOLID,
    HS_DASHED,
    HS_DOTTED,
    HS_DASH_DOTTED,
} HsDash;

typedef struct {
    double red, green, blue;
} HsColour;

HsColour hs_ink_colour(HsInk ink, HsTheme theme);

/* The dashes that tell an ink's solid lines from others where there is no colour. */
HsDash hs_ink_grey_dash(HsInk ink);

HsInk hs_ink_of_bifurcation(HsBifurcationKind kind);

static inline HsInk hs_ink_of_variable(size_t output)
{
    return (HsInk)(HS_INK_VARIABLE + output % HS_VARIABLE_INKS);
}

static inline HsInk hs_ink_of_pin(size_t pin)
{
    return (HsInk)(HS_INK_PIN + pin % HS_PIN_INKS);
}
