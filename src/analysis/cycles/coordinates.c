#include "analysis/cycles/coordinates.h"

#include <float.h>

enum {
    SETTINGS = 3,
    SAMPLES = 24,
    SEARCHED_SAMPLES = 2, /* for an invariant level */
    OCTAVES = 17,         /* of its distance, each way from the variable's size */
};

/* The flow through an invariant level is rounding: less than this part of the flow at the part
 * BESIDE of the way to the state. */
#define INVARIANT 1e-9
#define BESIDE 1e-3

/* A variable smaller than this part of its scale is absent. */
#define ABSENT 1e-8

static bool is_zero(const double *state, const double *scales, size_t variable)
{
    return fabs(state[variable]) <= ABSENT * scales[variable];
}

static bool takes_part(size_t n, const HsComplex *mode, const double *scales, size_t variable)
{
    double size = 0;

    for (size_t j = 0; j < n; j++)
        size = fmax(size, cabs(mode[j]) / scales[j]);
    return cabs(mode[variable]) / scales[variable] > ABSENT * size;
}

bool hs_mode_is_unphysical(const HsModel *model, const double *state, const HsComplex *mode,
                           const double *scales)
{
    for (size_t j = 0; j < model->n; j++)
        if (model->variables[j].nonnegative && is_zero(state, scales, j) &&
            takes_part(model->n, mode, scales, j))
            return true;
    return false;
}

/* The field, moved to a few settings along the axes, and the state about which it is sampled. */
typedef struct {
    HsField *field;
    const double *state, *scales;
    size_t n_axes;
    const HsAxis *axes;
    size_t size;                      /* of a state at every lag */
    const HsCoordinates *coordinates; /* those that are absent stay at zero */
} Probe;

static void move_probe(const Probe *probe, size_t setting)
{
    for (size_t i = 0; i < probe->n_axes; i++)
        hs_field_set(probe->field, probe->axes[i].parameter,
                     hs_range_at(probe->axes[i].range, 0.26 * (double)(setting + 1)));
}

/* A state at every lag, with each variable at up to 20 times its size. */
static void draw_sample(const Probe *probe, size_t sample, double *u)
{

    for (size_t i = 0; i < probe->size; i++) {
        const size_t j = i % probe->field->n;
        const double size = is_zero(probe->state, probe->scales, j)
                                ? probe->scales[j] * cos((double)(sample * (i + 3)))
                                : probe->state[j];
        u[i] = probe->coordinates->of[j].absent
                   ? 0
                   : size * exp(3 * sin((double)(sample * sample * (i + 1))));
    }
}

/* fⱼ as a function of xⱼ alone. */
typedef struct {
    HsField *field;
    size_t variable;
    double *u;
} Section;

static double flow_at(const Section *section, double x)
{
    double *f = g_newa(double, section->field->n);

    section->u[section->variable] = x;
    hs_field_eval(section->field, 0, section->u, f);
    return f[section->variable];
}

/* The range of fⱼ on the plane xⱼ = 0. */
static HsRange flow_through_zero(const Probe *probe, size_t variable)
{
    const Section section = {probe->field, variable, g_newa(double, probe->size + 1)};
    HsRange flow = HS_RANGE_EMPTY;

    for (size_t sample = 1; sample <= SAMPLES; sample++) {
        draw_sample(probe, sample, section.u);
        hs_range_include(&flow, flow_at(&section, 0));
    }
    return flow;
}

/* Whether fⱼ vanishes at this value of xⱼ, whatever the rest and the parameters are. */
static bool is_invariant(const Probe *probe, size_t variable, double level)
{
    const Section section = {probe->field, variable, g_newa(double, probe->size + 1)};
    const double inside = level + BESIDE * (probe->state[variable] - level);
    size_t confirmed = 0;

    for (size_t sample = 1; sample <= SAMPLES; sample++) {
        move_probe(probe, sample % SETTINGS);
        draw_sample(probe, sample, section.u);
        const double on = fabs(flow_at(&section, level));
        const double beside = fabs(flow_at(&section, inside));

        if (on > INVARIANT * beside)
            return false;
        confirmed += on < beside;
    }
    return confirmed > SAMPLES / 4;
}

/* The zero of fⱼ between two values at which its signs differ, to the last digit. */
static double bisect(const Section *section, double a, double b)
{
    const bool positive = flow_at(section, a) > 0;

    if (a * b <= 0 && flow_at(section, 0) == 0)
        return 0;
    for (int round = 0; round < 2 * DBL_MANT_DIG; round++) {
        const double middle = (a + b) / 2;

        if (middle == a || middle == b)
            break;
        *((flow_at(section, middle) > 0) == positive ? &a : &b) = middle;
    }
    return fabs(flow_at(section, a)) < fabs(flow_at(section, b)) ? a : b;
}

