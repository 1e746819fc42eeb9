"""`platformer train` and `platformer repair`."""
import gzip
import json
import resource
import signal
import time

import pytest

QUICK = ["--generator-steps", 1, "--repairer-steps", 1]
MEADOW = "examples/platformer/meadow.txt"
SOUND = "------<>------\n------[]------\n------[]------\nXXXXXXXXXXXXXX\n"
BROKEN = SOUND.replace("[]", "[-", 1)


def metadata(path):
    data = path.read_bytes()
    return json.loads(data[8:8 + int.from_bytes(data[:8], "little")])["__metadata__"]


def test_trains_on_a_folder_with_its_own_alphabet_and_heights(tilewright, tmp_path):
    folder = tmp_path / "my levels"
    (folder / "more").mkdir(parents=True)
    (folder / "low.txt").write_text("." * 30 + "\n" + "█" * 30 + "\n")
    (folder / "more" / "TALL.TXT").write_bytes(
        ("." * 28 + "\r\n" + "é..." * 7 + "\r\n" + "█" * 28 + "\r\n").encode("utf-16"))
    (folder / "legend.json").write_text("{}")
    (folder / "._low.txt").write_bytes(b"\0\5\26\7")
    done = tilewright("platformer", "train", folder, *QUICK, "--seed", 1)
    assert "wrote model.safetensors: segments of 28x2, with the tiles .é█" in done.stderr
    assert metadata(tmp_path / "model.safetensors")["alphabet"] == ".é█"
    assert not list(tmp_path.glob("*.checkpoint"))
    repaired = tilewright("platformer", "repair", folder / "low.txt", "-m", "model.safetensors")
    assert [len(row) for row in repaired.stdout.split()] == [30, 30]


def test_paper_preset(tilewright, tmp_path):
    (tmp_path / "level.txt").write_text("".join(2 * row + "\n" for row in SOUND.split()))
    tilewright("platformer", "train", "level.txt", "--preset", "paper", *QUICK)
    assert metadata(tmp_path / "model.safetensors")["architecture"] == "paper"
    done = tilewright("platformer", "repair", "level.txt", "-m", "model.safetensors")
    assert len(done.stdout.split()) == 4


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_resumes_to_the_model_of_an_unbroken_run(tilewright, tmp_path, how):
    command = ["platformer", "train", MEADOW, "--generator-steps", 4, "--repairer-steps", 12]
    process = tilewright.start(*command, "--seed", 5, "--checkpoint", "kept")
    while not (tmp_path / "kept").exists() and process.poll() is None:
        time.sleep(0.002)
    process.send_signal(how)
    process.communicate()
    assert "--resume" in tilewright(*command, "--checkpoint", "kept", code=1).stderr
    other = tilewright(*command, "--height", 9, "--checkpoint", "kept", "--resume", code=1)
    assert "height 14, not 9" in other.stderr
    tilewright(*command, "--checkpoint", "kept", "--resume", "-o", "a.safetensors")
    tilewright(*command, "--seed", 5, "--threads", 1, "-o", "b.safetensors")
    assert (tmp_path / "a.safetensors").read_bytes() == (tmp_path / "b.safetensors").read_bytes()


def test_opens_the_files_of_version_1(tilewright, tmp_path):
    """They are of a finished run, with most numbers set to 0 so that they pack small."""
    stored = tilewright.root / "tests" / "stored"
    for name in ("training-1.checkpoint", "model-1.safetensors"):
        (tmp_path / name).write_bytes(gzip.decompress((stored / f"{name}.gz").read_bytes()))
    level = stored / "training-level.txt"
    tilewright("platformer", "train", level, *QUICK, "--checkpoint", "training-1.checkpoint",
               "--resume")
    resumed = metadata(tmp_path / "model.safetensors")
    assert resumed["checksum"] == metadata(tmp_path / "model-1.safetensors")["checksum"]
    repaired = tilewright("platformer", "repair", level, "--model", "model-1.safetensors")
    assert [len(row) for row in repaired.stdout.split()] == [28, 28]


