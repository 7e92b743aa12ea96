#include "app/panels/axis-editor.h"

#include "app/number-field.h"
#include "app/numbers.h"
#include "app/panels/typed-entry.h"
#include "app/widgets.h"
#include "work/parameter-view.h"

#include <glib/gi18n-lib.h>

static const double farthest = 1e100; /* as for zooming */
static const double blank = INFINITY; /* of a limit that is fitted to the data */

struct _HsAxisEditor {
    GtkGrid parent;
    HsExplorer *explorer;
    HsPanel panel;
    size_t axis;
    HsRange fitted;
    bool is_filling; /* whether the widgets change because the settings have */

    GtkWidget *title;
    HsNumberField *limits[2];
    GtkCheckButton *scale; /* "Log"; for the roots, "Linear" */
};

G_DEFINE_FINAL_TYPE(HsAxisEditor, hs_axis_editor, GTK_TYPE_GRID)

static HsRange *range_of(HsAxisEditor *self, HsSettings *settings)
{
    return self->axis == 0 ? &settings->views[self->panel].x : &settings->views[self->panel].y;
}

static bool is_log(HsAxisEditor *self)
{
    return hs_panel_allows_log(self->panel, self->axis) && gtk_check_button_get_active(self->scale);
}

static double rounded(double value)
{
    return value != 0 ? hs_number_round(value, fabs(value) / 100) : 0;
}

static void on_title(HsAxisEditor *self, GtkEditable *entry)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);

    hs_typed_text_set(&settings->options[self->panel].axes[self->axis].title,
                      gtk_editable_get_text(entry));
    hs_explorer_drag_briefly(self->explorer);
    hs_explorer_apply(self->explorer, settings);
}

/* The other end stays, or if it is passed, moves on ahead: it is likely to be typed next. */
static HsRange with_end(HsRange range, bool high, double value, bool log)
{
    const double ratio = range.high / range.low;
    const double width = fmax(hs_range_width(range), 1e-6 * fabs(value));

    if (high)
        return (HsRange){value > range.low ? range.low
                         : log             ? value / ratio
                                           : value - width,
                         value};
    return (HsRange){value, value < range.high ? range.high : log ? value * ratio : value + width};
}

static void on_limit(HsAxisEditor *self, double value, HsNumberField *field)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    HsRange *range = range_of(self, settings);
    const bool stays = hs_range_is_set(*range) && (!is_log(self) || range->low > 0);

    *range = value == blank ? (HsRange){0}
                            : with_end(stays ? *range : self->fitted, field == self->limits[1],
                                       value, is_log(self));
    hs_settings_cover_view(settings, self->panel);
    hs_explorer_apply(self->explorer, settings);
}

static void on_scale(HsAxisEditor *self)
{
    if (self->is_filling)
        return;

    g_autoptr(HsSettings) settings = hs_explorer_edit(self->explorer);
    HsScaleKind *scale = &settings->options[self->panel].axes[self->axis].scale;
    if (gtk_check_button_get_active(self->scale))
        *scale = is_log(self) ? HS_SCALE_LOG : HS_SCALE_LINEAR;
    else
        *scale = *scale == HS_SCALE_AUTOMATIC ? HS_SCALE_LINEAR : HS_SCALE_AUTOMATIC;
    if (is_log(self) && range_of(self, settings)->low <= 0)
        *range_of(self, settings) = (HsRange){0};
    hs_explorer_apply(self->explorer, settings);
}

