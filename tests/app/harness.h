/* Drives the real window, with real pointer and key events, on an X server of the test's own.
 *
 * Nothing here waits for a fixed time: say what to wait for with wait_until or harness_settle.
 * With HOPFSCOTCH_SCREENSHOTS set to a folder, a wait that fails leaves a picture there. */
#pragma once

#include "app/window.h"
#include "support/support.h"

/* In place of test_init. Starts Xvfb and the application, with a home folder of their own. */
void harness_init(int *argc, char ***argv);

/* A path in that folder, which is removed at exit. */
char *harness_path(const char *name);

/* Opens a settled window of 1280×720. `model` is a catalog id or the text of a model, and
 * `changes` such as "tau=1.6 H=0.1" may be NULL. */
HsWindow *harness_open(const char *model, const char *changes);
HsWindow *harness_open_sized(const char *model, const char *changes, int width, int height);

/* Destroys the window without questions, and checks that it and its explorer are freed. */
void harness_close(HsWindow *window);

/* Runs the main loop until the condition holds. The test fails if that takes minutes. */
#define wait_until(condition)                                                                      \
    for (const gint64 since = g_get_monotonic_time(); !(condition);)                               \
    harness_iterate(since, G_STRLOC ": " #condition)
void harness_iterate(gint64 since, const char *waiting_for);

/* Waits until all is computed, and each panel on screen shows it. */
void harness_settle(HsWindow *window);
bool harness_is_settled(HsWindow *window);

/* Waits until the window on top has handled the events so far, and drawn a frame. */
void harness_sync(void);

/* The dialog on top, or else the main window. Keys go to it. */
GtkWindow *harness_top_window(void);

/* The first widget on screen under `root` that has this type and, unless `text` is NULL, has it as
 * its label (without mnemonic), tooltip or id in a template. NULL if there is none. */
void *harness_find(void *root, GType type, const char *text);

/* The same in the window on top, once it is there. */
void *harness_await(GType type, const char *text);
HsPanelView *harness_panel(HsWindow *window, HsPanel panel);
HsSliderRow *harness_row(HsWindow *window, const char *parameter);
double harness_value(HsWindow *window, const char *parameter);
const HsSettings *harness_settings(HsWindow *window);
const HsSnapshot *harness_snapshot(HsWindow *window);
const char *harness_status(HsWindow *window);
/* The text of the message that is passing by, or "". */
const char *harness_toast(HsWindow *window);

/* Fails if a text on screen under `root` has a digit in it and is not shown whole. */
void harness_assert_numbers_whole(void *root);

/* Where a slider has a value, and where a panel has a point of its data. */
HsPoint harness_on_slider(HsSlider *slider, double value);
HsPoint harness_on_panel(HsPanelView *view, double x, double y);

/* Positions are in the widget. Each of these ends with harness_sync, but for harness_warp. */
void harness_warp(void *widget, HsPoint position);
void harness_move(void *widget, HsPoint position);
/* Takes the pointer off all windows, where it would show a read-out. */
void harness_park_pointer(void);
void harness_press(unsigned button);
void harness_release(unsigned button);
void harness_click_at(void *widget, HsPoint position, unsigned button);
void harness_click(void *widget);
void harness_drag(void *widget, HsPoint from, HsPoint to);

/* Keys as GTK writes them, such as "<Control>e", "Return" or "Right". */
void harness_key(const char *accelerator);

/* Types ASCII text. */
void harness_type(const char *text);
/* Types over an entry's text, and presses Enter. */
void harness_enter(void *entry, const char *text);
/* Waits for a button with this text in the window on top, and clicks it. */
void harness_click_button(const char *text);
/* Waits for a dialog to open or save a file, and answers it. */
void harness_choose_file(const char *path);

/* Writes a PNG file of what the screen shows in the widget's place, dialogs and menus included. */
void harness_screenshot(void *widget, const char *path);
