#include "analysis/flow/system.h"

#include "analysis/flow/delayed-values.h"

static void init_delay(HsSystem *system, size_t k)
{
    const HsField *field = system->field;
    HsLagReader *delay = &system->delays[k - 1];

    delay->lag = field->lags[k];
    delay->varies = isnan(delay->lag) && field->model->lags_vary;
    delay->reads = g_new(size_t, field->n);
    for (size_t j = 0; j < field->n; j++) {
        if (hs_field_reads(field, k, j)) {
            delay->reads[delay->n_reads++] = j;
            system->reads_past_algebraic |= j >= system->m && delay->lag != 0;
        }
    }
    if (delay->lag > 0) {
        system->shortest_lag = MIN(system->shortest_lag, delay->lag);
        system->longest_lag = MAX(system->longest_lag, delay->lag);
    }
}

void hs_system_init(HsSystem *system, HsField *field, const HsHistory *history, double start_time)
{
    const size_t n = field->n;

    *system = (HsSystem){
        .field = field,
        .n = n,
        .m = field->n_differential,
        .history = history,
        .start_time = start_time,
        .now = start_time,
        .ahead = g_malloc0(hs_piece_size(n)),
        .n_delays = field->n_lags - 1,
        .delays = g_new0(HsLagReader, field->n_lags),
        .shortest_lag = INFINITY,
        .u = g_new0(double, (field->n_lags * n)),
        .jacobians = g_new(double, (field->n_lags * n * n)),
        .constraints = field->n_differential < n ? hs_constraints_new(field) : NULL,
    };
    hs_past_init(&system->past, n);
    for (size_t k = 1; k < field->n_lags; k++)
        init_delay(system, k);
    system->fits_algebraic = system->reads_past_algebraic;
    for (size_t j = system->m; j < n; j++)
        system->fits_algebraic |= field->model->variables[j].nonnegative;
}

void hs_system_init_steady(HsSystem *system, HsField *field)
{
    hs_system_init(system, field, NULL, 0);
    for (size_t k = 0; k < system->n_delays; k++) {
        system->delays[k].lag = 0;
        system->delays[k].varies = false;
    }
}

void hs_system_clear(HsSystem *system)
{
    for (size_t k = 0; k < system->n_delays; k++)
        g_free(system->delays[k].reads);
    g_free(system->delays);
    g_free(system->ahead);
    g_free(system->u);
    g_free(system->jacobians);
    g_clear_pointer(&system->constraints, hs_constraints_free);
    hs_past_clear(&system->past);
}

bool hs_system_rates(HsSystem *system, double t, double *rates)
{
    if (G_UNLIKELY(system->constraints != NULL)) {
        if (!hs_constraints_follow(system, t, rates))
            return false;
    } else {
        if (!hs_system_gather(system, t))
            return false;
        hs_field_eval(system->field, t, system->u, rates);
    }
    if (G_UNLIKELY(system->backwards))
        hs_scale(system->m, -1, rates);
    return true;
}

bool hs_system_rates_on(HsSystem *system, const HsPiece *piece, double t, double *rates)
{
    hs_piece_eval(piece, system->n, t, system->u);
    return hs_system_rates(system, t, rates);
}

bool hs_system_jacobian(HsSystem *system, double t, double h, double *jacobian)
{
    const size_t n = system->n;
    const size_t m = system->m;
    double *sum = system->jacobians;

    if (!hs_system_gather(system, t))
        return false;
    hs_field_jacobian(system->field, t, system->u, NULL, system->jacobians);
    for (size_t k = 1; k <= system->n_delays; k++)
        if (system->delays[k - 1].lag < h)
            hs_add_scaled(n * n, 1 - system->delays[k - 1].lag / h, sum + k * n * n, sum);
    if (system->constraints != NULL && !hs_constraints_eliminate(system, sum))
        return false;
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < m; j++) {
            const double entry = system->backwards ? -sum[i * n + j] : sum[i * n + j];
            jacobian[i * m + j] = isfinite(entry) ? entry : 0;
        }
    }
    return true;
}
