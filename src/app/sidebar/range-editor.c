#include "app/sidebar/range-editor.h"

#include "app/number-field.h"
#include "app/widgets.h"
#include "plot/geometry.h"

struct _HsRangeEditor {
    GtkPopover parent;
    HsExplorer *explorer;
    size_t parameter;
    HsNumberField *low, *high;
};

G_DEFINE_FINAL_TYPE(HsRangeEditor, hs_range_editor, GTK_TYPE_POPOVER)

static bool is_idle(HsRangeEditor *self)
{
    return self->parameter >= hs_explorer_get_model(self->explorer)->n_parameters;
}

static void show_range(HsRangeEditor *self)
{
    if (is_idle(self))
        return;

    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const bool is_delay = settings->model->parameters[self->parameter].role == HS_ROLE_DELAY;
    hs_number_field_set_limits(self->low, is_delay ? 0 : -1e100, 1e100);
    hs_number_field_set_limits(self->high, is_delay ? 0 : -1e100, 1e100);
    hs_number_field_set_value(self->low, settings->ranges[self->parameter].low);
    hs_number_field_set_value(self->high, settings->ranges[self->parameter].high);
}

/* The value moves into the range if it must. */
static void set_range(HsRangeEditor *self, HsRange range)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    const size_t parameter = self->parameter;

    if (hs_range_is_set(range)) {
        settings->ranges[parameter] = range;
        settings->values[parameter] = hs_range_clamp(range, settings->values[parameter]);
        hs_explorer_apply(self->explorer, settings);
    }
    show_range(self);
}

/* An end that is put beyond the other pushes it along, so that either may be typed first. */
static void on_entered(HsRangeEditor *self, double value, HsNumberField *field)
{
    if (is_idle(self))
        return;

    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const HsRange old = settings->ranges[self->parameter];
    const double width = hs_range_width(old);
    const double pushed_low = value > 0 ? MAX(value - width, 0) : value - width;

    if (field == self->low)
        set_range(self, (HsRange){value, value < old.high ? old.high : value + width});
    else if (value > 0 || settings->model->parameters[self->parameter].role != HS_ROLE_DELAY)
        set_range(self, (HsRange){value > old.low ? old.low : pushed_low, value});
    else
        show_range(self);
}

static void on_restore(HsRangeEditor *self)
{
    if (!is_idle(self))
        set_range(self, hs_explorer_get_model(self->explorer)->parameters[self->parameter].range);
}

static void finalize(GObject *object)
{
    g_object_unref(HS_RANGE_EDITOR(object)->explorer);
    G_OBJECT_CLASS(hs_range_editor_parent_class)->finalize(object);
}

static void hs_range_editor_class_init(HsRangeEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/range-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, HsRangeEditor, low);
    gtk_widget_class_bind_template_child(widget_class, HsRangeEditor, high);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_restore);
}

static void hs_range_editor_init(HsRangeEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hs_range_editor_new(HsExplorer *explorer, size_t parameter)
{
    HsRangeEditor *self = g_object_new(HS_TYPE_RANGE_EDITOR, NULL);

    self->explorer = g_object_ref(explorer);
    self->parameter = parameter;
    hs_follow(explorer, "settings-changed", show_range, self);
    show_range(self);
    return GTK_WIDGET(self);
}
