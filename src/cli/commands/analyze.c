#include "cli/command.h"
#include "cli/console.h"
#include "cli/script.h"
#include "io/file.h"
#include "pipelines/analysis/comparison.h"
#include "pipelines/analysis/csv.h"
#include "pipelines/analysis/report.h"
#include <string.h>

#define MAX_SCRIPTS 256
#define MAX_COUNT 1000000000000

enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV, FORMAT_HTML };

typedef struct analyze_job {
    tw_analysis_options options;
    int format;
    const char *output;
    const char *open_list;
    size_t count;
    const char *paths[MAX_SCRIPTS];
    const char *names[MAX_SCRIPTS];
    tw_program *programs[MAX_SCRIPTS];
    tw_entity_set open[MAX_SCRIPTS];
    tw_analysis *analyses[MAX_SCRIPTS];
    tw_arena arena;
    tw_level_csv csv;
    cli_progress progress;
    size_t current;
} analyze_job;

static void show_progress(uint64_t done, uint64_t total, void *user) {
    analyze_job *job = user;
    cli_progress_update(job->current * total + done, job->count * total, &job->progress);
}

static tw_status write_row(const tw_measured_level *level, void *user, tw_error *error) {
    return tw_level_csv_add(&((analyze_job *)user)->csv, level, error);
}

static void read_options(const cli_call *call, analyze_job *job) {
    job->count = (size_t)cli_operand_count(call);
    if (job->count > MAX_SCRIPTS) {
        cli_usage_error(call, "at most %d scripts can be compared at once", MAX_SCRIPTS);
    }
    job->output = cli_text(call, "output", NULL);
    job->open_list = cli_text(call, "open", NULL);
    job->format = cli_format(call);
    tw_analysis_options *options = &job->options;
    *options = tw_analysis_options_default();
    options->count = (uint64_t)cli_integer(call, "count", (int64_t)options->count, 1, MAX_COUNT);
    cli_size(call, "size", &options->width, &options->height);
    options->threads = cli_threads(call);
    options->on_level = job->format == FORMAT_CSV ? write_row : NULL;
    options->on_warning = cli_report;
    options->on_progress = show_progress;
    options->should_cancel = cli_interrupted;
    options->user = job;
    job->progress.label = "levels";
}

// A script goes by its file's name, without folder or extension; by its path if two would clash.
static tw_status name_scripts(analyze_job *job, tw_error *error) {
    bool clash = false;
    for (size_t index = 0; index < job->count; index++) {
        const char *slash = strrchr(job->paths[index], '/');
        const char *name = slash ? slash + 1 : job->paths[index];
        const char *dot = strrchr(name, '.');
        size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
        job->names[index] = tw_arena_text(&job->arena, name, length);
        if (!job->names[index]) {
            return tw_fail_memory(error);
        }
        for (size_t earlier = 0; earlier < index; earlier++) {
            clash |= strcmp(job->names[earlier], job->names[index]) == 0;
        }
    }
    if (clash) {
        memcpy(job->names, job->paths, sizeof job->names);
    }
    return TW_OK;
}

static tw_status load_scripts(const cli_call *call, analyze_job *job, tw_error *error) {
    for (size_t index = 0; index < job->count; index++) {
        const char *path = cli_operand(call, (int)index);
        job->paths[index] = tw_file_name(path);
        TW_TRY(cli_compile_script(path, &job->programs[index], error));
    }
    if (job->open_list) {
        TW_TRY(tw_programs_select(job->programs, job->paths, job->count, job->open_list, job->open,
                                  error));
    }
    return name_scripts(job, error);
}

// Says what could make the figures misleading.
static void warn_of(const analyze_job *job, const tw_analysis *analysis) {
    tw_buffer text = {0};
    tw_distribution open = tw_analysis_metric(analysis, TW_METRIC_OPEN_SHARE);
    if (analysis->levels < analysis->count) {
        tw_analysis_describe_failures(analysis, &text);
    } else if (!job->open_list && (open.min == 1 || open.max == 0)) {
        tw_buffer_printf(&text, "%s tile counts as open; name the open entities with --open",
                         open.min == 1 ? "every" : "no");
    }
    if (text.length > 0 && !text.failed) {
        tw_error warning;
        tw_fail_in(&warning, TW_OK, job->paths[job->current], "%s", text.data);
        cli_report(&warning, NULL);
    }
    tw_buffer_release(&text);
}

