/* A box X is empty where an enclosure of f leaves out zero. Otherwise Krawczyk's operator, about a
 * point m of X and with Y the inverse of the middle of J(X),
 *
 *     K(X) = m − Y f(m) + (I − Y J(X)) (X − m),
 *
 * holds every root in X, and where ‖I − Y J(X)‖ < 1 there is at most one. With a parameter μ as one
 * more side, this holds for each of its values. */
#include "analysis/equilibria/krawczyk.h"

#include <float.h>

#include "analysis/numeric/linear.h"

#define CONTRACTION 0.9 /* ‖I − Y J‖ is below this in a regular box: 1, with room for rounding */

bool hs_ranges_are_bounded(size_t count, const HsRange *ranges)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(hs_range_width(ranges[i])))
            return false;
    return true;
}

static bool all_hold_zero(size_t count, const HsRange *ranges)
{
    for (size_t i = 0; i < count; i++)
        if (!hs_range_contains(ranges[i], 0))
            return false;
    return true;
}

/* For the box or the probe, and over the parameter's side of the present box, if it has one. */
static bool enclose(const HsKrawczyk *s, const HsRange *box, HsRange *f, HsRange *jacobian)
{
    const HsAxis axis = {s->parameter, s->box[s->n_sides - 1]};

    s->probe[s->n] = axis.range;
    if (s->reduced != NULL)
        return hs_reduced_system_enclose(s->reduced, box, f, jacobian);
    return hs_field_enclose_along(s->field, s->parameter != HS_NONE ? &axis : NULL, box, f,
                                  jacobian);
}

static bool invert_middle(HsKrawczyk *s)
{
    const size_t n = s->n;

    for (size_t i = 0; i < n * n; i++)
        s->factors[i] = hs_range_middle(s->jacobian[i]);
    if (!hs_lu_factor(n, s->factors, s->pivots))
        return false;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++)
            s->column[i] = i == j;
        hs_lu_solve(n, s->factors, s->pivots, s->column);
        for (size_t i = 0; i < n; i++)
            s->inverse[i * n + j] = s->column[i];
    }
    return hs_all_finite(n * n, s->inverse);
}

static bool narrow(HsRange *side, double low, double high)
{
    side->low = low > side->low ? low : side->low;
    side->high = high < side->high ? high : side->high;
    return side->low <= side->high;
}

/* One row of the mean value form, 0 ∈ fᵢ(m) + Σ Jᵢⱼ(X)(Xⱼ − mⱼ), with f(m) in probe_f, solved for
 * each side in which fᵢ is monotone. False if nothing is left. */
static bool narrow_by_row(HsKrawczyk *s, size_t i)
{
    const HsRange *row = s->jacobian + i * s->n;
    double reach = 0;

    for (size_t j = 0; j < s->n; j++)
        reach += s->sizes[j] > 0 ? hs_range_magnitude(row[j]) * s->sizes[j] : 0;
    if (s->probe_f[i].low > reach || s->probe_f[i].high < -reach)
        return false;
    for (size_t j = 0; j < s->n && isfinite(reach + hs_range_width(s->probe_f[i])); j++) {
        if (hs_range_contains(row[j], 0))
            continue;

        const double rest =
            reach * (1 + 16 * DBL_EPSILON) - hs_range_magnitude(row[j]) * s->sizes[j];
        const double ends[] = {-s->probe_f[i].high - rest, -s->probe_f[i].low + rest};
        HsRange shift = HS_RANGE_EMPTY;

        for (size_t k = 0; k < 4; k++) {
            const double ratio = ends[k / 2] / (k % 2 == 0 ? row[j].low : row[j].high);
            shift = (HsRange){MIN(shift.low, ratio), MAX(shift.high, ratio)};
        }

        const double noise = 4 * DBL_EPSILON * (fabs(s->point[j]) + hs_range_magnitude(shift));
        if (!narrow(&s->box[j], s->point[j] + shift.low - noise, s->point[j] + shift.high + noise))
            return false;
    }
    return true;
}

/* Row i of |I − Y mid J| times the box's radii: what rounding in Y adds. */
static double inversion_error(const HsKrawczyk *s, size_t i)
{
    double sum = 0;

    for (size_t j = 0; j < s->n; j++) {
        double entry = i == j;

        for (size_t k = 0; k < s->n; k++)
            entry -= s->inverse[i * s->n + k] * hs_range_middle(s->jacobian[k * s->n + j]);
        sum += fabs(entry) * s->sizes[j];
    }
    return sum;
}

/* |I − Y J| is that, plus |Y| times the radius of J. */
static HsBoxVerdict apply_krawczyk(HsKrawczyk *s)
{
    const size_t n = s->n;
    bool regular = true;

    for (size_t i = 0; i < n; i++) {
        s->column[i] = 0;
        for (size_t j = 0; j < n; j++) {
            const HsRange entry = s->jacobian[i * n + j];
            s->column[i] +=
                (hs_range_width(entry) / 2 + 4 * DBL_EPSILON * hs_range_magnitude(entry)) *
                s->sizes[j];
        }
    }
    for (size_t i = 0; i < n; i++) {
        double centre = s->point[i];
        double spread = inversion_error(s, i);
        double noise = 4 * DBL_EPSILON * fabs(centre);

        for (size_t k = 0; k < n; k++) {
            const double y = s->inverse[i * n + k];

            centre -= y * hs_range_middle(s->probe_f[k]);
            spread += fabs(y) * s->column[k];
            noise += fabs(y) * (hs_range_width(s->probe_f[k]) +
                                4 * DBL_EPSILON * hs_range_magnitude(s->probe_f[k]));
        }
        spread *= 1 + 16 * DBL_EPSILON;
        if (!isfinite(centre + spread + noise))
            return HS_BOX_UNDECIDED;
        regular &= spread <= CONTRACTION * s->sizes[i] || s->sizes[i] == 0;
        if (!narrow(&s->box[i], centre - spread - noise, centre + spread + noise))
            return HS_BOX_EMPTY;
    }
    return regular ? HS_BOX_REGULAR : HS_BOX_UNDECIDED;
}

