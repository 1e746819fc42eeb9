"""Levels and batches of them as NumPy arrays, and their metrics."""
from __future__ import annotations

import operator
import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from . import _native
from ._common import SEED_COUNT, map_chunks

UNKNOWN = -1  #: a tile that nothing has written
METRICS = tuple(_native.metric_names())

#: Entities as "empty,player", or as ["empty", "player"].
Names = str | Iterable[str]

_FRACTIONS = ("open_share", "entropy")
_DEFAULT_GLYPH, _DEFAULT_COLOR = 0, 0xFFFFFFFF


class Entity(NamedTuple):
    name: str
    glyph: str
    color: int  #: 0xRRGGBB


class Region(NamedTuple):
    x: int
    y: int
    width: int
    height: int


def _check_tiles(tiles: npt.NDArray[Any], entity_count: int) -> None:
    if tiles.size and (tiles.min() < UNKNOWN or tiles.max() >= entity_count):
        raise ValueError(f"a tile must be {UNKNOWN} or the index of one of {entity_count} entities")


def _create(tiles: npt.NDArray[np.int16], entities: Sequence[Entity | str]) -> _native.Handle:
    """The library's own copy of a level. Entities that are only names get the default looks."""
    _check_tiles(tiles, len(entities))
    rows = [(entity, _DEFAULT_GLYPH, _DEFAULT_COLOR) if isinstance(entity, str)
            else (entity.name, ord(entity.glyph), entity.color) for entity in entities]
    height, width = tiles.shape
    return _native.level_create(tiles.astype(np.uint8).tobytes(), width, height, rows)


def _create_legend(entities: Sequence[Entity | str]) -> _native.Handle:
    return _create(np.full((1, 1), UNKNOWN, np.int16), entities)


def _select(handle: _native.Handle, names: Names | None) -> bytes:
    listed = names if names is None or isinstance(names, str) else ",".join(names)
    return _native.level_select(handle, listed)


def _entities(rows: Iterable[tuple[str, str, int]]) -> tuple[Entity, ...]:
    return tuple(Entity(*row) for row in rows)


def _tiles(data: bytes) -> npt.NDArray[np.int16]:
    """The library's bytes as indices: 255 is unknown, and wraps round to 0 and so to -1."""
    shifted = np.frombuffer(data, np.uint8) + np.uint8(1)
    return np.subtract(shifted, 1, dtype=np.int16)


class Level:
    """A grid of tiles: `tiles[y, x]` is an index into `entities`, or UNKNOWN. It may be changed."""

    def __init__(self, tiles: npt.ArrayLike, entities: Sequence[Entity | str], *, seed: int = 0,
                 regions: Iterable[Region] = ()) -> None:
        array = np.asarray(tiles)
        if array.ndim != 2 or array.size == 0 or array.dtype.kind not in "biu":
            raise ValueError("tiles must be a two-dimensional array of integers, and not empty")
        _check_tiles(array, len(entities))
        self.tiles: npt.NDArray[np.int16] = array.astype(np.int16, copy=False)
        self.entities = tuple(entity for entity in entities if isinstance(entity, Entity))
        if len(self.entities) < len(entities):
            self.entities = _entities(_native.level_contents(_create_legend(entities))[3])
        self.seed = seed
        self.regions = tuple(regions)

    @classmethod
    def _from_handle(cls, handle: _native.Handle) -> Level:
        data, width, height, rows = _native.level_contents(handle)
        return cls(_tiles(data).reshape(height, width), _entities(rows))

    @classmethod
    def _from_streams(cls, streams: _native.Streams, seed: int) -> Level:
        data, shape, regions, rows = streams
        width, height, _ = struct.unpack("3i", shape)
        return cls(_tiles(data).reshape(height, width), _entities(rows), seed=seed,
                   regions=[Region(*region) for region in struct.iter_unpack("4i", regions)])

    def _handle(self) -> _native.Handle:
        return _create(self.tiles, self.entities)

    def _looks(self) -> list[Entity]:
        """The entities and then unknown, which is where an index of -1 leads."""
        return [*self.entities, Entity(*_native.level_unknown_look(self._handle()))]

    @property
    def width(self) -> int:
        return self.tiles.shape[1]

    @property
    def height(self) -> int:
        return self.tiles.shape[0]

    @property
    def hash(self) -> int:
        """Of the size and tiles; the same in C, JavaScript and Python, on every platform."""
        return _native.level_hash(self._handle())

    def index(self, name: str) -> int:
        """The number that stands for an entity in `tiles`."""
        names = [entity.name for entity in self.entities]
        if name not in names:
            raise ValueError(f"there is no entity {name!r}; there are {', '.join(names)}")
        return names.index(name)

    def to_rgb(self, scale: int = 1) -> npt.NDArray[np.uint8]:
        """A picture of shape (height * scale, width * scale, 3)."""
        colors = [list(look.color.to_bytes(3, "big")) for look in self._looks()]
        pixels = self.tiles.repeat(scale, axis=0).repeat(scale, axis=1)
        return np.array(colors, np.uint8).take(pixels, axis=0)

    def metrics(self, open: Names | None = None) -> dict[str, float]:
        """Each of METRICS. Without `open`, all entities but walls, water and the like are open."""
        sizes = np.array([[self.width, self.height]], np.int32)
        columns = _measure(self.tiles[np.newaxis], sizes, self.entities, open, threads=1)
        return {name: column[0].item() for name, column in columns.items()}

    def path(self, start: Names, goal: Names, through: Names | None = None) -> int | None:
        """The fewest steps from any `start` tile to any `goal` tile; None if there is no way."""
        handle = self._handle()
        sets = [_select(handle, names) for names in (start, goal, through)]
        steps = _native.level_path(handle, *sets)
        return steps if steps >= 0 else None

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Level) and self.entities == other.entities
                and np.array_equal(self.tiles, other.tiles))

    def __str__(self) -> str:
        glyphs = [look.glyph for look in self._looks()]
        return "\n".join("".join(glyphs[tile] for tile in row) for row in self.tiles.tolist())

    def __repr__(self) -> str:
        return f"<Level {self.width}x{self.height}, seed {self.seed}>"