static tw_status analyze_all(analyze_job *job, tw_error *error) {
    for (size_t index = 0; index < job->count; index++) {
        job->current = index;
        job->options.name = job->names[index];
        job->options.open = job->open_list ? &job->open[index] : NULL;
        if (job->format == FORMAT_CSV) {
            tw_level_csv_begin_script(&job->csv, job->names[index], job->programs[index]);
        }
        TW_TRY(
            tw_analysis_create(job->programs[index], &job->options, &job->analyses[index], error));
        warn_of(job, job->analyses[index]);
    }
    return TW_OK;
}

static tw_status stream_levels(analyze_job *job, tw_error *error) {
    tw_status status = tw_level_csv_open(&job->csv, job->output, job->programs, job->count, error);
    if (status == TW_OK) {
        status = analyze_all(job, error);
    }
    return tw_level_csv_close(&job->csv, status, error);
}

static tw_status render(analyze_job *job, tw_buffer *out, tw_error *error) {
    TW_TRY(analyze_all(job, error));
    if (job->format == FORMAT_TEXT) {
        TW_TRY(tw_analyses_to_text(job->analyses, job->count, out, error));
    } else if (job->format == FORMAT_HTML) {
        TW_TRY(tw_analyses_to_html(job->analyses, job->count, out, error));
    } else {
        tw_analyses_to_json(job->analyses, job->count, out);
    }
    return tw_buffer_status(out, error);
}

// The file is opened first, so that a bad path costs no run.
static tw_status summarize(analyze_job *job, tw_error *error) {
    tw_output *output = NULL;
    TW_TRY(tw_output_open(job->output, &output, error));
    tw_buffer out = {0};
    tw_status status = render(job, &out, error);
    if (status == TW_OK) {
        status = tw_output_write(output, out.data, out.length, error);
    }
    tw_buffer_release(&out);
    return tw_output_close(output, status, error);
}

static tw_status run(const cli_call *call, tw_error *error) {
    analyze_job job = {0};
    read_options(call, &job);
    tw_status status = load_scripts(call, &job, error);
    if (status == TW_OK) {
        job.options.seed = cli_seed(call);
        cli_catch_interrupts();
        status = job.format == FORMAT_CSV ? stream_levels(&job, error) : summarize(&job, error);
    }
    for (size_t index = 0; index < job.count; index++) {
        tw_analysis_destroy(job.analyses[index]);
        tw_program_destroy(job.programs[index]);
    }
    tw_arena_release(&job.arena);
    return status;
}

static const cli_option options[] = {
    {"count", 'n', "N", "levels of each script (default: 1000)"},
    CLI_OPTION_SEED,
    {"size", 0, "WxH", "the size of every level (default: the script's)"},
    {"open", 0, "LIST", "the open entities, as in empty,player (default: all but walls)"},
    {"format", 'f', "text|json|csv|html",
     "a table, its figures, a row for each level, or a report (default: by --output, or text)"},
    CLI_OPTION_JSON,
    {"output", 'o', "PATH", "the file to write (default: stdout)"},
    CLI_OPTION_THREADS,
    {0},
};

const cli_command cli_analyze = {
    .name = "analyze",
    .operands = "SCRIPT...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "measure many levels of each script, and compare the scripts",
    .details = "Measures the share of each entity, open areas, isolated elements, entropy, the "
               "longest path, dead ends, and how much levels differ. The HTML report adds "
               "expressive range heat maps, box plots, and typical and extreme levels with their "
               "seeds. Without --open, an entity is open unless its name has one of the words "
               "solid, wall, rock, mountain, tree, hedge, water, lava or void.",
    .examples = "tilewright analyze examples/cave.json\n"
                "tilewright analyze examples/paper/*.json -o report.html\n"
                "tilewright analyze examples/island.json --open sand,grass -n 100000 -o levels.csv",
    .options = options,
    .run = run,
};
