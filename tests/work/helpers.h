/* What the tests of saved work share. */
#pragma once

#include "work/work.h"

static inline HsWork *read_work(const char *text)
{
    g_autoptr(GError) error = NULL;
    HsWork *work = hs_work_read(text, "test.ode", NULL, &error);

    g_assert_no_error(error);
    return work;
}

static inline size_t count_warnings(const HsWork *work)
{
    size_t count = 0;

    for (size_t i = 0; i < work->diagnostics->len; i++)
        count += g_array_index(work->diagnostics, HsDiagnostic, i).severity != HS_SEVERITY_NOTE;
    return count;
}

static inline double value_of(const HsSettings *settings, const char *name)
{
    const size_t parameter = hs_model_find_parameter(settings->model, name);

    g_assert_true(parameter != HS_NONE);
    return settings->values[parameter];
}

static inline void set_value(HsSettings *settings, const char *name, double value)
{
    hs_settings_set_value(settings, hs_model_find_parameter(settings->model, name), value);
}

static inline const char *history_of(const HsSettings *settings, size_t run, size_t variable)
{
    return ((GStrv)settings->histories->pdata[run])[variable];
}
