#include "app/why-pane.h"

#include "app/table-view.h"
#include "app/widgets.h"
#include "report/document.h"
#include "report/tables.h"

#include <glib/gi18n-lib.h>

/* Nobody reads faster than this, and laying out text takes time from the plots. */
enum {
    REFRESH_MS = 120
};

typedef struct {
    GtkWidget *box, *copy_button;
    GtkLabel *heading, *text, *formula;
    HsTableView *table;
} Section;

struct _HsWhyPane {
    GtkBox parent;
    HsExplorer *explorer;
    GArray *sections;     /* of Section; the spare ones are hidden */
    HsSnapshot *snapshot; /* the one on show, */
    HsReport *report;     /* and its sections */
    GtkWidget *clicked;   /* weak: the one label that can take the focus */
    unsigned refresh;
};

G_DEFINE_FINAL_TYPE(HsWhyPane, hs_why_pane, GTK_TYPE_BOX)

/* A label copies its selection on Ctrl+C only while it has the focus. Tab should not stop at each
 * cell, so a label can take the focus only when it is clicked. */
static void on_pressed(HsWhyPane *self, G_GNUC_UNUSED int count, double x, double y)
{
    GtkWidget *label = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);

    if (!GTK_IS_LABEL(label) || !gtk_label_get_selectable(GTK_LABEL(label)) ||
        label == self->clicked)
        return;
    if (self->clicked != NULL) {
        gtk_label_select_region(GTK_LABEL(self->clicked), 0, 0);
        gtk_widget_set_focusable(self->clicked, FALSE);
    }
    g_set_weak_pointer(&self->clicked, label);
    gtk_widget_set_focusable(label, TRUE);
}

static void copy_section(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const HsWhyPane *self = HS_WHY_PANE(widget);
    const size_t index = g_variant_get_uint32(parameter);
    const bool as_latex = g_str_equal(action, "why.copy-latex");

    if (self->report == NULL || index >= self->report->sections->len)
        return;
    g_autofree char *text = as_latex ? hs_explanation_as_latex(self->snapshot, index)
                                     : hs_section_as_text(self->report->sections->pdata[index]);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    hs_show_toast(widget, as_latex ? _("Copied as LaTeX") : _("Copied as text"));
}

static void make_copy_menu(GtkMenuButton *button, void *index)
{
    const char *const items[][2] = {{_("Copy as _Text"), "why.copy-text"},
                                    {_("Copy as _LaTeX"), "why.copy-latex"}};
    g_autoptr(GMenu) menu = g_menu_new();

    if (gtk_menu_button_get_popover(button) != NULL)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(items[i][0], NULL);
        g_menu_item_set_action_and_target(item, items[i][1], "u", GPOINTER_TO_UINT(index));
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void add_section(HsWhyPane *self)
{
    const Section section = {
        .box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6),
        .copy_button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "edit-copy-symbolic",
                                    "has-frame", FALSE, "valign", GTK_ALIGN_START, NULL),
        .heading = hs_selectable_label_new("heading"),
        .text = hs_selectable_label_new("numeric"),
        .formula = hs_selectable_label_new("numeric"),
        .table = g_object_new(HS_TYPE_TABLE_VIEW, NULL),
    };
    GtkWidget *top = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    hs_name_control(section.copy_button, _("Copy These Numbers"));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(section.copy_button), make_copy_menu,
                                          GUINT_TO_POINTER(self->sections->len), NULL);
    gtk_widget_set_hexpand(GTK_WIDGET(section.heading), TRUE);
    gtk_box_append(GTK_BOX(top), GTK_WIDGET(section.heading));
    gtk_box_append(GTK_BOX(top), section.copy_button);
    gtk_box_append(GTK_BOX(section.box), top);
    gtk_box_append(GTK_BOX(section.box), GTK_WIDGET(section.text));
    gtk_box_append(GTK_BOX(section.box), GTK_WIDGET(section.formula));
    gtk_box_append(GTK_BOX(section.box), GTK_WIDGET(section.table));
    gtk_accessible_update_relation(GTK_ACCESSIBLE(section.table),
                                   GTK_ACCESSIBLE_RELATION_LABELLED_BY, section.heading, NULL, -1);
    gtk_widget_insert_before(section.box, GTK_WIDGET(self),
                             gtk_widget_get_last_child(GTK_WIDGET(self)));
    g_array_append_val(self->sections, section);
}

static void show_section(const Section *section, const HsSection *part)
{
    g_autoptr(GString) formulas = g_string_new(NULL);

    for (size_t i = 0; i < part->formulas->len; i++)
        g_string_append_printf(formulas, "%s%s", i > 0 ? "\n" : "",
                               (const char *)part->formulas->pdata[i]);
    hs_label_set_text(section->heading, part->heading);
    hs_label_set_text(section->text, part->text != NULL ? part->text : "");
    hs_label_set_markup(section->formula, formulas->str);
    hs_table_view_set_rows(section->table, part->rows);
    gtk_widget_set_visible(GTK_WIDGET(section->text), part->text != NULL);
    gtk_widget_set_visible(GTK_WIDGET(section->formula), formulas->len > 0);
    gtk_widget_set_visible(GTK_WIDGET(section->table), part->rows->len > 0);
    gtk_widget_set_visible(section->copy_button, formulas->len + part->rows->len > 0);
}

static void forget_report(HsWhyPane *self)
{
    g_clear_pointer(&self->snapshot, hs_snapshot_unref);
    g_clear_pointer(&self->report, hs_report_free);
}

static void refresh(void *data)
{
    HsWhyPane *self = data;
    HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    self->refresh = 0;
    if (snapshot == NULL)
        return;

    forget_report(self);
    self->snapshot = hs_snapshot_ref(snapshot);
    self->report = hs_report_new(HS_REPORT_PROSE, NULL);
    hs_report_equilibria(self->report, snapshot);

    const GPtrArray *parts = self->report->sections;
    while (self->sections->len < parts->len)
        add_section(self);
    for (size_t i = 0; i < self->sections->len; i++) {
        const Section *section = &g_array_index(self->sections, Section, i);

        gtk_widget_set_visible(section->box, i < parts->len);
        if (i < parts->len)
            show_section(section, parts->pdata[i]);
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
    forget_report(HS_WHY_PANE(widget));
    GTK_WIDGET_CLASS(hs_why_pane_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    HsWhyPane *self = HS_WHY_PANE(object);

    g_clear_weak_pointer(&self->clicked);
    g_object_unref(self->explorer);
    g_array_unref(self->sections);
    G_OBJECT_CLASS(hs_why_pane_parent_class)->finalize(object);
}

static void hs_why_pane_class_init(HsWhyPaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->map = map;
    GTK_WIDGET_CLASS(class)->unmap = unmap;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "why.copy-text", "u", copy_section);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "why.copy-latex", "u", copy_section);
}

static void hs_why_pane_init(HsWhyPane *self)
{
    GtkGesture *click = gtk_gesture_click_new();

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(click), GTK_PHASE_CAPTURE);
    hs_follow(click, "pressed", on_pressed, self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    gtk_box_append(GTK_BOX(self),
                   g_object_new(GTK_TYPE_BUTTON, "label", _("Export Report…"), "action-name",
                                "win.export-report", "halign", GTK_ALIGN_START, NULL));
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
