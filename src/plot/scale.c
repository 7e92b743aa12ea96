#include "plot/scale.h"

static double warp(double value, double knee)
{
    return knee > 0 ? asinh(value / knee) : value;
}

static double unwarp(double warped, double knee)
{
    return knee > 0 ? knee * sinh(warped) : warped;
}

HsScale hs_scale_make(HsRange data, double knee, double from, double to)
{
    double origin = warp(data.low, knee);
    return (HsScale){data, knee, from, to, origin, (to - from) / (warp(data.high, knee) - origin)};
}

double hs_scale_value(const HsScale *scale, double position)
{
    return unwarp(scale->origin + (position - scale->from) / scale->slope, scale->knee);
}

HsRange hs_range_padded(HsRange range, double knee, double fraction)
{
    HsRange warped = {warp(range.low, knee), warp(range.high, knee)};
    return (HsRange){unwarp(hs_range_at(warped, -fraction), knee),
                     unwarp(hs_range_at(warped, 1 + fraction), knee)};
}

HsRange hs_range_drawable(HsRange range)
{
    static const HsRange widest = {-1e150, 1e150};
    range = (HsRange){hs_range_clamp(widest, range.low), hs_range_clamp(widest, range.high)};
    double middle = hs_range_at(range, 0.5), least = MAX(1e-11 * fabs(middle), 1e-150);
    return hs_range_width(range) >= least ? range : (HsRange){middle - least, middle + least};
}

HsFrame hs_frame_make(HsBox area, HsBox view, HsPoint knees)
{
    return (HsFrame){area, hs_scale_make(view.x, knees.x, area.x.low, area.x.high),
                     hs_scale_make(view.y, knees.y, area.y.high, area.y.low)};
}

void hs_format_power(char *buffer, size_t size, int exponent)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char digits[16];
    g_snprintf(digits, sizeof digits, "%d", exponent);
    g_strlcpy(buffer, "10", size);
    for (const char *digit = digits; *digit; digit++)
        g_strlcat(buffer, *digit == '-' ? "⁻" : raised[*digit - '0'], size);
}

static HsTick *add_tick(HsTicks *ticks, double value)
{
    ticks->count = MIN(ticks->count + 1, HS_MOST_TICKS);
    HsTick *tick = &ticks->items[ticks->count - 1];
    *tick = (HsTick){.value = value};
    return tick;
}

static void label_decimal(HsTick *tick, double shown, int decimals)
{
    g_snprintf(tick->label, sizeof tick->label, "%s%.*f", shown < 0 ? "−" : "",
               shown == 0 ? 0 : MAX(decimals, 0), fabs(shown));
}

/* A step of 1, 2 or 5 times a power of ten. They are numbered upwards, with 0 for a step of 1. */
typedef struct {
    double size;
    int power;
    int parts; /* between two labels */
} Step;

static Step nth_step(int n)
{
    int power = (int)floor(n / 3.0), kind = n - 3 * power;
    return (Step){(const double[]){1, 2, 5}[kind] * pow(10, power), power, kind == 1 ? 4 : 5};
}

static double multiples_within(HsRange range, double step)
{
    return floor(range.high / step + 1e-9) - ceil(range.low / step - 1e-9) + 1;
}

static void choose_even(HsTicks *ticks, HsRange range, double intervals)
{
    double least = hs_range_width(range) / CLAMP(intervals, 1, 12);
    int n = 3 * (int)floor(log10(least));
    while (nth_step(n).size < least * (1 - 1e-9))
        n++;
    while (multiples_within(range, nth_step(n).size) < (intervals >= 2.5 ? 3 : 2))
        n--;
    Step step = nth_step(n);

    int magnitude = (int)floor(log10(MAX(fabs(range.low), fabs(range.high))));
    ticks->exponent = magnitude >= 5 || magnitude <= -4 ? magnitude : 0;
    double minor = step.size / step.parts;
    int64_t last = (int64_t)floor(range.high / minor + 1e-9);
    for (int64_t k = (int64_t)ceil(range.low / minor - 1e-9); k <= last; k++) {
        HsTick *tick = add_tick(ticks, (double)k * minor);
        if (k % step.parts == 0)
            label_decimal(tick, tick->value / pow(10, ticks->exponent),
                          ticks->exponent - step.power);
    }
}

static void add_decade(HsTicks *ticks, HsRange range, int sign, int power, bool labelled)
{
    for (int digit = 1; digit < 10; digit++) {
        double value = sign * digit * pow(10, power);
        if (!hs_range_contains(range, value))
            continue;
        HsTick *tick = add_tick(ticks, value);
        if (digit > 1 || !labelled)
            continue;
        if (abs(power) <= 3) {
            label_decimal(tick, value, -power);
        } else {
            size_t used = g_strlcpy(tick->label, sign < 0 ? "−" : "", sizeof tick->label);
            hs_format_power(tick->label + used, sizeof tick->label - used, power);
        }
    }
}

