#include "analysis/chart/survey.h"

#include "analysis/numeric/linear.h"
#include "analysis/stability/sweep.h"

static const double at_zero = 1e-6;
static const double far_away = 1e3;
static const double margin = 3e-4; /* of the range, left out where a coefficient goes to zero */

typedef struct {
    HsSheet *sheet;
    size_t axis;
    double level;
    const HsSweep *sweep;
    GPtrArray *seeds;
} Line;

static HsPoint point_on(const Line *line, double value)
{
    return line->axis == 0 ? (HsPoint){value, line->level} : (HsPoint){line->level, value};
}

static HsSeed *add_seed(Line *line, HsLocusKind kind, double value, double omega,
                        const double *state)
{
    const HsField *field = line->sheet->field;
    HsSeed *seed =
        hs_seed_new(line->sheet, kind, point_on(line, value), omega, state, line->sweep->scales);

    seed->axis = line->axis;
    seed->positive = hs_state_is_positive(field->model, line->sweep->scales, state);
    hs_sheet_move(line->sheet, point_on(line, value));
    seed->turns = floor(omega * hs_field_longest_lag(field) / (2 * G_PI));
    g_ptr_array_add(line->seeds, seed);
    return seed;
}

static bool is_positive(const Line *line, const HsBifurcation *point)
{
    return hs_state_is_positive(line->sheet->field->model, line->sweep->scales, point->state);
}

/* `at_border` asks for one at which a population is absent. */
static bool is_branch_point(const Line *line, double value, bool at_border)
{
    const HsSweep *sweep = line->sweep;

    for (size_t i = 0; i < sweep->n_bifurcations; i++) {
        const HsBifurcation *point = &sweep->bifurcations[i];

        if (point->kind == HS_BRANCH_POINT && !(at_border && is_positive(line, point)) &&
            fabs(point->value - value) <= at_zero * hs_range_width(sweep->axis.range))
            return true;
    }
    return false;
}

/* A branch that meets the border as flatly as xⁿ seems, by rounding, to fold or branch before. */
static void seed_bifurcation(Line *line, const HsBifurcation *found)
{
    if (found->kind == HS_HOPF)
        add_seed(line, HS_LOCUS_HOPF, found->value, found->hopf.omega, found->state);
    else if (found->kind != HS_SINGULARITY &&
             !(is_positive(line, found) && is_branch_point(line, found->value, true)))
        add_seed(line, found->kind == HS_FOLD ? HS_LOCUS_FOLD : HS_LOCUS_BRANCH_POINT, found->value,
                 0, found->state);
}

/* A branch that ends within the range has lost a population, or gone off to infinity. */
static void seed_limit(Line *line, const HsBranch *branch, size_t end, size_t neighbour)
{
    const HsSweep *sweep = line->sweep;
    const HsRange range = sweep->axis.range;
    const double value = branch->values[end];
    const double *state = &branch->states[end * sweep->n];
    const double *before = &branch->states[neighbour * sweep->n];

    if (value <= range.low || value >= range.high || is_branch_point(line, value, false))
        return;
    for (size_t i = 0; i < sweep->n; i++) {
        const double size = fabs(state[i]) / sweep->scales[i];
        const bool died_out = line->sheet->field->model->variables[i].nonnegative &&
                              size <= at_zero && before[i] > at_zero * sweep->scales[i];
        if (died_out || size >= far_away) {
            add_seed(line, HS_LOCUS_LIMIT, value, 0, state)->level = HS_PLACE_STATE + i;
            return;
        }
    }
}

/* The determinant of the constraints' derivative with respect to the algebraic variables. */
static double constraint_determinant(Line *line, double value, const double *state)
{
    HsField *field = line->sheet->field;
    const size_t n = field->n;
    const size_t first = field->n_differential;
    g_autofree double *jacobian = g_new(double, (n * n));
    double *f = g_newa(double, n);

    hs_sheet_move(line->sheet, point_on(line, value));
    hs_steady_equations(field, state, f, jacobian);
    for (size_t i = first; i < n; i++)
        hs_copy(n - first, &jacobian[i * n + first], &jacobian[(i - first) * (n - first)]);
    return hs_determinant(n - first, jacobian);
}

static void seed_impasses(Line *line, const HsBranch *branch)
{
    const size_t n = line->sweep->n;
    double *state = g_newa(double, n);
    double before = NAN;

    for (size_t i = 0; i < branch->count; i++) {
        const double after =
            constraint_determinant(line, branch->values[i], &branch->states[i * n]);
        if (before * after < 0) {
            const double fraction = before / (before - after);
            hs_copy(n, &branch->states[(i - 1) * n], state);
            hs_scale(n, 1 - fraction, state);
            hs_add_scaled(n, fraction, &branch->states[i * n], state);
            add_seed(line, HS_LOCUS_IMPASSE,
                     hs_range_at((HsRange){branch->values[i - 1], branch->values[i]}, fraction), 0,
                     state);
        }
        before = after;
    }
}

/* As a coefficient vanishes, equilibria escape to infinity or merge into lines. */
static HsAxis clear_of_zero(const HsSheet *sheet, size_t axis)
{
    const HsAxis whole = sheet->axes[axis];

    if (hs_sheet_is_pure_delay(sheet, axis))
        return whole;
    const double room = margin * hs_range_width(whole.range);
    return (HsAxis){whole.parameter,
                    {whole.range.low == 0 ? room : whole.range.low,
                     whole.range.high == 0 ? -room : whole.range.high}};
}

void hs_survey_line(HsSheet *sheet, size_t axis, double level, GPtrArray *seeds)
{
    HsField *field = sheet->field;
    Line line = {sheet, axis, level, NULL, seeds};

    if (!hs_sheet_can_afford(sheet, &sheet->for_sweeps))
        return;
    hs_sheet_move(sheet, point_on(&line, hs_range_at(sheet->axes[axis].range, 0.4771)));
    const HsEquilibria *here = hs_sheet_equilibria(sheet);
    if (here == NULL)
        return;

    /* Lines along a pure delay see no new equilibria, so those across it must be thorough. */
    const HsAxis along = clear_of_zero(sheet, axis);
    g_autoptr(HsSweep) sweep =
        hs_sheet_is_pure_delay(sheet, 1 - axis)
            ? hs_sweep_find_sharing(field, along, here, sheet->across_delay, sheet->cancellable)
            : hs_sweep_find_lightly(field, along, here, sheet->cancellable);
    if (sweep == NULL)
        return;

    line.sweep = sweep;
    hs_effort_spend(&sheet->for_sweeps, sweep->effort);
    hs_sheet_doubt(sheet, sweep->caveat);
    for (size_t i = 0; i < sweep->n_bifurcations; i++)
        seed_bifurcation(&line, &sweep->bifurcations[i]);
    for (size_t i = 0; i < sweep->n_branches && !hs_sheet_is_pure_delay(sheet, axis); i++) {
        const HsBranch *branch = &sweep->branches[i];
        if (branch->count < 2)
            continue;
        seed_limit(&line, branch, 0, 1);
        seed_limit(&line, branch, branch->count - 1, branch->count - 2);
        if (field->n > field->n_differential)
            seed_impasses(&line, branch);
    }
}
