#include "plot/draw/space-axes.h"

#include "plot/draw/projection.h"

/* In font sizes. An edge that points at the eye is too short for ticks. */
static const double least_edge = 2.5, tick_spacing = 2.6;

typedef struct {
    const HsCanvas *canvas;
    const HsLayout *layout;
    const HsSketch *sketch;
    HsProjection projection;
} Box;

/* A place on the box's surface: `at`, with one coordinate replaced. */
static HsPoint position(const Box *box, const double at[3], size_t axis, double value)
{
    double moved[] = {at[0], at[1], at[2]};
    moved[axis] = value;
    return hs_frame_position(&box->layout->frame, hs_project(&box->projection, moved));
}

static void draw_along(const Box *box, const double at[3], size_t axis, HsLook look)
{
    const HsPoint ends[] = {position(box, at, axis, -1), position(box, at, axis, 1)};
    hs_canvas_stroke(box->canvas, ends, 2, look);
}

/* The lines on the two far walls at which a variable has one value. */
static void draw_level(const Box *box, size_t axis, double level, HsLook look)
{
    double at[3];
    memcpy(at, box->projection.back, sizeof at);
    at[axis] = level;
    draw_along(box, at, (axis + 1) % 3, look);
    draw_along(box, at, (axis + 2) % 3, look);
}

/* The edge that carries an axis' ticks: at the front of the floor, or upright on the left. */
static void find_edge(const Box *box, size_t axis, double at[3])
{
    const HsProjection *projection = &box->projection;
    for (size_t k = 0; k < 2; k++)
        at[k] = axis < 2 ? -projection->back[k] : projection->edges[k].x > 0 ? -1 : 1;
    at[2] = projection->back[2];
}

static HsPoint outwards(const Box *box, HsPoint from, HsPoint to)
{
    const double length = hs_distance(from, to);
    const HsPoint centre = hs_frame_position(&box->layout->frame, (HsPoint){0, 0});
    const HsPoint normal = {(to.y - from.y) / length, (from.x - to.x) / length};
    const bool out = normal.x * (from.x - centre.x) + normal.y * (from.y - centre.y) >= 0;
    return out ? normal : (HsPoint){-normal.x, -normal.y};
}

/* How far a text reaches from its centre in a direction. */
static double reach(const HsTextLayout *text, HsPoint direction)
{
    return (fabs(direction.x) * text->width + fabs(direction.y) * text->height) / 2;
}

static HsPoint stepped(HsPoint from, HsPoint direction, double distance)
{
    return (HsPoint){from.x + distance * direction.x, from.y + distance * direction.y};
}

static bool is_free(const Box *box, HsBox place)
{
    const GArray *texts = box->canvas->texts;
    for (size_t i = 0; i < texts->len; i++) {
        if (hs_boxes_overlap(hs_box_grown(place, 0.1 * box->canvas->em),
                             g_array_index(texts, HsBox, i)))
            return false;
    }
    return hs_box_encloses(box->layout->body, place);
}

static void draw_title(const Box *box, size_t axis, HsPoint foot, HsPoint out)
{
    const HsCanvas *canvas = box->canvas;
    const HsSketchAxis *named = &box->sketch->inner[axis];
    const HsTextLayout *text = hs_typesetter_line(
        canvas->typesetter, named->own_title ? named->title : named->symbol, canvas->em);
    const bool upright = axis == 2;
    const HsPoint half = {(upright ? text->height : text->width) / 2,
                          (upright ? text->width : text->height) / 2};
    const HsBox body = box->layout->body;
    const HsBox centres = {{body.x.low + 1.01 * half.x, body.x.high - 1.01 * half.x},
                           {body.y.low + 1.01 * half.y, body.y.high - 1.01 * half.y}};
    const HsPoint centre = stepped(foot, out, upright ? half.x : reach(text, out));
    const HsBox place = hs_box_around(hs_box_clamp(centres, centre), half.x, half.y);
    if (is_free(box, place))
        (upright ? hs_canvas_text_upright : hs_canvas_text)(canvas, text, place, HS_INK_TEXT);
}

static void draw_axis(const Box *box, size_t axis)
{
    const HsCanvas *canvas = box->canvas;
    const HsLook grid = {HS_LINE, HS_INK_GRID, 0.5, .fade = 0.85};
    const HsLook rim = {HS_LINE, HS_INK_MUTED, 0.45, .fade = 0.4};
    const HsLook ruled = {HS_LINE, HS_INK_TEXT, 0.6, .fade = 0.15};
    double edge[3];
    find_edge(box, axis, edge);
    draw_level(box, axis, -box->projection.back[axis], rim);
    draw_along(box, box->projection.back, axis, rim);
    draw_along(box, edge, axis, ruled);

    const HsPoint from = position(box, edge, axis, -1), to = position(box, edge, axis, 1);
    const double length = hs_distance(from, to);
    if (length < least_edge * canvas->em)
        return;
    const HsPoint out = outwards(box, from, to);
    const HsScale scale = hs_space_scale(box->sketch, axis);
    const HsScale on_page = hs_scale_make(scale.data, scale.knee, 0, length);
    HsTicks ticks;
    hs_ticks_choose(&ticks, &on_page, tick_spacing * canvas->em + length / 20);
    hs_ticks_spell_out(&ticks);

    double used = HS_TICK_LABEL_OFFSET * canvas->em, widest = 0;
    for (size_t i = 0; i < ticks.count; i++) {
        if (!ticks.items[i].label[0])
            continue;
        const double level = hs_scale_position(&scale, ticks.items[i].value);
        const HsPoint foot = position(box, edge, axis, level);
        const HsPoint tick[] = {foot, stepped(foot, out, HS_TICK_LENGTH * canvas->em)};
        if (!box->sketch->gridless)
            draw_level(box, axis, level, grid);
        hs_canvas_stroke(canvas, tick, 2, ruled);

        const HsTextLayout *text = hs_canvas_small_text(canvas, ticks.items[i].label);
        const HsBox place =
            hs_text_box(text, stepped(foot, out, used + reach(text, out)), 0.5, 0.5);
        if (is_free(box, place)) {
            hs_canvas_text(canvas, text, place, HS_INK_TEXT);
            widest = fmax(widest, 2 * reach(text, out));
        }
    }
    used += widest + 0.3 * canvas->em;
    draw_title(box, axis, stepped(hs_between(from, to, 0.5), out, used), out);
}

void hs_space_axes_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch)
{
    const Box box = {canvas, layout, sketch, hs_projection_of(sketch->turn)};
    for (size_t axis = 3; axis-- > 0;)
        draw_axis(&box, axis);
}
