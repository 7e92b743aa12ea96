/* The branches of cycles, their bifurcations, and their orbits. */
#include "analysis/cycles/mirror-images.h"
#include "explore/tasks/one-parameter.h"
#include "model/typeset.h"
#include "report/remarks.h"
#include "report/tables.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    DIGITS = 7,
    ROWS_OF_A_BRANCH = 8,   /* in prose, besides its bifurcations */
    VARIABLES_REPORTED = 3, /* likewise */
    RELATIONS_REPORTED = 8,
};

static const HsCycleBranch *branch_at(const HsSnapshot *snapshot, size_t index)
{
    return &g_array_index(snapshot->cycles->branches, HsCycleBranch, index);
}

static const HsCycleEvent *event_at(const HsSnapshot *snapshot, size_t index)
{
    return &g_array_index(snapshot->cycles->events, HsCycleEvent, index);
}

static const HsOrbit *orbit_of_event(const HsSnapshot *snapshot, const HsCycleEvent *event)
{
    return branch_at(snapshot, event->branch)->orbits->pdata[event->orbit];
}

/* The bifurcation that happens at this orbit, or NULL. */
static const HsCycleEvent *event_of_orbit(const HsSnapshot *snapshot, const HsOrbit *orbit)
{
    for (size_t i = 0; i < snapshot->cycles->events->len; i++)
        if (orbit_of_event(snapshot, event_at(snapshot, i)) == orbit)
            return event_at(snapshot, i);
    return NULL;
}

static HsRange ends_of(const HsCycleBranch *branch)
{
    const HsOrbit *first = branch->orbits->pdata[0];
    const HsOrbit *last = branch->orbits->pdata[branch->orbits->len - 1];

    return (HsRange){first->value, last->value};
}

static bool is_at_one_value(const HsSnapshot *snapshot)
{
    return snapshot->orbits_state != HS_PART_ABSENT;
}

/* In CSV, each sample also names its cycle and its time. */
static void add_samples(HsReport *report, const HsModel *model, const HsOrbit *orbit, size_t index,
                        size_t samples)
{
    const bool csv = report->form == HS_REPORT_CSV;
    g_autofree double *state = g_new0(double, model->n);

    for (size_t i = 0; i <= samples; i++) {
        const double phase = (double)i / (double)samples;
        if (orbit->profile != NULL)
            hs_orbit_eval(orbit, phase, state);
        hs_report_begin_row(report, "");
        if (csv) {
            hs_report_count(report, "cycle", NULL, index);
            hs_report_number(report, "t", NULL, phase * orbit->period, DIGITS);
        }
        for (size_t j = 0; j < model->n; j++)
            hs_report_number(report, model->variables[j].name, NULL, state[j], DIGITS);
        (orbit->profile != NULL ? hs_report_end : hs_report_end_blank_row)(report);
    }
}

static const char *word_stability(const HsOrbit *orbit)
{
    if (orbit->doubtful)
        return orbit->unstable == 0 ? _("probably stable") : _("probably unstable");
    return orbit->unstable == 0 ? _("stable") : _("unstable");
}

static void add_extent(HsReport *report, const HsModel *model, const HsOrbit *orbit)
{
    g_autofree double *least = g_new(double, model->n);
    g_autofree double *greatest = g_new(double, model->n);

    for (size_t j = 0; j < model->n; j++) {
        least[j] = orbit->extent[j].low;
        greatest[j] = orbit->extent[j].high;
    }
    hs_report_state(report, "min", NULL, model, least, DIGITS);
    hs_report_state(report, "max", NULL, model, greatest, DIGITS);
    for (size_t j = 0; j < MIN(model->n, VARIABLES_REPORTED); j++) {
        g_autofree char *name = hs_typeset_plain_name(model->variables[j].name);
        hs_report_range(report, NULL, name, orbit->extent[j], DIGITS - 1);
    }
}

