#include "analysis/flow/simulate.h"
#include "support/support.h"
#include "work/history.h"

/* The first output at the end of a run, within a number of steps. */
typedef struct {
    const char *name, *source;
    double until, value, error;
    size_t most_steps;
} Value;

static const Value values[] = {
    {"decay", "x'=-x\nx(0)=1", 100, 3.720075976020836e-44, 1e-8, 4000},
    {"seasonal", "x'=-x+cos(t)\nx(0)=0.5", 8, 0.42192910640738, 1e-9, 1000},
    {"late-start", "x'=t\nx(0)=0\n@ t0=1000000", 1000002, 2000002, 1e-9, 1000},
    {"zero-lag", "x'=-delay(x,a)\npar a=0\nx(0)=1", 1, 0.36787944117144, 1e-9, 100},
    {"short-lag", "x'=-delay(x,0.001)\nx(0)=1", 1, 0.367511377606, 1e-9, 100},
    {"vanishing-lag", "x'=-delay(x,1e-9)\nx(0)=1", 1, 0.367879440804, 1e-9, 100},
    {"lag-below-rounding", "x'=-delay(x,1e-30)\nx(0)=1", 1, 0.36787944117144, 1e-9, 200},
    {"kinks", "x'=-delay(x,10)\nx(0)=1", 50, 6253.0 / 3, 1e-9, 200},
    {"jump-at-the-start", "x'=-delay(x,0.1)*10\ninit x=1", 0.3, -0.5, 1e-12, 50},
    {"history", "x'=-delay(x,pi/2)\nx(0)=cos(t)", 20, 0.40808206181339, 1e-8, 1000},
    {"jump-in-the-history", "x'=delay(x,1)\nx(0)=heav(t+0.3)", 1, 1.3, 1e-7, 300},
    {"trough", "x'=4*x*(1-delay(x,1))\nx(0)=0.5", 10, 7.0099364e-18, 1e-6, 4000},
    /* x = eᵗ: x(t/2)² = x(t). */
    {"time-dependent-lag", "x'=delay(x,t/2)^2\nx(0)=1", 3, 20.085536923187668, 1e-8, 1000},
    /* x′ = x(ln x)·x/t, with x = t on [1, e] and x = exp(t/e) on [e, e²]. */
    {"state-dependent-lag", "x'=x*delay(x,t-ln(x))/t\nx(0)=1\n@ t0=1", 7, 13.133366962121096, 1e-8,
     1000},
    {"pulse", "x'=heav(t-50)*heav(50.001-t)\nx(0)=1", 1000, 1.001, 1e-12, 1000},
    {"square-wave", "x'=if(mod(t,1)<0.25)then(1)else(0)\nx(0)=0", 100, 25, 1e-10, 2000},
    {"threshold", "x'=x-heav(x-2)*(x-1)\nx(0)=1", 3, 5 - G_LN2, 1e-9, 200},
    {"start-on-a-threshold", "x'=if(x>1)then(1)else(2)\ninit x=1", 1, 2, 1e-12, 100},
    {"rest-on-a-threshold", "x'=y\ny'=2+sign(x)", 1, 1.5, 1e-9, 500},
    {"start-on-an-equality", "x'=if(x==1)then(2)else(1)\ninit x=1", 1, 2, 1e-9, 200},
    {"slow-threshold", "x'=if(x>1)then(1e-4)else(1e-3)\ninit x=0.9999", 1, 1.00009, 1e-12, 100},
    {"distant-threshold", "x'=if(x>293)then(0.2)else(1)\ninit x=292.9", 20, 296.98, 1e-12, 100},
    /* x reaches ½ at ln 2, a mere moment of the span. */
    {"early-threshold", "w'=1-heav(x-0.5)\nx'=1-x", 1e12, G_LN2, 1e-9, 2000},
    {"vast-span", "x'=1-x", 1e300, 1, 1e-10, 2000},
    {"vast-span-with-a-lag", "x'=1-x-0.5*delay(x,1)\nx(0)=0", 1e100, 2.0 / 3, 1e-10, 3000},
    /* A sawtooth of period 4 between −1 and 1. */
    {"delayed-relay", "x'=-sign(delay(x,1))\nx(0)=1", 100.5, 0.5, 1e-9, 1000},
    {"corner", "x'=abs(t-1)\nx(0)=0", 3, 2.5, 1e-8, 1000},
    {"from-zero", "a'=b\nb'=c\nc'=d\nd'=e\ne'=f\nf'=g\ng'=1", 2, 128.0 / 5040, 1e-9, 3000},
    {"tiny-units", "x'=1e-12*cos(t)", 2, 0.9092974268256817e-12, 1e-9, 1000},
    {"rounding-noise", "y'=-y\nx'=(y/3)*3-y\nz'=y*0.1+0.2*y-0.3*y\ninit y=1", 1, 1 / G_E, 1e-9,
     300},
    {"constraint", "x'=-z\n0=z^3-x^3\nsolv z=0.7\nx(0)=1", 2, 0.1353352832366127, 1e-9, 200},
    {"two-constraints", "x'=a\n0=b+x\n0=a-b\nsolv a=0\nsolv b=0\nx(0)=1", 1, 1 / G_E, 1e-9, 100},
    {"stiff", "x'=-1e7*(x-cos(t))-sin(t)\nx(0)=0", 10, -0.83907152907645, 1e-9, 6000},
    /* x = cos t, with either lag. */
    {"stiff-with-a-lag", "x'=-1e6*(x-cos(t))-delay(x,pi/2)\nx(0)=cos(t)", 10, -0.83907152907645,
     1e-9, 6000},
    {"stiff-through-a-lag", "x'=-1e6*(delay(x,1e-8)-cos(t-1e-8))-sin(t)\nx(0)=cos(t)", 10,
     -0.83907152907645, 1e-9, 6000},
    {"stiff-constraint", "x'=-1e6*z-sin(t)\n0=z+z^3-x+cos(t)\nsolv z=0\nx(0)=1", 3,
     -0.98999249660045, 1e-9, 4000},
    {"late-relaxation", "s'=1\nx'=y\ny'=1e6*(1-x^2)*y-x\nx(0)=2", 3e6, 3e6, 1e-12, 20000},
    {"constant-that-cancels", "s'=1\nx'=1-exp(x)\nx(0)=1", 100, 100, 1e-12, 3000},
    /* ln x = 40 t on [0, 1], and then grows by e^(40 (t − 1)) − 1 more. */
    {"steep-growth", "x'=40*x*delay(x,1)\nx(0)=1", 1.1, 4.458205422323437e+40, 1e-7, 10000},
    {"settled", "x'=1-x-0.5*delay(x,1)\nx(0)=0", 1e9, 2.0 / 3, 1e-10, 3000},
};

