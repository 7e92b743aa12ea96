#include "analysis/cycles/profile.h"

#include "analysis/numeric/linear.h"

HsProfile *hs_profile_new(HsCoordinates *coordinates, size_t intervals, const double *mesh)
{
    HsProfile *profile = g_new0(HsProfile, 1);

    profile->coordinates = g_atomic_rc_box_acquire(coordinates);
    profile->n = coordinates->n;
    profile->intervals = intervals;
    profile->nodes = intervals * HS_DEGREE;
    profile->mesh = g_new(double, intervals + 1);
    profile->z = g_new0(double, (profile->nodes * profile->n));
    for (size_t i = 0; i <= intervals; i++)
        profile->mesh[i] = mesh != NULL ? mesh[i] : (double)i / (double)intervals;
    return profile;
}

HsProfile *hs_profile_new_like(const HsProfile *profile)
{
    return hs_profile_new(profile->coordinates, profile->intervals, profile->mesh);
}

HsProfile *hs_profile_copy(const HsProfile *profile)
{
    return hs_profile_resample(profile, profile);
}

void hs_profile_free(HsProfile *profile)
{
    if (profile == NULL)
        return;
    hs_coordinates_unref(profile->coordinates);
    g_free(profile->mesh);
    g_free(profile->z);
    g_free(profile);
}

void hs_profile_replace(HsProfile **place, HsProfile *profile)
{
    hs_profile_free(*place);
    *place = profile;
}

static bool share_mesh(const HsProfile *a, const HsProfile *b)
{
    if (a->intervals != b->intervals)
        return false;
    for (size_t i = 1; i < a->intervals; i++)
        if (a->mesh[i] != b->mesh[i])
            return false;
    return true;
}

HsProfile *hs_profile_resample(const HsProfile *profile, const HsProfile *like)
{
    HsProfile *copy = hs_profile_new_like(like);

    hs_profile_add(copy, 1, profile);
    return copy;
}

HsProfile *hs_profile_subdivide(const HsProfile *profile, size_t pieces)
{
    HsProfile *finer = hs_profile_new(profile->coordinates, pieces * profile->intervals, NULL);

    for (size_t i = 0; i < profile->intervals; i++)
        for (size_t k = 0; k < pieces; k++)
            finer->mesh[i * pieces + k] =
                profile->mesh[i] + hs_profile_width(profile, i) * (double)k / (double)pieces;
    hs_profile_add(finer, 1, profile);
    return finer;
}

HsProfile *hs_profile_twice(const HsProfile *profile)
{
    const size_t size = profile->nodes * profile->n;
    HsProfile *twice = hs_profile_new(profile->coordinates, 2 * profile->intervals, NULL);

    for (size_t turn = 0; turn < 2; turn++) {
        for (size_t i = 0; i < profile->intervals; i++)
            twice->mesh[turn * profile->intervals + i] = ((double)turn + profile->mesh[i]) / 2;
        hs_copy(size, profile->z, &twice->z[turn * size]);
    }
    hs_copy(HS_SCALARS, profile->scalars, twice->scalars);
    twice->scalars[HS_LOG_PERIOD] += G_LN2;
    return twice;
}

HsProfile *hs_profile_odd_part(const HsProfile *profile)
{
    const size_t n = profile->n;
    HsProfile *odd = hs_profile_new_like(profile);

    for (size_t node = 0; node < profile->nodes; node++) {
        double *z = &odd->z[node * n];

        hs_profile_eval(profile, hs_profile_node_phase(profile, node) + 0.5, z);
        for (size_t j = 0; j < n; j++)
            z[j] = (profile->z[node * n + j] - z[j]) / 2;
    }
    return odd;
}

HsProfile *hs_profile_derivative(const HsProfile *profile)
{
    HsProfile *derivative = hs_profile_new_like(profile);

    for (size_t l = 0; l < HS_DEGREE; l++) {
        double slopes[HS_NODES];

        hs_basis_slopes(hs_basis_nodes[l + 1], slopes);
        for (size_t i = 0; i < profile->intervals; i++) {
            double *z = &derivative->z[(i * HS_DEGREE + l) * profile->n];

            hs_profile_combine(profile, (ptrdiff_t)i, slopes, z);
            hs_scale(profile->n, 1 / hs_profile_width(profile, i), z);
        }
    }
    return derivative;
}

