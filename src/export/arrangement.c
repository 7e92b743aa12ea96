#include "export/arrangement.h"

/* In font sizes. */
static const double strip_height = 8.6;
static const double column_width = 23;

static const double best_aspect = 1.3;

/* The strip and the unfolding each have a row to themselves, after the others. */
static bool is_in_grid(HsPanel panel)
{
    return panel != HS_PANEL_STRIP && panel != HS_PANEL_UNFOLDING;
}

static bool has(const HsFigure *figure, HsPanel panel)
{
    return figure->panels & HS_PANELS(panel);
}

static unsigned count_in_grid(const HsFigure *figure)
{
    unsigned count = 0;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        count += has(figure, panel) && is_in_grid(panel);
    return count;
}

static unsigned count_rows(unsigned count, unsigned columns)
{
    return (count + columns - 1) / columns;
}

/* The heights that the three parts of a page would like. */
typedef struct {
    unsigned columns;
    double row, strip, unfolding;
} Plan;

static Plan plan_for(const HsFigure *figure, double width, unsigned columns)
{
    double em = figure->font_size, cell = width / columns;
    /* A panel is the squarer the smaller it is, for its labels take the same room. */
    double row = MIN(0.45 * cell + 10 * em, 1.1 * cell);
    double unfolding = width >= 42 * em ? 0.62 * width : 1.3 * width;
    return (Plan){columns, row, has(figure, HS_PANEL_STRIP) ? strip_height * em : 0,
                  has(figure, HS_PANEL_UNFOLDING) ? unfolding : 0};
}

static double plan_height(const Plan *plan, unsigned count)
{
    return count_rows(count, plan->columns) * plan->row + plan->strip + plan->unfolding;
}

static unsigned natural_columns(const HsFigure *figure, double width)
{
    unsigned count = MAX(count_in_grid(figure), 1);
    if (figure->columns > 0)
        return MIN(figure->columns, count);
    unsigned most = (unsigned)CLAMP(width / (column_width * figure->font_size), 1, 3);
    return count_rows(count, count_rows(count, most));
}

double hs_arrangement_height(const HsFigure *figure, double width)
{
    Plan plan = plan_for(figure, width, natural_columns(figure, width));
    return plan_height(&plan, count_in_grid(figure));
}

/* The strip keeps its height if it can, and the other panels share the rest. */
static Plan fitted_plan(const HsFigure *figure, HsBox room, unsigned columns)
{
    Plan plan = plan_for(figure, hs_range_width(room.x), columns);
    double height = hs_range_width(room.y);
    double others = plan_height(&plan, count_in_grid(figure)) - plan.strip;
    if (figure->panels == HS_PANELS(HS_PANEL_STRIP))
        return (Plan){columns, .strip = height};
    if (others + plan.strip > 1.02 * height)
        plan.strip = MIN(plan.strip, MAX(0.2 * height, 5.5 * figure->font_size));
    plan.row *= (height - plan.strip) / others;
    plan.unfolding *= (height - plan.strip) / others;
    return plan;
}

static Plan best_plan(const HsFigure *figure, HsBox room)
{
    double width = hs_range_width(room.x);
    if (figure->columns > 0 || figure->height == 0)
        return fitted_plan(figure, room, natural_columns(figure, width));

    unsigned count = MAX(count_in_grid(figure), 1);
    Plan best = fitted_plan(figure, room, 1);
    double least = INFINITY;
    for (unsigned columns = 1; columns <= count; columns++) {
        Plan plan = fitted_plan(figure, room, columns);
        unsigned vacant = count_rows(count, columns) * columns - count;
        double cost = fabs(log(width / columns / plan.row / best_aspect)) + 0.3 * vacant;
        if (cost < least) {
            least = cost;
            best = plan;
        }
    }
    return best;
}

static void place(HsArrangement *arrangement, HsPanel panel, HsRange x, double top, double height)
{
    arrangement->panels[arrangement->count] = panel;
    arrangement->cells[arrangement->count++] = (HsBox){x, {top, top + height}};
}

HsArrangement hs_arrange(const HsFigure *figure, HsBox room)
{
    const Plan plan = best_plan(figure, room);
    unsigned count = count_in_grid(figure), placed = 0;
    HsArrangement arrangement = {0};
    /* A last row with one panel is a wide one, which suits the time series best. */
    bool series_last = count % plan.columns == 1;
    for (unsigned turn = 0; turn <= HS_PANEL_COUNT; turn++) {
        HsPanel panel = turn < HS_PANEL_COUNT ? turn : HS_PANEL_SERIES;
        bool in_turn = panel != HS_PANEL_SERIES || series_last == (turn == HS_PANEL_COUNT);
        if (!has(figure, panel) || !is_in_grid(panel) || !in_turn)
            continue;
        unsigned row = placed / plan.columns, column = placed % plan.columns;
        double across = MIN(plan.columns, count - row * plan.columns);
        HsRange x = {hs_range_at(room.x, column / across),
                     hs_range_at(room.x, (column + 1) / across)};
        place(&arrangement, panel, x, room.y.low + row * plan.row, plan.row);
        placed++;
    }
    double top = room.y.low + count_rows(count, plan.columns) * plan.row;
    if (has(figure, HS_PANEL_STRIP))
        place(&arrangement, HS_PANEL_STRIP, room.x, top, plan.strip);
    if (has(figure, HS_PANEL_UNFOLDING))
        place(&arrangement, HS_PANEL_UNFOLDING, room.x, top + plan.strip, plan.unfolding);
    return arrangement;
}
