/* Writes a predator–prey model from a few choices:
 *
 *     x′ = growth(x) − response(x, y) y − harvest(x)
 *     y′ = μ response(x, y) y − D y − harvest(y) */
#pragma once

#include <stddef.h>

typedef enum {
    HS_GROWTH_LOGISTIC,
    HS_GROWTH_THETA_LOGISTIC,
    HS_GROWTH_ALLEE,
    HS_GROWTH_EXPONENTIAL,
    HS_GROWTH_COUNT,
} HsGrowth;

typedef enum {
    HS_RESPONSE_HOLLING_I,
    HS_RESPONSE_HOLLING_II,
    HS_RESPONSE_HOLLING_III,
    HS_RESPONSE_HOLLING_IV,
    HS_RESPONSE_BEDDINGTON_DEANGELIS,
    HS_RESPONSE_RATIO_DEPENDENT,
    HS_RESPONSE_COUNT,
} HsResponse;

/* The terms that look into the past, one bit for each. Each gets a delay of its own. */
typedef enum {
    HS_DELAYED_GROWTH = 1 << 0,    /* the prey's self-limitation, or its births if it has none */
    HS_DELAYED_RESPONSE = 1 << 1,  /* the predators' growth answers to past prey */
    HS_DELAYED_GESTATION = 1 << 2, /* to past prey and predators; overrides the response */
} HsDelayed;

typedef enum {
    HS_HARVEST_NONE,
    HS_HARVEST_CONSTANT,
    HS_HARVEST_PROPORTIONAL,
    HS_HARVEST_SATURATING,
    HS_HARVEST_COUNT,
} HsHarvest;

typedef struct {
    HsGrowth growth;
    HsResponse response;
    HsDelayed delayed;
    HsHarvest prey_harvest, predator_harvest;
} HsRecipe;

/* The `.ode` text. Its values let both species coexist wherever the prey limits itself. */
char *hs_builder_write(const HsRecipe *recipe);

/* The text with one more line: above the first `par` line, or else at the end. */
char *hs_builder_add_line(const char *text, const char *line);

/* The same with a line of parameters, each of value 1. `names` ends in NULL, and is not empty.
 * `value_offset` receives the byte at which the first 1 stands. */
char *hs_builder_add_parameters(const char *text, const char *const *names, size_t *value_offset);
