// A platformer level as a picture, with a run and its jumps on request.
#include "base/error.h"
#include "io/platformer_art.h"
#include "platformer/state.h"
#include <tilewright/lab/files.h>
#include <tilewright/lab/platformer.h>

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define PATH_COLOR 0x30343FU
#define FLAG_COLOR 0xD7263DU
#define WHITE 0xFFFFFFU

enum { HEADROOM = 2 }; // rows of sky above a level with a run, which may pass over its top

typedef struct window_band {
    int most; // frames
    uint32_t color;
    const char *label;
} window_band;

static const window_band bands[] = {{2, 0xD7263D, "1-2"},
                                    {4, 0xE8790C, "3-4"},
                                    {8, 0x2E8B3D, "5-8"},
                                    {INT_MAX, 0x1F5FD0, "9 or more"}};

typedef struct canvas {
    tw_image image;
    int scale;
    int top; // of the level
    int text_scale;
} canvas;

typedef struct point {
    int x, y;
} point;

static uint32_t window_color(int window) {
    const window_band *band = bands;
    while (window > band->most) {
        band++;
    }
    return band->color;
}

static void draw_tiles(canvas *page, const tw_platformer_course *course) {
    int scale = page->scale;
    bool flag_is_up = false;
    for (int column = 0; column < course->width; column++) {
        for (int row = 0; row < course->height; row++) {
            unsigned cell = course->cells[column * course->height + row];
            unsigned tile = cell & TW_CELL_ENEMY ? TW_PLATFORMER_ENEMY : cell & TW_CELL_TILE;
            point at = {column * scale, page->top + row * scale};
            tw_platformer_draw_tile(&page->image, at.x, at.y, scale, (tw_platformer_tile)tile);
            if (tile == TW_PLATFORMER_FLAGPOLE && !flag_is_up) {
                tw_rect flag = {at.x - scale / 2, at.y, scale - scale / 16, scale * 5 / 8};
                tw_image_fill(&page->image, flag, FLAG_COLOR);
                flag_is_up = true;
            }
        }
    }
}

// The middle of a small player whose feet are at (x, y).
static point place_of(const canvas *page, float x, float y) {
    double zoom = (double)page->scale / TW_PLATFORMER_TILE_SIZE;
    return (point){(int)(x * zoom), page->top + (int)((y - 6) * zoom)};
}

static void draw_label(canvas *page, point at, uint32_t color, const char *text) {
    int size = page->text_scale;
    tw_rect box = {at.x, at.y, ((int)strlen(text) * TW_FONT_WIDTH + 1) * size,
                   (TW_FONT_HEIGHT + 2) * size};
    tw_image_fill(&page->image, box, color);
    tw_image_text(&page->image, at.x + size, at.y + size, size, WHITE, text);
}

static void draw_end(canvas *page, point at, tw_platformer_result result) {
    int arm = page->scale / 3 + 1;
    int thickness = page->scale / 6 + 1;
    if (result != TW_PLATFORMER_WIN) {
        tw_image_line(&page->image, at.x - arm, at.y - arm, at.x + arm, at.y + arm, thickness,
                      FLAG_COLOR);
        tw_image_line(&page->image, at.x - arm, at.y + arm, at.x + arm, at.y - arm, thickness,
                      FLAG_COLOR);
    }
}

// A jump's colour lasts from its first frame until the player is on the ground again.
static void draw_run(canvas *page, tw_platformer_state *state,
                     const tw_platformer_picture_options *options) {
    point from = place_of(page, state->player.x, state->player.y);
    int next_jump = 0;
    uint32_t color = PATH_COLOR;
    for (size_t frame = 0; frame < options->action_count && !state->result; frame++) {
        if (next_jump < options->jump_count && (size_t)options->jumps[next_jump].frame == frame) {
            color = window_color(options->jumps[next_jump++].window);
        } else if (state->player.on_ground) {
            color = PATH_COLOR;
        }
        tw_platformer_state_step(state, options->actions[frame]);
        point to = place_of(page, state->player.x, state->player.y);
        int thickness = color == PATH_COLOR ? page->scale / 12 + 1 : page->scale / 5 + 1;
        tw_image_line(&page->image, from.x, from.y, to.x, to.y, thickness, color);
        from = to;
    }
    int lowest = page->top + state->course->height * page->scale - page->scale / 2;
    draw_end(page, (point){from.x, from.y < lowest ? from.y : lowest},
             (tw_platformer_result)state->result);
}

