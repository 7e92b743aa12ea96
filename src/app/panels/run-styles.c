/* Colours are chosen in place: a dialog or a menu would close the popover that this stands in. */
#include "app/panels/run-styles.h"

#include "app/number-field.h"
#include "app/panels/typed-entry.h"
#include "app/widgets.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    SWATCH = 14 /* pixels across */
};

typedef struct {
    GtkWidget *box, *name, *swatches, *code;
    HsNumberField *width;
} Row;

struct _HsRunStyles {
    GtkBox parent;
    HsExplorer *explorer;
    GArray *rows; /* of Row */
};

G_DEFINE_FINAL_TYPE(HsRunStyles, hs_run_styles, GTK_TYPE_BOX)

static size_t run_of(HsRunStyles *self, void *control)
{
    size_t run = 0;

    while (run + 1 < self->rows->len &&
           !gtk_widget_is_ancestor(control, g_array_index(self->rows, Row, run).box))
        run++;
    return run;
}

static HsRunStyle style_of(HsRunStyles *self, void *control)
{
    return hs_settings_run_style(hs_explorer_get_settings(self->explorer), run_of(self, control));
}

static void apply(HsRunStyles *self, void *control, HsRunStyle style)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    hs_settings_set_run_style(settings, run_of(self, control), style);
    hs_explorer_apply(self->explorer, settings);
}

static void on_name(HsRunStyles *self, GtkEditable *entry)
{
    g_autofree char *name = g_strdup(gtk_editable_get_text(entry));
    HsRunStyle style = style_of(self, entry);

    style.name = name;
    hs_explorer_drag_briefly(self->explorer);
    apply(self, entry, style);
}

static void on_width(HsRunStyles *self, double width, HsNumberField *field)
{
    HsRunStyle style = style_of(self, field);

    style.width = width;
    apply(self, field, style);
}

static const HsNamedColour *colour_of(void *swatch)
{
    return g_object_get_data(swatch, "colour");
}

static void on_swatch(HsRunStyles *self, GtkToggleButton *swatch)
{
    const HsNamedColour *named = colour_of(swatch);
    HsRunStyle style = style_of(self, swatch);

    style.coloured = gtk_toggle_button_get_active(swatch);
    style.colour = named->colour;
    apply(self, swatch, style);
}

static void on_code(HsRunStyles *self, GtkEditable *entry)
{
    const char *text = gtk_editable_get_text(entry);
    HsRunStyle style = style_of(self, entry);

    style.coloured = hs_colour_parse(text, &style.colour);
    hs_set_css_class(entry, "error", !style.coloured && *text != '\0');
    if (style.coloured || *text == '\0')
        apply(self, entry, style);
}

static void draw_swatch(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cr, int width, int height,
                        void *swatch)
{
    const uint32_t rgb = colour_of(swatch)->colour;

    cairo_arc(cr, width / 2.0, height / 2.0, (SWATCH - 1) / 2.0, 0, 2 * G_PI);
    cairo_set_source_rgb(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0);
    cairo_fill_preserve(cr);
    cairo_set_source_rgba(cr, 0.5, 0.5, 0.5, 0.6);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static GtkWidget *new_swatches(HsRunStyles *self)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL);

    gtk_widget_add_css_class(box, "swatches");
    for (const HsNamedColour *named = hs_named_colours; named->name != NULL; named++) {
        GtkWidget *dot = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", SWATCH,
                                      "content-height", SWATCH, NULL);
        GtkWidget *swatch =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", dot, "has-frame", FALSE, NULL);
        g_object_set_data(G_OBJECT(swatch), "colour", (void *)named);
        gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(dot), draw_swatch, swatch, NULL);
        hs_name_control(swatch, _(named->title));
        hs_follow(swatch, "clicked", on_swatch, self);
        gtk_box_append(GTK_BOX(box), swatch);
    }
    return box;
}

