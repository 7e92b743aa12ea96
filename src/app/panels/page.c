#include "app/panels/page.h"

#include "app/widgets.h"

enum {
    MOST_CELLS = 5,
    RULE = 1, /* each card's right and bottom border, which is cut off at the page's edges */
    LEAST_WIDTH = 320,
    NARROW_WIDTH = 840, /* below this, no three panels stand side by side */
    LEAST_WIDE_HEIGHT = 360,
    LEAST_NARROW_HEIGHT = 480,
    STACKED_PANEL_HEIGHT = 250,
    STACKED_LEADER_HEIGHT = 340,
    STACKED_STRIP_HEIGHT = 105,
};

/* A cell is a share of the page above the strip, which has the full width and a height to suit.
 * Stacked, the panels come in the order of their cells. */
typedef struct {
    HsPanel panel;
    HsBox wide, narrow;
} Cell;

static const struct {
    size_t count;
    Cell cells[MOST_CELLS];
} layouts[HS_PAGE_COUNT] = {
    [HS_PAGE_DYNAMICS] = {5,
                          {{HS_PANEL_PHASE, {{0, 0.40}, {0, 1}}, {{0, 0.48}, {0, 0.52}}},
                           {HS_PANEL_SERIES, {{0.40, 1}, {0, 0.44}}, {{0.48, 1}, {0, 0.52}}},
                           {.panel = HS_PANEL_STRIP},
                           {HS_PANEL_ROOTS, {{0.40, 0.67}, {0.44, 1}}, {{0, 0.48}, {0.52, 1}}},
                           {HS_PANEL_CHART, {{0.67, 1}, {0.44, 1}}, {{0.48, 1}, {0.52, 1}}}}},
    [HS_PAGE_BIFURCATIONS] =
        {4,
         {{HS_PANEL_BRANCH, {{0, 0.62}, {0, 0.66}}, {{0, 1}, {0, 0.42}}},
          {HS_PANEL_SERIES, {{0, 0.62}, {0.66, 1}}, {{0, 1}, {0.75, 1}}},
          {HS_PANEL_PHASE, {{0.62, 1}, {0, 0.56}}, {{0, 0.55}, {0.42, 0.75}}},
          {HS_PANEL_MULTIPLIERS, {{0.62, 1}, {0.56, 1}}, {{0.55, 1}, {0.42, 0.75}}}}},
    [HS_PAGE_UNFOLDING] = {3,
                           {{HS_PANEL_UNFOLDING, {{0, 0.68}, {0, 1}}, {{0, 1}, {0, 0.7}}},
                            {HS_PANEL_PHASE, {{0.68, 1}, {0, 0.58}}, {{0, 0.5}, {0.7, 1}}},
                            {HS_PANEL_SERIES, {{0.68, 1}, {0.58, 1}}, {{0.5, 1}, {0.7, 1}}}}},
};

struct _HsPage {
    GtkWidget parent;
    HsExplorer *explorer;
    HsPageKind kind;
    HsPanels shown;
    bool on_cycle_curve;
    HsPanelCard *cards[HS_PANEL_COUNT];
};

G_DEFINE_FINAL_TYPE(HsPage, hs_page, GTK_TYPE_WIDGET)

HsPanels hs_page_kind_panels(HsPageKind kind)
{
    HsPanels panels = 0;

    for (size_t i = 0; i < layouts[kind].count; i++)
        panels |= HS_PANELS(layouts[kind].cells[i].panel);
    return panels;
}

/* A page's leading panel is the reason to turn to it, so it outweighs the others. */
static int score(HsPageKind kind, HsPanels panels)
{
    const bool leads = kind != HS_PAGE_DYNAMICS && panels & HS_PANELS(layouts[kind].cells[0].panel);

    return __builtin_popcount(panels & hs_page_kind_panels(kind)) + (leads ? MOST_CELLS : 0);
}

HsPageKind hs_page_kind_for(HsPanels panels, HsPageKind preferred)
{
    HsPageKind best = preferred;

    for (HsPageKind kind = 0; kind < HS_PAGE_COUNT; kind++)
        if (score(kind, panels) > score(best, panels))
            best = kind;
    return best;
}

static bool is_filled(const HsPage *self)
{
    return self->shown != hs_page_kind_panels(self->kind);
}

