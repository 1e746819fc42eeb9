// Fixed-step random search (Rastrigin 1963) over the fitness weights. The first round tries random
// weights. Each later one tries new weights at a fixed distance from the best of the rounds before.
#include "pipelines/platformer/tuner.h"

#include "base/memory.h"
#include "base/random.h"
#include "io/file.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { WEIGHT_STREAM, LEVEL_STREAM };

static tw_random trial_random(const tw_tuner *tuner, int stream, size_t index) {
    return tw_random_start(tw_random_at(tuner->options.seed, (uint64_t)stream), index);
}

// Short enough to type, and exact in any JSON reader.
static uint64_t level_seed(const tw_tuner *tuner, size_t index) {
    tw_random random = trial_random(tuner, LEVEL_STREAM, index);
    return tw_random_below(&random, UINT32_MAX);
}

static tw_tuner_trial best_among(const tw_tuner *tuner, size_t count) {
    tw_tuner_trial best = {0};
    for (size_t index = 0; index < count; index++) {
        if (tuner->trials[index].rating > best.rating) {
            best = tuner->trials[index];
        }
    }
    return best;
}

static tw_platformer_weights draw_in_cube(tw_random *random) {
    tw_platformer_weights point;
    point.local = 2 * tw_random_unit(random) - 1;
    point.global = 2 * tw_random_unit(random) - 1;
    point.progress = 2 * tw_random_unit(random) - 1;
    return point;
}

// The direction is uniform, but for those that would make k3 reward a level that cannot be won.
static tw_platformer_weights step_from(tw_platformer_weights centre, double step,
                                       tw_random *random) {
    tw_platformer_weights way;
    double length = 0;
    do {
        way = draw_in_cube(random);
        length =
            sqrt(way.local * way.local + way.global * way.global + way.progress * way.progress);
    } while (length > 1 || length < 0.01);
    double rise = way.progress / length * step;
    return (tw_platformer_weights){centre.local + way.local / length * step,
                                   centre.global + way.global / length * step,
                                   centre.progress + (centre.progress + rise > 0 ? rise : -rise)};
}

tw_tuner_trial tw_tuner_next(const tw_tuner *tuner) {
    size_t index = tuner->trial_count;
    size_t population = (size_t)tuner->options.population;
    tw_random random = trial_random(tuner, WEIGHT_STREAM, index);
    tw_tuner_trial trial = {.number = (int)index + 1, .seed = level_seed(tuner, index)};
    if (index < population) {
        trial.weights = draw_in_cube(&random);
        trial.weights.progress = fabs(trial.weights.progress);
    } else {
        size_t round_start = index - (index - population) % (population - 1);
        trial.weights =
            step_from(best_among(tuner, round_start).weights, tuner->options.step, &random);
    }
    return trial;
}

tw_tuner_trial tw_tuner_best(const tw_tuner *tuner) {
    return best_among(tuner, tuner->trial_count);
}

tw_status tw_tuner_add(tw_tuner *tuner, tw_platformer_weights weights, int rating,
                       tw_error *error) {
    size_t index = tuner->trial_count;
    if (index == TW_TUNER_MAX_RATINGS) {
        return tw_fail(error, TW_ERROR_LIMIT, "a session holds at most %d ratings; start another",
                       TW_TUNER_MAX_RATINGS);
    }
    if (!tw_reserve(NULL, &tuner->trials, &tuner->trial_capacity, index + 1,
                    sizeof *tuner->trials)) {
        return tw_fail_memory(error);
    }
    tuner->trials[index] =
        (tw_tuner_trial){(int)index + 1, weights, level_seed(tuner, index), rating};
    tuner->trial_count++;
    return TW_OK;
}

