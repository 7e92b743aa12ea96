/* The command line as a script sees it: output, messages and exit statuses. */
#include "config.h"
#include "explore/worker.h"
#include "export/export.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <json-glib/json-glib.h>

typedef struct {
    int status;
    char *out, *err;
} Outcome;

static void outcome_clear(Outcome *outcome)
{
    g_free(outcome->out);
    g_free(outcome->err);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

/* Runs the program through the shell. With `text`, the arguments may name it as model.ode. */
static Outcome run(const char *arguments, const char *text)
{
    g_autofree char *folder = g_dir_make_tmp("hopfscotch-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "model.ode", NULL);
    g_autofree char *line = g_strconcat("\"$HOPFSCOTCH_CLI\" ", arguments, NULL);
    const char *command[] = {"/bin/sh", "-c", line, NULL};
    g_autoptr(GError) error = NULL;
    Outcome outcome;

    g_assert_true(g_file_set_contents(path, text != NULL ? text : "", -1, NULL));
    g_spawn_sync(folder, (GStrv)command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &outcome.out,
                 &outcome.err, &outcome.status, &error);
    g_assert_no_error(error);
    g_assert_true(WIFEXITED(outcome.status));
    outcome.status = WEXITSTATUS(outcome.status);
    g_remove(path);
    g_remove(folder);
    return outcome;
}

static JsonNode *run_json(const char *arguments, const char *text)
{
    g_auto(Outcome) outcome = run(arguments, text);
    g_autoptr(GError) error = NULL;

    g_assert_cmpstr(outcome.err, ==, "");
    g_assert_cmpint(outcome.status, ==, 0);
    JsonNode *root = json_from_string(outcome.out, &error);
    g_assert_no_error(error);
    return root;
}

/* The one number that a JSONPath expression selects. */
static double number_at(JsonNode *root, const char *path)
{
    g_autoptr(JsonNode) matches = json_path_query(path, root, NULL);

    g_assert_cmpuint(json_array_get_length(json_node_get_array(matches)), ==, 1);
    return json_array_get_double_element(json_node_get_array(matches), 0);
}

static void test_help(void)
{
    static const char *const commands[] = {"models", "analyze", "simulate",
                                           "cycles", "chart",   "figure"};
    g_auto(Outcome) version = run("--version", NULL);
    g_auto(Outcome) overview = run("--help", NULL);

    g_assert_cmpstr(version.out, ==, "hopfscotch-cli " HS_VERSION "\n");
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *arguments = g_strconcat(commands[i], " --help", NULL);
        g_auto(Outcome) help = run(arguments, NULL);
        g_assert_nonnull(strstr(overview.out, commands[i]));
        g_assert_cmpint(help.status, ==, 0);
        assert_matches(help.out, "Usage:*");
    }
}

static void test_models(void)
{
    g_autoptr(JsonNode) root = run_json("models --json", NULL);
    g_auto(Outcome) list = run("models", NULL);

    g_assert_cmpuint(json_array_get_length(json_node_get_array(root)), ==, 20);
    assert_matches(list.out, "holling-prey-harvest *\nmackey-glass *");
}

/* Wright's equation: a Hopf point at τ = π/2 with ω = 1 and Re dλ/dτ = 1/(1 + π²/4). */
static void test_analyze(void)
{
    g_autoptr(JsonNode) root = run_json("analyze hutchinson --along tau=0:3 --json", NULL);

    assert_near(number_at(root, "$.equilibria[1].state.x"), 1, 1e-14);
    assert_near(number_at(root, "$.equilibria[1].stable_intervals[0][1]"), G_PI / 2, 1e-12);
    assert_near(number_at(root, "$.bifurcations[*].omega"), 1, 1e-12);
    assert_near(number_at(root, "$.bifurcations[*].speed"), 1 / (1 + G_PI * G_PI / 4), 1e-10);
    g_assert_cmpfloat(number_at(root, "$.bifurcations[*].l1"), <, 0);
}

static void test_range_need_not_hold_the_value(void)
{
    g_autoptr(JsonNode) root =
        run_json("analyze hutchinson --set tau=1 --along tau=5:9 --json", NULL);

    assert_near(number_at(root, "$.parameters.tau"), 1, 1e-15);
    assert_near(number_at(root, "$.bifurcations[*].value"), 5 * G_PI / 2, 1e-12);
}

static void test_json_numbers_of_any_size(void)
{
    g_autoptr(JsonNode) root =
        run_json("analyze model.ode --json", "x'=-x\npar a=1, big=1e20, small=1e-22");

    assert_relative(number_at(root, "$.parameters.big"), 1e20, 1e-15);
    assert_relative(number_at(root, "$.parameters.small"), 1e-22, 1e-15);
}

/* x′ = −x(t − 1) from the history 1 is 1 − t, then 1 − t + (t − 1)²/2. */
static void test_simulate(void)
{
    g_auto(Outcome) outcome = run("simulate model.ode --until 1.75 --step 0.5 --history x=1",
                                  "x'=-delay(x,1)\naux twice=2*x\n@ delay=1");
    g_auto(GStrv) lines = g_strsplit(outcome.out, "\n", -1);
    const double times[] = {0, 0.5, 1, 1.5, 1.75};

    g_assert_cmpint(outcome.status, ==, 0);
    g_assert_cmpstr(lines[0], ==, "t,x,twice");
    g_assert_cmpuint(g_strv_length(lines), ==, G_N_ELEMENTS(times) + 2);
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++) {
        g_auto(GStrv) cells = g_strsplit(lines[i + 1], ",", -1);
        const double x = 1 - times[i] + pow(fmax(times[i] - 1, 0), 2) / 2;
        assert_near(g_ascii_strtod(cells[0], NULL), times[i], 1e-15);
        assert_near(g_ascii_strtod(cells[1], NULL), x, 1e-10);
        assert_near(g_ascii_strtod(cells[2], NULL), 2 * x, 1e-10);
    }
}

