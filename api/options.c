#include "api/options.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>

typedef enum { SWITCH, COUNT, REAL, TEXT, CHOICE } option_kind;

#define FIELD(name) offsetof(pd_options, name)

static const struct option {
    const char *name;
    option_kind kind;
    size_t offset;
    const char *choices;
    uint64_t least, most; /* a real with `least` 1 must be positive */
} table[] = {
    {"format", CHOICE, FIELD(reading.format), .choices = PD_FORMAT_NAMES},
    {"decimal", CHOICE, FIELD(reading.decimal), .choices = "auto|point|comma"},
    {"transpose", SWITCH, .offset = FIELD(reading.transpose)},
    {"gradient", SWITCH, .offset = FIELD(reading.gradient)},
    {"rhs", TEXT, .offset = FIELD(reading.rhs)},
    {"threads", COUNT, FIELD(threads), .least = 1, .most = 4096},
    {"seed", COUNT, FIELD(seed), .most = INT64_MAX},
    {"time-limit", REAL, FIELD(time_limit), .least = 1},
    {"method", CHOICE, FIELD(method),
     .choices = "auto|walk|graph|trees|tree|homotopy|dynamic|static|macaulay|closedness"},
    {"backend", CHOICE, FIELD(backend), .choices = "auto|cpu|opencl|cuda"},
    {"device", TEXT, .offset = FIELD(devices)},
    {"device-threads", COUNT, FIELD(device_threads), .least = 1, .most = 1 << 24},
    {"device-lanes", COUNT, FIELD(device_lanes), .least = 1, .most = 256},
    {"gpu-after", REAL, FIELD(gpu_after), .least = 1},
    {"arith", CHOICE, FIELD(arith), .choices = "exact|f64|f32"},
    {"vectors", CHOICE, FIELD(tuning.vectors), .choices = PD_VECTOR_NAMES},
    {"width", CHOICE, FIELD(tuning.first_tier), .choices = PD_WIDTH_NAMES},
    {"lifting-range", COUNT, FIELD(lifting_range), .least = 1, .most = (uint64_t)1 << 53},
    {"cells", TEXT, .offset = FIELD(cells)},
    {"certificate", TEXT, .offset = FIELD(certificate)},
    {"verify", SWITCH, .offset = FIELD(verify)},
    {"glpk", CHOICE, FIELD(glpk), .choices = "all|sample|off"},
    {"checkpoint", TEXT, .offset = FIELD(checkpoint)},
    {"checkpoint-every", REAL, FIELD(checkpoint_every), .least = 1},
    {"estimate", SWITCH, .offset = FIELD(estimate)},
    {"parametrization", SWITCH, .offset = FIELD(parametrization)},
    {"tolerance", REAL, .offset = FIELD(tolerance)},
    {"transforms", SWITCH, .offset = FIELD(transforms)},
    {"to", CHOICE, FIELD(to),
     .choices = "auto|text|poly|gfan|supports|normaliz|ext|phc|bertini|json"},
    {"component", TEXT, .offset = FIELD(component)},
    {"output", TEXT, .offset = FIELD(output)},
    {"with-origin", SWITCH, .offset = FIELD(with_origin)},
    {"torus", SWITCH, .offset = FIELD(torus)},
    {"start", CHOICE, FIELD(start), .choices = "auto|polyhedral|total-degree|binomial"},
    {"precondition", SWITCH, .offset = FIELD(precondition)},
    {"convention", CHOICE, FIELD(convention), .choices = "min|max"},
    {"rays-only", SWITCH, .offset = FIELD(rays_only)},
    {"iterations", COUNT, FIELD(iterations), .least = 1, .most = 1000},
    {"at", TEXT, .offset = FIELD(at)},
};

static const pd_options defaults = {
    .seed = 1, .checkpoint_every = 60, .gpu_after = 2, .tolerance = -1};

const pd_options *pd_options_or_defaults(const pd_options *options) {
    return options ? options : &defaults;
}

pd_options *pd_options_new(void) {
    pd_options *options = malloc(sizeof *options);
    if (options)
        *options = defaults;
    return options;
}

