/* The driver is loaded at run time, so that the program starts without one. The toolkit's header
 * gives each call its type and its versioned name. */
#include "cuda/backend.h"

#include "core/base/library.h"

#include <cuda.h>
#include <dlfcn.h>
#include <stdio.h>

/* clang-format off */
#define DRIVER_CALLS(X) \
    X(cuInit) X(cuDriverGetVersion) X(cuGetErrorName) \
    X(cuDeviceGetCount) X(cuDeviceGet) X(cuDeviceGetName) \
    X(cuDeviceGetAttribute) X(cuDeviceTotalMem) X(cuDevicePrimaryCtxRetain) \
    X(cuDevicePrimaryCtxRelease) X(cuCtxPushCurrent) X(cuCtxPopCurrent) \
    X(cuModuleLoadData) X(cuModuleUnload) X(cuModuleGetFunction) \
    X(cuMemAlloc) X(cuMemFree) X(cuMemcpyHtoD) \
    X(cuMemcpyDtoH) X(cuLaunchKernel) X(cuStreamSynchronize) \
    X(cuFuncSetAttribute)
/* clang-format on */

#define DECLARE(call) __typeof__(call) *call; /* NOLINT(bugprone-macro-parentheses) */
#define QUOTE(call) #call
#define LOCATE(call) {QUOTE(call), &driver->call},
#define NAME(kernel) #kernel,

enum { WARP = 32, USUAL_SHARED_BYTES = 48 << 10 /* a kernel must ask for more */ };

/* Errors that the headers of older toolkits do not name. */
enum { STUB_LIBRARY = 34, DEVICE_UNAVAILABLE = 46 };

typedef struct {
    DRIVER_CALLS(DECLARE)
} cuda_driver;

typedef struct {
    pd_device device;
    cuda_driver driver;
    CUdevice id;
    CUcontext context;
    CUmodule module;
    CUfunction kernels[PD_KERNEL_COUNT], in_global_memory[PD_KERNEL_COUNT];
} cuda_device;

extern const unsigned char pd_cuda_image_0[], pd_cuda_image_1[], pd_cuda_image_2[];

/* For the errors that the machine's set-up causes; otherwise NULL. */
static const char *advice_on(CUresult code) {
    switch ((int)code) {
    case CUDA_ERROR_NO_DEVICE:
        return "The driver sees no card. Check `nvidia-smi` and CUDA_VISIBLE_DEVICES; under Slurm "
               "ask for one with `--gpus=1`, and in a container with `--gpus all`.";
    case CUDA_ERROR_OUT_OF_MEMORY:
        return "The card's memory is full; `nvidia-smi` shows who holds it. Choose another card "
               "with `--device`, or wait. A limit of `ulimit -v` has the same effect.";
    case DEVICE_UNAVAILABLE:
        return "The card is in exclusive mode, and another program has it. Choose another with "
               "`--device`, or wait.";
    case CUDA_ERROR_SYSTEM_NOT_READY:
        return "A service that the cards need, such as nvidia-fabricmanager, is not running.";
    case CUDA_ERROR_SYSTEM_DRIVER_MISMATCH:
    case CUDA_ERROR_COMPAT_NOT_SUPPORTED_ON_DEVICE:
        return "libcuda.so.1 does not match the kernel's module. Reboot if the driver was updated, "
               "or take any other libcuda off LD_LIBRARY_PATH.";
    case CUDA_ERROR_UNKNOWN:
        return "If `nvidia-smi` works, the module nvidia_uvm may not be loaded; `nvidia-modprobe "
               "-u -c 0` loads it.";
    default:
        return NULL;
    }
}

static pd_status checked(const cuda_driver *driver, CUresult code, const char *action,
                         pd_error *error) {
    if (code == CUDA_SUCCESS)
        return PD_OK;
    const char *name = NULL, *advice = advice_on(code);
    driver->cuGetErrorName(code, &name);
    return PD_FAIL(error, PD_FAILED, "CUDA cannot %s: %s (%d)%s%s", action,
                   name ? name : "an error without a name", (int)code, advice ? "\n  " : "",
                   advice ? advice : "");
}

static pd_status checked_on(cuda_device *self, CUresult code, const char *action, pd_error *error) {
    self->device.is_busy |= code == CUDA_ERROR_OUT_OF_MEMORY || (int)code == DEVICE_UNAVAILABLE;
    return checked(&self->driver, code, action, error);
}

/* The library stays loaded: the driver has threads of its own. */
static void *open_library(void) {
    return dlopen("libcuda.so.1", RTLD_NOW | RTLD_LOCAL);
}

static bool is_installed(void) {
    return open_library() != NULL;
}

static pd_status refuse_stub(void *library, pd_error *error) {
    Dl_info place = {.dli_fname = "libcuda.so.1"};
    dladdr(dlsym(library, "cuInit"), &place);
    return PD_FAIL(error, PD_FAILED,
                   "%s is the CUDA toolkit's stub library, which is only for linking\n  Take its "
                   "folder off LD_LIBRARY_PATH, so that the driver's own is found.",
                   place.dli_fname);
}

