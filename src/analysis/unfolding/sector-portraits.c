#include "analysis/unfolding/sector-portraits.h"

#include "analysis/chart/parameter-plane.h"
#include "analysis/numeric/linear.h"
#include "analysis/unfolding/amplitude-portrait.h"
#include "analysis/unfolding/sectors.h"

enum {
    MOST_RUN_STEPS = 2000,
    ORBIT_SAMPLES = 200,
};

static const double run_tolerance = 1e-7;   /* the runs are only drawn */
static const double e_folds = 4;            /* the length of a run beside a cusp */
static const HsRange spiral_turns = {3, 7}; /* that of a spiral */
static const double least_pitch = 0.06; /* e-folds in a turn; a tighter spiral reads as a cycle */
static const double transient = 0.12;   /* of a run, until it has reached the centre manifold */
static const double frame_margin = 1.35;

typedef struct {
    HsUnfolding *unfolding;
    HsParameterPlane *plane;
    HsAmplitudeFlow flow;
    HsRegionPortrait *portrait;
    double *scales;
} Site;

static HsInvariantSet *set_at(const Site *site, size_t index)
{
    return &g_array_index(site->portrait->sets, HsInvariantSet, index);
}

static double offset_of(const Site *site, const double *state)
{
    return hs_unfolding_offset(site->unfolding, site->plane->field->model->n_differential, state);
}

/* The state on the centre manifold, to first order, that has this w and no oscillation. */
static void predict_state(const Site *site, double w, double *state)
{
    const HsSpecialPoint *point = site->unfolding->point;
    const size_t n = site->plane->field->n;

    hs_copy(n, point->state, state);
    hs_add_scaled(n, site->portrait->at.x - point->at.x, point->form.drift, state);
    hs_add_scaled(n, site->portrait->at.y - point->at.y, &point->form.drift[n], state);
    for (size_t i = 0; i < n; i++)
        state[i] += w * creal(point->form.modes[i]);
}

/* Gives each equilibrium of the normal form that of the model. They must differ, and keep their
 * order. */
static bool find_equilibria(const Site *site)
{
    const HsField *field = site->plane->field;
    const double apart = 0.05 * site->unfolding->size * site->flow.system->reach[0];
    double last = -INFINITY;

    for (size_t i = 0; i < site->portrait->sets->len && set_at(site, i)->dimension == 0; i++) {
        HsInvariantSet *set = set_at(site, i);

        set->state = g_new(double, field->n);
        predict_state(site, set->place.x, set->state);
        if (!hs_equilibrium_refine(site->plane->field, site->scales, set->state) ||
            hs_plane_count_roots(site->plane, set->state) !=
                set->unstable + site->unfolding->point->form.others_unstable ||
            !(offset_of(site, set->state) > last + apart))
            return false;
        last = offset_of(site, set->state);
    }
    return true;
}

static HsRange offsets_on(const Site *site, const HsOrbit *orbit)
{
    double *state = g_newa(double, orbit->n);
    HsRange range = HS_RANGE_EMPTY;

    for (int k = 0; k < ORBIT_SAMPLES; k++) {
        hs_orbit_eval(orbit, hs_orbit_phase(orbit, (double)k / ORBIT_SAMPLES), state);
        hs_range_include(&range, offset_of(site, state));
    }
    return range;
}

/* Around a generalized Hopf point, two cycles come from their fold and one from the Hopf curve. */
static bool find_cycles(const Site *site)
{
    const HsUnfolding *unfolding = site->unfolding;
    const GPtrArray *folds = unfolding->cycle_curves->curves;
    const size_t count = site->portrait->sets->len - 1;
    GCancellable *cancellable = site->plane->for_curves.cancellable;
    g_autoptr(GPtrArray) orbits =
        count == 2 && folds->len > 0
            ? hs_cycle_curve_orbits_beside(unfolding->chart, site->plane->field, folds->pdata[0],
                                           site->portrait->at, cancellable)
            : g_ptr_array_new_with_free_func((GDestroyNotify)hs_orbit_unref);
    HsOrbit *single = count == 1 ? hs_homoclinic_cycle(unfolding->chart, site->plane->field,
                                                       site->portrait->at, cancellable)
                                 : NULL;

    if (single != NULL)
        g_ptr_array_add(orbits, single);
    for (size_t i = 1; i <= count; i++) {
        HsInvariantSet *set = set_at(site, i);
        for (size_t k = 0; k < orbits->len && set->orbit == NULL; k++)
            if (((HsOrbit *)orbits->pdata[k])->unstable ==
                set->unstable + unfolding->point->form.others_unstable)
                set->orbit = hs_orbit_ref(orbits->pdata[k]);
        if (set->orbit == NULL)
            return false;
    }
    return true;
}

