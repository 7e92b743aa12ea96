/* The variables in which the equations are periodic, for all values of the parameters.
 * States that differ by whole periods are one state. */
#pragma once

#include "model/model.h"

typedef struct {
    size_t variable;
    HsRange range; /* one period, in which its values are reported */
    /* What one period adds to each variable. Others that occur in a difference with this one, and
     * are not periodic alone, move with it. No other angle does. */
    const double *shift;
} HsAngle;

typedef struct {
    size_t count;
    HsAngle items[];
} HsAngles;

const HsAngles *hs_model_angles(const HsModel *model);

/* NULL if the output is not an angle. */
const HsAngle *hs_model_find_angle(const HsModel *model, size_t output);

/* Brings each angle into its range. Returns whether one was outside. */
bool hs_angles_wrap(const HsModel *model, double *state);

/* Moves a state by whole periods to where it is nearest to another. Returns whether it moved. */
bool hs_angles_move_near(const HsModel *model, const double *other, double *state);
