#include "presenter-harness.h"

#include "app/presenting/panel-grid.h"
#include "app/presenting/play-bar.h"

HsPresenter *await_presenter(void)
{
    wait_until(HS_IS_PRESENTER(harness_top_window()));
    return HS_PRESENTER(harness_top_window());
}

static bool is_settled(HsPresenter *presenter)
{
    HsExplorer *explorer = hs_presenter_get_explorer(presenter);
    HsPanelGrid *grid = harness_find(presenter, HS_TYPE_PANEL_GRID, NULL);

    if (!hs_explorer_is_current(explorer) ||
        !hs_snapshot_is_complete(hs_explorer_get_snapshot(explorer)))
        return false;
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if ((hs_explorer_get_settings(explorer)->panels & HS_PANELS(panel)) &&
            !hs_panel_view_is_settled(hs_panel_grid_get_view(grid, panel)))
            return false;
    return true;
}

void settle_presenter(HsPresenter *presenter)
{
    do {
        wait_until(is_settled(presenter));
        harness_sync();
    } while (!is_settled(presenter));
}

const char *play_bar_text(void *window)
{
    GtkWidget *bar = harness_find(window, HS_TYPE_PLAY_BAR, NULL);

    return bar != NULL ? gtk_label_get_text(harness_find(bar, GTK_TYPE_LABEL, NULL)) : NULL;
}

double parameter_value(HsExplorer *explorer, const char *parameter)
{
    const HsSettings *settings = hs_explorer_get_settings(explorer);

    return settings->values[hs_model_find_parameter(settings->model, parameter)];
}
