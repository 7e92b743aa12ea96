/* The `#:` lines of saved work. Private to this folder.
 *
 * The lines fall into blocks: first those that the file opens with, then one block for each scene.
 * A block says how its settings differ from the model's defaults. */
#pragma once

#include "work/scene.h"

#define HS_FORMAT_VERSION 2
#define HS_FORMAT_NOTHING "-" /* stands for a name or a range that is not chosen */
#define HS_FORMAT_MORE "+"    /* the keyword of a line that continues the line above */
#define HS_FORMAT_HYPHEN "%-" /* ends a line that the next continues without a space */

enum {
    HS_FORMAT_MAX_SCENES = 500,
    HS_FORMAT_MAX_RUNS = 100,
    HS_FORMAT_MAX_LINE_BYTES = 900, /* XPP takes what follows byte 1024 for another statement */
};

/* What a directive is about. A topic's lines are kept, or written anew, all together. */
typedef enum {
    HS_TOPIC_FORMAT,
    HS_TOPIC_SCENE,
    HS_TOPIC_CAPTION,
    HS_TOPIC_CITE,
    HS_TOPIC_VALUES, /* with the ranges, which widen to hold them */
    HS_TOPIC_RUNS,
    HS_TOPIC_PINS,
    HS_TOPIC_SPAN,
    HS_TOPIC_HELD_TIME,
    HS_TOPIC_PANELS,
    HS_TOPIC_AXES,
    HS_TOPIC_CHOICES,
    HS_TOPIC_VIEWS,
    HS_TOPIC_OPTIONS,
    HS_TOPIC_STYLES,
    HS_TOPIC_PAGE,
    HS_TOPIC_SLIDERS,
    HS_TOPIC_PLAY,
    HS_TOPIC_NONE, /* not understood: the line has no effect, and stays as it is */
} HsTopic;

typedef struct {
    size_t first_line, last_line;
    HsTopic topic;
} HsStatement;

typedef struct {
    HsScene *scene;     /* in the opening block, its id is NULL */
    GArray *statements; /* of HsStatement */
    bool has_runs;      /* whether a `run` line has replaced the model's own run */
    unsigned format;    /* the version that its `format` line names, or 0 */
} HsBlock;

/* blocks.c */

/* An array of HsBlock, never empty. `warnings` may be NULL. */
GPtrArray *hs_blocks_read(HsModel *model, GArray *warnings);

GPtrArray *hs_blocks_take_scenes(GPtrArray *blocks);

GArray *hs_diagnostics_copy(const GArray *diagnostics);
void hs_diagnostics_warn(GArray *warnings, HsPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* carry-over.c */

/* Whether each parameter that both models have has the same value in both. */
bool hs_models_share_defaults(const HsModel *a, const HsModel *b);

/* directive-read.c */

/* Applies a directive to a block, wholly or not at all. */
HsTopic hs_directive_read(HsBlock *block, const char *keyword, const char *text, GError **error);

/* The parameter or else the variable with this name, giving HS_NONE for the other. */
void hs_directive_find_name(const HsModel *model, const char *name, size_t *parameter,
                            size_t *variable);

/* option-read.c */

/* The same for the directives that edit a figure. */
HsTopic hs_option_read(HsSettings *settings, const char *keyword, const char *text, GError **error);

/* directive-write.c */

/* The earliest version of the format that can hold the scene. */
unsigned hs_format_needed(const HsScene *scene, const HsSettings *defaults);

/* The lines, each ending in \n, that take `defaults` to the scene on one topic but the format. */
char *hs_topic_write(HsTopic topic, const HsScene *scene, const HsSettings *defaults);

/* xpp-set.c */

/* Appends a scene for each XPP `set`. */
void hs_xpp_sets_read(HsModel *model, GPtrArray *scenes, GArray *warnings);
