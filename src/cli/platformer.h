// What the platformer commands share: their level, actions, weights and pictures.
#ifndef TW_CLI_PLATFORMER_H
#define TW_CLI_PLATFORMER_H

#include "base/json_writer.h"
#include "cli/command.h"
#include "cli/console.h"
#include <tilewright/lab/platformer.h>

// clang-format off
#define CLI_OPTIONS_ACTIONS                                                                        \
    {"actions", 0, "LIST", "one number a frame: left 1 + right 2 + down 4 + speed 8 + jump 16"},   \
    {"actions-from", 0, "FILE", "read that list, or the JSON of solve or generate, from a file"}
#define CLI_OPTION_NODES {"nodes", 0, "N", "the solver's budget (default: 4000000)"}
#define CLI_OPTION_SKILL {"skill", 0, "X", "the fallible player's skill, 0 to 1 (default: 0.5)"}
#define CLI_OPTION_WEIGHTS                                                                         \
    {"weights", 0, "K1,K2,K3", "the fitness weights, or a file that tune wrote (default: 1,1,1)"}
#define CLI_OPTION_TILE_SCALE {"scale", 0, "N", "pixels a tile in the picture (default: 16)"}
#define CLI_OPTIONS_GENERATOR                                                                      \
    {"model", 'm', "FILE", "a model that train wrote (default: the built-in one)"},                \
    {"generations", 0, "N", "generations of CMA-ES for each segment (default: 8)"},                \
    {"runs", 0, "N", "runs of the fallible player for each candidate (default: 8)"},               \
    CLI_OPTION_SKILL
// clang-format on

typedef struct cli_course {
    tw_level *level;
    tw_platformer_course *course;
} cli_course;

// Reads the level in the first operand, runs `work` on it, and lets it go.
typedef tw_status cli_course_fn(const cli_call *call, const cli_course *loaded, tw_error *error);
tw_status cli_with_course(const cli_call *call, cli_course_fn *work, tw_error *error);

// These read the options above.
bool cli_has_actions(const cli_call *call);
tw_status cli_read_actions(const cli_call *call, tw_buffer *actions, tw_error *error);
tw_status cli_read_weights(const cli_call *call, tw_platformer_weights *weights, tw_error *error);
tw_platformer_solve_options cli_solve_options(const cli_call *call);
// With --width, which is `width` if absent.
tw_platformer_generate_options cli_generator_options(const cli_call *call, int width);
// With --scale. It is a usage error if --output names anything but a .png file.
tw_platformer_picture_options cli_picture_options(const cli_call *call);
void cli_picture_jumps(tw_platformer_picture_options *picture,
                       const tw_platformer_difficulty *difficulty);

// Adds a line such as "win in 411 frames".
void cli_describe_solution(const tw_platformer_solution *solution, tw_buffer *out);
// Adds the level, its "text", its counts, its difficulty and its actions to a JSON object.
void cli_put_creation(tw_json_writer *writer, const tw_platformer_creation *creation);

#endif
