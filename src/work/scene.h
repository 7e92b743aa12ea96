/* A scene: a named setting of a model, with the words that go with it. */
#pragma once

#include "work/settings.h"

/* A parameter to play from one value to another, upwards or downwards. */
typedef struct {
    size_t parameter; /* HS_NONE if there is nothing to play */
    double from, to;
} HsScenePlay;

typedef struct HsScene {
    char *id; /* one word, unique in its file */
    char *title;
    char *caption; /* or NULL */
    char *source;  /* or NULL */
    HsSettings *settings;
    GArray *sliders; /* of size_t: the parameters to offer when presenting; empty if not chosen */
    HsScenePlay play;
    bool is_xpp_set; /* it stands for a `set` line, which only an edit of the text changes */
} HsScene;

/* Copies the settings. */
HsScene *hs_scene_new(const char *id, const char *title, const HsSettings *settings);
HsScene *hs_scene_copy(const HsScene *scene);
void hs_scene_free(HsScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsScene, hs_scene_free)

/* A list of scenes is a GPtrArray that owns them. */
GPtrArray *hs_scenes_new(void);
GPtrArray *hs_scenes_copy(const GPtrArray *scenes);

/* The index of the scene with this id, or HS_NONE. */
size_t hs_scenes_find(const GPtrArray *scenes, const char *id);

/* An id made from a title, such as "past-the-onset", that no scene of the list has. */
char *hs_scenes_make_id(const GPtrArray *scenes, const char *title);
