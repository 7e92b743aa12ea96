/* The eigenvalues of a real matrix that is zero below its subdiagonal. */
#pragma once

#include "model/basics.h"

/* As hs_eigenvalues, and several times faster. It destroys the matrix. */
bool hs_hessenberg_eigenvalues(size_t n, double *matrix, HsComplex *eigenvalues);
