#include "report/characteristic-equation.h"

#include "analysis/spectrum/quasi-polynomial.h"
#include "model/typeset.h"
#include "report/wording.h"

#define LAMBDA "<i>λ</i>"
#define THIN_SPACE "\u2009"

enum {
    DIGITS = 6,
    MOST_COEFFICIENTS = 28, /* which fill about four lines of a page */
};

/* Appends value · symbol to a sum. The symbol may be "". */
static void add_to_sum(GString *sum, double value, const char *symbol)
{
    g_autofree char *number = hs_word_number(fabs(value), DIGITS);

    if (value == 0)
        return;
    if (sum->len > 0)
        g_string_append(sum, value < 0 ? " − " : " + ");
    else if (value < 0)
        g_string_append(sum, "−");
    if (*symbol == '\0')
        g_string_append(sum, number);
    else if (!g_str_equal(number, "1"))
        g_string_append_printf(sum, "%s%s", number, *symbol == '<' ? "" : THIN_SPACE);
    g_string_append(sum, symbol);
}

static size_t count_coefficients(const HsQuasiTerm *term)
{
    size_t count = 0;

    for (size_t i = 0; i <= term->degree; i++)
        count += term->coefficients[i] != 0;
    return count;
}

/* `after` follows each power of λ. */
static void add_polynomial(GString *sum, const HsQuasiTerm *term, double sign, const char *after)
{
    for (size_t i = term->degree + 1; i-- > 0;) {
        g_autofree char *power = i > 1 ? g_strdup_printf(LAMBDA "<sup>%zu</sup>%s", i, after)
                                       : g_strconcat(i == 1 ? LAMBDA : "", after, NULL);
        add_to_sum(sum, sign * term->coefficients[i], power);
    }
}

/* "e^(−2λτ)", "e^(−λ(τ₁ + τ₂))", or "" without a lag. */
static char *set_exponential(const HsModel *model, const HsQuasiPolynomial *product,
                             const HsLagSum *lag)
{
    g_autoptr(GString) whole = g_string_new(NULL);
    g_autoptr(GString) alone = g_string_new(NULL);
    size_t parts = lag->constant != 0;

    for (size_t i = 0; i < product->n_parameters; i++) {
        g_autofree char *name = hs_typeset_name(model->parameters[product->parameters[i]].name);
        g_autofree char *times = g_strconcat(LAMBDA, *name == '<' ? "" : THIN_SPACE, name, NULL);
        add_to_sum(whole, lag->weights[i], name);
        add_to_sum(alone, -lag->weights[i], times);
        parts += lag->weights[i] != 0;
    }
    add_to_sum(whole, lag->constant, "");
    add_to_sum(alone, -lag->constant, LAMBDA);
    return parts == 0   ? g_strdup("")
           : parts == 1 ? g_strdup_printf("e<sup>%s</sup>", alone->str)
                        : g_strdup_printf("e<sup>−" LAMBDA "(%s)</sup>", whole->str);
}

static char *set_factor(const HsModel *model, const HsQuasiPolynomial *product, const GArray *terms)
{
    GString *sum = g_string_new(NULL);

    for (size_t k = 0; k < terms->len; k++) {
        const HsQuasiTerm *term = &g_array_index(terms, HsQuasiTerm, k);
        g_autofree char *exponential = set_exponential(model, product, &term->sum);
        if (*exponential == '\0' || count_coefficients(term) == 1) {
            add_polynomial(sum, term, 1, exponential);
            continue;
        }
        const double sign = copysign(1, term->coefficients[term->degree]);
        g_autoptr(GString) polynomial = g_string_new(NULL);
        add_polynomial(polynomial, term, sign, "");
        g_string_append_printf(g_string_prepend_c(polynomial, '('), ")%s", exponential);
        add_to_sum(sum, sign, polynomial->str);
    }
    return g_string_free(sum, false);
}

char *hs_typeset_characteristic(HsField *field, const double *state)
{
    g_autoptr(HsQuasiPolynomial) product = hs_quasi_polynomial_new(field, state);
    g_autoptr(GPtrArray) distinct = g_ptr_array_new_with_free_func(g_free);
    size_t powers[HS_MOST_DEGREE] = {0};
    size_t count = 0;

    for (size_t i = 0; product != NULL && i < product->factors->len; i++) {
        const GArray *terms = product->factors->pdata[i];
        g_autofree char *factor = set_factor(field->model, product, terms);
        unsigned place = distinct->len;
        if (!g_ptr_array_find_with_equal_func(distinct, factor, g_str_equal, &place)) {
            g_ptr_array_add(distinct, g_steal_pointer(&factor));
            for (size_t k = 0; k < terms->len; k++)
                count += count_coefficients(&g_array_index(terms, HsQuasiTerm, k));
        }
        powers[place]++;
    }
    if (product == NULL || count > MOST_COEFFICIENTS)
        return NULL;

    GString *formula = g_string_new(NULL);
    for (size_t i = 0; i < distinct->len; i++) {
        const char *factor = distinct->pdata[i];
        const bool bare = product->factors->len == 1 || g_str_equal(factor, LAMBDA);
        const char *brackets = strchr(factor, '(') != NULL ? "[]" : "()";
        if (bare)
            g_string_append(formula, factor);
        else
            g_string_append_printf(formula, "%c%s%c", brackets[0], factor, brackets[1]);
        if (powers[i] > 1)
            g_string_append_printf(formula, "<sup>%zu</sup>", powers[i]);
    }
    return g_string_free(g_string_append(formula, " = 0"), false);
}

void hs_report_characteristic_factors(HsReport *report, HsField *field, const double *state)
{
    g_autoptr(HsQuasiPolynomial) product = hs_quasi_polynomial_new(field, state);

    if (product == NULL)
        return;
    hs_report_begin_list(report, "characteristic_factors");
    for (size_t i = 0; i < product->factors->len; i++) {
        const GArray *terms = product->factors->pdata[i];
        hs_report_begin_list(report, "");
        for (size_t k = 0; k < terms->len; k++) {
            const HsQuasiTerm *term = &g_array_index(terms, HsQuasiTerm, k);
            hs_report_begin_row(report, "");
            hs_report_number(report, "lag", NULL, term->lag, 0);
            hs_report_begin_list(report, "coefficients");
            for (size_t power = 0; power <= term->degree; power++)
                hs_report_number(report, "", NULL, term->coefficients[power], 0);
            hs_report_end(report);
            hs_report_end(report);
        }
        hs_report_end(report);
    }
    hs_report_end(report);
}
