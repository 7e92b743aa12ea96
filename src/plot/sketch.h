/* What a panel shows, as marks in the data's own coordinates. A sketch knows no size and no
 * surface: the files in draw/ lay it out and paint it, and those in panels/ make one.
 * Its text follows draw/typesetter.h. */
#pragma once

#include "plot/geometry.h"
#include "plot/plot.h"

typedef enum {
    HS_LINE,   /* a polyline */
    HS_AREA,   /* polygons */
    HS_FLOW,   /* pairs of a point and a velocity */
    HS_CIRCLE, /* this and the rest are symbols, one at each point */
    HS_SQUARE,
    HS_DIAMOND,
    HS_TRIANGLE_UP,
    HS_TRIANGLE_DOWN,
    HS_TRIANGLE_LEFT,
    HS_TRIANGLE_RIGHT,
    HS_STAR,
    HS_CROSS,
    HS_CROSSED_CIRCLE,
    HS_TARGET,
} HsShape;

static inline bool hs_shape_is_symbol(HsShape shape)
{
    return shape >= HS_CIRCLE;
}

typedef struct {
    HsShape shape;
    HsInk ink;
    double weight; /* a line's width or a symbol's radius, in tenths of the font size */
    double fade;   /* from 0, opaque, to 1, invisible */
    HsDash dash;
    bool open;        /* a hollow symbol, or a hatched area */
    HsDash grey_dash; /* in greyscale, it stands in for a solid line's or an area's colour */
} HsLook;

/* What is known of a line's course, which lets it be drawn with fewer points. */
typedef enum {
    HS_COURSE_ANY,
    HS_COURSE_GRAPH,   /* x never falls */
    HS_COURSE_WINDING, /* it may go round the same cycle many times */
} HsCourse;

/* A lower rank comes earlier in the legend, and is dropped later. */
typedef enum {
    HS_RANK_MAIN,
    HS_RANK_SECOND,
    HS_RANK_THIRD,
    HS_RANK_BACKGROUND, /* not worth a third row */
} HsRank;

typedef struct {
    HsLook look;
    HsCourse course;
    unsigned arrows; /* at most so many arrowheads along a line */
    bool own_width;  /* the user has set its weight, so a dense line is not drawn finer */
    bool rooted;     /* it is left out unless its first point is in view */
    bool live;       /* it moves while the rest stays still; it has no label */

    HsLayer layer;
    const HsRun *run; /* the one that it shows, whose style it takes; or NULL */

    const char *key; /* in the legend, or NULL */
    HsRank rank;
    const char *label; /* beside a symbol, along a line or within an area; or NULL */
    const char *brief; /* where the label has no room, or NULL */
    const char *gloss; /* explains a brief label, which is used only where this is on show */
    bool circled;      /* whether the label is a tag that leads to an inset */

    const char *name; /* in the read-out, or NULL for the key */
    HsPickKind pick;
    size_t index;

    size_t row;          /* from the top, in a sketch that has rows */
    size_t first, count; /* in the sketch's points, which may be infinite or HS_GAP */
} HsMark;

typedef struct {
    const char *symbol;
    const char *title; /* used where there is room, or NULL */
    bool own_title;    /* whether the title is the user's, which nothing stands in for */
    double knee;       /* see HsScale */
    HsRange data;      /* what a fit shows, with a margin */
    HsRange fixed;     /* if set, what a fit shows instead */
} HsSketchAxis;

typedef enum {
    HS_FORM_PLANE,
    HS_FORM_ISOMETRIC, /* the same scale on both axes */
    HS_FORM_BAND,      /* no vertical axis; y runs from 0 to 1, and symbols' labels stand above */
    HS_FORM_SPACE,     /* three inner axes, projected: see draw/projection.h */
} HsForm;

typedef struct HsSketch HsSketch;

/* A small picture beside the axes, of what happens at one point. The symbols of its axes stand in
 * its corners, and the first one's horizontal title explains them, in a line below all. */
