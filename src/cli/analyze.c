#include "cli/command.h"
#include "cli/output.h"
#include "explore/tasks/equilibria.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    LEAST_ROOTS = 6
};

static void add_caveat(GPtrArray *caveats, const char *caveat)
{
    if (caveat != NULL && !g_ptr_array_find_with_equal_func(caveats, caveat, g_str_equal, NULL))
        g_ptr_array_add(caveats, g_strdup(caveat));
}

static void add_stable_intervals(JsonBuilder *json, const HsSweep *sweep, const HsField *field,
                                 const double *state)
{
    g_autoptr(GArray) stretches = sweep != NULL ? hs_sweep_stretches(sweep, field, state) : NULL;

    hs_json_begin_array(json, "stable_intervals");
    for (size_t i = 0; stretches != NULL && i < stretches->len; i++) {
        const HsStretch *stretch = &g_array_index(stretches, HsStretch, i);
        if (stretch->stable)
            hs_json_add_pair(json, NULL, stretch->range.low, stretch->range.high);
    }
    json_builder_end_array(json);
}

static void add_switching(JsonBuilder *json, const HsSwitching *switching)
{
    static const char *const verdicts[] = {
        [HS_ABSOLUTELY_STABLE] = "absolutely-stable",
        [HS_CONDITIONALLY_STABLE] = "conditionally-stable",
        [HS_SWITCHES] = "switches",
        [HS_NEVER_STABLE] = "never-stable",
        [HS_VERDICT_UNKNOWN] = "unknown",
    };

    hs_json_add_text(json, "verdict", verdicts[switching->verdict]);
    hs_json_add_count(json, "switches", switching->switches);
    hs_json_begin_array(json, "crossings");
    for (size_t i = 0; i < switching->families->len; i++) {
        const HsCrossingFamily *family = &g_array_index(switching->families, HsCrossingFamily, i);
        hs_json_begin_object(json, NULL);
        hs_json_add_text(json, "direction", family->direction > 0 ? "right" : "left");
        hs_json_add_number(json, "omega", family->omega);
        hs_json_add_number(json, "first", family->first);
        hs_json_add_number(json, "spacing", family->spacing);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    if (switching->classical) {
        hs_json_begin_object(json, "characteristic");
        hs_json_add_number(json, "p", switching->p);
        hs_json_add_number(json, "r", switching->r);
        hs_json_add_number(json, "s", switching->s);
        hs_json_add_number(json, "q", switching->q);
        json_builder_end_object(json);
    }
}

static void add_equilibrium(JsonBuilder *json, const HsSnapshot *snapshot, HsField *field,
                            const HsSteadyState *steady, GPtrArray *caveats)
{
    static const char *const types[] = {
        [HS_STABLE_NODE] = "stable-node",
        [HS_STABLE_FOCUS] = "stable-focus",
        [HS_UNSTABLE_NODE] = "unstable-node",
        [HS_UNSTABLE_FOCUS] = "unstable-focus",
        [HS_SADDLE] = "saddle",
        [HS_NON_HYPERBOLIC] = "non-hyperbolic",
        [HS_UNKNOWN_TYPE] = "unknown",
    };
    const size_t along = snapshot->settings->along;
    g_autoptr(HsSpectrum) spectrum =
        hs_spectrum_at(field, steady->state, LEAST_ROOTS, steady->spectrum, NULL);
    g_autoptr(HsSwitching) switching =
        along != HS_NONE ? hs_switching_find(field, steady->state, along) : NULL;

    hs_json_begin_object(json, NULL);
    hs_json_add_state(json, "state", snapshot->model, steady->state);
    hs_json_add_text(json, "type", types[spectrum->type]);
    hs_json_add_flag(json, "isolated", steady->isolated);
    hs_json_add_count(json, "unstable_roots", spectrum->counted ? spectrum->unstable : HS_NONE);
    hs_json_add_complexes(json, "roots", spectrum->count, spectrum->roots);
    add_caveat(caveats, spectrum->caveat);
    add_stable_intervals(json, snapshot->sweep, field, steady->state);
    if (switching != NULL) {
        add_switching(json, switching);
        add_caveat(caveats, switching->caveat);
    }
    json_builder_end_object(json);
}

static void add_bifurcation(JsonBuilder *json, const HsModel *model, const HsBifurcation *point)
{
    static const char *const kinds[] = {
        [HS_HOPF] = "hopf",
        [HS_FOLD] = "fold",
        [HS_BRANCH_POINT] = "branch-point",
        [HS_SINGULARITY] = "singularity",
        [HS_DOUBLE_ZERO] = "bogdanov-takens",
    };

    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "kind", kinds[point->kind]);
    hs_json_add_number(json, "value", point->value);
    hs_json_add_state(json, "state", model, point->state);
    if (point->kind == HS_HOPF) {
        hs_json_add_count(json, "j", point->j);
        hs_json_add_number(json, "omega", point->hopf.omega);
        hs_json_add_number(json, "speed", creal(point->hopf.slope));
        hs_json_add_number(json, "l1", point->hopf.l1);
        hs_json_add_number(json, "mu2", point->hopf.mu2);
        hs_json_add_number(json, "t2", point->hopf.t2);
    }
    json_builder_end_object(json);
}

