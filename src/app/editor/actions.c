#include "app/editor/actions.h"

#include "app/commands.h"
#include "app/editor/ask.h"
#include "app/editor/autosave.h"
#include "app/editor/builder-dialog.h"
#include "app/editor/file-menu.h"
#include "app/editor/load.h"
#include "app/widgets.h"
#include "work/catalog.h"
#include "work/lecture.h"

#include <glib/gi18n-lib.h>

#define HS_TYPE_ACTIONS (hs_actions_get_type())
G_DECLARE_FINAL_TYPE(HsActions, hs_actions, HS, ACTIONS, GSimpleActionGroup)

typedef void (*Step)(HsActions *self);

struct _HsActions {
    GSimpleActionGroup parent;
    HsDocument *document;
    GtkWindow *window;
    HsAutosave *autosave;
    GCancellable *loading;
    GtkFileChooserNative *chooser;
    bool is_fresh; /* whether the text has been opened, and not yet read */

    /* What waits until the edits are saved or given up, and the text that it may open. */
    Step next;
    char *next_text, *next_name;
    bool next_is_copy;
    char *next_scene; /* to show once the next text has been read, or NULL */
};

G_DEFINE_FINAL_TYPE(HsActions, hs_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static void go_on(HsActions *self)
{
    const Step next = self->next;

    self->next = NULL;
    if (next != NULL)
        next(self);
}

static void save_to(HsActions *self, const char *path)
{
    g_autoptr(GError) error = NULL;

    if (hs_document_save(self->document, path, &error)) {
        self->is_fresh = false;
        go_on(self);
    } else {
        self->next = NULL;
        hs_tell(self->window, _("Not Saved"), error->message);
    }
}

static void on_loaded(GObject *source, GAsyncResult *result, void *data);

static void load_file(HsActions *self, GFile *file)
{
    if (g_file_peek_path(file) != NULL && hs_lecture_is_named(g_file_peek_path(file)))
        gtk_widget_activate_action(GTK_WIDGET(self->window), "stage.load", "^ay",
                                   g_file_peek_path(file));
    else if (g_file_peek_path(file) != NULL)
        hs_load_start(g_file_peek_path(file), &self->loading, on_loaded, self);
    else
        hs_tell(self->window, _("Not Opened"), _("Only files on this computer can be opened."));
}

static void on_chosen(HsActions *self, int response)
{
    g_autoptr(GtkFileChooserNative) dialog = g_steal_pointer(&self->chooser);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;

    if (file == NULL)
        self->next = NULL;
    else if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_OPEN)
        load_file(self, file);
    else if (g_file_peek_path(file) != NULL)
        save_to(self, g_file_peek_path(file));
    else
        hs_tell(self->window, _("Not Saved"), _("Models can be saved only on this computer."));
}

static void add_filter(GtkFileChooser *chooser, const char *name, const char *const *suffixes)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, name);
    if (suffixes == NULL)
        gtk_file_filter_add_pattern(filter, "*");
    for (; suffixes != NULL && *suffixes != NULL; suffixes++)
        gtk_file_filter_add_suffix(filter, *suffixes);
    gtk_file_chooser_add_filter(chooser, filter);
}