/* The history x(θ) = base + 2r Re(q e^(iωθ)). */
typedef struct {
    const Site *site;
    const double *base;
    double r;
} Start;

static void eval_start(double t, double *state, void *data)
{
    const Start *start = data;
    const HsSpecialPoint *point = start->site->unfolding->point;

    for (size_t i = 0; i < start->site->plane->field->n; i++)
        state[i] = start->base[i] +
                   2 * start->r * creal(point->form.modes[i] * cexp(I * point->omega[0] * t));
}

static void add_run(const Site *site, Start start, double span)
{
    const HsHistory history = {eval_start, &start, NULL};
    const HsRunOptions options = {{0, span}, run_tolerance, MOST_RUN_STEPS};
    HsTrajectory *run = hs_trajectory_run(site->plane->field, &history, &options,
                                          site->plane->for_curves.cancellable);

    if (run == NULL)
        return;
    while (run->first < run->count && run->times[run->first] < transient * span)
        run->first++;
    g_ptr_array_add(site->portrait->runs, run);
}

/* A run from one amplitude, where that stays on the centre manifold and can be read. */
static void add_run_from(const Site *site, double amplitude)
{
    const double omega = site->flow.system->omega;
    const double rate = fabs(hs_amplitude_rate(&site->flow, (HsPoint){amplitude, 0}).x);
    double *base = g_newa(double, site->plane->field->n);

    if (site->unfolding->point->form.others_unstable > 0)
        return;
    if (omega == 0) {
        predict_state(site, amplitude, base);
        add_run(site, (Start){site, base, 0}, e_folds / fabs(site->flow.beta.y));
        return;
    }

    const double period = 2 * G_PI / omega, pitch = period * rate / amplitude;
    if (pitch > least_pitch)
        add_run(site, (Start){site, set_at(site, 0)->state, amplitude},
                period * CLAMP(1 / pitch, spiral_turns.low, spiral_turns.high));
}

/* An arrow along the axis of w, between a set and the next thing on one side of it. */
static void add_drift(const Site *site, const HsInvariantSet *set, double from, double to)
{
    GArray *line = g_array_new(false, false, sizeof(HsPoint));
    const bool away = set->unstable > 0;

    g_array_append_vals(line, (HsPoint[]){{away ? from : to, 0}, {away ? to : from, 0}}, 2);
    g_ptr_array_add(site->portrait->lines, line);
}

static void add_runs(const Site *site)
{
    const size_t count = site->portrait->sets->len;
    const double beyond = (site->flow.system->radial[0] ? 0.3 : 0.8) * site->unfolding->size *
                          site->flow.system->reach[0];

    if (!site->flow.system->radial[0])
        add_run_from(site, set_at(site, 0)->place.x - beyond);
    for (size_t i = 0; i + 1 < count; i++) {
        const HsRange gap = {set_at(site, i)->place.x, set_at(site, i + 1)->place.x};
        const double from_repeller = site->flow.system->radial[0] ? 0.3 : 0.05;

        add_run_from(site, hs_range_at(gap, set_at(site, i)->unstable > 0 ? from_repeller
                                                                          : 1 - from_repeller));
    }
    add_run_from(site, set_at(site, count - 1)->place.x +
                           (count == 1 && site->flow.system->radial[0] ? 3 : 1) * beyond);
}

static void portray_equilibria(const Site *site)
{
    HsRegionPortrait *portrait = site->portrait;
    const size_t count = portrait->sets->len;
    const double reach = site->unfolding->size * site->flow.system->reach[0];
    const double middle = (offset_of(site, set_at(site, 0)->state) +
                           offset_of(site, set_at(site, count - 1)->state)) /
                          2;
    const double speed = fabs(site->flow.beta.y) * reach / 2;

    portrait->frame = (HsBox){{middle - reach, middle + reach}, {-speed, speed}};
    for (size_t i = 0; i < count; i++)
        set_at(site, i)->place.x = offset_of(site, set_at(site, i)->state);
    add_drift(site, set_at(site, 0), set_at(site, 0)->place.x, portrait->frame.x.low);
    for (size_t i = 0; i < count; i++)
        add_drift(site, set_at(site, i), set_at(site, i)->place.x,
                  i + 1 < count ? set_at(site, i + 1)->place.x : portrait->frame.x.high);
}