static void print_json(const HsSnapshot *snapshot)
{
    const HsSettings *settings = snapshot->settings;
    const HsSweep *sweep = snapshot->sweep;
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(JsonBuilder) json = hs_json_begin_result(settings);
    g_autoptr(GPtrArray) caveats = g_ptr_array_new_with_free_func(g_free);

    add_caveat(caveats, snapshot->steady_caveat);
    if (sweep != NULL) {
        hs_json_add_text(json, "along", snapshot->model->parameters[settings->along].name);
        hs_json_add_pair(json, "range", sweep->axis.range.low, sweep->axis.range.high);
        add_caveat(caveats, sweep->caveat);
    }
    hs_json_add_count(json, "focus", snapshot->focus);
    hs_json_begin_array(json, "equilibria");
    for (size_t i = 0; i < snapshot->n_steady; i++)
        add_equilibrium(json, snapshot, field, &snapshot->steady[i], caveats);
    json_builder_end_array(json);
    hs_json_begin_array(json, "bifurcations");
    for (size_t i = 0; sweep != NULL && i < sweep->n_bifurcations; i++)
        add_bifurcation(json, snapshot->model, &sweep->bifurcations[i]);
    json_builder_end_array(json);
    hs_json_print_result(json, caveats->len, (const char *const *)caveats->pdata);
}

static void print_report(const HsSnapshot *snapshot)
{
    g_autofree char *status = hs_word_status(snapshot);
    g_autoptr(GPtrArray) parts = hs_word_explanations(snapshot);

    hs_print_heading(snapshot->settings);
    g_print("\n");
    hs_print_paragraph("", status);
    for (size_t i = 0; i < parts->len; i++) {
        const HsExplanation *part = parts->pdata[i];
        g_print("\n%s\n", part->heading);
        if (part->text != NULL)
            hs_print_paragraph("  ", part->text);
        hs_print_table("    ", part->rows);
    }
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *along = NULL;
    gboolean as_json = false;
    const GOptionEntry options[] = {
        {"along", 0, 0, G_OPTION_ARG_STRING, &along,
         N_("Vary this parameter (default: the first delay, over its slider’s range)"),
         N_("NAME=LO:HI")},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, options);

    if (call == NULL || !hs_call_require_autonomous(call) ||
        (along != NULL && !hs_call_read_axis(call, "--along", along, &call->settings->along)))
        return HS_EXIT_WRONG_CALL;

    call->settings->panels = HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    g_autoptr(HsSnapshot) snapshot = hs_snapshot_compute(call->settings, NULL);
    if (as_json)
        print_json(snapshot);
    else
        print_report(snapshot);
    return HS_EXIT_DONE;
}

const HsCommand hs_analyze_command = {
    "analyze", N_("Find equilibria, their roots, and the bifurcations along a parameter"), run};
