/* Calls the library, and watches its progress. */
#include "bench/harness/calls.h"

#include "core/base/machine.h"

static void set_option(bench *self, pd_options *options, const char *name, const char *value) {
    if (self->status == PD_OK && value)
        self->status = pd_options_set(options, name, value, self->error);
}

pd_options *library_options(bench *self, const char *flags) {
    pd_options *options = pd_options_new();
    if (!options) {
        bench_fail(self, PD_FAILED, "out of memory");
        return NULL;
    }
    pd_options_share_devices(options, self->device_owner);
    set_option(self, options, "threads", self->settings->threads);
    set_option(self, options, "seed", self->settings->seed);
    char name[64], value[256];
    for (int used = 0; sscanf(flags, " --%63s %255s%n", name, value, &used) == 2; flags += used)
        set_option(self, options, name, value);
    assert(!flags[strspn(flags, " ")]);
    return options;
}

pd_problem *master_space_of(bench *self, const char *size) {
    pd_problem *problem = NULL;
    if (self->status == PD_OK)
        self->status = pd_problem_generate("master-space", size, &problem, self->error);
    return problem;
}

/* The count of cells rises in steps, as workers hand in. So it is read only where it has just
 * risen, or a slow launch would blur the rate. */
typedef struct {
    const timed_call *call;
    pd_progress first, warm, last;
} stopwatch;

static bool watch(void *context, const pd_progress *progress) {
    stopwatch *self = context;
    if (strcmp(progress->unit, "cells") != 0 || progress->done <= self->last.done)
        return false;
    self->last = *progress;
    if (self->first.done == 0)
        self->first = *progress;
    double seconds = progress->seconds - self->first.seconds;
    if (self->warm.done == 0 && seconds >= self->call->warm_up) {
        self->warm = *progress;
        return false;
    }
    return self->call->seconds > 0 && seconds >= self->call->seconds;
}

static cell_rate rate_once(bench *self, const timed_call *call, const char *flags) {
    stopwatch times = {call};
    pd_value *result = NULL;
    pd_error error;
    pd_options *options = library_options(self, flags);
    pd_status status = self->status;
    if (status == PD_OK) {
        pd_options_on_progress(options, watch, &times);
        status = call->compute(call->problem, options, &result, &error);
    }
    pd_options_free(options);
    json_decref(self->answer);
    self->answer = (json_t *)result;
    if (self->status != PD_OK || (status == PD_FAILED && call->may_fail))
        return NO_RATE;

    const char *devices = pd_text(pd_get(result, "device"));
    if (status != PD_OK && status != PD_INCOMPLETE)
        bench_fail(self, status, "the run with `%s` failed: %.800s", flags, error.message);
    else if (devices && strstr(devices, "(until it failed)"))
        bench_fail(self, PD_FAILED, "the run with `%s` lost a device: %.500s", flags, devices);
    else if (status == PD_OK && call->expected)
        check_answer(self, flags, call->expected);
    if (self->status != PD_OK)
        return NO_RATE;

    double seconds = answer_number(self, "seconds") - answer_number(self, "setup_seconds");
    cell_rate rate = {answer_number(self, "cells") / seconds, status == PD_OK ? seconds : NAN};
    if (status == PD_INCOMPLETE && call->warm_up > 0)
        rate.cells_per_second =
            (times.last.done - times.warm.done) / (times.last.seconds - times.warm.seconds);
    return rate;
}

cell_rate rate_call(bench *self, timed_call call, const char *flags, ...) {
    enum { MOST_REPEATS = 3 };
    char line[512];
    FORMAT_INTO(line, flags);
    double rates[MOST_REPEATS], seconds[MOST_REPEATS];
    const double end = pd_seconds() + call.seconds;
    int count = 0;
    do {
        cell_rate rate = rate_once(self, &call, line);
        if (isnan(rate.seconds))
            return rate;
        rates[count] = rate.cells_per_second;
        seconds[count++] = rate.seconds;
    } while (count < MOST_REPEATS && !self->quick && pd_seconds() + seconds[count - 1] < end);
    return (cell_rate){pd_median(rates, count), pd_median(seconds, count)};
}

static int index_of(const bench *self, size_t place) {
    return (int)json_integer_value(json_object_get(json_array_get(self->devices, place), "index"));
}

static bool is_gpu(const bench *self, size_t place) {
    return json_is_true(json_object_get(json_array_get(self->devices, place), "gpu"));
}

const char *on_devices(const bench *self, size_t count, char flags[static 256]) {
    int used = snprintf(flags, 256, "--backend %s --threads 1 --device ", self->backend);
    for (size_t k = 0; k < count && used < 240; k++)
        used += snprintf(flags + used, 16, "%s%d", k ? "," : "", index_of(self, k));
    return flags;
}

static pd_status try_device(bench *self, size_t place, pd_error *error) {
    char flags[128];
    pd_problem *problem = NULL;
    pd_value *result = NULL;
    (void)snprintf(flags, sizeof flags, "--backend %s --device %d", self->backend,
                   index_of(self, place));
    pd_options *options = library_options(self, flags);
    pd_status status = pd_problem_generate("master-space", "2x2", &problem, error);
    if (status == PD_OK)
        status = pd_degree(problem, options, &result, error);
    pd_value_free(result);
    pd_problem_free(problem);
    pd_options_free(options);
    return status;
}

void open_devices(bench *self) {
    const bool are_named = self->settings->device, has_gpu = is_gpu(self, 0);
    for (size_t place = json_array_size(self->devices); !are_named && place-- > 0;)
        if (has_gpu && !is_gpu(self, place))
            json_array_remove(self->devices, place);

    for (size_t place = 0; self->status == PD_OK && place < json_array_size(self->devices);) {
        pd_error error;
        if (try_device(self, place, &error) == PD_OK) {
            place++;
        } else if (are_named || json_array_size(self->devices) == 1) {
            bench_fail(self, PD_FAILED, "%s", error.message);
        } else {
            (void)fprintf(stderr, "polydeg: %s\n  Device %d is left out.\n", error.message,
                          index_of(self, place));
            json_array_remove(self->devices, place);
        }
    }
}
