#include "analysis/cycles/cycles.h"
#include "analysis/cycles/mirror-images.h"
#include "cli/command.h"
#include "cli/output.h"
#include "model/typeset.h"
#include "report/csv.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

enum {
    DIGITS = 7,
    ROWS_OF_A_BRANCH = 8,   /* in the report, besides its bifurcations */
    VARIABLES_REPORTED = 3, /* likewise */
    RELATIONS_REPORTED = 8,
    MOST_SAMPLES = 1000000,
    MOST_NUMBERS = 10000000, /* in all the samples, which take some seconds to print */
};

typedef struct {
    const HsSettings *settings;
    const HsCycles *cycles;
    const GPtrArray *orbits; /* those at the value asked for, or else all */
    bool at_one_value;
    size_t samples; /* of each orbit's course, or 0 */
    const char *caveats[3];
} Result;

static const HsCycleBranch *branch_at(const Result *result, size_t index)
{
    return &g_array_index(result->cycles->branches, HsCycleBranch, index);
}

static const HsCycleEvent *event_at(const Result *result, size_t index)
{
    return &g_array_index(result->cycles->events, HsCycleEvent, index);
}

static const HsOrbit *orbit_of_event(const Result *result, const HsCycleEvent *event)
{
    return branch_at(result, event->branch)->orbits->pdata[event->orbit];
}

/* The bifurcation that happens at this orbit, or NULL. */
static const HsCycleEvent *event_of_orbit(const Result *result, const HsOrbit *orbit)
{
    for (size_t i = 0; i < result->cycles->events->len; i++)
        if (orbit_of_event(result, event_at(result, i)) == orbit)
            return event_at(result, i);
    return NULL;
}

static void warn_of_caveats(const Result *result)
{
    for (size_t i = 0; i < G_N_ELEMENTS(result->caveats); i++)
        hs_warn(result->caveats[i]);
}

static double sample_phase(const Result *result, size_t sample)
{
    return (double)sample / (double)result->samples;
}

static void add_extent(JsonBuilder *json, const HsModel *model, const HsOrbit *orbit)
{
    g_autofree double *state = g_new(double, orbit->n);

    for (size_t j = 0; j < orbit->n; j++)
        state[j] = orbit->extent[j].low;
    hs_json_add_state(json, "min", model, state);
    for (size_t j = 0; j < orbit->n; j++)
        state[j] = orbit->extent[j].high;
    hs_json_add_state(json, "max", model, state);
}

static char *json_text(JsonBuilder *json)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json);

    return json_to_string(root, false);
}

/* Ends the outermost object, and prints it with room for more members. main() checks the stream. */
static void print_unclosed(JsonBuilder *json)
{
    g_autofree char *text = json_text(json_builder_end_object(json));

    (void)fwrite(text, 1, strlen(text) - 1, stdout);
}

/* A tree of them would take a kilobyte for each. Variables' names need no escapes. */
static void print_samples_json(const Result *result, const HsOrbit *orbit)
{
    const HsModel *model = result->settings->model;
    g_autofree double *state = g_new(double, orbit->n);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    for (size_t i = 0; i <= result->samples; i++) {
        hs_orbit_eval(orbit, sample_phase(result, i), state);
        (void)fputs(i == 0 ? ",\"samples\":[" : ",", stdout);
        for (size_t j = 0; j < orbit->n; j++)
            printf("%c\"%s\":%s", j == 0 ? '{' : ',', model->variables[j].name,
                   isfinite(state[j]) ? g_ascii_dtostr(number, sizeof number, state[j] + 0.0)
                                      : "null");
        putchar('}');
    }
    putchar(']');
}

