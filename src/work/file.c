#include "work/file.h"

#include "work/catalog.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <mntent.h>
#include <stdlib.h>

/* Room for a poster that carries a model, and yet an endless device is soon refused. */
enum {
    MAX_FILE_SIZE = 128 << 20
};

static GBytes *read_bytes(const char *path, int *failure)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    FILE *file = fopen(path, "rbe");
    uint8_t piece[BUFSIZ];

    if (file == NULL) {
        *failure = errno;
        return NULL;
    }
    while (!feof(file) && !ferror(file) && bytes->len <= MAX_FILE_SIZE)
        g_byte_array_append(bytes, piece, fread(piece, 1, sizeof piece, file));
    *failure = ferror(file) ? errno : bytes->len > MAX_FILE_SIZE ? EFBIG : 0;
    fclose(file);
    return *failure == 0 ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

GBytes *hs_file_read(const char *name, GError **error)
{
    if (hs_catalog_contains(name)) {
        char *text = hs_catalog_text(name);
        return g_bytes_new_take(text, strlen(text));
    }

    int failure = 0;
    g_autofree char *shown = g_filename_display_name(name);
    GBytes *bytes = read_bytes(name, &failure);

    if (bytes != NULL)
        return bytes;
    if (failure == ENOENT && strpbrk(name, "./") == NULL)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_NOENT,
                    _("“%s” is neither a model of the catalog nor a file."), shown);
    else
        g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(failure),
                    _("Could not read “%s”: %s."), shown, g_strerror(failure));
    return NULL;
}

static bool has_dos_line_ends(const char *path)
{
    int failure = 0;
    g_autoptr(GBytes) bytes = read_bytes(path, &failure);
    size_t size = 0;
    const char *data = bytes != NULL ? g_bytes_get_data(bytes, &size) : NULL;

    return size > 0 && memmem(data, size, "\r\n", 2) != NULL;
}

/* The file that a path leads to, through any symbolic links. */
static char *resolve(const char *path)
{
    char *resolved = realpath(path, NULL);

    return resolved != NULL ? resolved : g_strdup(path);
}

static bool fail_to_save(const char *path, GFileError code, const char *reason, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);

    /* Translators: a file name, then a sentence with the reason. */
    g_set_error(error, G_FILE_ERROR, code, _("Could not save “%s”. %s"), shown, reason);
    return false;
}

bool hs_file_check_replaceable(const char *path, GError **error)
{
    GStatBuf status;

    if (g_stat(path, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode))
        return fail_to_save(path, G_FILE_ERROR_ACCES, _("It is not an ordinary file."), error);
    return g_access(path, W_OK) == 0 ||
           fail_to_save(path, G_FILE_ERROR_ACCES, _("The file is read-only."), error);
}

/* GLib's own messages speak of the temporary file, which the user never named. */
static const char *explain(GFileError code, const char *otherwise)
{
    switch (code) {
    case G_FILE_ERROR_NOSPC:
        return _("The disk is full. Nothing on it was changed.");
    case G_FILE_ERROR_NOENT:
    case G_FILE_ERROR_NOTDIR:
        return _("Its folder does not exist.");
    case G_FILE_ERROR_ACCES:
    case G_FILE_ERROR_ROFS:
        return _("Its folder is read-only.");
    default:
        return otherwise;
    }
}

bool hs_file_replace(const char *path, GBytes *contents, GError **error)
{
    if (!hs_file_check_replaceable(path, error))
        return false;

    g_autofree char *target = resolve(path);
    g_autoptr(GError) failure = NULL;
    GStatBuf status;
    const bool exists = g_stat(target, &status) == 0;
    const int mode = exists ? (int)(status.st_mode & 0777) : 0666;
    if (!g_file_set_contents_full(
            target, g_bytes_get_data(contents, NULL), (gssize)g_bytes_get_size(contents),
            G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, mode, &failure))
        return fail_to_save(path, failure->code, explain(failure->code, failure->message), error);
    if (exists)
        g_chmod(target, mode); /* the umask may have taken some permissions away */
    return true;
}

