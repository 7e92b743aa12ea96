#include "analysis/chart/sheet.h"

#include "analysis/stability/spectrum.h"

#include <glib/gi18n-lib.h>

HsSheet *hs_sheet_new(const HsField *field, HsAxis x, HsAxis y, GCancellable *cancellable)
{
    HsSheet *sheet = g_new(HsSheet, 1);
    const HsEffort effort = hs_effort_new(3, MIN(field->n, 6), cancellable);

    *sheet = (HsSheet){.field = hs_field_copy(field),
                       .axes = {x, y},
                       .longest_step = 0.02,
                       .for_sweeps = effort,
                       .for_curves = effort,
                       .cancellable = cancellable};
    sheet->across_delay = g_ptr_array_new_with_free_func((GDestroyNotify)hs_equilibria_free);
    return sheet;
}

void hs_sheet_free(HsSheet *sheet)
{
    if (sheet == NULL)
        return;
    hs_field_free(sheet->field);
    g_clear_pointer(&sheet->equilibria, hs_equilibria_free);
    g_ptr_array_unref(sheet->across_delay);
    g_free(sheet->caveat);
    g_free(sheet);
}

void hs_sheet_move(HsSheet *sheet, HsPoint at)
{
    const double values[2] = {at.x, at.y};

    for (size_t k = 0; k < 2; k++)
        if (sheet->field->values[sheet->axes[k].parameter] != values[k])
            hs_field_set(sheet->field, sheet->axes[k].parameter, values[k]);
}

const HsEquilibria *hs_sheet_equilibria(HsSheet *sheet, HsEffort *effort)
{
    g_autoptr(HsEquilibria) last = g_steal_pointer(&sheet->equilibria);
    bool moved = last == NULL;

    for (size_t k = 0; k < 2; k++) {
        const double value = sheet->field->values[sheet->axes[k].parameter];
        moved = moved || (value != sheet->found_at[k] && !hs_sheet_is_pure_delay(sheet, k));
        sheet->found_at[k] = value;
    }
    sheet->equilibria =
        moved ? hs_equilibria_find(sheet->field, last, sheet->cancellable) : g_steal_pointer(&last);

    if (moved && sheet->equilibria != NULL)
        hs_effort_spend(effort, hs_search_effort(sheet->equilibria, sheet->field->n));
    return sheet->equilibria;
}

/* A search with a caveat has used its whole budget of boxes and starts. */
double hs_search_effort(const HsEquilibria *equilibria, size_t n)
{
    return equilibria->caveat != NULL ? 3e6 + 3e4 * (double)(n * n) : 1e4 * (double)(n * n);
}

/* The contour needs some points for each root, and is given up after a quarter of a share. */
size_t hs_sheet_count_roots(HsSheet *sheet, const double *state)
{
    const size_t n = sheet->field->n;
    g_autoptr(HsCharacteristic) delta = hs_characteristic_new(sheet->field, state);
    const size_t unstable = hs_count_unstable_roots(delta);
    const double most = hs_effort_new(0.25, n, NULL).left;

    hs_effort_spend(&sheet->for_curves,
                    fmin(most, (100 + 10 * (double)unstable) * (double)(100 + n * n * n)));
    return unstable;
}

void hs_sheet_doubt(HsSheet *sheet, const char *caveat)
{
    if (sheet->caveat == NULL)
        sheet->caveat = g_strdup(caveat);
}

bool hs_sheet_can_afford(HsSheet *sheet, HsEffort *effort)
{
    if (effort->left <= 0 && !sheet->cut_short) {
        sheet->cut_short = true;
        g_free(sheet->caveat);
        sheet->caveat = g_strdup(_("This chart holds more than can be analysed at once, so curves "
                                   "or shading are missing. Narrower ranges may help."));
    }
    return hs_effort_spend(effort, 0);
}

bool hs_sheet_is_pure_delay(const HsSheet *sheet, size_t axis)
{
    return sheet->field->model->parameters[sheet->axes[axis].parameter].only_in_lags;
}

size_t hs_delay_axis(const HsModel *model, const HsAxis axes[2])
{
    for (size_t axis = 2; axis-- > 0;)
        if (model->n_lags > 1 && model->parameters[axes[axis].parameter].role == HS_ROLE_DELAY)
            return axis;
    return HS_NONE;
}

HsPoint hs_sheet_to_unit(const HsSheet *sheet, HsPoint at)
{
    const HsRange x = sheet->axes[0].range;
    const HsRange y = sheet->axes[1].range;
    return (HsPoint){(at.x - x.low) / hs_range_width(x), (at.y - y.low) / hs_range_width(y)};
}

HsPoint hs_sheet_from_unit(const HsSheet *sheet, HsPoint unit)
{
    return (HsPoint){hs_range_at(sheet->axes[0].range, unit.x),
                     hs_range_at(sheet->axes[1].range, unit.y)};
}

double hs_sheet_distance(const HsSheet *sheet, HsPoint a, HsPoint b)
{
    return hypot((a.x - b.x) / hs_range_width(sheet->axes[0].range),
                 (a.y - b.y) / hs_range_width(sheet->axes[1].range));
}

double hs_sheet_depth(const HsSheet *sheet, HsPoint at)
{
    const HsPoint unit = hs_sheet_to_unit(sheet, at);
    return 0.5 - fmax(fabs(unit.x - 0.5), fabs(unit.y - 0.5));
}

double hs_sheet_depth_from_zero(const HsSheet *sheet, HsPoint at)
{
    const double values[2] = {at.x, at.y};
    double depth = INFINITY;

    for (size_t k = 0; k < 2; k++) {
        const HsRange range = sheet->axes[k].range;
        if (range.low == 0 || range.high == 0)
            depth = fmin(depth, fabs(values[k]) / hs_range_width(range));
    }
    return depth;
}
