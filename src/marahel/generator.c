// Making a level: its size, its regions, each explorer in turn, and then `require`.
#include "marahel/generator.h"

#include "marahel/dividers/dividers.h"
#include "marahel/kernels/words.h"

#include <stdio.h>
#include <string.h>

// Steps of work that an attempt costs besides its explorers.
#define ATTEMPT_COST 200
#define TILES_CLEARED_PER_STEP 16
// From this area on, an explorer's large blocks are not kept for the next, so that they never add
// up.
#define HUGE_TILES (UINT32_C(1) << 23)

static tw_status create_level(tw_generator *generator, tw_error *error) {
    const tw_level *legend = generator->program->legend;
    TW_TRY(tw_level_create(1, 1, &generator->options.allocator, &generator->level, error));
    for (int i = 0; i < legend->entity_count; i++) {
        const tw_entity *entity = &legend->entities[i];
        TW_TRY(tw_level_add_entity(generator->level, entity->name, entity->glyph, entity->color,
                                   error));
    }
    return TW_OK;
}

tw_status tw_generator_create(const tw_program *program, const tw_generator_options *options,
                              tw_generator **generator, tw_error *error) {
    if (generator != NULL) {
        *generator = NULL;
    }
    if (program == NULL || generator == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "tw_generator_create needs a program, and a place for the generator");
    }
    tw_generator_options loaded = tw_generator_options_default();
    TW_TRY(tw_options_load(&loaded, options, error));
    if (loaded.max_work == 0) {
        loaded.max_work = TW_DEFAULT_MAX_WORK;
    } else if (loaded.max_work >= TW_WORK_ENDLESS) {
        loaded.max_work = TW_WORK_ENDLESS - 1;
    }
    tw_generator *created = tw_allocate(&loaded.allocator, 1, sizeof *created);
    if (created == NULL) {
        return tw_fail_memory(error);
    }
    created->program = program;
    created->options = loaded;
    created->words = tw_words_choose(loaded.portable);
    tw_status status = create_level(created, error);
    if (status != TW_OK) {
        tw_generator_destroy(created);
        return status;
    }
    *generator = created;
    return TW_OK;
}

static void release_scratch(tw_generator *generator, tw_scratch *scratch, size_t from_bytes) {
    if (scratch->capacity >= from_bytes) {
        tw_release(&generator->options.allocator, scratch->data);
        *scratch = (tw_scratch){NULL, 0};
    }
}

// Releases the blocks of working memory that have at least so many bytes.
static void release_working_memory(tw_generator *generator, size_t from_bytes) {
    for (int i = 0; i < TW_MAX_TRACKERS; i++) {
        release_scratch(generator, &generator->tracked[i].index, from_bytes);
        release_scratch(generator, &generator->tracked[i].field, from_bytes);
    }
    for (int i = 0; i < TW_SCRATCH_SLOTS; i++) {
        release_scratch(generator, &generator->scratch[i], from_bytes);
    }
}

void tw_generator_destroy(tw_generator *generator) {
    if (generator == NULL) {
        return;
    }
    tw_allocator allocator = generator->options.allocator;
    release_working_memory(generator, 0);
    for (size_t i = 0; i < TW_COUNT(generator->column_masks); i++) {
        tw_release(&allocator, generator->column_masks[i].memory.data);
    }
    tw_release(&allocator, generator->regions.memory.data);
    tw_release(&allocator, generator->selected.memory.data);
    tw_level_destroy(generator->level);
    tw_release(&allocator, generator);
}

tw_status tw_generator_set_size(tw_generator *generator, int width, int height, tw_error *error) {
    if (generator == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "tw_generator_set_size needs a generator");
    }
    if (width != 0 || height != 0) {
        TW_TRY(tw_level_check_size(width, height, error));
    }
    generator->fixed_size = (tw_point){width, height};
    return TW_OK;
}

static tw_point draw_size(const tw_generator *generator) {
    if (generator->fixed_size.x != 0) {
        return generator->fixed_size;
    }
    tw_random random = {tw_random_at(generator->key, TW_KEY_SIZE)};
    int width = tw_draw_range(&random, generator->program->width);
    int height = tw_draw_range(&random, generator->program->height);
    return (tw_point){width, height};
}

static bool clear_level(tw_generator *generator) {
    tw_level *level = generator->level;
    generator->status =
        tw_level_resize(level, generator->size.x, generator->size.y, generator->error);
    if (generator->status != TW_OK) {
        return false;
    }
    memset(level->tiles, TW_TILE_UNKNOWN, (size_t)level->width * (size_t)level->height);
    size_t count = (size_t)generator->regions.count;
    if (count == 0) {
        return true;
    }
    if (!tw_reserve(&level->allocator, &level->regions, &level->region_capacity, count,
                    sizeof(tw_rect))) {
        generator->status = tw_fail_memory(generator->error);
        return false;
    }
    memcpy(level->regions, generator->regions.items, count * sizeof(tw_rect));
    level->region_count = generator->regions.count;
    return true;
}

