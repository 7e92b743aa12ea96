/* Saving edits the user's text where it must, and leaves every other line as it is. */
#include "work/work.h"

#include "work/format.h"

/* A text as an array of GString, one for each line with its \n, and one more for the end.
 * Edits change what a line's string holds, and so never the numbering. */
typedef GPtrArray Lines;

static void string_free(void *string)
{
    g_string_free(string, TRUE);
}

static Lines *lines_new(const char *text)
{
    Lines *lines = g_ptr_array_new_with_free_func(string_free);

    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        g_ptr_array_add(lines, g_string_append_c(g_string_new_len(text, (gssize)length), '\n'));
        text += length + (text[length] == '\n');
    }
    g_ptr_array_add(lines, g_string_new(NULL));
    return lines;
}

static GString *line_at(const Lines *lines, size_t number)
{
    return lines->pdata[MIN(number, lines->len) - 1];
}

static char *lines_join(const Lines *lines)
{
    GString *text = g_string_new(NULL);

    for (size_t number = 1; number <= lines->len; number++)
        g_string_append(text, line_at(lines, number)->str);
    return g_string_free(text, FALSE);
}

static int compare_last_first(const void *a, const void *b)
{
    const size_t first = ((const HsParameter *)a)->value_place.column;
    const size_t second = ((const HsParameter *)b)->value_place.column;

    return (first < second) - (first > second);
}

static void replace_value(Lines *lines, HsPlace place, double value)
{
    GString *line = line_at(lines, place.line);
    const char *start = g_utf8_offset_to_pointer(line->str, (long)place.column - 1);
    const gssize length = g_utf8_offset_to_pointer(start, (long)place.length) - start;
    const gssize position = start - line->str;
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_erase(line, position, length);
    g_string_insert(line, position, hs_format_exact(digits, value));
}

/* The model with the settings' values on its `par` lines, where XPP finds them too.
 * A value that has no place there is left to a `values` directive. */
static HsModel *with_values(const HsSettings *settings)
{
    HsModel *model = settings->model;
    g_autoptr(GArray) changed = g_array_new(FALSE, FALSE, sizeof(HsParameter));

    for (size_t i = 0; i < model->n_parameters; i++) {
        HsParameter parameter = model->parameters[i];
        parameter.value = settings->values[i];
        if (parameter.value != model->parameters[i].value && parameter.value_place.length > 0)
            g_array_append_val(changed, parameter);
    }
    if (changed->len == 0)
        return hs_model_ref(model);

    g_autoptr(GPtrArray) lines = lines_new(model->text);
    g_array_sort(changed, compare_last_first);
    for (size_t i = 0; i < changed->len; i++) {
        const HsParameter *parameter = &g_array_index(changed, HsParameter, i);
        if (line_at(lines, parameter->value_place.line)->len < HS_FORMAT_MAX_LINE_BYTES)
            replace_value(lines, parameter->value_place, parameter->value);
    }

    g_autofree char *text = lines_join(lines);
    HsModel *changed_model = hs_model_read(text, model->file_name, NULL, NULL);
    return changed_model != NULL ? changed_model : hs_model_ref(model);
}

static const HsStatement *statement_at(const HsBlock *block, size_t index)
{
    return &g_array_index(block->statements, HsStatement, index);
}

static const HsStatement *first_statement(const HsBlock *block, HsTopic topic)
{
    for (size_t i = 0; i < block->statements->len; i++)
        if (statement_at(block, i)->topic == topic)
            return statement_at(block, i);
    return NULL;
}

/* Takes a statement's lines out of the text, and appends them to `taken` unless that is NULL. */
static void take_statement(Lines *lines, const HsStatement *statement, GString *taken)
{
    for (size_t number = statement->first_line; number <= statement->last_line; number++) {
        if (taken != NULL)
            g_string_append(taken, line_at(lines, number)->str);
        g_string_truncate(line_at(lines, number), 0);
    }
}

