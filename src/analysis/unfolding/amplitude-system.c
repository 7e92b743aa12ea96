#include "analysis/unfolding/amplitude-system.h"

#include "analysis/chart/polyline.h"

#include <gsl/gsl_poly.h>

enum {
    BISECTIONS = 50
};

static const double cubic_share = 0.5;    /* the greatest e w², beside w Re d */
static const double notional_width = 0.2; /* the mean of b w²/β₁ on the largest torus shown */
static const HsRange aspects = {0.02, 50};
static const double difference_step = 1e-6; /* of an amplitude's reach */

static HsBorder *add_border(HsAmplitudeSystem *system, HsCurveKind kind, size_t pair, double beta1,
                            double beta2)
{
    HsBorder *border = &system->borders[system->n_borders++];

    *border = (HsBorder){kind, HS_BORDER_COMPUTED, pair, {beta1, beta2}, system->powers};
    return border;
}

static void set_up_cusp(HsAmplitudeSystem *system)
{
    const double c = system->form.cusp.c;

    system->powers = (HsPoint){3, 2};
    system->corner = (HsPoint){2.4 * fabs(c), 3 * fabs(c)};
    system->reach[0] = 2;
    add_border(system, HS_CURVE_FOLD, 0, 2 * c, -3 * c);
    add_border(system, HS_CURVE_FOLD, 0, -2 * c, -3 * c);
}

static void set_up_bautin(HsAmplitudeSystem *system)
{
    const double quintic = system->omega * system->form.bautin.l2;

    system->radial[0] = true;
    system->powers = (HsPoint){4, 2};
    system->corner = (HsPoint){0.8 * fabs(quintic), 2 * fabs(quintic)};
    system->reach[0] = 1.1;
    add_border(system, HS_CURVE_HOPF, 0, 0, 1);
    add_border(system, HS_CURVE_HOPF, 0, 0, -1);
    add_border(system, HS_CURVE_FOLD_OF_CYCLES, 0, quintic, -2 * quintic);
}

/* On β₂ = 0 and without e, the amplitudes have a family of closed orbits. The one persists within
 * which β₂ + e w² has the mean 0, under the weight r^(−2/θ − 1). For s = 1 the largest joins the
 * two equilibria, and there the mean of w² is θ/(3θ − 2) of its value at them. */
static void set_up_fold_hopf(HsAmplitudeSystem *system)
{
    const HsFoldHopfForm *form = &system->form.fold_hopf;
    const double d = creal(form->d);
    const bool has_torus = form->s * form->theta < 0;
    const bool knows_torus = has_torus && isnormal(form->e);
    const double w = isnormal(form->e) ? cubic_share * fabs(d / form->e) : 1;
    const double beta1 = fabs(form->b) * w * w;

    system->radial[1] = true;
    system->powers = (HsPoint){2, 1};
    system->corner = (HsPoint){beta1, 1.3 * fabs(d) * w};
    system->reach[0] = w;
    system->reach[1] = w * sqrt(fabs(form->b / form->c) * (1 + fabs(form->theta)));
    add_border(system, HS_CURVE_FOLD, 0, 0, 1);
    add_border(system, HS_CURVE_FOLD, 0, 0, -1);
    add_border(system, HS_CURVE_HOPF, 0, -form->b, d);
    add_border(system, HS_CURVE_HOPF, 0, -form->b, -d);
    if (has_torus)
        add_border(system, HS_CURVE_TORUS, 0, -form->c, 0);
    if (knows_torus) {
        const double mean = form->s > 0 ? form->theta / (3 * form->theta - 2) : notional_width;
        HsBorder *end =
            add_border(system, HS_CURVE_HOMOCLINIC, 0, -form->s * form->b, -form->e * mean);

        end->powers.y = 2;
        end->source = form->s > 0 ? HS_BORDER_PREDICTED : HS_BORDER_NOTIONAL;
    }
    /* Where 4e β₂ reaches (Re d)², the cycle folds. */
    if (isnormal(form->e))
        system->greatest_size = d * d / (4 * fabs(form->e) * system->corner.y);
}

