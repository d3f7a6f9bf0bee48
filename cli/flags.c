#include "cli/flags.h"

#include <stdarg.h>
#include <string.h>

const flag flags[] = {
    {"method", "NAME", "the algorithm; the first is the default"},
    {"parametrization", NULL, "also write the solutions as monomials in free parameters"},
    {"transforms", NULL, "also give P and Q with P A Q = D"},
    {"certificate", "FILE", "write a proof; compact if FILE ends in .zst"},
    {"verify", NULL, "check the result with the independent verifier"},
    {"input", "FILE", "also check that the certificate is about this input"},
    {"glpk", "all|sample|off", "the cells that GLPK checks too (default all)"},
    {"cells", "FILE", "write the points, the lifting and the cells"},
    {"estimate", NULL, "estimate the value by sampling, in about a second"},
    {"checkpoint", "FILE", "save as it goes, and resume if FILE exists"},
    {"checkpoint-every", "SECONDS", "the time between saves (default 60)"},
    {"time-limit", "SECONDS", "stop after this long, with exit code 4"},
    {"backend", "auto|cpu|opencl|cuda", "where to compute (default auto)"},
    {"device", "0,1", "the backend's devices, as `polydeg devices` numbers them"},
    {"device-threads", "N", "work-items in a launch (default: fitted to the device)"},
    {"arith", "exact|f64|f32", "floating point runs the graph method, and is not exact"},
    {"component", "N", "which component, counted from 0"},
    {"with-origin", NULL, "add the origin to every support"},
    {"torus", NULL, "only solutions with no zero coordinate"},
    {"start", "auto|polyhedral|total-degree|binomial", "the start system"},
    {"precondition", NULL, "track the paths of an H-basis"},
    {"iterations", "N", "stop after N degrees"},
    {"at", "X1,X2,...", "the point; complex coordinates as 1+2i"},
    {"tolerance", "T", "how exactly the numbers are known; ranks are decided at 1e-8 without it"},
    {"convention", "min|max", "the tropical sum (default min)"},
    {"rays-only", NULL, "print each ray when it is found, and skip the cones"},
    {"to", "FORMAT", "the format of the output"},
    {"output", "FILE", "write the points to FILE"},
    {"quick", NULL, "small sizes and few repeats"},
    {"out", "DIR", "the folder to write to"},
    {"master-space", "MxK", "use the master space of C^3/(Z_M x Z_K) as the input"},
    {"gradient", NULL, "replace a superpotential by its partial derivatives"},
    {"format", "NAME",
     "poly, matrix, 4ti2, 4ti2-lat, 4ti2-mat, normaliz, ext, topcom, gfan or supports"},
    {"decimal", "point|comma", "the decimal mark, where a file leaves it open"},
    {"transpose", NULL, "read a matrix's columns as its rows"},
    {"rhs", "FILE", "the right sides b, one for each row of a matrix"},
    {"json", NULL, "print one JSON object"},
    {"threads", "N", "the number of threads (default: every core)"},
    {"seed", "N", "the seed of every random choice (default 1)"},
    {"gpu-after", "SECONDS", "tuning: when `--backend auto` looks for a GPU (default 2)"},
    {"device-lanes", "N", "tuning: work-items in an OpenCL group"},
    {"vectors", "auto|portable|avx2|avx512", "tuning: the CPU's instruction set"},
    {"width", "8|50|64|128|256|gmp", "tuning: the narrowest numbers that the CPU tries"},
    {"lifting-range", "N", "tuning: heights are below N"},
    {"help", NULL, "show this help"},
    {"version", NULL, "show the version"},
    {NULL, NULL, NULL},
};

pd_status usage_error(pd_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return PD_BAD_INPUT;
}

static bool is_listed(const char *list, const char *name) {
    char padded[64];
    (void)snprintf(padded, sizeof padded, " %s ", name);
    return strstr(list, padded) != NULL;
}

bool takes_flag(const command *chosen, const char *name) {
    return is_listed(chosen->flags, name) || is_listed(COMMON_FLAGS, name);
}

const char *flag_value(const command *chosen, const flag *option) {
    return strcmp(option->name, "method") == 0 ? chosen->methods
           : strcmp(option->name, "to") == 0   ? chosen->formats
                                               : option->value;
}

static pd_status apply(invocation *call, const char *name, const char *value, pd_error *error) {
    const struct {
        const char *name, **text;
        bool *set, for_library;
    } own[] = {
        {"master-space", &call->master_space, NULL, false},
        {"input", &call->input, NULL, false},
        {"out", &call->out, NULL, false},
        {"json", NULL, &call->json, false},
        {"quick", NULL, &call->quick, false},
        {"help", NULL, &call->help, false},
        {"to", &call->to, NULL, true},
        {"backend", &call->backend, NULL, true},
        {"device", &call->device, NULL, true},
        {"threads", &call->threads, NULL, true},
        {"seed", &call->seed, NULL, true},
        {"rays-only", NULL, &call->rays_only, true},
    };
    call->reading_flags |= is_listed(" gradient transpose rhs ", name);
    for (size_t k = 0; k < sizeof own / sizeof *own; k++) {
        if (strcmp(name, own[k].name) != 0)
            continue;
        if (own[k].text)
            *own[k].text = value;
        else
            *own[k].set = true;
        if (!own[k].for_library)
            return PD_OK;
    }
    return pd_options_set(call->options, name, value, error);
}

static const flag *find_flag(const command *chosen, const char *argument, pd_error *error) {
    enum { ALIKE = 4 }; /* the letters that a suggestion shares */
    const char *name = strcmp(argument, "-h") == 0 ? "help"
                       : argument[1] == '-'        ? argument + 2
                                                   : "";
    size_t length = strcspn(name, "=");
    const flag *similar = NULL;
    for (const flag *option = flags; option->name; option++) {
        if (!takes_flag(chosen, option->name))
            continue;
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            return option;
        similar = !similar && strncmp(option->name, argument + strspn(argument, "-"), ALIKE) == 0
                      ? option
                      : similar;
    }
    usage_error(error, "`%s` has no option `%.*s`; %s%s%s", chosen->name,
                (int)strcspn(argument, "="), argument,
                similar ? "did you mean `--" : "`--help` lists them", similar ? similar->name : "",
                similar ? "`?" : "");
    return NULL;
}

pd_status parse_arguments(int count, char **arguments, invocation *call, pd_error *error) {
    bool only_words = false;
    for (int k = 0; k < count; k++) {
        const char *argument = arguments[k];
        if (!only_words && strcmp(argument, "--") == 0) {
            only_words = true;
            continue;
        }
        if (only_words || argument[0] != '-' || !argument[1]) {
            if (call->word_count == MOST_WORDS)
                return usage_error(error, "too many arguments");
            call->words[call->word_count++] = argument;
            continue;
        }
        const flag *option = find_flag(call->command, argument, error);
        if (!option)
            return PD_BAD_INPUT;
        const char *attached = strchr(argument, '=');
        if (!option->value
                ? attached != NULL
                : !attached && (k + 1 == count || strncmp(arguments[k + 1], "--", 2) == 0))
            return usage_error(error, "`--%s` %s%s", option->name,
                               option->value ? "needs a value: " : "takes no value",
                               option->value ? flag_value(call->command, option) : "");
        pd_status status = apply(call, option->name,
                                 !option->value ? "true"
                                 : attached     ? attached + 1
                                                : arguments[++k],
                                 error);
        if (status != PD_OK)
            return status;
    }
    return PD_OK;
}
