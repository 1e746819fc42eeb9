// The SpriteSet: a tree by indentation, down which classes and parameters are inherited.
#include "vgdl/parse/settings.h"

#include "base/text.h"
#include "vgdl/look.h"

#include <string.h>

#define MAX_DEPTH 16
#define MAX_NAME 100
#define MAX_NODES (2 * TW_VGDL_MAX_TYPES) // a type may be defined again

// One line of the tree. If several define a type, the last holds.
typedef struct tw_vgdl_node {
    const tw_vgdl_line *line;
    const struct tw_vgdl_node *parent;
    int type, depth;
    int settings; // the index of the first word that is one
    bool leaf;
    tw_vgdl_class_id written; // on this line
    tw_vgdl_class_id passed;  // to its children
} node;

#define FIELD(key, kind, member) TW_VGDL_FIELD(key, kind, tw_vgdl_type, member)
#define RANGE(key, kind, member, low, high)                                                        \
    TW_VGDL_RANGE(key, kind, tw_vgdl_type, member, low, high)

static const tw_vgdl_field fields[] = {
    RANGE("speed", NUMBER, speed, 0, 30),
    FIELD("cooldown", INTEGER, cooldown),
    FIELD("orientation", HEADING, orientation),
    FIELD("rotateInPlace", FLAG, rotate_in_place),
    FIELD("singleton", FLAG, singleton),
    FIELD("healthPoints", INTEGER, health),
    FIELD("limitHealthPoints", INTEGER, health_limit),
    FIELD("timeToLive", INTEGER, time_to_live),
    FIELD("stype", TYPES, spawns),
    FIELD("stypes", TYPES, spawns),
    FIELD("stypeMissile", TYPES, spawns),
    FIELD("spawnBehind", TYPES, spawns),
    FIELD("stype1", TYPES, spawns),
    FIELD("ammo", TYPES, ammo),
    FIELD("minAmmo", INTEGER, min_ammo),
    RANGE("ammoCost", INTEGER, ammo_cost, 0, TW_VGDL_MAX_NUMBER),
    FIELD("prob", NUMBER, probability),
    FIELD("spreadprob", NUMBER, probability),
    FIELD("epsilon", NUMBER, probability),
    FIELD("total", INTEGER, total),
    FIELD("spawnorientation", HEADING, spawn_orientation),
    FIELD("limit", INTEGER, limit),
    FIELD("value", INTEGER, value),
    FIELD("cons", INTEGER, cons),
    FIELD("maxDistance", NUMBER, max_distance),
    FIELD("fleeing", FLAG, fleeing),
    FIELD("randomTarget", FLAG, random_target),
    FIELD("color", COLOR, color),
    FIELD("shrinkfactor", NUMBER, shrink),
    FIELD("invisible", FLAG, invisible),
    FIELD("hidden", FLAG, hidden),
    {"physicstype", TW_VGDL_FIELD_PHYSICS, 0, 0, 0},
    TW_VGDL_IGNORED("stype2"), // GVGAI's alternating chasers never get round to fleeing
    TW_VGDL_IGNORED("img"),
    TW_VGDL_IGNORED("orientedImg"),
    TW_VGDL_IGNORED("autotiling"),
    TW_VGDL_IGNORED("randomtiling"),
    TW_VGDL_IGNORED("frameRate"),
    TW_VGDL_IGNORED("portal"),
    {0},
};

static tw_vgdl_form form_of(tw_vgdl_class_id class_id) {
    const tw_vgdl_class *row = &tw_vgdl_classes[class_id];
    return (tw_vgdl_form){
        class_id == TW_VGDL_CLASS_NONE ? "this group" : row->name,
        fields,
        {"speed cooldown orientation rotateInPlace singleton healthPoints limitHealthPoints "
         "timeToLive color shrinkfactor invisible hidden physicstype img orientedImg autotiling "
         "randomtiling frameRate portal",
         row->parameters}};
}

// Finds the type of that name, or adds it.
static tw_status declare(tw_vgdl_parser *parser, tw_vgdl_word name, int *type) {
    tw_vgdl_game *game = parser->game;
    *type = tw_vgdl_lookup_type(game, name);
    if (*type != TW_VGDL_NONE) {
        return TW_OK;
    }
    if (game->type_count == TW_VGDL_MAX_TYPES) {
        return tw_vgdl_fail_limit(parser, name, "sprite types", TW_VGDL_MAX_TYPES);
    }
    if (name.length > MAX_NAME) {
        return tw_vgdl_fail_limit(parser, name, "bytes in a name", MAX_NAME);
    }
    *type = game->type_count++;
    game->types[*type].name = tw_arena_text(&game->arena, name.text, (size_t)name.length);
    return game->types[*type].name ? TW_OK : tw_fail_memory(parser->error);
}

