#include "analysis/spectrum/argument-principle.h"

static const double greatest_turn = 1.5;   /* of the fastest e^(−λτ) in one step */
static const double greatest_bend = 1;     /* of log f in one step */
static const double greatest_misfit = 0.3; /* of the trapezoid rule for log f in one step */
static const double least_step = 1e-15;    /* of |λ|: shorter only if a root is in the way */
static const double least_share = 1e-30;   /* the same at λ = 0, of the segment */
static const double dominance = 1e-13;     /* a diagonal's margin, against rounding */
static const double lowest_bound = 1e-3;   /* of the block's scale: a lower one saves no work */

/* The change of arg f along a segment, or NaN. A root beside a step of length h changes f′/f by 4/h
 * or more. So a step over which f′/f changes far less passes no root closely, and the trapezoid
 * rule then tells how many whole turns lie between its ends. */
static double turning(const HsBlock *block, HsComplex from, HsComplex to)
{
    const double length = hs_magnitude(to - from);
    const HsComplex heading = (to - from) / length;
    HsDeterminant here = hs_block_determinant(block, from);
    double step = MIN(length / 2, 0.7 / hs_magnitude(here.log_slope));
    double total = 0;

    for (HsComplex lambda = from; lambda != to;) {
        const double left = hs_magnitude(to - lambda);
        const double limit = greatest_turn / block->longest + MAX(creal(lambda), 0) / 4;
        if (!(step > least_step * hs_magnitude(lambda) + least_share * length))
            return NAN;
        step = MIN(MIN(step, limit), left);

        const HsComplex next = step < 0.99 * left ? lambda + step * heading : to;
        const HsDeterminant there = hs_block_determinant(block, next);
        const HsComplex ratio = hs_determinant_ratio(there, here);
        const HsComplex expected = (next - lambda) * (here.log_slope + there.log_slope) / 2;
        const double bend = step * hs_magnitude(there.log_slope - here.log_slope);
        const double growth = log(creal(ratio * conj(ratio))) / 2;
        double angle = carg(ratio);

        if (isnan(hs_magnitude(there.mantissa)))
            return NAN;
        angle += 2 * G_PI * floor((cimag(expected) - angle) / (2 * G_PI) + 0.5);
        if (bend <= greatest_bend &&
            hs_magnitude(CMPLX(growth, angle) - expected) <= greatest_misfit) {
            total += angle;
            lambda = next;
            here = there;
            step *= MIN(2, 0.75 * sqrt(greatest_bend / bend));
        } else {
            step *= 0.4;
        }
    }
    return total;
}

/* Bounds on the entries of Σ Aₖ e^(−λτₖ) for re λ ≥ σ, apart from the undelayed diagonal. */
typedef struct {
    size_t n;
    double sigma;
    double *couplings, *diagonal, *scratch;
} Bounds;

static Bounds bounds_new(const HsBlock *block, double sigma)
{
    const size_t n = block->n;
    double *memory = g_new0(double, (2 * n * n + n));
    const Bounds bounds = {n, sigma, memory, &memory[n * n], &memory[n * n + n]};
    double *weights = g_newa(double, block->n_delays);

    for (size_t k = 0; k < block->n_delays; k++)
        weights[k] = exp(-sigma * block->delays[k].lag);
    for (size_t t = 0; t < block->n_terms; t++) {
        const HsTerm *term = &block->terms[t];
        if (term->delay == 0 && term->row == term->column)
            bounds.diagonal[term->row] = term->value;
        else
            bounds.couplings[term->row * n + term->column] +=
                fabs(term->value) * weights[term->delay];
    }
    return bounds;
}

static void bounds_clear(Bounds *bounds)
{
    g_free(bounds->couplings);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bounds, bounds_clear)

/* Whether, in some units, the diagonal λ − aᵢᵢ dominates Δ wherever re λ ≥ σ and |im λ| ≥ ω, so
 * that no root lies there. It does if the matrix of the worst cases has only positive pivots. */
