#include "app/export/export-dialog.h"

#include "app/editor/ask.h"
#include "app/export/caveat-list.h"
#include "app/export/export-form.h"
#include "app/export/preview.h"
#include "app/widgets.h"
#include "report/wording.h"
#include "work/file.h"

#include <glib/gi18n-lib.h>

enum {
    PROGRESS_MS = 100,
    PROGRESS_STEPS = 1000,
    WIDTH = 1060,
    HEIGHT = 660,
    LEAST_WIDTH_IN_A_ROW = 820, /* of the preview and the form */
};

static const char *const extensions[] = {
    [HS_FORMAT_PNG] = "png", [HS_FORMAT_SVG] = "svg", [HS_FORMAT_PDF] = "pdf",
    [HS_FORMAT_CSV] = "csv", [HS_FORMAT_MP4] = "mp4", [HS_FORMAT_GIF] = "gif",
};

typedef struct {
    HsExportPlan plan;
    char *title, *path;
    HsSettings *settings;
    int progress; /* out of PROGRESS_STEPS; atomic */
} Job;

struct _HsExportDialog {
    AdwWindow parent;
    HsDocument *document;
    HsSettings *settings;
    GtkFileChooserNative *chooser;
    GFile *folder;     /* of the last export */
    char *frames_name; /* while their folder is being chosen */
    GTask *task;       /* the export under way */
    unsigned progress_timer;

    GtkOrientable *body;
    HsExportForm *form;
    HsPreview *preview;
    HsCaveatList *caveats;
    GtkLabel *summary;
    GtkProgressBar *progress;
};

G_DEFINE_FINAL_TYPE(HsExportDialog, hs_export_dialog, ADW_TYPE_WINDOW)

/* What stands in the way of a plan whose figure can be drawn, or NULL. */
static const char *find_obstacle(const HsExportPlan *plan)
{
    if (plan->format == HS_FORMAT_CSV && __builtin_popcount(plan->figure.panels) != 1)
        return _("A CSV file holds the data of one panel. Choose which.");
    if (plan->is_sweep && plan->movie.axis.parameter == HS_NONE)
        return _("This model has no parameter to sweep.");
    if (plan->is_sweep && plan->format != HS_FORMAT_PNG && !hs_export_has_ffmpeg())
        return _("MP4 and GIF need the program ffmpeg, which is not installed.");
    return NULL;
}

static char *summarize(const HsExportPlan *plan)
{
    const HsPoint points = hs_figure_size(&plan->figure);
    g_autofree char *width = hs_word_number(points.x / 72 * 25.4, 4);
    g_autofree char *height = hs_word_number(points.y / 72 * 25.4, 4);
    const double density = plan->figure.resolution / 72;

    if (plan->format == HS_FORMAT_CSV)
        return g_strdup(_("The numbers behind this panel"));
    if (plan->format == HS_FORMAT_SVG || plan->format == HS_FORMAT_PDF)
        return g_strdup_printf(_("%s × %s mm"), width, height);
    return g_strdup_printf(_("%s × %s mm, %.0f × %.0f pixels"), width, height, points.x * density,
                           points.y * density);
}

static void show_plan(HsExportDialog *self)
{
    const HsExportPlan *plan = hs_export_form_get_plan(self->form);
    g_autoptr(GError) error = NULL;
    const bool has_no_pixels = plan->format == HS_FORMAT_SVG || plan->format == HS_FORMAT_PDF ||
                               plan->format == HS_FORMAT_CSV;
    const bool drawable =
        (has_no_pixels ? hs_figure_check : hs_figure_check_raster)(&plan->figure, &error);
    const char *obstacle = drawable ? find_obstacle(plan) : error->message;
    g_autofree char *summary = obstacle != NULL ? g_strdup(obstacle) : summarize(plan);

    if (drawable)
        hs_preview_show(self->preview, &plan->figure, self->settings);
    else
        hs_preview_clear(self->preview);
    hs_label_set_text(self->summary, summary);
    hs_set_css_class(self->summary, "error", obstacle != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "export.save",
                                  obstacle == NULL && self->task == NULL);
}

