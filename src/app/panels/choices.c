#include "app/panels/choices.h"

#include "app/widgets.h"
#include "model/typeset.h"
#include "report/wording.h"

#include <glib/gi18n-lib.h>

#define FIELD(member) offsetof(HsSettings, member)

static const struct {
    const char *action, *title;
    size_t field;
    HsChoice partner;   /* the other axis, which must differ; or the choice itself */
    HsPanelTraits axes; /* of the panels whose zoom it makes void */
} choices[HS_CHOICE_COUNT] = {
    [HS_CHOICE_PHASE_X] = {"phase-x", N_("Horizontal Axis"), FIELD(phase[0]), HS_CHOICE_PHASE_Y,
                           HS_AXES_PHASE},
    [HS_CHOICE_PHASE_Y] = {"phase-y", N_("Vertical Axis"), FIELD(phase[1]), HS_CHOICE_PHASE_X,
                           HS_AXES_PHASE},
    [HS_CHOICE_PHASE_Z] = {"phase-z", N_("Third Axis"), FIELD(phase[2]), HS_CHOICE_PHASE_Z,
                           HS_AXES_PHASE},
    [HS_CHOICE_ALONG] = {"along", N_("Parameter to Vary"), FIELD(along), HS_CHOICE_ALONG,
                         HS_AXES_ALONG},
    [HS_CHOICE_MEASURED] = {"measured", N_("Vertical Axis"), FIELD(measured), HS_CHOICE_MEASURED,
                            HS_AXES_MEASURED},
    [HS_CHOICE_CHART_X] = {"chart-x", N_("Horizontal Axis"), FIELD(chart[0]), HS_CHOICE_CHART_Y,
                           HS_AXES_CHART},
    [HS_CHOICE_CHART_Y] = {"chart-y", N_("Vertical Axis"), FIELD(chart[1]), HS_CHOICE_CHART_X,
                           HS_AXES_CHART},
    [HS_CHOICE_EQUILIBRIUM] = {"equilibrium", N_("Equilibrium"), FIELD(focus),
                               HS_CHOICE_EQUILIBRIUM, 0},
};

static size_t chosen(const HsSettings *settings, HsChoice choice)
{
    return G_STRUCT_MEMBER(const size_t, settings, choices[choice].field);
}

static const HsSnapshot *snapshot_of_model(HsExplorer *explorer)
{
    const HsSnapshot *snapshot = hs_explorer_get_snapshot(explorer);

    return snapshot != NULL && snapshot->model == hs_explorer_get_model(explorer) ? snapshot : NULL;
}

/* The options are the indices below this count, and perhaps HS_NONE. */
static size_t count_options(HsExplorer *explorer, HsChoice choice)
{
    const HsModel *model = hs_explorer_get_model(explorer);
    const HsSnapshot *snapshot = snapshot_of_model(explorer);

    switch (choice) {
    case HS_CHOICE_PHASE_X:
    case HS_CHOICE_PHASE_Y:
    case HS_CHOICE_PHASE_Z:
        return model->n + model->n_aux;
    case HS_CHOICE_MEASURED:
        return model->n;
    case HS_CHOICE_EQUILIBRIUM:
        return snapshot != NULL ? snapshot->n_equilibria : 0;
    default:
        return model->n_parameters;
    }
}

/* What HS_NONE stands for, or NULL where it is no option. */
static const char *name_none(const HsModel *model, HsChoice choice)
{
    if (choice == HS_CHOICE_PHASE_Y && model->n == 1 && model->n_lags == 1)
        /* Translators: a variable is plotted against its rate of change. */
        return _("Rate");
    if (choice == HS_CHOICE_PHASE_Y && model->n_lags > 1)
        /* Translators: a variable is plotted against its own earlier value. */
        return _("Delayed");
    if (choice == HS_CHOICE_PHASE_Z)
        /* Translators: the phase portrait has no third axis. */
        return _("None");
    if (choice == HS_CHOICE_MEASURED)
        return _("Period");
    return choice == HS_CHOICE_EQUILIBRIUM ? _("Automatic") : NULL;
}

static const char *name_symbol(const HsModel *model, HsChoice choice, size_t index)
{
    const bool is_output = choice <= HS_CHOICE_PHASE_Z || choice == HS_CHOICE_MEASURED;

    return is_output ? hs_model_output_name(model, index) : model->parameters[index].name;
}

