#include "asp/program.h"

#include "level/level.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Bounds take the place of a second tile/1, for which gringo would try every pair of tiles.
static const char basic_rules[] =
    "tile((0..W-1,0..H-1)) :- size(W,H).\n"
    "offset(DX,DY,|DX|+|DY|) :- horizon(R), DX = -R..R, DY = -R..R, |DX|+|DY| <= R.\n"
    "distance((X,Y),(X+DX,Y+DY),D) :- size(W,H), tile((X,Y)), offset(DX,DY,D),\n"
    "    0 <= X+DX, X+DX < W, 0 <= Y+DY, Y+DY < H.\n"
    "adjacent(A,B) :- distance(A,B,1).\n"
    "\n% One character a tile. sprite(T,S) holds for each sprite on T, and for its supertypes.\n"
    "1 { cell(T,C) : char(C) } 1 :- inside(T).\n"
    "sprite(T,S) :- cell(T,C), holds(C,S,_).\n"
    "\n% The avatar can walk to every tile that is not impassable.\n"
    "#defined impassable/1.\n"
    "blocked(T) :- cell(T,C), impassable(C).\n"
    "reachable(T) :- start(T).\n"
    "reachable(B) :- reachable(A), adjacent(A,B), inside(B), not blocked(B).\n"
    ":- inside(T), not blocked(T), not reachable(T).\n";

static const char lock_rules[] =
    "shut(T) :- cell(T,C), lock(C).\n"
    "before_locks(T) :- start(T).\n"
    "before_locks(B) :- before_locks(A), adjacent(A,B), inside(B), not blocked(B), not shut(B).\n"
    ":- cell(T,C), key(C), not before_locks(T).\n";

static const char guard_rules[] = "has_lock :- shut(_).\n"
                                  ":- has_lock, cell(T,C), behind_lock(C), before_locks(T).\n";

static const char threat_rules[] =
    "near_start(B) :- start(A), distance(A,B,D), safe_distance(S), D <= S.\n"
    ":- near_start(T), cell(T,C), threat(C).\n";

static const char balance_rules[] =
    "side(horizontal,(X,Y),-1) :- inside((X,Y)), size(W,_), 2*X+1 < W.\n"
    "side(horizontal,(X,Y), 1) :- inside((X,Y)), size(W,_), 2*X+1 > W.\n"
    "side(vertical,(X,Y),-1) :- inside((X,Y)), size(_,H), 2*Y+1 < H.\n"
    "side(vertical,(X,Y), 1) :- inside((X,Y)), size(_,H), 2*Y+1 > H.\n"
    "axis(horizontal; vertical). gap(2; 4; 8; 16).\n"
    ":~ balanced(C), axis(A), gap(G), not -G < #sum { V,T : cell(T,C), side(A,T,V) } < G.\n"
    "    [G/2,C,A,G]\n";

static const char limit_rules[] =
    "#defined limit/3.\n"
    ":- limit(S,Low,High), not Low <= #count { T,C : inside(T), cell(T,C), shows(C,S) } <= High.\n";

// clingo 5.4 garbles quotes and backslashes in its JSON, so those go by their code points.
static void put_glyph(const tw_piece *piece, tw_buffer *out) {
    if (piece->glyph < ' ' || piece->glyph == '"' || piece->glyph == '\\' || piece->glyph > '~') {
        tw_buffer_printf(out, "%u", (unsigned)piece->glyph);
    } else {
        tw_buffer_printf(out, "\"%c\"", (char)piece->glyph);
    }
}

// As a constant where ASP has one of that spelling, and otherwise as a string.
static void put_name(const char *name, tw_buffer *out) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    if (*name >= 'a' && *name <= 'z' && !name[strspn(name, letters)] && strcmp(name, "not") != 0) {
        tw_buffer_text(out, name);
        return;
    }
    tw_buffer_char(out, '"');
    for (; *name; name++) {
        tw_buffer_text(out, *name == '"' || *name == '\\' ? "\\" : "");
        tw_buffer_char(out, *name);
    }
    tw_buffer_char(out, '"');
}

