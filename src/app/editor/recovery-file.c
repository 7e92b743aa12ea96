/* Each recovery file is a folder with the file `model.ode`, and `path` if the text has a file of
 * its own. Its owner holds a lock on the folder, which the system releases however the owner ends.
 */
#include "app/editor/recovery-file.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdbool.h>
#include <sys/file.h>

struct HsRecoveryFile {
    char *folder, *text_file, *path_file;
    int lock; /* the folder's descriptor, or −1 while there is none */
    GThreadPool *writer;
};

/* What the disk should hold next: nothing, if `text` is NULL. */
typedef struct {
    char *text, *path;
} Contents;

static char *recovery_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), GETTEXT_PACKAGE, "drafts", NULL);
}

static void unlock(HsRecoveryFile *recovery)
{
    if (recovery->lock >= 0)
        g_close(recovery->lock, NULL);
    recovery->lock = -1;
}

static bool lock(HsRecoveryFile *recovery)
{
    recovery->lock = g_open(recovery->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
    if (recovery->lock >= 0 && flock(recovery->lock, LOCK_EX | LOCK_NB) != 0)
        unlock(recovery);
    return recovery->lock >= 0;
}

static void store(HsRecoveryFile *recovery, const Contents *contents)
{
    g_autoptr(GError) error = NULL;

    if (recovery->lock < 0 && g_mkdir_with_parents(recovery->folder, 0700) == 0)
        lock(recovery);
    if (contents->path != NULL)
        g_file_set_contents(recovery->path_file, contents->path, -1, NULL);
    else
        g_unlink(recovery->path_file);
    if (!g_file_set_contents(recovery->text_file, contents->text, -1, &error))
        g_message("No draft is kept: %s", error->message);
}

static void write_contents(void *data, void *user_data)
{
    Contents *contents = data;
    HsRecoveryFile *recovery = user_data;

    if (contents->text != NULL) {
        store(recovery, contents);
    } else {
        g_unlink(recovery->text_file);
        g_unlink(recovery->path_file);
        g_rmdir(recovery->folder);
        unlock(recovery);
    }
    g_free(contents->text);
    g_free(contents->path);
    g_free(contents);
}

static HsRecoveryFile *recovery_new_named(const char *name)
{
    g_autofree char *parent = recovery_folder();
    HsRecoveryFile *recovery = g_new0(HsRecoveryFile, 1);

    recovery->folder = g_build_filename(parent, name, NULL);
    recovery->text_file = g_build_filename(recovery->folder, "model.ode", NULL);
    recovery->path_file = g_build_filename(recovery->folder, "path", NULL);
    recovery->lock = -1;
    recovery->writer = g_thread_pool_new(write_contents, recovery, 1, FALSE, NULL);
    return recovery;
}

HsRecoveryFile *hs_recovery_file_new(void)
{
    g_autofree char *name = g_uuid_string_random();

    return recovery_new_named(name);
}

HsRecoveryFile *hs_recovery_file_recover(char **text, char **path)
{
    g_autofree char *parent = recovery_folder();
    g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
    const char *name = NULL;

    while (entries != NULL && (name = g_dir_read_name(entries)) != NULL) {
        g_autoptr(HsRecoveryFile) recovery = recovery_new_named(name);
        g_autofree char *found = NULL;
        if (lock(recovery) && g_file_get_contents(recovery->text_file, &found, NULL, NULL)) {
            *text = g_utf8_make_valid(found, -1);
            g_file_get_contents(recovery->path_file, path, NULL, NULL);
            return g_steal_pointer(&recovery);
        }
    }
    return NULL;
}

void hs_recovery_file_keep(HsRecoveryFile *recovery, const char *text, const char *path)
{
    Contents *contents = g_new(Contents, 1);

    *contents = (Contents){g_strdup(text), g_strdup(path)};
    g_thread_pool_push(recovery->writer, contents, NULL);
}

void hs_recovery_file_discard(HsRecoveryFile *recovery)
{
    g_thread_pool_push(recovery->writer, g_new0(Contents, 1), NULL);
}

void hs_recovery_file_free(HsRecoveryFile *recovery)
{
    g_thread_pool_free(recovery->writer, FALSE, TRUE);
    unlock(recovery);
    g_free(recovery->folder);
    g_free(recovery->text_file);
    g_free(recovery->path_file);
    g_free(recovery);
}
