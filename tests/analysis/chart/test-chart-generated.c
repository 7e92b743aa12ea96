/* Charts of generated models. Their special points depend on neither the units, the order of the
 * equations, the parameters' direction, the ranges nor which axis is which. Points, curves and
 * regions are confirmed by the roots of Δ and by ranks, which charts do not use. */
#include "analysis/chart/charts.h"
#include "analysis/chart/shading.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/normal-forms/hopf.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "support/generated.h"

enum {
    QUICK_SEEDS = 2,
    THOROUGH_SEEDS = 60,
    SAMPLED_VERTICES = 3,
    SAMPLED_POINTS = 12,
    SWAPPED = TEST_VARIANT_COUNT,
};

/* Of the chart's side. */
static const double same_point = 2e-6;
static const double clear = 2e-3;

typedef struct {
    char *name;
    TestGenerated *model;
    bool swapped;
    HsChart *chart;
} Sample;

static struct {
    size_t charts, with_caveat, points, vertices, cells;
} counts;

static void sample_clear(Sample *sample)
{
    g_free(sample->name);
    test_generated_free(sample->model);
    hs_chart_free(sample->chart);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sample, sample_clear)

static Sample sample_new(TestFamily family, guint32 seed, unsigned variant)
{
    Sample sample = {g_strdup_printf("%d %u %u", family, seed, variant),
                     test_generate(family, seed, variant == SWAPPED ? TEST_VARIANT_PLAIN : variant),
                     variant == SWAPPED, NULL};
    const HsAxis *axes = sample.model->axes;

    sample.chart =
        hs_chart_find(sample.model->field, axes[sample.swapped], axes[!sample.swapped], NULL);
    counts.charts++;
    counts.with_caveat += sample.chart->caveat != NULL;
    if (sample.chart->caveat != NULL)
        g_test_message("model %s: %s", sample.name, sample.chart->caveat);
    return sample;
}

static void require(bool holds, const Sample *sample, const char *what, const char *fault,
                    HsPoint at)
{
    if (holds)
        return;
    g_test_message("model %s: %s at (%.8g, %.8g) %s", sample->name, what, at.x, at.y, fault);
    g_test_fail();
}

static HsField *field_at(const Sample *sample, HsPoint at)
{
    hs_field_set(sample->model->field, sample->chart->x.parameter, at.x);
    hs_field_set(sample->model->field, sample->chart->y.parameter, at.y);
    return sample->model->field;
}

/* The roots on the imaginary axis. */
typedef struct {
    size_t zeros, pairs;
    double omega;
} Critical;

static Critical find_critical(const Sample *sample, HsPoint at, const double *state)
{
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field_at(sample, at), state);
    g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 8, NULL, NULL);
    Critical critical = {0, 0, 0};

    for (size_t i = 0; i < spectrum->count; i++) {
        const HsComplex root = spectrum->roots[i] * sample->model->time_scale;
        /* A double root is only good to the square root of the error. */
        if (cabs(root) < 1e-4) {
            critical.zeros += cimag(root) > 0 ? 2 : 1;
        } else if (fabs(creal(root)) < 1e-7) {
            critical.pairs++;
            critical.omega = cimag(spectrum->roots[i]);
        }
    }
    return critical;
}

/* How much of ∂f/∂p, over the chart's width and height, lies outside the range of ∂f/∂x. */
static double transversality(const Sample *sample, HsPoint at, const double *state)
{
    HsField *field = field_at(sample, at);
    const size_t n = field->n;
    const HsAxis *axes = sample->model->axes;
    g_autofree double *jacobian = g_new(double, (n * n));
    g_autofree double *u = g_new(double, (n * field->n_lags));
    double *rates = g_newa(double, n);
    double *left = g_newa(double, n);
    double outside = 0;

    hs_steady_equations(field, state, rates, jacobian);
    hs_field_spread(field, state, u);
    g_assert_true(hs_null_vectors(n, jacobian, NULL, left));
    for (size_t k = 0; k < 2; k++) {
        hs_field_parameter_derivative(field, u, axes[k].parameter, rates);
        outside += fabs(hs_dot(n, left, rates)) * hs_range_width(axes[k].range);
    }
    return outside;
}

