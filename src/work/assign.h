/* Changes to settings, written as text: the arguments of --set, --history and --along. */
#pragma once

#include "work/settings.h"

/* A finite number, or a formula without t such as "2/3". `what` names it in an error. */
bool hs_read_number(HsModel *model, const char *text, const char *what, double *value,
                    GError **error);

/* A parameter's index; the error for an unknown name lists the known ones. */
bool hs_read_parameter(const HsModel *model, const char *name, size_t *parameter, GError **error);

/* The pieces between separators that stand outside brackets, stripped, without the empty ones. */
GStrv hs_split_items(const char *text, const char *separators);

/* "NAME=VALUE" */
bool hs_assign_value(HsSettings *settings, const char *assignment, GError **error);

/* "NAME=EXPR", for one variable of a run. */
bool hs_assign_history(HsSettings *settings, size_t run, const char *assignment, GError **error);

/* "NAME=LO:HI" sets that parameter's range, and "NAME" keeps it. Both give its index. */
bool hs_assign_range(HsSettings *settings, const char *assignment, size_t *parameter,
                     GError **error);
