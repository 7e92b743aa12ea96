#include "analysis/branches/root-tracking.h"

#include "analysis/numeric/linear.h"
#include "analysis/spectrum/determinant.h"
#include "analysis/spectrum/rightmost-roots.h"

#include <gsl/gsl_poly.h>

enum {
    STABLE_TRACKED = 12 /* in each block */
};

static const double tracked_depth = 0.7; /* −re λ · τ */
static const double nudge = 1e-6;        /* along the tangent, to measure velocities */
static const double racing = 1e-4;       /* |δλ|τ in a nudge: more needs a central difference */
static const double stand_off = 1e-3;    /* of a multiple root: well outside its cluster */
static const double newton_noise = 1e-3; /* of the margin: the error in one Newton step */
static const double worst_misfit = 0.1;  /* of a root's travel: more, and it may be two roots */
static const double direct_misfit = 0.3; /* of the change in re λ: less, and it is monotone */
static const double worst_miss = 1e-4;   /* of that change: what re λ may be at a crossing */

/* Of hs_standard_work, for one sample: none may use it all, least of all where roots are lost. */
static const double sample_share = 0.1;
static const double lost_share = 0.003;

#define TRACKED(sample, i) (&g_array_index((sample)->tracked_roots, HsTrackedRoot, i))

const HsCharacteristic *hs_root_monitor_linearise(const HsRootMonitor *monitor, const double *place)
{
    const HsSteadyCurve *curve = monitor->curve;
    double *state = g_newa(double, curve->field->n);

    hs_steady_curve_visit(curve, place, state);
    hs_characteristic_update(monitor->delta, curve->field, state);
    return monitor->delta;
}

static HsFactors *factors_at(const HsRootMonitor *monitor, const double *place)
{
    return hs_factors_new(hs_root_monitor_linearise(monitor, place), NULL, monitor->budget);
}

/* The length of the tracer's last step, in units of a tangent. */
static double step_along(const HsSteadyCurve *curve, const double *tangent)
{
    const HsTracer *tracer = curve->tracer;
    double *chord = g_newa(double, tracer->problem.n);

    hs_combine(tracer->problem.n, tracer->point, -1, tracer->previous_point, chord);
    return hs_scaled_dot(&tracer->problem, chord, chord) /
           hs_scaled_dot(&tracer->problem, chord, tangent);
}

double hs_step_fraction(const HsSteadyCurve *curve, const double *place)
{
    const HsTracer *tracer = curve->tracer;
    double *chord = g_newa(double, tracer->problem.n);
    double *part = g_newa(double, tracer->problem.n);

    hs_combine(tracer->problem.n, tracer->point, -1, tracer->previous_point, chord);
    hs_combine(tracer->problem.n, place, -1, tracer->previous_point, part);
    return hs_scaled_dot(&tracer->problem, chord, part) /
           hs_scaled_dot(&tracer->problem, chord, chord);
}

static const HsBlock *block_with(const HsFactors *factors, size_t variable)
{
    return &factors->blocks[factors->block_of[variable]];
}

/* Adds the roots of one block, starting from where those of the sample before were heading. */
static bool add_tracked_roots(const HsRootMonitor *monitor, const HsFactors *factors,
                              const HsBlock *block, const HsSample *before, HsSample *sample)
{
    const size_t earlier = before != NULL ? before->tracked_roots->len : 0;
    const double step = before != NULL ? step_along(monitor->curve, before->tangent) : 0;
    HsComplex *guesses = g_newa(HsComplex, earlier + 1);
    HsRootQuery query = {0, STABLE_TRACKED, tracked_depth, HS_MOST_TRACKED, 0, guesses};
    GArray *roots = monitor->roots;

    for (size_t i = 0; i < earlier; i++)
        if (block_with(factors, TRACKED(before, i)->variable) == block)
            guesses[query.n_guesses++] =
                TRACKED(before, i)->root + step * TRACKED(before, i)->velocity;
    if (!hs_block_roots(block, factors->margin, &query, roots))
        return false;

    for (size_t i = 0; i < roots->len; i++) {
        if (monitor->degenerate &&
            hs_magnitude(g_array_index(roots, HsComplex, i)) < HS_PAIR_BLUR * block->rate)
            g_array_index(roots, HsComplex, i) = 0;
        const HsTrackedRoot tracked = {g_array_index(roots, HsComplex, i), 0, 1, block->first};
        if (i > 0 && hs_is_same_root(g_array_index(roots, HsComplex, i - 1), tracked.root))
            TRACKED(sample, sample->tracked_roots->len - 1)->multiplicity++;
        else
            g_array_append_val(sample->tracked_roots, tracked);
    }
    sample->unstable += hs_roots_count_unstable(roots);
    return sample->unstable <= (size_t)2 * HS_MOST_TRACKED;
}

