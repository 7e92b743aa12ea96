#include "explore/opening.h"

#include "analysis/branches/nearest-change.h"
#include "explore/tasks/equilibria.h"
#include "explore/tasks/populations.h"
#include "explore/tasks/store.h"
#include "work/reduce.h"

static const double most_work = 1e8; /* about a tenth of a second */
/* For one parameter, in evaluations of f. */
static const double work_of_setting_up = 100, work_of_reducing = 2000;

enum {
    MOST_SLIDERS = 300 /* whose ranges are reconsidered */
};

/* How far beyond its slider a parameter is tried, as a multiple of the slider's far end. A delay or
 * a value of zero says little about the parameter's size. */
static const double reach = 10, unsized_reach = 300;
static const double short_of_zero = 0.01; /* of the value: at zero, most equations degenerate */
static const double margin = 1.5;         /* by which a widened range passes the change */

/* A parameter scores its HsChangeKind, and these. So the usual parameter keeps its place with any
 * change of stability in its range, or with a Hopf point beyond it. */
static const double for_usual = 1.25, for_widening = -0.75;
/* Of those without a crossing, one that moves the rightmost root is likelier to bend a curve. */
static const double for_shift = 0.2, least_advantage = 0.02;

static const double on_axis = 1e-12; /* a root's real part over its imaginary part: rounding */

typedef struct {
    HsSettings *settings;
    const HsEquilibria *equilibria;
    const double *state; /* in focus */
    HsBudget budget;
    HsChange *changes; /* for each parameter */
    double *scores;
    bool is_reduced; /* whether the equations that are analysed differ from the model's */
    bool is_frictionless;
} Survey;

bool hs_opening_is_open(const HsModel *model)
{
    for (size_t i = 0; i < model->directives->len; i++)
        if (!g_str_equal(g_array_index(model->directives, HsDirective, i).keyword, "set"))
            return false;
    return true;
}

/* Two pairs of roots on the axis at once are no Hopf point, but the sign of a conserved energy. */
static bool is_frictionless(const HsSpectrum *spectrum)
{
    size_t pairs = 0;

    for (size_t i = 0; i < spectrum->count; i++)
        pairs += fabs(creal(spectrum->roots[i])) < on_axis * cimag(spectrum->roots[i]);
    return pairs >= 2;
}

static size_t count_populations(const Survey *survey, HsAxis axis)
{
    g_autofree bool *kept = hs_populations_infer(survey->settings, &axis, survey->equilibria);
    size_t count = 0;

    for (size_t i = 0; kept != NULL && i < survey->settings->model->n; i++)
        count += kept[i];
    return count;
}

static bool may_change_range(const HsSettings *settings, size_t p)
{
    const HsParameter *parameter = &settings->model->parameters[p];
    const HsRange continued = settings->model->options.continued;
    const bool from_auto = p == 0 && hs_range_contains(continued, parameter->value);

    return !parameter->range_given && !(from_auto && hs_range_is_set(continued)) &&
           settings->ranges[p].low == parameter->range.low &&
           settings->ranges[p].high == parameter->range.high;
}

/* A share ends at 1, and a source, a rate or a friction of zero does not turn negative. */
static HsRange sensible_range(const Survey *survey, size_t p)
{
    const HsSettings *settings = survey->settings;
    HsRange range = settings->ranges[p];

    if (settings->model->parameters[p].is_share && settings->values[p] >= 0 &&
        settings->values[p] <= 1)
        return (HsRange){fmax(range.low, 0), fmin(range.high, 1)};
    if (settings->values[p] == 0 && range.low < 0 &&
        (survey->is_frictionless || count_populations(survey, (HsAxis){p, {0, range.high}}) >
                                        count_populations(survey, (HsAxis){p, range})))
        range.low = 0;
    return range;
}

static HsRange widest_range(const HsSettings *settings, size_t p, HsRange range)
{
    const HsParameter *parameter = &settings->model->parameters[p];
    const double value = settings->values[p];
    const double factor = value == 0 || parameter->role == HS_ROLE_DELAY ? unsized_reach : reach;

    if (parameter->is_share && range.high <= 1)
        return (HsRange){0, 1};
    return (HsRange){range.low < 0 ? factor * range.low : 0,
                     range.high > 0 ? factor * range.high : 0};
}

/* The range that takes in a change beyond it. It goes on from zero on that side alone. */
static HsRange widened(const HsSettings *settings, size_t p, HsRange range, double change)
{
    const HsRange widest = widest_range(settings, p, range);
    const double far = copysign(hs_round_up(margin * fabs(change)), change);
    const double near = copysign(hs_round_up(fabs(change) / (2 * margin)), change);

    if (settings->values[p] == 0)
        range = (HsRange){0, 0};
    hs_range_include(&range, fabs(change) < fabs(settings->values[p]) ? near
                             : settings->model->parameters[p].is_share
                                 ? CLAMP(far, widest.low, widest.high)
                                 : far);
    return range;
}

