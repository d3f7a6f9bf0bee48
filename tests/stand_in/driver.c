/* A stand-in for the NVIDIA driver, for tests alone. It has two devices, runs the host build of the
 * kernels, and aborts on any call that breaks the rules of the driver API.
 *
 * STAND_IN_FAULT is "KIND DEVICE LAUNCHES": after that many launches the device gives an `error`,
 * runs out of `memory`, or returns `wrong` sums, or `global` ones from its kernels for global
 * memory. A device may also be `busy` in exclusive mode, or too `full` to load the kernels. The
 * driver may find its devices `absent`, be too `old` for the kernels, `mismatch` the kernel's
 * module, or be the toolkit's `stub`.
 *
 * With STAND_IN_UNITS, the first device has that many units, the second is integrated, and each
 * launch of the walk adds a line with its groups to the file `launches`. STAND_IN_LOG names a
 * folder, where each new context adds a line to `contexts`, and each load of kernels one to
 * `modules`. */
#include "backends/device/host_kernels.h"
#include "backends/kernels/protocol.h"

#pragma GCC visibility push(default)
#include <cuda.h>
#pragma GCC visibility pop

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEVICES = 2,
    MOST_BLOCKS = 256,
    SHARED_BYTES = 48 << 10,
    MOST_SHARED_BYTES = 64 << 10,
    BUFFERS = 7,
    KERNELS = 8
};

#define RULE(condition)                                                                            \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : ((void)fprintf(stderr, "%s breaks the rule %s\n", __func__, #condition), abort()))
#define NAME(kernel) #kernel,
#define NAME_ERROR(code)                                                                           \
    case code:                                                                                     \
        *name = #code;                                                                             \
        return CUDA_SUCCESS;

struct CUctx_st {
    atomic_int retained, modules;
    atomic_long launches;
    _Atomic CUresult sticky;
    struct {
        char *_Atomic start;
        size_t size;
    } blocks[MOST_BLOCKS];
};

struct CUmod_st {
    struct CUfunc_st {
        CUcontext context;
        int arith, kernel, shared_bytes;
        bool in_global_memory;
    } functions[2 * KERNELS];
};

static const char *const names[KERNELS] = {PD_KERNELS(NAME)};
static atomic_bool started;
static struct CUctx_st contexts[DEVICES];
static _Thread_local CUcontext current;

static bool has_fault_on(CUcontext context, const char *kind) {
    const char *fault = getenv("STAND_IN_FAULT");
    if (!fault || strncmp(fault, kind, strlen(kind)) != 0)
        return false;
    char *rest;
    long device = strtol(fault + strlen(kind), &rest, 10);
    return !context || ((device < 0 || context == contexts + device) &&
                        context->launches >= strtol(rest, NULL, 10));
}

static bool has_fault(const char *kind) {
    return has_fault_on(current, kind);
}

static void add_line(const char *folder, const char *file, unsigned number) {
    char path[4096];
    FILE *log =
        folder && snprintf(path, sizeof path, "%s/%s", folder, file) > 0 ? fopen(path, "ae") : NULL;
    if (log)
        RULE(fprintf(log, "%u\n", number) > 0 && fclose(log) == 0);
}

CUresult cuInit(unsigned flags) {
    RULE(flags == 0);
    started = true;
    if (has_fault("stub"))
        return CUDA_ERROR_STUB_LIBRARY;
    if (has_fault("mismatch"))
        return CUDA_ERROR_SYSTEM_DRIVER_MISMATCH;
    return has_fault("absent") ? CUDA_ERROR_NO_DEVICE : CUDA_SUCCESS;
}

CUresult cuDriverGetVersion(int *version) {
    *version = has_fault("old") ? 11040 : CUDA_VERSION;
    return CUDA_SUCCESS;
}

CUresult cuGetErrorName(CUresult code, const char **name) {
    switch (code) {
        NAME_ERROR(CUDA_ERROR_NO_DEVICE)
        NAME_ERROR(CUDA_ERROR_OUT_OF_MEMORY)
        NAME_ERROR(CUDA_ERROR_LAUNCH_FAILED)
        NAME_ERROR(CUDA_ERROR_INVALID_IMAGE)
        NAME_ERROR(CUDA_ERROR_DEVICE_UNAVAILABLE)
        NAME_ERROR(CUDA_ERROR_SYSTEM_DRIVER_MISMATCH)
    default:
        return CUDA_ERROR_INVALID_VALUE;
    }
}

