/* The bifurcations along one parameter, as places for a sweep to pause. */
#pragma once

#include "explore/snapshot.h"

typedef struct {
    double value;
    char *name; /* such as "Supercritical Hopf bifurcation at τ₀⁺ = 1.528" */
} HsStop;

/* Whether the snapshot has all the stops that it is going to have. */
bool hs_stops_are_known(const HsSnapshot *snapshot, size_t parameter);

/* Whether a panel draws homoclinic curves in a plane of this parameter. The places where a sweep
 * crosses them are known exactly only from the branches of cycles along it. */
bool hs_stops_need_cycles(const HsSnapshot *snapshot, size_t parameter);

/* Of HsStop, in no order: the slider's marks, and the events of cycles if the snapshot has them. */
GArray *hs_stops_list(const HsSnapshot *snapshot, size_t parameter);

/* The first on the way from one value to another, but not at `from` itself; or NULL. */
const HsStop *hs_stops_find(const GArray *stops, double from, double to);
