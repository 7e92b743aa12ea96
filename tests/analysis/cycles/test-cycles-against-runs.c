/* Cycles against simulation, which shares only the model with them: every catalog model at seeded
 * random settings. `-m slow` tries many more, and reports the counts. */
#include "analysis/cycles/profile.h"
#include "analysis/flow/simulate.h"
#include "diagram.h"
#include "work/catalog.h"

enum {
    SAMPLES = 24, /* of a period */
    MOST_PERIODS = 150,
    MOST_BRANCHES = 3, /* that are checked in a diagram */
};

static const double nudge = 1e-5; /* of the orbit's size */

static struct {
    size_t diagrams, branches, lost, orbits, stable, unstable;
} counts;

/* A run from an orbit, displaced by `offset` of its size. */
typedef struct {
    const HsOrbit *orbit;
    double offset;
    double *rows; /* the latest SAMPLES, in a ring */
    size_t n_rows;
} Trial;

/* The size of a variable's swing in the orbit's coordinates, in which a logarithm counts in full.
 */
static double size_of(const HsOrbit *orbit, size_t j)
{
    const double amplitude = hs_profile_amplitude(orbit->profile);

    return orbit->profile->coordinates->of[j].logarithmic ? fmin(amplitude, 1) : amplitude;
}

static void eval_history(double t, double *state, void *data)
{
    const Trial *trial = data;
    const HsOrbit *orbit = trial->orbit;

    hs_profile_eval(orbit->profile, t / orbit->period, state);
    for (size_t j = 0; j < orbit->n; j++)
        state[j] = hs_coordinate_to_state(
            orbit->profile->coordinates->of[j],
            state[j] + trial->offset * size_of(orbit, j) *
                           (1 + 0.7 * sin(t / orbit->period * 5 + (double)j)));
}

static bool keep_row(G_GNUC_UNUSED double t, const double *outputs, void *data)
{
    Trial *trial = data;
    const size_t n = trial->orbit->n;

    for (size_t j = 0; j < n; j++) {
        HsCoordinate coordinate = trial->orbit->profile->coordinates->of[j];

        coordinate.absent = false; /* a nudge brings it in */
        trial->rows[trial->n_rows % SAMPLES * n + j] =
            hs_coordinate_from_state(coordinate, outputs[j]);
    }
    trial->n_rows++;
    return true;
}

static double gap_at_shift(const Trial *trial, const double *sizes, double shift)
{
    const size_t n = trial->orbit->n;
    g_autofree double *z = g_new(double, n);
    double gap = 0;

    for (size_t i = 0; i < SAMPLES; i++) {
        hs_profile_eval(trial->orbit->profile, (double)i / SAMPLES + shift, z);
        for (size_t j = 0; j < n; j++)
            gap = hypot(gap, (trial->rows[i * n + j] - z[j]) / sizes[j]);
    }
    return gap / sqrt(SAMPLES);
}

/* The distance from the run's last period to the orbit, at the best shift of phase. */
static double least_gap(const Trial *trial)
{
    g_autofree double *sizes = g_new(double, trial->orbit->n);
    double best = 0, least = INFINITY;

    for (size_t j = 0; j < trial->orbit->n; j++)
        sizes[j] = size_of(trial->orbit, j);
    for (int level = 1; level <= 10; level++) {
        const double centre = best;

        for (int k = -10; k <= 10; k++) {
            const double shift = centre + k * pow(0.1, level);
            const double gap = gap_at_shift(trial, sizes, shift);

            best = gap < least ? shift : best;
            least = fmin(least, gap);
        }
    }
    return least;
}

/* How far from the orbit a run is after so many periods. Infinite if it breaks off. */
static double gap_after(HsField *field, const HsOrbit *orbit, double offset, double periods)
{
    g_autofree double *rows = g_new(double, SAMPLES * orbit->n);
    Trial trial = {orbit, offset, rows, 0};
    const double step = orbit->period / SAMPLES;
    const HsRunOptions options = {{0, step * (SAMPLES * ceil(periods))}, 1e-11, 0};
    const HsRunOutcome outcome = hs_simulate(field, &(HsHistory){eval_history, &trial, NULL},
                                             &options, step, keep_row, &trial, NULL);

    return outcome.ending == HS_RUN_COMPLETE ? least_gap(&trial) : INFINITY;
}

static void disagree(const HsField *field, const HsOrbit *orbit, const char *what, double gap)
{
    g_autoptr(GString) values = g_string_new(NULL);

    for (size_t i = 0; i < field->model->n_parameters; i++)
        g_string_append_printf(values, " %s=%.8g", field->model->parameters[i].name,
                               field->values[i]);
    g_test_message("%s (gap %g): value %.15g, period %g, multiplier %g,%s", what, gap, orbit->value,
                   orbit->period, cabs(hs_orbit_multiplier(orbit, 0)), values->str);
    g_test_fail();
}

/* A run keeps to the orbit. Nudged, it comes back or leaves, as the multipliers say. */
static void check_orbit(HsField *field, const HsOrbit *orbit)
{
    const double modulus = cabs(hs_orbit_multiplier(orbit, 0));
    const double periods =
        3 + hs_field_longest_lag(field) / orbit->period + log(3e3) / fabs(log(modulus));

    if (orbit->doubtful)
        return;
    if (modulus < 100) {
        const double gap = gap_after(field, orbit, 0, 1);

        counts.orbits++;
        if (!(gap < nudge / 10 * fmax(modulus, 1)))
            disagree(field, orbit, "a run strays from the orbit", gap);
    }
    /* Past a multiplier of 1/nudge, a run may have left and come back within one period. */
    if (!(periods < MOST_PERIODS) || modulus > 1 / nudge)
        return;

    const double gap = gap_after(field, orbit, nudge, periods);
    *(orbit->unstable == 0 ? &counts.stable : &counts.unstable) += 1;
    if (orbit->unstable == 0 ? !(gap < nudge / 5) : !(gap > 3 * nudge))
        disagree(field, orbit, "a nudged run belies the multipliers", gap);
}