static void print_orbit_json(const Result *result, const HsOrbit *orbit)
{
    g_autoptr(JsonBuilder) json = json_builder_new();

    hs_json_begin_object(json, NULL);
    hs_json_add_count(json, "branch", orbit->branch);
    hs_json_add_number(json, "value", orbit->value);
    hs_json_add_number(json, "period", orbit->period);
    add_extent(json, result->settings->model, orbit);
    hs_json_add_complexes(json, "multipliers", orbit->n_multipliers, orbit->multipliers);
    hs_json_add_count(json, "unstable_multipliers", orbit->unstable);
    hs_json_add_number(json, "multiplier_error", orbit->error);
    print_unclosed(json);
    if (result->samples > 0)
        print_samples_json(result, orbit);
    putchar('}');
}

static void add_event(JsonBuilder *json, const Result *result, const HsCycleEvent *event)
{
    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "kind", hs_cycle_event_name(event->kind));
    hs_json_add_number(json, "value", event->value);
    hs_json_add_count(json, "branch", event->branch);
    hs_json_add_number(json, "period",
                       event->kind == HS_HOMOCLINIC ? INFINITY
                                                    : orbit_of_event(result, event)->period);
    json_builder_end_object(json);
}

static HsRange ends_of(const HsCycleBranch *branch)
{
    const HsOrbit *first = branch->orbits->pdata[0];
    const HsOrbit *last = branch->orbits->pdata[branch->orbits->len - 1];

    return (HsRange){first->value, last->value};
}

