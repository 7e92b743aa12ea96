#include "analysis/numeric/linear.h"
#include "cli/command.h"
#include "config.h"
#include "work/language.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>

/* Each is defined in the file of its name. */
extern const HsCommand hs_models_command, hs_analyze_command, hs_simulate_command,
    hs_cycles_command, hs_chart_command, hs_figure_command;

static const HsCommand *const commands[] = {
    &hs_models_command, &hs_analyze_command, &hs_simulate_command,
    &hs_cycles_command, &hs_chart_command,   &hs_figure_command,
};

static void print_usage(void)
{
    g_print("%s\n  %s\n\n", _("Usage:"), _("hopfscotch-cli COMMAND MODEL [OPTION…]"));
    g_print("%s\n\n%s\n", _("Explore bifurcations in delay differential equations."),
            _("Commands:"));
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        g_print("  %-10s %s\n", commands[i]->name, _(commands[i]->summary));
    g_print("\n%s\n", _("Options:"));
    g_print("  %-10s %s\n", "--help", _("Show this help, or after a command, its options"));
    g_print("  %-10s %s\n", "--version", _("Show the version"));
}

static HsExit run(GStrv arguments)
{
    const char *name = arguments[0];

    if (name == NULL) {
        hs_complain("%s", _("no command given; see “hopfscotch-cli --help”"));
        return HS_EXIT_WRONG_CALL;
    }
    if (g_str_equal(name, "--help") || g_str_equal(name, "-h")) {
        print_usage();
        return HS_EXIT_DONE;
    }
    if (g_str_equal(name, "--version")) {
        g_print("hopfscotch-cli %s\n", HS_VERSION);
        return HS_EXIT_DONE;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(name, commands[i]->name))
            return commands[i]->run(commands[i], arguments);

    g_autofree char *shown = g_utf8_make_valid(name, -1);
    hs_complain(_("unknown command “%s”; see “hopfscotch-cli --help”"), shown);
    return HS_EXIT_WRONG_CALL;
}

int main(int argc, char **argv)
{
    hs_language_init();
    hs_numeric_init();

    const HsExit status = run(argc > 0 ? argv + 1 : argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        hs_complain(_("could not write the output: %s"), g_strerror(errno));
        return HS_EXIT_UNFINISHED;
    }
    return (int)status;
}