static HsChange look_along(Survey *survey, HsAxis axis)
{
    g_autoptr(HsSettings) swept = hs_settings_copy(survey->settings);
    const double value = swept->values[axis.parameter];

    swept->ranges[axis.parameter] = axis.range;
    g_autoptr(HsReduction) reduction =
        survey->is_reduced ? hs_settings_reduce(swept, axis.parameter, HS_NONE) : NULL;
    HsModel *model = reduction != NULL ? reduction->model : swept->model;
    if (model == NULL)
        return (HsChange){HS_CHANGE_NONE, NAN, 0};

    g_autoptr(HsField) field = hs_field_new(model, swept->values);
    g_autofree bool *populations = hs_populations_infer(swept, &axis, survey->equilibria);
    if (!swept->model->parameters[axis.parameter].only_in_lags) {
        axis.range.low = axis.range.low == 0 ? short_of_zero * value : axis.range.low;
        axis.range.high = axis.range.high == 0 ? short_of_zero * value : axis.range.high;
    }
    hs_budget_spend(&survey->budget, (survey->is_reduced ? work_of_reducing : work_of_setting_up) *
                                         (double)hs_field_cost(field));
    return hs_nearest_change(field, axis, survey->state, survey->equilibria->scales, populations,
                             &survey->budget);
}

static void score(Survey *survey, size_t p, HsRange range, bool widely)
{
    const HsSettings *settings = survey->settings;
    const HsChange change =
        look_along(survey, (HsAxis){p, widely ? widest_range(settings, p, range) : range});
    const bool crosses = change.kind > HS_CHANGE_OF_ROOTS;
    const double score = change.kind + for_shift * change.shift +
                         (crosses && p == settings->along ? for_usual : 0) +
                         (crosses && !hs_range_contains(range, change.value) ? for_widening : 0);

    if (score > survey->scores[p]) {
        survey->scores[p] = score;
        survey->changes[p] = change;
    }
}

/* The usual two, then those on XPP's sliders and the delays, then the rest. */
static GArray *order_of_trial(const HsSettings *settings)
{
    const HsModel *model = settings->model;
    const size_t *sliders = model->options.sliders;
    GArray *order = g_array_new(false, false, sizeof(size_t));

    for (int turn = 0; turn < 4; turn++) {
        for (size_t p = 0; p < model->n_parameters; p++) {
            const bool marked = p == sliders[0] || p == sliders[1] || p == sliders[2] ||
                                model->parameters[p].role != HS_ROLE_COEFFICIENT;
            if (turn == (p == settings->along ? 0 : p == settings->chart[0] ? 1 : marked ? 2 : 3))
                g_array_append_val(order, p);
        }
    }
    return order;
}

/* The first in order with the highest score, other than `taken`; HS_NONE if none has any. */
static size_t find_best(const Survey *survey, const GArray *order, size_t taken)
{
    size_t best = HS_NONE;

    for (size_t k = 0; k < order->len; k++) {
        const size_t p = g_array_index(order, size_t, k);
        if (p != taken && survey->scores[p] > (best != HS_NONE ? survey->scores[best] : 0))
            best = p;
    }
    return best;
}

/* Whether the best two reach these scores. */
static bool has_pair(const Survey *survey, const GArray *order, double first, double second)
{
    const size_t best = find_best(survey, order, HS_NONE);
    const size_t next = find_best(survey, order, best);

    return next != HS_NONE && survey->scores[best] >= first && survey->scores[next] >= second;
}

/* All parameters are tried on their sliders before any but the usual one is tried beyond. */
static void try_parameters(Survey *survey, const GArray *order, const HsRange *ranges)
{
    const HsSettings *settings = survey->settings;

    for (int widely = 0; widely < 2; widely++) {
        for (size_t k = 0; k < order->len && hs_budget_lasts(&survey->budget); k++) {
            const size_t p = g_array_index(order, size_t, k);
            if (has_pair(survey, order, HS_CHANGE_OSCILLATORY + (widely ? for_widening - 0.25 : 0),
                         HS_CHANGE_STEADY + (widely ? for_widening : 0)))
                return;
            if (!widely)
                score(survey, p, ranges[p], false);
            if ((p == settings->along) != widely && may_change_range(settings, p) &&
                survey->changes[p].kind != HS_CHANGE_NONE &&
                survey->changes[p].kind < HS_CHANGE_STEADY)
                score(survey, p, ranges[p], true);
        }
    }
}

