"""platformer generate and tune, with the built-in model. Ratings come from a scripted rater."""
import http.client
import json
import os
import re
import shutil
import subprocess
import time

import pytest

SMALL = ("--width", 36, "--generations", 1, "--runs", 1, "--threads", 1)
GENERATE = ("platformer", "generate", "--seed", 3, *SMALL)
TUNE = ("platformer", "tune", *SMALL)


def test_a_level_comes_with_actions_that_win_it(tilewright, tmp_path):
    tilewright(*GENERATE, "-o", "level.txt", "--report", "report.jsonl")
    report = json.loads((tmp_path / "report.jsonl").read_text())
    assert report["text"] == (tmp_path / "level.txt").read_text()
    assert "win" in tilewright("platformer", "replay", "level.txt", "--actions-from",
                               "report.jsonl").stdout
    measured = tilewright.json("platformer", "difficulty", "level.txt", "--seed", 3, "--json")
    assert measured["fitness"] == report["fitness"]


def test_several_levels_in_each_kind_of_destination(tilewright, tmp_path):
    levels = tilewright.json(*GENERATE, "-n", 2, "--json")
    assert [level["seed"] for level in levels] == [3, 4]
    assert tilewright(*GENERATE, "-n", 2).stdout == "\n".join(level["text"] for level in levels)
    for name in ("all.jsonl", "own.json", "own.png"):
        tilewright(*GENERATE, "-n", 2, "-o", name)
    assert list(map(json.loads, (tmp_path / "all.jsonl").read_text().splitlines())) == levels
    assert json.loads((tmp_path / "own-1.json").read_text()) == levels[1]
    assert (tmp_path / "own-1.png").read_bytes().startswith(b"\x89PNG")
    tilewright(*GENERATE, "-n", 2, "--sheet", "-o", "sheet.png")
    assert [path.name for path in tmp_path.glob("sheet*")] == ["sheet.png"]
    assert "no --path" in tilewright(*GENERATE, "--sheet", "--path", "-o", "a.png", code=2).stderr


@pytest.mark.skipif(not shutil.which("mpirun"), reason="Open MPI is not installed")
def test_two_ranks_make_the_level_that_one_process_does(tilewright):
    command = [*map(str, GENERATE), "--width", "60", "--difficulty", "0.3", "--json"]
    mpirun = ("mpirun -n 2 --oversubscribe --allow-run-as-root --bind-to none --mca plm isolated "
              "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo").split()
    quiet = {"HWLOC_COMPONENTS": "-gl,-opencl", "ASAN_OPTIONS": "detect_leaks=0"}
    done = subprocess.run([*mpirun, tilewright.binary, *command], env={**os.environ, **quiet},
                          capture_output=True, text=True, timeout=300, check=True)
    assert done.stdout == tilewright(*command).stdout


def test_resumes_a_checkpoint_of_version_1(tilewright, tmp_path):
    """It holds one finished level from the built-in model, so a new model needs a new file."""
    shutil.copy(tilewright.root / "tests/stored/platformer-generate.checkpoint", tmp_path / "old")
    levels = tilewright.json(*GENERATE, "-n", 2, "--json", "--checkpoint", "old", "--resume")
    assert [(level["seed"], level["result"]) for level in levels] == [(3, "win"), (4, "win")]


def test_says_when_a_target_is_out_of_reach(tilewright):
    assert "--pipes 500 is" in tilewright(*GENERATE, "--pipes", 500).stderr


@pytest.mark.parametrize("arguments, code, message", [
    (["--difficulty", 0.5, "--weights", "1,1,1"], 2, "one of them"),
    (["--path"], 2, ".png"),
    (["--model", "examples/platformer/meadow.txt"], 1, "meadow.txt"),
])
def test_bad_input(tilewright, arguments, code, message):
    assert message in tilewright(*GENERATE, *arguments, code=code).stderr


def test_a_scripted_rater_tunes_the_weights_that_generate_uses(tilewright, tmp_path):
    process = tilewright.start(*TUNE, "--seed", 1, "-n", 5, "--json", stdin=subprocess.PIPE)
    rated = []
    for number in range(1, 6):
        trial = json.loads(process.stdout.readline())
        saved = json.loads((tmp_path / "tuning.json").read_text())["ratings"]
        assert (trial["number"], saved) == (number, rated)
        rated.append({"rating": min(15, 1 + len(trial["jumps"])), "weights": trial["weights"]})
        print(rated[-1]["rating"], file=process.stdin, flush=True)
    outcome = json.loads(process.communicate(timeout=60)[0])
    best = max(rated, key=lambda trial: trial["rating"])
    assert (outcome["best_rating"], outcome["best_weights"]) == (best["rating"], best["weights"])
    assert tilewright.json(*GENERATE, "--json", "--weights", "tuning.json") == \
        tilewright.json(*GENERATE, "--json", "--weights", ",".join(map(repr, best["weights"])))


def test_a_session_stops_and_resumes(tilewright, tmp_path):
    tilewright(*TUNE, "whole.json", "--seed", 2, "-n", 3, stdin="4\n9\n7\n")
    stopped = tilewright(*TUNE, "--seed", 2, "-n", 3, stdin="4\r\nq\n")
    assert "1 of 3 levels are rated" in stopped.stdout
    assert "'99' is no rating" in tilewright(*TUNE, "-n", 3, stdin="9\n99\n", code=1).stderr
    assert "--seed 2" in tilewright(*TUNE, "--seed", 5, code=1).stderr
    assert "the best rating, 9," in tilewright(*TUNE, "-n", 3, stdin="7\n").stdout
    assert (tmp_path / "tuning.json").read_text() == (tmp_path / "whole.json").read_text()


def test_ratings_can_come_from_the_page(tilewright, tmp_path):
    (tmp_path / "page").mkdir()
    for name in ("index.html", "rate.html"):
        (tmp_path / "page" / name).write_text("a stand-in")
    process = tilewright.start(*TUNE, "--seed", 1, "--browser", "--no-open", "--port", 0,
                               "--page", "page")
    port, token = re.search(r":(\d+)/.*#session=(\S+)", process.stderr.readline()).groups()

    def ask(method, body=None):
        connection = http.client.HTTPConnection("127.0.0.1", int(port), timeout=30)
        connection.request(method, f"/session/{token}", body,
                           {"Origin": f"http://127.0.0.1:{port}"})
        return connection.getresponse().read()

    try:
        for number, answer in enumerate([{"number": 1, "rating": 12}, {"stop": True}], 1):
            while (shown := json.loads(ask("GET")))["state"] != "rating":
                time.sleep(0.01)
            assert (shown["number"], len(shown["level"].split()[0])) == (number, 36)
            ask("POST", json.dumps(answer))
        assert "the best rating, 12," in process.communicate(timeout=60)[0]
    finally:
        process.kill()
