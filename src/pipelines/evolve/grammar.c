#include "pipelines/evolve/grammar.h"

#include <stdlib.h>
#include <string.h>
#include <tilewright/level.h>

// {name} is a symbol or a terminal, and {2..5} a whole number. Within one derivation {ground} is
// one entity that is on the map, and {brush} one other entity.
static const struct production {
    const char *symbol;
    uint32_t weight;
    const char *expansion;
} PRODUCTIONS[] = {
    {"fill", 1, "E horz\nR\nA self({entity})\n"},
    {"fill", 2, "E horz\nR\nA self({ground}:{1..9}|{brush}:{1..3})\n"},

    // Place a few, anywhere or in the best place by some estimator.
    {"explorer", 8, "E wide_rand\nP \"changes\": {few}\n{swap}"},
    {"explorer", 3, "E wide_heur\nP \"changes\": {few}\nP \"heuristics\": \"{heuristic}\"\n{swap}"},
    // Scatter, or run a cellular automaton.
    {"explorer", 2, "E horz\nR\nC self({ground})\nC random < {chance}\n{where}A self({brush})\n"},
    {"explorer", 3, "E {sweep}\n{parameters}{swap}"},
    // Dig.
    {"explorer", 1, "E drunk\nP \"tiles\": {tiles}\nP \"change\": {chance}\n{rule}"},
    // Join up.
    {"explorer", 1, "E connect\nP \"entities\": \"{ground}\"\nR\nA self({ground})\n"},
    {"explorer", 1,
     "E connect\nP \"entities\": \"{unbrushed}\"\nR\nC self({brush})\nA self({ground})\n"},
    // Anything else.
    {"explorer", 2, "E {type}\n{parameters}{rule}"},

    {"swap", 3, "R\nC self({ground})\n{where}A self({brush})\n"},
    {"swap", 1, "R\nC self({seen})\n{where}A self({ground})\n"},
    {"rule", 2, "{swap}"},
    {"rule", 1, "R\n{where}{action}"},
    {"where", 3, ""},
    {"where", 4, "{condition}"},
    {"where", 1, "{condition}{condition}"},

    {"condition", 1, "C self({seen})\n"},
    {"condition", 4, "C plus({list}) {comparison} {0..4}\n"},
    {"condition", 3, "C all({list}) {comparison} {0..8}\n"},
    {"condition", 2, "C {neighborhood}({list}) {comparison} {0..2}\n"},
    {"condition", 2, "C {neighborhood}({list}) == 0\n"},
    {"condition", 2, "C dist({seen}) {order} {distance}\n"},
    {"condition", 1, "C dist(out) {order} {0..3}\n"},
    {"condition", 1, "C random < {chance}\n"},
    {"condition", 1, "C {brush} {order} {amount}\n"},
    {"condition", 1, "C noise {order} {sign}0.{0..4}\n"},
    {"list", 4, "{seen}"},
    {"list", 2, "out"},
    {"list", 1, "{seen}|out"},
    {"list", 1, "{seen}|{seen}"},

    {"action", 4, "A self({brush})\n"},
    {"action", 2, "A {neighborhood}({entity})\n"},
    {"action", 1, "A self({ground}:{1..9}|{brush}:{1..3})\n"},

    {"parameters", 2, ""},
    {"parameters", 1, "{parameter}"},
    {"parameter", 3, "P \"repeats\": {2..5}\n"},
    {"parameter", 2, "P \"replace\": \"buffer\"\n"},
    {"parameter", 2, "P \"changes\": {amount}\n"},
    {"parameter", 1, "P \"tiles\": {tiles}\n"},
    {"parameter", 1, "P \"out\": \"{seen}\"\n"},

    {"heuristic", 2, "dist({seen})"},
    {"heuristic", 3, "0 - dist({seen})"},
    {"heuristic", 1, "{neighborhood}({list})"},
    {"heuristic", 1, "0 - {neighborhood}({list})"},

    {"type", 5, "{sweep}"},
    {"type", 1, "narrow_rand"},
    {"type", 1, "drunk"},
    {"sweep", 2, "horz"},
    {"sweep", 1, "vert"},
    {"sweep", 2, "wide_rand"},

    {"few", 3, "1"},
    {"few", 2, "{2..4}"},
    {"amount", 2, "{few}"},
    {"amount", 1, "{tiles}"},
    {"chance", 2, "0.{1..9}"},
    {"chance", 1, "0.0{1..9}"},
    {"sign", 1, ""},
    {"sign", 1, "-"},
    {"comparison", 4, "{order}"},
    {"comparison", 2, "=="},
    {"comparison", 1, "!="},
    {"order", 1, "<"},
    {"order", 1, ">"},
};

