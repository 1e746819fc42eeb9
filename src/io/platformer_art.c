#include "io/platformer_art.h"

enum { ART_SIDE = 16, MAX_PATCHES = 8 };

// A tile's art is rectangles on a 16 by 16 grid, painted in order.
typedef struct patch {
    uint8_t x, y, width, height;
    uint32_t color;
} patch;

// clang-format off
static const patch art[TW_PLATFORMER_FLAGPOLE + 1][MAX_PATCHES] = {
    [TW_PLATFORMER_GROUND] = {
        {0, 0, 16, 16, 0x54473C}, {0, 0, 15, 15, 0x6B5B4D}, {0, 0, 15, 2, 0x877463},
        {3, 6, 3, 2, 0x5D4F43}, {9, 10, 3, 2, 0x5D4F43}},
    [TW_PLATFORMER_BRICK] = {
        {0, 0, 16, 16, 0x7C4225}, {0, 0, 10, 7, 0xB8683C}, {11, 0, 5, 7, 0xB8683C},
        {0, 8, 4, 7, 0xB8683C}, {5, 8, 11, 7, 0xB8683C}},
    [TW_PLATFORMER_POWER_BLOCK] = {
        {0, 0, 16, 16, 0xA33F6B}, {1, 1, 14, 14, 0xE86FA0}, {7, 4, 2, 8, 0xFFFFFF},
        {4, 7, 8, 2, 0xFFFFFF}},
    [TW_PLATFORMER_COIN_BLOCK] = {
        {0, 0, 16, 16, 0x9C7012}, {1, 1, 14, 14, 0xE8B130}, {6, 4, 4, 8, 0xFFF1B8},
        {5, 6, 6, 4, 0xFFF1B8}},
    [TW_PLATFORMER_ENEMY] = {
        {4, 4, 8, 2, 0x8A3FA8}, {2, 6, 12, 8, 0x8A3FA8}, {3, 14, 3, 2, 0x4C1F60},
        {10, 14, 3, 2, 0x4C1F60}, {4, 7, 3, 3, 0xFFFFFF}, {9, 7, 3, 3, 0xFFFFFF},
        {4, 8, 2, 2, 0x1D1D28}, {9, 8, 2, 2, 0x1D1D28}},
    [TW_PLATFORMER_PIPE_MOUTH_LEFT] = {
        {0, 0, 16, 16, 0x17564F}, {1, 1, 15, 14, 0x36A597}, {3, 1, 3, 14, 0x7FD6CA}},
    [TW_PLATFORMER_PIPE_MOUTH_RIGHT] = {
        {0, 0, 16, 16, 0x17564F}, {0, 1, 15, 14, 0x36A597}, {10, 1, 5, 14, 0x2A8A7E}},
    [TW_PLATFORMER_PIPE_LEFT] = {
        {2, 0, 14, 16, 0x17564F}, {3, 0, 13, 16, 0x36A597}, {5, 0, 3, 16, 0x7FD6CA}},
    [TW_PLATFORMER_PIPE_RIGHT] = {
        {0, 0, 14, 16, 0x17564F}, {0, 0, 13, 16, 0x36A597}, {8, 0, 5, 16, 0x2A8A7E}},
    [TW_PLATFORMER_COIN] = {
        {6, 3, 4, 10, 0xD9A514}, {4, 5, 8, 6, 0xD9A514}, {6, 5, 4, 6, 0xF7D84A}},
    [TW_PLATFORMER_CANNON] = {
        {3, 10, 10, 6, 0x555B6B}, {0, 2, 16, 9, 0x30343F}, {0, 1, 2, 11, 0x1D1D28},
        {14, 1, 2, 11, 0x1D1D28}, {3, 4, 10, 2, 0x7D8597}},
    [TW_PLATFORMER_CANNON_BASE] = {
        {1, 0, 14, 16, 0x30343F}, {2, 0, 12, 15, 0x555B6B}, {7, 6, 2, 2, 0x9AA2B4}},
    [TW_PLATFORMER_USED_BLOCK] = {{0, 0, 16, 16, 0x54473C}, {1, 1, 14, 14, 0x877463}},
    [TW_PLATFORMER_FLAGPOLE] = {{7, 0, 2, 16, 0x555B6B}},
};
// clang-format on

static int scaled(int length, int scale) {
    return (length * scale + ART_SIDE / 2) / ART_SIDE;
}

void tw_platformer_draw_tile(tw_image *image, int x, int y, int scale, tw_platformer_tile tile) {
    for (const patch *part = art[tile]; part < art[tile] + MAX_PATCHES && part->width > 0; part++) {
        int left = scaled(part->x, scale);
        int top = scaled(part->y, scale);
        tw_image_fill(image,
                      (tw_rect){x + left, y + top, scaled(part->x + part->width, scale) - left,
                                scaled(part->y + part->height, scale) - top},
                      part->color);
    }
}