static void on_drawn(HsExportDialog *self)
{
    HsSnapshot *snapshot = hs_preview_get_snapshot(self->preview);

    if (snapshot != NULL) {
        hs_export_form_set_snapshot(self->form, snapshot);
        hs_caveat_list_show(self->caveats, hs_document_get_explorer(self->document), snapshot);
    }
}

/* A panel that is edited here is edited in the window too. */
static void on_settings_changed(HsExportDialog *self)
{
    HsExplorer *explorer = hs_document_get_explorer(self->document);

    if (gtk_widget_get_visible(GTK_WIDGET(self)) &&
        hs_explorer_get_model(explorer) == self->settings->model) {
        hs_settings_free(self->settings);
        self->settings = hs_explorer_edit(explorer);
        show_plan(self);
    }
}

static void job_free(void *data)
{
    Job *job = data;

    g_free(job->title);
    g_free(job->path);
    hs_settings_free(job->settings);
    g_free(job);
}

static void note_progress(double fraction, void *data)
{
    g_atomic_int_set(&((Job *)data)->progress, (int)(fraction * PROGRESS_STEPS));
}

static void export_in_thread(GTask *task, G_GNUC_UNUSED void *source, void *data,
                             GCancellable *cancellable)
{
    Job *job = data;
    const HsExportPlan *plan = &job->plan;
    GError *error = NULL;

    if (plan->is_sweep ? hs_export_movie(&plan->figure, job->settings, &plan->movie, plan->format,
                                         job->path, note_progress, job, cancellable, &error)
                       : hs_export_figure(&plan->figure, job->settings, plan->format, job->path,
                                          cancellable, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static gboolean show_progress(void *data)
{
    HsExportDialog *self = data;
    Job *job = g_task_get_task_data(self->task);
    const int progress = g_atomic_int_get(&job->progress);

    if (progress > 0)
        gtk_progress_bar_set_fraction(self->progress, (double)progress / PROGRESS_STEPS);
    else
        gtk_progress_bar_pulse(self->progress);
    return G_SOURCE_CONTINUE;
}

static void show_whether_busy(HsExportDialog *self)
{
    const bool busy = self->task != NULL;

    g_clear_handle_id(&self->progress_timer, g_source_remove);
    if (busy)
        self->progress_timer = g_timeout_add(PROGRESS_MS, show_progress, self);
    gtk_progress_bar_set_fraction(self->progress, 0);
    gtk_widget_set_opacity(GTK_WIDGET(self->progress), busy);
    gtk_widget_set_sensitive(GTK_WIDGET(self->form), !busy);
    gtk_widget_set_sensitive(GTK_WIDGET(self->caveats), !busy);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "export.save", !busy);
}

static void on_exported(GObject *source, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
    HsExportDialog *self = HS_EXPORT_DIALOG(source);
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    const bool written = g_task_propagate_boolean(G_TASK(result), &error);
    GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));

    g_application_release(g_application_get_default());
    if (self->task != G_TASK(result))
        return;
    g_clear_object(&self->task);
    show_whether_busy(self);
    if (written) {
        g_autofree char *name = g_filename_display_basename(job->path);
        g_autofree char *message = g_strdup_printf(_("Exported “%s”"), name);
        hs_show_toast(parent, message);
        gtk_window_close(GTK_WINDOW(self));
    } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        hs_tell(GTK_WINDOW(self), _("Not Exported"), error->message);
    }
}

/* A known ending overrules the form. */
static HsFormat format_for(HsExportDialog *self, const char *path)
{
    HsFormat format;

    return hs_format_from_path(path, &format, NULL) ? format
                                                    : hs_export_form_get_plan(self->form)->format;
}

void hs_export_dialog_write(HsExportDialog *self, const char *path)
{
    g_return_if_fail(self->task == NULL);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Job *job = g_new0(Job, 1);

    job->plan = *hs_export_form_get_plan(self->form);
    job->plan.figure.title = job->title = g_strdup(job->plan.figure.title);
    job->plan.format = format_for(self, path);
    job->path = g_strdup(path);
    job->settings = hs_settings_copy(self->settings);

    /* The program outlasts a cancelled export, which has to clear its files away. */
    g_application_hold(g_application_get_default());
    self->task = g_task_new(self, cancellable, on_exported, NULL);
    g_task_set_check_cancellable(self->task, FALSE);
    g_task_set_task_data(self->task, job, job_free);
    g_task_run_in_thread(self->task, export_in_thread);
    show_whether_busy(self);
}

