/* Runs of the catalog, and of the examples in Debian's xppaut package, against XPP itself. */
#include <glib/gstdio.h>

#include "analysis/flow/simulate.h"
#include "model/formula.h"
#include "support/support.h"

#define EXAMPLES "/usr/share/doc/xppaut/examples/ode"
#define TUTORIAL "/usr/share/doc/xppaut/html/odes"
#define ROWS 100

typedef struct {
    HsField *field;
    GPtrArray *histories; /* of HsFormula */
    GArray *rows;         /* of double: XPP's columns, which lack the algebraic variables */
} Run;

static void eval_history(double t, double *state, void *data)
{
    const Run *run = data;

    for (size_t i = 0; i < run->field->n; i++)
        state[i] = hs_formula_eval(run->histories->pdata[i], run->field->values, t);
}

static bool keep_row(G_GNUC_UNUSED double t, const double *outputs, void *data)
{
    const Run *run = data;

    g_array_append_vals(run->rows, outputs, run->field->n_differential);
    g_array_append_vals(run->rows, outputs + run->field->n, run->field->model->n_aux);
    return true;
}

/* Shortens the span if the solution ends, as at a fold of a constraint. */
static GArray *run_here(HsModel *model, double *span)
{
    g_autoptr(HsField) field = hs_field_new(model, NULL);
    g_autoptr(GPtrArray) histories =
        g_ptr_array_new_with_free_func((GDestroyNotify)hs_formula_free);
    g_autofree double *start = g_new(double, model->n);
    Run run = {field, histories, g_array_new(false, false, sizeof(double))};
    const double t0 = model->options.start_time;

    for (size_t i = 0; i < model->n; i++) {
        g_ptr_array_add(histories, hs_formula_read(model, model->variables[i].history, NULL));
        start[i] = model->variables[i].start;
    }

    const HsRunOutcome outcome =
        hs_simulate(field, &(HsHistory){eval_history, &run, start},
                    &(HsRunOptions){.time = {t0, t0 + *span}, .tolerance = 1e-9}, *span / ROWS,
                    keep_row, &run, NULL);
    if (outcome.ending == HS_RUN_SINGULAR_CONSTRAINT && outcome.time > t0) {
        *span = (outcome.time - t0) / 2;
        g_array_unref(run.rows);
        return run_here(model, span);
    }
    g_assert_cmpint(outcome.ending, ==, HS_RUN_COMPLETE);
    return run.rows;
}

/* The model's text with settings for an accurate run after its own, and without the lines that
 * choose columns, further runs or a torus. XPP is of first order on delay equations. */
