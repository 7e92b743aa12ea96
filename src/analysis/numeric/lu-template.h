/* LU factors with partial pivoting, in GSL's layout: row i of LU is row pivots[i] of the matrix.
 * lu.c includes this once for real entries and once for complex ones. */

static void NAME(factor_tiny)(size_t n, SCALAR *a, size_t *pivots)
{
    for (size_t k = 0; k < n; k++)
        pivots[k] = k;
    for (size_t k = 0; k < n; k++) {
        size_t best = k;

        for (size_t i = k + 1; i < n; i++)
            if (SIZE(a[i * n + k]) > SIZE(a[best * n + k]))
                best = i;
        SWAP(pivots[k], pivots[best]);
        for (size_t j = 0; j < n && best != k; j++)
            SWAP(a[k * n + j], a[best * n + j]);
        for (size_t i = k + 1; i < n; i++) {
            a[i * n + k] /= a[k * n + k];
            for (size_t j = k + 1; j < n; j++)
                a[i * n + j] -= a[i * n + k] * a[k * n + j];
        }
    }
}

bool NAME(lu_factor)(size_t n, SCALAR *matrix, size_t *pivots)
{
    if (!hs_all_finite(n * n * PARTS, (double *)matrix))
        return false;
    if (n <= TINY) {
        NAME(factor_tiny)(n, matrix, pivots);
    } else {
        GSL(matrix, view) view = GSL(matrix, view_array)((double *)matrix, n, n);
        gsl_permutation permutation = permutation_view(n, pivots);

        if (GSL(linalg, LU_decomp)(&view.matrix, &permutation, &(int){0}) != GSL_SUCCESS)
            return false;
    }
    for (size_t i = 0; i < n; i++)
        if (!(SIZE(matrix[i * n + i]) > 0))
            return false;
    return true;
}

void NAME(lu_solve)(size_t n, const SCALAR *factors, const size_t *pivots, SCALAR *x)
{
    SCALAR *y = g_newa(SCALAR, n);

    for (size_t i = 0; i < n; i++) {
        SCALAR sum = x[pivots[i]];
        for (size_t j = 0; j < i; j++)
            sum -= factors[i * n + j] * y[j];
        y[i] = sum;
    }
    for (size_t i = n; i-- > 0;) {
        SCALAR sum = y[i];
        for (size_t j = i + 1; j < n; j++)
            sum -= factors[i * n + j] * x[j];
        x[i] = sum / factors[i * n + i];
    }
}

bool NAME(solve)(size_t n, SCALAR *matrix, SCALAR *x)
{
    size_t *pivots = g_newa(size_t, n);

    if (!NAME(lu_factor)(n, matrix, pivots))
        return false;
    NAME(lu_solve)(n, matrix, pivots, x);
    return hs_all_finite(n * PARTS, (double *)x);
}

SCALAR NAME(determinant)(size_t n, SCALAR *matrix)
{
    size_t *pivots = g_newa(size_t, n);

    if (!hs_all_finite(n * n * PARTS, (double *)matrix))
        return NAN;
    if (!NAME(lu_factor)(n, matrix, pivots))
        return 0;
    SCALAR product = parity(n, pivots);
    for (size_t i = 0; i < n; i++)
        product *= matrix[i * n + i];
    return product;
}

#undef SCALAR
#undef PARTS
#undef SIZE
#undef NAME
#undef GSL
