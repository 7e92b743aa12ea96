/* Random models with jumps in f, against closed forms. Each is written in s, a variable whose
 * thresholds are whole numbers, and is run in x = origin + unit · s, in a random unit of time. */
#include "analysis/flow/simulate.h"
#include "support/generated.h"
#include "support/support.h"
#include "work/history.h"

#include <float.h>

enum {
    MOST_OUTPUTS = 8
};

/* Ways to write 1 above the threshold k and 0 below it, for |s − k| < 7. */
static const char *const spellings[] = {
    "if(s>k)then(1)else(0)",
    "if(s<k)then(0)else(1)",
    "(s>=k)",
    "not(s<=k)",
    "heav(s-k)",
    "1-heav(k-s)",
    "(1+sign(s-k))/2",
    "1+flr((s-k)/8)",
    "ceil((s-k)/8)",
    "(s-k+23.1-mod(s-k+23.1,7.7))/7.7-2",
};

typedef struct {
    GRand *rand;
    double origin, unit, time_unit, tolerance;
    char *text;
    HsRunOutcome outcome;
    size_t width;
    double outputs[MOST_OUTPUTS];
    double s, w; /* at the end: w is the model's second variable */
} Trial;

static double draw_power(Trial *trial, double least, double most)
{
    return pow(10, g_rand_double_range(trial->rand, least, most));
}

static Trial begin(guint32 seed)
{
    Trial trial = {.rand = g_rand_new_with_seed(seed)};

    trial.unit = (g_rand_boolean(trial.rand) ? 1 : -1) * draw_power(&trial, -9, 9);
    trial.origin = g_rand_int_range(trial.rand, -1, 2) * trial.unit * draw_power(&trial, 0, 6);
    trial.time_unit = draw_power(&trial, -6, 6);
    trial.tolerance = draw_power(&trial, -12, -6);
    return trial;
}

static void trial_clear(Trial *trial)
{
    g_rand_free(trial->rand);
    g_free(trial->text);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, trial_clear)

static bool keep_row(G_GNUC_UNUSED double t, const double *outputs, void *data)
{
    Trial *trial = data;

    memcpy(trial->outputs, outputs, trial->width * sizeof *outputs);
    return true;
}

static void run_field(Trial *trial, HsField *field, double until)
{
    g_autoptr(HsHistory) history =
        hs_history_read(field, (const char *[]){"", "", "", "", "", "", "", ""}, NULL);
    const HsRunOptions options = {{0, until}, trial->tolerance, 2000000};

    trial->width = field->n + field->model->n_aux;
    g_assert_cmpuint(trial->width, <=, MOST_OUTPUTS);
    trial->outcome = hs_simulate(field, history, &options, until, keep_row, trial, NULL);
}

/* Runs s′ = `rate` and w′ = `other`. They may use up(s, k), `past` for s a unit of time ago, and
 * the parameters a to d. At random, s is algebraic, and an oscillator or a stiff variable runs
 * beside it, in any order. */
