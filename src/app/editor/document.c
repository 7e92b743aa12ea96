#include "app/editor/document.h"

#include "app/widgets.h"
#include "explore/opening.h"
#include "work/catalog.h"

#include <glib/gi18n-lib.h>

/* Long enough to pass over the half-typed names within a burst of typing. */
enum {
    TYPING_PAUSE_MS = 200
};

struct _HsDocument {
    GObject parent;
    HsExplorer *explorer;
    GtkTextBuffer *buffer;
    char *name;
    bool is_copy;
    bool editing;

    HsWork *work;
    GArray *diagnostics;
    bool has_errors;
    uint64_t revision, read_revision; /* of the text as it stands, and as last read */
    unsigned pause;                   /* the timeout that starts the next reading */
    bool is_reading;
};

G_DEFINE_FINAL_TYPE(HsDocument, hs_document, G_TYPE_OBJECT)

enum {
    PROP_TITLE = 1,
    PROP_EDITING,
    N_PROPERTIES
};
static GParamSpec *properties[N_PROPERTIES];

enum {
    OPENED,
    CHECKED,
    N_SIGNALS
};
static unsigned signals[N_SIGNALS];

/* One reading of the text, which any thread may do. */
typedef struct {
    char *text, *file_name;
    uint64_t revision;
    HsSettings *before; /* what the text opened with before this edit, or NULL */
    bool is_explored;   /* whether the user has changed a setting since, so that axes must stay */
    HsWork *work;       /* NULL if the text has errors */
    GArray *diagnostics;
} Reading;

static bool explorer_shows_work(HsDocument *self)
{
    return self->work != NULL && hs_explorer_get_model(self->explorer) == self->work->model;
}

static Reading *reading_new(HsDocument *self)
{
    Reading *reading = g_new0(Reading, 1);

    reading->text = hs_document_dup_text(self);
    reading->file_name = g_filename_display_name(self->name != NULL ? self->name : "model.ode");
    reading->revision = self->revision;
    if (explorer_shows_work(self)) {
        reading->before = hs_settings_copy(self->work->settings);
        reading->is_explored = hs_explorer_has_steps(self->explorer);
    }
    return reading;
}

static void reading_free(Reading *reading)
{
    g_free(reading->text);
    g_free(reading->file_name);
    hs_settings_free(reading->before);
    g_clear_pointer(&reading->work, hs_work_unref);
    g_clear_pointer(&reading->diagnostics, g_array_unref);
    g_free(reading);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reading, reading_free)

static void reading_run(Reading *reading)
{
    reading->work = hs_work_read(reading->text, reading->file_name, &reading->diagnostics, NULL);
    if (reading->work != NULL)
        hs_opening_prepare(reading->work, reading->before, reading->is_explored);
}

/* `typed` says that the user made the change, which then overrules the sliders. */
static void take_work(HsDocument *self, HsWork *work, bool typed)
{
    const bool continues = explorer_shows_work(self);
    g_autoptr(HsWork) before = self->work;

    self->work = hs_work_ref(work);
    if (continues) {
        const HsSettings *own = hs_explorer_get_settings(self->explorer);
        g_autoptr(HsSettings) settings =
            typed ? hs_work_follow_edit(own, hs_explorer_get_scene(self->explorer), before, work)
                  : hs_work_carry_over(own, work);
        hs_explorer_revise(self->explorer, settings, work);
    } else {
        hs_explorer_apply(self->explorer, work->settings);
    }
}

static void take_reading(HsDocument *self, const Reading *reading, bool typed)
{
    g_array_unref(self->diagnostics);
    self->diagnostics = g_array_ref(reading->diagnostics);
    self->read_revision = reading->revision;
    self->has_errors = reading->work == NULL;
    if (reading->work != NULL)
        take_work(self, reading->work, typed);
    else if (self->work == NULL)
        g_object_set(self, "editing", TRUE, NULL);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_TITLE]);
    g_signal_emit(self, signals[CHECKED], 0);
}

static void read_now(HsDocument *self, bool typed)
{
    if (hs_document_is_checked(self))
        return;

    g_autoptr(Reading) reading = reading_new(self);
    reading_run(reading);
    take_reading(self, reading, typed);
}

static void read_in_thread(GTask *task, G_GNUC_UNUSED void *source, void *reading,
                           G_GNUC_UNUSED GCancellable *cancellable)
{
    reading_run(reading);
    g_task_return_boolean(task, TRUE);
}

static void start_reading(HsDocument *self);