static HsFactors *factors_beside(const HsRootMonitor *monitor, const HsSample *sample,
                                 double offset)
{
    const size_t size = monitor->curve->field->n + 1;
    double *place = g_newa(double, size);

    hs_combine(size, sample->place, offset, sample->tangent, place);
    return factors_at(monitor, place);
}

/* Amid roots that count as one, the determinant is flat and a Newton step goes anywhere, with or
 * without a nudge. The difference of two steps from outside tells how far their centre has moved.
 */
static HsComplex step_of_cluster(const HsBlock *here, const HsBlock *ahead, HsComplex root)
{
    const HsComplex step = hs_newton_step(ahead, root), outside = root * (1 + stand_off);

    return hs_magnitude(hs_newton_step(here, root)) < worst_misfit * hs_magnitude(step)
               ? step
               : hs_newton_step(ahead, outside) - hs_newton_step(here, outside);
}

/* After a nudge along the branch, one Newton step from a root tells where it has gone. A root that
 * races up the axis needs a central difference, or the error would swamp its slow real part. */
static void measure_velocities(const HsRootMonitor *monitor, const HsFactors *here,
                               HsSample *sample)
{
    g_autoptr(HsFactors) ahead = factors_beside(monitor, sample, nudge);
    g_autoptr(HsFactors) behind = NULL;

    for (size_t i = 0; i < sample->tracked_roots->len && ahead != NULL; i++) {
        HsTrackedRoot *tracked = TRACKED(sample, i);
        const HsBlock *block = block_with(ahead, tracked->variable);
        const bool is_cluster = tracked->multiplicity > 1 && creal(tracked->root) != 0;
        HsComplex step =
            is_cluster ? step_of_cluster(block_with(here, tracked->variable), block, tracked->root)
                       : hs_newton_step(block, tracked->root);
        const bool races = hs_magnitude(step) * block->longest > racing;

        if (races && behind == NULL)
            behind = factors_beside(monitor, sample, -nudge);
        if (races && behind != NULL)
            step =
                (step - hs_newton_step(block_with(behind, tracked->variable), tracked->root)) / 2;
        else if (creal(tracked->root) == 0 &&
                 tracked->multiplicity == 1) /* it was put on the axis */
            step -= hs_newton_step(block_with(here, tracked->variable), tracked->root);
        if (isfinite(hs_magnitude(step)))
            tracked->velocity = -(double)tracked->multiplicity * step / nudge;
    }
}

HsSample *hs_sample_take(const HsRootMonitor *monitor, const HsSample *before)
{
    const HsTracer *tracer = monitor->curve->tracer;
    const size_t size = tracer->problem.n;
    g_autoptr(HsFactors) factors = factors_at(monitor, tracer->point);
    bool known = factors != NULL && hs_field_check(monitor->curve->field, NULL);
    HsSample *sample = g_new(HsSample, 1);

    *sample = (HsSample){
        .place = g_memdup2(tracer->point, size * sizeof(double)),
        .tangent = g_memdup2(tracer->tangent, size * sizeof(double)),
        .tracked_roots = g_array_sized_new(false, false, sizeof(HsTrackedRoot), 8),
    };
    const bool lost = before != NULL && before->unstable == HS_NONE;
    const double limit = hs_budget_narrow(monitor->budget, (lost ? lost_share : sample_share) *
                                                               hs_standard_work(size - 1));

    for (size_t i = 0; known && i < factors->count; i++)
        known = add_tracked_roots(monitor, factors, &factors->blocks[i], before, sample);
    monitor->budget->limit = limit;
    if (known) {
        sample->rate = factors->rate;
        sample->margin = factors->margin;
        measure_velocities(monitor, factors, sample);
    } else {
        sample->unstable = HS_NONE;
        g_array_set_size(sample->tracked_roots, 0);
    }
    return sample;
}

bool hs_sample_touches_axis(const HsSample *sample)
{
    for (size_t i = 0; i < sample->tracked_roots->len; i++)
        if (creal(TRACKED(sample, i)->root) == 0)
            return true;
    return false;
}

