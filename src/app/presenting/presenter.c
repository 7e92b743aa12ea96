#include "app/presenting/presenter.h"

#include "app/commands.h"
#include "app/panels/choices.h"
#include "app/presenting/key-list.h"
#include "app/presenting/panel-grid.h"
#include "app/presenting/play-bar.h"
#include "app/presenting/play-button.h"
#include "app/presenting/presenter-slider.h"
#include "app/widgets.h"
#include "model/typeset.h"

#include <glib/gi18n-lib.h>

enum {
    /* The caption's type is this many pixels high on a screen of 1280 by 720, and in proportion
     * on any other. All else is measured by it. */
    TYPE_SIZE = 24,
    LEAST_TYPE_SIZE = 10,

    SLIDERS_IN_ROW = 3,
    MOST_SLIDERS = 6,
    MOST_EQUATIONS = 3,
    WIDEST_EQUATION = 36, /* in em */
};

struct _HsPresenter {
    AdwWindow parent;
    GPtrArray *steps; /* of HsScene */
    size_t step;
    HsExplorer *explorer;
    HsPlayer *player;

    GtkApplication *application;
    unsigned inhibition;
    GtkCssProvider *type_style;
    int type_size;

    GtkLabel *heading, *source, *equations, *caption, *counter;
    GtkStack *corner;
    AdwBin *bar_slot, *grid_slot;
    GtkGrid *sliders;
    GtkBox *buttons;
    GtkOverlay *overlay;
    GtkWidget *key_list;
};

G_DEFINE_FINAL_TYPE(HsPresenter, hs_presenter, ADW_TYPE_WINDOW)

/* The scene's own sliders; else those of the strip and the chart. */
static GArray *choose_sliders(const HsScene *scene)
{
    const HsSettings *settings = scene->settings;
    const size_t usual[] = {settings->along, settings->chart[0], settings->chart[1]};
    const bool chosen = scene->sliders->len > 0;
    const size_t *wanted = chosen ? &g_array_index(scene->sliders, size_t, 0) : usual;
    const size_t count = chosen ? scene->sliders->len : G_N_ELEMENTS(usual);
    GArray *sliders = g_array_new(FALSE, FALSE, sizeof(size_t));

    for (size_t i = 0; i <= count && sliders->len < MOST_SLIDERS; i++) {
        const size_t parameter = i < count ? wanted[i] : scene->play.parameter;
        bool is_new = parameter != HS_NONE;
        for (size_t k = 0; k < sliders->len; k++)
            is_new = is_new && g_array_index(sliders, size_t, k) != parameter;
        if (is_new)
            g_array_append_val(sliders, parameter);
    }
    return sliders;
}

static void show_sliders(HsPresenter *self, const HsScene *scene)
{
    g_autoptr(GArray) sliders = choose_sliders(scene);
    GtkWidget *grid = GTK_WIDGET(self->sliders);

    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    while (gtk_widget_get_first_child(grid) != NULL)
        gtk_grid_remove(self->sliders, gtk_widget_get_first_child(grid));
    for (int i = 0; i < (int)sliders->len; i++)
        gtk_grid_attach(self->sliders,
                        hs_presenter_slider_new(self->player, g_array_index(sliders, size_t, i)),
                        i % SLIDERS_IN_ROW, i / SLIDERS_IN_ROW, 1, 1);
    if (sliders->len > 0)
        gtk_widget_grab_focus(gtk_widget_get_first_child(grid));
}

/* Equations that would crowd the title or the panels are left out. */
static void show_equations(HsPresenter *self, const HsModel *model)
{
    g_auto(GStrv) lines = hs_typeset_equations(model);
    g_autofree char *markup = g_strjoinv("\n", lines);
    int width = G_MAXINT;

    if (g_strv_length(lines) <= MOST_EQUATIONS) {
        gtk_label_set_markup(self->equations, markup);
        pango_layout_get_pixel_size(gtk_label_get_layout(self->equations), &width, NULL);
    }
    if (width > WIDEST_EQUATION * hs_font_pixels(self->equations))
        gtk_label_set_text(self->equations, "");
}

static void show_words(HsPresenter *self, const HsScene *scene)
{
    g_autofree char *counter = g_strdup_printf("%zu / %u", self->step + 1, self->steps->len);
    g_autofree char *caption = hs_bind_equations(scene->caption);
    const char *source = scene->source != NULL ? scene->source : scene->settings->model->source;

    gtk_label_set_text(self->heading, scene->title);
    gtk_label_set_text(self->source, source != NULL ? source : "");
    gtk_label_set_text(self->caption, caption);
    gtk_label_set_text(self->counter, counter);
}

