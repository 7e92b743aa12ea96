#include "explore/tasks/runs.h"

#include "explore/tasks/focus.h"
#include "explore/tasks/populations.h"
#include "model/angles.h"
#include "work/history.h"

static const double tolerance = 1e-6; /* far below a pixel */
static const double xpp_span = 20;
static const size_t most_steps = 200000;
static const size_t most_saddles = 6;

static bool describe_span(G_GNUC_UNUSED HsTask task, const HsSettings *settings,
                          G_GNUC_UNUSED HsKey *key)
{
    return !(settings->span > 0);
}

/* The next of 1, 2, 5, 10, … at or above the value. */
static double round_up(double value)
{
    const double power = pow(10, floor(log10(value)));
    const double digit = value / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* Ten turns about the main equilibrium, or the time it takes to settle or leave. It goes by the
 * model's defaults, so that the time axis holds still under the sliders. */
static void *run_span(HsJob *job, HsField *field)
{
    g_autoptr(HsSettings) own = hs_settings_new(field->model);
    g_autoptr(HsReduction) reduction =
        hs_model_is_autonomous(field->model) ? hs_settings_reduce(own, HS_NONE, HS_NONE) : NULL;
    g_autoptr(HsField) defaults =
        hs_field_new(reduction != NULL ? reduction->model : field->model, NULL);
    double span = fmax(xpp_span, 20 * hs_field_longest_lag(defaults));

    if (reduction != NULL) {
        g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(defaults, NULL, job->cancellable);
        g_autoptr(HsClassifiedEquilibria) classified =
            equilibria != NULL
                ? hs_equilibria_classify(defaults, equilibria, own, NULL, job->cancellable)
                : NULL;
        const HsClassifiedEquilibrium *focus = hs_equilibrium_in_focus(classified);
        if (focus != NULL && focus->spectrum->count > 0) {
            const HsComplex root = focus->spectrum->roots[0];
            const double rate =
                fmax(cimag(root) / (20 * G_PI), fmax(creal(root) / 50, -creal(root) / 8));
            if (rate > 1e-9)
                span = fmax(1 / rate, 5 * hs_field_longest_lag(defaults));
        }
    }
    span = round_up(span);
    return g_memdup2(&span, sizeof span);
}

const HsTaskType hs_span_task = {
    .pace = HS_PACE_QUICK,
    .needed_for = HS_SHOWS_RUNS,
    .describe = describe_span,
    .run = run_span,
    .free = g_free,
};

double hs_span_in_force(const HsSettings *settings, const double *suggested)
{
    if (settings->span > 0)
        return settings->span;
    return suggested != NULL ? *suggested : xpp_span;
}

static double span_of(const HsJob *job)
{
    return hs_span_in_force(job->settings, hs_job_read(job, HS_TASK_SPAN));
}

static void run_clear(void *data)
{
    hs_trajectory_free((HsTrajectory *)((HsRun *)data)->trajectory);
}

static HsRuns *runs_new(void)
{
    HsRuns *runs = g_new0(HsRuns, 1);

    runs->runs = g_array_new(false, false, sizeof(HsRun));
    g_array_set_clear_func(runs->runs, run_clear);
    return runs;
}

static void runs_free(void *data)
{
    HsRuns *runs = data;

    g_array_unref(runs->runs);
    g_free(runs->fault);
    g_free(runs);
}

static void runs_add(HsRuns *runs, const HsJob *job, HsField *field, GStrv texts)
{
    const double start = field->model->options.start_time;
    const HsRunOptions options = {{start, start + span_of(job)}, tolerance, most_steps};
    g_autoptr(GError) error = NULL;
    g_autoptr(HsHistory) history = hs_history_read(field, (const char *const *)texts, &error);

    if (history == NULL) {
        runs->fault = g_strdup(error->message);
        g_array_set_size(runs->runs, 0);
        return;
    }
    const HsRun run = {hs_trajectory_run(field, history, &options, job->cancellable),
                       hs_field_longest_lag(field), NULL};
    g_array_append_val(runs->runs, run);
}

static bool describe_runs(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add_values(key, settings);
    HS_KEY_ADD(key, settings->span);
    for (size_t i = 0; i < settings->histories->len; i++)
        hs_key_add_texts(key, settings->histories->pdata[i]);
    return true;
}

static void *run_runs(HsJob *job, HsField *field)
{
    const GPtrArray *histories = job->settings->histories;
    HsRuns *runs = runs_new();

    for (size_t i = 0; i < histories->len && runs->fault == NULL; i++)
        runs_add(runs, job, field, histories->pdata[i]);
    return runs;
}

const HsTaskType hs_runs_task = {
    .pace = HS_PACE_QUICK,
    .needed_for = HS_SHOWS_RUNS,
    .describe = describe_runs,
    .run = run_runs,
    .free = runs_free,
};

static bool describe_pins(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    HS_KEY_ADD(key, settings->span);
    for (size_t i = 0; i < settings->pins->len; i++) {
        const HsPin *pin = settings->pins->pdata[i];
        hs_key_add(key, pin->values, settings->model->n_parameters * sizeof *pin->values);
        hs_key_add_texts(key, (const char *const *)pin->history);
    }
    return settings->pins->len > 0;
}

static void *run_pins(HsJob *job, HsField *field)
{
    const GPtrArray *pins = job->settings->pins;
    HsRuns *runs = runs_new();

    for (size_t i = 0; i < pins->len && runs->fault == NULL; i++) {
        const HsPin *pin = pins->pdata[i];
        g_autoptr(HsField) pinned = hs_field_new(field->model, pin->values);
        runs_add(runs, job, pinned, pin->history);
    }
    return runs;
}

const HsTaskType hs_pins_task = {
    .pace = HS_PACE_QUICK,
    .needed_for = HS_SHOWS_RUNS,
    .describe = describe_pins,
    .run = run_pins,
    .free = runs_free,
};

static bool describe_manifolds(G_GNUC_UNUSED HsTask task, const HsSettings *settings, HsKey *key)
{
    hs_key_add_values(key, settings);
    hs_key_add_populations(key, settings);
    HS_KEY_ADD(key, settings->span);
    return settings->phase[1] != HS_NONE;
}

static void manifold_clear(void *data)
{
    hs_trajectory_free((HsTrajectory *)((HsManifold *)data)->trajectory);
}

/* Whether the panels show a variable only from zero up. */
static bool is_population(const HsJob *job, size_t variable)
{
    const HsClassifiedEquilibria *classified = hs_job_read(job, HS_TASK_SPECTRA);

    return job->settings->model->variables[variable].nonnegative ||
           (classified->populations != NULL && classified->populations[variable] &&
            hs_settings_hide_negative(job->settings));
}

/* Whether this side of the eigenvector points out of the region where no population is negative. */
static bool leaves_populations(const HsJob *job, const double *saddle, const double *direction,
                               int side)
{
    for (size_t i = 0; i < job->settings->model->n; i++)
        if (is_population(job, i) && saddle[i] <= 0 && side * direction[i] < -1e-9)
            return true;
    return false;
}

/* Backwards in time, the equations need not keep a population from turning negative. */
static HsTrajectory *cut_at_negative(const HsJob *job, HsTrajectory *run)
{
    const HsEquilibria *equilibria = hs_job_read(job, HS_TASK_EQUILIBRIA);
    const HsClassifiedEquilibria *classified = hs_job_read(job, HS_TASK_SPECTRA);

    for (size_t k = run->first; k < run->count && hs_settings_hide_negative(job->settings); k++)
        if (hs_state_is_negative(job->settings->model->n, classified->populations,
                                 equilibria->scales, &run->outputs[k * run->width]))
            run->count = k + 1;
    return run;
}

static void add_manifolds(GArray *manifolds, const HsJob *job, HsField *field, const double *saddle,
                          double root)
{
    const size_t n = field->model->n;
    const HsEquilibria *equilibria = hs_job_read(job, HS_TASK_EQUILIBRIA);
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, saddle);
    HsComplex *vectors = g_newa(HsComplex, 2 * n);
    g_autofree double *direction = g_new0(double, n);

    if (!hs_characteristic_eigenvectors(delta, root, vectors, &vectors[n]))
        return;
    for (size_t i = 0; i < n; i++)
        direction[i] = creal(vectors[i]);
    for (int side = -1; side <= 1; side += 2) {
        if (leaves_populations(job, saddle, direction, side))
            continue;
        HsTrajectory *run = hs_manifold_run(field, saddle, equilibria->scales, root, direction,
                                            side, span_of(job), job->cancellable);
        const HsManifold manifold = {cut_at_negative(job, run), root < 0};
        g_array_append_val(manifolds, manifold);
    }
}