static bool diagonal_dominates(const Bounds *bounds, double omega)
{
    const size_t n = bounds->n;
    double *matrix = bounds->scratch;

    for (size_t i = 0; i < n * n; i++)
        matrix[i] = -bounds->couplings[i];
    for (size_t i = 0; i < n; i++) {
        const double damping = MAX(bounds->sigma - bounds->diagonal[i], 0);
        matrix[i * n + i] += (1 - dominance) * sqrt(omega * omega + damping * damping);
    }
    for (size_t k = 0; k < n; k++) {
        if (!(matrix[k * n + k] > 0))
            return false;
        for (size_t i = k + 1; i < n; i++) {
            const double share = matrix[i * n + k] / matrix[k * n + k];
            for (size_t j = k + 1; j < n && share != 0; j++)
                matrix[i * n + j] -= share * matrix[k * n + j];
        }
    }
    return true;
}

double hs_root_im_bound(const HsBlock *block, double sigma)
{
    g_auto(Bounds) bounds = bounds_new(block, sigma);
    const double low_enough = lowest_bound * hs_block_scale(block);
    double ceiling = low_enough;

    for (size_t i = 0; i < block->n; i++) {
        double sum = 0;
        for (size_t j = 0; j < block->n; j++)
            sum += bounds.couplings[i * block->n + j];
        ceiling = MAX(ceiling, 1.1 * sum);
    }
    if (!(ceiling < HS_LARGEST_ENTRY))
        return INFINITY;
    while (ceiling > low_enough && diagonal_dominates(&bounds, ceiling / 2))
        ceiling /= 2;
    return 1.05 * (diagonal_dominates(&bounds, 0.7 * ceiling) ? 0.7 * ceiling : ceiling);
}

double hs_root_re_bound(const HsBlock *block)
{
    double bound = 1.1 * block->rate;

    while (bound * block->longest > 1) {
        g_auto(Bounds) bounds = bounds_new(block, bound / 2.5);
        if (!diagonal_dominates(&bounds, 0))
            break;
        bound /= 2;
    }
    return bound;
}

/* arg f at a point above the ceiling, continued from 0 at λ = +∞. There each pivot lies within a
 * right angle of λ − aᵢᵢ, which lies in the upper half-plane, so its argument is known. */
static double argument_above_ceiling(const HsBlock *block, HsComplex lambda)
{
    const size_t n = block->n;
    g_autofree HsDual *matrix = g_new(HsDual, (n * n));
    HsComplex *weights = g_newa(HsComplex, block->n_delays);
    double sum = 0;

    hs_block_weights(block, lambda, weights);
    hs_block_matrix(block, lambda, weights, n, matrix);
    hs_eliminate(n, n, false, matrix, block->budget);
    for (size_t i = 0; i < n; i++)
        sum += carg(-I * matrix[i * n + i].value) + G_PI / 2;
    return sum;
}

static size_t whole_number(double count)
{
    return count > -0.25 && fabs(count - round(count)) < 0.25 ? (size_t)lround(count) : HS_NONE;
}

size_t hs_count_right_of(const HsBlock *block, double sigma, double ceiling)
{
    const HsComplex corner = CMPLX(sigma, ceiling);

    if (!(ceiling * block->longest <= HS_LONGEST_CONTOUR))
        return HS_NONE;
    return whole_number((argument_above_ceiling(block, corner) - turning(block, sigma, corner)) /
                        G_PI);
}

size_t hs_count_in_box(const HsBlock *block, HsBox box)
{
    const HsComplex corners[] = {CMPLX(box.x.high, box.y.low), CMPLX(box.x.high, box.y.high),
                                 CMPLX(box.x.low, box.y.high), CMPLX(box.x.low, box.y.low)};
    const bool mirrored = box.y.low == 0;
    double total = 0;

    for (size_t side = 0; side < (mirrored ? 3 : 4) && !isnan(total); side++)
        total += turning(block, corners[side], corners[(side + 1) % 4]);
    return whole_number(total / (mirrored ? G_PI : 2 * G_PI));
}
