/* The form of each kind of point, each in the file of its name. */
#pragma once

#include "analysis/normal-forms/homological.h"

HsCodim2Form hs_cusp_form_find(const HsCriticalPoint *point);
HsCodim2Form hs_bautin_form_find(const HsCriticalPoint *point);
HsCodim2Form hs_fold_hopf_form_find(const HsCriticalPoint *point);
HsCodim2Form hs_double_hopf_form_find(const HsCriticalPoint *point);
