/* Bifurcation curves, their special points and the regions between them, in two parameters. */
#pragma once

#include "analysis/cycles/orbit.h"
#include "analysis/normal-forms/bogdanov-takens.h"
#include "analysis/normal-forms/codim2.h"

typedef enum {
    HS_CURVE_HOPF,
    HS_CURVE_FOLD,
    HS_CURVE_BRANCH_POINT,
    HS_CURVE_SINGULARITY, /* the constraints are singular, and a root passes through infinity */
    HS_CURVE_HOMOCLINIC,
    HS_CURVE_FOLD_OF_CYCLES, /* this and the rest are curves of cycles */
    HS_CURVE_PERIOD_DOUBLING,
    HS_CURVE_TORUS,
    HS_CURVE_KINDS,
} HsCurveKind;

/* The name in JSON and CSV: "hopf", "branch-point" and so on. */
const char *hs_curve_kind_name(HsCurveKind kind);

/* Why a curve of cycles ends. */
typedef enum {
    HS_CURVE_END_NONE, /* it goes on; for the other kinds of curves no reason is given */
    HS_CURVE_END_EDGE,
    HS_CURVE_END_CLOSED,
    HS_CURVE_END_HOPF, /* the cycle shrinks onto a point of codimension two */
    HS_CURVE_END_BOGDANOV_TAKENS,
    HS_CURVE_END_PERIOD_HALVING,
    HS_CURVE_END_BRANCH_POINT, /* it meets a more symmetric cycle */
    HS_CURVE_END_RESONANCE_1_1,
    HS_CURVE_END_RESONANCE_1_2,
    HS_CURVE_END_CUSP,
    HS_CURVE_END_HOMOCLINIC,
    HS_CURVE_END_HETEROCLINIC,
    HS_CURVE_END_EXTINCTION,
    HS_CURVE_END_UNBOUNDED,
    HS_CURVE_END_IMPASSE,
    HS_CURVE_END_LOST,
} HsCurveEnd;

/* The name in JSON, and the same for people. */
const char *hs_curve_end_name(HsCurveEnd end);
const char *hs_curve_end_describe(HsCurveEnd end);

/* The cycle at one point of a curve of cycles. */
typedef struct {
    double period;
    double angle;       /* of the multiplier on the unit circle, from 0 to π */
    bool stable;        /* whether the others, but for the trivial one, lie inside */
    HsProfile *profile; /* with both parameters; NULL at most points, which are interpolated */
} HsCurveCycle;

/* A polyline within 1/2000 of the chart's side of the true curve. Immutable and shared. */
typedef struct {
    HsCurveKind kind;
    size_t count;
    HsPoint *points;
    double *states; /* count × n: the equilibrium concerned; NULL for a curve of cycles */
    bool lost[2];   /* whether continuation failed at its first and its last point */
    bool positive;  /* whether every population is present in that equilibrium */
    /* For a Hopf curve, at each point (else NULL). l1 is 0 at a generalized Hopf point, ±∞ where ω
     * is 0, and NaN where a resonance leaves it undefined. A point is repeated where l1 has a pole
     * or the direction changes. */
    double *omega, *l1;
    size_t *j;      /* of τⱼ± where an axis is a delay, else HS_NONE */
    int *direction; /* the sign of τⱼ± */

    bool heteroclinic; /* for a homoclinic curve: whether its loops go through several saddles */

    /* For a curve of cycles: */
    HsCurveCycle *cycles; /* at each point */
    HsCurveEnd ends[2];
} HsCurve;

/* A curve of `count` points, all zero, in a model of n variables. */
HsCurve *hs_curve_new(HsCurveKind kind, size_t count, size_t n);
HsCurve *hs_curve_ref(HsCurve *curve);
void hs_curve_unref(HsCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCurve, hs_curve_unref)

/* An empty array that owns its curves. */
GPtrArray *hs_curves_new(void);

/* The name in JSON and CSV: "bogdanov-takens", "cusp" and so on. */
const char *hs_special_kind_name(HsSpecialKind kind);

typedef struct {
    HsSpecialKind kind;
    HsPoint at;
    double *state;
    double omega[2];     /* of its imaginary pairs, the greater first; 0 for none */
    HsTakensForm takens; /* for a Bogdanov–Takens point */
    HsCodim2Form form;   /* for the other kinds */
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

/* All but the homoclinic curves and those of cycles, which take far longer. */
HsChart *hs_chart_find(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable);

/* The same from a finer survey, which takes some five times as long and finds smaller islands.
 * Only this one gives each point its `form`. */
HsChart *hs_chart_find_closely(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable);

void hs_chart_free(HsChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsChart, hs_chart_free)

/* The axis whose delay gives the Hopf curves their labels τⱼ±, or NULL. */
const HsAxis *hs_chart_delay_axis(const HsChart *chart, const HsModel *model);

/* The part of the chart's area that those of `cells` with this value cover. */
double hs_chart_share(const HsChart *chart, const GArray *cells, int unstable);

/* From `from` to `to`, where the chart is a unit square. */
HsComplex hs_chart_offset(const HsChart *chart, HsPoint from, HsPoint to);

/* Distances in parts of the chart's side. That outside it is negative within. */
double hs_chart_distance(const HsChart *chart, HsPoint a, HsPoint b);
double hs_chart_distance_outside(const HsChart *chart, HsPoint at);

/* The point of a curve that is nearest to another. */
typedef struct {
    HsPoint at;
    size_t segment;
    double fraction; /* of that segment */
    double distance; /* in parts of the chart's side */
} HsCurvePlace;

HsCurvePlace hs_curve_nearest(const HsChart *chart, const HsCurve *curve, HsPoint at);
