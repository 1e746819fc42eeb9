#include "pipelines/analysis/entity_names.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "level/census.h"
#include <string.h>

tw_status tw_entity_names_add(tw_entity_names *names, const char *name, tw_error *error) {
    for (size_t index = 0; index < names->count; index++) {
        if (strcmp(names->names[index], name) == 0) {
            return TW_OK;
        }
    }
    if (!tw_reserve(NULL, &names->names, &names->capacity, names->count + 1, sizeof(char *))) {
        return tw_fail_memory(error);
    }
    names->names[names->count++] = name;
    return TW_OK;
}

tw_status tw_entity_names_add_all(tw_entity_names *names, const tw_program *program,
                                  tw_error *error) {
    for (int entity = 0; entity < tw_program_entity_count(program); entity++) {
        TW_TRY(tw_entity_names_add(names, tw_program_entity_name(program, entity), error));
    }
    return TW_OK;
}

void tw_entity_names_release(tw_entity_names *names) {
    tw_release(NULL, names->names);
    *names = (tw_entity_names){0};
}

int tw_program_find_entity(const tw_program *program, const char *name, size_t length) {
    for (int entity = tw_program_entity_count(program) - 1; entity >= -1; entity--) {
        const char *known = entity < 0 ? "unknown" : tw_program_entity_name(program, entity);
        if (strlen(known) == length && memcmp(known, name, length) == 0) {
            return entity;
        }
    }
    return TW_NO_ENTITY;
}

static tw_status select_in_each(tw_program *const *programs, size_t count, const char *name,
                                size_t length, tw_entity_set *sets, tw_error *error) {
    bool found = false;
    tw_nearest nearest = tw_nearest_start(name, length);
    for (size_t index = 0; index < count; index++) {
        int entity = tw_program_find_entity(programs[index], name, length);
        if (entity != TW_NO_ENTITY) {
            tw_entity_set_add(&sets[index], entity);
            found = true;
        }
        for (entity = 0; !found && entity < tw_program_entity_count(programs[index]); entity++) {
            tw_nearest_offer(&nearest, tw_program_entity_name(programs[index], entity));
        }
    }
    return found ? TW_OK : tw_fail_no_entity(&nearest, error);
}

tw_status tw_programs_select(tw_program *const *programs, const char *const *labels, size_t count,
                             const char *list, tw_entity_set *sets, tw_error *error) {
    memset(sets, 0, count * sizeof *sets);
    size_t length = 0;
    for (const char *name = list; tw_list_next(&name, &length);) {
        TW_TRY(select_in_each(programs, count, name, length, sets, error));
    }
    const tw_entity_set none = {{0}};
    for (size_t index = 0; index < count; index++) {
        if (memcmp(&sets[index], &none, sizeof none) == 0) {
            return tw_fail_in(error, TW_ERROR_INPUT, labels[index],
                              "'%s' names none of this script's entities; add one to the list",
                              list);
        }
    }
    return TW_OK;
}