def _inside(sizes: npt.NDArray[np.int32], height: int, width: int) -> npt.NDArray[np.bool_]:
    """Which tiles of a batch belong to a level, and are not padding."""
    columns = np.arange(width) < sizes[:, 0, np.newaxis, np.newaxis]
    rows = np.arange(height)[:, np.newaxis] < sizes[:, 1, np.newaxis, np.newaxis]
    return columns & rows


def _measure(tiles: npt.NDArray[np.int16], sizes: npt.NDArray[np.int32],
             entities: Sequence[Entity], open: Names | None,
             threads: int | None) -> dict[str, npt.NDArray[Any]]:
    legend = _create_legend(entities)
    open_set = _select(legend, open)
    count, height, width = tiles.shape

    def measure(chunk: range) -> bytes:
        part, part_sizes = tiles[chunk.start:chunk.stop], sizes[chunk.start:chunk.stop]
        _check_tiles(part, len(entities))
        packed = part[_inside(part_sizes, height, width)].astype(np.uint8)
        return _native.levels_measure(legend, packed.tobytes(), part_sizes.tobytes(), open_set)

    data = b"".join(map_chunks(measure, range(count), width * height, threads))
    table = np.frombuffer(data, np.float64).reshape(count, len(METRICS))
    return {name: table[:, column].astype(np.float64 if name in _FRACTIONS else np.int64)
            for column, name in enumerate(METRICS)}


class Batch:
    """Levels of consecutive seeds, from Script.generate_batch. `batch[i]` is a Level.

    `tiles` has the shape (count, height, width). If sizes differ, each level lies at the top left,
    the rest is UNKNOWN, and `sizes[i]` has its width and height.
    """

    def __init__(self, parts: Sequence[_native.Streams], seed: int) -> None:
        shapes = np.frombuffer(b"".join(part[1] for part in parts), np.int32).reshape(-1, 3)
        self.seed = seed
        self.entities = _entities(parts[0][3])
        self.sizes: npt.NDArray[np.int32] = shapes[:, :2].copy()
        width, height = self.sizes.max(axis=0, initial=1)
        self.tiles: npt.NDArray[np.int16] = np.full((len(shapes), height, width), UNKNOWN, np.int16)
        self._regions = np.frombuffer(b"".join(part[2] for part in parts), np.int32).reshape(-1, 4)
        self._region_starts = np.concatenate([[0], shapes[:, 2].cumsum()])
        start = 0
        for data, shape_data, _, _ in parts:
            stop = start + len(shape_data) // (3 * shapes.itemsize)
            block = self.tiles[start:stop]
            if len(data) == block.size:
                block[...] = _tiles(data).reshape(block.shape)
            else:
                block[_inside(self.sizes[start:stop], height, width)] = _tiles(data)
            start = stop

    def metrics(self, open: Names | None = None, *,
                threads: int | None = None) -> dict[str, npt.NDArray[Any]]:
        """As Level.metrics, with an array for each metric: ready for a pandas DataFrame."""
        return _measure(self.tiles, self.sizes, self.entities, open, threads)

    def __len__(self) -> int:
        return len(self.tiles)

    def __getitem__(self, index: int) -> Level:
        index = range(len(self))[operator.index(index)]
        width, height = self.sizes[index]
        regions = self._regions[self._region_starts[index]:self._region_starts[index + 1]]
        return Level(self.tiles[index, :height, :width], self.entities,
                     seed=(self.seed + index) % SEED_COUNT,
                     regions=[Region(*region) for region in regions.tolist()])

    def __iter__(self) -> Iterator[Level]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} levels from seed {self.seed}>"
