#include "analysis/spectrum/crossing-frequencies.h"

#include "analysis/numeric/brent.h"
#include "analysis/spectrum/argument-principle.h"
#include "analysis/spectrum/loop-gain.h"
#include "analysis/spectrum/stability-switches.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>

enum {
    MOST_BRENT_STEPS = 100
};

static const double lowest_share = 1e-8; /* of the ceiling: the lowest frequency tried */
static const double widest_ratio = 6;    /* of neighbouring frequencies */
static const double finest_gap = 1e-9;   /* relative: closer frequencies are one */
static const double noise = 1e-13;       /* in a level */
static const double same_phase = 1e-10;  /* radians: a smaller phase is 0, and not nearly 2π */
static const double accuracy = 1e-15;    /* relative, of a frequency: a few roundings */
static const double pole_bend = 1.5; /* of log f over three samples; a pole between makes it 4 */
static const double greatest_bend = 0.3; /* of a level, for three samples to show its shape */

/* A level has the sign of modulus − 1, and grows like its logarithm. */
typedef struct {
    double omega;
    HsComplex log_slope;
    double levels[HS_MOST_SIGNALS];
} Sample;

typedef struct {
    HsGain *gain;
    size_t signals;
    double unit;
    GArray *families;
    size_t first_family;
    bool failed;
    size_t index; /* of the level whose zero is being located */
    double sign;  /* by which it is multiplied meanwhile */
    /* For each level, the last two frequencies at which it was clear of zero, with its values: */
    HsPoint before[HS_MOST_SIGNALS], last[HS_MOST_SIGNALS];
} Scan;

static void take_sample(Scan *scan, double omega, Sample *sample)
{
    sample->omega = omega;
    scan->failed |= !hs_gain_moduli(scan->gain, omega, sample->levels, &sample->log_slope);
    for (size_t k = 0; k < scan->signals; k++) {
        const double modulus = scan->failed ? 1 : sample->levels[k];
        sample->levels[k] = modulus > 1 ? log(modulus) : modulus - 1;
    }
}

static double level_at(double omega, void *data)
{
    Scan *scan = data;
    Sample sample;

    take_sample(scan, omega, &sample);
    return scan->sign * sample.levels[scan->index];
}

static double locate_zero(Scan *scan, size_t index, HsRange bracket)
{
    scan->index = index;
    scan->sign = 1;
    return hs_find_zero(level_at, scan, bracket, 0, accuracy, MOST_BRENT_STEPS);
}

/* Roots cross to the right where the modulus falls as ω rises. */
static void add_families(Scan *scan, double omega, int direction)
{
    double phases[HS_MOST_SIGNALS];

    for (size_t i = scan->first_family; i < scan->families->len; i++) {
        const HsCrossingFamily *other = &g_array_index(scan->families, HsCrossingFamily, i);
        if (other->direction == direction && fabs(other->omega - omega) <= finest_gap * omega)
            return;
    }

    const size_t count = isnan(omega) ? 0 : hs_gain_phases(scan->gain, omega, phases);
    const double pace = omega * scan->unit;
    scan->failed |= count == 0;
    for (size_t i = 0; i < count; i++) {
        const double theta = fabs(phases[i]) < same_phase ? 0
                             : phases[i] < 0              ? phases[i] + 2 * G_PI
                                                          : phases[i];
        const HsCrossingFamily family = {omega, theta / pace, 2 * G_PI / pace, direction};
        g_array_append_val(scan->families, family);
    }
}

/* A level that comes towards zero and turns away may have crossed it twice between the samples.
 * Returns a frequency on the far side, or NaN. A convex dip stays above its chords' extensions. */