/* The second derivative of f along its null vector, by differences, beside the third. */
static double quadratic_share(const Sample *sample, const HsSpecialPoint *point)
{
    HsField *field = field_at(sample, point->at);
    const size_t n = field->n;
    const double step = 1e-4 * hs_max_norm(n, point->state) + 1e-6;
    g_autofree double *jacobian = g_new(double, (n * n));
    double *vectors = g_newa(double, 4 * n);
    double *right = vectors, *left = &vectors[n], *moved = &vectors[2 * n], *f = &vectors[3 * n];
    double slopes[2];

    hs_steady_equations(field, point->state, f, jacobian);
    g_assert_true(hs_null_vectors(n, jacobian, right, left));
    for (size_t side = 0; side < 2; side++) {
        hs_copy(n, point->state, moved);
        hs_add_scaled(n, side == 0 ? step : -step, right, moved);
        hs_steady_equations(field, moved, f, jacobian);
        hs_apply(n, jacobian, right, f);
        slopes[side] = hs_dot(n, left, f);
    }
    return fabs(slopes[0] - slopes[1]) /
           (1e-4 * hs_max_norm(n * n, jacobian) + fabs(slopes[0] + slopes[1]));
}

static bool is_confirmed(const Sample *sample, const HsSpecialPoint *point)
{
    const Critical critical = find_critical(sample, point->at, point->state);
    HsField *field = sample->model->field;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, point->state);
    HsComplex c1;

    switch (point->kind) {
    case HS_BOGDANOV_TAKENS:
        return critical.zeros >= 2;
    case HS_ZERO_HOPF:
        return critical.zeros >= 1 && critical.pairs >= 1;
    case HS_DOUBLE_HOPF:
        return critical.pairs >= 2;
    case HS_CUSP:
        return critical.zeros >= 1 && quadratic_share(sample, point) < 1e-3;
    default:
        return critical.pairs == 1 && hs_hopf_coefficient(field, delta, critical.omega, &c1) &&
               fabs(creal(c1)) <= 1e-5 * cabs(c1);
    }
}

static bool lies_on(const Sample *sample, const HsCurve *curve, size_t i)
{
    const double *state = &curve->states[i * sample->chart->n];
    const Critical critical = find_critical(sample, curve->points[i], state);

    if (curve->kind == HS_CURVE_HOPF)
        return critical.pairs >= 1 || critical.zeros >= 2;
    if (curve->kind == HS_CURVE_BRANCH_POINT)
        return critical.zeros == 1 ? transversality(sample, curve->points[i], state) < 1e-5
                                   : critical.zeros > 1;
    return curve->kind == HS_CURVE_SINGULARITY || critical.zeros >= 1;
}

static bool is_clear_of(const HsChart *chart, const GPtrArray *curves, HsPoint at)
{
    for (size_t i = 0; i < curves->len; i++)
        if (curve_distance(chart, curves->pdata[i], at) < clear)
            return false;
    return true;
}

/* The cell has the least count, and the shading for each equilibrium has that one's own. */
static void confirm_cell(const Sample *sample, HsPoint at, bool with_shading)
{
    const HsChart *chart = sample->chart;
    const int value = cells_value_at(chart->cells, at);
    HsField *field = field_at(sample, at);
    g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(field, NULL, NULL);
    size_t least[2] = {HS_NONE, HS_NONE}; /* of the even and the odd counts */

    if (value == HS_REGION_UNKNOWN || equilibria->caveat != NULL ||
        !is_clear_of(chart, chart->curves, at) || !is_clear_of(chart, chart->limits, at))
        return;
    for (size_t i = 0; i < equilibria->count; i++) {
        const double *state = equilibria->items[i].state;
        g_autoptr(HsCharacteristic) delta = hs_characteristic_new(field, state);
        g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 2, NULL, NULL);
        g_autoptr(HsShading) shading =
            with_shading ? hs_shading_find(chart, field, state, equilibria->scales, NULL, NULL)
                         : NULL;

        if (hs_state_is_positive(field->model, equilibria->scales, state))
            least[spectrum->unstable % 2] = MIN(least[spectrum->unstable % 2], spectrum->unstable);
        require(shading == NULL || cells_value_at(shading->cells, at) == (int)spectrum->unstable,
                sample, "a shading", "has the wrong count", at);
    }
    const size_t count = least[least[0] == HS_NONE];
    require(value == (count == HS_NONE ? HS_REGION_NO_EQUILIBRIUM : (int)count), sample, "a cell",
            "has the wrong count", at);
    counts.cells++;
}

