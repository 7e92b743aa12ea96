/* A lecture: scenes of several models, in the order to present them.
 * docs/teaching.md describes the format. */
#pragma once

#include "work/work.h"

#define HS_LECTURE_EXTENSION "lecture"

typedef struct {
    char *title;      /* or NULL */
    GPtrArray *steps; /* of HsScene; never empty */
} HsLecture;

/* Reads the file and every model that it names, so that nothing can fail in front of a class.
 * An error starts with "FILE:LINE: ". */
HsLecture *hs_lecture_load(const char *path, HsDecoder decode, GError **error);

/* The lecture that is built in, in the user's language. */
HsLecture *hs_lecture_load_built_in(GError **error);

/* The scenes of a work, which may be NULL, with `settings` as step `*first`. They stand in for
 * those of `scene`, the one on show, or else get a step of their own before the others. */
HsLecture *hs_lecture_of_work(const HsWork *work, const HsScene *scene, const HsSettings *settings,
                              size_t *first);

void hs_lecture_free(HsLecture *lecture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsLecture, hs_lecture_free)

/* Whether a file has the name of a lecture. */
bool hs_lecture_is_named(const char *path);