static void find_vanishing_faces(HsKrawczyk *s)
{
    for (size_t j = 0; j < s->n; j++) {
        memcpy(s->probe, s->box, s->n * sizeof *s->box);
        s->probe[j] = (HsRange){0, 0};
        if (hs_range_contains(s->box[j], 0) && enclose(s, s->probe, s->probe_f, NULL))
            for (size_t i = 0; i < s->n; i++)
                s->vanishes[i * s->n + j] = hs_range_magnitude(s->probe_f[i]) == 0;
    }
}

/* Where fᵢ vanishes on the face xⱼ = 0 and is monotone in xⱼ with no pole, every root is on that
 * face. */
static bool flatten(HsKrawczyk *s)
{
    bool flattened = false;

    for (size_t k = 0; k < s->n * s->n; k++) {
        HsRange *side = &s->box[k % s->n];

        if (s->vanishes[k] && hs_range_is_set(*side) && hs_range_contains(*side, 0) &&
            hs_ranges_are_bounded(1, &s->jacobian[k]) && !hs_range_contains(s->jacobian[k], 0)) {
            *side = (HsRange){0, 0};
            flattened = true;
        }
    }
    return flattened;
}

HsBoxVerdict hs_krawczyk_test(HsKrawczyk *s)
{
    const size_t n = s->n;

    if (!enclose(s, s->box, s->f, NULL) || !all_hold_zero(n, s->f))
        return HS_BOX_EMPTY;
    enclose(s, s->box, s->f, s->jacobian);
    if (flatten(s))
        return hs_krawczyk_test(s);
    for (size_t j = 0; j < n; j++) {
        s->point[j] = hs_range_middle(s->box[j]);
        s->sizes[j] = MAX(s->box[j].high - s->point[j], s->point[j] - s->box[j].low);
        s->probe[j] = (HsRange){s->point[j], s->point[j]};
    }
    if (!enclose(s, s->probe, s->probe_f, NULL))
        return HS_BOX_UNDECIDED;
    for (size_t i = 0; i < n; i++)
        if (!narrow_by_row(s, i))
            return HS_BOX_EMPTY;

    const HsBoxVerdict verdict = hs_ranges_are_bounded(n * n, s->jacobian) && invert_middle(s)
                                     ? apply_krawczyk(s)
                                     : HS_BOX_UNDECIDED;
    for (size_t j = 0; j < n && verdict == HS_BOX_UNDECIDED; j++)
        if (hs_range_width(s->box[j]) < s->sizes[j] / 2 &&
            s->sizes[j] > HS_FINEST_SIDE * fabs(s->point[j]))
            return HS_BOX_SHRUNK;
    return verdict;
}

bool hs_krawczyk_crosses_pole(HsKrawczyk *s, size_t j)
{
    const double inside = hs_range_at(s->box[j], 0.382);

    memcpy(s->probe, s->box, s->n * sizeof *s->box);
    s->probe[j] = (HsRange){inside, inside};
    return !enclose(s, s->probe, s->probe_f, NULL) || hs_ranges_are_bounded(s->n, s->probe_f);
}

bool hs_krawczyk_side_matters(const HsKrawczyk *s, size_t j)
{
    for (size_t i = 0; i < s->n; i++) {
        const HsRange *row = s->jacobian + i * s->n;
        double largest = 0;

        for (size_t k = 0; k < s->n; k++)
            largest = fmax(largest, hs_range_magnitude(row[k]) * hs_range_width(s->box[k]));
        if (largest > 0 && hs_range_magnitude(row[j]) * hs_range_width(s->box[j]) >= largest / 8)
            return true;
    }
    return false;
}

HsKrawczyk *hs_krawczyk_new(HsField *field, HsReducedSystem *reduced, size_t parameter,
                            const HsRange *region)
{
    const size_t n = reduced != NULL ? reduced->n_unknowns : field->n;
    const size_t n_sides = n + (parameter != HS_NONE);
    HsKrawczyk *s = g_new(HsKrawczyk, 1);
    HsRange *ranges = g_new(HsRange, 4 * n + n * n + 2);
    double *numbers = g_new(double, 3 * n + 2 * n * n);

    *s = (HsKrawczyk){
        .field = field,
        .reduced = reduced,
        .n = n,
        .parameter = parameter,
        .n_sides = n_sides,
        .f = ranges,
        .probe_f = ranges + n,
        .probe = ranges + 2 * n,
        .box = memcpy(ranges + 3 * n + 1, region, n_sides * sizeof *region),
        .jacobian = ranges + 4 * n + 2,
        .point = numbers,
        .sizes = numbers + n,
        .column = numbers + 2 * n,
        .inverse = numbers + 3 * n,
        .factors = numbers + 3 * n + n * n,
        .pivots = g_new(size_t, n),
        .vanishes = g_new0(bool, (n * n)),
    };
    find_vanishing_faces(s);
    return s;
}

void hs_krawczyk_free(HsKrawczyk *s)
{
    g_free(s->f);
    g_free(s->point);
    g_free(s->pivots);
    g_free(s->vanishes);
    g_free(s);
}
