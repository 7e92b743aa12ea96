#include "analysis/chart/codim2-points.h"

#include "analysis/normal-forms/hopf.h"
#include "analysis/numeric/linear.h"
#include "model/angles.h"

static const double noise = 1e-12;     /* of a test function, beside the terms that make it up */
static const double vanished = 1e-4;   /* how far a test must fall for a zero and not a pole */
static const double singular = 1e-6;   /* and the constraints' determinant, to count as zero */
static const double same_point = 1e-6; /* of the chart's side */
static const double same_state = 1e-4; /* of the scales; it is less sharply located */

/* Some models make a test vanish along a whole curve. Its rounding errors must not change sign. */
static double denoised(double value, double size)
{
    return fabs(value) > noise * size ? value : 0;
}

/* det ΣAₖ, which vanishes with a root at zero. */
static double steady_determinant(HsLocus *locus)
{
    const HsCharacteristic *delta = locus->delta;
    const size_t entries = delta->n * delta->n;

    hs_copy(entries, delta->jacobians, locus->work);
    for (size_t k = 1; k < delta->n_lags; k++)
        hs_add_scaled(entries, 1, &delta->jacobians[k * entries], locus->work);
    return hs_determinant(delta->n, locus->work);
}

/* det ∂g/∂y, for the constraints g and the algebraic variables y. */
static double constraint_determinant(HsLocus *locus)
{
    const HsCharacteristic *delta = locus->delta;
    const size_t first = delta->n_differential;
    const size_t size = delta->n - first;

    for (size_t i = 0; i < size; i++)
        hs_copy(size, &delta->jacobians[(first + i) * delta->n + first], &locus->work[i * size]);
    return size > 0 ? hs_determinant(size, locus->work) : 1;
}

/* l1 has a pole where det ΣAₖ has a zero, so their product tests for a generalized Hopf point. */
static void test_hopf(HsLocus *locus, HsTestValues *values)
{
    HsParameterPlane *plane = locus->plane;
    const size_t axis = hs_delay_axis(plane->field->model, plane->axes);
    const double omega = fabs(cimag(locus->lambda));
    HsHopf hopf = {.c1 = NAN};

    if (axis == HS_NONE) {
        if (!hs_hopf_coefficient(plane->field, locus->delta, omega, &hopf.c1))
            hopf.c1 = NAN;
    } else if (hs_hopf_normal_form(plane->field, locus->delta->u, plane->axes[axis].parameter,
                                   omega, &hopf, NULL)) {
        values->tests[HS_TEST_TURN] = denoised(creal(hopf.slope), cabs(hopf.slope));
        values->direction = values->tests[HS_TEST_TURN] < 0 ? -1 : 1;
    }
    const double determinant = steady_determinant(locus);
    values->l1 = denoised(creal(hopf.c1), cabs(hopf.c1)) / omega;
    if (!isfinite(cabs(hopf.c1)))
        values->l1 = NAN;
    values->tests[HS_ZERO_HOPF] = determinant;
    values->tests[HS_GENERALIZED_HOPF] = values->l1 * omega * determinant;
}

/* wᵀB(v, v), the quadratic coefficient of a fold. */
static double fold_coefficient(HsLocus *locus)
{
    const HsCharacteristic *delta = locus->delta;
    HsComplex *mode = g_newa(HsComplex, delta->n_lags * delta->n);
    HsComplex *quadratic = g_newa(HsComplex, delta->n);

    hs_characteristic_mode(delta, 0, locus->v, mode);
    hs_field_bilinear(locus->plane->field, delta->u, mode, mode, quadratic);
    return creal(hs_complex_dot(delta->n, locus->w, quadratic));
}

HsTestValues hs_test_values_of(HsLocus *locus)
{
    const HsLocusKind kind = locus->seed->kind;
    HsTestValues values = {.l1 = NAN, .constraints = constraint_determinant(locus)};

    if (kind == HS_LOCUS_HOPF)
        test_hopf(locus, &values);
    /* The borders give v and w a size near 1 in the scaled variables. */
    if (kind == HS_LOCUS_FOLD || kind == HS_LOCUS_BRANCH_POINT)
        values.tests[HS_BOGDANOV_TAKENS] = denoised(creal(hs_locus_slope(locus)), 1);
    if (kind == HS_LOCUS_FOLD && !locus->straight)
        values.tests[HS_CUSP] = fold_coefficient(locus);
    return values;
}