static char *name_option(HsExplorer *explorer, HsChoice choice, size_t index)
{
    const HsModel *model = hs_explorer_get_model(explorer);

    if (choice != HS_CHOICE_EQUILIBRIUM)
        return hs_typeset_plain_name(name_symbol(model, choice, index));

    const HsClassifiedEquilibrium *steady = &snapshot_of_model(explorer)->equilibria[index];
    g_autofree char *state = hs_word_state(model, steady->state, 4);
    return g_strdup_printf("%s  %s", state,
                           hs_word_equilibrium_type(steady->spectrum != NULL
                                                        ? steady->spectrum->type
                                                        : HS_UNKNOWN_TYPE));
}

static HsChoice choice_of(void *object)
{
    return GPOINTER_TO_UINT(g_object_get_data(object, "choice"));
}

/* A third axis needs a second, and gives way to the first two by taking what they have left. */
static void keep_axes_apart(HsSettings *settings, HsChoice changed, size_t old)
{
    size_t *axes = settings->phase;

    if (changed == HS_CHOICE_PHASE_Z && axes[2] != HS_NONE) {
        for (size_t k = 0; k < 2; k++) {
            size_t unused = 0;
            while (unused == axes[1 - k] || unused == axes[2])
                unused++;
            if (axes[k] == axes[2] || axes[k] == HS_NONE)
                axes[k] = old != HS_NONE ? old : unused;
        }
    } else if (axes[1] == HS_NONE) {
        axes[2] = HS_NONE;
    } else if (axes[2] == axes[0] || axes[2] == axes[1]) {
        axes[2] = old;
    }
}

static void choose(HsExplorer *explorer, GVariant *value, GSimpleAction *action)
{
    const HsChoice choice = choice_of(action);
    const HsChoice partner = choices[choice].partner;
    const size_t index = g_variant_get_uint64(value);
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);
    const size_t old = chosen(settings, choice);

    if (index == HS_NONE ? name_none(settings->model, choice) == NULL
                         : index >= count_options(explorer, choice))
        return;
    if (choice == HS_CHOICE_EQUILIBRIUM) {
        hs_snapshot_choose_focus(snapshot_of_model(explorer), settings, index);
        hs_explorer_apply(explorer, settings);
        return;
    }
    if (index == old || (choice == HS_CHOICE_PHASE_Z && count_options(explorer, choice) < 3))
        return;
    if (chosen(settings, partner) == index) {
        /* The axes swap, unless that would leave the other one with nothing. */
        const size_t next = index + 1 < count_options(explorer, partner) ? index + 1 : 0;
        const size_t other = old != HS_NONE ? old : next;
        G_STRUCT_MEMBER(size_t, settings, choices[partner].field) = other;
    }
    G_STRUCT_MEMBER(size_t, settings, choices[choice].field) = index;
    if (choice <= HS_CHOICE_PHASE_Z)
        keep_axes_apart(settings, choice, old);
    if (choice == HS_CHOICE_ALONG)
        settings->branch = HS_NONE;
    if (choices[choice].axes == HS_AXES_CHART)
        settings->point = (HsPointChoice){0};
    for (HsPanel panel = 0; panel < HS_PANEL_COUNT; panel++)
        if (hs_panels_with(choices[choice].axes) & HS_PANELS(panel))
            settings->views[panel] = (HsBox){0};
    hs_settings_drop_stale_texts(settings, hs_explorer_get_settings(explorer));
    hs_explorer_apply(explorer, settings);
}

static void toggle_predictions(HsExplorer *explorer)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);

    settings->predictions = !settings->predictions;
    hs_explorer_apply(explorer, settings);
}

static void toggle_beta(HsExplorer *explorer)
{
    g_autoptr(HsSettings) settings = hs_explorer_edit(explorer);

    settings->in_beta = !settings->in_beta;
    settings->views[HS_PANEL_UNFOLDING] = (HsBox){0};
    hs_settings_drop_stale_texts(settings, hs_explorer_get_settings(explorer));
    hs_explorer_apply(explorer, settings);
}

static void set_state(GActionMap *group, const char *name, GVariant *state)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(group, name)), state);
}

static void update_states(GActionMap *group, HsExplorer *explorer)
{
    const HsSettings *settings = hs_explorer_get_settings(explorer);
    const HsSnapshot *snapshot = snapshot_of_model(explorer);

    for (HsChoice choice = 0; choice < HS_CHOICE_COUNT; choice++) {
        size_t index = chosen(settings, choice);
        /* Beyond the end of its branch, a chosen equilibrium is none of the options. */
        if (choice == HS_CHOICE_EQUILIBRIUM && index != HS_NONE && snapshot != NULL &&
            (settings->anchor != NULL || snapshot->n_left_out > 0))
            index = MIN(snapshot->focus, snapshot->n_equilibria);
        set_state(group, choices[choice].action, g_variant_new_uint64(index));
    }
    set_state(group, "predictions", g_variant_new_boolean(settings->predictions));
    set_state(group, "in-beta", g_variant_new_boolean(settings->in_beta));
}

