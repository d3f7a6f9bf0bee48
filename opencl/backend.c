/* Finds OpenCL devices, moves buffers and launches kernels. */
#include "opencl/backend.h"

#include "opencl/program.h"

enum {
    WARP = 32,
    RESERVED_BYTES = 64 /* that some drivers take of local memory */
};

typedef struct {
    cl_program program;
    cl_kernel kernels[PD_KERNEL_COUNT];
} program;

typedef struct {
    pd_device device;
    pd_opencl_target target;
    cl_context context;
    cl_command_queue queue;
    bool optimizes;
    program programs[2]; /* for dictionaries in local and in global memory; the second is built when
                            needed */
} opencl_device;

static pd_status checked(pd_device *device, cl_int code, const char *action, pd_error *error) {
    if (code == CL_SUCCESS)
        return PD_OK;
    /* NVIDIA calls a card invalid that another program has in exclusive mode. */
    bool is_busy = code == CL_DEVICE_NOT_AVAILABLE || code == CL_INVALID_DEVICE ||
                   code == CL_MEM_OBJECT_ALLOCATION_FAILURE;
    device->is_busy |= is_busy;
    return PD_FAIL(error, PD_FAILED, "%s: cannot %s (OpenCL error %d)%s", device->facts.name,
                   action, code,
                   is_busy ? "\n  Another program may hold the device or its memory. Choose "
                             "another with `--device`, or wait."
                           : "");
}

static const pd_opencl_calls *calls_of(const pd_device *device) {
    return &((const opencl_device *)device)->target.calls;
}

static void ask_text(const pd_opencl_target *target, cl_device_info what, char *text, size_t size) {
    char answer[1024] = "unnamed";
    pd_ask_opencl(target, what, answer, sizeof answer - 1);
    memcpy(text, answer, size - 1);
}

static pd_status describe(const pd_opencl_target *target, pd_device_facts *facts, pd_error *error) {
    cl_device_type type;
    cl_uint units;
    cl_ulong local, largest;
    if (!pd_ask_opencl(target, CL_DEVICE_TYPE, &type, sizeof type) ||
        !pd_ask_opencl(target, CL_DEVICE_MAX_COMPUTE_UNITS, &units, sizeof units) ||
        !pd_ask_opencl(target, CL_DEVICE_LOCAL_MEM_SIZE, &local, sizeof local) ||
        !pd_ask_opencl(target, CL_DEVICE_MAX_MEM_ALLOC_SIZE, &largest, sizeof largest))
        return PD_FAIL(error, PD_FAILED, "an OpenCL device does not answer");

    cl_bool is_unified = CL_FALSE;
    pd_ask_opencl(target, CL_DEVICE_HOST_UNIFIED_MEMORY, &is_unified, sizeof is_unified);
    *facts = (pd_device_facts){.is_integrated = (type & CL_DEVICE_TYPE_GPU) && is_unified,
                               .is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0,
                               .units = (int)units,
                               .local_bytes = local > RESERVED_BYTES ? local - RESERVED_BYTES : 0,
                               .largest_buffer = largest};
    ask_text(target, CL_DEVICE_NAME, facts->name, sizeof facts->name);
    ask_text(target, CL_DRIVER_VERSION, facts->driver, sizeof facts->driver);
    return PD_OK;
}

static pd_status list(pd_device_list *devices, pd_error *error) {
    pd_opencl_targets targets;
    PD_TRY(pd_find_opencl_targets(&targets, error));
    for (int k = 0; k < targets.count; k++) {
        pd_device_facts facts;
        PD_TRY(describe(targets.items + k, &facts, error));
        PD_ALLOCATED(PD_PUSH(devices, facts), error);
    }
    return PD_OK;
}

static pd_status allocate(pd_device *device, size_t size, void **memory, pd_error *error) {
    cl_int code;
    *memory = calls_of(device)->clCreateBuffer(((opencl_device *)device)->context,
                                               CL_MEM_READ_WRITE, size, NULL, &code);
    return checked(device, code, "allocate memory", error);
}

static void release(pd_device *device, void *memory) {
    calls_of(device)->clReleaseMemObject(memory);
}

static pd_status write_memory(pd_device *device, void *memory, size_t offset, const void *data,
                              size_t size, pd_error *error) {
    return checked(device,
                   calls_of(device)->clEnqueueWriteBuffer(((opencl_device *)device)->queue, memory,
                                                          CL_TRUE, offset, size, data, 0, NULL,
                                                          NULL),
                   "write a buffer", error);
}

static pd_status read_memory(pd_device *device, void *memory, size_t offset, void *data,
                             size_t size, pd_error *error) {
    return checked(device,
                   calls_of(device)->clEnqueueReadBuffer(((opencl_device *)device)->queue, memory,
                                                         CL_TRUE, offset, size, data, 0, NULL,
                                                         NULL),
                   "read a buffer", error);
}

#define NAME(kernel) #kernel,

static pd_status build_kernels(opencl_device *self, bool in_global_memory, pd_error *error) {
    static const char *const names[] = {PD_KERNELS(NAME)};
    program *own = self->programs + in_global_memory;
    PD_TRY(pd_opencl_program(&self->target, self->context, &self->device,
                             (pd_opencl_build){self->optimizes, in_global_memory}, &own->program,
                             error));
    for (int k = 0; k < PD_KERNEL_COUNT; k++) {
        cl_int code;
        own->kernels[k] = self->target.calls.clCreateKernel(own->program, names[k], &code);
        PD_TRY(checked(&self->device, code, "find a kernel", error));
    }
    return PD_OK;
}

