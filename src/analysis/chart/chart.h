/* Bifurcation curves, their special points and the regions between them, in two parameters. */
#pragma once

#include "analysis/normal-forms/bogdanov-takens.h"

typedef enum {
    HS_CURVE_HOPF,
    HS_CURVE_FOLD,
    HS_CURVE_BRANCH_POINT,
    HS_CURVE_SINGULARITY, /* the constraints are singular, and a root passes through infinity */
    HS_CURVE_HOMOCLINIC,
} HsCurveKind;

/* The name in JSON and CSV: "hopf", "branch-point" and so on. */
const char *hs_curve_kind_name(HsCurveKind kind);

/* A polyline within 1/2000 of the chart's side of the true curve. */
typedef struct {
    HsCurveKind kind;
    size_t count;
    HsPoint *points;
    double *states; /* count × n: the equilibrium concerned */
    bool lost[2];   /* whether continuation failed at its first and its last point */
    bool positive;  /* whether every population is present in that equilibrium */
    /* For a Hopf curve, at each point (else NULL). l1 is 0 at a generalized Hopf point, ±∞ where ω
     * is 0, and NaN where a resonance leaves it undefined. A point is repeated where l1 has a pole
     * or the direction changes. */
    double *omega, *l1;
    size_t *j;      /* of τⱼ± where an axis is a delay, else HS_NONE */
    int *direction; /* the sign of τⱼ± */
} HsCurve;

/* A curve of `count` points, all zero, in a model of n variables. */
HsCurve *hs_curve_new(HsCurveKind kind, size_t count, size_t n);
void hs_curve_free(HsCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCurve, hs_curve_free)

/* An empty array that owns its curves. */
GPtrArray *hs_curves_new(void);

typedef enum {
    HS_BOGDANOV_TAKENS,
    HS_GENERALIZED_HOPF,
    HS_ZERO_HOPF,
    HS_DOUBLE_HOPF,
    HS_CUSP,
} HsSpecialKind;

/* The name in JSON and CSV: "bogdanov-takens", "cusp" and so on. */
const char *hs_special_kind_name(HsSpecialKind kind);

typedef struct {
    HsSpecialKind kind;
    HsPoint at;
    double *state;
    HsTakensForm takens; /* for a Bogdanov–Takens point */
} HsSpecialPoint;

void hs_special_point_free(HsSpecialPoint *point);

/* A cell's value is the least count of unstable roots among the positive equilibria. Odd counts,
 * those of saddles, are passed over if there is an even one. Or else it is: */
enum {
    HS_REGION_NO_EQUILIBRIUM = -1,
    HS_REGION_UNKNOWN = -2,
    HS_REGION_OTHER_EQUILIBRIA = -3, /* in a shading for one equilibrium, where it does not exist */
};

/* An anticlockwise polygon throughout which the count is the same. Its edges follow the curves or
 * are vertical. Together the cells tile the chart, and neighbours may have the same value. */
typedef struct {
    int unstable;
    size_t count;
    HsPoint *corners;
} HsCell;

/* An empty array that owns its cells' corners. */
GArray *hs_cells_new(void);

typedef struct {
    HsAxis x, y;
    size_t n;
    GPtrArray *curves;     /* of HsCurve */
    GPtrArray *limits;     /* of HsCurve: where an equilibrium ends with no bifurcation */
    GPtrArray *points;     /* of HsSpecialPoint */
    GArray *cells;         /* of HsCell */
    bool several_positive; /* whether some cell has more than one positive equilibrium */
    bool cut_short;        /* for want of budget */
    char *caveat;          /* a sentence if something may be missing, or NULL */
} HsChart;

/* All but the homoclinic curves, which take far longer. */
HsChart *hs_chart_find(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable);

/* The same from a finer survey, which takes some five times as long and finds smaller islands. */
HsChart *hs_chart_find_closely(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable);

void hs_chart_free(HsChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsChart, hs_chart_free)

/* The axis whose delay gives the Hopf curves their labels τⱼ±, or NULL. */
const HsAxis *hs_chart_delay_axis(const HsChart *chart, const HsModel *model);

/* The part of the chart's area that those of `cells` with this value cover. */
double hs_chart_share(const HsChart *chart, const GArray *cells, int unstable);