typedef struct {
    const char *name, *source;
    HsRunEnding ending;
    double time;
} Ending;

#define POPULATION "#: nonnegative x\n"

static const Ending endings[] = {
    {"overharvest", POPULATION "x'=x*(1-x)-0.3\nx(0)=0.5", HS_RUN_EXTINCTION, 5.14412800991},
    {"brief-dip", POPULATION "x'=y\ny'=2\nx(0)=0.99\ny(0)=-2", HS_RUN_EXTINCTION, 0.9},
    {"square-root", POPULATION "x'=-sqrt(x)\nx(0)=1", HS_RUN_EXTINCTION, 2},
    {"harvest-of-nothing", POPULATION "x'=-1\nx(0)=0", HS_RUN_EXTINCTION, 0},
    {"harvest-while-any", POPULATION "x'=-heav(x)\nx(0)=1", HS_RUN_EXTINCTION, 1},
    {"absent", POPULATION "x'=x*(1-x)\nx(0)=0", HS_RUN_COMPLETE, 20},
    {"decay-to-underflow", POPULATION "x'=-100*x\nx(0)=1", HS_RUN_COMPLETE, 20},
    {"decay-into-noise", POPULATION "x'=10*(1-y-x)\ny'=5*(1-y)\nx(0)=1", HS_RUN_COMPLETE, 20},
    {"steep-but-never-zero", POPULATION "x'=-x/(1e-9+x)\nx(0)=1", HS_RUN_COMPLETE, 20},
    {"revived", POPULATION "x'=-100*x+max(0,sin(t))^2\nx(0)=1", HS_RUN_COMPLETE, 20},
    {"negative-start", POPULATION "x'=1\nx(0)=-1", HS_RUN_NEGATIVE_START, 0},
    {"algebraic-population", "#: nonnegative z\nx'=1\n0=z-cos(x)\nsolv z=1", HS_RUN_EXTINCTION,
     G_PI_2},
    {"square", "x'=x^2\nx(0)=1", HS_RUN_BLOW_UP, 1},
    {"downwards", "x'=-1-x^2\nx(0)=0", HS_RUN_BLOW_UP, G_PI_2},
    {"logarithmic", "x'=exp(x)\nx(0)=0", HS_RUN_BLOW_UP, 1},
    {"infinite-rate", "x'=-1/x\nx(0)=1", HS_RUN_UNDEFINED, 0.5},
    {"leaves-the-domain", "x'=sqrt(1-t)", HS_RUN_UNDEFINED, 1},
    {"starts-outside", "x'=ln(x)\nx(0)=-1", HS_RUN_UNDEFINED, 0},
    {"lag-turns-negative", "x'=-delay(x,2-t)\nx(0)=1", HS_RUN_UNDEFINED, 2},
    {"impasse", "x'=-1\n0=z^2-x\nsolv z=1\nx(0)=1", HS_RUN_SINGULAR_CONSTRAINT, 1},
    {"constraint-fold", "x'=-1\n0=z^3-3*z-x\nsolv z=2\nx(0)=2", HS_RUN_SINGULAR_CONSTRAINT, 4},
    {"constraint-pole", "x'=-1\n0=x*z-1\nsolv z=1\nx(0)=1", HS_RUN_SINGULAR_CONSTRAINT, 1},
    {"no-solution", "x'=z\n0=z^2+1\nsolv z=1", HS_RUN_SINGULAR_CONSTRAINT, 0},
};

