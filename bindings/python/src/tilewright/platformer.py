"""Side-scrolling levels in the characters of the Video Game Level Corpus: solve and replay them."""
import enum
import os
from collections.abc import Iterable
from typing import Literal, NamedTuple

from . import _native
from ._common import FilePath, encode, read_file
from .level import Level


class Key(enum.IntFlag):
    """An action is the keys that are held for one frame."""

    LEFT = 1
    RIGHT = 2
    DOWN = 4
    SPEED = 8
    JUMP = 16


_ALL_KEYS = sum(Key)


class Solution(NamedTuple):
    result: Literal["win", "budget_spent", "exhausted"]
    actions: list[int]  #: that win, or else that get furthest
    progress: float  #: 1 for a win, and less otherwise


class Replay(NamedTuple):
    result: Literal["running", "win", "loss"]
    frames: int
    x: float  #: in pixels, 16 to a tile
    y: float


def read_level(text: str | bytes, *, name: str = "<level>") -> Level:
    return Level._from_handle(_native.platformer_level_read(encode(text), os.fsencode(name)))


def load_level(path: FilePath) -> Level:
    return read_level(read_file(path), name=os.fspath(path))


def solve(level: Level, *, max_nodes: int | None = None) -> Solution:
    """Searches for a win. Finding none is not an error: see the result."""
    if max_nodes is not None and max_nodes < 1:
        raise ValueError(f"max_nodes must be at least 1, not {max_nodes}")
    budget = [] if max_nodes is None else [max_nodes]
    result, actions, progress = _native.platformer_solve(level._handle(), *budget)
    return Solution(result, list(actions), progress)


def replay(level: Level, actions: Iterable[int]) -> Replay:
    """Plays one frame for each action, until the game is won or lost."""
    frames = list(actions)
    if not all(0 <= action <= _ALL_KEYS for action in frames):
        raise ValueError(f"an action is a sum of keys, from 0 to {_ALL_KEYS}; see platformer.Key")
    return Replay(*_native.platformer_replay(level._handle(), bytes(frames)))