static char *write_for_xpp(const HsModel *model, double span)
{
    const bool stepwise = model->n_lags > 1 || model->n > model->n_differential;
    const int stride = stepwise ? 1000 : 1;
    g_autoptr(GRegex) unwanted =
        g_regex_new("^(only |set |@.*fold)(.*\\\\.*\\n)*.*|^d(one)?\\s*$(.|\\n)*",
                    G_REGEX_CASELESS | G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *kept = g_regex_replace_literal(unwanted, model->text, -1, 0, "", 0, NULL);

    /* XPP takes a residual of 1e-3 for zero, whatever its options say. */
    g_autoptr(GRegex) constraint = g_regex_new("^0 *=(.*)", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *scaled = g_regex_replace(constraint, kept, -1, 0, "0=1e5*(\\1)", 0, NULL);

    return g_strdup_printf("%s\n@ meth=%s, total=%.17g, dt=%.17g, nout=%d, trans=%.17g\n"
                           "@ tol=1e-10, atol=1e-10, bound=1e30, maxstor=1000, poimap=none\n"
                           "@  range=0, output=output.dat\ndone\n",
                           scaled, stepwise ? "rungekutta" : "cvode", span, span / ROWS / stride,
                           stride, model->options.start_time);
}

/* Every number that XPP writes: for each row, t and then the outputs. */
static GArray *run_xpp(const HsModel *model, double span)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp("xppaut-XXXXXX", NULL);
    g_autofree char *input = g_build_filename(folder, "model.ode", NULL);
    g_autofree char *output = g_build_filename(folder, "output.dat", NULL);
    g_autofree char *text = write_for_xpp(model, span);
    g_autofree char *table = NULL;
    const char *command[] = {"xppaut", "model.ode", "-silent", NULL};
    GArray *numbers = g_array_new(false, false, sizeof(double));

    g_assert_true(g_file_set_contents_full(input, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_spawn_sync(folder, (GStrv)command, NULL,
                 G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                 NULL, NULL, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_file_get_contents(output, &table, NULL, &error);
    g_assert_no_error(error);
    g_remove(input);
    g_remove(output);
    g_rmdir(folder);

    for (char *at = table, *end;; at = end) {
        const double number = g_ascii_strtod(at, &end);
        if (end == at)
            return numbers;
        g_array_append_val(numbers, number);
    }
}

/* Each output must agree to within `tolerance` of its largest size. */
static void compare(HsModel *model, double span, double tolerance)
{
    const size_t width = model->n_differential + model->n_aux;
    g_autoptr(GArray) ours = run_here(model, &span);
    g_autoptr(GArray) theirs = run_xpp(model, span);

    g_assert_cmpuint(ours->len, ==, (ROWS + 1) * width);
    g_assert_cmpuint(theirs->len, >=, (ROWS + 1) * (width + 1));
    for (size_t i = 0; i < width; i++) {
        double size = 1e-3;

        for (size_t row = 0; row <= ROWS; row++)
            size = fmax(size, fabs(g_array_index(ours, double, row *width + i)));

        /* XPP's first row is computed from the guesses for algebraic variables. */
        for (size_t row = model->n > model->n_differential; row <= ROWS; row++)
            g_assert_cmpfloat_with_epsilon(g_array_index(ours, double, row *width + i),
                                           g_array_index(theirs, double, row *(width + 1) + 1 + i),
                                           tolerance * size);
    }
}

static HsModel *load(const char *path, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, NULL);
    g_autofree char *text = hs_model_decode(bytes, path, error);

    return text != NULL ? hs_model_read(text, path, NULL, error) : NULL;
}

static void test_catalog_file(const void *path)
{
    g_autoptr(HsModel) model = load(path, NULL);

    g_assert_nonnull(model);
    g_assert_cmpuint(model->diagnostics->len, ==, 0);
    compare(model, model->options.span / 10, 1e-3);
}

static void test_example(const void *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(HsModel) model = load(path, &error);

    if (model == NULL) {
        g_assert_error(error, HS_MODEL_ERROR, HS_MODEL_ERROR_UNSUPPORTED);
        assert_matches(error->message, "*.ode:*:*: *(“*”) * not supported.");
        g_test_message("refused: %s", error->message);
        return;
    }
    /* Many are chaotic, so the runs are short. */
    compare(model, model->options.span > 0 ? fmin(model->options.span / 10, 20) : 2, 1e-3);
}

static void add_folder(const char *group, const char *folder, GTestDataFunc test)
{
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);

    for (const char *name; files != NULL && (name = g_dir_read_name(files)) != NULL;) {
        g_autofree char *test_path = g_strdup_printf("/xppaut/%s/%s", group, name);

        if (g_str_has_suffix(name, ".ode"))
            g_test_add_data_func_full(test_path, g_build_filename(folder, name, NULL), test,
                                      g_free);
    }
}

static void skip(const void *reason)
{
    g_test_skip(reason);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);

    g_autofree char *xppaut = g_find_program_in_path("xppaut");
    g_autofree char *catalog = g_test_build_filename(G_TEST_DIST, "..", "data", "models", NULL);
    if (xppaut == NULL) {
        g_test_add_data_func("/xppaut", "xppaut is not installed", skip);
        return g_test_run();
    }
    add_folder("catalog", catalog, test_catalog_file);
    add_folder("examples", EXAMPLES, test_example);
    add_folder("tutorial", TUTORIAL, test_example);
    if (!g_file_test(EXAMPLES, G_FILE_TEST_IS_DIR))
        g_test_add_data_func("/xppaut/examples", "the package's examples are not installed", skip);
    return g_test_run();
}
