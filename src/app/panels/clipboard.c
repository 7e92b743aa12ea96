#include "app/panels/clipboard.h"

#include "app/widgets.h"

#include <glib/gi18n-lib.h>

enum {
    SHARPNESS = 2
};

typedef struct {
    HsPanel panel;
    HsRenderRequest request;
} Copy;

static void copy_free(void *data)
{
    Copy *copy = data;

    hs_snapshot_unref(copy->request.snapshot);
    g_free(copy);
}

/* The PNG is encoded here, since GDK would do it on the main thread when another program pastes. */
static void draw_in_thread(GTask *task, G_GNUC_UNUSED void *view, void *data,
                           G_GNUC_UNUSED GCancellable *cancellable)
{
    const Copy *copy = data;
    g_autoptr(HsPlot) plot = hs_plot_new(copy->panel);
    HsRenderRequest request = copy->request;

    request.scale = MAX(request.scale, SHARPNESS);
    request.style =
        (HsStyle){.theme = HS_THEME_LIGHT, .font_size = request.style.font_size, .clock = NAN};

    g_autoptr(GdkTexture) texture = hs_render_request_draw(&request, plot);
    g_autoptr(GBytes) png = texture != NULL ? gdk_texture_save_to_png_bytes(texture) : NULL;
    g_task_return_pointer(task, png ? gdk_content_provider_new_for_bytes("image/png", png) : NULL,
                          g_object_unref);
}

static void tabulate_in_thread(GTask *task, G_GNUC_UNUSED void *view, void *data,
                               G_GNUC_UNUSED GCancellable *cancellable)
{
    const Copy *copy = data;
    g_autofree char *csv = hs_plot_csv(copy->panel, copy->request.snapshot);

    g_task_return_pointer(task, gdk_content_provider_new_typed(G_TYPE_STRING, csv), g_object_unref);
}

static void on_ready(GObject *view, GAsyncResult *result, void *message)
{
    g_autoptr(GdkContentProvider) content = g_task_propagate_pointer(G_TASK(result), NULL);
    const bool copied = content != NULL && gdk_clipboard_set_content(
                                               gtk_widget_get_clipboard(GTK_WIDGET(view)), content);

    hs_show_toast(view, copied ? message : _("The panel could not be copied"));
}

static void start(HsPanelView *view, GTaskThreadFunc work, const char *message)
{
    const Copy copy = {hs_panel_view_get_panel(view), hs_panel_view_get_picture(view)->request};

    if (copy.request.snapshot == NULL)
        return;

    g_autoptr(GTask) task = g_task_new(view, NULL, on_ready, (void *)message);
    hs_snapshot_ref(copy.request.snapshot);
    g_task_set_task_data(task, g_memdup2(&copy, sizeof copy), copy_free);
    g_task_run_in_thread(task, work);
}

void hs_clipboard_copy_picture(HsPanelView *view)
{
    start(view, draw_in_thread, _("Copied the panel as a picture"));
}

void hs_clipboard_copy_data(HsPanelView *view)
{
    start(view, tabulate_in_thread, _("Copied the panel’s data"));
}