// `above` is the node of the line before, if there is one.
static tw_status read_node(tw_vgdl_parser *parser, const tw_vgdl_line *line, node *above,
                           node *self) {
    if (line->arrow != 1 || line->count == 1) {
        return tw_vgdl_fail(parser, line->words[line->count > 1],
                            "a sprite is defined as 'name > Class key=value ...'");
    }
    *self = (node){.line = line, .parent = above, .settings = 2, .leaf = true};
    while (self->parent && self->parent->line->indent >= line->indent) {
        self->parent = self->parent->parent;
    }
    if (above && self->parent == above) {
        above->leaf = false;
    }
    self->depth = self->parent ? self->parent->depth + 1 : 1;
    if (self->depth > MAX_DEPTH) {
        return tw_vgdl_fail_limit(parser, line->words[0], "levels of nesting", MAX_DEPTH);
    }
    // The class may stand anywhere among the settings; bring it to the front.
    for (int i = 2; i < line->count && self->settings == 2; i++) {
        tw_vgdl_word word = line->words[i];
        if (!tw_vgdl_word_is_setting(word)) {
            TW_TRY(tw_vgdl_read_class(parser, word, &self->written));
            memmove(line->words + 3, line->words + 2, (size_t)(i - 2) * sizeof word);
            line->words[self->settings++] = word;
        }
    }
    self->passed = self->written || !self->parent ? self->written : self->parent->passed;
    TW_TRY(declare(parser, line->words[0], &self->type));
    parser->definitions[self->type] = self;
    return TW_OK;
}

// An inherited class beats the line's own, as in GVGAI.
static tw_vgdl_class_id class_of(const node *self) {
    return self->parent && self->parent->passed ? self->parent->passed : self->written;
}

static tw_status inherit(const tw_vgdl_parser *parser, const tw_vgdl_form *form, const node *self,
                         tw_vgdl_type *type) {
    if (!self) {
        return TW_OK;
    }
    TW_TRY(inherit(parser, form, self->parent, type));
    type->singleton = false;
    return tw_vgdl_read_settings(parser, form, self->line, self->settings, type);
}

// Fills in a type from its class and its node, which is NULL for an implicit one.
static tw_status define(const tw_vgdl_parser *parser, int index, tw_vgdl_class_id class_id,
                        const node *self) {
    const tw_vgdl_class *row = &tw_vgdl_classes[class_id];
    tw_vgdl_type *type = &parser->game->types[index];
    *type = (tw_vgdl_type){.name = type->name,
                           .class_id = class_id,
                           .traits = row->traits,
                           .parent = self && self->parent ? self->parent->type : TW_VGDL_NONE,
                           .leaf = !self || self->leaf,
                           .implicit = !self,
                           .health_limit = 1000,
                           .time_to_live = TW_VGDL_NONE,
                           .ammo_cost = 1,
                           .max_distance = TW_VGDL_NONE,
                           .color = TW_COLOR_DEFAULT,
                           .shrink = 1};
    tw_vgdl_form form = form_of(class_id);
    TW_TRY(tw_vgdl_read_defaults(parser, &form, row->defaults, type));
    TW_TRY(inherit(parser, &form, self, type));
    if (type->orientation.x || type->orientation.y) {
        type->traits |= TW_VGDL_IS_ORIENTED;
    }
    type->cooldown = type->cooldown < 1 ? 1 : type->cooldown;
    if (class_id == TW_VGDL_SPREADER && type->spawns.count == 0) {
        return tw_vgdl_keep_types(parser, &(uint8_t){(uint8_t)index}, 1, &type->spawns);
    }
    if (!(row->traits & (TW_VGDL_IS_SPAWNER | TW_VGDL_IS_AVATAR))) {
        type->targets = type->spawns;
        type->spawns = (tw_vgdl_types){0};
    }
    return TW_OK;
}

typedef struct type_list {
    int count;
    uint8_t items[TW_VGDL_MAX_TYPES];
} type_list;

static void add_once(type_list *list, int type) {
    if (!memchr(list->items, type, (size_t)list->count)) {
        list->items[list->count++] = (uint8_t)type;
    }
}

static void move_to_end(type_list *list, int type) {
    uint8_t *old = memchr(list->items, type, (size_t)list->count);
    if (old) {
        list->count--;
        memmove(old, old + 1, (size_t)(list->items + list->count - old));
    }
    add_once(list, type);
}

static void add_lineage(type_list *list, const node *self) {
    if (self) {
        add_lineage(list, self->parent);
        add_once(list, self->type);
    }
}

static tw_status list_members(const tw_vgdl_parser *parser, int type, const node *end) {
    const node *self = parser->definitions[type];
    type_list list = {0};
    add_lineage(&list, self);
    add_once(&list, type);
    for (const node *below = self ? self + 1 : end; below < end && below->depth > self->depth;
         below++) {
        add_once(&list, below->type);
    }
    return tw_vgdl_keep_types(parser, list.items, list.count, &parser->game->types[type].members);
}

