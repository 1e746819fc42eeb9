#include "base/text.h"
#include "cli/vgdl.h"
#include "io/file.h"

#include <string.h>
#include <tilewright/lab/files.h>

static tw_vgdl_picture_options read_picture_options(const cli_call *call) {
    const char *extension = tw_file_extension(cli_text(call, "output", ""));
    if (!tw_text_matches(extension, strlen(extension), "png")) {
        cli_usage_error(call, "name the picture with --output FILE.png");
    }
    tw_vgdl_picture_options picture = tw_vgdl_picture_options_default();
    picture.scale = (int)cli_integer(call, "scale", 0, 1, TW_MAX_SCALE);
    picture.legend = cli_has(call, "legend");
    return picture;
}

static tw_status render(const cli_call *call, const cli_match *match, tw_error *error) {
    tw_vgdl_picture_options picture = read_picture_options(call);
    const char *letters = cli_vgdl_actions(call);
    for (tw_vgdl_action action; cli_next_action(&letters, &action);) {
        tw_vgdl_state_step(match->state, action);
    }
    return tw_vgdl_save_picture(match->state, cli_text(call, "output", NULL), &picture, error);
}

static tw_status run(const cli_call *call, tw_error *error) {
    read_picture_options(call); // so that bad usage is told before any file is read
    return cli_with_match(call, *cli_vgdl_actions(call) != '\0', render, error);
}

static const cli_option options[] = {
    {"output", 'o', "FILE", "the PNG file to write"},
    {"scale", 0, "N", "pixels a tile (default: 32, or less for a large level)"},
    {"legend", 0, NULL, "name the sprites below the level"},
    CLI_OPTION_VGDL_ACTIONS,
    CLI_OPTION_SEED,
    {0}};

const cli_command cli_vgdl_render = {
    .name = "vgdl render",
    .operands = "GAME LEVEL",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "draw a level of a VGDL game",
    .details =
        "With --actions it draws the game as it stands after them. A sprite's shape shows its "
        "class, and its color parameter is used; images are not.",
    .examples = "tilewright vgdl render examples/games/dungeon.txt examples/games/dungeon_lvl0.txt "
                "--legend -o dungeon.png",
    .options = options,
    .run = run,
};
