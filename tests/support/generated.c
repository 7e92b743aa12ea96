#include "support/generated.h"

#include "support/support.h"
#include "work/model-builder.h"

/* In these texts every equation has a line to itself, and a parameter whose name starts with "tau"
 * is a whole lag and nothing else. */
typedef struct {
    GString *text;
    const char *names[2];
    HsRange ranges[2];
} PlainModel;

static double uniform(GRand *random, double low, double high)
{
    return g_rand_double_range(random, low, high);
}

static int choice(GRand *random, int count)
{
    return g_rand_int_range(random, 0, count);
}

static void add_parameter(PlainModel *plain, GRand *random, const char *name, HsRange values)
{
    g_string_append_printf(plain->text, "par %s=%.4g\n", name,
                           uniform(random, values.low, values.high));
}

/* The two parameters to vary, in either order. */
static void set_axes(PlainModel *plain, GRand *random, const char *name, HsRange range,
                     const char *other_name, HsRange other_range)
{
    const size_t first = (size_t)choice(random, 2);

    plain->names[first] = name;
    plain->ranges[first] = range;
    plain->names[1 - first] = other_name;
    plain->ranges[1 - first] = other_range;
}

static void write_builder(PlainModel *plain, GRand *random)
{
    HsRecipe recipe = {.growth = (HsGrowth)choice(random, HS_GROWTH_COUNT)};

    recipe.response = (HsResponse)choice(random, HS_RESPONSE_COUNT);
    recipe.delayed = (HsDelayed)(1 + choice(random, 5));
    recipe.prey_harvest = (HsHarvest)choice(random, HS_HARVEST_COUNT);
    recipe.predator_harvest = (HsHarvest)choice(random, HS_HARVEST_COUNT);
    g_autofree char *text = hs_builder_write(&recipe);

    g_string_append(plain->text, text);
    set_axes(plain, random, strstr(text, "tau1") != NULL ? "tau1" : "tau",
             (HsRange){0, uniform(random, 2, 6)}, "D", (HsRange){0.2, uniform(random, 0.8, 1.2)});
}

static void write_food_chain(PlainModel *plain, GRand *random)
{
    const bool four_levels = choice(random, 4) == 0;

    g_string_append_printf(plain->text,
                           "x'=x*(1-%s/K)-a1*x*y/(1+b1*x)\n"
                           "y'=a1*x*y/(1+b1*x)-a2*y*z/(1+b2*y)-d1*y\n"
                           "z'=a2*delay(y,tau)*z/(1+b2*delay(y,tau))-d2*z%s\n"
                           "x(0)=0.8\ny(0)=0.2\nz(0)=0.4\n#: nonnegative x y z%s\n",
                           choice(random, 2) == 0 ? "x" : "delay(x,tau)",
                           four_levels ? "-z*w\nw'=w*(z-0.1-w)\nw(0)=0.1" : "",
                           four_levels ? " w" : "");
    add_parameter(plain, random, "tau", (HsRange){0.2, 1.5});
    add_parameter(plain, random, "K", (HsRange){0.8, 1.6});
    add_parameter(plain, random, "a1", (HsRange){1.5, 3});
    add_parameter(plain, random, "b1", (HsRange){0.5, 2});
    add_parameter(plain, random, "a2", (HsRange){0.6, 1.2});
    add_parameter(plain, random, "b2", (HsRange){0.2, 1});
    add_parameter(plain, random, "d1", (HsRange){0.2, 0.5});
    add_parameter(plain, random, "d2", (HsRange){0.08, 0.2});
    set_axes(plain, random, "tau", (HsRange){0, 3}, "K", (HsRange){0.1, 2.2});
}

