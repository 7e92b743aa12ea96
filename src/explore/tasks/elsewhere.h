/* Where to find a point of codimension two, if the chart has none. */
#pragma once

#include "work/settings.h"

typedef struct {
    size_t parameters[2];
    HsSpecialKind kind;
    HsPoint at;
} HsPointElsewhere;

typedef struct {
    GArray *points; /* of HsPointElsewhere: the nearest of each kind in the other pairs */

    /* Without any, a scene that shows an unfolding; its id is NULL if there is none. */
    const char *model_id; /* in the catalog, or "" for the model's own text */
    char *scene_id, *scene_title;
} HsElsewhere;

/* Surveys the other pairs of parameters over their sliders, for as long as a budget lasts. */
HsElsewhere *hs_elsewhere_find(const HsSettings *settings, GCancellable *cancellable);
void hs_elsewhere_free(HsElsewhere *elsewhere);