/* On a curve of cycles, the multipliers of its cycle take the place of the roots. */
static HsPanel panel_in_place_of(const HsPage *self, HsPanel panel)
{
    return panel == HS_PANEL_ROOTS && self->on_cycle_curve && !is_filled(self)
               ? HS_PANEL_MULTIPLIERS
               : panel;
}

static void update_cards(HsPage *self)
{
    HsPanels visible = 0;

    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        visible |= self->shown & HS_PANELS(panel) ? HS_PANELS(panel_in_place_of(self, panel)) : 0;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        if (self->cards[panel] != NULL) {
            gtk_widget_set_visible(GTK_WIDGET(self->cards[panel]),
                                   (visible & HS_PANELS(panel)) != 0);
            hs_panel_card_set_filling(self->cards[panel], is_filled(self));
        }
    }
}

static void place(HsPanelCard *card, HsBox box, double font_scale)
{
    GtkWidget *widget = GTK_WIDGET(card);
    GtkAllocation place = {(int)round(box.x.low), (int)round(box.y.low), 0, 0};

    if (!gtk_widget_get_visible(widget))
        return;
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &place.width, NULL, NULL, NULL);
    place.width = MAX(place.width, (int)round(box.x.high) - place.x);
    gtk_widget_measure(widget, GTK_ORIENTATION_VERTICAL, place.width, &place.height, NULL, NULL,
                       NULL);
    place.height = MAX(place.height, (int)round(box.y.high) - place.y);
    hs_panel_view_set_font_scale(hs_panel_card_get_view(card), font_scale);
    gtk_widget_size_allocate(widget, &place, -1);
}

/* The strip needs a few lines of type under its bar. */
static double strip_height(HsPage *self, double font_scale)
{
    int bar = 0;

    if (self->cards[HS_PANEL_STRIP] == NULL || is_filled(self))
        return 0;
    gtk_widget_measure(GTK_WIDGET(self->cards[HS_PANEL_STRIP]), GTK_ORIENTATION_VERTICAL, -1, &bar,
                       NULL, NULL, NULL);
    return bar + 6 * font_scale * hs_font_pixels(self);
}

static bool is_stacked(const HsPage *self, int width)
{
    return width < HS_PAGE_STACKING_WIDTH && !is_filled(self);
}

/* Where a cell ends in a single column. The unfolding has its portraits above and below. */
static int stacked_bottom(const HsPage *self, size_t cell)
{
    int bottom = 0;

    for (size_t i = 0; i <= cell; i++) {
        const HsPanel panel = layouts[self->kind].cells[i].panel;
        bottom += panel == HS_PANEL_STRIP       ? STACKED_STRIP_HEIGHT
                  : panel == HS_PANEL_UNFOLDING ? 2 * STACKED_LEADER_HEIGHT
                  : panel == HS_PANEL_BRANCH    ? STACKED_LEADER_HEIGHT
                                                : STACKED_PANEL_HEIGHT;
    }
    return bottom;
}

static GtkSizeRequestMode get_request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int width, int *minimum,
                    int *natural, G_GNUC_UNUSED int *minimum_baseline,
                    G_GNUC_UNUSED int *natural_baseline)
{
    const HsPage *self = HS_PAGE(widget);

    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *minimum = LEAST_WIDTH;
    else if (is_filled(self))
        *minimum = STACKED_PANEL_HEIGHT;
    else if (width < 0 || width >= NARROW_WIDTH)
        *minimum = LEAST_WIDE_HEIGHT;
    else if (is_stacked(self, width))
        *minimum = stacked_bottom(self, layouts[self->kind].count - 1);
    else
        *minimum = LEAST_NARROW_HEIGHT;
    *natural = *minimum;
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
    HsPage *self = HS_PAGE(widget);
    const double roominess = MIN(width / 1400.0, height / 850.0) * (is_filled(self) ? 1.5 : 1);
    const double font_scale = CLAMP(roominess, 0.82, 1.1);
    const HsBox whole = {{0, width + RULE}, {0, height + RULE}};
    const HsRange above = {0, whole.y.high - strip_height(self, font_scale)};

    for (size_t i = 0; i < layouts[self->kind].count; i++) {
        const Cell *cell = &layouts[self->kind].cells[i];
        const HsBox share = width < NARROW_WIDTH ? cell->narrow : cell->wide;
        HsBox box = {{whole.x.high * share.x.low, whole.x.high * share.x.high},
                     {above.high * share.y.low, above.high * share.y.high}};

        if (cell->panel == HS_PANEL_STRIP)
            box = (HsBox){whole.x, {above.high, whole.y.high}};
        if (is_stacked(self, width)) {
            const double stretch =
                whole.y.high / stacked_bottom(self, layouts[self->kind].count - 1);
            box = (HsBox){whole.x,
                          {i > 0 ? stretch * stacked_bottom(self, i - 1) : 0,
                           stretch * stacked_bottom(self, i)}};
        }
        if (self->cards[cell->panel] != NULL)
            place(self->cards[panel_in_place_of(self, cell->panel)], is_filled(self) ? whole : box,
                  font_scale);
    }
}

