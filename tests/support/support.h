/* What the tests and benchmarks share. Each function aborts the test on bad input. */
#pragma once

#include "model/field.h"
#include "work/settings.h"

/* Fails unless |got − want| ≤ tolerance · max(|want|, 1). */
#define assert_near(got, want, tolerance)                                                          \
    g_assert_cmpfloat_with_epsilon((got), (want), fmax(fabs((double)(want)), 1) * (tolerance))

/* Fails unless |got − want| ≤ tolerance · |want|. */
#define assert_relative(got, want, tolerance)                                                      \
    g_assert_cmpfloat_with_epsilon((got), (want), fabs((double)(want)) * (tolerance))

/* Fails unless the whole text fits a pattern, in which * stands for any text. */
#define assert_matches(text, pattern)                                                              \
    G_STMT_START                                                                                   \
    {                                                                                              \
        if ((text) == NULL || !g_pattern_match_simple((pattern), (text)))                          \
            g_assert_cmpstr((text), ==, (pattern));                                                \
    }                                                                                              \
    G_STMT_END

/* g_test_init, and what the engine needs at start. */
void test_init(int *argc, char ***argv);

/* `source` is a catalog id, or the text of a model. */
HsModel *test_model(const char *source);

/* The model's field at its defaults, but for `changes` such as "tau=1.6 H=0.1" (may be NULL). */
HsField *test_field(const char *source, const char *changes);

/* The same as settings. */
HsSettings *test_settings(const char *source, const char *changes);

HsAxis test_axis(const HsModel *model, const char *name, double low, double high);