/* A tenth of the draws fall on an end of the range. */
static double draw(GRand *random, HsRange range)
{
    const double fraction = g_rand_double_range(random, -0.055, 1.055);

    return hs_range_at(range, CLAMP(fraction, 0, 1));
}

static void check_branch(const Diagram *diagram, size_t index, GRand *random)
{
    const HsCycleBranch *branch = diagram_branch(diagram, index);
    HsRange values = HS_RANGE_EMPTY;

    for (size_t i = 0; i < branch->orbits->len; i++)
        hs_range_include(&values, ((const HsOrbit *)branch->orbits->pdata[i])->value);

    double value = hs_range_at(values, g_rand_double_range(random, 0.01, 0.99));
    if (branch->ending == HS_CYCLES_END_RANGE && g_rand_double(random) < 0.3)
        value = ((const HsOrbit *)branch->orbits->pdata[branch->orbits->len - 1])->value;
    /* A vertical branch, as about a centre, has no orbit of its own at a value. */
    if (hs_range_width(values) < 1e-6 * hs_range_width(diagram->sweep->axis.range))
        return;

    bool complete = false;
    hs_field_set(diagram->field, diagram->sweep->axis.parameter, value);
    g_autoptr(GPtrArray) orbits = hs_cycles_at(diagram->cycles, diagram->field, &complete, NULL);
    if (!complete)
        disagree(diagram->field, branch->orbits->pdata[0], "an orbit did not converge", NAN);
    for (size_t i = 0; i < orbits->len; i++)
        if (((const HsOrbit *)orbits->pdata[i])->branch == index)
            check_orbit(diagram->field, orbits->pdata[i]);
}

/* The first diagram is along the first parameter, at the defaults. */
static void check_setting(const char *id, guint32 number)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(id) + number);
    HsField *field = test_field(id, NULL);
    const HsParameter *parameters = field->model->parameters;
    const size_t count = field->model->n_parameters;
    const size_t along = number % 2 == 0 ? 0 : (size_t)g_rand_int_range(random, 0, (int)count);

    for (size_t i = 0; i < count && number > 0; i++)
        if (g_rand_double(random) < 0.4)
            hs_field_set(field, i, draw(random, parameters[i].range));

    g_auto(Diagram) diagram = diagram_along(field, (HsAxis){along, parameters[along].range});
    counts.diagrams++;
    for (size_t i = 0; i < diagram.cycles->branches->len; i++) {
        const HsCycleBranch *branch = diagram_branch(&diagram, i);

        counts.branches++;
        if (branch->ending == HS_CYCLES_END_LOST) {
            counts.lost++;
            g_assert_nonnull(diagram.cycles->caveat);
        }
        if (i < MOST_BRANCHES)
            check_branch(&diagram, i, random);
    }
}

static void test_catalog_model(const void *id)
{
    for (guint32 number = 0; number < (g_test_slow() ? 40 : 2); number++)
        check_setting(id, number);
}

static void eval_start(G_GNUC_UNUSED double t, double *state, void *data)
{
    const HsModel *model = data;

    for (size_t j = 0; j < model->n; j++)
        state[j] = model->variables[j].start;
}

/* From the model's own start, which knows nothing of the orbit. The last is a doubled cycle. */
static void test_long_runs(void)
{
    static const Line lines[] = {
        {"holling-prey-harvest", NULL, "tau", 0, 2},
        {"may", NULL, "tau", 0, 3},
        {"hutchinson", NULL, "tau", 0, 3.5},
        {"mackey-glass", NULL, "tau", 0, 1.45},
    };

    for (size_t k = 0; k < G_N_ELEMENTS(lines); k++) {
        g_auto(Diagram) diagram = diagram_of(&lines[k]);
        g_autoptr(GPtrArray) orbits = diagram_orbits(&diagram, lines[k].high);
        double least = INFINITY;

        for (size_t i = 0; i < orbits->len; i++) {
            const HsOrbit *orbit = orbits->pdata[i];
            g_autofree double *rows = g_new(double, SAMPLES * orbit->n);
            Trial trial = {orbit, 0, rows, 0};
            const double step = orbit->period / SAMPLES;

            if (orbit->unstable > 0)
                continue;
            hs_simulate(diagram.field, &(HsHistory){eval_start, diagram.field->model, NULL},
                        &(HsRunOptions){{0, step * (SAMPLES * 300)}, 1e-11, 0}, step, keep_row,
                        &trial, NULL);
            least = fmin(least, least_gap(&trial));
        }
        g_assert_cmpfloat(least, <, 1e-6);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cycles/long-runs", test_long_runs);
    for (const char *const *id = hs_catalog_ids(); *id != NULL; id++) {
        g_autoptr(HsModel) model = test_model(*id);
        g_autofree char *path = g_strconcat("/cycles/catalog/", *id, NULL);

        if (hs_model_is_autonomous(model))
            g_test_add_data_func(path, *id, test_catalog_model);
    }

    const int status = g_test_run();
    g_print("# %zu diagrams, %zu branches (%zu lost); runs along %zu orbits, back to %zu, away "
            "from %zu\n",
            counts.diagrams, counts.branches, counts.lost, counts.orbits, counts.stable,
            counts.unstable);
    return status;
}
