/* Sweeps along one parameter: their bifurcations, normal forms and stable stretches. */
#include "analysis/branches/sweep.h"
#include "analysis/spectrum/spectrum.h"
#include "support/support.h"

typedef struct {
    HsField *field;
    HsSweep *sweep;
} Study;

static void study_clear(Study *study)
{
    hs_sweep_free(study->sweep);
    hs_field_free(study->field);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Study, study_clear)

static Study study_new(const char *source, const char *changes, const char *name, double low,
                       double high)
{
    HsField *field = test_field(source, changes);
    g_autoptr(HsEquilibria) here = hs_equilibria_find(field, NULL, NULL);

    return (Study){field,
                   hs_sweep_find(field, test_axis(field->model, name, low, high), here, NULL)};
}

static const HsBifurcation *find_point(const Study *study, HsBifurcationKind kind, double value)
{
    const HsSweep *sweep = study->sweep;

    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        if (sweep->bifurcations[i].kind == kind &&
            fabs(sweep->bifurcations[i].value - value) <= 1e-9 * (value != 0 ? fabs(value) : 1))
            return &sweep->bifurcations[i];
    g_error("no bifurcation of kind %d at %g", kind, value);
}

/* `ends` holds those of the stable stretches, in order. */
static void assert_stable(const Study *study, const double *state, size_t count, const double *ends)
{
    g_autoptr(GArray) stretches = hs_sweep_stretches(study->sweep, study->field, state);
    g_autoptr(GArray) found = g_array_new(false, false, sizeof(double));

    for (size_t i = 0; i < stretches->len; i++) {
        const HsStretch *stretch = &g_array_index(stretches, HsStretch, i);

        if (stretch->stable)
            g_array_append_vals(found, (double[]){stretch->range.low, stretch->range.high}, 2);
    }
    g_assert_cmpuint(found->len, ==, count);
    for (size_t i = 0; i < count; i++)
        assert_near(g_array_index(found, double, i), ends[i], 1e-10);
}

/* The first Hopf point of coexistence, computed apart from this code to 12 digits. */
static void test_catalog_normal_forms(void)
{
    static const struct {
        const char *model, *changes, *along;
        double value, omega, speed, l1, mu2, t2;
    } cases[] = {
        {"holling-prey-harvest", NULL, "tau", 1.52794670769, 0.217408691387, 0.0223983123731,
         -0.202715240332, 1.96765070469, 0.470440358802},
        {"holling-predator-harvest", NULL, "tau", 1.11429152056, 0.221324999332, 0.0509792357951,
         -2.84280414896, 12.3419587712, 12.3661916685},
        {"holling-predator-harvest-delayed-growth", NULL, "tau", 1.62177265897, 0.633190244787,
         0.352968533917, -1.16898737069, 2.0970464171, -1.92153133272},
        {"holling-both-harvest", NULL, "tau", 0.940612376078, 0.234954728075, 0.051677659457,
         -2.38689940973, 10.85214206, 9.82137062699},
        {"gause-delayed-growth", NULL, "tau", 0.825609122097, 0.709398101089, 0.972734072928,
         -0.0112277113726, 0.00818817531834, -0.0141894227226},
        {"gause-delayed-response", NULL, "tau", 8.205022639, 0.174834510899, 0.00889623113551,
         -0.0016376273531, 0.03218371611, 0.00486548082807},
        {"wangersky-cunningham", NULL, "tau", 0.0310204467412, 11.5590999695, 30.3630561384,
         -0.000408219736338, 0.000155407700739, 0.00344648382668},
        {"may", NULL, "tau", 2.21429743559, 1.0, 0.0670810575966, -0.175862194334, 2.621637175,
         0.964953964954},
        {"lotka-volterra-delayed-response", NULL, "tau", 1.0801495958, 0.624810533844,
         0.159373105728, -0.322256306883, 1.26338213852, 1.20657635801},
        {"lotka-volterra-two-delays", NULL, "tau2", 1.24083950273, 0.707106781187, 0.102516044765,
         -0.314139381298, 2.16678362166, 1.18421052632},
        {"lotka-volterra-two-growth-delays", NULL, "tau2", 2.59471229385, 1.0, 0.00349783639136,
         -0.307948091571, 88.0395927985, 16.6307843593},
        {"bartlett", NULL, "tau2", 0.2781012431, 0.632321097607, 0.164512751685, -0.00767542165251,
         0.0295012453089, 0.149810199509},
        {"group-defence", NULL, "tau", 4.16077447694, 0.236352041927, 0.0192369824301,
         -8.07879704682, 99.2588201019, 19.1502582261},
        {"leslie-economic", NULL, "tau", 0.477498148996, 2.57793547457, 2.74659160649,
         0.116583570013, -0.109424684827, 0.193862020495},
        {"hutchinson", NULL, "tau", 1.57079632679, 1.0, 0.288400439142, -0.214130922442,
         0.742477796077, 0.6},
        {"mackey-glass", NULL, "tau", 0.470819628936, 3.87298334621, 2.73304829152, -13.3425165501,
         18.907585554, 35.5625},
        {"stage-structured", NULL, "tau", 0.122881431426, 0.666805006414, 0.182754052579,
         -0.0138263117419, 0.0504473294005, 0.570769706423},
        {"gause-delayed-response", "tau=9", "H", 10.5263480826, 0.160543978229, -0.0124144990912,
         -0.00193182762793, -0.0249823444635, 0.00146405356125},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Study) study =
            study_new(cases[i].model, cases[i].changes, cases[i].along, 0, 1.4 * cases[i].value);
        const HsHopf hopf = find_point(&study, HS_HOPF, cases[i].value)->hopf;

        assert_relative(hopf.omega, cases[i].omega, 1e-9);
        assert_relative(creal(hopf.slope), cases[i].speed, 1e-9);
        assert_relative(hopf.l1, cases[i].l1, 1e-9);
        assert_relative(hopf.mu2, cases[i].mu2, 1e-9);
        assert_relative(hopf.t2, cases[i].t2, 1e-9);
    }
}

