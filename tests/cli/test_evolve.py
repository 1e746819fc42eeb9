"""The evolve command. What the kept scripts achieve is checked here by code of its own."""
import json
import os
import re
import shutil
import signal
import subprocess
import time
from collections import deque

import pytest

GEMS = {"entities": ["empty", "solid", "gem"], "size": "6x5", "samples": 6,
        "objectives": [{"measure": "gem", "min": 2, "max": 2}, "isConnected(empty|gem)"]}
QUICK = ["--population", 12, "--fresh-levels", 20]
MPIRUN = ("mpirun -n 2 --oversubscribe --allow-run-as-root --bind-to none --mca plm isolated "
          "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo").split()


@pytest.fixture
def gems(tilewright):
    (tilewright.folder / "gems.json").write_text(json.dumps(GEMS))
    return ["evolve", "gems.json", *QUICK]


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def levels_of(tilewright, script, count):
    lines = tilewright("generate", script, "-s", 0, "-n", count, "-f", "jsonl").stdout.splitlines()
    for level in map(json.loads, lines):
        yield {(x, y): level["entities"][tile]
               for y, row in enumerate(level["tiles"]) for x, tile in enumerate(row)}


def places(level, *names):
    return [place for place, name in level.items() if name in names]


def distances(start, ground):
    found, queue = {start: 0}, deque([start])
    while queue:
        x, y = here = queue.popleft()
        for step in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
            if step in ground and step not in found:
                found[step] = found[here] + 1
                queue.append(step)
    return found


def is_connected(level):
    ground = set(level) - set(places(level, "solid"))
    return bool(ground) and len(distances(min(ground), ground)) == len(ground)


def zelda_steps(level):
    player, key, door = (places(level, name) for name in ("player", "key", "door"))
    if not (len(player) == len(key) == len(door) == 1 and 2 <= len(places(level, "enemy")) <= 4):
        return None
    ground = set(places(level, "empty", "enemy", "player", "key"))
    to_key = distances(player[0], ground).get(key[0])
    to_door = distances(key[0], ground | set(door)).get(door[0])
    return to_key + to_door if to_key and to_door else None


def test_it_meets_a_goal_and_writes_the_front(tilewright, gems):
    result = tilewright.json(*gems, "--budget", 6000, "--seed", 1, "--baseline", "--json")
    best = result["front"][0]
    files = files_of(tilewright.folder / "evolved")
    extra = {f"front-{index + 1}.json" for index in range(1, len(result["front"]))}
    assert set(files) == {"best.json", "scores.json", "report.html"} | extra
    assert files["best.json"].decode() == best["script"]
    assert json.loads(files["scores.json"]) == result
    assert b"random search" in files["report.html"] and b"<svg" in files["report.html"]
    assert result["spent"] >= 6000 and best["distinct_share"] == 1 and "baseline" in result
    levels = list(levels_of(tilewright, "evolved/best.json", 100))
    assert sum(len(places(level, "gem")) == 2 and is_connected(level) for level in levels) >= 85
    again = tilewright.json("evolve", "gems.json", "--score", "evolved/best.json", "--seed", 1,
                            "--fresh-levels", 20, "--json")
    assert again["front"] == [best]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_broken_run_resumes_to_the_same_files(tilewright, gems, how):
    endless = tilewright.start(*gems, "--budget", 10**9, "--checkpoint", "saved", "--seed", 2)
    while not (tilewright.folder / "saved").exists():
        assert endless.poll() is None
        time.sleep(0.002)
    endless.send_signal(how)
    message = endless.communicate()[1]
    if how == signal.SIGINT:
        assert endless.returncode != 0 and "--resume" in message
    resume = [*gems, "--budget", 10**9, "--checkpoint", "saved", "--resume", "--generations"]
    refusal = re.search(r"already has (\d+)", tilewright(*resume, 1, code=None).stderr)
    generations = (int(refusal[1]) if refusal else 1) + 3
    tilewright(*resume, generations, "-j", 3, "-o", "resumed")
    tilewright(*gems, "--budget", 10**9, "--generations", generations, "-s", 2, "-j", 1)
    assert files_of(tilewright.folder / "resumed") == files_of(tilewright.folder / "evolved")