static void test_statuses(void)
{
    static const struct {
        const char *arguments, *text;
        int status;
        const char *message;
    } cases[] = {
        {"analyze model.ode", "x'=1+x^2", 0, ""},
        {"simulate model.ode --until 9", "x'=-1\ninit x=2\n#: nonnegative x", 0,
         "*x reached zero at t = 2*"},
        {"simulate model.ode --until 9", "x'=x^2\ninit x=1", 1, "*at t = *"},
        {"simulate may --until 500 >/dev/full", NULL, 1, "*could not write*"},
        {"", NULL, 2, "*no command*"},
        {"analyse may", NULL, 2, "*unknown command “analyse”*"},
        {"analyze", NULL, 2, "*no MODEL*"},
        {"analyze may extra", NULL, 2, "*“extra”*"},
        {"analyze may --bogus", NULL, 2, "*--bogus*"},
        {"analyze nowhere.ode", NULL, 2, "*nowhere.ode*"},
        {"analyze model.ode", "x'=-x\ny'=x+*2", 2, "model.ode:2:6: *"},
        {"analyze may --set q=1", NULL, 2, "*--set*“q”*"},
        {"analyze may --set tau=-1", NULL, 2, "*tau*"},
        {"analyze may --along tau=3:1", NULL, 2, "*--along*"},
        {"analyze may --along tau=-1:1", NULL, 2, "*--along*"},
        {"analyze may --scene nothing", NULL, 2, "*--scene*"},
        {"analyze seasonal-harvest", NULL, 2, "*depend on t*"},
        {"simulate may --until -1", NULL, 2, "*--until*"},
        {"simulate may --until 1 --step 0", NULL, 2, "*--step*"},
        {"simulate may --until 1 --step 1e-12", NULL, 2, "*--step*rows*limit*"},
        {"simulate may --until 1 --tolerance 1", NULL, 2, "*--tolerance*"},
        {"simulate may --until 1 --history x=y", NULL, 2, "*--history*"},
        {"cycles may --along q=0:1", NULL, 2, "*--along*"},
        {"chart may --x tau=0:1 --y tau=0:1", NULL, 2, "?*"},
        {"cycles hutchinson --samples 1000000 --json", NULL, 2, "*limit of 10000000*"},
        {"figure may -o picture.bmp", NULL, 2, "*picture.bmp*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Outcome) outcome = run(cases[i].arguments, cases[i].text);
        g_test_message("%s", cases[i].arguments);
        assert_matches(outcome.err, cases[i].message);
        g_assert_cmpint(outcome.status, ==, cases[i].status);
        if (outcome.status == 2)
            g_assert_cmpstr(outcome.out, ==, "");
    }
}

static void test_cycle_tables(void)
{
    g_autoptr(JsonNode) root = run_json("cycles hutchinson --at 2 --samples 4 --json", NULL);
    g_autoptr(JsonNode) samples = json_path_query("$.cycles[0].samples[*].x", root, NULL);
    g_auto(Outcome) empty = run("cycles hutchinson --at 1 --csv", NULL);
    g_auto(Outcome) course = run("cycles hutchinson --at 2 --samples 4 --csv", NULL);

    /* Four steps, with both ends. */
    g_assert_cmpuint(json_array_get_length(json_node_get_array(samples)), ==, 5);
    g_assert_cmpstr(empty.out, ==,
                    "branch,tau,period,unstable_multipliers,leading_modulus,"
                    "multiplier_error,bifurcation,x_min,x_max\n");
    assert_matches(course.out, "cycle,t,x\n0,0,*");
}

static void keep_if_complete(HsSnapshot *snapshot, void *data)
{
    if (hs_snapshot_is_complete(snapshot))
        *(HsSnapshot **)data = hs_snapshot_ref(snapshot);
}

static void test_one_chart_everywhere(void)
{
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(HsSnapshot) in_window = NULL;
    g_autoptr(HsWorker) worker = hs_worker_new(keep_if_complete, &in_window);
    const HsFigure figure = hs_figure_default(HS_PANELS(HS_PANEL_CHART));
    g_autoptr(HsSnapshot) in_figure = hs_export_compute(&figure, settings, NULL, NULL);
    g_auto(Outcome) command = run("chart hutchinson --csv", NULL);

    hs_worker_request(worker, settings);
    while (in_window == NULL)
        g_main_context_iteration(NULL, true);
    g_autofree char *of_window = hs_plot_csv(HS_PANEL_CHART, in_window);
    g_autofree char *of_figure = hs_plot_csv(HS_PANEL_CHART, in_figure);
    assert_matches(command.out, "*\nhopf,*");
    g_assert_cmpstr(of_window, ==, command.out);
    g_assert_cmpstr(of_figure, ==, command.out);
}

/* An oscillation that does not act back on the fold leaves s undefined. */
static void test_normal_forms(void)
{
    static const char *const chart = "chart model.ode --x a=-1:1 --y b=-1:1 --no-homoclinics";
    static const char *const cusp = "x'=a+b*x-2*x^3\npar a=0.1, b=0.1\n";
    g_autofree char *as_json = g_strconcat(chart, " --json", NULL);
    g_autoptr(JsonNode) root = run_json(as_json, cusp);
    g_auto(Outcome) prose = run(chart, cusp);
    g_auto(Outcome) one_way = run(as_json, "w'=a-w^2\nx'=(b+w)*x-y\ny'=x\npar a=0.1, b=0.1\n");

    assert_near(number_at(root, "$.points[0].c"), -2, 1e-9);
    assert_near(number_at(root, "$.points[0].beta1[0]"), 1, 1e-9);
    assert_matches(prose.out, "*cusp, c < 0*two stable equilibria*c w³*−2*");
    assert_matches(one_way.out, "*\"s\":*null*\"status\":*\"degenerate\"*\"caveats\"*c = 0*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cli/help", test_help);
    g_test_add_func("/cli/models", test_models);
    g_test_add_func("/cli/analyze", test_analyze);
    g_test_add_func("/cli/range-without-value", test_range_need_not_hold_the_value);
    g_test_add_func("/cli/json-numbers", test_json_numbers_of_any_size);
    g_test_add_func("/cli/simulate", test_simulate);
    g_test_add_func("/cli/cycle-tables", test_cycle_tables);
    g_test_add_func("/cli/one-chart-everywhere", test_one_chart_everywhere);
    g_test_add_func("/cli/statuses", test_statuses);
    g_test_add_func("/cli/normal-forms", test_normal_forms);
    return g_test_run();
}
