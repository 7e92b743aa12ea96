#include "app/why-pane.h"

#include "app/widgets.h"
#include "report/tables.h"

/* Nobody reads faster than this, and laying out text takes time from the plots. */
enum {
    REFRESH_MS = 120
};

typedef struct {
    GtkWidget *box;
    GtkLabel *heading, *text;
    GtkGrid *table;
} Section;

struct _HsWhyPane {
    GtkBox parent;
    HsExplorer *explorer;
    GArray *sections; /* of Section; the spare ones are hidden */
    unsigned refresh;
};

G_DEFINE_FINAL_TYPE(HsWhyPane, hs_why_pane, GTK_TYPE_BOX)

static GtkLabel *new_label(const char *style, bool wraps)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", wraps, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "selectable", TRUE, NULL);

    gtk_widget_set_focusable(GTK_WIDGET(label), FALSE);
    gtk_widget_add_css_class(GTK_WIDGET(label), style);
    return label;
}

static void show_if_needed(GtkWidget *bar, GtkAdjustment *adjustment)
{
    gtk_widget_set_opacity(bar, gtk_adjustment_get_upper(adjustment) >
                                    gtk_adjustment_get_page_size(adjustment));
}

/* An automatic bar would take its room from the table, so this one is always there, if unseen. */
static GtkWidget *new_scroller(GtkGrid *table)
{
    GtkScrolledWindow *scroller = g_object_new(
        GTK_TYPE_SCROLLED_WINDOW, "child", table, "hscrollbar-policy", GTK_POLICY_ALWAYS,
        "vscrollbar-policy", GTK_POLICY_NEVER, "overlay-scrolling", FALSE, NULL);

    hs_follow(gtk_scrolled_window_get_hadjustment(scroller), "changed", show_if_needed,
              gtk_scrolled_window_get_hscrollbar(scroller));
    return GTK_WIDGET(scroller);
}

static void add_section(HsWhyPane *self)
{
    const Section section = {
        gtk_box_new(GTK_ORIENTATION_VERTICAL, 6),
        new_label("heading", true),
        new_label("numeric", true),
        g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 2, NULL),
    };
    GtkWidget *scroller = new_scroller(section.table);

    gtk_box_append(GTK_BOX(section.box), GTK_WIDGET(section.heading));
    gtk_box_append(GTK_BOX(section.box), GTK_WIDGET(section.text));
    gtk_box_append(GTK_BOX(section.box), scroller);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(scroller), GTK_ACCESSIBLE_RELATION_LABELLED_BY,
                                   section.heading, NULL, -1);
    gtk_box_append(GTK_BOX(self), section.box);
    g_array_append_val(self->sections, section);
}

static void show_table(GtkGrid *table, const GPtrArray *rows)
{
    for (int row = 0; row < (int)rows->len; row++) {
        char *const *cells = rows->pdata[row];
        int column = 0;

        for (; cells[column] != NULL; column++) {
            if (gtk_grid_get_child_at(table, column, row) == NULL)
                gtk_grid_attach(table,
                                GTK_WIDGET(new_label(row == 0 ? "dim-label" : "numeric", false)),
                                column, row, 1, 1);
            hs_label_set_text(GTK_LABEL(gtk_grid_get_child_at(table, column, row)), cells[column]);
        }
        for (; gtk_grid_get_child_at(table, column, row) != NULL; column++)
            gtk_grid_remove(table, gtk_grid_get_child_at(table, column, row));
    }
    while (gtk_grid_get_child_at(table, 0, (int)rows->len) != NULL)
        gtk_grid_remove_row(table, (int)rows->len);
    gtk_widget_set_visible(gtk_widget_get_ancestor(GTK_WIDGET(table), GTK_TYPE_SCROLLED_WINDOW),
                           rows->len > 0);
}

static void refresh(void *data)
{
    HsWhyPane *self = data;
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    self->refresh = 0;
    if (snapshot == NULL)
        return;

    g_autoptr(HsReport) report = hs_report_new(HS_REPORT_PROSE, NULL);
    const GPtrArray *parts = report->sections;
    hs_report_equilibria(report, snapshot);
    while (self->sections->len < parts->len)
        add_section(self);
    for (size_t i = 0; i < self->sections->len; i++) {
        const Section *section = &g_array_index(self->sections, Section, i);

        gtk_widget_set_visible(section->box, i < parts->len);
        if (i < parts->len) {
            const HsSection *part = parts->pdata[i];
            hs_label_set_text(section->heading, part->heading);
            hs_label_set_text(section->text, part->text != NULL ? part->text : "");
            gtk_widget_set_visible(GTK_WIDGET(section->text), part->text != NULL);
            show_table(section->table, part->rows);
        }
    }
}

static void refresh_soon(HsWhyPane *self)
{
    if (self->refresh == 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
        self->refresh = g_timeout_add_once(REFRESH_MS, refresh, self);
}

static void map(GtkWidget *widget)
{
    refresh(widget);
    GTK_WIDGET_CLASS(hs_why_pane_parent_class)->map(widget);
}

static void unmap(GtkWidget *widget)
{
    g_clear_handle_id(&HS_WHY_PANE(widget)->refresh, g_source_remove);
    GTK_WIDGET_CLASS(hs_why_pane_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    HsWhyPane *self = HS_WHY_PANE(object);

    g_object_unref(self->explorer);
    g_array_unref(self->sections);
    G_OBJECT_CLASS(hs_why_pane_parent_class)->finalize(object);
}

static void hs_why_pane_class_init(HsWhyPaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->map = map;
    GTK_WIDGET_CLASS(class)->unmap = unmap;
}

static void hs_why_pane_init(HsWhyPane *self)
{
    self->sections = g_array_new(FALSE, FALSE, sizeof(Section));
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 10, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "why");
}

GtkWidget *hs_why_pane_new(HsExplorer *explorer)
{
    HsWhyPane *self = g_object_new(HS_TYPE_WHY_PANE, NULL);

    self->explorer = g_object_ref(explorer);
    hs_follow(explorer, "snapshot-changed", refresh_soon, self);
    return GTK_WIDGET(self);
}
