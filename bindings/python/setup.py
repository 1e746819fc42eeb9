"""Builds the core library into the extension, from the repository or from an sdist's copy."""
import copy
import re
import shutil
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
CORE = HERE / "core" if (HERE / "core").is_dir() else HERE.parent.parent
CORE_FOLDERS = ["include", "src/base", "src/level", "src/marahel", "src/vgdl", "src/platformer"]

# A fused multiply-add rounds differently, and would change the level that a seed gives.
GNU_FLAGS = ["-std=c11", "-ffp-contract=off", "-fvisibility=hidden", "-g0"]
MSVC_FLAGS = ["/std:c11", "/fp:strict"]


def read_version() -> str:
    header = CORE / "include" / "tilewright" / "base.h"
    if not header.is_file():
        raise SystemExit(f"{header} is missing; build from a whole checkout or from an sdist")
    return str(re.findall(r'define TW_VERSION "(.+)"', header.read_text(encoding="utf-8"))[0])


def core_files(pattern: str) -> list[str]:
    return sorted(str(path) for folder in CORE_FOLDERS for path in (CORE / folder).rglob(pattern))


class BuildWithCore(build_ext):
    """Adds the core only now, because setuptools lists no file outside the project's folder."""

    def build_extension(self, ext: Extension) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"
        whole = copy.copy(ext)
        whole.sources = ext.sources + core_files("*.c")
        whole.depends = core_files("*.h") + [str(HERE / "native" / "native.h")]
        whole.include_dirs = [str(CORE / "include"), str(CORE / "src")]
        whole.extra_compile_args = MSVC_FLAGS if is_msvc else GNU_FLAGS
        whole.libraries = [] if is_msvc else ["m"]
        super().build_extension(whole)


class SdistWithCore(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for folder in CORE_FOLDERS:
            shutil.copytree(CORE / folder, Path(base_dir, "core", folder))


setup(
    version=read_version(),
    ext_modules=[Extension("tilewright._native",
                           sorted(f"native/{path.name}" for path in HERE.glob("native/*.c")),
                           py_limited_api=True)],
    cmdclass={"build_ext": BuildWithCore, "sdist": SdistWithCore},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