/* A name without a known ending gets the format's, unless that would replace a file unasked, or the
 * sandbox has granted only the name as it is. */
static char *complete_path(HsExportDialog *self, const char *path)
{
    const HsExportPlan *plan = hs_export_form_get_plan(self->form);
    g_autofree char *completed = g_strconcat(path, ".", extensions[plan->format], NULL);
    HsFormat format;

    if (hs_format_from_path(path, &format, NULL) || g_file_test(completed, G_FILE_TEST_EXISTS) ||
        hs_file_is_lone_document(path))
        return g_strdup(path);
    return g_steal_pointer(&completed);
}

static void on_chosen(HsExportDialog *self, int response);

/* `name` is the one to suggest for a file, or NULL to choose a folder. */
static void show_chooser(HsExportDialog *self, const char *title, const char *name)
{
    self->chooser = gtk_file_chooser_native_new(
        title, GTK_WINDOW(self),
        name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
        _("_Export"), NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
    if (self->folder != NULL)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(self->chooser), self->folder, NULL);
    if (name != NULL)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), name);
    hs_follow(self->chooser, "response", on_chosen, self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void take_path(HsExportDialog *self, const char *chosen)
{
    g_autofree char *path = complete_path(self, chosen);
    const bool lone = hs_file_is_lone_document(path);

    if (lone && hs_export_form_get_plan(self->form)->is_sweep &&
        format_for(self, path) == HS_FORMAT_PNG) {
        self->frames_name = g_path_get_basename(path);
        show_chooser(self, _("Choose the Folder for the Frames"), NULL);
        return;
    }
    if (!lone) {
        g_autofree char *folder = g_path_get_dirname(path);
        g_clear_object(&self->folder);
        self->folder = g_file_new_for_path(folder);
    }
    hs_export_dialog_write(self, path);
}

static void on_chosen(HsExportDialog *self, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autofree char *frames_name = g_steal_pointer(&self->frames_name);
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser))
                                : NULL;

    if (file != NULL && g_file_peek_path(file) == NULL) {
        hs_tell(GTK_WINDOW(self), _("Not Exported"),
                _("Files can be exported only to this computer."));
    } else if (file != NULL) {
        g_autofree char *path = g_build_filename(g_file_peek_path(file), frames_name, NULL);
        take_path(self, path);
    }
}

/* "may-phase.svg" */
static char *suggest_name(HsExportDialog *self)
{
    const HsExportPlan *plan = hs_export_form_get_plan(self->form);
    const char *origin = hs_document_get_origin(self->document).name;
    g_autofree char *stem = g_filename_display_basename(origin != NULL ? origin : _("figure"));
    char *dot = strrchr(stem, '.');

    if (dot != NULL)
        *dot = '\0';
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (plan->figure.panels == HS_PANELS(panel))
            return g_strdup_printf("%s-%s.%s", stem, hs_panel_name(panel),
                                   extensions[plan->format]);
    return g_strdup_printf("%s.%s", stem, extensions[plan->format]);
}

static void choose_file(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                        G_GNUC_UNUSED GVariant *parameter)
{
    HsExportDialog *self = HS_EXPORT_DIALOG(widget);

    /* A field that is being edited passes its number on when it loses the focus. */
    gtk_window_set_focus(GTK_WINDOW(self), gtk_window_get_default_widget(GTK_WINDOW(self)));
    if (self->chooser != NULL)
        return;

    g_autofree char *name = suggest_name(self);
    show_chooser(self, _("Export"), name);
}

/* Stops the export that is under way, or else closes the dialog. */
static void cancel(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                   G_GNUC_UNUSED GVariant *parameter)
{
    HsExportDialog *self = HS_EXPORT_DIALOG(widget);

    if (self->task != NULL)
        g_cancellable_cancel(g_task_get_cancellable(self->task));
    else
        gtk_window_close(GTK_WINDOW(self));
}