/* Wright's equation has Hopf points at a = π/2 + 2πj, and at the first μ₂ = (3π − 2)/10. */
static void test_wright(void)
{
    g_auto(Study) study = study_new("x'=-a*delay(x,1)*(1+x)\npar a=1", NULL, "a", 0.1, 200);
    const HsHopf first = find_point(&study, HS_HOPF, G_PI / 2)->hopf;

    g_assert_null(study.sweep->caveat);
    g_assert_cmpuint(study.sweep->n_bifurcations, ==, 32);
    for (int j = 0; j < 32; j++)
        find_point(&study, HS_HOPF, G_PI / 2 + 2 * G_PI * j);
    assert_relative(creal(first.slope), 2 * G_PI / (4 + G_PI * G_PI), 1e-10);
    assert_relative(first.mu2, (3 * G_PI - 2) / 10, 1e-10);
    assert_relative(first.t2, 2 / (5 * G_PI), 1e-10);
}

/* ẇ = (μ + 2i)w + (3 − i)w|w|², and with |q| = 1, |w|² = 2|z|². Here μ > 0 only very briefly. */
static void test_brief_instability(void)
{
    g_auto(Study) study = study_new("mu=1e-8-(m-0.37)^2\nrr=x^2+y^2\npar m=0\n"
                                    "x'=mu*x-2*y+(3*x+y)*rr\ny'=2*x+mu*y+(3*y-x)*rr",
                                    NULL, "m", -5, 5);
    const HsHopf hopf = find_point(&study, HS_HOPF, 0.3699)->hopf;

    assert_relative(creal(hopf.c1), 6, 1e-10);
    assert_relative(cimag(hopf.c1), -2, 1e-10);
    assert_relative(creal(hopf.slope), 2e-4, 1e-7);
    assert_stable(&study, (double[]){0, 0}, 4, (double[]){-5, 0.3699, 0.3701, 5});
}

