/* A copy of unsaved text in the user's state folder, which outlives a crash. */
#pragma once

#include <glib.h>

typedef struct HsRecoveryFile HsRecoveryFile;

HsRecoveryFile *hs_recovery_file_new(void);

/* A recovery file that no running program holds, or NULL. `path` receives the path of the
 * document's own file, or NULL. */
HsRecoveryFile *hs_recovery_file_recover(char **text, char **path);

/* These return at once, and reach the disk in order. `path` may be NULL. */
void hs_recovery_file_keep(HsRecoveryFile *recovery, const char *text, const char *path);
void hs_recovery_file_discard(HsRecoveryFile *recovery);

/* Waits for the disk. A recovery file that was not discarded can be recovered from then on. */
void hs_recovery_file_free(HsRecoveryFile *recovery);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsRecoveryFile, hs_recovery_file_free)
