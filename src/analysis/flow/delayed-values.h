/* The state at the lags, from the history, the past steps or the guess at the present one. It is
 * inline, as every evaluation of f needs it. Private to this folder. */
#pragma once

#include "analysis/flow/system.h"
#include "analysis/numeric/linear.h"

#define HS_LAG_SLACK 1e3 /* in resolutions of time: a lag that vanishes may round below zero */

/* A lag must not reach into the future, nor past what has been kept. */
static inline bool hs_system_update_lag(HsSystem *system, size_t k, double t)
{
    const HsPast *past = &system->past;
    HsLagReader *delay = &system->delays[k - 1];

    if (delay->varies)
        delay->lag = hs_field_eval_lag(system->field, k, t, system->u);

    const double then = t - delay->lag;
    const bool forgotten = past->oldest > 0 && then >= system->start_time &&
                           then < hs_past_piece(past, past->oldest)->begin;
    if (!isfinite(then) || delay->lag < -HS_LAG_SLACK * fabs(system->bias) || forgotten) {
        system->fault = HS_RUN_UNDEFINED;
        return false;
    }
    system->longest_lag = MAX(system->longest_lag, MIN(delay->lag, t - system->start_time));
    return true;
}

/* Fills in u at the lags. */
static inline bool hs_system_gather(HsSystem *system, double t)
{
    for (size_t k = 1; k <= system->n_delays; k++) {
        HsLagReader *delay = &system->delays[k - 1];
        double *values = system->u + k * system->n;

        if (G_UNLIKELY(delay->varies || !(delay->lag >= 0)) && !hs_system_update_lag(system, k, t))
            return false;

        const double then = t - delay->lag;
        const double side = then + system->bias;
        if (G_UNLIKELY(delay->lag <= fabs(system->bias))) {
            hs_copy(system->n, system->u, values);
        } else if (G_UNLIKELY(side < system->start_time)) {
            system->history->eval(MIN(then, system->start_time), values, system->history->data);
        } else {
            const bool ahead = side >= system->now;
            const HsPiece *piece =
                ahead ? system->ahead : hs_past_find(&system->past, side, &delay->cursor);
            const double theta = hs_piece_fraction(piece, then);

            system->looked_ahead |= ahead;
            for (size_t i = 0; i < delay->n_reads; i++)
                values[delay->reads[i]] = hs_quartic(piece->terms[delay->reads[i]], theta);
        }
    }
    return true;
}