/* ω₊ = 1 with cos θ = −3/5, and ω₋ = 1/√2 with θ = π. */
static void test_switches(void)
{
    g_auto(Study) study = study_new("may", NULL, "tau", 0, 25);
    const double plus = acos(-0.6);
    const double minus = G_PI * G_SQRT2;

    assert_stable(&study, (double[]){0.5, 0.5}, 6,
                  (double[]){0, plus, minus, plus + 2 * G_PI, 3 * minus, plus + 4 * G_PI});
    g_assert_cmpuint(find_point(&study, HS_HOPF, plus + 6 * G_PI)->j, ==, 3);
    g_assert_cmpfloat(creal(find_point(&study, HS_HOPF, minus)->hopf.slope), <, 0);
}

static void test_critical_harvests(void)
{
    g_auto(Study) predators = study_new("holling-predator-harvest", NULL, "H", 0, 0.3);
    g_auto(Study) response = study_new("gause-delayed-response", NULL, "H", 0, 30);
    g_auto(Study) growth = study_new("gause-delayed-growth", "H=0 tau=0.1", "H", 0, 25);

    find_point(&predators, HS_FOLD, 3.0 / 16);
    find_point(&response, HS_BRANCH_POINT, 16);
    find_point(&response, HS_FOLD, 25);
    /* Here the predators die out just at the fold of the prey. */
    find_point(&growth, HS_FOLD, 20);
    find_point(&growth, HS_BRANCH_POINT, 20);
    assert_stable(&growth, (double[]){20, 30}, 2, (double[]){0, 20});
}

static void test_lorenz(void)
{
    g_auto(Study) study =
        study_new("x'=10*(y-x)\ny'=r*x-y-x*z\nz'=x*y-8/3*z\npar r=10", NULL, "r", 0, 30);

    g_assert_cmpuint(study.sweep->n_bifurcations, ==, 3);
    find_point(&study, HS_BRANCH_POINT, 1);
    g_assert_cmpfloat(find_point(&study, HS_HOPF, 470.0 / 19)->hopf.l1, >, 0);
    assert_stable(&study, (double[]){0, 0, 0}, 2, (double[]){0, 1});
    assert_stable(&study, (double[]){sqrt(24), sqrt(24), 9}, 2, (double[]){1, 470.0 / 19});
}

/* A closed branch, which does not pass the present value. */
static void test_isola(void)
{
    g_auto(Study) study = study_new("x'=0.01-(x-1)^2-(m-0.4)^2\npar m=0", NULL, "m", 0, 1);

    g_assert_cmpuint(study.sweep->n_branches, ==, 1);
    g_assert_cmpuint(study.sweep->n_bifurcations, ==, 2);
    find_point(&study, HS_FOLD, 0.3);
    find_point(&study, HS_FOLD, 0.5);
}

/* The predators vanish with r, and so do all the roots. */
static void test_singular_end(void)
{
    g_auto(Study) study = study_new("gause-delayed-growth", "H=0", "r", 0, 2);

    g_assert_null(study.sweep->caveat);
    assert_stable(&study, (double[]){20, 30}, 2, (double[]){0, 2});
}

/* With y = r₁, the constraint has a double root E where y = c/(1 − √v)². */
static void test_singular_constraint(void)
{
    g_auto(Study) study = study_new("leslie-economic", NULL, "r1", 1, 1.8);

    g_assert_cmpuint(study.sweep->n_bifurcations, ==, 2);
    find_point(&study, HS_FOLD, 4 * (11 + 6 * G_SQRT2) / 49);
    find_point(&study, HS_SINGULARITY, 4 * (11 + 6 * G_SQRT2) / 49);
}

static void test_fold_beside_end(void)
{
    g_auto(Study) study = study_new("x'=1e-6-m-(x-1)^2\npar m=0", NULL, "m", 0, 1);

    find_point(&study, HS_FOLD, 1e-6);
    assert_stable(&study, (double[]){1.001}, 2, (double[]){0, 1e-6});
}

