// Names the rules that cannot hold together.
#include "asp/generator.h"

// For each try at doing without one rule. If it runs out, the rule stays among those named.
#define EXPLAINING_CONFLICTS 3000
#define MAX_LIST_BYTES 600

// `omitted` is by rule and then by file. `also` is the part that the map itself plays.
static tw_status fail_with_rules(const tw_asp_generator *generator, const bool *omitted,
                                 const tw_buffer *also, tw_error *error) {
    const tw_rule_set *set = &generator->set;
    tw_buffer list = {0};
    int unlisted = 0;
    // Backwards, so that what the user chose comes first and is never cut off.
    for (int i = set->rule_count + generator->file_count - 1; i >= 0; i--) {
        unlisted += !omitted[i] && list.length > MAX_LIST_BYTES;
        if (omitted[i] || unlisted > 0) {
            continue;
        }
        tw_buffer_text(&list, list.length ? ", " : "");
        if (i < set->rule_count) {
            tw_rule_describe(set->analysis, &set->rules[i], &list);
        } else {
            const char *file = generator->files[i - set->rule_count].options.file;
            tw_buffer_printf(&list, "the rules in %s", file);
        }
    }
    if (unlisted > 0) {
        tw_buffer_printf(&list, ", %d more rules", unlisted);
    }
    if (also->length) {
        tw_buffer_printf(&list, "%s%s", list.length ? ", " : "", also->data);
    }
    tw_status status = tw_buffer_status(&list, error);
    if (status == TW_OK) {
        status = tw_fail(error, TW_ERROR_NO_RESULT,
                         "unsatisfiable: no %dx%d level meets all of: %.900s; loosen one of these",
                         set->width, set->height, list.data ? list.data : "");
    }
    tw_buffer_release(&list);
    return status;
}

tw_status tw_asp_check_counts(const tw_asp_generator *generator, tw_error *error) {
    const tw_rule_set *set = &generator->set;
    size_t count = (size_t)set->rule_count + (size_t)generator->file_count;
    tw_conflict conflict = {.bounds = tw_allocate(NULL, count, 1)};
    bool *omitted = tw_allocate(NULL, count, sizeof *omitted);
    tw_status status =
        conflict.bounds && omitted ? tw_counts_check(set, &conflict, error) : tw_fail_memory(error);
    if (conflict.found) {
        for (size_t i = 0; i < count; i++) {
            omitted[i] = !conflict.bounds[i];
        }
        tw_buffer space = {0};
        if (conflict.safe_start) {
            tw_buffer_printf(&space, "a size with room for %d threats away from the avatar",
                             tw_rule_set_threat_room(set, set->margin, set->margin));
        } else if (conflict.space) {
            tw_buffer_printf(&space, "a size with room for %d tiles", tw_rule_set_inside(set));
        }
        status = fail_with_rules(generator, omitted, &space, error);
        tw_buffer_release(&space);
    }
    tw_release(NULL, conflict.bounds);
    tw_release(NULL, omitted);
    return status;
}

// Drops each rule in turn, for good if the rest still cannot be met.
tw_status tw_asp_explain(const tw_asp_generator *generator, const tw_sketch *sketch,
                         tw_error *error) {
    int count = generator->set.rule_count + generator->file_count;
    bool *omitted = tw_allocate(NULL, (size_t)count, sizeof *omitted);
    if (!omitted) {
        return tw_fail_memory(error);
    }
    tw_status status = TW_OK;
    for (int i = 0; status == TW_OK && i < count; i++) {
        if (i < generator->set.rule_count && generator->set.rules[i].kind == TW_COUNT_AVATAR) {
            continue; // reach means nothing without it
        }
        omitted[i] = true;
        tw_trial trial = {sketch, omitted, EXPLAINING_CONFLICTS};
        tw_answer answer;
        status = tw_asp_try(generator, &trial, &answer, error);
        omitted[i] = answer.verdict == TW_UNSATISFIABLE;
        tw_answer_release(&answer);
    }
    tw_buffer layout = {0};
    tw_buffer_text(&layout, "the layout rules (reach, locks and a safe start) at this size");
    if (status == TW_OK) {
        status = fail_with_rules(generator, omitted, &layout, error);
    }
    tw_buffer_release(&layout);
    tw_release(NULL, omitted);
    return status;
}
