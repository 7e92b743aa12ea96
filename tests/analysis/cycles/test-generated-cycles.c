/* The special points of cycles in generated models. They must not depend on the range, on units, on
 * the order of the equations or on the parameter's direction, and each must show in the orbits on
 * its two sides. `-m thorough` tries many more, and reports the counts. */
#include "diagram.h"
#include "support/generated.h"

/* In parts of the plain model's range: how well two values must agree, how far to each side a point
 * is checked, and how close to a loop the endless folds and doublings of its spiral are let be. */
#define AGREEMENT 1e-5
#define SIDE 1e-4
#define BY_A_LOOP 1e-3

static struct {
    size_t models, diagrams, incomplete, matched, confirmed;
} counts;

typedef struct {
    TestFamily family;
    guint32 seed;
    TestVariant variant;
    TestGenerated *model;
    Diagram diagram;
} Trial;

static Trial trial_new(TestFamily family, guint32 seed, TestVariant variant)
{
    TestGenerated *model = test_generate(family, seed, variant);

    counts.diagrams++;
    return (Trial){family, seed, variant, model,
                   diagram_along(hs_field_copy(model->field), model->axes[0])};
}

static void trial_clear(Trial *trial)
{
    diagram_clear(&trial->diagram);
    test_generated_free(trial->model);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, trial_clear)

static const HsCycleEvent *event_at(const Trial *trial, size_t index)
{
    return &g_array_index(trial->diagram.cycles->events, HsCycleEvent, index);
}

static void complain(const Trial *trial, const HsCycleEvent *event, const char *what)
{
    g_test_message("family %d, seed %u, variant %d: the %s at %.10g %s", (int)trial->family,
                   trial->seed, (int)trial->variant, hs_cycle_event_name(event->kind), event->value,
                   what);
    g_test_fail();
}

/* The distance from a value of the plain model to the nearest point of a kind. */
static double distance_to(const Trial *trial, HsCycleEventKind kind, double value)
{
    double least = INFINITY;

    for (size_t i = 0; i < trial->diagram.cycles->events->len; i++)
        if (event_at(trial, i)->kind == kind)
            least = fmin(
                least, fabs(test_plain_value(trial->model, 0, event_at(trial, i)->value) - value));
    return least;
}

/* A diagram with a caveat may lack points. */
static void check_contained(const Trial *some, const Trial *all, double width)
{
    for (size_t i = 0; i < some->diagram.cycles->events->len; i++) {
        const HsCycleEvent *event = event_at(some, i);
        const double value = test_plain_value(some->model, 0, event->value);
        g_autofree char *what = g_strdup_printf("is not in variant %d", (int)all->variant);

        if (distance_to(all, event->kind, value) < AGREEMENT * width)
            counts.matched++;
        else if (all->diagram.cycles->caveat == NULL &&
                 (event->kind == HS_HOMOCLINIC ||
                  distance_to(some, HS_HOMOCLINIC, value) > BY_A_LOOP * width))
            complain(some, event, what);
    }
}

/* Of the orbits of the event's branch at a value: how many there are, and the most like its own. */
typedef struct {
    size_t count, unstable;
    bool sound;
} Side;

static Side side_of(const Trial *trial, const HsCycleEvent *event, double value)
{
    const HsOrbit *own =
        diagram_branch(&trial->diagram, event->branch)->orbits->pdata[event->orbit];
    Side side = {0};
    double least = INFINITY;

    hs_field_set(trial->diagram.field, trial->diagram.sweep->axis.parameter, value);
    g_autoptr(GPtrArray) orbits =
        hs_cycles_at(trial->diagram.cycles, trial->diagram.field, &side.sound, NULL);
    for (size_t i = 0; i < orbits->len; i++) {
        const HsOrbit *orbit = orbits->pdata[i];
        const double gap =
            fabs(orbit->period / own->period - 1) +
            fabs(hs_range_width(orbit->extent[0]) / hs_range_width(own->extent[0]) - 1);

        if (orbit->branch != event->branch)
            continue;
        side.count++;
        if (!(gap >= least)) {
            least = gap;
            side.unstable = 0;
            while (cabs(hs_orbit_multiplier(orbit, side.unstable)) > 1)
                side.unstable++;
        }
    }
    return side;
}

/* The interval search knows nothing of the orbit, which must pass close to one of its equilibria.
 */