static void run(Trial *trial, const char *rate, const char *other, const double values[static 4],
                double start, double until)
{
    static const char *const companions[] = {"p'=0", "p'=q/tu\nq'=-p/tu\np(0)=1",
                                             "p'=1e4*(w-p)/tu"};
    const bool delayed = strstr(rate, "past") != NULL;
    g_autofree char *own = g_strdup_printf("x'=un*(%s)/tu", rate);
    g_autofree char *second = g_strdup_printf("w'=(%s)/tu", other);
    const char *lines[] = {own, second, companions[g_rand_int_range(trial->rand, 0, 3)]};
    const int first = g_rand_int_range(trial->rand, 0, 3);
    const char *spelling = spellings[g_rand_int_range(trial->rand, 0, G_N_ELEMENTS(spellings))];
    const bool algebraic = g_rand_int_range(trial->rand, 0, 4) == 0;

    trial->text = g_strdup_printf(
        "par x0=%.17g,un=%.17g,tu=%.17g,a=%.17g,b=%.17g,c=%.17g,d=%.17g\nup(s,k)=%s\n%s\n%s\n"
        "%s\n%s\n%s\nx(0)=x0+un*(%.17g)\naux last=(x-x0)/un\naux second=w\n",
        trial->origin, trial->unit, trial->time_unit, values[0], values[1], values[2], values[3],
        spelling, algebraic ? "0=s-(x-x0)/un\nsolv s=0" : "s=(x-x0)/un",
        delayed ? "past=(delay(x,tu)-x0)/un" : "", lines[first], lines[(first + 1) % 3],
        lines[(first + 2) % 3], start);

    g_autoptr(HsField) field = test_field(trial->text, NULL);
    run_field(trial, field, until * trial->time_unit);
    trial->s = trial->outputs[trial->width - 2];
    trial->w = trial->outputs[trial->width - 1];
}

/* The error to expect in s: that of some steps, and the rounding of x. */
static double allowance(const Trial *trial)
{
    return 300 * trial->tolerance + 1000 * DBL_EPSILON * (1 + fabs(trial->origin / trial->unit));
}

static void check(const Trial *trial, HsRunDoubt doubt, double got, double want, double error)
{
    if (trial->outcome.ending != HS_RUN_COMPLETE || trial->outcome.doubt != doubt ||
        !(fabs(got - want) <= error))
        g_test_fail_printf("ending %d, doubt %d at tolerance %g and t = %.17g: %.12g, not %.12g ± "
                           "%.2g, in\n%s",
                           trial->outcome.ending, trial->outcome.doubt, trial->tolerance,
                           trial->outcome.time, got, want, error, trial->text);
}

/* s′ = r (1 − d s), where r is a, b, c below, between and above the thresholds 0 and 1. In
 * v = −ln(1 − d s) / d the run is a broken line. It may start on the first threshold. */
static void try_staircase(Trial *trial)
{
    const double a = draw_power(trial, -6, 0);
    const double b = draw_power(trial, -1, 0);
    const double c = draw_power(trial, -6, 0);
    const double d = g_rand_double_range(trial->rand, -0.3, 0.3);
    const double start = g_rand_boolean(trial->rand) ? 0 : -a * draw_power(trial, -6, 0);
    const double rest = draw_power(trial, -1, 0);

    run(trial, "(a+(b-a)*up(s,0)+(c-b)*up(s,1))*(1-d*s)", "up(s,1)", (double[]){a, b, c, d}, start,
        log1p(-d * start) / d / a - log1p(-d) / d / b + rest);

    /* Rounding in x moves the first crossing by as much more as the approach is slow. */
    const double lateness =
        allowance(trial) / b + 100 * DBL_EPSILON * fabs(trial->origin / trial->unit) / a;
    check(trial, HS_DOUBT_NONE, trial->w, rest, lateness);
    check(trial, HS_DOUBT_NONE, trial->s, (1 - (1 - d) * exp(-d * c * rest)) / d,
          allowance(trial) + 2 * c * lateness);
}

/* s rises at a, and falls at b from a unit of time after it has passed 0: a sawtooth from −b to a.
 */
static void try_delayed_relay(Trial *trial)
{
    const double a = draw_power(trial, -1, 0);
    const double b = draw_power(trial, -1, 0);
    const double rise = (a + b) / a;
    const double period = rise + (a + b) / b;
    const double until = g_rand_double_range(trial->rand, 0.1, 5) * period;
    const double phase = fmod(until, period);

    run(trial, "a-(a+b)*up(past,0)", "0", (double[]){a, b, 0, 0}, -b, until);
    check(trial, HS_DOUBT_NONE, trial->s, phase < rise ? a * phase - b : a - b * (phase - rise),
          10 * allowance(trial));
}