static pd_status load_driver(cuda_driver *driver, pd_error *error) {
    void *library = open_library();
    if (!library)
        return PD_FAIL(error, PD_FAILED,
                       "no NVIDIA driver is installed: libcuda.so.1 cannot be loaded");
    const char *missing = pd_find_symbols(
        library, (pd_entry_point[]) {
            DRIVER_CALLS(LOCATE)
            { 0 }
        });
    if (missing)
        return PD_FAIL(error, PD_FAILED, "the NVIDIA driver is too old: it lacks %s", missing);
    CUresult code = driver->cuInit(0);
    return (int)code == STUB_LIBRARY ? refuse_stub(library, error)
                                     : checked(driver, code, "start", error);
}

static pd_status ask(const cuda_driver *driver, CUdevice id, CUdevice_attribute question,
                     int *answer, pd_error *error) {
    return checked(driver, driver->cuDeviceGetAttribute(answer, question, id), "describe a device",
                   error);
}

static pd_status describe(const cuda_driver *driver, int index, CUdevice *id,
                          pd_device_facts *facts, pd_error *error) {
    int local = 0, version = 0, is_integrated = 0;
    *facts = (pd_device_facts){.is_gpu = true};
    PD_TRY(checked(driver, driver->cuDeviceGet(id, index), "find a device", error));
    PD_TRY(checked(driver, driver->cuDeviceGetName(facts->name, sizeof facts->name - 1, *id),
                   "name a device", error));
    PD_TRY(ask(driver, *id, CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, &facts->units, error));
    PD_TRY(ask(driver, *id, CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN, &local, error));
    PD_TRY(ask(driver, *id, CU_DEVICE_ATTRIBUTE_INTEGRATED, &is_integrated, error));
    PD_TRY(checked(driver, driver->cuDeviceTotalMem(&facts->largest_buffer, *id),
                   "describe a device", error));
    PD_TRY(checked(driver, driver->cuDriverGetVersion(&version), "tell its version", error));
    facts->is_integrated = is_integrated;
    facts->local_bytes = (size_t)FLINT_MAX(local, USUAL_SHARED_BYTES);
    facts->largest_buffer /= 2;
    (void)snprintf(facts->driver, sizeof facts->driver, "CUDA %d.%d", version / 1000,
                   version % 1000 / 10);
    return PD_OK;
}

static pd_status list(pd_device_list *devices, pd_error *error) {
    cuda_driver driver;
    int count = 0;
    PD_TRY(load_driver(&driver, error));
    PD_TRY(checked(&driver, driver.cuDeviceGetCount(&count), "count its devices", error));
    for (int index = 0; index < count; index++) {
        CUdevice id;
        pd_device_facts facts;
        PD_TRY(describe(&driver, index, &id, &facts, error));
        PD_ALLOCATED(PD_PUSH(devices, facts), error);
    }
    return count ? PD_OK : PD_FAIL(error, PD_FAILED, "the NVIDIA driver finds no device");
}

/* Runs a call with the device's context current, and leaves the thread's own as it was. */
#define IN_CONTEXT(self, action, call)                                                             \
    ((self)->driver.cuCtxPushCurrent((self)->context) != CUDA_SUCCESS                              \
         ? PD_FAIL(error, PD_FAILED, "CUDA has lost its context")                                  \
         : leave_context(self, call, action, error))

static pd_status leave_context(cuda_device *self, CUresult code, const char *action,
                               pd_error *error) {
    CUcontext popped;
    self->driver.cuCtxPopCurrent(&popped);
    return checked_on(self, code, action, error);
}

static CUdeviceptr address_of(void *memory, size_t offset) {
    return (CUdeviceptr)(uintptr_t)memory + offset;
}

static pd_status allocate(pd_device *device, size_t size, void **memory, pd_error *error) {
    cuda_device *self = (cuda_device *)device;
    CUdeviceptr address = 0;
    PD_TRY(IN_CONTEXT(self, "allocate memory", self->driver.cuMemAlloc(&address, size)));
    memcpy(memory, &address, sizeof *memory);
    return PD_OK;
}

static void release(pd_device *device, void *memory) {
    cuda_device *self = (cuda_device *)device;
    pd_error *error = NULL;
    (void)IN_CONTEXT(self, "free memory", self->driver.cuMemFree(address_of(memory, 0)));
}

static pd_status write_memory(pd_device *device, void *memory, size_t offset, const void *data,
                              size_t size, pd_error *error) {
    cuda_device *self = (cuda_device *)device;
    return IN_CONTEXT(self, "write a buffer",
                      self->driver.cuMemcpyHtoD(address_of(memory, offset), data, size));
}

