#include "vgdl/engine/motion.h"

#include <math.h>
#include <stdlib.h>

#define LONGEST_DIAGONAL 16000 // pixels; twice this fits a heading

const tw_vgdl_heading tw_vgdl_compass[4] = {{0, -1}, {-1, 0}, {0, 1}, {1, 0}};

tw_vgdl_heading tw_vgdl_travel(const tw_vgdl_actor *actor) {
    int x = actor->at.x - actor->before.x, y = actor->at.y - actor->before.y;
    while (abs(x) > LONGEST_DIAGONAL || abs(y) > LONGEST_DIAGONAL) {
        x /= 2;
        y /= 2;
    }
    if (x && y) {
        return (tw_vgdl_heading){(int16_t)(2 * x), (int16_t)(2 * y)};
    }
    return (tw_vgdl_heading){(int16_t)((x > 0) - (x < 0)), (int16_t)((y > 0) - (y < 0))};
}

tw_vgdl_point tw_vgdl_ahead_diagonally(tw_vgdl_point from, tw_vgdl_heading heading, int pixels) {
    double x = heading.x, y = heading.y;
    double length = abs(heading.x) == 1 ? 1 : sqrt(x * x + y * y);
    return (tw_vgdl_point){from.x + (int)(x / length * pixels),
                           from.y + (int)(y / length * pixels)};
}