void hs_profile_add(HsProfile *profile, double factor, const HsProfile *change)
{
    const size_t n = profile->n;

    hs_add_scaled(HS_SCALARS, factor, change->scalars, profile->scalars);
    if (share_mesh(profile, change)) {
        hs_add_scaled(profile->nodes * n, factor, change->z, profile->z);
        return;
    }

    g_autofree double *z = g_new(double, n);
    size_t i = 0;
    for (size_t node = 0; node < profile->nodes; node++) {
        const double phase = hs_profile_node_phase(profile, node);
        double values[HS_NODES];

        while (i + 1 < change->intervals && change->mesh[i + 1] <= phase)
            i++;
        hs_basis_values((phase - change->mesh[i]) / hs_profile_width(change, i), values);
        hs_profile_combine(change, (ptrdiff_t)i, values, z);
        for (size_t j = 0; j < n; j++)
            profile->z[node * n + j] += factor * z[j];
    }
}

void hs_profile_scale(HsProfile *profile, double factor)
{
    hs_scale(profile->nodes * profile->n, factor, profile->z);
    hs_scale(HS_SCALARS, factor, profile->scalars);
}

double hs_profile_node_phase(const HsProfile *profile, size_t node)
{
    const size_t interval = node / HS_DEGREE;

    return profile->mesh[interval] +
           hs_profile_width(profile, interval) * hs_basis_nodes[node % HS_DEGREE + 1];
}

double hs_profile_node_weight(const HsProfile *profile, size_t node)
{
    return hs_profile_width(profile, node / HS_DEGREE) * hs_basis_weights[node % HS_DEGREE];
}

/* Bisection with no branch to mispredict, as GSL's has. */
static size_t interval_at(const HsProfile *profile, double phase)
{
    size_t first = 0;

    for (size_t count = profile->intervals; count > 1; count -= count / 2)
        first = profile->mesh[first + count / 2] <= phase ? first + count / 2 : first;
    return first;
}

HsMeshPlace hs_profile_locate(const HsProfile *profile, double phase)
{
    const double turns = floor(phase);
    const size_t i = interval_at(profile, phase - turns);
    const double width = hs_profile_width(profile, i);

    return (HsMeshPlace){
        .interval = (ptrdiff_t)turns * (ptrdiff_t)profile->intervals + (ptrdiff_t)i,
        .t = (phase - turns - profile->mesh[i]) / width,
        .width = width,
    };
}

void hs_profile_combine(const HsProfile *profile, ptrdiff_t interval,
                        const double weights[static HS_NODES], double *z)
{
    const ptrdiff_t intervals = (ptrdiff_t)profile->intervals;
    const size_t n = profile->n;

    if (interval < 0)
        interval += intervals; /* which mostly spares the divisions */
    if (interval < 0 || interval >= intervals)
        interval = (interval % intervals + intervals) % intervals;

    const size_t first = (size_t)interval * HS_DEGREE;
    const double *start = &profile->z[((first > 0 ? first : profile->nodes) - 1) * n];
    const double *rest = &profile->z[first * n];
    for (size_t j = 0; j < n; j++) {
        double sum = weights[0] * start[j];

#pragma GCC unroll 8
        for (size_t l = 0; l < HS_DEGREE; l++)
            sum += weights[l + 1] * rest[l * n + j];
        z[j] = sum;
    }
}

void hs_profile_eval(const HsProfile *profile, double phase, double *z)
{
    const HsMeshPlace place = hs_profile_locate(profile, phase);
    double values[HS_NODES];

    hs_basis_values(place.t, values);
    hs_profile_combine(profile, place.interval, values, z);
}

void hs_profile_eval_state(const HsProfile *profile, double phase, double *state)
{
    hs_profile_eval(profile, phase, state);
    for (size_t j = 0; j < profile->n; j++)
        state[j] = hs_coordinate_to_state(profile->coordinates->of[j], state[j]);
}

