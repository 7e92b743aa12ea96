#include "app/export/preview.h"

#include "app/texture.h"
#include "export/export.h"
#include "export/figure-page.h"

enum {
    SQUARE = 8 /* of the chequers behind a transparent figure */
};

typedef struct {
    HsFigure figure;
    char *title;
    HsSettings *settings;
    HsSnapshot *snapshot; /* kept from one drawing to the next while the settings stay */
    int width, height;    /* the room, in device pixels */
} Job;

struct _HsPreview {
    GtkWidget parent;
    Job *wanted;
    HsStore *store; /* so that an edit computes only what it changes; the running job has it */
    bool outdated;
    GCancellable *drawing; /* not NULL while a job runs */
    GdkTexture *texture;
    HsPanels panels_drawn;
};

G_DEFINE_FINAL_TYPE(HsPreview, hs_preview, GTK_TYPE_WIDGET)

static unsigned drawn_signal;

static Job *job_new(const HsFigure *figure, const HsSettings *settings, const Job *earlier)
{
    Job *job = g_new0(Job, 1);

    job->figure = *figure;
    job->figure.title = job->title = g_strdup(figure->title);
    job->settings = hs_settings_copy(settings);
    job->settings->panels = figure->panels;
    if (earlier != NULL && earlier->snapshot != NULL &&
        hs_settings_equal(earlier->settings, job->settings))
        job->snapshot = hs_snapshot_ref(earlier->snapshot);
    return job;
}

static void job_free(void *data)
{
    Job *job = data;

    g_free(job->title);
    hs_settings_free(job->settings);
    g_clear_pointer(&job->snapshot, hs_snapshot_unref);
    g_free(job);
}

static void paint_chequers(cairo_t *cr, int width, int height)
{
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    for (int y = 0; y < height; y += SQUARE)
        for (int x = y % (2 * SQUARE); x < width; x += 2 * SQUARE)
            cairo_rectangle(cr, x, y, SQUARE, SQUARE);
    cairo_set_source_rgb(cr, 0.92, 0.92, 0.92);
    cairo_fill(cr);
}

static GdkTexture *draw(const Job *job)
{
    const HsPoint size = hs_figure_size(&job->figure);
    const double zoom = MIN(job->width / size.x, job->height / size.y);
    const int width = (int)MAX(size.x * zoom, 1);
    const int height = (int)MAX(size.y * zoom, 1);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);

    if (job->figure.theme == HS_THEME_TRANSPARENT)
        paint_chequers(cr, width, height);
    cairo_scale(cr, zoom, zoom);
    const HsSharedLayout shared = hs_shared_layout_of(job->snapshot->settings->views);
    hs_figure_page_draw(&job->figure, cr, job->snapshot, &shared, NULL);
    cairo_destroy(cr);

    GdkTexture *texture = hs_texture_for_surface(surface);
    cairo_surface_destroy(surface);
    return texture;
}

static void draw_in_thread(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    Job *job = data;

    if (job->snapshot == NULL)
        job->snapshot = hs_export_compute_with(HS_PREVIEW(source)->store, &job->figure,
                                               job->settings, cancellable, NULL);
    g_task_return_pointer(task, job->snapshot != NULL ? draw(job) : NULL, g_object_unref);
}

static void catch_up(HsPreview *self);

static void forget_results(HsPreview *self)
{
    if (self->drawing == NULL)
        g_clear_pointer(&self->store, hs_store_free);
}

static void on_drawn(GObject *source, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
    HsPreview *self = HS_PREVIEW(source);
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GdkTexture) texture = g_task_propagate_pointer(G_TASK(result), NULL);

    g_clear_object(&self->drawing);
    if (texture != NULL && self->wanted != NULL) {
        g_set_object(&self->texture, texture);
        self->panels_drawn = job->figure.panels;
        if (self->wanted->snapshot == NULL &&
            hs_settings_equal(job->settings, self->wanted->settings))
            self->wanted->snapshot = hs_snapshot_ref(job->snapshot);
        g_signal_emit(self, drawn_signal, 0);
    }
    if (self->wanted == NULL)
        forget_results(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    catch_up(self);
}

