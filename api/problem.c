/* Problems from files, text and families; and back to text. */
#include "api/call.h"
#include "core/io/formats.h"
#include "core/io/limits.h"
#include "core/io/read/load.h"

pd_status pd_problem_read(const char *path, const pd_options *options, pd_problem **problem,
                          pd_error *error) {
    pd_bytes content = {0};
    *problem = NULL;
    pd_file_identity file;
    pd_status status = pd_file_read(path, PD_MOST_FILE_BYTES, &content, &file, error);
    if (status == PD_OK)
        status = pd_load(strcmp(path, "-") == 0 ? "standard input" : path, pd_bytes_text(&content),
                         content.count, &pd_options_or_defaults(options)->reading, problem, error);
    if (status == PD_OK)
        (*problem)->file = file;
    pd_array_clear(&content);
    return status;
}

pd_status pd_problem_parse(const char *text, size_t size, const pd_options *options,
                           pd_problem **problem, pd_error *error) {
    return pd_load("input", text, size, &pd_options_or_defaults(options)->reading, problem, error);
}

pd_status pd_problem_generate(const char *family, const char *size, pd_problem **problem,
                              pd_error *error) {
    *problem = pd_problem_new(family);
    PD_ALLOCATED(*problem, error);
    pd_status status = pd_family(family, size, &(*problem)->system, &(*problem)->grid, error);
    if (status != PD_OK) {
        pd_problem_free(*problem);
        *problem = NULL;
    }
    return status;
}

static pd_status write_problem(pd_call *call) {
    const pd_format *format = pd_format_named(call->options->to ? call->options->to : "poly");
    pd_bytes *text = PD_NEW_ARRAY(call->arena, pd_bytes);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(format->write(call->arena, call->problem, text, call->error));
    pd_set(call, "text", pd_json_bytes(text));
    return PD_OK;
}

pd_status pd_write(const pd_problem *problem, const pd_options *options, pd_value **result,
                   pd_error *error) {
    return pd_compute("generate", write_problem, problem, options, result, error);
}
