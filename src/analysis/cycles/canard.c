#include "analysis/cycles/canard.h"

#include "analysis/cycles/orbit-private.h"
#include "analysis/flow/simulate.h"

enum {
    MOST_STEPS = 100000,
    RUNS = 4, /* each four times as long as the last */
    MOST_INTERVALS = 200,
};

/* The two sides lie within this part of the parameter's unit. */
#define CANARD_WIDTH 1e-4

/* By how much two periods in a row may differ, for a run that has settled. */
#define SETTLED 1e-3
#define RUN_TOLERANCE 1e-10 /* a run must keep to its side of the canard */

/* The large side is so many times as wide in some variable that moves by more than noise. */
#define MUCH_LARGER 1.5
#define NOISE 1e-6

static void eval_history(double t, double *state, void *data)
{
    const HsProfile *orbit = data;

    hs_profile_eval_state(orbit, t / hs_profile_period(orbit), state);
}

static double sample(const HsTrajectory *run, size_t index, size_t variable)
{
    return run->outputs[index * run->width + variable];
}

/* The last whole turn, between rises of a variable through the middle of its late range. Empty
 * unless the turn before was as long. */
static HsRange last_turn(const HsTrajectory *run, size_t variable)
{
    const double late = run->times[run->count - 1] / 4;
    HsRange values = HS_RANGE_EMPTY;
    double rises[3];
    size_t count = 0;

    for (size_t i = run->count - 1; i > run->first && run->times[i] > late; i--)
        hs_range_include(&values, sample(run, i, variable));

    const double middle = hs_range_at(values, 0.5);
    for (size_t i = run->count - 1; i > run->first && count < 3; i--) {
        const double before = sample(run, i - 1, variable), after = sample(run, i, variable);

        if (before < middle && after >= middle)
            rises[count++] = hs_range_at((HsRange){run->times[i - 1], run->times[i]},
                                         (middle - before) / (after - before));
    }
    return count == 3 && fabs((rises[0] - rises[1]) / (rises[1] - rises[2]) - 1) < SETTLED
               ? (HsRange){rises[1], rises[0]}
               : HS_RANGE_EMPTY;
}

/* The run's samples crowd where it bends, so a mesh of every few of them resolves it. */
static GArray *mesh_of(const HsTrajectory *run, HsRange turn)
{
    GArray *mesh = g_array_new(false, true, sizeof(double));
    size_t count = 0;

    for (size_t i = run->first; i < run->count; i++)
        count += hs_range_contains(turn, run->times[i]);
    g_array_set_size(mesh, 1);
    for (size_t i = run->first; i < run->count; i += count / MOST_INTERVALS + 1) {
        const double phase = (run->times[i] - turn.low) / hs_range_width(turn);

        if (phase > g_array_index(mesh, double, mesh->len - 1) && phase < 1)
            g_array_append_val(mesh, phase);
    }
    g_array_append_vals(mesh, &(double){1}, 1);
    return mesh;
}

static HsProfile *profile_of(const HsTrajectory *run, HsRange turn, HsCoordinates *coordinates)
{
    g_autoptr(GArray) mesh = mesh_of(run, turn);
    HsProfile *profile =
        hs_profile_new(coordinates, mesh->len - 1, &g_array_index(mesh, double, 0));

    for (size_t node = 0; node < profile->nodes; node++) {
        const double t = hs_range_at(turn, hs_profile_node_phase(profile, node));

        for (size_t j = 0; j < profile->n; j++)
            profile->z[node * profile->n + j] =
                hs_coordinate_from_state(coordinates->of[j], hs_trajectory_at(run, j, t));
    }
    profile->scalars[HS_LOG_PERIOD] = log(hs_range_width(turn));
    return profile;
}

static size_t widest_variable(const HsProfile *orbit)
{
    size_t widest = 0;

    for (size_t j = 1; j < orbit->n; j++)
        if (hs_range_width(hs_profile_node_range(orbit, j)) >
            hs_range_width(hs_profile_node_range(orbit, widest)))
            widest = j;
    return widest;
}

/* The cycle on which a run from `orbit` settles within a few turns, as a guess. NULL for none. */
static HsProfile *settled_cycle(HsCorrector *corrector, const HsProfile *orbit, double value)
{
    g_autoptr(HsProfile) start = hs_profile_copy(orbit);
    const HsHistory history = {eval_history, start, NULL};
    HsRunOptions options = {{0, 6 * hs_profile_period(orbit)}, RUN_TOLERANCE, MOST_STEPS};

    hs_field_set(corrector->field, corrector->parameters[0], value);
    for (int attempt = 0; attempt < RUNS; attempt++) {
        g_autoptr(HsTrajectory) run =
            hs_trajectory_run(corrector->field, &history, &options, corrector->budget->cancellable);
        if (run->outcome.ending != HS_RUN_COMPLETE)
            break;

        const HsRange turn = last_turn(run, widest_variable(orbit));
        if (turn.low < turn.high) {
            HsProfile *cycle = profile_of(run, turn, orbit->coordinates);

            cycle->scalars[HS_FIRST_PARAMETER] = value;
            return cycle;
        }
        options.time.high *= 4;
    }
    return NULL;
}

static bool is_much_larger(const HsOrbit *orbit, const HsOrbit *other)
{
    for (size_t j = 0; j < orbit->n; j++)
        if (hs_range_width(orbit->extent[j]) > MUCH_LARGER * hs_range_width(other->extent[j]) &&
            hs_range_width(orbit->extent[j]) > NOISE * orbit->profile->coordinates->of[j].scale)
            return true;
    return false;
}

bool hs_canard_small_side(HsCanard canard, HsCorrector *corrector, const GPtrArray *orbits,
                          HsArcPoint *side)
{
    HsOrbit *const *small = (HsOrbit *const *)orbits->pdata;
    size_t last = orbits->len - 1;
    if (!(fabs(small[last]->value - canard.last->value) <
          CANARD_WIDTH * corrector->units[HS_FIRST_PARAMETER]))
        return false;
    while (last > 0 && small[last]->doubtful)
        last--;
    if (last < 2 || !is_much_larger(canard.entry, small[last]))
        return false;

    g_autoptr(HsProfile) heading = hs_profile_copy(small[last - 1]->profile);
    hs_profile_add(heading, -1, small[last]->profile);
    hs_corrector_measure(corrector, small[last]->profile);
    return hs_arc_point_find(corrector, small[last]->profile, heading, side);
}

bool hs_canard_large_side(HsCanard canard, HsCorrector *corrector, HsRange range, HsArcPoint *side)
{
    const HsOrbit *last = canard.last;

    for (int direction = -1; direction <= 1; direction += 2) {
        const double offset = direction * CANARD_WIDTH * corrector->units[HS_FIRST_PARAMETER];
        if (!hs_range_contains(range, last->value + offset))
            continue;

        g_autoptr(HsProfile) guess = settled_cycle(corrector, last->profile, last->value + offset);
        g_autoptr(HsOrbit) rough = guess != NULL ? hs_orbit_new(guess, NULL) : NULL;
        if (rough == NULL || !is_much_larger(rough, canard.entry))
            continue;

        g_autoptr(HsProfile) heading = hs_profile_new_like(guess);
        heading->scalars[HS_FIRST_PARAMETER] = offset;
        hs_corrector_measure(corrector, guess);
        if (hs_arc_point_find(corrector, guess, heading, side))
            return true;
    }
    return false;
}
