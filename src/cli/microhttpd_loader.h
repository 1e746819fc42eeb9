// libmicrohttpd, loaded on first use: it brings GnuTLS, which would slow every command's start.
#ifndef TW_CLI_MICROHTTPD_LOADER_H
#define TW_CLI_MICROHTTPD_LOADER_H

#include "base/error.h"
#include <microhttpd.h>

typedef struct cli_microhttpd {
    __typeof__(MHD_start_daemon) *start_daemon;
    __typeof__(MHD_stop_daemon) *stop_daemon;
    __typeof__(MHD_lookup_connection_value) *lookup_connection_value;
    __typeof__(MHD_create_response_from_buffer) *create_response_from_buffer;
    __typeof__(MHD_add_response_header) *add_response_header;
    __typeof__(MHD_queue_response) *queue_response;
    __typeof__(MHD_destroy_response) *destroy_response;
} cli_microhttpd;

// The library then stays until the process ends.
tw_status cli_microhttpd_load(cli_microhttpd *functions, tw_error *error);

#endif
