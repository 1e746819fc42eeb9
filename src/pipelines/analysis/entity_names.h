// The entities of several scripts, matched up by name.
#ifndef TW_PIPELINES_ANALYSIS_ENTITY_NAMES_H
#define TW_PIPELINES_ANALYSIS_ENTITY_NAMES_H

#include <tilewright/marahel.h>
#include <tilewright/metrics.h>

#define TW_NO_ENTITY (-2)

// Each name once, in the order first met. Start with `{0}`; the programs must outlive it.
typedef struct tw_entity_names {
    const char **names;
    size_t count, capacity;
} tw_entity_names;

tw_status tw_entity_names_add(tw_entity_names *names, const char *name, tw_error *error);
tw_status tw_entity_names_add_all(tw_entity_names *names, const tw_program *program,
                                  tw_error *error);
void tw_entity_names_release(tw_entity_names *names);

// The entity's index, -1 for "unknown", or TW_NO_ENTITY. `name` need not be terminated.
int tw_program_find_entity(const tw_program *program, const char *name, size_t length);

// Sets `sets[i]` to the entities of `programs[i]` in a list such as "empty,player". Each name must
// be in some program, and each program must have one of the names.
tw_status tw_programs_select(tw_program *const *programs, const char *const *labels, size_t count,
                             const char *list, tw_entity_set *sets, tw_error *error);

#endif
