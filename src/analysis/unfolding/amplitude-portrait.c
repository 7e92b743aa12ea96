/* Lengths are in parts of the frame, and points of the plane are complex numbers. */
#include "analysis/unfolding/amplitude-portrait.h"

enum {
    MOST_STEPS = 4000,
    MOST_RETURNS = 400,
    SEEDS_ACROSS = 5,
};

static const double step_length = 0.008;
static const double longest_line = 2.2; /* each way from its seed */
static const double spacing = 0.17;     /* between a seed and the lines before it */
static const double arrival = 0.012;    /* at a steady state, whose symbol hides the rest */
static const double closed = 5e-4;      /* between two returns to a section, beside their offset */
static const double margin = 0.08;      /* beyond the axes, for the symbols on them */

typedef struct {
    const HsAmplitudeFlow *flow;
    HsRegionPortrait *portrait;
    HsBox box; /* without the margin */
} Plane;

static HsComplex to_unit(const Plane *plane, HsPoint at)
{
    return at.x / hs_range_width(plane->box.x) + I * (at.y / hs_range_width(plane->box.y));
}

static HsPoint from_unit(const Plane *plane, HsComplex z)
{
    return (HsPoint){creal(z) * hs_range_width(plane->box.x),
                     cimag(z) * hs_range_width(plane->box.y)};
}

static HsComplex heading(const Plane *plane, HsComplex z)
{
    const HsComplex rate = to_unit(plane, hs_amplitude_rate(plane->flow, from_unit(plane, z)));

    return rate / cabs(rate);
}

/* The classical Runge–Kutta step, in arc length. */
static HsComplex advance(const Plane *plane, HsComplex z, double h)
{
    const HsComplex k1 = heading(plane, z), k2 = heading(plane, z + h / 2 * k1);
    const HsComplex k3 = heading(plane, z + h / 2 * k2), k4 = heading(plane, z + h * k3);

    return z + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
}

static const HsInvariantSet *set_at(const Plane *plane, size_t index)
{
    return &g_array_index(plane->portrait->sets, HsInvariantSet, index);
}

static double distance_to_sets(const Plane *plane, HsComplex z)
{
    double least = INFINITY;

    for (size_t i = 0; i < plane->portrait->sets->len; i++)
        least = fmin(least, cabs(z - to_unit(plane, set_at(plane, i)->place)));
    return least;
}

static double distance_to_line(const Plane *plane, const GArray *line, HsComplex z)
{
    double least = INFINITY;

    for (size_t i = 0; line != NULL && i < line->len; i++)
        least = fmin(least, cabs(z - to_unit(plane, g_array_index(line, HsPoint, i))));
    return least;
}

static bool is_inside(const Plane *plane, HsPoint at)
{
    return hs_range_contains(plane->box.x, at.x) && hs_range_contains(plane->box.y, at.y);
}

/* Adds the way from z at the end of the line, or backwards in time at its start. */
static void extend(const Plane *plane, GArray *line, HsComplex z, int sense)
{
    for (int i = 0; i * step_length < longest_line; i++) {
        z = advance(plane, z, sense * step_length);

        const HsPoint at = from_unit(plane, z);
        if (!is_inside(plane, at) || distance_to_sets(plane, z) < arrival)
            return;
        g_array_insert_val(line, sense > 0 ? line->len : 0, at);
    }
}

static GArray *line_through(const Plane *plane, HsComplex z)
{
    GArray *line = g_array_new(false, false, sizeof(HsPoint));
    const HsPoint at = from_unit(plane, z);

    g_array_append_val(line, at);
    extend(plane, line, z, -1);
    extend(plane, line, z, 1);
    return line;
}

/* One line between each two steady states on an invariant axis, and beyond them. */
static void add_axis(const Plane *plane, bool vertical)
{
    const HsRange range = vertical ? plane->box.y : plane->box.x;

    for (double from = range.low; from < range.high;) {
        double to = range.high;
        for (size_t i = 0; i < plane->portrait->sets->len; i++) {
            const HsPoint at = set_at(plane, i)->place;
            const double along = vertical ? at.y : at.x;
            if ((vertical ? at.x : at.y) == 0 && along > from)
                to = fmin(to, along);
        }

        const double middle = (from + to) / 2;
        const HsPoint seed = {vertical ? 0 : middle, vertical ? middle : 0};
        g_ptr_array_add(plane->portrait->lines, line_through(plane, to_unit(plane, seed)));
        from = to;
    }
}

/* Those that leave the axes. */
static void add_separatrices(const Plane *plane, HsPoint saddle)
{
    double j[2][2];

    hs_amplitude_jacobian(plane->flow, saddle, j);
    const double mean = (j[0][0] + j[1][1]) / 2;
    const double spread = sqrt(mean * mean - j[0][0] * j[1][1] + j[0][1] * j[1][0]);
    for (int sense = -1; sense <= 1; sense += 2) {
        const double root = mean + sense * spread;
        const HsComplex first = to_unit(plane, (HsPoint){j[0][1], root - j[0][0]});
        const HsComplex second = to_unit(plane, (HsPoint){root - j[1][1], j[1][0]});
        const HsComplex vector = cabs(first) > cabs(second) ? first : second;

        for (int side = -1; side <= 1; side += 2) {
            const HsComplex z = to_unit(plane, saddle) + side * 2 * arrival * vector / cabs(vector);
            if (cimag(z) < arrival || (plane->flow->system->radial[0] && creal(z) < arrival))
                continue;

            GArray *line = g_array_new(false, false, sizeof(HsPoint));
            g_array_append_val(line, saddle);
            extend(plane, line, z, sense);
            g_ptr_array_add(plane->portrait->separatrices, line);
        }
    }
}

