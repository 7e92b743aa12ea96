#include "model/diagnostic.h"

G_DEFINE_QUARK(hs_model_error, hs_model_error)

HsDiagnostic hs_diagnostic_copy(const HsDiagnostic *diagnostic)
{
    return (HsDiagnostic){diagnostic->severity,
                          diagnostic->place,
                          g_strdup(diagnostic->message),
                          g_strdup(diagnostic->unknown_name),
                          g_strdup(diagnostic->suggestion),
                          g_strdup(diagnostic->missing_line)};
}

void hs_diagnostic_clear(void *diagnostic)
{
    const HsDiagnostic *owner = diagnostic;

    g_free(owner->message);
    g_free(owner->unknown_name);
    g_free(owner->suggestion);
    g_free(owner->missing_line);
}
