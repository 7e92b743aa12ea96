/* Seeded random models for property tests. One seed gives the same dynamics in every variant, so
 * whatever is found in one must be found in the others. */
#pragma once

#include "model/field.h"

typedef enum {
    TEST_FAMILY_BUILDER,    /* a combination of the model builder's terms */
    TEST_FAMILY_FOOD_CHAIN, /* three or four levels with a delay */
    TEST_FAMILY_PATCHES,    /* a ring of two to four identical patches */
    TEST_FAMILY_SLOW_FAST,  /* relaxation oscillators, with canards */
    TEST_FAMILY_CONSTRAINT, /* a fishery whose effort solves an algebraic equation */
    TEST_FAMILY_THRESHOLD,  /* a harvest or feedback that sets in at a threshold */
    TEST_FAMILY_COUNT,
} TestFamily;

typedef enum {
    TEST_VARIANT_PLAIN,
    TEST_VARIANT_OTHER_UNITS, /* of each variable, of time, and of the two parameters */
    TEST_VARIANT_OTHER_ORDER, /* of the differential equations */
    TEST_VARIANT_REVERSED,    /* both parameters run the other way over the same ranges */
    TEST_VARIANT_WIDER,       /* both ranges reach further up */
    TEST_VARIANT_COUNT,
} TestVariant;

typedef struct {
    char *text;
    HsField *field;
    HsAxis axes[2];             /* two parameters worth varying */
    double offset[2], slope[2]; /* the plain model's parameter is offset + slope · this one's */
    double time_scale;          /* a period here over the plain model's */
    double *state_scales;       /* likewise for each variable, in this model's order */
} TestGenerated;

TestGenerated *test_generate(TestFamily family, guint32 seed, TestVariant variant);
void test_generated_free(TestGenerated *generated);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestGenerated, test_generated_free)

/* A value on one of the two axes, as the plain model would give it. */
static inline double test_plain_value(const TestGenerated *generated, size_t axis, double value)
{
    return generated->offset[axis] + generated->slope[axis] * value;
}

const char *test_family_name(TestFamily family);
