#include "plot/draw/layout.h"

#include "plot/draw/insets.h"

#include <glib/gi18n-lib.h>

static const double title_height = 1.45; /* in font sizes */

typedef struct {
    HsLayout *layout;
    const HsCanvas *canvas;
    const HsSketch *sketch;
    HsBox view;
    double em;
} Job;

static double label_width(const HsCanvas *canvas, const HsTick *tick)
{
    return tick->label[0] ? hs_canvas_small_text(canvas, tick->label)->width : 0;
}

static double widest_label(const HsCanvas *canvas, const HsTicks *ticks)
{
    double widest = 0;
    for (size_t i = 0; i < ticks->count; i++)
        widest = fmax(widest, label_width(canvas, &ticks->items[i]));
    return widest;
}

/* Takes away each label that would touch the one before it, or reach beyond `room`.
 * Returns whether any touched. */
static bool thin_labels(HsTicks *ticks, const HsCanvas *canvas, const HsScale *scale, HsRange room)
{
    bool upright = scale->to < scale->from, touched = false;
    double last_position = INFINITY, last_reach = 0;
    for (size_t i = 0; i < ticks->count; i++) {
        HsTick *tick = &ticks->items[i];
        if (!tick->label[0])
            continue;
        double position = hs_scale_position(scale, tick->value);
        double reach = upright ? 0.55 * canvas->em : label_width(canvas, tick) / 2;
        double gap = fabs(position - last_position) - reach - last_reach;
        bool touches = gap < (upright ? 0.1 : 0.6) * canvas->em;
        touched = touched || touches;
        if (touches || position - reach < room.low || position + reach > room.high) {
            tick->label[0] = '\0';
        } else {
            last_position = position;
            last_reach = reach;
        }
    }
    return touched;
}

static void choose_ticks(HsTicks *ticks, const HsCanvas *canvas, const HsScale *scale, HsRange room)
{
    /* A long axis can afford to be airy. */
    double ems = fabs(scale->to - scale->from) / canvas->em;
    double spacing = canvas->em * (scale->to < scale->from ? 1.7 + ems / 22 : 3 + ems / 22);
    for (int attempt = 0; attempt < 4; attempt++) {
        hs_ticks_choose(ticks, scale, spacing * pow(1.5, attempt));
        if (!thin_labels(ticks, canvas, scale, room))
            return;
    }
}

static const HsTextLayout *choose_title(const Job *job, const HsSketchAxis *axis, int exponent,
                                        double room)
{
    if (job->sketch->marks->len == 0)
        return NULL;
    char power[32];
    hs_format_power(power, sizeof power, exponent);

    /* The ticks of a log axis speak for themselves, but those of an asinh axis do not. */
    const bool bent = axis->knee > 0 && !hs_knee_is_log(axis->knee) && !axis->own_title;
    /* Translators: the name of an axis, which is even in asinh of the value. */
    g_autofree char *declared = g_strdup_printf(_("%s (asinh scale)"), axis->symbol);
    g_autofree char *brief = g_strdup_printf("%s (asinh)", axis->symbol);
    const char *const last = axis->own_title ? axis->title : bent ? brief : axis->symbol;
    const char *const wordings[] = {bent ? declared : axis->title, last};
    for (size_t i = 0; i < G_N_ELEMENTS(wordings); i++) {
        if (!wordings[i])
            continue;
        g_autofree char *title =
            exponent ? g_strdup_printf("%s (×%s)", wordings[i], power) : g_strdup(wordings[i]);
        const HsTextLayout *text = hs_typesetter_line(job->canvas->typesetter, title, job->em);
        if (text->width > room)
            text = hs_canvas_small_text(job->canvas, title);
        if (text->width <= room)
            return text;
        if (wordings[i] == last && room > 2 * job->em)
            return hs_typesetter_paragraph(job->canvas->typesetter, title, job->em, room, 0);
    }
    return NULL;
}