static int compare_ticks(const void *a, const void *b)
{
    double first = ((const HsTick *)a)->value, second = ((const HsTick *)b)->value;
    return (first > second) - (first < second);
}

/* Zero and the powers of ten from the knee outwards. False if too few of them are in view. */
static bool choose_decades(HsTicks *ticks, const HsScale *scale, double spacing)
{
    int first = (int)ceil(log10(scale->knee) - 1e-9);
    int last = (int)floor(log10(MAX(-scale->data.low, scale->data.high)));
    if (last - first > 6)
        return false;
    if (hs_range_contains(scale->data, 0))
        label_decimal(add_tick(ticks, 0), 0, 0);
    double labelled_at = hs_scale_position(scale, 0);
    for (int power = first; power <= last; power++) {
        double position = hs_scale_position(scale, pow(10, power));
        bool labelled = fabs(position - labelled_at) >= spacing / 2;
        labelled_at = labelled ? position : labelled_at;
        add_decade(ticks, scale->data, -1, power, labelled);
        add_decade(ticks, scale->data, +1, power, labelled);
    }
    qsort(ticks->items, ticks->count, sizeof(HsTick), compare_ticks);

    size_t labels = 0;
    for (size_t i = 0; i < ticks->count; i++)
        labels += ticks->items[i].label[0] != '\0';
    return labels >= 2;
}

/* Whether a log axis labels this multiple of a power of ten: where few decades are in view, 2 and 5
 * are labelled too. */
static bool is_labelled_on_log(int digit, int power, int stride, bool airy)
{
    return digit == 1 ? power % stride == 0 : airy && (digit == 2 || digit == 5);
}

/* False if the range is too short for ticks at round multiples of powers of ten. */
static bool choose_logarithmic(HsTicks *ticks, const HsScale *scale, double spacing)
{
    const HsRange range = scale->data;
    const double decades = log10(range.high / range.low), per_decade = fabs(scale->slope) * G_LN10;
    const int first = (int)floor(log10(range.low)), last = (int)floor(log10(range.high) + 1e-9);
    const bool airy = decades < 2.5 && per_decade * log10(2) >= 0.6 * spacing;
    const bool decimal = range.low >= 1e-4 && range.high < 1e5;
    int n = 0;
    while (n < 9 && nth_step(n).size * per_decade < 0.6 * spacing)
        n++;
    const int stride = (int)nth_step(n).size;
    const int digits = stride == 1 && decades <= 10 ? 9 : 1;

    size_t labels = 0;
    for (int power = first; power <= last; power++) {
        for (int digit = 1; digit <= digits && (decades <= 40 || power % stride == 0); digit++) {
            const double value = digit * pow(10, power);
            if (value < range.low * (1 - 1e-9) || value > range.high * (1 + 1e-9))
                continue;
            HsTick *tick = add_tick(ticks, value);
            if (!is_labelled_on_log(digit, power, stride, airy))
                continue;
            labels++;
            if (decimal) {
                label_decimal(tick, value, -power);
            } else {
                int used =
                    digit > 1 ? g_snprintf(tick->label, sizeof tick->label, "%d×", digit) : 0;
                hs_format_power(tick->label + used, sizeof tick->label - used, power);
            }
        }
    }
    return labels >= (decades > 1 ? 2 : 3) || decades > 2;
}

void hs_ticks_choose(HsTicks *ticks, const HsScale *scale, double spacing)
{
    ticks->count = 0;
    ticks->exponent = 0;
    if (hs_knee_is_log(scale->knee) ? choose_logarithmic(ticks, scale, spacing)
                                    : scale->knee > 0 && choose_decades(ticks, scale, spacing))
        return;
    ticks->count = 0;
    choose_even(ticks, scale->data, fabs(scale->to - scale->from) / spacing);
}

void hs_ticks_spell_out(HsTicks *ticks)
{
    char power[32];
    hs_format_power(power, sizeof power, ticks->exponent);
    for (size_t i = 0; i < ticks->count && ticks->exponent != 0; i++) {
        HsTick *tick = &ticks->items[i];
        if (tick->label[0] && tick->value != 0) {
            g_strlcat(tick->label, "×", sizeof tick->label);
            g_strlcat(tick->label, power, sizeof tick->label);
        }
    }
    ticks->exponent = 0;
}