static void *run_manifolds(HsJob *job, HsField *field)
{
    const HsClassifiedEquilibria *classified = hs_job_read(job, HS_TASK_SPECTRA);
    const bool planar_ode =
        hs_model_dimension(field->model) == 2 && hs_field_longest_lag(field) == 0;
    GArray *manifolds = g_array_new(false, false, sizeof(HsManifold));
    size_t saddles = 0;

    g_array_set_clear_func(manifolds, manifold_clear);
    for (size_t i = 0; i < classified->count && saddles < most_saddles; i++) {
        const HsClassifiedEquilibrium *saddle = &classified->items[i];
        const HsSpectrum *spectrum = saddle->spectrum;
        if (spectrum->type != HS_SADDLE || spectrum->unstable != 1 || !saddle->isolated ||
            hs_equilibrium_is_left_out(saddle, job->settings))
            continue;
        saddles++;
        add_manifolds(manifolds, job, field, saddle->state, creal(spectrum->roots[0]));
        g_autoptr(HsSpectrum) both =
            planar_ode ? hs_spectrum_at(field, saddle->state, 2, spectrum, job->cancellable) : NULL;
        if (both != NULL && both->count == 2)
            add_manifolds(manifolds, job, field, saddle->state, creal(both->roots[1]));
    }
    return manifolds;
}

