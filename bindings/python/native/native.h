// What the parts of tilewright._native share. The module is flat and private: it passes handles,
// tuples and bytes, and the Python files make classes and arrays of them.
#ifndef TW_PYTHON_NATIVE_H
#define TW_PYTHON_NATIVE_H

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030B0000
#include <Python.h>

#include <tilewright/level.h>

// One kind of library object. The name tells the kinds apart.
typedef struct handle_kind {
    const char *name;
    void (*destroy)(void *object);
} handle_kind;

extern const handle_kind level_kind;

// Takes `object`, also on failure. `parent`, which may be NULL, lives as long as the handle.
PyObject *handle_create(const handle_kind *kind, void *object, PyObject *parent);
// NULL, with an exception set, unless `handle` is of that kind.
void *handle_object(PyObject *handle, const handle_kind *kind);
// The parent of a handle whose kind has been checked, as a borrowed reference.
PyObject *handle_parent(PyObject *handle);

// Work done without the GIL. It is the `user` of the two callbacks below.
typedef struct native_call {
    PyThreadState *thread;
    double polled; // when signals were last checked, in seconds
    bool raised;   // by a signal handler, or by a warning that is set to be an error
    tw_error error;
} native_call;

void call_begin(native_call *call);
// Takes the GIL back. False, with an exception set, if the work failed or raised.
bool call_end(native_call *call, tw_status status);
// The same for work that made `object`, which it wraps as handle_create does.
PyObject *call_end_with(native_call *call, tw_status status, const handle_kind *kind, void *object,
                        PyObject *parent);
bool call_should_cancel(void *user);
void call_warn(const tw_error *warning, void *user);

typedef struct source_text {
    const char *bytes;
    size_t length;
    tw_read_options options;
} source_text;

// Reads arguments of a text and a file name, and begins a call that parses the text. False, with
// an exception set and no call begun, if they are wrong.
bool call_begin_reading(native_call *call, PyObject *arguments, source_text *text);

// Sets the exception for `error`, and returns NULL.
PyObject *raise_error(const tw_error *error);
// Appends a new reference and lets go of it. On failure it lets go of the list, and returns NULL.
PyObject *list_add(PyObject *list, PyObject *item);

// [(name, glyph, color), ...]
PyObject *level_entities(const tw_level *level);

extern PyMethodDef level_methods[], script_methods[], vgdl_methods[], platformer_methods[];

#endif
