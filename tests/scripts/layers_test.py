"""Runs scripts/layers.py on a good tree, and on trees that each break a rule."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/layers.py"


def including(*headers: str) -> str:
    """A header whose first include is on line 2."""
    return "#pragma once\n" + "".join(f'#include "solver/{header}.hpp"\n' for header in headers)


STEP = ("base/a", "case/a", "space/a", "shapes/a", "boundaries/a", "schemes/scheme", "isa/dispatch")
GOOD = {
    "CMakeLists.txt": "",
    "include/sphi/solver/a.hpp": '#include <sphi/error.hpp>\n#include "b.hpp"\n',
    "include/sphi/solver/b.hpp": "",
    "base/a.hpp": '#include "support/text.hpp"\n// #include "solver/run/a.hpp"\n',
    "base/a.cpp": including("base/a"),
    "simd/a.hpp": "",
    "case/a.hpp": including("base/a"),
    "space/a.hpp": including("base/a"),
    "shapes/a.hpp": including("base/a", "case/a", "space/a"),
    "boundaries/a.hpp": including("base/a", "case/a", "space/a", "shapes/a", "boundaries/ghosts"),
    "boundaries/ghosts.hpp": including("base/a", "space/a"),
    "pairs/a.hpp": including("base/a", "simd/a", "space/a"),
    "pairs/plain.hpp": including("pairs/cycle"),
    "pairs/cycle.hpp": including("pairs/plain"),
    "schemes/a.hpp": including("base/a", "simd/a", "space/a", "pairs/a", "boundaries/ghosts"),
    "schemes/scheme.hpp": including("pairs/plain", "boundaries/ghosts"),
    "isa/a.hpp": including("base/a", "simd/a", "space/a", "pairs/a", "schemes/a"),
    "isa/dispatch.hpp": including("schemes/scheme"),
    "step/a.hpp": including(*STEP),
    "run/a.hpp": including(*STEP, "step/a"),
}


def check(files: dict[str, str]) -> tuple[int, list[str]]:
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in files.items():
            path = Path(scratch, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        result = subprocess.run([sys.executable, SCRIPT, scratch], stdout=subprocess.PIPE,
                                text=True, check=False)
        return result.returncode, result.stdout.replace(f"{scratch}/", "").splitlines()


class Layers(unittest.TestCase):
    def assert_refused(self, changes: dict[str, str], *patterns: str) -> None:
        status, lines = check(GOOD | changes)
        self.assertEqual((status, len(lines)), (1, len(patterns)), lines)
        for line, pattern in zip(lines, patterns):
            self.assertRegex(line, "^" + pattern)

    def test_accepts_all_that_is_allowed(self) -> None:
        self.assertEqual(check(GOOD), (0, []))

    def test_refuses_each_layer_what_it_may_not_include(self) -> None:
        forbidden = {
            "base": "simd case space shapes boundaries pairs schemes isa step run",
            "simd": "base case space shapes boundaries pairs schemes isa step run",
            "case": "simd space shapes boundaries pairs schemes isa step run",
            "space": "simd case shapes boundaries pairs schemes isa step run",
            "shapes": "simd boundaries pairs schemes isa step run",
            "boundaries": "simd pairs schemes isa step run",
            "pairs": "case shapes boundaries schemes isa step run",
            "schemes": "case shapes boundaries isa step run",
            "isa": "case shapes boundaries step run",
            "step": "simd pairs schemes isa run",
            "run": "simd pairs schemes isa",
        }
        for folder, others in forbidden.items():
            headers = [f"{other}/a" for other in others.split()]
            with self.subTest(folder):
                self.assert_refused(
                    {f"{folder}/bad.cpp": including(*headers)},
                    *(f"{folder}/bad.cpp:{line}: includes solver/{header}.hpp, but {folder} may"
                      for line, header in enumerate(headers, start=2)))

    def test_refuses_files_outside_the_layers(self) -> None:
        self.assert_refused({"model.hpp": "", "time/a.hpp": ""},
                            "model.hpp:1: no file may lie directly",
                            "time/a.hpp:1: solver/time/ is not a layer")

    def test_refuses_private_headers_in_public_ones(self) -> None:
        self.assert_refused({"include/sphi/solver/a.hpp": including("base/a")},
                            "include/sphi/solver/a.hpp:2: .* a public header")

    def test_holds_ghosts_to_base_and_space(self) -> None:
        self.assert_refused({"boundaries/ghosts.hpp": including("case/a", "boundaries/a")},
                            "boundaries/ghosts.hpp:2: .* only base, space$",
                            "boundaries/ghosts.hpp:3: .* only base, space$")

    def test_follows_chains_into_simd(self) -> None:
        chain = "schemes/scheme.hpp -> pairs/plain.hpp -> pairs/cycle.hpp -> simd/a.hpp$"
        self.assert_refused({"pairs/cycle.hpp": including("pairs/plain", "simd/a")},
                            f"isa/dispatch.hpp:2: must not reach .*{chain}",
                            f"schemes/scheme.hpp:2: must not reach .*{chain}")

    def test_sees_other_spellings(self) -> None:
        text = ('#include "../simd/a.hpp"\n'
                "  #  include <solver/simd/a.hpp>\n"
                '#include "solver/base/../simd/a.hpp"\n')
        self.assert_refused({"base/bad.cpp": text},
                            *(f"base/bad.cpp:{n}: includes solver/simd/a.hpp" for n in (1, 2, 3)))

    def test_does_not_pass_an_empty_folder(self) -> None:
        self.assertEqual(check({}), (2, []))


if __name__ == "__main__":
    unittest.main()
