/* No text overlaps another or is clipped, at any size, in any view, whatever the model. */
#include "support/figures.h"

typedef struct {
    const char *name, *source, *changes;
    HsPanels panels;
} Case;

#define WITH(panel) (HS_PANELS_QUICK | HS_PANELS(HS_PANEL_##panel))

static const Case cases[] = {
    {"switches", "may", "tau=6", WITH(CHART)},
    {"unfolding", "holling-predator-harvest", "tau=1.25", HS_PANELS_ALL},
    {"no-equilibrium", "holling-prey-harvest", "H=0.7", HS_PANELS_ALL},
    {"no-delay", "gause-delayed-growth", "tau=0", HS_PANELS_QUICK},
    {"two-delays", "lotka-volterra-two-growth-delays", "tau1=1 tau2=1.6", WITH(CHART)},
    {"seasons", "seasonal-harvest", NULL, HS_PANELS_ALL},
    {"blow-up", "x'=x^2\nx(0)=1\n", NULL, HS_PANELS_ALL},
    {"long-names",
     "#: variable prey_in_the_north the prey that live north of the river, in thousands\n"
     "#: parameter rate -3e-7:3e-7 a rate whose meaning takes a good many words to explain\n"
     "prey_in_the_north'=-123456789-prey_in_the_north+1e6*rate\n"
     "predators_everywhere'=1e-12-predators_everywhere\n"
     "par rate=1e-7\ninit prey_in_the_north=-123456780\n",
     NULL, HS_PANELS_QUICK},
};

static GRand *dice;

static double random_scale(double low, double high)
{
    return exp(g_rand_double_range(dice, log(low), log(high)));
}

/* The fitted range, or one zoomed in or out about some point of it. */
static HsRange random_range(HsRange fit)
{
    if (g_rand_boolean(dice))
        return fit;
    double centre = hs_range_at(fit, g_rand_double(dice));
    double reach = hs_range_width(fit) * random_scale(1e-7, 1e3);
    return (HsRange){centre - reach, centre + reach};
}

static void check_panel(HsPanel panel, HsSnapshot *snapshot)
{
    const HsBox fit = hs_plot_fit(panel, snapshot);
    const double least_height = panel == HS_PANEL_STRIP ? 4.5 : 9; /* in font sizes */
    g_autoptr(HsPlot) plot = hs_plot_new(panel);
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(nowhere);
    for (int trial = 0; trial < 40; trial++) {
        const HsStyle style = {.font_size = trial % 2 ? 11 : 19, .interactive = trial < 20, NAN};
        const HsPoint size = {
            round(style.font_size * random_scale(12, 70)),
            round(style.font_size * random_scale(least_height, 5 * least_height))};
        const HsBox view = {random_range(fit.x), random_range(fit.y)};
        hs_plot_draw(plot, cr, size.x, size.y, snapshot, view, &style);
        g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
        g_assert_cmpuint(hs_plot_text_boxes(plot)->len, >, 0);
        assert_texts_clear(hs_plot_text_boxes(plot), size, hs_panel_name(panel));
    }
    cairo_destroy(cr);
    cairo_surface_destroy(nowhere);
}

static void check_pages(const HsSnapshot *snapshot)
{
    for (int drawn = 0; drawn < 10;) {
        HsFigure figure = hs_figure_default(snapshot->settings->panels & g_rand_int(dice));
        figure.width = random_scale(40, 400);
        figure.height = g_rand_boolean(dice) ? 0 : random_scale(30, 300);
        figure.columns = (unsigned)g_rand_int_range(dice, 0, 4);
        figure.values = g_rand_boolean(dice);
        figure.title = g_rand_boolean(dice) ? NULL
                                            : "A title that is long enough to need a second line, "
                                              "and on a narrow page a third one";
        if (hs_figure_check(&figure, NULL)) {
            assert_page_clear(&figure, snapshot, "page");
            drawn++;
        }
    }
}

static void test_case(const void *data)
{
    const Case *subject = data;
    g_rand_set_seed(dice,
                    g_test_thorough() ? (guint32)g_test_rand_int() : g_str_hash(subject->name));
    g_autoptr(HsSnapshot) snapshot =
        test_snapshot(subject->source, subject->changes, subject->panels);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (subject->panels & HS_PANELS(panel))
            check_panel(panel, snapshot);
    }
    check_pages(snapshot);
}

/* A window passes through such sizes as it is laid out. */
static void test_tiny(void)
{
    static const HsPoint sizes[] = {{0, 0}, {1, 1}, {500, 2}, {2, 500}, {40, 30}};
    const HsStyle style = {.font_size = 12, .interactive = true, .clock = 3};
    g_autoptr(HsSnapshot) snapshot = test_snapshot("holling-predator-harvest", NULL, HS_PANELS_ALL);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 50, 50);
    cairo_t *cr = cairo_create(surface);
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        g_autoptr(HsPlot) plot = hs_plot_new(panel);
        for (size_t i = 0; i < 2 * G_N_ELEMENTS(sizes); i++)
            hs_plot_draw(plot, cr, sizes[i / 2].x, sizes[i / 2].y, snapshot, (HsBox){0}, &style);
        g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    }
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    dice = g_rand_new();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/layout/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/layout/tiny", test_tiny);
    return g_test_run();
}