static void catch_up(HsPreview *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const Job *wanted = self->wanted;

    if (!self->outdated || wanted == NULL || self->drawing != NULL ||
        gtk_widget_get_width(widget) <= 0)
        return;

    Job *job = job_new(&wanted->figure, wanted->settings, wanted);
    job->width = gtk_widget_get_width(widget) * gtk_widget_get_scale_factor(widget);
    job->height = gtk_widget_get_height(widget) * gtk_widget_get_scale_factor(widget);
    self->outdated = false;
    self->drawing = g_cancellable_new();
    if (self->store == NULL)
        self->store = hs_store_new(false);

    g_autoptr(GTask) task = g_task_new(self, self->drawing, on_drawn, NULL);
    g_task_set_task_data(task, job, job_free);
    g_task_run_in_thread(task, draw_in_thread);
}

static void size_allocate(GtkWidget *widget, G_GNUC_UNUSED int width, G_GNUC_UNUSED int height,
                          G_GNUC_UNUSED int baseline)
{
    HS_PREVIEW(widget)->outdated = true;
    catch_up(HS_PREVIEW(widget));
}

static void snapshot_preview(GtkWidget *widget, GtkSnapshot *snapshot)
{
    HsPreview *self = HS_PREVIEW(widget);

    if (self->texture == NULL)
        return;

    const float room_x = (float)gtk_widget_get_width(widget);
    const float room_y = (float)gtk_widget_get_height(widget);
    const float width = (float)gdk_texture_get_width(self->texture);
    const float height = (float)gdk_texture_get_height(self->texture);
    const float zoom = fminf(1 / (float)gtk_widget_get_scale_factor(widget),
                             fminf(room_x / width, room_y / height));
    const graphene_rect_t paper =
        GRAPHENE_RECT_INIT(roundf((room_x - zoom * width) / 2),
                           roundf((room_y - zoom * height) / 2), zoom * width, zoom * height);
    graphene_rect_t edge;

    graphene_rect_inset_r(&paper, -1, -1, &edge);
    gtk_snapshot_append_color(snapshot, &(GdkRGBA){0.5F, 0.5F, 0.5F, 0.4F}, &edge);
    hs_texture_snapshot(self->texture, widget, snapshot, &paper);
    if (self->wanted->figure.panels != self->panels_drawn)
        gtk_snapshot_append_color(snapshot, &(GdkRGBA){0.5F, 0.5F, 0.5F, 0.25F}, &paper);
}

static void dispose(GObject *object)
{
    hs_preview_clear(HS_PREVIEW(object));
    G_OBJECT_CLASS(hs_preview_parent_class)->dispose(object);
}

static void hs_preview_class_init(HsPreviewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    drawn_signal = g_signal_new("drawn", HS_TYPE_PREVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot_preview;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void hs_preview_init(G_GNUC_UNUSED HsPreview *self)
{
}

void hs_preview_show(HsPreview *self, const HsFigure *figure, const HsSettings *settings)
{
    Job *job = job_new(figure, settings, self->wanted);

    /* What is being computed is still wanted after a panel has been edited. */
    if (self->wanted != NULL && self->wanted->figure.panels != figure->panels)
        g_cancellable_cancel(self->drawing);
    g_clear_pointer(&self->wanted, job_free);
    self->wanted = job;
    self->outdated = true;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    catch_up(self);
}

void hs_preview_clear(HsPreview *self)
{
    g_cancellable_cancel(self->drawing);
    g_clear_pointer(&self->wanted, job_free);
    g_clear_object(&self->texture);
    forget_results(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

GdkTexture *hs_preview_get_texture(HsPreview *self)
{
    return self->outdated || self->drawing != NULL ? NULL : self->texture;
}

HsSnapshot *hs_preview_get_snapshot(HsPreview *self)
{
    return self->wanted != NULL ? self->wanted->snapshot : NULL;
}
