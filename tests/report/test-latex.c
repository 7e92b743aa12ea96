/* Text and tables as LaTeX, and whole reports through pdflatex. */
#include "report/document.h"
#include "report/latex-text.h"
#include "report/section.h"
#include "support/support.h"

static void test_pieces(void)
{
    static const struct {
        void (*add)(GString *latex, const char *text);
        const char *text, *latex;
    } cases[] = {
        {hs_latex_add_text, "5% & #1_{$}", "5\\% \\& \\#1\\_\\{\\$\\}"},
        {hs_latex_add_text, "\\end ^^5c",
         "\\textbackslash{}end \\textasciicircum{}\\textasciicircum{}5c"},
        {hs_latex_add_text, "Größe τ₁", "Gr\\\"{o}\\ss{}e $\\tau_{1}$"},
        {hs_latex_add_text, "中", "{\\ttfamily[U+4E2D]}\\allowbreak{}"},
        {hs_latex_add_prose, "Stable until τ₂,₀⁺ = 1,5: a cycle",
         "Stable until $\\tau_{2,0}^{+} = 1{,}5$: a cycle"},
        {hs_latex_add_prose, "−2×10⁻⁷ ± 3i", "$-2\\times10^{-7} \\pm 3\\mathrm{i}$"},
        {hs_latex_add_prose, "at ω a root", "at $\\omega$ a root"},
        {hs_latex_add_formula, "<i>ẋ</i> = <i>α</i><i>x</i><sub>in</sub>√(1 + <i>y</i>)",
         "\\dot{x} = \\alpha x_{\\mathrm{in}}\\sqrt{1 + y}"},
        {hs_latex_add_formula, "{1 if <i>x</i> &lt; 0; otherwise 2}",
         "\\{1\\ \\mathrm{if}\\ x < 0; \\mathrm{otherwise}\\ 2\\}"},
        {hs_latex_add_formula, "<i>x</i>²<sup>3</sup>", "x^{2}{}^{3}"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) latex = g_string_new(NULL);
        cases[i].add(latex, cases[i].text);
        g_assert_cmpstr(latex->str, ==, cases[i].latex);
    }
}

static void test_table(void)
{
    HsSection *section = hs_section_new("Points", NULL);

    g_ptr_array_add(section->rows, g_strsplit("|ℓ₁|cycle", "|", -1));
    g_ptr_array_add(section->rows, g_strsplit("τ₀⁺|−1.5×10⁻¹²|a_b", "|", -1));
    g_autofree char *text = hs_section_as_text(section);
    g_autofree char *latex = hs_section_as_latex(section);
    g_assert_cmpstr(text, ==, "\tℓ₁\tcycle\nτ₀⁺\t-1.5e-12\ta_b\n");
    g_assert_cmpstr(latex, ==,
                    "\\begin{tabular}{lll}\n\\hline\n & $\\ell_{1}$ & cycle \\\\\n\\hline\n"
                    "$\\tau_{0}^{+}$ & $-1.5\\times10^{-12}$ & a\\_b \\\\\n\\hline\n"
                    "\\end{tabular}\n");
    hs_section_free(section);
}

/* The output of a script, which must succeed. It runs in a folder of its own, with model.ode. */
static char *run_script(const char *script, const char *model, const char *language)
{
    g_autofree char *whole = g_strconcat("set -e; folder=$(mktemp -d); trap 'rm -r \"$folder\"' 0;"
                                         "cd \"$folder\"; printf %s \"$1\" > model.ode;"
                                         "export LANGUAGE=$2;",
                                         script, NULL);
    const char *command[] = {"/bin/sh", "-c", whole, "sh", model, language, NULL};
    g_autoptr(GError) error = NULL;
    char *out = NULL;
    int status;

    g_spawn_sync(NULL, (GStrv)command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &out, NULL, &status,
                 &error);
    g_assert_no_error(error);
    if (status != 0)
        g_error("%s failed:\n%s", script, out);
    return out;
}

/* Prints the text of the PDF of r.tex. No line may stick out, and no character be missing. */
#define COMPILE                                                                                    \
    "pdflatex -no-shell-escape -interaction=nonstopmode -halt-on-error r.tex > r.out"              \
    "  || { cat r.out; exit 1; };"                                                                 \
    "if grep -E 'Overfull|Missing character' r.log; then exit 1; fi;"                              \
    "pdftotext -layout r.pdf - | tr -s ' \\n' ' '"

