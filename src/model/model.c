#include "model/model.h"

#include "model/reader/bind.h"
#include "model/reader/decode.h"
#include "model/reader/parse.h"
#include "model/reader/stages.h"

static void model_clear(void *data)
{
    HsModel *model = data;

    if (model->origin != NULL && model->program == model->origin->program) {
        g_free(model->variables);
        hs_model_unref(model->origin);
        return;
    }
    if (model->origin != NULL) {
        g_free(model->parameters);
        g_free(model->restorings);
        model->program->syntax = NULL;
        hs_program_free(model->program);
        hs_model_unref(model->origin);
        return;
    }
    for (size_t i = 0; i < model->n; i++) {
        g_free(model->variables[i].name);
        g_free(model->variables[i].meaning);
        g_free(model->variables[i].history);
    }
    for (size_t i = 0; i < model->n_parameters; i++) {
        g_free(model->parameters[i].name);
        g_free(model->parameters[i].meaning);
    }
    g_free(model->variables);
    g_free(model->parameters);
    g_strfreev(model->aux_names);
    g_strfreev(model->notes);
    g_free(model->source);
    g_free(model->title);
    g_free(model->file_name);
    g_free(model->text);
    g_clear_pointer(&model->diagnostics, g_array_unref);
    g_array_unref(model->directives);
    hs_program_free(model->program);
}

HsModel *hs_model_ref(HsModel *model)
{
    return g_atomic_rc_box_acquire(model);
}

void hs_model_unref(HsModel *model)
{
    if (model != NULL)
        g_atomic_rc_box_release_full(model, model_clear);
}

static void refuse_discrete_method(HsModel *model, HsDiagnosticLog *diagnostics)
{
    const HsOption *method = hs_find_option(model, "meth");

    if (method != NULL && g_ascii_tolower(method->value[0]) == 'd')
        hs_log_refuse(diagnostics, method->place, HS_CONSTRUCT_MAP, "meth=discrete");
}

static void bind_names(HsModel *model, HsDiagnosticLog *diagnostics)
{
    hs_bind_syntax(model->program->syntax, diagnostics);
}

/* The model is whole only if the log has no error. */
static HsModel *build(HsSyntax *syntax, HsDiagnosticLog *diagnostics)
{
    static void (*const stages[])(HsModel *, HsDiagnosticLog *) = {
        bind_names,        hs_read_run_options,  hs_read_declarations,
        hs_read_equations, hs_read_view_options, hs_read_annotations,
    };
    HsModel *model = g_atomic_rc_box_new0(HsModel);

    model->directives = g_array_new(false, false, sizeof(HsDirective));
    model->program = hs_program_new(syntax);
    refuse_discrete_method(model, diagnostics);
    for (size_t i = 0; i < G_N_ELEMENTS(stages) && !hs_log_failed(diagnostics); i++)
        stages[i](model, diagnostics);
    if (!hs_log_failed(diagnostics))
        hs_choose_ranges(model);
    return model;
}

/* A comment takes in the line after its backslash, as in XPP, unless the model needs that line. */
static HsModel *build_either_way(const char *text, HsDiagnosticLog **diagnostics)
{
    g_autoptr(HsModel) model = build(hs_parse_file(text, true, *diagnostics), *diagnostics);

    if (!hs_log_failed(*diagnostics) || !model->program->syntax->comments_continue)
        return g_steal_pointer(&model);
    hs_log_free(*diagnostics);
    *diagnostics = hs_log_new();
    return build(hs_parse_file(text, false, *diagnostics), *diagnostics);
}

/* XPP's notation comes first, so that a file which is valid in it keeps its meaning. The printed
 * one takes over where that fails, or drops part of an equation that the printed one can read. */
static HsModel *build_in_either_notation(const char *text, HsDiagnosticLog **diagnostics)
{
    g_autoptr(HsModel) model = build_either_way(text, diagnostics);
    const bool failed = hs_log_failed(*diagnostics);

    if (failed ? (*diagnostics)->code == HS_MODEL_ERROR_TOO_LARGE
               : !model->program->syntax->looks_printed)
        return g_steal_pointer(&model);

    g_autoptr(HsDiagnosticLog) log = hs_log_new();
    g_autoptr(HsModel) printed = build(hs_parse_printed_file(text, log), log);
    if (!failed && hs_log_failed(log))
        return g_steal_pointer(&model);
    hs_log_free(*diagnostics);
    *diagnostics = g_steal_pointer(&log);
    return g_steal_pointer(&printed);
}

HsModel *hs_model_read(const char *text, const char *file_name, GArray **diagnostics,
                       GError **error)
{
    g_autoptr(HsDiagnosticLog) log = hs_log_new();
    g_autofree char *clean = hs_decode_text(text, strlen(text), file_name, NULL);
    g_autoptr(HsModel) model = clean != NULL ? build_in_either_notation(clean, &log) : NULL;

    if (model == NULL)
        hs_log_too_large(log, (HsPlace){1, 1, 0},
                         _("The file is too large: the limit is 1 MiB of text."));
    if (diagnostics != NULL)
        *diagnostics = hs_log_finish(log);
    if (model == NULL || hs_log_failed(log)) {
        g_set_error(error, HS_MODEL_ERROR, (int)log->code, "%s:%zu:%zu: %s", file_name,
                    log->leading.place.line, log->leading.place.column, log->leading.message);
        return NULL;
    }
    model->text = g_steal_pointer(&clean);
    model->file_name = g_strdup(file_name);
    model->end_line = model->program->syntax->end_line;
    model->diagnostics = hs_log_finish(log);
    return g_steal_pointer(&model);
}

size_t hs_model_find_parameter(const HsModel *model, const char *name)
{
    return hs_symbols_find_parameter(model->program->syntax->symbols, name);
}

size_t hs_model_find_variable(const HsModel *model, const char *name)
{
    return hs_symbols_find_variable(model->program->syntax->symbols, name);
}

const char *hs_model_output_name(const HsModel *model, size_t output)
{
    return output < model->n ? model->variables[output].name : model->aux_names[output - model->n];
}
