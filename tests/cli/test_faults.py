"""The vgdl, platformer and evolve commands on a full disk, a closed pipe and capped memory.

test_vgdl_generate.py kills clingo, and the tests of each search kill it between checkpoints.
"""
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BADGE = ROOT / "tests/asp/games/badge.txt"
ARCHIVE = ROOT / "tests/stored/vgdl-archive.json"
TUNING = ROOT / "tests/stored/platformer-tune.json"
CAVE = ROOT / "examples/cave.json"
BOXES = ["examples/games/boxes.txt", "examples/games/boxes_lvl0.txt"]
COURSE = "------------\n" * 3 + "-----<>--E--\nXXXXX[]XXXXX\n"
SEED = ["--seed", 1]
SEGMENTS = [*SEED, "--width", 20, "--generations", 1, "--runs", 1]

QUICK = {
    "vgdl play": [*BOXES, *SEED, "--agent", "random"],
    "vgdl replay": [*BOXES, *SEED, "--actions", "RR"],
    "vgdl render": [*BOXES],
    "vgdl generate": [BADGE, *SEED, "--size", "6x6"],
    "vgdl evolve": [BADGE, *SEED, "--size", "6x6", "--generations", 1, "--population", 1,
                    "--levels", 1, "--plays", 1, "--iterations", 2, "--fresh-levels", 0],
    "platformer solve": ["course.txt"],
    "platformer replay": ["course.txt", "--actions", "10"],
    "platformer difficulty": ["course.txt", *SEED, "--runs", 2],
    "platformer render": ["course.txt"],
    "platformer repair": ["course.txt"],
    "platformer generate": [*SEGMENTS, "--population", 2],
    "platformer train": ["examples/platformer/meadow.txt", *SEED, "--height", 2,
                         "--generator-steps", 1, "--repairer-steps", 1],
    "evolve": ["binary", *SEED, "--budget", 40, "--population", 2, "--fresh-levels", 2],
}
# A value for --output, and a file that is then written.
OUTPUTS = {
    "vgdl render": ("out/a.png", "a.png"),
    "vgdl generate": ("out/a.txt", "a.txt"),
    "vgdl evolve": ("out", "archive.json"),
    "platformer render": ("out/a.png", "a.png"),
    "platformer repair": ("out/a.txt", "a.txt"),
    "platformer generate": ("out/a.jsonl", "a.jsonl"),
    "platformer train": ("out/a.safetensors", "a.safetensors"),
    "evolve": ("out", "best.json"),
}
PRINTING = [name for name in QUICK if not name.endswith(("render", "train"))]


@pytest.fixture(autouse=True)
def course(tilewright):
    (tilewright.folder / "course.txt").write_text(COURSE)


def capping(limit, size):
    return lambda: resource.setrlimit(limit, (size, size))


@pytest.fixture
def one_gigabyte(tilewright):
    cap = capping(resource.RLIMIT_AS, 1000000 * 1024)
    if "Sanitizer" in tilewright("--version", preexec_fn=cap, code=None).stderr:
        pytest.skip("a sanitizer reserves more address space than the cap")
    return cap


def full_disk():
    return os.open("/dev/full", os.O_WRONLY)


def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    return writer


@pytest.mark.parametrize("name", PRINTING)
@pytest.mark.parametrize("fault, cause", [(full_disk, "No space"), (closed_pipe, "Broken pipe")])
def test_stdout_that_cannot_be_written(tilewright, name, fault, cause):
    target = fault()
    with tilewright.start(*name.split(), *QUICK[name], stdout=target) as process:
        os.close(target)
        assert f"<stdout>: error: cannot write: {cause}" in process.stderr.read()
    assert process.returncode == 1


@pytest.mark.parametrize("name", OUTPUTS)
def test_a_failed_write_keeps_the_earlier_file(tilewright, name):
    output, written = OUTPUTS[name]
    folder = tilewright.folder / "out"
    folder.mkdir()
    (folder / written).write_text("earlier")
    done = tilewright(*name.split(), *QUICK[name], "-o", output, code=1,
                      preexec_fn=capping(resource.RLIMIT_FSIZE, 16))
    assert "cannot write: File too large" in done.stderr
    assert {path.name: path.read_text() for path in folder.iterdir()} == {written: "earlier"}


def has_open_file_in(pid, folder):
    try:
        return any(os.readlink(link).startswith(f"{folder}/")
                   for link in Path(f"/proc/{pid}/fd").iterdir())
    except FileNotFoundError:
        return False


@pytest.mark.parametrize("name", ["vgdl generate", "platformer generate"])
def test_a_kill_during_a_write_keeps_the_earlier_file(tilewright, name):
    folder = tilewright.folder.resolve() / "out"
    folder.mkdir()
    (folder / "all.jsonl").write_text("earlier")
    with tilewright.start(*name.split(), *QUICK[name], "-n", 10000, "-o", "out/all.jsonl",
                          stderr=subprocess.DEVNULL) as process:
        while not has_open_file_in(process.pid, folder):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGKILL)
    assert (folder / "all.jsonl").read_text() == "earlier"
    assert [path.name for path in folder.glob("[!.]*")] == ["all.jsonl"]


