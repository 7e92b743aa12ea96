/* What the reader finds wrong with a text, and where. */
#pragma once

#include "model/basics.h"

#define HS_MODEL_ERROR (hs_model_error_quark())
GQuark hs_model_error_quark(void);

typedef enum {
    HS_MODEL_ERROR_INVALID,
    HS_MODEL_ERROR_UNSUPPORTED,
    HS_MODEL_ERROR_TOO_LARGE,
} HsModelError;

typedef enum {
    HS_SEVERITY_NOTE,
    HS_SEVERITY_WARNING,
    HS_SEVERITY_ERROR,
} HsSeverity;

/* A stretch of one line. Lines and columns count from 1; columns and length are in characters. */
typedef struct {
    size_t line, column, length;
} HsPlace;

typedef struct {
    HsSeverity severity;
    HsPlace place;
    char *message;
    char *unknown_name; /* a name that could become a parameter, or NULL */
    char *suggestion;   /* the likely text to put in the place, or NULL */
    char *missing_line; /* starts to add to the text, or NULL */
} HsDiagnostic;

HsDiagnostic hs_diagnostic_copy(const HsDiagnostic *diagnostic);

/* Suits g_array_set_clear_func(). */
void hs_diagnostic_clear(void *diagnostic);
