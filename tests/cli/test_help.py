import re
import subprocess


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