/* Rewrites in place the topics on which the block differs from the scene. Those that the block
 * does not mention go to `additions`. */
static void update_block(Lines *lines, const HsBlock *block, const HsScene *scene,
                         const HsSettings *defaults, GString *additions)
{
    for (HsTopic topic = HS_TOPIC_SCENE; topic < HS_TOPIC_NONE; topic++) {
        const HsStatement *first = block != NULL ? first_statement(block, topic) : NULL;
        g_autofree char *wanted = hs_topic_write(topic, scene, defaults);
        if (first == NULL) {
            g_string_append(additions, wanted);
            continue;
        }

        g_autofree char *present = hs_topic_write(topic, block->scene, defaults);
        if (g_str_equal(wanted, present))
            continue;
        for (size_t i = 0; i < block->statements->len; i++)
            if (statement_at(block, i)->topic == topic)
                take_statement(lines, statement_at(block, i), NULL);
        g_string_assign(line_at(lines, first->first_line), wanted);
    }
}

/* The text names the earliest format that holds it, so that an earlier release opens it without a
 * warning if it can. A version is never lowered, since lines that we do not know may need it. */
static void update_format(Lines *lines, const HsBlock *opening, const HsScene *state,
                          const GPtrArray *scenes, const HsSettings *defaults, GString *additions)
{
    const HsStatement *present = first_statement(opening, HS_TOPIC_FORMAT);
    unsigned format = hs_format_needed(state, defaults);

    for (size_t i = 0; i < scenes->len; i++) {
        const unsigned needed = hs_format_needed(scenes->pdata[i], defaults);
        format = MAX(format, needed);
    }
    if (present == NULL) {
        g_string_append_printf(additions, "#: format %u\n", format);
    } else if (format > MAX(opening->format, 1)) {
        take_statement(lines, present, NULL);
        g_string_printf(line_at(lines, present->first_line), "#: format %u\n", format);
    }
}

static size_t last_line(const HsBlock *block)
{
    return statement_at(block, block->statements->len - 1)->last_line;
}

static void take_block(Lines *lines, const HsBlock *block, GString *taken)
{
    for (size_t i = 0; i < block->statements->len; i++)
        take_statement(lines, statement_at(block, i), taken);
}

static const HsBlock *find_block(const GPtrArray *blocks, const char *id)
{
    for (size_t i = 1; i < blocks->len; i++) {
        const HsBlock *block = blocks->pdata[i];
        if (g_str_equal(block->scene->id, id))
            return block;
    }
    return NULL;
}

/* Brings a scene's lines up to date. Gives them if they are new or `slot` is not their block, and
 * NULL if they stay where they are. */
static char *update_scene(Lines *lines, const GPtrArray *blocks, const HsBlock *slot,
                          const HsScene *scene, const HsSettings *defaults)
{
    const HsBlock *block = find_block(blocks, scene->id);
    g_autoptr(GString) text = g_string_new(NULL);

    update_block(lines, block, scene, defaults, text);
    if (block != NULL) {
        g_string_append(line_at(lines, last_line(block)), text->str);
        if (block == slot)
            return NULL;
        take_block(lines, block, g_string_truncate(text, 0));
    }
    return g_strdup(text->str);
}

/* Removes a block that no scene has any more, and the blank line that set it apart. */
static void remove_block(Lines *lines, const HsBlock *block)
{
    GString *below = line_at(lines, last_line(block) + 1);
    const size_t first = statement_at(block, 0)->first_line;

    take_block(lines, block, NULL);
    if (first > 1 && g_str_equal(line_at(lines, first - 1)->str, "\n") &&
        (below->len == 0 || g_str_equal(below->str, "\n")))
        g_string_truncate(line_at(lines, first - 1), 0);
}

