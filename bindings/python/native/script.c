// Compiling scripts, and generating their levels.
#include "native.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "level/level.h"
#include <tilewright/marahel.h>

// Levels as three streams of bytes, which Python reads as arrays.
typedef struct level_streams {
    tw_buffer tiles;   // end to end
    tw_buffer shapes;  // width, height and region count, as int32
    tw_buffer regions; // x, y, width and height, as int32
} level_streams;

// A generator with the state that its callbacks use. Python lends it to one thread at a time.
typedef struct runner {
    tw_generator *generator;
    native_call call;
    level_streams streams;
    bool keep_steps;
} runner;

static void destroy_program(void *program) {
    tw_program_destroy(program);
}

static void release_streams(level_streams *streams) {
    tw_buffer_release(&streams->tiles);
    tw_buffer_release(&streams->shapes);
    tw_buffer_release(&streams->regions);
    *streams = (level_streams){0};
}

static void destroy_runner(void *object) {
    runner *self = object;
    tw_generator_destroy(self->generator);
    tw_release(NULL, self);
}

static const handle_kind program_kind = {"tilewright.program", destroy_program};
static const handle_kind runner_kind = {"tilewright.generator", destroy_runner};

static PyObject *program_compile(PyObject *Py_UNUSED(module), PyObject *arguments) {
    native_call call;
    source_text text;
    if (!call_begin_reading(&call, arguments, &text)) {
        return NULL;
    }
    tw_program *program = NULL;
    tw_status status =
        tw_program_compile(text.bytes, text.length, &text.options, &program, &call.error);
    return call_end_with(&call, status, &program_kind, program, NULL);
}

static PyObject *program_entity_names(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_program *program = handle_object(handle, &program_kind);
    PyObject *list = program ? PyList_New(0) : NULL;
    for (int entity = 0; list && entity < tw_program_entity_count(program); entity++) {
        list = list_add(list, PyUnicode_FromString(tw_program_entity_name(program, entity)));
    }
    return list;
}

static void add_level(level_streams *streams, const tw_level *level) {
    const int32_t shape[] = {level->width, level->height, level->region_count};
    tw_buffer_add(&streams->tiles, level->tiles, (size_t)level->width * (size_t)level->height);
    tw_buffer_add(&streams->shapes, shape, sizeof shape);
    for (int index = 0; index < level->region_count; index++) {
        tw_rect rect = level->regions[index];
        const int32_t numbers[] = {rect.x, rect.y, rect.width, rect.height};
        tw_buffer_add(&streams->regions, numbers, sizeof numbers);
    }
}

static void keep_step(const tw_level *level, int explorer, void *user) {
    runner *self = user;
    if (self->keep_steps) {
        if (explorer == 0) {
            release_streams(&self->streams); // `require` turned the last attempt down
        }
        add_level(&self->streams, level);
    }
}

static void warn(const tw_error *warning, void *user) {
    call_warn(warning, &((runner *)user)->call);
}

static bool should_cancel(void *user) {
    return call_should_cancel(&((runner *)user)->call);
}

static PyObject *generator_create(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_program *program = handle_object(handle, &program_kind);
    if (!program) {
        return NULL;
    }
    runner *self = tw_allocate(NULL, 1, sizeof *self);
    if (!self) {
        return PyErr_NoMemory();
    }
    tw_generator_options options = tw_generator_options_default();
    options.on_step = keep_step;
    options.on_warning = warn;
    options.should_cancel = should_cancel;
    options.user = self;
    call_begin(&self->call);
    tw_status status = tw_generator_create(program, &options, &self->generator, &self->call.error);
    return call_end_with(&self->call, status, &runner_kind, self, handle);
}

static tw_status run_seeds(runner *self, uint64_t seed, Py_ssize_t count, const tw_level **level) {
    tw_error *error = &self->call.error;
    for (Py_ssize_t index = 0; index < count && !should_cancel(self); index++) {
        TW_TRY(tw_generator_run(self->generator, seed + (uint64_t)index, level, error));
        if (!self->keep_steps) {
            add_level(&self->streams, *level);
        }
        TW_TRY(tw_buffer_status(&self->streams.tiles, error));
        TW_TRY(tw_buffer_status(&self->streams.shapes, error));
        TW_TRY(tw_buffer_status(&self->streams.regions, error));
    }
    return TW_OK;
}

static PyObject *bytes_of(const tw_buffer *buffer) {
    return PyBytes_FromStringAndSize(buffer->data, (Py_ssize_t)buffer->length);
}

// Gives the three streams and the entities: of `count` levels, or of the steps of one.
static PyObject *generator_run(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    unsigned long long seed = 0;
    Py_ssize_t count = 0;
    int width = 0;
    int height = 0;
    int keep_steps = 0;
    if (!PyArg_ParseTuple(arguments, "OKn(ii)p", &handle, &seed, &count, &width, &height,
                          &keep_steps)) {
        return NULL;
    }
    runner *self = handle_object(handle, &runner_kind);
    if (!self) {
        return NULL;
    }
    self->keep_steps = keep_steps;
    const tw_level *level = NULL;
    call_begin(&self->call);
    tw_status status = tw_generator_set_size(self->generator, width, height, &self->call.error);
    if (status == TW_OK) {
        status = run_seeds(self, seed, count, &level);
    }
    PyObject *result = NULL;
    if (call_end(&self->call, status)) {
        const level_streams *streams = &self->streams;
        result = Py_BuildValue("NNNN", bytes_of(&streams->tiles), bytes_of(&streams->shapes),
                               bytes_of(&streams->regions),
                               level ? level_entities(level) : PyList_New(0));
    }
    release_streams(&self->streams);
    return result;
}

PyMethodDef script_methods[] = {
    {"program_compile", program_compile, METH_VARARGS},
    {"program_entity_names", program_entity_names, METH_O},
    {"generator_create", generator_create, METH_O},
    {"generator_run", generator_run, METH_VARARGS},
    {0},
};
