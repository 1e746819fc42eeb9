// VGDL games. A step is too short to be worth letting go of the GIL, which so guards each state.
#include "native.h"

#include <tilewright/vgdl.h>

static void destroy_game(void *game) {
    tw_vgdl_game_destroy(game);
}

static void destroy_state(void *state) {
    tw_vgdl_state_destroy(state);
}

static const handle_kind game_kind = {"tilewright.vgdl.game", destroy_game};
static const handle_kind state_kind = {"tilewright.vgdl.state", destroy_state};

static PyObject *game_read(PyObject *Py_UNUSED(module), PyObject *arguments) {
    native_call call;
    source_text text;
    if (!call_begin_reading(&call, arguments, &text)) {
        return NULL;
    }
    tw_vgdl_game *game = NULL;
    tw_status status =
        tw_vgdl_game_read(text.bytes, text.length, &text.options, &game, &call.error);
    return call_end_with(&call, status, &game_kind, game, NULL);
}

static PyObject *game_types(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_vgdl_game *game = handle_object(handle, &game_kind);
    PyObject *list = game ? PyList_New(0) : NULL;
    for (int type = 0; list && type < tw_vgdl_type_count(game); type++) {
        list = list_add(list, PyUnicode_FromString(tw_vgdl_type_name(game, type)));
    }
    return list;
}

static PyObject *level_read(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *handle = NULL;
    PyObject *source = NULL;
    if (!PyArg_ParseTuple(arguments, "OO!", &handle, &PyTuple_Type, &source)) {
        return NULL;
    }
    const tw_vgdl_game *game = handle_object(handle, &game_kind);
    native_call call;
    source_text text;
    if (!game || !call_begin_reading(&call, source, &text)) {
        return NULL;
    }
    tw_level *level = NULL;
    tw_status status =
        tw_vgdl_level_read(game, text.bytes, text.length, &text.options, &level, &call.error);
    return call_end_with(&call, status, &level_kind, level, NULL);
}

static PyObject *state_create(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *game_handle = NULL;
    PyObject *level_handle = NULL;
    unsigned long long seed = 0;
    if (!PyArg_ParseTuple(arguments, "OOK", &game_handle, &level_handle, &seed)) {
        return NULL;
    }
    const tw_vgdl_game *game = handle_object(game_handle, &game_kind);
    const tw_level *level = game ? handle_object(level_handle, &level_kind) : NULL;
    if (!level) {
        return NULL;
    }
    native_call call;
    call_begin(&call);
    tw_vgdl_state *state = NULL;
    tw_status status = tw_vgdl_state_create(game, level, seed, &state, &call.error);
    return call_end_with(&call, status, &state_kind, state, game_handle);
}

static PyObject *state_copy(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_vgdl_state *state = handle_object(handle, &state_kind);
    if (!state) {
        return NULL;
    }
    tw_vgdl_state *copy = NULL;
    tw_error error;
    if (tw_vgdl_state_copy(state, &copy, &error) != TW_OK) {
        return raise_error(&error);
    }
    return handle_create(&state_kind, copy, handle_parent(handle));
}

// Reads the arguments of the many functions that take a state and a number.
static tw_vgdl_state *state_and_number(PyObject *arguments, unsigned long long *number) {
    PyObject *handle = NULL;
    return PyArg_ParseTuple(arguments, "OK", &handle, number) ? handle_object(handle, &state_kind)
                                                              : NULL;
}

static PyObject *apply_seed(PyObject *arguments, void (*apply)(tw_vgdl_state *, uint64_t)) {
    unsigned long long seed = 0;
    tw_vgdl_state *state = state_and_number(arguments, &seed);
    if (!state) {
        return NULL;
    }
    apply(state, seed);
    return Py_NewRef(Py_None);
}

static PyObject *state_restart(PyObject *Py_UNUSED(module), PyObject *arguments) {
    return apply_seed(arguments, tw_vgdl_state_restart);
}

static PyObject *state_reseed(PyObject *Py_UNUSED(module), PyObject *arguments) {
    return apply_seed(arguments, tw_vgdl_state_reseed);
}

static PyObject *state_step(PyObject *Py_UNUSED(module), PyObject *arguments) {
    unsigned long long action = 0;
    tw_vgdl_state *state = state_and_number(arguments, &action);
    if (!state) {
        return NULL;
    }
    if (action >= TW_VGDL_ACTION_COUNT) {
        return PyErr_Format(PyExc_ValueError, "an action is from 0 to %d; see vgdl.Action",
                            TW_VGDL_ACTION_COUNT - 1);
    }
    return PyUnicode_FromString(
        tw_vgdl_result_name(tw_vgdl_state_step(state, (tw_vgdl_action)action)));
}

