// The InteractionSet and the TerminationSet.
#include "vgdl/parse/settings.h"

#include "base/text.h"

#define FIELD(key, kind, member) TW_VGDL_FIELD(key, kind, tw_vgdl_rule, member)

static const tw_vgdl_field rule_fields[] = {
    FIELD("scoreChange", INTEGER, score),
    FIELD("scoreChangeIfKilled", INTEGER, score_if_killed),
    TW_VGDL_RANGE("repeat", INTEGER, tw_vgdl_rule, repeat, 1, 100),
    FIELD("prob", NUMBER, probability),
    FIELD("stype", TYPE, stype),
    FIELD("stypeTo", TYPE, stype_to),
    FIELD("stype_other", TYPE, stype_to),
    FIELD("estype", TYPE, stype_to),
    FIELD("stypeCount", TYPE, stype_count),
    FIELD("resource", TYPE, resource),
    FIELD("heldResource", TYPE, resource),
    FIELD("notStype", TYPES, except),
    FIELD("ftype", EFFECT, inner),
    FIELD("value", INTEGER, value),
    FIELD("limit", INTEGER, limit),
    FIELD("spend", INTEGER, spend),
    FIELD("geq", INTEGER, at_least),
    FIELD("leq", INTEGER, at_most),
    TW_VGDL_RANGE("offset", NUMBER, tw_vgdl_rule, offset, -TW_VGDL_MAX_SIDE, TW_VGDL_MAX_SIDE),
    FIELD("killSecond", FLAG, kill_second),
    FIELD("killResource", FLAG, kill_resource),
    FIELD("subtract", FLAG, subtract),
    FIELD("forceOrientation", FLAG, force_orientation),
    FIELD("takeOrientation", FLAG, take_orientation),
    FIELD("orient", FLAG, orient),
    FIELD("align", FLAG, align),
    FIELD("pixelPerfect", FLAG, pixel_perfect),
    FIELD("stepBack", FLAG, step_back),
    FIELD("timer", INTEGER, timer),
    FIELD("nextExecution", INTEGER, next_execution),
    FIELD("repeating", FLAG, repeating),
    {0},
};

// For setSpeedForAll, whose value need not be whole.
static const tw_vgdl_field speed_fields[] = {
    FIELD("scoreChange", INTEGER, score),
    TW_VGDL_RANGE("repeat", INTEGER, tw_vgdl_rule, repeat, 1, 100),
    FIELD("stype", TYPE, stype),
    TW_VGDL_RANGE("value", NUMBER, tw_vgdl_rule, speed, 0, 30),
    FIELD("timer", INTEGER, timer),
    FIELD("nextExecution", INTEGER, next_execution),
    FIELD("repeating", FLAG, repeating),
    {0},
};

static tw_status read_party(const tw_vgdl_parser *parser, tw_vgdl_word word, int *party) {
    if (tw_vgdl_lookup_type(parser->game, word) == TW_VGDL_NONE) {
        if (tw_text_matches(word.text, (size_t)word.length, "EOS")) {
            *party = TW_VGDL_EDGE;
            return TW_OK;
        }
        if (tw_text_matches(word.text, (size_t)word.length, "TIME")) {
            *party = TW_VGDL_TIME;
            return TW_OK;
        }
    }
    return tw_vgdl_read_type(parser, word, party);
}

// Reads the parameters of `effect`, which is the rule's own or the one that its timer runs.
static tw_status read_effect_settings(const tw_vgdl_parser *parser, const tw_vgdl_line *line,
                                      tw_vgdl_effect_id effect, bool timed, tw_vgdl_rule *rule,
                                      tw_vgdl_form *form) {
    const tw_vgdl_effect *row = &tw_vgdl_effects[effect];
    *form = (tw_vgdl_form){
        row->name,
        effect == TW_VGDL_SET_SPEED_FOR_ALL ? speed_fields : rule_fields,
        {"scoreChange repeat", row->parameters, timed ? "timer nextExecution repeating" : NULL}};
    TW_TRY(tw_vgdl_read_defaults(parser, form, row->defaults, rule));
    TW_TRY(tw_vgdl_read_settings(parser, form, line, line->arrow + 2, rule));
    return tw_vgdl_check_needed(parser, form, rule, line->words[line->arrow + 1]);
}

// Reads what follows the arrow.
static tw_status read_consequence(tw_vgdl_parser *parser, const tw_vgdl_line *line, bool timed,
                                  tw_vgdl_rule *rule) {
    *rule = (tw_vgdl_rule){.line = line->number,
                           .repeat = 1,
                           .probability = 1,
                           .stype = TW_VGDL_NONE,
                           .stype_to = TW_VGDL_NONE,
                           .stype_count = TW_VGDL_NONE,
                           .resource = TW_VGDL_NONE,
                           .timer = TW_VGDL_NONE,
                           .next_execution = TW_VGDL_NONE};
    tw_vgdl_word name = line->words[line->arrow + 1];
    tw_vgdl_form form;
    TW_TRY(tw_vgdl_read_effect(parser, name, &rule->effect));
    TW_TRY(read_effect_settings(parser, line, rule->effect, timed, rule, &form));
    if (rule->effect == TW_VGDL_ADD_TIMER) {
        if (!(tw_vgdl_effects[rule->inner].traits & TW_VGDL_NEEDS_NO_SPRITE)) {
            return tw_vgdl_fail(parser, name,
                                "a timer has no sprite for %s to act on; use transformToAll, "
                                "killAll, setSpeedForAll or undoAll",
                                tw_vgdl_effects[rule->inner].name);
        }
        TW_TRY(read_effect_settings(parser, line, rule->inner, true, rule, &form));
    }
    if (rule->repeating && rule->timer < 1) {
        return tw_vgdl_fail(parser, name, "a repeating rule needs a timer of at least 1");
    }
    tw_vgdl_warn_unused(parser, &form, line, line->arrow + 2);
    return TW_OK;
}