static void add_orbit_cells(HsReport *report, const HsSnapshot *snapshot, const HsOrbit *orbit)
{
    const HsModel *model = snapshot->model;
    const bool csv = report->form == HS_REPORT_CSV;
    const char *parameter = model->parameters[snapshot->settings->along].name;
    const HsCycleEvent *event = event_of_orbit(snapshot, orbit);
    const double modulus = orbit->n_multipliers > 0 ? cabs(hs_orbit_multiplier(orbit, 0)) : NAN;
    g_autofree char *name = hs_typeset_plain_name(parameter);

    hs_report_count(report, "branch", NULL, orbit->branch);
    hs_report_number(report, csv ? parameter : "value", name, orbit->value, DIGITS);
    hs_report_number(report, "period", _("period"), orbit->period, DIGITS);
    add_extent(report, model, orbit);
    hs_report_complexes(report, "multipliers", orbit->n_multipliers, orbit->multipliers);
    hs_report_count(report, "unstable_multipliers", NULL, orbit->unstable);
    hs_report_number(report, csv ? "leading_modulus" : NULL, NULL, modulus, DIGITS);
    /* Translators: the greatest modulus of a Floquet multiplier, the trivial one aside. */
    hs_report_words(report, _("|multiplier|"),
                    orbit->doubtful ? g_strdup("?") : hs_word_number(fmax(modulus, 0), 4));
    hs_report_number(report, "multiplier_error", NULL, orbit->error, DIGITS);
    hs_report_term(report, csv ? "bifurcation" : NULL, "",
                   event != NULL ? hs_cycle_event_name(event->kind) : NULL,
                   event != NULL ? hs_word_cycle_event(event) : word_stability(orbit));
    for (size_t j = 0; csv && j < model->n; j++) {
        g_autofree char *least = g_strconcat(model->variables[j].name, "_min", NULL);
        g_autofree char *greatest = g_strconcat(model->variables[j].name, "_max", NULL);
        hs_report_number(report, least, NULL, orbit->extent[j].low, DIGITS);
        hs_report_number(report, greatest, NULL, orbit->extent[j].high, DIGITS);
    }
}

static void add_orbits(HsReport *report, const HsSnapshot *snapshot, const GPtrArray *orbits,
                       size_t samples)
{
    hs_report_begin_list(report, "cycles");
    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];
        hs_report_begin_row(report, "");
        add_orbit_cells(report, snapshot, orbit);
        if (orbits->len > 1)
            hs_report_words(report, "", g_strdup_printf(_("on branch %zu"), orbit->branch));
        if (samples > 0) {
            hs_report_begin_list(report, "samples");
            add_samples(report, snapshot->model, orbit, i, samples);
            hs_report_end(report);
        }
        hs_report_end(report);
    }
    hs_report_end(report);
}

/* One table, of the orbits or else of their samples. A blank orbit gives it its keys. */
static void add_csv(HsReport *report, const HsSnapshot *snapshot, const GPtrArray *orbits,
                    size_t samples)
{
    g_autofree HsRange *extent = g_new0(HsRange, snapshot->model->n);
    const HsOrbit blank = {.extent = extent};

    if (samples == 0) {
        hs_report_begin_row(report, "");
        add_orbit_cells(report, snapshot, &blank);
        hs_report_end_blank_row(report);
        add_orbits(report, snapshot, orbits, 0);
        return;
    }
    add_samples(report, snapshot->model, &blank, 0, 1);
    for (size_t i = 0; i < orbits->len; i++)
        add_samples(report, snapshot->model, orbits->pdata[i], i, samples);
}

static void add_events(HsReport *report, const HsSnapshot *snapshot)
{
    hs_report_begin_list(report, "bifurcations");
    for (size_t i = 0; i < snapshot->cycles->events->len; i++) {
        const HsCycleEvent *event = event_at(snapshot, i);
        hs_report_begin_row(report, "");
        hs_report_text(report, "kind", hs_cycle_event_name(event->kind));
        hs_report_number(report, "value", NULL, event->value, DIGITS);
        hs_report_count(report, "branch", NULL, event->branch);
        hs_report_number(report, "period", NULL,
                         event->kind == HS_HOMOCLINIC ? INFINITY
                                                      : orbit_of_event(snapshot, event)->period,
                         DIGITS);
        hs_report_end(report);
    }
    hs_report_end(report);
}

