import re

import tilewright


def test_the_examples_in_the_manual_run(examples, monkeypatch):
    monkeypatch.chdir(examples.parent)
    page = (examples.parent / "docs" / "python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(blocks) == 3
    for block in blocks:
        exec(block, {})


def test_the_version_is_the_commands(command):
    assert tilewright.__version__ in command("--version").split()