static void add_switch(GActionMap *group, const char *name, void (*toggle)(HsExplorer *),
                       HsExplorer *explorer)
{
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(name, NULL, g_variant_new_boolean(FALSE));

    hs_follow(action, "activate", toggle, explorer);
    g_action_map_add_action(group, G_ACTION(action));
}

void hs_choices_install_actions(HsExplorer *explorer, GtkWidget *widget)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    for (HsChoice choice = 0; choice < HS_CHOICE_COUNT; choice++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new_stateful(
            choices[choice].action, G_VARIANT_TYPE_UINT64, g_variant_new_uint64(0));
        g_object_set_data(G_OBJECT(action), "choice", GUINT_TO_POINTER(choice));
        hs_follow(action, "activate", choose, explorer);
        g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
    }
    add_switch(G_ACTION_MAP(group), "predictions", toggle_predictions, explorer);
    add_switch(G_ACTION_MAP(group), "in-beta", toggle_beta, explorer);
    hs_follow(explorer, "settings-changed", update_states, group);
    hs_follow(explorer, "snapshot-changed", update_states, group);
    update_states(G_ACTION_MAP(group), explorer);
    gtk_widget_insert_action_group(widget, "choose", G_ACTION_GROUP(group));
}

static void append_option(GMenu *menu, HsChoice choice, const char *name, size_t index)
{
    g_autofree char *action = g_strconcat("choose.", choices[choice].action, NULL);
    g_autofree char *label = hs_menu_escape(name);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

    g_menu_item_set_action_and_target(item, action, "t", (guint64)index);
    g_menu_append_item(menu, item);
}

GMenuModel *hs_choice_menu_new(HsExplorer *explorer, HsChoice choice)
{
    const char *none = name_none(hs_explorer_get_model(explorer), choice);
    GMenu *options = g_menu_new();

    for (size_t i = 0; i < count_options(explorer, choice); i++) {
        g_autofree char *name = name_option(explorer, choice, i);
        append_option(options, choice, name, i);
    }
    if (none != NULL)
        append_option(options, choice, none, HS_NONE);
    return G_MENU_MODEL(options);
}

static void list_options(GtkMenuButton *button, void *explorer)
{
    const HsChoice choice = choice_of(button);
    g_autoptr(GMenuModel) options = hs_choice_menu_new(explorer, choice);
    g_autoptr(GMenu) menu = g_menu_new();

    g_menu_append_section(menu, _(choices[choice].title), options);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void show_choice(GtkMenuButton *button, HsExplorer *explorer)
{
    const HsChoice choice = choice_of(button);
    const HsModel *model = hs_explorer_get_model(explorer);
    const size_t index = chosen(hs_explorer_get_settings(explorer), choice);
    const char *none = name_none(model, choice);
    g_autofree char *markup = index != HS_NONE
                                  ? hs_typeset_name(name_symbol(model, choice, index))
                                  : g_markup_escape_text(none != NULL ? none : "—", -1);

    hs_label_set_markup(GTK_LABEL(gtk_menu_button_get_child(button)), markup);
    /* The horizontal axis uses up one of the outputs. */
    const size_t n_taken = choice == HS_CHOICE_PHASE_Y && index == HS_NONE;
    gtk_widget_set_visible(GTK_WIDGET(button),
                           count_options(explorer, choice) + (none != NULL) > 1 + n_taken);
}

GtkWidget *hs_choice_button_new(HsExplorer *explorer, HsChoice choice)
{
    GtkMenuButton *button = GTK_MENU_BUTTON(gtk_menu_button_new());

    g_object_set_data(G_OBJECT(button), "choice", GUINT_TO_POINTER(choice));
    gtk_menu_button_set_has_frame(button, FALSE);
    gtk_menu_button_set_create_popup_func(button, list_options, g_object_ref(explorer),
                                          g_object_unref);
    hs_name_control(button, _(choices[choice].title));
    if (choice == HS_CHOICE_EQUILIBRIUM) {
        gtk_menu_button_set_icon_name(button, "find-location-symbolic");
    } else {
        gtk_menu_button_set_child(button,
                                  g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                               "max-width-chars", 10, NULL));
        gtk_menu_button_set_always_show_arrow(button, TRUE);
        hs_follow(explorer, "settings-changed", show_choice, button);
        show_choice(button, explorer);
    }
    return GTK_WIDGET(button);
}