def test_a_checkpoint_of_another_run_is_refused_and_kept(tilewright, gems):
    command = [*gems, "--generations", 3, "--checkpoint", "saved"]
    tilewright(*command, "--seed", 1)
    saved = (tilewright.folder / "saved").read_bytes()
    for options, cause in [([], "add --resume"), (["--resume", "-s", 2], "seed 1, not 2"),
                           (["--resume", "--size", "7x5"], "width 6, not 7"),
                           (["--resume", "--budget", 1], "past this budget"),
                           (["--resume", "--checkpoint", "gems.json"], "not a Tilewright check")]:
        assert cause in tilewright(*command, *options, code=1).stderr
    assert (tilewright.folder / "saved").read_bytes() == saved


def test_the_checkpoint_of_the_first_release_resumes(tilewright):
    shutil.copy(tilewright.root / "tests/stored/evolve.checkpoint", tilewright.folder / "saved")
    command = ["evolve", "binary", "--size", 6, "--population", 4, "--generations", 4,
               "--fresh-levels", 2]
    resumed = tilewright(*command, "--checkpoint", "saved", "--resume", "-o", "-")
    assert resumed.stdout == tilewright(*command, "--seed", 1, "-o", "-").stdout


def members(value, path=""):
    if isinstance(value, list):
        return members(value[0], path)
    if isinstance(value, dict):
        return set().union(*(members(item, f"{path}/{key}") for key, item in value.items()))
    return {path}


def test_scores_keep_the_members_of_version_1(tilewright):
    stored = json.loads((tilewright.root / "tests/stored/evolve-scores.json").read_text())
    scores = tilewright.json("evolve", "binary", "--seed", 1, "--budget", 40, "--population", 2,
                             "--fresh-levels", 2, "--baseline", "--json")
    assert members(stored) <= members(scores)
    assert (scores["format"], scores["version"]) == (stored["format"], stored["version"])


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs Open MPI")
def test_ranks_share_a_drawn_seed_and_match_one_process(tilewright, gems):
    command = [*map(str, gems), "--generations", "6", "--json"]
    settings = {**os.environ, "HWLOC_COMPONENTS": "-gl,-opencl", "ASAN_OPTIONS": "detect_leaks=0"}
    done = subprocess.run([*MPIRUN, tilewright.binary, *command, "-o", "ranks"], env=settings,
                          cwd=tilewright.folder, capture_output=True, text=True, timeout=120)
    if "this build has no MPI" in done.stderr:
        pytest.skip("built without MPI")
    assert done.returncode == 0, done.stderr
    tilewright(*command, "--seed", json.loads(done.stdout)["seed"])
    assert files_of(tilewright.folder / "ranks") == files_of(tilewright.folder / "evolved")


def test_tuning_changes_numbers_and_nothing_else(tilewright):
    script = {"metadata": {"min": "8x8", "max": "8x8"}, "entities": ["solid", "empty", "gem"],
              "require": ["gem > 1000"],
              "explorers": [{"rules": ["self(any) -> self(solid:5|empty)"]},
                            {"rules": ["self(gem) -> self(solid)"]},
                            {"type": "wide_rand", "parameters": {"changes": 1},
                             "rules": ["self(empty), random < 0.9 -> self(gem)"]}]}
    problem = {"samples": 8, "objectives": [{"measure": "gem", "min": 4, "max": 4},
                                            {"measure": "open_share", "min": 0.5}]}
    (tilewright.folder / "mine.json").write_text(json.dumps(script))
    result = tilewright.json("evolve", "-", "--from", "mine.json", "--tune", *QUICK, "-s", 1,
                             "--budget", 5000, "--json", stdin=json.dumps(problem))
    assert result["start"]["overall"] < 0.6 and result["front"][0]["overall"] > 0.95
    tuned = json.loads(result["front"][0]["script"])
    assert tuned["require"] == script["require"]
    shapes = [re.sub(r":?[\d.]+", "", json.dumps(each, sort_keys=True)) for each in (tuned, script)]
    assert shapes[0] == shapes[1]


def test_a_script_for_a_game_writes_its_level_files(tilewright):
    game = "examples/games/dungeon.txt"
    result = tilewright.json("evolve", "--game", game, "--score", "examples/evolved/dungeon.json",
                             "--fresh-levels", 10, "--plays", 3, "--seed", 1, "--json")
    objectives = result["front"][0]["objectives"]
    assert objectives["wins"]["levels"] == 3 and objectives["wins"]["score"] > 0.5
    tilewright("evolve", "--game", game, "--generations", 25, "--fresh-levels", 2, "--plays", 1,
               "-s", 1, "--size", "7x6", "-o", "small.json")
    level = tilewright("generate", "small.json", "-s", 1).stdout
    assert level.splitlines()[0] == "wwwwwww" and level.count("A") == 1
    tilewright("vgdl", "replay", game, "-", "--actions", "N", stdin=level)


