#include "app/run-commands.h"

#include "app/numbers.h"

enum {
    MOST_RUNS = 40
};

bool hs_runs_have_room(const HsSettings *settings)
{
    return settings->histories->len + settings->pins->len < MOST_RUNS;
}

void hs_runs_add(HsExplorer *explorer)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);
    const HsModel *model = settings->model;

    if (!hs_runs_have_room(settings))
        return;

    /* The first run is the model's own. Each later one starts a fifth further out. */
    const size_t run = hs_settings_add_run(settings);
    for (size_t i = 0; run > 0 && i < model->n_differential; i++) {
        const double own = model->variables[i].start;
        const double start = own + (own != 0 ? own : 1) * (double)run / 5;
        hs_settings_set_start(settings, run, i, hs_number_round(start, fabs(start) / 100));
    }
    hs_explorer_apply(explorer, settings);
}

static bool is_pinned(const HsSettings *settings, const char *const *history)
{
    for (size_t i = 0; i < settings->pins->len; i++) {
        const HsPin *pin = settings->pins->pdata[i];
        bool same = g_strv_equal((const char *const *)pin->history, history);

        for (size_t j = 0; j < settings->model->n_parameters; j++)
            same &= pin->values[j] == settings->values[j];
        if (same)
            return true;
    }
    return false;
}

bool hs_runs_pin(HsExplorer *explorer, size_t run)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);

    if (run >= settings->histories->len || !hs_runs_have_room(settings) ||
        is_pinned(settings, settings->histories->pdata[run]))
        return false;
    hs_settings_add_pin(settings, NULL, settings->values, settings->histories->pdata[run]);
    hs_explorer_apply(explorer, settings);
    return true;
}

void hs_runs_remove(HsExplorer *explorer, size_t run)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);

    hs_settings_remove_run(settings, run);
    hs_explorer_apply(explorer, settings);
}
