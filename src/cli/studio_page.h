// The files of the built page. They are read once, so no request ever names a path on the disk.
#ifndef TW_CLI_STUDIO_PAGE_H
#define TW_CLI_STUDIO_PAGE_H

#include "base/buffer.h"

typedef struct cli_page_file {
    char name[256];
    const char *type;
    tw_buffer contents;
} cli_page_file;

// Start with `{0}`, and release it also after a failure.
typedef struct cli_page {
    cli_page_file *files;
    size_t count, capacity;
} cli_page;

// Reads `folder`, or with NULL the page that was installed or built beside this command.
tw_status cli_page_load(cli_page *page, const char *folder, tw_error *error);
const cli_page_file *cli_page_find(const cli_page *page, const char *name); // NULL if absent
void cli_page_release(cli_page *page);

#endif