/* The view, widened in one direction so that a unit is as long on both axes. */
static HsBox isometric(HsBox view, HsBox area)
{
    double width = hs_range_width(area.x), height = hs_range_width(area.y);
    double unit = MAX(hs_range_width(view.x) / width, hs_range_width(view.y) / height);
    return hs_box_around(hs_box_at(view, 0.5, 0.5), unit * width / 2, unit * height / 2);
}

static void place_frame(const Job *job)
{
    HsLayout *layout = job->layout;
    HsBox body = layout->body;
    HsMargins margins = layout->margins;
    HsBox area = hs_canvas_snap_box(
        job->canvas, (HsBox){{body.x.low + margins.left, body.x.high - margins.right},
                             {body.y.low + margins.top, body.y.high - margins.bottom}});
    area.x.high = MAX(area.x.high, area.x.low + 1e-3 * job->em);
    area.y.low = MIN(area.y.low, area.y.high - 1e-3 * job->em);
    const HsForm form = job->sketch->form;
    HsBox view =
        form == HS_FORM_ISOMETRIC || form == HS_FORM_SPACE ? isometric(job->view, area) : job->view;
    layout->frame = hs_frame_make(area, view, hs_sketch_knees(job->sketch));
}

/* Arranges the legend above the frame's left end, and returns the height that it needs. */
static double arrange_legend(const Job *job, size_t most_rows)
{
    HsLayout *layout = job->layout;
    double after_letter = layout->letter ? layout->letter->width + job->em : 0;
    double left = layout->body.x.low + MAX(layout->margins.left, after_letter);
    hs_legend_arrange(&layout->legend, job->canvas, job->sketch, job->view,
                      layout->body.x.high - left - HS_BORDER * job->em, most_rows);
    layout->legend_corner.x = left;
    size_t rows = MAX(layout->legend.rows, layout->letter ? 1 : 0);
    return (double)rows * hs_legend_row_height(job->canvas);
}

static void arrange_legend_inside(const Job *job)
{
    HsLayout *layout = job->layout;
    const HsLegendPlace place = job->sketch->legend;
    const double row = hs_legend_row_height(job->canvas);
    HsBox room = hs_box_grown(layout->frame.area, -0.55 * job->em);
    room.x = (HsRange){room.x.low + 0.25 * job->em, room.x.high - 0.25 * job->em};
    hs_legend_arrange(&layout->legend, job->canvas, job->sketch, job->view, hs_range_width(room.x),
                      (size_t)fmax(hs_range_width(room.y) / row, 0));
    const bool left = place == HS_LEGEND_TOP_LEFT || place == HS_LEGEND_BOTTOM_LEFT;
    const bool top = place == HS_LEGEND_TOP_LEFT || place == HS_LEGEND_TOP_RIGHT;
    layout->legend_corner =
        (HsPoint){left ? room.x.low : room.x.high - layout->legend.width,
                  top ? room.y.low + (double)layout->legend.rows * row : room.y.high};
}

/* Divides the frame among the rows, and returns the width of their widest tick label. */
static double arrange_rows(const Job *job)
{
    const HsBox area = job->layout->frame.area;
    const double count = (double)job->sketch->n_inner;
    const double gap = MIN(0.6 * job->em, 0.2 * hs_range_width(area.y) / count);
    const double pitch = (hs_range_width(area.y) + gap) / count;
    double widest = 0;
    for (size_t i = 0; i < job->sketch->n_inner; i++) {
        HsRowLayout *row = &job->layout->rows[i];
        HsSketchAxis axis = job->sketch->inner[i];
        const double top = area.y.low + (double)i * pitch;
        const HsBox part = {area.x,
                            {hs_canvas_snap(job->canvas, top),
                             fmax(hs_canvas_snap(job->canvas, top + pitch - gap),
                                  hs_canvas_snap(job->canvas, top) + 1e-3 * job->em)}};
        const HsRange room = {part.y.low - (i == 0 ? job->em : gap / 2),
                              part.y.high + (i + 1 == job->sketch->n_inner ? gap : gap / 2)};
        row->frame = hs_frame_make(part, (HsBox){job->view.x, axis.fixed},
                                   (HsPoint){job->sketch->x.knee, axis.knee});
        choose_ticks(&row->ticks, job->canvas, &row->frame.y, room);
        hs_ticks_spell_out(&row->ticks);
        row->title = job->sketch->y.own_title ? NULL : choose_title(job, &axis, 0, 0.95 * pitch);
        widest = fmax(widest, widest_label(job->canvas, &row->ticks));
    }
    return widest;
}

