/* The hues follow Okabe and Ito's palette for colour-blind readers. Those that share a panel differ
 * in lightness too. */
#include "plot/palette.h"

static const struct {
    uint32_t light, dark;
    uint8_t grey;
    HsDash grey_dash;
} inks[HS_INK_COUNT] = {
    [HS_INK_TEXT] = {0x1c1c22, 0xeeeeec, 0x00, HS_SOLID},
    [HS_INK_MUTED] = {0x6a6e76, 0xa4a7ad, 0x66, HS_SOLID},
    [HS_INK_GRID] = {0x8890a0, 0x9098a8, 0x90, HS_SOLID},
    [HS_INK_PAPER] = {0xffffff, 0x1e1e1e, 0xff, HS_SOLID},
    [HS_INK_STABLE] = {0x00906a, 0x2fcb9c, 0x00, HS_SOLID},
    [HS_INK_UNSTABLE] = {0xd55e00, 0xff8a45, 0x00, HS_SOLID},
    [HS_INK_CYCLE] = {0xb02a78, 0xf08cc4, 0x68, HS_SOLID},
    [HS_INK_HOMOCLINIC] = {0x3b35b5, 0xa7a4ff, 0x30, HS_DASH_DOTTED},
    [HS_INK_BRANCH_POINT] = {0x857000, 0xe6d64a, 0x80, HS_SOLID},
    [HS_INK_FOLD_OF_CYCLES] = {0x0a7fd0, 0x5cc0ff, 0x00, HS_DASHED},
    [HS_INK_PERIOD_DOUBLING] = {0x7a3b00, 0xf2cfa0, 0x00, HS_DOTTED},
    [HS_INK_TORUS] = {0x00696b, 0x6fe0d2, 0x80, HS_DASH_DOTTED},
    [HS_INK_RUN] = {0x4a6382, 0xa9bdd6, 0x30, HS_SOLID},
    [HS_INK_SETTING] = {0x1c1c22, 0xffffff, 0x00, HS_SOLID},
    [HS_INK_VARIABLE] = {0x0072b2, 0x5cb3f0, 0x00, HS_SOLID},
    [HS_INK_VARIABLE + 1] = {0xe09600, 0xf5bd42, 0x88, HS_SOLID},
    [HS_INK_VARIABLE + 2] = {0x7a5195, 0xc3a0e0, 0x20, HS_DASH_DOTTED},
    [HS_INK_VARIABLE + 3] = {0x44aa99, 0x7fdccb, 0x88, HS_DASH_DOTTED},
    [HS_INK_VARIABLE + 4] = {0x882255, 0xe07a9a, 0x20, HS_DOTTED},
    [HS_INK_VARIABLE + 5] = {0x999933, 0xc4c466, 0x88, HS_DOTTED},
    [HS_INK_PIN] = {0xa98fdc, 0x8d76c4, 0xa0, HS_DASHED},
    [HS_INK_PIN + 1] = {0xb39a74, 0xa68a5e, 0x70, HS_DOTTED},
    [HS_INK_PIN + 2] = {0x5fc4c9, 0x2f8f9d, 0xa0, HS_DASH_DOTTED},
    [HS_INK_PIN + 3] = {0x9db85c, 0x7f9a45, 0x50, HS_DASHED},
};

static HsColour colour_of(uint32_t rgb)
{
    return (HsColour){(rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0};
}

/* In grey it keeps its luma (ITU-R BT.709). On dark paper, what would not be seen is lightened. */
static HsColour own_colour(uint32_t rgb, HsTheme theme)
{
    const double least_on_dark = 0.3;
    const HsColour own = colour_of(rgb);
    const double luma = 0.2126 * own.red + 0.7152 * own.green + 0.0722 * own.blue;
    if (theme == HS_THEME_GREYSCALE)
        return (HsColour){luma, luma, luma};
    const double white = theme == HS_THEME_DARK ? fmax(0, 1 - luma / least_on_dark) : 0;
    return (HsColour){own.red + white * (1 - own.red), own.green + white * (1 - own.green),
                      own.blue + white * (1 - own.blue)};
}

HsColour hs_ink_colour(HsInk ink, HsTheme theme)
{
    if (ink >= HS_INK_OWN)
        return own_colour(ink - HS_INK_OWN, theme);
    if (theme == HS_THEME_GREYSCALE)
        return colour_of(inks[ink].grey * 0x010101U);
    return colour_of(theme == HS_THEME_DARK ? inks[ink].dark : inks[ink].light);
}

HsDash hs_ink_grey_dash(HsInk ink)
{
    return ink < HS_INK_OWN ? inks[ink].grey_dash : HS_SOLID;
}

HsInk hs_ink_of_bifurcation(HsBifurcationKind kind)
{
    static const HsInk of_kind[] = {
        [HS_HOPF] = HS_INK_CYCLE,
        [HS_FOLD] = HS_INK_TEXT,
        [HS_BRANCH_POINT] = HS_INK_BRANCH_POINT,
        [HS_SINGULARITY] = HS_INK_HOMOCLINIC,
        [HS_DOUBLE_ZERO] = HS_INK_TEXT,
    };
    return of_kind[kind];
}
