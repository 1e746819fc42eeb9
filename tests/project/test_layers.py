import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / "tools/check_layers.py"


@pytest.mark.parametrize("folder, include, fault", [
    ("level", '"base/error.h"', ""),
    ("io", "<png.h>", ""),
    ("level", '"io/file.h"', "io comes after level"),
    ("marahel", "<tilewright/vgdl.h>", "vgdl comes after marahel"),
    ("vgdl", "<pthread.h>", "only standard C"),
    ("misc", "<stdio.h>", "no place"),
])
def test_the_folder_order_check(tmp_path, folder, include, fault):
    (tmp_path / folder).mkdir()
    (tmp_path / folder / "a.c").write_text(f"#include {include}\n")
    done = subprocess.run([sys.executable, CHECK, tmp_path], capture_output=True, text=True)
    assert done.returncode == bool(fault) and fault in done.stderr
