// A VGDL state as a picture: each sprite is a shape that says what kind of thing it is.
#include <tilewright/lab/vgdl.h>

#include "io/image.h"
#include "io/level_file.h"
#include "vgdl/engine/state.h"
#include "vgdl/look.h"

#include <math.h>
#include <string.h>

#define SAMPLES 3 // along each side of a pixel
#define LEGEND_ROW 24
#define LEGEND_ICON 18
#define LEGEND_TEXT_SCALE 2
#define INK 0x272B3AU

// How far a point is from the middle of a shape, where 1 is its edge. The point is in a square
// from -1 to 1, turned so that the sprite faces along `u`.
static double reach(tw_vgdl_shape shape, double u, double v) {
    double radius = sqrt(u * u + v * v);
    switch (shape) {
    case TW_VGDL_SHAPE_SQUARE:
        return fmax(fabs(u), fabs(v));
    case TW_VGDL_SHAPE_DIAMOND:
        return (fabs(u) + fabs(v)) / 0.95;
    case TW_VGDL_SHAPE_ARROW:
        return fmax(-(u + 0.2) / 0.55, (u + 0.2 + 2 * fabs(v)) / 1.1);
    case TW_VGDL_SHAPE_RING:
        return fabs(radius - 0.65) / 0.25;
    default:
        return radius / 0.88;
    }
}

static uint32_t shade(uint32_t color) {
    return color >> 1 & 0x7F7F7F;
}

// False if the point is outside the shape.
static bool color_at(tw_vgdl_look look, bool facing, double u, double v, uint32_t *color) {
    double distance = reach(look.shape, u, v);
    bool tiled = look.shape == TW_VGDL_SHAPE_SQUARE && look.size == 1;
    *color = distance > 0.82 && !tiled ? shade(look.color) : look.color;
    if (look.shape == TW_VGDL_SHAPE_AVATAR) {
        double eye = reach(look.shape, facing ? u - 0.3 : u, v);
        *color = eye < 0.4 ? (eye < 0.2 ? INK : 0xFFFFFF) : *color;
    }
    return distance <= 1;
}

static void draw_pixel(uint8_t *pixel, tw_vgdl_look look, const tw_vgdl_sprite *sprite, int x,
                       int y, int scale) {
    bool facing = (sprite->facing_x != 0) != (sprite->facing_y != 0);
    int along_x = facing ? sprite->facing_x : 1, along_y = facing ? sprite->facing_y : 0;
    int sums[3] = {0};
    for (int i = 0; i < SAMPLES * SAMPLES; i++) {
        int column = i % SAMPLES, row = i / SAMPLES;
        double dx = (2 * (x + (column + 0.5) / SAMPLES) / scale - 1) / look.size;
        double dy = (2 * (y + (row + 0.5) / SAMPLES) / scale - 1) / look.size;
        uint32_t color;
        bool inside = color_at(look, facing, dx * along_x + dy * along_y,
                               dy * along_x - dx * along_y, &color);
        for (int channel = 0; channel < 3; channel++) {
            sums[channel] += inside ? (int)(color >> (16 - 8 * channel) & 0xFF) : pixel[channel];
        }
    }
    for (int channel = 0; channel < 3; channel++) {
        pixel[channel] = (uint8_t)(sums[channel] / (SAMPLES * SAMPLES));
    }
}

static void draw_shape(tw_image *image, tw_vgdl_look look, const tw_vgdl_sprite *sprite,
                       tw_rect box) {
    if (look.shape == TW_VGDL_SHAPE_SQUARE && look.size == 1) {
        tw_image_fill(image, box, look.color);
        return;
    }
    for (int y = 0; y < box.height && look.shape != TW_VGDL_SHAPE_NONE; y++) {
        for (int x = 0; x < box.width; x++) {
            int left = box.x + x, top = box.y + y;
            if (left >= 0 && top >= 0 && left < image->width && top < image->height) {
                size_t index = (size_t)top * (size_t)image->width + (size_t)left;
                draw_pixel(image->pixels + 3 * index, look, sprite, x, y, box.width);
            }
        }
    }
}

static tw_status draw_sprites(tw_image *image, const tw_vgdl_state *state, int scale,
                              tw_error *error) {
    int count = tw_vgdl_state_sprites(state, NULL, 0);
    tw_vgdl_sprite *sprites = tw_allocate(NULL, (size_t)count, sizeof *sprites);
    if (!sprites) {
        return tw_fail_memory(error);
    }
    tw_vgdl_state_sprites(state, sprites, count);
    for (const tw_vgdl_sprite *sprite = sprites; sprite < sprites + count; sprite++) {
        if (sprite->x > -1 && sprite->y > -1 && sprite->x < state->width &&
            sprite->y < state->height) {
            tw_rect box = {(int)lround(sprite->x * scale), (int)lround(sprite->y * scale), scale,
                           scale};
            draw_shape(image, tw_vgdl_type_look(state->game, sprite->type), sprite, box);
        }
    }
    tw_release(NULL, sprites);
    return TW_OK;
}

// Lays the legend out below `top`, and draws it if there is an image. Returns its bottom.
static int flow_legend(tw_image *image, const tw_vgdl_state *state, int width, int top) {
    const int gap = LEGEND_ROW - LEGEND_ICON;
    int x = gap, y = top + gap;
    for (int type = 0; type < state->game->type_count; type++) {
        tw_vgdl_look look = tw_vgdl_type_look(state->game, type);
        if (look.shape == TW_VGDL_SHAPE_NONE || tw_vgdl_state_count(state, type) == 0) {
            continue;
        }
        const char *name = tw_vgdl_type_name(state->game, type);
        int length = LEGEND_ROW + (int)strlen(name) * TW_FONT_WIDTH * LEGEND_TEXT_SCALE;
        if (x > gap && x + length > width) {
            x = gap;
            y += LEGEND_ROW;
        }
        if (image) {
            draw_shape(image, look, &(tw_vgdl_sprite){0},
                       (tw_rect){x, y, LEGEND_ICON, LEGEND_ICON});
            tw_image_text(image, x + LEGEND_ROW, y + 2, LEGEND_TEXT_SCALE, INK, name);
        }
        x += length + 2 * gap;
    }
    return y + LEGEND_ROW;
}

tw_status tw_vgdl_save_picture(const tw_vgdl_state *state, const char *path,
                               const tw_vgdl_picture_options *options, tw_error *error) {
    tw_vgdl_picture_options chosen = tw_vgdl_picture_options_default();
    TW_TRY(tw_options_load(&chosen, options, error));
    if (chosen.scale < 0 || chosen.scale > TW_MAX_SCALE) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the scale must be from 1 to %d", TW_MAX_SCALE);
    }
    int scale = chosen.scale ? chosen.scale : 2 * tw_scale_for(2 * state->width, 2 * state->height);
    int width = state->width * scale, height = state->height * scale;
    int bottom = chosen.legend ? flow_legend(NULL, state, width, height) : height;
    tw_image image;
    TW_TRY(tw_image_create(&image, width, bottom, TW_VGDL_BACKDROP, error));
    tw_status status = draw_sprites(&image, state, scale, error);
    if (chosen.legend) {
        tw_image_fill(&image, (tw_rect){0, height, width, bottom - height}, 0xFFFFFF);
        flow_legend(&image, state, width, height);
    }
    if (status == TW_OK) {
        status = tw_image_write_png(&image, path, error);
    }
    tw_image_release(&image);
    return status;
}