static void add_relations(JsonBuilder *json, const HsModel *model, const HsCycleBranch *branch)
{
    g_autoptr(GArray) relations = hs_branch_relations(branch);

    hs_json_begin_array(json, "symmetry");
    for (size_t i = 0; i < relations->len; i++) {
        const HsRelation *relation = &g_array_index(relations, HsRelation, i);

        hs_json_begin_object(json, NULL);
        hs_json_add_text(json, "variable", model->variables[relation->variable].name);
        hs_json_add_text(json, "source", model->variables[relation->source].name);
        hs_json_add_number(json, "shift", relation->shift);
        hs_json_add_number(json, "factor", relation->factor);
        hs_json_add_number(json, "offset", relation->offset);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_branch(JsonBuilder *json, const Result *result, const HsCycleBranch *branch)
{
    hs_json_begin_object(json, NULL);
    hs_json_add_text(json, "start",
                     branch->hopf != HS_NONE
                         ? "hopf"
                         : hs_cycle_event_name(event_at(result, branch->event)->kind));
    hs_json_add_number(json, "from", ends_of(branch).low);
    hs_json_add_text(json, "end", hs_cycles_ending_name(branch->ending));
    hs_json_add_number(json, "to", ends_of(branch).high);
    add_relations(json, result->settings->model, branch);
    hs_json_add_count(json, "images", hs_branch_count_images(branch));
    json_builder_end_object(json);
}

static void print_caveats_json(const Result *result)
{
    g_autoptr(JsonBuilder) json = json_builder_new();

    hs_json_begin_array(json, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(result->caveats); i++)
        if (result->caveats[i] != NULL)
            hs_json_add_text(json, NULL, result->caveats[i]);

    g_autofree char *text = json_text(json_builder_end_array(json));
    printf(",\"caveats\":%s", text);
}

/* The cycles are printed one by one, so that the memory does not grow with them. */
static void print_json(const Result *result)
{
    g_autoptr(JsonBuilder) json = hs_json_begin_result(result->settings);

    hs_json_begin_array(json, "branches");
    for (size_t i = 0; i < result->cycles->branches->len; i++)
        add_branch(json, result, branch_at(result, i));
    json_builder_end_array(json);
    hs_json_begin_array(json, "bifurcations");
    for (size_t i = 0; i < result->cycles->events->len; i++)
        add_event(json, result, event_at(result, i));
    json_builder_end_array(json);
    print_unclosed(json);
    printf(",\"cycles\":[");
    for (size_t i = 0; i < result->orbits->len; i++) {
        if (i > 0)
            putchar(',');
        print_orbit_json(result, result->orbits->pdata[i]);
    }
    putchar(']');
    print_caveats_json(result);
    puts("}");
    warn_of_caveats(result);
}

static void print_row(GString *csv)
{
    hs_csv_end_row(csv);
    (void)fputs(csv->str, stdout); /* main() checks the stream */
    g_string_truncate(csv, 0);
}

static void print_samples_csv(const Result *result)
{
    const HsModel *model = result->settings->model;
    g_autoptr(GString) csv = g_string_new("cycle,t");
    g_autofree double *state = g_new(double, model->n);

    for (size_t j = 0; j < model->n; j++)
        hs_csv_add_text(csv, model->variables[j].name);
    print_row(csv);
    for (size_t k = 0; k < result->orbits->len; k++) {
        const HsOrbit *orbit = result->orbits->pdata[k];

        for (size_t i = 0; i <= result->samples; i++) {
            hs_orbit_eval(orbit, sample_phase(result, i), state);
            hs_csv_add_number(csv, (double)k);
            hs_csv_add_number(csv, sample_phase(result, i) * orbit->period);
            for (size_t j = 0; j < model->n; j++)
                hs_csv_add_number(csv, state[j]);
            print_row(csv);
        }
    }
    warn_of_caveats(result);
}

static void print_csv(const Result *result)
{
    const HsModel *model = result->settings->model;
    g_autoptr(GString) csv = g_string_new("branch");

    hs_csv_add_text(csv, model->parameters[result->settings->along].name);
    g_string_append(csv,
                    ",period,unstable_multipliers,leading_modulus,multiplier_error,bifurcation");
    for (size_t j = 0; j < 2 * model->n; j++) {
        g_autofree char *head =
            g_strconcat(model->variables[j / 2].name, j % 2 == 0 ? "_min" : "_max", NULL);
        hs_csv_add_text(csv, head);
    }
    print_row(csv);
    for (size_t i = 0; i < result->orbits->len; i++) {
        const HsOrbit *orbit = result->orbits->pdata[i];
        const HsCycleEvent *event = event_of_orbit(result, orbit);
        const double numbers[] = {(double)orbit->branch,
                                  orbit->value,
                                  orbit->period,
                                  (double)orbit->unstable,
                                  orbit->n_multipliers > 0 ? cabs(hs_orbit_multiplier(orbit, 0))
                                                           : NAN,
                                  orbit->error};

        for (size_t k = 0; k < G_N_ELEMENTS(numbers); k++)
            hs_csv_add_number(csv, numbers[k]);
        hs_csv_add_text(csv, event != NULL ? hs_cycle_event_name(event->kind) : "");
        for (size_t j = 0; j < model->n; j++) {
            hs_csv_add_number(csv, orbit->extent[j].low);
            hs_csv_add_number(csv, orbit->extent[j].high);
        }
        print_row(csv);
    }
    warn_of_caveats(result);
}

static char *word_range(HsRange range)
{
    g_autofree char *low = hs_word_number(range.low, DIGITS - 1);
    g_autofree char *high = hs_word_number(range.high, DIGITS - 1);

    /* Translators: the least and the greatest of some values. */
    return g_strdup_printf(_("%s to %s"), low, high);
}

static void add_cell(GPtrArray *row, const char *text)
{
    g_ptr_array_add(row, g_strdup(text));
}

static void end_row(GPtrArray *table, GPtrArray *row)
{
    g_ptr_array_add(row, NULL);
    g_ptr_array_add(table, g_ptr_array_free(row, false));
}

static GPtrArray *table_of_orbits(const Result *result)
{
    const HsModel *model = result->settings->model;
    GPtrArray *table = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    GPtrArray *row = g_ptr_array_new();

    g_ptr_array_add(row, hs_typeset_plain_name(model->parameters[result->settings->along].name));
    add_cell(row, _("period"));
    for (size_t j = 0; j < MIN(model->n, VARIABLES_REPORTED); j++)
        g_ptr_array_add(row, hs_typeset_plain_name(model->variables[j].name));
    /* Translators: the greatest modulus of a Floquet multiplier, the trivial one aside. */
    add_cell(row, _("|multiplier|"));
    add_cell(row, "");
    end_row(table, row);
    return table;
}

static const char *word_stability(const Result *result, const HsOrbit *orbit)
{
    const HsCycleEvent *event = event_of_orbit(result, orbit);

    if (event != NULL)
        return hs_word_cycle_event(event->kind);
    if (orbit->doubtful)
        return orbit->unstable == 0 ? _("probably stable") : _("probably unstable");
    return orbit->unstable == 0 ? _("stable") : _("unstable");
}

static void tabulate_orbit(const Result *result, const HsOrbit *orbit, bool with_branch,
                           GPtrArray *table)
{
    GPtrArray *row = g_ptr_array_new();

    g_ptr_array_add(row, hs_word_number(orbit->value, DIGITS));
    g_ptr_array_add(row, hs_word_number(orbit->period, DIGITS));
    for (size_t j = 0; j < MIN(orbit->n, VARIABLES_REPORTED); j++)
        g_ptr_array_add(row, word_range(orbit->extent[j]));
    g_ptr_array_add(row, orbit->doubtful ? g_strdup("?")
                                         : hs_word_number(cabs(hs_orbit_multiplier(orbit, 0)), 4));
    add_cell(row, word_stability(result, orbit));
    if (with_branch)
        g_ptr_array_add(row, g_strdup_printf(_("on branch %zu"), orbit->branch));
    end_row(table, row);
}

/* Such as "y(t) = −x(t − 2T/3)". A shift is a whole number over a symmetry's order. */
static void append_relation(GString *text, const HsModel *model, const HsRelation *relation)
{
    g_autofree char *name = hs_typeset_plain_name(model->variables[relation->variable].name);
    g_autofree char *source = hs_typeset_plain_name(model->variables[relation->source].name);
    g_autofree char *factor = hs_word_number(fabs(relation->factor), DIGITS);
    g_autofree char *offset = hs_word_number(fabs(relation->offset), DIGITS);
    int parts = 1;

    while (fabs(remainder(relation->shift * parts, 1)) > 1e-9)
        parts++;

    const long shift = lround(relation->shift * parts);
    g_string_append_printf(text, "%s(t) = %s", name, relation->factor < 0 ? "−" : "");
    if (!g_str_equal(factor, "1"))
        g_string_append_printf(text, "%s ", factor);
    g_string_append_printf(text, "%s(t%s", source, shift > 0 ? " − " : "");
    if (shift > 1)
        g_string_append_printf(text, "%ld", shift);
    if (shift > 0)
        g_string_append_printf(text, "T/%d", parts);
    g_string_append_c(text, ')');
    if (relation->offset != 0)
        g_string_append_printf(text, " %s %s", relation->offset < 0 ? "−" : "+", offset);
}

static void print_symmetry(const HsModel *model, const HsCycleBranch *branch)
{
    g_autoptr(GArray) relations = hs_branch_relations(branch);
    g_autoptr(GString) text = g_string_new(NULL);
    const size_t mirrored = hs_branch_count_images(branch) - 1;

    for (size_t i = 0; i < MIN(relations->len, RELATIONS_REPORTED); i++) {
        g_string_append(text, i > 0 ? ", " : "");
        append_relation(text, model, &g_array_index(relations, HsRelation, i));
    }
    g_string_append(text, relations->len > RELATIONS_REPORTED ? ", …" : "");
    if (relations->len > 0) {
        /* Translators: equations such as “y(t) = x(t − T/2)”, in which T is the period. */
        g_autofree char *line = g_strdup_printf(_("Symmetry: %s"), text->str);
        hs_print_paragraph("  ", line);
    }
    if (mirrored > 0) {
        g_autofree char *line = g_strdup_printf(_("Mirror images, not listed: %zu"), mirrored);
        hs_print_paragraph("  ", line);
    }
}

static char *word_branch(const Result *result, size_t index)
{
    const HsSettings *settings = result->settings;
    const HsCycleBranch *branch = branch_at(result, index);
    g_autofree char *from = hs_word_value(settings->model, settings->along, ends_of(branch).low);
    g_autofree char *to = hs_word_value(settings->model, settings->along, ends_of(branch).high);

    return g_strdup_printf(
        branch->hopf != HS_NONE
            /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
            ? _("Branch %zu starts from the Hopf point at %s and ends at %s, where %s.")
            : event_at(result, branch->event)->kind == HS_PERIOD_DOUBLING
                  /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
                  ? _("Branch %zu starts from the period doubling at %s and ends at %s, where %s.")
                  /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
                  : _("Branch %zu starts from the branch point at %s and ends at %s, where %s."),
        index, from, to, hs_cycles_ending_describe(branch->ending));
}

static void print_branch(const Result *result, size_t index)
{
    const HsCycleBranch *branch = branch_at(result, index);
    const size_t count = branch->orbits->len;
    g_autoptr(GPtrArray) table = table_of_orbits(result);
    g_autofree char *story = word_branch(result, index);

    g_print("\n");
    hs_print_paragraph("", story);
    print_symmetry(result->settings->model, branch);
    for (size_t i = 0; i < count; i++) {
        const HsOrbit *orbit = branch->orbits->pdata[i];
        const bool sampled = i % (count / ROWS_OF_A_BRANCH + 1) == 0 || i + 1 == count;

        if (event_of_orbit(result, orbit) != NULL || (sampled && !result->at_one_value))
            tabulate_orbit(result, orbit, false, table);
    }
    if (table->len > 1)
        hs_print_table("  ", table);
}

static void print_orbits_at_value(const Result *result)
{
    const HsSettings *settings = result->settings;
    g_autofree char *value =
        hs_word_value(settings->model, settings->along, settings->values[settings->along]);
    g_autoptr(GPtrArray) table = table_of_orbits(result);

    g_print("\n");
    if (result->orbits->len == 0) {
        /* Translators: a value such as “τ = 1.5”. */
        g_print(_("No branch passes through %s.\n"), value);
        return;
    }
    /* Translators: a value such as “τ = 1.5”. */
    g_print(_("Cycles at %s\n"), value);
    for (size_t i = 0; i < result->orbits->len; i++)
        tabulate_orbit(result, result->orbits->pdata[i], result->orbits->len > 1, table);
    hs_print_table("  ", table);
}

static void print_report(const Result *result)
{
    hs_print_heading(result->settings);
    if (result->cycles->branches->len == 0)
        g_print("\n%s\n", _("No cycle is born at a Hopf point in the range."));
    for (size_t i = 0; i < result->cycles->branches->len; i++)
        print_branch(result, i);
    if (result->at_one_value && result->cycles->branches->len > 0)
        print_orbits_at_value(result);
    warn_of_caveats(result);
}

static GPtrArray *all_orbits(const HsCycles *cycles)
{
    GPtrArray *orbits = g_ptr_array_new();

    for (size_t i = 0; i < cycles->branches->len; i++)
        g_ptr_array_extend(orbits, g_array_index(cycles->branches, HsCycleBranch, i).orbits, NULL,
                           NULL);
    return orbits;
}

/* Those at the field's value. Programs get their mirror images too. */
static GPtrArray *find_orbits(Result *result, const HsField *field, bool with_images)
{
    bool complete;
    GPtrArray *orbits = hs_cycles_at(result->cycles, field, &complete, NULL);

    if (!complete)
        result->caveats[2] = _("A cycle that should exist here did not converge.");
    if (with_images)
        hs_cycles_add_images(result->cycles, orbits, false);
    return orbits;
}

/* A row of samples also names its cycle and its time. */
static bool check_samples(const Result *result)
{
    const size_t count = result->orbits->len, row = result->settings->model->n + 2;

    if (result->samples * count * row <= MOST_NUMBERS)
        return true;
    hs_complain(
        _("--samples %zu for each of %zu cycles is past the limit of %d numbers; ask for at "
          "most %zu, or for one value with --at"),
        result->samples, count, MOST_NUMBERS, MOST_NUMBERS / (count * row));
    return false;
}

/* Fills in the rest of the result. */
static HsExit compute_and_print(Result result, void (*print)(const Result *))
{
    const HsSettings *settings = result.settings;
    g_autoptr(HsField) field = hs_field_new(settings->model, settings->values);
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);
    g_autoptr(HsSweep) sweep =
        hs_sweep_find(field, hs_settings_axis(settings, settings->along), here, NULL);
    g_autoptr(HsCycles) cycles = hs_cycles_find(field, sweep, NULL, NULL, NULL);

    result.cycles = cycles;
    result.caveats[0] = sweep->caveat;
    result.caveats[1] = cycles->caveat;

    g_autoptr(GPtrArray) orbits = result.at_one_value
                                      ? find_orbits(&result, field, print != print_report)
                                      : all_orbits(cycles);
    result.orbits = orbits;
    if (!check_samples(&result))
        return HS_EXIT_WRONG_CALL;
    print(&result);
    return result.caveats[2] == NULL ? HS_EXIT_DONE : HS_EXIT_UNFINISHED;
}

static bool read_value(HsCall *call, const char *text)
{
    HsSettings *settings = call->settings;
    const HsRange range = hs_settings_axis(settings, settings->along).range;

    if (!hs_call_read_number(call, "--at", text, &settings->values[settings->along]))
        return false;
    if (text == NULL || hs_range_contains(range, settings->values[settings->along]))
        return true;

    g_autofree char *bounds = word_range(range);
    /* Translators: a number, then a range such as “0 to 2.5”. */
    hs_complain(_("--at %s lies outside the range of --along, which is %s"), text, bounds);
    return false;
}

static const char *find_conflict(bool as_json, bool as_csv, int samples)
{
    if (as_json && as_csv)
        return _("give either --json or --csv, not both");
    if (samples < 0 || samples > MOST_SAMPLES)
        return _("--samples must be between 1 and 1000000");
    if (samples > 0 && !as_json && !as_csv)
        return _("--samples needs --json or --csv");
    return NULL;
}

static HsExit run(const HsCommand *command, GStrv arguments)
{
    g_autofree char *along = NULL;
    g_autofree char *at = NULL;
    int samples = 0;
    gboolean as_json = false;
    gboolean as_csv = false;
    const GOptionEntry options[] = {
        {"along", 0, 0, G_OPTION_ARG_STRING, &along,
         N_("Vary this parameter (default: the first delay, over its slider’s range)"),
         N_("NAME=LO:HI")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Give only the cycles at exactly this value"),
         N_("VALUE")},
        {"samples", 0, 0, G_OPTION_ARG_INT, &samples,
         N_("Give each cycle’s course over one period, in N equal steps"), N_("N")},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_("Print JSON"), NULL},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &as_csv, N_("Print the cycles as CSV"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(HsCall) call = hs_call_parse(command, arguments, options);

    if (call == NULL || !hs_call_require_autonomous(call) ||
        !hs_call_read_axis(call, "--along", along, &call->settings->along) || !read_value(call, at))
        return HS_EXIT_WRONG_CALL;

    const char *conflict = find_conflict(as_json, as_csv, samples);
    if (conflict != NULL) {
        hs_complain("%s", conflict);
        return HS_EXIT_WRONG_CALL;
    }
    return compute_and_print((Result){.settings = call->settings,
                                      .at_one_value = at != NULL,
                                      .samples = (size_t)samples},
                             as_json       ? print_json
                             : !as_csv     ? print_report
                             : samples > 0 ? print_samples_csv
                                           : print_csv);
}

const HsCommand hs_cycles_command = {
    "cycles", N_("Follow the periodic orbits born at the Hopf points along a parameter"), run};
