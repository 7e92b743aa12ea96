#include "analysis/branches/nonnegative-part.h"

#include "analysis/branches/sweep-builder.h"

/* In scales: above the error of a branch point, at which a branch crosses zero. */
static const double below_zero = 1e-9;

bool hs_state_is_negative(size_t n, const bool *populations, const double *scales,
                          const double *state)
{
    for (size_t i = 0; populations != NULL && i < n; i++)
        if (populations[i] && state[i] < -below_zero * scales[i])
            return true;
    return false;
}

static HsBranch copy_part(const HsBranch *branch, size_t n, size_t first, size_t count)
{
    return (HsBranch){
        .count = count,
        .values = g_memdup2(branch->values + first, count * sizeof *branch->values),
        .states = g_memdup2(branch->states + first * n, count * n * sizeof *branch->states),
        .unstable = g_memdup2(branch->unstable + first, count * sizeof *branch->unstable),
        .marginal = g_memdup2(branch->marginal + first, count * sizeof *branch->marginal),
    };
}

/* Appends the stretches of a branch that remain to `parts`, and the branch's index to `origins`. */
static void split(const HsSweep *sweep, size_t index, const bool *populations, GArray *parts,
                  GArray *origins)
{
    const HsBranch *branch = &sweep->branches[index];

    for (size_t first = 0, end = 0; first < branch->count; first = ++end) {
        while (end < branch->count && !hs_state_is_negative(sweep->n, populations, sweep->scales,
                                                            branch->states + end * sweep->n))
            end++;
        if (end - first >= 2) {
            const HsBranch part = copy_part(branch, sweep->n, first, end - first);
            g_array_append_val(parts, part);
            g_array_append_val(origins, index);
        }
    }
}

static bool holds(const HsBranch *branch, size_t n, const HsBifurcation *point)
{
    bool found = false;

    for (size_t k = 0; k < branch->count && !found; k++) {
        found = branch->values[k] == point->value;
        for (size_t i = 0; i < n && found; i++)
            found = branch->states[k * n + i] == point->state[i];
    }
    return found;
}

/* The part that a point lies on, if possible one of its own branch; or HS_NONE. */
static size_t find_part(const GArray *parts, const GArray *origins, size_t n,
                        const HsBifurcation *point)
{
    size_t found = HS_NONE;
    int best = 0;

    for (size_t k = 0; k < parts->len; k++) {
        const int fit = 2 * holds(&g_array_index(parts, HsBranch, k), n, point) +
                        (g_array_index(origins, size_t, k) == point->branch);
        if (fit > best) {
            best = fit;
            found = k;
        }
    }
    return found;
}

void hs_sweep_keep_nonnegative(HsSweep *sweep, const bool *populations)
{
    GArray *parts = g_array_new(false, false, sizeof(HsBranch));
    g_autoptr(GArray) origins = g_array_new(false, false, sizeof(size_t));
    size_t count = 0;

    for (size_t b = 0; b < sweep->n_branches; b++) {
        split(sweep, b, populations, parts, origins);
        hs_branch_clear(&sweep->branches[b]);
    }
    for (size_t k = 0; k < sweep->n_bifurcations; k++) {
        HsBifurcation point = sweep->bifurcations[k];
        point.branch = find_part(parts, origins, sweep->n, &point);
        if (point.branch == HS_NONE ||
            hs_state_is_negative(sweep->n, populations, sweep->scales, point.state))
            hs_bifurcation_clear(&point);
        else
            sweep->bifurcations[count++] = point;
    }
    g_free(sweep->branches);
    sweep->n_bifurcations = count;
    sweep->n_branches = parts->len;
    sweep->branches = (HsBranch *)g_array_free(parts, false);
}
