#include "io/image.h"

#include "io/file.h"

#include <inttypes.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

// libpng's own default limit.
#define MAX_IMAGE_SIDE 1000000

static uint8_t *pixel_at(const tw_image *image, int64_t x, int64_t y) {
    return image->pixels + 3 * (size_t)(y * image->width + x);
}

tw_status tw_image_check_size(int64_t width, int64_t height, tw_error *error) {
    if (width < 1 || height < 1 || width > MAX_IMAGE_SIDE || height > MAX_IMAGE_SIDE ||
        width * height > TW_IMAGE_MAX_PIXELS) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "a picture of %" PRId64 "x%" PRId64 " is past the limit of %d pixels and %d "
                       "on a side; lower the scale",
                       width, height, TW_IMAGE_MAX_PIXELS, MAX_IMAGE_SIDE);
    }
    return TW_OK;
}

tw_status tw_image_create(tw_image *image, int64_t width, int64_t height, uint32_t color,
                          tw_error *error) {
    *image = (tw_image){0};
    TW_TRY(tw_image_check_size(width, height, error));
    uint8_t *pixels = malloc(3 * (size_t)(width * height));
    if (!pixels) {
        return tw_fail_memory(error);
    }
    *image = (tw_image){(int)width, (int)height, pixels};
    tw_image_fill(image, (tw_rect){0, 0, image->width, image->height}, color);
    return TW_OK;
}

void tw_image_release(tw_image *image) {
    free(image->pixels);
    *image = (tw_image){0};
}

static int64_t clamp(int64_t value, int high) {
    return value < 0 ? 0 : value > high ? high : value;
}

void tw_image_fill(tw_image *image, tw_rect rect, uint32_t color) {
    const uint8_t rgb[3] = {(uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color};
    int64_t left = clamp(rect.x, image->width);
    int64_t right = clamp((int64_t)rect.x + rect.width, image->width);
    int64_t bottom = clamp((int64_t)rect.y + rect.height, image->height);
    for (int64_t y = clamp(rect.y, image->height); y < bottom; y++) {
        for (int64_t x = left; x < right; x++) {
            memcpy(pixel_at(image, x, y), rgb, sizeof rgb);
        }
    }
}

void tw_image_line(tw_image *image, int x0, int y0, int x1, int y1, int thickness, uint32_t color) {
    int64_t across = (int64_t)x1 - x0;
    int64_t down = (int64_t)y1 - y0;
    int64_t steps = llabs(across) > llabs(down) ? llabs(across) : llabs(down);
    for (int64_t i = 0; i <= steps; i++) {
        int x = x0 + (steps > 0 ? (int)(across * i / steps) : 0);
        int y = y0 + (steps > 0 ? (int)(down * i / steps) : 0);
        tw_image_fill(image, (tw_rect){x - thickness / 2, y - thickness / 2, thickness, thickness},
                      color);
    }
}

void tw_image_level(tw_image *image, int x, int y, int scale, const tw_level *level) {
    int width = tw_level_width(level);
    const uint8_t *tiles = tw_level_tiles(level);
    for (int row = 0; row < tw_level_height(level); row++) {
        for (int column = 0; column < width; column++) {
            tw_rect square = {x + column * scale, y + row * scale, scale, scale};
            tw_image_fill(image, square, tw_level_entity_color(level, *tiles++));
        }
    }
}

static void add_png_bytes(png_structp png, png_bytep bytes, size_t length) {
    tw_buffer_add(png_get_io_ptr(png), bytes, length);
}

static void flush_nothing(png_structp png) {
    (void)png;
}

// libpng would print its errors and warnings.
static void leave_png(png_structp png, png_const_charp message) {
    tw_fail(png_get_error_ptr(png), TW_ERROR_SYSTEM, "cannot make the PNG: %s", message);
    png_longjmp(png, 1);
}

static void ignore_png_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static bool write_png(png_structp png, png_infop info, const tw_image *image, tw_buffer *out) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_write_fn(png, out, add_png_bytes, flush_nothing);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    // Most rows of a tile map repeat the one above, so trying other filters only costs time.
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_write_info(png, info);
    for (int y = 0; y < image->height; y++) {
        png_write_row(png, pixel_at(image, 0, y));
    }
    png_write_end(png, NULL);
    return true;
}

tw_status tw_image_encode_png(const tw_image *image, tw_buffer *out, tw_error *error) {
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, error, leave_png, ignore_png_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    tw_status status = !info                              ? tw_fail_memory(error)
                       : write_png(png, info, image, out) ? tw_buffer_status(out, error)
                                                          : TW_ERROR_SYSTEM;
    png_destroy_write_struct(&png, &info);
    return status;
}

tw_status tw_image_write_png(const tw_image *image, const char *path, tw_error *error) {
    tw_buffer png = {0};
    tw_status status = tw_image_encode_png(image, &png, error);
    if (status == TW_OK) {
        status = tw_file_write(path, &png, error);
    }
    tw_buffer_release(&png);
    return status;
}