// A narrow picture goes without the title, so that no band is cut off.
static void draw_legend(canvas *page) {
    const char *title = "window in frames:";
    int letter = TW_FONT_WIDTH * page->text_scale;
    int letters = (int)strlen(title) + 1;
    for (size_t index = 0; index < TW_COUNT(bands); index++) {
        letters += (int)strlen(bands[index].label) + 1;
    }
    point at = {letter / 2, letter / 2};
    if (letters * letter <= page->image.width) {
        draw_label(page, at, PATH_COLOR, title);
        at.x += ((int)strlen(title) + 1) * letter;
    }
    for (size_t index = 0; index < TW_COUNT(bands); index++) {
        draw_label(page, at, bands[index].color, bands[index].label);
        at.x += ((int)strlen(bands[index].label) + 1) * letter;
    }
}

static void draw_windows(canvas *page, const tw_platformer_picture_options *options) {
    int letter = TW_FONT_WIDTH * page->text_scale;
    for (int index = 0; index < options->jump_count; index++) {
        const tw_platformer_jump *jump = &options->jumps[index];
        char number[16];
        snprintf(number, sizeof number, "%d", jump->window);
        point at = place_of(page, jump->x, jump->y);
        draw_label(page, (point){at.x - letter / 2, at.y + page->scale / 2},
                   window_color(jump->window), number);
    }
    draw_legend(page);
}

static tw_status draw_and_write(tw_platformer_state *state, const char *path,
                                const tw_platformer_picture_options *options, tw_error *error) {
    const tw_platformer_course *course = state->course;
    canvas page = {.scale = options->scale};
    if (page.scale == 0) {
        // Levels are long and low, so a picture may be far wider than it is high.
        page.scale = TW_PLATFORMER_TILE_SIZE;
        while (page.scale > 1 && ((int64_t)course->width * page.scale > TW_MAX_SIDE / 2 ||
                                  (int64_t)course->height * page.scale > TW_MAX_SIDE / 32)) {
            page.scale /= 2;
        }
    }
    page.text_scale = page.scale / 8 > 1 ? page.scale / 8 : 1;
    page.top = options->actions != NULL ? HEADROOM * page.scale : 0;
    TW_TRY(tw_image_create(&page.image, (int64_t)course->width * page.scale,
                           (int64_t)course->height * page.scale + page.top, TW_PLATFORMER_SKY,
                           error));
    draw_tiles(&page, course);
    if (options->actions != NULL) {
        draw_run(&page, state, options);
    }
    if (options->jump_count > 0) {
        draw_windows(&page, options);
    }
    tw_status status = tw_image_write_png(&page.image, path, error);
    tw_image_release(&page.image);
    return status;
}

tw_status tw_platformer_save_picture(const tw_level *level, const char *path,
                                     const tw_platformer_picture_options *options,
                                     tw_error *error) {
    tw_platformer_picture_options chosen = tw_platformer_picture_options_default();
    TW_TRY(tw_options_load(&chosen, options, error));
    if (chosen.scale < 0 || chosen.scale > TW_MAX_SCALE) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the scale must be from 1 to %d", TW_MAX_SCALE);
    }
    if (chosen.jumps == NULL || chosen.actions == NULL) {
        chosen.jump_count = 0;
    }
    tw_platformer_course *course = NULL;
    tw_platformer_state *state = NULL;
    TW_TRY(tw_platformer_course_create(level, &course, error));
    tw_status status = tw_state_create_scratch(course, &state, error);
    if (status == TW_OK) {
        status = draw_and_write(state, path, &chosen, error);
    }
    tw_platformer_state_destroy(state);
    tw_platformer_course_destroy(course);
    return status;
}
