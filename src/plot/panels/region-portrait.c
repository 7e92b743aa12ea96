#include "plot/panels/region-portrait.h"

#include "plot/panels/common.h"

enum {
    MOST_TERMS = 4 /* of w that are spelt out */
};

typedef struct {
    HsSketch *sketch;
    const HsUnfolding *unfolding;
    size_t n;
} View;

static double offset_of(const View *view, const double *state)
{
    return hs_unfolding_offset(view->unfolding, view->n, state);
}

/* Adds (w, ẇ) at the middle one of three samples (t, w), by the parabola through them. */
static void add_state(const View *view, const HsPoint samples[3])
{
    double before = samples[1].x - samples[0].x, after = samples[2].x - samples[1].x;
    double slope_before = (samples[1].y - samples[0].y) / before;
    double slope_after = (samples[2].y - samples[1].y) / after;
    double rate = (after * slope_before + before * slope_after) / (before + after);
    if (isfinite(rate))
        hs_sketch_add(view->sketch, (HsPoint){samples[1].y, rate});
}

static void add_trajectories(const View *view, const GPtrArray *trajectories, HsLook look)
{
    for (size_t k = 0; trajectories && k < trajectories->len; k++) {
        const HsTrajectory *trajectory = trajectories->pdata[k];
        HsPoint samples[3] = {HS_GAP, HS_GAP, HS_GAP};
        hs_sketch_begin(view->sketch,
                        (HsMark){.look = look, .course = HS_COURSE_WINDING, .arrows = 1});
        for (size_t i = trajectory->first; i < trajectory->count; i++) {
            samples[0] = samples[1];
            samples[1] = samples[2];
            samples[2] = (HsPoint){trajectory->times[i],
                                   offset_of(view, trajectory->outputs + i * trajectory->width)};
            add_state(view, samples);
        }
    }
}

static void add_orbit(const View *view, const HsOrbit *orbit, HsLook look)
{
    const int segments = 200;
    const double step = 1e-5;
    g_autofree double *state = g_new(double, orbit->n);
    hs_sketch_begin(view->sketch, (HsMark){.look = look, .arrows = 1});
    for (int k = 0; k <= segments; k++) {
        HsPoint samples[3];
        for (int i = 0; i < 3; i++) {
            double phase = hs_orbit_phase(orbit, (double)k / segments) + (i - 1) * step;
            hs_orbit_eval(orbit, phase, state);
            samples[i] = (HsPoint){phase * orbit->period, offset_of(view, state)};
        }
        add_state(view, samples);
    }
}

static void add_equilibrium(const View *view, const double *state, HsEquilibriumType type)
{
    HsLook look = hs_look_of_equilibrium(type);
    look.weight *= 0.75;
    if (state)
        hs_sketch_symbol(view->sketch, (HsMark){.look = look},
                         (HsPoint){offset_of(view, state), 0});
}

static bool is_fold(HsSite site)
{
    return site == HS_SITE_FIRST_FOLD || site == HS_SITE_SECOND_FOLD;
}

/* Half the offset from the node or focus to the saddle, or NaN without both. */
static double half_gap(const View *view, const HsRegionPortrait *portrait)
{
    if (!portrait->saddle || !portrait->antisaddle)
        return NAN;
    return (offset_of(view, portrait->saddle) - offset_of(view, portrait->antisaddle)) / 2;
}

/* With equilibria at w = ±d the normal form's loop runs from the saddle to 2d beyond the other one,
 * with |ẇ| up to (4/√6) √|a| |d|^(3/2). A portrait without them takes the scale of the others. */
static void fit(const View *view, const HsUnfolding *unfolding, const HsRegionPortrait *portrait)
{
    double d = half_gap(view, portrait);
    HsRange reach = {-2.3, 1.6}; /* in units of d */
    for (size_t i = 0; i < unfolding->portraits->len && !isnormal(d); i++) {
        d = half_gap(view, unfolding->portraits->pdata[i]);
        reach = (HsRange){-2, 2};
    }
    if (!isnormal(d)) {
        for (size_t i = 0; i < view->sketch->points->len; i++)
            hs_sketch_show(view->sketch, g_array_index(view->sketch->points, HsPoint, i));
        return;
    }
    double middle =
        portrait->saddle ? offset_of(view, portrait->saddle) - (portrait->antisaddle ? d : 0) : 0;
    double speed = 1.2 * 4 / sqrt(6) * sqrt(fabs(unfolding->point->takens.a)) * pow(fabs(d), 1.5);
    hs_sketch_show(view->sketch, (HsPoint){middle + reach.high * d, speed});
    hs_sketch_show(view->sketch, (HsPoint){middle + reach.low * d, -speed});
}

