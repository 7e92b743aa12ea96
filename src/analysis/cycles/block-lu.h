/* The LU factors of one mesh interval's equations. They take up most of the time, so they skip the
 * zeros at both ends of each row, which GSL's do not: a chain of variables gives a band. */
#pragma once

#include "model/basics.h"

typedef struct {
    size_t source;     /* the row of the matrix that pivoting brought here */
    size_t first, end; /* the columns that may hold other than zero */
} HsBlockRow;

/* Factors a row-major matrix in place. Its size is a multiple of HS_DEGREE. False if it is singular
 * or not finite. */
bool hs_block_factor(size_t size, double *matrix, HsBlockRow *rows);

void hs_block_solve(size_t size, const double *factors, const HsBlockRow *rows,
                    const double *restrict right_side, double *restrict x);
