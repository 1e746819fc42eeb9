import csv
import html.parser
import io
import json
import re
import signal
import statistics

import pytest

MARKUP = '<b>&"'


def write_script(tilewright, name="noise.json", entities=("solid", "empty"), **more):
    script = {"metadata": {"min": "6x5", "max": "9x7"}, "entities": entities,
              "explorers": [{"rules": [f"self(any) -> self({'|'.join(entities)})"]}], **more}
    (tilewright.folder / name).write_text(json.dumps(script))
    return name


def read_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.texts.append(data)


def test_the_summary_agrees_with_the_rows(tilewright):
    options = ["analyze", write_script(tilewright), "--seed", 7, "--count", 301]
    rows = read_rows(tilewright(*options, "--format", "csv").stdout)
    summary, = tilewright.json(*options, "--json")["scripts"]
    assert [int(row["seed"]) for row in rows] == list(range(7, 308))
    assert len(summary["metrics"]) == 7
    for name, figures in summary["metrics"].items():
        values = [float(row[name]) for row in rows]
        assert [figures[key] for key in ("mean", "sd", "min", "max")] == pytest.approx(
            [statistics.mean(values), statistics.stdev(values), min(values), max(values)], abs=1e-7)
        assert [figures[key] for key in ("lower_quartile", "median", "upper_quartile")] == (
            pytest.approx(statistics.quantiles(values, method="inclusive"), abs=1 / 2048))
        assert figures["min_seed"] == 7 + values.index(min(values))
        assert figures["max_seed"] == 7 + values.index(max(values))
    shares = [float(row["share_solid"]) for row in rows]
    assert summary["shares"]["solid"] == pytest.approx(statistics.mean(shares))


def test_shares_and_diversity_agree_with_the_levels(tilewright):
    options = [write_script(tilewright), "--seed", 3, "--count", 101, "--size", "3x2"]
    levels = [tuple(sum(json.loads(line)["tiles"], []))
              for line in tilewright("generate", *options, "-f", "jsonl").stdout.splitlines()]
    summary, = tilewright.json("analyze", *options, "--json")["scripts"]
    differing = [a != b for pair in zip(levels[::2], levels[1::2]) for a, b in zip(*pair)]
    assert summary["difference"] == pytest.approx(statistics.mean(differing))
    assert summary["distinct_share"] == len(set(levels)) / 101 < 1
    assert summary["shares"]["empty"] == pytest.approx(sum(map(sum, levels)) / 606)


def test_one_level_has_no_pair(tilewright):
    options = ["analyze", write_script(tilewright), "-s", 1, "-n", 1]
    summary, = tilewright.json(*options, "--json")["scripts"]
    assert summary["difference"] is None and summary["typical_seeds"] == [1]
    assert re.search(r"^difference +-$", tilewright(*options).stdout, re.MULTILINE)
    assert "nan" not in tilewright(*options, "-f", "html").stdout


@pytest.mark.parametrize("form", ["text", "json", "csv", "html"])
def test_any_thread_count_gives_the_same_bytes(tilewright, form):
    picky = write_script(tilewright, "picky.json", require=["solid > empty"], attempts=2,
                         regions={"type": "bsp", "number": 50, "parameters": {"min": 3, "max": 5}})
    runs = [tilewright("analyze", write_script(tilewright), picky, "-s", 1, "-n", 777, "-f", form,
                       "-j", threads) for threads in (1, 2, 7)]
    assert len({(run.stdout, run.stderr) for run in runs}) == 1
    assert runs[0].stderr.count("warning") == 2


def test_open_entities(tilewright):
    plain = write_script(tilewright)
    wet = write_script(tilewright, "wet.json", ["solid", "empty", "deep_water", "coin"])
    options = ["analyze", plain, wet, "-s", 1, "-n", 10, "--json"]

    def open_lists(*more):
        return [script["open"] for script in tilewright.json(*options, *more)["scripts"]]

    assert open_lists() == [["empty"], ["empty", "coin"]]
    assert open_lists("--open", "solid, coin") == [["solid"], ["solid", "coin"]]
    assert "did you mean 'coin'" in tilewright(*options, "--open", "empty,con", code=1).stderr
    assert "noise.json: " in tilewright(*options, "--open", "coin", code=1).stderr
    unnamed = write_script(tilewright, "unnamed.json", ["a", "b"])
    assert "every tile counts as open" in tilewright("analyze", unnamed, "-n", 5).stderr


