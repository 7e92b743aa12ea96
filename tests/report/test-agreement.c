/* The strip, the roots and the status come from different methods, and must say the same. */
#include "explore/tasks/store.h"
#include "report/multipliers.h"
#include "report/wording.h"
#include "support/generated.h"
#include "support/support.h"
#include "work/catalog.h"
#include "work/work.h"

static size_t n_checked;

static const HsClassifiedEquilibrium *focus_of(const HsSnapshot *snapshot)
{
    return snapshot->focus != HS_NONE ? &snapshot->equilibria[snapshot->focus] : NULL;
}

/* A conjugate pair counts as two. */
static size_t count_neutral(const HsClassifiedEquilibrium *classified)
{
    size_t count = 0;

    for (size_t i = 0; i < classified->spectrum->count; i++)
        if (creal(classified->spectrum->roots[i]) == 0)
            count += cimag(classified->spectrum->roots[i]) > 0 ? 2 : 1;
    return count;
}

static HsSnapshot *look(HsStore *store, HsSettings *settings)
{
    settings->panels = HS_PANELS(HS_PANEL_STRIP) | HS_PANELS(HS_PANEL_ROOTS);
    hs_store_set(store, settings);
    g_assert_true(hs_store_run(store, HS_PACE_SLOW, NULL));

    HsSnapshot *snapshot = hs_store_snapshot(store);
    hs_snapshot_anchor_focus(snapshot, settings);
    return snapshot;
}

#define expect(condition, snapshot)                                                                \
    if (!(condition))                                                                              \
    report(#condition, snapshot)

static void report(const char *condition, const HsSnapshot *snapshot)
{
    g_autofree char *text = hs_work_write(snapshot->settings, NULL, hs_span_to_suit);
    g_autofree char *status = hs_word_status(snapshot);

    g_test_message("Not so: %s\n%s\n%s", condition, status, text);
    g_test_fail();
}

static bool strips_equal(const HsSnapshot *a, const HsSnapshot *b)
{
    bool same = a->stretches != NULL && a->stretches->len == b->stretches->len;

    for (size_t i = 0; same && i < a->stretches->len; i++) {
        const HsStretch *first = &g_array_index(a->stretches, HsStretch, i);
        const HsStretch *second = &g_array_index(b->stretches, HsStretch, i);
        same = first->unstable == second->unstable && first->range.low == second->range.low;
    }
    return same;
}

static void check_stretch(const HsSnapshot *snapshot, const HsStretch *stretch)
{
    const HsClassifiedEquilibrium *focus = focus_of(snapshot);
    g_autofree char *status = hs_word_status(snapshot);

    expect(focus != NULL, snapshot);
    /* The two halves of a double pair may cross a rounding error apart. */
    if (focus == NULL ||
        stretch->range.high <= stretch->range.low + 1e-12 * fabs(stretch->range.low) ||
        stretch->unstable == HS_NONE || focus->spectrum->caveat != NULL)
        return;
    expect(focus->spectrum->unstable == stretch->unstable, snapshot);
    expect(g_str_has_prefix(status, "Stable") == stretch->stable, snapshot);
    expect(g_str_has_prefix(status, "Unstable") == (stretch->unstable > 0), snapshot);
}

/* Jumps to the middle of each stretch of an equilibrium's strip, and onto each bifurcation. */
static void check_strip(HsStore *store, const HsSettings *start, size_t chosen)
{
    g_autoptr(HsSettings) settings = hs_settings_copy(start);

    hs_settings_choose_focus(settings, chosen);
    g_autoptr(HsSnapshot) first = look(store, settings);
    if (settings->anchor == NULL || (chosen == HS_NONE && !focus_of(first)->positive))
        return;
    expect(first->stretches->len > 0 || first->sweep->caveat != NULL, first);

    const GPtrArray *points = first->marks[settings->along];
    for (size_t i = 0; i < MAX(first->stretches->len, points->len); i++) {
        if (i < first->stretches->len) {
            const HsStretch *stretch = &g_array_index(first->stretches, HsStretch, i);
            settings->values[settings->along] = hs_range_at(stretch->range, 0.5);
            g_autoptr(HsSnapshot) within = look(store, settings);
            expect(strips_equal(within, first), within);
            check_stretch(within, stretch);
            n_checked++;
        }
        if (i < points->len) {
            const HsBifurcation *point = points->pdata[i];
            settings->values[settings->along] = point->value;
            g_autoptr(HsSnapshot) on = look(store, settings);
            expect(strips_equal(on, first), on);
            if (point->kind != HS_SINGULARITY && on->equilibria_caveat == NULL)
                expect(focus_of(on) != NULL && count_neutral(focus_of(on)) > 0, on);
            n_checked++;
        }
    }
}

static void check_generated(const TestGenerated *generated, size_t axis)
{
    g_autoptr(HsSettings) settings = hs_settings_new(generated->field->model);
    g_autoptr(HsStore) store = hs_store_new(false);

    settings->along = generated->axes[axis].parameter;
    settings->ranges[settings->along] = generated->axes[axis].range;
    check_strip(store, settings, HS_NONE);

    g_autoptr(HsSnapshot) snapshot = look(store, settings);
    for (size_t chosen = 0; chosen < MIN(snapshot->n_equilibria, 4); chosen++)
        check_strip(store, settings, chosen);
}

static void test_generated_models(void)
{
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 200 : 3); seed++) {
        for (TestFamily family = 0; family < TEST_FAMILY_COUNT; family++) {
            g_autoptr(TestGenerated) generated =
                test_generate(family, seed, (seed + family) % TEST_VARIANT_COUNT);
            for (size_t axis = 0; axis < 2; axis++)
                check_generated(generated, axis);
        }
    }
    g_test_message("%zu settings", n_checked);
    g_assert_cmpuint(n_checked, >, 100);
}