/* Returns the width of the widest label. */
static double choose_vertical_ticks(const Job *job)
{
    HsLayout *layout = job->layout;
    if (hs_sketch_has_rows(job->sketch))
        return arrange_rows(job);
    choose_ticks(&layout->y_ticks, job->canvas, &layout->frame.y, layout->body.y);
    return widest_label(job->canvas, &layout->y_ticks);
}

static void arrange_plane(const Job *job, HsMargins least)
{
    HsLayout *layout = job->layout;
    HsMargins *margins = &layout->margins;
    double em = job->em, height = hs_range_width(layout->body.y);
    *margins = (HsMargins){
        .left = MAX(least.left, 3 * em),
        .right = MAX(least.right, 1.2 * em),
        .bottom = MAX(least.bottom, (HS_TICK_ROW_HEIGHT + title_height + HS_BORDER) * em)};

    /* The legend's width sets the frame's height, that sets the ticks, and they set the width. */
    for (int pass = 0; pass < 3; pass++) {
        size_t most_rows = (size_t)(job->canvas->interactive ? CLAMP(height / em / 6.5, 0, 2)
                                                             : CLAMP(height / em / 5.2, 0, 4));
        double legend = arrange_legend(job, job->sketch->legend == HS_LEGEND_ABOVE ? most_rows : 0);
        margins->top = MAX(least.top, legend + 0.7 * em);
        place_frame(job);
        double left = choose_vertical_ticks(job) +
                      (HS_TICK_LABEL_OFFSET + title_height + HS_BORDER + 0.1) * em;
        if (left <= margins->left)
            break;
        margins->left = left;
    }
    place_frame(job);
    if (hs_sketch_has_rows(job->sketch))
        arrange_rows(job);

    HsBox area = layout->frame.area;
    choose_ticks(&layout->x_ticks, job->canvas, &layout->frame.x, layout->body.x);
    layout->x_title =
        choose_title(job, &job->sketch->x, layout->x_ticks.exponent, hs_range_width(area.x));
    if (!hs_sketch_has_rows(job->sketch) || job->sketch->y.own_title)
        layout->y_title =
            choose_title(job, &job->sketch->y, layout->y_ticks.exponent, hs_range_width(area.y));
    layout->legend_corner.y = area.y.low - 0.4 * em;
    if (job->sketch->legend != HS_LEGEND_ABOVE)
        arrange_legend_inside(job);
}

/* The margins hold the labels that stand around the box. */
static void arrange_space(const Job *job, HsMargins least)
{
    HsLayout *layout = job->layout;
    const double em = job->em, height = hs_range_width(layout->body.y);
    layout->margins = (HsMargins){.left = 3.8 * em, .right = 2.2 * em, .bottom = 1.6 * em};
    layout->margins.top =
        MAX(least.top, arrange_legend(job, (size_t)CLAMP(height / em / 6.5, 0, 2)) + 0.7 * em);
    place_frame(job);
    layout->legend_corner.y = layout->frame.area.y.low - 0.4 * em;
}

