#include "work/model-builder.h"

#include <glib/gi18n-lib.h>
#include <stdbool.h>

typedef struct {
    const char *name, *value, *range, *meaning;
} Parameter;

/* In a formula X and Y stand for the populations, delayed or not, and # for a name's suffix. */
typedef struct {
    const char *formula;
    Parameter parameters[3];
} Term;

/* The values put the equilibrium near x = 3, where the prey's own growth steadies it. */

static const Parameter growth_rate = {"r", "1", "0:3", N_("prey growth rate")};
static const Parameter conversion = {"mu", "1", "0:2", N_("conversion of prey into predators")};
static const Parameter death_rate = {"D", "0.7", "0:1.2", N_("predator death rate")};

static const Term growths[HS_GROWTH_COUNT] = {
    [HS_GROWTH_LOGISTIC] = {"r*x*(1-X/K)", {{"K", "4", "1:10", N_("carrying capacity")}}},
    [HS_GROWTH_THETA_LOGISTIC] = {"r*x*(1-(X/K)^theta)",
                                  {{"K", "4", "1:10", N_("carrying capacity")},
                                   {"theta", "2", "0.5:4", N_("steepness of self-limitation")}}},
    [HS_GROWTH_ALLEE] = {"r*x*(1-X/K)*(x/L-1)",
                         {{"K", "4", "1:10", N_("carrying capacity")},
                          {"L", "1", "0.1:3", N_("Allee threshold")}}},
    [HS_GROWTH_EXPONENTIAL] = {"r*X", {{0}}},
};

static const Term responses[HS_RESPONSE_COUNT] = {
    [HS_RESPONSE_HOLLING_I] = {"p*X", {{"p", "0.25", "0:1", N_("attack rate")}}},
    [HS_RESPONSE_HOLLING_II] = {"p*X/(A+X)",
                                {{"p", "1", "0:3", N_("greatest intake of a predator")},
                                 {"A", "1.2", "0.1:4", N_("half-saturation density")}}},
    [HS_RESPONSE_HOLLING_III] = {"p*X^2/(A^2+X^2)",
                                 {{"p", "1", "0:3", N_("greatest intake of a predator")},
                                  {"A", "1.9", "0.1:4", N_("half-saturation density")}}},
    [HS_RESPONSE_HOLLING_IV] = {"p*X/(A^2+X^2)",
                                {{"p", "8", "0:16", N_("strength of predation")},
                                 {"A", "5", "1:10", N_("prey density at which predation peaks")}}},
    [HS_RESPONSE_BEDDINGTON_DEANGELIS] = {"p*X/(A+X+B*Y)",
                                          {{"p", "1", "0:3", N_("greatest intake of a predator")},
                                           {"A", "0.8", "0.1:4", N_("half-saturation density")},
                                           {"B", "0.4", "0:2",
                                            N_("interference among predators")}}},
    [HS_RESPONSE_RATIO_DEPENDENT] = {"p*X/(X+A*Y)",
                                     {{"p", "1", "0:3", N_("greatest intake of a predator")},
                                      {"A", "1", "0.1:4", N_("half-saturation ratio")}}},
};

static const Term prey_harvests[HS_HARVEST_COUNT] = {
    [HS_HARVEST_NONE] = {"", {{0}}},
    [HS_HARVEST_CONSTANT] = {"-H#", {{"H#", "0.05", "0:1.2", N_("prey harvest")}}},
    [HS_HARVEST_PROPORTIONAL] = {"-E#*x", {{"E#", "0.02", "0:0.5", N_("effort on the prey")}}},
    [HS_HARVEST_SATURATING] = {"-H#*x/(C#+x)",
                               {{"H#", "0.05", "0:1.5", N_("greatest prey harvest")},
                                {"C#", "0.5", "0.1:3", N_("prey density at half that harvest")}}},
};

static const Term predator_harvests[HS_HARVEST_COUNT] = {
    [HS_HARVEST_NONE] = {"", {{0}}},
    [HS_HARVEST_CONSTANT] = {"-H#", {{"H#", "0.01", "0:0.2", N_("predator harvest")}}},
    [HS_HARVEST_PROPORTIONAL] = {"-E#*y", {{"E#", "0.01", "0:0.3", N_("effort on the predators")}}},
    [HS_HARVEST_SATURATING] = {"-H#*y/(C#+y)",
                               {{"H#", "0.01", "0:0.3", N_("greatest predator harvest")},
                                {"C#", "0.5", "0.1:3",
                                 N_("predator density at half that harvest")}}},
};

typedef struct {
    GString *values; /* the `par` lines */
    GString *described;
} Declarations;

static char *fill(const char *formula, const char *x, const char *y, const char *suffix)
{
    GString *text = g_string_new(formula);

    g_string_replace(text, "X", x, 0);
    g_string_replace(text, "Y", y, 0);
    g_string_replace(text, "#", suffix, 0);
    return g_string_free(text, FALSE);
}

static void declare(Declarations *declared, const Parameter *parameter, const char *suffix)
{
    g_autofree char *name = fill(parameter->name, "", "", suffix);

    g_string_append_printf(declared->values, "par %s=%s\n", name, parameter->value);
    g_string_append_printf(declared->described, "#: parameter %s %s %s\n", name, parameter->range,
                           _(parameter->meaning));
}

static void declare_term(Declarations *declared, const Term *term, const char *suffix)
{
    for (size_t i = 0; i < G_N_ELEMENTS(term->parameters) && term->parameters[i].name != NULL; i++)
        declare(declared, &term->parameters[i], suffix);
}

