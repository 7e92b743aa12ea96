/* The five sites that have a saddle and an antisaddle share one value of β₁, so that their
 * portraits differ only in the flow around the same two equilibria. */
#include "analysis/unfolding/region-portraits.h"

#include "analysis/chart/path-continuation.h"
#include "analysis/flow/portrait.h"
#include "analysis/homoclinic/homoclinic.h"
#include "analysis/numeric/linear.h"
#include "analysis/spectrum/spectrum.h"
#include "analysis/unfolding/saddle-antisaddle.h"

enum {
    ROOTS_WANTED = 3,
    MOST_RUN_STEPS = 2000,
};

static const double site_depth = 0.6; /* the sites' β₁, beside the view's greatest */
static const double turns = 5;        /* the length of a run, in periods at the Hopf point */
static const double run_tolerance = 1e-7;

typedef struct {
    HsUnfolding *unfolding;
    HsParameterPlane *plane;
    const HsTakensForm *form;
    HsPoint hopf_at, hopf_beta; /* the site on the Hopf curve */
    double *scales;
    double w0;   /* at the saddle */
    double span; /* of a run */
} Studio;

static void portrait_free(void *data)
{
    HsRegionPortrait *portrait = data;

    g_free(portrait->saddle);
    g_free(portrait->antisaddle);
    g_ptr_array_unref(portrait->manifolds);
    g_ptr_array_unref(portrait->runs);
    g_clear_pointer(&portrait->orbit, hs_orbit_unref);
    g_free(portrait);
}

GPtrArray *hs_region_portraits_new(void)
{
    return g_ptr_array_new_with_free_func(portrait_free);
}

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
        const HsPoint other = hs_unfolding_to_beta(unfolding, curve->points[i]);
        const double distance = hypot((other.x - beta.x) / hs_range_width(unfolding->beta_box.x),
                                      (other.y - beta.y) / hs_range_width(unfolding->beta_box.y));
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static HsRegionPortrait *add_portrait(Studio *studio, HsSite site, HsPoint at)
{
    HsRegionPortrait *portrait = g_new0(HsRegionPortrait, 1);

    portrait->site = site;
    portrait->at = at;
    portrait->manifolds = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trajectory_free);
    portrait->runs = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trajectory_free);
    g_ptr_array_add(studio->unfolding->portraits, portrait);
    hs_plane_move(studio->plane, at);
    return portrait;
}

/* The history x(θ) = base + w₀ q₀ + w₁ (q₁ + θ q₀). */
typedef struct {
    const Studio *studio;
    const double *base;
    double w0, w1;
} Start;

static void eval_start(double t, double *state, void *data)
{
    const Start *start = data;
    const size_t n = start->studio->plane->field->n;

    hs_copy(n, start->base, state);
    hs_add_scaled(n, start->w0 + t * start->w1, start->studio->form->q0, state);
    hs_add_scaled(n, start->w1, start->studio->form->q1, state);
}

static void add_run(HsRegionPortrait *portrait, Start start)
{
    const HsParameterPlane *plane = start.studio->plane;
    const HsHistory history = {eval_start, &start, NULL};
    const HsRunOptions options = {{0, start.studio->span}, run_tolerance, MOST_RUN_STEPS};
    HsTrajectory *run = hs_trajectory_run(plane->field, &history, &options, plane->cancellable);

    if (run != NULL)
        g_ptr_array_add(portrait->runs, run);
}

/* A run that comes in from beyond the saddle. At `pace` 1 it has the speed of the curve
 * w₁²/2 = a w₀³/3, which runs into the Bogdanov–Takens point. */
static void add_incoming_run(const Studio *studio, HsRegionPortrait *portrait, const double *base,
                             double pace)
{
    const double w0 = 1.3 * studio->w0;
    const double speed = sqrt(2 * studio->form->a * pow(w0, 3) / 3);

    add_run(portrait, (Start){studio, base, w0, -copysign(pace * speed, w0)});
}

