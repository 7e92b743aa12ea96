#include "app/export/export-form.h"

#include "app/number-field.h"
#include "app/panels/edit-button.h"
#include "app/widgets.h"
#include "model/typeset.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

enum {
    DEFAULT_FRAMES = 90,
    DEFAULT_RATE = 25,
};

/* In the order of the list in export-form.ui. */
static const struct {
    HsFormat format;
    bool is_sweep;
} kinds[] = {
    {HS_FORMAT_PNG, false}, {HS_FORMAT_SVG, false}, {HS_FORMAT_PDF, false}, {HS_FORMAT_CSV, false},
    {HS_FORMAT_PNG, true},  {HS_FORMAT_MP4, true},  {HS_FORMAT_GIF, true},
};

struct _HsExportForm {
    GtkBox parent;
    HsSettings *settings;
    HsExportPlan plan;
    bool is_filling; /* whether the widgets change because the plan has */
    GtkCheckButton *ticks[HS_PANEL_COUNT];
    HsEditButton *edit_buttons[HS_PANEL_COUNT];

    GtkDropDown *kind, *columns, *theme, *preset, *unit, *parameter;
    GtkGrid *panels;
    GtkCheckButton *letters, *values, *svg_text;
    GtkEditable *title;
    HsNumberField *width, *height, *resolution, *font_size, *from, *to, *frames, *rate;
    GtkWidget *looks, *sweep;
};

G_DEFINE_FINAL_TYPE(HsExportForm, hs_export_form, GTK_TYPE_BOX)

static unsigned changed_signal;

/* The index of the preset that the figure has, or one past the last. */
static unsigned find_preset(const HsFigure *figure)
{
    size_t count;
    const HsPreset *presets = hs_figure_presets(&count);
    unsigned i = 0;

    while (i < count &&
           (presets[i].unit != figure->unit || presets[i].width != figure->width ||
            presets[i].height != figure->height || presets[i].resolution != figure->resolution ||
            presets[i].font_size != figure->font_size))
        i++;
    return i;
}

/* Shows the parts of the plan that an edit of another part can change. */
static void show_plan(HsExportForm *self)
{
    const HsFigure *figure = &self->plan.figure;
    const HsMovie *movie = &self->plan.movie;

    self->is_filling = true;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        gtk_check_button_set_active(self->ticks[panel], (figure->panels & HS_PANELS(panel)) != 0);
    gtk_drop_down_set_selected(self->preset, find_preset(figure));
    gtk_drop_down_set_selected(self->unit, figure->unit);
    hs_number_field_set_value(self->width, figure->width);
    hs_number_field_set_value(self->height, figure->height);
    hs_number_field_set_value(self->resolution, figure->resolution);
    hs_number_field_set_value(self->font_size, figure->font_size);
    hs_number_field_set_value(self->from, movie->axis.range.low);
    hs_number_field_set_value(self->to, movie->axis.range.high);
    hs_number_field_set_value(self->frames, movie->frames);
    hs_number_field_set_value(self->rate, movie->rate);
    gtk_widget_set_visible(self->looks, self->plan.format != HS_FORMAT_CSV);
    gtk_widget_set_visible(GTK_WIDGET(self->svg_text), self->plan.format == HS_FORMAT_SVG);
    gtk_widget_set_visible(self->sweep, self->plan.is_sweep);
    self->is_filling = false;
    g_signal_emit(self, changed_signal, 0);
}

static void read_numbers(HsExportForm *self)
{
    HsFigure *figure = &self->plan.figure;
    HsMovie *movie = &self->plan.movie;

    figure->width = hs_number_field_get_value(self->width);
    figure->height = hs_number_field_get_value(self->height);
    figure->resolution = hs_number_field_get_value(self->resolution);
    figure->font_size = hs_number_field_get_value(self->font_size);
    movie->axis.range.low = hs_number_field_get_value(self->from);
    movie->axis.range.high = hs_number_field_get_value(self->to);
    movie->frames = (unsigned)round(hs_number_field_get_value(self->frames));
    movie->rate = hs_number_field_get_value(self->rate);
    show_plan(self);
}

