"""Fixtures for tests of the command. TILEWRIGHT names another build of it."""
import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("TILEWRIGHT", ROOT / "build" / "tilewright")).resolve()

# So that a sanitizer's report is not taken for the exit code of bad input.
for variable in ("ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS"):
    os.environ.setdefault(variable, "exitcode=99")

# A shell starts background jobs with Ctrl-C ignored, and the command would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


class Command:
    """Runs tilewright in a scratch folder, in which `examples` leads to the repository's."""

    binary = BINARY
    root = ROOT

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, stdin="", code=0, **options):
        """Returns the finished process, which must have exited with `code` (None for any)."""
        options = {"cwd": self.folder, "timeout": 300, **options}
        done = subprocess.run([self.binary, *map(str, arguments)], input=stdin,
                              capture_output=True, encoding="utf-8", **options)
        assert code is None or done.returncode == code, f"exit {done.returncode}: {done.stderr}"
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, **options).stdout)

    def start(self, *arguments, **options):
        options = {"cwd": self.folder, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "encoding": "utf-8", **options}
        return subprocess.Popen([self.binary, *map(str, arguments)], **options)


@pytest.fixture
def tilewright(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return Command(tmp_path)
