// The "objectives" and "open" of a problem file.
#include "pipelines/evolve/problem.h"

#include "base/text.h"
#include "marahel/program.h"

#include <math.h>
#include <string.h>

#define SOKOBAN_MOVES "sokoban_moves"
#define LARGEST_BOUND 1e12

enum { MAX_QUANTITIES = 1024 };

typedef struct objective_reader {
    tw_problem *problem;
    tw_source *source;
    const tw_level *legend;
    tw_error *error;
} objective_reader;

double tw_goal_score(const tw_goal *objective, double value) {
    if (isnan(value)) {
        return 0;
    }
    if (value >= objective->min && value <= objective->max) {
        return 1;
    }
    double miss = value < objective->min ? objective->min - value : value - objective->max;
    double reach = value < objective->min ? objective->below : objective->above;
    return miss < reach ? 1 - miss / reach : 0;
}

static tw_status find_sokoban_pieces(const objective_reader *reader, const tw_json *value) {
    tw_sokoban_pieces *pieces = &reader->problem->sokoban;
    *pieces =
        (tw_sokoban_pieces){tw_level_find_entity(reader->legend, "player"),
                            tw_level_find_entity(reader->legend, "crate"),
                            tw_level_find_entity(reader->legend, "target"), reader->problem->open};
    if (pieces->player < 0 || pieces->crate < 0 || pieces->target < 0) {
        return tw_source_fail(reader->source, value->offset, reader->error,
                              SOKOBAN_MOVES " needs entities named player, crate and target");
    }
    const tw_vocabulary *map = &reader->problem->breeder.vocabulary;
    if (!tw_sokoban_fits(map->width, map->height)) {
        return tw_source_limit(reader->source, value->offset, reader->error,
                               "%dx%d is too large for " SOKOBAN_MOVES "; (width + 1) * height may "
                               "be up to 128, as in 10x10",
                               map->width, map->height);
    }
    return TW_OK;
}

// The expression reader knows no metrics, so its hint would mislead.
static tw_status explain_metrics(const objective_reader *reader, const tw_json *value,
                                 tw_status status) {
    tw_nearest nearest = tw_nearest_start(value->text, value->length);
    for (int metric = 0; metric <= TW_METRIC_COUNT; metric++) {
        const char *name = metric < TW_METRIC_COUNT ? tw_metric_name(metric) : SOKOBAN_MOVES;
        if (strstr(value->text, name) && strpbrk(value->text, " +-*/<>=(")) {
            return tw_source_fail(reader->source, value->offset, reader->error,
                                  "the metric %s cannot be part of an expression; give it alone, "
                                  "with \"min\" or \"max\"",
                                  name);
        }
        tw_nearest_offer(&nearest, name);
    }
    if (nearest.distance <= value->length / 3) {
        return tw_source_fail(reader->source, value->offset, reader->error, "unknown metric '%s'%s",
                              value->text, tw_nearest_hint(&nearest));
    }
    return status;
}

static tw_status read_goal(const objective_reader *reader, const tw_json *item, tw_goal *objective);

static tw_status read_part(const objective_reader *reader, const tw_json *value,
                           tw_quantity *quantity) {
    tw_goal *part = tw_arena_allocate(&reader->problem->arena, 1, sizeof *part);
    *quantity = (tw_quantity){.kind = TW_QUANTITY_PART, .part = part};
    return part ? read_goal(reader, value, part) : tw_fail_memory(reader->error);
}