static const char *const BUILT_IN[] = {"all",  "plus", "left", "right", "up",
                                       "down", "horz", "vert", "self"};

typedef struct derivation {
    const tw_vocabulary *vocabulary;
    tw_random *random;
    tw_buffer *out;
    bool laid[TW_MAX_ENTITIES];    // by the first explorer
    bool written[TW_MAX_ENTITIES]; // by any
    int ground, brush;
} derivation;

static bool is_word(const char *text, size_t length, const char *word) {
    return strncmp(word, text, length) == 0 && word[length] == '\0';
}

static int find_word(tw_words words, const char *text, size_t length) {
    for (int i = 0; i < words.count; i++) {
        if (is_word(text, length, words.names[i])) {
            return i;
        }
    }
    return -1;
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool is_letter(char byte) {
    return (unsigned char)byte >= 0x80 || byte == '_' || ((byte | 32) >= 'a' && (byte | 32) <= 'z');
}

tw_token tw_grammar_token(const tw_vocabulary *vocabulary, const char *text) {
    tw_token token = {NULL, text, *text ? 1 : 0, -1};
    if (is_digit(text[0]) || (text[0] == '.' && is_digit(text[1]))) {
        token.symbol = "number";
        token.length = strspn(text, "0123456789.");
    } else if (*text && strchr("<>=!", *text)) {
        token.symbol = "comparison";
        token.length = strspn(text, "<>=!");
    } else if (is_letter(*text)) {
        while (is_letter(text[token.length]) || is_digit(text[token.length])) {
            token.length++;
        }
        tw_words built_in = {BUILT_IN, TW_COUNT(BUILT_IN)};
        token.entity = find_word(vocabulary->entities, text, token.length);
        if (token.entity >= 0) {
            token.symbol = "entity";
        } else if (find_word(built_in, text, token.length) >= 0 ||
                   find_word(vocabulary->neighborhoods, text, token.length) >= 0) {
            token.symbol = "neighborhood";
        } else if ((*text | 32) == 'x' && strspn(text + 1, "0123456789") + 1 == token.length) {
            token.length = 1; // within a size, such as 10x8
        }
    }
    return token;
}

// One of the entities whose `marks` are `wanted`, or of all if there is none. NULL marks all.
static int pick_entity(const derivation *self, const bool *marks, bool wanted, int except) {
    int count = self->vocabulary->entities.count;
    int choices[TW_MAX_ENTITIES];
    uint32_t found = 0;
    for (int i = 0; i < count; i++) {
        if (i != except && (!marks || marks[i] == wanted)) {
            choices[found++] = i;
        }
    }
    if (found == 0) {
        return marks ? pick_entity(self, NULL, wanted, except) : 0;
    }
    return choices[tw_random_below(self->random, found)];
}

static void write_entity(const derivation *self, int entity) {
    tw_buffer_text(self->out, self->vocabulary->entities.names[entity]);
}

static void write_ground(const derivation *self) {
    write_entity(self, self->ground);
}

static void write_brush(const derivation *self) {
    write_entity(self, self->brush);
}

static void write_unbrushed(const derivation *self) {
    write_entity(self, self->ground);
    for (int i = 0; i < self->vocabulary->entities.count; i++) {
        if (i != self->ground && i != self->brush) {
            tw_buffer_char(self->out, '|');
            write_entity(self, i);
        }
    }
}

static void write_seen(const derivation *self) {
    write_entity(self, pick_entity(self, self->written, true, -1));
}

static void write_any_entity(const derivation *self) {
    write_entity(self, pick_entity(self, NULL, true, -1));
}

static void write_neighborhood(const derivation *self) {
    tw_words own = self->vocabulary->neighborhoods;
    int index = tw_random_between(self->random, -(int)TW_COUNT(BUILT_IN), own.count - 1);
    tw_buffer_text(self->out, index < 0 ? BUILT_IN[-1 - index] : own.names[index]);
}

static void write_between(const derivation *self, int low, int high) {
    tw_buffer_printf(self->out, "%d", tw_random_between(self->random, low, high));
}

static void write_distance(const derivation *self) {
    write_between(self, 1, 1 + (self->vocabulary->width + self->vocabulary->height) * 2 / 3);
}

static void write_tiles(const derivation *self) {
    write_between(self, 1, self->vocabulary->width * self->vocabulary->height);
}

static const struct {
    const char *symbol;
    void (*write)(const derivation *self);
} TERMINALS[] = {
    {"ground", write_ground},       {"brush", write_brush},
    {"unbrushed", write_unbrushed}, {"seen", write_seen},
    {"entity", write_any_entity},   {"neighborhood", write_neighborhood},
    {"distance", write_distance},   {"tiles", write_tiles},
};

static const char *pick_expansion(const derivation *self, const char *symbol, size_t length) {
    const char *expansion = "";
    uint32_t total = 0;
    for (const struct production *row = PRODUCTIONS; row < PRODUCTIONS + TW_COUNT(PRODUCTIONS);
         row++) {
        if (is_word(symbol, length, row->symbol)) {
            total += row->weight;
            if (tw_random_below(self->random, total) < row->weight) {
                expansion = row->expansion;
            }
        }
    }
    return expansion;
}

static void derive(const derivation *self, const char *symbol, size_t length) {
    if (is_digit(*symbol)) {
        char *dots = NULL;
        int low = (int)strtol(symbol, &dots, 10);
        write_between(self, low, (int)strtol(dots + 2, NULL, 10));
        return;
    }
    for (size_t i = 0; i < TW_COUNT(TERMINALS); i++) {
        if (is_word(symbol, length, TERMINALS[i].symbol)) {
            TERMINALS[i].write(self);
            return;
        }
    }
    for (const char *text = pick_expansion(self, symbol, length); *text; text++) {
        if (*text == '{') {
            size_t inner = strcspn(text + 1, "}");
            derive(self, text + 1, inner);
            text += inner + 1;
        } else {
            tw_buffer_char(self->out, *text);
        }
    }
}

static void note_written_entities(derivation *self, const tw_genotype *genome) {
    int ground_end = tw_genotype_ground_end(genome);
    for (int i = 0; i < genome->count; i++) {
        const char *text = genome->genes[i].kind == TW_GENE_ACTION ? genome->genes[i].text : "";
        while (*text) {
            tw_token token = tw_grammar_token(self->vocabulary, text);
            if (token.entity >= 0) {
                self->written[token.entity] = true;
                self->laid[token.entity] |= i < ground_end;
            }
            text += token.length;
        }
    }
}

void tw_grammar_derive(const tw_vocabulary *vocabulary, const tw_genotype *genome,
                       const char *symbol, tw_random *random, tw_buffer *out) {
    derivation self = {.vocabulary = vocabulary, .random = random, .out = out};
    note_written_entities(&self, genome);
    bool on_first_layer = tw_random_below(random, 4) > 0;
    self.ground = pick_entity(&self, on_first_layer ? self.laid : self.written, true, -1);
    bool brings_new = tw_random_below(random, 2) > 0;
    self.brush = pick_entity(&self, brings_new ? self.written : NULL, false, self.ground);
    derive(&self, symbol, strlen(symbol));
    if (vocabulary->region && strcmp(symbol, "explorer") == 0) {
        tw_buffer_text(out, vocabulary->region);
    }
}
