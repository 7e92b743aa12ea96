/* Errors, refusals, limits, warnings and notes: what they say, and where they point. */
#include "support/support.h"

typedef struct {
    const char *text;
    const char *pattern; /* of "LINE:COLUMN: message" */
} Case;

static void check_refused(const char *text, HsModelError code, const char *pattern)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *whole = g_strconcat("m.ode:", pattern, NULL);

    g_test_message("%.60s", text);
    g_assert_null(hs_model_read(text, "m.ode", NULL, &error));
    assert_matches(error->message, whole);
    g_assert_error(error, HS_MODEL_ERROR, (int)code);
}

/* Each text has just one remark. */
static void check_remarks(HsSeverity severity, const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_autoptr(HsModel) model = test_model(cases[i].text);

        g_test_message("%s", cases[i].text);
        g_assert_cmpuint(model->diagnostics->len, ==, 1);

        const HsDiagnostic *remark = &g_array_index(model->diagnostics, HsDiagnostic, 0);
        g_autofree char *text = g_strdup_printf("%zu:%zu: %s", remark->place.line,
                                                remark->place.column, remark->message);
        assert_matches(text, cases[i].pattern);
        g_assert_cmpint(remark->severity, ==, severity);
    }
}

static void test_errors(void)
{
    static const Case cases[] = {
        {"", "1:1: There is no differential equation*"},
        {"par τ=1\nx' = τ·x − beta", "2:12: “beta” is not defined."},
        {"x'=1+\\\n  gama\npar gamma=1", "2:3: *Did you mean “gamma”?"},
        {"x'=epx(x)", "1:4: *Did you mean “exp”?"},
        {"x'=x(2)", "1:4: *To multiply*"},
        {"x'=a(t)\npar a=1", "1:4: “a” is not a function*"},
        {"x'=a\npar b=1, a=2b", "2:12: An operator is missing*"},
        {"x'=2*(1-x", "1:6: This bracket is never closed."},
        {"x'=1-x)", "1:7: This bracket closes nothing."},
        {"x'=1-", "1:5: The expression ends too soon."},
        {"x'=0,5*x", "1:5: *decimals with a point*"},
        {"x'=a\npar a=0,5", "2:9: *decimals with a point*"},
        {"x'=1d2", "1:5: “d2” is not defined."},
        {"x'=1e999", "1:4: *too large*"},
        {"x'=a\npar a=ln(-1)", "2:7: *no finite value*"},
        {"x'=if(x)then(1)", "1:4: Write a choice*"},
        {"x'=max(x)", "1:4: *takes 2 arguments."},
        {"x'=sin", "1:4: *takes 1 argument."},
        {"x''=-x", "1:1: Write a second derivative*"},
        {"x'=1\npar x=2", "2:5: “x” is already declared on line 1."},
        {"x'=1\npar pi=3", "2:5: “pi” is built in*"},
        {"x'=ab\npar Ab=1, aB=2", "1:4: *several names*"},
        {"x'=u\naux u=1", "1:4: “u” is an aux quantity*"},
        {"x'=1\ninit y=1", "2:6: “y” is given a start*"},
        {"u=v+1\nv=u+1\nx'=u", "1:1: “u” is defined in terms of itself."},
        {"f(u)=f(u)\nx'=f(x)", "1:1: “f” is defined in terms of itself."},
        {"x'=a\npar a=b, b=a", "2:5: “a” is defined in terms of itself."},
        {"x'=1\nsolv z", "2:6: “z” needs an algebraic equation*"},
        {"x'=1\n0=x", "2:1: *needs an unknown*"},
        {"x'=delay(tau,x)\npar tau=1", "1:10: Only what changes in time*"},
        {"x'=x(t+1)", "1:4: A delay must be*is -1."},
        {"x'=delay(x,tau)\npar tau=-2", "2:9: A delay must be*when tau = -2."},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check_refused(cases[i].text, HS_MODEL_ERROR_INVALID, cases[i].pattern);
}

static void test_refusals(void)
{
    static const Case cases[] = {
        {"x'=w\nwiener w", "2:1: Noise*wiener*"},
        {"x'=typo+ran(1)", "1:9: Noise*ran*"},
        {"x'=normal(0,1)", "1:4: Noise*normal*"},
        {"table h h.tab\nx'=h(x)", "1:1: Tables*table*"},
        {"x[1..9]'=x[j]", "1:3: Arrays*[1..9]*"},
        {"%[1..9]\nx[j]'=1\n%", "1:1: Arrays*"},
        {"x'=sum(0,3)of(i')", "1:4: Arrays*sum*"},
        {"x'=shift(x,1)", "1:4: Arrays*shift*"},
        {"x'=1\nglobal 1 x-1 {x=0}", "2:1: Events*global*"},
        {"markov z 2\n{0} {1}\n{1} {0}", "1:1: Markov*markov*"},
        {"u(t)=1+int{exp(-t)#u}", "1:8: *integral*int*"},
        {"volt u=1", "1:1: *integral*volt*"},
        {"special k=conv(even,2,1,w,x)", "1:1: Networks*special*"},
        {"x(t+1)=2*x", "1:1: Discrete maps*"},
        {"x'=2*x\n@ method=Discrete", "2:3: Discrete maps*"},
        {"#include other.ode", "1:1: *#include*"},
        {"export {x} {y}", "1:1: *export*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check_refused(cases[i].text, HS_MODEL_ERROR_UNSUPPORTED, cases[i].pattern);
}

static void test_warnings(void)
{
    static const Case cases[] = {
        {"x'=a\npar a=2/3", "2:7: “2/3” is taken as written*"},
        {"x'=a\npar a=2mV", "2:7: The “mV”*ignored*"},
        {"x'=delay(x,1)", "1:4: *XPP would ignore it*"},
        {"x'=delay(x,2)\n@ delay=1", "1:4: *XPP would stop."},
        {"x'=delay(2*x,1)\n@ delay=1", "1:4: *only a variable."},
        {"x'=1\nx(0)=exp(t)", "2:6: *XPP would start*"},
        {"x'=1\nx(0)= -1", "2:7: *reads this start as 0*"},
        {"x'=1\nx(0)=2 # two", "2:6: *reads this start as 0*"},
        {"x'=u\nu=v\nv=x", "2:3: “v” is used above its definition*"},
        {"x'=u\n!u=x", "2:2: *XPP would hold it fixed."},
        {"x'=f(1)\nf(k)=K*k\npar K=1", "2:6: *XPP would take it for the argument*"},
        {"x'=1 000", "1:4: This is read as “1000”*"},
        {"x'=1\nThis is prose", "2:1: *skipped*"},
        {"x'=1\nWe use noise", "2:1: *skipped*"},
        {"x'=1\n----", "2:1: *skipped*"},
        {"x'=1\ndrawn from a paper\ny'=1", "2:1: The model ends here*"},
        {"x'=1\n# a \\\ny'=1", "3:1: This line is skipped*backslash*"},
        {"x'=y\n# a \\\ny'=1", "3:1: XPP loses this line*"},
        {"x'=1\n@ total = 2", "2:3: XPP ignores*spaces*"},
        {"x'=1\n@total=2", "2:2: XPP ignores*no space*"},
        {"x'=1\n@ yp=q", "2:3: *cannot be an axis."},
        {"x'=1\n#: harvest H", "2:1: There is no parameter “H”."},
        {"x'=1\n#: variable x 2:1", "2:1: “2:1” is not a range*"},
    };

    check_remarks(HS_SEVERITY_WARNING, cases, G_N_ELEMENTS(cases));
}

static void test_notes(void)
{
    static const Case cases[] = {
        {"x'=2^3^2", "1:4: Powers group from the left*"},
        {"x'=1+x<2", "1:6: A comparison binds tighter*"},
        {"x'=delay(x,1)\ninit x=1\n@ delay=1", "2:6: *history of “x” at zero*"},
        {"x'=K*k\npar K=1, k=2", "2:10: “k” and “K” are two names*"},
    };

    check_remarks(HS_SEVERITY_NOTE, cases, G_N_ELEMENTS(cases));
}

static void test_mends(void)
{
    g_autoptr(GArray) diagnostics = NULL;

    g_assert_null(
        hs_model_read("y'=foo(y)\nx'=-tua*x\npar tau=1\ninit x=1", "m.ode", &diagnostics, NULL));
    g_assert_cmpuint(diagnostics->len, ==, 2);
    g_assert_null(g_array_index(diagnostics, HsDiagnostic, 0).unknown_name);

    const HsDiagnostic *slip = &g_array_index(diagnostics, HsDiagnostic, 1);
    g_assert_true(slip->place.line == 2 && slip->place.column == 5 && slip->place.length == 3);
    g_assert_cmpstr(slip->unknown_name, ==, "tua");
    g_assert_cmpstr(slip->suggestion, ==, "tau");
}

/* `piece` is repeated, with # standing for 1, 2, … and < for the number before. */
static char *repeat(const char *head, const char *piece, size_t count, const char *tail)
{
    GString *text = g_string_new(head);

    for (size_t i = 1; i <= count; i++) {
        for (const char *c = piece; *c != '\0'; c++) {
            if (*c == '#' || *c == '<')
                g_string_append_printf(text, "%zu", i - (*c == '<'));
            else
                g_string_append_c(text, *c);
        }
    }
    return g_string_free(g_string_append(text, tail), false);
}

static void test_limits(void)
{
    static const struct {
        const char *head, *piece, *tail;
        size_t fits, exceeds;
        const char *pattern;
    } cases[] = {
        {"", "x#'=1\n", "", 100, 101, "101:1: *too many variables*100."},
        {"x'=0", "+delay(x,#)", "", 16, 17, "1:*different delays*16."},
        {"x'=1\n", "p a#\n", "", 20000, 20001, "20002:3: *too many parameters*"},
        {"x'=1\n", "aux a=#\n", "", 1000, 1001, "1002:5: *too many aux*"},
        {"x'=1\nf(u", ",u#", ")=1", 19, 20, "2:*too many arguments*"},
        {"x'=1", "\n", "", 1048572, 1048573, "1:1: *1 MiB*"},
        {"x'=x", "+x*#", "", 50000, 100000, "1:*written out*"},
        {"f0(u)=sin(u)\n", "f#(u)=f<(f<(u))\nx#'=f#(x#)\n", "", 10, 60, "*written out*"},
        {"u0=x\n", "u#=sin(u<)\n", "x'=u5000", 5000, 70000, "1:1: *1 MiB*"},
        {"f0(u)=u\n", "f#(u)=f<(u)\n", "x'=f2000(x)", 0, 2000, "*nested too deeply*"},
        {"x'=", "(", "x", 0, 100000, "1:204: *nested too deeply*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *fits = repeat(cases[i].head, cases[i].piece, cases[i].fits, cases[i].tail);
        g_autofree char *exceeds =
            repeat(cases[i].head, cases[i].piece, cases[i].exceeds, cases[i].tail);

        if (cases[i].fits > 0)
            hs_model_unref(test_model(fits));
        check_refused(exceeds, HS_MODEL_ERROR_TOO_LARGE, cases[i].pattern);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/diagnostics/errors", test_errors);
    g_test_add_func("/diagnostics/refusals", test_refusals);
    g_test_add_func("/diagnostics/warnings", test_warnings);
    g_test_add_func("/diagnostics/notes", test_notes);
    g_test_add_func("/diagnostics/mends", test_mends);
    g_test_add_func("/diagnostics/limits", test_limits);
    return g_test_run();
}
