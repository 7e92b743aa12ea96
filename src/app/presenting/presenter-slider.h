/* One parameter in a lecture: its name and value in large type, its slider, a play button. */
#pragma once

#include "app/presenting/player.h"
#include "app/sidebar/slider.h"

#define HS_TYPE_PRESENTER_SLIDER (hs_presenter_slider_get_type())
G_DECLARE_FINAL_TYPE(HsPresenterSlider, hs_presenter_slider, HS, PRESENTER_SLIDER, GtkBox)

/* It is for the model that the player's explorer has now. */
GtkWidget *hs_presenter_slider_new(HsPlayer *player, size_t parameter);