/* The view has the two torus curves at the same angle to its diagonal. The amplitudes of the torus
 * have a Hopf bifurcation of their own where p₁₁ r₁² + p₂₂ r₂² = 0, if θδ > 1. */
static void set_up_double_hopf(HsAmplitudeSystem *system)
{
    const HsDoubleHopfForm *form = &system->form.double_hopf;
    const double(*p)[2] = form->p;
    const double aspect = CLAMP(sqrt(fabs(form->delta / form->theta)), aspects.low, aspects.high);

    system->radial[0] = system->radial[1] = true;
    system->powers = (HsPoint){2, 2};
    system->corner = (HsPoint){fabs(p[0][0]), aspect * fabs(p[0][0])};
    system->reach[0] = 1;
    system->reach[1] = sqrt(system->corner.y / fabs(p[1][1]));
    for (size_t k = 0; k < 2; k++) {
        add_border(system, HS_CURVE_HOPF, k, (double)k, (double)(1 - k));
        add_border(system, HS_CURVE_HOPF, k, -(double)k, -(double)(1 - k));
        add_border(system, HS_CURVE_TORUS, k, -p[0][k], -p[1][k]);
    }
    if (form->difficult && form->theta * form->delta > 1) {
        const double first = fabs(p[1][1]), second = fabs(p[0][0]);

        add_border(system, HS_CURVE_TORUS, 0, -p[0][0] * first - p[0][1] * second,
                   -p[1][0] * first - p[1][1] * second)
            ->source = HS_BORDER_PREDICTED;
    }
}

static void sort_borders(HsAmplitudeSystem *system)
{
    struct {
        double angle;
        HsBorder border;
    } sorted[HS_MOST_BORDERS];

    for (size_t k = 0; k < system->n_borders; k++) {
        sorted[k].border = system->borders[k];
        sorted[k].angle = hs_border_angle(&system->borders[k], hs_amplitude_view(system, 1), 1);
    }
    qsort(sorted, system->n_borders, sizeof *sorted, hs_compare_leading);
    for (size_t k = 0; k < system->n_borders; k++)
        system->borders[k] = sorted[k].border;
}

HsAmplitudeSystem hs_amplitude_system_of(const HsSpecialPoint *point)
{
    const bool planar = point->kind == HS_ZERO_HOPF || point->kind == HS_DOUBLE_HOPF;
    HsAmplitudeSystem system = {.kind = point->kind,
                                .form = point->form,
                                .omega = point->omega[0],
                                .n_amplitudes = planar ? 2 : 1,
                                .reach = {1, 1},
                                .greatest_size = INFINITY};

    if (point->kind == HS_CUSP)
        set_up_cusp(&system);
    else if (point->kind == HS_GENERALIZED_HOPF)
        set_up_bautin(&system);
    else if (point->kind == HS_ZERO_HOPF)
        set_up_fold_hopf(&system);
    else
        set_up_double_hopf(&system);
    sort_borders(&system);
    return system;
}

HsBox hs_amplitude_view(const HsAmplitudeSystem *system, double size)
{
    const double x = system->corner.x * pow(size, system->powers.x);
    const double y = system->corner.y * pow(size, system->powers.y);

    return (HsBox){{-x, x}, {-y, y}};
}

HsPoint hs_border_at(const HsBorder *border, double s)
{
    return (HsPoint){border->beta.x * pow(s, border->powers.x),
                     border->beta.y * pow(s, border->powers.y)};
}

HsComplex hs_view_place(HsBox view, HsPoint beta)
{
    return beta.x / view.x.high + I * (beta.y / view.y.high);
}

