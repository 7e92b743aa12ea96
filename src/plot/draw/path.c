#include "plot/draw/path.h"

/* Each stage below thins an array of points in place, and returns how many are left. */

HsPath *hs_path_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(HsPoint));
}

static HsPoint *project(const HsFrame *frame, const HsPoint *data, size_t count)
{
    static const HsBox far = {{-1e12, 1e12}, {-1e12, 1e12}};
    HsPoint *points = g_new0(HsPoint, count + 1);
    for (size_t i = 0; i < count; i++)
        points[i] = hs_box_clamp(far, hs_frame_position(frame, data[i]));
    return points;
}

/* Of the points of a graph within each column, keeps the ends and the extremes. */
static size_t thin_columns(HsPoint *points, size_t count, double width)
{
    size_t kept = 0;
    for (size_t start = 0, end; start < count; start = end) {
        size_t low = start, high = start;
        for (end = start + 1; end < count && points[end].x < points[start].x + width; end++) {
            low = points[end].y < points[low].y ? end : low;
            high = points[end].y > points[high].y ? end : high;
        }
        const size_t chosen[] = {start, MIN(low, high), MAX(low, high), end - 1};
        for (size_t k = 0; k < G_N_ELEMENTS(chosen); k++) {
            if (k == 0 || chosen[k] != chosen[k - 1])
                points[kept++] = points[chosen[k]];
        }
    }
    return kept;
}

/* The part of a trajectory between two crossings of a vertical section. */
typedef struct {
    double from, to; /* y at the crossings */
    HsBox extent;
} Arc;

static bool arcs_coincide(const Arc *a, const Arc *b, double tolerance)
{
    return fabs(a->from - b->from) < tolerance && fabs(a->to - b->to) < tolerance &&
           fabs(a->extent.x.low - b->extent.x.low) < tolerance &&
           fabs(a->extent.x.high - b->extent.x.high) < tolerance &&
           fabs(a->extent.y.low - b->extent.y.low) < tolerance &&
           fabs(a->extent.y.high - b->extent.y.high) < tolerance;
}

/* Drops each arc that runs within `tolerance` of one drawn lately. */
static size_t skip_retraced(HsPoint *points, size_t count, double tolerance)
{
    HsRange late = HS_RANGE_EMPTY;
    for (size_t i = count - count / 4; i < count; i++)
        hs_range_include(&late, points[i].x);
    double section = hs_range_at(late, 0.5);

    Arc drawn[32], arc = {.from = NAN, .extent = HS_BOX_EMPTY};
    size_t n_drawn = 0, kept = 0, arc_start = 0;
    HsPoint previous = HS_GAP;
    for (size_t i = 0; i < count; i++) {
        HsPoint point = points[i];
        points[kept++] = point;
        if ((previous.x - section) * (point.x - section) < 0) {
            arc.to = hs_between(previous, point, (section - previous.x) / (point.x - previous.x)).y;
            hs_box_include(&arc.extent, (HsPoint){section, arc.to});
            bool retraced = false;
            for (size_t k = 0; k < MIN(n_drawn, G_N_ELEMENTS(drawn)) && !retraced; k++)
                retraced = arcs_coincide(&arc, &drawn[k], tolerance);
            if (retraced && kept >= arc_start + 4) {
                kept = arc_start;
                points[kept++] = HS_GAP;
                points[kept++] = previous;
                points[kept++] = point;
            } else {
                drawn[n_drawn++ % G_N_ELEMENTS(drawn)] = arc;
            }
            arc_start = retraced && hs_is_gap(points[kept - 3]) ? kept - 3 : kept;
            arc = (Arc){.from = arc.to, .extent = hs_box_around((HsPoint){section, arc.to}, 0, 0)};
        }
        hs_box_include(&arc.extent, point);
        previous = point;
    }
    return kept;
}

/* Narrows the parameters `inside` of start + t · change to those that lie within the range. */
static void clip_coordinate(HsRange range, double start, double change, HsRange *inside)
{
    if (change == 0) {
        if (!hs_range_contains(range, start))
            *inside = HS_RANGE_EMPTY;
        return;
    }
    double first = (range.low - start) / change, second = (range.high - start) / change;
    inside->low = MAX(inside->low, MIN(first, second));
    inside->high = MIN(inside->high, MAX(first, second));
}

bool hs_clip_segment(HsBox box, HsPoint *a, HsPoint *b)
{
    if (hs_is_gap(*a) || hs_is_gap(*b))
        return false;
    HsRange inside = {0, 1};
    HsPoint from = *a, to = *b;
    clip_coordinate(box.x, from.x, to.x - from.x, &inside);
    clip_coordinate(box.y, from.y, to.y - from.y, &inside);
    if (inside.low > inside.high)
        return false;
    *a = hs_between(from, to, inside.low);
    *b = hs_between(from, to, inside.high);
    return true;
}

