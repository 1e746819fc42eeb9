"""Checks that each folder of src/ includes only the folders before it, and the core only libc."""
import re
import sys
from pathlib import Path
from typing import Iterator

CORE = ["base", "level", "marahel", "vgdl", "platformer"]
ORDER = CORE + ["io", "search", "asp", "neural", "pipelines", "cli"]
PUBLIC_HEADERS = {"metrics": "level", "lab/files": "io", "lab/search": "search",
                  "lab/asp": "asp", "lab/model": "neural"}
CORE_SYSTEM_HEADERS = {"assert", "float", "inttypes", "limits", "math", "stdalign", "stdarg",
                       "stdbool", "stddef", "stdint", "stdio", "stdlib", "string",
                       "cpuid", "emmintrin", "immintrin", "intrin", "wasm_simd128", "arm_neon"}
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)\.\w+[>"]')


def folder_of_public(header: str) -> str:
    """The folder that implements a public header, such as "vgdl_agent" or "lab/files"."""
    if header in PUBLIC_HEADERS:
        return PUBLIC_HEADERS[header]
    topic = header.split("_")[0]
    return topic if topic in CORE else "pipelines"


def fault(folder: str, bracket: str, header: str) -> str:
    """Why `folder` may not include `header`, or an empty string."""
    if header.startswith("tilewright/"):
        used = folder_of_public(header.removeprefix("tilewright/"))
    elif bracket == "<":
        is_allowed = folder not in CORE or header in CORE_SYSTEM_HEADERS
        return "" if is_allowed else "the core may use only standard C"
    elif ".." in header:
        return "name it from src/"
    else:
        used = header.split("/")[0]
    if used in ORDER and ORDER.index(used) > ORDER.index(folder):
        return f"{used} comes after {folder}"
    return ""


def faults(source: Path) -> Iterator[str]:
    for path in sorted(source.rglob("*.*")):
        folder = path.relative_to(source).parts[0]
        if folder not in ORDER:
            yield f"{path}: its folder has no place in the order"
            continue
        for number, line in enumerate(path.read_text().splitlines(), 1):
            match = INCLUDE.match(line)
            if match and (why := fault(folder, match[1], match[2])):
                yield f"{path}:{number}: includes {match[2]}: {why}"


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1])))
    sys.exit("\n".join(found) if found else 0)