def test_seeds_that_fail_are_counted(tilewright):
    script = write_script(tilewright, require=["solid > empty"], attempts=1)
    options = ["analyze", script, "-s", 1, "-n", 100]
    rows = read_rows(tilewright(*options, "-f", "csv").stdout)
    done = tilewright(*options, "--json")
    summary, = json.loads(done.stdout)["scripts"]
    assert 20 < len(rows) == summary["levels"] == 100 - summary["failed"] < 80
    first = min(set(range(1, 101)) - {int(row["seed"]) for row in rows})
    assert f"{summary['failed']} of 100 seeds" in done.stderr
    assert f"the first is {first}\n" in done.stderr


def test_an_impossible_requirement_ends_the_run_and_keeps_the_old_file(tilewright):
    script = write_script(tilewright, require=["solid >= 0", "empty > 1000"])
    (tilewright.folder / "levels.csv").write_text("earlier")
    done = tilewright("analyze", script, "-n", 10**12, "-o", "levels.csv", code=1)
    assert "empty > 1000" in done.stderr
    assert (tilewright.folder / "levels.csv").read_text() == "earlier"


def test_names_stay_text(tilewright):
    script = write_script(tilewright, "=<i>,.json", ["solid", MARKUP])
    tilewright("analyze", script, "-n", 50, "-o", "report.html")
    page = Page((tilewright.folder / "report.html").read_text())
    assert MARKUP in page.texts and f"share of {MARKUP}" in page.texts and "=<i>," in page.texts
    assert "b" not in page.tags
    row, = read_rows(tilewright("analyze", script, "-n", 1, "-f", "csv").stdout)
    assert row["script"] == "'=<i>," and f"share_{MARKUP}" in row


def test_the_report_stands_alone_and_plots_every_level_on_shared_axes(tilewright):
    scripts = ["examples/paper/cave.json", "examples/paper/mine.json"]
    text = tilewright("analyze", *scripts, "-s", 1, "-n", 60, "-f", "html").stdout
    page = Page(text)
    assert not {"src", "href"} & page.attributes and "script" not in page.tags
    heat_maps = re.findall(r'<figure class="chart">.*?</figure>', text, re.DOTALL)[:4]
    for figure in heat_maps:
        assert sum(map(int, re.findall(r"<title>(\d+)</title>", figure))) == 60
    labels = [re.findall(r"<text.*?</text>", figure) for figure in heat_maps]
    assert labels[0] == labels[1] != labels[2] == labels[3]
    summary = tilewright.json("analyze", *scripts, "-s", 1, "-n", 60, "--json")["scripts"][1]
    longest = summary["metrics"]["longest_path"]
    assert f"seed {longest['max_seed']}, longest path {longest['max']}" in page.texts
    assert f"seed {summary['typical_seeds'][0]}" in page.texts


def test_scripts_of_one_name_go_by_their_paths(tilewright):
    paths = ["examples/cave.json", "examples/paper/cave.json"]
    header = tilewright("analyze", *paths, "-n", 2).stdout.split("\n\n")[1].splitlines()[0]
    assert header.split() == paths


def test_rows_stream_out_until_an_interrupt(tilewright):
    process = tilewright.start("analyze", write_script(tilewright), "-n", 10**6, "-f", "csv")
    try:
        assert process.stdout.readline().startswith("script,seed,")
        process.send_signal(signal.SIGINT)
        rows, _ = process.communicate(timeout=60)
    finally:
        process.kill()
    assert process.returncode != 0 and 0 < rows.count("\n") < 10**5


@pytest.mark.parametrize("options", [["-n", 0], ["--json", "-f", "csv"], ["-o", "report.pdf"]])
def test_bad_usage(tilewright, options):
    assert tilewright("analyze", "examples/cave.json", *options, code=2).stdout == ""
