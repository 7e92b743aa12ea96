/* Reading a model and evaluating it, at 2, 20 and 100 variables; and reading printed text. */
#include <locale.h>
#include <malloc.h>

#include "bench/bench.h"

#define CALLS 1000

typedef struct {
    char *text;
    HsField *field;
    double *u, *f, *jacobians;
    HsComplex *direction, *form;
} Case;

/* A ring of Holling type II patches, each with a delayed response and parameters of its own. */
static char *write_ring(size_t patches)
{
    GString *text = g_string_new("par tau=1.6, m=0.01\n@ delay=8\n");

    for (size_t i = 0; i < patches; i++) {
        g_autoptr(GString) patch =
            g_string_new("x#'=r#*x#*(1-x#/K#)-x#*y#/(A#+x#)-H#+m*(x>-x#)\n"
                         "y#'=y#*(-D#+delay(x#,tau)/(A#+delay(x#,tau)))\n"
                         "par H#=0.05, r#=0.5, K#=4, A#=1, D#=0.66\nx#(0)=2.1\ny#(0)=0.7\n");
        g_autofree char *own = g_strdup_printf("%zu", i);
        g_autofree char *next = g_strdup_printf("%zu", (i + 1) % patches);

        g_string_replace(patch, "#", own, 0);
        g_string_replace(patch, ">", next, 0);
        g_string_append(text, patch->str);
    }
    return g_string_free(text, false);
}

static void read_model(void *data)
{
    hs_model_unref(test_model(((Case *)data)->text));
}

static void evaluate(void *data)
{
    Case *c = data;

    for (size_t i = 0; i < CALLS; i++)
        hs_field_eval(c->field, 0, c->u, c->f);
}

static void differentiate(void *data)
{
    Case *c = data;

    for (size_t i = 0; i < CALLS; i++)
        hs_field_jacobian(c->field, 0, c->u, c->f, c->jacobians);
}

static void differentiate_thrice(void *data)
{
    Case *c = data;

    for (size_t i = 0; i < CALLS; i++)
        hs_field_trilinear(c->field, c->u, c->direction, c->direction, c->direction, c->form);
}

static void copy_set_and_evaluate(void *data)
{
    Case *c = data;

    for (size_t i = 0; i < CALLS; i++) {
        g_autoptr(HsField) copy = hs_field_copy(c->field);

        hs_field_set(copy, 0, 2);
        hs_field_eval(copy, 0, c->u, c->f);
    }
}

static double kibibytes_in_use(void)
{
    const struct mallinfo2 heap = mallinfo2();

    return (double)(heap.uordblks + heap.hblkhd) / 1024;
}

static void report(const char *job, size_t n, double measured, const char *unit)
{
    g_autofree char *label = g_strdup_printf("%s, %zu variables", job, n);

    bench_report(label, measured, unit, NAN);
}

static void measure(size_t n)
{
    g_autofree char *text = write_ring(n / 2);
    g_autofree double *u = g_new(double, 2 * n);
    g_autofree double *f = g_new(double, n);
    g_autofree double *jacobians = g_new(double, 2 * n * n);
    g_autofree HsComplex *direction = g_new(HsComplex, 2 * n);
    g_autofree HsComplex *form = g_new(HsComplex, n);
    const double before = kibibytes_in_use();
    g_autoptr(HsField) field = test_field(text, NULL);
    Case c = {text, field, u, f, jacobians, direction, form};
    const double microseconds_each = 1e3 / CALLS;

    for (size_t i = 0; i < 2 * n; i++) {
        u[i] = 1.5;
        direction[i] = 1 + I;
    }
    report("Evaluate f", n, bench_time(evaluate, &c) * microseconds_each, "µs");
    report("Evaluate f and its Jacobians", n, bench_time(differentiate, &c) * microseconds_each,
           "µs");
    report("Evaluate the cubic form", n, bench_time(differentiate_thrice, &c) * microseconds_each,
           "µs");
    report("Memory of a model with these derivatives", n, kibibytes_in_use() - before, "KiB");
    report("Copy a field, set a parameter, evaluate f", n,
           bench_time(copy_set_and_evaluate, &c) * microseconds_each, "µs");
    report("Read a model", n, bench_time(read_model, &c), "ms");
}

static void read_or_refuse(void *text)
{
    hs_model_unref(hs_model_read(text, "bench.ode", NULL, NULL));
}

/* Each job has a text and one eight times as long: linear reading takes the same time per byte. */
static void measure_printed(void)
{
    static const struct {
        const char *job, *head, *piece;
    } cases[] = {
        {"LaTeX", "par a=1, b=2, tau=1\n\\dot{x}=x", " \\\\\n&+\\frac{ax_\\tau}{1+bx^{2}}"},
        {"one word that splits in many ways", "par a=1, aa=1, aaa=1, aaaaaaaa=1\nx'=", "a"},
        {"words that split in many ways", "par a=1, aa=1, aaa=1\nx'=x",
         "+aaaaaaaaaaaaaaaaaaaaaaax"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (size_t kibibytes = 8; kibibytes <= 64; kibibytes *= 8) {
            g_autoptr(GString) text = g_string_new(cases[i].head);
            g_autofree char *job = g_strdup_printf("Read %s, %zu KiB", cases[i].job, kibibytes);

            while (text->len < 1024 * kibibytes)
                g_string_append(text, cases[i].piece);
            bench_report(job, bench_time(read_or_refuse, text->str) / (double)kibibytes, "ms/KiB",
                         NAN);
        }
    }
}

int main(void)
{
    setlocale(LC_CTYPE, "");

    /* What the first reading sets up once is not a model's memory. */
    hs_model_unref(test_model("x'=-x"));
    measure(2);
    measure(20);
    measure(100);
    measure_printed();
    return 0;
}
