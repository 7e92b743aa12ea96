/* Models from the disk, and models and figures to it. */
#pragma once

#include "model/basics.h"

/* Turns a file's bytes into a model's text, as hs_model_decode() does. */
typedef char *(*HsDecoder)(GBytes *bytes, const char *file_name, GError **error);

/* `name` is a catalog id or a path. */
GBytes *hs_file_read(const char *name, GError **error);

/* Fails if the path names a read-only file, or anything but an ordinary one. */
bool hs_file_check_replaceable(const char *path, GError **error);

/* Replaces the file all at once, or not at all. A file that is there already keeps its
 * permissions, and a symbolic link keeps pointing to it. */
bool hs_file_replace(const char *path, GBytes *contents, GError **error);

/* The same for a text, which takes the file's kind of line ends. */
bool hs_file_save(const char *path, const char *text, GError **error);

/* Moves each source to its path on the same terms. If one fails, every path is left as it was. */
bool hs_file_replace_all(size_t count, char *const *paths, char *const *sources, GError **error);

/* Whether the document portal, as in a Flatpak, has granted this one name and not its folder.
 * Whatever is written beside it under another name never reaches the user. */
bool hs_file_is_lone_document(const char *path);
