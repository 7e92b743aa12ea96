/* Things that a restless user does to a window. None waits for its results to be computed. */
#pragma once

#include "app/harness.h"

typedef struct {
    const char *name;
    void (*act)(HsWindow *window, GRand *dice);
    int weight; /* how often, beside the others */
} RandomAction;

/* Begins with a switch of models, and ends with an empty one. */
extern const RandomAction random_actions[];

/* Opens a catalog model, giving up any edits. */
void load_catalog_model(HsWindow *window, const char *id);
