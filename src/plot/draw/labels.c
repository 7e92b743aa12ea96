#include "plot/draw/labels.h"

#include "plot/draw/notes.h"
#include "plot/draw/symbols.h"

/* What it costs to cover a cell that holds each of these. */
enum {
    COST_FAINT = 1,
    COST_LINE = 4,
    COST_SYMBOL = 40
};

/* Of each sort of mark (symbols, lines, areas) a panel labels one for so many square font sizes,
 * within these bounds. */
static const double area_per_label = 70;
enum {
    FEWEST_LABELS = 4,
    MOST_LABELS = 8,
    MOST_REPEATS = 3 /* of one text, unless all labels of its sort are within the bound */
};

typedef struct {
    const HsCanvas *canvas;
    const HsLayout *layout;
    const HsSketch *sketch;
    const GPtrArray *paths;
    HsBox area;
    HsGrid *ink;
    GArray *taken; /* of HsBox */
    double em;
} Placer;

/* The search for one label's place. */
typedef struct {
    const HsTextLayout *text;
    HsPoint reach;    /* from the label's centre to its sides */
    double clearance; /* the radius of the symbol that it labels, or 0 */
    HsBox box;        /* the best place so far */
    HsPoint anchor;
    double cost;
} Search;

static Search search_new(const Placer *placer, const char *label, bool circled, double clearance)
{
    const HsTextLayout *text = hs_canvas_small_text(placer->canvas, label);
    double radius = HS_TAG_RADIUS * placer->em;
    HsPoint reach =
        circled ? (HsPoint){radius, radius} : (HsPoint){text->width / 2, text->height / 2};
    return (Search){text, reach, clearance, .cost = INFINITY};
}

static double reach_of(const Placer *placer, const HsMark *mark, HsPoint at)
{
    return hs_symbol_reach(placer->canvas, &placer->layout->frame, placer->sketch, mark, at);
}

static bool is_free(const Placer *placer, HsBox box)
{
    box = hs_box_grown(box, 0.15 * placer->em);
    for (size_t i = 0; i < placer->taken->len; i++) {
        if (hs_boxes_overlap(box, g_array_index(placer->taken, HsBox, i)))
            return false;
    }
    return hs_box_encloses(placer->area, box);
}

/* What the leader from a symbol to its label would cross. */
static double leader_cost(const Placer *placer, const Search *search, HsPoint anchor, HsBox box)
{
    HsPoint end = hs_box_at(box, 0.5, 0.5);
    double length = hs_distance(anchor, end), start = search->clearance + 0.4 * placer->em,
           cost = 0;
    for (int step = 0; start + step * placer->ink->side < length; step++) {
        HsPoint at = hs_between(anchor, end, (start + step * placer->ink->side) / length);
        cost += hs_grid_sum(placer->ink, hs_box_around(at, 0, 0)) / 2.0;
        cost += is_free(placer, hs_box_around(at, 0, 0)) ? 0 : COST_SYMBOL;
    }
    return cost;
}

static void consider(const Placer *placer, Search *search, HsPoint centre, HsPoint anchor,
                     double penalty)
{
    HsBox box = hs_box_around(centre, search->reach.x, search->reach.y);
    if (penalty >= search->cost || !is_free(placer, box))
        return;
    double cost = penalty + hs_grid_sum(placer->ink, box);
    if (cost < search->cost && search->clearance > 0)
        cost += leader_cost(placer, search, anchor, box);
    if (cost < search->cost) {
        search->box = box;
        search->anchor = anchor;
        search->cost = cost;
    }
}

/* Tries the label `gap` clear of the anchor, in a direction of length 1. */
static void consider_beside(const Placer *placer, Search *search, HsPoint anchor, HsPoint direction,
                            double gap, double penalty)
{
    HsPoint centre = {
        anchor.x + direction.x * gap + search->reach.x * CLAMP(1.6 * direction.x, -1, 1),
        anchor.y + direction.y * gap + search->reach.y * CLAMP(1.6 * direction.y, -1, 1)};
    consider(placer, search, centre, anchor, penalty);
}

