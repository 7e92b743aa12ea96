#include "app/application.h"

#include "app/gsk-renderer.h"
#include "app/preferences.h"
#include "config.h"
#include "explore/opening.h"
#include "export/embed.h"
#include "work/assign.h"
#include "work/catalog.h"

#include <glib/gi18n-lib.h>

enum {
    GO_ON = -1, /* what GApplication takes for "no exit status yet" */
    WRONG_CALL = 2,
};

struct _HsApplication {
    AdwApplication parent;
    GSettings *preferences;

    /* From the command line. */
    GStrv arguments, assignments;
    char *scene_id;
    gboolean wants_version;

    /* What the window opens with. */
    char *name;
    HsWork *work;
    HsSettings *settings;
    const HsScene *scene;
    char *faulty_name; /* a file that has errors, for the window to show them */
};

G_DEFINE_FINAL_TYPE(HsApplication, hs_application, ADW_TYPE_APPLICATION)

static bool load(HsApplication *self, const char *name, GError **error)
{
    self->work = hs_work_load(name, hs_embed_decode, error);
    if (self->work == NULL)
        return false;
    hs_opening_prepare(self->work, NULL, false);
    self->name = hs_catalog_contains(name) ? g_strdup(name) : g_canonicalize_filename(name, NULL);
    return true;
}

/* A last model that has gone or gone wrong gives way to the first of the catalog. */
static bool load_last_model(HsApplication *self, GError **error)
{
    g_autofree char *last = NULL;

    if (self->preferences != NULL)
        g_settings_get(self->preferences, "last-model", "^ay", &last);
    return (last != NULL && last[0] != '\0' && load(self, last, NULL)) ||
           load(self, hs_catalog_ids()[0], error);
}

static bool choose_work(HsApplication *self, GError **error)
{
    const char *name = self->arguments != NULL ? self->arguments[0] : NULL;

    if (name == NULL)
        return load_last_model(self, error);
    if (self->arguments[1] != NULL) {
        g_set_error_literal(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                            _("Only one model can be opened at a time"));
        return false;
    }

    const bool can_be_mended = self->assignments == NULL && self->scene_id == NULL &&
                               g_file_test(name, G_FILE_TEST_IS_REGULAR);
    if (!can_be_mended)
        return load(self, name, error);
    if (load(self, name, NULL))
        return true;
    self->faulty_name = g_strdup(name);
    return load(self, hs_catalog_ids()[0], error);
}

static bool choose_settings(HsApplication *self, GError **error)
{
    if (self->scene_id != NULL) {
        self->scene = hs_work_find_scene(self->work, self->scene_id, error);
        if (self->scene == NULL)
            return false;
    }
    self->settings =
        hs_settings_copy(self->scene != NULL ? self->scene->settings : self->work->settings);
    for (size_t i = 0; self->assignments != NULL && self->assignments[i] != NULL; i++)
        if (!hs_assign_value(self->settings, self->assignments[i], error))
            return false;
    return true;
}

static int handle_local_options(GApplication *application, G_GNUC_UNUSED GVariantDict *options)
{
    HsApplication *self = HS_APPLICATION(application);
    g_autoptr(GError) error = NULL;

    if (self->wants_version) {
        g_print("hopfscotch %s\n", HS_VERSION);
        return EXIT_SUCCESS;
    }
    self->preferences = hs_preferences_new();
    if (!choose_work(self, &error) || !choose_settings(self, &error)) {
        g_printerr("%s\n", error->message);
        return WRONG_CALL;
    }
    /* WM_CLASS, and Wayland's id for dialogs, come from this name and must be the desktop entry's.
     * Until here it is the command's, for --help. */
    g_set_prgname(HS_APP_ID);
    if (!gtk_init_check()) {
        g_printerr("%s\n", _("No display could be opened. The program hopfscotch-cli needs none."));
        return EXIT_FAILURE;
    }
    return GO_ON;
}

/* Saving must not write a model's text over the catalog, or over the picture that carried it. */
static bool is_copy(const char *name)
{
    if (hs_catalog_contains(name))
        return true;

    g_autoptr(GBytes) bytes = hs_file_read(name, NULL);
    return bytes == NULL || hs_embed_is_picture(bytes);
}