static char *compile(const char *arguments, const char *model, const char *language)
{
    g_autofree char *script =
        g_strdup_printf("\"$HOPFSCOTCH_CLI\" analyze %s --latex > r.tex;" COMPILE, arguments);

    return run_script(script, model, language);
}

static bool has_pdflatex(void)
{
    g_autofree char *program = g_find_program_in_path("pdflatex");

    if (program == NULL)
        g_test_skip("pdflatex is not installed");
    return program != NULL;
}

static void test_report(void)
{
    if (!has_pdflatex())
        return;
    /* ω = 1 and τⱼ = π/2 + 2πj. */
    g_autofree char *text = compile("hutchinson", "", "en");
    assert_matches(text, "*Hutchinson*Equations*Parameter values*Equilibria*Characteristic "
                         "equation*λ + e−λτ = 0*to the right 1 1.5708 6.28319*Hopf points*0.2884*"
                         "supercritical*Method*Caveats*");

    g_autofree char *reduced =
        compile("model.ode --hold-time 0",
                "S'=I-b*cos(t)*S*I\nI'=b*cos(t)*S*I-I\ninit S=0.9,I=0.1\npar b=3", "en");
    assert_matches(reduced, "*with t held at 0*A total is conserved*S + I = 1*λ*2*=*0*");
}

/* As from the window, whose page may show a chart. */
static void test_chart(void)
{
    if (!has_pdflatex())
        return;
    g_autoptr(HsSettings) settings = test_settings(
        "x'=y\ny'=a+b*x+x^2-x*y\npar a=-0.1,b=-0.5\n#: parameter a -1:1\n#: parameter b -1:1",
        NULL);

    settings->panels = HS_PANELS(HS_PANEL_CHART);
    g_autofree char *latex = hs_report_as_latex(settings, NULL, NULL);
    g_autofree char *text = run_script("mv model.ode r.tex;" COMPILE, latex, "en");
    assert_matches(text, "*The chart of*Curves*Normal form: Bogdanov*Regions*Method*");
    g_assert_null(strstr(text, "[U+"));
}

static void test_users_text(void)
{
    static const char model[] = "#: title 5% a_b & #1 {x} ~ ^ $y$ \\end{document} ^^5c 中 🐟 ωά\n"
                                "#: source \\undefined --- [a] <b> | \"c\" é\n"
                                "#: parameter r_a_b 0:2 [1] * } \\\\ % √(\n"
                                "#: variable 猎物 0:5 *] & ²³₁²′ \\par\n"
                                "猎物'=r_a_b*猎物*(1-delay(猎物,τ_1))-if(жy_>1)then(1)else(0)\n"
                                "жy_'=-жy_*2^2^2^2^0^2^2^2^2^2^2^2^2^2^2^2^2\n"
                                "par r_a_b=1,τ_1=1\ninit 猎物=0.5\n";

    if (!has_pdflatex())
        return;
    g_autofree char *text = compile("model.ode", model, "en");
    assert_matches(text, "*5% a_b & #1 {x} ~ ^ $y$ \\end{document} ^^5c [U+4E2D] [U+1F41F]*"
                         "\\undefined --- [a] <b> | \"c\"*\\par*Caveats*");
}

static void test_languages(void)
{
    g_autofree char *plain = run_script("\"$HOPFSCOTCH_CLI\" analyze hutchinson", "", "zh_CN");

    if (strstr(plain, "Equilibria") != NULL) {
        g_test_skip("this C library does not translate in the C.UTF-8 locale");
    } else if (has_pdflatex()) {
        g_autofree char *german = compile("hutchinson", "", "de");
        g_autofree char *chinese = compile("hutchinson", "", "zh_CN");
        assert_matches(german, "*Gleichgewichte*1.5708*");
        assert_matches(chinese, "*Hutchinson*Equilibria*1.5708*");
        g_assert_null(strstr(german, "[U+"));
        g_assert_null(strstr(chinese, "[U+"));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/latex/pieces", test_pieces);
    g_test_add_func("/latex/table", test_table);
    g_test_add_func("/latex/report", test_report);
    g_test_add_func("/latex/chart", test_chart);
    g_test_add_func("/latex/users-text", test_users_text);
    g_test_add_func("/latex/languages", test_languages);
    return g_test_run();
}
