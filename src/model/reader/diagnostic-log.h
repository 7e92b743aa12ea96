/* The errors, warnings and notes that reading turns up. */
#pragma once

#include <glib/gi18n-lib.h>

#include "model/model.h"

/* The parts of XPP's language that are refused. */
typedef enum {
    HS_CONSTRUCT_NOISE,
    HS_CONSTRUCT_TABLE,
    HS_CONSTRUCT_ARRAY,
    HS_CONSTRUCT_EVENT,
    HS_CONSTRUCT_MARKOV_CHAIN,
    HS_CONSTRUCT_INTEGRAL,
    HS_CONSTRUCT_NETWORK,
    HS_CONSTRUCT_MAP,
    HS_CONSTRUCT_OTHER_FILE,
} HsConstruct;

typedef struct {
    GArray *diagnostics; /* of HsDiagnostic */
    size_t counts[HS_SEVERITY_ERROR + 1];
    HsModelError code; /* of the leading error: the first refusal, or else the first error */
    HsDiagnostic leading;
    bool printed;         /* the text is read as printed, so XPP could not run it anyway */
    GHashTable *reported; /* the names that are reported once only */
} HsDiagnosticLog;

HsDiagnosticLog *hs_log_new(void);
void hs_log_free(HsDiagnosticLog *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsDiagnosticLog, hs_log_free)

void hs_log_note(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void hs_log_warn(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A warning that XPP would misread the place, unless the text is printed. */
void hs_log_xpp_differs(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

void hs_log_error(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void hs_log_too_large(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* `spelling` is the keyword or function by which the file asks for the construct. */
void hs_log_refuse(HsDiagnosticLog *diagnostics, HsPlace place, HsConstruct construct,
                   const char *spelling);

/* Adds a copy of a diagnostic that has ways to mend it. */
void hs_log_mendable(HsDiagnosticLog *diagnostics, const HsDiagnostic *diagnostic);

/* Tells whether this is the first time that it is asked of the name. */
bool hs_log_is_first_mention(HsDiagnosticLog *diagnostics, const char *name);

static inline bool hs_log_failed(const HsDiagnosticLog *diagnostics)
{
    return diagnostics->counts[HS_SEVERITY_ERROR] > 0;
}

/* Whether so many errors are known that more would be dropped. */
bool hs_log_is_full(const HsDiagnosticLog *diagnostics);

/* Puts the diagnostics in the order of the text, and gives a reference to them. */
GArray *hs_log_finish(HsDiagnosticLog *diagnostics);