/* These scenes sit on a special point, and still do when saved and opened again. */
static void test_scenes(void)
{
    static const struct {
        const char *model, *scene;
        size_t neutral;
    } cases[] = {
        {"holling-predator-harvest-delayed-growth", "fold-hopf", 3},
        {"may", "double-hopf", 4},
        {"leslie-economic", "onset", 2},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = hs_catalog_text(cases[i].model);
        g_autoptr(HsWork) work = hs_work_read(text, cases[i].model, NULL, NULL);
        g_autofree char *saved = hs_work_write(
            hs_work_find_scene(work, cases[i].scene, NULL)->settings, NULL, hs_span_to_suit);
        g_autoptr(HsWork) again = hs_work_read(saved, cases[i].model, NULL, NULL);
        g_autoptr(HsStore) store = hs_store_new(false);
        g_autoptr(HsSnapshot) snapshot = look(store, again->settings);
        g_autofree char *status = hs_word_status(snapshot);

        g_assert_cmpuint(count_neutral(focus_of(snapshot)), ==, cases[i].neutral);
        assert_matches(status, "On the threshold*");
    }
}

/* r′ = r (m + 2r² − r⁴) has a fold of cycles at m = −1, with a second multiplier 1. */
static void test_on_a_fold_of_cycles(void)
{
    g_autoptr(HsSettings) settings = test_settings(
        "q=x^2+y^2\ng=m+2*q-q^2\nx'=g*x-y\ny'=g*y+x\npar m=-0.5\n#: parameter m -2:1", NULL);

    settings->panels = HS_PANELS(HS_PANEL_MULTIPLIERS);
    g_autoptr(HsSnapshot) before = hs_snapshot_compute(settings, NULL);
    settings->values[0] = g_array_index(before->cycles->events, HsCycleEvent, 0).value;
    assert_near(settings->values[0], -1, 1e-6);

    g_autoptr(HsSnapshot) on = hs_snapshot_compute(settings, NULL);
    g_assert_cmpuint(on->chosen_orbit, !=, HS_NONE);
    g_assert_cmpuint(hs_multipliers_count(on->orbits->pdata[on->chosen_orbit], 0), ==, 1);
    g_assert_cmpuint(hs_multipliers_count(before->orbits->pdata[before->chosen_orbit], 0), ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/agreement/scenes", test_scenes);
    g_test_add_func("/agreement/on-a-fold-of-cycles", test_on_a_fold_of_cycles);
    g_test_add_func("/agreement/generated-models", test_generated_models);
    return g_test_run();
}
