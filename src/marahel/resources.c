// What a run may use up: memory, work and the caller's patience.
#include "marahel/generator.h"

#include <inttypes.h>
#include <string.h>

static void *fail_for_memory(tw_generator *generator) {
    if (generator->status == TW_OK) {
        generator->status = tw_fail_memory(generator->error);
    }
    return NULL;
}

void *tw_scratch_take(tw_generator *generator, tw_scratch *scratch, size_t count, size_t size) {
    uint64_t bytes = (uint64_t)count * size;
    if (scratch->data != NULL && bytes <= scratch->capacity) {
        return scratch->data;
    }
    tw_release(&generator->options.allocator, scratch->data);
    scratch->data = tw_allocate(&generator->options.allocator, count, size);
    scratch->capacity = scratch->data != NULL ? (size_t)bytes : 0;
    return scratch->data != NULL ? scratch->data : fail_for_memory(generator);
}

void *tw_scratch_zeroed(tw_generator *generator, tw_scratch *scratch, size_t count, size_t size) {
    void *data = tw_scratch_take(generator, scratch, count, size);
    return data != NULL ? memset(data, 0, count * size) : NULL;
}

void *tw_scratch_grow(tw_generator *generator, tw_scratch *scratch, size_t count, size_t size) {
    uint64_t bytes = (uint64_t)count * size;
    if (scratch->data != NULL && bytes <= scratch->capacity) {
        return scratch->data;
    }
    if (bytes > SIZE_MAX / 2 || !tw_reserve(&generator->options.allocator, &scratch->data,
                                            &scratch->capacity, (size_t)bytes + 256, 1)) {
        return fail_for_memory(generator);
    }
    return scratch->data;
}

bool tw_rect_list_add(tw_generator *generator, tw_rect_list *list, tw_rect rect) {
    list->items = tw_scratch_grow(generator, &list->memory, (size_t)list->count + 1, sizeof rect);
    if (list->items == NULL) {
        list->count = 0;
        return false;
    }
    list->items[list->count++] = rect;
    return true;
}

bool tw_work_spend(tw_generator *generator, uint64_t steps) {
    generator->work = tw_work_sum(generator->work, steps);
    if (generator->work > generator->options.max_work) {
        tw_generator_fail(generator, TW_ERROR_LIMIT,
                          "this takes a level past the limit of %" PRIu64
                          " steps of work; use a smaller map, or fewer repeats or tiles",
                          generator->options.max_work);
    }
    return generator->status == TW_OK;
}

bool tw_work_foresee(tw_generator *generator, uint64_t steps) {
    bool too_much = steps > TW_DEFAULT_MAX_WORK && steps > generator->options.max_work;
    return tw_work_spend(generator, too_much ? steps : 0);
}

bool tw_effort_poll(tw_generator *generator) {
    const tw_generator_options *options = &generator->options;
    generator->effort = 0;
    if (generator->status == TW_OK && options->should_cancel != NULL &&
        options->should_cancel(options->user)) {
        generator->status = tw_fail_cancelled(generator->error);
    }
    return generator->status == TW_OK;
}

void tw_generator_fail(tw_generator *generator, tw_status status, const char *format, ...) {
    if (generator->status != TW_OK) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    generator->status = tw_fail_with(generator->error, status, NULL, format, arguments);
    va_end(arguments);
    if (generator->error != NULL) {
        tw_source_locate(&generator->program->source, generator->offset, generator->error);
    }
}

void tw_generator_warn(tw_generator *generator, size_t offset, const char *format, ...) {
    if (generator->options.on_warning == NULL) {
        return;
    }
    tw_error warning;
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(&warning, TW_OK, NULL, format, arguments);
    va_end(arguments);
    tw_source_locate(&generator->program->source, offset, &warning);
    generator->options.on_warning(&warning, generator->options.user);
}

bool tw_warning_is_new(tw_generator *generator, int explorer, unsigned warning) {
    tw_scratch *memory = &generator->scratch[TW_SCRATCH_WARNED];
    uint8_t *warned = memory->data;
    if (warned == NULL) {
        warned =
            tw_scratch_zeroed(generator, memory, (size_t)generator->program->explorer_count, 1);
    }
    if (warned == NULL || (warned[explorer] & warning) != 0) {
        return false;
    }
    warned[explorer] |= (uint8_t)warning;
    return true;
}
