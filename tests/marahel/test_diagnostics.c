// Errors and warnings. In each script here, a '^' stands before the place that must be pointed at.
#include "marahel/scripts.h"

#include <string.h>

#define START "{metadata: {min: 9}, " ENTITIES ", "
#define EXPLORER(members) START "explorers: [{" members "}]}"
#define RULE(rule) EXPLORER("rules: [\"" rule "\"]")

static void assert_points_at(const tw_error *error, const char *marked, const char *message) {
    int line = 1;
    int column = 1;
    for (; *marked != '^'; marked++) {
        line += *marked == '\n';
        column = *marked == '\n' ? 1 : column + ((*marked & 0xC0) != 0x80);
    }
    assert_contains(error->message, message);
    assert_string_equal(error->file, "test.json");
    if (error->line != line || error->column != column) {
        fail_msg("'%s' is at %d:%d, not %d:%d", error->message, error->line, error->column, line,
                 column);
    }
}

static tw_status start_unmarked(session *run, const char *marked) {
    const char *mark = strchr(marked, '^');
    return try_start(run, "%.*s%s", (int)(mark - marked), marked, mark + 1);
}

static void test_errors(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {RULE("self(^soild) -> self(empty)"), "unknown entity 'soild'; did you mean 'solid'?"},
        {RULE("self(any) -> self(solid|^wter:2)"), "did you mean 'water'?"},
        {RULE("^al(solid) > 1 -> self(empty)"), "unknown neighborhood 'al'; did you mean 'all'?"},
        {RULE("^mindist(solid) > 1 -> self(empty)"), "'minDist'"},
        {RULE("minDist(^plsu, solid) > 1 -> self(empty)"), "'plus'"},
        {RULE("^randm < 0.5 -> self(empty)"), "did you mean 'random'?"},
        {RULE("map.^watr < 5 -> self(empty)"), "did you mean 'water'?"},
        {RULE("-> ^slef(empty)"), "did you mean 'self'?"},
        {RULE("\\u0073elf(any) \xE2\x86\x92\\tself(^x)"), "unknown entity 'x'"},
        {RULE("self(any),\n  plus(^'a b') -> self(empty)"), "unknown entity 'a b'"},
        {RULE("self(any)^"), "'->'"},
        {RULE("self(any) ->^"), "what to write"},
        {RULE("self(any ^-> self(empty)"), "expected ')', but found '->'"},
        {RULE("self(solid ^empty) -> self(empty)"), "expected ')'"},
        {RULE("self(^) -> self(empty)"), "expected an entity"},
        {RULE("plus ^> 2 -> self(empty)"), "expected '('"},
        {RULE("water > ^-> self(empty)"), "expected an entity or estimator"},
        {RULE("1 < water ^< 3 -> self(empty)"), "another condition"},
        {RULE("-> self(empty) ^self(water)"), "another executer"},
        {RULE("random < ^0,4 -> self(empty)"), "write 0.4 with a decimal point"},
        {RULE("^0,25 > random -> self(empty)"), "write 0.25 with"},
        {RULE("random<^10,5*complete -> self(empty)"), "write 10.5 with"},
        {START "require: ['water / any > ^0,3']}", "write 0.3 with"},
        {EXPLORER("type: wide, parameters: {heuristics: 'noise * ^0,5'}, rules: []"), "0.5 with"},
        {RULE("-> self(solid:^0,5|empty)"), "decimal point"},
        {RULE("-> ^solid"), "write self(solid)"},
        {RULE("plus(solid^, empty) -> self(solid)"), "with '|'"},
        {RULE("isConnected ^-> self(solid)"), "expected '('"},
        {RULE("isConnected(empty^, water) -> self(solid)"), "with '|'"},
        {RULE("^noise(3) > 0 -> self(solid)"), "noise3"},
        {RULE("^less(water, 3) -> self(solid)"), "a < b"},
        {RULE("water ^&& solid -> self(solid)"), "',' joins"},
        {RULE("water ^|| solid -> self(solid)"), "two rules"},
        {RULE("water^|solid > 3 -> self(solid)"), "a + b"},
        {RULE("^!water -> self(solid)"), "== 0"},
        {RULE("water ^=> self(solid)"), "the arrow is"},
        {EXPLORER("region: {rects: [^1, 0, 2, 1]}, rules: []"), "[[x, y, width, height]]"},
        {START "require: ^{water: 1}}", "list of conditions"},
        {START "neighborhoods: {n: [^{x: 1}]}}", "or points"},
        {START "neighborhoods: {n: '[(1,1), ^(2)]'}}", "expected a point"},
        {"{metadata: {min: 9}, entities: [^{name: a}]}", "for details"},
        {RULE("-> self(^out)"), "outside the region"},
        {RULE("-> self(solid:^-1)"), "weight"},
        {RULE("-> self(^solid:0)"), "every weight"},
        {RULE("-> stamp(^hut)"), "unknown prefab 'hut'; the script defines none"},
        {RULE("path(solid, empty^) -> self(empty)"), "may cross"},
        {EXPLORER("type: ^drunkk, rules: []"), "did you mean 'drunk'?"},
        {EXPLORER("region: '0,^mpa', rules: []"), "did you mean 'map'?"},
        {EXPLORER("region: '^3-3', rules: []"), "range is empty"},
        {EXPLORER("region: ^{name: some}, rules: []"), "'number' is missing"},
        {EXPLORER("region: {name: specific, rects: [^[1, 2, 3]]}, rules: []"),
         "expected 4 numbers"},
        {EXPLORER("region: {border: ^'3,1'}, rules: []"), "write \"1,3\""},
        {EXPLORER("region: {borderType: ^warp}, rules: []"), "'wrap'"},
        {EXPLORER("parameters: {replace: ^bufer}, rules: []"), "did you mean 'buffer'?"},
        {EXPLORER("parameters: {repeats: ^'many'}, rules: []"), "number"},
        {EXPLORER("type: drunk, parameters: {directions: '^pus'}, rules: []"), "'plus'"},
        {EXPLORER("type: connector, parameters: {type: ^shrot}, rules: []"), "'short'"},
        {EXPLORER("type: wide, parameters: {heuristics: 'noise, dist(^emty)'}, rules: []"),
         "'empty'"},
        {EXPLORER("rules: [^[]]"), "string"},
        {START "explorers: [^{type: horz}]}", "'rules' is missing"},
        {START "require: ['water > 1, ^all(solid) > 1']}", "finished level"},
        {START "regions: {type: ^bps}}", "'bsp'"},
        {START "regions: {type: bsp, parameters: {min: 5, max: ^4x9}}}", "below the least"},
        {START "neighborhoods: {n: '010,1^41'}}", "0 or 1"},
        {START "neighborhoods: {n: ^'111'}}", "no centre"},
        {START "neighborhoods: {n: ['121', '1^31']}}", "second centre"},
        {START "neighborhoods: {plus: [\"010\",\n^\"121,\n\"010\"]}}", "closing quote"},
        {START "prefabs: {p: {rows: ['a^x'], legend: {a: solid}}}}", "lacks 'x'"},
        {START "prefabs: {p: {rows: [aa, ^a], legend: {a: solid}}}}", "make them equal"},
        {START "prefabs: {p: {rows: [a], legend: {^ab: solid}}}}", "one character"},
        {"^{" ENTITIES "}", "'metadata' is missing"},
        {"{metadata: {min: ^'9by9'}, " ENTITIES "}", "expected a size"},
        {"{metadata: {min: ^'0x9'}, " ENTITIES "}", "expected a size"},
        {"{metadata: {^min: 9, maxDimension: 9}, " ENTITIES "}", "two dialects"},
        {"{metadata: {min: 9}, entities: [a, b, ^a]}", "already is an entity 'a'"},
        {"{metadata: {min: 9}, entities: ^[]}", "list of entities"},
        {"{metadata: {min: 9}, entities: {a: {color: ^red}}}", "colour"},
        {"{metadata: {min: 9}, entities: {a: {glyph: ^ab}}}", "one printable character"},
        {"{metadata: {min: 9}, entities: {a: {min: ^3, max: 2}}}", "above 'max'"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        session run;
        if (start_unmarked(&run, cases[i][0]) != TW_ERROR_INPUT) {
            fail_msg("no input error in %s", cases[i][0]);
        }
        assert_null(run.program);
        assert_points_at(&run.error, cases[i][0], cases[i][1]);
    }
}