/* "0.6 Δx − 0.8 Δy", or NULL where that would be long. */
static const char *phrase_offset(const View *view, const HsModel *model)
{
    GPtrArray *texts = view->sketch->texts;
    const char *sum = "";
    for (size_t i = 0, terms = 0; i < view->n; i++) {
        const double weight = view->unfolding->direction[i];
        if (fabs(weight) < 1e-9)
            continue;
        if (++terms > MOST_TERMS)
            return NULL;
        const char *sign = terms == 1 ? (weight < 0 ? "−" : "") : weight < 0 ? " − " : " + ";
        const char *size = hs_keep(texts, hs_word_number(fabs(weight), 3));
        sum = hs_phrase(texts, "%s%s%sΔ%s", sum, sign,
                        g_str_equal(size, "1") ? "" : hs_phrase(texts, "%s\u00a0", size),
                        hs_phrase_output(texts, model, i));
    }
    return sum;
}

static const char *explain_offset(const View *view, const HsModel *model)
{
    GPtrArray *texts = view->sketch->texts;
    const HsSpecialKind kind = view->unfolding->point->kind;
    const char *offset = phrase_offset(view, model), *w = view->sketch->x.symbol;
    const char *rate = view->sketch->y.symbol;
    const char *named = offset ? hs_phrase(texts, "%s = %s", w, offset) : w;

    if (kind == HS_BOGDANOV_TAKENS)
        return hs_phrase(
            texts,
            /* Translators: "w′", then "w" or "w = 0.6 Δx − 0.8 Δy". BT labels the point. */
            _("Small portraits: %s against %s, the state’s offset from BT along its null vector."),
            rate, named);
    return hs_phrase(texts,
                     /* Translators: as above; the last %s is a label such as "GH". */
                     _("Small portraits: %s against %s, the state’s offset from %s. Level arrows "
                       "show its drift."),
                     rate, named, kind == HS_CUSP ? "CP" : "GH");
}

static void name_axes(const View *view, const HsModel *model)
{
    HsSketch *sketch = view->sketch;
    const HsSpecialPoint *point = view->unfolding->point;

    if (point->kind == HS_DOUBLE_HOPF) {
        sketch->x.symbol = HS_NAME("r") "₁";
        sketch->y.symbol = HS_NAME("r") "₂";
        sketch->x.title = _("Small portraits: the normal form’s amplitudes of the fast and the "
                            "slow oscillation. A diamond is a cycle, and a star a torus.");
    } else if (point->kind == HS_ZERO_HOPF) {
        sketch->x.symbol = HS_NAME("w");
        sketch->y.symbol = HS_NAME("r");
        sketch->x.title = _("Small portraits: the normal form’s amplitude against its offset. A "
                            "diamond is a cycle, and a closed curve a torus.");
    } else {
        sketch->x.symbol = HS_NAME("w");
        sketch->y.symbol = HS_NAME("w") "′";
        sketch->x.title = explain_offset(view, model);
    }
}

static void add_line(const View *view, const GArray *line, HsLook look, unsigned arrows)
{
    hs_sketch_begin(view->sketch, (HsMark){.look = look, .arrows = arrows});
    for (size_t i = 0; i < line->len; i++)
        hs_sketch_add(view->sketch, g_array_index(line, HsPoint, i));
}

static bool is_stable(const HsUnfolding *unfolding, const HsInvariantSet *set)
{
    return set->unstable + unfolding->point->form.others_unstable == 0;
}

static void add_set(const View *view, const HsInvariantSet *set)
{
    const bool stable = is_stable(view->unfolding, set);
    HsLook look = hs_look_of_cycle(stable);

    if (set->orbit) {
        add_orbit(view, set->orbit, look);
        hs_sketch_show_mark(view->sketch);
        return;
    }
    if (set->outline) {
        look.ink = HS_INK_TORUS;
        add_line(view, set->outline, look, 0);
        return;
    }
    if (set->dimension == 0) {
        look = hs_look_of_equilibrium(stable        ? HS_STABLE_NODE
                                      : set->saddle ? HS_SADDLE
                                                    : HS_UNSTABLE_NODE);
        look.weight *= 0.75;
    } else {
        look = set->dimension == 1 ? (HsLook){HS_DIAMOND, HS_INK_CYCLE, 3.1, .open = !stable}
                                   : (HsLook){HS_STAR, HS_INK_TORUS, 4.4, .open = !stable};
    }
    hs_sketch_symbol(view->sketch, (HsMark){.look = look}, set->place);
}