static void on_snapshot_changed(HsPage *self)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);
    HsPanelCard **card = &self->cards[HS_PANEL_MULTIPLIERS];

    if (snapshot == NULL || self->cards[HS_PANEL_ROOTS] == NULL ||
        snapshot->on_cycle_curve == self->on_cycle_curve)
        return;
    self->on_cycle_curve = snapshot->on_cycle_curve;
    if (*card == NULL) {
        *card = HS_PANEL_CARD(hs_panel_card_new(self->explorer, HS_PANEL_MULTIPLIERS));
        gtk_widget_insert_after(GTK_WIDGET(*card), GTK_WIDGET(self),
                                GTK_WIDGET(self->cards[HS_PANEL_ROOTS]));
    }
    update_cards(self);
}

/* A page that is never turned to costs nothing. */
static void map(GtkWidget *widget)
{
    HsPage *self = HS_PAGE(widget);

    if (gtk_widget_get_first_child(widget) == NULL) {
        for (size_t i = 0; i < layouts[self->kind].count; i++) {
            const HsPanel panel = layouts[self->kind].cells[i].panel;
            self->cards[panel] = HS_PANEL_CARD(hs_panel_card_new(self->explorer, panel));
            gtk_widget_set_parent(GTK_WIDGET(self->cards[panel]), widget);
        }
        update_cards(self);
    }
    GTK_WIDGET_CLASS(hs_page_parent_class)->map(widget);
}

static void dispose(GObject *object)
{
    hs_unparent_children(object);
    g_clear_object(&HS_PAGE(object)->explorer);
    G_OBJECT_CLASS(hs_page_parent_class)->dispose(object);
}

static void hs_page_class_init(HsPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->get_request_mode = get_request_mode;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    widget_class->map = map;
    gtk_widget_class_set_css_name(widget_class, "panels");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void hs_page_init(HsPage *self)
{
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}

GtkWidget *hs_page_new(HsExplorer *explorer, HsPageKind kind)
{
    HsPage *self = g_object_new(HS_TYPE_PAGE, NULL);

    self->explorer = g_object_ref(explorer);
    self->kind = kind;
    self->shown = hs_page_kind_panels(kind);
    g_signal_connect_object(explorer, "snapshot-changed", G_CALLBACK(on_snapshot_changed), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

void hs_page_show(HsPage *self, HsPanels panels)
{
    const HsPanels all = hs_page_kind_panels(self->kind);
    const HsPanels shown = __builtin_popcount(panels) == 1 && (panels & all) ? panels : all;

    if (shown != self->shown) {
        self->shown = shown;
        gtk_widget_queue_resize(GTK_WIDGET(self));
        update_cards(self);
    }
}

HsPanels hs_page_get_shown(HsPage *self)
{
    return self->shown;
}

HsPanelCard *hs_page_get_card(HsPage *self, HsPanel panel)
{
    return self->cards[panel];
}

HsPanelCard *hs_page_get_active_card(HsPage *self)
{
    GtkWidget *active = NULL;

    for (GtkWidget *card = gtk_widget_get_first_child(GTK_WIDGET(self)); card != NULL;
         card = gtk_widget_get_next_sibling(card))
        if (gtk_widget_get_visible(card) &&
            (active == NULL || gtk_widget_get_state_flags(card) & GTK_STATE_FLAG_PRELIGHT))
            active = card;
    return HS_PANEL_CARD(active);
}