/* From the bottom: the title, the ticks, the band, the row of labels and the legend. */
static void arrange_band(const Job *job, double least_left)
{
    HsLayout *layout = job->layout;
    HsMargins *margins = &layout->margins;
    double em = job->em, height = hs_range_width(layout->body.y);
    layout->title_beside = height < 8.5 * em;
    *margins = (HsMargins){.left = MAX(least_left, 1.2 * em),
                           .right = 1.2 * em,
                           .bottom = (HS_TICK_ROW_HEIGHT + HS_BORDER) * em};
    margins->top = height / 2;
    place_frame(job);
    choose_ticks(&layout->x_ticks, job->canvas, &layout->frame.x, layout->body.x);

    HsSketchAxis axis = job->sketch->x;
    axis.title = layout->title_beside && !axis.own_title ? NULL : axis.title;
    layout->x_title =
        choose_title(job, &axis, layout->x_ticks.exponent,
                     hs_range_width(layout->frame.area.x) * (layout->title_beside ? 0.3 : 1));
    if (!layout->title_beside)
        margins->bottom += title_height * em;
    else if (layout->x_title)
        margins->right += layout->x_title->width;

    double legend = arrange_legend(job, height >= 7.5 * em ? 1 : 0);
    double free = height - margins->bottom - legend;
    margins->top = height - margins->bottom -
                   CLAMP(free - 2.2 * em, MIN(1.3 * em, free), MAX(2.2 * em, free / 3));
    place_frame(job);
    choose_ticks(&layout->x_ticks, job->canvas, &layout->frame.x, layout->body.x);
    layout->legend_corner.y = layout->body.y.low + HS_BORDER * em + legend;
    layout->band_labels =
        (HsBox){layout->body.x, {layout->body.y.low + legend, layout->frame.area.y.low}};
}

/* A short remark stands at the end of the horizontal title's row. There it takes no room, so the
 * axes hold still as it comes and goes. */
static bool place_footnote_beside_title(HsLayout *layout, const HsCanvas *canvas,
                                        const char *remark)
{
    const double em = canvas->em;
    const HsBox area = layout->frame.area;
    const HsTextLayout *text = hs_typesetter_line(canvas->typesetter, remark, HS_NOTE_TYPE * em);
    if (!layout->x_title || layout->title_beside ||
        2 * (text->width + em) + layout->x_title->width > hs_range_width(area.x))
        return false;
    const HsPoint end = {area.x.high, area.y.high + (HS_TICK_ROW_HEIGHT + 0.85) * em};
    layout->footnote = text;
    layout->footnote_box = hs_text_box(text, end, 1, 0.5);
    return true;
}

static void reserve_footnote(HsLayout *layout, const HsCanvas *canvas, const char *remark)
{
    layout->footnote = hs_typesetter_paragraph(
        canvas->typesetter, remark, HS_NOTE_TYPE * canvas->em,
        hs_range_width(layout->body.x) - 2 * canvas->em, 0.25 * hs_range_width(layout->body.y));
    const HsPoint foot = {hs_range_at(layout->body.x, 0.5),
                          layout->body.y.high - HS_BORDER * canvas->em};
    layout->footnote_box = hs_text_box(layout->footnote, foot, 0.5, 1);
    layout->body.y.high -= layout->footnote->height + 2 * HS_BORDER * canvas->em;
}

static void arrange_body(HsLayout *layout, const HsCanvas *canvas, const HsSketch *sketch,
                         HsBox view, const char *letter, HsMargins least)
{
    layout->letter =
        letter ? hs_typesetter_bold(canvas->typesetter, letter, 1.1 * canvas->em) : NULL;
    hs_insets_reserve(layout, canvas, sketch);

    const Job job = {layout, canvas, sketch, view, canvas->em};
    if (sketch->form == HS_FORM_BAND)
        arrange_band(&job, least.left);
    else if (sketch->form == HS_FORM_SPACE)
        arrange_space(&job, least);
    else
        arrange_plane(&job, least);
    hs_insets_assign(layout, sketch);
}

void hs_layout_arrange(HsLayout *layout, const HsCanvas *canvas, const HsSketch *sketch,
                       HsBox bounds, HsBox view, const char *letter, HsMargins least)
{
    *layout = (HsLayout){.bounds = bounds, .body = bounds};
    arrange_body(layout, canvas, sketch, view, letter, least);
    if (!sketch->remark || sketch->marks->len == 0 ||
        place_footnote_beside_title(layout, canvas, sketch->remark))
        return;
    *layout = (HsLayout){.bounds = bounds, .body = bounds};
    reserve_footnote(layout, canvas, sketch->remark);
    arrange_body(layout, canvas, sketch, view, letter, least);
}
