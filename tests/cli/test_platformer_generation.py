"""platformer generate and tune, with the built-in model. Ratings come from a scripted rater."""
import json
import subprocess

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
