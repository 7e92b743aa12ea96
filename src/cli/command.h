/* What the commands of hopfscotch-cli share. */
#pragma once

#include "report/report.h"
#include "work/work.h"

typedef enum {
    HS_EXIT_DONE = 0,
    HS_EXIT_UNFINISHED = 1, /* what was computed is printed, and the reason goes to stderr */
    HS_EXIT_WRONG_CALL = 2, /* nothing goes to standard output */
} HsExit;

typedef struct HsCommand HsCommand;
struct HsCommand {
    const char *name;
    const char *summary; /* untranslated */
    /* `arguments` starts with the command's name. */
    HsExit (*run)(const HsCommand *command, GStrv arguments);
};

/* The model that a command was called on. */
typedef struct {
    HsWork *work;
    const HsScene *scene; /* that of --scene, or NULL */
    HsSettings *settings; /* the scene's or the work's, after --set */
} HsCall;

/* Parses MODEL, --scene, --set, --hold-time and the command's own options, loads the model and
 * prints its warnings. On failure it says why, and gives NULL. */
HsCall *hs_call_parse(const HsCommand *command, GStrv arguments, const GOptionEntry *options);
void hs_call_free(HsCall *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsCall, hs_call_free)

/* Parses the options of a command that takes no model. */
bool hs_command_parse(const HsCommand *command, GStrv arguments, const GOptionEntry *options);

/* Each of these returns false after saying what is wrong. */

/* `first` and `second` are the parameters that will vary, or HS_NONE. */
bool hs_call_require_autonomous(const HsCall *call, size_t first, size_t second);

bool hs_read_form(bool as_json, bool as_csv, HsReportForm *form);

/* Applies the "NAME=LO:HI" of an option such as --along to the settings, and sets `parameter`.
 * NULL keeps `parameter` and its range. It must not be HS_NONE afterwards. */
bool hs_call_read_axis(HsCall *call, const char *option, const char *text, size_t *parameter);

/* NULL keeps `value`. */
bool hs_call_read_number(const HsCall *call, const char *option, const char *text, double *value);

/* That option for an analysis, to which it gives the values of conserved totals. */
#define HS_TOTALS_OPTION(assignments)                                                              \
    {                                                                                              \
        "history", 0, 0, G_OPTION_ARG_STRING_ARRAY, assignments,                                   \
            N_("Set a history of the run that gives conserved totals their values"),               \
            N_("NAME=EXPR")                                                                        \
    }

/* Applies each --history to the first run. `assignments` may be NULL. */
bool hs_call_read_histories(HsCall *call, GStrv assignments);

/* Prints "hopfscotch-cli: …" to standard error. hs_refuse returns HS_EXIT_WRONG_CALL. */
void hs_complain(const char *format, ...) G_GNUC_PRINTF(1, 2);
HsExit hs_refuse(const GError *error);