HsPoint hs_view_beta(HsBox view, HsComplex place)
{
    return (HsPoint){creal(place) * view.x.high, cimag(place) * view.y.high};
}

double hs_border_exit(const HsBorder *border, HsBox view)
{
    return fmin(pow(view.x.high / fabs(border->beta.x), 1 / border->powers.x),
                pow(view.y.high / fabs(border->beta.y), 1 / border->powers.y));
}

double hs_border_angle(const HsBorder *border, HsBox view, double radius)
{
    HsRange s = {0, 2 * hs_border_exit(border, view)};

    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = hs_range_at(s, 0.5);
        *(cabs(hs_view_place(view, hs_border_at(border, middle))) < radius ? &s.low : &s.high) =
            middle;
    }
    return carg(hs_view_place(view, hs_border_at(border, s.high)));
}

double hs_angle_between(double from, double to)
{
    return to - from - 2 * G_PI * floor((to - from) / (2 * G_PI));
}

HsAmplitudeFlow hs_amplitude_flow_in(const HsAmplitudeSystem *system, size_t sector, double size,
                                     double radius)
{
    const HsBox view = hs_amplitude_view(system, size);
    const HsBorder *first = &system->borders[sector];
    const HsBorder *second = &system->borders[(sector + 1) % system->n_borders];
    const double from = hs_border_angle(first, view, radius);
    const double middle = from + hs_angle_between(from, hs_border_angle(second, view, radius)) / 2;

    return (HsAmplitudeFlow){
        system, hs_view_beta(view, radius * cexp(I * middle)),
        (first->kind == HS_CURVE_TORUS && second->kind == HS_CURVE_HOMOCLINIC) ||
            (first->kind == HS_CURVE_HOMOCLINIC && second->kind == HS_CURVE_TORUS)};
}

/* Away from the torus the cubic term changes nothing but the shapes, and is left out. */
static double cubic_coefficient(const HsAmplitudeFlow *flow)
{
    return flow->has_cycle ? flow->system->form.fold_hopf.e : 0;
}

HsPoint hs_amplitude_rate(const HsAmplitudeFlow *flow, HsPoint amplitudes)
{
    const HsCodim2Form *form = &flow->system->form;
    const HsPoint beta = flow->beta;
    const double u = amplitudes.x, v = amplitudes.y;

    switch (flow->system->kind) {
    case HS_CUSP:
        return (HsPoint){beta.x + u * (beta.y + form->cusp.c * u * u), 0};
    case HS_GENERALIZED_HOPF:
        return (HsPoint){
            u * (beta.x + u * u * (beta.y + flow->system->omega * form->bautin.l2 * u * u)), 0};
    case HS_ZERO_HOPF:
        return (HsPoint){
            beta.x + form->fold_hopf.b * u * u + form->fold_hopf.c * v * v,
            v * (beta.y + u * (creal(form->fold_hopf.d) + cubic_coefficient(flow) * u))};
    default: {
        const double(*p)[2] = form->double_hopf.p;
        return (HsPoint){u * (beta.x + p[0][0] * u * u + p[0][1] * v * v),
                         v * (beta.y + p[1][0] * u * u + p[1][1] * v * v)};
    }
    }
}

void hs_amplitude_jacobian(const HsAmplitudeFlow *flow, HsPoint amplitudes, double jacobian[2][2])
{
    const HsAmplitudeSystem *system = flow->system;
    const double size = fmax(pow(fabs(flow->beta.x) / system->corner.x, 1 / system->powers.x),
                             pow(fabs(flow->beta.y) / system->corner.y, 1 / system->powers.y));

    for (size_t k = 0; k < 2; k++) {
        const double h = difference_step * size * system->reach[k];
        const HsPoint step = {k == 0 ? h : 0, k == 1 ? h : 0};
        const HsPoint after =
            hs_amplitude_rate(flow, (HsPoint){amplitudes.x + step.x, amplitudes.y + step.y});
        const HsPoint before =
            hs_amplitude_rate(flow, (HsPoint){amplitudes.x - step.x, amplitudes.y - step.y});

        jacobian[0][k] = (after.x - before.x) / (2 * h);
        jacobian[1][k] = (after.y - before.y) / (2 * h);
    }
}

