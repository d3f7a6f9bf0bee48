/* polydeg._core: one call into the public C API, without the GIL. It keeps to Python's stable ABI.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <polydeg/polydeg.h>

typedef struct {
    const char *command;
    const char *kind; /* of the input: "text", "file", "family" or "none" */
    const char *input, *size, *certificate;
    Py_ssize_t input_length;
    PyObject *on_progress, *notes;
    double next_report; /* in seconds of the work */
    bool raised;        /* Python's error is set, on the caller's thread */
} request;

static bool report_progress(void *context, const pd_progress *progress) {
    const double interval = 0.1;
    request *self = context;
    bool is_due =
        progress->seconds >= self->next_report || progress->seconds < self->next_report - interval;
    if (self->raised || !is_due)
        return self->raised;
    self->next_report = progress->seconds + interval;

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

static void keep_note(void *context, const char *line) {
    const request *self = context;
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *type, *value, *trace;
    PyErr_Fetch(&type, &value, &trace);
    PyObject *note = PyBytes_FromString(line);
    if (!note || PyList_Append(self->notes, note) != 0)
        PyErr_WriteUnraisable(self->notes);
    Py_XDECREF(note);
    PyErr_Restore(type, value, trace);
    PyGILState_Release(state);
}

static pd_status read_input(const request *self, const pd_options *options, pd_problem **problem,
                            pd_error *error) {
    if (strcmp(self->kind, "text") == 0)
        return pd_problem_parse(self->input, (size_t)self->input_length, options, problem, error);
    if (strcmp(self->kind, "file") == 0)
        return pd_problem_read(self->input, options, problem, error);
    if (strcmp(self->kind, "family") == 0)
        return pd_problem_generate(self->input, self->size, problem, error);
    return PD_OK;
}

static pd_status compute(const request *self, const pd_problem *problem, const pd_options *options,
                         pd_value **result, pd_error *error) {
    if (strcmp(self->command, "verify") == 0)
        return pd_verify(self->certificate, problem, options, result, error);
    if (strcmp(self->command, "devices") == 0)
        return pd_devices(result, error);
    return pd_run(self->command, problem, options, result, error);
}

static PyObject *perform(request *self, PyObject *pairs, pd_options *options) {
    pd_error error = {""};
    pd_status status = PD_OK;
    for (Py_ssize_t k = 0; status == PD_OK && k < PyList_Size(pairs); k++) {
        const char *name, *value;
        if (!PyArg_ParseTuple(PyList_GetItem(pairs, k), "sy", &name, &value))
            return NULL;
        status = pd_options_set(options, name, value, &error);
    }
    pd_options_on_progress(options, report_progress, self);
    pd_options_on_note(options, keep_note, self);

    PyThreadState *thread = PyEval_SaveThread();
    pd_problem *problem = NULL;
    pd_value *result = NULL;
    if (status == PD_OK)
        status = read_input(self, options, &problem, &error);
    if (status == PD_OK)
        status = compute(self, problem, options, &result, &error);
    char *json = result ? pd_json(result) : NULL;
    char *summary = result ? pd_summary(self->command, result) : NULL;
    bool lacks_memory = result && !(json && summary);
    pd_value_free(result);
    pd_problem_free(problem);
    PyEval_RestoreThread(thread);

    PyObject *reply = self->raised ? NULL
                      : lacks_memory
                          ? PyErr_NoMemory()
                          : Py_BuildValue("iyyy", (int)status, error.message, json, summary);
    free(json);
    free(summary);
    return reply;
}

static PyObject *run(PyObject *module, PyObject *arguments) {
    (void)module;
    request self = {.next_report = 0.1};
    PyObject *pairs;
    if (!PyArg_ParseTuple(arguments, "ssy#syO!OO!", &self.command, &self.kind, &self.input,
                          &self.input_length, &self.size, &self.certificate, &PyList_Type, &pairs,
                          &self.on_progress, &PyList_Type, &self.notes))
        return NULL;
    if (strcmp(self.kind, "text") != 0 && strlen(self.input) != (size_t)self.input_length)
        return PyErr_Format(PyExc_ValueError, "embedded null byte");

    pd_options *options = pd_options_new();
    PyObject *reply = options ? perform(&self, pairs, options) : PyErr_NoMemory();
    pd_options_free(options);
    return reply;
}

static PyObject *version(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    return PyUnicode_FromString(pd_version());
}

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    static PyMethodDef methods[] = {{"run", run, METH_VARARGS, "Runs a command."},
                                    {"version", version, METH_NOARGS, "The library's version."},
                                    {NULL, NULL, 0, NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "polydeg._core",
                                 .m_methods = methods};
    return PyModuleDef_Init(&module);
}
