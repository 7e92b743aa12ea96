/* The normal form of the point on show, its parameters, its case and what that means. It hides
 * while there is no point. */
#pragma once

#include "app/explorer.h"

#include <gtk/gtk.h>

GtkWidget *hs_normal_form_note_new(HsExplorer *explorer);
