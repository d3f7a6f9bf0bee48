/* Sets options from their names and texts, and checks them against a command. */
#include "api/options.h"

#include "api/option_table.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>

static const pd_options defaults = {.seed = 1,
                                    .checkpoint_every = 60,
                                    .fit = 300,
                                    .devices = {.gpu_after = 2},
                                    .tolerance = -1,
                                    .glpk = -1};

const pd_options *pd_options_or_defaults(const pd_options *options) {
    return options ? options : &defaults;
}

pd_options *pd_options_new(void) {
    pd_options *options = malloc(sizeof *options);
    pd_device_pool *pool = options ? pd_pool_new() : NULL;
    if (!pool) {
        free(options);
        return NULL;
    }
    *options = defaults;
    options->pool = pool;
    return options;
}

void pd_options_free(pd_options *options) {
    if (!options)
        return;
    pd_arena_clear(&options->texts);
    pd_pool_release(options->pool);
    free(options);
}

void pd_options_share_devices(pd_options *options, const pd_options *other) {
    if (!other)
        return;
    pd_device_pool *own = options->pool;
    options->pool = pd_pool_retain(other->pool);
    pd_pool_release(own);
}

static pd_status set_real(const pd_option *option, const char *value, double *field,
                          pd_error *error) {
    char *end;
    double real = strtod(value, &end);
    if (end == value || *end || !isfinite(real) || real < 0 || (option->least && real == 0))
        return PD_FAIL(error, PD_BAD_INPUT, "`--%s` needs a %s number, not `%s`", option->name,
                       option->least ? "positive" : "non-negative", value);
    *field = real;
    return PD_OK;
}