static void on_read(GObject *source, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
    HsDocument *self = HS_DOCUMENT(source);
    const Reading *reading = g_task_get_task_data(G_TASK(result));

    self->is_reading = false;
    if (reading->revision == self->revision && !hs_document_is_checked(self))
        take_reading(self, reading, true);
    else if (self->pause == 0)
        start_reading(self);
}

static void start_reading(HsDocument *self)
{
    if (self->is_reading || hs_document_is_checked(self))
        return;

    g_autoptr(GTask) task = g_task_new(self, NULL, on_read, NULL);
    self->is_reading = true;
    g_task_set_task_data(task, reading_new(self), (GDestroyNotify)reading_free);
    g_task_run_in_thread(task, read_in_thread);
}

static void on_pause(void *data)
{
    HsDocument *self = data;

    self->pause = 0;
    start_reading(self);
}

static void on_text_changed(HsDocument *self)
{
    self->revision++;
    g_clear_handle_id(&self->pause, g_source_remove);
    self->pause = g_timeout_add_once(TYPING_PAUSE_MS, on_pause, self);
}

static void on_modified_changed(HsDocument *self)
{
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_TITLE]);
}

static void set_origin(HsDocument *self, HsOrigin origin)
{
    g_autofree char *old_name = self->name;

    self->name = g_strdup(origin.name);
    self->is_copy = origin.is_copy || origin.name == NULL;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_TITLE]);
    g_signal_emit(self, signals[OPENED], 0);
}

static void replace_text(HsDocument *self, const char *text, HsOrigin origin)
{
    GtkTextIter start;

    gtk_text_buffer_begin_irreversible_action(self->buffer);
    gtk_text_buffer_set_text(self->buffer, text, -1);
    gtk_text_buffer_end_irreversible_action(self->buffer);
    gtk_text_buffer_get_start_iter(self->buffer, &start);
    gtk_text_buffer_place_cursor(self->buffer, &start);
    gtk_text_buffer_set_modified(self->buffer, FALSE);
    g_clear_pointer(&self->work, hs_work_unref);
    set_origin(self, origin);
}

void hs_document_open_work(HsDocument *self, HsWork *work, HsOrigin origin)
{
    g_autoptr(HsWork) kept = hs_work_ref(work);

    replace_text(self, work->model->text, origin);
    take_reading(
        self,
        &(Reading){.revision = self->revision, .work = kept, .diagnostics = work->diagnostics},
        false);
}

void hs_document_open_text(HsDocument *self, const char *text, HsOrigin origin)
{
    replace_text(self, text, origin);
    self->revision++; /* an empty text that replaces another is no change to the buffer */
    start_reading(self);
}

/* Only the stretch that differs is replaced, so that the cursor and the view stay put. */
static void change_text(HsDocument *self, const char *text)
{
    g_autofree char *present = hs_document_dup_text(self);
    const char *old_start = present;
    const char *old_end = present + strlen(present);
    const char *end = text + strlen(text);

    for (; *text != '\0' && g_utf8_get_char(text) == g_utf8_get_char(old_start);
         text = g_utf8_next_char(text))
        old_start = g_utf8_next_char(old_start);
    for (; end > text && old_end > old_start &&
           g_utf8_get_char(g_utf8_prev_char(end)) == g_utf8_get_char(g_utf8_prev_char(old_end));
         end = g_utf8_prev_char(end))
        old_end = g_utf8_prev_char(old_end);

    GtkTextIter from;
    GtkTextIter to;
    gtk_text_buffer_get_iter_at_offset(self->buffer, &from,
                                       (int)g_utf8_pointer_to_offset(present, old_start));
    gtk_text_buffer_get_iter_at_offset(self->buffer, &to,
                                       (int)g_utf8_pointer_to_offset(present, old_end));
    gtk_text_buffer_begin_user_action(self->buffer);
    gtk_text_buffer_delete(self->buffer, &from, &to);
    if (end > text)
        gtk_text_buffer_insert(self->buffer, &from, text, (int)(end - text));
    gtk_text_buffer_end_user_action(self->buffer);
}

void hs_document_edit(HsDocument *self, const char *text)
{
    change_text(self, text);
    start_reading(self);
}

