/* Scales, ticks, lines and text. */
#include "support/figures.h"

#include "plot/draw/path.h"
#include "plot/draw/typesetter.h"
#include "plot/panels/smooth.h"

static void assert_labels(HsRange range, double knee, double intervals, const char *expected)
{
    const HsScale scale = hs_scale_make(range, knee, 0, intervals);
    g_autoptr(GString) labels = g_string_new(NULL);
    HsTicks ticks;
    hs_ticks_choose(&ticks, &scale, 1);
    for (size_t i = 0; i < ticks.count; i++) {
        if (ticks.items[i].label[0])
            g_string_append_printf(labels, "%s ", ticks.items[i].label);
    }
    if (ticks.exponent != 0)
        g_string_append_printf(labels, "e%d", ticks.exponent);
    g_assert_cmpstr(g_strchomp(labels->str), ==, expected);
}

static void test_examples(void)
{
    assert_labels((HsRange){0, 1}, 0, 5, "0 0.2 0.4 0.6 0.8 1.0");
    assert_labels((HsRange){-0.31, 0.11}, 0, 5, "−0.3 −0.2 −0.1 0 0.1");
    assert_labels((HsRange){3.9988, 4.0012}, 0, 3, "3.999 4.000 4.001");
    assert_labels((HsRange){0, 3e7}, 0, 3, "0 1 2 3 e7");
    assert_labels((HsRange){1e-9, 2e-9}, 0, 2, "1.0 1.5 2.0 e-9");
    assert_labels((HsRange){-20, 0.2}, 0.05, 12, "−10 −1 −0.1 0 0.1");
    assert_labels((HsRange){0.1, 10}, HS_LOG_KNEE, 8, "0.1 0.2 0.5 1 2 5 10");
    assert_labels((HsRange){0.005, 200}, HS_LOG_KNEE, 5, "0.01 0.1 1 10 100");
    assert_labels((HsRange){1e-12, 2}, HS_LOG_KNEE, 3, "10⁻¹⁰ 10⁻⁵ 10⁰");
    assert_labels((HsRange){2.1, 2.9}, HS_LOG_KNEE, 4, "2.2 2.4 2.6 2.8");
}

static double read_label(const char *label)
{
    return g_str_has_prefix(label, "−") ? -g_ascii_strtod(label + strlen("−"), NULL)
                                        : g_ascii_strtod(label, NULL);
}

/* In any range there are two labels or more, each says its value, and the step is round. */
static void test_any_range(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 3000; trial++) {
        double size = pow(10, g_rand_double_range(random, -30, 30));
        double low = size * g_rand_double_range(random, -1, 1);
        double width = size * pow(10, g_rand_double_range(random, -9, 1));
        const HsScale scale = hs_scale_make((HsRange){low, low + width}, 0, 0, 1);
        HsTicks ticks;
        hs_ticks_choose(&ticks, &scale, g_rand_double_range(random, 0.02, 1));

        double previous = NAN, step = NAN;
        for (size_t i = 0; i < ticks.count; i++) {
            const HsTick *tick = &ticks.items[i];
            g_assert_cmpfloat_with_epsilon(hs_scale_position(&scale, tick->value), 0.5, 0.5001);
            if (!tick->label[0])
                continue;
            g_assert_cmpfloat_with_epsilon(read_label(tick->label) * pow(10, ticks.exponent),
                                           tick->value, 1e-4 * width);
            step = tick->value - previous;
            previous = tick->value;
        }
        double digit = step / pow(10, floor(log10(step) + 1e-3));
        g_assert_cmpfloat(MIN(fabs(digit - 1), MIN(fabs(digit - 2), fabs(digit - 5))), <, 1e-3);
    }
}

static void test_bent_scale(void)
{
    const HsScale scale = hs_scale_make((HsRange){-100, 100}, 0.01, 500, 100);
    assert_near(hs_scale_position(&scale, 0), 300, 1e-12);
    assert_near(hs_scale_position(&scale, 100), 100, 1e-12);
    assert_near(hs_scale_value(&scale, hs_scale_position(&scale, -0.37)), -0.37, 1e-12);
}

