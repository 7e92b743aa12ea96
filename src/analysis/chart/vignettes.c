/* The five sites that have a saddle and an antisaddle share one value of β₁, so that their
 * portraits differ only in the flow around the same two equilibria. */
#include "analysis/chart/vignettes.h"

#include "analysis/chart/homoclinic.h"
#include "analysis/chart/takens-pair.h"
#include "analysis/chart/transport.h"
#include "analysis/flow/portrait.h"
#include "analysis/numeric/linear.h"
#include "analysis/stability/spectrum.h"

enum {
    ROOTS_WANTED = 3,
    MOST_RUN_STEPS = 2000,
};

static const double site_depth = 0.6; /* the sites' β₁, beside the view's greatest */
static const double turns = 5;        /* the length of a run, in periods at the Hopf point */
static const double run_tolerance = 1e-7;

typedef struct {
    HsUnfolding *unfolding;
    HsSheet *sheet;
    const HsTakensForm *form;
    HsPoint hopf_at, hopf_beta; /* the site on the Hopf curve */
    double *scales;
    double w0;   /* at the saddle */
    double span; /* of a run */
} Studio;

static void vignette_free(void *data)
{
    HsVignette *vignette = data;

    g_free(vignette->saddle);
    g_free(vignette->antisaddle);
    g_ptr_array_unref(vignette->manifolds);
    g_ptr_array_unref(vignette->runs);
    g_clear_pointer(&vignette->orbit, hs_orbit_unref);
    g_free(vignette);
}

GPtrArray *hs_vignettes_new(void)
{
    return g_ptr_array_new_with_free_func(vignette_free);
}

bool hs_vignettes_are_complete(const GPtrArray *vignettes)
{
    return vignettes->len == HS_SITE_COUNT &&
           ((const HsVignette *)vignettes->pdata[HS_SITE_CYCLE])->orbit != NULL;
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

static HsVignette *add_vignette(Studio *studio, HsSite site, HsPoint at)
{
    HsVignette *vignette = g_new0(HsVignette, 1);

    vignette->site = site;
    vignette->at = at;
    vignette->manifolds = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trajectory_free);
    vignette->runs = g_ptr_array_new_with_free_func((GDestroyNotify)hs_trajectory_free);
    g_ptr_array_add(studio->unfolding->vignettes, vignette);
    hs_sheet_move(studio->sheet, at);
    return vignette;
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
    const size_t n = start->studio->sheet->field->n;

    hs_copy(n, start->base, state);
    hs_add_scaled(n, start->w0 + t * start->w1, start->studio->form->q0, state);
    hs_add_scaled(n, start->w1, start->studio->form->q1, state);
}

static void add_run(HsVignette *vignette, Start start)
{
    const HsSheet *sheet = start.studio->sheet;
    const HsHistory history = {eval_start, &start, NULL};
    const HsRunOptions options = {{0, start.studio->span}, run_tolerance, MOST_RUN_STEPS};
    HsTrajectory *run = hs_trajectory_run(sheet->field, &history, &options, sheet->cancellable);

    if (run != NULL)
        g_ptr_array_add(vignette->runs, run);
}

/* A run that comes in from beyond the saddle. At `pace` 1 it has the speed of the curve
 * w₁²/2 = a w₀³/3, which runs into the Bogdanov–Takens point. */
static void add_incoming_run(const Studio *studio, HsVignette *vignette, const double *base,
                             double pace)
{
    const double w0 = 1.3 * studio->w0;
    const double speed = sqrt(2 * studio->form->a * pow(w0, 3) / 3);

    add_run(vignette, (Start){studio, base, w0, -copysign(pace * speed, w0)});
}

