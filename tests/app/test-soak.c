/* Drives the window at random, in rounds. Any warning is fatal, and memory must not grow.
 * The last four rounds play the first two again, twice, and so have no caches left to fill.
 *
 * HOPFSCOTCH_SOAK_ROUNDS and HOPFSCOTCH_SOAK_SEED choose a longer or another run. The seed fixes
 * the dice; what is on screen when they fall also depends on how far the worker has come. */
#include "random-actions.h"

#include <malloc.h>

enum {
    ACTIONS_IN_ROUND = 24,
    MOST_ACTIONS = 16,

    /* In bytes. The caches of fonts, glyphs and icons level off below half of this. */
    CACHES = 20 << 20,
    REPLAY_SLACK = 2 << 20,
};

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizers' own name. */
__attribute__((weak)) size_t __sanitizer_get_current_allocated_bytes(void);

static size_t bytes_in_use(void)
{
    if (__sanitizer_get_current_allocated_bytes != NULL)
        return __sanitizer_get_current_allocated_bytes();

    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static unsigned option(const char *name, unsigned otherwise)
{
    const char *text = g_getenv(name);
    guint64 value = otherwise;

    g_assert_true(text == NULL || g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT, &value, NULL));
    return (unsigned)value;
}

static size_t choose_action(GRand *dice)
{
    size_t chosen = 0;
    int total = 0;

    for (size_t i = 0; random_actions[i].name != NULL; i++) {
        total += random_actions[i].weight;
        if (g_rand_int_range(dice, 0, total) < random_actions[i].weight)
            chosen = i;
    }
    return chosen;
}

static void close_while_computing(GRand *dice)
{
    HsWindow *window = harness_open("holling-predator-harvest", NULL);
    HsExplorer *explorer = hs_window_get_explorer(window);

    hs_explorer_set_panels(
        explorer,
        hs_page_kind_panels(g_rand_boolean(dice) ? HS_PAGE_UNFOLDING : HS_PAGE_BIFURCATIONS));
    if (g_rand_boolean(dice))
        harness_sync();
    hs_explorer_set_value(explorer, hs_model_find_parameter(hs_explorer_get_model(explorer), "K"),
                          g_rand_double_range(dice, 2.1, 3));
    if (g_rand_boolean(dice))
        wait_until(hs_explorer_is_current(explorer));
    harness_close(window);
}

/* Memory is compared in the same state after each round. */
static size_t measure_at_rest(HsWindow *window)
{
    load_catalog_model(window, "hutchinson");
    g_object_set(hs_window_get_document(window), "editing", FALSE, NULL);
    wait_until(hs_document_is_in_step(hs_window_get_document(window)));
    harness_park_pointer();
    harness_settle(window);
    return bytes_in_use();
}

/* Each action has dice of its own, so that one that goes otherwise does not change the rest. */
static void play_round(HsWindow *window, guint32 seed, unsigned script, unsigned *counts)
{
    for (unsigned turn = 0; turn <= ACTIONS_IN_ROUND; turn++) {
        g_autoptr(GRand) dice = g_rand_new_with_seed_array((guint32[]){seed, script, turn}, 3);
        const size_t action = turn > 0 ? choose_action(dice) : 0;

        if (g_test_verbose())
            g_test_message("%s", random_actions[action].name);
        random_actions[action].act(window, dice);
        counts[action]++;
    }
}

static void test_soak(void)
{
    const unsigned scripts = MAX(option("HOPFSCOTCH_SOAK_ROUNDS", 2), 2);
    const unsigned rounds = scripts + 4;
    const guint32 seed = option("HOPFSCOTCH_SOAK_SEED", 1);
    g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
    g_autofree size_t *memory = g_new0(size_t, rounds);
    unsigned counts[MOST_ACTIONS] = {0};
    HsWindow *window = harness_open("holling-prey-harvest", NULL);

    /* Each kind of action makes some widgets once, and keeps them. */
    for (size_t i = 0; random_actions[i].name != NULL; i++) {
        g_assert_cmpuint(i, <, MOST_ACTIONS);
        random_actions[i].act(window, dice);
        counts[i]++;
    }
    for (unsigned round = 0; round < rounds; round++) {
        play_round(window, seed, round < scripts ? round : round % 2, counts);
        memory[round] = measure_at_rest(window);
        g_test_message("round %u: %.2f MB in use", round + 1, (double)memory[round] / (1 << 20));
        close_while_computing(dice);
    }
    harness_close(window);

    for (size_t i = 0; random_actions[i].name != NULL; i++)
        g_test_message("%u %s", counts[i], random_actions[i].name);
    g_test_message("%u closes in mid-computation", rounds);

    /* The lesser of two, since a cancelled task may hold its memory a little longer. */
    const size_t last = MIN(memory[rounds - 1], memory[rounds - 2]);
    g_assert_cmpuint(last, <, MAX(memory[rounds - 3], memory[rounds - 4]) + REPLAY_SLACK);
    g_assert_cmpuint(last, <, memory[1] + CACHES);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/soak", test_soak);
    return g_test_run();
}
