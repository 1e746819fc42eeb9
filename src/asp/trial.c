// Joins the derived program and the user's rules, and takes clingo's complaints back to their
// files.
#include "asp/generator.h"

#include <string.h>

static int count_lines(const tw_buffer *text) {
    int lines = 0;
    for (size_t i = 0; i < text->length; i++) {
        lines += text->data[i] == '\n';
    }
    return lines;
}

void tw_asp_compose(const tw_asp_generator *generator, const tw_trial *trial, tw_buffer *out,
                    int first_lines[TW_MAX_RULE_FILES]) {
    tw_program_parts parts = {&generator->set, trial->sketch, trial->omitted,
                              .balance = !trial->omitted,
                              .all_distances = generator->uses_distance};
    tw_asp_program_write(&parts, out);
    for (int i = 0; i < generator->file_count; i++) {
        tw_buffer_text(out, "\n%%% Added rules\n\n#program base.\n");
        first_lines[i] = count_lines(out) + 1;
        if (!trial->omitted || !trial->omitted[generator->set.rule_count + i]) {
            tw_buffer_add(out, generator->files[i].text, generator->files[i].length);
            tw_buffer_char(out, '\n');
        }
    }
}

// Turns a place in the program into one in a file. NULL if it is in the derived part.
static const tw_source *locate(const tw_asp_generator *generator, const int *first_lines,
                               tw_error *message) {
    int index = generator->file_count - 1;
    while (index >= 0 && first_lines[index] > message->line) {
        index--;
    }
    if (index < 0) {
        message->line = message->column = 0;
        return NULL;
    }
    const tw_source *file = &generator->files[index];
    size_t offset = 0;
    for (int line = first_lines[index]; line < message->line && offset < file->length; line++) {
        offset += strcspn(file->text + offset, "\n") + 1;
    }
    offset += message->column > 0 ? (size_t)message->column - 1 : 0;
    // A missing full stop shows only after the file has ended.
    while (offset > 0 &&
           (offset > file->length || (!file->text[offset + strspn(file->text + offset, " \n")] &&
                                      strchr(" \n", file->text[offset - 1])))) {
        offset--;
    }
    tw_source_locate(file, offset, message);
    return file;
}

static void pass_on_warnings(const tw_asp_generator *generator, const int *first_lines,
                             const char *messages) {
    tw_error warning;
    for (int count = 0; count < 20 && tw_clingo_next_message(&messages, "info", &warning);
         count++) {
        const tw_source *file = locate(generator, first_lines, &warning);
        if (file && file->options.on_warning) {
            file->options.on_warning(&warning, file->options.user);
        }
    }
}

tw_status tw_asp_try(const tw_asp_generator *generator, const tw_trial *trial, tw_answer *answer,
                     tw_error *error) {
    tw_buffer program = {0};
    int first_lines[TW_MAX_RULE_FILES] = {0};
    tw_asp_compose(generator, trial, &program, first_lines);
    const tw_asp_options *options = &generator->options;
    tw_clingo clingo = {options->clingo, options->should_cancel, options->user};
    tw_status status = tw_clingo_solve(&clingo, &program, trial->conflicts, answer, error);
    tw_buffer_release(&program);
    if (status == TW_ERROR_INPUT && error) {
        locate(generator, first_lines, error);
    }
    if (status == TW_OK && !trial->omitted && !atomic_exchange(generator->has_warned, true)) {
        pass_on_warnings(generator, first_lines, answer->messages);
    }
    return status;
}
