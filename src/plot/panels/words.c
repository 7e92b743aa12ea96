#include "plot/panels/words.h"

const char *hs_keep(GPtrArray *texts, char *text)
{
    g_ptr_array_add(texts, text);
    return text;
}

const char *hs_phrase(GPtrArray *texts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return hs_keep(texts, text);
}

const char *hs_phrase_number(GPtrArray *texts, double value)
{
    return hs_keep(texts, hs_word_number(value, 4));
}

const char *hs_phrase_output(GPtrArray *texts, const HsModel *model, size_t output)
{
    return hs_phrase(texts, HS_NAME("%s"), hs_model_output_name(model, output));
}

const char *hs_phrase_parameter(GPtrArray *texts, const HsModel *model, size_t parameter)
{
    return hs_phrase(texts, HS_NAME("%s"), model->parameters[parameter].name);
}

const char *hs_phrase_value(GPtrArray *texts, const HsModel *model, size_t parameter, double value)
{
    return hs_phrase(texts, HS_NAME("%s") " = %s", model->parameters[parameter].name,
                     hs_phrase_number(texts, value));
}

const char *hs_phrase_unstable(GPtrArray *texts, size_t roots)
{
    return hs_phrase(texts,
                     g_dngettext(GETTEXT_PACKAGE, "%zu unstable root", "%zu unstable roots", roots),
                     roots);
}

const char *hs_phrase_unstable_gloss(void)
{
    /* Translators: explains the numbers, such as 4, with which narrow regions are labelled. */
    return _("numbers: unstable roots");
}

const char *hs_phrase_hopf(double l1)
{
    return l1 < 0 ? _("supercritical Hopf") : l1 > 0 ? _("subcritical Hopf") : _("Hopf");
}

const char *hs_phrase_hopf_point(const HsHopf *hopf)
{
    return hopf->l1 == 0 ? _("degenerate Hopf") : hs_phrase_hopf(hopf->l1);
}

const char *hs_phrase_bifurcation(GPtrArray *texts, const HsSnapshot *snapshot,
                                  const HsBifurcation *bifurcation)
{
    const HsModel *model = snapshot->model;
    size_t parameter = snapshot->sweep->axis.parameter;
    const char *name = hs_keep(texts, hs_word_bifurcation(model, parameter, bifurcation));
    const char *kind =
        bifurcation->kind == HS_HOPF ? hs_phrase_hopf_point(&bifurcation->hopf) : name;
    if (bifurcation->kind == HS_HOPF && bifurcation->j != HS_NONE)
        return hs_phrase(texts, "%s, %s = %s", kind, name,
                         hs_phrase_number(texts, bifurcation->value));
    return hs_phrase(texts, "%s, %s", kind,
                     hs_phrase_value(texts, model, parameter, bifurcation->value));
}

void hs_say(HsProse *prose, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(prose->sentences, format, arguments);
    va_end(arguments);
    g_string_append_c(prose->sentences, ' ');
}