static void activate(GApplication *application)
{
    HsApplication *self = HS_APPLICATION(application);
    HsWindow *window = hs_window_new(GTK_APPLICATION(self), self->work,
                                     (HsOrigin){self->name, is_copy(self->name)});
    HsExplorer *explorer = hs_window_get_explorer(window);

    hs_explorer_show_scene(explorer, self->scene);
    hs_explorer_apply(explorer, self->settings);
    if (self->preferences != NULL)
        hs_preferences_remember(self->preferences, window);
    gtk_window_present(GTK_WINDOW(window));
    if (self->faulty_name != NULL) {
        g_autoptr(GFile) file = g_file_new_for_path(self->faulty_name);
        g_autofree char *uri = g_file_get_uri(file);
        gtk_widget_activate_action(GTK_WIDGET(window), "doc.load-uri", "s", uri);
    }
}

static void show_about(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                       void *application)
{
    adw_show_about_window(
        gtk_application_get_active_window(application), "application-name", "Hopfscotch",
        "application-icon", HS_APP_ID, "version", HS_VERSION, "developer-name",
        _("Bifurcations in delay differential equations"), "license-type", GTK_LICENSE_GPL_3_0,
        "comments",
        _("Drag a delay or a harvest, and watch equilibria lose their stability and cycles being "
          "born. The program hopfscotch-cli does the same sums in a terminal."),
        NULL);
}

/* Each window may ask about unsaved edits first. */
static void quit(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                 void *application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));

    for (const GList *link = windows; link != NULL; link = link->next)
        gtk_window_close(link->data);
}

static void startup(GApplication *application)
{
    static const GActionEntry actions[] = {{.name = "about", .activate = show_about},
                                           {.name = "quit", .activate = quit}};
    HsApplication *self = HS_APPLICATION(application);

    G_APPLICATION_CLASS(hs_application_parent_class)->startup(application);
    gtk_window_set_default_icon_name(HS_APP_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    if (self->preferences != NULL)
        hs_preferences_apply_style(self->preferences, G_ACTION_MAP(self));
}

static void finalize(GObject *object)
{
    HsApplication *self = HS_APPLICATION(object);

    g_clear_object(&self->preferences);
    g_strfreev(self->arguments);
    g_strfreev(self->assignments);
    g_free(self->scene_id);
    g_free(self->name);
    g_clear_pointer(&self->work, hs_work_unref);
    hs_settings_free(self->settings);
    g_free(self->faulty_name);
    G_OBJECT_CLASS(hs_application_parent_class)->finalize(object);
}

static void hs_application_class_init(HsApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_APPLICATION_CLASS(class)->handle_local_options = handle_local_options;
    G_APPLICATION_CLASS(class)->startup = startup;
    G_APPLICATION_CLASS(class)->activate = activate;
}

static void hs_application_init(HsApplication *self)
{
    const GOptionEntry options[] = {
        {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &self->assignments,
         _("Give a parameter a value (repeatable)"), _("NAME=VALUE")},
        {"scene", 0, 0, G_OPTION_ARG_STRING, &self->scene_id, _("Open on a scene of the model"),
         _("ID")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &self->wants_version, _("Print the version"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->arguments, NULL,
         _("[MODEL]")},
        {0},
    };

    g_application_add_main_option_entries(G_APPLICATION(self), options);
    g_application_set_option_context_summary(
        G_APPLICATION(self),
        _("Explores the bifurcations of a delay differential equation.\n"
          "MODEL is a catalog id, an .ode file, or a PNG or SVG figure that Hopfscotch exported.\n"
          "Without it, the last model opens. A .lecture file in its place is presented."));
}

HsApplication *hs_application_new(void)
{
    hs_renderer_choose();
    g_set_application_name("Hopfscotch");
    return g_object_new(HS_TYPE_APPLICATION, "application-id", HS_APP_ID, "flags",
                        G_APPLICATION_NON_UNIQUE, "resource-base-path", "/hopfscotch/ui", NULL);
}