static bool make_attempt(tw_generator *generator, uint64_t key) {
    const tw_program *program = generator->program;
    generator->key = key;
    generator->offset = 0;
    generator->size = draw_size(generator);
    generator->noise.key = tw_random_at(key, TW_KEY_NOISE);
    generator->noise.ready = false;
    uint64_t area = (uint64_t)generator->size.x * (uint64_t)generator->size.y;
    uint64_t cost = ATTEMPT_COST + area / TILES_CLEARED_PER_STEP;
    if (!tw_work_spend(generator, cost) || !tw_effort_add(generator, cost) ||
        !tw_divide_map(generator)) {
        return false;
    }
    for (int i = 0; i < program->explorer_count; i++) {
        if (!tw_explorer_prepay(generator, i)) {
            return false;
        }
    }
    if (!clear_level(generator)) {
        return false;
    }
    for (int i = 0; i < program->explorer_count; i++) {
        if (!tw_explorer_run(generator, i)) {
            return false;
        }
        if (area >= HUGE_TILES) {
            release_working_memory(generator, HUGE_TILES);
        }
        if (generator->options.on_step != NULL) {
            generator->options.on_step(generator->level, i, generator->options.user);
        }
    }
    return true;
}

// Tries every requirement, so that `failures` is true of each.
static bool meets_requirements(tw_generator *generator, int *failures) {
    const tw_program *program = generator->program;
    bool met = true;
    for (int i = 0; i < program->requirement_count; i++) {
        const tw_measure *requirement = &program->requirements[i];
        generator->offset = requirement->scope.offset;
        double value = tw_measure_read(requirement, generator, generator->level);
        if (generator->status != TW_OK) {
            return false;
        }
        if (value == 0) {
            failures[i]++;
            met = false;
        }
    }
    return met;
}

static int most_failed(const int *failures, int count) {
    int worst = 0;
    for (int i = 1; i < count; i++) {
        if (failures[i] > failures[worst]) {
            worst = i;
        }
    }
    return worst;
}

// Lists the requirements, the most often failed first, for as long as the message has room.
static void append_failures(const tw_program *program, int *failures, tw_error *error) {
    enum { ROOM_FOR_ENDING = 64 };
    size_t length = strlen(error->message);
    for (int listed = 0; listed < program->requirement_count; listed++) {
        int worst = most_failed(failures, program->requirement_count);
        const char *text = program->requirements[worst].text;
        size_t room = sizeof error->message - length;
        if (strlen(text) + ROOM_FOR_ENDING > room) {
            (void)snprintf(error->message + length, room, ", and %d more",
                           program->requirement_count - listed);
            return;
        }
        length += (size_t)snprintf(error->message + length, room, "%s'%s' failed %d time%s",
                                   listed == 0 ? ": " : ", ", text, failures[worst],
                                   failures[worst] == 1 ? "" : "s");
        failures[worst] = -1;
    }
}

static void report_failures(tw_generator *generator, int *failures, int attempts) {
    const tw_program *program = generator->program;
    bool out_of_work = generator->work > generator->options.max_work;
    if (generator->status != TW_OK && !(out_of_work && attempts > 0)) {
        return;
    }
    int worst = most_failed(failures, program->requirement_count);
    // The work may have run out between the requirements of an attempt that had failed already.
    attempts = failures[worst] > attempts ? failures[worst] : attempts;
    generator->offset = program->requirements[worst].scope.offset;
    generator->status = TW_OK;
    tw_generator_fail(generator, out_of_work ? TW_ERROR_LIMIT : TW_ERROR_NO_RESULT,
                      "no level met the requirements in %d attempt%s%s", attempts,
                      attempts == 1 ? "" : "s",
                      out_of_work ? ", all that the limit on steps of work allows; loosen them"
                                  : "; loosen them, or raise 'attempts'");
    if (generator->error != NULL) {
        append_failures(program, failures, generator->error);
    }
}

static void make_level(tw_generator *generator, uint64_t seed) {
    const tw_program *program = generator->program;
    uint64_t key = tw_random_mix(seed);
    if (program->requirement_count == 0 || generator->options.ignore_requirements) {
        make_attempt(generator, tw_random_at(key, 0));
        return;
    }
    int *failures = tw_scratch_zeroed(generator, &generator->scratch[TW_SCRATCH_FAILURES],
                                      (size_t)program->requirement_count, sizeof *failures);
    int attempts = 0;
    while (attempts < program->attempts && generator->status == TW_OK) {
        if (make_attempt(generator, tw_random_at(key, (uint64_t)attempts)) &&
            meets_requirements(generator, failures)) {
            return;
        }
        attempts += generator->status == TW_OK;
    }
    report_failures(generator, failures, attempts);
}

tw_status tw_generator_run(tw_generator *generator, uint64_t seed, const tw_level **level,
                           tw_error *error) {
    if (level != NULL) {
        *level = NULL;
    }
    if (generator == NULL || level == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "tw_generator_run needs a generator, and a place for the level");
    }
    generator->status = TW_OK;
    generator->error = error;
    generator->work = 0;
    generator->level->seed = seed;
    if (tw_effort_poll(generator)) {
        make_level(generator, seed);
    }
    if (generator->status == TW_OK) {
        *level = generator->level;
    }
    return generator->status;
}
