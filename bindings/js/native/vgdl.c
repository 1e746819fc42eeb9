#include "host.h"

#include "vgdl/vocabulary.h"
#include <stdlib.h>

JS_EXPORT const char *js_vgdl_types(const tw_vgdl_game *game) {
    tw_json_writer writer = js_reply_begin();
    tw_json_begin_array(&writer, NULL);
    for (int type = 0; type < tw_vgdl_type_count(game); type++) {
        tw_vgdl_look look = tw_vgdl_type_look(game, type);
        tw_json_begin_object(&writer, NULL);
        tw_json_put_string(&writer, "name", tw_vgdl_type_name(game, type));
        tw_json_put_integer(&writer, "parent", tw_vgdl_type_parent(game, type));
        tw_json_put_string(&writer, "class", tw_vgdl_type_class(game, type));
        tw_json_put_integer(&writer, "color", look.color);
        tw_json_put_number(&writer, "size", look.size);
        tw_json_put_bool(&writer, "invisible", look.shape == TW_VGDL_SHAPE_NONE);
        tw_json_end_object(&writer);
    }
    tw_json_end_array(&writer);
    return js_reply_end();
}

JS_EXPORT const char *js_vgdl_vocabulary(void) {
    tw_json_writer writer = js_reply_begin();
    tw_json_begin_object(&writer, NULL);
    tw_json_begin_array(&writer, "classes");
    for (int i = TW_VGDL_CLASS_NONE + 1; i < TW_VGDL_CLASS_COUNT; i++) {
        tw_json_put_string(&writer, NULL, tw_vgdl_classes[i].name);
    }
    tw_json_end_array(&writer);
    tw_json_begin_array(&writer, "effects");
    for (int i = TW_VGDL_EFFECT_NONE + 1; i < TW_VGDL_EFFECT_COUNT; i++) {
        tw_json_put_string(&writer, NULL, tw_vgdl_effects[i].name);
    }
    tw_json_end_array(&writer);
    tw_json_begin_array(&writer, "terminations");
    for (int i = 0; i < TW_VGDL_TERMINATION_COUNT; i++) {
        tw_json_put_string(&writer, NULL, tw_vgdl_endings[i].name);
    }
    tw_json_end_array(&writer);
    tw_json_end_object(&writer);
    return js_reply_end();
}

// The avatar's actions, as letters.
JS_EXPORT const char *js_vgdl_actions(const tw_vgdl_state *state) {
    tw_vgdl_action actions[TW_VGDL_ACTION_COUNT];
    int count = tw_vgdl_state_actions(state, actions);
    tw_buffer *out = js_reply_begin().out;
    for (int i = 0; i < count; i++) {
        tw_buffer_char(out, TW_VGDL_ACTION_LETTERS[actions[i]]);
    }
    return js_reply_end();
}

// A reply of doubles: the number of sprites, then six for each, in the order of their struct.
JS_EXPORT const char *js_vgdl_sprites(const tw_vgdl_state *state) {
    int count = tw_vgdl_state_sprites(state, NULL, 0);
    tw_vgdl_sprite *sprites = calloc((size_t)count + 1, sizeof *sprites);
    if (!sprites) {
        return NULL;
    }
    tw_vgdl_state_sprites(state, sprites, count);
    tw_buffer *out = js_reply_begin().out;
    tw_buffer_add(out, &(double){count}, sizeof(double));
    for (const tw_vgdl_sprite *sprite = sprites; sprite < sprites + count; sprite++) {
        double members[] = {sprite->type,     sprite->x,        sprite->y,
                            sprite->facing_x, sprite->facing_y, sprite->health};
        tw_buffer_add(out, members, sizeof members);
    }
    free(sprites);
    return js_reply_end();
}

// 0 iterations stands for the default.
JS_EXPORT tw_status js_vgdl_agent_create(const tw_vgdl_game *game, const tw_level *level,
                                         tw_vgdl_agent_kind kind, int iterations,
                                         tw_vgdl_agent **agent, tw_error *error) {
    tw_vgdl_agent_options options = tw_vgdl_agent_options_default();
    options.kind = kind;
    options.iterations = iterations ? iterations : options.iterations;
    return tw_vgdl_agent_create(game, level, &options, agent, error);
}