@pytest.mark.parametrize("change, message", [
    ({"objectives": []}, 'needs a list of "objectives"'),
    ({"objectives": ["gemm > 1"]}, "did you mean 'gem'"),
    ({"objectives": [{"measure": "longest_pth", "min": 1}]}, "did you mean 'longest_path'"),
    ({"objectives": ["longest_path > 9"]}, "give it alone"),
    ({"objectives": ["gem"]}, "has no target"),
    ({"objectives": [{"measure": "gem", "min": 3, "max": 2}]}, '"min" is above "max"'),
    ({"objectives": [{"measure": "gem", "min": 3, "gain": True}]}, '"start"'),
    ({"objectives": [{"measure": "sokoban_moves", "min": 3}]}, "player, crate and target"),
    ({"objectives": ["gem > 1", "gem > 1"]}, "another \"name\""),
    ({"size": "6 by 5"}, "expected a size"),
    ({"size": "9000x9000"}, "limit of 256"),
    ({"start": "solid|emty"}, "did you mean 'empty'"),
    ({"entities": ["gem", "gem"]}, "gem"),
    ({"explorers": []}, "--from"),
])
def test_a_wrong_problem_is_explained_at_its_place(tilewright, change, message):
    text = json.dumps({**GEMS, **change}, indent=1)
    error = tilewright("evolve", "-", "-s", 1, stdin=text, code=1).stderr
    assert re.match(r"<stdin>:\d+:\d+: error", error) and message in error
    assert not (tilewright.folder / "evolved").exists()


@pytest.mark.parametrize("arguments", [[], ["zelda", "--game", "x"], ["zelda", "--tune"],
                                       ["zelda", "--score", "x", "--baseline"]])
def test_bad_usage(tilewright, arguments):
    tilewright("evolve", *arguments, code=2)


def test_the_problem_file_is_never_overwritten(tilewright, gems):
    assert "both an input" in tilewright(*gems, "-o", "./gems.json", code=2).stderr


def test_no_script_within_the_work_budget(tilewright, gems):
    assert "--max-work" in tilewright(*gems, "--max-work", 1, "--budget", 99, code=1).stderr


def test_users_names_stay_text_in_the_report(tilewright):
    problem = {**GEMS, "name": "<b>", "objectives": [{"name": "<i>", "measure": "gem > 1"}]}
    tilewright("evolve", "-", *QUICK, "--generations", 1, "-o", "a.html", stdin=json.dumps(problem))
    page = (tilewright.folder / "a.html").read_text()
    assert "Scripts for &lt;b&gt;" in page and ">&lt;i&gt;<" in page


@pytest.mark.parametrize("name, floors", [
    ("binary", {"areas": 0.99, "path gain": 0.95}),
    ("zelda", {"player": 0.788, "key": 0.668, "door": 0.698, "enemies": 0.59, "playable": 0.9,
               "path length": 0.135}),
    ("sokoban", {"player": 0.686, "crates": 0.66, "targets": 0.87, "solution length": 0.045,
                 "solvable": 0.5}),
])
def test_the_kept_scripts_meet_their_targets(tilewright, name, floors):
    best = tilewright.json("evolve", name, "--score", f"examples/evolved/{name}.json",
                           "--seed", 5000, "--json")["front"][0]
    assert best["distinct_share"] >= 0.95
    for objective, floor in floors.items():
        assert best["objectives"][objective]["score"] > floor, objective


def test_scores_agree_with_a_count_made_here(tilewright):
    def scores(name):
        return tilewright.json("evolve", name, "--score", f"examples/evolved/{name}.json", "-s", 0,
                               "--fresh-levels", 100, "--json")["front"][0]["objectives"]

    steps = list(map(zelda_steps, levels_of(tilewright, "examples/evolved/zelda.json", 100)))
    zelda = scores("zelda")
    assert zelda["playable"]["on_target"] == sum(map(bool, steps)) / 100
    assert zelda["playable"]["mean_value"] == sum(filter(None, steps)) / sum(map(bool, steps))
    connected = map(is_connected, levels_of(tilewright, "examples/evolved/binary.json", 100))
    assert scores("binary")["areas"]["on_target"] == sum(connected) / 100
