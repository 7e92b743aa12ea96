#include "work/reduce.h"

#include "work/history.h"

enum {
    MOST_DOUBLINGS = 40, /* of the time at which a stimulus may end, from 1 */
    MOST_STEPS = 200000,
};

static const double tolerance = 1e-10;      /* of the run that carries the totals */
static const double faded_stimulus = 1e-13; /* as a share of its greatest effect on a rate */

/* The rates at one state, then the switches. */
static void probe(HsField *field, double t, const double *u, double *values)
{
    hs_field_eval(field, t, u, values);
    hs_field_eval_switches(field, t, u, &values[field->n]);
}

/* A power of 2 that is longer than the stimulus lasts: from then on no switch changes, and no rate.
 * The state is one at which no term vanishes by chance. */
static double stimulus_duration(HsField *field)
{
    const HsModel *model = field->model;
    const size_t count = field->n + model->n_switches, width = field->n_lags * field->n;
    g_autofree double *u = g_new(double, width + (MOST_DOUBLINGS + 1) * count);
    double *values = &u[width];
    const double *last = &values[MOST_DOUBLINGS * count];
    size_t doublings = 0;

    for (size_t i = 0; i < width; i++)
        u[i] = model->variables[i % field->n].start + 1 / (G_PI + (double)(i % field->n));
    for (size_t k = 0; k <= MOST_DOUBLINGS; k++)
        probe(field, model->options.start_time + ldexp(1, (int)k), u, &values[k * count]);
    for (size_t i = 0; i < count; i++) {
        double greatest = 0;
        for (size_t k = 0; k < MOST_DOUBLINGS; k++) {
            const double effect = fabs(values[k * count + i] - last[i]);
            greatest = fmax(greatest, effect);
            if (effect > faded_stimulus * greatest)
                doublings = MAX(doublings, k + 1);
        }
    }
    return ldexp(1, (int)doublings);
}

static bool keep_state(G_GNUC_UNUSED double t, const double *outputs, void *data)
{
    GArray *state = data;

    memcpy(state->data, outputs, state->len * sizeof *outputs);
    return true;
}

/* The state of a run after the stimulus, as a constant history. NULL if it does not get there. */
static GStrv run_past_stimulus(const HsSettings *settings, const char *const *texts)
{
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(HsHistory) history = hs_history_read(field, texts, NULL);
    g_autoptr(GArray) state = g_array_new(false, true, sizeof(double));
    const double start = settings->model->options.start_time;
    const double span = fmax(stimulus_duration(field), settings->span);
    const HsRunOptions options = {{start, start + span}, tolerance, MOST_STEPS};
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    g_array_set_size(state, field->n);
    if (history == NULL || !hs_field_check(field, NULL) ||
        hs_simulate(field, history, &options, span, keep_state, state, NULL).ending !=
            HS_RUN_COMPLETE)
        return NULL;

    GStrv constants = g_new0(char *, field->n + 1);
    for (size_t j = 0; j < field->n; j++)
        constants[j] = g_strdup(hs_format_exact(number, g_array_index(state, double, j)));
    return constants;
}

HsReduction *hs_settings_reduce(const HsSettings *settings, size_t first, size_t second)
{
    const char **own = g_newa0(const char *, settings->model->n + 1);
    HsReductionQuery query = {
        .values = settings->values,
        .holds_time = settings->holds_time,
        .held_time = settings->held_time,
        .history = settings->histories->len > 0 ? settings->histories->pdata[0] : own,
    };

    for (size_t j = 0; j < settings->model->n; j++)
        own[j] = "";
    if (first != HS_NONE)
        query.axes[query.n_axes++] = hs_settings_axis(settings, first);
    if (second != HS_NONE && second != first)
        query.axes[query.n_axes++] = hs_settings_axis(settings, second);

    g_autoptr(HsReduction) reduction = hs_reduction_new(settings->model, &query);
    g_auto(GStrv) after = reduction->needs_run ? run_past_stimulus(settings, query.history) : NULL;
    if (after == NULL)
        return g_steal_pointer(&reduction);
    query.history = (const char *const *)after;
    query.after_stimulus = true;
    return hs_reduction_new(settings->model, &query);
}