static void confirm(const Sample *sample, GRand *random)
{
    const HsChart *chart = sample->chart;

    for (size_t i = 0; i < chart->points->len; i++, counts.points++) {
        const HsSpecialPoint *point = chart->points->pdata[i];
        require(is_confirmed(sample, point), sample, hs_special_kind_name(point->kind), "is false",
                point->at);
    }
    for (size_t k = 0; k < SAMPLED_VERTICES * (size_t)chart->curves->len; k++, counts.vertices++) {
        const HsCurve *curve = chart->curves->pdata[k / SAMPLED_VERTICES];
        const size_t i = (size_t)(g_rand_double_range(random, 0.1, 0.9) * (double)curve->count);
        require(lies_on(sample, curve, i), sample, hs_curve_kind_name(curve->kind), "is false",
                curve->points[i]);
    }
    for (size_t k = 0; k < SAMPLED_POINTS && chart->caveat == NULL; k++) {
        const double x = hs_range_at(chart->x.range, g_rand_double(random));
        confirm_cell(sample, (HsPoint){x, hs_range_at(chart->y.range, g_rand_double(random))},
                     k == 0);
    }
}

/* A point of one sample's chart, in another's. */
static HsPoint translated(const Sample *from, const Sample *to, HsPoint at)
{
    double values[2] = {from->swapped ? at.y : at.x, from->swapped ? at.x : at.y};

    for (size_t k = 0; k < 2; k++)
        values[k] = (test_plain_value(from->model, k, values[k]) - to->model->offset[k]) /
                    to->model->slope[k];
    return (HsPoint){values[to->swapped], values[!to->swapped]};
}

static bool is_well_inside(const HsChart *chart, HsPoint at)
{
    const HsComplex unit =
        chart_offset(chart, (HsPoint){chart->x.range.low, chart->y.range.low}, at);
    return fmax(fabs(creal(unit) - 0.5), fabs(cimag(unit) - 0.5)) < 0.5 - clear;
}

static void require_points_of(const Sample *from, const Sample *in)
{
    g_autofree char *fault = g_strdup_printf("is missing, though %s has it", from->name);

    for (size_t i = 0; i < from->chart->points->len && in->chart->caveat == NULL; i++) {
        const HsSpecialPoint *point = from->chart->points->pdata[i];
        const HsPoint at = translated(from, in, point->at);
        bool found = !is_well_inside(in->chart, at);

        for (size_t k = 0; k < in->chart->points->len; k++) {
            const HsSpecialPoint *other = in->chart->points->pdata[k];
            found = found || (other->kind == point->kind &&
                              cabs(chart_offset(in->chart, at, other->at)) < same_point);
        }
        require(found, in, hs_special_kind_name(point->kind), fault, at);
    }
}

static void test_family(const void *data)
{
    const TestFamily family = GPOINTER_TO_UINT(data);

    for (guint32 seed = 1; seed <= (g_test_thorough() ? THOROUGH_SEEDS : QUICK_SEEDS); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_auto(Sample) plain = sample_new(family, seed, TEST_VARIANT_PLAIN);

        confirm(&plain, random);
        for (unsigned variant = TEST_VARIANT_PLAIN + 1; variant <= SWAPPED; variant++) {
            g_auto(Sample) other = sample_new(family, seed, variant);
            require_points_of(&plain, &other);
            require_points_of(&other, &plain);
            if (variant == TEST_VARIANT_WIDER)
                confirm(&other, random);
        }
    }
    g_test_message(
        "so far %zu charts, %zu with a caveat; checked %zu points, %zu vertices, %zu cells",
        counts.charts, counts.with_caveat, counts.points, counts.vertices, counts.cells);
    g_assert_cmpuint(counts.vertices, >, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (TestFamily family = 0; family < TEST_FAMILY_COUNT; family++) {
        g_autofree char *path = g_strconcat("/chart/generated/", test_family_name(family), NULL);
        g_test_add_data_func(path, GUINT_TO_POINTER(family), test_family);
    }
    return g_test_run();
}
