"""`vgdl generate`: its options, its messages, and how it deals with clingo."""
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

GAMES = Path(__file__).resolve().parent.parent / "asp" / "games"
BADGE = GAMES / "badge.txt"


def generate(tilewright, *options, game=BADGE, **settings):
    return tilewright("vgdl", "generate", game, "--seed", 3, *options, **settings)


def write(tilewright, name, text, **options):
    (tilewright.folder / name).write_text(text, **options)
    return name


def fake_clingo(tilewright, body):
    path = tilewright.folder / write(tilewright, "fake clingo", f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_level_i_is_the_level_of_seed_plus_i_on_any_threads(tilewright):
    levels = generate(tilewright, "--count", 3, "--threads", 3).stdout.split("\n\n")
    assert levels[2] == tilewright("vgdl", "generate", BADGE, "--seed", 5).stdout


def test_formats(tilewright):
    text = generate(tilewright).stdout
    first, second = json.loads(generate(tilewright, "-n", 2, "-f", "json").stdout)
    assert (first["seed"], first["width"], first["height"], first["text"]) == (3, 10, 8, text)
    generate(tilewright, "-n", 2, "-o", "all.jsonl")
    lines = (tilewright.folder / "all.jsonl").read_text().splitlines()
    assert [json.loads(line) for line in lines] == [first, second]
    generate(tilewright, "-n", 2, "-o", "one.json")
    assert json.loads((tilewright.folder / "one-1.json").read_text()) == second
    assert json.loads(generate(tilewright, "--json").stdout) == first
    generate(tilewright, "-n", 2, "--sheet", "-o", "level.png")
    assert (tilewright.folder / "level.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("game, agent", [("vault", "planner"), ("bakery", "planner"),
                                         ("siege", "planner"), ("hive", "planner"),
                                         ("badge", "mcts")])
def test_a_verified_level_comes_with_actions_that_win(tilewright, game, agent):
    path = GAMES / f"{game}.txt"
    made = json.loads(generate(tilewright, "--verify", "--agent", agent, "-f", "json",
                               game=path).stdout)
    played = tilewright.json("vgdl", "replay", path, write(tilewright, "level.txt", made["text"]),
                             "--seed", made["seed"], "--actions", made["actions"], "--json")
    assert (played["result"], played["ticks"]) == ("win", made["ticks"])
    assert made["result"] == "win"


def test_verify_keeps_stdout_a_level_file(tilewright):
    done = generate(tilewright, "--verify")
    assert re.fullmatch(r"([wAobg.]{10}\n){8}", done.stdout)
    assert re.search(r"--seed 3 --actions [NUDLR]+", done.stderr)


@pytest.mark.parametrize("old, new, options, message", [
    ("office staff > killSprite", "badge staff > killSprite", ["--verify"], "won none of 2"),
    ("TerminationSet", "TerminationSet\n    Timeout limit=0 win=False", [], "over after one tick"),
])
def test_a_game_that_cannot_be_played_gives_no_level(tilewright, old, new, options, message):
    game = write(tilewright, "game.txt", BADGE.read_text().replace(old, new))
    done = generate(tilewright, "--attempts", 2, *options, game=game, code=1)
    assert message in done.stderr and not done.stdout


def test_the_emitted_program_runs_as_it_is(tilewright):
    generate(tilewright, "--size", "24x16", "--emit-asp", "-o", "level.lp")
    done = subprocess.run(["clingo", "level.lp"], cwd=tilewright.folder, capture_output=True,
                          text=True, timeout=300)
    assert (done.returncode, done.stderr) == (30, "")
    cells = {(int(x), int(y)): glyph
             for x, y, glyph in re.findall(r'cell\(\((\d+),(\d+)\),"(.)"\)', done.stdout)}
    rows = ["".join(cells[x, y] for x in range(24)) for y in range(16)]
    assert rows == generate(tilewright, "--size", "24x16").stdout.splitlines()


def test_odd_names_and_characters_stay_text(tilewright):
    text = BADGE.read_text().replace("guard", 'Gu"a\\rd%*é').replace("badge", "not")
    text = text.replace("g > carpet", '" > carpet').replace("b > carpet", "\\ > carpet")
    game = write(tilewright, "odd game.txt", text.replace("o > carpet", "é > carpet"),
                 encoding="utf-8")
    level = generate(tilewright, "--limit", 'Gu"a\\rd%*é=3', "--limit", "not=2", game=game).stdout
    assert [level.count(glyph) for glyph in '"\\é'] == [3, 2, 2]


def test_added_rules_may_use_distance_and_any_encoding(tilewright):
    write(tilewright, "far.lp", ":- start(A), sprite(B,office), distance(A,B,D), D < 9.\r\n",
          encoding="utf-16")
    level = generate(tilewright, "--rules", "far.lp").stdout
    start = divmod(level.index("A"), 11)
    for office in re.finditer("o", level):
        assert sum(abs(a - b) for a, b in zip(start, divmod(office.start(), 11))) >= 9


