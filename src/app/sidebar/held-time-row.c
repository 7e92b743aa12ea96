#include "app/sidebar/held-time-row.h"

#include "app/number-field.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

struct _HsHeldTimeRow {
    GtkBox parent;
    HsExplorer *explorer;
    GtkCheckButton *check;
    HsNumberField *time;
};

G_DEFINE_FINAL_TYPE(HsHeldTimeRow, hs_held_time_row, GTK_TYPE_BOX)

static void hold(HsHeldTimeRow *self, bool holds, double time)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    hs_settings_hold_time(settings, holds, time);
    hs_explorer_apply(self->explorer, settings);
}

static void on_toggled(HsHeldTimeRow *self)
{
    hold(self, gtk_check_button_get_active(self->check), hs_number_field_get_value(self->time));
}

static void on_entered(HsHeldTimeRow *self, double time)
{
    hold(self, true, time);
}

/* The field keeps its number while t is let go, to hold it there again. */
static void show_settings(HsHeldTimeRow *self)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);

    if (settings->holds_time)
        hs_number_field_set_value(self->time, settings->held_time);
    gtk_check_button_set_active(self->check, settings->holds_time);
}

static void show_model(HsHeldTimeRow *self)
{
    hs_number_field_set_value(self->time,
                              hs_explorer_get_model(self->explorer)->options.start_time);
}

static void show_snapshot(HsHeldTimeRow *self)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(self->explorer);

    gtk_widget_set_visible(GTK_WIDGET(self), snapshot != NULL &&
                                                 snapshot->reduction->time != HS_TIME_ABSENT &&
                                                 !snapshot->reduction->lag_depends_on_state);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_HELD_TIME_ROW(object)->explorer);
    G_OBJECT_CLASS(hs_held_time_row_parent_class)->finalize(object);
}

static void hs_held_time_row_class_init(HsHeldTimeRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_held_time_row_init(HsHeldTimeRow *self)
{
    self->check = g_object_new(
        GTK_TYPE_CHECK_BUTTON, "label", _("Hold t at"), "hexpand", TRUE, "tooltip-text",
        _("Analyse the equations with t at this value. Runs use the true t."), NULL);
    self->time = HS_NUMBER_FIELD(hs_number_field_new());
    hs_number_field_set_least_width(self->time, 6);
    hs_set_accessible_name(GTK_WIDGET(self->time), _("Value at Which t Is Held"));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->check));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->time));
}

GtkWidget *hs_held_time_row_new(HsExplorer *explorer)
{
    HsHeldTimeRow *self = g_object_new(HS_TYPE_HELD_TIME_ROW, "margin-start", 12, "margin-end", 12,
                                       "margin-bottom", 6, NULL);

    self->explorer = g_object_ref(explorer);
    show_model(self);
    show_settings(self);
    show_snapshot(self);
    hs_follow(explorer, "model-changed", show_model, self);
    hs_follow(explorer, "settings-changed", show_settings, self);
    hs_follow(explorer, "snapshot-changed", show_snapshot, self);
    hs_follow(self->check, "toggled", on_toggled, self);
    hs_follow(self->time, "entered", on_entered, self);
    return GTK_WIDGET(self);
}
