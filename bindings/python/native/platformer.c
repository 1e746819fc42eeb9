// Reading, solving and replaying platformer levels.
#include "native.h"

#include "base/error.h"
#include <tilewright/platformer.h>

static PyObject *level_read(PyObject *Py_UNUSED(module), PyObject *arguments) {
    native_call call;
    source_text text;
    if (!call_begin_reading(&call, arguments, &text)) {
        return NULL;
    }
    tw_level *level = NULL;
    tw_status status =
        tw_platformer_level_read(text.bytes, text.length, &text.options, &level, &call.error);
    return call_end_with(&call, status, &level_kind, level, NULL);
}

static PyObject *solve(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    long long max_nodes = (long long)options.max_nodes;
    if (!PyArg_ParseTuple(arguments, "O|L", &handle, &max_nodes)) {
        return NULL;
    }
    const tw_level *level = handle_object(handle, &level_kind);
    if (!level) {
        return NULL;
    }
    native_call call;
    options.max_nodes = (uint64_t)max_nodes;
    options.should_cancel = call_should_cancel;
    options.user = &call;
    call_begin(&call);
    tw_platformer_course *course = NULL;
    tw_platformer_solution *solution = NULL;
    tw_status status = tw_platformer_course_create(level, &course, &call.error);
    if (status == TW_OK) {
        status = tw_platformer_solve(course, &options, &solution, &call.error);
    }
    PyObject *result = NULL;
    if (call_end(&call, status)) {
        result = Py_BuildValue("sNd", tw_platformer_verdict_name(solution->verdict),
                               PyBytes_FromStringAndSize((const char *)solution->actions,
                                                         (Py_ssize_t)solution->action_count),
                               solution->progress);
    }
    tw_platformer_solution_destroy(solution);
    tw_platformer_course_destroy(course);
    return result;
}

static tw_status play_actions(const tw_platformer_course *course, const uint8_t *actions,
                              Py_ssize_t count, tw_platformer_view *view, tw_error *error) {
    tw_platformer_state *state = NULL;
    TW_TRY(tw_platformer_state_create(course, &state, error));
    for (Py_ssize_t frame = 0; frame < count; frame++) {
        tw_platformer_state_step(state, actions[frame]);
    }
    *view = tw_platformer_state_view(state);
    tw_platformer_state_destroy(state);
    return TW_OK;
}

static PyObject *replay(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    const char *actions = NULL;
    Py_ssize_t count = 0;
    if (!PyArg_ParseTuple(arguments, "Oy#", &handle, &actions, &count)) {
        return NULL;
    }
    const tw_level *level = handle_object(handle, &level_kind);
    if (!level) {
        return NULL;
    }
    native_call call;
    call_begin(&call);
    tw_platformer_course *course = NULL;
    tw_platformer_view view = {0};
    tw_status status = tw_platformer_course_create(level, &course, &call.error);
    if (status == TW_OK) {
        status = play_actions(course, (const uint8_t *)actions, count, &view, &call.error);
    }
    tw_platformer_course_destroy(course);
    return call_end(&call, status)
               ? Py_BuildValue("sIdd", tw_platformer_result_name(view.result),
                               (unsigned)view.frames, (double)view.player.x, (double)view.player.y)
               : NULL;
}

PyMethodDef platformer_methods[] = {
    {"platformer_level_read", level_read, METH_VARARGS},
    {"platformer_solve", solve, METH_VARARGS},
    {"platformer_replay", replay, METH_VARARGS},
    {0},
};
