#include "host.h"

#include <tilewright/platformer.h>

static void put_body(tw_json_writer *writer, const char *key, tw_platformer_body body) {
    static const char *const kinds[] = {
        [TW_PLATFORMER_PLAYER] = "player", [TW_PLATFORMER_WALKER] = "walker",
        [TW_PLATFORMER_BULLET] = "bullet", [TW_PLATFORMER_MUSHROOM] = "mushroom",
        [TW_PLATFORMER_FLOWER] = "flower", [TW_PLATFORMER_FIREBALL] = "fireball"};
    tw_json_begin_object(writer, key);
    tw_json_put_string(writer, "kind", kinds[body.kind]);
    tw_json_put_number(writer, "x", body.x);
    tw_json_put_number(writer, "y", body.y);
    tw_json_put_number(writer, "vx", body.vx);
    tw_json_put_number(writer, "vy", body.vy);
    tw_json_put_integer(writer, "height", body.height);
    tw_json_put_integer(writer, "facing", body.facing);
    tw_json_end_object(writer);
}

JS_EXPORT const char *js_platformer_observe(const tw_platformer_state *state) {
    tw_platformer_view view = tw_platformer_state_view(state);
    tw_json_writer writer = js_reply_begin();
    tw_json_begin_object(&writer, NULL);
    tw_json_put_string(&writer, "result", tw_platformer_result_name(view.result));
    tw_json_put_integer(&writer, "frames", view.frames);
    put_body(&writer, "player", view.player);
    tw_json_begin_array(&writer, "bodies");
    for (int i = 0; i < view.body_count; i++) {
        put_body(&writer, NULL, tw_platformer_state_body(state, i));
    }
    tw_json_end_array(&writer);
    tw_json_put_integer(&writer, "power", view.power);
    tw_json_put_integer(&writer, "coins", view.coins);
    tw_json_put_number(&writer, "left", view.left);
    tw_json_put_number(&writer, "top", view.top);
    tw_json_put_number(&writer, "progress", view.progress);
    tw_json_put_bool(&writer, "onGround", view.on_ground);
    tw_json_put_bool(&writer, "invulnerable", view.invulnerable);
    tw_json_end_object(&writer);
    return js_reply_end();
}

static void put_solution(tw_json_writer *writer, const char *key,
                         const tw_platformer_solution *solution) {
    tw_json_begin_object(writer, key);
    tw_json_put_string(writer, "result", tw_platformer_verdict_name(solution->verdict));
    tw_json_begin_array(writer, "actions");
    for (size_t i = 0; i < solution->action_count; i++) {
        tw_json_put_integer(writer, NULL, solution->actions[i]);
    }
    tw_json_end_array(writer);
    tw_json_put_number(writer, "progress", solution->progress);
    tw_json_end_object(writer);
}

// A budget of 0 stands for the default.
JS_EXPORT tw_status js_platformer_solve(const tw_platformer_course *course, uint32_t max_nodes,
                                        const char **reply, tw_error *error) {
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    options.max_nodes = max_nodes ? max_nodes : options.max_nodes;
    options.should_cancel = js_should_cancel;
    tw_platformer_solution *solution;
    TW_TRY(tw_platformer_solve(course, &options, &solution, error));
    tw_json_writer writer = js_reply_begin();
    put_solution(&writer, NULL, solution);
    tw_platformer_solution_destroy(solution);
    *reply = js_reply_end();
    return TW_OK;
}

static void put_difficulty(tw_json_writer *writer, const tw_platformer_difficulty *difficulty) {
    tw_json_begin_object(writer, NULL);
    put_solution(writer, "solution", difficulty->solution);
    tw_json_begin_array(writer, "jumps");
    for (int i = 0; i < difficulty->jump_count; i++) {
        const tw_platformer_jump *jump = &difficulty->jumps[i];
        tw_json_begin_object(writer, NULL);
        tw_json_put_integer(writer, "frame", jump->frame);
        tw_json_put_integer(writer, "window", jump->window);
        tw_json_put_number(writer, "x", jump->x);
        tw_json_put_number(writer, "y", jump->y);
        tw_json_end_object(writer);
    }
    tw_json_end_array(writer);
    tw_json_put_integer(writer, "tightestWindow", difficulty->tightest_window);
    tw_json_put_number(writer, "meanWindow", difficulty->mean_window);
    tw_json_put_number(writer, "local", difficulty->local);
    tw_json_put_number(writer, "global", difficulty->global);
    tw_json_end_object(writer);
}

// A budget of 0, or a negative number of runs or skill, stands for the default.
JS_EXPORT tw_status js_platformer_measure(const tw_platformer_course *course, uint32_t max_nodes,
                                          uint64_t seed, int runs, double skill, const char **reply,
                                          tw_error *error) {
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.max_nodes = max_nodes ? max_nodes : options.max_nodes;
    options.seed = seed;
    options.runs = runs >= 0 ? runs : options.runs;
    options.skill = skill >= 0 ? skill : options.skill;
    options.should_cancel = js_should_cancel;
    tw_platformer_difficulty *difficulty;
    TW_TRY(tw_platformer_measure(course, &options, &difficulty, error));
    tw_json_writer writer = js_reply_begin();
    put_difficulty(&writer, difficulty);
    tw_platformer_difficulty_destroy(difficulty);
    *reply = js_reply_end();
    return TW_OK;
}
