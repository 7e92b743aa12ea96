/* The five sites that have a saddle and an antisaddle share one value of β₁, so that their
 * portraits differ only in the flow around the same two equilibria. */
#include "analysis/unfolding/region-portraits.h"

#include "analysis/chart/path-continuation.h"
#include "analysis/flow/portrait.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "analysis/unfolding/saddle-antisaddle.h"

enum {
    ROOTS_WANTED = 3,
    MOST_RUN_STEPS = 2000,
};

static const double site_depth = 0.6;     /* the sites' β₁, beside the view's greatest */
static const double turns = 5;            /* the length of a run, in periods at the Hopf point */
static const double run_tolerance = 1e-7; /* the runs are only drawn */
static const double least_growth = 0.01;  /* e-folds in a run, for a root to count as unstable */

typedef struct {
    HsUnfolding *unfolding;
    HsParameterPlane *plane;
    const HsTakensForm *form;
    HsPoint hopf_at, hopf_beta; /* the site on the Hopf curve */
    double *scales;
    double w0;   /* at the saddle */
    double span; /* of a run */
} Setup;

bool hs_region_portraits_are_complete(const GPtrArray *portraits)
{
    return portraits->len == HS_SITE_COUNT &&
           ((const HsRegionPortrait *)portraits->pdata[HS_SITE_CYCLE])->orbit != NULL;
}