/* Gives the harvest's part of an equation. */
static char *declare_harvest(Declarations *declared, const Term *harvest, const char *suffix)
{
    declare_term(declared, harvest, suffix);
    if (harvest->parameters[0].name != NULL) {
        g_autofree char *name = fill(harvest->parameters[0].name, "", "", suffix);
        g_string_append_printf(declared->described, "#: harvest %s\n", name);
    }
    return fill(harvest->formula, "", "", suffix);
}

static char *population(const char *name, bool delayed, const char *suffix)
{
    return delayed ? g_strdup_printf("delay(%s,tau%s)", name, suffix) : g_strdup(name);
}

char *hs_builder_write(const HsRecipe *recipe)
{
    const bool gestation = recipe->delayed & HS_DELAYED_GESTATION;
    const bool prey_lags = recipe->delayed & HS_DELAYED_GROWTH;
    const bool predators_lag = gestation || (recipe->delayed & HS_DELAYED_RESPONSE);
    const bool both_harvested =
        recipe->prey_harvest != HS_HARVEST_NONE && recipe->predator_harvest != HS_HARVEST_NONE;
    const char *prey_lag = predators_lag ? "1" : "";
    const char *predator_lag = prey_lags ? "2" : "";
    const Term *growth = &growths[recipe->growth];
    const Term *response = &responses[recipe->response];
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(GString) described = g_string_new(NULL);
    Declarations declared = {values, described};

    if (prey_lags)
        declare(&declared, &(Parameter){"tau#", "0.5", "0:4", N_("delay in the prey’s growth")},
                prey_lag);
    if (predators_lag)
        declare(
            &declared,
            &(Parameter){"tau#", "1", "0:20",
                         gestation ? N_("gestation time") : N_("delay in the predators’ response")},
            predator_lag);
    g_autofree char *prey_catch =
        declare_harvest(&declared, &prey_harvests[recipe->prey_harvest], both_harvested ? "1" : "");
    g_autofree char *predator_catch = declare_harvest(
        &declared, &predator_harvests[recipe->predator_harvest], both_harvested ? "2" : "");
    declare(&declared, &growth_rate, "");
    declare_term(&declared, growth, "");
    declare_term(&declared, response, "");
    declare(&declared, &conversion, "");
    declare(&declared, &death_rate, "");

    g_autofree char *crowd = population("x", prey_lags, prey_lag);
    g_autofree char *food = population("x", predators_lag, predator_lag);
    g_autofree char *parents = population("y", gestation, predator_lag);
    g_autofree char *births = fill(growth->formula, crowd, "", "");
    g_autofree char *intake = fill(response->formula, "x", "y", "");
    g_autofree char *past_intake = fill(response->formula, food, parents, "");

    return g_strdup_printf("#: title %s\n\n"
                           "x'=%s-y*%s%s\n"
                           "y'=mu*%s*%s-D*y%s\n\n"
                           "%s"
                           "x(0)=2.8\n"
                           "y(0)=1\n"
                           "@ %stotal=200\n\n"
                           "#: nonnegative x y\n"
                           "#: variable x %s\n"
                           "#: variable y %s\n"
                           "%s\n"
                           "done\n",
                           _("Predators and prey"), births, intake, prey_catch, parents,
                           past_intake, predator_catch, values->str,
                           prey_lags || predators_lag ? "delay=40, " : "", _("prey"),
                           _("predators"), described->str);
}

/* A `par` line, but not a sentence such as "Parameters r = 1 and K = 2". */
#define PAR_LINE "^[ \\t]*(p|par\\w*)[ \\t]+\\w+[ \\t]*(=|,|$)(?!.* and )"

/* A value that has a slider only while there is no `par` line, such as "r = 1". */
#define LONE_VALUE "^[^#%@'(/=\\n]*=[ \\t]*[-−+]?[\\d.][^\\pL\\n]*([,;.]|\\s|$)"

#define PATTERN_FLAGS (G_REGEX_MULTILINE | G_REGEX_CASELESS)

static size_t find_place_for_line(const char *text)
{
    g_autoptr(GRegex) anchor =
        g_regex_new(PAR_LINE "|^[ \\t]*(done|d)[ \\t]*$", PATTERN_FLAGS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int position = (int)strlen(text);

    if (g_regex_match(anchor, text, 0, &match))
        g_match_info_fetch_pos(match, 0, &position, NULL);
    return position;
}

char *hs_builder_add_line(const char *text, const char *line)
{
    const size_t position = find_place_for_line(text);
    const bool unended = position > 0 && text[position - 1] != '\n';

    return g_strdup_printf("%.*s%s%s\n%s", (int)position, text, unended ? "\n" : "", line,
                           text + position);
}

char *hs_builder_add_parameters(const char *text, const char *const *names, size_t *value_offset)
{
    const bool as_caption = !g_regex_match_simple(PAR_LINE, text, PATTERN_FLAGS, 0) &&
                            g_regex_match_simple(LONE_VALUE, text, PATTERN_FLAGS, 0);
    g_autofree char *list = g_strjoinv("=1, ", (char **)names);
    g_autofree char *line = g_strconcat(as_caption ? "" : "par ", list, "=1", NULL);
    char *longer = hs_builder_add_line(text, line);

    *value_offset = strchr(longer + find_place_for_line(text), '=') + 1 - longer;
    return longer;
}
