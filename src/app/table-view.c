#include "app/table-view.h"

#include "app/widgets.h"

enum {
    COLUMN_GAP = 12,
    ROW_GAP = 2,
    FOLDED_ROW_GAP = 8, /* between rows of several lines */
    INDENT = 32,        /* of a row's further lines */
    LEAST_WIDTH = 240,
    LONGEST_HEADING = 26, /* in bytes, of one whose words are kept whole */
};

struct _HsTableView {
    GtkWidget parent;
    GPtrArray *cells; /* its labels, row by row */
    size_t n_columns;
};

G_DEFINE_FINAL_TYPE(HsTableView, hs_table_view, GTK_TYPE_WIDGET)

typedef struct {
    int x, width;
    bool starts_line;
} Column;

GtkLabel *hs_selectable_label_new(const char *style)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "selectable", TRUE, NULL);

    gtk_widget_set_focusable(GTK_WIDGET(label), FALSE);
    gtk_widget_add_css_class(GTK_WIDGET(label), style);
    return label;
}

/* Returns whether a row takes one line. */
static bool place_columns(const HsTableView *self, int width, bool wrap_headings, Column *columns)
{
    bool one_line = true;
    int x = 0;

    for (size_t c = 0; c < self->n_columns; c++) {
        int wanted = 0;
        for (size_t i = c; i < self->cells->len; i += self->n_columns) {
            int least;
            int natural;
            gtk_widget_measure(self->cells->pdata[i], GTK_ORIENTATION_HORIZONTAL, -1, &least,
                               &natural, NULL, NULL);
            wanted = MAX(wanted, i == c && wrap_headings ? MAX(least, natural / 2) : natural);
        }
        const bool folds = c > 0 && x + wanted > width;
        x = folds ? INDENT : x;
        columns[c] = (Column){x, MIN(wanted, width - x), folds || c == 0};
        one_line &= !folds;
        x += wanted + COLUMN_GAP;
    }
    return one_line;
}

static int height_at(GtkWidget *cell, int width)
{
    int height;

    gtk_widget_measure(cell, GTK_ORIENTATION_VERTICAL, width, NULL, &height, NULL, NULL);
    return height;
}

/* Returns the height of the table at this width. */
static int lay_out(HsTableView *self, int width, bool allocating)
{
    g_autofree Column *columns = g_new(Column, self->n_columns);
    const bool mirrored = gtk_widget_get_direction(GTK_WIDGET(self)) == GTK_TEXT_DIR_RTL;
    bool one_line = place_columns(self, width, false, columns);
    int top = 0;
    int bottom = 0;

    if (!one_line && !(one_line = place_columns(self, width, true, columns)))
        place_columns(self, width, false, columns);
    for (size_t i = 0; i < self->cells->len; i++) {
        const Column *column = &columns[i % self->n_columns];
        const int height = height_at(self->cells->pdata[i], column->width);
        const int x = mirrored ? width - column->x - column->width : column->x;

        if (column->starts_line && i > 0)
            top = bottom + (column != columns ? 0 : one_line ? ROW_GAP : FOLDED_ROW_GAP);
        bottom = MAX(bottom, top + height);
        if (allocating)
            gtk_widget_size_allocate(self->cells->pdata[i],
                                     &(GtkAllocation){x, top, column->width, height}, -1);
    }
    return bottom;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, G_GNUC_UNUSED int *minimum_baseline,
                    G_GNUC_UNUSED int *natural_baseline)
{
    const int width = for_size < 0 ? G_MAXINT / 2 : MAX(for_size, LEAST_WIDTH);

    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                              ? LEAST_WIDTH
                              : lay_out(HS_TABLE_VIEW(widget), width, false);
}

static void size_allocate(GtkWidget *widget, int width, G_GNUC_UNUSED int height,
                          G_GNUC_UNUSED int baseline)
{
    lay_out(HS_TABLE_VIEW(widget), width, true);
}

static GtkSizeRequestMode get_request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

void hs_table_view_set_rows(HsTableView *self, const GPtrArray *rows)
{
    const size_t n_columns = rows->len > 0 ? g_strv_length(rows->pdata[0]) : 0;
    const size_t count = n_columns * rows->len;

    g_ptr_array_set_size(self->cells,
                         n_columns == self->n_columns ? (int)MIN(count, self->cells->len) : 0);
    self->n_columns = n_columns;
    for (size_t i = 0; i < count; i++) {
        if (i == self->cells->len) {
            GtkLabel *label = hs_selectable_label_new(i < n_columns ? "dim-label" : "numeric");
            gtk_widget_set_parent(GTK_WIDGET(label), GTK_WIDGET(self));
            g_ptr_array_add(self->cells, label);
        }
        const char *text = ((GStrv)rows->pdata[i / n_columns])[i % n_columns];
        hs_label_set_text(self->cells->pdata[i], text);
        if (i < n_columns)
            gtk_label_set_wrap_mode(self->cells->pdata[i], strlen(text) <= LONGEST_HEADING
                                                               ? PANGO_WRAP_WORD
                                                               : PANGO_WRAP_WORD_CHAR);
    }
}

static void dispose(GObject *object)
{
    g_clear_pointer(&HS_TABLE_VIEW(object)->cells, g_ptr_array_unref);
    G_OBJECT_CLASS(hs_table_view_parent_class)->dispose(object);
}

static void hs_table_view_class_init(HsTableViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    widget_class->get_request_mode = get_request_mode;
    gtk_widget_class_set_css_name(widget_class, "table");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void hs_table_view_init(HsTableView *self)
{
    self->cells = g_ptr_array_new_with_free_func((GDestroyNotify)gtk_widget_unparent);
}
