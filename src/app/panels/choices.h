/* The settings that are picked from a list, such as what each axis shows. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

typedef enum {
    HS_CHOICE_PHASE_X,
    HS_CHOICE_PHASE_Y,
    HS_CHOICE_PHASE_Z,
    HS_CHOICE_ALONG,
    HS_CHOICE_MEASURED,
    HS_CHOICE_CHART_X,
    HS_CHOICE_CHART_Y,
    HS_CHOICE_EQUILIBRIUM,
    HS_CHOICE_COUNT,
} HsChoice;

/* "choose.phase-x" and so on, whose state and parameter are an index (t); and the switches
 * "choose.predictions" and "choose.in-beta". */
void hs_choices_install_actions(HsExplorer *explorer, GtkWidget *widget);

/* The options, as they are now. */
GMenuModel *hs_choice_menu_new(HsExplorer *explorer, HsChoice choice);

/* A menu button that shows the present choice, and hides while there is nothing to choose. */
GtkWidget *hs_choice_button_new(HsExplorer *explorer, HsChoice choice);