void hs_sample_free(HsSample *sample)
{
    if (sample == NULL)
        return;
    g_free(sample->place);
    g_free(sample->tangent);
    g_array_unref(sample->tracked_roots);
    g_free(sample);
}

typedef struct {
    const HsSample *samples[2];
    double lengths[2]; /* of the step, in units of each one's tangent */
    double noise;      /* in a root's position or slope */
    double pole;       /* the fraction at which roots pass through infinity, or NaN */
} Step;

static HsTrack track_between(const Step *step, const size_t indices[2])
{
    HsTrack track = {.multiplicity = SIZE_MAX};

    for (size_t side = 0; side < 2; side++) {
        const HsTrackedRoot *tracked = TRACKED(step->samples[side], indices[side]);
        track.ends[side] = tracked->root;
        track.variable = tracked->variable;
        track.slopes[side] = step->lengths[side] * tracked->velocity;
        track.multiplicity = MIN(track.multiplicity, tracked->multiplicity);
    }
    return track;
}

/* How far the track is from a parabola, which serves as an estimate of its error. */
static HsComplex misfit(const HsTrack *track)
{
    return track->ends[1] - track->ends[0] - (track->slopes[0] + track->slopes[1]) / 2;
}

static HsComplex track_at(const HsTrack *track, double s)
{
    const HsComplex cubic = -2 * misfit(track);
    const HsComplex quadratic = track->ends[1] - track->ends[0] - track->slopes[0] - cubic;

    return track->ends[0] + s * (track->slopes[0] + s * (quadratic + s * cubic));
}

/* The least of sign · re λ at the turning points within the step; infinite if there is none. */
static double closest_turn(const HsTrack *track, double sign)
{
    const double cubic = -2 * creal(misfit(track));
    const double slope = creal(track->slopes[0]);
    const double quadratic = creal(track->ends[1] - track->ends[0]) - slope - cubic;
    double turns[2];
    const int count = gsl_poly_solve_quadratic(3 * cubic, 2 * quadratic, slope, turns, &turns[1]);
    double closest = INFINITY;

    for (int i = 0; i < count; i++)
        if (turns[i] > 0 && turns[i] < 1)
            closest = fmin(closest, sign * creal(track_at(track, turns[i])));
    return closest;
}

/* Whether a root seen at one end of the step could reach the axis within it. */
static bool may_reach_axis(const Step *step, size_t side, size_t index)
{
    const HsTrackedRoot *tracked = TRACKED(step->samples[side], index);
    const HsComplex inwards = (side == 0 ? 1 : -1) * step->lengths[side] * tracked->velocity;
    const double approach = creal(tracked->root) > 0 ? -creal(inwards) : creal(inwards);

    /* A root that grows as 1/s or 1/√s towards the pole, s away, is bound for infinity. */
    if (!isnan(step->pole) && tracked->root != 0 &&
        creal(inwards / tracked->root) * (side == 0 ? step->pole : 1 - step->pole) > 0.3)
        return false;
    return fabs(creal(tracked->root)) <= 2.5 * MAX(approach, 0) + 0.2 * hs_magnitude(inwards);
}

/* The root at the other end that best continues this one, or HS_NONE. */
static size_t find_partner(const Step *step, size_t side, size_t index)
{
    size_t indices[2] = {index, index};
    size_t best = HS_NONE;
    double least = INFINITY;

    for (size_t i = 0; i < step->samples[1 - side]->tracked_roots->len; i++) {
        indices[1 - side] = i;
        const HsTrack track = track_between(step, indices);
        const bool same_block = TRACKED(step->samples[0], indices[0])->variable == track.variable;
        const double cost =
            (same_block ? 1 : 4) *
            (hs_magnitude(misfit(&track)) + 0.1 * hs_magnitude(track.slopes[1] - track.slopes[0]) +
             step->noise + DBL_MIN);
        if (cost < least) {
            least = cost;
            best = i;
        }
    }
    return best;
}

ptrdiff_t hs_track_change(const HsTrack *track)
{
    const ptrdiff_t roots = (ptrdiff_t)track->multiplicity * (cimag(track->ends[0]) > 0 ? 2 : 1);
    return roots * ((creal(track->ends[1]) > 0) - (creal(track->ends[0]) > 0));
}