typedef struct {
    HsRunOutcome outcome;
    size_t width, rows, most_rows;
    double t, outputs[8]; /* of the last row */
} Result;

static bool keep_row(double t, const double *outputs, void *data)
{
    Result *result = data;

    g_assert_true(result->rows == 0 || t > result->t);
    result->t = t;
    memcpy(result->outputs, outputs, result->width * sizeof *outputs);
    return ++result->rows != result->most_rows;
}

static HsHistory *own_history(const HsField *field)
{
    return hs_history_read(field, (const char *[]){"", "", "", "", "", "", "", ""}, NULL);
}

static Result run_field(HsField *field, double until, double step, double tolerance,
                        size_t most_steps)
{
    g_autoptr(HsHistory) history = own_history(field);
    const HsRunOptions options = {{field->model->options.start_time, until}, tolerance, most_steps};
    Result result = {.width = field->n + field->model->n_aux};

    result.outcome = hs_simulate(field, history, &options, step, keep_row, &result, NULL);
    return result;
}

static Result run(const char *source, double until, size_t most_steps)
{
    g_autoptr(HsField) field = test_field(source, NULL);

    return run_field(field, until, until, 1e-10, most_steps);
}

static void test_value(const void *data)
{
    const Value *c = data;
    const Result result = run(c->source, c->until, c->most_steps);

    g_assert_cmpint(result.outcome.ending, ==, HS_RUN_COMPLETE);
    g_assert_cmpint(result.outcome.doubt, ==, HS_DOUBT_NONE);
    g_assert_cmpfloat(result.t, ==, c->until);
    assert_relative(result.outputs[0], c->value, c->error);
}

static void test_ending(const void *data)
{
    const Ending *c = data;
    const Result result = run(c->source, 20, 50000);

    g_assert_cmpint(result.outcome.ending, ==, c->ending);
    g_assert_cmpint(result.outcome.doubt, ==, HS_DOUBT_NONE);
    assert_near(result.outcome.time, c->time, 1e-8);
    assert_near(result.t, c->time, 1e-8);
    g_assert_true(isfinite(result.outputs[0]));
    if (c->ending == HS_RUN_EXTINCTION)
        assert_near(result.outputs[result.outcome.variable], 0, 1e-20);
}

