/* A mark's points on the surface: clipped, and no more of them than the eye can use. */
#pragma once

#include "plot/scale.h"
#include "plot/sketch.h"

/* An array of HsPoint, with HS_GAP between its pieces. */
typedef GArray HsPath;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsPath, g_array_unref)

HsPath *hs_path_new(void);

static inline const HsPoint *hs_path_points(const HsPath *path)
{
    return (const HsPoint *)(const void *)path->data;
}

/* What lies within `bounds` of a line, to within `tolerance`. */
HsPath *hs_path_of_line(const HsFrame *frame, const HsPoint *data, size_t count, HsCourse course,
                        HsBox bounds, double tolerance);

/* What lies within the frame of some polygons. */
HsPath *hs_path_of_area(const HsFrame *frame, const HsPoint *data, size_t count);

/* Those points that lie within the frame. */
HsPath *hs_path_of_symbols(const HsFrame *frame, const HsPoint *data, size_t count);

/* The dashes of a line on the surface. `lengths` are those of a dash and of a gap in turn. */
HsPath *hs_path_of_dashes(const HsPoint *points, size_t count, const double *lengths,
                          int n_lengths);

/* The places that lines of one width have covered. */
typedef struct HsCoverage HsCoverage;
HsCoverage *hs_coverage_new(double width);
void hs_coverage_free(HsCoverage *coverage);

/* The path without the stretches that run along what is covered, as its own earlier parts are. What
 * is left is covered from now on. */
HsPath *hs_path_uncovered(const HsPath *path, HsCoverage *coverage);

/* Shortens a segment to its part within the box. False if there is none. */
bool hs_clip_segment(HsBox box, HsPoint *a, HsPoint *b);

double hs_path_length(const HsPath *path);

/* Visits the places along a path by their distance from its start. */
typedef struct {
    const HsPath *path;
    size_t segment;
    double travelled; /* to the start of that segment */
} HsWalk;

/* False beyond the end. `distance` must not fall from one call to the next. */
bool hs_walk_to(HsWalk *walk, double distance, HsPoint *at, HsPoint *direction);
