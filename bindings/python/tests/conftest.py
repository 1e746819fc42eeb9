"""The tests run against an installed package: see ../check."""
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
BINARY = Path(os.environ.get("TILEWRIGHT", ROOT / "build" / "tilewright")).resolve()


@pytest.fixture
def examples():
    return ROOT / "examples"


@pytest.fixture
def command():
    """Runs the native command, and returns what it printed."""
    def run(*arguments):
        return subprocess.run([BINARY, *map(str, arguments)], check=True, capture_output=True,
                              encoding="utf-8").stdout
    return run