@pytest.mark.parametrize("text, message", [
    ("", "bad.txt:1:1: error: the level is empty"),
    ("-" * 30 + "\nXXX\n", "bad.txt:2:4: error: this row has 3 tiles, but the first has 30"),
    ("-- --\n", "bad.txt:1:3: error: a blank or invisible character"),
    ("-X\n", "at least 28 columns"),
    ("-" * 30, "only one kind of tile"),
    ("".join(map(chr, range(0x100, 0x141))), "more kinds of tile than the limit of 64"),
])
def test_bad_levels(tilewright, tmp_path, text, message):
    (tmp_path / "bad.txt").write_text(text)
    assert message in tilewright("platformer", "train", "bad.txt", *QUICK, code=1).stderr
    assert not list(tmp_path.glob("model*"))


def test_bad_paths(tilewright, tmp_path):
    (tmp_path / "empty").mkdir()
    assert "no .txt files" in tilewright("platformer", "train", "empty", code=1).stderr
    assert "absent" in tilewright("platformer", "train", "absent", code=1).stderr
    assert ".safetensors" in tilewright("platformer", "train", MEADOW, "-o", "a.txt", code=2).stderr
    (tmp_path / "file").write_text("")
    blocked = tilewright("platformer", "train", MEADOW, "-o", "file/m.safetensors", code=1)
    assert "file/m.safetensors" in blocked.stderr


def test_repairs_with_the_built_in_model(tilewright):
    done = tilewright("platformer", "repair", "-", stdin=BROKEN)
    assert done.stdout == SOUND
    assert tilewright.json("platformer", "repair", "-", "--json", stdin=BROKEN) == {
        "text": SOUND, "changed_tiles": 1,
        "broken_pipe_tiles_before": 3, "broken_pipe_tiles_after": 0}


def test_whole_pipes_mends_what_the_model_cannot(tilewright, tmp_path):
    (tmp_path / "plain.txt").write_text("-" * 28 + "\n" + "X" * 28 + "\n")
    tilewright("platformer", "train", "plain.txt", *QUICK, "--seed", 1)
    command = ["platformer", "repair", "-", "-m", "model.safetensors", "--json"]
    done = tilewright(*command, stdin=BROKEN)
    assert "leaves alone <>[]" in done.stderr
    assert json.loads(done.stdout)["broken_pipe_tiles_after"] > 0
    assert tilewright.json(*command, "--whole-pipes", stdin=BROKEN)["broken_pipe_tiles_after"] == 0


def test_score(tilewright):
    score = tilewright.json("platformer", "repair", "--score", MEADOW, "--count", 20, "--seed", 1,
                            "--json")
    assert 0.95 < score["accuracy_unrepaired"] < score["accuracy"] <= 1
    damaged = 1 - score["accuracy_unrepaired"]
    wrong = damaged * (1 - score["restored"]) + (1 - damaged) * score["spoiled"]
    assert score["accuracy"] == pytest.approx(1 - wrong)
    assert score["normal"]["segments"] == 20
    assert score["normal"]["broken_after"] < score["normal"]["broken_before"]


def test_refusals_of_repair(tilewright):
    assert "not a model" in tilewright("platformer", "repair", MEADOW, "-m", MEADOW, code=1).stderr
    assert "at most 128" in tilewright("platformer", "repair", "-", stdin="-\n" * 129,
                                       code=1).stderr
    assert "one level" in tilewright("platformer", "repair", MEADOW, MEADOW, code=2).stderr


def test_trains_under_a_cap_on_address_space(tilewright):
    def cap(megabytes):
        return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    if tilewright("--version", preexec_fn=cap(300), code=None).returncode != 0:
        pytest.skip("a sanitizer reserves more")
    tilewright("platformer", "train", MEADOW, *QUICK, "--threads", 16, preexec_fn=cap(1000))
    refused = tilewright("platformer", "repair", MEADOW, preexec_fn=cap(150), code=1)
    assert "address space" in refused.stderr
