/* Saved work: an `.ode` text as a model, the settings that it opens with, and its scenes.
 * docs/saved-work.md describes the format. A work is immutable and reference-counted. */
#pragma once

#include "work/file.h"
#include "work/scene.h"

typedef struct {
    HsModel *model;
    HsSettings *settings; /* to open with; use these rather than hs_settings_new() */
    GPtrArray *scenes;    /* of HsScene */
    GArray *diagnostics;  /* of HsDiagnostic: the model's, then those about saved settings */
    bool is_newer;        /* saved in a later format, of which only a part may be understood */
} HsWork;

/* As hs_model_read(). Only the model can make it fail: a bad saved setting is a warning. */
HsWork *hs_work_read(const char *text, const char *file_name, GArray **diagnostics, GError **error);

/* `name` is a catalog id or a path. `decode` is hs_model_decode(), or one that knows more files. */
HsWork *hs_work_load(const char *name, HsDecoder decode, GError **error);

HsWork *hs_work_ref(HsWork *work);
void hs_work_unref(HsWork *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsWork, hs_work_unref)

/* The error for an unknown id lists the known ones. */
const HsScene *hs_work_find_scene(const HsWork *work, const char *id, GError **error);

/* The span of time that suits a model. It takes an analysis, so pass hs_span_to_suit(). */
typedef double (*HsSpanFunc)(HsModel *model);

/* The text of the settings' model, changed only as far as it must be to open with these settings
 * and hold these scenes, which are of the same model. NULL for `scenes` keeps those of the text. */
char *hs_work_write(const HsSettings *settings, const GPtrArray *scenes, HsSpanFunc span_to_suit);

/* Settings for another reading of a text: by name, all of them that its model has room for. */
HsSettings *hs_work_carry_over(const HsSettings *settings, const HsWork *work);

/* The same for an edit from `before`, which the settings belong to, into `after`. What the edit
 * changed is taken from the text, be it in the model or in `scene`, the one on show or NULL. */
HsSettings *hs_work_follow_edit(const HsSettings *settings, const HsScene *scene,
                                const HsWork *before, const HsWork *after);

/* A line of saved work, such as "scale" with "series y log". A "run" is added to those there are.
 */
bool hs_work_apply_line(HsSettings *settings, const char *keyword, const char *text,
                        GError **error);
