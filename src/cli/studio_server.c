#include "cli/studio_server.h"

#include "base/memory.h"
#include "cli/http.h"
#include "cli/studio_page.h"
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <unistd.h>

// The browser keeps saved text by address, so the usual port should stay the same.
#define USUAL_PORT 8420
#define KEY_DIGITS 32

struct cli_studio_server {
    cli_page page;
    cli_session session;
    cli_http *http;
    char key[KEY_DIGITS + 1]; // keeps the machine's other users out of the session
    char address[128];
    bool may_open;
};

static bool is_session_path(const cli_studio_server *server, const char *path) {
    static const char prefix[] = "/session/";
    if (!server->session.get || strncmp(path, prefix, strlen(prefix)) != 0 ||
        strlen(path) != strlen(prefix) + KEY_DIGITS) {
        return false;
    }
    unsigned difference = 0; // the time taken must not tell how many digits were right
    for (size_t i = 0; i < KEY_DIGITS; i++) {
        difference |= (unsigned char)(path[strlen(prefix) + i] ^ server->key[i]);
    }
    return difference == 0;
}

static void serve_session(const cli_session *session, const cli_http_request *request,
                          cli_http_reply *reply) {
    if (request->post &&
        !(session->post && session->post(request->body, request->length, session->user))) {
        cli_http_refuse(reply, 409, "The session is not waiting for that.");
        return;
    }
    reply->type = "application/json";
    session->get(&reply->body, session->user);
}

static void serve(const cli_http_request *request, cli_http_reply *reply, void *user) {
    const cli_studio_server *server = user;
    if (is_session_path(server, request->path)) {
        serve_session(&server->session, request, reply);
        return;
    }
    const cli_page_file *file = NULL;
    if (request->path[0] == '/' && !request->post) {
        file = cli_page_find(&server->page, request->path[1] ? request->path + 1 : "index.html");
    }
    if (!file) {
        cli_http_refuse(reply, 404, "The studio has no such file or session.");
        return;
    }
    reply->type = file->type;
    tw_buffer_add(&reply->body, file->contents.data, file->contents.length);
}

static tw_status draw_key(cli_studio_server *server, tw_error *error) {
    uint64_t bits[2];
    if (getentropy(bits, sizeof bits) != 0) {
        return tw_fail(error, TW_ERROR_SYSTEM, "cannot draw a session key: %s", strerror(errno));
    }
    snprintf(server->key, sizeof server->key, "%016" PRIx64 "%016" PRIx64, bits[0], bits[1]);
    return TW_OK;
}

static tw_status start(cli_studio_server *server, const cli_call *call, tw_error *error) {
    int port = (int)cli_integer(call, "port", USUAL_PORT, 0, UINT16_MAX);
    server->may_open = !cli_has(call, "no-open");
    TW_TRY(cli_page_load(&server->page, cli_text(call, "page", NULL), error));
    TW_TRY(draw_key(server, error));
    TW_TRY(cli_http_start(port, !cli_has(call, "port"), serve, server, &server->http, error));
    bool keyed = server->session.get != NULL;
    snprintf(server->address, sizeof server->address, "http://127.0.0.1:%d/%s%s%s",
             cli_http_port(server->http), server->session.entry, keyed ? "#session=" : "",
             keyed ? server->key : "");
    return TW_OK;
}

tw_status cli_studio_server_start(const cli_call *call, const cli_session *session,
                                  cli_studio_server **server, tw_error *error) {
    *server = tw_allocate(NULL, 1, sizeof **server);
    if (!*server) {
        return tw_fail_memory(error);
    }
    (*server)->session = *session;
    tw_status status = start(*server, call, error);
    if (status != TW_OK) {
        cli_studio_server_stop(*server);
        *server = NULL;
    }
    return status;
}

const char *cli_studio_server_address(const cli_studio_server *server) {
    return server->address;
}

void cli_studio_server_open(const cli_studio_server *server) {
    bool has_desktop = getenv("DISPLAY") || getenv("WAYLAND_DISPLAY");
    posix_spawn_file_actions_t quiet;
    if (!server->may_open || !has_desktop || posix_spawn_file_actions_init(&quiet) != 0) {
        return;
    }
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        posix_spawn_file_actions_addopen(&quiet, stream, "/dev/null", O_RDWR, 0);
    }
    // In a session of its own, the browser outlives the Ctrl-C that ends this command.
    char *arguments[] = {"setsid", "--fork", "xdg-open", (char *)server->address, NULL};
    pid_t child;
    if (posix_spawnp(&child, arguments[0], &quiet, NULL, arguments, environ) == 0) {
        waitpid(child, NULL, 0);
    }
    posix_spawn_file_actions_destroy(&quiet);
}

void cli_studio_server_stop(cli_studio_server *server) {
    if (server) {
        cli_http_stop(server->http);
        cli_page_release(&server->page);
        tw_release(NULL, server);
    }
}