void hs_axis_editor_show(HsAxisEditor *self, const HsAxisSummary *drawn)
{
    const HsSettings *settings = hs_explorer_get_settings(self->explorer);
    const HsAxisOptions *options = &settings->options[self->panel].axes[self->axis];
    const HsBox view = settings->views[self->panel];
    const HsRange range = self->axis == 0 ? view.x : view.y;
    const bool allows_log = hs_panel_allows_log(self->panel, self->axis);
    const bool log = options->scale == HS_SCALE_AUTOMATIC ? hs_knee_is_log(drawn->knee)
                                                          : options->scale == HS_SCALE_LOG;
    const HsRange neat = {rounded(drawn->fit.low), rounded(drawn->fit.high)};

    self->fitted = hs_range_width(drawn->fit) > fabs(drawn->fit.high) / 5 ? neat : drawn->fit;
    self->is_filling = true;
    gtk_check_button_set_active(self->scale, allows_log ? log : options->scale == HS_SCALE_LINEAR);
    self->is_filling = false;
    gtk_widget_set_visible(GTK_WIDGET(self->scale),
                           allows_log || drawn->knee > 0 || options->scale == HS_SCALE_LINEAR);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->title), drawn->title);
    hs_typed_entry_show(self->title, options->title);
    for (size_t end = 0; end < 2; end++) {
        HsNumberField *field = self->limits[end];
        g_autofree char *fitted = hs_number_format(hs_range_at(self->fitted, (double)end), 4);
        gtk_widget_set_sensitive(GTK_WIDGET(field), drawn->takes_limits);
        gtk_entry_set_placeholder_text(GTK_ENTRY(field), drawn->takes_limits ? fitted : "");
        hs_number_field_set_limits(field, log ? 1 / farthest : -farthest, farthest);
        hs_number_field_set_value(field, !hs_range_is_set(range) ? blank
                                         : end == 0              ? range.low
                                                                 : range.high);
    }
}

static void finalize(GObject *object)
{
    g_object_unref(HS_AXIS_EDITOR(object)->explorer);
    G_OBJECT_CLASS(hs_axis_editor_parent_class)->finalize(object);
}

static void hs_axis_editor_class_init(HsAxisEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_axis_editor_init(G_GNUC_UNUSED HsAxisEditor *self)
{
}

HsAxisEditor *hs_axis_editor_new(HsExplorer *explorer, HsPanel panel, size_t axis)
{
    const char *const names[2][4] = {
        {_("Title of the Horizontal Axis"), _("Left Limit"), _("Right Limit"),
         _("Scale of the Horizontal Axis")},
        {_("Title of the Vertical Axis"), _("Lower Limit"), _("Upper Limit"),
         _("Scale of the Vertical Axis")},
    };
    HsAxisEditor *self =
        g_object_new(HS_TYPE_AXIS_EDITOR, "column-spacing", 6, "row-spacing", 4, NULL);
    GtkGrid *grid = GTK_GRID(self);

    self->explorer = g_object_ref(explorer);
    self->panel = panel;
    self->axis = axis;
    self->fitted = (HsRange){0, 1};
    self->title = hs_typed_entry_new(names[axis][0], G_CALLBACK(on_title), self);
    gtk_grid_attach(grid, self->title, 0, 0, 4, 1);
    for (int end = 0; end < 2; end++) {
        HsNumberField *field = self->limits[end] = HS_NUMBER_FIELD(hs_number_field_new());
        hs_number_field_set_blank(field, blank);
        hs_name_control(field, names[axis][1 + end]);
        gtk_widget_set_hexpand(GTK_WIDGET(field), TRUE);
        hs_follow(field, "entered", on_limit, self);
        gtk_grid_attach(grid, GTK_WIDGET(field), 2 * end, 1, 1, 1);
    }
    gtk_grid_attach(grid, gtk_label_new("–"), 1, 1, 1, 1);

    self->scale = GTK_CHECK_BUTTON(
        /* Translators: "Log" is short for a logarithmic scale. */
        gtk_check_button_new_with_label(hs_panel_allows_log(panel, axis) ? _("Log") : _("Linear")));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->scale), names[axis][3]);
    hs_follow(self->scale, "toggled", on_scale, self);
    gtk_grid_attach(grid, GTK_WIDGET(self->scale), 3, 1, 1, 1);
    return self;
}
