#include "plot/draw/occupancy-grid.h"

/* Steps of a chamfer distance. Text is wider than tall, so a step sideways counts for less. */
enum {
    STEP_ACROSS = 2,
    STEP_DOWN = 3,
    STEP_DIAGONAL = 4
};

HsGrid *hs_grid_new(HsBox box, double side)
{
    HsGrid *grid = g_new(HsGrid, 1);
    side = MAX(side, MAX(hs_range_width(box.x), hs_range_width(box.y)) / 400);
    *grid = (HsGrid){box, side, (int)(hs_range_width(box.x) / side) + 1,
                     (int)(hs_range_width(box.y) / side) + 1, NULL};
    grid->cells = g_new0(uint16_t, (size_t)grid->columns * (size_t)grid->rows);
    return grid;
}

void hs_grid_free(HsGrid *grid)
{
    if (!grid)
        return;
    g_free(grid->cells);
    g_free(grid);
}

static int column_at(const HsGrid *grid, double x)
{
    return (int)CLAMP((x - grid->box.x.low) / grid->side, 0, grid->columns - 1);
}

static int row_at(const HsGrid *grid, double y)
{
    return (int)CLAMP((y - grid->box.y.low) / grid->side, 0, grid->rows - 1);
}

static uint16_t *cell(const HsGrid *grid, int column, int row)
{
    return &grid->cells[row * grid->columns + column];
}

static uint16_t value_or_zero(const HsGrid *grid, int column, int row)
{
    bool within = column >= 0 && column < grid->columns && row >= 0 && row < grid->rows;
    return within ? *cell(grid, column, row) : 0;
}

void hs_grid_add_line(HsGrid *grid, const HsPath *line, uint16_t value)
{
    const HsPoint *points = hs_path_points(line);
    for (size_t i = 0; i + 1 < line->len; i++) {
        double length = hs_distance(points[i], points[i + 1]);
        int steps = isnan(length) ? -1 : (int)(length / grid->side) + 1;
        for (int k = 0; k <= steps; k++) {
            HsPoint at = hs_between(points[i], points[i + 1], (double)k / steps);
            uint16_t *touched = cell(grid, column_at(grid, at.x), row_at(grid, at.y));
            *touched = MAX(*touched, value);
        }
    }
}

/* The cells that a box touches, the last ones included. */
typedef struct {
    int left, right, top, bottom;
} Block;

static Block block_under(const HsGrid *grid, HsBox box)
{
    return (Block){column_at(grid, box.x.low), column_at(grid, box.x.high), row_at(grid, box.y.low),
                   row_at(grid, box.y.high)};
}

void hs_grid_add_box(HsGrid *grid, HsBox box, uint16_t value)
{
    Block block = block_under(grid, box);
    for (int row = block.top; row <= block.bottom; row++) {
        for (int column = block.left; column <= block.right; column++)
            *cell(grid, column, row) = MAX(*cell(grid, column, row), value);
    }
}

unsigned hs_grid_sum(const HsGrid *grid, HsBox box)
{
    Block block = block_under(grid, box);
    unsigned sum = 0;
    for (int row = block.top; row <= block.bottom; row++) {
        for (int column = block.left; column <= block.right; column++)
            sum += *cell(grid, column, row);
    }
    return sum;
}

unsigned hs_grid_least(const HsGrid *grid, HsBox box)
{
    Block block = block_under(grid, box);
    unsigned least = UINT16_MAX;
    for (int row = block.top; row <= block.bottom && least > 0; row++) {
        for (int column = block.left; column <= block.right; column++)
            least = MIN(least, *cell(grid, column, row));
    }
    return least;
}

/* In each row that an edge crosses, flips the first cell whose centre lies to its right. */
static void flip_beside_edge(HsGrid *grid, HsPoint a, HsPoint b)
{
    int last = row_at(grid, MAX(a.y, b.y));
    for (int row = row_at(grid, MIN(a.y, b.y)); row <= last; row++) {
        double y = grid->box.y.low + (row + 0.5) * grid->side;
        if ((a.y <= y) == (b.y <= y))
            continue;
        double x = hs_between(a, b, (y - a.y) / (b.y - a.y)).x + grid->side / 2;
        if (x < grid->box.x.low + grid->columns * grid->side)
            *cell(grid, column_at(grid, x), row) ^= UINT16_MAX;
    }
}

