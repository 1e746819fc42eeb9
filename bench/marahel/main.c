// Times scripts beside their peers. docs/performance.md has the method and the figures.
#include "base/json.h"
#include "bench.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FILES 8
#define MAX_RECORDED 4096
#define TILEWRIGHT_SECONDS 0.5

static const char usage[] =
    "usage: bench_marahel [--marahel-js FILE] [--rot-js FILE] [--recorded FILE.jsonl]...\n"
    "                     [--only scripts|recorded|scaling|memory|threads]\n";

typedef struct settings {
    const char *marahel, *rot, *only;
    const char *recorded[MAX_FILES];
    int recorded_count;
} settings;

// The peers' microseconds a level, recorded on the machine that docs/performance.md names.
static const struct {
    const char *name;
    double marahel, rot;
} scripts[] = {
    {"cave", 3500, 1300}, {"cave-large", 600000, 175000}, {"digger", 1200, 0}, {"rooms", 2600, 0},
    {"mine", 4900, 0},    {"populate", 6300, 0},
};

static double peer_figure(const char *peer, const char *library, const char *path, double figure) {
    if (library != NULL) {
        time_peer(peer, library, path, &figure, 1);
    }
    return figure;
}

static void report_script(const settings *given, size_t index) {
    tw_buffer path = {0};
    tw_buffer_printf(&path, "%s/scripts/%s.json", BENCH_FOLDER, scripts[index].name);
    tw_buffer text = read_whole_file(path.data);
    tw_program *program = compile(text.data, text.length);
    double peer = peer_figure("marahel", given->marahel, path.data, scripts[index].marahel);
    tw_generator_options options = tw_generator_options_default();
    double usual = time_levels(program, options, TILEWRIGHT_SECONDS);
    options.portable = true;
    double portable = time_levels(program, options, TILEWRIGHT_SECONDS / 4);
    options.interpret = true;
    double interpreted = time_levels(program, options, TILEWRIGHT_SECONDS / 4);
    printf("%-11s %10.1f %9.1f %11.0f %11.0f %7.0fx", scripts[index].name, usual, portable,
           interpreted, peer, peer / usual);
    if (scripts[index].rot != 0) {
        peer = peer_figure("rot", given->rot, path.data, scripts[index].rot);
        printf(" %8.0f %6.0fx", peer, peer / usual);
    }
    printf("\n");
    tw_program_destroy(program);
    tw_buffer_release(&text);
    tw_buffer_release(&path);
}

static void report_scripts(const settings *given) {
    printf("%-11s %10s %9s %11s %11s %8s %8s %7s\n", "us a level", "Tilewright", "portable",
           "interpreter", "Marahel.js", "ratio", "rot.js", "ratio");
    for (size_t i = 0; i < TW_COUNT(scripts); i++) {
        report_script(given, i);
    }
    printf("C written for the cave alone: plain %.1f us, bit-sliced %.1f us.\n",
           time_calls(plain_cave, NULL, TILEWRIGHT_SECONDS),
           time_calls(sliced_cave, NULL, TILEWRIGHT_SECONDS));
    if (given->marahel == NULL) {
        printf("The baseline for Marahel.js is a recorded figure; --marahel-js FILE runs it.\n");
    }
    if (given->rot == NULL) {
        printf("The baseline for rot.js is a recorded figure; --rot-js FILE runs it.\n");
    }
}

// Compiles the member "script" of a line of JSON.
static tw_program *compile_line(const char *line, size_t length) {
    tw_source source;
    tw_arena arena = {0};
    const tw_json *root = NULL;
    tw_error error;
    must(tw_source_open(&source, line, length, TW_MAX_SCRIPT_BYTES, "line", NULL, &error), &error);
    must(tw_json_read(&source, &arena, &root, &error), &error);
    const tw_json *script = tw_json_find(root, "script");
    if (script == NULL || script->kind != TW_JSON_OBJECT) {
        fprintf(stderr, "a recorded line has no \"script\"\n");
        exit(1);
    }
    size_t end = script->next != NULL ? script->next->key_offset
                                      : (size_t)(strrchr(source.text, '}') - source.text);
    while (source.text[end - 1] != '}') {
        end--;
    }
    tw_program *program = compile(source.text + script->offset, end - script->offset);
    tw_arena_release(&arena);
    tw_source_close(&source);
    return program;
}

static int compare_numbers(const void *one, const void *other) {
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

static void print_ratios(const char *name, double *ratios, int count) {
    if (count > 0) {
        qsort(ratios, (size_t)count, sizeof *ratios, compare_numbers);
        printf("%s, %d scripts: median %.0fx, worst %.0fx, best %.0fx.\n", name, count,
               (ratios[(count - 1) / 2] + ratios[count / 2]) / 2, ratios[0], ratios[count - 1]);
    }
}

static void report_recorded(const settings *given) {
    static double ratios[MAX_RECORDED];
    int total = 0;
    for (int file = 0; file < given->recorded_count; file++) {
        const char *path = given->recorded[file];
        tw_buffer text = read_whole_file(path);
        int count =
            time_peer("marahel", given->marahel, path, ratios + total, MAX_RECORDED - total);
        const char *line = text.data;
        for (int i = total; i < total + count; i++) {
            line += strspn(line, "\n");
            tw_program *program = compile_line(line, strcspn(line, "\n"));
            ratios[i] /= time_levels(program, tw_generator_options_default(), 0.02);
            tw_program_destroy(program);
            line += strcspn(line, "\n");
        }
        print_ratios(basename(path), ratios + total, count);
        total += count;
        tw_buffer_release(&text);
    }
    print_ratios("All", ratios, total);
}

static bool read_settings(int count, char **arguments, settings *given) {
    static const struct option options[] = {{"marahel-js", required_argument, NULL, 'm'},
                                            {"rot-js", required_argument, NULL, 'r'},
                                            {"recorded", required_argument, NULL, 'f'},
                                            {"only", required_argument, NULL, 'o'},
                                            {NULL, 0, NULL, 0}};
    for (int option; (option = getopt_long(count, arguments, "", options, NULL)) != -1;) {
        if (option == 'm') {
            given->marahel = optarg;
        } else if (option == 'r') {
            given->rot = optarg;
        } else if (option == 'o') {
            given->only = optarg;
        } else if (option == 'f' && given->recorded_count < MAX_FILES) {
            given->recorded[given->recorded_count++] = optarg;
        } else {
            return false;
        }
    }
    return optind == count && (given->recorded_count == 0 || given->marahel != NULL);
}

static bool wants(const settings *given, const char *part) {
    return given->only == NULL || strcmp(given->only, part) == 0;
}

int main(int count, char **arguments) {
    settings given = {0};
    if (!read_settings(count, arguments, &given)) {
        fprintf(stderr, "%s--recorded needs --marahel-js.\n", usage);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (wants(&given, "scripts")) {
        report_scripts(&given);
    }
    if (wants(&given, "recorded")) {
        report_recorded(&given);
    }
    if (wants(&given, "scaling")) {
        report_scaling();
    }
    if (wants(&given, "memory")) {
        report_memory();
    }
    if (wants(&given, "threads")) {
        report_threads();
    }
    return 0;
}
