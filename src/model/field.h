/* A model's right-hand side f at given parameter values, with its exact derivatives.
 *
 * The argument `u` holds the state at every lag: u[k·n + j] = xⱼ(t − τₖ), with τ₀ = 0.
 * Matrices are row-major. A field owns scratch memory, so each thread needs its own. */
#pragma once

#include "model/algebra/tape.h"
#include "model/model.h"

typedef struct HsRegisters HsRegisters;

typedef struct {
    HsModel *model;
    size_t n, n_differential, n_lags; /* as in the model */
    double *values;                   /* read-only: change them with hs_field_set */
    double *lags;                     /* τₖ at these values; NaN for a lag that varies */
    HsRegisters *registers;
} HsField;

/* `values` may be NULL for the defaults. */
HsField *hs_field_new(HsModel *model, const double *values);
HsField *hs_field_copy(const HsField *field);
void hs_field_free(HsField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsField, hs_field_free)

void hs_field_set(HsField *field, size_t parameter, double value);

/* Fails, naming the parameters concerned, if a constant lag is negative or not finite. */
bool hs_field_check(const HsField *field, GError **error);

double hs_field_longest_lag(const HsField *field);

/* The operations in one evaluation of f and its Jacobians. */
size_t hs_field_cost(const HsField *field);

/* Whether f or an aux quantity reads xⱼ(t − τₖ) at all. */
bool hs_field_reads(const HsField *field, size_t lag, size_t variable);

/* Fills u with the same state at every lag, as at an equilibrium. */
void hs_field_spread(const HsField *field, const double *state, double *u);

void hs_field_eval(HsField *field, double t, const double *u, double *f);
void hs_field_eval_aux(HsField *field, double t, const double *u, double *aux);

/* The model's n_switches step functions. While none changes its value, f has no jump. */
void hs_field_eval_switches(HsField *field, double t, const double *u, double *values);

/* Lag k where it varies. It reads u only at lags before k. */
double hs_field_eval_lag(HsField *field, size_t lag, double t, const double *u);

/* f, and the n_lags matrices Aₖ = ∂f/∂x(t − τₖ), one after another. */
void hs_field_jacobian(HsField *field, double t, const double *u, double *f, double *jacobians);

/* The rest is for autonomous models. */

/* ∂f/∂p with u held fixed. */
void hs_field_parameter_derivative(HsField *field, const double *u, size_t parameter, double *df);

/* ∂τₖ/∂p for every lag. */
void hs_field_lag_derivative(HsField *field, size_t parameter, double *dlags);

/* The rate of change of every Aₖ as u moves along `du` and the parameters along `dvalues`.
 * Either direction may be NULL for zero. */
void hs_field_jacobian_derivative(HsField *field, const double *u, const double *du,
                                  const double *dvalues, double *djacobians);

/* The multilinear forms B(a, b) = D²f(u)(a, b) and C(a, b, c) = D³f(u)(a, b, c).
 * The directions are laid out like u. */
void hs_field_bilinear(HsField *field, const double *u, const HsComplex *a, const HsComplex *b,
                       HsComplex *result);
void hs_field_trilinear(HsField *field, const double *u, const HsComplex *a, const HsComplex *b,
                        const HsComplex *c, HsComplex *result);

/* Enclosures over a box of steady states, of f(x, …, x) and, unless NULL, of ΣAₖ.
 * They may be infinite. Returns false where f is undefined on the whole box. */
bool hs_field_enclose(HsField *field, const HsRange *box, HsRange *f, HsRange *jacobian);

/* The same for all values of a parameter in a range. `axis` may be NULL. */
bool hs_field_enclose_along(HsField *field, const HsAxis *axis, const HsRange *box, HsRange *f,
                            HsRange *jacobian);

/* The code of f(x, …, x), for a caller that works on the equations themselves. */
const HsTape *hs_field_steady_tape(const HsField *field);