void hs_profile_state(const HsProfile *profile, size_t node, double *state)
{
    for (size_t j = 0; j < profile->n; j++)
        state[j] =
            hs_coordinate_to_state(profile->coordinates->of[j], profile->z[node * profile->n + j]);
}

HsRange hs_profile_node_range(const HsProfile *profile, size_t variable)
{
    HsRange range = HS_RANGE_EMPTY;

    for (size_t node = 0; node < profile->nodes; node++)
        hs_range_include(&range, profile->z[node * profile->n + variable]);
    return range;
}

static double slope_at(const double z[static HS_NODES], double t)
{
    double slopes[HS_NODES];

    hs_basis_slopes(t, slopes);
    return hs_dot(HS_NODES, slopes, z);
}

/* The polynomial's value where its slope vanishes between a and b, by false position. The value's
 * error is the square of the place's. */
static double turning_value(const double z[static HS_NODES], HsPoint a, HsPoint b)
{
    HsPoint turn = a;
    double values[HS_NODES];

    for (int round = 0; round < 6 && a.y != b.y; round++) {
        turn.x = (a.x * b.y - b.x * a.y) / (b.y - a.y);
        turn.y = slope_at(z, turn.x);
        *(turn.y * a.y > 0 ? &a : &b) = turn;
    }
    hs_basis_values(turn.x, values);
    return hs_dot(HS_NODES, values, z);
}

HsRange hs_profile_range(const HsProfile *profile, size_t variable)
{
    HsRange range = hs_profile_node_range(profile, variable);
    double slopes[HS_NODES][HS_NODES];

    for (size_t l = 0; l < HS_NODES; l++)
        hs_basis_slopes(hs_basis_nodes[l], slopes[l]);
    for (size_t first = 0; first < profile->nodes; first += HS_DEGREE) {
        double z[HS_NODES];

        for (size_t l = 0; l < HS_NODES; l++) {
            const size_t node = (first + l > 0 ? first + l : profile->nodes) - 1;
            z[l] = profile->z[node * profile->n + variable];
        }

        HsPoint before = {0, hs_dot(HS_NODES, slopes[0], z)};
        for (size_t l = 1; l < HS_NODES; l++) {
            const HsPoint after = {hs_basis_nodes[l], hs_dot(HS_NODES, slopes[l], z)};

            if (before.y * after.y < 0 && z[l] != z[l - 1])
                hs_range_include(&range, turning_value(z, before, after));
            before = after;
        }
    }
    return range;
}

double hs_profile_amplitude(const HsProfile *profile)
{
    double amplitude = 0;

    for (size_t j = 0; j < profile->n; j++)
        amplitude = fmax(amplitude, hs_range_width(hs_profile_node_range(profile, j)) / 2);
    return amplitude;
}

size_t hs_profile_slowest_node(const HsProfile *profile, double *speed)
{
    const size_t n = profile->n;
    const double least = HS_LEAST_RANGE * fmin(hs_profile_amplitude(profile), 1);
    g_autoptr(HsProfile) speeds = hs_profile_derivative(profile);
    size_t slowest = 0;

    for (size_t j = 0; j < n; j++) {
        const HsCoordinate coordinate = profile->coordinates->of[j];
        const HsRange range = hs_profile_node_range(profile, j);
        const double low = hs_coordinate_to_state(coordinate, range.low);
        const double high = hs_coordinate_to_state(coordinate, range.high);
        const double size = fmax(high - low, least * fmax(hs_coordinate_stretch(coordinate, low),
                                                          hs_coordinate_stretch(coordinate, high)));

        for (size_t i = j; i < profile->nodes * n; i += n)
            speeds->z[i] *= hs_coordinate_stretch(
                                coordinate, hs_coordinate_to_state(coordinate, profile->z[i])) /
                            size;
    }
    *speed = INFINITY;
    for (size_t node = 0; node < profile->nodes; node++) {
        if (hs_max_norm(n, &speeds->z[node * n]) < *speed) {
            *speed = hs_max_norm(n, &speeds->z[node * n]);
            slowest = node;
        }
    }
    return slowest;
}
