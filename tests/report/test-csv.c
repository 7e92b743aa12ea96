#include "report/csv.h"
#include "support/support.h"

static void test_text_stays_text(void)
{
    g_autoptr(GString) csv = g_string_new(NULL);

    hs_csv_add_text(csv, "τ");
    hs_csv_add_text(csv, "a, \"b\"");
    hs_csv_add_text(csv, "=SUM(A1)");
    hs_csv_add_text(csv, "");
    hs_csv_end_row(csv);
    g_assert_cmpstr(csv->str, ==, "τ,\"a, \"\"b\"\"\",'=SUM(A1),\n");
}

static void test_numbers(void)
{
    g_autoptr(GString) csv = g_string_new(NULL);

    hs_csv_add_number(csv, 0.1 * 3);
    hs_csv_add_number(csv, -0.0);
    hs_csv_add_number(csv, NAN);
    hs_csv_add_number(csv, -2e-30 / 3);
    hs_csv_end_row(csv);
    g_assert_cmpstr(csv->str, ==, "0.3,0,,-6.66666666666667e-31\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/csv/text-stays-text", test_text_stays_text);
    g_test_add_func("/csv/numbers", test_numbers);
    return g_test_run();
}
