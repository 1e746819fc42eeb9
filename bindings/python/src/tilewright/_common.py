"""Checking arguments, reading files, and sharing work among threads."""
import math
import operator
import os
import secrets
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

FilePath = str | os.PathLike[str]
SEED_COUNT = 2**64

# Above every limit of the library, which so gets to refuse a huge file before it fills memory.
_MOST_BYTES = 2**25
# Enough to outweigh Python's overhead, and few enough for Ctrl-C to be quick.
_TILES_A_CHUNK = 2**20

_Result = TypeVar("_Result")


def read_file(path: FilePath) -> bytes:
    with open(path, "rb") as file:
        return file.read(_MOST_BYTES)


def encode(text: str | bytes) -> bytes:
    return text.encode("utf-8") if isinstance(text, str) else text


def choose_seed(seed: int | None) -> int:
    if seed is None:
        return secrets.randbits(32)
    seed = operator.index(seed)
    if not 0 <= seed < SEED_COUNT:
        raise ValueError(f"a seed is from 0 to 2**64 - 1, not {seed}")
    return seed


def _thread_count(threads: int | None) -> int:
    if threads is None:
        has_affinity = hasattr(os, "sched_getaffinity")
        return len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    if threads < 1:
        raise ValueError(f"threads must be at least 1, or None for all cores, not {threads}")
    return threads


def map_chunks(work: Callable[[range], _Result], levels: range, tiles_a_level: int,
               threads: int | None) -> list[_Result]:
    """Cuts `levels` into chunks, and gives the result of `work` on each, in order."""
    threads = _thread_count(threads)
    size = max(1, min(_TILES_A_CHUNK // tiles_a_level, math.ceil(len(levels) / threads)))
    chunks = [levels[start:start + size] for start in range(0, len(levels), size)]
    if threads == 1 or len(chunks) <= 1:
        return [work(chunk) for chunk in chunks]
    with ThreadPoolExecutor(threads) as pool:
        try:
            return list(pool.map(work, chunks))
        finally:
            pool.shutdown(cancel_futures=True)