/* The play bar takes the place of the equations, so that it hides nothing of the panels. */
static void show_corner(HsPresenter *self)
{
    gtk_stack_set_visible_child(self->corner, hs_player_get_subject(self->player) != HS_NONE
                                                  ? GTK_WIDGET(self->bar_slot)
                                                  : GTK_WIDGET(self->equations));
}

static void go_to(HsPresenter *self, size_t step)
{
    const HsScene *scene = self->steps->pdata[step];

    self->step = step;
    gtk_widget_hide(self->key_list);
    hs_explorer_show_scene(self->explorer, scene);
    show_words(self, scene);
    show_equations(self, scene->settings->model);
    show_sliders(self, scene);
}

static void go_on(HsPresenter *self)
{
    if (self->step + 1 < self->steps->len)
        go_to(self, self->step + 1);
}

static void go_back(HsPresenter *self)
{
    if (self->step > 0)
        go_to(self, self->step - 1);
}

static void go_to_first(HsPresenter *self)
{
    go_to(self, 0);
}

static void go_to_last(HsPresenter *self)
{
    go_to(self, self->steps->len - 1);
}

static void restore(HsPresenter *self)
{
    hs_explorer_show_scene(self->explorer, self->steps->pdata[self->step]);
}

static void toggle_keys(HsPresenter *self)
{
    gtk_widget_set_visible(self->key_list, !gtk_widget_get_visible(self->key_list));
}

static void dismiss(HsPresenter *self)
{
    if (gtk_widget_get_visible(self->key_list))
        gtk_widget_hide(self->key_list);
    else
        gtk_window_close(GTK_WINDOW(self));
}

static void toggle_full_screen(HsPresenter *self)
{
    g_object_set(self, "fullscreened", !gtk_window_is_fullscreen(GTK_WINDOW(self)), NULL);
}

static void fit_type(HsPresenter *self, int width, int height)
{
    const int size = MAX(MIN(TYPE_SIZE * width / 1280, TYPE_SIZE * height / 720), LEAST_TYPE_SIZE);

    if (size != self->type_size) {
        g_autofree char *css = g_strdup_printf("window.presenter { font-size: %dpx; }", size);
        self->type_size = size;
        gtk_css_provider_load_from_data(self->type_style, css, -1);
    }
}

static gboolean on_frame_after_resize(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                      G_GNUC_UNUSED void *data)
{
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(widget));

    fit_type(HS_PRESENTER(widget), gdk_surface_get_width(surface), gdk_surface_get_height(surface));
    return G_SOURCE_REMOVE;
}

/* This is in the middle of a layout, when styles must not change. */
static void on_resized(GtkWidget *widget)
{
    gtk_widget_add_tick_callback(widget, on_frame_after_resize, NULL, NULL);
}

static void realize(GtkWidget *widget)
{
    HsPresenter *self = HS_PRESENTER(widget);

    gtk_style_context_add_provider_for_display(gtk_widget_get_display(widget),
                                               GTK_STYLE_PROVIDER(self->type_style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    GTK_WIDGET_CLASS(hs_presenter_parent_class)->realize(widget);
    hs_follow(gtk_native_get_surface(GTK_NATIVE(self)), "notify::width", on_resized, self);
    hs_follow(gtk_native_get_surface(GTK_NATIVE(self)), "notify::height", on_resized, self);
}

static void unrealize(GtkWidget *widget)
{
    gtk_style_context_remove_provider_for_display(
        gtk_widget_get_display(widget), GTK_STYLE_PROVIDER(HS_PRESENTER(widget)->type_style));
    GTK_WIDGET_CLASS(hs_presenter_parent_class)->unrealize(widget);
}

/* Wayland ties the inhibition to a surface, so it lasts only while there is one on screen. */
static void map(GtkWidget *widget)
{
    HsPresenter *self = HS_PRESENTER(widget);

    GTK_WIDGET_CLASS(hs_presenter_parent_class)->map(widget);
    self->inhibition = gtk_application_inhibit(self->application, GTK_WINDOW(self),
                                               GTK_APPLICATION_INHIBIT_IDLE, _("Presenting"));
}

static void unmap(GtkWidget *widget)
{
    HsPresenter *self = HS_PRESENTER(widget);

    if (self->inhibition != 0)
        gtk_application_uninhibit(self->application, self->inhibition);
    self->inhibition = 0;
    GTK_WIDGET_CLASS(hs_presenter_parent_class)->unmap(widget);
}

/* GTK's tooltip holds on to the last window's actions, and so would keep the worker running. */
static void dispose(GObject *object)
{
    gtk_widget_insert_action_group(GTK_WIDGET(object), "play", NULL);
    gtk_widget_insert_action_group(GTK_WIDGET(object), "choose", NULL);
    G_OBJECT_CLASS(hs_presenter_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    HsPresenter *self = HS_PRESENTER(object);

    g_ptr_array_unref(self->steps);
    g_object_unref(self->explorer);
    g_object_unref(self->application);
    g_object_unref(self->type_style);
    G_OBJECT_CLASS(hs_presenter_parent_class)->finalize(object);
}

static void hs_presenter_class_init(HsPresenterClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->realize = realize;
    widget_class->unrealize = unrealize;
    widget_class->map = map;
    widget_class->unmap = unmap;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/hopfscotch/ui/presenting/presenter.ui");
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, heading);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, source);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, equations);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, caption);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, counter);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, grid_slot);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, corner);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, bar_slot);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, sliders);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, buttons);
    gtk_widget_class_bind_template_child(widget_class, HsPresenter, overlay);
}

