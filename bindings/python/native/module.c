// The module itself: handles, errors, warnings, and letting go of the GIL.
#include "native.h"

#include <math.h>
#include <time.h>

#define POLL_SECONDS 0.05

typedef struct handle_contents {
    const handle_kind *kind;
    void *object;
    PyObject *parent;
} handle_contents;

static handle_contents *contents_of(PyObject *handle) {
    return PyCapsule_GetPointer(handle, PyCapsule_GetName(handle));
}

static void handle_destroy(PyObject *handle) {
    handle_contents *held = contents_of(handle);
    held->kind->destroy(held->object);
    Py_XDECREF(held->parent);
    PyMem_Free(held);
}

PyObject *handle_create(const handle_kind *kind, void *object, PyObject *parent) {
    handle_contents *held = PyMem_Malloc(sizeof *held);
    PyObject *handle = held ? PyCapsule_New(held, kind->name, handle_destroy) : PyErr_NoMemory();
    if (!handle) {
        kind->destroy(object);
        PyMem_Free(held);
        return NULL;
    }
    *held = (handle_contents){kind, object, Py_XNewRef(parent)};
    return handle;
}

void *handle_object(PyObject *handle, const handle_kind *kind) {
    const handle_contents *held = PyCapsule_GetPointer(handle, kind->name);
    return held ? held->object : NULL;
}

PyObject *handle_parent(PyObject *handle) {
    return contents_of(handle)->parent;
}

// Hands a diagnostic to a function of tilewright.errors. False if that raised.
static bool report(const char *function, const tw_error *error) {
    char text[TW_ERROR_TEXT_SIZE];
    tw_error_format(error, text, sizeof text);
    PyObject *module = PyImport_ImportModule("tilewright.errors");
    PyObject *result =
        module ? PyObject_CallMethod(module, function, "iyyyii", (int)error->status, text,
                                     error->message, error->file, error->line, error->column)
               : NULL;
    Py_XDECREF(module);
    Py_XDECREF(result);
    return result != NULL;
}

PyObject *raise_error(const tw_error *error) {
    report("_raise", error);
    return NULL;
}

static double seconds(void) {
    struct timespec now = {0};
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void call_begin(native_call *call) {
    call->raised = false;
    call->polled = seconds();
    call->thread = PyEval_SaveThread();
}

bool call_end(native_call *call, tw_status status) {
    PyEval_RestoreThread(call->thread);
    if (!call->raised && status != TW_OK) {
        raise_error(&call->error);
    }
    return !call->raised && status == TW_OK;
}

PyObject *call_end_with(native_call *call, tw_status status, const handle_kind *kind, void *object,
                        PyObject *parent) {
    if (!call_end(call, status)) {
        kind->destroy(object);
        return NULL;
    }
    return handle_create(kind, object, parent);
}

// Signal handlers need the GIL, so Ctrl-C is looked for only now and then.
bool call_should_cancel(void *user) {
    native_call *call = user;
    if (!call->raised && fabs(seconds() - call->polled) > POLL_SECONDS) {
        PyEval_RestoreThread(call->thread);
        call->raised = PyErr_CheckSignals() != 0;
        call->thread = PyEval_SaveThread();
        call->polled = seconds();
    }
    return call->raised;
}

void call_warn(const tw_error *warning, void *user) {
    native_call *call = user;
    if (!call->raised) {
        PyEval_RestoreThread(call->thread);
        call->raised = !report("_warn", warning);
        call->thread = PyEval_SaveThread();
    }
}

bool call_begin_reading(native_call *call, PyObject *arguments, source_text *text) {
    Py_ssize_t length = 0;
    text->options = tw_read_options_default();
    if (!PyArg_ParseTuple(arguments, "y#y", &text->bytes, &length, &text->options.file)) {
        return false;
    }
    text->length = (size_t)length;
    text->options.on_warning = call_warn;
    text->options.user = call;
    call_begin(call);
    return true;
}

PyObject *list_add(PyObject *list, PyObject *item) {
    if (!item || PyList_Append(list, item) != 0) {
        Py_CLEAR(list);
    }
    Py_XDECREF(item);
    return list;
}

static int fill_module(PyObject *module) {
    PyMethodDef *tables[] = {level_methods, script_methods, vgdl_methods, platformer_methods, NULL};
    for (PyMethodDef **table = tables; *table; table++) {
        if (PyModule_AddFunctions(module, *table) != 0) {
            return -1;
        }
    }
    return PyModule_AddStringConstant(module, "VERSION", tw_version());
}

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "tilewright._native"};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && fill_module(module) != 0) {
        Py_CLEAR(module);
    }
    return module;
}