static PyObject *state_tally(PyObject *Py_UNUSED(module), PyObject *arguments) {
    unsigned long long type = 0;
    const tw_vgdl_state *state = state_and_number(arguments, &type);
    return state ? Py_BuildValue("ii", tw_vgdl_state_count(state, (int)type),
                                 tw_vgdl_state_resource(state, (int)type))
                 : NULL;
}

static PyObject *state_status(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_vgdl_state *state = handle_object(handle, &state_kind);
    return state ? Py_BuildValue("sdi", tw_vgdl_result_name(tw_vgdl_state_result(state)),
                                 tw_vgdl_state_score(state), tw_vgdl_state_ticks(state))
                 : NULL;
}

static PyObject *state_actions(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_vgdl_state *state = handle_object(handle, &state_kind);
    PyObject *list = state ? PyList_New(0) : NULL;
    tw_vgdl_action actions[TW_VGDL_ACTION_COUNT];
    int count = list ? tw_vgdl_state_actions(state, actions) : 0;
    for (int index = 0; list && index < count; index++) {
        list = list_add(list, PyLong_FromLong(actions[index]));
    }
    return list;
}

static PyObject *sprite_tuple(const tw_vgdl_sprite *sprite) {
    return Py_BuildValue("idd(ii)i", sprite->type, sprite->x, sprite->y, sprite->facing_x,
                         sprite->facing_y, sprite->health);
}

static PyObject *state_avatar(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_vgdl_state *state = handle_object(handle, &state_kind);
    if (!state) {
        return NULL;
    }
    tw_vgdl_sprite avatar;
    return tw_vgdl_state_avatar(state, &avatar) ? sprite_tuple(&avatar) : Py_NewRef(Py_None);
}

static PyObject *state_sprites(PyObject *Py_UNUSED(module), PyObject *handle) {
    const tw_vgdl_state *state = handle_object(handle, &state_kind);
    if (!state) {
        return NULL;
    }
    int count = tw_vgdl_state_sprites(state, NULL, 0);
    tw_vgdl_sprite *sprites = PyMem_Calloc((size_t)count, sizeof *sprites);
    if (!sprites) {
        return PyErr_NoMemory();
    }
    tw_vgdl_state_sprites(state, sprites, count);
    PyObject *list = PyList_New(0);
    for (int index = 0; list && index < count; index++) {
        list = list_add(list, sprite_tuple(&sprites[index]));
    }
    PyMem_Free(sprites);
    return list;
}

static PyObject *play(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *game_handle = NULL;
    PyObject *level_handle = NULL;
    unsigned long long seed = 0;
    int is_mcts = 0;
    tw_vgdl_agent_options options = tw_vgdl_agent_options_default();
    if (!PyArg_ParseTuple(arguments, "OOKpii", &game_handle, &level_handle, &seed, &is_mcts,
                          &options.iterations, &options.max_ticks)) {
        return NULL;
    }
    const tw_vgdl_game *game = handle_object(game_handle, &game_kind);
    const tw_level *level = game ? handle_object(level_handle, &level_kind) : NULL;
    if (!level) {
        return NULL;
    }
    native_call call;
    options.kind = is_mcts ? TW_VGDL_AGENT_MCTS : TW_VGDL_AGENT_RANDOM;
    options.should_cancel = call_should_cancel;
    options.user = &call;
    call_begin(&call);
    tw_vgdl_agent *agent = NULL;
    tw_vgdl_outcome outcome = {0};
    tw_status status = tw_vgdl_agent_create(game, level, &options, &agent, &call.error);
    if (status == TW_OK) {
        status = tw_vgdl_agent_play(agent, seed, &outcome, &call.error);
    }
    tw_vgdl_agent_destroy(agent);
    return call_end(&call, status) ? Py_BuildValue("sdis", tw_vgdl_result_name(outcome.result),
                                                   outcome.score, outcome.ticks, outcome.actions)
                                   : NULL;
}

PyMethodDef vgdl_methods[] = {
    {"vgdl_game_read", game_read, METH_VARARGS},
    {"vgdl_game_types", game_types, METH_O},
    {"vgdl_level_read", level_read, METH_VARARGS},
    {"vgdl_state_create", state_create, METH_VARARGS},
    {"vgdl_state_copy", state_copy, METH_O},
    {"vgdl_state_restart", state_restart, METH_VARARGS},
    {"vgdl_state_reseed", state_reseed, METH_VARARGS},
    {"vgdl_state_step", state_step, METH_VARARGS},
    {"vgdl_state_tally", state_tally, METH_VARARGS},
    {"vgdl_state_status", state_status, METH_O},
    {"vgdl_state_actions", state_actions, METH_O},
    {"vgdl_state_avatar", state_avatar, METH_O},
    {"vgdl_state_sprites", state_sprites, METH_O},
    {"vgdl_play", play, METH_VARARGS},
    {0},
};
