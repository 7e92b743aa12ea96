#include "app/window.h"

#include "app/commands.h"
#include "app/editor/actions.h"
#include "app/editor/editor-pane.h"
#include "app/editor/file-menu.h"
#include "app/editor/scene-button.h"
#include "app/export/export-dialog.h"
#include "app/help/help-window.h"
#include "app/model-chooser.h"
#include "app/panels/choices.h"
#include "app/panels/clipboard.h"
#include "app/panes.h"
#include "app/presenting/presenting.h"
#include "app/report-export.h"
#include "app/run-commands.h"
#include "app/status-bar.h"
#include "app/why-pane.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

enum {
    SHORTCUT_ROWS = 12,
    ROOM_FOR_PAGE_NAMES = 960,  /* below this width they would leave none for the model's name */
    ROOM_FOR_BOTH_PANES = 1800, /* the width from which "Why?" and the editor fit side by side */
};

struct _HsWindow {
    AdwApplicationWindow parent;
    HsExplorer *explorer;
    HsDocument *document;
    HsSidebar *sidebar;
    HsPage *pages[HS_PAGE_COUNT];
    HsPanels panels; /* those of the settings when the pages last followed them */
    bool is_turning;
    unsigned fit_header_soon;
    HsExportDialog *export_dialog;
    AdwToast *toast;

    GtkMenuButton *model_button, *menu_button;
    GtkLabel *model_name;
    AdwBin *scene_slot, *sidebar_slot, *status_slot;
    GtkWidget *edit_button, *switcher;
    HsPanes *panes;
    GtkScrolledWindow *why_slot;
    GtkPaned *editor_slot;
    AdwViewStack *stack;
    AdwToastOverlay *toasts;
    GtkOverlay *overlay;
    GMenu *menu;
};

G_DEFINE_FINAL_TYPE(HsWindow, hs_window, ADW_TYPE_APPLICATION_WINDOW)

static const char *const page_names[HS_PAGE_COUNT] = {"dynamics", "bifurcations", "unfolding"};

static HsPageKind visible_kind(HsWindow *self)
{
    HsPageKind kind = 0;

    while (kind + 1 < HS_PAGE_COUNT && self->pages[kind] != hs_window_get_page(self))
        kind++;
    return kind;
}

/* The settings say which panels are on show, so that scenes and saved work can turn the page. */
static void show_panels(HsWindow *self)
{
    self->panels = hs_explorer_get_settings(self->explorer)->panels;

    const HsPageKind kind = hs_page_kind_for(self->panels, visible_kind(self));
    hs_page_show(self->pages[kind], self->panels);
    self->is_turning = true;
    adw_view_stack_set_visible_child_name(self->stack, page_names[kind]);
    self->is_turning = false;
    g_object_set(g_action_map_lookup_action(G_ACTION_MAP(self), "unfill"), "enabled",
                 hs_page_get_shown(self->pages[kind]) != hs_page_kind_panels(kind), NULL);
}

static void on_settings_changed(HsWindow *self)
{
    if (self->panels != hs_explorer_get_settings(self->explorer)->panels)
        show_panels(self);
}

static void show_whole_page(HsWindow *self)
{
    if (!self->is_turning)
        hs_explorer_set_panels(self->explorer, hs_page_kind_panels(visible_kind(self)));
}

static void fill(HsWindow *self, GVariant *name)
{
    HsPanel panel;

    if (!hs_panel_from_name(g_variant_get_string(name, NULL), &panel))
        return;
    if (self->panels == HS_PANELS(panel))
        show_whole_page(self);
    else
        hs_explorer_set_panels(self->explorer, HS_PANELS(panel));
}

static void export_panels(HsWindow *self, HsPanels panels)
{
    if (self->export_dialog == NULL)
        g_set_weak_pointer(&self->export_dialog,
                           hs_export_dialog_new(self->document, GTK_WINDOW(self)));
    hs_export_dialog_present(self->export_dialog, panels);
}

static void export_page(HsWindow *self)
{
    export_panels(self, self->panels);
}