static bool fail_with_errno(const char *path, GError **error)
{
    const int number = errno;
    const GFileError code = g_file_error_from_errno(number);

    return fail_to_save(path, code, explain(code, g_strerror(number)), error);
}

/* One of several files that are replaced together. */
typedef struct {
    char *target;
    char *backup; /* where the older file waits, or NULL */
    bool done;
} Replacement;

static bool back_up(Replacement *replacement, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(replacement->target);
    g_autofree char *backup = g_build_filename(folder, ".hopfscotch-XXXXXX", NULL);
    const int descriptor = g_mkstemp(backup);

    if (descriptor < 0)
        return fail_with_errno(path, error);
    g_close(descriptor, NULL);
    if (g_rename(replacement->target, backup) != 0) {
        fail_with_errno(path, error);
        g_unlink(backup);
        return false;
    }
    replacement->backup = g_steal_pointer(&backup);
    return true;
}

/* A link may lead to another file system, where nothing can be renamed to. */
static bool move(const char *source, const char *target, GError **error)
{
    if (g_rename(source, target) == 0)
        return true;
    if (errno != EXDEV)
        return fail_with_errno(target, error);

    g_autoptr(GBytes) contents = hs_file_read(source, error);
    return contents != NULL && hs_file_replace(target, contents, error);
}

static bool replace_one(Replacement *replacement, const char *path, const char *source,
                        GError **error)
{
    GStatBuf status;

    replacement->target = resolve(path);
    const bool exists = g_lstat(replacement->target, &status) == 0;
    replacement->done = hs_file_check_replaceable(path, error) &&
                        (!exists || back_up(replacement, path, error)) &&
                        move(source, replacement->target, error);
    if (replacement->done && exists && S_ISREG(status.st_mode))
        g_chmod(replacement->target, (int)(status.st_mode & 0777));
    return replacement->done;
}

bool hs_file_replace_all(size_t count, char *const *paths, char *const *sources, GError **error)
{
    g_autofree Replacement *replacements = g_new0(Replacement, count);
    size_t begun = 0;
    bool replaced = true;

    for (; replaced && begun < count; begun++)
        replaced = replace_one(&replacements[begun], paths[begun], sources[begun], error);
    while (begun-- > 0) {
        const Replacement *one = &replacements[begun];

        if (one->backup != NULL && replaced)
            g_unlink(one->backup);
        else if (one->backup != NULL)
            g_rename(one->backup, one->target);
        else if (one->done && !replaced)
            g_unlink(one->target);
        g_free(one->target);
        g_free(one->backup);
    }
    return replaced;
}

/* The portal shows a file as ID/NAME, or by-app/APP/ID/NAME, under its mount point. The files of a
 * folder that it has granted lie deeper. */
bool hs_file_is_lone_document(const char *path)
{
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *folder = resolve(parent);
    FILE *mounts = setmntent("/proc/self/mounts", "re");
    struct mntent mount;
    char line[2 * PATH_MAX];
    bool lone = false;

    if (mounts == NULL)
        return false;
    while (!lone && getmntent_r(mounts, &mount, line, sizeof line) != NULL)
        lone = g_str_equal(mount.mnt_type, "fuse.portal") &&
               g_str_has_prefix(folder, mount.mnt_dir) &&
               g_regex_match_simple("^(/by-app/[^/]+)?/[^/]+$", folder + strlen(mount.mnt_dir),
                                    G_REGEX_RAW, 0);
    endmntent(mounts);
    return lone;
}

bool hs_file_save(const char *path, const char *text, GError **error)
{
    GString *lines = g_string_new(text);

    if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && has_dos_line_ends(path))
        g_string_replace(lines, "\n", "\r\n", 0);

    g_autoptr(GBytes) contents = g_string_free_to_bytes(lines);
    return hs_file_replace(path, contents, error);
}