static pd_status set_whole(const pd_option *option, const char *value, uint64_t *field,
                           pd_error *error) {
    char *end;
    errno = 0;
    uint64_t number = strtoull(value, &end, 10);
    if (*value < '0' || *value > '9' || *end || errno || number < option->least ||
        number > option->most)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--%s` needs a whole number from %" PRIu64 " to %" PRIu64 ", not `%s`",
                       option->name, option->least, option->most, value);
    *field = number;
    return PD_OK;
}

static pd_status set_size(const pd_option *option, const char *value, uint64_t *field,
                          pd_error *error) {
    static const char units[] = "KMGT";
    char *end;
    double bytes = strtod(value, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        bytes = ldexp(bytes, 10 * (int)(unit - units + 1));
        end += end[1] == 'i' ? 2 : 1;
    }
    end += *end == 'B' || *end == 'b';
    if (!isdigit((unsigned char)*value) || *end || !(bytes < 0x1p63))
        return PD_FAIL(error, PD_BAD_INPUT, "`--%s` needs a size such as 500M or 4G, not `%s`",
                       option->name, value);
    *field = (uint64_t)fmax(1, bytes);
    return PD_OK;
}

static pd_status set_text(pd_options *options, const char *value, const char **field,
                          pd_error *error) {
    const char *copy = pd_arena_text(&options->texts, value, strlen(value));
    PD_ALLOCATED(copy, error);
    *field = copy;
    return PD_OK;
}

static pd_status refuse_choice(const pd_option *option, const char *choices, const char *value,
                               pd_error *error) {
    return PD_FAIL(error, PD_BAD_INPUT, "`--%s` takes %s, not `%s`", option->name, choices, value);
}

static pd_status choose(const pd_option *option, const char *choices, const char *value,
                        int *position, pd_error *error) {
    if (pd_find_choice(choices, value) < 0)
        return refuse_choice(option, choices, value, error);
    *position = pd_find_choice(choices, value);
    return PD_OK;
}

static pd_status refuse_name(const pd_option *option, const char *value, pd_error *error) {
    pd_choices choices = {"auto"};
    for (size_t k = 0; pd_command_at(k); k++)
        pd_add_choices(&choices, option->names(pd_command_at(k)).text);
    return refuse_choice(option, choices.text, value, error);
}

/* The command is not known yet, so any command's name passes. */
static pd_status set_name(pd_options *options, const pd_option *option, const char *value,
                          const char **field, pd_error *error) {
    if (strcmp(value, "auto") == 0) {
        *field = NULL;
        return PD_OK;
    }
    for (size_t k = 0; pd_command_at(k); k++)
        if (pd_find_choice(option->names(pd_command_at(k)).text, value) >= 0)
            return set_text(options, value, field, error);
    return refuse_name(option, value, error);
}

static pd_status set_field(pd_options *options, const pd_option *option, const char *value,
                           pd_error *error) {
    void *field = (char *)options + option->offset;
    int position;
    switch (option->kind) {
    case PD_SWITCH:
        PD_TRY(choose(option, "false|true", value, &position, error));
        *(bool *)field = position;
        return PD_OK;
    case PD_WHOLE_NUMBER:
        return set_whole(option, value, field, error);
    case PD_REAL_NUMBER:
        return set_real(option, value, field, error);
    case PD_BYTE_SIZE:
        return set_size(option, value, field, error);
    case PD_CHOICE:
        return choose(option, option->value, value, field, error);
    case PD_TABLE_NAME:
        return set_name(options, option, value, field, error);
    default:
        return set_text(options, value, field, error);
    }
}

pd_status pd_options_set(pd_options *options, const char *name, const char *value,
                         pd_error *error) {
    size_t index = 0;
    while (pd_option_at(index) && strcmp(pd_option_at(index)->name, name) != 0)
        index++;
    const pd_option *option = pd_option_at(index);
    if (!option || option->kind == PD_COMMAND_LINE)
        return PD_FAIL(error, PD_BAD_INPUT, "unknown option `--%s`", name);
    if (!value || !*value)
        return PD_FAIL(error, PD_BAD_INPUT, "`--%s` needs a value", name);
    PD_TRY(set_field(options, option, value, error));

    bool asks_nothing =
        strcmp(value, option->kind == PD_SWITCH ? "false" : "auto") == 0 && option->kind != PD_TEXT;
    options->given[index] = !asks_nothing;
    return PD_OK;
}

/* Such an option had its effect when the problem was read. */
static bool is_for_reading(const pd_option *option) {
    size_t start = offsetof(pd_options, reading);
    return option->offset >= start && option->offset < start + sizeof(pd_reading);
}

pd_status pd_check_options(const pd_options *options, const char *command, pd_error *error) {
    const pd_command *row = pd_command_named(command);
    assert(row);
    for (size_t index = 0; index < PD_MOST_OPTIONS; index++) {
        const pd_option *option = options->given[index] ? pd_option_at(index) : NULL;
        if (!option || is_for_reading(option))
            continue;
        if (!pd_option_applies(option, row)) {
            pd_tell(&options->reading.notes,
                    "the option `%s` does not apply to `%s`, and is ignored", option->name,
                    command);
        } else if (option->kind == PD_TABLE_NAME) {
            const char *value = *(const char *const *)((const char *)options + option->offset);
            pd_choices allowed = option->names(row);
            if (pd_find_choice(allowed.text, value) < 0)
                return PD_FAIL(error, PD_BAD_INPUT, "`--%s %s` does not apply here: choose %s",
                               option->name, value, allowed.text);
        }
    }
    return PD_OK;
}

void pd_options_on_progress(pd_options *options, pd_progress_callback callback, void *context) {
    options->progress = callback;
    options->progress_context = context;
}

void pd_options_on_note(pd_options *options, pd_line_callback callback, void *context) {
    options->reading.notes = (pd_listener){callback, context};
}

void pd_keep_line(void *bytes, const char *line) {
    pd_put(bytes, line, strlen(line) + 1);
}

void pd_options_on_ray(pd_options *options, pd_line_callback callback, void *context) {
    options->rays = (pd_listener){callback, context};
}

void pd_options_set_cluster(pd_options *options, const pd_cluster *cluster) {
    options->cluster = cluster && cluster->size > 1 ? cluster : NULL;
}
