"""Games in the Video Game Description Language: step one yourself, or let an agent play it."""
from __future__ import annotations

import copy
import enum
import os
from typing import Literal, NamedTuple

import numpy as np
import numpy.typing as npt

from . import _native
from ._common import FilePath, choose_seed, encode, read_file
from .level import Level

Result = Literal["running", "win", "loss"]
MAX_TICKS = 2001  #: a game still going on this tick is lost


class Action(enum.IntEnum):
    NOTHING = 0
    UP = 1
    DOWN = 2
    LEFT = 3
    RIGHT = 4
    USE = 5


_ACTION_OF_LETTER = dict(zip("NUDLRA", Action))


class Sprite(NamedTuple):
    type: str
    x: float  #: of the top left corner, in tiles
    y: float
    facing: tuple[int, int]
    health: int


class Outcome(NamedTuple):
    result: Result
    score: float
    ticks: int
    actions: list[Action]  #: they give the same game again in a state started with `seed`
    seed: int


class Game:
    """A parsed game. Any number of threads may use it at once."""

    def __init__(self, source: str | bytes, *, name: str = "<game>") -> None:
        self.name = name
        self._source = encode(source)
        self._handle = _native.vgdl_game_read(self._source, os.fsencode(name))
        self.types = tuple(_native.vgdl_game_types(self._handle))  #: parents included

    @classmethod
    def load(cls, path: FilePath) -> Game:
        return cls(read_file(path), name=os.fspath(path))

    def read_level(self, text: str | bytes, *, name: str = "<level>") -> Level:
        return Level._from_handle(
            _native.vgdl_level_read(self._handle, (encode(text), os.fsencode(name))))

    def load_level(self, path: FilePath) -> Level:
        return self.read_level(read_file(path), name=os.fspath(path))

    def start(self, level: Level, seed: int | None = None) -> State:
        """The game before its first tick, on any level whose glyphs it maps."""
        return State(self, level, choose_seed(seed))

    def play(self, level: Level, agent: Literal["mcts", "random"] = "mcts", *,
             seed: int | None = None, iterations: int = 100, max_ticks: int = MAX_TICKS) -> Outcome:
        """Lets an agent play a whole game. `iterations` is the budget of MCTS for each action."""
        if agent not in ("mcts", "random"):
            raise ValueError(f"the agent is 'mcts' or 'random', not {agent!r}")
        seed = choose_seed(seed)
        result, score, ticks, letters = _native.vgdl_play(
            self._handle, level._handle(), seed, agent == "mcts", iterations, max_ticks)
        return Outcome(result, score, ticks, [_ACTION_OF_LETTER[each] for each in letters], seed)

    def __getstate__(self) -> tuple[bytes, str]:
        return self._source, self.name

    def __setstate__(self, state: tuple[bytes, str]) -> None:
        Game.__init__(self, state[0], name=state[1])

    def __repr__(self) -> str:
        return f"<Game {self.name}>"


class State:
    """A game in progress, from Game.start. Its seed decides every chance event."""

    def __init__(self, game: Game, level: Level, seed: int) -> None:
        self.game = game
        self._shape = level.height, level.width
        self._handle = _native.vgdl_state_create(game._handle, level._handle(), seed)

    def step(self, action: Action | int) -> Result:
        """Plays one tick, unless the game is over."""
        return _native.vgdl_state_step(self._handle, int(action))

    def copy(self, seed: int | None = None) -> State:
        """With a seed, the copy does not foresee the chance events of the original."""
        twin = copy.copy(self)
        if seed is not None:
            _native.vgdl_state_reseed(twin._handle, choose_seed(seed))
        return twin

    def __copy__(self) -> State:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _handle=_native.vgdl_state_copy(self._handle))
        return twin

    def __deepcopy__(self, memo: object) -> State:
        return self.copy()

    def restart(self, seed: int | None = None) -> None:
        _native.vgdl_state_restart(self._handle, choose_seed(seed))

    @property
    def result(self) -> Result:
        return _native.vgdl_state_status(self._handle)[0]

    @property
    def score(self) -> float:
        return _native.vgdl_state_status(self._handle)[1]

    @property
    def ticks(self) -> int:
        return _native.vgdl_state_status(self._handle)[2]

    @property
    def actions(self) -> list[Action]:
        """What the avatar can do, besides nothing."""
        return [Action(action) for action in _native.vgdl_state_actions(self._handle)]

    @property
    def avatar(self) -> Sprite | None:
        """None if it is dead."""
        row = _native.vgdl_state_avatar(self._handle)
        return Sprite(self.game.types[row[0]], *row[1:]) if row else None

    def sprites(self) -> list[Sprite]:
        """The live sprites, in drawing order."""
        return [Sprite(self.game.types[row[0]], *row[1:])
                for row in _native.vgdl_state_sprites(self._handle)]

    def _tallies(self, which: int) -> dict[str, int]:
        tallies = ((name, _native.vgdl_state_tally(self._handle, index)[which])
                   for index, name in enumerate(self.game.types))
        return {name: tally for name, tally in tallies if tally}

    def counts(self) -> dict[str, int]:
        """Live sprites by their exact type. Types with none are left out."""
        return self._tallies(0)

    def resources(self) -> dict[str, int]:
        """What the avatar holds."""
        return self._tallies(1)

    def grid(self) -> npt.NDArray[np.bool_]:
        """Of shape (len(game.types), height, width): true where a sprite has its centre."""
        height, width = self._shape
        planes = np.zeros((len(self.game.types), height, width), np.bool_)
        for kind, x, y, _, _ in _native.vgdl_state_sprites(self._handle):
            if 0 <= x + 0.5 < width and 0 <= y + 0.5 < height:
                planes[kind, int(y + 0.5), int(x + 0.5)] = True
        return planes

    def __repr__(self) -> str:
        return f"<State {self.result}, score {self.score:g}, tick {self.ticks}>"
