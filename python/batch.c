/* Takes jobs from Python, computes them, and gives back their replies. */
#include "python/batch.h"

#include "api/options.h"
#include "core/base/machine.h"

typedef struct {
    const char *kind, *data, *more, *settings;
    Py_ssize_t size, more_size, columns, settings_size;
    pd_status status;
    pd_value *result;
    pd_bytes messages; /* each note, and then any error, with a zero after it */
} job;

typedef struct {
    const char *command, *certificate;
    const pd_options *devices; /* the options whose devices all jobs share */
    PyObject *on_progress;
    double next_report;
    bool raised; /* Python's error is set, on the caller's thread */
} batch;

static const double report_interval = 0.1, longest_batch = 0.02;

static bool report_progress(void *context, const pd_progress *progress) {
    batch *self = context;
    if (self->raised || pd_seconds() < self->next_report)
        return self->raised;
    self->next_report = pd_seconds() + report_interval;

    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *reply =
        PyErr_CheckSignals() != 0
            ? NULL
            : PyObject_CallFunction(self->on_progress, "sdddd", progress->unit, progress->done,
                                    progress->expected, progress->rate, progress->seconds);
    self->raised = !reply;
    Py_XDECREF(reply);
    PyGILState_Release(state);
    return self->raised;
}

static pd_status read_array(const job *own, const pd_options *options, pd_problem **problem,
                            pd_error *error) {
    const int64_t *entries = (const void *)own->data, *scales = (const void *)own->more;
    size_t columns = (size_t)own->columns, rows = (size_t)own->size / sizeof *entries / columns;
    if (own->more_size != own->size)
        return pd_problem_from_integers(entries, rows, columns, options, problem, error);
    return strcmp(own->kind, "fractions") == 0
               ? pd_problem_from_fractions(entries, scales, rows, columns, options, problem, error)
               : pd_problem_from_decimals(entries, scales, rows, columns, options, problem, error);
}

static pd_status read_input(const job *own, const pd_options *options, pd_problem **problem,
                            pd_error *error) {
    if (own->columns > 0)
        return read_array(own, options, problem, error);
    if (strcmp(own->kind, "text") == 0)
        return pd_problem_parse(own->data, (size_t)own->size, options, problem, error);
    if (strlen(own->data) != (size_t)own->size || strlen(own->more) != (size_t)own->more_size)
        return PD_FAIL(error, PD_BAD_INPUT, "a name holds a null byte");
    if (strcmp(own->kind, "file") == 0)
        return pd_problem_read(own->data, options, problem, error);
    if (strcmp(own->kind, "family") == 0)
        return pd_problem_generate(own->data, own->more, problem, error);
    return PD_OK;
}

static pd_status compute(batch *self, job *own, pd_options *options, pd_problem **problem,
                         pd_error *error) {
    PD_ALLOCATED(options, error);
    const char *end = own->settings + own->settings_size;
    for (const char *name = own->settings, *value; name < end; name = value + strlen(value) + 1) {
        value = FLINT_MIN(end, name + strlen(name) + 1);
        PD_TRY(pd_options_set(options, name, value, error));
    }
    pd_options_on_progress(options, report_progress, self);
    pd_options_on_note(options, pd_keep_line, &own->messages);
    pd_options_share_devices(options, self->devices);

    PD_TRY(read_input(own, options, problem, error));
    if (strcmp(self->command, "verify") == 0)
        return pd_verify(self->certificate, *problem, options, &own->result, error);
    if (strcmp(self->command, "devices") == 0)
        return pd_devices(&own->result, error);
    return pd_run(self->command, *problem, options, &own->result, error);
}

static void perform(batch *self, job *own) {
    pd_error error = {""};
    pd_options *options = pd_options_new();
    pd_problem *problem = NULL;
    own->status = compute(self, own, options, &problem, &error);
    if (own->status != PD_OK)
        pd_keep_line(&own->messages, error.message);
    pd_problem_free(problem);
    pd_options_free(options);
}

static void free_result(PyObject *capsule) {
    pd_value_free(PyCapsule_GetPointer(capsule, RESULT_CAPSULE));
}

static PyObject *reply_of(job *own) {
    if (own->messages.failed)
        return PyErr_NoMemory();
    PyObject *result =
        own->result ? PyCapsule_New(own->result, RESULT_CAPSULE, free_result) : Py_BuildValue("");
    if (result)
        own->result = NULL;
    return Py_BuildValue("iNy#", (int)own->status, result, pd_bytes_text(&own->messages),
                         (Py_ssize_t)own->messages.count);
}

static PyObject *run_jobs(batch *self, PyObject *given, job *jobs, Py_ssize_t count) {
    for (job *own = jobs; own < jobs + count; own++)
        if (!PyArg_ParseTuple(PyTuple_GetItem(given, own - jobs), "sy#y#ny#", &own->kind,
                              &own->data, &own->size, &own->more, &own->more_size, &own->columns,
                              &own->settings, &own->settings_size))
            return NULL;

    PyThreadState *thread = PyEval_SaveThread();
    const double start = pd_seconds();
    self->next_report = start + report_interval;
    Py_ssize_t done = 0;
    while (done < count && !self->raised && (!done || pd_seconds() < start + longest_batch))
        perform(self, jobs + done++);
    PyEval_RestoreThread(thread);

    PyObject *replies = self->raised ? NULL : PyList_New(done);
    for (Py_ssize_t k = 0; replies && k < done; k++) {
        PyObject *reply = reply_of(jobs + k);
        if (!reply || PyList_SetItem(replies, k, reply) != 0)
            Py_CLEAR(replies);
    }
    return replies;
}

PyObject *run_batch(PyObject *module, PyObject *arguments) {
    (void)module;
    batch self = {0};
    PyObject *given, *devices;
    if (!PyArg_ParseTuple(arguments, "sO!yOO", &self.command, &PyTuple_Type, &given,
                          &self.certificate, &devices, &self.on_progress) ||
        !(self.devices = PyCapsule_GetPointer(devices, DEVICES_CAPSULE)))
        return NULL;
    Py_ssize_t count = PyTuple_Size(given);
    job *jobs = calloc((size_t)count + 1, sizeof *jobs);
    if (!jobs)
        return PyErr_NoMemory();
    PyObject *replies = run_jobs(&self, given, jobs, count);
    for (Py_ssize_t k = 0; k < count; k++) {
        pd_value_free(jobs[k].result);
        pd_array_clear(&jobs[k].messages);
    }
    free(jobs);
    return replies;
}
