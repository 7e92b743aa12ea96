/* Saving and exporting as in a Flatpak, through the real document portal on a bus of the test's
 * own. The paths that it grants are given to the window's file dialog. */
#include "app/harness.h"
#include "export/export.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/prctl.h>

#define APP_ID "io.github.hopfscotch.Hopfscotch"
#define DOCUMENTS "org.freedesktop.portal.Documents"

/* Hidden, or the file dialog would list the mount, and warn that it has no size. */
#define RUNTIME ".run"

static const char portal_program[] = "/usr/libexec/xdg-document-portal";

/* In the order of the export dialog's list. */
enum {
    SVG = 1,
    FRAMES = 4,
    MP4 = 5
};

static struct {
    const char *obstacle; /* why there is no portal, or NULL */
    GSubprocess *bus, *daemon;
    GDBusConnection *connection;
} portal;

static void die_with_parent(G_GNUC_UNUSED void *data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

/* NULL if the portal does not answer. */
static GVariant *call(const char *method, GVariant *arguments, GUnixFDList *descriptors)
{
    return g_dbus_connection_call_with_unix_fd_list_sync(
        portal.connection, DOCUMENTS, "/org/freedesktop/portal/documents", DOCUMENTS, method,
        arguments, NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, -1, descriptors, NULL, NULL, NULL);
}

static bool is_mounted(void)
{
    g_autoptr(GVariant) answer = call("GetMountPoint", NULL, NULL);

    return answer != NULL;
}

static void start_portal(void)
{
    g_autofree char *runtime = harness_path(RUNTIME);
    g_autofree char *listen = g_strconcat("--address=unix:dir=", runtime, NULL);
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autoptr(GError) error = NULL;

    g_assert_cmpint(g_mkdir(runtime, 0700), ==, 0);
    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    g_subprocess_launcher_setenv(launcher, "XDG_RUNTIME_DIR", runtime, TRUE);
    g_subprocess_launcher_unsetenv(launcher, "G_DEBUG");
    portal.bus = g_subprocess_launcher_spawn(launcher, &error, "dbus-daemon", "--session",
                                             "--print-address", listen, NULL);
    g_assert_no_error(error);

    g_autoptr(GDataInputStream) output =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(portal.bus));
    g_autofree char *address = g_data_input_stream_read_line(output, NULL, NULL, NULL);
    g_assert_nonnull(address);
    portal.connection =
        g_dbus_connection_new_for_address_sync(address,
                                               G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                                   G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                               NULL, NULL, &error);
    g_assert_no_error(error);
    g_subprocess_launcher_setenv(launcher, "DBUS_SESSION_BUS_ADDRESS", address, TRUE);
    portal.daemon = g_subprocess_launcher_spawn(launcher, &error, portal_program, NULL);
    g_assert_no_error(error);

    /* It exits if it cannot mount its file system. */
    wait_until(is_mounted() || g_subprocess_get_identifier(portal.daemon) == NULL);
    if (!is_mounted())
        portal.obstacle = "The document portal cannot mount a FUSE file system here";
}