/* In a patch's formulas @ stands for its number, and < and > for those of its neighbours. */
static void write_patches(PlainModel *plain, GRand *random)
{
    static const char *const patches[] = {
        "x@'=r*x@*(1-delay(x@,tau))+d*(x<+x>-2*x@)\nx@(0)=1.@\n#: nonnegative x@\n",
        "x@'=-x@-2*r*tanh(delay(x@,tau))+d*(tanh(x<)+tanh(x>))\nx@(0)=0.@\n",
        ("x@'=r*x@*(1-x@/4)-x@*y@/(1+x@)+d*(x<+x>-2*x@)\n"
         "y@'=y@*(delay(x@,tau)/(1+delay(x@,tau))-0.65)\n"
         "x@(0)=2.@\ny@(0)=1.5\n#: nonnegative x@ y@\n"),
    };
    const char *patch = patches[choice(random, G_N_ELEMENTS(patches))];
    const int count = 2 + choice(random, 3);

    for (int i = 0; i < count; i++)
        for (const char *c = patch; *c != '\0'; c++) {
            const int shift = *c == '>' ? 1 : *c == '<' ? count - 1 : 0;

            if (strchr("@<>", *c) != NULL)
                g_string_append_printf(plain->text, "%d", 1 + (i + shift) % count);
            else
                g_string_append_c(plain->text, *c);
        }
    add_parameter(plain, random, "tau", (HsRange){1.3, 2});
    add_parameter(plain, random, "r", (HsRange){0.8, 1.1});
    add_parameter(plain, random, "d", (HsRange){0.02, 0.1});
    set_axes(plain, random, "tau", (HsRange){0, 2.4}, "r", (HsRange){0.3, 1.3});
}

static void write_slow_fast(PlainModel *plain, GRand *random)
{
    static const struct {
        const char *equations;
        HsRange a, b;
    } pairs[] = {
        {"v'=(v-v^3/3-w)/eps\nw'=v-a-b*w\nv(0)=1\nw(0)=0\n", {0.2, 1.3}, {0, 0.6}},
        {"v'=(v*(v-b)*(1-v)-w+a)/eps\nw'=v-w\nv(0)=0.1\nw(0)=0\n", {-0.1, 0.35}, {0.05, 0.3}},
        {"x'=(x*(1-x)-x*y/(b+x))/eps\ny'=y*(x/(b+x)-a)\nx(0)=0.5\ny(0)=0.3\n#: nonnegative x y\n",
         {0.3, 0.7},
         {0.4, 0.6}},
    };
    const int pair = choice(random, G_N_ELEMENTS(pairs));

    g_string_append(plain->text, pairs[pair].equations);
    g_string_append_printf(plain->text, "par eps=%.3g\n", pow(10, uniform(random, -2.3, -1)));
    add_parameter(plain, random, "a", pairs[pair].a);
    add_parameter(plain, random, "b", pairs[pair].b);
    plain->names[0] = "a";
    plain->ranges[0] = pairs[pair].a;
    plain->names[1] = "b";
    plain->ranges[1] = pairs[pair].b;
}

static void write_constraint(PlainModel *plain, GRand *random)
{
    static const char *const fisheries[] = {
        "x'=r*x*(1-delay(x,tau)/4)-x*y/(1+x)-E*x\ny'=y*(x/(1+x)-d-0.5*y)\n0=E*(x-c)-v\n",
        "x'=x*(3*r-delay(x,tau)-y-E)\ny'=y*(x-3*d)\n0=E*(2*x-c)-v\n",
        "x'=r*x*(1-x/4)-x*y/(1+x)\ny'=y*(delay(x,tau)/(1+delay(x,tau))-d-E)\n0=E*(2*y-c)-v\n",
    };

    g_string_append(plain->text, fisheries[choice(random, G_N_ELEMENTS(fisheries))]);
    g_string_append(plain->text, "solv E=0.1\nx(0)=1.5\ny(0)=1\n");
    add_parameter(plain, random, "tau", (HsRange){0.1, 1});
    add_parameter(plain, random, "r", (HsRange){0.8, 1.2});
    add_parameter(plain, random, "d", (HsRange){0.25, 0.55});
    add_parameter(plain, random, "c", (HsRange){0.5, 1.2});
    add_parameter(plain, random, "v", (HsRange){0.02, 0.12});
    if (choice(random, 2) == 0)
        set_axes(plain, random, "v", (HsRange){-0.2, 0.5}, "tau", (HsRange){0, 3});
    else
        set_axes(plain, random, "v", (HsRange){-0.2, 0.5}, "d", (HsRange){0.05, 0.7});
}

