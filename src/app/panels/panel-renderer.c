#include "app/panels/panel-renderer.h"

#include "app/texture.h"

enum {
    MOST_THREADS = 4
};

/* How long a frame waits for a batch. One that just misses its frame is late by a whole frame. */
static const gint64 frame_wait = 4 * G_TIME_SPAN_MILLISECOND;

struct HsPanelRenderer {
    const HsPanelRendererClient *client; /* NULL once freed */
    void *data;
    HsPicture picture;
    bool outdated;

    GThreadPool *thread; /* Pango's fonts belong to a thread, so a plot stays on one */
    GMutex lock;
    HsPlot *plot;
    HsPicture next; /* its thread's, during a batch */
};

static struct {
    GThreadPool *threads[MOST_THREADS];
    unsigned n_renderers;
    GList *outdated, *batch; /* of HsPanelRenderer */
    unsigned start;          /* the source that begins the next batch */

    GMutex lock;
    GCond finished;
    unsigned unfinished; /* in the batch; guarded by the lock */
} scheduler;

static void picture_clear(HsPicture *picture)
{
    g_clear_pointer(&picture->request.snapshot, hs_snapshot_unref);
    g_clear_object(&picture->texture);
}

GdkTexture *hs_render_request_draw(const HsRenderRequest *request, HsPlot *plot)
{
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, request->width * request->scale, request->height * request->scale);

    cairo_surface_set_device_scale(surface, request->scale, request->scale);
    cairo_t *cr = cairo_create(surface);
    hs_plot_draw(plot, cr, request->width, request->height, request->snapshot, request->view,
                 &request->style);
    cairo_destroy(cr);

    GdkTexture *texture = hs_texture_for_surface(surface);
    cairo_surface_destroy(surface);
    return texture;
}

static void draw(HsPanelRenderer *renderer)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&renderer->lock);
    HsPicture *picture = &renderer->next;

    picture->texture = hs_render_request_draw(&picture->request, renderer->plot);
    picture->frame = hs_plot_frame(renderer->plot);
    picture->request.view = hs_plot_view(renderer->plot);
}

static gboolean on_batch_drawn(void *data);

static void report_drawn(void)
{
    g_mutex_lock(&scheduler.lock);
    if (--scheduler.unfinished == 0) {
        g_cond_signal(&scheduler.finished);
        g_idle_add_full(G_PRIORITY_DEFAULT, on_batch_drawn, NULL, NULL);
    }
    g_mutex_unlock(&scheduler.lock);
}

static bool is_batch_drawn_within(gint64 wait)
{
    const gint64 deadline = g_get_monotonic_time() + wait;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&scheduler.lock);

    while (scheduler.unfinished > 0)
        if (!g_cond_wait_until(&scheduler.finished, &scheduler.lock, deadline))
            return false;
    return true;
}

/* A renderer comes to its thread with a request, or else to be destroyed. */
static void serve(void *data, G_GNUC_UNUSED void *unused)
{
    HsPanelRenderer *renderer = data;

    if (renderer->next.request.snapshot != NULL) {
        draw(renderer);
        report_drawn();
    } else {
        hs_plot_free(renderer->plot);
        g_mutex_clear(&renderer->lock);
        g_free(renderer);
    }
}

static void send_to_thread(HsPanelRenderer *renderer)
{
    g_thread_pool_push(renderer->thread, renderer, NULL);
}

static gboolean start_batch(G_GNUC_UNUSED void *data)
{
    g_autoptr(GList) outdated = g_steal_pointer(&scheduler.outdated);

    for (const GList *link = outdated; link != NULL; link = link->next) {
        HsPanelRenderer *renderer = link->data;
        HsRenderRequest request = {0};

        renderer->outdated = false;
        if (renderer->client->request(&request, renderer->data)) {
            renderer->next.request = request;
            hs_snapshot_ref(request.snapshot);
            scheduler.batch = g_list_prepend(scheduler.batch, renderer);
        }
    }
    g_mutex_lock(&scheduler.lock);
    scheduler.unfinished = g_list_length(scheduler.batch);
    g_mutex_unlock(&scheduler.lock);
    for (const GList *link = scheduler.batch; link != NULL; link = link->next)
        send_to_thread(link->data);

    /* A client may have gone out of date again while it made its request. */
    if (scheduler.batch == NULL && scheduler.outdated != NULL)
        return G_SOURCE_CONTINUE;
    scheduler.start = 0;
    return G_SOURCE_REMOVE;
}