/* Values that were computed independently. */
static void test_reference_runs(void)
{
    const Result prey = run("x'=x*(1-x/4)/2-x*y/(1+x)-0.05\n"
                            "y'=y*(delay(x,1.6)/(1+delay(x,1.6))-2/3)\nx(0)=2.1\ny(0)=0.7",
                            2000, 0);
    const Result chaos = run("x'=2*delay(x,2)/(1+delay(x,2)^10)-x\nx(0)=0.5", 20, 0);

    assert_relative(prey.outputs[0], 1.7104943573, 1e-8);
    assert_relative(chaos.outputs[0], 1.033772088, 1e-8);
}

/* Robertson's reaction conserves its mass, and in the end b = 4·10⁻⁶ a and (a + b)′ = −3·10⁷ b². */
static void test_robertson(void)
{
    const Result result =
        run("a'=-0.04*a+1e4*b*c\nb'=0.04*a-1e4*b*c-3e7*b^2\nc'=3e7*b^2\ninit a=1", 1e13, 30000);

    g_assert_cmpint(result.outcome.ending, ==, HS_RUN_COMPLETE);
    assert_near(result.outputs[0] + result.outputs[1] + result.outputs[2], 1, 1e-9);
    assert_relative(result.outputs[0] * 1e13, (1 + 4e-6) / (3e7 * 4e-6 * 4e-6), 1e-6);
}

/* x = Re e^(λt) solves x′ = a x + b x(t − τ) for the a and b that make λ a root. The lags run from
 * far below a step to far above it. */
static void test_random_modes(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    g_autoptr(HsField) field =
        test_field("x'=a*x+b*delay(x,tau)\npar a,b,tau,s,w\nx(0)=exp(s*t)*cos(w*t)", NULL);

    for (int trial = 0; trial < 200; trial++) {
        const double tau = pow(10, g_rand_double_range(rand, -1.5, 1));
        const double w = g_rand_double_range(rand, 0.2, 2.5) / tau;
        const double s = g_rand_double_range(rand, -0.1, 0.1) * w;
        const double b = -w * exp(s * tau) / sin(w * tau);
        const double a = s - b * exp(-s * tau) * cos(w * tau);
        const double tolerance = pow(10, g_rand_double_range(rand, -12, -3));
        const double t = g_rand_double_range(rand, 1, 20) / w;

        for (size_t i = 0; i < 5; i++)
            hs_field_set(field, i, (double[]){a, b, tau, s, w}[i]);
        assert_near(run_field(field, t, t, tolerance, 0).outputs[0] * exp(-s * t), cos(w * t),
                    100 * tolerance);
    }
}

/* The growth of an oscillation ten thousand times smaller than its mean, at a loose tolerance. */
static void test_small_oscillation(void)
{
    g_autoptr(HsField) field =
        test_field("x'=0.001*(x-1)-(y-1)\ny'=x-1+0.001*(y-1)\nx(0)=1.0001\ny(0)=1", NULL);
    const Result result = run_field(field, 500, 500, 1e-6, 0);

    assert_relative(hypot(result.outputs[0] - 1, result.outputs[1] - 1), 1e-4 * exp(0.5), 0.02);
}

/* On x = 1 the harvest is on for half of the time, so that y′ averages ½. */
static void test_sliding(void)
{
    const Result result = run("x'=1-2*heav(x-1)\ny'=heav(x-1)", 3, 0);

    g_assert_cmpint(result.outcome.ending, ==, HS_RUN_COMPLETE);
    g_assert_cmpint(result.outcome.doubt, ==, HS_DOUBT_SLIDING);
    assert_near(result.outcome.doubt_time, 1, 1e-6);
    assert_near(result.outputs[0], 1, 1e-9);
    assert_near(result.outputs[1], 1, 1e-5);
    assert_near(run("x'=1-3*heav(x-1)", 1e100, 0).outputs[0], 1, 1e-9);
}

