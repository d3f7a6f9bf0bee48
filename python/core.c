/* polydeg._core, whose functions python/polydeg/_core.pyi describes. It keeps to Python's stable
 * ABI, where there is one. */
#include "python/batch.h"

#include "api/option_table.h"
#include "core/base/machine.h"

static PyObject *take_text(char *text) {
    PyObject *string =
        text ? PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace") : PyErr_NoMemory();
    free(text);
    return string;
}

static const pd_value *parse_result(PyObject *arguments, const char *format, const char **word) {
    PyObject *capsule;
    return PyArg_ParseTuple(arguments, format, &capsule, word)
               ? PyCapsule_GetPointer(capsule, RESULT_CAPSULE)
               : NULL;
}

static PyObject *json_of(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *key;
    const pd_value *result = parse_result(arguments, "Oz", &key);
    if (!result)
        return NULL;
    const pd_value *value = key ? pd_get(result, key) : result;
    return value ? take_text(pd_json(value)) : Py_BuildValue("");
}

static PyObject *summary_of(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *command;
    const pd_value *result = parse_result(arguments, "Os", &command);
    return result ? take_text(pd_summary(command, result)) : NULL;
}

static PyObject *options_of(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *name;
    if (!PyArg_ParseTuple(arguments, "s", &name))
        return NULL;
    const pd_command *command = pd_command_named(name);
    PyObject *rows = command ? PyList_New(0) : PyErr_Format(PyExc_KeyError, "%s", name);
    const pd_option *option;
    for (size_t k = 0; rows && (option = pd_option_at(k)); k++) {
        if (option->kind == PD_COMMAND_LINE || !pd_option_applies(option, command))
            continue;
        PyObject *row = Py_BuildValue("sss", option->name, pd_option_values(option, command).text,
                                      option->help);
        if (!row || PyList_Append(rows, row) != 0)
            Py_CLEAR(rows);
        Py_XDECREF(row);
    }
    return rows;
}

static PyObject *memory(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    return PyLong_FromUnsignedLongLong(pd_memory_limit(0));
}

static PyObject *cores(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    return PyLong_FromLong(pd_cores());
}

/* Never freed: at exit the drivers may be gone first, and after a fork they are the parent's. */
static PyObject *new_devices(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    pd_options *options = pd_options_new();
    return options ? PyCapsule_New(options, DEVICES_CAPSULE, NULL) : PyErr_NoMemory();
}

static PyObject *version(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    return PyUnicode_FromString(pd_version());
}

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    static PyMethodDef methods[] = {{"run", run_batch, METH_VARARGS, NULL},
                                    {"pack", pack_rows, METH_O, NULL},
                                    {"json", json_of, METH_VARARGS, NULL},
                                    {"summary", summary_of, METH_VARARGS, NULL},
                                    {"options", options_of, METH_VARARGS, NULL},
                                    {"memory", memory, METH_NOARGS, NULL},
                                    {"cores", cores, METH_NOARGS, NULL},
                                    {"new_devices", new_devices, METH_NOARGS, NULL},
                                    {"version", version, METH_NOARGS, NULL},
                                    {NULL, NULL, 0, NULL}};
    static PyModuleDef_Slot slots[] = {
#ifdef Py_GIL_DISABLED
        {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
        {0, NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "polydeg._core",
                                 .m_methods = methods, .m_slots = slots};
    return PyModuleDef_Init(&module);
}
