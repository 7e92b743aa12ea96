#include "app/editor/builder-dialog.h"

#include "model/typeset.h"
#include "work/model-builder.h"

/* The rows list their choices in the order of the recipe's enumerations. */
struct _HsBuilderDialog {
    AdwWindow parent;
    GtkLabel *equations;
    AdwComboRow *growth, *response, *predator_delay, *prey_harvest, *predator_harvest;
    GtkSwitch *prey_delay;
};

G_DEFINE_FINAL_TYPE(HsBuilderDialog, hs_builder_dialog, ADW_TYPE_WINDOW)

static unsigned built_signal;

static char *write_model(HsBuilderDialog *self)
{
    static const HsDelayed predator_delays[] = {0, HS_DELAYED_RESPONSE, HS_DELAYED_GESTATION};
    const HsRecipe recipe = {
        .growth = adw_combo_row_get_selected(self->growth),
        .response = adw_combo_row_get_selected(self->response),
        .delayed = predator_delays[adw_combo_row_get_selected(self->predator_delay)] |
                   (gtk_switch_get_active(self->prey_delay) ? HS_DELAYED_GROWTH : 0),
        .prey_harvest = adw_combo_row_get_selected(self->prey_harvest),
        .predator_harvest = adw_combo_row_get_selected(self->predator_harvest),
    };

    return hs_builder_write(&recipe);
}

static void show_equations(HsBuilderDialog *self)
{
    g_autofree char *text = write_model(self);
    g_autoptr(HsModel) model = hs_model_read(text, "model.ode", NULL, NULL);
    g_auto(GStrv) lines = hs_typeset_equations(model);
    g_autofree char *markup = g_strjoinv("\n", lines);

    gtk_label_set_markup(self->equations, markup);
}

static void finish(HsBuilderDialog *self, const char *text)
{
    g_autoptr(HsBuilderDialog) kept = g_object_ref(self);

    gtk_widget_hide(GTK_WIDGET(kept));
    g_signal_emit(kept, built_signal, 0, text);
    gtk_window_destroy(GTK_WINDOW(kept));
}

static void create(HsBuilderDialog *self)
{
    g_autofree char *text = write_model(self);

    finish(self, text);
}

static void start_blank(HsBuilderDialog *self)
{
    finish(self, "");
}

static void hs_builder_dialog_class_init(HsBuilderDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    built_signal = g_signal_new("built", HS_TYPE_BUILDER_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/editor/builder-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, equations);
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, growth);
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, response);
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, prey_delay);
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, predator_delay);
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, prey_harvest);
    gtk_widget_class_bind_template_child(widget_class, HsBuilderDialog, predator_harvest);
    gtk_widget_class_bind_template_callback(widget_class, show_equations);
    gtk_widget_class_bind_template_callback(widget_class, create);
    gtk_widget_class_bind_template_callback(widget_class, start_blank);
}

static void hs_builder_dialog_init(HsBuilderDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    adw_combo_row_set_selected(self->response, HS_RESPONSE_HOLLING_II);
    adw_combo_row_set_selected(self->predator_delay, 1);
    adw_combo_row_set_selected(self->prey_harvest, HS_HARVEST_CONSTANT);
}

GtkWindow *hs_builder_dialog_new(GtkWindow *parent)
{
    return g_object_new(HS_TYPE_BUILDER_DIALOG, "transient-for", parent, NULL);
}
