// Scripts from a grammar: `$x` stands for one of the alternatives of x, and `$(a,b)` for a number
// in that range. Repeating an alternative makes it likelier.
#include "marahel/scripts.h"

#include <stdlib.h>
#include <string.h>

#define MAX_ALTERNATIVES 28

static const struct {
    const char *name;
    const char *alternatives[MAX_ALTERNATIVES];
} grammar[] = {
    {"size",
     {"$(1,6)x$(1,6)", "$(5,14)x$(5,12)", "$(5,14)x$(5,12)", "$(15,24)x$(9,16)", "$(62,66)x$(1,4)",
      "$(126,130)x$(1,3)", "$(1,4)x$(62,66)", "$(1,6)x$(1,6)", "$(5,14)x$(5,12)",
      "$(15,24)x$(9,16)"}},
    {"entities",
     {"[a, b, c]", "[a, b, c]", "[a, b, c, d, e, f, g]", "[c, d, b, a]",
      "{a: {}, b: {}, c: {max: $(0,30)}}"}},
    {"regions",
     {"", "regions: {type: $divider, number: $(1,5), parameters: {min: $(1,3), max: $(3,9)}},"}},
    {"divider", {"equal", "bsp", "sampling"}},
    {"require", {"", "", "", "", "attempts: 3, require: ['$global $op $(0,6)'],"}},
    {"explorers", {"$explorer", "$explorer, $explorer"}},
    {"explorer",
     {"{type: $scan, region: $region, parameters: {$common}, rules: [$simple_rules]}",
      "{type: $scan, region: $region, parameters: {$common replace: buffer}, rules: "
      "[$simple_rules]}",
      "{type: $scan, region: $region, parameters: {$common replace: same}, rules: [$simple_rules]}",
      "{type: $scan, parameters: {$common replace: same}, rules: [$guarded, $guarded]}",
      "{type: $scan, region: $region, parameters: {$common $replace}, rules: [$automaton, "
      "$automaton]}",
      "{$mover $common $replace}, region: $region, rules: ['random < 0.$(1,9) -> $around(c)', "
      "'percent $op 0.5 -> $around(c)']}",
      "{$mover $common $replace}, region: $region, rules: [$simple_rules]}",
      "{$mover $common $replace}, region: $region, rules: [$rules]}",
      "{type: $scan, region: $region, parameters: {$common $replace}, rules: [$rules]}"}},
    {"scan", {"horz", "vert", "sequential"}},
    {"mover",
     {"type: rand, parameters: {", "type: random, parameters: {numberOfTiles: $(1,90),",
      "type: drunk, parameters: {directions: $steps, change: 0.$(0,9),",
      "type: greedy, parameters: {directions: $steps, heuristics: '$heuristics',",
      "type: wide, parameters: {heuristics: '$heuristics',",
      "type: wide, parameters: {heuristics: '$heuristics',", "type: wide_rand, parameters: {",
      "type: connect, parameters: {directions: $steps, entities: '$inner',",
      "type: connector, parameters: {type: $joining, directions: $steps, entities: $entity,",
      "type: agent, parameters: {number: '1,3', change: '1,4', speed: '1,2', allowed: '$inner',",
      "type: sequential, parameters: {start: '0.$(0,9),1', percentage: 0.$(1,9),",
      "type: sequential, parameters: {start: '0.5,0.$(0,9)', exploration: $steps,"}},
    {"joining", {"short", "random", "hub", "full"}},
    {"steps", {"plus", "plus", "all", "knight", "horz", "shift"}},
    {"region",
     {"map", "map", "map", "all", "'0,map'", "{name: all, border: '0,2'}",
      "{name: some, number: 2}", "{borderType: wrap}", "{borderType: $entity}",
      "{name: specific, rects: [[1, 0, $(1,70), 5], [0, 1, 4, $(1,70)]]}"}},
    {"common", {"$repeats $budget $out"}},
    {"repeats", {"", "", "repeats: $(2,4),"}},
    {"budget",
     {"", "", "", "", "tiles: $(0,200),", "changes: $(1,90),",
      "tiles: $(1,300), changes: $(1,200),"}},
    {"out", {"", "", "out: $entity,", "out: unknown,"}},
    {"replace", {"", "replace: same", "replace: buffer"}},
    {"simple_rules",
     {"$simple_rule", "$simple_rule, $simple_rule", "$simple_rule, $simple_rule, $simple_rule"}},
    {"simple_rule", {"'$simple -> $writes'", "'$simple, $simple -> $writes'"}},
    {"automaton",
     {"'self($list), all($list) $op $(0,9) -> self($entity)'",
      "'all($list) $op $(2,6), random < 0.8 -> $writes'"}},
    {"guarded",
     {"'self(a), $simple -> self(b)'", "'self(a|b), $around(c) $op $(0,2) -> self(a|b)'",
      "'self(c) == 0, $around(out) $op 1 -> self(a)'", "'self($list), $simple -> self($choice)'"}},
    {"rules",
     {"'$condition -> $writes'", "'$condition, $simple -> $writes', '$condition -> $writes'",
      "'$simple, fits(hut|bar) -> stamp(hut:2|bar)'", "'$condition -> stamp(bar), $writes'",
      "'-> self($entity)'"}},
    {"simple",
     {"$around($list)", "self($list)", "$around($list) $op $(0,4)", "$around($list) $op $(0,4)",
      "$(0,9) $op $around($list)", "$around($list) $op $around($list)", "big($list) $op $(0,20)",
      "random $op 0.$(0,99)", "random < 0.$(1,9)", "percent $op 0.$(0,9)", "rpercent $op 0.5",
      "$entity $op $entity", "$entity $op $(0,60)", "all($list) $op 2.5"}},
    {"condition",
     {"$simple", "$estimator $op $estimator", "$estimator $op $(0,5)", "isOdd($estimator)",
      "isEven($estimator)", "isSingular($estimator)", "isConnected($inner)", "$estimator"}},
    {"heuristics",
     {"$estimator", "$estimator, $estimator", "dist($list)", "$around($list), dist($inner)",
      "-dist($inner)", "dist($entity), $estimator"}},
    {"estimator",
     {"$around($list)", "$around($list)", "dist($list)", "minDist($entity)", "maxDist($inner)",
      "avgDist($inner)", "$walk($steps, $entity, $inner)", "noise$(1,5)", "map.noise", "random",
      "cpercent", "complete", "$global", "map.$entity", "($estimator $arithmetic $estimator)",
      "$estimator $arithmetic $(0,3)"}},
    {"global", {"$entity", "entity", "areas($inner)", "path($entity, $entity, $inner)"}},
    {"walk", {"minDist", "minDist", "maxDist", "avgDist"}},
    {"arithmetic", {"+", "-", "*", "/", "%"}},
    {"op", {"<", ">", "<=", ">=", "==", "!="}},
    {"writes",
     {"self($choice)", "self($choice)", "$around($choice)", "$around($choice), $around($choice)"}},
    {"around",
     {"self", "all", "all", "plus", "plus", "left", "down", "horz", "vert", "knight", "shift",
      "far"}},
    {"entity", {"a", "b", "c"}},
    {"choice",
     {"$entity", "$entity", "$entity", "a|b", "a:$(1,9)|b:$(0,9)|c:0.5", "any", "unknown"}},
    {"inner", {"$entity", "$entity", "$entity|$entity", "$entity|unknown"}},
    {"list", {"$inner", "$inner", "$inner", "$inner", "out", "$entity|out", "any", "entity"}},
    {"first", {"self(a|b|c)", "self(a:9|b:9|c|unknown)", "self(a:60|b|c)", "self(a|b)"}},
    {"body",
     {"entities: $entities, $regions $require "
      "neighborhoods: {knight: '01010,10001,00200,10001,01010', shift: '31,11',"
      "  far: [[-$(2,18), 0], [1, $(0,6)]], big: '11111,11111,11311,11111,11111'},"
      "prefabs: {hut: {rows: ['aa ', 'a*a'], legend: {a: a, '*': 'b|c'}, on: 'a|b', rotate: true},"
      "  bar: {rows: ['cb'], legend: {b: b, c: c}, mirror: true}},"
      "explorers: [{rules: ['-> $first']}, $explorers]"}},
};