/* Douglas and Peucker's method: appends those after the first that the shape needs. */
static void simplify(HsPath *path, const HsPoint *points, size_t last, double tolerance)
{
    size_t farthest = 0;
    double worst = tolerance * tolerance;
    for (size_t i = 1; i < last; i++) {
        double fraction = hs_nearest_fraction(points[0], points[last], points[i]);
        HsPoint foot = hs_between(points[0], points[last], fraction);
        double dx = points[i].x - foot.x, dy = points[i].y - foot.y;
        if (dx * dx + dy * dy > worst) {
            worst = dx * dx + dy * dy;
            farthest = i;
        }
    }
    if (farthest == 0) {
        g_array_append_val(path, points[last]);
        return;
    }
    simplify(path, points, farthest, tolerance);
    simplify(path, points + farthest, last - farthest, tolerance);
}

static void end_piece(HsPath *path)
{
    if (path->len > 0)
        g_array_append_vals(path, &HS_GAP, 1);
}

static void add_piece(HsPath *path, const HsPoint *points, size_t count, double tolerance)
{
    const size_t stretch = 48; /* bounds the method's quadratic worst case */
    end_piece(path);
    g_array_append_val(path, points[0]);
    for (size_t start = 0; start + 1 < count; start += stretch)
        simplify(path, points + start, MIN(stretch, count - 1 - start), tolerance);
}

HsPath *hs_path_of_line(const HsFrame *frame, const HsPoint *data, size_t count, HsCourse course,
                        HsBox bounds, double tolerance)
{
    g_autofree HsPoint *points = project(frame, data, count);
    if (course == HS_COURSE_GRAPH)
        count = thin_columns(points, count, 4 * tolerance);
    else if (course == HS_COURSE_WINDING)
        count = skip_retraced(points, count, 3 * tolerance);

    HsPath *path = hs_path_new();
    for (size_t start = 0, last; start + 1 < count; start = last) {
        last = start + 1;
        while (last + 1 < count && hs_box_contains(bounds, points[last]) &&
               !hs_is_gap(points[last + 1]))
            last++;
        /* Only the first and the last of these points can lie outside. */
        HsPoint entry = points[start], second = points[start + 1];
        HsPoint before = points[last - 1], exit = points[last], beyond = exit;
        if (!hs_clip_segment(bounds, &entry, &second) || !hs_clip_segment(bounds, &before, &exit)) {
            last = start + 1;
            continue;
        }
        points[start] = entry;
        points[last] = exit;
        add_piece(path, points + start, last - start + 1, tolerance);
        points[last] = beyond;
    }
    return path;
}

/* Sutherland and Hodgman's method, for the half-plane normal · p ≤ limit. */
static HsPath *cut_polygon(HsPath *polygon, HsPoint normal, double limit)
{
    HsPath *cut = hs_path_new();
    const HsPoint *corners = hs_path_points(polygon);
    for (size_t i = 0; i < polygon->len; i++) {
        HsPoint a = corners[i], b = corners[(i + 1) % polygon->len];
        double over_a = normal.x * a.x + normal.y * a.y - limit;
        double over_b = normal.x * b.x + normal.y * b.y - limit;
        if (over_a <= 0)
            g_array_append_val(cut, a);
        if (over_a * over_b < 0) {
            HsPoint crossing = hs_between(a, b, over_a / (over_a - over_b));
            g_array_append_val(cut, crossing);
        }
    }
    g_array_unref(polygon);
    return cut;
}

static void add_polygon(HsPath *path, const HsPoint *corners, size_t count, HsBox area)
{
    HsBox extent = hs_box_of_points(corners, count);
    if (!hs_boxes_overlap(extent, area))
        return;
    g_autoptr(HsPath) polygon = g_array_append_vals(hs_path_new(), corners, (guint)count);
    if (!hs_box_encloses(area, extent)) {
        polygon = cut_polygon(polygon, (HsPoint){-1, 0}, -area.x.low);
        polygon = cut_polygon(polygon, (HsPoint){1, 0}, area.x.high);
        polygon = cut_polygon(polygon, (HsPoint){0, -1}, -area.y.low);
        polygon = cut_polygon(polygon, (HsPoint){0, 1}, area.y.high);
    }
    if (polygon->len >= 3) {
        end_piece(path);
        g_array_append_vals(path, polygon->data, polygon->len);
    }
}

HsPath *hs_path_of_area(const HsFrame *frame, const HsPoint *data, size_t count)
{
    g_autofree HsPoint *points = project(frame, data, count);
    HsPath *path = hs_path_new();
    for (size_t start = 0, end; start < count; start = end + 1) {
        end = hs_piece_end(points, count, start);
        add_polygon(path, points + start, end - start, frame->area);
    }
    return path;
}

HsPath *hs_path_of_symbols(const HsFrame *frame, const HsPoint *data, size_t count)
{
    HsPath *path = hs_path_new();
    HsBox bounds = hs_box_grown(frame->area, 1e-6 * hs_range_width(frame->area.x));
    for (size_t i = 0; i < count; i++) {
        HsPoint position = hs_frame_position(frame, data[i]);
        if (hs_box_contains(bounds, position))
            g_array_append_val(path, position);
    }
    return path;
}

