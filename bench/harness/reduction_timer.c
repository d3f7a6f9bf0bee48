/* Launches the reduction kernel alone, below the level of any command. */
#include "bench/harness/reduction_timer.h"

#include "api/call.h"
#include "core/base/machine.h"

enum { REPEATS = 101, MULTIPLIER = 3 };

static __attribute__((noinline)) void reduce_on_host(int64_t *row, const int64_t *entries,
                                                     size_t length, int64_t multiplier) {
    for (size_t k = 0; k < length; k++)
        row[k] -= multiplier * entries[2 * k + 1];
}

static pd_status time_reduction(pd_arena *arena, pd_launcher *launcher, size_t length,
                                pd_reduction_times *result, pd_error *error) {
    /* One short reduction is too brief for the clock. An even number of these amounts to one. */
    const int batch = length < 10000 ? 100 : 2;
    int64_t *row = PD_NEW(arena, int64_t, length);
    int64_t *expected = PD_NEW(arena, int64_t, length);
    int64_t *entries = PD_NEW(arena, int64_t, 2 * length);
    double times[3][REPEATS];
    PD_ARENA_OK(arena, error);

    for (size_t k = 0; k < length; k++) {
        entries[2 * k] = (int64_t)k;
        entries[2 * k + 1] = (int64_t)(k % 7) - 3;
    }

    launcher->arguments[PD_ARG_LENGTH] = (int64_t)length;
    launcher->arguments[PD_ARG_BY_ROWS] = true;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double start = pd_seconds();
        for (int k = 0; k < batch; k++)
            reduce_on_host(expected, entries, length, k ? MULTIPLIER * (k % 2 ? 1 : -1) : 0);
        times[0][repeat] = (pd_seconds() - start) / batch;
        start = pd_seconds();
        PD_TRY(pd_upload(launcher, PD_SMITH_MATRIX, row, length * sizeof *row, error));
        PD_TRY(pd_upload(launcher, PD_SMITH_TARGETS, (int64_t[]){0, MULTIPLIER}, 2 * sizeof *row,
                         error));
        PD_TRY(pd_upload(launcher, PD_SMITH_ENTRIES, entries, 2 * length * sizeof *row, error));
        double sent = pd_seconds();
        PD_TRY(pd_launch(launcher, PD_KERNEL_reduce_lines, 1, length,
                         launcher->device->lanes > 1 ? 32 : length, error));
        times[1][repeat] = pd_seconds() - sent;
        PD_TRY(pd_download(launcher, PD_SMITH_MATRIX, 0, row, length * sizeof *row, error));
        times[2][repeat] = pd_seconds() - start;
        if (memcmp(row, expected, length * sizeof *row) != 0)
            return PD_FAIL(error, PD_REJECTED, "the device's row reduction of length %zu is wrong",
                           length);
    }

    *result = (pd_reduction_times){pd_median(times[0], REPEATS), pd_median(times[1], REPEATS),
                                   pd_median(times[2], REPEATS)};
    return PD_OK;
}

static pd_status time_reductions(pd_arena *arena, const pd_options *options, const int *lengths,
                                 size_t count, pd_reduction_times *times, pd_error *error) {
    pd_call call;
    PD_TRY(pd_begin_call(&call, arena, options, error));
    pd_devices_in_use *devices = &call.hardware.devices;
    pd_launcher *launcher;
    PD_TRY(pd_settle_backend(devices, error));
    PD_TRY(pd_open_fleet(devices, 1, error));
    PD_TRY(pd_launcher_new(arena, devices->fleet.devices[0], 0, &launcher, error));

    for (size_t k = 0; k < count; k++)
        PD_TRY(time_reduction(arena, launcher, (size_t)lengths[k], times + k, error));
    return PD_OK;
}

pd_status pd_time_row_reductions(const pd_options *options, const int *lengths, size_t count,
                                 pd_reduction_times *times, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, time_reductions(&arena, options, lengths, count, times, error));
}
