#include "random-actions.h"

#include "app/export/export-dialog.h"
#include "app/help/help-window.h"
#include "presenting/presenter-harness.h"
#include "work/catalog.h"

#define PICK(dice, array) ((array)[g_rand_int_range((dice), 0, G_N_ELEMENTS(array))])

static size_t below(GRand *dice, size_t count)
{
    return (size_t)g_rand_int_range(dice, 0, (int)count);
}

static HsPoint somewhere_in(void *widget, GRand *dice)
{
    return (HsPoint){g_rand_double(dice) * gtk_widget_get_width(widget),
                     g_rand_double(dice) * gtk_widget_get_height(widget)};
}

static void drag_about(void *widget, unsigned button, GRand *dice)
{
    harness_move(widget, somewhere_in(widget, dice));
    harness_press(button);
    for (size_t moves = below(dice, 4); moves > 0 && gtk_widget_get_mapped(widget); moves--)
        harness_move(widget, somewhere_in(widget, dice));
    harness_release(button);
}

/* One of the widgets of this type that are on screen, or NULL. */
static void choose_among(GtkWidget *widget, GType type, GRand *dice, size_t *count, void **chosen)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (G_TYPE_CHECK_INSTANCE_TYPE(widget, type) && below(dice, ++*count) == 0)
        *chosen = widget;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        choose_among(child, type, dice, count, chosen);
}

static GtkWidget *any_widget(GType type, GRand *dice)
{
    size_t count = 0;
    void *chosen = NULL;

    harness_sync();
    choose_among(GTK_WIDGET(harness_top_window()), type, dice, &count, &chosen);
    return chosen != NULL ? g_object_ref(chosen) : NULL;
}

/* A slider that is scrolled out of sight would give its press to whatever lies there. */
static bool is_in_sight(GtkWidget *widget)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;

    return viewport == NULL ||
           (gtk_widget_compute_bounds(widget, viewport, &bounds) && bounds.origin.y >= 0 &&
            bounds.origin.y + bounds.size.height <= (float)gtk_widget_get_height(viewport));
}

static void drag_slider(G_GNUC_UNUSED HsWindow *window, GRand *dice)
{
    g_autoptr(GtkWidget) slider = any_widget(HS_TYPE_SLIDER, dice);

    if (slider != NULL && is_in_sight(slider))
        drag_about(slider, GDK_BUTTON_PRIMARY, dice);
}

static void drag_panel(G_GNUC_UNUSED HsWindow *window, GRand *dice)
{
    enum {
        WHEEL_UP = 4,
        WHEEL_DOWN
    };
    static const unsigned buttons[] = {GDK_BUTTON_PRIMARY, GDK_BUTTON_PRIMARY, GDK_BUTTON_MIDDLE,
                                       WHEEL_UP, WHEEL_DOWN};
    g_autoptr(GtkWidget) view = any_widget(HS_TYPE_PANEL_VIEW, dice);

    if (view != NULL)
        drag_about(view, PICK(dice, buttons), dice);
}

static void press_key(HsWindow *window, GRand *dice)
{
    static const char *const keys[] = {
        "Right",      "Left",       "<Control>Right", "<Control>Left", "Home",       "End",
        "BackSpace",  "<Control>z", "<Control>z",     "<Control>y",    "<Control>r", "<Control>t",
        "<Control>p", "<Control>i", "<Control>c",     "<Control>1",    "<Control>2", "<Control>3",
    };

    gtk_widget_activate_action(GTK_WIDGET(window), "win.sliders", NULL);
    harness_key(PICK(dice, keys));
}

static void fill_page(HsWindow *window, GRand *dice)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "win.fill", "s",
                               hs_panel_name((HsPanel)below(dice, HS_PANEL_COUNT)));
}

static void play(HsWindow *window, GRand *dice)
{
    if (g_rand_boolean(dice))
        harness_key("F4");
    else
        gtk_widget_activate_action(GTK_WIDGET(window), "play.sweep", "t", (guint64)below(dice, 4));
    if (below(dice, 4) == 0)
        gtk_widget_activate_action(GTK_WIDGET(window), "play.pausing", NULL);
}

static void set_true(bool *flag)
{
    *flag = true;
}

void load_catalog_model(HsWindow *window, const char *id)
{
    HsDocument *document = hs_window_get_document(window);
    bool opened = false;

    g_signal_connect_swapped(document, "opened", G_CALLBACK(set_true), &opened);
    gtk_widget_activate_action(GTK_WIDGET(window), "doc.load", "s", id);
    if (hs_document_is_modified(document)) {
        wait_until(ADW_IS_MESSAGE_DIALOG(harness_top_window()));
        harness_click_button("Discard");
    }
    const volatile bool *watched = &opened;
    wait_until(*watched && harness_top_window() == GTK_WINDOW(window));
    g_signal_handlers_disconnect_by_data(document, &opened);
}