/* s″ = −a above 0 and b below it: arcs of parabolas, from rest at the top of one. */
static void try_relay_oscillator(Trial *trial)
{
    const double a = draw_power(trial, -1, 0);
    const double b = draw_power(trial, -0.7, 0);
    const double speed = sqrt(2 * a);
    const double half = speed / a + speed / b;
    const double until = g_rand_double_range(trial->rand, 0.1, 6) * half;
    const double phase = fabs(remainder(until, 2 * half));

    run(trial, "w", "b-(a+b)*up(s,0)", (double[]){a, b, 0, 0}, 1, until);
    check(trial, HS_DOUBT_NONE, trial->s,
          phase < speed / a ? 1 - a * phase * phase / 2 : b * pow(half - phase, 2) / 2 - a / b,
          100 * allowance(trial));
}

/* s is held at 0 from both sides, and the far side's share of the time is a / (a + b). */
static void try_sliding(Trial *trial)
{
    const double a = draw_power(trial, -3, 0);
    const double b = a * draw_power(trial, -1, 1);
    const double arrival = g_rand_boolean(trial->rand) ? 0 : draw_power(trial, -2, 0);

    trial->tolerance = 1e-6;
    run(trial, "a-(a+b)*up(s,0)", "up(s,0)", (double[]){a, b, 0, 0}, -a * arrival, arrival + 1);
    check(trial, HS_DOUBT_SLIDING, trial->s, 0, 1e-3 * (a + b));
    check(trial, HS_DOUBT_SLIDING, trial->w, a / (a + b),
          1e-3 + 1e5 * DBL_EPSILON * fabs(trial->origin / trial->unit) / a);
}

typedef struct {
    void (*try)(Trial *trial);
    guint32 count; /* of a quick sample */
} Family;

static void test_family(const void *data)
{
    const Family *family = data;

    for (guint32 seed = 0; seed < family->count * (g_test_thorough() ? 50 : 1); seed++) {
        g_auto(Trial) trial = begin(seed);

        family->try(&trial);
    }
}

/* A harvest or a feedback that sets in at a threshold gives the same run in every variant. */
static void test_variants(void)
{
    for (guint32 seed = 0; seed < (g_test_thorough() ? 1000 : 20); seed++) {
        double plain = NAN;

        for (TestVariant variant = 0; variant <= TEST_VARIANT_OTHER_ORDER; variant++) {
            g_autoptr(TestGenerated) model = test_generate(TEST_FAMILY_THRESHOLD, seed, variant);
            Trial trial = {.tolerance = 1e-9, .text = model->text};
            double sum = 0;

            run_field(&trial, model->field, 20 * model->time_scale);
            for (size_t i = 0; i < model->field->n; i++)
                sum += trial.outputs[i] / model->state_scales[i];
            plain = variant == TEST_VARIANT_PLAIN ? sum : plain;
            /* The corner of a max() is not located, and may cost some thousand tolerances. */
            if (trial.outcome.ending != HS_RUN_EXTINCTION)
                check(&trial, trial.outcome.doubt, sum, plain,
                      trial.outcome.doubt == HS_DOUBT_SLIDING ? 1e-3 : 1e-5);
        }
    }
}

int main(int argc, char **argv)
{
    static const Family staircase = {try_staircase, 400};
    static const Family delayed_relay = {try_delayed_relay, 100};
    static const Family relay_oscillator = {try_relay_oscillator, 100};
    static const Family sliding = {try_sliding, 12};

    test_init(&argc, &argv);
    g_test_add_data_func("/thresholds/staircase", &staircase, test_family);
    g_test_add_data_func("/thresholds/delayed-relay", &delayed_relay, test_family);
    g_test_add_data_func("/thresholds/relay-oscillator", &relay_oscillator, test_family);
    g_test_add_data_func("/thresholds/sliding", &sliding, test_family);
    g_test_add_func("/thresholds/variants", test_variants);
    return g_test_run();
}