/* τ is also in a coefficient, and the unstable roots come to 150. */
static void test_crowded_branch(void)
{
    g_auto(Study) study =
        study_new("y'=80*exp(-tau/100)*delay(y,tau)-y\npar tau=3", NULL, "tau", 0, 6);
    const double gain = 80 * exp(-0.06);
    const double turns = (6 * sqrt(gain * gain - 1) + acos(1 / gain)) / (2 * G_PI);

    g_assert_null(study.sweep->caveat);
    g_assert_cmpuint(study.sweep->n_bifurcations, ==, (size_t)turns);
}

/* A branch with countless crossings is cut short, and leaves the others whole. */
static void test_too_much(void)
{
    g_auto(Study) delay = study_new("may", "r1=1e15", "tau", 0, 18);
    g_auto(Study) coefficient = study_new("stage-structured", "b=1e4", "tau", 0, 7);

    assert_matches(delay.sweep->caveat, "*too many*");
    assert_stable(&delay, (double[]){2.5e14, 7.5e14}, 2, (double[]){0, 18});
    assert_matches(coefficient.sweep->caveat, "*too many*");
    g_assert_cmpuint(coefficient.sweep->n_branches, ==, 3);
}

static size_t count_kind(const Study *study, HsBifurcationKind kind)
{
    size_t count = 0;

    for (size_t i = 0; i < study->sweep->n_bifurcations; i++)
        count += study->sweep->bifurcations[i].kind == kind;
    return count;
}

/* Roots fade towards zero as a branch runs off to infinity, or as another root does. */
static void test_no_false_branch_points(void)
{
    g_auto(Study) asymptote =
        study_new("x'=a-x^2/(1+x^2)\ny'=x^2/(1+x^2)-y\npar a=0.5", NULL, "a", 0.1, 2);
    g_auto(Study) pole = study_new("x'=x*(3-delay(x,0.2)-y-E)\ny'=y*(x-d)\n0=E*(2*x-1)-0.1\n"
                                   "solv E=0.1\npar d=1",
                                   NULL, "d", 0.1, 2);
    g_auto(Study) fold = study_new("leslie-economic", NULL, "l", 0, 3);

    g_assert_cmpuint(asymptote.sweep->n_bifurcations, ==, 0);
    g_assert_cmpuint(count_kind(&pole, HS_BRANCH_POINT), ==, 1);
    g_assert_cmpuint(count_kind(&pole, HS_SINGULARITY), ==, 0);
    find_point(&pole, HS_BRANCH_POINT, (7 - sqrt(24.2)) / 4); /* (3 − d)(2d − 1) = 0.1 */
    g_assert_cmpuint(count_kind(&fold, HS_BRANCH_POINT), ==, 0);
    g_assert_cmpuint(count_kind(&fold, HS_FOLD), ==, 1);
}

/* At x = ½ the root is about −x + 2xE/(2x − 1), which changes sign through infinity. */
static void test_singularity(void)
{
    static const char fishery[] = "x'=x*(1-x)-E*x\n0=E*(2*x-c)-v\nsolv E=0.3\npar v=0.01, c=1";
    g_auto(Study) through = study_new(fishery, NULL, "v", -0.1, 0.1);
    g_auto(Study) at_end = study_new(fishery, NULL, "v", 0, 0.1);
    g_auto(Study) no_profit = study_new(fishery, "v=0", "c", 1, 3);
    g_auto(Study) twins = study_new("x'=x*(1-x)-E*x\ny'=y*(1-y)-F*y\n0=E*(2*x-1)-v\n0=F*(2*y-1)-v\n"
                                    "solv E=0.3\nsolv F=0.3\npar v=0.01",
                                    NULL, "v", -0.1, 0.1);
    const double x = (3 - sqrt(0.92)) / 4;

    g_assert_null(through.sweep->caveat);
    g_assert_cmpuint(count_kind(&through, HS_BRANCH_POINT), ==, 0);
    find_point(&through, HS_SINGULARITY, 0);
    assert_stable(&through, (double[]){x, 1 - x}, 2, (double[]){-0.1, 0});
    find_point(&at_end, HS_SINGULARITY, 0);
    /* With E = 0 the constraint turns singular too, but no root moves. */
    find_point(&no_profit, HS_BRANCH_POINT, 2);
    g_assert_cmpuint(count_kind(&no_profit, HS_SINGULARITY), ==, 0);
    g_assert_null(twins.sweep->caveat);
    assert_stable(&twins, (double[]){x, x, 1 - x, 1 - x}, 2, (double[]){-0.1, 0});
}

