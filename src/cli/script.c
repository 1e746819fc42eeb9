#include "cli/script.h"

#include "cli/console.h"
#include "io/file.h"

tw_status cli_compile_script(const char *path, tw_program **program, tw_error *error) {
    *program = NULL;
    tw_buffer text = {0};
    tw_status status = tw_file_read(path, TW_MAX_SCRIPT_BYTES, &text, error);
    if (status == TW_OK) {
        tw_read_options options = cli_read_options(path);
        status = tw_program_compile(text.data, text.length, &options, program, error);
    }
    tw_buffer_release(&text);
    return status;
}