static void read_choices(HsExportForm *self)
{
    HsFigure *figure = &self->plan.figure;

    if (self->is_filling)
        return;

    const unsigned kind = gtk_drop_down_get_selected(self->kind);
    const char *title = gtk_editable_get_text(self->title);
    self->plan.format = kinds[kind].format;
    self->plan.is_sweep = kinds[kind].is_sweep;
    figure->panels = 0;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (gtk_check_button_get_active(self->ticks[panel]))
            figure->panels |= HS_PANELS(panel);
    figure->columns = gtk_drop_down_get_selected(self->columns);
    figure->svg_text = gtk_check_button_get_active(self->svg_text);
    figure->theme = gtk_drop_down_get_selected(self->theme);
    figure->letters = gtk_check_button_get_active(self->letters);
    figure->values = gtk_check_button_get_active(self->values);
    figure->title = title[0] != '\0' ? title : NULL;
    if (figure->unit != gtk_drop_down_get_selected(self->unit))
        hs_figure_set_unit(figure, gtk_drop_down_get_selected(self->unit));
    show_plan(self);
}

/* A table holds one panel, so there the ticks act like radio buttons. */
static void on_tick(HsExportForm *self, GtkCheckButton *tick)
{
    if (!self->is_filling && self->plan.format == HS_FORMAT_CSV &&
        gtk_check_button_get_active(tick)) {
        self->is_filling = true;
        for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
            gtk_check_button_set_active(self->ticks[panel], self->ticks[panel] == tick);
        self->is_filling = false;
    }
    read_choices(self);
}

static void on_preset(HsExportForm *self)
{
    size_t count;
    const HsPreset *presets = hs_figure_presets(&count);

    if (!self->is_filling && gtk_drop_down_get_selected(self->preset) < count) {
        hs_figure_apply_preset(&self->plan.figure,
                               &presets[gtk_drop_down_get_selected(self->preset)]);
        show_plan(self);
    }
}

static void sweep_along(HsExportForm *self, size_t parameter)
{
    self->plan.movie.axis = parameter < self->settings->model->n_parameters
                                ? hs_settings_axis(self->settings, parameter)
                                : (HsAxis){.parameter = HS_NONE};
    show_plan(self);
}

static void on_parameter(HsExportForm *self)
{
    if (!self->is_filling)
        sweep_along(self, gtk_drop_down_get_selected(self->parameter));
}

static void dispose(GObject *object)
{
    HS_EXPORT_FORM(object)->is_filling = true;
    g_clear_pointer(&HS_EXPORT_FORM(object)->settings, hs_settings_free);
    G_OBJECT_CLASS(hs_export_form_parent_class)->dispose(object);
}