/* One sweep of the distance transform, downwards for a `way` of 1 and upwards for −1. */
static void spread_depths(HsGrid *grid, int way)
{
    for (int i = 0; i < grid->rows; i++) {
        int row = way > 0 ? i : grid->rows - 1 - i;
        for (int j = 0; j < grid->columns; j++) {
            int column = way > 0 ? j : grid->columns - 1 - j, depth = *cell(grid, column, row);
            if (depth == 0)
                continue;
            int beside = value_or_zero(grid, column - way, row) + STEP_ACROSS;
            int behind = value_or_zero(grid, column, row - way) + STEP_DOWN;
            int left = value_or_zero(grid, column - 1, row - way) + STEP_DIAGONAL;
            int right = value_or_zero(grid, column + 1, row - way) + STEP_DIAGONAL;
            *cell(grid, column, row) =
                (uint16_t)MIN(depth, MIN(MIN(beside, behind), MIN(left, right)));
        }
    }
}

void hs_grid_distance_transform(HsGrid *grid, const HsPath *polygons)
{
    const HsPoint *corners = hs_path_points(polygons);
    for (size_t start = 0, end; start < polygons->len; start = end + 1) {
        end = hs_piece_end(corners, polygons->len, start);
        for (size_t i = start; i < end; i++)
            flip_beside_edge(grid, corners[i], corners[i + 1 < end ? i + 1 : start]);
    }
    for (int row = 0; row < grid->rows; row++) {
        for (int column = 1; column < grid->columns; column++)
            *cell(grid, column, row) ^= *cell(grid, column - 1, row);
    }
    spread_depths(grid, 1);
    spread_depths(grid, -1);
}

/* Moves the unbroken row of cells through this one to the region, then the rows that adjoin it. */
static void move_connected(HsGrid *grid, HsGrid *region, int column, int row)
{
    int left = column, right = column;
    while (value_or_zero(grid, left - 1, row) > 0)
        left--;
    while (value_or_zero(grid, right + 1, row) > 0)
        right++;
    for (column = left; column <= right; column++) {
        *cell(region, column, row) = *cell(grid, column, row);
        *cell(grid, column, row) = 0;
    }
    for (int next = row - 1; next <= row + 1; next += 2) {
        for (column = left; column <= right; column++) {
            if (value_or_zero(grid, column, next) > 0)
                move_connected(grid, region, column, next);
        }
    }
}

HsGrid *hs_grid_take_region(HsGrid *grid, double least)
{
    int deepest = 0;
    for (int i = 1; i < grid->columns * grid->rows; i++)
        deepest = grid->cells[i] > grid->cells[deepest] ? i : deepest;
    if (grid->cells[deepest] * grid->side < least * STEP_DOWN)
        return NULL;
    HsGrid *region = hs_grid_new(grid->box, grid->side);
    move_connected(grid, region, deepest % grid->columns, deepest / grid->columns);
    return region;
}

typedef struct {
    HsPoint at;
    double merit;
} Candidate;

/* Inserts a candidate among the `count` best, which are in order. */
static void keep_best(GArray *best, Candidate candidate, size_t count)
{
    guint place = best->len;
    while (place > 0 && g_array_index(best, Candidate, place - 1).merit < candidate.merit)
        place--;
    if (place < count) {
        g_array_insert_val(best, place, candidate);
        g_array_set_size(best, MIN(best->len, (guint)count));
    }
}

HsPath *hs_grid_deepest(const HsGrid *grid, size_t count)
{
    HsPoint centroid = {0, 0};
    double mass = 0;
    for (int row = 0; row < grid->rows; row++) {
        for (int column = 0; column < grid->columns; column++) {
            double depth = *cell(grid, column, row);
            centroid = (HsPoint){centroid.x + depth * column, centroid.y + depth * row};
            mass += depth;
        }
    }
    centroid = (HsPoint){centroid.x / mass, centroid.y / mass};

    g_autoptr(GArray) best = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (int row = 0; row < grid->rows; row += 2) {
        for (int column = 0; column < grid->columns; column += 2) {
            if (*cell(grid, column, row) == 0)
                continue;
            double off_centre = hs_distance((HsPoint){column, row}, centroid);
            Candidate candidate = {{grid->box.x.low + (column + 0.5) * grid->side,
                                    grid->box.y.low + (row + 0.5) * grid->side},
                                   *cell(grid, column, row) - off_centre / 4};
            keep_best(best, candidate, count);
        }
    }
    HsPath *places = hs_path_new();
    for (size_t i = 0; i < best->len; i++)
        g_array_append_val(places, g_array_index(best, Candidate, i).at);
    return places;
}
