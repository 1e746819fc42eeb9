"""What each seed gives is frozen. tools/check-platforms holds other platforms to the same file."""
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CATALOGUE = (ROOT / "tests/catalogue/seeds.txt").read_text()


@pytest.mark.parametrize("build, mode", [("build", ""), ("build", "portable"),
                                         ("build", "interpret"), ("build-sanitize", "")])
def test_every_seed_gives_what_it_always_has(build, mode):
    computed = subprocess.check_output([ROOT / build / "catalogue", mode], input=CATALOGUE,
                                       text=True, cwd=ROOT)
    assert computed.splitlines() == CATALOGUE.splitlines()


def test_every_example_is_in_the_catalogue():
    patterns = ["examples/*.json", "examples/paper/*.json", "examples/evolved/*.json",
                "examples/games/*.txt", "examples/platformer/*.txt", "tests/catalogue/scripts/*"]
    examples = {str(path.relative_to(ROOT)) for pattern in patterns for path in ROOT.glob(pattern)}
    assert examples - set(CATALOGUE.split()) == set()