static void test_warnings(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {START "^explorer: []}", "'explorers'"},
        {EXPLORER("parameters: {^repeat: 2}, rules: []"), "'repeats'"},
        {EXPLORER("^repeats: 2, rules: []"), "move it into 'parameters'"},
        {EXPLORER("^rule: 2, rules: []"), "'rules'"},
        {EXPLORER("^require: [], rules: []"), "top level"},
        {EXPLORER("parameters: {^region: all}, rules: []"), "beside its 'type'"},
        {START "^region: {}}", "'regions'"},
        {EXPLORER("region: {name: all, ^number: 2}, rules: []"), "'some'"},
        {EXPLORER("parameters: {repeats: 2, ^iterations: 3}, rules: []"),
         "'repeats' says the same"},
        {EXPLORER("type: random, parameters: {^numberOfTiles: 2}, rules: []"), "0.3 dialect"},
        {EXPLORER("type: agent, parameters: {^lifespan: 2}, rules: []"), "0.3 dialect"},
        {START "prefabs: {p: {rows: [a], legend: {a: ^any}}}}", "'keep'"},
        {EXPLORER("region: {^boarder: 2}, rules: []"), "'border'"},
        {"{metadata: {min: 9}, entities: [^out]}", "built-in meaning"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        session run;
        assert_ok(start_unmarked(&run, cases[i][0]), &run.error);
        assert_int_equal(run.warning_count, 1);
        assert_points_at(&run.warning, cases[i][0], cases[i][1]);
        finish(&run);
    }
}