/* A neutral equation has no roots here, but its folds and branch points need none. */
static void test_without_roots(void)
{
    g_auto(Study) study =
        study_new("x'=x*(m+x-x^2)+y\n0=delay(y,1)/2-y\nsolv y=0\npar m=1", NULL, "m", -1, 1);

    g_assert_cmpuint(study.sweep->n_bifurcations, ==, 2);
    find_point(&study, HS_FOLD, -0.25);
    find_point(&study, HS_BRANCH_POINT, 0);
}

/* Gray and Scott's closed branch has its folds where f = 4(f + k)². */
static void test_narrow_isola(void)
{
    static const char *const sources[] = {
        "a'=f*(1-a)-a*delay(b,0.1)^2\nb'=a*delay(b,0.1)^2-(f+k)*b\npar f=0.2, k=0.06249",
        /* Too large for subdivision. */
        ("a'=f*(1-a)-a*z^2\nb'=a*z^2-(f+k)*b\nz'=b-z\nu1'=z-u1\nu2'=u1-u2\nu3'=u2-u3\nu4'=u3-u4\n"
         "u5'=u4-u5\nu6'=u5-u6\npar f=0.2, k=0.06249\ninit a=0.5, b=0.25"),
    };
    const double k = 0.06249;

    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        g_auto(Study) study = study_new(sources[i], NULL, "f", 0, 1);

        g_assert_cmpuint(study.sweep->n_branches, ==, 2);
        g_assert_cmpuint(count_kind(&study, HS_FOLD), ==, 2);
        find_point(&study, HS_FOLD, (1 - 8 * k - sqrt(1 - 16 * k)) / 8);
        find_point(&study, HS_FOLD, (1 - 8 * k + sqrt(1 - 16 * k)) / 8);
    }

    g_auto(Study) speck = study_new("x'=x*(1e-8-(x-3)^2-(m-0.4)^2)\npar m=0", NULL, "m", 0, 1);
    find_point(&speck, HS_FOLD, 0.3999);
    find_point(&speck, HS_FOLD, 0.4001);
}

static void test_kinks(void)
{
    g_auto(Study) study = study_new("x'=m+x-2*max(0,x)+2*max(0,x-1)\npar m=1", NULL, "m", -1, 2);

    g_assert_null(study.sweep->caveat);
    g_assert_cmpuint(study.sweep->n_branches, ==, 1);
    g_assert_cmpuint(study.sweep->n_bifurcations, ==, 2);
    find_point(&study, HS_FOLD, 0);
    find_point(&study, HS_FOLD, 1);
}

/* μ = x⁴ has a fold. Mackey and Glass's branch β/γ = 1 + x¹⁰ is flatter, but is a pitchfork. */
static void test_flat_turns(void)
{
    g_auto(Study) fold = study_new("x'=m-x^4\npar m=1", NULL, "m", -1, 1.1);
    g_auto(Study) fork =
        study_new("x'=b*delay(x,17)/(1+delay(x,17)^10)-0.1*x\npar b=0.2", NULL, "b", 0, 0.548);

    find_point(&fold, HS_FOLD, 0);
    find_point(&fork, HS_BRANCH_POINT, 0.1);
    g_assert_cmpuint(count_kind(&fork, HS_FOLD), ==, 0);
}

static void test_pitchfork(void)
{
    for (int high = 5; high <= 15; high++) {
        g_auto(Study) study =
            study_new("x'=tanh(5*x-b*delay(x,5))-x\npar b=5\ninit x=0.5", NULL, "b", 0, high);

        assert_near(find_point(&study, HS_BRANCH_POINT, 4)->value, 4, 1e-13);
        g_assert_cmpuint(count_kind(&study, HS_BRANCH_POINT), ==, 1);
        g_assert_cmpuint(count_kind(&study, HS_FOLD), ==, 0);
    }
}