/* The scenes take the places of the blocks that remain, in order. Those left over go to `extra`. */
static void update_scenes(Lines *lines, const GPtrArray *blocks, const GPtrArray *scenes,
                          const HsSettings *defaults, GString *extra)
{
    g_autoptr(GPtrArray) slots = g_ptr_array_new();
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);

    for (size_t i = 1; i < blocks->len; i++) {
        HsBlock *block = blocks->pdata[i];
        if (hs_scenes_find(scenes, block->scene->id) != HS_NONE)
            g_ptr_array_add(slots, block);
        else
            remove_block(lines, block);
    }
    for (size_t i = 0; i < scenes->len; i++) {
        const HsScene *scene = scenes->pdata[i];
        const HsBlock *slot = texts->len < slots->len ? slots->pdata[texts->len] : NULL;
        if (!scene->is_xpp_set)
            g_ptr_array_add(texts, update_scene(lines, blocks, slot, scene, defaults));
    }
    for (size_t i = 0; i < texts->len; i++) {
        if (i >= slots->len)
            g_string_append_printf(extra, "\n%s", (const char *)texts->pdata[i]);
        else if (texts->pdata[i] != NULL)
            g_string_assign(line_at(lines, statement_at(slots->pdata[i], 0)->first_line),
                            texts->pdata[i]);
    }
}

/* Inserts a paragraph before a line. Like any that ends a text, `paragraph` starts with the blank
 * line that sets it apart, which also stops a backslash on the line above from swallowing it. */
static void insert_paragraph(Lines *lines, size_t number, const char *paragraph)
{
    if (*paragraph == '\0')
        return;
    if (number > 1 && g_str_equal(line_at(lines, number - 1)->str, "\n"))
        g_string_prepend(line_at(lines, number - 1), paragraph);
    else
        g_string_prepend(line_at(lines, number), paragraph);
}

static GPtrArray *scenes_of(HsModel *model)
{
    g_autoptr(GPtrArray) blocks = hs_blocks_read(model, NULL);

    return hs_blocks_take_scenes(blocks);
}

/* A span that suits the model goes by its `par` lines, so it is written down when those change. */
static void fix_spans(HsScene *state, GPtrArray *scenes, HsSpanFunc span_to_suit)
{
    double span = 0;

    for (size_t i = 0; i <= scenes->len; i++) {
        HsScene *scene = i < scenes->len ? scenes->pdata[i] : state;
        if (scene->settings->span > 0 || scene->is_xpp_set)
            continue;
        if (span == 0)
            span = span_to_suit(state->settings->model);
        scene->settings->span = span;
    }
}

char *hs_work_write(const HsSettings *settings, const GPtrArray *scenes, HsSpanFunc span_to_suit)
{
    g_autoptr(GPtrArray) wanted =
        scenes != NULL ? hs_scenes_copy(scenes) : scenes_of(settings->model);
    g_autoptr(HsModel) model = with_values(settings);
    g_autoptr(HsSettings) defaults = hs_settings_new(model);
    g_autoptr(HsScene) state = hs_scene_new(NULL, NULL, settings);
    g_autoptr(GPtrArray) blocks = hs_blocks_read(model, NULL);
    g_autoptr(GPtrArray) lines = lines_new(model->text);
    g_autoptr(GString) additions = g_string_new(NULL);
    g_autoptr(GString) extra = g_string_new(NULL);
    const HsBlock *opening = blocks->pdata[0];

    if (!hs_models_share_defaults(settings->model, model))
        fix_spans(state, wanted, span_to_suit);
    update_format(lines, opening, state, wanted, defaults, additions);
    update_block(lines, opening, state, defaults, additions);
    update_scenes(lines, blocks, wanted, defaults, extra);
    if (opening->statements->len > 0)
        g_string_append(line_at(lines, last_line(opening)), additions->str);
    else if (blocks->len > 1)
        g_string_prepend(line_at(lines, statement_at(blocks->pdata[1], 0)->first_line),
                         g_string_append_c(additions, '\n')->str);
    else
        g_string_prepend(extra, g_string_prepend_c(additions, '\n')->str);
    insert_paragraph(lines, model->end_line, extra->str);
    return lines_join(lines);
}
