#include <pango/pango.h>

#include "model/typeset.h"
#include "support/support.h"

/* Checks the markup, and shortens it: no italics, and _{…} and ^{…} as in TeX. */
static void assert_set_as(const char *markup, const char *expected)
{
    static const char *const tags[][2] = {{"<i>", ""},     {"</i>", ""},    {"<sub>", "_{"},
                                          {"</sub>", "}"}, {"<sup>", "^{"}, {"</sup>", "}"},
                                          {"\u2009", " "}, {"&lt;", "<"},   {"&gt;", ">"}};
    g_autoptr(GString) text = g_string_new(markup);

    g_assert_true(pango_parse_markup(markup, -1, 0, NULL, NULL, NULL, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        g_string_replace(text, tags[i][0], tags[i][1], 0);
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_names(void)
{
    static const char *const cases[][3] = {
        {"tau1", "τ_{1}", "τ₁"},
        {"TAU", "τ", "τ"},
        {"Omega", "Ω", "Ω"},
        {"a12", "a_{12}", "a₁₂"},
        {"g_Na", "g_{Na}", "g_Na"},
        {"gNa", "g_{Na}", "gNa"},
        {"dj", "d_{j}", "dj"},
        {"alpham", "α_{m}", "αm"},
        {"minf", "m_{∞}", "minf"},
        {"eps", "ε", "ε"},
        {"Ca", "Ca", "Ca"},
        {"prey2", "prey_{2}", "prey₂"},
        {"number", "number", "number"},
        {"5HT", "5HT", "5HT"},
        {"<b>", "<b>", "<b>"},
        {"_", "_", "_"},
        {"", "", ""},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *markup = hs_typeset_name(cases[i][0]);
        g_autofree char *plain = hs_typeset_plain_name(cases[i][0]);

        assert_set_as(markup, cases[i][1]);
        g_assert_cmpstr(plain, ==, cases[i][2]);
    }

    g_autofree char *tau = hs_typeset_name("tau1");
    g_assert_cmpstr(tau, ==, "<i>τ</i><sub>1</sub>");
}

static void test_expressions(void)
{
    static const char *const cases[][2] = {
        {"((a*x))+(b)", "ax + b"},
        {"a-(b-x)", "a − (b − x)"},
        {"a/b*x", "(a/b)x"},
        {"a/(b*x)", "a/(bx)"},
        {"a*-x-(-x/b)", "a(−x) − (−x/b)"},
        {"(-x)^2-x^(a+1)", "(−x)^{2} − x^{a + 1}"},
        {"2^3^2", "(2^{3})^{2}"},
        {"x*2*sin(pi*t)", "x · 2 sin(πt)"},
        {"a*(1-b*(1-x))", "a[1 − b(1 − x)]"},
        {"delay(x,a+b)*exp(-a*b)", "x(t − (a + b))e^{−ab}"},
        {"sqrt(x)*a+abs(x)", "√x · a + |x|"},
        {"2.5e-7*x", "2.5×10^{−7}x"},
        {"1+x<2", "1 + (x < 2)"},
        {"if(x>0)then(a)else(b)", "{a if x > 0; otherwise b}"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("par a,b\nx'=", cases[i][0], NULL);
        g_autofree char *expected = g_strconcat("ẋ = ", cases[i][1], NULL);
        g_autoptr(HsModel) model = test_model(text);
        g_auto(GStrv) lines = hs_typeset_equations(model);

        assert_set_as(lines[0], expected);
    }
}

static void test_whole_models(void)
{
    static const char *const cases[][2] = {
        {"holling-prey-harvest",
         "ẋ = rx(1 − x/K) − xy/(A + x) − H\nẏ = y[−D + x(t − τ)/(A + x(t − τ))]"},
        {"unused=1\nnumber k=2\nf(u)=k*u\nprey'=f(prey)*z\n0=z-1\nsolv z",
         "prey′ = f(prey)z\n0 = z − 1\nf(u) = ku\nk = 2"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(HsModel) model = test_model(cases[i][0]);
        g_auto(GStrv) lines = hs_typeset_equations(model);
        g_autofree char *all = g_strjoinv("\n", lines);

        assert_set_as(all, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/typeset/names", test_names);
    g_test_add_func("/typeset/expressions", test_expressions);
    g_test_add_func("/typeset/whole-models", test_whole_models);
    return g_test_run();
}
