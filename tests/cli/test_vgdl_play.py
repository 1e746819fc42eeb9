"""vgdl replay, play and render, as a user runs them."""
import os
import pty
import select
import signal
import termios
from pathlib import Path

import pytest
from PIL import Image

BOXES = ("examples/games/boxes.txt", "examples/games/boxes_lvl0.txt")
CHASE = ("examples/games/chase.txt", "examples/games/chase_lvl0.txt")
SOLUTION = "RRRLLLDDRRR"


def test_replay_reports_the_end_state(tilewright):
    got = tilewright.json("vgdl", "replay", *BOXES, "--actions", SOLUTION + "UU", "--json")
    assert got == {"result": "win", "score": 2, "ticks": 11, "avatar": [5, 4],
                   "counts": {"floor": 34, "pit": 2, "avatar": 1, "wall": 29}}
    text = tilewright("vgdl", "replay", *BOXES, "--actions", "rrr, n").stdout
    assert text == "running after 4 ticks, with a score of 1\n"


def test_the_best_play_replays_with_its_seed(tilewright):
    play = ("vgdl", "play", *CHASE, "--agent", "random", "--plays", 40, "--seed", 3, "--json")
    summary = tilewright.json(*play, "-j", 1)
    assert summary == tilewright.json(*play, "-j", 3)
    best = summary["best"]
    again = tilewright.json("vgdl", "replay", *CHASE, "--actions", best["actions"],
                            "--seed", best["seed"], "--json")
    assert all(again[key] == best[key] for key in ("result", "score", "ticks"))
    assert again["avatar"] is None and best["score"] > summary["score_mean"]


def test_watching_changes_nothing_and_keeps_stdout_clean(tilewright):
    play = ("vgdl", "play", *CHASE, "--max-ticks", 5, "--seed", 1, "--json")
    watched = tilewright(*play, "--watch")
    assert watched.stdout == tilewright(*play).stdout
    assert watched.stderr.count("@") == 6 and "tick 5" in watched.stderr
    assert "\x1b" not in watched.stderr


def test_piped_keys_play_a_tick_each(tilewright):
    got = tilewright.json("vgdl", "play", *BOXES, "--agent", "human", "--json",
                          stdin="ddd\x1b[D\x1bODa\nx.ssdddww")
    assert got["best"]["actions"] == "RRRLLLNDDRRR" and got["win_rate"] == 1


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 65536)
    return seen


@pytest.mark.parametrize("ending", [b"q", b"\x03", signal.SIGTERM])
def test_a_terminal_is_put_back(tilewright, ending):
    ours, theirs = pty.openpty()
    settings = termios.tcgetattr(theirs)
    process = tilewright.start("vgdl", "play", *BOXES, "--agent", "human", "--fps", 50, "--seed", 1,
                               stdin=theirs, stderr=theirs, env={**os.environ, "TERM": "xterm"})
    read_until(ours, b"q quits")
    assert termios.tcgetattr(theirs) != settings
    os.write(ours, b"\x1b[C")
    read_until(ours, b"tick 3")
    if ending == signal.SIGTERM:
        process.send_signal(ending)
    else:
        os.write(ours, ending)
    read_until(ours, b"\x1b[?1049l")
    output = process.communicate(timeout=60)[0]
    assert termios.tcgetattr(theirs) == settings
    assert process.returncode != 0 if ending == signal.SIGTERM else "--actions RNN" in output
    os.close(ours)
    os.close(theirs)


def test_render_draws_each_sprite_in_its_place(tilewright):
    def color_at(name, x, y):
        image = Image.open(tilewright.folder / name).convert("RGB")
        return image.getpixel((x * 20 + 10, y * 20 + 10))

    tilewright("vgdl", "render", *BOXES, "--scale", 20, "-o", "start.png")
    tilewright("vgdl", "render", *BOXES, "--scale", 20, "--actions", "R", "--legend",
               "-o", "on.png")
    assert Image.open(tilewright.folder / "start.png").size == (180, 140)
    assert Image.open(tilewright.folder / "on.png").height > 140
    crate = (0xB9, 0x83, 0x4C)
    assert color_at("start.png", 3, 2) == color_at("on.png", 4, 2) == crate
    assert color_at("start.png", 4, 2) != crate


@pytest.mark.parametrize("arguments, code, message", [
    (("replay", *BOXES), 2, "--actions"),
    (("replay", *BOXES, "--actions", "RRX"), 2, "action number 3"),
    (("play", *BOXES, "--watch", "--plays", 2), 2, "one play at a time"),
    (("play", "-", BOXES[1], "--agent", "human"), 2, "keys come from stdin"),
    (("play", "-", "-"), 2, "only one"),
    (("render", *BOXES, "-o", "level.jpg"), 2, "FILE.png"),
    (("play", BOXES[1], BOXES[0]), 1, "name the game first"),
    (("play", BOXES[0], CHASE[1]), 1, "chase_lvl0.txt:2:4: error: 'h' is not in"),
    (("play", BOXES[0], "-"), 1, "<stdin>: error: the level has no avatar"),
])
def test_mistakes_are_explained(tilewright, arguments, code, message):
    done = tilewright("vgdl", *arguments, stdin="www\n", code=code)
    assert message in done.stderr and not done.stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_files_read_as_people_save_them(tilewright, encoding):
    for name, source in zip(("game.txt", "level.txt"), BOXES):
        text = (tilewright.folder / source).read_text().replace("pit", "fossé")
        text = text.replace("    ", "\t").replace("\n", " \r\n")
        (tilewright.folder / name).write_bytes(text.encode(encoding))
    got = tilewright.json("vgdl", "replay", "game.txt", "level.txt", "--actions", SOLUTION,
                          "--json")
    assert got["result"] == "win" and got["counts"]["fossé"] == 2


@pytest.mark.skipif("GVGAI_GAMES" not in os.environ, reason="GVGAI's games are not ours to ship")
def test_every_gvgai_level_plays(tilewright):
    levels = sorted(Path(os.environ["GVGAI_GAMES"]).resolve().glob("*_lvl[0-4].txt"))
    assert levels
    for level in levels:
        game = level.with_name(level.name.rpartition("_lvl")[0] + ".txt")
        got = tilewright.json("vgdl", "play", game, level, "--agent", "random", "--max-ticks", 200,
                              "--seed", 1, "--json")
        assert got["ticks_mean"] >= 1
