/* The kernel source in its CUDA dialect, as C for one arithmetic. It takes the place of
 * backends/device/host_kernels.c in a second stand-in driver. */
#include "backends/device/host_kernels.h"
#include "tests/stand_in/lanes.h"

#include <tgmath.h>

typedef struct {
    int x;
} index_in_grid;

static _Thread_local index_in_grid blockIdx;
static _Thread_local int64_t (*local_memory)[];

/* CUDA's words. NOLINTBEGIN(*-reserved-*identifier,cert-dcl*) */
#define __CUDACC__
#define LANES lane_count
#define threadIdx ((index_in_grid){own_lane})
#define shared_memory (*local_memory)
#define __shared__ _Thread_local
#define __device__
#define __forceinline__ inline
#define __global__ static __attribute__((unused))
#define __launch_bounds__(threads, blocks)
#define QUOTE(line) #line
#define PLACE(line) __FILE__ ":" QUOTE(line)
#define __syncwarp() wait_for_lanes(PLACE(__LINE__))
#define __ffsll __builtin_ffsll
#define atomicAdd __sync_fetch_and_add
#define atomicOr __sync_fetch_and_or
#define atomicCAS __sync_val_compare_and_swap
/* NOLINTEND(*-reserved-*identifier,cert-dcl*) */

#include "backends/kernels/source.h"

#define ADDRESS(name) name,

static _Thread_local int launched;
static _Thread_local void *const *own_buffers;

static void run_kernel(void) {
    static void (*const kernels[])(BUFFERS) = {PD_KERNELS(ADDRESS)};
    void *const *b = own_buffers;
    kernels[launched](b[0], b[1], b[2], b[3], b[4], b[5], b[6]);
}

void PD_HOST_LAUNCH(ARITH)(int kernel, size_t groups, void *const *buffers, int64_t *local) {
    launched = kernel;
    own_buffers = buffers;
    local_memory = (int64_t(*)[])local;
    for (blockIdx.x = 0; blockIdx.x < (int)groups; blockIdx.x++)
        run_lanes(run_kernel);
}
