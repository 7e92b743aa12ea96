/* A lecture on the whole screen, one step at a time. It has an explorer of its own, so that
 * nothing done here touches the user's work.
 *
 * Actions, besides those of "play" (player.h) and "choose" (panels/choices.h):
 *   step.next, step.previous, step.first, step.last
 *   step.restore   brings the step back as the lecture has it
 *   step.window    leaves the full screen or returns to it, for a move to another monitor
 *   step.keys      shows or hides the list of keys
 *   step.dismiss   hides that list, or else leaves */
#pragma once

#include "app/explorer.h"
#include "work/lecture.h"

#include <adwaita.h>

#define HS_TYPE_PRESENTER (hs_presenter_get_type())
G_DECLARE_FINAL_TYPE(HsPresenter, hs_presenter, HS, PRESENTER, AdwWindow)

/* Opens on the monitor of `origin`, and keeps the screen awake until it closes. */
HsPresenter *hs_presenter_open(GtkWindow *origin, const HsLecture *lecture, size_t step);

HsExplorer *hs_presenter_get_explorer(HsPresenter *self);
size_t hs_presenter_get_step(HsPresenter *self);
