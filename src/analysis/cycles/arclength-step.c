#include "analysis/cycles/arclength-step.h"

#include "analysis/cycles/mesh.h"

/* The angle by which the tangent should turn in a step, in radians. */
#define INTENDED_TURN 0.25
#define GREATEST_TURN (2.4 * INTENDED_TURN) /* more may be a jump to another branch */

void hs_arc_point_clear(HsArcPoint *arc_point)
{
    g_clear_pointer(&arc_point->point, hs_profile_free);
    g_clear_pointer(&arc_point->tangent, hs_profile_free);
}

void hs_arc_point_move(HsArcPoint *arc_point, HsArcPoint *from)
{
    hs_profile_replace(&arc_point->point, g_steal_pointer(&from->point));
    hs_profile_replace(&arc_point->tangent, g_steal_pointer(&from->tangent));
}

bool hs_arc_point_find(HsCorrector *corrector, const HsProfile *guess, const HsProfile *heading,
                       HsArcPoint *arc_point)
{
    HsArcPoint found = {hs_corrector_solve(corrector, guess, heading), NULL};

    if (found.point != NULL)
        found.tangent = hs_corrector_tangent(corrector, found.point, heading);
    hs_arc_point_move(arc_point, &found);
    return arc_point->tangent != NULL;
}

bool hs_arc_point_prepare(HsCorrector *corrector, HsArcPoint *arc_point)
{
    HsProfile *adapted = hs_mesh_adapt(arc_point->point, corrector->tolerance);
    if (adapted == NULL)
        return false;

    hs_profile_replace(&arc_point->point, adapted);
    hs_profile_replace(&arc_point->tangent, hs_profile_resample(arc_point->tangent, adapted));
    hs_corrector_measure(corrector, adapted);
    hs_profile_scale(arc_point->tangent, 1 / hs_corrector_norm(corrector, arc_point->tangent));
    return true;
}

double hs_arclength_step(HsCorrector *corrector, const HsArcPoint *from, const HsMeshMotion *motion,
                         double length, HsArcPoint *next)
{
    g_autoptr(HsProfile) guess = hs_mesh_motion_predict(motion, from->point, from->tangent, length);
    g_autoptr(HsProfile) heading = hs_mesh_motion_carry(motion, from->tangent, length);

    if (!hs_arc_point_find(corrector, guess, heading, next))
        return 0;

    /* A smooth arc strays from its tangent by half the angle through which it turns. A new mesh
     * moves the orbit too, however short the step. */
    hs_profile_add(guess, -1, next->point);
    const double stray =
        hs_corrector_norm(corrector, guess) /
        (length * fmin(hs_mesh_motion_pace(motion), 1) + HS_REMESH_ERROR * corrector->tolerance);
    const double cosine =
        hs_corrector_dot(corrector, next->tangent, heading) / hs_corrector_norm(corrector, heading);
    const double turn = fmax(acos(fmin(cosine, 1)), 2 * stray);
    if (!(turn < GREATEST_TURN))
        return 0;
    return fmin(INTENDED_TURN / turn, corrector->iterations > 5 ? 0.9 : 2);
}
