/* The ways on from a panel that has nothing to show. */
#pragma once

#include "explore/snapshot.h"

typedef struct HsOffer HsOffer;
struct HsOffer {
    char *label; /* a button's, as plain text */

    /* Changes settings of the snapshot's model. NULL if the way on is a scene, or else to edit the
     * equations. */
    void (*take)(const HsOffer *offer, HsSettings *settings);
    size_t index; /* these three are for `take` */
    double value;
    HsPointElsewhere point;
    GVariant *scene; /* a catalog id, or "" for the model itself, and a scene's id (ss); or NULL */
};

/* An array of HsOffer, the most promising first. It is never empty. */
GArray *hs_offers_for(const HsSnapshot *snapshot, HsPanel panel);