// Two sessions on one file would each overwrite the other's ratings.
static tw_status check_unchanged(const tw_tuner *tuner, tw_error *error) {
    const char *path = tuner->path.data;
    if (access(path, F_OK) != 0) {
        return TW_OK;
    }
    tw_buffer found = {0};
    tw_status status = tw_file_read(path, TW_TUNER_MAX_BYTES, &found, error);
    if (status == TW_OK &&
        (found.length != tuner->saved.length ||
         (found.length > 0 && memcmp(found.data, tuner->saved.data, found.length) != 0))) {
        status = tw_fail_in(error, TW_ERROR_INPUT, path,
                            "the file holds something that this session did not write; resume "
                            "from it, or choose another name");
    }
    tw_buffer_release(&found);
    return status;
}

static tw_status save(tw_tuner *tuner, tw_error *error) {
    if (tuner->path.length == 0) {
        return TW_OK;
    }
    TW_TRY(check_unchanged(tuner, error));
    tw_buffer text = {0};
    tw_tuner_encode(tuner, &text);
    tw_status status = tw_file_write_durably(tuner->path.data, &text, error);
    if (status == TW_OK) {
        tw_buffer earlier = tuner->saved;
        tuner->saved = text;
        text = earlier;
    }
    tw_buffer_release(&text);
    return status;
}

tw_status tw_tuner_rate(tw_tuner *tuner, int rating, tw_error *error) {
    if (rating < TW_TUNER_LOWEST_RATING || rating > TW_TUNER_HIGHEST_RATING) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a rating must be from %d to %d, not %d",
                       TW_TUNER_LOWEST_RATING, TW_TUNER_HIGHEST_RATING, rating);
    }
    TW_TRY(tw_tuner_add(tuner, tw_tuner_next(tuner).weights, rating, error));
    tw_status status = save(tuner, error);
    tuner->trial_count -= status != TW_OK;
    return status;
}

// Saving at once shows a folder that cannot be written before anyone has played a level.
static tw_status start_session(tw_tuner *tuner, const tw_tuner_options *options, tw_error *error) {
    tuner->options = tw_tuner_options_default();
    TW_TRY(tw_options_load(&tuner->options, options, error));
    if (tuner->options.population < 2 || tuner->options.population > TW_TUNER_MAX_POPULATION) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the population must be from 2 to %d",
                       TW_TUNER_MAX_POPULATION);
    }
    if (!(tuner->options.step >= TW_TUNER_MIN_STEP && tuner->options.step <= TW_TUNER_MAX_STEP)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the step must be from 0.001 to %d",
                       TW_TUNER_MAX_STEP);
    }
    return save(tuner, error);
}

static tw_status resume_session(tw_tuner *tuner, const char *path, tw_error *error) {
    TW_TRY(tw_file_read(path, TW_TUNER_MAX_BYTES, &tuner->saved, error));
    return tw_tuner_decode(tuner, tuner->saved.data, tuner->saved.length, path, error);
}

static tw_status open_session(const char *path, bool resumes, const tw_tuner_options *options,
                              tw_tuner **tuner, tw_error *error) {
    if (tuner == NULL || (path != NULL ? strcmp(path, "-") == 0 || !path[0] : resumes)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a tuning session needs the name of a file");
    }
    tw_tuner *made = tw_allocate(NULL, 1, sizeof *made);
    *tuner = NULL;
    if (made == NULL) {
        return tw_fail_memory(error);
    }
    tw_buffer_text(&made->path, path != NULL ? path : "");
    tw_status status = tw_buffer_status(&made->path, error);
    if (status == TW_OK) {
        status = resumes ? resume_session(made, path, error) : start_session(made, options, error);
    }
    if (status != TW_OK) {
        tw_tuner_destroy(made);
        return status;
    }
    *tuner = made;
    return TW_OK;
}

tw_status tw_tuner_create(const char *path, const tw_tuner_options *options, tw_tuner **tuner,
                          tw_error *error) {
    return open_session(path, false, options, tuner, error);
}

tw_status tw_tuner_load(const char *path, tw_tuner **tuner, tw_error *error) {
    return open_session(path, true, NULL, tuner, error);
}

void tw_tuner_destroy(tw_tuner *tuner) {
    if (tuner != NULL) {
        tw_buffer_release(&tuner->path);
        tw_buffer_release(&tuner->saved);
        tw_release(NULL, tuner->trials);
        tw_release(NULL, tuner);
    }
}