static void export_panel(HsWindow *self, GVariant *name)
{
    HsPanel panel;

    if (hs_panel_from_name(g_variant_get_string(name, NULL), &panel))
        export_panels(self, HS_PANELS(panel));
}

static void export_report(HsWindow *self)
{
    hs_report_export_start(GTK_WINDOW(self), self->document);
}

static void copy(HsWindow *self)
{
    HsPanelCard *card = hs_page_get_active_card(hs_window_get_page(self));

    if (card != NULL)
        hs_clipboard_copy_picture(hs_panel_card_get_view(card));
}

static void undo(HsWindow *self)
{
    hs_explorer_undo(self->explorer);
}

static void redo(HsWindow *self)
{
    hs_explorer_redo(self->explorer);
}

/* Goes back to the scene on show, or else to the settings that the model opened with. */
static void reset(HsWindow *self)
{
    const HsScene *scene = hs_explorer_get_scene(self->explorer);
    const HsWork *work = hs_document_get_work(self->document);
    HsModel *model = hs_explorer_get_model(self->explorer);
    g_autoptr(HsSettings) settings = work != NULL && work->model == model
                                         ? hs_settings_copy(work->settings)
                                         : hs_settings_new(model);

    settings->panels = self->panels;
    if (scene == NULL)
        hs_explorer_apply(self->explorer, settings);
    hs_explorer_show_scene(self->explorer, scene);
}

static void add_run(HsWindow *self)
{
    hs_runs_add(self->explorer);
}

static void pin(HsWindow *self, GVariant *run)
{
    if (hs_runs_pin(self->explorer, g_variant_get_uint64(run)))
        hs_show_toast(self, _("Pinned. Move a slider to compare."));
    else
        gtk_widget_error_bell(GTK_WIDGET(self));
}

static void choose_model(HsWindow *self)
{
    gtk_menu_button_popup(self->model_button);
}

static void focus_sliders(HsWindow *self)
{
    g_object_set(self->panes, "show-sidebar", TRUE, NULL);
    hs_sidebar_focus_slider(self->sidebar);
}

static void focus_filter(HsWindow *self)
{
    g_object_set(self->panes, "show-sidebar", TRUE, NULL);
    hs_sidebar_focus_filter(self->sidebar);
}

/* A new message replaces the last, rather than wait behind it. */
static void toast(HsWindow *self, GVariant *text)
{
    g_autofree char *markup = g_markup_escape_text(g_variant_get_string(text, NULL), -1);

    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(markup));
    adw_toast_set_timeout(self->toast, 4);
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

static void show_shortcuts(HsWindow *self)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/hopfscotch/ui/shortcuts.ui");
    GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));

    /* GTK 4.8 shuffles the pages with each group that it adds, so they are cut only now. */
    g_object_set(gtk_builder_get_object(builder, "section"), "max-height", SHORTCUT_ROWS, NULL);
    gtk_window_set_transient_for(shortcuts, GTK_WINDOW(self));
    gtk_window_present(shortcuts);
}

/* Their keys are in window.ui. */
static const HsCommand commands[] = {
    {"fill", "s", G_CALLBACK(fill)},
    {"unfill", NULL, G_CALLBACK(show_whole_page)},
    {"export", NULL, G_CALLBACK(export_page)},
    {"export-panel", "s", G_CALLBACK(export_panel)},
    {"export-report", NULL, G_CALLBACK(export_report)},
    {"copy", NULL, G_CALLBACK(copy)},
    {"undo", NULL, G_CALLBACK(undo)},
    {"redo", NULL, G_CALLBACK(redo)},
    {"reset", NULL, G_CALLBACK(reset)},
    {"add-run", NULL, G_CALLBACK(add_run)},
    {"pin", "t", G_CALLBACK(pin)},
    {"models", NULL, G_CALLBACK(choose_model)},
    {"sliders", NULL, G_CALLBACK(focus_sliders)},
    {"filter", NULL, G_CALLBACK(focus_filter)},
    {"toast", "s", G_CALLBACK(toast)},
    {"help", NULL, G_CALLBACK(hs_help_show)},
    {"shortcuts", NULL, G_CALLBACK(show_shortcuts)},
    {0},
};