static void release_programs(opencl_device *self) {
    for (program *own = self->programs; own < self->programs + PD_COUNT(self->programs); own++) {
        for (int k = 0; k < PD_KERNEL_COUNT; k++)
            if (own->kernels[k])
                self->target.calls.clReleaseKernel(own->kernels[k]);
        if (own->program)
            self->target.calls.clReleaseProgram(own->program);
        *own = (program){0};
    }
}

static pd_status launch(pd_device *device, pd_kernel which, size_t groups, void *const *buffers,
                        size_t local_bytes, void *room, pd_error *error) {
    opencl_device *self = (opencl_device *)device;
    if (room && !self->programs[1].program)
        PD_TRY(build_kernels(self, true, error));
    cl_kernel kernel = self->programs[room != NULL].kernels[which];
    for (cl_uint k = 0; k < PD_KERNEL_BUFFERS; k++)
        PD_TRY(checked(device,
                       self->target.calls.clSetKernelArg(kernel, k, sizeof(void *),
                                                         (const void *)(buffers + k)),
                       "pass an argument", error));
    PD_TRY(checked(device,
                   self->target.calls.clSetKernelArg(kernel, PD_KERNEL_BUFFERS,
                                                     room ? sizeof room : local_bytes,
                                                     room ? (const void *)&room : NULL),
                   "pass an argument", error));

    size_t lanes = (size_t)device->lanes;
    size_t items = groups * lanes;
    cl_event event;
    PD_TRY(checked(device,
                   self->target.calls.clEnqueueNDRangeKernel(self->queue, kernel, 1, NULL, &items,
                                                             &lanes, 0, NULL, &event),
                   "launch a kernel", error));

    /* Unlike clFinish, this reports a kernel that died. */
    cl_int code = self->target.calls.clWaitForEvents(1, &event);
    self->target.calls.clReleaseEvent(event);
    return checked(device, code, "finish a kernel", error);
}

static void close_device(void *item) {
    opencl_device *self = item;
    release_programs(self);
    if (self->queue)
        self->target.calls.clReleaseCommandQueue(self->queue);
    if (self->context)
        self->target.calls.clReleaseContext(self->context);
}

static pd_status rebuild_plainly(pd_device *device, pd_error *error) {
    opencl_device *self = (opencl_device *)device;
    release_programs(self);
    self->optimizes = false;
    return build_kernels(self, false, error);
}

/* The width of a wavefront or warp. OpenCL 1.2 has only the vendors' own questions for it. */
static int natural_lanes(const pd_opencl_target *target) {
    static const cl_device_info questions[] = {0x4043 /* CL_DEVICE_WAVEFRONT_WIDTH_AMD */,
                                               0x4003 /* CL_DEVICE_WARP_SIZE_NV */};
    char extensions[16384] = "";
    pd_ask_opencl(target, CL_DEVICE_EXTENSIONS, extensions, sizeof extensions - 1);
    const char *const needed[] = {"cl_amd_device_attribute_query", "cl_nv_device_attribute_query"};
    for (size_t k = 0; k < PD_COUNT(questions); k++) {
        cl_uint width = 0;
        if (strstr(extensions, needed[k]) &&
            pd_ask_opencl(target, questions[k], &width, sizeof width) && width)
            return (int)FLINT_MIN(width, 256);
    }
    return WARP;
}

static pd_status open_device(pd_arena *arena, int index, int arith, int lanes, pd_device **device,
                             pd_error *error) {
    pd_opencl_targets targets;
    opencl_device *self = PD_OWNED(arena, opencl_device, 1, close_device);
    PD_ARENA_OK(arena, error);

    PD_TRY(pd_find_opencl_targets(&targets, error));
    if (index >= targets.count)
        return PD_FAIL(error, PD_FAILED, "OpenCL device %d has gone", index);
    self->target = targets.items[index];
    const pd_opencl_target *target = &self->target;
    pd_device_facts facts;
    PD_TRY(describe(target, &facts, error));
    if (!lanes)
        lanes = facts.is_gpu ? natural_lanes(target) : 1;
    self->device = (pd_device){facts,        arith,       lanes,  allocate,       release,
                               write_memory, read_memory, launch, rebuild_plainly};
    *device = &self->device;

    cl_device_fp_config doubles = 0;
    pd_ask_opencl(target, CL_DEVICE_DOUBLE_FP_CONFIG, &doubles, sizeof doubles);
    if (arith == PD_ARITH_F64 && !doubles)
        return PD_FAIL(error, PD_FAILED, "%s: has no double precision", facts.name);

    cl_int code;
    self->context = self->target.calls.clCreateContext(NULL, 1, &target->id, NULL, NULL, &code);
    PD_TRY(checked(*device, code, "make a context", error));
    self->queue = self->target.calls.clCreateCommandQueue(self->context, target->id, 0, &code);
    PD_TRY(checked(*device, code, "make a queue", error));
    self->optimizes = true;
    return build_kernels(self, false, error);
}

const pd_driver pd_opencl_driver = {"opencl", list, open_device};