const HsTaskType hs_manifolds_task = {
    .pace = HS_PACE_QUICK,
    .layer = HS_LAYER_MANIFOLDS,
    .needed_for = HS_SHOWS_FLOW,
    .input = HS_TASK_SPECTRA,
    .describe = describe_manifolds,
    .run = run_manifolds,
    .free = (GDestroyNotify)g_array_unref,
};

static bool describe_portrait(HsTask task, const HsSettings *settings, HsKey *key)
{
    const HsModel *model = settings->model;
    const HsBox *view = &settings->views[HS_PANEL_PHASE];

    HS_KEY_ADD(key, settings->phase);
    HS_KEY_ADD(key, settings->focus);
    if (model->n > 2) /* the focus, which the runs may move, gives the other variables */
        hs_key_add_choice_of_focus(key, settings);
    HS_KEY_ADD(key, *view);
    if (!hs_range_is_set(view->x) || !hs_range_is_set(view->y))
        describe_runs(task, settings, key);

    /* Of a delay, it matters only whether there is one. */
    for (size_t i = 0; i < model->n_parameters; i++) {
        const double value = settings->values[i];
        const double relevant = model->parameters[i].only_in_lags ? value != 0 : value;
        HS_KEY_ADD(key, relevant);
    }
    return !hs_settings_in_space(settings) && settings->phase[0] < model->n_differential &&
           (settings->phase[1] < model->n_differential || settings->phase[1] == HS_NONE);
}

/* A range of one variable that holds whatever axes are fitted to the runs and the equilibria. */
static HsRange generous_extent(const HsJob *job, size_t variable)
{
    const HsClassifiedEquilibria *classified = hs_job_read(job, HS_TASK_SPECTRA);
    HsRange extent = HS_RANGE_EMPTY;

    for (size_t i = 0; i < classified->count; i++)
        if (!hs_equilibrium_is_left_out(&classified->items[i], job->settings))
            hs_range_include(&extent, classified->items[i].state[variable]);
    for (HsTask task = HS_TASK_RUNS; task <= HS_TASK_PINS; task++) {
        const HsRuns *runs = hs_job_read(job, task);
        for (size_t i = 0; runs != NULL && i < runs->runs->len; i++) {
            const HsTrajectory *run = g_array_index(runs->runs, HsRun, i).trajectory;
            const size_t count = run->outcome.ending == HS_RUN_BLOW_UP ? run->first : run->count;
            for (size_t k = 0; k < count; k++)
                hs_range_include(&extent, run->outputs[k * run->width + variable]);
        }
    }
    if (extent.low > extent.high)
        return (HsRange){-1, 1};

    /* Runs that go round are drawn within one period. */
    const HsAngle *angle = hs_model_find_angle(job->settings->model, variable);
    if (angle != NULL && hs_range_width(extent) > 3 * hs_range_width(angle->range))
        extent = angle->range;

    const double margin =
        hs_range_is_set(extent) ? hs_range_width(extent) / 2 : fmax(fabs(extent.low), 1);
    return (HsRange){extent.low - margin, extent.high + margin};
}

static void *run_portrait(HsJob *job, HsField *field)
{
    const HsSettings *settings = job->settings;
    const HsClassifiedEquilibrium *focus =
        hs_equilibrium_in_focus(hs_job_read(job, HS_TASK_SPECTRA));
    HsPhasePlane plane = {settings->phase[0], settings->phase[1], settings->views[HS_PANEL_PHASE]};
    double *reference = g_newa(double, field->n);

    for (size_t i = 0; i < field->n; i++)
        reference[i] = focus != NULL ? focus->state[i] : field->model->variables[i].start;
    if (!hs_range_is_set(plane.box.x))
        plane.box.x = generous_extent(job, plane.x);
    if (!hs_range_is_set(plane.box.y))
        plane.box.y = generous_extent(job, plane.y != HS_NONE ? plane.y : plane.x);

    /* The plane of two variables holds all levels of their total. */
    g_autoptr(HsField) whole = field->n_differential == 2 && job->reduction->time == HS_TIME_ABSENT
                                   ? hs_field_new(settings->model, settings->values)
                                   : NULL;
    return hs_portrait_find(whole != NULL ? whole : field, plane, reference);
}

const HsTaskType hs_portrait_task = {
    .pace = HS_PACE_QUICK,
    .needed_for = HS_SHOWS_FLOW,
    .input = HS_TASK_SPECTRA,
    .describe = describe_portrait,
    .run = run_portrait,
    .free = (GDestroyNotify)hs_portrait_free,
};