static void enable_by(HsWindow *self, const char *action, const char *property)
{
    g_object_bind_property(self->explorer, property,
                           g_action_map_lookup_action(G_ACTION_MAP(self), action), "enabled",
                           G_BINDING_SYNC_CREATE);
}

static void add_property_action(HsWindow *self, const char *name, void *object,
                                const char *property)
{
    g_autoptr(GPropertyAction) action = g_property_action_new(name, object, property);

    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
}

static void add_actions(HsWindow *self)
{
    hs_add_commands(self, commands, self);
    enable_by(self, "undo", "can-undo");
    enable_by(self, "redo", "can-redo");
    add_property_action(self, "why", self->why_slot, "visible");
    add_property_action(self, "sidebar", self->panes, "show-sidebar");
    hs_choices_install_actions(self->explorer, GTK_WIDGET(self));
    hs_document_install_actions(self->document, GTK_WINDOW(self));
}

/* The popovers are made when first opened, which keeps them out of the program's start. */
static void make_popover(GtkMenuButton *button, void *data)
{
    HsWindow *self = data;

    if (gtk_menu_button_get_popover(button) != NULL)
        return;
    if (button == self->model_button) {
        gtk_menu_button_set_popover(button, hs_model_chooser_new(self->document));
    } else {
        g_autoptr(GMenuModel) files = hs_file_menu_new();
        g_menu_prepend_section(self->menu, NULL, files);
        gtk_menu_button_set_menu_model(button, G_MENU_MODEL(self->menu));
    }
}

static bool is_narrow(HsWindow *self)
{
    return gtk_widget_get_width(GTK_WIDGET(self)) < ROOM_FOR_BOTH_PANES;
}

static void fit_header(void *data)
{
    HsWindow *self = data;

    self->fit_header_soon = 0;
    gtk_widget_set_visible(self->switcher, gtk_widget_get_width(data) >= ROOM_FOR_PAGE_NAMES);
}

/* The header cannot change in the middle of a layout. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    HsWindow *self = HS_WINDOW(widget);

    GTK_WIDGET_CLASS(hs_window_parent_class)->size_allocate(widget, width, height, baseline);
    if (self->fit_header_soon == 0 &&
        gtk_widget_get_visible(self->switcher) != (width >= ROOM_FOR_PAGE_NAMES))
        self->fit_header_soon = g_idle_add_once(fit_header, self);
}

static void on_why_toggled(HsWindow *self)
{
    if (gtk_widget_get_visible(GTK_WIDGET(self->why_slot)) && is_narrow(self))
        g_object_set(self->document, "editing", FALSE, NULL);
}

/* The editor is made when first opened, too. */
static void make_room_for_editor(HsWindow *self)
{
    const int width = gtk_widget_get_width(GTK_WIDGET(self->editor_slot));

    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    if (is_narrow(self))
        gtk_widget_hide(GTK_WIDGET(self->why_slot));
    if (gtk_paned_get_end_child(self->editor_slot) != NULL)
        return;
    gtk_paned_set_end_child(self->editor_slot, hs_editor_pane_new(self->document));
    if (width > 0)
        gtk_paned_set_position(self->editor_slot, width - width / 3);
}

/* The keys go to the editor while it is open, and else to the first slider. */
static void offer_focus(HsWindow *self)
{
    gboolean editing = FALSE;

    g_object_get(self->document, "editing", &editing, NULL);
    if (editing)
        make_room_for_editor(self);
    else
        hs_sidebar_focus_slider(self->sidebar);
}

static void add_pages(HsWindow *self)
{
    static const char *const titles[HS_PAGE_COUNT] = {N_("Dynamics"), N_("Bifurcations"),
                                                      N_("Unfolding")};

    for (HsPageKind kind = 0; kind < HS_PAGE_COUNT; kind++) {
        g_autofree char *icon = g_strdup_printf("hopfscotch-%s-symbolic", page_names[kind]);
        self->pages[kind] = HS_PAGE(hs_page_new(self->explorer, kind));
        adw_view_stack_add_titled_with_icon(self->stack, GTK_WIDGET(self->pages[kind]),
                                            page_names[kind], _(titles[kind]), icon);
    }
    add_property_action(self, "page", self->stack, "visible-child-name");
    hs_follow(self->stack, "notify::visible-child", show_whole_page, self);
    hs_follow(self->explorer, "settings-changed", on_settings_changed, self);
    show_panels(self);
}