static void search_around(const Placer *placer, Search *search, HsPoint anchor)
{
    for (int ring = 0; ring < 4; ring++) {
        for (int k = 0; k < 16; k++) {
            double angle = G_PI_4 + k * G_PI / 8;
            consider_beside(placer, search, anchor, (HsPoint){cos(angle), -sin(angle)},
                            search->clearance + (0.4 + 0.9 * ring) * placer->em,
                            9 * ring + k % 2 + 0.05 * k);
        }
    }
}

static void search_along(const Placer *placer, Search *search, const HsPath *line)
{
    const int stops = 24;
    double length = hs_path_length(line);
    HsWalk walk = {.path = line};
    HsPoint at, tangent;
    for (int k = 1; k < stops && length > 1.5 * placer->em; k++) {
        if (!hs_walk_to(&walk, length * k / stops, &at, &tangent))
            return;
        for (int side = -1; side <= 1; side += 2) {
            HsPoint normal = {side * tangent.y, -side * tangent.x};
            double penalty = fabs(k - 0.5 * stops) / 4 + normal.y / 2;
            consider_beside(placer, search, at, normal, 0.45 * placer->em, penalty + 1);
        }
    }
}

static void draw_leader(const Placer *placer, const Search *search, double radius, HsPoint end)
{
    double start = (radius + 0.15 * placer->em) / hs_distance(search->anchor, end);
    const HsPoint ends[] = {hs_between(search->anchor, end, start), end};
    hs_canvas_stroke(placer->canvas, ends, 2, (HsLook){.ink = HS_INK_MUTED, .weight = 0.5});
    g_autoptr(HsPath) line = g_array_append_vals(hs_path_new(), ends, 2);
    hs_grid_add_line(placer->ink, line, COST_LINE);
}

static void draw_label(const Placer *placer, const Search *search, const HsMark *mark)
{
    const HsCanvas *canvas = placer->canvas;
    HsBox padded = hs_box_grown(search->box, 0.1 * placer->em);
    HsPoint centre = hs_box_at(search->box, 0.5, 0.5);
    HsPoint end = mark->circled ? centre : hs_box_clamp(padded, search->anchor);
    bool covers_line =
        hs_grid_sum(placer->ink, hs_box_grown(padded, -0.3 * placer->em)) >= COST_LINE;
    g_array_append_val(placer->taken, search->box);
    double radius = mark->circled ? hs_canvas_weight(canvas, mark->look.weight) : search->clearance;
    double distance = hs_distance(search->anchor, end) - radius;
    if (search->clearance > 0 && distance > 0.75 * placer->em)
        draw_leader(placer, search, radius, end);
    if (mark->circled) {
        hs_canvas_tag(canvas, mark->label, centre);
        return;
    }
    if (covers_line && mark->look.shape != HS_AREA)
        hs_canvas_patch(canvas, padded, 0.2 * placer->em, false);
    hs_canvas_text(canvas, search->text, search->box,
                   mark->look.shape == HS_LINE ? mark->look.ink : HS_INK_TEXT);
}

/* Searches with the label, and with its brief form if the label would hide a line. */
static bool place_beside(const Placer *placer, const HsMark *mark, const HsPath *path)
{
    Search best = {.cost = INFINITY};
    const char *const wordings[] = {mark->label, mark->brief};
    const double clearance =
        mark->look.shape == HS_LINE ? 0 : reach_of(placer, mark, hs_path_points(path)[0]);
    for (size_t i = 0; i < 2 && wordings[i] && best.cost > 4 * COST_LINE; i++) {
        Search search = search_new(placer, wordings[i], mark->circled, clearance);
        if (mark->look.shape == HS_LINE)
            search_along(placer, &search, path);
        else
            search_around(placer, &search, hs_path_points(path)[0]);
        best = search.cost < best.cost ? search : best;
    }
    const bool placed = best.cost < (mark->look.shape == HS_LINE ? 6 * COST_LINE
                                     : mark->circled             ? INFINITY
                                                                 : 2 * COST_SYMBOL);
    if (placed)
        draw_label(placer, &best, mark);
    return placed;
}