/* A declared harvest keeps its axis of the chart, and so does a parameter with a change. */
static void choose_axes(const Survey *survey, const GArray *order)
{
    HsSettings *settings = survey->settings;
    const size_t best = find_best(survey, order, HS_NONE);
    const size_t usual = settings->chart[0];

    if (best != HS_NONE &&
        (survey->changes[best].kind > HS_CHANGE_OF_ROOTS || survey->scores[settings->along] == 0)) {
        settings->chart[0] = usual == best ? settings->along : usual;
        settings->along = settings->chart[1] = best;
    }

    const size_t partner = settings->chart[0], next = find_best(survey, order, settings->along);
    if (next != HS_NONE && settings->model->parameters[partner].role != HS_ROLE_HARVEST &&
        survey->changes[partner].kind < HS_CHANGE_STEADY &&
        survey->scores[partner] + least_advantage < survey->scores[next])
        settings->chart[0] = next;
}

/* The reader gives AUTO's range to the first parameter if that lies in it. Otherwise it is meant
 * for another, which it fits if it holds both the value and the change. */
static void apply_auto_range(const Survey *survey)
{
    HsSettings *settings = survey->settings;
    const HsModel *model = settings->model;
    const HsRange range = model->options.continued;
    const size_t p = settings->along;

    if (hs_range_is_set(range) && !hs_range_contains(range, model->parameters[0].value) &&
        !model->parameters[p].range_given && hs_range_contains(range, settings->values[p]) &&
        hs_range_contains(range, survey->changes[p].value))
        settings->ranges[p] = range;
}

void hs_opening_choose(HsSettings *settings)
{
    const size_t count = settings->model->n_parameters;
    g_autoptr(HsStore) store = hs_store_new(false);

    if (count == 0)
        return;
    store->goal = HS_TASK_SPECTRA;
    hs_store_set(store, settings);
    hs_store_run(store, HS_PACE_QUICK, NULL);

    const HsResult *spectra = hs_store_get(store, HS_TASK_SPECTRA);
    const HsClassifiedEquilibrium *focus =
        spectra != NULL ? hs_equilibrium_in_focus(spectra->data) : NULL;
    if (focus == NULL)
        return;

    g_autoptr(GArray) order = order_of_trial(settings);
    g_autofree HsChange *changes = g_new0(HsChange, count);
    g_autofree double *scores = g_new0(double, count);
    g_autofree HsRange *ranges = g_new0(HsRange, count);
    Survey survey = {settings,
                     spectra->input->data,
                     focus->state,
                     hs_budget_new(most_work, NULL),
                     changes,
                     scores,
                     store->reduction->model != settings->model,
                     is_frictionless(focus->spectrum)};

    for (size_t p = 0; p < count; p++)
        ranges[p] = may_change_range(settings, p) && p < MOST_SLIDERS ? sensible_range(&survey, p)
                                                                      : settings->ranges[p];
    try_parameters(&survey, order, ranges);
    choose_axes(&survey, order);
    for (size_t p = 0; p < count; p++) {
        const bool beyond =
            changes[p].kind > HS_CHANGE_OF_ROOTS && !hs_range_contains(ranges[p], changes[p].value);
        settings->ranges[p] =
            beyond ? widened(settings, p, ranges[p], changes[p].value) : ranges[p];
    }
    apply_auto_range(&survey);
}

static size_t same_parameter(const HsSettings *from, size_t p, const HsModel *to)
{
    return p != HS_NONE ? hs_model_find_parameter(to, from->model->parameters[p].name) : HS_NONE;
}

/* False, with nothing done, unless the parameters of the axes are all still there. */
static bool take_axes(HsSettings *settings, const HsSettings *from)
{
    const size_t along = same_parameter(from, from->along, settings->model);
    const size_t partner = same_parameter(from, from->chart[0], settings->model);

    if (along == HS_NONE || partner == along ||
        (partner == HS_NONE && settings->chart[0] != HS_NONE))
        return false;
    settings->along = settings->chart[1] = along;
    settings->chart[0] = partner;
    return true;
}

static void take_ranges(HsSettings *settings, const HsSettings *from)
{
    for (size_t old = 0; old < from->model->n_parameters; old++) {
        const size_t p = same_parameter(from, old, settings->model);
        if (p != HS_NONE && may_change_range(settings, p) &&
            !from->model->parameters[old].range_given &&
            hs_range_contains(from->ranges[old], settings->values[p]))
            settings->ranges[p] = from->ranges[old];
    }
}

void hs_opening_prepare(HsWork *work, const HsSettings *before, bool keep)
{
    if (!hs_opening_is_open(work->model))
        return;
    if (before != NULL && hs_opening_is_open(before->model) && take_axes(work->settings, before) &&
        keep)
        take_ranges(work->settings, before);
    else
        hs_opening_choose(work->settings);
    for (size_t i = 0; i < work->scenes->len; i++) {
        HsScene *scene = work->scenes->pdata[i];
        take_axes(scene->settings, work->settings);
        take_ranges(scene->settings, work->settings);
    }
}