static void write_threshold(PlainModel *plain, GRand *random)
{
    static const char *const harvests[] = {
        "h*heav(x-c)",
        "h*max(x-c,0)",
        "(if(x>c)then(h*x)else(0))",
        "h*x*heav(delay(x,tau)-c)",
    };

    g_string_append_printf(plain->text, "x'=r*x*(1-delay(x,tau))-%s\nx(0)=0.7\n#: nonnegative x\n",
                           harvests[choice(random, G_N_ELEMENTS(harvests))]);
    add_parameter(plain, random, "tau", (HsRange){0.5, 2});
    add_parameter(plain, random, "r", (HsRange){0.8, 1.2});
    add_parameter(plain, random, "c", (HsRange){0.3, 1.3});
    add_parameter(plain, random, "h", (HsRange){0.05, 0.25});
    set_axes(plain, random, "tau", (HsRange){0, 2.5}, "h", (HsRange){0, 0.5});
}

static const struct {
    const char *name;
    void (*write)(PlainModel *plain, GRand *random);
} families[TEST_FAMILY_COUNT] = {
    [TEST_FAMILY_BUILDER] = {"builder", write_builder},
    [TEST_FAMILY_FOOD_CHAIN] = {"food-chain", write_food_chain},
    [TEST_FAMILY_PATCHES] = {"patches", write_patches},
    [TEST_FAMILY_SLOW_FAST] = {"slow-fast", write_slow_fast},
    [TEST_FAMILY_CONSTRAINT] = {"constraint", write_constraint},
    [TEST_FAMILY_THRESHOLD] = {"threshold", write_threshold},
};

const char *test_family_name(TestFamily family)
{
    return families[family].name;
}

/* The change from the plain model's variables and parameters to a variant's. */
typedef struct {
    const HsModel *model;
    const PlainModel *plain;
    const TestGenerated *generated;
    const double *scales; /* in the plain model's order */
} Substitution;

static size_t axis_named(const PlainModel *plain, const char *name)
{
    return g_str_equal(name, plain->names[0])   ? 0
           : g_str_equal(name, plain->names[1]) ? 1
                                                : HS_NONE;
}

static gboolean substitute_name(const GMatchInfo *match, GString *text, void *data)
{
    const Substitution *change = data;
    const TestGenerated *generated = change->generated;
    g_autofree char *name = g_match_info_fetch(match, 0);
    const size_t axis = axis_named(change->plain, name);
    double offset = axis == HS_NONE ? 0 : generated->offset[axis];
    double slope = axis == HS_NONE ? 1 : generated->slope[axis];

    for (size_t i = 0; i < change->model->n; i++)
        if (g_str_equal(name, change->model->variables[i].name))
            slope = 1 / change->scales[i];
    if (g_str_has_prefix(name, "tau")) {
        offset *= generated->time_scale;
        slope *= generated->time_scale;
    }
    if (offset != 0)
        g_string_append_printf(text, "(%.17g+(%.17g)*%s)", offset, slope, name);
    else if (slope != 1)
        g_string_append_printf(text, "(%.17g*%s)", slope, name);
    else
        g_string_append(text, name);
    return FALSE;
}