static void stop(GSubprocess *process)
{
    g_subprocess_send_signal(process, SIGTERM);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

static bool lacks_portal(void)
{
    if (portal.obstacle != NULL)
        g_test_skip(portal.obstacle);
    return portal.obstacle != NULL;
}

/* Where the application sees a file of the host's folder, or that folder if `name` is NULL. */
static char *grant(const char *folder, const char *name)
{
    static const char *const permissions[] = {"read", "write", NULL};
    const guint32 as_folder = 8;
    const int descriptor = open(folder, O_PATH | O_CLOEXEC);
    g_autoptr(GUnixFDList) descriptors = g_unix_fd_list_new_from_array(&descriptor, 1);
    g_autoptr(GVariant) answer =
        name != NULL
            ? call("AddNamedFull", g_variant_new("(h^ayus^as)", 0, name, 0, APP_ID, permissions),
                   descriptors)
            : call("AddFull",
                   g_variant_new_parsed("([handle 0], %u, %s, %^as)", as_folder, APP_ID,
                                        permissions),
                   descriptors);
    g_assert_nonnull(answer);

    g_autoptr(GVariant) ids = g_variant_get_child_value(answer, 0);
    g_autoptr(GVariant) id = name != NULL ? g_variant_ref(ids) : g_variant_get_child_value(ids, 0);
    g_autofree char *root = harness_path(RUNTIME "/doc/by-app/" APP_ID);
    g_autofree char *folder_name = g_path_get_basename(folder);
    return g_build_filename(root, g_variant_get_string(id, NULL), name != NULL ? name : folder_name,
                            NULL);
}

static char *new_folder(const char *name)
{
    char *folder = harness_path(name);

    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    return folder;
}

static char *read_file(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *contents = NULL;

    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

static void assert_holds(const char *folder, const char *name, const char *pattern)
{
    g_autofree char *contents = read_file(folder, name);

    assert_matches(contents, pattern);
}

static void assert_count(const char *folder, unsigned count)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    unsigned found = 0;

    while (g_dir_read_name(entries) != NULL)
        found++;
    g_assert_cmpuint(found, ==, count);
}

static void test_edit_outside(void)
{
    if (lacks_portal())
        return;

    g_autofree char *folder = new_folder("edited");
    g_autofree char *on_host = g_build_filename(folder, "model.ode", NULL);
    g_assert_true(g_file_set_contents(on_host, "x'=-r*x\npar r=1\n", -1, NULL));
    g_autofree char *path = grant(folder, "model.ode");
    HsWindow *window = harness_open("may", NULL);
    HsDocument *document = hs_window_get_document(window);

    gtk_widget_activate_action(GTK_WIDGET(window), "doc.load", "s", path);
    wait_until(harness_settings(window)->model->n == 1);
    harness_settle(window);

    /* The window's own saves are no edits from outside. */
    for (int k = 0; k < 2; k++) {
        harness_enter(hs_slider_row_get_field(harness_row(window, "r")), k == 0 ? "1.5" : "0.5");
        harness_key("<Control>s");
        assert_holds(folder, "model.ode", k == 0 ? "*r=1.5*" : "*r=0.5*");
    }

    g_assert_true(g_file_set_contents(on_host, "x'=-r*x\npar r=2\n", -1, NULL));
    g_object_notify(G_OBJECT(window), "is-active");
    wait_until(harness_value(window, "r") == 2);

    hs_document_edit(document, "x'=-r*x\npar r=2\n# mine\n");
    g_assert_true(g_file_set_contents(on_host, "x'=-r*x\npar r=2\n# theirs\n", -1, NULL));
    harness_key("<Control>s");
    harness_await(GTK_TYPE_LABEL, "Overwrite the File?");
    assert_holds(folder, "model.ode", "*# theirs*");
    harness_click_button("Overwrite");
    wait_until(!hs_document_is_modified(document));
    assert_holds(folder, "model.ode", "*# mine*");
    assert_count(folder, 1);
    harness_close(window);
}

static HsWindow *export_to(unsigned kind, const char *folder, const char *name)
{
    HsWindow *window = harness_open("hutchinson", NULL);
    g_autofree char *path = grant(folder, name);

    gtk_widget_grab_focus(GTK_WIDGET(harness_panel(window, HS_PANEL_SERIES)));
    harness_key("<Control><Shift>e");
    gtk_drop_down_set_selected(harness_await(GTK_TYPE_DROP_DOWN, "kind"), kind);
    if (kind >= FRAMES)
        harness_enter(harness_await(HS_TYPE_NUMBER_FIELD, "frames"), "2");
    harness_click_button("Export…");
    harness_choose_file(path);
    return window;
}

static void finish_export(HsWindow *window)
{
    wait_until(harness_top_window() == GTK_WINDOW(window));
    harness_close(window);
}

static void test_name_without_ending(void)
{
    if (lacks_portal())
        return;

    g_autofree char *folder = new_folder("bare");
    finish_export(export_to(SVG, folder, "figure"));
    assert_holds(folder, "figure", "*<svg*</svg>*");
    assert_count(folder, 1);
}

static void test_movie(void)
{
    if (lacks_portal())
        return;

    g_autofree char *folder = new_folder("movie");
    finish_export(export_to(MP4, folder, "sweep.mp4"));

    g_autofree char *movie = read_file(folder, "sweep.mp4");
    g_assert_cmpmem(movie + 4, 4, "ftyp", 4);
    assert_count(folder, 1);
}

static void test_frames(void)
{
    if (lacks_portal())
        return;

    g_autofree char *folder = new_folder("frames");
    g_autofree char *older = g_build_filename(folder, "sweep-0001.png", NULL);
    g_autofree char *granted = grant(folder, NULL);
    g_assert_true(g_file_set_contents(older, "old", -1, NULL));

    HsWindow *window = export_to(FRAMES, folder, "sweep");
    harness_choose_file(granted);
    finish_export(window);
    assert_holds(folder, "sweep-0001.png", "?PNG*");
    assert_holds(folder, "sweep-0002.png", "?PNG*");
    assert_count(folder, 2);
}

/* As on the command line, where there is no one to ask for a folder. */
static void test_frames_beside_a_document(void)
{
    if (lacks_portal())
        return;

    g_autofree char *folder = new_folder("refused");
    g_autofree char *path = grant(folder, "sweep.png");
    g_autoptr(HsSettings) settings = test_settings("hutchinson", NULL);
    g_autoptr(GError) error = NULL;
    const HsFigure figure = hs_figure_default(HS_PANELS(HS_PANEL_SERIES));
    const HsMovie movie = {test_axis(settings->model, "tau", 1, 2), 2, 24};

    g_assert_false(
        hs_export_movie(&figure, settings, &movie, HS_FORMAT_PNG, path, NULL, NULL, NULL, &error));
    assert_matches(error->message, "*need a folder*");
    assert_count(folder, 0);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    start_portal();
    g_test_add_func("/portal/edit-outside", test_edit_outside);
    g_test_add_func("/portal/name-without-ending", test_name_without_ending);
    g_test_add_func("/portal/movie", test_movie);
    g_test_add_func("/portal/frames", test_frames);
    g_test_add_func("/portal/frames-beside-a-document", test_frames_beside_a_document);

    const int status = g_test_run();
    stop(portal.daemon);
    g_object_unref(portal.connection);
    stop(portal.bus);
    return status;
}