static void hs_export_form_class_init(HsExportFormClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    changed_signal = g_signal_new("changed", HS_TYPE_EXPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    g_type_ensure(HS_TYPE_NUMBER_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/export-form.ui");
#define BIND(child) gtk_widget_class_bind_template_child(widget_class, HsExportForm, child)
    BIND(kind);
    BIND(columns);
    BIND(theme);
    BIND(preset);
    BIND(unit);
    BIND(parameter);
    BIND(panels);
    BIND(letters);
    BIND(values);
    BIND(svg_text);
    BIND(title);
    BIND(width);
    BIND(height);
    BIND(resolution);
    BIND(font_size);
    BIND(from);
    BIND(to);
    BIND(frames);
    BIND(rate);
    BIND(looks);
    BIND(sweep);
#undef BIND
    gtk_widget_class_bind_template_callback(widget_class, read_numbers);
    gtk_widget_class_bind_template_callback(widget_class, read_choices);
    gtk_widget_class_bind_template_callback(widget_class, on_preset);
    gtk_widget_class_bind_template_callback(widget_class, on_parameter);
}

static void list_presets(HsExportForm *self)
{
    size_t count;
    const HsPreset *presets = hs_figure_presets(&count);
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    for (size_t i = 0; i < count; i++)
        gtk_string_list_append(titles, _(presets[i].title));
    gtk_string_list_append(titles, _("Custom"));
    gtk_drop_down_set_model(self->preset, G_LIST_MODEL(titles));
}

/* Fills the widgets that show_plan leaves alone. */
static void take_page(HsExportForm *self, const HsFigure *page)
{
    const unsigned most_columns =
        g_list_model_get_n_items(gtk_drop_down_get_model(self->columns)) - 1;
    HsFigure *figure = &self->plan.figure;

    self->is_filling = true;
    *figure = *page;
    figure->columns = MIN(page->columns, most_columns);
    gtk_drop_down_set_selected(self->columns, figure->columns);
    gtk_drop_down_set_selected(self->theme, page->theme);
    gtk_check_button_set_active(self->letters, page->letters);
    gtk_check_button_set_active(self->values, page->values);
    gtk_check_button_set_active(self->svg_text, page->svg_text);
    gtk_editable_set_text(self->title, page->title != NULL ? page->title : "");
    figure->title = page->title != NULL ? gtk_editable_get_text(self->title) : NULL;
}

static void hs_export_form_init(HsExportForm *self)
{
    self->is_filling = true;
    self->plan.figure = hs_figure_default(0);
    self->plan.movie = (HsMovie){.frames = DEFAULT_FRAMES, .rate = DEFAULT_RATE};
    gtk_widget_init_template(GTK_WIDGET(self));
    hs_number_field_set_blank(self->height, 0);

    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        GtkWidget *tick = gtk_check_button_new_with_label(hs_plot_title(panel));
        self->ticks[panel] = GTK_CHECK_BUTTON(tick);
        gtk_grid_attach(self->panels, tick, 2 * ((int)panel % 2), (int)panel / 2, 1, 1);
        gtk_widget_set_hexpand(tick, TRUE);
        hs_follow(tick, "toggled", on_tick, self);
    }
    list_presets(self);
    take_page(self, &self->plan.figure);
    hs_number_field_set_limits(self->frames, 2, 9999);
    hs_number_field_set_limits(self->rate, 1, 120);
}

void hs_export_form_prepare(HsExportForm *self, const HsSettings *settings, HsPanels panels)
{
    g_autoptr(HsSettings) before = self->settings;
    const HsModel *model = settings->model;

    self->settings = hs_settings_copy(settings);
    if (settings->page != NULL &&
        (before == NULL || !hs_figures_share_page(before->page, settings->page)))
        take_page(self, settings->page);
    self->plan.figure.panels = panels;
    if (before != NULL && before->model == model) {
        show_plan(self);
        return;
    }

    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (size_t i = 0; i < model->n_parameters; i++)
        gtk_string_list_take(names, hs_typeset_plain_name(model->parameters[i].name));
    self->is_filling = true;
    gtk_drop_down_set_model(self->parameter, G_LIST_MODEL(names));
    gtk_drop_down_set_selected(self->parameter, (unsigned)settings->along);
    sweep_along(self, settings->along);
}

void hs_export_form_add_edit_buttons(HsExportForm *self, HsExplorer *explorer)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++) {
        HsEditButton *button = self->edit_buttons[panel] =
            hs_edit_button_new(explorer, panel, NULL);
        gtk_grid_attach(self->panels, GTK_WIDGET(button), 2 * ((int)panel % 2) + 1, (int)panel / 2,
                        1, 1);
        g_object_bind_property(self->ticks[panel], "active", button, "sensitive",
                               G_BINDING_SYNC_CREATE);
    }
}

void hs_export_form_set_snapshot(HsExportForm *self, HsSnapshot *snapshot)
{
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        hs_edit_button_set_snapshot(self->edit_buttons[panel], snapshot);
}

const HsExportPlan *hs_export_form_get_plan(HsExportForm *self)
{
    return &self->plan;
}
