/* The panels of one page of the window, side by side. One of them may fill the page. */
#pragma once

#include "app/panels/panel-card.h"

typedef enum {
    HS_PAGE_DYNAMICS,
    HS_PAGE_BIFURCATIONS,
    HS_PAGE_UNFOLDING,
    HS_PAGE_COUNT,
} HsPageKind;

enum {
    HS_PAGE_STACKING_WIDTH = 480 /* below this the panels stand in one column, to be scrolled */
};

#define HS_TYPE_PAGE (hs_page_get_type())
G_DECLARE_FINAL_TYPE(HsPage, hs_page, HS, PAGE, GtkWidget)

GtkWidget *hs_page_new(HsExplorer *explorer, HsPageKind kind);

HsPanels hs_page_kind_panels(HsPageKind kind);

/* The page that shows these panels best. Among equals it is `preferred`. */
HsPageKind hs_page_kind_for(HsPanels panels, HsPageKind preferred);

/* If `panels` is a single one of the page's, it fills the page. Otherwise all are shown. */
void hs_page_show(HsPage *self, HsPanels panels);
HsPanels hs_page_get_shown(HsPage *self);

/* NULL if the page lacks that panel, or has never been on screen. */
HsPanelCard *hs_page_get_card(HsPage *self, HsPanel panel);

/* The card under the pointer, or else the one that leads the page. */
HsPanelCard *hs_page_get_active_card(HsPage *self);
