/* The characteristic equation of an equilibrium, as polynomials times exponentials. */
#pragma once

#include "model/field.h"
#include "report/report.h"

/* A formula in Pango markup; NULL unless it fits on a few lines. */
char *hs_typeset_characteristic(HsField *field, const double *state);

/* The key `characteristic_factors` in JSON, where they can be written out. */
void hs_report_characteristic_factors(HsReport *report, HsField *field, const double *state);
