/* The work goes by tiles of one variable's nodes. Their size is fixed, so the loops over them are
 * unrolled, and the rows of a tile are summed side by side, where one alone would keep the
 * processor waiting. */
#include "analysis/cycles/block-lu.h"

#include "analysis/cycles/lagrange-basis.h"

enum {
    TILE = HS_DEGREE,
    TWO_TILES = 2 * TILE,
};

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

/* Clears a row's entry in column k of the tile at `corner`, and keeps the factor there. */
static inline void eliminate(double *restrict row, const double *restrict pivot_row, size_t corner,
                             size_t k, size_t end)
{
    const double factor = row[corner + k] *= pivot_row[corner + k];

#pragma GCC unroll 8
    for (size_t j = k + 1; j < TILE; j++)
        row[corner + j] -= factor * pivot_row[corner + j];
    for (size_t tile = corner + TILE; tile < end; tile += TILE)
#pragma GCC unroll 8
        for (size_t j = 0; j < TILE; j++)
            row[tile + j] -= factor * pivot_row[tile + j];
}

static void bring_pivot(size_t size, double *matrix, HsBlockRow *rows, size_t k, size_t bottom)
{
    size_t best = k;
    double greatest = fabs(matrix[k * size + k]);

    for (size_t i = k + 1; i < bottom; i++) {
        const double entry = fabs(matrix[i * size + k]);

        best = entry > greatest ? i : best;
        greatest = MAX(entry, greatest);
    }
    if (best != k)
        swap_rows(size, matrix, rows, k, best);
}

/* The diagonal is left holding its reciprocals. */
bool hs_block_factor(size_t size, double *matrix, HsBlockRow *rows)
{
    for (size_t i = 0; i < size; i++)
        rows[i] = measure_row(size, matrix, i);

    for (size_t corner = 0; corner < size; corner += TILE) {
        size_t bottom = size;

        while (bottom > corner + TILE && rows[bottom - 1].first >= corner + TILE)
            bottom--;
#pragma GCC unroll 8
        for (size_t l = 0; l < TILE; l++) {
            const size_t k = corner + l;
            double *pivot_row = &matrix[k * size];

            bring_pivot(size, matrix, rows, k, bottom);
            pivot_row[k] = 1 / pivot_row[k];
            if (!isnormal(pivot_row[k]))
                return false;

            const size_t end = rows[k].end;
            for (size_t i = k + 1; i < bottom; i++) {
                if (rows[i].first > k || matrix[i * size + k] == 0)
                    continue;
                eliminate(&matrix[i * size], pivot_row, corner, l, end);
                rows[i].end = MAX(rows[i].end, end);
            }
        }
    }
    return true;
}

/* Takes a column of a tile, times x, from the sums of the tile's rows from `first` up to `end`. */
static inline void subtract_column(size_t size, const double *column, double x, size_t first,
                                   size_t end, double sums[static TILE])
{
#pragma GCC unroll 8
    for (size_t l = first; l < end; l++)
        sums[l] -= column[l * size] * x;
}

static void solve_lower(size_t size, const double *factors, const HsBlockRow *rows,
                        const double *restrict right_side, double *restrict x)
{
    for (size_t corner = 0; corner < size; corner += TILE) {
        const double *strip = &factors[corner * size];
        double sums[TILE];
        size_t first = size > TWO_TILES ? corner : 0;

#pragma GCC unroll 8
        for (size_t l = 0; l < TILE; l++) {
            sums[l] = right_side[rows[corner + l].source];
            first = MIN(first, rows[corner + l].first);
        }
        for (size_t j = first; j < corner; j++)
            subtract_column(size, &strip[j], x[j], 0, TILE, sums);
#pragma GCC unroll 8
        for (size_t l = 0; l < TILE; l++) {
            x[corner + l] = sums[l];
            subtract_column(size, &strip[corner + l], sums[l], l + 1, TILE, sums);
        }
    }
}

static void solve_upper(size_t size, const double *factors, const HsBlockRow *rows,
                        double *restrict x)
{
    for (size_t next = size; next > 0; next -= TILE) {
        const size_t corner = next - TILE;
        const double *strip = &factors[corner * size];
        double sums[TILE];
        size_t end = size > TWO_TILES ? next : size;

#pragma GCC unroll 8
        for (size_t l = 0; l < TILE; l++) {
            sums[l] = x[corner + l];
            end = MIN(MAX(end, rows[corner + l].end), size);
        }
        for (size_t j = end; j-- > next;)
            subtract_column(size, &strip[j], x[j], 0, TILE, sums);
#pragma GCC unroll 8
        for (size_t done = 0; done < TILE; done++) {
            const size_t l = TILE - 1 - done;

            x[corner + l] = sums[l] * strip[l * size + corner + l];
            subtract_column(size, &strip[corner + l], x[corner + l], 0, l, sums);
        }
    }
}

static void solve(size_t size, const double *factors, const HsBlockRow *rows,
                  const double *restrict right_side, double *restrict x)
{
    solve_lower(size, factors, rows, right_side, x);
    solve_upper(size, factors, rows, x);
}

/* Most models have one or two variables. Knowing that, the compiler drops half of the work. */
__attribute__((flatten)) void hs_block_solve(size_t size, const double *factors,
                                             const HsBlockRow *rows,
                                             const double *restrict right_side, double *restrict x)
{
    if (size == TILE)
        solve(TILE, factors, rows, right_side, x);
    else if (size == TWO_TILES)
        solve(TWO_TILES, factors, rows, right_side, x);
    else
        solve(size, factors, rows, right_side, x);
}
