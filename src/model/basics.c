#include "model/basics.h"

#include <float.h>

const char *hs_format_exact(char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};

    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(buffer, G_ASCII_DTOSTR_BUF_SIZE, formats[i], value);
        if (g_ascii_strtod(buffer, NULL) == value)
            break;
    }
    return buffer;
}

double hs_round_up(double x)
{
    static const char *const steps[] = {"1", "1.5", "2", "3", "4", "5", "6", "8", "10"};
    const int exponent = (int)floor(log10(x));

    /* By way of text, so that the result is the double nearest to the decimal. */
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        g_snprintf(text, sizeof text, "%se%d", steps[i], exponent);

        const double round = g_ascii_strtod(text, NULL);
        if (round >= x * (1 - 4 * DBL_EPSILON) && isfinite(round))
            return round;
    }
    return x;
}
