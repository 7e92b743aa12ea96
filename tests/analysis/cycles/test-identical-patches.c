/* Generated rings of identical patches: their waves and branch points are the same in other units,
 * order, direction and range, and runs keep to them. `-m thorough` tries many more. */
#include "support/generated.h"
#include "waves.h"

enum {
    QUICK_SEEDS = 4,
    THOROUGH_SEEDS = 100,
};

static const double same_value = 1e-5;

/* A bifurcation of a cycle, or the start of a branch at a Hopf point, in the plain model's terms.
 */
typedef struct {
    int kind; /* an HsCycleEventKind, or −1 */
    double value, period;
    size_t images;
} Landmark;

static GArray *landmarks_of(const TestGenerated *generated, size_t axis, const Diagram *diagram)
{
    GArray *landmarks = g_array_new(false, false, sizeof(Landmark));
    const size_t n_events = diagram->cycles->events->len;

    for (size_t i = 0; i < n_events + diagram->cycles->branches->len; i++) {
        const HsCycleEvent *event = i < n_events ? diagram_event(diagram, i) : NULL;
        const HsCycleBranch *branch =
            diagram_branch(diagram, event != NULL ? event->branch : i - n_events);
        const size_t last = branch->orbits->len - 1;
        const size_t places[] = {event != NULL ? event->orbit : 0, last};
        const bool wanted[] = {event != NULL ? event->kind != HS_HOMOCLINIC
                                             : branch->hopf != HS_NONE,
                               event == NULL && branch->last_hopf != HS_NONE};

        for (size_t k = 0; k < G_N_ELEMENTS(places); k++) {
            const HsOrbit *orbit = branch->orbits->pdata[places[k]];
            const Landmark landmark = {event != NULL ? (int)event->kind : -1,
                                       test_plain_value(generated, axis, orbit->value),
                                       orbit->period / generated->time_scale,
                                       hs_branch_count_images(branch)};
            if (wanted[k])
                g_array_append_val(landmarks, landmark);
        }
    }
    return landmarks;
}

static size_t count_alike(const GArray *landmarks, const Landmark *wanted)
{
    size_t count = 0;

    for (size_t i = 0; i < landmarks->len; i++) {
        const Landmark *other = &g_array_index(landmarks, Landmark, i);

        count += other->kind == wanted->kind && other->images == wanted->images &&
                 fabs(other->value / wanted->value - 1) < same_value &&
                 fabs(other->period / wanted->period - 1) < 10 * same_value;
    }
    return count;
}

static void check_included(const GArray *some, const GArray *all, TestVariant variant)
{
    for (size_t i = 0; i < some->len; i++) {
        const Landmark *landmark = &g_array_index(some, Landmark, i);

        if (count_alike(all, landmark) != count_alike(some, landmark))
            g_test_fail_printf("variant %d differs in kind %d at %.9g", variant, landmark->kind,
                               landmark->value);
    }
}

static struct {
    size_t diagrams, branches, landmarks, orbits, incomplete;
} counts;

static void test_seed(const void *data)
{
    const guint32 seed = GPOINTER_TO_UINT(data);
    const size_t axis = seed % 3 == 0;
    g_autoptr(GArray) plain = NULL;

    for (TestVariant variant = 0; variant < TEST_VARIANT_COUNT; variant++) {
        g_autoptr(TestGenerated) generated = test_generate(TEST_FAMILY_PATCHES, seed, variant);
        g_auto(Diagram) diagram =
            diagram_along(hs_field_copy(generated->field), generated->axes[axis]);
        g_autoptr(GArray) landmarks = landmarks_of(generated, axis, &diagram);

        counts.diagrams++;
        counts.branches += diagram.cycles->branches->len;
        counts.landmarks += landmarks->len;
        if (variant == TEST_VARIANT_PLAIN || variant == TEST_VARIANT_OTHER_UNITS)
            counts.orbits +=
                check_orbits_at(&diagram, hs_range_at(generated->axes[axis].range, 0.9));
        if (diagram.cycles->caveat != NULL) {
            g_test_message("variant %d: %s", variant, diagram.cycles->caveat);
            counts.incomplete++;
        } else if (plain == NULL && variant != TEST_VARIANT_WIDER) {
            plain = g_steal_pointer(&landmarks);
        } else if (plain != NULL) {
            check_included(plain, landmarks, variant);
            if (variant != TEST_VARIANT_WIDER)
                check_included(landmarks, plain, variant);
        }
    }
}

static void test_counts(void)
{
    g_test_message("%zu diagrams, %zu with a caveat; %zu branches, %zu points, %zu orbits run",
                   counts.diagrams, counts.incomplete, counts.branches, counts.landmarks,
                   counts.orbits);
    g_assert_cmpuint(10 * counts.incomplete, <=, counts.diagrams);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (guint32 seed = 1; seed <= (g_test_thorough() ? THOROUGH_SEEDS : QUICK_SEEDS); seed++) {
        g_autofree char *path = g_strdup_printf("/identical-patches/%u", seed);
        g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_seed);
    }
    g_test_add_func("/identical-patches/counts", test_counts);
    return g_test_run();
}