void pd_options_free(pd_options *options) {
    if (options)
        pd_arena_clear(&options->texts);
    free(options);
}

static const struct option *find_option(const char *name) {
    for (size_t i = 0; i < PD_COUNT(table); i++)
        if (strcmp(name, table[i].name) == 0)
            return table + i;
    return NULL;
}

static int position_in(const char *choices, const char *name, size_t length) {
    for (int position = 0;; position++) {
        size_t span = strcspn(choices, "|");
        if (span == length && strncmp(choices, name, length) == 0)
            return position;
        if (!choices[span])
            return -1;
        choices += span + 1;
    }
}

static const char *nth_choice(const char *option, int value) {
    const char *choices = find_option(option)->choices;
    while (value-- > 0)
        choices += strcspn(choices, "|") + 1;
    return choices;
}

const char *pd_choice_name(pd_arena *arena, const char *option, int value) {
    const char *name = nth_choice(option, value),
               *copy = pd_arena_text(arena, name, strcspn(name, "|"));
    return copy ? copy : "?";
}

pd_status pd_require_choice(const char *option, int value, const char *allowed, pd_error *error) {
    const char *name = nth_choice(option, value);
    if (!value || position_in(allowed, name, strcspn(name, "|")) >= 0)
        return PD_OK;
    return PD_FAIL(error, PD_BAD_INPUT, "`--%s %.*s` does not apply here: choose %s", option,
                   (int)strcspn(name, "|"), name, allowed);
}

static pd_status set_number(const struct option *option, const char *value, void *field,
                            pd_error *error) {
    char *end;
    errno = 0;
    if (option->kind == REAL) {
        double real = strtod(value, &end);
        if (end == value || *end || !isfinite(real) || real < 0 || (option->least && real == 0))
            return PD_FAIL(error, PD_BAD_INPUT, "`--%s` needs a %s number, not `%s`", option->name,
                           option->least ? "positive" : "non-negative", value);
        *(double *)field = real;
        return PD_OK;
    }
    uint64_t count = strtoull(value, &end, 10);
    if (*value < '0' || *value > '9' || *end || errno || count < option->least ||
        count > option->most)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--%s` needs a whole number from %" PRIu64 " to %" PRIu64 ", not `%s`",
                       option->name, option->least, option->most, value);
    *(uint64_t *)field = count;
    return PD_OK;
}

pd_status pd_options_set(pd_options *options, const char *name, const char *value,
                         pd_error *error) {
    const struct option *option = find_option(name);
    if (!option)
        return PD_FAIL(error, PD_BAD_INPUT, "unknown option `--%s`", name);
    if (!value || !*value)
        return PD_FAIL(error, PD_BAD_INPUT, "`--%s` needs a value", name);
    void *field = (char *)options + option->offset;
    if (option->kind == COUNT || option->kind == REAL)
        return set_number(option, value, field, error);
    if (option->kind == TEXT) {
        const char *copy = pd_arena_text(&options->texts, value, strlen(value));
        PD_ALLOCATED(copy, error);
        *(const char **)field = copy;
        return PD_OK;
    }
    const char *choices = option->kind == SWITCH ? "false|true" : option->choices;
    int position = position_in(choices, value, strlen(value));
    if (position < 0)
        return PD_FAIL(error, PD_BAD_INPUT, "`--%s` takes %s, not `%s`", name, choices, value);
    if (option->kind == SWITCH)
        *(bool *)field = position;
    else
        *(int *)field = position;
    return PD_OK;
}

void pd_options_on_progress(pd_options *options, pd_progress_callback callback, void *context) {
    options->progress = callback;
    options->progress_context = context;
}

void pd_options_on_note(pd_options *options, pd_line_callback callback, void *context) {
    options->reading.notes = (pd_listener){callback, context};
}

void pd_options_on_ray(pd_options *options, pd_line_callback callback, void *context) {
    options->rays = (pd_listener){callback, context};
}

void pd_options_set_cluster(pd_options *options, const pd_cluster *cluster) {
    options->cluster = cluster && cluster->size > 1 ? cluster : NULL;
}
