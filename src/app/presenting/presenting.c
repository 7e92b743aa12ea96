#include "app/presenting/presenting.h"

#include "app/commands.h"
#include "app/editor/ask.h"
#include "app/presenting/play-bar.h"
#include "app/presenting/play-button.h"
#include "app/presenting/presenter.h"
#include "app/widgets.h"
#include "export/embed.h"

#include <glib/gi18n-lib.h>

#define HS_TYPE_PRESENTING (hs_presenting_get_type())
G_DECLARE_FINAL_TYPE(HsPresenting, hs_presenting, HS, PRESENTING, GSimpleActionGroup)

struct _HsPresenting {
    GSimpleActionGroup parent;
    GtkWindow *window; /* which owns this group and the document */
    HsDocument *document;
    HsPlayer *player;
    HsPresenter *presenter; /* or NULL */
    GCancellable *loading;
    GtkFileChooserNative *chooser;

    /* Where the last presentation stood, until the user goes back to work in the window. */
    HsLecture *lecture;
    size_t step;
};

G_DEFINE_FINAL_TYPE(HsPresenting, hs_presenting, G_TYPE_SIMPLE_ACTION_GROUP)

static void on_presenter_closed(HsPresenting *self)
{
    self->step = hs_presenter_get_step(self->presenter);
    self->presenter = NULL;
}

static void close_presenter(HsPresenting *self)
{
    if (self->presenter != NULL)
        gtk_window_destroy(GTK_WINDOW(self->presenter));
}

/* Takes over the lecture. */
static void present_lecture(HsPresenting *self, HsLecture *lecture, size_t step)
{
    close_presenter(self);
    hs_lecture_free(self->lecture);
    self->lecture = lecture;
    g_action_group_activate_action(G_ACTION_GROUP(self->player), "stop", NULL);
    self->presenter = hs_presenter_open(self->window, lecture, step);
    hs_follow(self->presenter, "unrealize", on_presenter_closed, self);
}

static void forget_lecture(HsPresenting *self)
{
    g_clear_pointer(&self->lecture, hs_lecture_free);
}

static void present(HsPresenting *self)
{
    HsExplorer *explorer = hs_document_get_explorer(self->document);
    size_t step = self->step;

    if (self->presenter != NULL) {
        gtk_window_present(GTK_WINDOW(self->presenter));
        return;
    }

    HsLecture *lecture = g_steal_pointer(&self->lecture);
    if (lecture == NULL)
        lecture = hs_lecture_of_work(hs_document_get_work(self->document),
                                     hs_explorer_get_scene(explorer),
                                     hs_explorer_get_settings(explorer), &step);
    present_lecture(self, lecture, step);
}

static void load_in_thread(GTask *task, G_GNUC_UNUSED void *source, void *path,
                           G_GNUC_UNUSED GCancellable *cancellable)
{
    GError *error = NULL;
    HsLecture *lecture = path != NULL ? hs_lecture_load(path, hs_embed_decode, &error)
                                      : hs_lecture_load_built_in(&error);

    if (lecture != NULL)
        g_task_return_pointer(task, lecture, (GDestroyNotify)hs_lecture_free);
    else
        g_task_return_error(task, error);
}

static void on_loaded(G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *data)
{
    g_autoptr(GError) error = NULL;
    HsLecture *lecture = g_task_propagate_pointer(G_TASK(result), &error);
    HsPresenting *self = data; /* gone if the load was cancelled */

    if (lecture != NULL)
        present_lecture(self, lecture, 0);
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        hs_tell(self->window, _("Lecture Not Opened"), error->message);
}

/* NULL stands for the lecture that is built in. */
static void load(HsPresenting *self, const char *path)
{
    g_cancellable_cancel(self->loading);
    g_clear_object(&self->loading);
    self->loading = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->loading, on_loaded, self);
    g_task_set_task_data(task, g_strdup(path), g_free);
    g_task_run_in_thread(task, load_in_thread);
}