/* The vertex nearest to a point of the (β₁, β₂) view. */
static size_t nearest_vertex(const HsUnfolding *unfolding, const HsCurve *curve, HsPoint beta)
{
    size_t nearest = 0;
    double least = INFINITY;

    for (size_t i = 0; i < curve->count; i++) {
        const HsPoint other = hs_beta_map_apply(unfolding->map, curve->points[i]);
        const double distance = hypot((other.x - beta.x) / hs_range_width(unfolding->beta_box.x),
                                      (other.y - beta.y) / hs_range_width(unfolding->beta_box.y));
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static HsRegionPortrait *add_portrait(Setup *setup, HsSite site, HsPoint at)
{
    HsRegionPortrait *portrait = hs_region_portrait_new(at);

    portrait->site = site;
    g_ptr_array_add(setup->unfolding->portraits, portrait);
    hs_plane_move(setup->plane, at);
    return portrait;
}

/* The history x(θ) = base + w₀ q₀ + w₁ (q₁ + θ q₀). */
typedef struct {
    const Setup *setup;
    const double *base;
    double w0, w1;
} Start;

static void eval_start(double t, double *state, void *data)
{
    const Start *start = data;
    const size_t n = start->setup->plane->field->n;

    hs_copy(n, start->base, state);
    hs_add_scaled(n, start->w0 + t * start->w1, start->setup->form->q0, state);
    hs_add_scaled(n, start->w1, start->setup->form->q1, state);
}

static void add_run(HsRegionPortrait *portrait, Start start)
{
    const HsParameterPlane *plane = start.setup->plane;
    const HsHistory history = {eval_start, &start, NULL};
    const HsRunOptions options = {{0, start.setup->span}, run_tolerance, MOST_RUN_STEPS};
    HsTrajectory *run =
        hs_trajectory_run(plane->field, &history, &options, plane->for_curves.cancellable);

    if (run != NULL)
        g_ptr_array_add(portrait->runs, run);
}

/* A run that comes in from beyond the saddle. At `pace` 1 it has the speed of the curve
 * w₁²/2 = a w₀³/3, which runs into the Bogdanov–Takens point. */
static void add_incoming_run(const Setup *setup, HsRegionPortrait *portrait, const double *base,
                             double pace)
{
    const double w0 = 1.3 * setup->w0;
    const double speed = sqrt(2 * setup->form->a * pow(w0, 3) / 3);

    add_run(portrait, (Start){setup, base, w0, -copysign(pace * speed, w0)});
}

/* Follows both sides of the manifold of the slowest real root that is clearly unstable. */
static void add_manifolds(const Setup *setup, HsRegionPortrait *portrait)
{
    HsParameterPlane *plane = setup->plane;
    const size_t n = plane->field->n;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(plane->field, portrait->saddle);
    g_autoptr(HsSpectrum) spectrum =
        hs_spectrum_find(delta, ROOTS_WANTED, NULL, plane->for_curves.cancellable);
    HsComplex *vectors = g_newa(HsComplex, 2 * n);
    double *direction = g_newa(double, n);
    double root = 0;

    for (size_t i = 0; spectrum != NULL && i < spectrum->count; i++)
        if (cimag(spectrum->roots[i]) == 0 &&
            creal(spectrum->roots[i]) * setup->span > least_growth)
            root = creal(spectrum->roots[i]);
    if (root == 0 || !hs_characteristic_eigenvectors(delta, root, vectors, &vectors[n]))
        return;
    for (size_t i = 0; i < n; i++)
        direction[i] = creal(vectors[i]);
    for (int side = -1; side <= 1; side += 2) {
        HsTrajectory *run =
            hs_manifold_run(plane->field, portrait->saddle, setup->scales, root, direction, side,
                            setup->span + 10 / root, plane->for_curves.cancellable);
        if (run != NULL)
            g_ptr_array_add(portrait->manifolds, run);
    }
}

/* Whether one lies as close to the point's own as those of the other sites do. */
static bool has_equilibrium_nearby(const Setup *setup, HsPoint at)
{
    const size_t n = setup->plane->field->n;
    const double *centre = setup->unfolding->point->state;
    double *saddle = g_newa(double, n);

    hs_copy(n, centre, saddle);
    hs_add_scaled(n, setup->w0, setup->form->q0, saddle);
    hs_plane_move(setup->plane, at);
    const HsEquilibria *equilibria = hs_plane_equilibria(setup->plane, &setup->plane->for_curves);
    for (size_t k = 0; equilibria != NULL && k < equilibria->count; k++)
        if (hs_state_distance(setup->plane->field->model, setup->scales, centre,
                              equilibria->items[k].state) <
            hs_state_distance(setup->plane->field->model, setup->scales, centre, saddle))
            return true;
    return false;
}

static void portray_no_equilibria(Setup *setup, double beta1)
{
    const HsUnfolding *unfolding = setup->unfolding;
    const HsPoint at = hs_beta_map_invert(unfolding->map, (HsPoint){beta1, 0});

    if (has_equilibrium_nearby(setup, at))
        return;

    HsRegionPortrait *portrait = add_portrait(setup, HS_SITE_NO_EQUILIBRIA, at);
    for (int k = 1; k <= 3; k++)
        add_incoming_run(setup, portrait, unfolding->point->state, 0.7 * k);
}

static void portray_fold(Setup *setup, HsSite site, const HsCurve *fold, double beta2)
{
    const size_t n = setup->plane->field->n;
    const size_t i = nearest_vertex(setup->unfolding, fold, (HsPoint){0, beta2});
    HsRegionPortrait *portrait = add_portrait(setup, site, fold->points[i]);

    portrait->saddle = g_memdup2(&fold->states[i * n], n * sizeof(double));
    add_manifolds(setup, portrait);
    for (int k = 1; k <= 3; k++)
        add_incoming_run(setup, portrait, portrait->saddle, 0.7 * k);
    add_run(portrait, (Start){setup, portrait->saddle, 0.2 * setup->w0, 0});
}

/* A site with both equilibria. It is left out unless their roots are those of its region. It takes
 * over the orbit. */
static void portray_pair(Setup *setup, HsSite site, HsPoint at, HsOrbit *orbit)
{
    const HsUnfolding *unfolding = setup->unfolding;
    const bool supercritical = setup->form->a * setup->form->b < 0;
    const bool attracts_nearby = supercritical == (site <= HS_SITE_HOPF);
    g_autoptr(HsOrbit) owned = orbit;
    g_auto(HsTakensPair) pair = {0};

    /* On the Hopf curve the sign of l1 decides, and the count may come out either way. */
    if (!hs_takens_pair_find(setup->plane, unfolding->point, unfolding->map, setup->scales,
                             hs_beta_map_apply(unfolding->map, at), &pair) ||
        (site != HS_SITE_HOPF && pair.attracting != attracts_nearby))
        return;

    HsRegionPortrait *portrait = add_portrait(setup, site, at);
    portrait->orbit = g_steal_pointer(&owned);
    portrait->saddle = g_steal_pointer(&pair.saddle);
    portrait->antisaddle = g_steal_pointer(&pair.antisaddle);
    portrait->antisaddle_stable = attracts_nearby && pair.others == 0;
    add_manifolds(setup, portrait);
    /* Where the saddle's manifold itself winds into the antisaddle, a run would only crowd it. */
    if (!(supercritical && attracts_nearby))
        add_run(portrait, (Start){setup, portrait->antisaddle,
                                  (attracts_nearby ? 0.5 : 0.15) * setup->w0, 0});
}

/* Where the computed homoclinic curve has the sites' β₁, or else the predicted one. */
static double homoclinic_beta2(const Setup *setup)
{
    const HsUnfolding *unfolding = setup->unfolding;
    const double beta1 = setup->hopf_beta.x;

    for (size_t k = 0; k < unfolding->homoclinics->len; k++) {
        const HsCurve *curve = unfolding->homoclinics->pdata[k];
        for (size_t i = 0; i + 1 < curve->count; i++) {
            const HsPoint from = hs_beta_map_apply(unfolding->map, curve->points[i]);
            const HsPoint to = hs_beta_map_apply(unfolding->map, curve->points[i + 1]);
            if ((from.x < beta1) != (to.x < beta1))
                return hs_range_at((HsRange){from.y, to.y}, (beta1 - from.x) / (to.x - from.x));
        }
    }
    return HS_HOMOCLINIC_RATIO * setup->hopf_beta.y;
}

static HsPoint site_at(const Setup *setup, double beta2)
{
    const HsRange view = setup->unfolding->beta_box.y;
    return hs_beta_map_invert(setup->unfolding->map,
                              (HsPoint){setup->hopf_beta.x, CLAMP(beta2, HS_SITE_REACH * view.low,
                                                                  HS_SITE_REACH * view.high)});
}

static void portray_pairs(Setup *setup, const HsField *field)
{
    const HsChart *chart = setup->unfolding->chart;
    GCancellable *cancellable = setup->plane->for_curves.cancellable;
    const double hopf = setup->hopf_beta.y;
    const double loop = homoclinic_beta2(setup);
    const HsPoint cycle_at = site_at(setup, (hopf + loop) / 2);
    HsPoint loop_at = site_at(setup, loop);

    portray_pair(setup, HS_SITE_BEFORE_HOPF, site_at(setup, 1.5 * hopf), NULL);
    portray_pair(setup, HS_SITE_HOPF, setup->hopf_at, NULL);
    if (!(loop / hopf > 0 && loop / hopf < 1))
        return;
    portray_pair(setup, HS_SITE_CYCLE, cycle_at,
                 hs_homoclinic_cycle(chart, field, cycle_at, cancellable));
    HsOrbit *orbit =
        hs_homoclinic_loop(chart, field, setup->unfolding->point, &loop_at, cancellable);
    if (orbit != NULL)
        portray_pair(setup, HS_SITE_HOMOCLINIC, loop_at, orbit);
    portray_pair(setup, HS_SITE_PAST_HOMOCLINIC, site_at(setup, 0.25 * loop), NULL);
}

void hs_region_portraits_find(HsUnfolding *unfolding, const HsField *field, const HsCurve *fold,
                              const HsCurve *hopf, GCancellable *cancellable)
{
    const HsChart *chart = unfolding->chart;
    const HsTakensForm *form = &unfolding->point->takens;
    const HsRange beta1 = unfolding->beta_box.x;
    const double depth = site_depth * (form->a > 0 ? beta1.low : beta1.high);
    const size_t i =
        nearest_vertex(unfolding, hopf, (HsPoint){depth, hs_takens_hopf_beta2(form, depth)});
    g_autoptr(HsParameterPlane) plane = hs_plane_new(field, chart->x, chart->y, cancellable);

    hs_plane_move(plane, hopf->points[i]);
    const HsEquilibria *equilibria = hs_plane_equilibria(plane, &plane->for_curves);
    if (equilibria == NULL || !(hopf->omega[i] > 0))
        return;

    g_autofree double *scales = g_memdup2(equilibria->scales, field->n * sizeof(double));
    Setup setup = {
        .unfolding = unfolding,
        .plane = plane,
        .form = form,
        .hopf_at = hopf->points[i],
        .hopf_beta = hs_beta_map_apply(unfolding->map, hopf->points[i]),
        .scales = scales,
        .w0 = copysign(sqrt(-depth / form->a), form->a),
        .span = turns * 2 * G_PI / hopf->omega[i],
    };
    portray_no_equilibria(&setup, site_depth * (form->a > 0 ? beta1.high : beta1.low));
    portray_fold(&setup, HS_SITE_FIRST_FOLD, fold, setup.hopf_beta.y);
    portray_pairs(&setup, field);
    portray_fold(&setup, HS_SITE_SECOND_FOLD, fold, -setup.hopf_beta.y);
}