static bool place_in_region(const Placer *placer, const HsMark *mark, const char *label,
                            const HsGrid *region, const HsPath *places)
{
    Search search = search_new(placer, label, false, 0);
    for (size_t i = 0; i < places->len; i++) {
        HsPoint at = hs_path_points(places)[i];
        HsBox box = hs_box_around(at, search.reach.x, search.reach.y);
        if (0.02 * (double)i < search.cost && hs_grid_least(region, box) > 0)
            consider(placer, &search, at, at,
                     0.02 * (double)i +
                         hs_grid_sum(placer->ink, hs_box_grown(box, 0.2 * placer->em)) / 2.0);
    }
    if (search.cost < 2 * COST_LINE)
        draw_label(placer, &search, mark);
    return search.cost < 2 * COST_LINE;
}

/* Labels up to `most` connected parts of an area, the roomiest first, and tells how many. Whoever
 * hides the legend explains the brief labels elsewhere. */
static size_t place_within(const Placer *placer, const HsMark *mark, const HsPath *polygons,
                           size_t most)
{
    const bool explained = !mark->gloss || !mark->key ||
                           hs_legend_lists(&placer->layout->legend, placer->canvas, mark->gloss);
    size_t placed = 0;
    HsBox extent = hs_box_of_points(hs_path_points(polygons), polygons->len);
    g_autoptr(HsGrid) depths =
        hs_grid_new(extent, MAX(0.25 * placer->em, hs_range_width(extent.y) / 60));
    g_autofree char *folded = hs_text_fold(mark->label);
    hs_grid_distance_transform(depths, polygons);
    for (int part = 0; part < 6 && placed < most; part++) {
        g_autoptr(HsGrid) region = hs_grid_take_region(depths, 0.5 * placer->em);
        if (!region)
            break;
        g_autoptr(HsPath) places = hs_grid_deepest(region, 160);
        const char *const wordings[] = {mark->label, folded, explained ? mark->brief : NULL};
        for (size_t i = 0; i < G_N_ELEMENTS(wordings) && wordings[i]; i++) {
            if (place_in_region(placer, mark, wordings[i], region, places)) {
                placed++;
                break;
            }
        }
    }
    return placed;
}

static void mark_obstacles(const Placer *placer)
{
    for (size_t i = 0; i < placer->paths->len; i++) {
        const HsPath *path = placer->paths->pdata[i];
        const HsMark *mark = hs_sketch_mark(placer->sketch, i);
        HsLook look = mark->look;
        if (path && look.shape == HS_LINE)
            hs_grid_add_line(placer->ink, path, look.weight < 0.9 ? COST_FAINT : COST_LINE);
        for (size_t k = 0; path && hs_shape_is_symbol(look.shape) && k < path->len; k++) {
            const HsPoint at = hs_path_points(path)[k];
            const double radius = reach_of(placer, mark, at);
            hs_grid_add_box(placer->ink, hs_box_around(at, radius, radius), COST_SYMBOL);
            /* A word next to a symbol that has no label would be taken for one. */
            if (!mark->label && mark->layer == HS_LAYER_CURSOR &&
                radius < HS_RING_RADIUS * placer->em)
                hs_grid_add_box(placer->ink, hs_box_around(at, 1.5 * placer->em, placer->em),
                                COST_FAINT);
        }
    }
}

/* Tags also keep clear of where a moving marker stands as they are placed. */
static void mark_live_symbols(const Placer *placer)
{
    const double radius = HS_RING_RADIUS * placer->em;
    for (size_t i = 0; i < placer->sketch->marks->len; i++) {
        const HsMark *mark = hs_sketch_mark(placer->sketch, i);
        if (!mark->live || !hs_shape_is_symbol(mark->look.shape) || mark->count == 0)
            continue;
        const HsPoint at =
            hs_frame_position(&placer->layout->frame, *hs_sketch_points(placer->sketch, mark));
        if (hs_box_contains(placer->area, at))
            hs_grid_add_box(placer->ink, hs_box_around(at, radius, radius), COST_SYMBOL);
    }
}

/* Symbols have the first choice of place, then lines, then areas. */
static int turn_of(const HsMark *mark)
{
    return hs_shape_is_symbol(mark->look.shape) ? 0 : mark->look.shape == HS_LINE ? 1 : 2;
}

static const HsPath *path_of(const Placer *placer, const HsMark *mark)
{
    return placer->paths->pdata[mark - hs_sketch_mark(placer->sketch, 0)];
}

