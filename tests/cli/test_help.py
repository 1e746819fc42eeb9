import re
import shutil
import subprocess

import pytest


def test_every_command_has_help_a_manual_entry_and_completion(tilewright):
    names = re.findall(r"^  ([a-z]+(?: [a-z]+)?)  ", tilewright("--help").stdout, re.MULTILINE)
    assert {"generate", "vgdl play", "platformer solve"} <= set(names)
    manual = tilewright("manual").stdout
    completion = tilewright("completion", "bash").stdout
    for name in names:
        assert f"tilewright {name}" in tilewright(*name.split(), "--help").stdout.split(
            "Examples:")[1]
        assert f'.SS "{name} ' in manual
        assert f"'{name} '*)" in completion


def test_a_misspelt_command_is_a_usage_error(tilewright):
    assert "did you mean 'vgdl play'" in tilewright("vgdl", "paly", code=2).stderr
    assert "vgdl replay" in tilewright("vgdl", code=2).stderr


def test_bash_completes_commands_options_and_choices(tilewright):
    def complete(line):
        program = tilewright("completion", "bash").stdout + (
            'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _tilewright; echo "${COMPREPLY[@]}"')
        return subprocess.check_output(["bash", "-c", program, "-", "tilewright", *line.split(" ")],
                                       text=True).split()

    assert complete("ge") == ["generate"]
    assert complete("vgdl rep") == ["replay"]
    assert complete("generate a.json --sc") == ["--scale"]
    assert complete("generate a.json -f tm") == ["tmx", "tmj"]
    assert complete("generate ex") == []
    assert complete("generate a.json --format = tm") == ["tmx", "tmj"]  # bash splits at the =
    assert complete("completion z") == ["zsh"]


# What is typed, and what Tab makes of its last word.
COMPLETED = {"ge": "generate", "vgdl rep": "replay", "generate a --sc": "--scale",
             "generate a -f cs": "csv", "generate a --format=cs": "--format=csv",
             "generate a --he": "--help", "--v": "--version", "completion z": "zsh",
             "generate examples/cav": "examples/cave.json"}
# Types each argument and a Tab into an interactive zsh, where Ctrl-T records the line.
ZSH_TYPIST = r"""
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D'
zpty -w shell 'record() { print -r -- $BUFFER >> lines; BUFFER= }; zle -N record'
zpty -w shell 'bindkey "^T" record'
for line; do zpty -w -n shell "tilewright $line"$'\t\x14'; done
zpty -w shell exit
zpty -r shell
"""


@pytest.mark.skipif(not shutil.which("zsh"), reason="needs zsh")
def test_zsh_completes(tilewright):
    (tilewright.folder / "_tilewright").write_text(tilewright("completion", "zsh").stdout)
    subprocess.run(["zsh", "-f", "-c", ZSH_TYPIST, "-", *COMPLETED], cwd=tilewright.folder,
                   capture_output=True, timeout=60)
    lines = (tilewright.folder / "lines").read_text().splitlines()
    assert [line.split()[-1] for line in lines] == list(COMPLETED.values())


@pytest.mark.skipif(not shutil.which("fish"), reason="needs fish")
def test_fish_completes(tilewright):
    program = tilewright("completion", "fish").stdout + (
        'for line in $argv; complete -C "tilewright $line" | head -n 1 | cut -f 1; end')
    words = subprocess.check_output(["fish", "--no-config", "-c", program, "--", *COMPLETED],
                                    cwd=tilewright.folder, text=True)
    assert words.split() == list(COMPLETED.values())
