"""Every file that the vgdl, platformer and evolve commands read, as people save it."""
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BADGE = ROOT / "tests/asp/games/badge.txt"
BOXES = ROOT / "examples/games/boxes.txt"
BOXES_LEVEL = ROOT / "examples/games/boxes_lvl0.txt"
COURSE = "------------\n" * 3 + "-----<>--E--\nXXXXX[]XXXXX\n"
PROBLEM = """// Où est le trésor ?
{"entities": ["solid", "empty", "trésor"], "size": "6x6",
 "objectives": [{"measure": "trésor", "min": 1.5, "max": 3}], "samples": 2}
"""
FILE = "mes niveaux/d'été à moi.txt"
REPLAY = ["--seed", 1, "--actions", "RRRLLLDDRRR", "--json"]
EVOLVE = ["--seed", 1, "--budget", 20, "--population", 4, "--fresh-levels", 2, "-o", "-"]

# The text of FILE, and a command that reads it.
READERS = {
    "game": (BOXES.read_text().replace("pit", "fossé"),
             ["vgdl", "replay", FILE, BOXES_LEVEL, *REPLAY]),
    "game level": (BOXES_LEVEL.read_text(), ["vgdl", "replay", BOXES, FILE, *REPLAY]),
    "game to derive rules from": (BADGE.read_text().replace("guard", "garçon"),
                                  ["vgdl", "generate", FILE, "--seed", 1, "--size", "6x6"]),
    "rules": ("% Très peu.\n:- sprite((X,Y),guard),\n   X > 1.\n",
              ["vgdl", "generate", BADGE, "--seed", 1, "--size", "6x6", "--rules", FILE]),
    "archive": ((ROOT / "tests/stored/vgdl-archive.json").read_text(),
                ["vgdl", "generate", BADGE, "--seed", 1, "--archive", FILE]),
    "course": (COURSE, ["platformer", "solve", FILE, "--json"]),
    "course to repair": (COURSE, ["platformer", "repair", FILE]),
    "actions": ("10,10,26\n26, 10\n", ["platformer", "replay", "examples/platformer/meadow.txt",
                                       "--actions-from", FILE]),
    "tuning session": ((ROOT / "tests/stored/platformer-tune.json").read_text(),
                       ["platformer", "difficulty", "course.txt", "--seed", 1, "--runs", 2,
                        "--weights", FILE, "--json"]),
    "problem": (PROBLEM, ["evolve", FILE, *EVOLVE]),
    "script to evolve": ((ROOT / "examples/cave.json").read_text(),
                         ["evolve", "examples/problems/roomy.json", "--size", "8x8", "--from", FILE,
                          *EVOLVE]),
}
WAYS = {
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16, no last line end": lambda text: text.rstrip("\n").encode("utf-16"),
    "UTF-16 without a BOM, CR": lambda text: text.replace("\n", "\r").encode("utf-16-be"),
    "Latin-1, trailing blanks": lambda text: (text.replace("\n", " \t\n") + "\n").encode("latin-1"),
}


@pytest.mark.parametrize("reader", READERS)
def test_a_saved_file_reads_like_a_clean_one(tilewright, reader):
    text, command = READERS[reader]
    (tilewright.folder / "course.txt").write_text(COURSE)
    path = tilewright.folder / FILE
    path.parent.mkdir()
    path.write_text(text, encoding="utf-8")
    clean = tilewright(*command).stdout
    assert clean
    for way, save in WAYS.items():
        path.write_bytes(save(text))
        assert tilewright(*command).stdout == clean, way


@pytest.mark.parametrize("reader", READERS)
def test_a_picture_in_place_of_text_is_named(tilewright, reader):
    (tilewright.folder / "course.txt").write_text(COURSE)
    path = tilewright.folder / FILE
    path.parent.mkdir()
    path.write_bytes((ROOT / "docs/images/tutorial-cave.png").read_bytes())
    assert tilewright(*READERS[reader][1], code=1).stderr.startswith(FILE)


@pytest.mark.parametrize("old, new, warning", [("\n", " \n", "widen the level"),
                                               ("w\n$", "w\n\n", "blank last line is a row"),
                                               ("w\n$", "w\n\nww\n", "are another level"),
                                               ("w\n$", "\n", "ends in empty tiles")])
def test_blanks_that_change_the_size_of_a_game_level_get_a_warning(tilewright, old, new, warning):
    command = ["vgdl", "replay", BOXES, "-", *REPLAY]
    text = BOXES_LEVEL.read_text()
    assert not tilewright(*command, stdin=text).stderr
    assert warning in tilewright(*command, stdin=re.sub(old, new, text)).stderr