static void write_equations(GString *text, Substitution *change, bool backwards)
{
    g_autoptr(GRegex) names = g_regex_new("\\b[A-Za-z]\\w*", 0, 0, NULL);
    g_autoptr(GStrvBuilder) found = g_strv_builder_new();
    g_auto(GStrv) lines = g_strsplit(change->plain->text->str, "\n", -1);
    const HsModel *model = change->model;

    for (size_t i = 0; lines[i] != NULL; i++)
        if (strstr(lines[i], "'=") != NULL || g_str_has_prefix(lines[i], "0="))
            g_strv_builder_add(found, strchr(lines[i], '=') + 1);
    g_auto(GStrv) sides = g_strv_builder_end(found);

    for (size_t k = 0; k < model->n; k++) {
        const bool differential = k < model->n_differential;
        const size_t i = backwards && differential ? model->n_differential - 1 - k : k;
        const HsVariable *variable = &model->variables[i];
        const double start = variable->start * change->scales[i];
        const double rate = change->scales[i] / change->generated->time_scale;
        g_autofree char *side =
            g_regex_replace_eval(names, sides[i], -1, 0, 0, substitute_name, change, NULL);

        if (!differential)
            g_string_append_printf(text, "0=%s\nsolv %s=%.17g\n", side, variable->name, start);
        else if (rate == 1)
            g_string_append_printf(text, "%s'=%s\n", variable->name, side);
        else
            g_string_append_printf(text, "%s'=%.17g*(%s)\n", variable->name, rate, side);
        if (differential)
            g_string_append_printf(text, "%s(0)=%.17g\n", variable->name, start);
        if (variable->nonnegative)
            g_string_append_printf(text, "#: nonnegative %s\n", variable->name);
    }
}

static void write_parameters(GString *text, const Substitution *change)
{
    const TestGenerated *generated = change->generated;

    for (size_t i = 0; i < change->model->n_parameters; i++) {
        const HsParameter *parameter = &change->model->parameters[i];
        const size_t axis = axis_named(change->plain, parameter->name);
        double value = parameter->value;

        if (axis != HS_NONE)
            value = (value - generated->offset[axis]) / generated->slope[axis];
        g_string_append_printf(text, "par %s=%.17g\n", parameter->name, value);
    }
    g_string_append_printf(text, "@ delay=%.17g, total=%.17g\n", 40 * generated->time_scale,
                           200 * generated->time_scale);
}

/* A power of ten from 10^−decades to 10^decades in other units, and 1 otherwise. */
static double draw_scale(GRand *random, TestVariant variant, int decades)
{
    return variant == TEST_VARIANT_OTHER_UNITS ? pow(10, choice(random, 2 * decades + 1) - decades)
                                               : 1;
}

TestGenerated *test_generate(TestFamily family, guint32 seed, TestVariant variant)
{
    g_autoptr(GRand) random = g_rand_new_with_seed_array((const guint32[]){family, seed}, 2);
    g_autoptr(GString) plain_text = g_string_new(NULL);
    PlainModel plain = {.text = plain_text};
    families[family].write(&plain, random);

    g_autoptr(HsModel) model = test_model(plain_text->str);
    g_autofree double *scales = g_new(double, model->n);
    TestGenerated *generated = g_new0(TestGenerated, 1);
    Substitution change = {model, &plain, generated, scales};
    const bool reversed = variant == TEST_VARIANT_REVERSED;
    GString *text = g_string_new(NULL);

    generated->time_scale = draw_scale(random, variant, 2);
    for (size_t i = 0; i < model->n; i++)
        scales[i] = draw_scale(random, variant, 3);
    for (size_t axis = 0; axis < 2; axis++) {
        generated->slope[axis] = reversed ? -1 : draw_scale(random, variant, 3);
        generated->offset[axis] = reversed ? plain.ranges[axis].low + plain.ranges[axis].high : 0;
    }
    write_equations(text, &change, variant == TEST_VARIANT_OTHER_ORDER);
    write_parameters(text, &change);

    generated->text = g_string_free(text, FALSE);
    generated->field = test_field(generated->text, NULL);
    generated->state_scales = g_steal_pointer(&scales);
    for (size_t axis = 0; axis < 2; axis++) {
        HsRange range = plain.ranges[axis];
        const double unit = fabs(generated->slope[axis]);

        if (variant == TEST_VARIANT_WIDER)
            range.high += uniform(random, 0.2, 1) * (range.high - range.low);
        generated->axes[axis] = test_axis(generated->field->model, plain.names[axis],
                                          range.low / unit, range.high / unit);
    }
    return generated;
}

void test_generated_free(TestGenerated *generated)
{
    hs_field_free(generated->field);
    g_free(generated->state_scales);
    g_free(generated->text);
    g_free(generated);
}