/* Follows both sides of the manifold of the slowest real root that is clearly unstable. */
static void add_manifolds(const Studio *studio, HsRegionPortrait *portrait)
{
    HsParameterPlane *plane = studio->plane;
    const size_t n = plane->field->n;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(plane->field, portrait->saddle);
    g_autoptr(HsSpectrum) spectrum =
        hs_spectrum_find(delta, ROOTS_WANTED, NULL, plane->cancellable);
    HsComplex *vectors = g_newa(HsComplex, 2 * n);
    double *direction = g_newa(double, n);
    double root = 0;

    for (size_t i = 0; spectrum != NULL && i < spectrum->count; i++)
        if (cimag(spectrum->roots[i]) == 0 && creal(spectrum->roots[i]) * studio->span > 0.01)
            root = creal(spectrum->roots[i]);
    if (root == 0 || !hs_characteristic_eigenvectors(delta, root, vectors, &vectors[n]))
        return;
    for (size_t i = 0; i < n; i++)
        direction[i] = creal(vectors[i]);
    for (int side = -1; side <= 1; side += 2) {
        HsTrajectory *run =
            hs_manifold_run(plane->field, portrait->saddle, studio->scales, root, direction, side,
                            studio->span + 10 / root, plane->cancellable);
        if (run != NULL)
            g_ptr_array_add(portrait->manifolds, run);
    }
}

/* Whether one lies as close to the point's own as those of the other sites do. */
static bool has_equilibrium_nearby(const Studio *studio, HsPoint at)
{
    const size_t n = studio->plane->field->n;
    const double *centre = studio->unfolding->point->state;
    double *saddle = g_newa(double, n);

    hs_copy(n, centre, saddle);
    hs_add_scaled(n, studio->w0, studio->form->q0, saddle);
    hs_plane_move(studio->plane, at);
    const HsEquilibria *equilibria = hs_plane_equilibria(studio->plane, &studio->plane->for_curves);
    for (size_t k = 0; equilibria != NULL && k < equilibria->count; k++)
        if (hs_state_distance(n, studio->scales, centre, equilibria->items[k].state) <
            hs_state_distance(n, studio->scales, centre, saddle))
            return true;
    return false;
}

static void portray_emptiness(Studio *studio, double beta1)
{
    const HsUnfolding *unfolding = studio->unfolding;
    const HsPoint at = hs_unfolding_from_beta(unfolding, (HsPoint){beta1, 0});

    if (has_equilibrium_nearby(studio, at))
        return;

    HsRegionPortrait *portrait = add_portrait(studio, HS_SITE_NO_EQUILIBRIA, at);
    for (int k = 1; k <= 3; k++)
        add_incoming_run(studio, portrait, unfolding->point->state, 0.7 * k);
}

static void portray_fold(Studio *studio, HsSite site, const HsCurve *fold, double beta2)
{
    const size_t n = studio->plane->field->n;
    const size_t i = nearest_vertex(studio->unfolding, fold, (HsPoint){0, beta2});
    HsRegionPortrait *portrait = add_portrait(studio, site, fold->points[i]);

    portrait->saddle = g_memdup2(&fold->states[i * n], n * sizeof(double));
    add_manifolds(studio, portrait);
    for (int k = 1; k <= 3; k++)
        add_incoming_run(studio, portrait, portrait->saddle, 0.7 * k);
    add_run(portrait, (Start){studio, portrait->saddle, 0.2 * studio->w0, 0});
}

/* A site with both equilibria. It is left out unless their roots are those of its region. It takes
 * over the orbit. */