CUresult cuDeviceGetCount(int *count) {
    RULE(started);
    *count = DEVICES;
    return CUDA_SUCCESS;
}

/* A handle is not its ordinal. */
CUresult cuDeviceGet(CUdevice *device, int ordinal) {
    RULE(started && ordinal >= 0 && ordinal < DEVICES);
    *device = 100 + ordinal;
    return CUDA_SUCCESS;
}

static CUcontext context_of(CUdevice device) {
    RULE(device >= 100 && device < 100 + DEVICES);
    return contexts + device - 100;
}

CUresult cuDeviceGetName(char *name, int length, CUdevice device) {
    (void)snprintf(name, (size_t)length, "stand-in %d", (int)(context_of(device) - contexts));
    return CUDA_SUCCESS;
}

CUresult cuDeviceGetAttribute(int *value, CUdevice_attribute attribute, CUdevice device) {
    const char *units = getenv("STAND_IN_UNITS");
    bool is_first = context_of(device) == contexts;
    switch (attribute) {
    case CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT:
        *value = units && is_first ? (int)strtol(units, NULL, 10) : 1;
        break;
    case CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN:
        *value = MOST_SHARED_BYTES;
        break;
    case CU_DEVICE_ATTRIBUTE_INTEGRATED:
        *value = units && !is_first;
        break;
    default:
        RULE(attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR ||
             attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        *value = 8;
    }
    return CUDA_SUCCESS;
}

CUresult cuFuncSetAttribute(CUfunction function, CUfunction_attribute attribute, int value) {
    RULE(current && attribute == CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES &&
         value <= MOST_SHARED_BYTES);
    function->shared_bytes = value;
    return CUDA_SUCCESS;
}

CUresult cuDeviceTotalMem(size_t *bytes, CUdevice device) {
    RULE(context_of(device));
    *bytes = (size_t)1 << 30;
    return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRetain(CUcontext *context, CUdevice device) {
    if (has_fault_on(context_of(device), "busy"))
        return CUDA_ERROR_DEVICE_UNAVAILABLE;
    if (!(*context = context_of(device))->retained++)
        add_line(getenv("STAND_IN_LOG"), "contexts", (unsigned)device);
    return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRelease(CUdevice device) {
    CUcontext context = context_of(device);
    RULE(context->retained > 0 && current != context);
    if (--context->retained)
        return CUDA_SUCCESS;
    RULE(context->modules == 0);
    for (int k = 0; k < MOST_BLOCKS; k++)
        RULE(!context->blocks[k].start);
    *context = (struct CUctx_st){0};
    return CUDA_SUCCESS;
}

CUresult cuCtxPushCurrent(CUcontext context) {
    RULE(!current && context && context->retained);
    current = context;
    return CUDA_SUCCESS;
}

CUresult cuCtxPopCurrent(CUcontext *context) {
    RULE(current);
    *context = current;
    current = NULL;
    return CUDA_SUCCESS;
}

CUresult cuModuleLoadData(CUmodule *module, const void *image) {
    static const char mark[] = "polydeg-arith-";
    uint64_t size;
    RULE(current && (uintptr_t)image % 8 == 0 && memcmp(image, "\x50\xED\x55\xBA", 4) == 0);
    memcpy(&size, (const char *)image + 8, sizeof size);
    const char *arith = memmem(image, size, mark, sizeof mark - 1);
    if (has_fault("old"))
        return CUDA_ERROR_INVALID_IMAGE;
    if (has_fault("full"))
        return CUDA_ERROR_OUT_OF_MEMORY;
    add_line(getenv("STAND_IN_LOG"), "modules", 0);
    RULE(arith && (*module = calloc(1, sizeof **module)));
    for (int k = 0; k < 2 * KERNELS; k++)
        (*module)->functions[k] = (struct CUfunc_st){current, arith[sizeof mark - 1] - '0',
                                                     k % KERNELS, SHARED_BYTES, k >= KERNELS};
    current->modules++;
    return CUDA_SUCCESS;
}

CUresult cuModuleUnload(CUmodule module) {
    RULE(current && module->functions->context == current);
    current->modules--;
    free(module);
    return CUDA_SUCCESS;
}

CUresult cuModuleGetFunction(CUfunction *function, CUmodule module, const char *name) {
    RULE(current && module->functions->context == current);
    for (int k = 0; k < KERNELS; k++)
        if (strncmp(name, names[k], strlen(names[k])) == 0) {
            const char *suffix = name + strlen(names[k]);
            RULE(!*suffix || (k < 3 && strcmp(suffix, "_in_global") == 0));
            *function = module->functions + k + (*suffix ? KERNELS : 0);
            return CUDA_SUCCESS;
        }
    return CUDA_ERROR_NOT_FOUND;
}

/* Device addresses are no host addresses, so that the host cannot use one by mistake. */
CUresult cuMemAlloc(CUdeviceptr *address, size_t size) {
    RULE(current && size > 0);
    if (has_fault("memory"))
        return CUDA_ERROR_OUT_OF_MEMORY;
    char *start = malloc(size);
    RULE(start);
    int k = 0;
    while (k < MOST_BLOCKS &&
           !atomic_compare_exchange_strong(&current->blocks[k].start, &(char *){NULL}, start))
        k++;
    RULE(k < MOST_BLOCKS);
    memset(start, 0xA5, current->blocks[k].size = size);
    *address = (CUdeviceptr)(1 + (current - contexts) * MOST_BLOCKS + k) << 40;
    return CUDA_SUCCESS;
}

static int block_of(CUdeviceptr address) {
    RULE(current);
    long k = (long)(address >> 40) - 1 - (current - contexts) * MOST_BLOCKS;
    RULE(k >= 0 && k < MOST_BLOCKS && current->blocks[k].start);
    return (int)k;
}

static char *memory_at(CUdeviceptr address, size_t size) {
    size_t offset = address & (((CUdeviceptr)1 << 40) - 1);
    int k = block_of(address);
    RULE(offset + size <= current->blocks[k].size);
    return current->blocks[k].start + offset;
}

CUresult cuMemFree(CUdeviceptr address) {
    int k = block_of(address);
    RULE(memory_at(address, 0) == current->blocks[k].start);
    free(atomic_exchange(&current->blocks[k].start, NULL));
    return CUDA_SUCCESS;
}

CUresult cuMemcpyHtoD(CUdeviceptr target, const void *source, size_t size) {
    memcpy(memory_at(target, size), source, size);
    return current->sticky;
}

CUresult cuMemcpyDtoH(void *target, CUdeviceptr source, size_t size) {
    memcpy(target, memory_at(source, size), size);
    return current->sticky;
}

/* A failing launch does half of its work, and reports at the next wait, as a real one does. */
CUresult cuLaunchKernel(CUfunction function, unsigned grid_x, unsigned grid_y, unsigned grid_z,
                        unsigned block_x, unsigned block_y, unsigned block_z, unsigned shared_bytes,
                        CUstream stream, void **parameters, void **extra) {
    static pd_host_launch *const launches[] = {pd_host_launch_0, pd_host_launch_1,
                                               pd_host_launch_2};
    RULE(current && function->context == current && !stream && !extra);
    RULE(grid_x >= 1 && grid_x <= INT32_MAX && grid_y == 1 && grid_z == 1 && block_x == 32 &&
         block_y == 1 && block_z == 1 && shared_bytes <= (unsigned)function->shared_bytes);
    if (current->sticky)
        return current->sticky;
    void *buffers[BUFFERS];
    for (int k = 0; k < BUFFERS; k++)
        buffers[k] = memory_at(*(CUdeviceptr *)parameters[k], 1);
    int64_t *shared = malloc(shared_bytes + 1);
    RULE(shared);
    memset(shared, 0xA5, shared_bytes);
    current->sticky = has_fault("error") ? CUDA_ERROR_LAUNCH_FAILED : CUDA_SUCCESS;
    launches[function->arith](function->kernel, current->sticky ? grid_x / 2 : grid_x, buffers,
                              function->in_global_memory
                                  ? (void *)memory_at(*(CUdeviceptr *)parameters[BUFFERS], 1)
                                  : shared);
    if (function->kernel == 0 && getenv("STAND_IN_UNITS"))
        add_line(".", "launches", grid_x);
    if ((has_fault("wrong") || (function->in_global_memory && has_fault("global"))) &&
        !function->arith &&
        (!strcmp(names[function->kernel], "walk_subtrees") ||
         !strcmp(names[function->kernel], "pivot_cells")))
        ((int64_t *)buffers[4])[function->kernel == 0]++;
    current->launches++;
    free(shared);
    return CUDA_SUCCESS;
}

CUresult cuStreamSynchronize(CUstream stream) {
    RULE(current && !stream);
    return current->sticky;
}