static tw_status add_rule(tw_vgdl_parser *parser, tw_vgdl_rule rule, int first, int second,
                          tw_vgdl_word place) {
    if (first < 0 && second < 0) {
        return tw_vgdl_fail(parser, place, "EOS and TIME go with a sprite, not with each other");
    }
    rule.first = first < 0 ? second : first;
    rule.second = first < 0 ? first : second;
    if (rule.second < 0 && (tw_vgdl_effects[rule.effect].traits & TW_VGDL_NEEDS_SECOND)) {
        tw_source_warn(&parser->source, tw_vgdl_offset(parser, place),
                       "%s needs two sprites, so here it changes nothing but the score",
                       tw_vgdl_effects[rule.effect].name);
    }
    parser->game->rules[parser->game->rule_count++] = rule;
    return TW_OK;
}

static tw_status read_rule_line(tw_vgdl_parser *parser, const tw_vgdl_line *line) {
    int parties[TW_VGDL_MAX_RULES + 1];
    bool timed = false;
    for (int i = 0; i < line->arrow; i++) {
        TW_TRY(read_party(parser, line->words[i], &parties[i]));
        timed |= parties[i] == TW_VGDL_TIME;
    }
    tw_vgdl_rule rule;
    TW_TRY(read_consequence(parser, line, timed, &rule));
    for (int i = 1; i < line->arrow; i++) {
        TW_TRY(add_rule(parser, rule, parties[0], parties[i], line->words[i]));
    }
    return TW_OK;
}

tw_status tw_vgdl_parse_rules(tw_vgdl_parser *parser) {
    tw_vgdl_game *game = parser->game;
    const tw_vgdl_line *lines = parser->sections[TW_VGDL_INTERACTION_SET];
    int count = 0;
    for (const tw_vgdl_line *line = lines; line; line = line->next) {
        if (line->arrow < 2 || line->arrow + 1 >= line->count) {
            return tw_vgdl_fail(parser, line->words[0],
                                "an interaction is written 'first second > effect key=value ...'");
        }
        count += line->arrow - 1;
        if (count > TW_VGDL_MAX_RULES) {
            return tw_vgdl_fail_limit(parser, line->words[0], "interactions", TW_VGDL_MAX_RULES);
        }
    }
    game->rules = tw_arena_allocate(&game->arena, (size_t)count, sizeof *game->rules);
    if (!game->rules) {
        return tw_fail_memory(parser->error);
    }
    for (const tw_vgdl_line *line = lines; line; line = line->next) {
        TW_TRY(read_rule_line(parser, line));
    }
    return TW_OK;
}

#define ENDING_FIELD(key, kind, member) TW_VGDL_FIELD(key, kind, tw_vgdl_termination, member)

static const tw_vgdl_field termination_fields[] = {
    ENDING_FIELD("stype", TYPE, types[0]),
    ENDING_FIELD("stype1", TYPE, types[0]),
    ENDING_FIELD("stype2", TYPE, types[1]),
    ENDING_FIELD("stype3", TYPE, types[2]),
    ENDING_FIELD("limit", INTEGER, limit),
    ENDING_FIELD("win", FLAG, win),
    ENDING_FIELD("min", FLAG, at_least),
    ENDING_FIELD("count_score", FLAG, count_score),
    ENDING_FIELD("subTypesNum", INTEGER, subtypes),
    {0},
};

tw_status tw_vgdl_parse_terminations(tw_vgdl_parser *parser) {
    tw_vgdl_game *game = parser->game;
    game->terminations =
        tw_arena_allocate(&game->arena, TW_VGDL_MAX_TERMINATIONS, sizeof *game->terminations);
    if (!game->terminations) {
        return tw_fail_memory(parser->error);
    }
    for (const tw_vgdl_line *line = parser->sections[TW_VGDL_TERMINATION_SET]; line;
         line = line->next) {
        if (game->termination_count == TW_VGDL_MAX_TERMINATIONS) {
            return tw_vgdl_fail_limit(parser, line->words[0], "terminations",
                                      TW_VGDL_MAX_TERMINATIONS);
        }
        tw_vgdl_termination *termination = &game->terminations[game->termination_count++];
        *termination = (tw_vgdl_termination){.types = {TW_VGDL_NONE, TW_VGDL_NONE, TW_VGDL_NONE},
                                             .subtypes = TW_VGDL_NONE};
        TW_TRY(tw_vgdl_read_ending(parser, line->words[0], &termination->kind));
        const tw_vgdl_ending *row = &tw_vgdl_endings[termination->kind];
        tw_vgdl_form form = {
            row->name, termination_fields, {"limit win count_score", row->parameters}};
        TW_TRY(tw_vgdl_read_settings(parser, &form, line, 1, termination));
        TW_TRY(tw_vgdl_check_needed(parser, &form, termination, line->words[0]));
        tw_vgdl_warn_unused(parser, &form, line, 1);
    }
    return TW_OK;
}