static void portray_pair(Studio *studio, HsSite site, HsPoint at, HsOrbit *orbit)
{
    const HsUnfolding *unfolding = studio->unfolding;
    const bool supercritical = studio->form->a * studio->form->b < 0;
    const bool attracts_nearby = supercritical == (site <= HS_SITE_HOPF);
    g_autoptr(HsOrbit) owned = orbit;
    g_auto(HsTakensPair) pair = {0};

    /* On the Hopf curve the sign of l1 decides, and the count may come out either way. */
    if (!hs_takens_pair_find(studio->plane, unfolding->point, unfolding->map, studio->scales,
                             hs_unfolding_to_beta(unfolding, at), &pair) ||
        (site != HS_SITE_HOPF && pair.attracting != attracts_nearby))
        return;

    HsRegionPortrait *portrait = add_portrait(studio, site, at);
    portrait->orbit = g_steal_pointer(&owned);
    portrait->saddle = g_steal_pointer(&pair.saddle);
    portrait->antisaddle = g_steal_pointer(&pair.antisaddle);
    portrait->antisaddle_stable = attracts_nearby && pair.others == 0;
    add_manifolds(studio, portrait);
    /* Where the saddle's manifold itself winds into the antisaddle, a run would only crowd it. */
    if (!(supercritical && attracts_nearby))
        add_run(portrait, (Start){studio, portrait->antisaddle,
                                  (attracts_nearby ? 0.5 : 0.15) * studio->w0, 0});
}

/* Where the computed homoclinic curve has the sites' β₁, or else the predicted one. */
static double homoclinic_beta2(const Studio *studio)
{
    const HsUnfolding *unfolding = studio->unfolding;
    const double beta1 = studio->hopf_beta.x;

    for (size_t k = 0; k < unfolding->homoclinics->len; k++) {
        const HsCurve *curve = unfolding->homoclinics->pdata[k];
        for (size_t i = 0; i + 1 < curve->count; i++) {
            const HsPoint from = hs_unfolding_to_beta(unfolding, curve->points[i]);
            const HsPoint to = hs_unfolding_to_beta(unfolding, curve->points[i + 1]);
            if ((from.x < beta1) != (to.x < beta1))
                return hs_range_at((HsRange){from.y, to.y}, (beta1 - from.x) / (to.x - from.x));
        }
    }
    return HS_HOMOCLINIC_RATIO * studio->hopf_beta.y;
}

static HsPoint site_at(const Studio *studio, double beta2)
{
    const HsRange view = studio->unfolding->beta_box.y;
    return hs_unfolding_from_beta(
        studio->unfolding,
        (HsPoint){studio->hopf_beta.x, CLAMP(beta2, 0.9 * view.low, 0.9 * view.high)});
}

static void portray_pairs(Studio *studio, const HsField *field)
{
    const HsChart *chart = studio->unfolding->chart;
    GCancellable *cancellable = studio->plane->cancellable;
    const double hopf = studio->hopf_beta.y;
    const double loop = homoclinic_beta2(studio);
    const HsPoint cycle_at = site_at(studio, (hopf + loop) / 2);
    HsPoint loop_at = site_at(studio, loop);

    portray_pair(studio, HS_SITE_BEFORE_HOPF, site_at(studio, 1.5 * hopf), NULL);
    portray_pair(studio, HS_SITE_HOPF, studio->hopf_at, NULL);
    if (!(loop / hopf > 0 && loop / hopf < 1))
        return;
    portray_pair(studio, HS_SITE_CYCLE, cycle_at,
                 hs_homoclinic_cycle(chart, field, cycle_at, cancellable));
    HsOrbit *orbit =
        hs_homoclinic_loop(chart, field, studio->unfolding->point, &loop_at, cancellable);
    if (orbit != NULL)
        portray_pair(studio, HS_SITE_HOMOCLINIC, loop_at, orbit);
    portray_pair(studio, HS_SITE_PAST_HOMOCLINIC, site_at(studio, 0.25 * loop), NULL);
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
    Studio studio = {
        .unfolding = unfolding,
        .plane = plane,
        .form = form,
        .hopf_at = hopf->points[i],
        .hopf_beta = hs_unfolding_to_beta(unfolding, hopf->points[i]),
        .scales = scales,
        .w0 = copysign(sqrt(-depth / form->a), form->a),
        .span = turns * 2 * G_PI / hopf->omega[i],
    };
    portray_emptiness(&studio, site_depth * (form->a > 0 ? beta1.high : beta1.low));
    portray_fold(&studio, HS_SITE_FIRST_FOLD, fold, studio.hopf_beta.y);
    portray_pairs(&studio, field);
    portray_fold(&studio, HS_SITE_SECOND_FOLD, fold, -studio.hopf_beta.y);
}
