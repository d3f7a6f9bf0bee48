/* Problems from files, text, arrays and families; and back to text. */
#include "api/call.h"
#include "core/io/formats.h"
#include "core/io/limits.h"
#include "core/io/read/load.h"

#include <float.h>
#include <math.h>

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

static bool get_fraction(const pd_array_input *array, size_t index, fmpq_t entry) {
    const int64_t *numerators = array->entries, *denominators = array->denominators;
    fmpz_set_si(fmpq_numref(entry), numerators[index]);
    if (!denominators)
        return true;
    if (!denominators[index])
        return false;
    fmpz_set_si(fmpq_denref(entry), denominators[index]);
    fmpq_canonicalise(entry);
    return true;
}

static bool get_double(const pd_array_input *array, size_t index, fmpq_t entry) {
    double value = ((const double *)array->entries)[index];
    if (!isfinite(value))
        return false;
    int place;
    fmpz_set_d(fmpq_numref(entry), ldexp(frexp(value, &place), DBL_MANT_DIG));
    place -= DBL_MANT_DIG;
    if (place < 0)
        fmpq_div_2exp(entry, entry, (ulong)-place);
    else
        fmpq_mul_2exp(entry, entry, (ulong)place);
    return true;
}

pd_status pd_problem_from_fractions(const int64_t *numerators, const int64_t *denominators,
                                    size_t rows, size_t columns, const pd_options *options,
                                    pd_problem **problem, pd_error *error) {
    pd_array_input array = {rows, columns, numerators, denominators, get_fraction};
    return pd_load_array(&array, &pd_options_or_defaults(options)->reading, problem, error);
}

pd_status pd_problem_from_integers(const int64_t *entries, size_t rows, size_t columns,
                                   const pd_options *options, pd_problem **problem,
                                   pd_error *error) {
    return pd_problem_from_fractions(entries, NULL, rows, columns, options, problem, error);
}

pd_status pd_problem_from_doubles(const double *entries, size_t rows, size_t columns,
                                  const pd_options *options, pd_problem **problem,
                                  pd_error *error) {
    pd_array_input array = {rows, columns, entries, NULL, get_double};
    return pd_load_array(&array, &pd_options_or_defaults(options)->reading, problem, error);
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