@pytest.mark.parametrize("rules, place, message, code", [
    ("% first\n:- cell(T,,).\n", "mine.lp:2:11: error", "syntax error", 1),
    ("a.\nb :- a\n", "mine.lp:2:7: error", "syntax error", 1),
    ("p(X) :- not start(X).\n", "mine.lp:1:1: error", "unsafe variables", 1),
    (":- sprit(T,guard).\n", "mine.lp:1:4: warning", "does not occur", 0),
    ('cell((50,50),"w").\n', "", "check the added rules", 1),
])
def test_faults_in_added_rules_are_placed(tilewright, rules, place, message, code):
    done = generate(tilewright, "-n", 2, "--rules", write(tilewright, "mine.lp", rules), code=code)
    assert place in done.stderr and done.stderr.count(message) == 1


@pytest.mark.parametrize("options, named, not_named", [
    (["--limit", "guard=30..40", "--limit", "wall=25..30"],
     ["limit guard=30..40", "limit wall=25..30", "48 tiles"], "office"),
    (["--limit", "guard=43..44"], ["limit guard=43..44", "42 threats"], "wall"),
    (["--limit", "office=0..0"], ["limit office=0..0", "at least 1 office"], "guard"),
    (["--limit", "office=2", "--limit", "badge=3..4"],
     ["limit office=2..2", "limit badge=3..4", "key and lock"], "guard"),
    (["--limit", "guard=3..5", "--rules", "few.lp"], ["limit guard=3..5", "few.lp"], "wall"),
])
def test_unsatisfiable_names_just_what_is_in_conflict(tilewright, options, named, not_named):
    write(tilewright, "few.lp", ":- sprite(T,guard), T != (1,1).\n")
    message = generate(tilewright, *options, code=1).stderr
    assert all(part in message for part in ["unsatisfiable", *named])
    assert not_named not in message


def test_out_of_effort_is_another_message(tilewright):
    write(tilewright, "pigeons.lp", "1 { p(X,1..12) } 1 :- X = 1..13. :- p(X,H), p(Y,H), X < Y.\n")
    message = generate(tilewright, "--rules", "pigeons.lp", "--effort", 50, code=1).stderr
    assert "out of effort" in message and "unsatisfiable" not in message


@pytest.mark.parametrize("options, code, message", [
    (["--limit", "gaurd=1..2"], 1, "did you mean 'guard'"),
    (["--limit", "staff=1..2"], 1, "no character"),
    (["--limit", "guard=5..2"], 2, "NAME=LO..HI"),
    (["--limit", "guard"], 2, "NAME=LO..HI"),
    (["--limit", "guard=1..99999999999"], 2, "NAME=LO..HI"),
    (["--size", "2x9"], 1, "3x3"),
    (["--size", "200x200"], 1, "limit of 10000 tiles"),
    (["--rank", "2"], 2, "needs --archive"),
    (["--rules", "absent.lp"], 1, "absent.lp"),
])
def test_bad_options(tilewright, options, code, message):
    assert message in generate(tilewright, *options, code=code).stderr


def test_without_clingo_it_says_how_to_get_it(tilewright):
    done = generate(tilewright, env={**os.environ, "PATH": str(tilewright.folder)}, code=1)
    assert "apt install gringo" in done.stderr


@pytest.mark.parametrize("body, message", [
    ("kill -9 $$", "killed by signal 9"),
    ("exit 33", "past its limit"),
    ("exit 11", "interrupted"),
    ("echo no such option >&2; exit 128", "no such option"),
    ("exit 0", "is it clingo?"),
    ("echo '{\"Result\": '; exit 10", "not JSON"),
])
def test_a_failing_clingo_loses_no_earlier_file(tilewright, body, message):
    write(tilewright, "level.txt", "earlier")
    done = generate(tilewright, "--clingo", fake_clingo(tilewright, body), "-o", "level.txt",
                    code=1)
    assert message in done.stderr
    assert (tilewright.folder / "level.txt").read_text() == "earlier"


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize("command, stop", [("generate", signal.SIGKILL),
                                           ("generate", signal.SIGINT), ("evolve", signal.SIGINT)])
def test_no_child_is_left_behind(tilewright, command, stop):
    clingo = fake_clingo(tilewright, "echo $$ > pid.new; mv pid.new pid; exec sleep 100")
    parent = tilewright.start("vgdl", command, BADGE, "--seed", 1, "--clingo", clingo)
    wait_for((tilewright.folder / "pid").exists)
    child = int((tilewright.folder / "pid").read_text())
    assert is_running(child)
    parent.send_signal(stop)
    parent.communicate(timeout=60)
    wait_for(lambda: not is_running(child))


@pytest.mark.parametrize("sprites, line", [("rock > Immovable\n    rock >", 4),
                                           ("rock > Immovable\n    ore >\n      rock >", 5)])
def test_a_sprite_below_itself_is_refused(tilewright, sprites, line):
    game = tilewright.folder / "loop.txt"
    game.write_text(f"BasicGame\n SpriteSet\n  {sprites}\n LevelMapping\n  r > rock\n"
                    " InteractionSet\n  avatar rock > stepBack\n"
                    " TerminationSet\n  Timeout limit=9 win=True\n")
    error = generate(tilewright, game=game, code=1).stderr
    assert f"loop.txt:{line}:" in error and "'rock'" in error and "its own subtype" in error
