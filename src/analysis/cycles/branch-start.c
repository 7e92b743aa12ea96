#include "analysis/cycles/branch-start.h"

#include "analysis/cycles/bordered.h"
#include "analysis/cycles/floquet.h"
#include "analysis/cycles/krylov.h"
#include "analysis/numeric/linear.h"

enum {
    HOPF_INTERVALS = 6,
    ATTEMPTS = 4,
};

/* The greatest amplitude of a first orbit, and its greatest distance in each scalar. */
#define FIRST_AMPLITUDE 0.01
#define FIRST_DRIFT 0.002
#define VERTICAL 1e-9 /* a slope of the parameter whose sign is rounding */

/* The least response to a forcing of size 1 that shows a second multiplier at 1. */
#define RESONANT 1e3

void hs_birth_clear(HsBirth *birth)
{
    g_clear_pointer(&birth->point, hs_profile_free);
    g_clear_pointer(&birth->mode, hs_profile_free);
    g_clear_pointer(&birth->isotropy, hs_isotropy_unref);
}

HsProfile *hs_birth_point(const HsBifurcation *hopf, const HsProfile *like)
{
    HsProfile *point = hs_profile_new_like(like);

    for (size_t j = 0; j < point->n; j++) {
        const double z = hs_coordinate_from_state(point->coordinates->of[j], hopf->state[j]);

        for (size_t node = 0; node < point->nodes; node++)
            point->z[node * point->n + j] = z;
    }
    point->scalars[HS_LOG_PERIOD] = log(2 * G_PI / hopf->hopf.omega);
    point->scalars[HS_FIRST_PARAMETER] = hopf->value;
    return point;
}

/* x ≈ x* + 2ε Re(q e^(2πis)), at the value μ₂ ε² away and with the period longer by T₂ ε². */
HsBirth hs_birth_in_coordinates(HsCoordinates *coordinates, const HsBifurcation *hopf)
{
    HsProfile *mode = hs_profile_new(coordinates, HOPF_INTERVALS, NULL);
    HsBirth birth = {.point = hs_birth_point(hopf, mode), .mode = mode};

    for (size_t node = 0; node < mode->nodes; node++) {
        const HsComplex turn = cexp(2 * G_PI * I * hs_profile_node_phase(mode, node));

        for (size_t j = 0; j < mode->n; j++)
            if (!coordinates->of[j].absent)
                mode->z[node * mode->n + j] =
                    2 * creal(hopf->eigenvector[j] * turn) /
                    hs_coordinate_stretch(coordinates->of[j], hopf->state[j]);
    }

    const double epsilon = 1 / hs_profile_amplitude(mode);
    hs_profile_scale(mode, epsilon);
    if (isfinite(hopf->hopf.mu2) && isfinite(hopf->hopf.t2)) {
        birth.drift[HS_FIRST_PARAMETER] = hopf->hopf.mu2 * epsilon * epsilon;
        birth.drift[HS_LOG_PERIOD] = hopf->hopf.t2 * epsilon * epsilon;
    }
    return birth;
}

HsBirth hs_birth_at_hopf(const HsField *field, const HsSweep *sweep, const HsBifurcation *hopf)
{
    g_autoptr(HsCoordinates) coordinates = hs_coordinates_choose(
        field, hopf->state, hopf->eigenvector, sweep->scales, 1, &sweep->axis);

    return hs_birth_in_coordinates(coordinates, hopf);
}

HsBirth hs_birth_at_doubling(HsCorrector *corrector, const HsOrbit *orbit)
{
    HsBirth birth = {.point = hs_profile_twice(orbit->profile)};

    if (hs_corrector_linearise(corrector, orbit->profile))
        birth.mode = hs_floquet_doubling_mode(corrector, orbit->profile);
    if (birth.mode != NULL)
        hs_profile_scale(birth.mode, 1 / hs_profile_amplitude(birth.mode));
    return birth;
}

/* A smooth forcing of the collocation equations that has no symmetry. */
static double *generic_forcing(const HsProfile *point)
{
    const size_t n = point->n;
    double *forcing = g_new0(double, (point->nodes * n));

    for (size_t node = 0; node < point->nodes; node++) {
        const size_t interval = node / HS_DEGREE;
        const double angle = 2 * G_PI * hs_profile_node_phase(point, node);

        for (size_t j = 0; j < n; j++)
            if (!point->coordinates->of[j].absent)
                forcing[(interval * n + j) * HS_DEGREE + node % HS_DEGREE] =
                    hs_profile_width(point, interval) * hs_generic_number(2 * j) *
                    exp(2 * sin(angle + G_PI * hs_generic_number(2 * j + 1)));
    }
    return forcing;
}

