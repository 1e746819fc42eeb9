import json
import os
import pty
import resource
import signal
import xml.etree.ElementTree as ElementTree

import pytest
from PIL import Image

ODD_NAME = "<b>&\"é"
SCRIPT = {
    "metadata": {"min": "18x12", "max": "24x16"},
    "entities": ["solid", "empty", ODD_NAME],
    "regions": {"type": "equal", "number": 2, "parameters": {"min": "2x2", "max": "2x2"}},
    "explorers": [
        {"region": "all", "rules": ["self(any) -> self(solid|empty)"]},
        {"type": "rand", "parameters": {"tiles": 9}, "rules": ["self(solid) -> self(empty)"]},
    ],
}


@pytest.fixture
def generate(tilewright, tmp_path):
    (tmp_path / "my script.json").write_text(json.dumps(SCRIPT))

    def run(*arguments, **options):
        return tilewright("generate", "my script.json", "--seed", 5, *arguments, **options)

    return run


@pytest.fixture
def level(generate):
    return json.loads(generate("-f", "json").stdout)


def flat(rows):
    return [tile for row in rows for tile in row]


def test_json_has_the_documented_keys(level):
    assert list(level) == ["seed", "width", "height", "entities", "tiles", "regions"]
    assert level["entities"][2] == ODD_NAME
    assert set(flat(level["tiles"])) == {-1, 0, 1}
    assert [list(region) for region in level["regions"]] == [["x", "y", "width", "height"]] * 2


def test_json_is_short_for_format_json(generate):
    assert generate("--json").stdout == generate("-f", "json").stdout
    assert "different formats" in generate("--json", "-f", "csv", code=2).stderr


def test_text_and_csv_show_the_same_tiles(generate, level):
    rows = level["tiles"]
    assert generate().stdout.splitlines() == ["".join("#.?"[tile] for tile in row) for row in rows]
    assert generate("-f", "csv").stdout.splitlines() == [",".join(map(str, row)) for row in rows]


def test_level_i_of_a_batch_is_that_of_seed_plus_i(generate):
    lines = generate("-n", 70, "-f", "jsonl").stdout.splitlines()
    assert lines[63] == generate("--seed", 68, "-f", "jsonl").stdout.strip()
    assert json.loads(generate("-n", 70, "-f", "json").stdout) == list(map(json.loads, lines))


@pytest.mark.parametrize("format", ["jsonl", "text", "none"])
def test_any_thread_count_gives_the_same_bytes(generate, format):
    assert len({generate("-n", 301, "-f", format, "-j", n).stdout for n in (1, 2, 3, 16)}) == 1


def test_the_checksum_depends_on_every_level(generate):
    assert len({generate("-n", count, "-f", "none").stdout for count in (1, 2, 3)}) == 3


def test_a_drawn_seed_is_reported_and_repeats(tilewright, generate):
    first = tilewright("generate", "-", stdin=json.dumps(SCRIPT))
    assert generate("--seed", first.stderr.split()[1]).stdout == first.stdout


def test_png_shows_solid_dark_and_empty_light(generate, level, tmp_path):
    generate("-o", "out/level.PNG", "--scale", 3)
    picture = Image.open(tmp_path / "out/level.PNG").convert("L")
    assert picture.size == (3 * level["width"], 3 * level["height"])
    for y, row in enumerate(level["tiles"]):
        for x, tile in enumerate(row):
            shade = picture.getpixel((3 * x + 2, 3 * y + 2))
            assert {0: shade < 64, 1: shade > 192, -1: 64 <= shade <= 192}[tile]


def test_several_levels_go_to_numbered_files_or_one_sheet(generate, tmp_path):
    generate("-n", 11, "-o", "each/a.txt")
    assert sorted(os.listdir(tmp_path / "each")) == [f"a-{i:02}.txt" for i in range(11)]
    assert (tmp_path / "each/a-10.txt").read_text() == generate("--seed", 15).stdout
    generate("-n", 6, "--sheet", "--scale", 5, "-o", "one/sheet.png")
    assert os.listdir(tmp_path / "one") == ["sheet.png"]
    assert Image.open(tmp_path / "one/sheet.png").width > 3 * 24 * 5


def test_tiled_maps_name_their_tiles_and_image(generate, level, tmp_path):
    generate("-o", "maps/a&b.tmx")
    generate("-o", "maps/c.tmj", "-n", 2)
    expected = [tile + 1 for tile in flat(level["tiles"])]
    tmx = ElementTree.parse(tmp_path / "maps/a&b.tmx")
    assert list(map(int, tmx.find("layer/data").text.split(","))) == expected
    assert [tile.get("type") for tile in tmx.findall("tileset/tile")] == level["entities"]
    tmj = json.loads((tmp_path / "maps/c-0.tmj").read_text())
    assert tmj["layers"][0]["data"] == expected
    assert tmj["layers"][0]["visible"] and tmj["layers"][0]["opacity"] == 1
    for image in (tmx.find("tileset/image").get("source"), tmj["tilesets"][0]["image"]):
        assert Image.open(tmp_path / "maps" / image).size == (48, 16)


def test_steps_end_with_the_level_even_after_retries(tilewright, tmp_path):
    script = json.dumps({**SCRIPT, "require": ["solid > empty + 8"], "attempts": 9999})
    command = ("generate", "-", "--seed", 1, "-f", "jsonl")
    steps = tilewright(*command, "--steps", stdin=script).stdout.splitlines()
    assert len(steps) == 2 and steps[0] != steps[1]
    assert steps[1] == tilewright(*command, stdin=script).stdout.strip()
    tilewright(*command[:4], "--steps", "-o", "steps/s.png", stdin=script)
    assert sorted(os.listdir(tmp_path / "steps")) == ["s-0.png", "s-1.png"]


