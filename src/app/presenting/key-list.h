/* A card that lists the presenter's keys, in type that grows with the screen as the slide's does.
 */
#pragma once

#include <gtk/gtk.h>

GtkWidget *hs_key_list_new(void);
