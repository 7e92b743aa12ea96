#include "plot/draw/axes.h"

static const double frame_weight = 0.65;

void hs_grid_draw(const HsCanvas *canvas, const HsLayout *layout)
{
    HsBox area = layout->frame.area;
    hs_canvas_set_ink(canvas, HS_INK_GRID, 0.85);
    for (size_t i = 0; i < layout->x_ticks.count; i++) {
        double x = hs_scale_position(&layout->frame.x, layout->x_ticks.items[i].value);
        if (layout->x_ticks.items[i].label[0])
            hs_canvas_rule(canvas, (HsPoint){x, area.y.low}, (HsPoint){x, area.y.high}, 0.5);
    }
    for (size_t i = 0; i < layout->y_ticks.count; i++) {
        double y = hs_scale_position(&layout->frame.y, layout->y_ticks.items[i].value);
        if (layout->y_ticks.items[i].label[0])
            hs_canvas_rule(canvas, (HsPoint){area.x.low, y}, (HsPoint){area.x.high, y}, 0.5);
    }
}

/* A tick at `foot` on the frame, pointing `outwards`. */
static void draw_tick(const HsCanvas *canvas, const HsTick *tick, HsPoint foot, HsPoint outwards)
{
    HsPoint step = {foot.x + outwards.x * canvas->em, foot.y + outwards.y * canvas->em};
    bool major = tick->label[0] != '\0';
    hs_canvas_set_ink(canvas, major ? HS_INK_TEXT : HS_INK_MUTED, 0.15);
    hs_canvas_rule(canvas, foot, hs_between(foot, step, HS_TICK_LENGTH * (major ? 1 : 0.5)),
                   major ? frame_weight : 0.45);
    if (!major)
        return;
    const HsTextLayout *text = hs_canvas_small_text(canvas, tick->label);
    HsPoint at = hs_between(foot, step, HS_TICK_LABEL_OFFSET);
    at.y += outwards.y * 0.5 * canvas->em;
    hs_canvas_text(canvas, text, hs_text_box(text, at, outwards.x < 0 ? 1 : 0.5, 0.5), HS_INK_TEXT);
}

void hs_titles_draw(const HsCanvas *canvas, const HsLayout *layout)
{
    HsBox area = layout->frame.area;
    HsPoint middle = hs_box_at(area, 0.5, 0.5);
    double inset = (HS_BORDER + 0.6) * canvas->em;
    const HsTextLayout *text = layout->x_title;
    if (text && layout->title_beside) {
        HsPoint at = {area.x.high + 0.8 * canvas->em, middle.y};
        hs_canvas_text(canvas, text, hs_text_box(text, at, 0, 0.5), HS_INK_TEXT);
    } else if (text) {
        HsPoint at = {middle.x, area.y.high + (HS_TICK_ROW_HEIGHT + 0.85) * canvas->em};
        hs_canvas_text(canvas, text, hs_text_box(text, at, 0.5, 0.5), HS_INK_TEXT);
    }

    text = layout->y_title;
    if (text) {
        double left = layout->body.x.low + inset - text->middle;
        HsBox box = {{left, left + text->height},
                     {middle.y - text->width / 2, middle.y + text->width / 2}};
        hs_canvas_text_upright(canvas, text, box, HS_INK_TEXT);
    }

    if (layout->footnote)
        hs_canvas_text(canvas, layout->footnote, layout->footnote_box, HS_INK_MUTED);

    text = layout->letter;
    if (text) {
        HsPoint at = {layout->body.x.low + HS_BORDER * canvas->em,
                      layout->body.y.low + (HS_BORDER + 0.66) * canvas->em};
        hs_canvas_text(canvas, text, hs_text_box(text, at, 0, 0.5), HS_INK_TEXT);
    }
}

void hs_axes_draw(const HsCanvas *canvas, const HsLayout *layout)
{
    const HsFrame *frame = &layout->frame;
    for (size_t i = 0; i < layout->x_ticks.count && !layout->above_another; i++) {
        const HsTick *tick = &layout->x_ticks.items[i];
        HsPoint foot = {hs_scale_position(&frame->x, tick->value), frame->area.y.high};
        draw_tick(canvas, tick, foot, (HsPoint){0, 1});
    }
    for (size_t i = 0; i < layout->y_ticks.count; i++) {
        const HsTick *tick = &layout->y_ticks.items[i];
        HsPoint foot = {frame->area.x.low, hs_scale_position(&frame->y, tick->value)};
        draw_tick(canvas, tick, foot, (HsPoint){-1, 0});
    }
    hs_canvas_set_ink(canvas, HS_INK_TEXT, 0.15);
    hs_canvas_outline(canvas, frame->area, frame_weight);
    hs_titles_draw(canvas, layout);
}
