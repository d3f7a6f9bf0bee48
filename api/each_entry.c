/* Computes one entry on one thread, and writes its result as a line. */
#include "api/each_entry.h"

#include "core/base/machine.h"
#include "core/io/stream.h"

static pd_status refuse_single_outputs(const pd_entry_plan *plan, pd_error *error) {
    const pd_options *options = plan->options;
    const char *single = options->certificate  ? "certificate"
                         : options->cells      ? "cells"
                         : options->checkpoint ? "checkpoint"
                         : options->output     ? "output"
                                               : NULL;
    if (single)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--%s` names one file, so it does not go with `--each`", single);
    if (!plan->as_json && options->to && !pd_is_set_to(options->to, "text"))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--each` gives one line to an entry, so `--to %s` needs `--json`, which "
                       "has it under `text`",
                       options->to);
    if (options->cluster)
        return PD_FAIL(error, PD_BAD_INPUT, "`--each` runs in one process; give each its own list");
    return PD_OK;
}

pd_status pd_plan_entries(pd_call *call, pd_entry_plan *plan) {
    const pd_options *options = plan->options;
    pd_options *each = &plan->for_entry;
    PD_TRY(refuse_single_outputs(plan, call->error));
    PD_TRY(pd_check_options(options, plan->command->name, call->error));

    *each = *options;
    each->skip = 0;
    memset(each->given, 0, sizeof each->given); /* they have been checked */
    each->threads = 1;
    each->time_limit = 0;
    each->rays = (pd_listener){0};
    each->memory = pd_memory_limit(options->memory) / (uint64_t)call->runner->threads + 1;
    each->pool = call->hardware.devices.pool;

    plan->columns = options->estimate ? "dimension|estimate|standard_error"
                    : options->digits && plan->command->compute == pd_volume
                        ? "dimension|volume_decimal|euclidean_decimal"
                        : plan->command->columns;
    if (plan->as_json)
        return PD_OK;
    pd_choices titles = {0};
    for (size_t k = 0; plan->columns[k]; k++)
        titles.text[k] = (char)(plan->columns[k] == '|' ? ' ' : plan->columns[k]);
    pd_tell(&options->reading.notes, "the columns are: entry %s", titles.text);
    return PD_OK;
}

static bool is_halted(void *halt, const pd_progress *progress) {
    (void)progress;
    return atomic_load_explicit((const atomic_bool *)halt, memory_order_relaxed);
}

static pd_status compute(const pd_entry_plan *plan, const pd_numbered_entry *listed,
                         const pd_options *options, pd_value **result, pd_error *error) {
    if (listed->status != PD_OK)
        return PD_FAIL(error, listed->status, "%s", pd_bytes_text(&listed->entry.text));
    if (!plan->command->compute)
        return pd_verify(listed->path, NULL, options, result, error);
    pd_problem *problem;
    PD_TRY(pd_load_entry(pd_name_of_path(listed->path), &listed->entry, options->reading, &problem,
                         error));
    pd_status status = plan->command->compute(problem, options, result, error);
    pd_problem_free(problem);
    return status;
}

/* `failure` may be NULL. */
static void write_object(const pd_entry_plan *plan, const pd_numbered_entry *listed,
                         const pd_value *result, const char *failure, size_t first_note,
                         pd_entry_lines *lines) {
    const pd_list_entry *entry = &listed->entry;
    json_t *object = json_object(), *notes = json_array();
    int failed = json_object_set_new(object, "entry", json_integer((json_int_t)listed->number));
    if (plan->has_several_files)
        failed |= json_object_set_new(object, "file", pd_json_text(listed->path));
    if (entry->line)
        failed |= json_object_set_new(object, "line", json_integer(entry->line));
    if (entry->name.count)
        failed |= json_object_set_new(object, "name", pd_json_text(entry->name.items));
    if (result)
        failed |= json_object_update(object, (json_t *)result);
    if (failure)
        failed |= json_object_set_new(object, "error", pd_json_text(failure));
    for (size_t at = first_note; at < lines->notes.count; at += strlen(lines->notes.items + at) + 1)
        failed |= json_array_append_new(notes, pd_json_text(lines->notes.items + at));
    if (json_array_size(notes))
        failed |= json_object_set(object, "notes", notes);

    lines->text.failed |= failed != 0;
    pd_print_json(&lines->text, object);
    json_decref(notes);
    json_decref(object);
}

/* No text of the user's may add a field or a line, open a quotation, or be a spreadsheet's formula.
 */
static void put_field(pd_bytes *row, const char *label, const char *text) {
    pd_put(row, "\t", 1);
    size_t start = row->count;
    const char *first = text + strspn(text, " \t\r\n");
    const bool is_number = !first[strspn(first, "0123456789.")] ||
                           (*first == '-' && !first[1 + strspn(first + 1, "0123456789.")]);
    pd_print(row, "%s", *label || is_number || !strchr("=+-@\"", *first) ? label : "'");
    pd_put(row, text, strlen(text));
    for (size_t k = start; k < row->count; k++)
        if ((unsigned char)row->items[k] < ' ')
            row->items[k] = ' ';
}

static void write_row(const pd_entry_plan *plan, const pd_numbered_entry *listed,
                      const pd_value *result, const char *failure, pd_bytes *row) {
    pd_print(row, "%llu", (unsigned long long)listed->number);
    for (const char *key = plan->columns; *key; key += *key == '|') {
        size_t length = strcspn(key, "|");
        json_t *value = failure ? NULL : json_object_getn((const json_t *)result, key, length);
        if (failure && key == plan->columns)
            put_field(row, "error: ", failure);
        else
            pd_put(row, "\t-", value ? 1 : 2);
        key += length;
        if (json_is_string(value))
            pd_put(row, json_string_value(value), json_string_length(value));
        else if (json_is_array(value))
            pd_show_items(row, (const pd_value *)value);
        else if (value)
            pd_print_json(row, value);
    }
    if (listed->entry.name.count)
        put_field(row, "", listed->entry.name.items);
    if (plan->has_several_files)
        put_field(row, "", listed->path);
    if (!failure && json_is_false(json_object_get((const json_t *)result, "exact")))
        put_field(row, "", "not exact");
    else if (plan->options->estimate || plan->options->digits || plan->options->tolerance >= 0)
        put_field(row, "", "-"); /* where a row may say that, all have the column */
}

bool pd_compute_entry(const pd_entry_plan *plan, const pd_numbered_entry *listed,
                      const atomic_bool *halt, pd_entry_lines *lines) {
    if (*halt)
        return false;
    size_t first_note = lines->notes.count;
    pd_options options = plan->for_entry;
    pd_options_on_note(&options, pd_keep_line, &lines->notes);
    pd_options_on_progress(&options, is_halted, (void *)halt);

    pd_value *result = NULL;
    pd_error error;
    pd_status status = compute(plan, listed, &options, &result, &error);
    bool is_done = status != PD_INCOMPLETE || !*halt;
    if (is_done) {
        const char *failure = status == PD_OK ? NULL : error.message;
        if (plan->as_json)
            write_object(plan, listed, result, failure, first_note, lines);
        else
            write_row(plan, listed, result, failure, &lines->text);
        pd_put(&lines->text, "", 1);
        lines->failures += status != PD_OK;
        lines->worst = FLINT_MAX(lines->worst, status);
    }
    pd_value_free(result);
    return is_done;
}

void pd_entry_lines_clear(pd_entry_lines *lines) {
    pd_array_clear(&lines->text);
    pd_array_clear(&lines->notes);
}