static tw_status read_quantity(const objective_reader *reader, const tw_json *value,
                               tw_quantity *quantity) {
    if (value->kind == TW_JSON_OBJECT) {
        return read_part(reader, value, quantity);
    }
    TW_TRY(tw_json_expect(reader->source, value, TW_JSON_STRING, reader->error));
    if (strcmp(value->text, SOKOBAN_MOVES) == 0) {
        quantity->kind = TW_QUANTITY_SOKOBAN;
        return find_sokoban_pieces(reader, value);
    }
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        if (strcmp(value->text, tw_metric_name(metric)) == 0) {
            *quantity = (tw_quantity){.kind = TW_QUANTITY_METRIC, .metric = metric};
            return TW_OK;
        }
    }
    tw_status status =
        tw_measure_compile(reader->source, value, reader->problem->program, &reader->problem->arena,
                           &quantity->expression, reader->error);
    return status == TW_ERROR_INPUT ? explain_metrics(reader, value, status) : status;
}

// One string or a list of them; `value` may be NULL.
static tw_status read_quantities(const objective_reader *reader, const tw_json *value,
                                 tw_quantities *list) {
    if (!value) {
        return TW_OK;
    }
    size_t count = value->kind == TW_JSON_ARRAY ? value->count : 1;
    if (count > MAX_QUANTITIES) {
        return tw_source_limit(reader->source, value->offset, reader->error,
                               "the list is past the limit of %d items", MAX_QUANTITIES);
    }
    list->items = tw_arena_allocate(&reader->problem->arena, count, sizeof *list->items);
    if (!list->items) {
        return tw_fail_memory(reader->error);
    }
    const tw_json *item = value->kind == TW_JSON_ARRAY ? value->first : value;
    for (; (size_t)list->count < count; item = item->next) {
        TW_TRY(read_quantity(reader, item, &list->items[list->count++]));
    }
    return TW_OK;
}

static tw_status read_number(const objective_reader *reader, const tw_json *object, const char *key,
                             double low, double *number) {
    const tw_json *value = tw_json_find(object, key);
    return value ? tw_json_number(reader->source, value, low, LARGEST_BOUND, number, reader->error)
                 : TW_OK;
}

// Whether each item is a condition or a part, and so is 1 at best.
static bool has_own_target(const tw_json *measure) {
    static const char *const TESTS[] = {"isConnected(", "isEven(", "isOdd(", "isSingular("};
    bool found = measure->kind == TW_JSON_OBJECT || strpbrk(measure->text, "<>=");
    for (size_t i = 0; i < TW_COUNT(TESTS); i++) {
        found |= strstr(measure->text, TESTS[i]) != NULL;
    }
    if (measure->kind == TW_JSON_ARRAY) {
        found = true;
        for (const tw_json *item = measure->first; item; item = item->next) {
            found &= has_own_target(item);
        }
    }
    return found;
}

static tw_status read_range(const objective_reader *reader, const tw_json *object,
                            const tw_json *measure, tw_goal *objective) {
    objective->min = -INFINITY;
    objective->max = INFINITY;
    TW_TRY(read_number(reader, object, "min", -LARGEST_BOUND, &objective->min));
    TW_TRY(read_number(reader, object, "max", -LARGEST_BOUND, &objective->max));
    if (isinf(objective->min) && isinf(objective->max)) {
        if (!has_own_target(measure)) {
            return tw_source_fail(reader->source, object->offset, reader->error,
                                  "this objective has no target; give \"min\", \"max\" or both");
        }
        objective->min = objective->measure.count;
    }
    if (objective->min > objective->max) {
        return tw_source_fail(reader->source, object->offset, reader->error,
                              "\"min\" is above \"max\"; swap them");
    }
    objective->below = objective->min != 0 ? fabs(objective->min) : 1;
    objective->above = objective->max != 0 ? fabs(objective->max) : 1;
    TW_TRY(read_number(reader, object, "below", 0, &objective->below));
    return read_number(reader, object, "above", 0, &objective->above);
}

// Without a "name", it is named after its first measure.
static const tw_json *find_name(const tw_json *item) {
    if (item->kind == TW_JSON_STRING) {
        return item;
    }
    const tw_json *name = tw_json_find(item, "name");
    const tw_json *inner =
        item->kind == TW_JSON_ARRAY ? item->first : tw_json_find(item, "measure");
    return name ? name : find_name(inner);
}

