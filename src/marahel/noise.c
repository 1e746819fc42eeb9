#include "marahel/noise.h"

#include "base/error.h"
#include "base/random.h"

// Perlin's twelve edges of a cube, seen from above.
static const double gradients[][2] = {{1, 1}, {-1, 1}, {1, -1}, {-1, -1}, {1, 0}, {-1, 0},
                                      {1, 0}, {-1, 0}, {0, 1},  {0, -1},  {0, 1}, {0, -1}};

static void draw_gradients(tw_noise *noise) {
    tw_random random = {noise->key};
    for (int row = 0; row <= TW_NOISE_CELLS; row++) {
        for (int column = 0; column <= TW_NOISE_CELLS; column++) {
            noise->gradients[row][column] = (uint8_t)tw_random_below(&random, TW_COUNT(gradients));
        }
    }
    noise->ready = true;
}

static double slope(uint8_t gradient, double x, double y) {
    return gradients[gradient][0] * x + gradients[gradient][1] * y;
}

static double ease(double share) {
    return share * share * share * (share * (share * 6 - 15) + 10);
}

static double blend(double from, double to, double share) {
    return from + share * (to - from);
}

double tw_noise_at(tw_noise *noise, double x, double y) {
    if (!noise->ready) {
        draw_gradients(noise);
    }
    int column = (int)x;
    int row = (int)y;
    x -= column;
    y -= row;
    const uint8_t *upper = &noise->gradients[row][column];
    const uint8_t *lower = &noise->gradients[row + 1][column];
    double across = ease(x);
    return blend(blend(slope(upper[0], x, y), slope(upper[1], x - 1, y), across),
                 blend(slope(lower[0], x, y - 1), slope(lower[1], x - 1, y - 1), across), ease(y));
}
