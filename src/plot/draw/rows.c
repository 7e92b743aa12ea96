#include "plot/draw/rows.h"

/* A note belongs to the row of the least range that holds its value. */
static size_t row_of_value(const HsSketch *sketch, double value)
{
    size_t found = HS_NONE;
    double least = INFINITY;
    for (size_t i = 0; i < sketch->n_inner; i++) {
        const HsRange range = sketch->inner[i].fixed;
        if (hs_range_contains(range, value) && hs_range_width(range) < least) {
            least = hs_range_width(range);
            found = i;
        }
    }
    return found;
}

HsRow *hs_row_new(const HsLayout *layout, const HsSketch *sketch, size_t index)
{
    HsRow *row = g_new(HsRow, 1);
    row->sketch = *sketch;
    row->sketch.y = sketch->inner[index];
    row->sketch.n_inner = 0;
    row->sketch.marks = g_array_new(FALSE, FALSE, sizeof(HsMark));
    for (size_t i = 0; i < sketch->marks->len; i++) {
        if (hs_sketch_mark(sketch, i)->row == index)
            g_array_append_vals(row->sketch.marks, hs_sketch_mark(sketch, i), 1);
    }
    row->sketch.notes = g_array_copy(sketch->notes);
    for (size_t i = 0; i < sketch->notes->len; i++) {
        HsNote *note = &g_array_index(row->sketch.notes, HsNote, i);
        note->at = row_of_value(sketch, note->at.y) == index ? note->at : HS_GAP;
    }

    row->layout = *layout;
    row->layout.frame = layout->rows[index].frame;
    row->layout.y_ticks = layout->rows[index].ticks;
    row->layout.y_title = layout->rows[index].title;
    row->layout.x_title = row->layout.footnote = row->layout.letter = NULL;
    row->layout.legend.count = 0;
    row->layout.above_another = index + 1 < sketch->n_inner;
    if (index > 0)
        row->sketch.progress = NULL;
    return row;
}

void hs_row_free(HsRow *row)
{
    g_array_unref(row->sketch.marks);
    g_array_unref(row->sketch.notes);
    g_free(row);
}

HsRow *hs_row_at(const HsLayout *layout, const HsSketch *sketch, HsPoint position)
{
    size_t index = 0;
    if (!hs_sketch_has_rows(sketch))
        return NULL;
    while (index + 1 < sketch->n_inner &&
           2 * position.y >
               layout->rows[index].frame.area.y.high + layout->rows[index + 1].frame.area.y.low)
        index++;
    return hs_row_new(layout, sketch, index);
}