static tw_status read_name(const objective_reader *reader, const tw_json *name,
                           tw_goal *objective) {
    TW_TRY(tw_json_expect(reader->source, name, TW_JSON_STRING, reader->error));
    bool taken = strcmp(name->text, "diversity") == 0;
    for (const tw_goal *other = reader->problem->objectives; other < objective; other++) {
        taken |= strcmp(name->text, other->name) == 0;
    }
    if (taken) {
        return tw_source_fail(reader->source, name->offset, reader->error,
                              "there already is an objective '%s'; give this one another \"name\"",
                              name->text);
    }
    objective->name = name->text;
    return TW_OK;
}

static tw_status read_gain(const objective_reader *reader, const tw_json *gain,
                           tw_goal *objective) {
    if (!gain) {
        return TW_OK;
    }
    TW_TRY(tw_json_expect(reader->source, gain, TW_JSON_BOOL, reader->error));
    objective->gain = gain->number != 0;
    reader->problem->measures_gain |= objective->gain;
    if (objective->gain && !tw_json_find(reader->problem->root, "start")) {
        return tw_source_fail(reader->source, gain->offset, reader->error,
                              "a gain is measured from the first fill; add one, such as \"start\": "
                              "\"solid|empty\"");
    }
    return TW_OK;
}

// A bare string is short for {"measure": ...}.
static tw_status read_goal(const objective_reader *reader, const tw_json *item,
                           tw_goal *objective) {
    static const char *const KEYS[] = {"name", "measure", "when",  "gain", "min",
                                       "max",  "below",   "above", NULL};
    const tw_json *measure = item;
    if (item->kind != TW_JSON_STRING) {
        TW_TRY(tw_json_expect(reader->source, item, TW_JSON_OBJECT, reader->error));
        tw_json_warn_unknown(reader->source, item, KEYS);
        measure = tw_json_find(item, "measure");
    }
    *objective = (tw_goal){0};
    TW_TRY(read_quantities(reader, measure, &objective->measure));
    if (!measure || objective->measure.count == 0) {
        return tw_source_fail(reader->source, item->offset, reader->error,
                              "this objective needs a \"measure\": a metric or an expression");
    }
    TW_TRY(read_quantities(reader, tw_json_find(item, "when"), &objective->when));
    TW_TRY(read_gain(reader, tw_json_find(item, "gain"), objective));
    return read_range(reader, item, measure, objective);
}

static tw_status read_open(const objective_reader *reader) {
    tw_problem *problem = reader->problem;
    const tw_json *open = tw_json_find(problem->root, "open");
    problem->open = tw_level_open_entities(reader->legend);
    if (!open) {
        return TW_OK;
    }
    TW_TRY(tw_json_expect(reader->source, open, TW_JSON_STRING, reader->error));
    if (tw_level_select(reader->legend, open->text, &problem->open, reader->error) != TW_OK) {
        tw_source_locate(reader->source, open->offset, reader->error);
        if (reader->error) {
            reader->error->status = TW_ERROR_INPUT;
        }
        return TW_ERROR_INPUT;
    }
    return TW_OK;
}

tw_status tw_problem_read_objectives(tw_problem *problem, tw_error *error) {
    objective_reader reader = {problem, &problem->source, problem->program->legend, error};
    TW_TRY(read_open(&reader));
    const tw_json *list = tw_json_find(problem->root, "objectives");
    problem->own_count = 0;
    for (const tw_json *item = list->first; item; item = item->next) {
        tw_goal *objective = &problem->objectives[problem->own_count++];
        TW_TRY(read_goal(&reader, item, objective));
        TW_TRY(read_name(&reader, find_name(item), objective));
    }
    // A starting script makes this run again, and the warnings have been given.
    problem->source.options.on_warning = NULL;
    return TW_OK;
}