static void portray_cycles(const Site *site)
{
    HsRegionPortrait *portrait = site->portrait;
    const size_t count = portrait->sets->len;
    const double centre = set_at(site, 0)->place.x = offset_of(site, set_at(site, 0)->state);
    const double usual = 2 * site->unfolding->size * site->flow.system->reach[0];
    const HsRange outermost = count > 1 ? offsets_on(site, set_at(site, count - 1)->orbit)
                                        : (HsRange){centre - usual, centre + usual};
    const double reach = frame_margin * hs_range_width(outermost) / 2;
    const double speed = site->flow.system->omega * reach;
    HsRange inner = {centre, centre};

    portrait->frame =
        (HsBox){{hs_range_at(outermost, 0.5) - reach, hs_range_at(outermost, 0.5) + reach},
                {-speed, speed}};
    for (size_t i = 0; i < count; i++) {
        const HsRange outer =
            i + 1 < count ? offsets_on(site, set_at(site, i + 1)->orbit) : portrait->frame.x;

        add_drift(site, set_at(site, i), inner.low, outer.low);
        add_drift(site, set_at(site, i), inner.high, outer.high);
        inner = outer;
    }
}

/* The amplitudes' plane looks the same at every size, but for the cubic term that decides on a
 * torus. That shows best at size 1. */
static bool portray_amplitudes(const Site *site)
{
    HsRegionPortrait *portrait = site->portrait;
    const HsAmplitudeFlow flow =
        hs_amplitude_flow_in(site->flow.system, portrait->sector, 1, HS_SITE_RADIUS);

    g_array_set_size(portrait->sets, 0);
    return hs_amplitude_portrait_fill(portrait, &flow);
}

/* A third equilibrium may be stable throughout, and would hide the regions. */
static void shade(const Site *site)
{
    HsUnfolding *unfolding = site->unfolding;

    for (size_t i = 0; i < site->portrait->sets->len && unfolding->shading == NULL; i++) {
        const HsInvariantSet *set = set_at(site, i);
        if (set->state != NULL && (set->unstable + unfolding->point->form.others_unstable) % 2 == 0)
            unfolding->shading =
                hs_shading_find(unfolding->chart, site->plane->field, set->state, site->scales,
                                NULL, site->plane->for_curves.cancellable);
    }
}

static bool portray(Site *site)
{
    const HsSpecialKind kind = site->unfolding->point->kind;

    hs_plane_move(site->plane, site->portrait->at);
    const HsEquilibria *equilibria = hs_plane_equilibria(site->plane, &site->plane->for_curves);
    if (equilibria == NULL)
        return false;

    g_autofree double *scales =
        g_memdup2(equilibria->scales, site->plane->field->n * sizeof(double));
    site->scales = scales;
    hs_amplitude_steady_states(&site->flow, site->portrait->sets);
    if (!find_equilibria(site) || (kind == HS_GENERALIZED_HOPF && !find_cycles(site)))
        return false;
    if (kind != HS_CUSP)
        shade(site);
    if (hs_unfolding_shows_amplitudes(site->unfolding))
        return portray_amplitudes(site);
    add_runs(site);
    (kind == HS_CUSP ? portray_equilibria : portray_cycles)(site);
    return true;
}

bool hs_sector_portraits_find(HsUnfolding *unfolding, const HsField *field,
                              GCancellable *cancellable)
{
    const HsAmplitudeSystem *system = unfolding->system;
    g_autoptr(HsParameterPlane) plane =
        hs_plane_new(field, unfolding->chart->x, unfolding->chart->y, cancellable);
    double angles[HS_MOST_BORDERS];

    hs_sector_angles(unfolding, unfolding->size, HS_SITE_RADIUS, angles);
    for (size_t k = 0; k < system->n_borders; k++) {
        const double middle =
            angles[k] + hs_angle_between(angles[k], angles[(k + 1) % system->n_borders]) / 2;
        const HsPoint beta = hs_view_beta(unfolding->beta_box, HS_SITE_RADIUS * cexp(I * middle));
        g_autoptr(HsRegionPortrait) portrait =
            hs_region_portrait_new(hs_beta_map_invert(unfolding->map, beta));
        Site site = {unfolding, plane,
                     hs_amplitude_flow_in(system, k, unfolding->size, HS_SITE_RADIUS), portrait,
                     NULL};

        portrait->sector = k;
        if (portray(&site))
            g_ptr_array_add(unfolding->portraits, g_steal_pointer(&portrait));
    }
    return unfolding->portraits->len == system->n_borders;
}
