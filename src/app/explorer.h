/* The state that all widgets of a window share: the settings, what is known about them, and their
 * history. Widgets change the settings here and follow the signals, and know nothing of each other.
 *
 * Signals, without arguments:
 *   "model-changed"     the settings have another model; "settings-changed" follows
 *   "settings-changed"
 *   "snapshot-changed"
 *   "scene-changed"
 * Properties, to be watched with "notify": "can-undo", "can-redo", "dragging", "clock". */
#pragma once

#include "explore/snapshot.h"
#include "work/work.h"

#define HS_TYPE_EXPLORER (hs_explorer_get_type())
G_DECLARE_FINAL_TYPE(HsExplorer, hs_explorer, HS, EXPLORER, GObject)

HsExplorer *hs_explorer_new(const HsSettings *settings);

/* Never NULL, and valid until the next change. */
const HsSettings *hs_explorer_get_settings(HsExplorer *self);
HsModel *hs_explorer_get_model(HsExplorer *self);

/* The settings, with the focus named if saved work would not open on it otherwise. */
HsSettings *hs_explorer_copy_for_saving(HsExplorer *self);

/* The newest, or NULL before the first. It may lag behind the settings, even by a model, so
 * index it by its own settings. */
HsSnapshot *hs_explorer_get_snapshot(HsExplorer *self);

/* Whether the snapshot answers the present settings. Its slow parts may still be to come. */
bool hs_explorer_is_current(HsExplorer *self);

/* To change anything, alter a copy from hs_explorer_edit and pass it to hs_explorer_apply, which
 * copies it in turn. That is one step to undo. Another model clears the steps and the scene. */
HsSettings *hs_explorer_edit(HsExplorer *self);
void hs_explorer_apply(HsExplorer *self, const HsSettings *settings);
void hs_explorer_set_value(HsExplorer *self, size_t parameter, double value);

/* Takes settings for an edited text, `work`. The steps and the scene carry over to its model. */
void hs_explorer_revise(HsExplorer *self, const HsSettings *settings, const HsWork *work);

/* Chooses the settings' panels, as turning to a page does. It is no step to undo. */
void hs_explorer_set_panels(HsExplorer *self, HsPanels panels);

/* All changes between these calls are one step to undo, and axes hold still. They nest. */
void hs_explorer_begin_drag(HsExplorer *self);
void hs_explorer_end_drag(HsExplorer *self);
bool hs_explorer_is_dragging(HsExplorer *self);

/* A drag that the program makes. Nobody can let go to refit the axes, so they widen as needed. */
void hs_explorer_set_sweeping(HsExplorer *self, bool sweeping);
bool hs_explorer_is_sweeping(HsExplorer *self);

/* Begins or prolongs a drag that ends by itself after a pause: for keys and the wheel. */
void hs_explorer_drag_briefly(HsExplorer *self);

/* Whether there is a step to undo or to redo. */
bool hs_explorer_has_steps(HsExplorer *self);
void hs_explorer_undo(HsExplorer *self);
void hs_explorer_redo(HsExplorer *self);

/* Only watched panels are computed, or the settings' own while there are none. Calls nest. */
void hs_explorer_watch(HsExplorer *self, HsPanel panel);
void hs_explorer_unwatch(HsExplorer *self, HsPanel panel);

/* Tells the worker the axes that the phase portrait has fitted, for its nullclines to cover. */
void hs_explorer_cover(HsExplorer *self, HsBox phase_box);

/* The time at which a dot marks each run, or NaN for no dot. */
double hs_explorer_get_clock(HsExplorer *self);
void hs_explorer_set_clock(HsExplorer *self, double time);

/* Applies a scene's settings, and keeps a copy of the scene for its caption. NULL only drops it. */
void hs_explorer_show_scene(HsExplorer *self, const HsScene *scene);
const HsScene *hs_explorer_get_scene(HsExplorer *self);
