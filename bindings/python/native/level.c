// Levels to and from Python, and their metrics.
#include "native.h"

#include "base/buffer.h"
#include "level/level.h"
#include <string.h>
#include <tilewright/metrics.h>

static void destroy_level(void *level) {
    tw_level_destroy(level);
}

const handle_kind level_kind = {"tilewright.level", destroy_level};

PyObject *level_entities(const tw_level *level) {
    PyObject *list = PyList_New(0);
    for (int entity = 0; list && entity < tw_level_entity_count(level); entity++) {
        list = list_add(list, Py_BuildValue("sCI", tw_level_entity_name(level, entity),
                                            (int)tw_level_entity_glyph(level, entity),
                                            (unsigned)tw_level_entity_color(level, entity)));
    }
    return list;
}

static bool add_entities(tw_level *level, PyObject *entities) {
    for (Py_ssize_t index = 0; index < PyList_Size(entities); index++) {
        const char *name = NULL;
        unsigned glyph = 0;
        unsigned color = 0;
        tw_error error;
        if (!PyArg_ParseTuple(PyList_GetItem(entities, index), "sII", &name, &glyph, &color)) {
            return false;
        }
        if (tw_level_add_entity(level, name, glyph, color, &error) != TW_OK) {
            raise_error(&error);
            return false;
        }
    }
    return true;
}

static PyObject *level_create(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *tiles = NULL;
    Py_ssize_t size = 0;
    int width = 0;
    int height = 0;
    PyObject *entities = NULL;
    if (!PyArg_ParseTuple(arguments, "y#iiO!", &tiles, &size, &width, &height, &PyList_Type,
                          &entities)) {
        return NULL;
    }
    if (size != (int64_t)width * height) {
        return PyErr_Format(PyExc_ValueError, "the tiles do not fill %dx%d", width, height);
    }
    tw_level *level = NULL;
    tw_error error;
    if (tw_level_create(width, height, NULL, &level, &error) != TW_OK) {
        return raise_error(&error);
    }
    memcpy(level->tiles, tiles, (size_t)size);
    if (!add_entities(level, entities)) {
        tw_level_destroy(level);
        return NULL;
    }
    return handle_create(&level_kind, level, NULL);
}

static PyObject *level_contents(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_level *level = handle_object(handle, &level_kind);
    if (!level) {
        return NULL;
    }
    return Py_BuildValue("y#iiN", level->tiles, (Py_ssize_t)level->width * level->height,
                         level->width, level->height, level_entities(level));
}

static PyObject *level_hash(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_level *level = handle_object(handle, &level_kind);
    return level ? PyLong_FromUnsignedLongLong(tw_level_hash(level)) : NULL;
}

static PyObject *level_unknown_look(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_level *level = handle_object(handle, &level_kind);
    return level ? Py_BuildValue("sCI", tw_level_entity_name(level, -1),
                                 (int)tw_level_entity_glyph(level, -1),
                                 (unsigned)tw_level_entity_color(level, -1))
                 : NULL;
}

// A set travels as the bytes of a tw_entity_set.
static bool read_set(const char *bytes, Py_ssize_t size, tw_entity_set *set) {
    if (size != sizeof *set) {
        PyErr_SetString(PyExc_ValueError, "that is not a set of entities");
        return false;
    }
    memcpy(set, bytes, sizeof *set);
    return true;
}

static PyObject *level_select(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    const char *names = NULL;
    if (!PyArg_ParseTuple(arguments, "Oz", &handle, &names)) {
        return NULL;
    }
    const tw_level *level = handle_object(handle, &level_kind);
    if (!level) {
        return NULL;
    }
    tw_entity_set set = tw_level_open_entities(level);
    tw_error error;
    if (names && tw_level_select(level, names, &set, &error) != TW_OK) {
        return raise_error(&error);
    }
    return PyBytes_FromStringAndSize((const char *)&set, sizeof set);
}

static tw_status create_meter(native_call *call, tw_meter **meter) {
    tw_meter_options options = tw_meter_options_default();
    options.should_cancel = call_should_cancel;
    options.user = call;
    return tw_meter_create(&options, meter, &call->error);
}

