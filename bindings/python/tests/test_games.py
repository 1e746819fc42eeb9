import copy
import gc
import json
import pickle

import pytest

import tilewright
from tilewright import platformer, vgdl
from tilewright.platformer import Key
from tilewright.vgdl import Action

GAME = """
BasicGame
    SpriteSet
        wall > Immovable
        gem > Resource limit=5
        goal > Immovable
        bat > RandomNPC
        avatar > MovingAvatar
    LevelMapping
        w > wall
        * > gem
        g > goal
        b > bat
        A > avatar
    InteractionSet
        avatar wall > stepBack
        bat wall > stepBack
        gem avatar > collectResource scoreChange=2
        goal avatar > killSprite scoreChange=1
    TerminationSet
        SpriteCounter stype=goal limit=0 win=True
"""
ROOM = "wwwwww\nwA*g w\nw    w\nw  b w\nwwwwww\n"
GAP = ("-" * 30 + "\n") * 13 + "X" * 12 + "---" + "X" * 15 + "\n"


def test_stepping_a_game():
    game = vgdl.Game(GAME)
    state = game.start(game.read_level(ROOM), seed=1)
    assert set(state.actions) == {Action.UP, Action.DOWN, Action.LEFT, Action.RIGHT}
    assert state.counts() == {"wall": 18, "gem": 1, "goal": 1, "bat": 1, "avatar": 1}
    assert len(state.sprites()) == state.grid().sum() == 22
    assert state.step(Action.RIGHT) == "running"
    assert state.avatar[:3] == ("avatar", 2, 1)
    assert state.grid()[game.types.index("avatar"), 1, 2]
    assert state.resources() == {"gem": 1}
    assert state.step(Action.RIGHT) == "win"
    assert (state.result, state.score, state.ticks) == ("win", 3, 2)
    state.restart(1)
    assert (state.result, state.score, state.ticks) == ("running", 0, 0)
    with pytest.raises(ValueError, match="from 0 to 5"):
        state.step(-1)


def test_copies_are_independent_and_keep_their_game_alive():
    game = pickle.loads(pickle.dumps(vgdl.Game(GAME)))
    state = game.start(game.read_level(ROOM), seed=1)
    twins = [state.copy(), copy.deepcopy(state), state.copy(seed=2)]
    state.step(Action.RIGHT)
    del game, state
    gc.collect()
    histories = [[(twin.step(Action.NOTHING), twin.sprites()) for _ in range(20)] for twin in twins]
    assert histories[0] == histories[1] != histories[2]
    assert twins[0].score == 0


def test_an_agents_play_replays_here_and_in_the_native_command(tmp_path, command):
    (tmp_path / "game.txt").write_text(GAME)
    (tmp_path / "room.txt").write_text(ROOM)
    game = vgdl.Game.load(tmp_path / "game.txt")
    level = game.load_level(tmp_path / "room.txt")
    outcome = game.play(level, seed=3)
    state = game.start(level, seed=3)
    assert [state.step(action) for action in outcome.actions][-1] == outcome.result == "win"
    letters = "".join("NUDLRA"[action] for action in outcome.actions)
    native = json.loads(command("vgdl", "replay", tmp_path / "game.txt", tmp_path / "room.txt",
                                "--actions", letters, "--json"))
    assert (native["score"], native["ticks"]) == (outcome.score, outcome.ticks)
    assert game.play(level, "random", seed=3, max_ticks=1).result == "running"


def test_a_wrong_game_says_where():
    with pytest.raises(tilewright.InputError, match="stepBack") as raised:
        vgdl.Game(GAME.replace("bat wall > stepBack", "bat wall > stepBak"), name="bats.txt")
    assert (raised.value.file, raised.value.line) == ("bats.txt", 17)


def test_solving_a_platformer_level(tmp_path, command):
    (tmp_path / "gap.txt").write_text(GAP)
    level = platformer.load_level(tmp_path / "gap.txt")
    assert str(level) + "\n" == GAP
    solution = platformer.solve(level)
    assert solution._asdict().items() <= json.loads(
        command("platformer", "solve", tmp_path / "gap.txt", "--json")).items()
    assert platformer.replay(level, solution.actions).result == "win"
    assert platformer.replay(level, [Key.RIGHT] * 200).result == "loss"
    assert platformer.solve(level, max_nodes=2).result == "budget_spent"

    level.tiles[-1, 8:27] = level.tiles[0, 0]
    assert platformer.solve(level, max_nodes=20000).progress < 1
    with pytest.raises(ValueError, match="sum of keys"):
        platformer.replay(level, [32])