// "predicate(CHARACTER", for the caller to finish.
static void open_fact(const char *predicate, const tw_piece *piece, tw_buffer *out) {
    tw_buffer_printf(out, "%s(", predicate);
    put_glyph(piece, out);
}

static void put_mapping(const tw_game_analysis *analysis, const tw_piece *piece, tw_buffer *out) {
    open_fact("char", piece, out);
    tw_buffer_text(out, ").");
    for (int type = 0; type < analysis->type_count; type++) {
        if (piece->holds[type]) {
            open_fact(" holds", piece, out);
            tw_buffer_char(out, ',');
            put_name(analysis->type_names[type], out);
            tw_buffer_printf(out, ",%d).", piece->holds[type]);
        }
    }
    tw_buffer_char(out, '\n');
}

static void write_basic_layer(const tw_program_parts *parts, tw_buffer *out) {
    const tw_rule_set *set = parts->set;
    const tw_game_analysis *analysis = set->analysis;
    tw_buffer_printf(out, "\n%%%%%% Basic rules\n\nsize(%d,%d).\n", set->width, set->height);
    tw_buffer_printf(out, "horizon(%d). %% distance/3 goes this far\n",
                     parts->all_distances ? set->width + set->height : TW_SAFE_DISTANCE);
    tw_buffer_text(out, basic_rules);
    if (set->margin) {
        tw_buffer_text(out,
                       "\n% A border of walls.\ninside((1..W-2,1..H-2)) :- size(W,H).\ncell(T,");
        put_glyph(&analysis->pieces[analysis->wall], out);
        tw_buffer_text(out, ") :- tile(T), not inside(T).\n");
    } else {
        tw_buffer_text(
            out, "\n% The game has no walls, so there is no border.\ninside(T) :- tile(T).\n");
    }
}

// One fact for each piece whose flag at `offset` is set, under the comment. False if there is none.
static bool put_flags(const tw_game_analysis *analysis, size_t offset, const char *predicate,
                      const char *comment, tw_buffer *out) {
    bool any = false;
    for (int i = 0; i < analysis->piece_count; i++) {
        const tw_piece *piece = &analysis->pieces[i];
        if (*(const bool *)((const char *)piece + offset)) {
            tw_buffer_text(out, any ? " " : comment);
            open_fact(predicate, piece, out);
            tw_buffer_text(out, ").");
            any = true;
        }
    }
    tw_buffer_text(out, any ? "\n" : "");
    return any;
}

static void put_term(const tw_game_analysis *analysis, const char *sign, int type, tw_buffer *out) {
    tw_buffer_printf(out, "%sN,T,C,%d : cell(T,C), holds(C,", sign, type);
    put_name(analysis->type_names[type], out);
    tw_buffer_text(out, ",N)");
}

static void put_count_rule(const tw_game_analysis *analysis, const tw_count_rule *rule,
                           tw_buffer *out) {
    tw_buffer_text(out, "% ");
    tw_rule_describe(analysis, rule, out);
    tw_buffer_printf(out, "\n:- not %d <= #sum { ", rule->low);
    for (int i = 0; i < rule->type_count; i++) {
        put_term(analysis, i ? ";\n    " : "", rule->types[i], out);
    }
    if (rule->kind == TW_COUNT_PAIR) {
        put_term(analysis, ";\n    -", rule->lock_type, out);
    }
    if (rule->high == TW_UNBOUNDED) {
        tw_buffer_text(out, " }.\n");
    } else {
        tw_buffer_printf(out, " } <= %d.\n", rule->high);
    }
}

