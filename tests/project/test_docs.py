"""The manual stays true: its commands run, its options exist, and its links lead somewhere."""
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)],
                                   ids=lambda page: page.name)


@pages_with("sh")
def test_commands_run(tilewright, page):
    path = f"{tilewright.binary.parent}:{os.environ['PATH']}"
    done = subprocess.run(["bash", "-euxo", "pipefail", "-c", "".join(blocks(page, "sh"))],
                          cwd=tilewright.folder, env={**os.environ, "PATH": path},
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]


@pages_with("console")
def test_commands_too_slow_to_run_use_real_options(tilewright, page):
    text = "".join(blocks(page, "console")).replace("\\\n", " ")
    pattern = r"^\$ .*?\btilewright ((?:vgdl |platformer )?[a-z]+)([^#|;&\n]*)"
    for command, rest in re.findall(pattern, text, re.MULTILINE):
        known = re.findall(r"--[a-z-]+", tilewright(*command.split(), "--help").stdout)
        assert set(re.findall(r"(?<= )--[a-z-]+", rest)) <= set(known), command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_demo_shows_a_level_without_warnings(tilewright):
    recipe = re.search(r"^demo:.*\n\tbuild/tilewright (.*)", (ROOT / "Makefile").read_text(), re.M)
    done = tilewright(*recipe[1].split(), "--seed", 1, "--count", 50)
    assert done.stderr == ""
    assert 20 < max(map(len, done.stdout.splitlines())) <= 80