def test_a_terminal_gets_colour(tilewright, generate):
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": ""}
    with tilewright.start("generate", "my script.json", "--size", 4, stdout=theirs,
                          env=environment):
        assert os.read(ours, 7) == b"\x1b[48;2;"
    os.close(ours)
    os.close(theirs)


def test_check_reports_every_script_with_a_caret(tilewright, generate, tmp_path):
    (tmp_path / "bad.json").write_text(json.dumps(SCRIPT, indent=1).replace("(solid|", "(sloid|"))
    done = tilewright("check", "bad.json", "my script.json", "missing.json", code=1)
    message, line, caret, missing = done.stderr.splitlines()
    assert message.startswith("bad.json:") and "did you mean 'solid'" in message
    assert line[caret.index("^"):].startswith("sloid")
    assert missing.startswith("missing.json: error: cannot read")
    assert tilewright("check", "my script.json").stderr == ""


@pytest.mark.parametrize("arguments, code, message", [
    (["--size", "9000x9000"], 1, "limit of 67108864 tiles"),
    (["--size", "4000", "--scale", "64", "-o", "a.png"], 1, "lower the scale"),
    (["--size", "4x"], 2, "such as 40x30"),
    (["--seed", "-1"], 2, "whole number"),
    (["--count", "0"], 2, "whole number"),
    (["--cuont", "2"], 2, "did you mean '--count'"),
    (["--cou", "2"], 2, "unknown option"),
    (["--scale"], 2, "needs a value"),
    (["-o", "a.bmp"], 2, "names no format"),
    (["-o", "./my script.json"], 2, "both an input and the output"),
    (["-n", "3", "-o", "levels/"], 2, "such as 'levels/level.txt'"),
    (["--sheet"], 2, "makes a picture"),
    (["-o", "/dev/full"], 1, "No space left"),
])
def test_refusals_say_why(generate, arguments, code, message):
    done = generate(*arguments, code=code)
    assert message in done.stderr and done.stdout == ""


@pytest.mark.parametrize("several", [["--count", 2], ["--steps"]])
def test_a_numbered_file_never_replaces_the_script(tilewright, tmp_path, several):
    script = tmp_path / "cave-1.json"
    script.write_text(json.dumps(SCRIPT))
    done = tilewright("generate", script.name, *several, "-o", "cave.json", code=2)
    assert "'cave-1.json' is both an input and the output" in done.stderr
    assert not (tmp_path / "cave-0.json").exists()
    tilewright("generate", script.name, "--count", 11, "-o", "cave.json")  # cave-01.json
    assert json.loads(script.read_text()) == SCRIPT


def test_a_failed_write_keeps_the_earlier_file(generate, tmp_path):
    generate("-o", "out/all.jsonl")
    before = (tmp_path / "out/all.jsonl").read_text()
    done = generate("-n", 500, "-o", "out/all.jsonl", code=1,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)))
    assert "cannot write" in done.stderr
    assert os.listdir(tmp_path / "out") == ["all.jsonl"]
    assert (tmp_path / "out/all.jsonl").read_text() == before


def test_a_kill_during_a_write_keeps_the_earlier_file(tilewright, generate, tmp_path):
    generate("-o", "out/all.jsonl")
    before = (tmp_path / "out/all.jsonl").read_text()
    # The warning comes from the first level, by when the output is open.
    script = {**SCRIPT, "explorers": [{"region": "7", "rules": ["self(any) -> self(solid)"]}]}
    (tmp_path / "warns.json").write_text(json.dumps(script))
    with tilewright.start("generate", "warns.json", "-s", 1, "-n", 10**9,
                          "-o", "out/all.jsonl") as process:
        assert "warning" in process.stderr.readline()
        process.send_signal(signal.SIGKILL)
    assert (tmp_path / "out/all.jsonl").read_text() == before
    assert [name for name in os.listdir(tmp_path / "out") if name[0] != "."] == ["all.jsonl"]


def test_a_closed_pipe_ends_the_run(tilewright, generate):
    with tilewright.start("generate", "my script.json", "-s", 1, "-n", 10**9) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait(timeout=60) == 1
        assert "Broken pipe" in process.stderr.read()


@pytest.mark.parametrize("conditions", ["solid>=0,5>empty", "noise3,5>empty", "random<0.5,1",
                                        "random<1, 4"])
def test_a_comma_between_conditions_is_no_decimal_comma(tilewright, conditions):
    explorers = [{"rules": [f"{conditions} -> self(solid)"]}]
    assert not tilewright("check", "-", stdin=json.dumps({**SCRIPT, "explorers": explorers})).stderr


def test_a_million_attempts_stop_at_the_limit_on_work(tilewright):
    script = json.dumps({**SCRIPT, "explorers": [{"parameters": {"repeats": 20},
                                                  "rules": ["-> self(solid)"]}],
                         "require": ["solid < 0"], "attempts": 1000000})
    done = tilewright("generate", "-", "--seed", 1, "--size", 512, stdin=script, code=1)
    assert "all that the limit on steps of work allows" in done.stderr
    assert "'solid < 0' failed" in done.stderr