/* A symbol that the marker of a figure stands on is what the figure is about. */
static int precedence(const Placer *placer, const HsMark *mark)
{
    const bool marked = hs_shape_is_symbol(mark->look.shape) && !mark->circled &&
                        reach_of(placer, mark, hs_path_points(path_of(placer, mark))[0]) >
                            hs_canvas_weight(placer->canvas, mark->look.weight);
    return marked ? -1 : (int)mark->rank;
}

static int compare_marks(const void *a, const void *b, void *placer)
{
    return precedence(placer, *(const HsMark *const *)a) -
           precedence(placer, *(const HsMark *const *)b);
}

/* The marks in view whose labels have this turn, by precedence. */
static GPtrArray *gather(const Placer *placer, int turn)
{
    GPtrArray *marks = g_ptr_array_new();
    for (size_t i = 0; i < placer->sketch->marks->len; i++) {
        HsMark *mark = &g_array_index(placer->sketch->marks, HsMark, i);
        const HsPath *path = path_of(placer, mark);
        if (mark->label && path && path->len > 0 && turn_of(mark) == turn)
            g_ptr_array_add(marks, mark);
    }
    g_ptr_array_sort_with_data(marks, compare_marks, (void *)placer);
    return marks;
}

/* How many more labels of a sort there may be, and how often each text stands. */
typedef struct {
    size_t left;
    GHashTable *uses;
} Quota;

/* Tries each mark whose text stands fewer than `repeats` times, and forgets it. Tags are free. */
static void place_round(const Placer *placer, GPtrArray *marks, Quota *quota, size_t repeats,
                        size_t parts)
{
    for (size_t i = 0; i < marks->len; i++) {
        const HsMark *mark = marks->pdata[i];
        if (!mark)
            continue;
        const size_t used = GPOINTER_TO_SIZE(g_hash_table_lookup(quota->uses, mark->label));
        if (!mark->circled && (quota->left == 0 || used >= repeats))
            continue;
        const size_t placed =
            mark->look.shape == HS_AREA
                ? place_within(placer, mark, path_of(placer, mark), MIN(parts, quota->left))
                : place_beside(placer, mark, path_of(placer, mark));
        g_hash_table_insert(quota->uses, (void *)mark->label, GSIZE_TO_POINTER(used + placed));
        quota->left -= mark->circled ? 0 : placed;
        marks->pdata[i] = NULL;
    }
}

/* Each text has a place before any has a second one. */
static void place_labels(const Placer *placer, GPtrArray *marks)
{
    const double area = hs_range_width(placer->area.x) * hs_range_width(placer->area.y);
    const size_t most = (size_t)CLAMP(area / (placer->em * placer->em) / area_per_label,
                                      FEWEST_LABELS, MOST_LABELS);
    const size_t parts = CLAMP(most / MAX(marks->len, 1), 1, MOST_REPEATS);
    g_autoptr(GHashTable) uses = g_hash_table_new(g_str_hash, g_str_equal);
    Quota quota = {most, uses};
    for (size_t repeats = 1; repeats <= (marks->len > most ? MOST_REPEATS : most); repeats++)
        place_round(placer, marks, &quota, repeats, parts);
}

void hs_labels_draw(const HsCanvas *canvas, const HsLayout *layout, const HsSketch *sketch,
                    const GPtrArray *paths)
{
    bool needed = sketch->notes->len > 0;
    for (size_t i = 0; i < sketch->marks->len; i++)
        needed = needed || hs_sketch_mark(sketch, i)->label;
    if (!needed)
        return;

    g_autoptr(HsGrid) ink = hs_grid_new(layout->frame.area, canvas->em / 4);
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(HsBox));
    const Placer placer = {canvas, layout, sketch,    paths, layout->frame.area,
                           ink,    taken,  canvas->em};
    mark_obstacles(&placer);
    if (sketch->insets->len > 0)
        mark_live_symbols(&placer);
    if (layout->legend.inside)
        g_array_append_vals(
            taken, (HsBox[]){hs_legend_box(&layout->legend, canvas, layout->legend_corner)}, 1);
    hs_notes_draw(canvas, layout, sketch, ink, taken);
    for (int turn = 0; turn < 3; turn++) {
        g_autoptr(GPtrArray) marks = gather(&placer, turn);
        place_labels(&placer, marks);
    }
}
