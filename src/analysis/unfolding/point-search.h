/* Finds the point of codimension two to unfold. */
#pragma once

#include "analysis/numeric/budget.h"
#include "analysis/unfolding/point-choice.h"
#include "analysis/unfolding/unfolding.h"

typedef struct {
    HsAxis x, y;
    const HsChart *chart; /* of those axes, or NULL to survey them */
    HsPointChoice choice;
    bool complete; /* whether to compute the slow parts too */
} HsUnfoldingRequest;

/* Without a choice it takes the point at the field's values; or else a generic Bogdanov–Takens
 * point in or near the ranges; or else the chart's point that says most about the model, and of
 * those the nearest. NULL if there is none. If the search was cut short, the result has a caveat
 * and no point. */
HsUnfolding *hs_unfolding_find(const HsField *field, const HsUnfoldingRequest *request,
                               GCancellable *cancellable);

/* The HsSpecialPoint that a quick survey finds, and that are generic and have every population. It
 * takes a small share of a chart's work, and adds that to the budget. */
GPtrArray *hs_unfoldable_points(const HsField *field, HsAxis x, HsAxis y, HsBudget *budget);