/* Follows both sides of the manifold of the slowest real root that is clearly unstable. */
static void add_manifolds(const Studio *studio, HsVignette *vignette)
{
    HsSheet *sheet = studio->sheet;
    const size_t n = sheet->field->n;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(sheet->field, vignette->saddle);
    g_autoptr(HsSpectrum) spectrum =
        hs_spectrum_find(delta, ROOTS_WANTED, NULL, sheet->cancellable);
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
            hs_manifold_run(sheet->field, vignette->saddle, studio->scales, root, direction, side,
                            studio->span + 10 / root, sheet->cancellable);
        if (run != NULL)
            g_ptr_array_add(vignette->manifolds, run);
    }
}

/* Whether one lies as close to the point's own as those of the other sites do. */
static bool has_equilibrium_nearby(const Studio *studio, HsPoint at)
{
    const size_t n = studio->sheet->field->n;
    const double *centre = studio->unfolding->point->state;
    double *saddle = g_newa(double, n);

    hs_copy(n, centre, saddle);
    hs_add_scaled(n, studio->w0, studio->form->q0, saddle);
    hs_sheet_move(studio->sheet, at);
    const HsEquilibria *equilibria = hs_sheet_equilibria(studio->sheet, &studio->sheet->for_curves);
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

    HsVignette *vignette = add_vignette(studio, HS_SITE_NO_EQUILIBRIA, at);
    for (int k = 1; k <= 3; k++)
        add_incoming_run(studio, vignette, unfolding->point->state, 0.7 * k);
}

static void portray_fold(Studio *studio, HsSite site, const HsCurve *fold, double beta2)
{
    const size_t n = studio->sheet->field->n;
    const size_t i = nearest_vertex(studio->unfolding, fold, (HsPoint){0, beta2});
    HsVignette *vignette = add_vignette(studio, site, fold->points[i]);

    vignette->saddle = g_memdup2(&fold->states[i * n], n * sizeof(double));
    add_manifolds(studio, vignette);
    for (int k = 1; k <= 3; k++)
        add_incoming_run(studio, vignette, vignette->saddle, 0.7 * k);
    add_run(vignette, (Start){studio, vignette->saddle, 0.2 * studio->w0, 0});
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
    if (!hs_takens_pair_find(studio->sheet, unfolding->point, unfolding->map, studio->scales,
                             hs_unfolding_to_beta(unfolding, at), &pair) ||
        (site != HS_SITE_HOPF && pair.attracting != attracts_nearby))
        return;

    HsVignette *vignette = add_vignette(studio, site, at);
    vignette->orbit = g_steal_pointer(&owned);
    vignette->saddle = g_steal_pointer(&pair.saddle);
    vignette->antisaddle = g_steal_pointer(&pair.antisaddle);
    vignette->antisaddle_stable = attracts_nearby && pair.others == 0;
    add_manifolds(studio, vignette);
    /* Where the saddle's manifold itself winds into the antisaddle, a run would only crowd it. */
    if (!(supercritical && attracts_nearby))
        add_run(vignette, (Start){studio, vignette->antisaddle,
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
    GCancellable *cancellable = studio->sheet->cancellable;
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

void hs_vignettes_find(HsUnfolding *unfolding, const HsField *field, const HsCurve *fold,
                       const HsCurve *hopf, GCancellable *cancellable)
{
    const HsChart *chart = unfolding->chart;
    const HsTakensForm *form = &unfolding->point->takens;
    const HsRange beta1 = unfolding->beta_box.x;
    const double depth = site_depth * (form->a > 0 ? beta1.low : beta1.high);
    const size_t i =
        nearest_vertex(unfolding, hopf, (HsPoint){depth, hs_takens_hopf_beta2(form, depth)});
    g_autoptr(HsSheet) sheet = hs_sheet_new(field, chart->x, chart->y, cancellable);

    hs_sheet_move(sheet, hopf->points[i]);
    const HsEquilibria *equilibria = hs_sheet_equilibria(sheet, &sheet->for_curves);
    if (equilibria == NULL || !(hopf->omega[i] > 0))
        return;

    g_autofree double *scales = g_memdup2(equilibria->scales, field->n * sizeof(double));
    Studio studio = {
        .unfolding = unfolding,
        .sheet = sheet,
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
