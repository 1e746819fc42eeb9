"""What `cmake --install` gives, used from outside the checkout."""
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    return subprocess.check_output(list(map(str, command)), text=True, **options)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", ROOT / "build", "--prefix", folder)
    return folder


def library(prefix, name):
    return next(prefix.rglob(name))


def symbols(path, *flags):
    lines = run("nm", *flags, path).splitlines()
    return {tuple(line.split()[-2:]) for line in lines if line and not line.endswith(":")}


def assert_is_a_cave(text):
    assert [len(row) for row in text.split()] == [48] * 16 and set(text) == set("#.\n")


@pytest.mark.parametrize("name, headers", [("tilewright", "*.h"), ("tilewright-lab", "**/*.h")])
def test_shared_libraries_export_just_the_headers_functions(prefix, name, headers):
    declared = {function for header in (prefix / "include/tilewright").glob(headers)
                for function in re.findall(r"^TW_API [^;(]*?(\w+)\(", header.read_text(), re.M)}
    exported = symbols(library(prefix, f"lib{name}.so"), "-D", "--defined-only")
    assert {symbol for _, symbol in exported} == declared


@pytest.mark.parametrize("name", ["libtilewright.a", "libtilewright-lab.a"])
def test_static_libraries_define_only_prefixed_names(prefix, name):
    defined = symbols(library(prefix, name), "-g", "--defined-only")
    assert defined and [symbol for _, symbol in defined if not symbol.startswith("tw_")] == []


def test_the_core_needs_only_libc_and_neither_prints_nor_exits(prefix):
    core = library(prefix, "libtilewright.so")
    needed = re.findall(r"NEEDED\s+(\w+)", run("objdump", "-p", core))
    assert set(needed) <= {"libc", "libm"}
    used = {symbol.split("@")[0] for _, symbol in symbols(core, "-D", "--undefined-only")}
    assert not used & {"printf", "fprintf", "puts", "fwrite", "fopen", "exit", "abort", "getenv",
                       "pthread_create", "rand", "time"}


def test_the_core_has_no_mutable_globals(prefix):
    table = run("objdump", "-t", library(prefix, "libtilewright.a"))
    assert re.findall(r" O \.t?(?:bss|data)(?!\.rel\.ro)\S*\s.* (\S+)$", table, re.M) == []


def test_the_umbrella_headers_hold_all_and_compile_as_cpp(prefix):
    headers = prefix / "include/tilewright"
    used = run("clang", "-x", "c++", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-MD",
               "-MF", "-", headers / "lab.h").split()
    assert set(headers.rglob("*.h")) <= {Path(path).resolve() for path in used}


@pytest.mark.parametrize("package, static", [("tilewright", False), ("tilewright", True),
                                             ("tilewright-lab", False)])
def test_a_program_builds_through_pkg_config(prefix, tmp_path, package, static):
    folder = library(prefix, "tilewright.pc").parent
    environment = {**os.environ, "PKG_CONFIG_PATH": folder, "LD_LIBRARY_PATH": folder.parent}
    flags = run("pkg-config", "--cflags", "--libs", *["--static"] * static, package,
                env=environment)
    run("cc", ROOT / "examples/embed/embed.c", *["-static"] * static, *shlex.split(flags),
        cwd=tmp_path)
    assert_is_a_cave(run(tmp_path / "a.out", env=environment))


def build_example(tmp_path, *options):
    shutil.copytree(ROOT / "examples/embed", tmp_path / "game")
    run("cmake", "-G", "Ninja", "-S", "game", "-B", "out", *options, cwd=tmp_path)
    run("cmake", "--build", "out", "--target", "embed", cwd=tmp_path)
    return run(tmp_path / "out/embed")


def test_a_program_builds_through_find_package(prefix, tmp_path):
    assert_is_a_cave(build_example(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}"))


def test_a_program_builds_through_fetch_content(tmp_path):
    repository = tmp_path / "repository"
    for folder in ("cmake", "include", "src"):
        shutil.copytree(ROOT / folder, repository / folder)
    shutil.copy(ROOT / "CMakeLists.txt", repository)
    git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.com")
    run(*git, "init", "-qb", "main")
    run(*git, "add", ".")
    run(*git, "commit", "-qm", "Copy")
    assert_is_a_cave(build_example(tmp_path, f"-DTILEWRIGHT_GIT={repository.as_uri()}"))


def test_the_installed_command_runs_an_installed_example(prefix):
    script = prefix / "share/tilewright/examples/cave.json"
    assert "#" in run(prefix / "bin/tilewright", "generate", script, "--seed", 1)
    assert ".SS \"generate" in (prefix / "share/man/man1/tilewright.1").read_text()
