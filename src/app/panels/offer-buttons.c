#include "app/panels/offer-buttons.h"

#include "app/widgets.h"
#include "plot/plot.h"
#include "report/offers.h"

enum {
    SPACING = 6
};

typedef struct {
    HsExplorer *explorer; /* outlives the panel's card */
    HsPanel panel;
    const HsModel *model; /* that of the offers; only compared */
    GArray *offers;       /* or NULL */
} Shown;

static void shown_free(void *data)
{
    Shown *shown = data;

    g_clear_pointer(&shown->offers, g_array_unref);
    g_free(shown);
}

static Shown *shown_by(GtkWidget *box)
{
    return g_object_get_data(G_OBJECT(box), "shown");
}

static void on_clicked(GtkWidget *button)
{
    const Shown *shown = shown_by(gtk_widget_get_parent(button));
    const size_t index = GPOINTER_TO_SIZE(g_object_get_data(G_OBJECT(button), "index"));
    const HsOffer *offer = &g_array_index(shown->offers, HsOffer, index);
    g_autoptr(HsSettings) settings = hs_explorer_edit(shown->explorer);

    if (settings->model == shown->model) {
        offer->take(offer, settings);
        hs_explorer_apply(shown->explorer, settings);
    }
}

static GtkWidget *button_new(const HsOffer *offer, size_t index)
{
    GtkWidget *button = g_object_new(
        offer->take != NULL || offer->scene != NULL ? GTK_TYPE_BUTTON : GTK_TYPE_TOGGLE_BUTTON,
        "label", offer->label, NULL);

    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))),
                            PANGO_ELLIPSIZE_END);
    g_object_set_data(G_OBJECT(button), "index", GSIZE_TO_POINTER(index));
    if (offer->take != NULL)
        g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), NULL);
    else if (offer->scene != NULL)
        g_object_set(button, "action-target", offer->scene, "action-name", "doc.load-scene", NULL);
    else
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "doc.edit");
    return button;
}

static bool same_labels(const GArray *a, const GArray *b)
{
    bool same = a != NULL && a->len == b->len;

    for (size_t i = 0; same && i < a->len; i++)
        same = g_str_equal(g_array_index(a, HsOffer, i).label, g_array_index(b, HsOffer, i).label);
    return same;
}

static void show_offers(GtkWidget *box)
{
    Shown *shown = shown_by(box);
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(shown->explorer);

    if (snapshot == NULL || !(snapshot->settings->panels & HS_PANELS(shown->panel)))
        return;
    if (!hs_plot_is_empty(shown->panel, snapshot)) {
        gtk_widget_set_visible(box, false);
        return;
    }
    /* What is still being computed may yet fill the panel. */
    if (!snapshot->complete)
        return;

    g_autoptr(GArray) before = shown->offers;
    shown->offers = hs_offers_for(snapshot, shown->panel);
    shown->model = snapshot->model;
    gtk_widget_set_visible(box, true);
    if (same_labels(before, shown->offers))
        return;
    while (gtk_widget_get_first_child(box) != NULL)
        gtk_box_remove(GTK_BOX(box), gtk_widget_get_first_child(box));
    for (size_t i = 0; i < shown->offers->len; i++)
        gtk_box_append(GTK_BOX(box), button_new(&g_array_index(shown->offers, HsOffer, i), i));
}

/* On a screen, an empty panel's sentence ends at half its height. */
static gboolean place_below_sentence(GtkWidget *overlay, GtkWidget *box, GdkRectangle *place)
{
    const int width = gtk_widget_get_width(overlay), height = gtk_widget_get_height(overlay);
    GtkRequisition least, natural;

    gtk_widget_get_preferred_size(box, &least, &natural);
    place->width = MAX(least.width, MIN(natural.width, width - 2 * SPACING));
    place->height = natural.height;
    place->x = (width - place->width) / 2;
    place->y = MIN(height / 2 + SPACING, height - natural.height);
    return true;
}

GtkWidget *hs_offer_buttons_wrap(HsExplorer *explorer, HsPanel panel, GtkWidget *view)
{
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", view, NULL);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", SPACING, "visible", false, NULL);
    const Shown shown = {.explorer = explorer, .panel = panel};

    gtk_widget_add_css_class(box, "offers");
    g_object_set_data_full(G_OBJECT(box), "shown", g_memdup2(&shown, sizeof shown), shown_free);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), box);
    g_signal_connect(overlay, "get-child-position", G_CALLBACK(place_below_sentence), NULL);
    hs_follow(explorer, "snapshot-changed", show_offers, box);
    show_offers(box);
    return overlay;
}