static void switch_model(HsWindow *window, GRand *dice)
{
    const char *const *ids = hs_catalog_ids();

    load_catalog_model(window, ids[below(dice, g_strv_length((char **)ids))]);
}

static void show_scene(HsWindow *window, GRand *dice)
{
    const HsWork *work = hs_document_get_work(hs_window_get_document(window));

    if (work != NULL && work->scenes->len > 0)
        hs_explorer_show_scene(hs_window_get_explorer(window),
                               work->scenes->pdata[below(dice, work->scenes->len)]);
}

/* Most of these leave a model that can be read; typed in the middle of a line, few do. */
static void edit(HsWindow *window, GRand *dice)
{
    static const char *const texts[] = {"+0.1", "*1.5", "-x^2", "*delay(x,tau/2)", "+0.1*sin(t)",
                                        "/0",   "(",    "\n",   "\npar q=1",       "\nw'=x-w"};
    HsDocument *document = hs_window_get_document(window);
    GtkTextBuffer *buffer = hs_document_get_buffer(document);
    GtkTextIter place;

    g_object_set(document, "editing", below(dice, 4) > 0, NULL);
    gtk_text_buffer_get_start_iter(buffer, &place);
    if (below(dice, 4) > 0 && gtk_text_iter_forward_search(&place, "'=", 0, NULL, &place, NULL))
        gtk_text_iter_forward_to_line_end(&place);
    else
        gtk_text_iter_set_offset(
            &place, (int)below(dice, 1 + (size_t)gtk_text_buffer_get_char_count(buffer)));

    if (below(dice, 5) == 0)
        gtk_text_buffer_undo(buffer);
    else
        gtk_text_buffer_insert_interactive(buffer, &place, PICK(dice, texts), -1, TRUE);
    if (g_rand_boolean(dice))
        wait_until(hs_document_is_checked(document));
}

/* Half of the exports are given up while they are being written. */
static void export(HsWindow *window, GRand *dice)
{
    static const char *const panels[] = {"phase", "series", "strip", "roots"};
    static const char *const files[] = {"figure.png", "figure.svg", "figure.pdf", "figure.csv"};
    const size_t kind = below(dice, G_N_ELEMENTS(files));
    g_autofree char *path = harness_path(files[kind]);

    gtk_widget_activate_action(GTK_WIDGET(window), "win.export-panel", "s", PICK(dice, panels));
    wait_until(HS_IS_EXPORT_DIALOG(harness_top_window()));
    GtkWindow *dialog = harness_top_window();
    gtk_drop_down_set_selected(harness_await(GTK_TYPE_DROP_DOWN, "kind"), (unsigned)kind);
    hs_export_dialog_write(HS_EXPORT_DIALOG(dialog), path);
    if (g_rand_boolean(dice))
        gtk_window_close(dialog);
    wait_until(harness_top_window() == GTK_WINDOW(window));
}

static void present(HsWindow *window, GRand *dice)
{
    static const char *const keys[] = {"Page_Down", "Page_Down", "Page_Down", "Page_Up", "End",
                                       "r",         "space",     "t",         "Right",   "Tab"};

    gtk_widget_activate_action(GTK_WIDGET(window),
                               g_rand_boolean(dice) ? "stage.present" : "stage.built-in", NULL);
    await_presenter();
    for (size_t i = below(dice, 8); i > 0; i--)
        harness_key(PICK(dice, keys));
    (g_rand_boolean(dice) ? drag_slider : drag_panel)(window, dice);
    harness_key("Escape");
    wait_until(harness_top_window() == GTK_WINDOW(window));
}

static void read_help(HsWindow *window, G_GNUC_UNUSED GRand *dice)
{
    harness_key("F1");
    wait_until(HS_IS_HELP_WINDOW(harness_top_window()));
    harness_key("Escape");
    wait_until(harness_top_window() == GTK_WINDOW(window));
}

static void change_style(G_GNUC_UNUSED HsWindow *window, GRand *dice)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_rand_boolean(dice) ? ADW_COLOR_SCHEME_FORCE_DARK
                                                            : ADW_COLOR_SCHEME_FORCE_LIGHT);
}

static void look_at_results(HsWindow *window, G_GNUC_UNUSED GRand *dice)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "play.stop", NULL);
    wait_until(hs_explorer_is_current(hs_window_get_explorer(window)));
    harness_sync();
}

const RandomAction random_actions[] = {
    {"model switches", switch_model, 4},
    {"slider drags", drag_slider, 16},
    {"panel drags", drag_panel, 16},
    {"keys", press_key, 20},
    {"filled pages", fill_page, 3},
    {"plays", play, 6},
    {"scenes", show_scene, 6},
    {"edits", edit, 8},
    {"exports", export, 3},
    {"presentations", present, 3},
    {"help windows", read_help, 1},
    {"changes of style", change_style, 1},
    {"waits", look_at_results, 10},
    {0},
};
