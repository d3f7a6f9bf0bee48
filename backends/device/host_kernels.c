/* The kernel source, compiled as C for one arithmetic. */
#include "backends/device/host_kernels.h"

#pragma GCC diagnostic ignored "-Wunused-parameter" /* all kernels have one signature */
#include "backends/kernels/source.h"

#define ADDRESS(name) name,

void PD_HOST_LAUNCH(ARITH)(int kernel, size_t groups, void *const *buffers, int64_t *local) {
    static void (*const kernels[])(BUFFERS, i64 *, i32) = {PD_KERNELS(ADDRESS)};
    for (size_t group = 0; group < groups; group++)
        kernels[kernel](buffers[0], buffers[1], buffers[2], buffers[3], buffers[4], buffers[5],
                        buffers[6], local, (i32)group);
}