/* re λ = −m² reaches the axis, and does not cross it. */
static void test_touching_pair(void)
{
    for (int high = 1; high <= 8; high++) {
        g_auto(Study) study = study_new("x'=-m^2*x-y\ny'=x-m^2*y\npar m=0", NULL, "m", -1, high);

        g_assert_cmpuint(study.sweep->n_bifurcations, ==, 0);
    }
}

static void test_double_zero(void)
{
    g_auto(Study) takens = study_new("holling-predator-harvest", "H=0.1875", "tau", 0, 3);
    g_auto(Study) two_vectors = study_new("x'=x^2\ny'=m*y\npar m=1", NULL, "m", -1, 2);
    g_auto(Study) zero_hopf =
        study_new("holling-predator-harvest-delayed-growth", "H=0.1875", "tau", 0, 5);

    g_assert_cmpuint(takens.sweep->n_bifurcations, ==, 1);
    find_point(&takens, HS_DOUBLE_ZERO, 2.1);
    assert_stable(&takens, (double[]){1.25, 0.84375}, 0, NULL);
    find_point(&two_vectors, HS_BRANCH_POINT, 0);
    g_assert_true(isnan(find_point(&zero_hopf, HS_HOPF, 1.675604016903)->hopf.l1));
}

/* Lotka and Volterra's centre; cubic terms that cancel within f; and a small l₁ that is real. */
static void test_vanishing_l1(void)
{
    g_auto(Study) centre =
        study_new("x'=x*(1-y)+m*x*(x-1)\ny'=0.7*y*(x-1)\npar m=0.1", NULL, "m", -0.5, 0.5);
    g_auto(Study) flat =
        study_new("x'=-a*(tanh(delay(x,1))+delay(x,1)^3/3)\npar a=1", NULL, "a", 1, 2);
    g_auto(Study) small = study_new(
        "x'=m*x-y-1e-17*x*(x^2+y^2)\ny'=x+m*y-1e-17*y*(x^2+y^2)\npar m=1", NULL, "m", -1, 1);

    g_assert_cmpfloat(find_point(&centre, HS_HOPF, 0)->hopf.l1, ==, 0);
    g_assert_cmpfloat(find_point(&flat, HS_HOPF, G_PI / 2)->hopf.l1, ==, 0);
    assert_relative(find_point(&small, HS_HOPF, 0)->hopf.l1, -2e-17, 1e-9);
}

static void test_value_at_zero(void)
{
    g_auto(Study) hopf =
        study_new("x'=(1+m)*x-y-x^3\ny'=2*x-y\npar m=0.3", NULL, "m", -1e-5, 1.3e-5);
    g_auto(Study) fold = study_new("x'=m-x^2\npar m=0.3", NULL, "m", -1, 1.3);
    g_auto(Study) tiny = study_new("x'=m-1e-19*(1+x^2)\npar m=3e-19", NULL, "m", -1, 1);

    g_assert_cmpfloat(find_point(&hopf, HS_HOPF, 0)->value, ==, 0);
    g_assert_cmpfloat(find_point(&fold, HS_FOLD, 0)->value, ==, 0);
    find_point(&tiny, HS_FOLD, 1e-19);
}

static void test_extreme_ranges(void)
{
    static const HsRange ranges[] = {{0, 1e6}, {0, 1e300}, {0.18749999999, 0.18750000001}};

    for (size_t i = 0; i < G_N_ELEMENTS(ranges); i++) {
        g_auto(Study) study =
            study_new("holling-predator-harvest", NULL, "H", ranges[i].low, ranges[i].high);

        g_assert_cmpuint(study.sweep->n_bifurcations, ==, ranges[i].low == 0 ? 2 : 1);
        find_point(&study, HS_FOLD, 3.0 / 16);
    }

    g_auto(Study) delay = study_new("hutchinson", NULL, "tau", 0, 1e300);
    assert_matches(delay.sweep->caveat, "*first 1,000*");
    assert_stable(&delay, (double[]){1}, 2, (double[]){0, G_PI / 2});
}

