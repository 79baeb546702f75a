#!/usr/bin/python3
"""Checks that each folder of the solver includes only the layers that it may, or exits with 1."""

import argparse
import posixpath
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# All paths are relative to the solver's folder.
PUBLIC = "include"
GHOSTS = "boundaries/ghosts.hpp"
# The headers through which ordinary code calls vector code. They must not reach simd/.
GATEWAYS = ("schemes/scheme.hpp", "isa/dispatch.hpp")
STEP = ("base", "case", "space", "shapes", "boundaries", "remeshing", *GATEWAYS)

# The folders and single headers that each folder may include, besides itself.
LAYERS: dict[str, tuple[str, ...]] = {
    "base": (),
    "simd": (),
    "case": ("base",),
    "space": ("base",),
    "files": ("base", "case", "space"),
    "shapes": ("base", "case", "space", "files"),
    "boundaries": ("base", "case", "space", "shapes"),
    "remeshing": ("base", "space", "boundaries"),
    "pairs": ("base", "simd", "space"),
    "schemes": ("base", "simd", "space", "pairs", GHOSTS),
    "isa": ("base", "simd", "space", "pairs", "schemes"),
    "step": STEP,
    "run": (*STEP, "step", "files"),
    "mpi": ("base", "space", "run/team.hpp"),
}
# Headers with a rule of their own, in place of their folder's.
HEADERS = {GHOSTS: ("base", "space")}

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)[">]')


class Include(NamedTuple):
    line: int
    header: str


Tree = dict[str, list[Include]]


def folder_of(file: str) -> str:
    return file.partition("/")[0]


def includes_of(solver: Path, file: str) -> Iterator[Include]:
    """The solver's private headers that a file includes, by a path from the root or from itself."""
    text = (solver / file).read_text(encoding="utf-8-sig", errors="replace")
    for number, line in enumerate(text.split("\n"), start=1):
        if not (match := INCLUDE.match(line)):
            continue
        delimiter, name = match.groups()
        beside = posixpath.normpath(posixpath.join("solver", posixpath.dirname(file), name))
        if delimiter == '"' and (solver / file).parent.joinpath(name).is_file():
            if folder_of(file) == PUBLIC and beside.startswith(f"solver/{PUBLIC}/"):
                continue
            name = beside
        top, _, header = posixpath.normpath(name).partition("/")
        if top == "solver":
            yield Include(number, header)


def read_tree(solver: Path) -> Tree:
    files = sorted(path.relative_to(solver).as_posix() for path in solver.rglob("*")
                   if path.is_file() and path.name != "CMakeLists.txt"
                   and not path.name.startswith("."))
    return {file: list(includes_of(solver, file)) for file in files}


def chain_to_simd(tree: Tree, header: str, seen: set[str]) -> list[str]:
    """A chain of includes from the header into simd/, or an empty one."""
    if folder_of(header) == "simd":
        return [header]
    if header not in seen:
        seen.add(header)
        for include in tree.get(header, []):
            if chain := chain_to_simd(tree, include.header, seen):
                return [header, *chain]
    return []


def violations(tree: Tree, file: str) -> Iterator[tuple[int, str]]:
    """The line and the text of each rule that the file breaks."""
    folder = folder_of(file)
    allowed: tuple[str, ...]
    if folder == file:
        yield 1, "no file may lie directly in solver/"
        return
    if folder == PUBLIC:
        allowed, rule = (), "a public header may include no solver/ header"
    elif file in HEADERS:
        allowed = HEADERS[file]
        rule = f"{file} may include only {', '.join(allowed)}"
    elif folder in LAYERS:
        allowed = (folder, *LAYERS[folder])
        rule = f"{folder} may include only {', '.join(allowed)}"
    else:
        yield 1, f"solver/{folder}/ is not a layer; scripts/layers.py lists them"
        return
    for line, header in tree[file]:
        if header not in allowed and folder_of(header) not in allowed:
            yield line, f"includes solver/{header}, but {rule}"
        if file in GATEWAYS and (chain := chain_to_simd(tree, header, {file})):
            yield line, f"must not reach solver/simd/, but does: {' -> '.join([file, *chain])}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", nargs="?", type=Path,
                        default=Path(__file__).resolve().parents[1] / "solver",
                        help="the solver's folder (default: that of this checkout)")
    solver = parser.parse_args().solver
    tree = read_tree(solver)
    if not tree:
        parser.error(f"there are no sources in {solver}")
    problems = [f"{solver / file}:{line}: {rule}"
                for file in tree for line, rule in violations(tree, file)]
    for problem in problems:
        print(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
