// An HTTP server for the user's own browser. It listens on loopback only, and turns away requests
// that other sites make through that browser, by their Host and Origin.
#ifndef TW_CLI_HTTP_H
#define TW_CLI_HTTP_H

#include "base/buffer.h"

#define CLI_HTTP_MAX_BODY 4096

typedef struct cli_http_request {
    bool post; // or else GET or HEAD
    const char *path;
    const char *body;
    size_t length;
} cli_http_request;

typedef struct cli_http_reply {
    unsigned status;
    const char *type;
    tw_buffer body;
} cli_http_reply;

// Runs on the server's one thread.
typedef void cli_http_handler(const cli_http_request *request, cli_http_reply *reply, void *user);

// Makes `reply` a line of plain text.
void cli_http_refuse(cli_http_reply *reply, unsigned status, const char *reason);

typedef struct cli_http cli_http;

// Port 0 is any free one. So is a port that is taken, if `or_any`.
tw_status cli_http_start(int port, bool or_any, cli_http_handler *handler, void *user,
                         cli_http **server, tw_error *error);
int cli_http_port(const cli_http *server);
void cli_http_stop(cli_http *server); // NULL does nothing

#endif