/* At no profit the constraint holds whatever the effort, and rounding must not hide that. */
static void test_unknown_count(void)
{
    g_autoptr(HsField) field = test_field("x'=x*(1-x)-E*x\n0=E*(3*x-1)\nsolv E=0.3", NULL);
    g_autoptr(HsCharacteristic) delta =
        hs_characteristic_new(field, (double[]){1.0 / 3 + 1e-16, 2.0 / 3});
    g_autoptr(HsSpectrum) spectrum = hs_spectrum_find(delta, 1, NULL, NULL);

    g_assert_false(spectrum->counted);
    g_assert_cmpint(spectrum->type, ==, HS_UNKNOWN_TYPE);
}

/* Nothing is missing where a branch ends on a jump of f. */
static void test_branch_to_a_jump(void)
{
    g_auto(Study) study = study_new("x'=p-x-heav(x-1)\npar p=0.5", NULL, "p", 0, 3);

    g_assert_cmpuint(study.sweep->n_branches, ==, 2);
    g_assert_cmpstr(study.sweep->caveat, ==, NULL);
}

/* Two fast variables with one rate give roots that all but coincide, far from the axis. */
static void test_close_roots(void)
{
    static const char source[] = "x'=a-x-x^3+y\ny'=z-100*y\nz'=e*x-k*z\npar a=1,k=100,e=1e-12";
    g_auto(Study) apart = study_new(source, "k=150", "a", 0, 10);

    for (int digits = 8; digits <= 12; digits++) {
        g_autofree char *changes = g_strdup_printf("e=1e-%d", digits);
        g_auto(Study) close = study_new(source, changes, "a", 0, 10);

        g_assert_cmpstr(close.sweep->caveat, ==, NULL);
        g_assert_cmpuint(close.sweep->branches[0].count, <=, 2 * apart.sweep->branches[0].count);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/sweep/catalog-normal-forms", test_catalog_normal_forms);
    g_test_add_func("/sweep/wright", test_wright);
    g_test_add_func("/sweep/brief-instability", test_brief_instability);
    g_test_add_func("/sweep/switches", test_switches);
    g_test_add_func("/sweep/critical-harvests", test_critical_harvests);
    g_test_add_func("/sweep/lorenz", test_lorenz);
    g_test_add_func("/sweep/isola", test_isola);
    g_test_add_func("/sweep/singular-end", test_singular_end);
    g_test_add_func("/sweep/singular-constraint", test_singular_constraint);
    g_test_add_func("/sweep/fold-beside-end", test_fold_beside_end);
    g_test_add_func("/sweep/crowded-branch", test_crowded_branch);
    g_test_add_func("/sweep/too-much", test_too_much);
    g_test_add_func("/sweep/no-false-branch-points", test_no_false_branch_points);
    g_test_add_func("/sweep/singularity", test_singularity);
    g_test_add_func("/sweep/without-roots", test_without_roots);
    g_test_add_func("/sweep/narrow-isola", test_narrow_isola);
    g_test_add_func("/sweep/kinks", test_kinks);
    g_test_add_func("/sweep/flat-turns", test_flat_turns);
    g_test_add_func("/sweep/pitchfork", test_pitchfork);
    g_test_add_func("/sweep/touching-pair", test_touching_pair);
    g_test_add_func("/sweep/double-zero", test_double_zero);
    g_test_add_func("/sweep/vanishing-l1", test_vanishing_l1);
    g_test_add_func("/sweep/value-at-zero", test_value_at_zero);
    g_test_add_func("/sweep/extreme-ranges", test_extreme_ranges);
    g_test_add_func("/sweep/unknown-count", test_unknown_count);
    g_test_add_func("/sweep/branch-to-a-jump", test_branch_to_a_jump);
    g_test_add_func("/sweep/close-roots", test_close_roots);
    return g_test_run();
}