static void add_sector(const View *view, const HsRegionPortrait *portrait)
{
    for (size_t i = 0; i < portrait->lines->len; i++)
        add_line(view, portrait->lines->pdata[i], (HsLook){HS_LINE, HS_INK_RUN, .weight = 0.6}, 1);
    for (size_t i = 0; i < portrait->separatrices->len; i++)
        add_line(view, portrait->separatrices->pdata[i],
                 (HsLook){HS_LINE, HS_INK_UNSTABLE, .weight = 0.8}, 1);
    for (size_t i = 0; i < portrait->sets->len; i++)
        add_set(view, &g_array_index(portrait->sets, HsInvariantSet, i));
    hs_sketch_show(view->sketch, (HsPoint){portrait->frame.x.low, portrait->frame.y.low});
    hs_sketch_show(view->sketch, (HsPoint){portrait->frame.x.high, portrait->frame.y.high});
}

HsSketch *hs_region_portrait_sketch(const HsUnfolding *unfolding, const HsRegionPortrait *portrait,
                                    const HsModel *model)
{
    const View view = {hs_sketch_new(), unfolding, model->n_differential};
    name_axes(&view, model);
    if (!portrait)
        return view.sketch;
    add_trajectories(&view, portrait->runs, (HsLook){HS_LINE, HS_INK_RUN, .weight = 0.6});
    if (unfolding->system) {
        add_sector(&view, portrait);
        return view.sketch;
    }
    add_trajectories(&view, portrait->manifolds, (HsLook){HS_LINE, HS_INK_UNSTABLE, .weight = 0.8});
    if (portrait->orbit) {
        add_orbit(&view, portrait->orbit,
                  portrait->site == HS_SITE_HOMOCLINIC
                      ? (HsLook){HS_LINE, HS_INK_HOMOCLINIC, .weight = 1.6}
                      : hs_look_of_cycle(portrait->orbit->unstable == 0));
        hs_sketch_show_mark(view.sketch);
    }
    add_equilibrium(&view, portrait->saddle,
                    is_fold(portrait->site) ? HS_NON_HYPERBOLIC : HS_SADDLE);
    add_equilibrium(&view, portrait->antisaddle,
                    portrait->site == HS_SITE_HOPF ? HS_NON_HYPERBOLIC
                    : portrait->antisaddle_stable  ? HS_STABLE_FOCUS
                                                   : HS_UNSTABLE_FOCUS);
    fit(&view, unfolding, portrait);
    return view.sketch;
}

/* It names the sets of the highest dimension. */
static const char *caption_of_sector(const HsUnfolding *unfolding, const GArray *sets)
{
    static const char *const captions[][5] = {
        {N_("unstable equilibrium"), N_("stable equilibrium"), N_("two equilibria"),
         N_("two equilibria"), N_("three equilibria")},
        {N_("unstable cycle"), N_("stable cycle"), N_("two cycles"), N_("two stable cycles")},
        {N_("unstable torus"), N_("stable torus")},
    };
    if (sets->len == 0)
        return _("no equilibria");

    const unsigned dimension = g_array_index(sets, HsInvariantSet, sets->len - 1).dimension;
    size_t count = 0, stable = 0;
    for (size_t i = 0; i < sets->len; i++) {
        const HsInvariantSet *set = &g_array_index(sets, HsInvariantSet, i);
        count += set->dimension == dimension;
        stable += set->dimension == dimension && is_stable(unfolding, set);
    }
    return _(captions[dimension][count == 1 ? stable : count == 2 ? 2 + (stable == 2) : 4]);
}

const char *hs_region_portrait_caption(const HsUnfolding *unfolding, HsSite site,
                                       const HsRegionPortrait *portrait)
{
    if (unfolding->system)
        return portrait ? caption_of_sector(unfolding, portrait->sets) : "…";
    if (is_fold(site))
        return _("fold");
    switch (site) {
    case HS_SITE_NO_EQUILIBRIA:
        return _("no equilibria");
    case HS_SITE_HOPF:
        return _("Hopf");
    case HS_SITE_HOMOCLINIC:
        return _("homoclinic");
    case HS_SITE_CYCLE:
        return portrait && portrait->orbit ? hs_key_of_cycle(portrait->orbit->unstable == 0)
                                           : _("cycle");
    default:
        return !portrait                     ? "…"
               : portrait->antisaddle_stable ? _("saddle, sink")
                                             : _("saddle, source");
    }
}
