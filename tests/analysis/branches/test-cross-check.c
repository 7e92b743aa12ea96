/* Every catalog model at seeded random settings, the ends of its sliders included. Methods that
 * share little must agree: the roots, their count, the sweep, and a simulation.
 * `-m thorough` runs many more settings. */
#include "analysis/branches/sweep.h"
#include "analysis/flow/simulate.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "support/support.h"

enum {
    QUICK_SETTINGS = 12,
    THOROUGH_SETTINGS = 1000,
};

static const double push = 1e-6;       /* away from an equilibrium, in scales */
static const double e_folds = 14;      /* of the leading root, in a run */
static const double longest_run = 3e3; /* in radians of the fastest root */

static struct {
    size_t settings, spectra, doubtful_spectra, sweeps, doubtful_sweeps, strips, hopfs, runs;
} tally;

static char *describe(const HsField *field)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < field->model->n_parameters; i++)
        g_string_append_printf(text, " --set %s=%.17g", field->model->parameters[i].name,
                               field->values[i]);
    return g_string_free(text, false);
}

static void expect(bool holds, const char *what, const HsField *field, const double *state)
{
    if (holds)
        return;
    g_autofree char *setting = describe(field);
    g_test_message("%s at (%g, …): %s%s", what, state[0], strrchr(g_test_get_path(), '/') + 1,
                   setting);
    g_test_fail();
}

static double draw(GRand *random, HsRange range)
{
    const double luck = g_rand_double(random);
    return luck < 0.1   ? range.low
           : luck < 0.2 ? range.high
                        : hs_range_at(range, g_rand_double(random));
}

typedef struct {
    size_t n;
    const double *state, *scales;
    double *pushed;
    double late; /* when the last quarter of the run begins */
    double greatest, greatest_late;
} Run;

static void pushed_history(G_GNUC_UNUSED double t, double *state, void *data)
{
    const Run *run = data;
    hs_copy(run->n, run->pushed, state);
}

static bool measure_row(double t, const double *outputs, void *data)
{
    Run *run = data;

    for (size_t i = 0; i < run->n; i++) {
        const double distance = fabs(outputs[i] - run->state[i]) / run->scales[i];
        run->greatest = fmax(run->greatest, distance);
        run->greatest_late = fmax(run->greatest_late, t >= run->late ? distance : 0);
    }
    return run->greatest < 1e4 * push;
}

/* Whether the Jacobian at the equilibrium still holds after the push. It does not, for one, where a
 * carrying capacity is zero. */
static bool is_small_push(HsField *field, const double *state, const double *pushed)
{
    const size_t size = field->n * field->n;
    g_autofree double *memory = g_new(double, 2 * size + field->n);
    double *change = memory + size;

    hs_steady_equations(field, state, change + size, memory);
    hs_steady_equations(field, pushed, change + size, change);
    hs_add_scaled(size, -1, memory, change);
    return hs_max_norm(size, change) <= 0.01 * hs_max_norm(size, memory);
}

/* A small push dies away from a stable equilibrium, and grows from an unstable one. */
static void check_by_simulation(HsField *field, const double *state, const double *scales,
                                const HsSpectrum *spectrum)
{
    const double span =
        fmax(e_folds / fabs(creal(spectrum->roots[0])), 8 * hs_field_longest_lag(field));
    Run run = {field->n, state, scales, g_newa(double, field->n), .late = 0.75 * span};
    double fastest = 0;

    for (size_t i = 0; i < MIN(spectrum->count, 2); i++)
        fastest = fmax(fastest, cabs(spectrum->roots[i]));
    if (!(span * fastest < longest_run))
        return;
    for (size_t i = 0; i < field->n; i++)
        run.pushed[i] = state[i] + push * scales[i] * (1 - 0.31 * (double)i);
    if (!is_small_push(field, state, run.pushed))
        return;

    const HsRunOptions options = {{0, span}, 1e-11, 200000};
    const HsRunOutcome outcome = hs_simulate(field, &(HsHistory){pushed_history, &run, NULL},
                                             &options, span / 199, measure_row, &run, NULL);
    if (outcome.ending == HS_RUN_TOO_LONG)
        return;
    tally.runs++;
    expect(spectrum->unstable == 0 ? run.greatest_late < push : run.greatest > 10 * push,
           "a run contradicts the roots", field, state);
}

static void check_spectrum(HsField *field, const double *state, const double *scales)
{
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
    g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 6, NULL, NULL);
    g_autoptr(HsSpectrum) more = hs_spectrum_find(delta, 12, spectrum, NULL);

    tally.spectra++;
    if (spectrum->caveat != NULL || more->caveat != NULL) {
        g_autofree char *setting = describe(field);
        g_test_message("%s%s", spectrum->caveat != NULL ? spectrum->caveat : more->caveat, setting);
        tally.doubtful_spectra++;
        return;
    }
    expect(spectrum->unstable == hs_count_unstable_roots(delta), "the count differs", field, state);
    expect(more->count >= spectrum->count, "roots are lost", field, state);
    for (size_t i = 0; i < MIN(spectrum->count, more->count); i++)
        expect(cabs(spectrum->roots[i] - more->roots[i]) <= 1e-9 * (1 + cabs(more->roots[i])),
               "a warm start gives other roots", field, state);
    check_by_simulation(field, state, scales, spectrum);
}