// Leaves in order of definition, after `wall` unless it is one of them, with `avatar` last.
static tw_status list_order(const tw_vgdl_parser *parser, const node *nodes, int count) {
    type_list list = {0};
    add_once(&list, tw_vgdl_find_type(parser->game, "wall"));
    for (int i = 0; i < count; i++) {
        if (nodes[i].leaf) {
            move_to_end(&list, nodes[i].type);
        }
    }
    move_to_end(&list, tw_vgdl_find_type(parser->game, "avatar"));
    return tw_vgdl_keep_types(parser, list.items, list.count, &parser->game->order);
}

static tw_status declare_implicit(tw_vgdl_parser *parser, const char *name,
                                  tw_vgdl_class_id class_id) {
    if (tw_vgdl_find_type(parser->game, name) != TW_VGDL_NONE) {
        return TW_OK;
    }
    if (parser->game->type_count == TW_VGDL_MAX_TYPES) {
        return tw_vgdl_fail_limit(parser, parser->sections[TW_VGDL_SPRITE_SET]->words[0],
                                  "sprite types, with wall and avatar,", TW_VGDL_MAX_TYPES);
    }
    int type = parser->game->type_count++;
    parser->game->types[type].name = name;
    return define(parser, type, class_id, NULL);
}

// Defining a type again can put it below itself, and then no walk up the tree would end.
static tw_status check_ancestry(tw_vgdl_parser *parser, int type) {
    const tw_vgdl_game *game = parser->game;
    int above = game->types[type].parent;
    for (int steps = 0; above != TW_VGDL_NONE && steps < game->type_count; steps++) {
        if (above == type) {
            return tw_vgdl_fail(parser, parser->definitions[type]->line->words[0],
                                "'%s' is defined more than once, and ends up as its own subtype; "
                                "rename one of them, or check the indentation",
                                game->types[type].name);
        }
        above = game->types[above].parent;
    }
    return TW_OK;
}

tw_status tw_vgdl_parse_sprites(tw_vgdl_parser *parser) {
    tw_vgdl_game *game = parser->game;
    size_t lines = 0;
    for (const tw_vgdl_line *line = parser->sections[TW_VGDL_SPRITE_SET]; line; line = line->next) {
        if (++lines > MAX_NODES) {
            return tw_vgdl_fail_limit(parser, line->words[0], "sprite definitions", MAX_NODES);
        }
    }
    node *nodes = tw_arena_allocate(&parser->scratch, lines, sizeof *nodes);
    game->types = tw_arena_allocate(&game->arena, lines + 2, sizeof *game->types);
    if (!nodes || !game->types) {
        return tw_fail_memory(parser->error);
    }
    int count = 0;
    for (const tw_vgdl_line *line = parser->sections[TW_VGDL_SPRITE_SET]; line; line = line->next) {
        TW_TRY(read_node(parser, line, count ? &nodes[count - 1] : NULL, &nodes[count]));
        count++;
    }
    TW_TRY(declare_implicit(parser, "wall", TW_VGDL_IMMOVABLE));
    TW_TRY(declare_implicit(parser, "avatar", TW_VGDL_MOVING_AVATAR));
    for (int i = 0; i < count; i++) {
        TW_TRY(define(parser, nodes[i].type, class_of(&nodes[i]), &nodes[i]));
    }
    for (int i = 0; i < count; i++) {
        tw_vgdl_form form = form_of(class_of(&nodes[i]));
        tw_vgdl_warn_unused(parser, &form, nodes[i].line, nodes[i].settings);
    }
    for (int type = 0; type < game->type_count; type++) {
        TW_TRY(check_ancestry(parser, type));
        TW_TRY(list_members(parser, type, nodes + count));
    }
    TW_TRY(list_order(parser, nodes, count));
    tw_vgdl_choose_colors(game);
    return TW_OK;
}

tw_status tw_vgdl_check_sprites(tw_vgdl_parser *parser) {
    for (int i = 0; i < parser->game->type_count; i++) {
        tw_vgdl_type type = parser->game->types[i];
        if (type.implicit || !(type.mapped || type.created)) {
            continue;
        }
        tw_vgdl_word name = parser->definitions[i]->line->words[0];
        if (type.class_id == TW_VGDL_CLASS_NONE) {
            return tw_vgdl_fail(parser, name,
                                "'%s' can appear in play but has no class; give it one, such as "
                                "Immovable, or use one of its subtypes",
                                type.name);
        }
        tw_vgdl_form form = form_of(type.class_id);
        type.spawns = type.spawns.count ? type.spawns : type.targets; // where the field points
        TW_TRY(tw_vgdl_check_needed(parser, &form, &type, name));
    }
    return TW_OK;
}
