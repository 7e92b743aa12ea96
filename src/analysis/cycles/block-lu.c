#include "analysis/cycles/block-lu.h"

static void swap_rows(size_t size, double *matrix, HsBlockRow *rows, size_t a, size_t b)
{
    const HsBlockRow kept = rows[a];

    for (size_t j = MIN(rows[a].first, rows[b].first); j < MAX(rows[a].end, rows[b].end); j++) {
        const double entry = matrix[a * size + j];

        matrix[a * size + j] = matrix[b * size + j];
        matrix[b * size + j] = entry;
    }
    rows[a] = rows[b];
    rows[b] = kept;
}

static HsBlockRow measure_row(size_t size, const double *matrix, size_t i)
{
    HsBlockRow row = {i, 0, size};

    while (row.first < i && matrix[i * size + row.first] == 0)
        row.first++;
    while (row.end > i + 1 && matrix[i * size + row.end - 1] == 0)
        row.end--;
    return row;
}

/* The diagonal is left holding its reciprocals. */
bool hs_block_factor(size_t size, double *matrix, HsBlockRow *rows)
{
    for (size_t i = 0; i < size; i++)
        rows[i] = measure_row(size, matrix, i);

    for (size_t k = 0; k < size; k++) {
        size_t best = k;

        for (size_t i = k + 1; i < size; i++)
            if (rows[i].first <= k && fabs(matrix[i * size + k]) > fabs(matrix[best * size + k]))
                best = i;
        if (best != k)
            swap_rows(size, matrix, rows, k, best);

        double *pivot_row = &matrix[k * size];
        const size_t end = rows[k].end;
        pivot_row[k] = 1 / pivot_row[k];
        if (!isnormal(pivot_row[k]))
            return false;
        for (size_t i = k + 1; i < size; i++) {
            double *row = &matrix[i * size];

            if (rows[i].first > k || row[k] == 0)
                continue;
            const double factor = row[k] *= pivot_row[k];
            for (size_t j = k + 1; j < end; j++)
                row[j] -= factor * pivot_row[j];
            rows[i].end = MAX(rows[i].end, end);
        }
    }
    return true;
}

void hs_block_solve(size_t size, const double *factors, const HsBlockRow *rows,
                    const double *restrict right_side, double *restrict x)
{
    for (size_t i = 0; i < size; i++) {
        double sum = right_side[rows[i].source];

        for (size_t j = rows[i].first; j < i; j++)
            sum -= factors[i * size + j] * x[j];
        x[i] = sum;
    }
    for (size_t i = size; i-- > 0;) {
        double sum = x[i];

        for (size_t j = rows[i].end - 1; j > i; j--)
            sum -= factors[i * size + j] * x[j];
        x[i] = sum * factors[i * size + i];
    }
}
