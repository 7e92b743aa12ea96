/* The models that are built in. hs_work_load() opens one by its id. */
#pragma once

#include "model/basics.h"

/* The ids in the order to show them, then NULL. The first is the model to open at start. */
const char *const *hs_catalog_ids(void);

bool hs_catalog_contains(const char *id);

/* A model's `.ode` text, with its prose in the user's language. The id must be in the catalog. */
char *hs_catalog_text(const char *id);