/* A radius that is NaN does not exist. One that is zero stands for two directions. */
static void add_steady_state(const HsAmplitudeFlow *flow, double u, double v, GArray *sets)
{
    const HsAmplitudeSystem *system = flow->system;
    const double amplitudes[2] = {u, v};
    HsInvariantSet set = {.place = {u, v}};
    double j[2][2];

    if (isnan(u) || isnan(v))
        return;
    hs_amplitude_jacobian(flow, set.place, j);
    set.saddle = j[0][0] * j[1][1] < j[0][1] * j[1][0];
    for (size_t k = 0; k < 2; k++) {
        set.dimension += system->radial[k] && amplitudes[k] > 0;
        if (j[k][k] > 0)
            set.unstable += system->radial[k] && amplitudes[k] == 0 ? 2 : 1;
    }
    if (v > 0 && (u > 0 || !system->radial[0]))
        set.unstable = set.saddle ? 1 : j[0][0] + j[1][1] > 0 ? 2 : 0;
    g_array_append_val(sets, set);
}

static void add_fold_hopf_states(const HsAmplitudeFlow *flow, GArray *sets)
{
    const HsFoldHopfForm *form = &flow->system->form.fold_hopf;
    const HsPoint beta = flow->beta;
    const double d = creal(form->d);
    const double w =
        -2 * beta.y / (d + copysign(sqrt(d * d - 4 * cubic_coefficient(flow) * beta.y), d));

    add_steady_state(flow, -sqrt(-beta.x / form->b), 0, sets);
    add_steady_state(flow, sqrt(-beta.x / form->b), 0, sets);
    add_steady_state(flow, w, sqrt(-(beta.x + form->b * w * w) / form->c), sets);
}

static void add_double_hopf_states(const HsAmplitudeFlow *flow, GArray *sets)
{
    const double(*p)[2] = flow->system->form.double_hopf.p;
    const HsPoint beta = flow->beta;
    const double determinant = p[0][0] * p[1][1] - p[0][1] * p[1][0];

    add_steady_state(flow, 0, 0, sets);
    add_steady_state(flow, sqrt(-beta.x / p[0][0]), 0, sets);
    add_steady_state(flow, 0, sqrt(-beta.y / p[1][1]), sets);
    add_steady_state(flow, sqrt((p[0][1] * beta.y - p[1][1] * beta.x) / determinant),
                     sqrt((p[1][0] * beta.x - p[0][0] * beta.y) / determinant), sets);
}

void hs_amplitude_steady_states(const HsAmplitudeFlow *flow, GArray *sets)
{
    const HsAmplitudeSystem *system = flow->system;
    const HsPoint beta = flow->beta;
    double roots[3] = {NAN, NAN, NAN};

    if (system->kind == HS_CUSP) {
        const double c = system->form.cusp.c;

        gsl_poly_solve_cubic(0, beta.y / c, beta.x / c, &roots[0], &roots[1], &roots[2]);
        for (size_t i = 0; i < 3; i++)
            add_steady_state(flow, roots[i], 0, sets);
    } else if (system->kind == HS_GENERALIZED_HOPF) {
        roots[0] = 0;
        gsl_poly_solve_quadratic(system->omega * system->form.bautin.l2, beta.y, beta.x, &roots[1],
                                 &roots[2]);
        for (size_t i = 0; i < 3; i++)
            add_steady_state(flow, sqrt(roots[i]), 0, sets);
    } else if (system->kind == HS_ZERO_HOPF) {
        add_fold_hopf_states(flow, sets);
    } else {
        add_double_hopf_states(flow, sets);
    }
}