/* Every equilibrium lies on a branch of the sweep, whose count there is that of the roots. */
static void check_strip(const HsSweep *sweep, HsField *field, const HsEquilibria *equilibria)
{
    const double value = field->values[sweep->axis.parameter];

    for (size_t i = 0; i < equilibria->count; i++) {
        const double *state = equilibria->items[i].state;
        g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
        g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 1, NULL, NULL);
        g_autoptr(GArray) stretches = hs_sweep_stretches(sweep, field, state);
        /* At a corner of the range and the populations, the branch may be a single point. */
        bool agrees = stretches->len == 0 && spectrum->type == HS_NON_HYPERBOLIC &&
                      (value == sweep->axis.range.low || value == sweep->axis.range.high);

        if (!equilibria->items[i].isolated || !equilibria->items[i].smooth ||
            spectrum->type == HS_UNKNOWN_TYPE)
            continue;
        for (size_t k = 0; k < stretches->len; k++) {
            const HsStretch *stretch = &g_array_index(stretches, HsStretch, k);
            const bool stable = spectrum->unstable == 0 && spectrum->type != HS_NON_HYPERBOLIC;
            agrees |= hs_range_contains(stretch->range, value) &&
                      stretch->unstable == spectrum->unstable && stretch->stable == stable;
            /* With a root on the axis, the stretch may end just here. */
            agrees |= spectrum->type == HS_NON_HYPERBOLIC &&
                      fmin(fabs(value - stretch->range.low), fabs(value - stretch->range.high)) <
                          1e-7 * hs_range_width(sweep->axis.range);
        }
        g_autofree char *what = g_strdup_printf(
            "the strip along %s %s", field->model->parameters[sweep->axis.parameter].name,
            stretches->len > 0 ? "contradicts the roots" : "lacks a branch");
        tally.strips++;
        expect(agrees, what, field, state);
    }
}

/* A Hopf point is an equilibrium with a root at iω. */
static void check_hopf(HsField *field, size_t parameter, const HsBifurcation *point)
{
    HsComplex root = I * point->hopf.omega;

    hs_field_set(field, parameter, point->value);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, point->state);
    tally.hopfs++;
    expect(hs_characteristic_refine_root(delta, &root) &&
               cabs(root - I * point->hopf.omega) < 1e-7 * cabs(root),
           "a Hopf point has no imaginary root", field, point->state);
}

static void check_sweep(const HsField *field, size_t parameter, const HsEquilibria *here,
                        GRand *random)
{
    const HsAxis axis = {parameter, field->model->parameters[parameter].range};
    g_autoptr(HsSweep) sweep = hs_sweep_find(field, axis, here, NULL);
    g_autoptr(HsField) moved = hs_field_copy(field);

    tally.sweeps++;
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        if (sweep->bifurcations[i].kind == HS_HOPF)
            check_hopf(moved, parameter, &sweep->bifurcations[i]);
    if (sweep->caveat != NULL) {
        g_autofree char *setting = describe(field);
        g_test_message("%s %s%s --along %s=%g:%g", sweep->caveat,
                       strrchr(g_test_get_path(), '/') + 1, setting,
                       field->model->parameters[parameter].name, axis.range.low, axis.range.high);
        tally.doubtful_sweeps++;
        return;
    }
    for (int trial = 0; trial < 4; trial++) {
        hs_field_set(moved, parameter,
                     trial == 0 ? field->values[parameter]
                                : hs_range_at(axis.range, g_rand_double(random)));
        g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(moved, NULL, NULL);
        check_strip(sweep, moved, equilibria);
    }
}

static void test_catalog_model(const void *id)
{
    g_autoptr(HsModel) model = test_model(id);
    const int settings = g_test_thorough() ? THOROUGH_SETTINGS : QUICK_SETTINGS;

    for (int setting = 0; setting < settings && hs_model_is_autonomous(model); setting++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(id) + (guint)setting);
        g_autoptr(HsField) field = hs_field_new(model, NULL);

        /* Every other setting keeps most of the defaults, and so usually has coexistence. */
        for (size_t i = 0; i < model->n_parameters; i++)
            if (setting % 2 == 0 || g_rand_double(random) < 0.35)
                hs_field_set(field, i, draw(random, model->parameters[i].range));
        g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);
        tally.settings++;
        for (size_t i = 0; i < here->count; i++)
            if (here->items[i].smooth)
                check_spectrum(field, here->items[i].state, here->scales);
        check_sweep(field, 0, here, random);
        check_sweep(field, (size_t)g_rand_int_range(random, 1, (int)model->n_parameters), here,
                    random);
    }
}

/* Doubt must not become a way to pass. */
static void test_tally(void)
{
    g_test_message("%zu settings; %zu spectra, %zu with a caveat; %zu runs; %zu sweeps, %zu with a "
                   "caveat; %zu equilibria on strips; %zu Hopf points",
                   tally.settings, tally.spectra, tally.doubtful_spectra, tally.runs, tally.sweeps,
                   tally.doubtful_sweeps, tally.strips, tally.hopfs);
    g_assert_cmpuint(50 * tally.doubtful_spectra, <=, tally.spectra);
    g_assert_cmpuint(5 * tally.doubtful_sweeps, <=, tally.sweeps);
    g_assert_cmpuint(2 * tally.runs, >=, tally.spectra);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_set_nonfatal_assertions();

    g_autofree char *list = g_test_build_filename(G_TEST_DIST, "../data/models/catalog.txt", NULL);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(list, &text, NULL, NULL));
    g_auto(GStrv) ids = g_strsplit(g_strstrip(text), "\n", -1);

    for (size_t i = 0; ids[i] != NULL; i++) {
        g_autofree char *path = g_strconcat("/cross-check/", ids[i], NULL);
        g_test_add_data_func(path, ids[i], test_catalog_model);
    }
    g_test_add_func("/cross-check/tally", test_tally);
    return g_test_run();
}
