// What the WebAssembly module shares with JavaScript, which calls the public API directly and
// relies on this folder for whatever would need the layout of a struct.
#ifndef TW_JS_HOST_H
#define TW_JS_HOST_H

#include "base/json_writer.h"
#include <tilewright/level.h>

// Exports are declared for their one caller, in src/exports.ts.
#pragma clang diagnostic ignored "-Wmissing-prototypes"
#define JS_EXPORT __attribute__((visibility("default")))

#ifdef __wasm__
#define JS_IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#else
#define JS_IMPORT(name) // for linters and editors
#endif

JS_IMPORT("warning") void js_on_warning(const tw_error *warning, void *user);
JS_IMPORT("step") void js_on_step(const tw_level *level, int explorer, void *user);
JS_IMPORT("shouldCancel") bool js_should_cancel(void *user);

// A reply is text that lasts until the next one begins. Ending gives NULL if memory ran out.
tw_json_writer js_reply_begin(void);
const char *js_reply_end(void);

#endif
