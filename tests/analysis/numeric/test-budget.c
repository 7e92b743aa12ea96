#include "analysis/numeric/budget.h"

static void test_narrowing(void)
{
    HsBudget budget = hs_budget_new(10, NULL);

    g_assert_true(hs_budget_spend(&budget, 2));
    const double limit = hs_budget_narrow(&budget, 3);
    g_assert_false(hs_budget_spend(&budget, 3));
    budget.limit = limit;
    g_assert_true(hs_budget_lasts(&budget));

    hs_budget_narrow(&budget, 100);
    g_assert_cmpfloat(hs_budget_left(&budget), ==, 5);
}

static void test_cancelling(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    HsBudget budget = hs_budget_new(INFINITY, cancellable);

    g_assert_true(hs_budget_spend(&budget, 1e300));
    g_cancellable_cancel(cancellable);
    g_assert_false(hs_budget_lasts(&budget));
}

static void test_progress(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    HsBudget outer = hs_budget_new(8, cancellable);
    HsBudget inner = hs_budget_new(8, cancellable);

    g_assert_true(isnan(hs_progress_get(cancellable)));
    hs_budget_report(&outer, 0);
    hs_budget_report(&inner, 1);
    g_assert_cmpfloat(hs_progress_get(cancellable), ==, 0);

    hs_budget_spend(&outer, 2);
    hs_budget_report(&outer, 0.125);
    g_assert_cmpfloat(hs_progress_get(cancellable), ==, 0.25);
    hs_budget_report(&outer, 0.75);
    hs_budget_report(&outer, 0.5);
    g_assert_cmpfloat(hs_progress_get(cancellable), ==, 0.75);

    hs_progress_reset(cancellable);
    hs_budget_report(&inner, 0.5);
    g_assert_cmpfloat(hs_progress_get(cancellable), ==, 0.5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/budget/narrowing", test_narrowing);
    g_test_add_func("/budget/cancelling", test_cancelling);
    g_test_add_func("/budget/progress", test_progress);
    return g_test_run();
}