static bool has_equilibrium_beside(const Trial *trial, const HsOrbit *orbit, double value)
{
    g_autofree double *state = g_new(double, orbit->n);

    hs_field_set(trial->diagram.field, trial->diagram.sweep->axis.parameter, value);
    g_autoptr(HsEquilibria) equilibria = hs_equilibria_find(trial->diagram.field, NULL, NULL);
    for (int k = 0; k < 500; k++) {
        hs_orbit_eval(orbit, k / 500.0, state);
        for (size_t i = 0; i < equilibria->count; i++) {
            bool close = true;

            for (size_t j = 0; j < orbit->n; j++)
                close = close &&
                        fabs(state[j] - equilibria->items[i].state[j]) <=
                            0.05 * hs_range_width(orbit->extent[j]) + 1e-6 * equilibria->scales[j];
            if (close)
                return true;
        }
    }
    return false;
}

/* How far the branch is plain on both sides of the event. */
static double room_beside(const Trial *trial, const HsCycleEvent *event)
{
    const GPtrArray *orbits = diagram_branch(&trial->diagram, event->branch)->orbits;
    double room = fmin(fabs(((HsOrbit *)orbits->pdata[0])->value - event->value),
                       fabs(((HsOrbit *)orbits->pdata[orbits->len - 1])->value - event->value));

    for (size_t i = 0; i < trial->diagram.cycles->events->len; i++)
        if (event_at(trial, i) != event && event_at(trial, i)->branch == event->branch)
            room = fmin(room, fabs(event_at(trial, i)->value - event->value));
    return room;
}

static void confirm(const Trial *trial, const HsCycleEvent *event, double width)
{
    const HsOrbit *orbit =
        diagram_branch(&trial->diagram, event->branch)->orbits->pdata[event->orbit];
    const double offset = fmin(SIDE * width, room_beside(trial, event) / 4);
    bool shows;

    if (event->kind == HS_HOMOCLINIC) {
        shows = has_equilibrium_beside(trial, orbit, event->value - AGREEMENT * width) ||
                has_equilibrium_beside(trial, orbit, event->value + AGREEMENT * width);
    } else if (offset > 1e-2 * SIDE * width) {
        const Side below = side_of(trial, event, event->value - offset);
        const Side above = side_of(trial, event, event->value + offset);
        const int change = abs((int)below.unstable - (int)above.unstable);

        shows = below.sound && above.sound &&
                (event->kind == HS_FOLD_OF_CYCLES
                     ? abs((int)below.count - (int)above.count) == 2
                     : below.count == above.count && change >= (event->kind == HS_TORUS ? 2 : 1));
    } else {
        return;
    }
    counts.confirmed += shows;
    if (!shows)
        complain(trial, event, "does not show on its two sides");
}

static void check_model(TestFamily family, guint32 seed)
{
    g_auto(Trial) plain = trial_new(family, seed, TEST_VARIANT_PLAIN);
    const double width = hs_range_width(plain.model->axes[0].range);

    counts.models++;
    for (size_t i = 0; i < plain.diagram.cycles->events->len; i++)
        confirm(&plain, event_at(&plain, i), width);
    if (plain.diagram.cycles->caveat != NULL) {
        counts.incomplete++;
        g_test_message("family %d, seed %u: %s", (int)family, seed, plain.diagram.cycles->caveat);
    }
    for (TestVariant variant = TEST_VARIANT_PLAIN + 1; variant < TEST_VARIANT_COUNT; variant++) {
        g_auto(Trial) other = trial_new(family, seed, variant);

        check_contained(&plain, &other, width);
        /* A Hopf point further up may send its branch into the plain range. */
        if (variant != TEST_VARIANT_WIDER)
            check_contained(&other, &plain, width);
    }
}

static void test_family(const void *data)
{
    const TestFamily family = GPOINTER_TO_INT(data);
    /* A ring of patches has dozens of branches, and a quick sample has no time for those. */
    const guint32 seeds = family == TEST_FAMILY_PATCHES ? 3 * g_test_thorough()
                          : g_test_thorough()           ? 20
                                                        : 2;

    for (guint32 seed = 0; seed < seeds; seed++)
        check_model(family, seed);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (TestFamily family = 0; family < TEST_FAMILY_COUNT; family++) {
        g_autofree char *path = g_strconcat("/generated-cycles/", test_family_name(family), NULL);
        g_test_add_data_func(path, GINT_TO_POINTER(family), test_family);
    }

    const int status = g_test_run();
    g_print(
        "# %zu models (%zu with a caveat), %zu diagrams; %zu points confirmed, %zu found again\n",
        counts.models, counts.incomplete, counts.diagrams, counts.confirmed, counts.matched);
    return status;
}