/* Goes round a focus from straight above it, until it is there again. NaN if it never is. */
static HsComplex go_round(const Plane *plane, HsComplex focus, HsComplex z, int sense, GArray *loop)
{
    double turned = 0;

    g_array_set_size(loop, 0);
    for (int i = 0; i < MOST_STEPS; i++) {
        const HsPoint at = from_unit(plane, z);
        const HsComplex next = advance(plane, z, sense * fmin(step_length, cabs(z - focus) / 8));
        const double angle = fabs(carg((next - focus) / (z - focus)));

        g_array_append_val(loop, at);
        if (turned + angle >= 2 * G_PI)
            return z + (next - z) * (2 * G_PI - turned) / angle;
        turned += angle;
        z = next;
    }
    return NAN;
}

/* The cycle around a focus attracts in the direction of time in which the focus repels. */
static bool add_torus(Plane *plane)
{
    const HsInvariantSet cycle = *set_at(plane, plane->portrait->sets->len - 1);
    const HsComplex focus = to_unit(plane, cycle.place);
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(HsPoint));
    /* The closed orbits reach about θ/2 of its height above the focus. */
    const double theta = fabs(plane->flow->system->form.fold_hopf.theta);
    HsComplex z = focus + 0.1 * I * cimag(focus) * fmin(theta, 1), before = 0;

    for (int i = 0; i < MOST_RETURNS && cabs(z - before) > closed * cabs(z - focus); i++) {
        before = z;
        z = go_round(plane, focus, z, cycle.unstable > 0 ? 1 : -1, loop);
    }
    if (isnan(creal(z)))
        return false;

    const HsPoint start = g_array_index(loop, HsPoint, 0);
    g_array_append_val(loop, start);
    for (size_t i = 0; i < loop->len; i++) {
        hs_range_include(&plane->box.x, 1.2 * g_array_index(loop, HsPoint, i).x);
        hs_range_include(&plane->box.y, 1.2 * g_array_index(loop, HsPoint, i).y);
    }
    const HsInvariantSet torus = {.dimension = 2,
                                  .unstable = cycle.unstable == 0,
                                  .place = cycle.place,
                                  .outline = g_steal_pointer(&loop)};
    g_array_append_val(plane->portrait->sets, torus);
    return true;
}

static bool has_room(const Plane *plane, HsComplex z)
{
    const GPtrArray *lines = plane->portrait->lines, *separatrices = plane->portrait->separatrices;
    double least = distance_to_sets(plane, z);

    for (size_t i = 0; i < plane->portrait->sets->len; i++)
        least = fmin(least, distance_to_line(plane, set_at(plane, i)->outline, z));
    for (size_t i = 0; i < lines->len; i++)
        least = fmin(least, distance_to_line(plane, lines->pdata[i], z));
    for (size_t i = 0; i < separatrices->len; i++)
        least = fmin(least, distance_to_line(plane, separatrices->pdata[i], z));
    return least > spacing;
}

static void fill_gaps(const Plane *plane)
{
    for (size_t i = 0; i < (size_t)SEEDS_ACROSS * SEEDS_ACROSS; i++) {
        const size_t column = i % SEEDS_ACROSS, row = i / SEEDS_ACROSS;
        const HsPoint seed = {hs_range_at(plane->box.x, ((double)column + 0.95) / SEEDS_ACROSS),
                              hs_range_at(plane->box.y, ((double)row + 0.95) / SEEDS_ACROSS)};

        if (has_room(plane, to_unit(plane, seed)))
            g_ptr_array_add(plane->portrait->lines, line_through(plane, to_unit(plane, seed)));
    }
}

bool hs_amplitude_portrait_fill(HsRegionPortrait *portrait, const HsAmplitudeFlow *flow)
{
    const HsAmplitudeSystem *system = flow->system;
    HsPoint corner = {1.1 * system->reach[0], 1.1 * system->reach[1]};

    hs_amplitude_steady_states(flow, portrait->sets);
    for (size_t i = 0; i < portrait->sets->len; i++) {
        const HsPoint at = g_array_index(portrait->sets, HsInvariantSet, i).place;
        corner = (HsPoint){fmax(corner.x, 1.4 * fabs(at.x)), fmax(corner.y, 1.4 * at.y)};
    }

    Plane plane = {flow, portrait, {{system->radial[0] ? 0 : -corner.x, corner.x}, {0, corner.y}}};
    if (flow->has_cycle && !add_torus(&plane))
        return false;
    add_axis(&plane, false);
    if (system->radial[0])
        add_axis(&plane, true);
    for (size_t i = 0; i < portrait->sets->len; i++)
        if (set_at(&plane, i)->saddle)
            add_separatrices(&plane, set_at(&plane, i)->place);
    fill_gaps(&plane);

    portrait->frame = plane.box;
    portrait->frame.y.low = -margin * plane.box.y.high;
    if (system->radial[0])
        portrait->frame.x.low = -margin * plane.box.x.high;
    return true;
}
