#include "asp/clingo.h"

#include "asp/process.h"
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The conflict budget does not bound grounding, which a user's rules can make endless.
#define MAX_SECONDS 120
#define MAX_GIGABYTES 2
#define MAX_REPORT_BYTES 67108864

// From clasp's ExitCode. The first three add up: 30 is an answer that is known to be the best.
enum {
    EXIT_INTERRUPTED = 1,
    EXIT_SATISFIABLE = 10,
    EXIT_EXHAUSTED = 20,
    EXIT_UNKNOWN = 0,
    EXIT_MEMORY = 33,
    EXIT_ERROR = 65
};

static const tw_json *last_item(const tw_json *array) {
    const tw_json *item = array && array->kind == TW_JSON_ARRAY ? array->first : NULL;
    while (item && item->next) {
        item = item->next;
    }
    return item;
}

tw_status tw_answer_read(const char *report, size_t length, tw_answer *answer, tw_error *error) {
    tw_source source;
    const tw_json *root = NULL;
    tw_status status =
        tw_source_open(&source, report, length, MAX_REPORT_BYTES, "report", NULL, error);
    if (status == TW_OK) {
        status = tw_json_read(&source, &answer->arena, &root, error);
    }
    tw_source_close(&source);
    if (status == TW_ERROR_MEMORY) {
        return status;
    }
    const tw_json *call = last_item(tw_json_find(status == TW_OK ? root : NULL, "Call"));
    answer->atoms = tw_json_find(last_item(tw_json_find(call, "Witnesses")), "Value");
    if (!answer->atoms || answer->atoms->kind != TW_JSON_ARRAY) {
        return tw_fail(error, TW_ERROR_SYSTEM,
                       "clingo's report is not JSON with an answer set; use clingo 5.4 or later, "
                       "and show no strings that hold quotes or backslashes");
    }
    answer->verdict = TW_SATISFIABLE;
    return TW_OK;
}

// Copies the message that starts at `text` as one line, without the places of its notes.
// An empty line ends it.
static void copy_message(const char *text, char *line, size_t size) {
    size_t length = 0;
    for (; *text && strncmp(text, "\n\n", 2) != 0 && length + 1 < size; text++) {
        if (strncmp(text, "\n-:", 3) == 0) {
            text += strcspn(text + 1, " \n");
            continue;
        }
        bool is_blank = (unsigned char)*text <= ' ';
        if (!is_blank) {
            line[length++] = *text;
        } else if (length > 0 && line[length - 1] != ' ') {
            line[length++] = ' ';
        }
    }
    line[length - (length > 0 && line[length - 1] == ' ')] = '\0';
}

// gringo writes "-:LINE:COLUMN-END: KIND: cause", then notes in the same form.
bool tw_clingo_next_message(const char **messages, const char *kind, tw_error *message) {
    char marker[32];
    (void)snprintf(marker, sizeof marker, ": %s: ", kind);
    const char *cause = strstr(*messages, marker);
    if (!cause) {
        return false;
    }
    const char *place = cause;
    while (place > *messages && place[-1] != '\n') {
        place--;
    }
    *messages = cause + strlen(marker);
    bool in_program = strncmp(place, "-:", 2) == 0; // and not in a file that it includes
    char line[600];
    copy_message(in_program ? *messages : place, line, sizeof line);
    tw_fail(message, strcmp(kind, "error") == 0 ? TW_ERROR_INPUT : TW_OK, "clingo says: %s", line);
    if (message && in_program) {
        char *rest;
        message->line = (int)strtol(place + 2, &rest, 10);
        message->column = *rest == ':' ? (int)strtol(rest + 1, NULL, 10) : 1;
    }
    return true;
}

static tw_status explain_failure(const char *command, const tw_process_result *run,
                                 tw_error *error) {
    const char *messages = run->messages.data ? run->messages.data : "";
    if (run->start_error) {
        return tw_fail(error, TW_ERROR_SYSTEM,
                       "cannot run '%s': %s; install clingo (Debian and Ubuntu: apt install "
                       "gringo; others: https://potassco.org/clingo/)",
                       command, strerror(run->start_error));
    }
    if (run->overran || run->exit_code == EXIT_MEMORY || strstr(messages, "bad_alloc")) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "clingo went past its limit of %d CPU seconds or %d GB; use a smaller size, "
                       "or rules that ground to less",
                       MAX_SECONDS, MAX_GIGABYTES);
    }
    if (run->exit_code == EXIT_ERROR && tw_clingo_next_message(&messages, "error", error)) {
        return TW_ERROR_INPUT;
    }
    if (run->signal) {
        return tw_fail(error, TW_ERROR_SYSTEM, "clingo was killed by signal %d; run this again",
                       run->signal);
    }
    if (run->exit_code % EXIT_SATISFIABLE == EXIT_INTERRUPTED && run->exit_code < EXIT_MEMORY) {
        return tw_fail(error, TW_ERROR_SYSTEM,
                       "clingo was interrupted (exit code %d); run this again", run->exit_code);
    }
    char line[600];
    copy_message(messages, line, sizeof line);
    return tw_fail(error, TW_ERROR_SYSTEM, "'%s' failed with exit code %d: %s", command,
                   run->exit_code, *line ? line : "it printed no report; is it clingo?");
}

static tw_status read_outcome(const char *command, const tw_process_result *run, tw_answer *answer,
                              tw_error *error) {
    bool has_report = !run->overran && run->output.data && strstr(run->output.data, "\"Result\"");
    switch (has_report ? run->exit_code : -1) {
    case EXIT_SATISFIABLE:
    case EXIT_SATISFIABLE + EXIT_EXHAUSTED:
        return tw_answer_read(run->output.data, run->output.length, answer, error);
    case EXIT_EXHAUSTED:
        answer->verdict = TW_UNSATISFIABLE;
        return TW_OK;
    case EXIT_UNKNOWN:
        answer->verdict = TW_OUT_OF_EFFORT;
        return TW_OK;
    default:
        return explain_failure(command, run, error);
    }
}

tw_status tw_clingo_solve(const tw_clingo *clingo, const tw_buffer *program, uint64_t conflicts,
                          tw_answer *answer, tw_error *error) {
    *answer = (tw_answer){0};
    TW_TRY(tw_buffer_status(program, error));
    char budget[48];
    (void)snprintf(budget, sizeof budget, "--solve-limit=%" PRIu64, conflicts);
    const char *command = clingo->command ? clingo->command : "clingo";
    const char *arguments[] = {command, "--outf=2", "--quiet=1", TW_CLINGO_HEURISTIC, budget, NULL};
    tw_process_request request = {.arguments = arguments,
                                  .input = program,
                                  .max_seconds = MAX_SECONDS,
                                  .max_memory = (uint64_t)MAX_GIGABYTES << 30,
                                  .max_output = MAX_REPORT_BYTES,
                                  .should_cancel = clingo->should_cancel,
                                  .user = clingo->user};
    tw_process_result run = {0};
    tw_status status = tw_process_run(&request, &run, error);
    if (status == TW_OK) {
        status = read_outcome(command, &run, answer, error);
    }
    if (status == TW_OK) {
        const char *messages = run.messages.data ? run.messages.data : "";
        answer->messages = tw_arena_text(&answer->arena, messages, strlen(messages));
        status = answer->messages ? TW_OK : tw_fail_memory(error);
    }
    tw_process_release(&run);
    return status;
}

void tw_answer_release(tw_answer *answer) {
    tw_arena_release(&answer->arena);
    answer->atoms = NULL;
}