/* x follows the threshold t²/2 until that outruns it at t = 1, and y a threshold of its own. */
static void test_sliding_ends(void)
{
    const Result alone = run("x'=1-2*heav(x-t^2/2)", 3, 0);
    const Result both = run("x'=1-2*heav(x-t^2/2)\ny'=1-3*heav(y)", 3, 0);

    assert_near(alone.outputs[0], 2.5, 1e-8);
    assert_near(both.outputs[0], 2.5, 1e-4);
    assert_near(both.outputs[1], 0, 1e-4);
}

/* Dry friction takes 0.6 from each swing, and then holds the mass still. */
static void test_sticking(void)
{
    assert_near(run("x'=y\ny'=-x-0.3*sign(y)\nx(0)=2", 100, 0).outputs[0], -0.2, 1e-8);
}

static void test_underflow_is_told(void)
{
    const Result result = run(POPULATION "x'=7*x*(1-delay(x,1))\nx(0)=0.5", 400, 0);

    g_assert_cmpint(result.outcome.ending, ==, HS_RUN_COMPLETE);
    g_assert_cmpint(result.outcome.doubt, ==, HS_DOUBT_UNDERFLOW);
}

/* Both populations fall for ever, and x y underflows long before x or y. */
static void test_joint_collapse(void)
{
    const Result result = run("#: nonnegative x y\nx'=x*(1-x)-2*x*y/(x+y)\ny'=y*(x/(x+y)-0.5)\n"
                              "x(0)=0.1\ny(0)=0.5",
                              3000, 100000);

    g_assert_cmpint(result.outcome.ending, ==, HS_RUN_COMPLETE);
    assert_near(result.outputs[0] + result.outputs[1], 0, 1e-100);
}

/* z = sin 5t from the start on, and its guess, 0, before. */
static void test_delayed_algebraic_variable(void)
{
    const Result result = run("x'=delay(z,2)\ns'=1\n0=z-sin(5*s)\nsolv z=0", 5, 0);

    assert_near(result.outputs[0], (1 - cos(15)) / 5, 1e-9);
    assert_near(result.outputs[2], sin(25), 1e-9);
}

static void test_rows(void)
{
    g_autoptr(HsField) field = test_field("x'=1\nx(0)=t\naux lagged=delay(x,0.25)", NULL);
    g_autoptr(HsHistory) history = own_history(field);
    Result stopped = {.width = 2, .most_rows = 3};

    g_assert_cmpuint(run_field(field, 0.9, 0.3, 1e-8, 0).rows, ==, 4);
    g_assert_cmpuint(run_field(field, 0.3, 0.1, 1e-8, 0).rows, ==, 4);
    g_assert_cmpuint(run_field(field, 1, 0.3, 1e-8, 0).rows, ==, 5);
    g_assert_cmpuint(run_field(field, 1, 1e30, 1e-8, 0).rows, ==, 2);
    assert_near(run_field(field, 1, 0.3, 1e-8, 0).outputs[1], 0.75, 1e-12);

    stopped.outcome =
        hs_simulate(field, history, &(HsRunOptions){{0, 9}, 1e-8, 0}, 1, keep_row, &stopped, NULL);
    g_assert_cmpint(stopped.outcome.ending, ==, HS_RUN_CANCELLED);
    g_assert_cmpuint(stopped.rows, ==, 3);
}

static void test_pulse_in_history(void)
{
    g_autoptr(HsField) field = test_field("x'=delay(x,10)\nx(0)=heav(t+4.3)*heav(-4.2-t)", NULL);

    assert_near(run_field(field, 10, 10, 1e-10, 0).outputs[0], 0.1, 1e-8);
}

static void test_limits(void)
{
    g_autoptr(HsField) field = test_field("may", NULL);
    g_autoptr(HsHistory) history = own_history(field);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    const HsRunOutcome outcome = run_field(field, 1000, 1, 1e-8, 20).outcome;
    g_autofree char *reason = hs_run_outcome_describe(outcome, field->model);

    assert_matches(reason, "*limit of 20 steps*");
    g_cancellable_cancel(cancellable);

    g_autoptr(HsTrajectory) stopped =
        hs_trajectory_run(field, history, &(HsRunOptions){{0, 1e9}, 1e-8, 0}, cancellable);
    g_assert_cmpint(stopped->outcome.ending, ==, HS_RUN_CANCELLED);
}

