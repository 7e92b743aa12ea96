#include "analysis/cycles/moving-mesh.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

/* The weight of ∫ ξ′² beside that of the rest. It only fills in ξ where the orbit is slow. */
#define STIFFNESS 0.1

/* A mesh at rest is good until a front has crossed about one interval, and a moving one for a
 * length of 0.3 / pace. It moves only where that is clearly longer. */
#define LEAST_CROSSINGS 6.0

#define SLIVER 0.15 /* of an interval: a smaller cut would spoil the grading */

/* The piecewise linear ξ that minimises |δz + ξ z′|² + STIFFNESS ∫ ξ′². */
static bool fit_speeds(const HsCorrector *corrector, const HsProfile *velocity,
                       const HsProfile *tangent, double *speeds)
{
    const size_t n = velocity->n, count = velocity->intervals;
    g_autofree double *diagonal = g_new0(double, 3 * count);
    double *beside = &diagonal[count], *known = &diagonal[2 * count];

    for (size_t node = 0; node < velocity->nodes; node++) {
        const size_t i = node / HS_DEGREE, next = (i + 1) % count;
        const double t = hs_basis_nodes[node % HS_DEGREE + 1];
        const double width = hs_profile_width(velocity, i);
        const double weight = hs_profile_node_weight(velocity, node);
        const double tension = STIFFNESS * weight / (width * width);
        double square = 0, product = 0;

        for (size_t j = 0; j < n; j++) {
            const double size = corrector->sizes[j], slope = velocity->z[node * n + j];

            square += weight * slope * slope / ((double)n * size * size);
            product += weight * slope * tangent->z[node * n + j] / ((double)n * size * size);
        }
        diagonal[i] += square * (1 - t) * (1 - t) + tension;
        diagonal[next] += square * t * t + tension;
        beside[i] += square * t * (1 - t) - tension;
        known[i] -= product * (1 - t);
        known[next] -= product * t;
    }

    const gsl_vector_view d = gsl_vector_view_array(diagonal, count);
    const gsl_vector_view e = gsl_vector_view_array(beside, count);
    const gsl_vector_view b = gsl_vector_view_array(known, count);
    gsl_vector_view x = gsl_vector_view_array(speeds, count);
    const int status =
        gsl_linalg_solve_symm_cyc_tridiag(&d.vector, &e.vector, &b.vector, &x.vector);
    speeds[count] = speeds[0];
    return status == GSL_SUCCESS;
}

HsMeshMotion *hs_mesh_motion_new(const HsCorrector *corrector, const HsProfile *orbit,
                                 const HsProfile *tangent)
{
    const size_t n = orbit->n;
    g_autoptr(HsProfile) velocity = hs_profile_derivative(orbit);
    g_autoptr(HsMeshMotion) motion = g_new(HsMeshMotion, 1);
    double *speeds = g_new0(double, orbit->intervals + 1);
    double crossings = 0;

    *motion = (HsMeshMotion){speeds, hs_profile_copy(tangent), 0};
    if (!fit_speeds(corrector, velocity, tangent, speeds))
        return NULL;
    for (size_t node = 0; node < orbit->nodes; node++) {
        const size_t i = node / HS_DEGREE;
        const HsRange ends = {speeds[i], speeds[i + 1]};
        const double speed = hs_range_at(ends, hs_basis_nodes[node % HS_DEGREE + 1]);

        for (size_t j = 0; j < n; j++)
            motion->rest->z[node * n + j] += speed * velocity->z[node * n + j];
        crossings = fmax(crossings, fabs(speed) / hs_profile_width(orbit, i));
        motion->pace = fmax(motion->pace, fabs(ends.high - ends.low) / hs_profile_width(orbit, i));
    }
    motion->pace = fmax(hs_corrector_norm(corrector, motion->rest), motion->pace);
    return crossings > LEAST_CROSSINGS * motion->pace ? g_steal_pointer(&motion) : NULL;
}

void hs_mesh_motion_free(HsMeshMotion *motion)
{
    g_free(motion->speeds);
    hs_profile_free(motion->rest);
    g_free(motion);
}

/* z(s − shift), on the shifted mesh with a cut at 0. The cut replaces a point that is close by. */
static HsProfile *shifted(const HsProfile *profile, double shift)
{
    const HsMeshPlace cut = hs_profile_locate(profile, -shift);
    const ptrdiff_t intervals = (ptrdiff_t)profile->intervals;
    g_autofree double *mesh = g_new0(double, profile->intervals + 2);
    size_t count = 0;

    for (ptrdiff_t k = cut.t > 1 - SLIVER ? 2 : 1; k <= intervals - (cut.t < SLIVER); k++) {
        const double phase =
            profile->mesh[((cut.interval + k) % intervals + intervals) % intervals] + shift;

        mesh[++count] = phase - floor(phase);
    }
    mesh[++count] = 1;

    HsProfile *copy = hs_profile_new(profile->coordinates, count, mesh);
    for (size_t node = 0; node < copy->nodes; node++)
        hs_profile_eval(profile, hs_profile_node_phase(copy, node) - shift,
                        &copy->z[node * copy->n]);
    memcpy(copy->scalars, profile->scalars, sizeof copy->scalars);
    return copy;
}

HsProfile *hs_mesh_motion_carry(const HsMeshMotion *motion, const HsProfile *profile, double length)
{
    if (motion == NULL)
        return hs_profile_copy(profile);

    g_autoptr(HsProfile) moved = hs_profile_copy(profile);
    for (size_t i = 1; i < moved->intervals; i++)
        moved->mesh[i] += length * (motion->speeds[i] - motion->speeds[0]);
    return shifted(moved, length * motion->speeds[0]);
}

HsProfile *hs_mesh_motion_predict(const HsMeshMotion *motion, const HsProfile *orbit,
                                  const HsProfile *tangent, double length)
{
    g_autoptr(HsProfile) guess = hs_profile_copy(orbit);

    hs_profile_add(guess, length, motion != NULL ? motion->rest : tangent);
    return hs_mesh_motion_carry(motion, guess, length);
}
