"""Marahel scripts."""
from __future__ import annotations

import json
import operator
import os
from collections.abc import Mapping
from typing import Any

from . import _native
from ._common import SEED_COUNT, FilePath, choose_seed, encode, map_chunks, read_file
from .level import Batch, Level

#: A width and a height, or one number for a square.
Size = tuple[int, int] | int


def _width_and_height(size: Size | None) -> tuple[int, int]:
    if size is None:
        return 0, 0
    width, height = size if isinstance(size, tuple | list) else (size, size)
    if operator.index(width) < 1 or operator.index(height) < 1:
        raise ValueError(f"a size is at least 1x1, not {width}x{height}")
    return width, height


class Script:
    """A compiled script, from its text or a dict. Any number of threads may use it at once."""

    def __init__(self, source: str | bytes | Mapping[str, Any], *, name: str = "<script>") -> None:
        if isinstance(source, Mapping):
            source = json.dumps(dict(source), indent=2, ensure_ascii=False)
        self.name = name
        self._source = encode(source)
        self._program = _native.program_compile(self._source, os.fsencode(name))
        self._idle_generators: list[_native.Handle] = []
        self.entity_names = tuple(_native.program_entity_names(self._program))

    @classmethod
    def load(cls, path: FilePath) -> Script:
        return cls(read_file(path), name=os.fspath(path))

    def _run(self, seed: int, count: int, size: Size | None,
             steps: bool = False) -> _native.Streams:
        try:
            generator = self._idle_generators.pop()
        except IndexError:
            generator = _native.generator_create(self._program)
        try:
            return _native.generator_run(generator, seed % SEED_COUNT, count,
                                         _width_and_height(size), steps)
        finally:
            self._idle_generators.append(generator)

    def generate(self, seed: int | None = None, *, size: Size | None = None) -> Level:
        """The level of `seed`. Without one, a seed is drawn, and the level records it."""
        seed = choose_seed(seed)
        return Level._from_streams(self._run(seed, 1, size), seed)

    def generate_batch(self, count: int, seed: int | None = None, *, size: Size | None = None,
                       threads: int | None = None) -> Batch:
        """The levels of `seed`, `seed + 1` and so on, made on all cores unless `threads` is set."""
        if count < 1:
            raise ValueError(f"a batch has at least 1 level, not {count}")
        first_seed = choose_seed(seed)
        first = self._run(first_seed, 1, size)
        rest = map_chunks(lambda chunk: self._run(first_seed + chunk.start, len(chunk), size),
                          range(1, count), len(first[0]), threads)
        return Batch([first, *rest], first_seed)

    def generate_steps(self, seed: int | None = None, *, size: Size | None = None) -> list[Level]:
        """The level after each explorer."""
        seed = choose_seed(seed)
        levels = list(Batch([self._run(seed, 1, size, steps=True)], seed))
        for level in levels:
            level.seed = seed
        return levels

    def __getstate__(self) -> tuple[bytes, str]:
        return self._source, self.name

    def __setstate__(self, state: tuple[bytes, str]) -> None:
        Script.__init__(self, state[0], name=state[1])

    def __repr__(self) -> str:
        return f"<Script {self.name}>"
