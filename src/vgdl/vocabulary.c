#include "vgdl/vocabulary.h"

#define STATIC TW_VGDL_IS_STATIC
#define ORIENTED TW_VGDL_IS_ORIENTED
#define AVATAR TW_VGDL_IS_AVATAR
#define NPC TW_VGDL_IS_NPC
#define SPAWNER TW_VGDL_IS_SPAWNER
#define FLEETING TW_VGDL_IS_FLEETING

#define SQUARE TW_VGDL_SHAPE_SQUARE
#define DISC TW_VGDL_SHAPE_DISC
#define DIAMOND TW_VGDL_SHAPE_DIAMOND
#define ARROW TW_VGDL_SHAPE_ARROW
#define RING TW_VGDL_SHAPE_RING
#define HERO TW_VGDL_SHAPE_AVATAR

#define SPAWNING " prob total spawnorientation"
#define CHASING "!stype cons fleeing maxDistance"
#define PATH_CHASING "!stype1 stype2 cons randomTarget"
#define TURNING "speed=1 orientation=RIGHT rotateInPlace=True"

const tw_vgdl_class tw_vgdl_classes[TW_VGDL_CLASS_COUNT] = {
    [TW_VGDL_CLASS_NONE] = {"", STATIC, SQUARE, "", "", ""},
    [TW_VGDL_IMMOVABLE] = {"Immovable", STATIC, SQUARE, "", "", ""},
    [TW_VGDL_DOOR] = {"Door", STATIC, RING, "", "", ""},
    [TW_VGDL_PASSIVE] = {"Passive", 0, SQUARE, "", "", "shrinkfactor=0.8"},
    [TW_VGDL_RESOURCE] = {"Resource", 0, DIAMOND, "", "limit value", "limit=2 value=1"},
    [TW_VGDL_PORTAL] = {"Portal", STATIC, RING, "", "stype", ""},
    [TW_VGDL_CONVEYOR] = {"Conveyor", STATIC | ORIENTED, ARROW, "", "", ""},
    [TW_VGDL_FLICKER] = {"Flicker", FLEETING, DIAMOND, "", "limit", "limit=1"},
    [TW_VGDL_ORIENTED_FLICKER] = {"OrientedFlicker", FLEETING | ORIENTED, ARROW, "", "limit",
                                  "limit=1"},
    [TW_VGDL_SPREADER] = {"Spreader", FLEETING | SPAWNER, DIAMOND, "", "limit stype spreadprob",
                          "limit=1 spreadprob=1"},
    [TW_VGDL_MISSILE] = {"Missile", ORIENTED, ARROW, "", "", "speed=1"},
    [TW_VGDL_RANDOM_MISSILE] = {"RandomMissile", ORIENTED, ARROW, "", "",
                                "speed=1 orientation=NIL"},
    [TW_VGDL_SPAWN_POINT] = {"SpawnPoint", STATIC | SPAWNER, RING, "", "!stype" SPAWNING, "prob=1"},
    [TW_VGDL_SPAWN_POINT_MULTI_SPRITE] = {"SpawnPointMultiSprite", STATIC | SPAWNER | ORIENTED,
                                          RING, "", "!stypes" SPAWNING, "prob=1 orientation=RIGHT"},
    [TW_VGDL_BOMBER] = {"Bomber", SPAWNER | ORIENTED, DISC, "", "!stype" SPAWNING,
                        "prob=1 orientation=RIGHT"},
    [TW_VGDL_RANDOM_BOMBER] = {"RandomBomber", SPAWNER | ORIENTED | NPC, DISC, "",
                               "!stype" SPAWNING, "prob=1 orientation=RIGHT speed=1"},
    [TW_VGDL_BOMBER_RANDOM_MISSILE] = {"BomberRandomMissile", SPAWNER | ORIENTED, DISC, "",
                                       "!stypeMissile" SPAWNING, "prob=1 orientation=RIGHT"},
    [TW_VGDL_RANDOM_NPC] = {"RandomNPC", NPC, DISC, "", "cons", "speed=1"},
    [TW_VGDL_CHASER] = {"Chaser", NPC, DISC, "", CHASING, "speed=1"},
    [TW_VGDL_FLEEING] = {"Fleeing", NPC, DISC, "", CHASING, "speed=1 fleeing=True"},
    [TW_VGDL_LOS_CHASER] = {"LOSChaser", NPC, DISC, "", CHASING, "speed=1"},
    [TW_VGDL_PATH_CHASER] = {"PathChaser", NPC, DISC, "", "!stype cons", "speed=1"},
    [TW_VGDL_PATH_ALT_CHASER] = {"PathAltChaser", NPC, DISC, "", PATH_CHASING, "speed=1"},
    [TW_VGDL_RANDOM_PATH_ALT_CHASER] = {"RandomPathAltChaser", NPC, DISC, "",
                                        PATH_CHASING " epsilon", "speed=1"},
    [TW_VGDL_MOVING_AVATAR] = {"MovingAvatar", AVATAR, HERO, "UDLR", "", "speed=1"},
    [TW_VGDL_HORIZONTAL_AVATAR] = {"HorizontalAvatar", AVATAR, HERO, "LR", "", "speed=1"},
    [TW_VGDL_VERTICAL_AVATAR] = {"VerticalAvatar", AVATAR, HERO, "UD", "", "speed=1"},
    [TW_VGDL_FLAK_AVATAR] = {"FlakAvatar", AVATAR, HERO, "LRA", "!stype ammo minAmmo ammoCost",
                             "speed=1"},
    [TW_VGDL_ORIENTED_AVATAR] = {"OrientedAvatar", AVATAR | ORIENTED, HERO, "UDLR", "", TURNING},
    [TW_VGDL_SHOOT_AVATAR] = {"ShootAvatar", AVATAR | ORIENTED, HERO, "UDLRA", "!stype ammo",
                              TURNING},
    [TW_VGDL_MISSILE_AVATAR] = {"MissileAvatar", AVATAR | ORIENTED, HERO, "UDLR", "", TURNING},
    [TW_VGDL_ONGOING_AVATAR] = {"OngoingAvatar", AVATAR | ORIENTED, HERO, "UDLR", "", TURNING},
    [TW_VGDL_ONGOING_SHOOT_AVATAR] = {"OngoingShootAvatar", AVATAR | ORIENTED, HERO, "UDLRA",
                                      "!stype ammo", TURNING},
    [TW_VGDL_ONGOING_TURNING_AVATAR] = {"OngoingTurningAvatar", AVATAR | ORIENTED, HERO, "UDLR",
                                        "spawnBehind", TURNING " spawnBehind=wall"},
};

