/* Problems from files, text, arrays and families; and back to text. */
#include "api/call.h"
#include "core/io/formats.h"
#include "core/io/limits.h"
#include "core/io/read/load.h"
#include "core/io/stream.h"

#include <float.h>
#include <math.h>

static pd_status load_stream(pd_arena *arena, pd_stream *stream, const pd_options *options,
                             pd_problem **problem, pd_error *error) {
    pd_bytes *content = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_read_rest(stream, content, error));
    return pd_load(pd_stream_name(stream), pd_bytes_text(content), content->count,
                   &pd_options_or_defaults(options)->reading, problem, error);
}

static pd_status load_file(pd_arena *arena, const char *path, const pd_options *options,
                           pd_problem **problem, pd_error *error) {
    pd_stream *stream;
    pd_file_identity file;
    PD_TRY(pd_open_stream(arena, path, &stream, &file, error));
    PD_TRY(load_stream(arena, stream, options, problem, error));
    (*problem)->file = file;
    return PD_OK;
}

pd_status pd_problem_read(const char *path, const pd_options *options, pd_problem **problem,
                          pd_error *error) {
    *problem = NULL;
    PD_RETURN_WITH_ARENA(arena, load_file(&arena, path, options, problem, error));
}

static pd_status load_compressed(pd_arena *arena, const char *bytes, size_t size,
                                 const pd_options *options, pd_problem **problem, pd_error *error) {
    pd_stream *stream;
    PD_TRY(pd_stream_of_bytes(arena, "input", bytes, size, &stream, error));
    return load_stream(arena, stream, options, problem, error);
}

pd_status pd_problem_parse(const char *text, size_t size, const pd_options *options,
                           pd_problem **problem, pd_error *error) {
    *problem = NULL;
    if (!pd_is_compressed(text, size))
        return pd_load("input", text, size, &pd_options_or_defaults(options)->reading, problem,
                       error);
    PD_RETURN_WITH_ARENA(arena, load_compressed(&arena, text, size, options, problem, error));
}

static bool get_fraction(const pd_array_input *array, size_t index, fmpq_t entry) {
    const int64_t *numerators = array->entries, *denominators = array->scales;
    fmpz_set_si(fmpq_numref(entry), numerators[index]);
    if (!denominators)
        return true;
    if (!denominators[index])
        return false;
    fmpz_set_si(fmpq_denref(entry), denominators[index]);
    fmpq_canonicalise(entry);
    return true;
}

static bool get_decimal(const pd_array_input *array, size_t index, fmpq_t entry) {
    int64_t exponent = array->scales[index];
    if (exponent < -PD_MOST_DIGITS || exponent > PD_MOST_DIGITS)
        return false;
    fmpz *power = exponent < 0 ? fmpq_denref(entry) : fmpq_numref(entry);
    fmpz_one(fmpq_numref(entry));
    fmpz_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)llabs(exponent));
    fmpz_mul_si(fmpq_numref(entry), fmpq_numref(entry), ((const int64_t *)array->entries)[index]);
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

pd_status pd_problem_from_decimals(const int64_t *significands, const int64_t *exponents,
                                   size_t rows, size_t columns, const pd_options *options,
                                   pd_problem **problem, pd_error *error) {
    pd_array_input array = {rows, columns, significands, exponents, get_decimal};
    return pd_load_array(&array, &pd_options_or_defaults(options)->reading, problem, error);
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