/* GTK's tooltip holds on to the last window's actions, and so would keep its worker running. */
static void remove_actions(HsWindow *self)
{
    static const char *const groups[] = {"win", "doc", "choose", "play", "stage"};

    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        gtk_widget_insert_action_group(GTK_WIDGET(self), groups[i], NULL);
}

static void dispose(GObject *object)
{
    HsWindow *self = HS_WINDOW(object);

    if (self->explorer != NULL) {
        g_signal_handlers_disconnect_by_data(self->stack, self);
        g_signal_handlers_disconnect_by_data(self->explorer, self);
        g_signal_handlers_disconnect_by_data(self->document, self);
        remove_actions(self);
    }
    g_clear_handle_id(&self->fit_header_soon, g_source_remove);
    hs_report_export_cancel(GTK_WINDOW(self));
    g_clear_weak_pointer(&self->toast);
    g_clear_weak_pointer(&self->export_dialog);
    g_clear_object(&self->document);
    g_clear_object(&self->explorer);
    G_OBJECT_CLASS(hs_window_parent_class)->dispose(object);
}

static void hs_window_class_init(HsWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->size_allocate = size_allocate;
    g_type_ensure(HS_TYPE_PANES);
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/window.ui");
    gtk_widget_class_bind_template_child(widget_class, HsWindow, model_button);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, menu_button);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, model_name);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, scene_slot);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, sidebar_slot);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, status_slot);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, edit_button);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, switcher);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, panes);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, why_slot);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, editor_slot);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, stack);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, overlay);
    gtk_widget_class_bind_template_child(widget_class, HsWindow, menu);
}

static void hs_window_init(HsWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->model_button, make_popover, self, NULL);
    gtk_menu_button_set_create_popup_func(self->menu_button, make_popover, self, NULL);
    hs_name_control(self->model_button, _("Choose a Model"));
    hs_name_control(self->menu_button, _("Main Menu"));
    hs_name_control(self->edit_button, _("Edit the Model"));
}

HsWindow *hs_window_new(GtkApplication *application, HsWork *work, HsOrigin origin)
{
    /* The worker gets going while the widgets are being made. */
    HsExplorer *explorer = hs_explorer_new(work->settings);
    HsWindow *self = g_object_new(HS_TYPE_WINDOW, "application", application, NULL);

    self->explorer = explorer;
    self->document = hs_document_new(explorer);
    self->sidebar = HS_SIDEBAR(hs_sidebar_new(explorer));
    adw_bin_set_child(self->sidebar_slot, GTK_WIDGET(self->sidebar));
    adw_bin_set_child(self->scene_slot, hs_scene_button_new(self->document));
    adw_bin_set_child(self->status_slot, hs_status_bar_new(explorer));
    gtk_scrolled_window_set_child(self->why_slot, hs_why_pane_new(explorer));
    add_actions(self);
    add_pages(self);
    hs_presenting_attach(GTK_WINDOW(self), self->document, self->sidebar, self->overlay);

    g_object_bind_property(self->document, "title", self, "title", G_BINDING_DEFAULT);
    g_object_bind_property(self->document, "title", self->model_name, "label", G_BINDING_DEFAULT);
    hs_follow(self->document, "notify::editing", offer_focus, self);
    hs_follow(self->why_slot, "notify::visible", on_why_toggled, self);
    hs_follow(self->document, "opened", offer_focus, self);
    hs_document_open_work(self->document, work, origin);
    return self;
}

HsDocument *hs_window_get_document(HsWindow *self)
{
    return self->document;
}

HsExplorer *hs_window_get_explorer(HsWindow *self)
{
    return self->explorer;
}

HsSidebar *hs_window_get_sidebar(HsWindow *self)
{
    return self->sidebar;
}

HsPage *hs_window_get_page(HsWindow *self)
{
    return HS_PAGE(adw_view_stack_get_visible_child(self->stack));
}
