"""`vgdl evolve`: its archive and report, and the same result however the run goes."""
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

GAMES = Path(__file__).resolve().parent.parent / "asp" / "games"
BADGE = GAMES / "badge.txt"
SMALL = ["vgdl", "evolve", BADGE, "--seed", 4, "--size", "7x6", "--generations", 4, "--population",
         3, "--levels", 2, "--plays", 1, "--iterations", 10, "--max-ticks", 40, "--fresh-levels", 2]


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def finished_runs():
    return {}


@pytest.fixture
def unbroken(tilewright, finished_runs):
    """The folder of one plain run, which the tests share."""
    if not finished_runs:
        tilewright(*SMALL, "--threads", 1)
        finished_runs["plain"] = tilewright.folder / "badge-evolved"
    return finished_runs["plain"]


def test_the_archive_holds_the_best_different_rule_sets(unbroken):
    archive = json.loads((unbroken / "archive.json").read_text())
    rule_sets = archive["rule_sets"]
    fitness = [rule_set["fitness"] for rule_set in rule_sets]
    assert 3 < len(rule_sets) <= 10 and fitness == sorted(fitness, reverse=True)
    assert len({json.dumps(rule_set["limits"]) for rule_set in rule_sets}) == len(rule_sets)
    for rank, rule_set in enumerate(rule_sets, 1):
        levels = rule_set["levels"]
        assert rule_set["fitness"] == pytest.approx(sum(level["fitness"] for level in levels) / 2)
        assert all(1 <= low <= high <= 11 for low, high in rule_set["limits"].values())
        low, high = rule_set["limits"]["guard"]
        assert all(low <= level["text"].count("g") <= high for level in levels)
        assert (unbroken / f"levels/rank{rank:02}-1.txt").read_text() == levels[1]["text"]
    best = [generation["population"]["max"] for generation in archive["history"]]
    assert len(best) == 4 and best == sorted(best) and best[-1] >= fitness[0], "elitism"


def test_generate_reads_the_archive_back(tilewright, unbroken):
    level = json.loads((unbroken / "archive.json").read_text())["rule_sets"][1]["levels"][1]
    done = tilewright("vgdl", "generate", BADGE, "--archive", unbroken / "archive.json",
                      "--rank", 2, "--seed", level["seed"])
    assert done.stdout == level["text"]


@pytest.mark.parametrize("old, new, message", [
    ('"version":1', '"version":2', "upgrade"),
    ('"guard"', '"ghost"', "another game"),
    ('"format"', '"form"', "not an archive"),
    ('"guard":[', '"guard":[1,', "two numbers"),
])
def test_a_wrong_archive_is_refused(tilewright, unbroken, old, new, message):
    text = (unbroken / "archive.json").read_text()
    (tilewright.folder / "bad.json").write_text(text.replace(old, new))
    done = tilewright("vgdl", "generate", BADGE, "--archive", "bad.json", "--seed", 1, code=1)
    assert "bad.json:1:" in done.stderr and message in done.stderr


def test_the_report_has_the_figure_and_the_table(unbroken):
    report = (unbroken / "report.html").read_text(encoding="utf-8")
    assert all(part in report for part in ("Population", "Archive", "Min. number", "guard", "<svg"))


def test_given_limits_stay_fixed_and_a_timeout_raises_the_step_cap(tilewright):
    tilewright("vgdl", "evolve", GAMES / "siege.txt", "--seed", 1, "--generations", 1,
               "--population", 4, "--levels", 1, "--plays", 1, "--iterations", 5,
               "--fresh-levels", 0, "--limit", "wolf=0..0", "-o", "out")
    archive = json.loads((tilewright.folder / "out/archive.json").read_text())
    assert archive["max_ticks"] == 1101
    for rule_set in archive["rule_sets"]:
        assert rule_set["limits"]["wolf"] == [0, 0]
        assert rule_set["levels"][0]["mcts_win_rate"] == 1


def test_rules_that_give_no_level_stop_it_at_once(tilewright):
    assert "unsatisfiable" in tilewright(*SMALL, "--limit", "office=0", code=1).stderr


@pytest.mark.skipif(not shutil.which("mpirun"), reason="Open MPI is not installed")
def test_two_ranks_give_the_same_files_as_one_process(tilewright, unbroken):
    mpirun = ("mpirun -n 2 --oversubscribe --allow-run-as-root --bind-to none --mca plm isolated "
              "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo").split()
    quiet = {"HWLOC_COMPONENTS": "-gl,-opencl", "ASAN_OPTIONS": "detect_leaks=0"}
    done = subprocess.run([*mpirun, tilewright.binary, *map(str, SMALL), "--threads", "2"],
                          cwd=tilewright.folder, env={**os.environ, **quiet}, capture_output=True,
                          text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("Best fitness") == 1
    assert files(tilewright.folder / "badge-evolved") == files(unbroken)


def test_resume_after_a_kill_ends_like_an_unbroken_run(tilewright, unbroken):
    # This clingo stalls once there is a checkpoint, so the kill always falls in mid-run.
    stalling = tilewright.folder / "stalling"
    stalling.write_text('#!/bin/sh\n[ -e out/checkpoint ] && exec sleep 100\nexec clingo "$@"\n')
    stalling.chmod(0o755)
    run = tilewright.start(*SMALL, "-o", "out", "--clingo", stalling)
    while not (tilewright.folder / "out/checkpoint").exists():
        assert run.poll() is None
        time.sleep(0.01)
    run.kill()
    run.communicate()
    assert not (tilewright.folder / "out/archive.json").exists()

    assert "plays" in tilewright(*SMALL, "-o", "out", "--resume", "--plays", 2, code=1).stderr
    tilewright(*SMALL, "-o", "out", "--resume", "--threads", 3)
    assert files(tilewright.folder / "out") == files(unbroken)


def test_stored_files_of_the_first_release_still_open(tilewright):
    stored = tilewright.root / "tests" / "stored"
    level = tilewright("vgdl", "generate", BADGE, "--archive", stored / "vgdl-archive.json",
                       "--seed", 1).stdout
    assert [len(row) for row in level.splitlines()] == [7] * 6

    shutil.copy(stored / "vgdl-evolve.checkpoint", tilewright.folder / "saved")
    tilewright(*SMALL, "--generations", 1, "--population", 2, "--levels", 1, "--fresh-levels", 0,
               "--checkpoint", "saved", "--resume", "-o", "out")
    assert (json.loads((tilewright.folder / "out/archive.json").read_text())["rule_sets"]
            == json.loads((stored / "vgdl-archive.json").read_text())["rule_sets"])
