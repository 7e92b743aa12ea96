#include "app/sidebar/run-list.h"

#include "app/numbers.h"
#include "app/run-commands.h"
#include "app/sidebar/history-editor.h"
#include "app/widgets.h"
#include "model/typeset.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

enum {
    MOST_LISTED = 4 /* variables in a row's summary */
};

typedef struct {
    GtkWidget *box, *history, *pin, *pinned;
    GtkLabel *summary, *label;
} Row;

struct _HsRunList {
    GtkBox parent;
    HsExplorer *explorer;
    GArray *rows; /* of Row */
};

G_DEFINE_FINAL_TYPE(HsRunList, hs_run_list, GTK_TYPE_BOX)

static size_t run_of(void *button)
{
    return GPOINTER_TO_SIZE(g_object_get_data(button, "run"));
}

/* "x = 2.1, y = sin(t)" */
static char *summarize(const HsModel *model, char *const *history)
{
    GString *summary = g_string_new(NULL);

    for (size_t i = 0; i < MIN(model->n_differential, MOST_LISTED); i++) {
        g_autofree char *name = hs_typeset_plain_name(model->variables[i].name);
        double value = model->variables[i].start;
        const bool is_number = history[i][0] == '\0' || hs_number_parse(history[i], &value);
        g_autofree char *text = is_number ? hs_word_number(value, 4) : g_strdup(history[i]);

        g_string_append_printf(summary, "%s%s = %s", i > 0 ? ",  " : "", name, text);
    }
    if (model->n_differential > MOST_LISTED)
        g_string_append(summary, ", …");
    return g_string_free(summary, FALSE);
}

static void on_pin(HsRunList *self, GtkWidget *button)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "win.pin", "t", (guint64)run_of(button));
}

static void on_remove(HsRunList *self, GtkWidget *button)
{
    hs_runs_remove(self->explorer, run_of(button));
}

static void make_history_editor(GtkMenuButton *button, void *data)
{
    HsRunList *self = data;

    gtk_menu_button_set_popover(button, hs_history_editor_new(self->explorer, run_of(button)));
}

static GtkWidget *append_button(HsRunList *self, GtkWidget *box, const char *icon, const char *name,
                                GCallback clicked)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "has-frame", FALSE, NULL);

    hs_name_control(button, name);
    g_object_set_data(G_OBJECT(button), "run", GSIZE_TO_POINTER(self->rows->len));
    g_signal_connect_swapped(button, "clicked", clicked, self);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

/* It wraps to the sidebar's width, and never widens it. */
static GtkLabel *new_text(void)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, "wrap-mode",
                        PANGO_WRAP_WORD_CHAR, "width-chars", 22, "max-width-chars", 22, "hexpand",
                        TRUE, NULL);
}

static void append_row(HsRunList *self)
{
    Row row = {.box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
               .summary = new_text(),
               .label = new_text()};

    row.history =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", row.summary, "has-frame", FALSE, NULL);
    gtk_widget_set_hexpand(row.history, TRUE);
    hs_menu_button_fill(row.history);
    hs_name_control(row.history, _("Edit the History"));
    g_object_set_data(G_OBJECT(row.history), "run", GSIZE_TO_POINTER(self->rows->len));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(row.history), make_history_editor, self,
                                          NULL);
    row.pinned = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(row.pinned, "pinned");
    gtk_box_append(GTK_BOX(row.pinned), gtk_image_new_from_icon_name("view-pin-symbolic"));
    gtk_box_append(GTK_BOX(row.pinned), GTK_WIDGET(row.label));

    gtk_box_append(GTK_BOX(row.box), row.history);
    gtk_box_append(GTK_BOX(row.box), row.pinned);
    row.pin = append_button(self, row.box, "view-pin-symbolic", _("Pin the Run to Compare"),
                            G_CALLBACK(on_pin));
    append_button(self, row.box, "window-close-symbolic", _("Remove the Run"),
                  G_CALLBACK(on_remove));
    gtk_box_append(GTK_BOX(self), row.box);
    g_array_append_val(self->rows, row);
}

static void show_text(GtkLabel *label, const char *text)
{
    g_autofree char *bound = hs_bind_equations(text);

    hs_label_set_text(label, bound);
}

static void show_row(HsRunList *self, size_t run)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);
    const Row *row = &g_array_index(self->rows, Row, run);
    const bool live = run < settings->histories->len;

    gtk_widget_set_visible(row->history, live);
    gtk_widget_set_visible(row->pin, live);
    gtk_widget_set_visible(row->pinned, !live);
    if (live) {
        g_autofree char *summary = summarize(settings->model, settings->histories->pdata[run]);
        show_text(row->summary, summary);
    } else {
        const HsPin *pin =
            snapshot != NULL && run < snapshot->n_runs ? snapshot->runs[run].pin : NULL;
        g_autofree char *label = pin != NULL ? hs_word_pin(snapshot->settings, pin) : NULL;
        show_text(row->label, label != NULL ? label : _("Pinned"));
    }
}

static void show_runs(HsRunList *self)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const unsigned count = settings->histories->len + settings->pins->len;

    while (self->rows->len < count)
        append_row(self);
    for (unsigned run = count; run < self->rows->len; run++)
        gtk_box_remove(GTK_BOX(self), g_array_index(self->rows, Row, run).box);
    g_array_set_size(self->rows, count);
    for (size_t run = 0; run < count; run++)
        show_row(self, run);
}

static void finalize(GObject *object)
{
    HsRunList *self = HS_RUN_LIST(object);

    g_object_unref(self->explorer);
    g_array_unref(self->rows);
    G_OBJECT_CLASS(hs_run_list_parent_class)->finalize(object);
}

static void hs_run_list_class_init(HsRunListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_run_list_init(HsRunList *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "runs");
}

GtkWidget *hs_run_list_new(HsExplorer *explorer)
{
    HsRunList *self = g_object_new(HS_TYPE_RUN_LIST, NULL);

    self->explorer = g_object_ref(explorer);
    hs_follow(explorer, "settings-changed", show_runs, self);
    hs_follow(explorer, "snapshot-changed", show_runs, self);
    show_runs(self);
    return GTK_WIDGET(self);
}
