#include "analysis/cycles/harmonics.h"

#include "analysis/numeric/linear.h"

enum {
    PIECES = 2 * (HS_HARMONICS - 1), /* of the period: the quadrature sees half a wave at most */
    SHIFTS = 4 * PIECES,             /* that are tried before Newton's method refines the best */
    REFINEMENTS = 5,
};

static size_t length_of(const HsGroup *group)
{
    return HS_HARMONICS * group->n;
}

HsComplex *hs_harmonics_new(const HsGroup *group)
{
    return g_new0(HsComplex, length_of(group));
}

/* Adds the terms of one point of the quadrature. */
static void add_point(const HsGroup *group, const HsProfile *orbit, const HsProfile *change,
                      HsPoint phase_and_weight, double *y, HsComplex *harmonics)
{
    const size_t n = group->n;
    const HsComplex turn = cexp(-2 * G_PI * I * phase_and_weight.x);
    HsComplex wave = phase_and_weight.y;
    double *dz = &y[n];

    hs_profile_eval_state(orbit, phase_and_weight.x, y);
    if (change != NULL)
        hs_profile_eval(change, phase_and_weight.x, dz);
    for (size_t j = 0; j < n; j++)
        y[j] = (change != NULL ? hs_coordinate_stretch(orbit->coordinates->of[j], y[j]) * dz[j]
                               : y[j] - group->centre[j]) /
               group->units[j];
    for (size_t h = 0; h < HS_HARMONICS; h++, wave *= turn)
        for (size_t j = 0; j < n; j++)
            harmonics[h * n + j] += y[j] * wave;
}

HsComplex *hs_harmonics_of_change(const HsGroup *group, const HsProfile *orbit,
                                  const HsProfile *change)
{
    HsComplex *harmonics = hs_harmonics_new(group);
    g_autofree double *scratch = g_new(double, 2 * group->n);

    for (size_t i = 0; i < orbit->intervals; i++) {
        const size_t pieces = (size_t)ceil(hs_profile_width(orbit, i) * PIECES);
        const double width = hs_profile_width(orbit, i) / (double)pieces;

        for (size_t piece = 0; piece < pieces; piece++) {
            for (size_t l = 0; l < HS_DEGREE; l++) {
                const HsPoint at = {orbit->mesh[i] +
                                        width * ((double)piece + hs_basis_nodes[l + 1]),
                                    width * hs_basis_weights[l]};
                add_point(group, orbit, change, at, scratch, harmonics);
            }
        }
    }
    return harmonics;
}

HsComplex *hs_harmonics_of(const HsGroup *group, const HsProfile *orbit)
{
    return hs_harmonics_of_change(group, orbit, NULL);
}

double hs_harmonics_dot(const HsGroup *group, const HsComplex *a, const HsComplex *b)
{
    return hs_dot(2 * length_of(group), (const double *)a, (const double *)b);
}

double hs_harmonics_norm(const HsGroup *group, const HsComplex *a)
{
    return hs_complex_norm(length_of(group), a);
}

double hs_harmonics_amplitude(const HsGroup *group, const HsComplex *a)
{
    return hs_complex_norm(length_of(group) - group->n, &a[group->n]);
}

void hs_harmonics_add(const HsGroup *group, double factor, const HsComplex *x, HsComplex *y)
{
    hs_add_scaled(2 * length_of(group), factor, (const double *)x, (double *)y);
}

void hs_harmonics_act(const HsGroup *group, HsAction action, const HsComplex *a, HsComplex *image)
{
    const size_t n = group->n;
    const HsComplex turn = cexp(-2 * G_PI * I * action.shift);
    HsComplex wave = 1;

    for (size_t h = 0; h < HS_HARMONICS; h++, wave *= turn)
        for (size_t j = 0; j < n; j++)
            image[h * n + action.symmetry->to[j]] = action.symmetry->sign[j] * wave * a[h * n + j];
}

double hs_harmonics_fix_phase(const HsGroup *group, const HsComplex *orbit, HsComplex *change)
{
    g_autofree HsComplex *derivative = hs_harmonics_new(group);

    for (size_t h = 0; h < HS_HARMONICS; h++)
        hs_complex_add_scaled(group->n, 2 * G_PI * I * (double)h, &orbit[h * group->n],
                              &derivative[h * group->n]);

    const double part = hs_harmonics_dot(group, derivative, change) /
                        hs_harmonics_dot(group, derivative, derivative);
    hs_harmonics_add(group, -part, derivative, change);
    return part;
}

/* The derivative of this order of the correlation Re Σ cₕ e^(−ihφ), for orders up to 2. */
static double correlation(const HsComplex c[static HS_HARMONICS], double angle, int order)
{
    const HsComplex turn = cexp(-I * angle);
    HsComplex sum = 0;

    for (size_t h = HS_HARMONICS; h-- > 0;)
        sum = sum * turn + c[h] * (order == 0 ? 1 : order == 1 ? -I * (double)h : -(double)(h * h));
    return creal(sum);
}

static double climb(const HsComplex c[static HS_HARMONICS], double angle)
{
    for (int round = 0; round < REFINEMENTS && correlation(c, angle, 2) < 0; round++)
        angle -= correlation(c, angle, 1) / correlation(c, angle, 2);
    return angle;
}

/* Fills in the shifts at which the symmetry's image of a is nearest to b, and counts them. All are
 * wanted, for on an orbit that has just doubled two are almost equally good. */
static size_t find_shifts(const HsGroup *group, const HsSymmetry *symmetry, const HsComplex *a,
                          const HsComplex *b, double shifts[static SHIFTS])
{
    const size_t n = group->n;
    const double step = 2 * G_PI / SHIFTS;
    HsComplex c[HS_HARMONICS] = {0};
    double heights[SHIFTS];
    size_t count = 0;

    for (size_t h = 0; h < HS_HARMONICS; h++)
        for (size_t j = 0; j < n; j++)
            c[h] += symmetry->sign[j] * a[h * n + j] * conj(b[h * n + symmetry->to[j]]);
    for (size_t k = 0; k < SHIFTS; k++)
        heights[k] = correlation(c, step * (double)k, 0);
    for (size_t k = 0; k < SHIFTS; k++)
        if (k == 0 || (heights[k] > heights[k - 1] && heights[k] >= heights[(k + 1) % SHIFTS]))
            shifts[count++] = climb(c, step * (double)k) / (2 * G_PI);
    return count;
}

double hs_harmonics_distance(const HsGroup *group, const HsComplex *a, const HsComplex *b,
                             HsComplex *gap)
{
    g_autofree HsComplex *excess = hs_harmonics_new(group);
    double shifts[SHIFTS], least = INFINITY;

    for (size_t e = 0; e < group->elements->len; e++) {
        const HsSymmetry *symmetry = hs_group_element(group, e);

        for (size_t k = find_shifts(group, symmetry, a, b, shifts); k-- > 0;) {
            hs_harmonics_act(group, (HsAction){symmetry, shifts[k]}, a, excess);
            hs_harmonics_add(group, -1, b, excess);
            if (!(hs_harmonics_norm(group, excess) < least))
                continue;
            least = hs_harmonics_norm(group, excess);
            for (size_t i = 0; gap != NULL && i < length_of(group); i++)
                gap[i] = -excess[i];
        }
    }
    return least;
}
