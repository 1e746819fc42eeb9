"""platformer replay, solve, difficulty and render."""
import struct

import pytest
from PIL import Image


def with_gap(gap):
    return "\n".join(["-" * 40] * 13 + ["X" * 15 + "-" * gap + "X" * (25 - gap)]) + "\n"


def picture_size(path):
    data = path.read_bytes()
    assert data.startswith(b"\x89PNG")
    return struct.unpack(">II", data[16:24])


@pytest.fixture(autouse=True)
def level(tmp_path):
    (tmp_path / "level.txt").write_text(with_gap(6))


def test_a_solution_replays_to_a_win(tilewright):
    solved = tilewright("platformer", "solve", "level.txt", "--json").stdout
    replay = tilewright.json("platformer", "replay", "level.txt", "--actions-from", "-", "--json",
                             stdin=solved)
    assert (replay["result"], replay["x"]) == ("win", 39 * 16)
    headline, actions = tilewright("platformer", "solve", "level.txt").stdout.splitlines()
    assert headline.startswith(f"win in {replay['frames']} frames")
    assert tilewright("platformer", "replay", "level.txt", "--actions", actions).stdout \
        .startswith("win after")


def test_replay_stops_at_a_loss_or_the_last_action(tilewright):
    fall = tilewright.json("platformer", "replay", "level.txt", "--actions", "10," * 200, "--json")
    assert fall["result"] == "loss" and fall["frames"] < 60
    still = tilewright.json("platformer", "replay", "level.txt", "--actions", "", "--json")
    assert still == {"result": "running", "frames": 0, "x": 8, "y": 207, "coins": 0}


def test_solve_says_why_it_found_no_win(tilewright):
    wide = tilewright.json("platformer", "solve", "-", "--json", stdin=with_gap(12))
    assert wide["result"] == "exhausted" and 0.5 < wide["progress"] < 1
    assert "budget spent" in tilewright("platformer", "solve", "level.txt", "--nodes", 3).stdout


def test_difficulty_follows_its_formula(tilewright):
    command = ("platformer", "difficulty", "-", "--seed", 1, "--weights", "2,3,4")
    hard = tilewright.json(*command, "--json", stdin=with_gap(10))
    [jump] = hard["jumps"]
    assert hard["fitness"] == pytest.approx(2 / jump["window"] + 3 * hard["failures"] / 100)
    assert f"{hard['failures']} of 100 runs" in tilewright(*command, stdin=with_gap(10)).stdout
    wide = tilewright.json(*command, "--json", "--runs", 2, stdin=with_gap(12))
    assert wide["fitness"] == pytest.approx(4 * (wide["progress"] - 1))


def test_pictures(tilewright, tmp_path):
    tilewright("platformer", "render", "level.txt", "-o", "plain.png", "--scale", 8)
    tilewright("platformer", "render", "level.txt", "-o", "path.png", "--path")
    tilewright("platformer", "difficulty", "level.txt", "-o", "jumps.png")
    assert picture_size(tmp_path / "plain.png") == (320, 112)
    assert picture_size(tmp_path / "path.png") == picture_size(tmp_path / "jumps.png") == (640, 256)
    assert (tmp_path / "path.png").read_bytes() != (tmp_path / "jumps.png").read_bytes()


def test_utf16_reads_like_plain_text(tilewright, tmp_path):
    (tmp_path / "wide.txt").write_text(with_gap(6), encoding="utf-16", newline="\r\n")
    assert tilewright("platformer", "solve", "wide.txt").stdout == \
        tilewright("platformer", "solve", "level.txt").stdout


@pytest.mark.parametrize("arguments, stdin, code, message", [
    (["solve", "-"], "---\n-%-\n", 1, "<stdin>:2:2: error: unknown tile '%'"),
    (["solve", "-"], "---\nXX\n", 1, "<stdin>:2:3: error: this row has 2 tiles"),
    (["replay", "level.txt", "--actions", "2,40"], "", 2, "--actions:1:3: error: expected"),
    (["replay", "level.txt", "--actions-from", "-"], "", 1, "the file is empty"),
    (["replay", "level.txt", "--actions-from", "-"], '{"actions":[2]}\n' * 2, 1, "several levels"),
    (["replay", "level.txt", "--actions-from", "-"], '[{"actions":[2]}]', 1, "several levels"),
    (["replay", "level.txt", "--actions-from", "-"], "win in 1 frames\n2\n", 1, "with --json"),
    (["replay", "level.txt"], "", 2, "--actions"),
    (["render", "level.txt", "-o", "level.gif"], "", 2, ".png"),
    (["difficulty", "level.txt", "--weights", "1,2"], "", 2, "three numbers"),
    (["difficulty", "level.txt", "--weights", "missing.json"], "", 1, "missing.json"),
])
def test_bad_input(tilewright, arguments, stdin, code, message):
    assert message in tilewright("platformer", *arguments, stdin=stdin, code=code).stderr


def test_the_legend_fits_a_narrow_level(tilewright, tmp_path):
    narrow = "\n".join(["-" * 22] * 13 + ["X" * 9 + "-" * 3 + "X" * 10])
    tilewright("platformer", "difficulty", "-", "--runs", 1, "-o", "jumps.png", stdin=narrow)
    with Image.open(tmp_path / "jumps.png") as picture:
        top_row = [picture.getpixel((x, 7)) for x in range(picture.width)]
    assert (0x1F, 0x5F, 0xD0) in top_row and top_row[-1] == top_row[0]
