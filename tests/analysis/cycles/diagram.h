/* What the tests and benchmarks of cycles share. */
#pragma once

#include "analysis/cycles/cycles.h"
#include "support/support.h"

/* A model, as for test_field(), and the range of one parameter. */
typedef struct {
    const char *source, *changes;
    const char *name;
    double low, high;
} Line;

typedef struct {
    HsField *field;
    HsSweep *sweep;
    HsCycles *cycles;
} Diagram;

static inline void diagram_clear(Diagram *diagram)
{
    hs_field_free(diagram->field);
    hs_sweep_free(diagram->sweep);
    hs_cycles_free(diagram->cycles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Diagram, diagram_clear)

/* It takes over the field. */
static inline Diagram diagram_along(HsField *field, HsAxis axis)
{
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);
    HsSweep *sweep = hs_sweep_find(field, axis, here, NULL);

    return (Diagram){field, sweep, hs_cycles_find(field, sweep, NULL, NULL, NULL, NULL)};
}

static inline Diagram diagram_of(const Line *line)
{
    HsField *field = test_field(line->source, line->changes);

    return diagram_along(field, test_axis(field->model, line->name, line->low, line->high));
}

static inline const HsCycleBranch *diagram_branch(const Diagram *diagram, size_t index)
{
    g_assert_cmpuint(index, <, diagram->cycles->branches->len);
    return &g_array_index(diagram->cycles->branches, HsCycleBranch, index);
}

/* Moves the field to a value, and gives the orbits there. */
static inline GPtrArray *diagram_orbits(const Diagram *diagram, double value)
{
    bool complete = false;

    hs_field_set(diagram->field, diagram->sweep->axis.parameter, value);
    GPtrArray *orbits = hs_cycles_at(diagram->cycles, diagram->field, &complete, NULL);
    g_assert_true(complete);
    return orbits;
}

/* The same where there is just one. */
static inline HsOrbit *diagram_orbit(const Diagram *diagram, double value)
{
    g_autoptr(GPtrArray) orbits = diagram_orbits(diagram, value);

    g_assert_cmpuint(orbits->len, ==, 1);
    return hs_orbit_ref(orbits->pdata[0]);
}