typedef struct {
    HsLocus *locus;
    HsTest test;
} Search;

static double test_value(const double *place, G_GNUC_UNUSED const double *tangent, void *data)
{
    const Search *search = data;

    if (!hs_locus_visit(search->locus, place))
        return NAN;
    return hs_test_values_of(search->locus).tests[search->test];
}

/* What truly vanishes at the zero of a test. */
static double vanishing_part(const HsTestValues *values, HsTest test)
{
    return fabs(test == HS_GENERALIZED_HOPF ? values->l1 : values->tests[test]);
}

static bool has_zero_root(HsLocus *locus, const double *place)
{
    hs_plane_move(locus->plane, hs_place_point(place));
    return hs_state_has_zero_root(locus->plane->field, &place[HS_PLACE_STATE]);
}

bool hs_special_locate(HsLocus *locus, HsTracer *tracer, HsTest test, const HsTestValues ends[2],
                       double *place)
{
    const double before = ends[0].tests[test];
    const double after = ends[1].tests[test];

    if (!(before * after <= 0) || before == after)
        return false;
    /* l1 is given as 0 wherever it is lost in rounding, as along a whole curve of a linear model.
     */
    if (test == HS_GENERALIZED_HOPF && (before == 0 || after == 0))
        return false;
    /* A conserved total keeps a root at zero, and the test is then rounding error. */
    if (test == HS_ZERO_HOPF && has_zero_root(locus, tracer->previous_point) &&
        has_zero_root(locus, tracer->point))
        return false;
    if (!hs_tracer_locate(tracer, test_value, &(Search){locus, test}, place) ||
        !hs_locus_visit(locus, place))
        return false;

    const HsTestValues there = hs_test_values_of(locus);
    /* Where the constraints are singular, det Δ(0) and its slope vanish with no root at zero. */
    if (test != HS_GENERALIZED_HOPF && test != HS_TEST_TURN &&
        fabs(there.constraints) <=
            singular * fmax(fabs(ends[0].constraints), fabs(ends[1].constraints)))
        return false;
    return vanishing_part(&there, test) <=
           vanished * fmax(vanishing_part(&ends[0], test), vanishing_part(&ends[1], test));
}

static bool is_at(const HsParameterPlane *plane, const HsSpecialPoint *point, const double *place,
                  const double *scales)
{
    double *state = g_newa(double, plane->field->n);

    hs_copy(plane->field->n, point->state, state);
    hs_angles_move_near(plane->field->model, &place[HS_PLACE_STATE], state);
    for (size_t i = 0; i < plane->field->n; i++)
        if (fabs(state[i] - place[HS_PLACE_STATE + i]) > same_state * scales[HS_PLACE_STATE + i])
            return false;
    return hs_plane_distance(plane, point->at, hs_place_point(place)) <= same_point;
}

void hs_special_record(HsParameterPlane *plane, HsSpecialKind kind, const double *place,
                       double second_omega, const double *scales, GPtrArray *points)
{
    for (size_t i = 0; i < points->len; i++) {
        const HsSpecialPoint *known = points->pdata[i];
        if (known->kind == kind && is_at(plane, known, place, scales))
            return;
    }

    HsSpecialPoint *point = g_new0(HsSpecialPoint, 1);
    point->kind = kind;
    point->at = hs_place_point(place);
    point->state = g_memdup2(&place[HS_PLACE_STATE], plane->field->n * sizeof(double));
    hs_angles_wrap(plane->field->model, point->state);
    if (kind != HS_BOGDANOV_TAKENS && kind != HS_CUSP) {
        point->omega[0] = fmax(fabs(place[HS_PLACE_OMEGA]), second_omega);
        point->omega[1] = fmin(fabs(place[HS_PLACE_OMEGA]), second_omega);
    }
    if (kind == HS_BOGDANOV_TAKENS &&
        !hs_takens_form_find(plane->field, plane->axes, point->at, point->state,
                             &scales[HS_PLACE_STATE], &point->takens))
        hs_special_point_free(point);
    else
        g_ptr_array_add(points, point);
}
