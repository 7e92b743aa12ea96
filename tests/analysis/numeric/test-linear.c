#include "analysis/numeric/hessenberg.h"
#include "analysis/numeric/linear.h"
#include "support/support.h"

static void test_determinant(void)
{
    assert_near(hs_determinant(3, (double[]){0, 2, 1, 1, 0, 3, 4, 1, 0}), 25, 1e-14);
    assert_near(hs_determinant(2, (double[]){1, 2, 2, 4}), 0, 1e-14);
    assert_near(cabs(hs_complex_determinant(2, (HsComplex[]){1, 2 * I, 3, I}) + 5 * I), 0, 1e-14);
    g_assert_true(isnan(hs_determinant(1, (double[]){INFINITY})));
}

static void test_singular_systems_fail(void)
{
    g_assert_false(hs_solve(2, (double[]){1, 2, 2, 4}, (double[]){1, 1}));
    g_assert_false(hs_solve(2, (double[]){0, 0, 0, 0}, (double[]){1, 1}));
    g_assert_false(hs_complex_solve(1, (HsComplex[]){NAN}, (HsComplex[]){1}));
}

static void test_eigenvalues(void)
{
    HsComplex values[2];

    g_assert_true(hs_eigenvalues(2, (double[]){1, -2, 2, 1}, values));
    assert_near(creal(values[0]), 1, 1e-14);
    assert_near(fabs(cimag(values[0])), 2, 1e-14);
}

static void test_jordan_block(void)
{
    double right[2];
    double left[2];

    g_assert_true(hs_null_vectors(2, (double[]){0, 1, 0, 0}, right, left));
    assert_near(right[0], 1, 1e-12);
    assert_near(right[1], 0, 1e-12);
    assert_near(left[0], 0, 1e-12);
    assert_near(left[1], 1, 1e-12);
}

/* Random matrices whose last column is minus the sum of the others have the kernel (1, …, 1). */
static void test_random_kernels(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);

    for (size_t n = 1; n <= 24; n++) {
        g_autofree double *matrix = g_new0(double, (n + 1) * n);
        double *kernel = &matrix[n * n];
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j + 1 < n; j++) {
                matrix[i * n + j] = g_rand_double_range(rand, -1, 1);
                matrix[i * n + n - 1] -= matrix[i * n + j];
            }
        }
        g_assert_true(hs_null_vectors(n, matrix, kernel, NULL));
        for (size_t i = 0; i < n; i++)
            assert_near(kernel[i], 1 / sqrt((double)n), 1e-11);
    }
}

static void test_random_systems(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);

    for (size_t n = 1; n <= 40; n++) {
        g_autofree HsComplex *matrix = g_new(HsComplex, (n + 2) * n);
        HsComplex *want = &matrix[n * n];
        HsComplex *got = &want[n];
        for (size_t i = 0; i < n * n + n; i++)
            matrix[i] = g_rand_double_range(rand, -1, 1) + I * g_rand_double_range(rand, -1, 1);
        hs_complex_apply(n, matrix, want, got);
        g_assert_true(hs_complex_solve(n, matrix, got));
        hs_complex_add_scaled(n, -1, want, got);
        assert_near(hs_complex_norm(n, got), 0, 1e-11);
    }
}

/* A = I + uvᵀ with its first and last rows exchanged has the determinant −(1 + vᵀu). */
static void test_rank_one_updates(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);

    for (size_t n = 2; n <= 16; n++) {
        double matrix[16 * 16];
        double copy[16 * 16];
        double u[16];
        double v[16];
        double x[16];
        for (size_t i = 0; i < n; i++) {
            u[i] = g_rand_double_range(rand, 0, 3);
            v[i] = g_rand_double_range(rand, 0, 3);
        }
        for (size_t i = 0; i < n; i++) {
            const size_t row = i == 0 ? n - 1 : i == n - 1 ? 0 : i;
            for (size_t j = 0; j < n; j++)
                matrix[row * n + j] = (i == j) + u[i] * v[j];
        }
        hs_copy(n * n, matrix, copy);
        assert_relative(hs_determinant(n, copy), -1 - hs_dot(n, u, v), 1e-13);
        hs_apply(n, matrix, v, x);
        g_assert_true(hs_solve(n, matrix, x));
        for (size_t i = 0; i < n; i++)
            assert_near(x[i], v[i], 1e-12);
    }
}

static double distance_to_nearest(size_t n, const HsComplex *values, HsComplex value)
{
    double least = INFINITY;

    for (size_t i = 0; i < n; i++)
        least = fmin(least, cabs(values[i] - value));
    return least;
}

/* A cyclic shift has the roots of unity, and the usual shifts make no progress on it. */
static void test_cyclic_hessenberg(void)
{
    for (size_t n = 1; n <= 12; n++) {
        g_autofree double *matrix = g_new0(double, (n * n));
        HsComplex values[12];

        for (size_t j = 0; j < n; j++)
            matrix[(j + 1) % n * n + j] = 1;
        g_assert_true(hs_hessenberg_eigenvalues(n, matrix, values));
        for (size_t k = 0; k < n; k++)
            assert_near(distance_to_nearest(n, values, cexp(2 * G_PI * I * (double)k / (double)n)),
                        0, 1e-14);
    }
}

/* Against GSL, at any magnitude, and with zeros that split the matrix. */
static void test_random_hessenberg(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (size_t trial = 0; trial < 120; trial++) {
        const size_t n = 1 + trial % 24;
        const double size = pow(10, g_rand_int_range(random, -100, 100));
        g_autofree double *matrix = g_new0(double, 2 * n * n);
        HsComplex found[24], known[24];

        for (size_t k = 0; k < n * n; k++)
            if (k / n == k % n || (k / n <= k % n + 1 && g_rand_int_range(random, 0, 12) > 0))
                matrix[k] = size * g_rand_double_range(random, -1, 1);
        hs_copy(n * n, matrix, &matrix[n * n]);
        g_assert_true(hs_hessenberg_eigenvalues(n, matrix, found));
        g_assert_true(hs_eigenvalues(n, &matrix[n * n], known));
        for (size_t k = 0; k < n; k++) {
            assert_near(distance_to_nearest(n, found, known[k]) / size, 0, 1e-10);
            assert_near(distance_to_nearest(n, known, found[k]) / size, 0, 1e-10);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    hs_numeric_init();
    g_test_add_func("/linear/determinant", test_determinant);
    g_test_add_func("/linear/singular-systems-fail", test_singular_systems_fail);
    g_test_add_func("/linear/eigenvalues", test_eigenvalues);
    g_test_add_func("/linear/jordan-block", test_jordan_block);
    g_test_add_func("/linear/random-kernels", test_random_kernels);
    g_test_add_func("/linear/random-systems", test_random_systems);
    g_test_add_func("/linear/rank-one-updates", test_rank_one_updates);
    g_test_add_func("/linear/cyclic-hessenberg", test_cyclic_hessenberg);
    g_test_add_func("/linear/random-hessenberg", test_random_hessenberg);
    return g_test_run();
}
