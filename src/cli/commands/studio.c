#include "base/json_writer.h"
#include "base/source.h"
#include "cli/console.h"
#include "cli/studio_server.h"
#include "io/file.h"
#include <stdio.h>
#include <string.h>
#include <tilewright/marahel.h>
#include <time.h>

#define PAUSE_NANOSECONDS 100000000L

// The script need not compile: mending it is what the studio is for.
static tw_status describe_script(const char *path, tw_buffer *json, tw_error *error) {
    tw_buffer bytes = {0};
    tw_source source = {0};
    tw_read_options options = cli_read_options(path);
    tw_status status = tw_file_read(path, TW_MAX_SCRIPT_BYTES, &bytes, error);
    if (status == TW_OK) {
        status = tw_source_open(&source, bytes.data, bytes.length, TW_MAX_SCRIPT_BYTES, "script",
                                &options, error);
    }
    if (status == TW_OK) {
        const char *slash = strrchr(path, '/');
        tw_json_writer writer = {.out = json};
        tw_json_begin_object(&writer, NULL);
        tw_json_put_string(&writer, "name",
                           strcmp(path, "-") == 0 ? "untitled.json"
                           : slash                ? slash + 1
                                                  : path);
        tw_json_put_string(&writer, "text", source.text);
        tw_json_end_object(&writer);
        status = tw_buffer_status(json, error);
    }
    tw_source_close(&source);
    tw_buffer_release(&bytes);
    return status;
}

static void get_script(tw_buffer *json, void *user) {
    const tw_buffer *description = user;
    tw_buffer_add(json, description->data, description->length);
}

static tw_status serve_until_interrupted(const cli_call *call, const cli_session *session,
                                         tw_error *error) {
    cli_studio_server *server;
    cli_catch_interrupts();
    TW_TRY(cli_studio_server_start(call, session, &server, error));
    puts(cli_studio_server_address(server));
    fflush(stdout);
    cli_note("the studio is running; Ctrl-C stops it");
    cli_studio_server_open(server);
    while (!cli_interrupted(NULL)) {
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    cli_studio_server_stop(server);
    return TW_OK;
}

static tw_status run(const cli_call *call, tw_error *error) {
    tw_buffer script = {0};
    cli_session session = {.entry = "", .user = &script};
    tw_status status = TW_OK;
    if (cli_operand_count(call) > 0) {
        session.get = get_script;
        status = describe_script(cli_operand(call, 0), &script, error);
    }
    if (status == TW_OK) {
        status = serve_until_interrupted(call, &session, error);
    }
    tw_buffer_release(&script);
    return status;
}

static const cli_option options[] = {CLI_STUDIO_OPTIONS, {0}};

const cli_command cli_studio = {
    .name = "studio",
    .operands = "[SCRIPT]",
    .max_operands = 1,
    .summary = "edit scripts and play levels in the browser",
    .details = "Serves the studio on 127.0.0.1, prints its address and opens it. With a script, "
               "the studio starts from a copy of it; the file itself is never changed.",
    .examples = "tilewright studio\n"
                "tilewright studio examples/cave.json --port 9000",
    .options = options,
    .run = run,
};
