/* The kernel source as host C, once for each arithmetic. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef void pd_host_launch(int kernel, size_t groups, void *const *buffers, int64_t *local);

pd_host_launch pd_host_launch_0, pd_host_launch_1, pd_host_launch_2;

#define PD_HOST_LAUNCH(arith) PD_HOST_LAUNCH_OF(arith)
#define PD_HOST_LAUNCH_OF(arith) pd_host_launch_##arith
