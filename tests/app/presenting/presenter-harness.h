/* What the tests of presenting and playing look at. */
#pragma once

#include "app/harness.h"
#include "app/presenting/presenter.h"

/* Waits for the presenter to be on top. */
HsPresenter *await_presenter(void);

/* Waits until all is computed, and each panel of the step shows it. */
void settle_presenter(HsPresenter *presenter);

/* The text of the play bar, or NULL while it is hidden. */
const char *play_bar_text(void *window);

double parameter_value(HsExplorer *explorer, const char *parameter);
