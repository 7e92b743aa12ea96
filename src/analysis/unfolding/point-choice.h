/* Which point of codimension two to unfold. */
#pragma once

#include "analysis/normal-forms/codim2.h"

/* It names the nearest point of a kind, and so follows that point when other parameters move it. */
typedef struct {
    bool chosen; /* if not, the rest is zero */
    HsSpecialKind kind;
    bool placed; /* if not, `near` is zero and the present values stand for it */
    HsPoint near;
} HsPointChoice;

static inline bool hs_point_choices_equal(HsPointChoice a, HsPointChoice b)
{
    return a.chosen == b.chosen && a.kind == b.kind && a.placed == b.placed &&
           a.near.x == b.near.x && a.near.y == b.near.y;
}