static void add_branch(HsReport *report, const HsSnapshot *snapshot, const HsCycleBranch *branch)
{
    const HsVariable *variables = snapshot->model->variables;
    g_autoptr(GArray) relations = hs_branch_relations(branch);

    hs_report_begin_row(report, "");
    hs_report_text(report, "start",
                   branch->start == HS_START_OUTSIDE       ? "outside"
                   : branch->start != HS_START_BIFURCATION ? "run"
                   : branch->hopf != HS_NONE
                       ? "hopf"
                       : hs_cycle_event_name(event_at(snapshot, branch->event)->kind));
    hs_report_number(report, "from", NULL, ends_of(branch).low, DIGITS);
    hs_report_text(report, "end", hs_cycles_ending_name(branch->ending));
    hs_report_number(report, "to", NULL, ends_of(branch).high, DIGITS);
    hs_report_begin_list(report, "symmetry");
    for (size_t i = 0; i < relations->len; i++) {
        const HsRelation *relation = &g_array_index(relations, HsRelation, i);
        hs_report_begin_row(report, "");
        hs_report_text(report, "variable", variables[relation->variable].name);
        hs_report_text(report, "source", variables[relation->source].name);
        hs_report_number(report, "shift", NULL, relation->shift, DIGITS);
        hs_report_number(report, "factor", NULL, relation->factor, DIGITS);
        hs_report_number(report, "offset", NULL, relation->offset, DIGITS);
        hs_report_end(report);
    }
    hs_report_end(report);
    hs_report_count(report, "images", NULL, hs_branch_count_images(branch));
    hs_report_end(report);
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

static char *word_symmetry(const HsModel *model, const HsCycleBranch *branch)
{
    g_autoptr(GArray) relations = hs_branch_relations(branch);
    g_autoptr(GString) text = g_string_new(NULL);
    GString *lines = g_string_new(NULL);
    const size_t mirrored = hs_branch_count_images(branch) - 1;

    for (size_t i = 0; i < MIN(relations->len, RELATIONS_REPORTED); i++) {
        g_string_append(text, i > 0 ? ", " : "");
        append_relation(text, model, &g_array_index(relations, HsRelation, i));
    }
    g_string_append(text, relations->len > RELATIONS_REPORTED ? ", …" : "");
    if (relations->len > 0)
        /* Translators: equations such as “y(t) = x(t − T/2)”, in which T is the period. */
        g_string_append_printf(lines, _("Symmetry: %s"), text->str);
    if (mirrored > 0)
        g_string_append_printf(g_string_append(lines, lines->len > 0 ? "\n" : ""),
                               _("Mirror images, not listed: %zu"), mirrored);
    return g_string_free(lines, lines->len == 0);
}

static char *word_branch(const HsSnapshot *snapshot, size_t index)
{
    const HsSettings *settings = snapshot->settings;
    const HsCycleBranch *branch = branch_at(snapshot, index);
    g_autofree char *from = hs_word_value(settings->model, settings->along, ends_of(branch).low);
    g_autofree char *to = hs_word_value(settings->model, settings->along, ends_of(branch).high);
    const char *end = hs_branch_describe_ending(branch);

    if (branch->start == HS_START_OUTSIDE)
        /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
        return g_strdup_printf(
            _("Branch %zu is born outside the range, enters it at %s and ends at %s, where %s."),
            index, from, to, end);
    if (branch->start != HS_START_BIFURCATION)
        /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
        return g_strdup_printf(
            _("Branch %zu starts from the cycle of a run at %s and ends at %s, where %s."), index,
            from, to, end);
    return g_strdup_printf(
        branch->hopf != HS_NONE
            /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
            ? _("Branch %zu starts from the Hopf point at %s and ends at %s, where %s.")
            : event_at(snapshot, branch->event)->kind == HS_PERIOD_DOUBLING
                  /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
                  ? _("Branch %zu starts from the period doubling at %s and ends at %s, where %s.")
                  /* Translators: a number, two values such as “τ = 1.5”, and a reason. */
                  : _("Branch %zu starts from the branch point at %s and ends at %s, where %s."),
        index, from, to, end);
}

static void explain_branch(HsReport *report, const HsSnapshot *snapshot, size_t index)
{
    const HsCycleBranch *branch = branch_at(snapshot, index);
    const size_t count = branch->orbits->len;
    g_autofree char *heading = word_branch(snapshot, index);
    g_autofree char *symmetry = word_symmetry(snapshot->model, branch);

    hs_report_section(report, heading, symmetry);
    for (size_t i = 0; i < count; i++) {
        const HsOrbit *orbit = branch->orbits->pdata[i];
        const bool sampled = i % (count / ROWS_OF_A_BRANCH + 1) == 0 || i + 1 == count;

        if (event_of_orbit(snapshot, orbit) != NULL || (sampled && !is_at_one_value(snapshot))) {
            hs_report_begin_row(report, "");
            add_orbit_cells(report, snapshot, orbit);
            hs_report_end(report);
        }
    }
}

static void explain(HsReport *report, const HsSnapshot *snapshot, const GPtrArray *orbits)
{
    const HsSettings *settings = snapshot->settings;
    const size_t count = snapshot->cycles->branches->len;
    g_autofree char *value =
        hs_word_value(settings->model, settings->along, settings->values[settings->along]);
    g_autofree char *heading =
        /* Translators: a value such as “τ = 1.5”. */
        g_strdup_printf(orbits->len > 0 ? _("Cycles at %s") : _("No branch passes through %s."),
                        value);

    if (count == 0)
        hs_report_section(report, _("No cycle was found in the range."), NULL);
    for (size_t i = 0; i < count; i++)
        explain_branch(report, snapshot, i);
    if (count > 0 && is_at_one_value(snapshot)) {
        hs_report_section(report, heading, NULL);
        add_orbits(report, snapshot, orbits, 0);
    }
}

GPtrArray *hs_orbits_to_report(const HsSnapshot *snapshot, HsReportForm form)
{
    GPtrArray *orbits =
        is_at_one_value(snapshot) ? hs_orbits_copy(snapshot->branch_orbits) : g_ptr_array_new();

    if (is_at_one_value(snapshot) && form != HS_REPORT_PROSE)
        hs_cycles_add_images(snapshot->cycles, orbits, false);
    for (size_t i = 0; !is_at_one_value(snapshot) && i < snapshot->cycles->branches->len; i++)
        g_ptr_array_extend(orbits, branch_at(snapshot, i)->orbits, NULL, NULL);
    return orbits;
}

void hs_report_cycles(HsReport *report, const HsSnapshot *snapshot, const GPtrArray *orbits,
                      size_t samples)
{
    hs_report_caveat(report, snapshot->sweep->caveat);
    hs_report_caveat(report, snapshot->cycles->caveat);
    hs_report_caveat(report, hs_remark_on_missing_orbits(snapshot));
    if (report->form == HS_REPORT_PROSE) {
        explain(report, snapshot, orbits);
    } else if (report->form == HS_REPORT_CSV) {
        add_csv(report, snapshot, orbits, samples);
    } else {
        hs_report_begin_list(report, "branches");
        for (size_t i = 0; i < snapshot->cycles->branches->len; i++)
            add_branch(report, snapshot, branch_at(snapshot, i));
        hs_report_end(report);
        add_events(report, snapshot);
        add_orbits(report, snapshot, orbits, samples);
    }
}
