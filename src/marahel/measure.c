#include "marahel/measure.h"

#include "marahel/interpreter.h"

#include <math.h>

#define MEASURE_COST 20

double tw_measure_read(const tw_measure *measure, tw_generator *generator, const tw_level *level) {
    tw_pass pass = {.generator = generator,
                    .explorer = &measure->scope,
                    .region = {0, 0, level->width, level->height},
                    .area = (uint32_t)level->width * (uint32_t)level->height,
                    .stride = level->width,
                    .read = level->tiles};
    tw_pass_forget(&pass);
    uint64_t counting = measure->scope.counts_region ? pass.area : 0;
    if (!tw_pass_spend(&pass, MEASURE_COST + measure->term->cost + counting)) {
        return 0;
    }
    double value = tw_term_value(&pass, measure->term, (tw_point){0, 0});
    return pass.missing != 0 ? (double)NAN : value;
}

tw_status tw_measure_evaluate(const tw_measure *measure, tw_generator *generator,
                              const tw_level *level, double *value, tw_error *error) {
    generator->status = TW_OK;
    generator->error = error;
    generator->offset = 0;
    generator->work = 0;
    *value = tw_measure_read(measure, generator, level);
    return generator->status;
}