static void expand(tw_buffer *script, tw_random *random, const char *text);

static void expand_name(tw_buffer *script, tw_random *random, const char *name, size_t length) {
    for (size_t row = 0; row < TW_COUNT(grammar); row++) {
        if (strlen(grammar[row].name) == length && strncmp(grammar[row].name, name, length) == 0) {
            uint32_t count = 0;
            while (grammar[row].alternatives[count] != NULL) {
                count++;
            }
            expand(script, random, grammar[row].alternatives[tw_random_below(random, count)]);
            return;
        }
    }
    fail_msg("the grammar lacks %.*s", (int)length, name);
}

static void expand(tw_buffer *script, tw_random *random, const char *text) {
    for (const char *mark = strchr(text, '$'); mark != NULL; mark = strchr(text, '$')) {
        tw_buffer_add(script, text, (size_t)(mark - text));
        if (mark[1] == '(') {
            char *end = NULL;
            int low = (int)strtol(mark + 2, &end, 10);
            int high = (int)strtol(end + 1, &end, 10);
            tw_buffer_printf(script, "%d", tw_random_between(random, low, high));
            text = end + 1;
        } else {
            size_t length = strspn(mark + 1, "abcdefghijklmnopqrstuvwxyz_");
            expand_name(script, random, mark + 1, length);
            text = mark + 1 + length;
        }
    }
    tw_buffer_text(script, text);
}

tw_buffer random_script(tw_random *random, bool of_2017) {
    tw_buffer script = {0};
    expand(&script, random,
           of_2017 ? "{metadata: {dimension: '$size'}, $body}"
                   : "{metadata: {min: '$size'}, $body}");
    return script;
}
