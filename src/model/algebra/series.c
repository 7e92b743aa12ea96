#include "model/algebra/series.h"

/* Lists each way to give the variables from `first` on powers that weigh `left` in all. */
static void list_powers(HsMonomials *monomials, const unsigned *weights, size_t first,
                        unsigned left, uint8_t *powers)
{
    if (first < monomials->n_variables) {
        for (unsigned power = 0; power * weights[first] <= left; power++) {
            powers[first] = power;
            list_powers(monomials, weights, first + 1, left - power * weights[first], powers);
        }
    } else if (left == 0) {
        const size_t index = monomials->counts[monomials->order]++;

        g_assert(index < HS_SERIES_MOST_TERMS);
        monomials->weights[index] = monomials->order;
        memcpy(monomials->powers[index], powers, HS_SERIES_MOST_VARIABLES);
    }
}

/* How many monomials, from the first on, give a product with this one that is kept. */
static size_t count_cofactors(const HsMonomials *monomials, size_t index)
{
    return monomials->counts[monomials->order - monomials->weights[index]];
}

void hs_monomials_init(HsMonomials *monomials, size_t n_variables, const unsigned *weights,
                       unsigned order)
{
    uint8_t powers[HS_SERIES_MOST_VARIABLES] = {0};

    *monomials = (HsMonomials){.n_variables = n_variables, .counts = {1}};
    for (unsigned weight = 1; weight <= order; weight++) {
        monomials->order = weight;
        monomials->counts[weight] = monomials->counts[weight - 1];
        list_powers(monomials, weights, 0, weight, powers);
    }
    for (size_t i = 0; i < hs_monomials_count(monomials); i++) {
        for (size_t j = 0; j < count_cofactors(monomials, i); j++) {
            for (size_t v = 0; v < n_variables; v++)
                powers[v] = monomials->powers[i][v] + monomials->powers[j][v];
            monomials->products[i][j] = hs_monomials_find(monomials, powers);
        }
    }
    for (size_t v = 0; v < n_variables; v++) {
        memset(powers, 0, sizeof powers);
        powers[v] = 1;
        monomials->of_variable[v] = hs_monomials_find(monomials, powers);
    }
}

size_t hs_monomials_find(const HsMonomials *monomials, const uint8_t *powers)
{
    for (size_t i = 0; i < hs_monomials_count(monomials); i++)
        if (memcmp(monomials->powers[i], powers, HS_SERIES_MOST_VARIABLES) == 0)
            return i;
    g_assert_not_reached();
}

bool hs_series_is_constant(const HsMonomials *monomials, const HsSeries *a)
{
    for (size_t i = 1; i < hs_monomials_count(monomials); i++)
        if (a->terms[i] != 0)
            return false;
    return true;
}

void hs_series_add_scaled(const HsMonomials *monomials, HsComplex factor, const HsSeries *a,
                          HsSeries *sum)
{
    for (size_t i = 0; i < hs_monomials_count(monomials) && factor != 0; i++)
        if (a->terms[i] != 0)
            sum->terms[i] += factor * a->terms[i];
}

void hs_series_add_product(const HsMonomials *monomials, const HsSeries *a, const HsSeries *b,
                           HsSeries *sum)
{
    for (size_t i = 0; i < hs_monomials_count(monomials); i++) {
        const size_t count = a->terms[i] != 0 ? count_cofactors(monomials, i) : 0;

        for (size_t j = 0; j < count; j++)
            if (b->terms[j] != 0)
                sum->terms[monomials->products[i][j]] += a->terms[i] * b->terms[j];
    }
}

HsSeries hs_series_derivative(const HsMonomials *monomials, const HsSeries *a, size_t variable)
{
    const size_t factor = monomials->of_variable[variable];
    HsSeries derivative = {0};

    for (size_t i = 0; i < count_cofactors(monomials, factor); i++)
        derivative.terms[i] =
            (monomials->powers[i][variable] + 1) * a->terms[monomials->products[factor][i]];
    return derivative;
}

/* Horner's rule. */
HsSeries hs_series_compose(const HsMonomials *monomials, const double *c, const HsSeries *a)
{
    HsSeries offset = *a;
    HsSeries sum = {{c[monomials->order]}};

    offset.terms[0] = 0;
    for (unsigned k = monomials->order; k-- > 0;) {
        HsSeries next = {{c[k]}};

        hs_series_add_product(monomials, &sum, &offset, &next);
        sum = next;
    }
    return sum;
}
