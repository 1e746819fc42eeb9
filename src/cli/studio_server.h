// The studio's page on loopback, with at most one session: data that the page gets and posts.
#ifndef TW_CLI_STUDIO_SERVER_H
#define TW_CLI_STUDIO_SERVER_H

#include "base/buffer.h"
#include "cli/command.h"

// The rows that a command needs in order to start the server.
// clang-format off
#define CLI_STUDIO_OPTIONS                                                                         \
    {"port", 0, "N", "the page's port on 127.0.0.1; 0 for any (default: 8420, or any if taken)"},  \
    {"no-open", 0, NULL, "print the page's address, but do not open a browser"},                   \
    {"page", 0, "FOLDER", "the built page (default: the one that came with this command)"}
// clang-format on

// Both callbacks run on the server's thread, one request at a time.
typedef struct cli_session {
    const char *entry;                        // the file to open: "" or "rate.html"
    void (*get)(tw_buffer *json, void *user); // NULL if there is no session
    // False refuses `body`. NULL if the session takes nothing.
    bool (*post)(const char *body, size_t length, void *user);
    void *user;
} cli_session;

typedef struct cli_studio_server cli_studio_server;

tw_status cli_studio_server_start(const cli_call *call, const cli_session *session,
                                  cli_studio_server **server, tw_error *error);
const char *cli_studio_server_address(const cli_studio_server *server);
// Opens the address in the user's browser, if there is a desktop and --no-open is absent.
void cli_studio_server_open(const cli_studio_server *server);
void cli_studio_server_stop(cli_studio_server *server); // NULL does nothing

#endif