typedef struct {
    HsSketch *sketch;
    const char *tag, *caption;
    HsPoint at;       /* HS_GAP while unknown */
    bool highlighted; /* it shows what happens at the present values */
} HsInset;

struct HsSketch {
    HsForm form;
    HsSketchAxis x, y;
    bool gridless;
    HsLayers withheld; /* automatic layers that the panel does better without */
    HsLegendPlace legend;

    /* The vertical axes of rows that share x or, with `heights`, three axes; or none. */
    size_t n_inner;
    HsSketchAxis inner[HS_MOST_SERIES];
    GArray *heights; /* of double, the third coordinate of each point; or NULL */
    HsTurn turn;
    HsInnerFit fit;

    GArray *notes;        /* of HsNote, whose texts the sketch owns */
    GArray *marks;        /* of HsMark, from back to front */
    GArray *points;       /* of HsPoint */
    GArray *insets;       /* of HsInset, in order around the axes */
    const char *remark;   /* a footnote; or, if there are no marks, the reason */
    const char *progress; /* what is still being computed, or NULL */
    GPtrArray *texts;     /* owns the text made for it */
};

HsSketch *hs_sketch_new(void);
void hs_sketch_free(HsSketch *sketch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSketch, hs_sketch_free)

/* Starts a mark, to which points are then added. */
void hs_sketch_begin(HsSketch *sketch, HsMark mark);
void hs_sketch_add(HsSketch *sketch, HsPoint point);

/* Adds `count` points, for the caller to fill in at once. */
HsPoint *hs_sketch_add_many(HsSketch *sketch, size_t count);

/* Whole marks. */
void hs_sketch_symbol(HsSketch *sketch, HsMark mark, HsPoint at);
void hs_sketch_rule_at_x(HsSketch *sketch, HsMark mark, double x);
void hs_sketch_rule_at_y(HsSketch *sketch, HsMark mark, double y);
void hs_sketch_box(HsSketch *sketch, HsMark mark, HsBox box);

/* Makes a fit show a point, or all of the latest mark. */
void hs_sketch_show(HsSketch *sketch, HsPoint point);
void hs_sketch_show_mark(HsSketch *sketch);

/* A plane whose points are the same after a shift, and the period of one axis that stands for all.
 */
typedef struct {
    bool vertical;
    HsRange range;
    HsPoint shift;
} HsWrap;

/* Points at either end of the range stay there. */
HsPoint hs_wrap_point(HsWrap wrap, HsPoint point);

/* Brings the marks of some layers into the range. A line that leaves at one end comes back at the
 * other, and a symbol at an end stands at both. */
void hs_sketch_wrap(HsSketch *sketch, HsWrap wrap, HsLayers layers);

HsBox hs_sketch_extent(const HsSketch *sketch, const HsMark *mark);

/* The view, with each unset range fitted to the data. */
HsBox hs_sketch_view(const HsSketch *sketch, HsBox view);

/* Fixes the range of each inner axis, and notes it in the sketch's `fit`. */
void hs_sketch_fit_inner(HsSketch *sketch, const HsStyle *style);

static inline bool hs_sketch_has_rows(const HsSketch *sketch)
{
    return sketch->n_inner > 0 && !sketch->heights;
}

/* Changes with anything but the live marks and the progress. */
uint64_t hs_sketch_fingerprint(const HsSketch *sketch);

static inline const HsMark *hs_sketch_mark(const HsSketch *sketch, size_t index)
{
    return &g_array_index(sketch->marks, HsMark, index);
}

static inline const HsPoint *hs_sketch_points(const HsSketch *sketch, const HsMark *mark)
{
    return &g_array_index(sketch->points, HsPoint, mark->first);
}

static inline bool hs_sketch_leaves_out(const HsSketch *sketch, const HsMark *mark, HsBox view)
{
    return mark->count == 0 ||
           (mark->rooted && !hs_box_contains(view, *hs_sketch_points(sketch, mark)));
}

static inline HsPoint hs_sketch_knees(const HsSketch *sketch)
{
    return (HsPoint){sketch->x.knee, sketch->y.knee};
}