bool hs_document_save(HsDocument *self, const char *path, GError **error)
{
    read_now(self, true);

    g_autoptr(HsSettings) settings = hs_explorer_copy_for_saving(self->explorer);
    g_autofree char *text = hs_document_is_in_step(self)
                                ? hs_work_write(settings, NULL, hs_span_to_suit)
                                : hs_document_dup_text(self);
    if (!hs_file_save(path, text, error))
        return false;
    change_text(self, text);
    gtk_text_buffer_set_modified(self->buffer, FALSE);
    read_now(self, false);
    set_origin(self, (HsOrigin){path, false});
    return true;
}

void hs_document_set_scenes(HsDocument *self, const GPtrArray *scenes)
{
    g_return_if_fail(hs_document_is_in_step(self));

    g_autofree char *text = hs_work_write(self->work->settings, scenes, hs_span_to_suit);
    change_text(self, text);
    read_now(self, false);
}

HsExplorer *hs_document_get_explorer(HsDocument *self)
{
    return self->explorer;
}

GtkTextBuffer *hs_document_get_buffer(HsDocument *self)
{
    return self->buffer;
}

char *hs_document_dup_text(HsDocument *self)
{
    char *text = NULL;

    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

HsOrigin hs_document_get_origin(HsDocument *self)
{
    return (HsOrigin){self->name, self->is_copy};
}

bool hs_document_is_modified(HsDocument *self)
{
    return gtk_text_buffer_get_modified(self->buffer);
}

HsWork *hs_document_get_work(HsDocument *self)
{
    return self->work;
}

bool hs_document_is_checked(HsDocument *self)
{
    return self->read_revision == self->revision;
}

bool hs_document_has_errors(HsDocument *self)
{
    return self->has_errors;
}

bool hs_document_is_in_step(HsDocument *self)
{
    return hs_document_is_checked(self) && !self->has_errors && explorer_shows_work(self);
}

const GArray *hs_document_get_diagnostics(HsDocument *self)
{
    return self->diagnostics;
}

char *hs_document_dup_name(HsDocument *self)
{
    if (self->name != NULL && !hs_catalog_contains(self->name))
        return g_filename_display_basename(self->name);
    if (self->work != NULL && self->work->model->title != NULL)
        return g_strdup(self->work->model->title);
    return g_strdup(_("New Model"));
}

static void get_property(GObject *object, unsigned id, GValue *value,
                         G_GNUC_UNUSED GParamSpec *spec)
{
    HsDocument *self = HS_DOCUMENT(object);

    if (id == PROP_EDITING) {
        g_value_set_boolean(value, self->editing);
    } else {
        g_autofree char *name = hs_document_dup_name(self);
        g_value_take_string(value,
                            g_strconcat(hs_document_is_modified(self) ? "• " : "", name, NULL));
    }
}

static void set_property(GObject *object, G_GNUC_UNUSED unsigned id, const GValue *value,
                         G_GNUC_UNUSED GParamSpec *spec)
{
    HS_DOCUMENT(object)->editing = g_value_get_boolean(value);
}

static void finalize(GObject *object)
{
    HsDocument *self = HS_DOCUMENT(object);

    g_clear_handle_id(&self->pause, g_source_remove);
    g_object_unref(self->explorer);
    g_object_unref(self->buffer);
    g_free(self->name);
    g_clear_pointer(&self->work, hs_work_unref);
    g_array_unref(self->diagnostics);
    G_OBJECT_CLASS(hs_document_parent_class)->finalize(object);
}

static void hs_document_class_init(HsDocumentClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);

    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->finalize = finalize;

    properties[PROP_TITLE] = g_param_spec_string("title", NULL, NULL, NULL, G_PARAM_READABLE);
    properties[PROP_EDITING] =
        g_param_spec_boolean("editing", NULL, NULL, FALSE, G_PARAM_READWRITE);
    g_object_class_install_properties(object_class, N_PROPERTIES, properties);

    signals[OPENED] = g_signal_new("opened", HS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
    signals[CHECKED] = g_signal_new("checked", HS_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
    gtk_source_init();
}

static void hs_document_init(HsDocument *self)
{
    self->buffer = GTK_TEXT_BUFFER(gtk_source_buffer_new(NULL));
    self->diagnostics = g_array_new(FALSE, FALSE, sizeof(HsDiagnostic));
    self->is_copy = true;
    hs_follow(self->buffer, "changed", on_text_changed, self);
    hs_follow(self->buffer, "modified-changed", on_modified_changed, self);
}

HsDocument *hs_document_new(HsExplorer *explorer)
{
    HsDocument *self = g_object_new(HS_TYPE_DOCUMENT, NULL);

    self->explorer = g_object_ref(explorer);
    return self;
}
