#include "model/reader/diagnostic-log.h"

#define MOST_OF_EACH_SEVERITY 100

/* In characters. A longer message quotes something endless, and loses its middle. */
#define LONGEST_MESSAGE 300

HsDiagnosticLog *hs_log_new(void)
{
    HsDiagnosticLog *diagnostics = g_new0(HsDiagnosticLog, 1);

    diagnostics->diagnostics = g_array_new(false, false, sizeof(HsDiagnostic));
    g_array_set_clear_func(diagnostics->diagnostics, hs_diagnostic_clear);
    diagnostics->reported = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return diagnostics;
}

void hs_log_free(HsDiagnosticLog *diagnostics)
{
    g_array_unref(diagnostics->diagnostics);
    g_hash_table_unref(diagnostics->reported);
    g_free(diagnostics);
}

static char *abridge(const char *message)
{
    const glong length = g_utf8_strlen(message, -1);
    if (length <= LONGEST_MESSAGE)
        return g_strdup(message);

    g_autofree char *head = g_utf8_substring(message, 0, LONGEST_MESSAGE / 4);
    return g_strconcat(head, "…", g_utf8_offset_to_pointer(message, length - LONGEST_MESSAGE / 2),
                       NULL);
}

/* Gives the diagnostic, or NULL if there are too many to keep it. */
static HsDiagnostic *add(HsDiagnosticLog *diagnostics, HsSeverity severity, HsModelError code,
                         HsPlace place, const char *message)
{
    const bool leads =
        severity == HS_SEVERITY_ERROR &&
        (!hs_log_failed(diagnostics) ||
         (diagnostics->code == HS_MODEL_ERROR_INVALID && code != HS_MODEL_ERROR_INVALID));

    if (diagnostics->counts[severity]++ >= MOST_OF_EACH_SEVERITY && !leads)
        return NULL;

    const HsDiagnostic diagnostic = {severity, place, .message = abridge(message)};
    g_array_append_val(diagnostics->diagnostics, diagnostic);
    if (leads) {
        diagnostics->code = code;
        diagnostics->leading = diagnostic;
    }
    return &g_array_index(diagnostics->diagnostics, HsDiagnostic,
                          diagnostics->diagnostics->len - 1);
}

/* The body of a function that takes `diagnostics`, `place`, `format` and its arguments. */
#define ADD_FORMATTED(severity, code)                                                              \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    g_autofree char *message = g_strdup_vprintf(format, arguments);                                \
    va_end(arguments);                                                                             \
    add(diagnostics, severity, code, place, message)

void hs_log_note(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
{
    ADD_FORMATTED(HS_SEVERITY_NOTE, HS_MODEL_ERROR_INVALID);
}

void hs_log_warn(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
{
    ADD_FORMATTED(HS_SEVERITY_WARNING, HS_MODEL_ERROR_INVALID);
}

void hs_log_xpp_differs(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
{
    if (diagnostics->printed)
        return;
    ADD_FORMATTED(HS_SEVERITY_WARNING, HS_MODEL_ERROR_INVALID);
}

void hs_log_error(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
{
    ADD_FORMATTED(HS_SEVERITY_ERROR, HS_MODEL_ERROR_INVALID);
}

void hs_log_too_large(HsDiagnosticLog *diagnostics, HsPlace place, const char *format, ...)
{
    ADD_FORMATTED(HS_SEVERITY_ERROR, HS_MODEL_ERROR_TOO_LARGE);
}

static char *describe_refusal(HsConstruct construct, const char *spelling)
{
    switch (construct) {
    case HS_CONSTRUCT_NOISE:
        /* Translators: here and below, %s is a keyword of XPP, such as “wiener”. */
        return g_strdup_printf(_("Noise (“%s”) is not supported."), spelling);
    case HS_CONSTRUCT_TABLE:
        return g_strdup_printf(_("Tables (“%s”) are not supported."), spelling);
    case HS_CONSTRUCT_ARRAY:
        return g_strdup_printf(_("Arrays (“%s”) are not supported."), spelling);
    case HS_CONSTRUCT_EVENT:
        return g_strdup_printf(_("Events (“%s”) are not supported."), spelling);
    case HS_CONSTRUCT_MARKOV_CHAIN:
        return g_strdup_printf(_("Markov chains (“%s”) are not supported."), spelling);
    case HS_CONSTRUCT_INTEGRAL:
        return g_strdup_printf(_("Volterra integral equations (“%s”) are not supported."),
                               spelling);
    case HS_CONSTRUCT_NETWORK:
        return g_strdup_printf(_("Networks and Gillespie steps (“%s”) are not supported."),
                               spelling);
    case HS_CONSTRUCT_MAP:
        return g_strdup_printf(_("Discrete maps (“%s”) are not supported."), spelling);
    default:
        return g_strdup_printf(_("Other files and compiled code (“%s”) are not supported."),
                               spelling);
    }
}

void hs_log_refuse(HsDiagnosticLog *diagnostics, HsPlace place, HsConstruct construct,
                   const char *spelling)
{
    g_autofree char *message = describe_refusal(construct, spelling);

    add(diagnostics, HS_SEVERITY_ERROR, HS_MODEL_ERROR_UNSUPPORTED, place, message);
}

void hs_log_mendable(HsDiagnosticLog *diagnostics, const HsDiagnostic *diagnostic)
{
    HsDiagnostic *added = add(diagnostics, diagnostic->severity, HS_MODEL_ERROR_INVALID,
                              diagnostic->place, diagnostic->message);

    if (added != NULL) {
        added->unknown_name = g_strdup(diagnostic->unknown_name);
        added->suggestion = g_strdup(diagnostic->suggestion);
        added->missing_line = g_strdup(diagnostic->missing_line);
    }
}

bool hs_log_is_first_mention(HsDiagnosticLog *diagnostics, const char *name)
{
    return g_hash_table_add(diagnostics->reported, g_strdup(name));
}

bool hs_log_is_full(const HsDiagnosticLog *diagnostics)
{
    return diagnostics->counts[HS_SEVERITY_ERROR] >= MOST_OF_EACH_SEVERITY;
}

static int compare_places(const void *first, const void *second)
{
    const HsPlace *a = &((const HsDiagnostic *)first)->place;
    const HsPlace *b = &((const HsDiagnostic *)second)->place;

    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

GArray *hs_log_finish(HsDiagnosticLog *diagnostics)
{
    g_array_sort(diagnostics->diagnostics, compare_places);
    return g_array_ref(diagnostics->diagnostics);
}