static void unmap(GtkWidget *widget)
{
    HsExportDialog *self = HS_EXPORT_DIALOG(widget);

    if (self->task != NULL)
        g_cancellable_cancel(g_task_get_cancellable(self->task));
    g_clear_object(&self->task);
    g_clear_object(&self->chooser);
    g_clear_pointer(&self->frames_name, g_free);
    show_whether_busy(self);
    GTK_WIDGET_CLASS(hs_export_dialog_parent_class)->unmap(widget);
    hs_preview_clear(self->preview);
    hs_export_form_set_snapshot(self->form, NULL);
}

static void finalize(GObject *object)
{
    HsExportDialog *self = HS_EXPORT_DIALOG(object);

    g_object_unref(self->document);
    g_clear_object(&self->folder);
    hs_settings_free(self->settings);
    G_OBJECT_CLASS(hs_export_dialog_parent_class)->finalize(object);
}

static void hs_export_dialog_class_init(HsExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->unmap = unmap;
    g_type_ensure(HS_TYPE_EXPORT_FORM);
    g_type_ensure(HS_TYPE_PREVIEW);
    g_type_ensure(HS_TYPE_CAVEAT_LIST);
    gtk_widget_class_install_action(widget_class, "export.save", NULL, choose_file);
    gtk_widget_class_install_action(widget_class, "export.cancel", NULL, cancel);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "export.cancel", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_e, GDK_CONTROL_MASK, "export.save",
                                        NULL);
    gtk_widget_class_set_template_from_resource(widget_class, "/hopfscotch/ui/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, HsExportDialog, body);
    gtk_widget_class_bind_template_child(widget_class, HsExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, HsExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, HsExportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, HsExportDialog, caveats);
    gtk_widget_class_bind_template_child(widget_class, HsExportDialog, progress);
    gtk_widget_class_bind_template_callback(widget_class, show_plan);
    gtk_widget_class_bind_template_callback(widget_class, on_drawn);
}

static void hs_export_dialog_init(HsExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    hs_dialog_may_outlive_parent(self);
}

HsExportDialog *hs_export_dialog_new(HsDocument *document, GtkWindow *parent)
{
    HsExportDialog *self = g_object_new(HS_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);

    self->document = g_object_ref(document);
    hs_export_form_add_edit_buttons(self->form, hs_document_get_explorer(document));
    hs_follow(hs_document_get_explorer(document), "settings-changed", on_settings_changed, self);
    return self;
}

/* Over a narrow window the form goes below the preview. A size that the user gave stays while the
 * arrangement does. */
static void suit_parent(HsExportDialog *self)
{
    GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
    const int room = parent != NULL ? gtk_widget_get_width(GTK_WIDGET(parent)) : 0;
    const GtkOrientation orientation = room > 0 && room < LEAST_WIDTH_IN_A_ROW
                                           ? GTK_ORIENTATION_VERTICAL
                                           : GTK_ORIENTATION_HORIZONTAL;

    if (self->settings != NULL && orientation == gtk_orientable_get_orientation(self->body))
        return;
    gtk_orientable_set_orientation(self->body, orientation);
    gtk_box_set_homogeneous(GTK_BOX(self->body), orientation == GTK_ORIENTATION_VERTICAL);
    gtk_window_set_default_size(GTK_WINDOW(self), room > 0 ? MIN(room, WIDTH) : WIDTH, HEIGHT);
}

void hs_export_dialog_present(HsExportDialog *self, HsPanels panels)
{
    suit_parent(self);
    hs_settings_free(self->settings);
    self->settings = hs_explorer_edit(hs_document_get_explorer(self->document));
    hs_caveat_list_show(self->caveats, hs_document_get_explorer(self->document), NULL);
    hs_export_form_prepare(self->form, self->settings, panels);
    gtk_window_set_focus(GTK_WINDOW(self), gtk_window_get_default_widget(GTK_WINDOW(self)));
    gtk_window_present(GTK_WINDOW(self));
}