static pd_status read_memory(pd_device *device, void *memory, size_t offset, void *data,
                             size_t size, pd_error *error) {
    cuda_device *self = (cuda_device *)device;
    return IN_CONTEXT(self, "read a buffer",
                      self->driver.cuMemcpyDtoH(data, address_of(memory, offset), size));
}

static pd_status launch(pd_device *device, pd_kernel kernel, size_t groups, void *const *buffers,
                        size_t local_bytes, void *room, pd_error *error) {
    cuda_device *self = (cuda_device *)device;
    CUfunction function = room ? self->in_global_memory[kernel] : self->kernels[kernel];
    CUdeviceptr addresses[PD_KERNEL_BUFFERS + 1];
    void *parameters[PD_KERNEL_BUFFERS + 1];
    for (int k = 0; k <= PD_KERNEL_BUFFERS; k++) {
        addresses[k] = address_of(k < PD_KERNEL_BUFFERS ? buffers[k] : room, 0);
        parameters[k] = addresses + k;
    }

    if (local_bytes > USUAL_SHARED_BYTES)
        PD_TRY(IN_CONTEXT(
            self, "get more shared memory",
            self->driver.cuFuncSetAttribute(
                function, CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, (int)local_bytes)));
    PD_TRY(IN_CONTEXT(self, "launch a kernel",
                      self->driver.cuLaunchKernel(function, (unsigned)groups, 1, 1, WARP, 1, 1,
                                                  (unsigned)local_bytes, NULL, parameters, NULL)));
    return IN_CONTEXT(self, "finish a kernel", self->driver.cuStreamSynchronize(NULL));
}

static void close_device(void *item) {
    cuda_device *self = item;
    pd_error *error = NULL;
    if (self->module)
        (void)IN_CONTEXT(self, "unload the kernels", self->driver.cuModuleUnload(self->module));
    if (self->context)
        self->driver.cuDevicePrimaryCtxRelease(self->id);
}

/* A driver takes machine code of its own major version or older, and only for a card that the
 * toolkit knew. */
static pd_status explain_failure_to_load(const cuda_device *self, pd_error *error) {
    int major = 0, minor = 0, driver = 0;
    self->driver.cuDeviceGetAttribute(&major, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR,
                                      self->id);
    self->driver.cuDeviceGetAttribute(&minor, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR,
                                      self->id);
    self->driver.cuDriverGetVersion(&driver);
    const char *remedy = driver / 1000 < CUDA_VERSION / 1000
                             ? "update the driver, or build with a toolkit no newer than it"
                             : "build with a toolkit that supports this card, and name it in "
                               "CMAKE_CUDA_ARCHITECTURES";
    return PD_FAIL(error, PD_FAILED,
                   "%s\n  The card is %s (sm_%d%d), its driver has %s, and polydeg was built with "
                   "CUDA %d.%d.\n"
                   "  To use it, %s; or try `--backend opencl`.",
                   error ? error->message : "", self->device.facts.name, major, minor,
                   self->device.facts.driver, CUDA_VERSION / 1000, CUDA_VERSION % 1000 / 10,
                   remedy);
}

static pd_status find_kernels(cuda_device *self, pd_error *error) {
    static const char *const names[] = {PD_KERNELS(NAME)};
    for (int k = 0; k < PD_KERNEL_COUNT; k++) {
        char name[64];
        (void)snprintf(name, sizeof name, "%s_in_global", names[k]);
        PD_TRY(IN_CONTEXT(
            self, "find a kernel",
            self->driver.cuModuleGetFunction(self->kernels + k, self->module, names[k])));
        if (k <= PD_KERNEL_pivot_cells) /* those with a dictionary come first */
            PD_TRY(IN_CONTEXT(
                self, "find a kernel",
                self->driver.cuModuleGetFunction(self->in_global_memory + k, self->module, name)));
    }
    return PD_OK;
}

static pd_status open_device(pd_arena *arena, int index, int arith, int lanes, pd_device **device,
                             pd_error *error) {
    static const unsigned char *const images[] = {pd_cuda_image_0, pd_cuda_image_1,
                                                  pd_cuda_image_2};
    (void)lanes;

    cuda_device *self = PD_OWNED(arena, cuda_device, 1, close_device);
    PD_ARENA_OK(arena, error);
    pd_device_facts facts;
    PD_TRY(load_driver(&self->driver, error));
    PD_TRY(describe(&self->driver, index, &self->id, &facts, error));
    self->device =
        (pd_device){facts, arith, WARP, allocate, release, write_memory, read_memory, launch};
    *device = &self->device;
    PD_TRY(checked_on(self, self->driver.cuDevicePrimaryCtxRetain(&self->context, self->id),
                      "open a device", error));
    if (IN_CONTEXT(self, "load the kernels",
                   self->driver.cuModuleLoadData(&self->module, images[arith])) != PD_OK)
        return self->device.is_busy ? PD_FAILED : explain_failure_to_load(self, error);
    return find_kernels(self, error);
}

const pd_driver pd_cuda_driver = {"cuda", list, open_device, is_installed};
