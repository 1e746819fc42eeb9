import csv
import json
import pickle
import signal
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import tilewright
from tilewright import Level, Script

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
SCRIPTS = [path for folder in (".", "paper", "tutorial", "evolved")
           for path in sorted((EXAMPLES / folder).glob("*.json"))]

NOISE = {
    "metadata": {"min": "20x10", "max": "60x40"},
    "entities": ["solid", "empty"],
    "explorers": [{"rules": ["self(any) -> self(solid|empty)"]}],
}


def checksum(levels):
    """What `--format none` prints: the sum of SplitMix64's draw i from the hash of level i."""
    total = 0
    for index, level in enumerate(levels):
        bits = (level.hash + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            bits = (bits ^ bits >> shift) * factor % 2**64
        total += bits
    return total % 2**64


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.stem)
def test_examples_give_the_levels_of_the_native_command(path, command):
    lines = command("generate", path, "--seed", 5, "--count", 4, "--format", "jsonl").splitlines()
    batch = Script.load(path).generate_batch(4, seed=5)
    for line, level in zip(lines, batch, strict=True):
        native = json.loads(line)
        assert level.seed == native["seed"]
        assert level.tiles.tolist() == native["tiles"]
        assert [entity.name for entity in level.entities] == native["entities"]
        assert [region._asdict() for region in level.regions] == native["regions"]
    native_checksum = command("generate", path, "--seed", 5, "--count", 4, "--format", "none")
    assert checksum(batch) == int(native_checksum, 16)


def test_metrics_are_those_of_the_native_command(examples, command):
    path = examples / "paper" / "digger.json"
    rows = list(csv.DictReader(command("analyze", path, "-s", 3, "-n", 30, "-f", "csv").split()))
    metrics = Script.load(path).generate_batch(30, seed=3).metrics()
    assert tuple(metrics) == tilewright.METRICS
    for name, column in metrics.items():
        assert column == pytest.approx([float(row[name]) for row in rows], abs=1e-8)


def test_a_batch_pads_its_levels_and_is_the_same_on_any_thread_count():
    script = Script(NOISE)
    first = 2**64 - 2000
    batch = script.generate_batch(6000, first, threads=3)
    assert batch.tiles.shape == (6000, 40, 60)
    assert np.array_equal(batch.tiles, script.generate_batch(6000, first, threads=1).tiles)
    assert np.array_equal((batch.tiles != tilewright.UNKNOWN).sum(axis=(1, 2)), batch.sizes.prod(1))
    metrics = batch.metrics(threads=3)
    for index in (0, 1, 1999, 2000, -1):
        level = script.generate((first + index % 6000) % 2**64)
        assert (batch[index], batch[index].seed) == (level, level.seed)
        assert {name: column[index] for name, column in metrics.items()} == level.metrics()


def test_sizes_seeds_and_steps(examples):
    script = Script.load(examples / "cave.json")
    assert script.generate(1, size=(30, 20)).tiles.shape == (20, 30)
    assert script.generate_batch(3, 1, size=16).tiles.shape == (3, 16, 16)
    drawn = script.generate()
    assert script.generate(drawn.seed) == drawn
    steps = script.generate_steps(np.int64(4))
    assert len(steps) > 2 and steps[0] != steps[-1] == script.generate(4)
    assert Script({**NOISE, "explorers": []}).generate_steps(1) == []
    assert pickle.loads(pickle.dumps(script)).generate(4) == pickle.loads(pickle.dumps(steps[-1]))


def test_steps_are_those_of_the_attempt_that_was_kept():
    script = Script({**NOISE, "require": ["solid > empty + 20"]})
    assert all(script.generate_steps(seed) == [script.generate(seed)] for seed in range(5))


def test_one_script_serves_many_threads():
    script = Script(NOISE)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(script.generate, range(200))) == list(script.generate_batch(200, 0))


def test_a_level_from_an_array():
    level = Level([[2, 0, 3], [1, 0, 1], [1, 1, 1], [-1, 0, 0]],
                  ["solid", "empty", "player", "exit"])
    assert str(level) == "@#>\n.#.\n...\n?##"
    assert level.path("player", "exit") == 6
    assert level.path(["player"], "exit", through="solid") == 2
    assert level.metrics()["longest_path"] == 6
    assert level.metrics(open=["solid"])["open_areas"] == 2
    picture = level.to_rgb(2)
    assert picture.shape == (8, 6, 3)
    assert int.from_bytes(picture[1, 5].tobytes(), "big") == level.entities[3].color
    level.tiles[2, 1] = level.index("solid")
    assert level.path("player", "exit") is None
    with pytest.raises(tilewright.InputError, match="did you mean 'exit'"):
        level.path("player", "exti")


def test_an_error_has_the_diagnostic(tmp_path):
    path = tmp_path / "gr\N{LATIN SMALL LETTER U WITH DIAERESIS}n.json"
    text = json.dumps(NOISE, indent=1).replace("self(solid|", "self(soild|")
    path.write_text(text, encoding="utf-16")
    with pytest.raises(tilewright.InputError) as raised:
        Script.load(path)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.file == str(path)
    assert text.splitlines()[error.line - 1][error.column - 1:].startswith("soild")
    assert "'solid'" in error.message
    assert str(error).startswith(f"{path}:{error.line}:{error.column}:") and "^" in str(error)


@pytest.mark.parametrize("kind, work", [
    (tilewright.NoResultError, lambda: Script({**NOISE, "require": ["solid < 0"]}).generate(1)),
    (tilewright.LimitError, lambda: Script(NOISE).generate(1, size=60000)),
    (FileNotFoundError, lambda: Script.load("no such script.json")),
    (ValueError, lambda: Script(NOISE).generate(-1)),
    (TypeError, lambda: Script(NOISE).generate(1.5)),
    (ValueError, lambda: Script(NOISE).generate(1, size=(0, 0))),
    (ValueError, lambda: Script(NOISE).generate_batch(0)),
    (ValueError, lambda: Script(NOISE).generate_batch(2, threads=0)),
    (ValueError, lambda: Level([[65536]], ["solid"])),
    (ValueError, lambda: Level([[0.5]], ["solid"])),
])
def test_other_failures(kind, work):
    with pytest.raises(kind):
        work()


def test_a_warning_points_at_the_caller_and_can_be_an_error():
    with pytest.warns(tilewright.InputWarning, match="regoins") as caught:
        Script({**NOISE, "regoins": {}})
    assert caught[0].filename == __file__
    with warnings.catch_warnings(), pytest.raises(tilewright.InputWarning):
        warnings.simplefilter("error")
        Script({**NOISE, "regoins": {}})


def test_long_work_lets_other_threads_run_and_can_be_interrupted():
    """The interrupt comes from a thread that cannot run unless the GIL is let go."""
    rules = ["random < 0.5, all(solid) > 4 -> self(empty)", "self(any) -> self(solid)"]
    script = Script({**NOISE, "explorers": [
        {"type": "rand", "parameters": {"repeats": 2000}, "rules": rules}]})
    started = threading.Event()
    main = threading.get_ident()
    interrupter = threading.Thread(
        target=lambda: started.wait() and signal.pthread_kill(main, signal.SIGINT))
    interrupter.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            started.set()
            script.generate(1, size=500)
    finally:
        sys.setswitchinterval(interval)
        interrupter.join()
    assert raised.traceback[-1].name == "_run"
    assert script.generate(1, size=3).width == 3