/* Inverse iteration: with its phase fixed, the orbit's linearisation is singular at a branch point,
 * and the response to any forcing is the mode. NULL if it is not. */
static HsProfile *find_resonance(HsCorrector *corrector, const HsProfile *point)
{
    if (!hs_corrector_linearise(corrector, point))
        return NULL;

    g_autoptr(HsProfile) velocity = hs_profile_derivative(point);
    const HsBorder border = {.count = 1, .free = {HS_LOG_PERIOD}, .rows = {velocity}};
    HsBudget uncounted = hs_budget_new(INFINITY, NULL); /* these marches belong to no branch */
    g_autoptr(HsBordered) system =
        hs_bordered_new(corrector->collocation, &border, corrector->budget, &uncounted);
    g_autofree double *forcing = generic_forcing(point);
    g_autoptr(HsProfile) response = hs_bordered_solve(system, 1, forcing, 0, HS_BRANCH_TOLERANCE);
    const double size =
        response != NULL ? hs_max_norm(response->nodes * response->n, response->z) : 0;

    if (!(size > RESONANT))
        return NULL;
    hs_profile_scale(response, 1 / size);
    return g_steal_pointer(&response);
}

/* A variable that is zero on the orbit but no population, such as the difference of two patches,
 * may leave zero on the new branch. */
static HsProfile *free_signed_variables(const HsModel *model, const HsProfile *point)
{
    g_autoptr(HsCoordinates) coordinates = hs_coordinates_copy(point->coordinates);
    HsProfile *freed = hs_profile_new(coordinates, point->intervals, point->mesh);

    for (size_t j = 0; j < point->n; j++)
        coordinates->of[j].absent = coordinates->of[j].absent && model->variables[j].nonnegative;
    hs_profile_add(freed, 1, point);
    return freed;
}

HsBirth hs_birth_at_branch_point(HsCorrector *corrector, const HsOrbit *orbit)
{
    HsBirth birth = {.point = hs_profile_copy(orbit->profile), .at_branch_point = true};

    birth.mode = find_resonance(corrector, birth.point);
    if (birth.mode == NULL) {
        hs_profile_replace(&birth.point,
                           free_signed_variables(corrector->field->model, birth.point));
        birth.mode = find_resonance(corrector, birth.point);
    }
    return birth;
}

HsProfile *hs_birth_predict(const HsBirth *birth, double amplitude)
{
    HsProfile *guess = hs_profile_copy(birth->point);

    hs_profile_add(guess, amplitude, birth->mode);
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        guess->scalars[scalar] += amplitude * amplitude * birth->drift[scalar];
    return guess;
}

/* Whether the parameter has moved little, and still moves the way that it set out. */
static bool is_close(const HsBirth *birth, const HsCorrector *corrector, const HsArcPoint *first)
{
    const double unit = corrector->units[HS_FIRST_PARAMETER];
    const double heading = first->tangent->scalars[HS_FIRST_PARAMETER] / unit;
    const double moved =
        (first->point->scalars[HS_FIRST_PARAMETER] - birth->point->scalars[HS_FIRST_PARAMETER]) /
        unit;

    return fabs(moved) < 5 * FIRST_DRIFT &&
           (fabs(heading) < VERTICAL || heading * birth->drift[HS_FIRST_PARAMETER] >= 0);
}

bool hs_birth_leave(const HsBirth *birth, HsCorrector *corrector, HsArcPoint *first)
{
    const double parent = hs_profile_amplitude(birth->point);
    double amplitude = FIRST_AMPLITUDE * (parent > 0 ? fmax(fmin(3 * parent, 1), parent / 3) : 1);

    /* Weakly coupled patches have other multipliers near 1, so bifurcations follow closely. */
    if (birth->at_branch_point)
        amplitude /= 2;
    for (HsScalar scalar = 0; scalar < HS_SCALARS; scalar++)
        amplitude = fmin(amplitude,
                         sqrt(FIRST_DRIFT * corrector->units[scalar] / fabs(birth->drift[scalar])));
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
        g_autoptr(HsProfile) guess = hs_birth_predict(birth, amplitude);

        hs_corrector_measure(corrector, guess);
        if (hs_arc_point_find(corrector, guess, birth->mode, first) &&
            (attempt == ATTEMPTS || is_close(birth, corrector, first)))
            return true;
        amplitude /= 3;
    }
    return false;
}