/* cairo wraps large coordinates round and takes NaN for 0, so neither may reach it. */
static void test_clipping(void)
{
    const HsBox box = {{0, 100}, {0, 100}};
    const HsFrame frame = hs_frame_make(box, box, (HsPoint){0});
    const HsPoint line[] = {{-1e9, 50}, {1e9, 50}, HS_GAP, {10, 10}, {10, 1e300}, {1e300, 1e300}};
    g_autoptr(HsPath) path =
        hs_path_of_line(&frame, line, G_N_ELEMENTS(line), HS_COURSE_ANY, box, 0.1);
    assert_near(hs_path_length(path), 190, 1e-6);
    g_assert_true(hs_box_encloses(hs_box_grown(box, 1e-3),
                                  hs_box_of_points(hs_path_points(path), path->len)));
}

static void test_retraced_turns(void)
{
    enum {
        TURNS = 50,
        STEPS = 201
    };
    const HsBox box = {{-100, 100}, {-100, 100}};
    const HsFrame frame = hs_frame_make(box, box, (HsPoint){0});
    const size_t count = (size_t)TURNS * STEPS;
    g_autofree HsPoint *circle = g_new(HsPoint, count);
    for (size_t i = 0; i < count; i++)
        circle[i] = (HsPoint){50 * cos(2 * G_PI * (double)i / STEPS),
                              50 * sin(2 * G_PI * (double)i / STEPS)};
    g_autoptr(HsPath) path = hs_path_of_line(&frame, circle, count, HS_COURSE_WINDING, box, 0.1);
    double turns = hs_path_length(path) / (2 * G_PI * 50);
    g_assert_cmpfloat(turns, >, 1);
    g_assert_cmpfloat(turns, <, 2.5);
}

static void test_dashes(void)
{
    const HsPoint line[] = {{0, 0}, {4, 0}, {4, 6}, {4, 26}};
    g_autoptr(HsPath) path = hs_path_of_dashes(line, G_N_ELEMENTS(line), (const double[]){7, 3}, 2);
    assert_near(hs_path_length(path), 21, 1e-12);
}

/* Through a few points of the parabola x = y², chords stray by 0.04. Its fold stays at x = 0. */
static void test_smoothing(void)
{
    HsPoint points[11];
    for (int i = 0; i < 11; i++)
        points[i] = (HsPoint){pow(0.4 * (i - 5), 2), 0.4 * (i - 5)};
    g_autofree HsPoint *line = hs_smooth_line(points, 11);
    for (int k = HS_SMOOTH_STEPS; k <= 9 * HS_SMOOTH_STEPS; k++) {
        g_assert_cmpfloat_with_epsilon(line[k].x, line[k].y * line[k].y, 0.01);
        g_assert_cmpfloat(line[k].x, >=, 0);
    }
}

static void assert_typeset_as(const char *text, const char *expected)
{
    g_autofree char *markup = hs_text_to_markup(text, 10);
    g_autofree char *shown = NULL;
    g_assert_true(pango_parse_markup(markup, -1, 0, NULL, &shown, NULL, NULL));
    g_assert_cmpstr(shown, ==, expected);
}

static void test_text(void)
{
    assert_typeset_as("<b>a & \"b\"</b> &amp;", "<b>a & \"b\"</b> &amp;");
    assert_typeset_as(HS_NAME("tau1") " = 2×10⁻³", "τ1 = 2×10−3");
    assert_typeset_as(HS_NAME("<&>"), "<&>");
    assert_typeset_as("a\tb\xff", "a b\ufffd");

    g_autofree char *variable = hs_text_to_markup("H = 1", 10);
    g_autofree char *word = hs_text_to_markup("Hopf", 10);
    assert_matches(variable, "*italic*>H<*");
    g_assert_cmpstr(word, ==, "Hopf");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/ticks/examples", test_examples);
    g_test_add_func("/ticks/any-range", test_any_range);
    g_test_add_func("/ticks/bent-scale", test_bent_scale);
    g_test_add_func("/path/clipping", test_clipping);
    g_test_add_func("/path/retraced-turns", test_retraced_turns);
    g_test_add_func("/path/dashes", test_dashes);
    g_test_add_func("/path/smoothing", test_smoothing);
    g_test_add_func("/text/markup", test_text);
    return g_test_run();
}
