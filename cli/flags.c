/* Matches the arguments with the table of options. */
#include "cli/flags.h"

#include <stdarg.h>
#include <string.h>

pd_status usage_error(pd_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return PD_BAD_INPUT;
}

const char *given(const invocation *call, const char *flag) {
    for (size_t k = 0; pd_option_at(k); k++)
        if (strcmp(pd_option_at(k)->name, flag) == 0)
            return call->values[k];
    return NULL;
}

bool wants_json(const invocation *call) {
    const char *output = given(call, "to");
    return given(call, "json") || (output && strcmp(output, "json") == 0);
}

static const char *name_in(const char *argument) {
    if (strcmp(argument, "-h") == 0)
        return "help";
    return argument[1] == '-' ? argument + 2 : "";
}

static pd_status find_flag(const pd_command *chosen, const char *argument, size_t *row,
                           pd_error *error) {
    enum { ALIKE = 4 }; /* the letters that a suggestion shares */
    const char *name = name_in(argument);
    size_t length = strcspn(name, "=");
    const pd_option *option, *similar = NULL;
    for (*row = 0; (option = pd_option_at(*row)); ++*row) {
        if (!pd_option_applies(option, chosen))
            continue;
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            return PD_OK;
        if (!similar && strncmp(option->name, argument + strspn(argument, "-"), ALIKE) == 0)
            similar = option;
    }

    int shown = (int)strcspn(argument, "=");
    if (similar)
        return usage_error(error, "`%s` has no option `%.*s`; did you mean `--%s`?", chosen->name,
                           shown, argument, similar->name);
    return usage_error(error, "`%s` has no option `%.*s`; `--help` lists them", chosen->name, shown,
                       argument);
}

/* `next` is the argument after the flag, or NULL. Sets *took_next if that is its value. */
static pd_status parse_flag(const char *argument, const char *next, invocation *call,
                            bool *took_next, pd_error *error) {
    size_t row;
    pd_status status = find_flag(call->command, argument, &row, error);
    if (status != PD_OK)
        return status;
    const pd_option *option = pd_option_at(row);
    const char *attached = strchr(argument, '=');
    if (!option->value && attached)
        return usage_error(error, "`--%s` takes no value", option->name);

    const char *value = attached ? attached + 1 : "true";
    *took_next = option->value && !attached;
    if (*took_next && (!next || strncmp(next, "--", 2) == 0))
        return usage_error(error, "`--%s` needs a value: %s", option->name,
                           pd_option_values(option, call->command).text);
    if (*took_next)
        value = next;

    call->values[row] = value;
    return option->kind == PD_COMMAND_LINE
               ? PD_OK
               : pd_options_set(call->options, option->name, value, error);
}

pd_status parse_arguments(int count, char **arguments, invocation *call, pd_error *error) {
    bool only_words = false;
    for (int k = 0; k < count; k++) {
        const char *argument = arguments[k];
        if (!only_words && strcmp(argument, "--") == 0) {
            only_words = true;
        } else if (only_words || argument[0] != '-' || !argument[1]) {
            call->words[call->word_count++] = argument;
        } else {
            bool took_next = false;
            const char *next = k + 1 < count ? arguments[k + 1] : NULL;
            pd_status status = parse_flag(argument, next, call, &took_next, error);
            if (status != PD_OK)
                return status;
            k += took_next;
        }
    }
    return PD_OK;
}