HsPath *hs_path_of_dashes(const HsPoint *points, size_t count, const double *lengths, int n_lengths)
{
    HsPath *path = hs_path_new();
    int part = 0;
    double left = lengths[0]; /* of that part */
    for (size_t i = 0; i < count; i++) {
        double length = i > 0 ? hs_distance(points[i - 1], points[i]) : NAN, done = 0;
        while (done + left < length) {
            done += left;
            const HsPoint end[] = {hs_between(points[i - 1], points[i], done / length), HS_GAP};
            g_array_append_vals(path, end, part % 2 == 0 ? 2 : 1);
            part = (part + 1) % n_lengths;
            left = lengths[part];
        }
        left -= isnan(length) ? 0 : length - done;
        if (part % 2 == 0)
            g_array_append_val(path, points[i]);
    }
    return path;
}

struct HsCoverage {
    double pitch;      /* of a grid */
    GHashTable *cells; /* for each that is covered, the number of the first sample in it */
    guint samples;     /* so far, one for each pitch of length */
};

enum {
    /* In samples. A line does not cover what it has only just passed, nor one that crosses it. */
    JUST_PASSED = 8,
    LONGEST_CROSSING = 16,
};

HsCoverage *hs_coverage_new(double width)
{
    const HsCoverage coverage = {width / 2, g_hash_table_new(NULL, NULL), 0};
    return g_memdup2(&coverage, sizeof coverage);
}

void hs_coverage_free(HsCoverage *coverage)
{
    if (coverage)
        g_hash_table_unref(coverage->cells);
    g_free(coverage);
}

static void *cell_beside(const HsCoverage *coverage, HsPoint at, long right, long down)
{
    const guint column = (guint)(lround(at.x / coverage->pitch) + right);
    const guint row = (guint)(lround(at.y / coverage->pitch) + down);
    return GUINT_TO_POINTER(column * 65599U + row);
}

/* Whether the next sample of a line was covered already. */
static bool cover(HsCoverage *coverage, HsPoint at)
{
    coverage->samples++;
    for (long k = 0; k < 9; k++) {
        const guint first = GPOINTER_TO_UINT(
            g_hash_table_lookup(coverage->cells, cell_beside(coverage, at, k % 3 - 1, k / 3 - 1)));
        if (first != 0 && first + JUST_PASSED < coverage->samples)
            return true;
    }
    g_hash_table_insert(coverage->cells, cell_beside(coverage, at, 0, 0),
                        GUINT_TO_POINTER(coverage->samples));
    return false;
}

/* The HsRange stretches to leave out, by their distance along the path. */
static GArray *find_covered(const HsPath *path, HsCoverage *coverage)
{
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(HsRange));
    HsWalk walk = {.path = path};
    HsPoint at, direction;
    coverage->samples += JUST_PASSED;
    for (size_t k = 0, run = 0, going = true; going; k++) {
        going = hs_walk_to(&walk, (double)k * coverage->pitch, &at, &direction);
        if (going && cover(coverage, at)) {
            run++;
            continue;
        }
        const HsRange stretch = {(double)(k - run) * coverage->pitch, (double)k * coverage->pitch};
        if (run > LONGEST_CROSSING)
            g_array_append_val(stretches, stretch);
        run = 0;
    }
    return stretches;
}

HsPath *hs_path_uncovered(const HsPath *path, HsCoverage *coverage)
{
    g_autoptr(GArray) covered = find_covered(path, coverage);
    g_autofree double *lengths = g_new(double, 2 * (size_t)covered->len + 1);
    int count = 0;
    double done = 0;
    for (size_t i = 0; i < covered->len; i++) {
        const HsRange stretch = g_array_index(covered, HsRange, i);
        lengths[count++] = stretch.low - done;
        lengths[count++] = hs_range_width(stretch);
        done = stretch.high;
    }
    lengths[count++] = INFINITY;
    HsPath *rest = hs_path_of_dashes(hs_path_points(path), path->len, lengths, count);
    /* A first piece of no length would show as a dot. */
    if (lengths[0] == 0)
        g_array_remove_range(rest, 0,
                             MIN(hs_piece_end(hs_path_points(rest), rest->len, 0) + 1, rest->len));
    return rest;
}

static double segment_length(const HsPath *path, size_t segment)
{
    double length = hs_distance(hs_path_points(path)[segment], hs_path_points(path)[segment + 1]);
    return isnan(length) ? 0 : length;
}

double hs_path_length(const HsPath *path)
{
    double length = 0;
    for (size_t i = 0; i + 1 < path->len; i++)
        length += segment_length(path, i);
    return length;
}

bool hs_walk_to(HsWalk *walk, double distance, HsPoint *at, HsPoint *direction)
{
    for (; walk->segment + 1 < walk->path->len; walk->segment++) {
        double length = segment_length(walk->path, walk->segment);
        if (length > 0 && walk->travelled + length >= distance) {
            const HsPoint *ends = hs_path_points(walk->path) + walk->segment;
            *at = hs_between(ends[0], ends[1], (distance - walk->travelled) / length);
            *direction =
                (HsPoint){(ends[1].x - ends[0].x) / length, (ends[1].y - ends[0].y) / length};
            return true;
        }
        walk->travelled += length;
    }
    return false;
}