@pytest.mark.parametrize("name", QUICK)
def test_an_ordinary_run_fits_in_a_gigabyte(tilewright, one_gigabyte, name):
    output = ["-o", OUTPUTS[name][0]] if name in OUTPUTS else []
    done = tilewright(*name.split(), *QUICK[name], *output, preexec_fn=one_gigabyte)
    assert done.stdout or (tilewright.folder / "out" / OUTPUTS[name][1]).exists()


@pytest.mark.parametrize("command, stdin", [
    (["vgdl", "play", "/dev/zero", BOXES[1]], ""),
    (["vgdl", "play", BOXES[0], "/dev/zero"], ""),
    (["vgdl", "play", BOXES[0], "-"], "A" + "w" * 250),
    (["vgdl", "play", BOXES[0], "-"], "A\n" + "w\n" * 250),
    (["vgdl", "generate", BADGE, "--size", "60000x60000"], ""),
    (["vgdl", "generate", BADGE, "--rules", "/dev/zero"], ""),
    (["vgdl", "generate", BADGE, "--archive", "/dev/zero"], ""),
    (["vgdl", "generate", BADGE, "--size", "100x100", "--scale", 256, "-o", "a.png"], ""),
    (["platformer", "solve", "/dev/zero"], ""),
    (["platformer", "solve", "-"], ("-" * 1024 + "\n") * 1025),
    (["platformer", "render", "-", "--scale", 256, "-o", "a.png"], ("-" * 99 + "\n") * 99),
    (["platformer", "replay", "course.txt", "--actions-from", "/dev/zero"], ""),
    (["platformer", "repair", "-"], "--\n" * 129),
    (["platformer", "repair", "course.txt", "--model", "/dev/zero"], ""),
    (["platformer", "train", "/dev/zero"], ""),
    (["platformer", "generate", "--weights", "/dev/zero"], ""),
    (["platformer", "generate", "--width", 4096, "--scale", 256, "-o", "a.png"], ""),
    (["evolve", "/dev/zero"], ""),
    (["evolve", "binary", "--size", "257x257"], ""),
    (["evolve", "binary", "--from", "/dev/zero"], ""),
    (["evolve", "--game", BADGE, "--size", "251x251"], ""),
], ids=lambda value: " ".join(map(str, value[:2])) if isinstance(value, list) else len(value))
def test_input_past_a_limit_is_refused_in_a_gigabyte(tilewright, one_gigabyte, command, stdin):
    done = tilewright(*command, stdin=stdin, code=1, preexec_fn=one_gigabyte, timeout=60)
    assert "limit" in done.stderr or "at most" in done.stderr


@pytest.mark.parametrize("source, name, command", [
    (BADGE, "in.txt", ["vgdl", "generate", "in.txt", "-o", "./in.txt"]),
    (BADGE, "in-1.txt", ["vgdl", "generate", "in-1.txt", "-n", 2, "-o", "in.txt"]),
    (ARCHIVE, "in.json", ["vgdl", "generate", BADGE, "--archive", "in.json", "-o", "in.json"]),
    (BADGE, "in.lp", ["vgdl", "generate", BADGE, "--rules", "in.lp", "--emit-asp", "-o", "in.lp"]),
    (TUNING, "in.json", ["platformer", "generate", "--weights", "in.json", "-o", "in.json"]),
    (TUNING, "in.json", ["platformer", "generate", "--weights", "in.json", "--report", "in.json"]),
    (CAVE, "in.json", ["evolve", "binary", "--from", "in.json", "-o", "in.json"]),
    (CAVE, "best.json", ["evolve", "binary", "--from", "best.json", "-o", "."]),
])
def test_an_input_is_never_overwritten(tilewright, source, name, command):
    (tilewright.folder / name).write_bytes(source.read_bytes())
    assert "both an input and the output" in tilewright(*command, code=2).stderr
    assert (tilewright.folder / name).read_bytes() == source.read_bytes()


def test_stdin_is_read_only_once(tilewright):
    done = tilewright("vgdl", "generate", "-", "--rules", "-", stdin=BADGE.read_text(), code=2)
    assert "only one input can come from stdin" in done.stderr


@pytest.mark.parametrize("name, options", [
    ("platformer generate", ["-o", "a.txt", "--report", "./a.txt"]),
    ("platformer generate", ["-o", "a.txt", "--checkpoint", "a.txt"]),
    ("platformer generate", ["--report", "a.txt", "--checkpoint", "a.txt"]),
    ("platformer train", ["-o", "a.safetensors", "--checkpoint", "./a.safetensors"]),
    ("evolve", ["-o", "new/a.json", "--checkpoint", "new/a.json"]),
])
def test_one_output_never_replaces_another(tilewright, name, options):
    assert "name the same place" in tilewright(*name.split(), *QUICK[name], *options, code=2).stderr


@pytest.mark.parametrize("name, options", [
    ("evolve", ["-o", "a.png"]),
    ("vgdl evolve", ["-o", "archive.json"]),
    ("vgdl generate", ["--emit-asp", "-o", "a.png"]),
])
def test_an_extension_that_the_command_cannot_honour_is_refused(tilewright, name, options):
    assert "change --output" in tilewright(*name.split(), *QUICK[name], *options, code=2).stderr