static void hs_presenter_init(HsPresenter *self)
{
    static const HsCommand commands[] = {
        {"next", NULL, G_CALLBACK(go_on)},
        {"previous", NULL, G_CALLBACK(go_back)},
        {"first", NULL, G_CALLBACK(go_to_first)},
        {"last", NULL, G_CALLBACK(go_to_last)},
        {"restore", NULL, G_CALLBACK(restore)},
        {"window", NULL, G_CALLBACK(toggle_full_screen)},
        {"keys", NULL, G_CALLBACK(toggle_keys)},
        {"dismiss", NULL, G_CALLBACK(dismiss)},
        {0},
    };
    /* A clicker sends Page Up and Page Down, F5 and Escape in turn, and a full stop or a B.
     * key-list.c shows these to the user. */
    static const HsKeys keys[] = {
        {"Page_Down|KP_Page_Down", "step.next"},
        {"Page_Up|KP_Page_Up", "step.previous"},
        {"Home", "step.first"},
        {"End", "step.last"},
        {"r|<Control>r", "step.restore"},
        {"space|period|b", "play.toggle"},
        {"t|F4", "play.time"},
        {"p", "play.pausing"},
        {"F11", "step.window"},
        {"F1|question|<Control>question", "step.keys"},
        {"Escape", "step.dismiss"},
        {"F5|<Control>w", "window.close"},
        {0},
    };
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    self->type_style = gtk_css_provider_new();
    self->key_list = hs_key_list_new();
    gtk_overlay_add_overlay(self->overlay, self->key_list);
    hs_add_commands(group, commands, self);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "step", G_ACTION_GROUP(group));

    /* Before the focused slider, which would take most of these for itself. */
    hs_add_keys(self, GTK_PHASE_CAPTURE, keys);
}

/* The window is not transient for `origin`: window managers refuse dialogs the full screen. */
HsPresenter *hs_presenter_open(GtkWindow *origin, const HsLecture *lecture, size_t step)
{
    const HsScene *scene = lecture->steps->pdata[step];
    const int width = gtk_widget_get_width(GTK_WIDGET(origin));
    const int height = gtk_widget_get_height(GTK_WIDGET(origin));
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(origin));
    GdkMonitor *monitor =
        gdk_display_get_monitor_at_surface(gdk_surface_get_display(surface), surface);
    HsPresenter *self =
        g_object_new(HS_TYPE_PRESENTER, "application", gtk_window_get_application(origin), "title",
                     lecture->title != NULL ? lecture->title : gtk_window_get_title(origin), NULL);

    self->application = g_object_ref(gtk_window_get_application(origin));
    self->steps = g_ptr_array_ref(lecture->steps);
    self->explorer = hs_explorer_new(scene->settings);
    self->player = hs_player_attach(self->explorer, GTK_WIDGET(self));
    hs_choices_install_actions(self->explorer, GTK_WIDGET(self));
    adw_bin_set_child(self->grid_slot, hs_panel_grid_new(self->explorer));
    adw_bin_set_child(self->bar_slot, hs_play_bar_new(self->player));
    hs_follow(self->player, "changed", show_corner, self);
    gtk_box_prepend(self->buttons, hs_play_button_new(self->player, HS_PLAY_TIME));

    fit_type(self, width, height);
    gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (monitor != NULL)
        gtk_window_fullscreen_on_monitor(GTK_WINDOW(self), monitor);
    else
        gtk_window_fullscreen(GTK_WINDOW(self));
    go_to(self, step);
    gtk_window_present(GTK_WINDOW(self));
    return self;
}

HsExplorer *hs_presenter_get_explorer(HsPresenter *self)
{
    return self->explorer;
}

size_t hs_presenter_get_step(HsPresenter *self)
{
    return self->step;
}