/* A file dialog that starts in the folder of the document's file. */
static GtkFileChooser *new_chooser(HsActions *self, const char *title, GtkFileChooserAction action)
{
    const char *name = hs_document_get_origin(self->document).name;

    g_clear_object(&self->chooser);
    self->chooser = gtk_file_chooser_native_new(title, self->window, action, NULL, NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
    hs_follow(self->chooser, "response", on_chosen, self);

    GtkFileChooser *chooser = GTK_FILE_CHOOSER(self->chooser);
    add_filter(chooser, _("Models"), (const char *[]){"ode", NULL});
    if (name != NULL && !hs_catalog_contains(name)) {
        g_autoptr(GFile) file = g_file_new_for_path(name);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }
    return chooser;
}

static void choose_file(HsActions *self)
{
    GtkFileChooser *chooser = new_chooser(self, _("Open Model"), GTK_FILE_CHOOSER_ACTION_OPEN);

    add_filter(chooser, _("Exported Figures"), (const char *[]){"png", "svg", NULL});
    add_filter(chooser, _("All Files"), NULL);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void save_as(HsActions *self)
{
    const char *name = hs_document_get_origin(self->document).name;
    GtkFileChooser *chooser = new_chooser(self, _("Save Model"), GTK_FILE_CHOOSER_ACTION_SAVE);
    g_autofree char *stem = g_filename_display_basename(name != NULL ? name : _("model"));
    char *extension = strrchr(stem, '.');

    if (extension != NULL)
        *extension = '\0';
    g_autofree char *suggestion = g_strconcat(stem, ".ode", NULL);
    gtk_file_chooser_set_current_name(chooser, suggestion);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void on_overwrite_answer(HsActions *self, const char *answer)
{
    if (g_str_equal(answer, "overwrite"))
        save_to(self, hs_document_get_origin(self->document).name);
    else if (g_str_equal(answer, "save-as"))
        save_as(self);
    else
        self->next = NULL;
}

static void ask_to_overwrite(HsActions *self)
{
    g_autofree char *name = hs_document_dup_name(self->document);
    g_autofree char *body = g_strdup_printf(
        _("Another program has changed “%s”. Saving over it would lose those changes."), name);
    const HsAnswer answers[] = {
        {"cancel", _("_Cancel"), ADW_RESPONSE_DEFAULT},
        {"overwrite", _("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE},
        {"save-as", _("Save _As…"), ADW_RESPONSE_SUGGESTED},
        {0},
    };

    hs_follow(hs_ask(self->window, _("Overwrite the File?"), body, answers), "response",
              on_overwrite_answer, self);
}

static void save(HsActions *self)
{
    const HsOrigin origin = hs_document_get_origin(self->document);

    if (origin.is_copy)
        save_as(self);
    else if (hs_autosave_file_has_changed(self->autosave))
        ask_to_overwrite(self);
    else
        save_to(self, origin.name);
}

static void on_save_answer(HsActions *self, const char *answer)
{
    if (g_str_equal(answer, "save")) {
        save(self);
    } else if (g_str_equal(answer, "discard")) {
        hs_autosave_discard(self->autosave);
        go_on(self);
    } else {
        self->next = NULL;
    }
}

/* Takes a step that loses the text, once the user has saved the edits or given them up. */
static void leave_text(HsActions *self, Step next)
{
    const bool is_asking = self->next != NULL;

    self->next = next;
    if (!hs_document_is_modified(self->document)) {
        go_on(self);
    } else if (!is_asking) {
        g_autofree char *name = hs_document_dup_name(self->document);
        g_autofree char *body =
            g_strdup_printf(_("“%s” has edits that will be lost unless you save them."), name);
        const HsAnswer answers[] = {
            {"cancel", _("_Cancel"), ADW_RESPONSE_DEFAULT},
            {"discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
            {"save", _("_Save"), ADW_RESPONSE_SUGGESTED},
            {0},
        };
        hs_follow(hs_ask(self->window, _("Save Changes?"), body, answers), "response",
                  on_save_answer, self);
    }
}

static void open_next_text(HsActions *self)
{
    hs_document_open_text(self->document, self->next_text,
                          (HsOrigin){self->next_name, self->next_is_copy});
    if (self->next_name == NULL)
        g_object_set(self->document, "editing", TRUE, NULL);
}

static void open_text(HsActions *self, const char *text, HsOrigin origin, const char *scene)
{
    g_free(self->next_text);
    g_free(self->next_name);
    g_free(self->next_scene);
    self->next_scene = g_strdup(scene);
    self->next_text = g_strdup(text);
    self->next_name = g_strdup(origin.name);
    self->next_is_copy = origin.is_copy;
    leave_text(self, open_next_text);
}

static void on_loaded(G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *data)
{
    g_autoptr(GError) error = NULL;
    HsOrigin origin;
    g_autofree char *text = hs_load_finish(result, &origin, &error);
    HsActions *self = data; /* gone if the load was cancelled */

    if (text != NULL)
        open_text(self, text, origin, NULL);
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        hs_tell(self->window, _("Not Opened"), error->message);
}

static void load_name(HsActions *self, GVariant *name)
{
    hs_load_start(g_variant_get_string(name, NULL), &self->loading, on_loaded, self);
}

static void show_scene(HsActions *self, const char *id)
{
    const HsWork *work = hs_document_get_work(self->document);

    if (work != NULL)
        hs_explorer_show_scene(hs_document_get_explorer(self->document),
                               hs_work_find_scene(work, id, NULL));
}

static void load_scene(HsActions *self, GVariant *ids)
{
    const char *model = NULL, *scene = NULL;

    g_variant_get(ids, "(&s&s)", &model, &scene);
    if (hs_catalog_contains(model)) {
        g_autofree char *text = hs_catalog_text(model);
        open_text(self, text, (HsOrigin){model, true}, scene);
    } else {
        show_scene(self, scene);
    }
}

static void load_uri(HsActions *self, GVariant *uri)
{
    g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(uri, NULL));

    load_file(self, file);
}

static gboolean on_drop(HsActions *self, const GValue *value)
{
    load_file(self, g_value_get_object(value));
    return TRUE;
}

static void on_built(HsActions *self, const char *text)
{
    open_text(self, text, (HsOrigin){NULL, true}, NULL);
}

static void build_model(HsActions *self)
{
    GtkWindow *dialog = hs_builder_dialog_new(self->window);

    hs_follow(dialog, "built", on_built, self);
    gtk_window_present(dialog);
}

static void close_window(HsActions *self)
{
    gtk_window_close(self->window);
}

static gboolean on_close_request(HsActions *self)
{
    if (!hs_document_is_modified(self->document))
        return FALSE;
    leave_text(self, close_window);
    return TRUE;
}

static void on_opened(HsActions *self)
{
    const char *name = hs_document_get_origin(self->document).name;

    self->is_fresh = true;
    if (name != NULL && !hs_catalog_contains(name))
        hs_file_menu_add_recent(name);
}

/* A file's warnings would go unseen while the editor is closed. */
static void on_checked(HsActions *self)
{
    const GArray *diagnostics = hs_document_get_diagnostics(self->document);
    const HsWork *work = hs_document_get_work(self->document);
    gboolean editing = FALSE;
    unsigned count = 0;

    for (size_t i = 0; i < diagnostics->len; i++)
        count += g_array_index(diagnostics, HsDiagnostic, i).severity != HS_SEVERITY_NOTE;
    g_object_get(self->document, "editing", &editing, NULL);
    if (self->is_fresh && self->next_scene != NULL &&
        g_strcmp0(hs_document_get_origin(self->document).name, self->next_name) == 0) {
        g_autofree char *scene = g_steal_pointer(&self->next_scene);
        show_scene(self, scene);
    }
    if (self->is_fresh && work != NULL && work->is_newer) {
        hs_tell(self->window, _("Saved by a Newer Hopfscotch"),
                _("This version may not show all of the file’s settings and scenes. Those that it "
                  "does not know stay in the file when you save."));
    } else if (count > 0 && !editing &&
               (self->is_fresh || !hs_document_is_in_step(self->document))) {
        g_autofree char *message = g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "This file has %u problem. The editor (F9) shows it.",
                        "This file has %u problems. The editor (F9) shows them.", count),
            count);
        hs_show_toast(self->window, message);
    }
    self->is_fresh = false;
}

static void add_commands(HsActions *self)
{
    static const HsCommand commands[] = {
        {"new", NULL, G_CALLBACK(build_model)},  {"open", NULL, G_CALLBACK(choose_file)},
        {"save", NULL, G_CALLBACK(save)},        {"save-as", NULL, G_CALLBACK(save_as)},
        {"load", "s", G_CALLBACK(load_name)},    {"load-scene", "(ss)", G_CALLBACK(load_scene)},
        {"load-uri", "s", G_CALLBACK(load_uri)}, {0},
    };
    static const HsKeys keys[] = {
        {"<Control>n", "doc.new"},  {"<Control>o", "doc.open"},
        {"<Control>s", "doc.save"}, {"<Control><Shift>s", "doc.save-as"},
        {"F9", "doc.edit"},         {0},
    };
    g_autoptr(GPropertyAction) edit = g_property_action_new("edit", self->document, "editing");

    hs_add_commands(self, commands, self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(edit));
    hs_add_keys(self->window, GTK_PHASE_BUBBLE, keys);
}

/* The window may linger after it has closed, but its recovery file and its loads end with it. */
static void stop(HsActions *self)
{
    g_cancellable_cancel(self->loading);
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_clear_object(&self->autosave);
    g_clear_object(&self->chooser);
}

static void finalize(GObject *object)
{
    HsActions *self = HS_ACTIONS(object);

    stop(self);
    g_clear_object(&self->loading);
    g_object_unref(self->document);
    g_free(self->next_text);
    g_free(self->next_name);
    g_free(self->next_scene);
    G_OBJECT_CLASS(hs_actions_parent_class)->finalize(object);
}

static void hs_actions_class_init(HsActionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_actions_init(G_GNUC_UNUSED HsActions *self)
{
}

void hs_document_install_actions(HsDocument *document, GtkWindow *window)
{
    g_autoptr(HsActions) self = g_object_new(HS_TYPE_ACTIONS, NULL);
    GtkEventController *drop =
        GTK_EVENT_CONTROLLER(gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY));

    self->document = g_object_ref(document);
    self->window = window;
    self->autosave = hs_autosave_new(document, window);
    add_commands(self);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "doc", G_ACTION_GROUP(self));

    /* Before the editor, which would take a dropped file's name for text. */
    gtk_event_controller_set_propagation_phase(drop, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(window), drop);

    hs_follow(drop, "drop", on_drop, self);
    hs_follow(window, "close-request", on_close_request, self);
    hs_follow(window, "unrealize", stop, self);
    hs_follow(document, "opened", on_opened, self);
    hs_follow(document, "checked", on_checked, self);
}