/* Enters a track in the passage. False if it leaves open how often the root meets the axis. */
static bool read_track(const Step *step, const HsTrack *track, HsPassage *passage)
{
    const double first = creal(track->ends[0]);
    const double last = creal(track->ends[1]);
    const double error = fabs(creal(misfit(track)));
    const double pace = fmax(fabs(creal(track->slopes[0])), fabs(creal(track->slopes[1])));
    const double travel = hs_magnitude(track->slopes[0]) + hs_magnitude(track->slopes[1]);
    const bool real = cimag(track->ends[0]) == 0;
    const bool direct =
        isinf(closest_turn(track, 1)) && error <= direct_misfit * fabs(last - first);

    if (first == 0 && last == 0) {
        passage->marginal = true;
        return true;
    }
    if (real != (cimag(track->ends[1]) == 0) ||
        hs_magnitude(misfit(track)) > worst_misfit * travel + step->noise)
        return false;
    if (first * last > 0) {
        const double turn = closest_turn(track, first > 0 ? 1 : -1);
        if (direct || fmin(turn, fmin(fabs(first), fabs(last))) > error - step->noise)
            return true;
        passage->grazes |= real && fabs(turn) <= error + step->noise;
        return real && fabs(turn) <= error + step->noise;
    }
    /* A root that fades into the margin from the left does not cross. */
    if (hs_track_change(track) != 0 || pace > step->noise)
        g_array_append_val(passage->crossings, *track);
    return direct || pace <= step->noise;
}

bool hs_passage_find(const HsRootMonitor *monitor, const HsSample *from, const HsSample *to,
                     HsPassage *passage)
{
    Step step = {
        {from, to},
        {step_along(monitor->curve, from->tangent), step_along(monitor->curve, to->tangent)},
        fmax(from->margin, to->margin),
        passage->escaping > 0 ? passage->pole : NAN};
    ptrdiff_t unexplained = (ptrdiff_t)to->unstable - (ptrdiff_t)from->unstable;
    bool sure = true;

    step.noise *= 1 + newton_noise * step.lengths[0] / nudge;
    g_array_set_size(passage->crossings, 0);
    passage->marginal = passage->grazes = false;
    if (from->unstable == HS_NONE || to->unstable == HS_NONE)
        return from->unstable == to->unstable;

    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < step.samples[side]->tracked_roots->len; i++) {
            if (!may_reach_axis(&step, side, i))
                continue;
            const size_t partner = find_partner(&step, side, i);
            if (partner == HS_NONE || find_partner(&step, 1 - side, partner) != i) {
                sure = false;
            } else if (side == 0 || !may_reach_axis(&step, 0, partner)) {
                const size_t indices[2] = {side == 0 ? i : partner, side == 0 ? partner : i};
                const HsTrack track = track_between(&step, indices);
                sure &= read_track(&step, &track, passage);
            }
        }
    }
    for (size_t i = 0; i < passage->crossings->len; i++)
        unexplained -= hs_track_change(&g_array_index(passage->crossings, HsTrack, i));
    passage->escaped = unexplained;
    return sure && (size_t)ABS(unexplained) <= passage->escaping;
}

typedef struct {
    const HsRootMonitor *monitor;
    const HsTrack *track;
    HsComplex root;
} Locator;

static double real_part(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    Locator *locator = data;
    g_autoptr(HsFactors) factors = factors_at(locator->monitor, place);

    locator->root = track_at(locator->track, hs_step_fraction(locator->monitor->curve, place));
    if (factors == NULL ||
        hs_newton(block_with(factors, locator->track->variable), &locator->root) == 0)
        return NAN;
    return creal(locator->root);
}

bool hs_track_locate(const HsRootMonitor *monitor, const HsTrack *track, double *place,
                     double *omega)
{
    HsTracer *tracer = monitor->curve->tracer;
    Locator locator = {monitor, track, 0};

    for (size_t side = 0; side < 2; side++) {
        if (creal(track->ends[side]) == 0) {
            hs_copy(tracer->problem.n, side == 0 ? tracer->previous_point : tracer->point, place);
            *omega = cimag(track->ends[side]);
            return true;
        }
    }
    if (!hs_tracer_locate(tracer, real_part, &locator, place))
        return false;

    /* Newton's method may have leapt to another root, and the sign with it. */
    const double miss = fabs(real_part(place, NULL, &locator));
    *omega = cimag(track->ends[0]) > 0 ? fabs(cimag(locator.root)) : 0;
    return miss <= worst_miss * fabs(creal(track->ends[1] - track->ends[0]));
}
