#include "plot/draw/projection.h"

/* A run that touches a wall of the box stays whole. */
static const double wall = 1 + 1e-9;

HsProjection hs_projection_of(HsTurn turn)
{
    const double azimuth = turn.azimuth * G_PI / 180, elevation = turn.elevation * G_PI / 180;
    const HsPoint right = {cos(azimuth), sin(azimuth)}, away = {-right.y, right.x};
    return (HsProjection){
        .edges = {{right.x, away.x * sin(elevation)},
                  {right.y, away.y * sin(elevation)},
                  {0, cos(elevation)}},
        .back = {away.x > 0 ? 1 : -1, away.y > 0 ? 1 : -1, elevation < 0 ? 1 : -1}};
}

HsScale hs_space_scale(const HsSketch *sketch, size_t axis)
{
    const HsSketchAxis *inner = &sketch->inner[axis];
    const HsRange range =
        hs_range_padded(inner->fixed, inner->knee, (1 / sketch->turn.zoom - 1) / 2);
    return hs_scale_make(hs_range_drawable(range), inner->knee, -1, 1);
}

void hs_sketch_project(HsSketch *sketch)
{
    const HsProjection projection = hs_projection_of(sketch->turn);
    const HsScale scales[] = {hs_space_scale(sketch, 0), hs_space_scale(sketch, 1),
                              hs_space_scale(sketch, 2)};
    for (size_t i = 0; i < sketch->points->len; i++) {
        HsPoint *point = &g_array_index(sketch->points, HsPoint, i);
        double at[] = {point->x, point->y,
                       i < sketch->heights->len ? g_array_index(sketch->heights, double, i) : NAN};
        bool inside = true;
        for (size_t k = 0; k < 3; k++) {
            at[k] = hs_scale_position(&scales[k], at[k]);
            inside = inside && fabs(at[k]) <= wall;
        }
        *point = inside ? hs_project(&projection, at) : HS_GAP;
    }

    /* Room for the box at any azimuth, so that it keeps its size as it turns. */
    const double upright = projection.edges[2].y;
    const double height = upright + G_SQRT2 * sqrt(1 - upright * upright);
    sketch->form = HS_FORM_SPACE;
    /* A note's two coordinates are a whole line here. */
    g_array_set_size(sketch->notes, 0);
    sketch->x = (HsSketchAxis){.symbol = "", .fixed = {-G_SQRT2, G_SQRT2}};
    sketch->y = (HsSketchAxis){.symbol = "", .fixed = {-height, height}};
}