static void append_row(HsRunStyles *self)
{
    const Row row = {.box =
                         g_object_new(GTK_TYPE_GRID, "column-spacing", 6, "row-spacing", 4, NULL),
                     .name = hs_typed_entry_new(_("Name of the Run"), G_CALLBACK(on_name), self),
                     .swatches = new_swatches(self),
                     .code = hs_typed_entry_new(_("Colour"), G_CALLBACK(on_code), self),
                     .width = HS_NUMBER_FIELD(hs_number_field_new())};

    hs_number_field_set_limits(row.width, HS_RUN_WIDTHS.low, HS_RUN_WIDTHS.high);
    hs_number_field_set_blank(row.width, 0);
    hs_name_control(row.width, _("Line Width, as a Multiple of the Usual"));
    gtk_entry_set_placeholder_text(GTK_ENTRY(row.width), _("Width"));
    hs_follow(row.width, "entered", on_width, self);
    g_object_set(row.code, "hexpand", FALSE, "max-width-chars", 8, "placeholder-text", _("Colour"),
                 "tooltip-text", _("Any colour, such as #0072b2"), NULL);
    gtk_grid_attach(GTK_GRID(row.box), row.name, 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(row.box), GTK_WIDGET(row.width), 1, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(row.box), row.swatches, 0, 1, 1, 1);
    gtk_grid_attach(GTK_GRID(row.box), row.code, 1, 1, 1, 1);
    gtk_box_append(GTK_BOX(self), row.box);
    g_array_append_val(self->rows, row);
}

static void show_colour(const Row *row, HsRunStyle style)
{
    g_autofree char *code = style.coloured ? g_strdup_printf("#%06x", style.colour) : NULL;
    uint32_t typed = 0;

    for (GtkWidget *swatch = gtk_widget_get_first_child(row->swatches); swatch != NULL;
         swatch = gtk_widget_get_next_sibling(swatch))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(swatch),
                                     style.coloured && colour_of(swatch)->colour == style.colour);
    if (!style.coloured ||
        !hs_colour_parse(gtk_editable_get_text(GTK_EDITABLE(row->code)), &typed) ||
        typed != style.colour) {
        hs_typed_entry_show(row->code, code);
        hs_set_css_class(row->code, "error", false);
    }
}

static void show_row(const Row *row, const HsSettings *settings, size_t run)
{
    const size_t n_live = settings->histories->len;
    const HsRunStyle style = hs_settings_run_style(settings, run);
    g_autofree char *usual = run < n_live
                                 ? g_strdup_printf(_("run %zu"), run + 1)
                                 : hs_word_pin(settings, settings->pins->pdata[run - n_live]);

    gtk_entry_set_placeholder_text(GTK_ENTRY(row->name), usual);
    hs_typed_entry_show(row->name, style.name);
    hs_number_field_set_value(row->width, style.width);
    show_colour(row, style);
}

static void show_runs(HsRunStyles *self)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const unsigned count = settings->histories->len + settings->pins->len;

    while (self->rows->len < count)
        append_row(self);
    for (unsigned run = count; run < self->rows->len; run++)
        gtk_box_remove(GTK_BOX(self), g_array_index(self->rows, Row, run).box);
    g_array_set_size(self->rows, count);
    for (size_t run = 0; run < count; run++)
        show_row(&g_array_index(self->rows, Row, run), settings, run);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_RUN_STYLES(object)->explorer);
    g_array_unref(HS_RUN_STYLES(object)->rows);
    G_OBJECT_CLASS(hs_run_styles_parent_class)->finalize(object);
}

static void hs_run_styles_class_init(HsRunStylesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_run_styles_init(HsRunStyles *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
}

GtkWidget *hs_run_styles_new(HsExplorer *explorer)
{
    HsRunStyles *self = g_object_new(HS_TYPE_RUN_STYLES, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "spacing", 10, NULL);

    self->explorer = g_object_ref(explorer);
    hs_follow(explorer, "settings-changed", show_runs, self);
    show_runs(self);
    return GTK_WIDGET(self);
}
