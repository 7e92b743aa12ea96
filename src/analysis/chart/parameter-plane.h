/* The rectangle of two parameters over which a chart is computed, and places above it. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "analysis/numeric/budget.h"

/* A fraction of a range near its middle, where no model is likely to be degenerate. */
#define HS_OFF_CENTRE 0.4771

typedef struct {
    HsField *field; /* its own copy, which moves about the rectangle */
    HsAxis axes[2];
    double longest_step;             /* along a curve, with the rectangle as the unit square */
    HsBudget for_sweeps, for_curves; /* the second pays for the regions too */
    bool cut_short;                  /* for want of either */
    bool several_positive;    /* whether two positive equilibria have been seen at one point */
    char *caveat;             /* the first that arose, or NULL */
    HsEquilibria *equilibria; /* the last that were found, or NULL */
    double found_at[2];
    GPtrArray *across_delay; /* of HsEquilibria: those that all sweeps across a pure delay share */
} HsParameterPlane;

/* A place is an array of HS_PLACE_STATE + n numbers. */
enum {
    HS_PLACE_X,
    HS_PLACE_Y,
    HS_PLACE_OMEGA,
    HS_PLACE_STATE,
};

HsParameterPlane *hs_plane_new(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable);
void hs_plane_free(HsParameterPlane *plane);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsParameterPlane, hs_plane_free)

void hs_plane_move(HsParameterPlane *plane, HsPoint at);

/* Those where the plane's field stands, until the next call. One of its budgets pays for them. NULL
 * if cancelled. */
const HsEquilibria *hs_plane_equilibria(HsParameterPlane *plane, HsBudget *budget);

/* About what it took to find these, in complex products. */
double hs_search_cost(const HsEquilibria *equilibria, size_t n);

/* hs_count_unstable_roots where the plane's field stands, paid for from its budget. */
size_t hs_plane_count_roots(HsParameterPlane *plane, const double *state);

/* `caveat` may be NULL. */
void hs_plane_warn(HsParameterPlane *plane, const char *caveat);

/* False if cancelled, or if this one of its budgets is used up. The caveat then says so. */
bool hs_plane_can_afford(HsParameterPlane *plane, HsBudget *budget);

/* Whether the equilibria stay as they are along this axis. */
bool hs_plane_is_pure_delay(const HsParameterPlane *plane, size_t axis);

/* Which of two axes gives Hopf curves their labels τⱼ±, or HS_NONE. */
size_t hs_delay_axis(const HsModel *model, const HsAxis axes[2]);

/* Between the parameters and the unit square. */
HsPoint hs_plane_to_unit(const HsParameterPlane *plane, HsPoint at);
HsPoint hs_plane_from_unit(const HsParameterPlane *plane, HsPoint unit);

/* The distance between two points in the unit square. */
double hs_plane_distance(const HsParameterPlane *plane, HsPoint a, HsPoint b);

/* The distance to the nearest edge in the unit square; negative outside. */
double hs_plane_depth(const HsParameterPlane *plane, HsPoint at);

/* The same for the edges at which a parameter is zero, where models tend to degenerate. Infinite if
 * there are none. */
double hs_plane_depth_from_zero(const HsParameterPlane *plane, HsPoint at);

static inline size_t hs_place_size(const HsParameterPlane *plane)
{
    return HS_PLACE_STATE + plane->field->n;
}

static inline HsPoint hs_place_point(const double *place)
{
    return (HsPoint){place[HS_PLACE_X], place[HS_PLACE_Y]};
}
