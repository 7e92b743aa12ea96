/* What the tests of symmetric models share. */
#pragma once

#include "analysis/cycles/isotropy.h"
#include "analysis/cycles/mirror-images.h"
#include "analysis/flow/simulate.h"
#include "diagram.h"

typedef struct {
    const HsOrbit *orbit;
    double gap; /* the greatest so far, beside the orbit's widest swing */
} Shadow;

static inline void shadow_history(double t, double *state, void *data)
{
    const HsOrbit *orbit = ((const Shadow *)data)->orbit;

    hs_orbit_eval(orbit, t / orbit->period, state);
}

static inline bool shadow_row(double t, const double *outputs, void *data)
{
    Shadow *shadow = data;
    const HsOrbit *orbit = shadow->orbit;
    g_autofree double *state = g_new(double, orbit->n);
    double swing = 0;

    hs_orbit_eval(orbit, t / orbit->period, state);
    for (size_t j = 0; j < orbit->n; j++)
        swing = fmax(swing, hs_range_width(orbit->extent[j]));
    for (size_t j = 0; j < orbit->n; j++)
        shadow->gap = fmax(shadow->gap, fabs(outputs[j] - state[j]) / swing);
    return true;
}

/* A run of the whole model, which knows of no symmetry, keeps to the orbit for a period. */
static inline void assert_run_keeps_to(HsField *field, const HsOrbit *orbit)
{
    Shadow shadow = {orbit, 0};
    const HsRunOptions options = {{0, orbit->period}, 1e-10, 0};

    hs_simulate(field, &(HsHistory){shadow_history, &shadow, NULL}, &options, orbit->period / 16,
                shadow_row, &shadow, NULL);
    g_assert_cmpfloat(shadow.gap, >, 0);
    g_assert_cmpfloat(shadow.gap, <, 1e-6 * fmax(cabs(hs_orbit_multiplier(orbit, 0)), 1));
}

/* Mirror images have one period, one product of their variables' swings, and like symmetries. */
static inline bool look_mirrored(const Diagram *diagram, const HsOrbit *a, const HsOrbit *b)
{
    const HsIsotropy *of_a = diagram_branch(diagram, a->branch)->isotropy;
    const HsIsotropy *of_b = diagram_branch(diagram, b->branch)->isotropy;
    double ratio = 1;

    for (size_t j = 0; j < a->n; j++) {
        ratio *= hs_range_width(a->extent[j]) > 0 ? hs_range_width(a->extent[j]) : 1;
        ratio /= hs_range_width(b->extent[j]) > 0 ? hs_range_width(b->extent[j]) : 1;
    }
    return fabs(a->period / b->period - 1) < 1e-8 && fabs(ratio - 1) < 1e-6 &&
           of_a->repeats == of_b->repeats && of_a->actions->len == of_b->actions->len;
}

/* No orbit at a value mirrors another; and each of them, and each of its images, is a solution.
 * Gives their number with the images. */
static inline size_t check_orbits_at(const Diagram *diagram, double value)
{
    g_autoptr(GPtrArray) orbits = diagram_orbits(diagram, value);

    for (size_t i = 0; i < orbits->len; i++)
        for (size_t k = 0; k < i; k++)
            g_assert_false(look_mirrored(diagram, orbits->pdata[i], orbits->pdata[k]));
    hs_cycles_add_images(diagram->cycles, orbits, false);
    for (size_t i = 0; i < orbits->len; i++)
        assert_run_keeps_to(diagram->field, orbits->pdata[i]);
    return orbits->len;
}

static inline const HsCycleEvent *diagram_event(const Diagram *diagram, size_t index)
{
    return &g_array_index(diagram->cycles->events, HsCycleEvent, index);
}

static inline double branch_value(const HsCycleBranch *branch, bool at_end)
{
    return ((const HsOrbit *)branch->orbits->pdata[at_end ? branch->orbits->len - 1 : 0])->value;
}