static void load_built_in(HsPresenting *self)
{
    load(self, NULL);
}

static void load_path(HsPresenting *self, GVariant *path)
{
    load(self, g_variant_get_bytestring(path));
}

static void on_chosen(HsPresenting *self, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser))
                                : NULL;

    if (file != NULL && g_file_peek_path(file) != NULL)
        load(self, g_file_peek_path(file));
    else if (file != NULL)
        hs_tell(self->window, _("Lecture Not Opened"),
                _("Only files on this computer can be opened."));
}

static void choose_file(HsPresenting *self)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

    g_clear_object(&self->chooser);
    self->chooser = gtk_file_chooser_native_new(_("Open Lecture"), self->window,
                                                GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    gtk_file_filter_set_name(filter, _("Lectures"));
    gtk_file_filter_add_suffix(filter, HS_LECTURE_EXTENSION);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(self->chooser), filter);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
    hs_follow(self->chooser, "response", on_chosen, self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

/* Space plays the slider that has the focus, which spares the button a place among the tab stops.
 */
static void add_play_button(HsPresenting *self, HsSliderRow *row, unsigned parameter)
{
    GtkWidget *button = hs_play_button_new(self->player, parameter);
    GtkEventController *keys = gtk_shortcut_controller_new();

    gtk_widget_set_focusable(button, FALSE);
    hs_slider_row_add_button(row, button);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new_with_arguments(gtk_keyval_trigger_new(GDK_KEY_space, 0),
                                        gtk_named_action_new("play.sweep"), "t",
                                        (guint64)parameter));
    gtk_widget_add_controller(GTK_WIDGET(hs_slider_row_get_slider(row)), keys);
}

/* The window may linger after it has closed, but all that it began here ends with it. */
static void stop(HsPresenting *self)
{
    g_cancellable_cancel(self->loading);
    g_clear_object(&self->chooser);
    close_presenter(self);
}

static void finalize(GObject *object)
{
    HsPresenting *self = HS_PRESENTING(object);

    g_cancellable_cancel(self->loading);
    g_clear_object(&self->loading);
    forget_lecture(self);
    G_OBJECT_CLASS(hs_presenting_parent_class)->finalize(object);
}

static void hs_presenting_class_init(HsPresentingClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_presenting_init(HsPresenting *self)
{
    static const HsCommand commands[] = {
        {"present", NULL, G_CALLBACK(present)},
        {"built-in", NULL, G_CALLBACK(load_built_in)},
        {"open", NULL, G_CALLBACK(choose_file)},
        {"load", "ay", G_CALLBACK(load_path)},
        {0},
    };

    hs_add_commands(self, commands, self);
}

void hs_presenting_attach(GtkWindow *window, HsDocument *document, HsSidebar *sidebar,
                          GtkOverlay *overlay)
{
    static const HsKeys keys[] = {
        {"F4", "play.time"},
        {"F5", "stage.present"},
        {0},
    };
    g_autoptr(HsPresenting) self = g_object_new(HS_TYPE_PRESENTING, NULL);
    HsExplorer *explorer = hs_document_get_explorer(document);

    self->window = window;
    self->document = document;
    self->player = hs_player_attach(explorer, GTK_WIDGET(window));
    gtk_widget_insert_action_group(GTK_WIDGET(window), "stage", G_ACTION_GROUP(self));
    hs_add_keys(window, GTK_PHASE_BUBBLE, keys);
    gtk_overlay_add_overlay(overlay, hs_play_bar_new(self->player));

    for (unsigned i = 0; hs_sidebar_get_row(sidebar, i) != NULL; i++)
        add_play_button(self, hs_sidebar_get_row(sidebar, i), i);
    hs_follow(sidebar, "row-added", add_play_button, self);
    hs_follow(explorer, "settings-changed", forget_lecture, self);
    hs_follow(explorer, "scene-changed", forget_lecture, self);
    hs_follow(window, "unrealize", stop, self);
}
