#include "app/editor/autosave.h"

#include "app/editor/ask.h"
#include "app/editor/load.h"
#include "app/editor/recovery-file.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

enum {
    AUTOSAVE_INTERVAL_MS = 1000
};

struct _HsAutosave {
    GObject parent;
    HsDocument *document;
    GtkWindow *window;

    HsRecoveryFile *recovery;
    unsigned recovery_timeout;
    HsRecoveryFile *found; /* the one on offer */
    unsigned offer;
    char *found_text, *found_path;

    GFileMonitor *monitor;
    GCancellable *reloading;
    char *disk_text; /* what the file held when last seen */
    bool is_asking;
};

G_DEFINE_FINAL_TYPE(HsAutosave, hs_autosave, G_TYPE_OBJECT)

static const char *own_path(HsAutosave *self)
{
    const HsOrigin origin = hs_document_get_origin(self->document);

    return origin.is_copy ? NULL : origin.name;
}

/* What the document's file holds now: NULL if it has gone, and "" if it is no model's text. */
static char *read_disk(HsAutosave *self)
{
    const char *path = own_path(self);

    if (path == NULL || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;

    g_autoptr(GBytes) bytes = hs_file_read(path, NULL);
    char *text = bytes != NULL ? hs_model_decode(bytes, path, NULL) : NULL;
    return text != NULL ? text : g_strdup("");
}

bool hs_autosave_file_has_changed(HsAutosave *self)
{
    g_autofree char *text = read_disk(self);

    return text != NULL && g_strcmp0(text, self->disk_text) != 0;
}

static void update_recovery(HsAutosave *self)
{
    g_autofree char *text = hs_document_dup_text(self->document);

    g_clear_handle_id(&self->recovery_timeout, g_source_remove);
    if (hs_document_is_modified(self->document))
        hs_recovery_file_keep(self->recovery, text, own_path(self));
    else
        hs_recovery_file_discard(self->recovery);
}

static void on_recovery_timeout(void *data)
{
    HsAutosave *self = data;

    self->recovery_timeout = 0;
    update_recovery(self);
}

static void on_text_changed(HsAutosave *self)
{
    if (self->recovery_timeout == 0)
        self->recovery_timeout =
            g_timeout_add_once(AUTOSAVE_INTERVAL_MS, on_recovery_timeout, self);
}

void hs_autosave_discard(HsAutosave *self)
{
    gtk_text_buffer_set_modified(hs_document_get_buffer(self->document), FALSE);
    update_recovery(self);
}

static void on_restore_answer(HsAutosave *self, const char *answer)
{
    g_autoptr(HsRecoveryFile) found = g_steal_pointer(&self->found);

    if (g_str_equal(answer, "discard"))
        hs_recovery_file_discard(found);
    if (!g_str_equal(answer, "restore"))
        return;

    hs_document_open_text(self->document, self->found_text, (HsOrigin){self->found_path, false});
    gtk_text_buffer_set_modified(hs_document_get_buffer(self->document), TRUE);
    g_object_set(self->document, "editing", TRUE, NULL);
    g_free(self->disk_text);
    self->disk_text = read_disk(self);

    /* The file that was recovered becomes this window's, so that the text is never without one. */
    hs_recovery_file_free(self->recovery);
    self->recovery = g_steal_pointer(&found);
}

static void offer_recovery(void *data)
{
    HsAutosave *self = data;

    self->offer = 0;
    self->found = hs_recovery_file_recover(&self->found_text, &self->found_path);
    if (self->found == NULL)
        return;

    g_autofree char *name =
        self->found_path != NULL ? g_filename_display_basename(self->found_path) : NULL;
    g_autofree char *body =
        name != NULL ? g_strdup_printf(_("Hopfscotch ended with unsaved edits to “%s”."), name)
                     : g_strdup(_("Hopfscotch ended with a model that was never saved."));
    const HsAnswer answers[] = {
        {"later", _("_Not Now"), ADW_RESPONSE_DEFAULT},
        {"discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
        {"restore", _("_Restore"), ADW_RESPONSE_SUGGESTED},
        {0},
    };
    hs_follow(hs_ask(self->window, _("Restore the Draft?"), body, answers), "response",
              on_restore_answer, self);
}

/* The question waits until the window is on screen, or it might end up behind it. */
static void on_first_map(HsAutosave *self)
{
    g_signal_handlers_disconnect_by_func(self->window, on_first_map, self);
    self->offer = g_idle_add_once(offer_recovery, self);
}

static void reload(HsAutosave *self)
{
    hs_document_edit(self->document, self->disk_text);
    hs_autosave_discard(self);
}

static void on_reload_answer(HsAutosave *self, const char *answer)
{
    self->is_asking = false;
    if (g_str_equal(answer, "reload"))
        reload(self);
}

static void ask_to_reload(HsAutosave *self)
{
    g_autofree char *name = hs_document_dup_name(self->document);
    g_autofree char *body = g_strdup_printf(
        _("Another program has changed “%s”, and you have unsaved edits to it here."), name);
    const HsAnswer answers[] = {
        {"keep", _("_Keep My Edits"), ADW_RESPONSE_DEFAULT},
        {"reload", _("_Reload"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };

    self->is_asking = true;
    hs_follow(hs_ask(self->window, _("Reload the File?"), body, answers), "response",
              on_reload_answer, self);
}

/* A file that has gone, or cannot be read, leaves the text here as it is. */
static void on_reloaded(G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *data)
{
    g_autofree char *text = hs_load_finish(result, NULL, NULL);
    HsAutosave *self = data; /* gone if the load was cancelled */

    if (text == NULL || g_strcmp0(text, self->disk_text) == 0)
        return;
    g_free(self->disk_text);
    self->disk_text = g_steal_pointer(&text);
    if (!hs_document_is_modified(self->document))
        reload(self);
    else if (!self->is_asking)
        ask_to_reload(self);
}

static void on_file_changed(HsAutosave *self, G_GNUC_UNUSED GFile *file, G_GNUC_UNUSED GFile *other,
                            GFileMonitorEvent event)
{
    if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT)
        hs_load_start(own_path(self), &self->reloading, on_reloaded, self);
}

/* No monitor hears of a change behind the document portal, or on some network drives. */
static void on_active_changed(HsAutosave *self)
{
    if (gtk_window_is_active(self->window) && self->disk_text != NULL &&
        g_file_test(own_path(self), G_FILE_TEST_IS_REGULAR))
        hs_load_start(own_path(self), &self->reloading, on_reloaded, self);
}

static void stop_watching(HsAutosave *self)
{
    g_cancellable_cancel(self->reloading);
    g_clear_object(&self->reloading);
    if (self->monitor != NULL)
        g_file_monitor_cancel(self->monitor);
    g_clear_object(&self->monitor);
    g_clear_pointer(&self->disk_text, g_free);
}

static void on_opened(HsAutosave *self)
{
    g_autofree char *target = own_path(self) != NULL ? realpath(own_path(self), NULL) : NULL;

    update_recovery(self);
    stop_watching(self);
    if (target == NULL)
        return;

    g_autoptr(GFile) file = g_file_new_for_path(target);
    g_autofree char *text = hs_document_dup_text(self->document);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    self->disk_text = hs_model_decode(bytes, target, NULL); /* as it would be read back */
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor != NULL)
        hs_follow(self->monitor, "changed", on_file_changed, self);
}

static void finalize(GObject *object)
{
    HsAutosave *self = HS_AUTOSAVE(object);

    g_clear_handle_id(&self->offer, g_source_remove);
    stop_watching(self);
    update_recovery(self);
    hs_recovery_file_free(self->recovery);
    g_clear_pointer(&self->found, hs_recovery_file_free);
    g_free(self->found_text);
    g_free(self->found_path);
    g_object_unref(self->document);
    G_OBJECT_CLASS(hs_autosave_parent_class)->finalize(object);
}

static void hs_autosave_class_init(HsAutosaveClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hs_autosave_init(HsAutosave *self)
{
    self->recovery = hs_recovery_file_new();
}

HsAutosave *hs_autosave_new(HsDocument *document, GtkWindow *window)
{
    HsAutosave *self = g_object_new(HS_TYPE_AUTOSAVE, NULL);

    self->document = g_object_ref(document);
    self->window = window;
    hs_follow(hs_document_get_buffer(document), "changed", on_text_changed, self);
    hs_follow(document, "opened", on_opened, self);
    hs_follow(window, "notify::is-active", on_active_changed, self);
    g_signal_connect_object(window, "map", G_CALLBACK(on_first_map), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return self;
}
