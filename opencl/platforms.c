/* OpenCL is loaded at run time, so that the program starts without it. Its libraries then stay
 * loaded, since drivers have threads of their own. */
#include "opencl/platforms.h"

#include "core/base/array.h"
#include "core/base/library.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#define LOADER "/System/Library/Frameworks/OpenCL.framework/OpenCL"
#else
#include <CL/cl_icd.h>
#define LOADER "libOpenCL.so.1"
#endif

enum { MOST_PLATFORMS = 16 };

typedef struct {
    pd_opencl_calls calls;
    cl_platform_id id;
} platform;

typedef struct {
    platform items[MOST_PLATFORMS + 1]; /* the loader's, and NVIDIA's */
    cl_uint count;
} platform_list;

#define LOCATE(call) {#call, &calls->call},

static bool find_calls(void *library, pd_opencl_calls *calls) {
    const pd_entry_point symbols[] = { PD_OPENCL_CALLS(LOCATE){0} };
    return library && !pd_find_symbols(library, symbols);
}

/* An OpenCL that the process has already comes first: simulators and profilers are preloaded. */
static bool add_loaders_platforms(platform_list *platforms) {
    pd_opencl_calls calls;
    if (!find_calls(dlopen(NULL, RTLD_NOW), &calls) &&
        !find_calls(dlopen(LOADER, RTLD_NOW | RTLD_LOCAL), &calls))
        return false;

    cl_platform_id ids[MOST_PLATFORMS];
    cl_uint count = 0;
    if (calls.clGetPlatformIDs(MOST_PLATFORMS, ids, &count) == CL_SUCCESS)
        for (cl_uint k = 0; k < count && k < MOST_PLATFORMS; k++)
            platforms->items[platforms->count++] = (platform){calls, ids[k]};
    return true;
}

#define FROM_TABLE(call) .call = table->call,

/* Containers and cluster nodes often have NVIDIA's driver without the ICD file that names it, or
 * without a loader. By cl_khr_icd a driver lists its own platforms, and each begins with a pointer
 * to its table of calls. A user who sets OCL_ICD_VENDORS has chosen the drivers. */
static void add_nvidias_platform(platform_list *platforms) {
#ifdef __APPLE__
    (void)platforms;
#else
    void *driver =
        getenv("OCL_ICD_VENDORS") ? NULL : dlopen("libnvidia-opencl.so.1", RTLD_NOW | RTLD_LOCAL);
    void *(*find)(const char *) = driver ? dlsym(driver, "clGetExtensionFunctionAddress") : NULL;
    __typeof__(clGetPlatformIDs) *list = find ? find("clIcdGetPlatformIDsKHR") : NULL;
    cl_platform_id id = NULL;
    if (!list || list(1, &id, NULL) != CL_SUCCESS || !id)
        return;
    for (cl_uint k = 0; k < platforms->count; k++)
        if (platforms->items[k].id == id)
            return;

    const cl_icd_dispatch *table = *(const cl_icd_dispatch *const *)id;
    platforms->items[platforms->count++] = (platform){{PD_OPENCL_CALLS(FROM_TABLE)}, id};
#endif
}

static void add_devices(const platform *own, pd_opencl_targets *targets) {
    cl_device_id ids[PD_MOST_OPENCL_DEVICES];
    cl_uint count = 0;
    if (own->calls.clGetDeviceIDs(own->id, CL_DEVICE_TYPE_ALL, PD_MOST_OPENCL_DEVICES, ids,
                                  &count) == CL_SUCCESS)
        for (cl_uint k = 0; k < count && targets->count < PD_MOST_OPENCL_DEVICES; k++)
            targets->items[targets->count++] = (pd_opencl_target){own->calls, ids[k]};
}

static pd_status explain_lack_of_devices(const platform *own, pd_error *error) {
    char name[256] = "";
    own->calls.clGetPlatformInfo(own->id, CL_PLATFORM_NAME, sizeof name - 1, name, NULL);
    if (strcmp(name, "Portable Computing Language") == 0)
        return PD_FAIL(error, PD_FAILED,
                       "PoCL has no device, as happens when it cannot write its cache in the home "
                       "folder; set POCL_CACHE_DIR to a folder that you can write");
    return PD_FAIL(error, PD_FAILED, "the OpenCL platform `%s` has no device", name);
}

static pd_status find_targets(pd_opencl_targets *targets, pd_error *error) {
    platform_list platforms = {0};
    bool has_loader = add_loaders_platforms(&platforms);
    add_nvidias_platform(&platforms);
    if (!platforms.count)
        return PD_FAIL(error, PD_FAILED,
                       "%s; install your card's driver, or pocl-opencl-icd for the CPU",
                       has_loader ? "no OpenCL platform is installed"
                                  : "OpenCL is not installed: " LOADER " cannot be loaded");

    targets->count = 0;
    for (cl_uint k = 0; k < platforms.count; k++)
        add_devices(platforms.items + k, targets);
    return targets->count ? PD_OK : explain_lack_of_devices(platforms.items, error);
}

/* As PoCL starts, its LLVM takes these signals from the program, and then swallows SIGUSR1. So
 * their handlers are put back, and they wait meanwhile. The driver's new threads block them too. */
pd_status pd_find_opencl_targets(pd_opencl_targets *targets, pd_error *error) {
    static const int signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                  SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    struct sigaction handlers[PD_COUNT(signals)];
    sigset_t held, before;
    sigemptyset(&held);
    for (size_t k = 0; k < PD_COUNT(signals); k++) {
        sigaddset(&held, signals[k]);
        sigaction(signals[k], NULL, handlers + k);
    }
    pthread_sigmask(SIG_BLOCK, &held, &before);
    pd_status status = find_targets(targets, error);
    for (size_t k = 0; k < PD_COUNT(signals); k++)
        sigaction(signals[k], handlers + k, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}