static void write_placement_rules(const tw_rule_set *set, tw_buffer *out) {
    const tw_game_analysis *analysis = set->analysis;
    if (analysis->sideways) {
        tw_buffer_printf(out,
                         "\n%% An avatar that only moves sideways starts in the bottom row.\n"
                         ":- start((X,Y)), Y < %d.\n",
                         set->height - set->margin - 1);
    }
    put_flags(analysis, offsetof(tw_piece, impassable), "impassable",
              "\n% Blocking and indestructible, or static and deadly.\n", out);
    if (put_flags(analysis, offsetof(tw_piece, threat), "threat",
                  "\n% Nothing that could strike in the first tick starts near the avatar.\n",
                  out)) {
        tw_buffer_printf(out, "safe_distance(%d).\n%s", TW_SAFE_DISTANCE, threat_rules);
    }
    if (put_flags(analysis, offsetof(tw_piece, lock), "lock",
                  "\n% Every key is in reach while the locks are shut.\n", out)) {
        put_flags(analysis, offsetof(tw_piece, key), "key", "", out);
        tw_buffer_text(out, lock_rules);
    }
    if (put_flags(analysis, offsetof(tw_piece, behind_lock), "behind_lock",
                  "\n% What the locks guard is out of reach until they open.\n", out)) {
        tw_buffer_text(out, guard_rules);
    }
}

static void write_balance(const tw_game_analysis *analysis, tw_buffer *out) {
    tw_buffer_text(out, "\n% Soft: each character is as common left as right, and above as below, "
                        "to within one.\n#defined balanced/1.");
    for (int i = 0; i < analysis->piece_count; i++) {
        if (i != analysis->floor && i != analysis->avatar && !analysis->pieces[i].behind_lock) {
            open_fact(" balanced", &analysis->pieces[i], out);
            tw_buffer_text(out, ").");
        }
    }
    tw_buffer_printf(out, "\n%s", balance_rules);
}

static void write_game_layer(const tw_program_parts *parts, tw_buffer *out) {
    const tw_game_analysis *analysis = parts->set->analysis;
    tw_buffer_text(out, "\n%%% Game-specific rules\n\n"
                        "% holds(C,S,N): character C makes N sprites of type S or its subtypes.\n");
    for (int i = 0; i < analysis->piece_count; i++) {
        put_mapping(analysis, &analysis->pieces[i], out);
    }
    tw_buffer_text(out, "start(T) :- cell(T,");
    put_glyph(&analysis->pieces[analysis->avatar], out);
    tw_buffer_text(out, ").\n\n");
    for (int i = 0; i < analysis->rule_count; i++) {
        if (!parts->omitted || !parts->omitted[i]) {
            put_count_rule(analysis, &parts->set->rules[i], out);
        }
    }
    write_placement_rules(parts->set, out);
    if (parts->balance) {
        write_balance(analysis, out);
    }
}

static void write_limit_layer(const tw_program_parts *parts, tw_buffer *out) {
    const tw_game_analysis *analysis = parts->set->analysis;
    tw_buffer_text(out, "\n%%% Additional rules\n\n% limit(S,Low,High) bounds the tiles inside the "
                        "border whose character shows type S.\n");
    for (int i = analysis->rule_count; i < parts->set->rule_count; i++) {
        const tw_count_rule *limit = &parts->set->rules[i];
        if (parts->omitted && parts->omitted[i]) {
            continue;
        }
        const char *name = analysis->type_names[limit->types[0]];
        tw_buffer_text(out, "limit(");
        put_name(name, out);
        tw_buffer_printf(out, ",%d,%d).", limit->low, limit->high);
        for (int piece = 0; piece < analysis->piece_count; piece++) {
            if (tw_rule_weight(limit, &analysis->pieces[piece])) {
                open_fact(" shows", &analysis->pieces[piece], out);
                tw_buffer_char(out, ',');
                put_name(name, out);
                tw_buffer_text(out, ").");
            }
        }
        tw_buffer_char(out, '\n');
    }
    tw_buffer_text(out, limit_rules);
}