static double find_dip(Scan *scan, size_t index, HsPoint a, HsPoint b, HsPoint c)
{
    const double drops[] = {fabs(a.y) - fabs(b.y), fabs(c.y) - fabs(b.y)};
    const double ratio = (c.x - b.x) / (b.x - a.x);

    if (a.y * b.y <= 0 || MIN(drops[0], drops[1]) <= 0 ||
        fabs(b.y) > 2 * MAX(drops[0] * ratio, drops[1] / ratio))
        return NAN;

    gsl_min_fminimizer *solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    gsl_function function = {level_at, scan};
    double beyond = NAN;

    scan->index = index;
    scan->sign = copysign(1, b.y);
    int status = solver == NULL
                     ? GSL_ENOMEM
                     : gsl_min_fminimizer_set_with_values(solver, &function, b.x, fabs(b.y), a.x,
                                                          fabs(a.y), c.x, fabs(c.y));
    scan->failed |= status != GSL_SUCCESS;
    for (int step = 0; step < MOST_BRENT_STEPS && status == GSL_SUCCESS; step++) {
        status = gsl_min_fminimizer_iterate(solver);

        const double least = gsl_min_fminimizer_f_minimum(solver);
        const double rim =
            MAX(gsl_min_fminimizer_f_lower(solver), gsl_min_fminimizer_f_upper(solver));
        if (least < -noise)
            beyond = gsl_min_fminimizer_x_minimum(solver);
        if (least < -noise || rim - least < MAX(least / 100, noise))
            break;
    }
    gsl_min_fminimizer_free(solver);
    return beyond;
}

/* Takes the samples in the order of rising frequency. */
static void accept(Scan *scan, const Sample *sample)
{
    for (size_t k = 0; k < scan->signals && !scan->failed; k++) {
        const HsPoint before = scan->before[k];
        const HsPoint last = scan->last[k];
        const HsPoint now = {sample->omega, sample->levels[k]};
        const int sign = now.y > 0 ? 1 : -1;

        if (fabs(now.y) <= noise)
            continue;
        if (sign * last.y < 0) {
            add_families(scan, locate_zero(scan, k, (HsRange){last.x, now.x}), -sign);
        } else {
            const double beyond = find_dip(scan, k, before, last, now);
            if (!isnan(beyond)) {
                add_families(scan, locate_zero(scan, k, (HsRange){before.x, beyond}), sign);
                add_families(scan, locate_zero(scan, k, (HsRange){beyond, now.x}), -sign);
            }
        }
        scan->before[k] = last;
        scan->last[k] = now;
    }
}

/* Whether three samples show all zeros between them: no pole is near, and each level either keeps
 * away from zero by much more than it bends, or is nearly straight. */
static bool is_resolved(const Scan *scan, const Sample *low, const Sample *middle,
                        const Sample *high)
{
    const double width = high->omega - low->omega;

    if (width <= finest_gap * high->omega)
        return true;
    if (width * hs_magnitude(high->log_slope - middle->log_slope) > pole_bend ||
        width * hs_magnitude(middle->log_slope - low->log_slope) > pole_bend)
        return false;
    for (size_t k = 0; k < scan->signals; k++) {
        const double a = low->levels[k];
        const double b = middle->levels[k];
        const double c = high->levels[k];
        const double bend = fabs(b - (a + c) / 2);
        const double clearance = MAX(MIN(MIN(a, b), c), -MAX(MAX(a, b), c));

        if (bend > greatest_bend || bend > MAX(MAX(0.25 * clearance, 0.15 * fabs(c - a)), noise))
            return false;
    }
    return true;
}

static void scan_between(Scan *scan, const Sample *low, const Sample *high)
{
    Sample middle;

    take_sample(scan, sqrt(low->omega * high->omega), &middle);
    if (scan->failed)
        return;
    if (is_resolved(scan, low, &middle, high)) {
        accept(scan, &middle);
        accept(scan, high);
    } else {
        scan_between(scan, low, &middle);
        scan_between(scan, &middle, high);
    }
}

bool hs_find_crossing_families(const HsBlock *block, double unit, GArray *families)
{
    g_autoptr(HsGain) gain = hs_gain_new(block, unit);
    Scan scan = {gain, hs_gain_signals(gain), unit, families, .first_family = families->len};
    Sample samples[2];

    if (scan.signals == 0 || scan.signals > HS_MOST_SIGNALS)
        return scan.signals == 0;

    const double ceiling = hs_root_im_bound(block, 0);
    if (!(ceiling * block->longest < HS_LONGEST_CONTOUR))
        return false;
    take_sample(&scan, lowest_share * ceiling, &samples[0]);
    accept(&scan, &samples[0]);
    for (size_t i = 0; samples[i].omega < ceiling && !scan.failed; i = 1 - i) {
        const double omega = samples[i].omega;
        take_sample(&scan, MIN(MIN(widest_ratio * omega, omega + 1 / block->longest), ceiling),
                    &samples[1 - i]);
        scan_between(&scan, &samples[i], &samples[1 - i]);
    }
    return !scan.failed;
}