/* The nearest invariant level on one side (±1) of the state, or an infinity. It is a zero of fⱼ in
 * every sample, though in one sample another zero close by may hide it. */
static double find_level(const Probe *probe, size_t variable, double side)
{
    const double start = probe->state[variable];
    const double size = fmax(fabs(start), probe->scales[variable]);
    const Section section = {probe->field, variable, g_newa(double, probe->size + 1)};
    double level = side * INFINITY;

    for (size_t sample = 1; sample <= SEARCHED_SAMPLES; sample++) {
        double near = NAN, flow_near = NAN;

        draw_sample(probe, sample, section.u);
        for (int octave = -OCTAVES; octave <= OCTAVES && !(side * near > side * level); octave++) {
            const double far = start + side * ldexp(G_SQRT2 * size, octave);
            const double flow_far = flow_at(&section, far);

            if (flow_near * flow_far < 0) {
                const double zero = bisect(&section, near, far);

                if (side * zero < side * level && is_invariant(probe, variable, zero))
                    level = zero;
                flow_near = flow_at(&section, far); /* the parameters have moved */
            } else {
                flow_near = flow_far;
            }
            near = far;
        }
    }
    return level;
}

/* A cycle that crosses xⱼ = 0 crosses it both ways. The samples cannot show a change of sign that
 * needs another variable to turn negative, so they settle the matter only for a population, or
 * where the flow through the plane is constant. */
static bool stays_positive(const Probe *probe, size_t variable)
{
    const HsModel *model = probe->field->model;

    if (!(probe->state[variable] > ABSENT * probe->scales[variable]))
        return false;
    for (size_t setting = 0; setting < SETTINGS; setting++) {
        move_probe(probe, setting);
        const HsRange flow = flow_through_zero(probe, variable);

        if (model->variables[variable].nonnegative ? flow.low < 0 && flow.high > 0
                                                   : flow.low != flow.high)
            return false;
    }
    return true;
}

static bool stays_absent(const Probe *probe, size_t variable)
{
    for (size_t setting = 0; setting < SETTINGS; setting++) {
        move_probe(probe, setting);
        const HsRange flow = flow_through_zero(probe, variable);

        if (flow.low != 0 || flow.high != 0)
            return false;
    }
    return true;
}

HsCoordinates *hs_coordinates_choose(const HsField *field, const double *state,
                                     const HsComplex *mode, const double *scales, size_t n_axes,
                                     const HsAxis *axes)
{
    const size_t n = field->n;
    HsCoordinates *coordinates =
        g_atomic_rc_box_alloc(sizeof(HsCoordinates) + n * sizeof(HsCoordinate));
    HsCoordinate *of = coordinates->of;
    g_autoptr(HsField) copy = hs_field_copy(field);
    const Probe probe = {copy, state, scales, n_axes, axes, n * field->n_lags, coordinates};

    coordinates->n = n;
    for (size_t j = 0; j < n; j++)
        of[j] =
            (HsCoordinate){.scale = scales[j],
                           .absent = mode != NULL && j < field->n_differential &&
                                     !hs_model_eliminates(field->model, j) &&
                                     is_zero(state, scales, j) && !takes_part(n, mode, scales, j)};
    /* A variable that turns out to be present may bring others with it. */
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t j = 0; j < n; j++) {
            if (of[j].absent && !stays_absent(&probe, j)) {
                of[j].absent = false;
                changed = true;
            }
        }
    }
    for (size_t j = 0; j < field->n_differential; j++) {
        if (of[j].absent)
            continue;

        HsRange bounds = {find_level(&probe, j, -1), find_level(&probe, j, 1)};
        if (bounds.low < 0 && stays_positive(&probe, j))
            bounds.low = 0;
        if (isfinite(bounds.low) || isfinite(bounds.high))
            of[j] = (HsCoordinate){
                .scale = isfinite(bounds.low) ? state[j] - bounds.low : bounds.high - state[j],
                .logarithmic = true,
                .bounds = bounds,
            };
    }
    return coordinates;
}

bool hs_coordinates_lack_any(const HsCoordinates *coordinates)
{
    for (size_t j = 0; j < coordinates->n; j++)
        if (coordinates->of[j].absent)
            return true;
    return false;
}

HsCoordinates *hs_coordinates_copy(const HsCoordinates *coordinates)
{
    return g_atomic_rc_box_dup(sizeof(HsCoordinates) + coordinates->n * sizeof(HsCoordinate),
                               (HsCoordinates *)coordinates);
}

void hs_coordinates_unref(HsCoordinates *coordinates)
{
    g_atomic_rc_box_release(coordinates);
}
