#include "platformer/report.h"

void tw_platformer_put_solution(tw_json_writer *writer, const tw_platformer_solution *solution) {
    tw_json_put_string(writer, "result", tw_platformer_verdict_name(solution->verdict));
    tw_json_put_number(writer, "progress", solution->progress);
    tw_json_put_unsigned(writer, "frames", solution->action_count);
    tw_json_put_unsigned(writer, "nodes", solution->nodes);
    tw_json_begin_array(writer, "actions");
    for (size_t frame = 0; frame < solution->action_count; frame++) {
        tw_json_put_integer(writer, NULL, solution->actions[frame]);
    }
    tw_json_end_array(writer);
}

void tw_platformer_put_difficulty(tw_json_writer *writer,
                                  const tw_platformer_difficulty *difficulty) {
    tw_json_put_number(writer, "fitness", difficulty->fitness);
    tw_json_put_number(writer, "local_difficulty", difficulty->local);
    tw_json_put_number(writer, "global_difficulty", difficulty->global);
    tw_json_put_integer(writer, "runs", difficulty->runs);
    tw_json_put_integer(writer, "failures", difficulty->failures);
    tw_json_put_number(writer, "mean_window", difficulty->mean_window);
    tw_json_put_integer(writer, "tightest_window", difficulty->tightest_window);
    tw_json_begin_array(writer, "jumps");
    for (int index = 0; index < difficulty->jump_count; index++) {
        const tw_platformer_jump *jump = &difficulty->jumps[index];
        tw_json_begin_object(writer, NULL);
        tw_json_put_integer(writer, "frame", jump->frame);
        tw_json_put_integer(writer, "hold", jump->hold);
        tw_json_put_integer(writer, "window", jump->window);
        tw_json_put_number(writer, "x", jump->x);
        tw_json_put_number(writer, "y", jump->y);
        tw_json_end_object(writer);
    }
    tw_json_end_array(writer);
    tw_platformer_put_solution(writer, difficulty->solution);
}

void tw_platformer_put_weights(tw_json_writer *writer, const char *key,
                               tw_platformer_weights weights) {
    tw_json_begin_array(writer, key);
    tw_json_put_number(writer, NULL, weights.local);
    tw_json_put_number(writer, NULL, weights.global);
    tw_json_put_number(writer, NULL, weights.progress);
    tw_json_end_array(writer);
}