static void write_sketch(const tw_rule_set *set, const tw_sketch *sketch, tw_buffer *out) {
    tw_buffer_text(out,
                   "\n%%% The seed: a random layout that steers the search and forbids nothing\n\n"
                   "#heuristic cell(T,C) : sketch(T,C,Priority). [Priority,true]");
    for (int i = 0; i < sketch->placed; i++) {
        int tile = sketch->order[i];
        tw_buffer_printf(out, "%ssketch((%d,%d),", i % 4 ? " " : "\n", tile % set->width,
                         tile / set->width);
        put_glyph(&set->analysis->pieces[sketch->pieces[tile]], out);
        tw_buffer_printf(out, ",%d).", sketch->placed - i);
    }
    tw_buffer_text(out, "\n\n#show cell/2.\n");
}

void tw_asp_program_write(const tw_program_parts *parts, tw_buffer *out) {
    write_basic_layer(parts, out);
    write_game_layer(parts, out);
    write_limit_layer(parts, out);
    write_sketch(parts->set, parts->sketch, out);
}

// Without the heuristic, clingo finds no level of 30x20 in minutes.
void tw_asp_preamble_write(uint64_t conflicts, tw_buffer *out) {
    tw_buffer_printf(
        out,
        "%% A level generator, derived from a VGDL game by Tilewright. Run it with: clingo FILE\n"
        "%% Each answer set is a level: cell((X,Y),C) puts character C at X, Y from the top left.\n"
        "\n%% If your clingo lacks Lua, delete this script and pass " TW_CLINGO_HEURISTIC ".\n"
        "#script (lua)\n"
        "function main(control)\n"
        "    control.configuration.solver.heuristic = \"Domain\"\n"
        "    control.configuration.solve.solve_limit = \"%" PRIu64 "\"\n"
        "    control:ground({{\"base\", {}}})\n"
        "    control:solve()\n"
        "end\n"
        "#end.\n",
        conflicts);
}

// Reads `before` and then a whole number, and moves `text` past them. -1 if they are not there.
static int take_number(const char **text, const char *before) {
    size_t length = strlen(before);
    if (strncmp(*text, before, length) != 0) {
        return -1;
    }
    size_t digits = strspn(*text + length, "0123456789");
    int number = digits > 0 && digits < 9 ? (int)strtol(*text + length, NULL, 10) : -1;
    *text += length + digits;
    return number;
}

// False for an atom of cell/2 that does not give a free tile one of the level's characters.
static bool read_atom(const char *atom, tw_level *level) {
    if (strncmp(atom, "cell((", strlen("cell((")) != 0) {
        return true;
    }
    int x = take_number(&atom, "cell((");
    int y = take_number(&atom, ",");
    int glyph = strncmp(atom, "),\"", 3) == 0 && atom[3] && atom[4] == '"'
                    ? atom[3]
                    : take_number(&atom, "),");
    for (int entity = 0; entity < tw_level_entity_count(level); entity++) {
        if ((int)tw_level_entity_glyph(level, entity) == glyph) {
            return tw_level_tile(level, x, y) < 0 && tw_level_set_tile(level, x, y, entity);
        }
    }
    return false;
}

tw_status tw_asp_level_read(const tw_answer *answer, tw_level *level, tw_error *error) {
    size_t tiles = (size_t)level->width * (size_t)level->height;
    memset(level->tiles, TW_TILE_UNKNOWN, tiles);
    for (const tw_json *atom = answer->atoms->first; atom; atom = atom->next) {
        if (!read_atom(atom->text, level)) {
            return tw_fail(error, TW_ERROR_INPUT,
                           "the answer set has %.80s, which is not one mapped character on a tile "
                           "of its own; check the added rules",
                           atom->text);
        }
    }
    if (memchr(level->tiles, TW_TILE_UNKNOWN, tiles)) {
        return tw_fail(error, TW_ERROR_INPUT,
                       "the answer set leaves a tile without a cell/2 atom; check the added rules");
    }
    return TW_OK;
}