/* Neither a decay nor a busy relay is taken for something else when the span is vast. */
static void test_vast_spans(void)
{
    const Result decay = run("x'=-x\nx(0)=1", 1e100, 50000);
    const Result relay = run("x'=y\ny'=-sign(x)\nx(0)=1", 1e100, 5000);

    g_assert_cmpint(decay.outcome.ending, ==, HS_RUN_COMPLETE);
    g_assert_cmpfloat(decay.outputs[0], ==, 0);
    g_assert_cmpint(relay.outcome.ending, ==, HS_RUN_TOO_LONG);
    g_assert_cmpint(relay.outcome.doubt, ==, HS_DOUBT_NONE);
    assert_near(fabs(relay.outputs[0]) + relay.outputs[1] * relay.outputs[1] / 2, 1, 1e-7);
}

static void test_description(void)
{
    g_autoptr(HsModel) model = test_model("may");
    g_autofree char *extinct = hs_run_outcome_describe(
        (HsRunOutcome){.ending = HS_RUN_EXTINCTION, .time = 5.25, .variable = 1}, model);

    g_assert_cmpstr(extinct, ==, "y reached zero at t = 5.25");
    g_assert_null(hs_run_outcome_describe((HsRunOutcome){.variable = HS_NONE}, model));
}

static void test_trajectory(void)
{
    g_autoptr(HsField) field = test_field("x'=-delay(x,pi/2)\nx(0)=cos(t)", NULL);
    g_autoptr(HsHistory) history = own_history(field);
    g_autoptr(HsTrajectory) wave =
        hs_trajectory_run(field, history, &(HsRunOptions){{0, 20 * G_PI}, 1e-6, 0}, NULL);

    assert_near(wave->times[0], -G_PI_2, 1e-15);
    g_assert_cmpfloat(wave->times[wave->first], ==, 0);
    g_assert_cmpuint(wave->count, <, 1500);
    for (int k = -150; k < 6000; k++)
        assert_near(hs_trajectory_at(wave, 0, k / 100.0), cos(k / 100.0), 2.5e-3);
    assert_near(hs_trajectory_at(wave, 0, 1e9), 1, 1e-4);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t k = 0; k < G_N_ELEMENTS(values); k++) {
        g_autofree char *path = g_strconcat("/simulate/value/", values[k].name, NULL);
        g_test_add_data_func(path, &values[k], test_value);
    }
    for (size_t k = 0; k < G_N_ELEMENTS(endings); k++) {
        g_autofree char *path = g_strconcat("/simulate/ending/", endings[k].name, NULL);
        g_test_add_data_func(path, &endings[k], test_ending);
    }
    g_test_add_func("/simulate/reference-runs", test_reference_runs);
    g_test_add_func("/simulate/robertson", test_robertson);
    g_test_add_func("/simulate/random-modes", test_random_modes);
    g_test_add_func("/simulate/small-oscillation", test_small_oscillation);
    g_test_add_func("/simulate/sliding", test_sliding);
    g_test_add_func("/simulate/sliding-ends", test_sliding_ends);
    g_test_add_func("/simulate/sticking", test_sticking);
    g_test_add_func("/simulate/underflow-is-told", test_underflow_is_told);
    g_test_add_func("/simulate/joint-collapse", test_joint_collapse);
    g_test_add_func("/simulate/delayed-algebraic-variable", test_delayed_algebraic_variable);
    g_test_add_func("/simulate/rows", test_rows);
    g_test_add_func("/simulate/pulse-in-history", test_pulse_in_history);
    g_test_add_func("/simulate/limits", test_limits);
    g_test_add_func("/simulate/vast-spans", test_vast_spans);
    g_test_add_func("/simulate/description", test_description);
    g_test_add_func("/simulate/trajectory", test_trajectory);
    return g_test_run();
}