#define MOVES TW_VGDL_MOVES_FIRST
#define KILLS TW_VGDL_REMOVES_FIRST
#define KILLS_IF (TW_VGDL_REMOVES_FIRST | TW_VGDL_CONDITIONAL)
#define BECOMES (TW_VGDL_REMOVES_FIRST | TW_VGDL_TRANSFORMS | TW_VGDL_MAKES_STYPE)
#define MAKES TW_VGDL_MAKES_STYPE
#define COLLECTS (KILLS_IF | TW_VGDL_CHANGES_SECOND | TW_VGDL_NEEDS_SECOND)
#define PAIRED TW_VGDL_NEEDS_SECOND
#define GLOBAL (TW_VGDL_CHANGES_STYPE | TW_VGDL_NEEDS_NO_SPRITE)

#define TRANSFORMING "!stype killSecond forceOrientation"
#define BESIDE "!stype prob stepBack"

const tw_vgdl_effect tw_vgdl_effects[TW_VGDL_EFFECT_COUNT] = {
    [TW_VGDL_EFFECT_NONE] = {"", 0, "", ""},
    [TW_VGDL_STEP_BACK] = {"stepBack", MOVES | TW_VGDL_BLOCKS, "pixelPerfect", ""},
    [TW_VGDL_UNDO_ALL] = {"undoAll", MOVES | TW_VGDL_BLOCKS | TW_VGDL_NEEDS_NO_SPRITE, "notStype",
                          ""},
    [TW_VGDL_BOUNCE_FORWARD] = {"bounceForward", MOVES | PAIRED, "", ""},
    [TW_VGDL_PULL_WITH_IT] = {"pullWithIt", MOVES | PAIRED, "pixelPerfect", ""},
    [TW_VGDL_TURN_AROUND] = {"turnAround", MOVES | TW_VGDL_BLOCKS, "", ""},
    [TW_VGDL_REVERSE_DIRECTION] = {"reverseDirection", 0, "", ""},
    [TW_VGDL_FLIP_DIRECTION] = {"flipDirection", 0, "", ""},
    [TW_VGDL_ATTRACT_GAZE] = {"attractGaze", MOVES | PAIRED, "prob align", ""},
    [TW_VGDL_ALIGN] = {"align", MOVES | PAIRED, "orient", "orient=True"},
    [TW_VGDL_WRAP_AROUND] = {"wrapAround", MOVES, "offset", ""},
    [TW_VGDL_TELEPORT_TO_EXIT] = {"teleportToExit", MOVES | PAIRED, "", ""},
    [TW_VGDL_SET_SPEED_FOR_ALL] = {"setSpeedForAll", GLOBAL, "!stype value", ""},
    [TW_VGDL_KILL_SPRITE] = {"killSprite", KILLS, "", ""},
    [TW_VGDL_KILL_BOTH] = {"killBoth", KILLS | TW_VGDL_REMOVES_SECOND | PAIRED, "", ""},
    [TW_VGDL_KILL_ALL] = {"killAll", GLOBAL, "!stype", ""},
    [TW_VGDL_KILL_IF_HAS_MORE] = {"killIfHasMore", KILLS_IF, "!resource limit", ""},
    [TW_VGDL_KILL_IF_HAS_LESS] = {"killIfHasLess", KILLS_IF, "!resource limit", ""},
    [TW_VGDL_KILL_IF_OTHER_HAS_MORE] = {"killIfOtherHasMore", KILLS_IF | PAIRED,
                                        "!resource limit subtract", ""},
    [TW_VGDL_KILL_IF_FROM_ABOVE] = {"killIfFromAbove", KILLS_IF | PAIRED, "", ""},
    [TW_VGDL_KILL_IF_FRONTAL] = {"killIfFrontal", KILLS_IF | PAIRED, "", ""},
    [TW_VGDL_KILL_IF_NOT_FRONTAL] = {"killIfNotFrontal", KILLS_IF | PAIRED, "", ""},
    [TW_VGDL_KILL_IF_SCORE_NEGATIVE] = {"killIfScoreNegative", KILLS_IF, "", ""},
    [TW_VGDL_TRANSFORM_TO] = {"transformTo", BECOMES, TRANSFORMING, ""},
    [TW_VGDL_TRANSFORM_TO_ALL] = {"transformToAll", GLOBAL | TW_VGDL_TRANSFORMS,
                                  TRANSFORMING " !stypeTo", ""},
    [TW_VGDL_TRANSFORM_IF_COUNT] = {"transformIfCount", BECOMES | TW_VGDL_CONDITIONAL | PAIRED,
                                    TRANSFORMING " !stypeCount estype geq leq", "leq=10000"},
    [TW_VGDL_TRANSFORM_TO_RANDOM_CHILD] = {"transformToRandomChild", BECOMES, TRANSFORMING, ""},
    [TW_VGDL_TRANSFORM_TO_SINGLETON] = {"transformToSingleton",
                                        BECOMES | TW_VGDL_CHANGES_STYPE | PAIRED,
                                        "!stype !stype_other takeOrientation", ""},
    [TW_VGDL_CLONE_SPRITE] = {"cloneSprite", 0, "", ""},
    [TW_VGDL_SPAWN] = {"spawn", MAKES, "!stype prob", ""},
    [TW_VGDL_SPAWN_IF_HAS_MORE] = {"spawnIfHasMore", MAKES | TW_VGDL_CONDITIONAL,
                                   "!stype !resource limit spend prob", ""},
    [TW_VGDL_SPAWN_IF_HAS_LESS] = {"spawnIfHasLess", MAKES | TW_VGDL_CONDITIONAL,
                                   "!stype !resource limit prob", ""},
    [TW_VGDL_SPAWN_BEHIND] = {"spawnBehind", MAKES | PAIRED, "!stype prob", ""},
    [TW_VGDL_SPAWN_ABOVE] = {"spawnAbove", MAKES | PAIRED, BESIDE, ""},
    [TW_VGDL_SPAWN_BELOW] = {"spawnBelow", MAKES | PAIRED, BESIDE, ""},
    [TW_VGDL_SPAWN_LEFT] = {"spawnLeft", MAKES | PAIRED, BESIDE, ""},
    [TW_VGDL_SPAWN_RIGHT] = {"spawnRight", MAKES | PAIRED, BESIDE, ""},
    [TW_VGDL_COLLECT_RESOURCE] = {"collectResource", COLLECTS, "killResource", "killResource=True"},
    [TW_VGDL_COLLECT_RESOURCE_IF_HELD] = {"collectResourceIfHeld", COLLECTS,
                                          "!heldResource value killResource",
                                          "value=1 killResource=True"},
    [TW_VGDL_CHANGE_RESOURCE] = {"changeResource", PAIRED, "!resource value killResource",
                                 "value=1"},
    [TW_VGDL_ADD_HEALTH_POINTS] = {"addHealthPoints", 0, "value killSecond", "value=1"},
    [TW_VGDL_ADD_HEALTH_POINTS_TO_MAX] = {"addHealthPointsToMax", 0, "value killSecond", "value=1"},
    [TW_VGDL_SUBTRACT_HEALTH_POINTS] = {"subtractHealthPoints", KILLS_IF,
                                        "value limit scoreChangeIfKilled", "value=1"},
    [TW_VGDL_SHIELD_FROM] = {"shieldFrom", 0, "!stype !ftype", ""},
    [TW_VGDL_ADD_TIMER] = {"addTimer", 0, "!ftype timer repeating", ""},
};

const tw_vgdl_ending tw_vgdl_endings[TW_VGDL_TERMINATION_COUNT] = {
    [TW_VGDL_SPRITE_COUNTER] = {"SpriteCounter", "!stype"},
    [TW_VGDL_SPRITE_COUNTER_MORE] = {"SpriteCounterMore", "!stype"},
    [TW_VGDL_MULTI_SPRITE_COUNTER] = {"MultiSpriteCounter", "!stype1 stype2 stype3 min"},
    [TW_VGDL_MULTI_SPRITE_COUNTER_SUB_TYPES] = {"MultiSpriteCounterSubTypes",
                                                "!stype1 !subTypesNum"},
    [TW_VGDL_TIMEOUT] = {"Timeout", ""},
};
