#include "app/harness.h"
#include "app/help/article.h"
#include "app/help/help-window.h"
#include "app/help/manual.h"

static void collect(GtkWidget *widget, GType type, GPtrArray *found)
{
    if (G_TYPE_CHECK_INSTANCE_TYPE(widget, type))
        g_ptr_array_add(found, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        collect(child, type, found);
}

static GPtrArray *find_all(GtkWidget *root, GType type)
{
    GPtrArray *found = g_ptr_array_new();

    collect(root, type, found);
    return found;
}

static const HsManualPage *find_page(const GPtrArray *pages, const char *ending)
{
    for (size_t i = 0; i < pages->len; i++)
        if (g_str_has_suffix(((HsManualPage *)pages->pdata[i])->path, ending))
            return pages->pdata[i];
    g_error("The manual has no page %s", ending);
}

static void test_markdown(void)
{
    static const char text[] =
        "# A `<b>` & τ\n\n<!-- hidden -->\n\nOne *two*\n**three** &lt; x<y>z\n\n"
        "3. [here](#a-b--τ)\n4. [gone](gone.md) ![no picture](gone.png)\n\n"
        "| a | b |\n| --- | --: |\n| `p` | [web](https://example.org/?a&b) |\n\n"
        "```\nif (a < b)\n    c;\n```\n";
    static const char *const wanted[] = {
        "A <b> & τ", "One two three < x<y>z", "3.", "here", "4.", "gone no picture", "a", "b", "p",
        "web",       "if (a < b)\n    c;"};
    g_autoptr(GtkWidget) article = g_object_ref_sink(hs_article_new(text, "/nowhere/page.md"));
    g_autoptr(GPtrArray) labels = find_all(article, GTK_TYPE_LABEL);

    g_assert_cmpuint(labels->len, ==, G_N_ELEMENTS(wanted));
    for (size_t i = 0; i < labels->len; i++)
        g_assert_cmpstr(gtk_label_get_text(labels->pdata[i]), ==, wanted[i]);
    g_assert_true(hs_article_find_heading(article, "a-b--τ") == labels->pdata[0]);
    g_assert_null(strstr(gtk_label_get_label(labels->pdata[5]), "<a "));
}

static const char *page_on_show(GtkWindow *help)
{
    return adw_window_title_get_subtitle(harness_find(help, ADW_TYPE_WINDOW_TITLE, NULL));
}

static double offset_of(GtkWindow *help)
{
    return gtk_adjustment_get_value(gtk_scrolled_window_get_vadjustment(
        harness_find(help, GTK_TYPE_SCROLLED_WINDOW, "scroller")));
}

static GtkWindow *open_help(void)
{
    harness_key("F1");
    wait_until(HS_IS_HELP_WINDOW(harness_top_window()));
    harness_sync();
    return harness_top_window();
}

static void test_every_page(void)
{
    g_autoptr(GPtrArray) pages = hs_manual_read();
    HsWindow *window = harness_open("hutchinson", NULL);
    GtkWindow *help = open_help();

    g_assert_cmpstr(page_on_show(help), ==, ((HsManualPage *)pages->pdata[0])->title);
    for (size_t i = 0; i < pages->len; i++) {
        const HsManualPage *page = pages->pdata[i];
        gtk_widget_activate_action(GTK_WIDGET(help), "help.show", "s", page->path);
        harness_sync();
        g_assert_cmpstr(page_on_show(help), ==, page->title);
    }
    gtk_widget_activate_action(GTK_WIDGET(help), "help.show", "s",
                               find_page(pages, "/teaching.md")->path);
    harness_sync();
    g_assert_cmpint(gtk_widget_get_height(harness_find(help, GTK_TYPE_PICTURE, NULL)), >, 300);

    harness_close(window);
    g_assert_null(harness_top_window());
}

static void test_links_and_search(void)
{
    g_autoptr(GPtrArray) pages = hs_manual_read();
    const HsManualPage *teaching = find_page(pages, "/teaching.md");
    const HsManualPage *saved = find_page(pages, "/saved-work.md");
    HsWindow *window = harness_open("hutchinson", NULL);
    GtkWindow *help = open_help();

    harness_key("<Control>f");
    harness_type("CLICKER");
    wait_until(g_str_equal(page_on_show(help), teaching->title) && offset_of(help) > 0);
    const double offset = offset_of(help);

    g_autoptr(GPtrArray) labels = find_all(GTK_WIDGET(help), GTK_TYPE_LABEL);
    size_t link = 0;
    while (strstr(gtk_label_get_label(labels->pdata[link]), "saved-work.md#the-format") == NULL)
        g_assert_cmpuint(++link, <, labels->len);
    gtk_widget_child_focus(labels->pdata[link], GTK_DIR_TAB_FORWARD);
    harness_key("Return");
    g_assert_cmpstr(page_on_show(help), ==, saved->title);

    double y = 0;
    gtk_widget_translate_coordinates(harness_find(help, GTK_TYPE_LABEL, "The format"),
                                     harness_find(help, GTK_TYPE_SCROLLED_WINDOW, "scroller"), 0, 0,
                                     NULL, &y);
    g_assert_cmpfloat_with_epsilon(y, 20, 20);

    harness_key("<Alt>Left");
    g_assert_cmpstr(page_on_show(help), ==, teaching->title);
    g_assert_cmpfloat(offset_of(help), ==, offset);
    harness_key("Escape");
    g_assert_true(harness_top_window() == GTK_WINDOW(window));
    harness_close(window);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/help/markdown", test_markdown);
    g_test_add_func("/help/every-page", test_every_page);
    g_test_add_func("/help/links-and-search", test_links_and_search);
    return g_test_run();
}
