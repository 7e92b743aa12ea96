#include "app/report-export.h"

#include "app/editor/ask.h"
#include "app/widgets.h"
#include "report/document.h"
#include "work/file.h"

#include <glib/gi18n-lib.h>

/* What the window holds under these keys. */
#define CHOOSER "report-chooser"
#define SETTINGS "report-settings"
#define CANCELLABLE "report-cancellable"

typedef struct {
    HsSettings *settings;
    char *path;
} Job;

static void job_free(void *data)
{
    Job *job = data;

    hs_settings_free(job->settings);
    g_free(job->path);
    g_free(job);
}

static void write_in_thread(GTask *task, G_GNUC_UNUSED void *source, void *data,
                            GCancellable *cancellable)
{
    const Job *job = data;
    g_autofree char *latex = hs_report_as_latex(job->settings, NULL, cancellable);
    GError *error = NULL;

    if (g_task_return_error_if_cancelled(task))
        return;
    if (hs_file_save(job->path, latex, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

/* The task is cancelled when the window goes. */
static void on_written(G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *window)
{
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;

    if (g_task_propagate_boolean(G_TASK(result), &error)) {
        g_autofree char *name = g_filename_display_basename(job->path);
        /* Translators: %s is a file's name. */
        g_autofree char *message = g_strdup_printf(_("Exported the report as %s"), name);
        hs_show_toast(window, message);
    } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        hs_tell(window, _("Not Exported"), error->message);
    }
}

static void on_chosen(GObject *window, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_object_steal_data(window, CHOOSER);
    g_autoptr(HsSettings) settings = g_object_steal_data(window, SETTINGS);
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser))
                                : NULL;

    if (file == NULL)
        return;
    if (g_file_peek_path(file) == NULL) {
        hs_tell(GTK_WINDOW(window), _("Not Exported"),
                _("Files can be exported only to this computer."));
        return;
    }
    if (g_object_get_data(window, CANCELLABLE) == NULL)
        g_object_set_data_full(window, CANCELLABLE, g_cancellable_new(), g_object_unref);

    const Job job = {g_steal_pointer(&settings), g_file_get_path(file)};
    g_autoptr(GTask) task =
        g_task_new(NULL, g_object_get_data(window, CANCELLABLE), on_written, window);
    hs_show_toast(window, _("Writing the report…"));
    g_task_set_task_data(task, g_memdup2(&job, sizeof job), job_free);
    g_task_run_in_thread(task, write_in_thread);
}

/* "may.tex" */
static char *suggest_name(HsDocument *document)
{
    const char *origin = hs_document_get_origin(document).name;
    g_autofree char *stem = g_filename_display_basename(origin != NULL ? origin : _("report"));
    char *dot = strrchr(stem, '.');

    if (dot != NULL)
        *dot = '\0';
    return g_strconcat(stem, ".tex", NULL);
}

void hs_report_export_start(GtkWindow *window, HsDocument *document)
{
    g_autofree char *name = suggest_name(document);
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _("Export Report"), window, GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);

    g_object_set_data_full(G_OBJECT(window), CHOOSER, chooser, g_object_unref);
    g_object_set_data_full(G_OBJECT(window), SETTINGS,
                           hs_explorer_edit(hs_document_get_explorer(document)),
                           (GDestroyNotify)hs_settings_free);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    hs_follow(chooser, "response", on_chosen, window);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void hs_report_export_cancel(GtkWindow *window)
{
    g_cancellable_cancel(g_object_get_data(G_OBJECT(window), CANCELLABLE));
    g_object_set_data(G_OBJECT(window), CHOOSER, NULL);
}