static PyObject *level_path(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    const char *bytes[3];
    Py_ssize_t sizes[3];
    if (!PyArg_ParseTuple(arguments, "Oy#y#y#", &handle, &bytes[0], &sizes[0], &bytes[1], &sizes[1],
                          &bytes[2], &sizes[2])) {
        return NULL;
    }
    const tw_level *level = handle_object(handle, &level_kind);
    tw_entity_set sets[3];
    for (int index = 0; index < 3; index++) {
        if (!level || !read_set(bytes[index], sizes[index], &sets[index])) {
            return NULL;
        }
    }
    native_call call;
    call_begin(&call);
    tw_meter *meter = NULL;
    int steps = -1;
    tw_status status = create_meter(&call, &meter);
    if (status == TW_OK) {
        status = tw_meter_path(meter, level, &sets[0], &sets[1], &sets[2], &steps, &call.error);
    }
    tw_meter_destroy(meter);
    return call_end(&call, status) ? PyLong_FromLong(steps) : NULL;
}

// Levels of one set of entities: their tiles end to end, and a width and height for each.
typedef struct packed_levels {
    const char *tiles;
    Py_ssize_t tile_count;
    const char *sizes;
    Py_ssize_t size_bytes;
} packed_levels;

static tw_status unpack_level(packed_levels *packed, tw_level *level, tw_error *error) {
    int32_t size[2];
    memcpy(size, packed->sizes, sizeof size);
    packed->sizes += sizeof size;
    packed->size_bytes -= (Py_ssize_t)sizeof size;
    TW_TRY(tw_level_resize(level, size[0], size[1], error));
    Py_ssize_t area = (Py_ssize_t)size[0] * size[1];
    if (area > packed->tile_count) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "there are fewer tiles than the sizes need");
    }
    memcpy(level->tiles, packed->tiles, (size_t)area);
    packed->tiles += area;
    packed->tile_count -= area;
    return TW_OK;
}

static tw_status measure_packed(native_call *call, tw_meter *meter, tw_level *level,
                                packed_levels packed, const tw_entity_set *open, tw_buffer *out) {
    while (packed.size_bytes >= (Py_ssize_t)(2 * sizeof(int32_t)) && !call_should_cancel(call)) {
        TW_TRY(unpack_level(&packed, level, &call->error));
        TW_TRY(tw_meter_load(meter, level, open, &call->error));
        for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
            double value = 0;
            TW_TRY(tw_meter_measure(meter, (tw_metric)metric, &value, &call->error));
            tw_buffer_add(out, &value, sizeof value);
        }
    }
    return tw_buffer_status(out, &call->error);
}

// Gives every metric of every level as doubles. The handle lends its entities.
static PyObject *levels_measure(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    packed_levels packed;
    const char *set = NULL;
    Py_ssize_t set_size = 0;
    if (!PyArg_ParseTuple(arguments, "Oy#y#y#", &handle, &packed.tiles, &packed.tile_count,
                          &packed.sizes, &packed.size_bytes, &set, &set_size)) {
        return NULL;
    }
    const tw_level *model = handle_object(handle, &level_kind);
    tw_entity_set open;
    if (!model || !read_set(set, set_size, &open)) {
        return NULL;
    }
    native_call call;
    call_begin(&call);
    tw_buffer out = {0};
    tw_meter *meter = NULL;
    tw_level *level = NULL;
    tw_status status = create_meter(&call, &meter);
    if (status == TW_OK) {
        status = tw_level_copy(model, &level, &call.error);
    }
    if (status == TW_OK) {
        status = measure_packed(&call, meter, level, packed, &open, &out);
    }
    tw_level_destroy(level);
    tw_meter_destroy(meter);
    PyObject *values = call_end(&call, status)
                           ? PyBytes_FromStringAndSize(out.data, (Py_ssize_t)out.length)
                           : NULL;
    tw_buffer_release(&out);
    return values;
}

static PyObject *metric_names(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing)) {
    PyObject *list = PyList_New(0);
    for (int metric = 0; list && metric < TW_METRIC_COUNT; metric++) {
        list = list_add(list, PyUnicode_FromString(tw_metric_name((tw_metric)metric)));
    }
    return list;
}

PyMethodDef level_methods[] = {
    {"level_create", level_create, METH_VARARGS},
    {"level_contents", level_contents, METH_O},
    {"level_hash", level_hash, METH_O},
    {"level_unknown_look", level_unknown_look, METH_O},
    {"level_select", level_select, METH_VARARGS},
    {"level_path", level_path, METH_VARARGS},
    {"levels_measure", levels_measure, METH_VARARGS},
    {"metric_names", metric_names, METH_NOARGS},
    {0},
};