static void schedule(void)
{
    if (scheduler.start == 0 && scheduler.batch == NULL && scheduler.outdated != NULL)
        scheduler.start = g_idle_add_full(G_PRIORITY_DEFAULT, start_batch, NULL, NULL);
}

static void finish_batch(gint64 wait)
{
    if (!is_batch_drawn_within(wait))
        return;
    for (; scheduler.batch != NULL;
         scheduler.batch = g_list_delete_link(scheduler.batch, scheduler.batch)) {
        HsPanelRenderer *renderer = scheduler.batch->data;

        picture_clear(&renderer->picture);
        renderer->picture = renderer->next;
        renderer->next = (HsPicture){0};
        if (renderer->client != NULL)
            renderer->client->painted(renderer->data);
        else
            hs_panel_renderer_free(renderer);
    }
    schedule();
}

static gboolean on_batch_drawn(G_GNUC_UNUSED void *data)
{
    finish_batch(0);
    return G_SOURCE_REMOVE;
}

static void on_frame(void)
{
    finish_batch(frame_wait);
}

void hs_panel_renderers_meet_frames(GdkFrameClock *clock)
{
    if (g_signal_handler_find(clock, G_SIGNAL_MATCH_FUNC, 0, 0, NULL, on_frame, NULL) == 0)
        g_signal_connect_after(clock, "before-paint", on_frame, NULL);
}

HsPanelRenderer *hs_panel_renderer_new(HsPanel panel, const HsPanelRendererClient *client,
                                       void *data)
{
    const unsigned n_threads = MIN(g_get_num_processors(), MOST_THREADS);
    GThreadPool **thread = &scheduler.threads[scheduler.n_renderers++ % n_threads];
    HsPanelRenderer *renderer = g_new(HsPanelRenderer, 1);

    if (*thread == NULL)
        *thread = g_thread_pool_new(serve, NULL, 1, TRUE, NULL);
    *renderer = (HsPanelRenderer){
        .client = client, .data = data, .thread = *thread, .plot = hs_plot_new(panel)};
    g_mutex_init(&renderer->lock);
    return renderer;
}

static bool is_in_batch(const HsPanelRenderer *renderer)
{
    return renderer->next.request.snapshot != NULL;
}

void hs_panel_renderer_free(HsPanelRenderer *renderer)
{
    scheduler.outdated = g_list_remove(scheduler.outdated, renderer);
    renderer->client = NULL;
    picture_clear(&renderer->picture);
    if (!is_in_batch(renderer))
        send_to_thread(renderer);
}

void hs_panel_renderer_invalidate(HsPanelRenderer *renderer)
{
    if (!renderer->outdated)
        scheduler.outdated = g_list_prepend(scheduler.outdated, renderer);
    renderer->outdated = true;
    schedule();
}

bool hs_panel_renderer_is_up_to_date(const HsPanelRenderer *renderer)
{
    return !renderer->outdated && !is_in_batch(renderer);
}

const HsPicture *hs_panel_renderer_picture(const HsPanelRenderer *renderer)
{
    return &renderer->picture;
}

const HsPlot *hs_panel_renderer_lock(HsPanelRenderer *renderer, bool wait)
{
    if (renderer->picture.texture == NULL)
        return NULL;
    if (wait)
        g_mutex_lock(&renderer->lock);
    return wait || g_mutex_trylock(&renderer->lock) ? renderer->plot : NULL;
}

void hs_panel_renderer_unlock(HsPanelRenderer *renderer)
{
    g_mutex_unlock(&renderer->lock);
}
