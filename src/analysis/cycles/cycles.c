#include "analysis/cycles/cycles.h"

#include "analysis/cycles/orbit-private.h"

#include <glib/gi18n-lib.h>

static void branch_clear(void *branch)
{
    g_ptr_array_unref(((HsCycleBranch *)branch)->orbits);
    hs_isotropy_unref(((HsCycleBranch *)branch)->isotropy);
}

HsCycles *hs_cycles_new(HsAxis axis)
{
    HsCycles *cycles = g_new0(HsCycles, 1);

    cycles->axis = axis;
    cycles->branches = g_array_new(false, false, sizeof(HsCycleBranch));
    cycles->events = g_array_new(false, false, sizeof(HsCycleEvent));
    g_array_set_clear_func(cycles->branches, branch_clear);
    return cycles;
}

HsCycles *hs_cycles_copy(const HsCycles *cycles)
{
    HsCycles *copy = hs_cycles_new(cycles->axis);

    for (size_t i = 0; i < cycles->branches->len; i++) {
        const GPtrArray *orbits = hs_cycles_branch(cycles, i)->orbits;
        HsCycleBranch branch = *hs_cycles_branch(cycles, i);

        branch.orbits = hs_orbits_new();
        hs_isotropy_ref(branch.isotropy);
        for (size_t k = 0; k < orbits->len; k++)
            g_ptr_array_add(branch.orbits, hs_orbit_ref(orbits->pdata[k]));
        g_array_append_val(copy->branches, branch);
    }
    g_array_append_vals(copy->events, cycles->events->data, cycles->events->len);
    copy->caveat = g_strdup(cycles->caveat);
    return copy;
}

void hs_cycles_free(HsCycles *cycles)
{
    if (cycles == NULL)
        return;
    g_array_unref(cycles->branches);
    g_array_unref(cycles->events);
    g_free(cycles->caveat);
    g_free(cycles);
}

static const struct {
    const char *name, *phrase;
} endings[] = {
    [HS_CYCLES_GROWING] = {"unfinished", N_("it is still being followed")},
    [HS_CYCLES_END_HOPF] = {"hopf", N_("it shrinks onto another Hopf point")},
    [HS_CYCLES_END_HOMOCLINIC] = {"homoclinic", N_("it becomes a homoclinic loop")},
    [HS_CYCLES_END_RANGE] = {"range", N_("it reaches the edge of the range")},
    [HS_CYCLES_END_EXTINCTION] = {"extinction", N_("a population falls to zero")},
    [HS_CYCLES_END_PERIOD_HALVING] = {"period-halving", N_("it joins a cycle of half its period")},
    [HS_CYCLES_END_UNBOUNDED] = {"unbounded", N_("its period or its size grows without bound")},
    [HS_CYCLES_END_IMPASSE] = {"singular-constraint", N_("a constraint becomes singular")},
    [HS_CYCLES_END_BRANCH_POINT] = {"branch-point-of-cycles", N_("it joins another branch")},
    [HS_CYCLES_END_CLOSED] = {"closed", N_("it closes into a loop")},
    [HS_CYCLES_END_LOST] = {"lost", N_("it could not be followed further")},
};

const char *hs_branch_describe_ending(const HsCycleBranch *branch)
{
    return branch->heteroclinic ? _("it becomes a heteroclinic loop")
                                : _(endings[branch->ending].phrase);
}

const char *hs_cycles_ending_name(HsCyclesEnding ending)
{
    return endings[ending].name;
}

const char *hs_cycle_event_name(HsCycleEventKind kind)
{
    static const char *const names[] = {
        [HS_FOLD_OF_CYCLES] = "fold-of-cycles",
        [HS_PERIOD_DOUBLING] = "period-doubling",
        [HS_TORUS] = "torus",
        [HS_HOMOCLINIC] = "homoclinic",
        [HS_BRANCH_POINT_OF_CYCLES] = "branch-point-of-cycles",
    };

    return names[kind];
}