static void test_unused_parameters_pass_in_silence(void **state) {
    (void)state;
    session run;
    start(&run,
          EXPLORER("parameters: {heuristics: '?', directions: nowhere, change: 7}, rules: []"));
    assert_int_equal(run.warning_count, 0);
    finish(&run);
}

// Each script has `part` repeated, with its number in place of any %d: `most` times is the limit.
static void test_limits(void **state) {
    (void)state;
    static const struct {
        const char *before, *part, *after;
        int most;
        const char *message;
    } cases[] = {
        {"{metadata: {min: 9}, entities: [", "e%d,", "]}", 254, "254 entities"},
        {"{metadata: {min: 9}, entities: [", "e", "]}", 256, "256 bytes"},
        {START "explorers: [", "{rules: []},", "]}", 1024, "1024 explorers"},
        {START "explorers: [{rules: [", "'-> self(solid)',", "]}]}", 1024, "1024 rules"},
        {START "explorers: [{rules: ['", "water,", "-> self(solid)']}]}", 64, "64 conditions"},
        {START "explorers: [{rules: ['->", "self(solid),", "']}]}", 64, "64 executers"},
        {START "explorers: [{rules: ['-> self(solid", "|water", ")']}]}", 99999, "100000 terms"},
        {START "explorers: [{region: [", "%d,", "], rules: []}]}", 4096, "4096 listed regions"},
        {START "require: ['", "-", "water']}", 32, "32 levels of nesting"},
        {START "require: ['water", "+water", "']}", 126, "256 terms"},
        {START "require: [", "water,", "]}", 256, "256 requirements"},
        {START "neighborhoods: {", "n%d: '3',", "}}", 256, "256 neighborhoods"},
        {START "neighborhoods: {n: '2", "1", "'}}", 64, "64 tiles"},
        {START "prefabs: {", "p%d: {rows: [a], legend: {a: solid}},", "}}", 256, "256 prefabs"},
        {START "prefabs: {p: {legend: {a: solid}, rows: [", "a,", "]}}}", 256, "256 rows"},
        {"{" ENTITIES ", metadata: {min: '8192x819", "2", "'}}", 1, "limit"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        tw_buffer parts = {0};
        for (int part = 0; part < cases[i].most; part++) {
            tw_buffer_printf(&parts, cases[i].part, part);
        }
        session run;
        start(&run, "%s%s%s", cases[i].before, parts.data, cases[i].after);
        finish(&run);
        tw_buffer_printf(&parts, cases[i].part, cases[i].most);
        assert_int_equal(try_start(&run, "%s%s%s", cases[i].before, parts.data, cases[i].after),
                         TW_ERROR_LIMIT);
        assert_contains(run.error.message, cases[i].message);
        assert_int_equal(run.error.line, 1);
        tw_buffer_release(&parts);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_errors),
        cmocka_unit_test(test_warnings),
        cmocka_unit_test(test_unused_parameters_pass_in_silence),
        cmocka_unit_test(test_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
