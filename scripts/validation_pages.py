#!/usr/bin/env python3
"""Rewrites the manual's section on each study that the given reports of `sphi validate` hold."""

import argparse
import json
import re
import shutil
import sys
import textwrap
from pathlib import Path
from typing import Any

from PIL import Image

Entry = dict[str, Any]

SECTION = re.compile(r"(<!-- study (\S+):(.*?)-->\n).*?(?=<!-- end -->)", re.DOTALL)


def number(value: float | None, digits: int = 3) -> str:
    if value is None:
        return "not finite"
    if value == 0 or 0.01 <= abs(value) < 10**digits:
        return f"{value:.{digits}g}"
    if 1 <= abs(value) < 1e5:
        return f"{float(f'{value:.{digits}g}'):.0f}"
    return re.sub(r"\.?0*e\+?(-?)0*", r"e\1", f"{value:.{digits - 1}e}")


def cell(figure: Entry) -> str:
    if "limit" not in figure:
        return number(figure["value"], 2 if figure["quantity"] == "CPU seconds" else 3)
    sign = "≥" if figure["bound"] == "lower" else "≤"
    text = f"{number(figure['value'])} ({sign} {number(figure['limit'])})"
    return text if figure["passed"] else f"**{text}**"


def table(figures: list[Entry]) -> str:
    """A row for each quantity and a column for each scheme. Counts that are all 0 share a line."""
    schemes = list(dict.fromkeys(figure["scheme"] for figure in figures))
    rows: dict[str, dict[str, Entry]] = {}
    for figure in sorted(figures, key=lambda f: (f["quantity"] == "CPU seconds", "limit" not in f)):
        rows.setdefault(figure["quantity"], {})[figure["scheme"]] = figure
    zeros = [name for name, row in rows.items() if all(f["value"] == 0 for f in row.values())]
    lines = ["| | " + " | ".join(schemes) + " |", "|---" * (len(schemes) + 1) + "|"]
    for name, row in rows.items():
        if name not in zeros:
            cells = [cell(row[scheme]) if scheme in row else "" for scheme in schemes]
            lines.append("| " + " | ".join([name.replace("|", "\\|"), *cells]) + " |")
    if zeros:
        counts = dict.fromkeys(re.sub(r"^(.*: |in \S+, )", "", name) for name in zeros)
        lines += ["", f"Zero in every run: {'; '.join(counts)}."]
    return "\n".join(lines)


def copy_picture(source: Path, target: Path) -> None:
    if source.suffix != ".png":
        shutil.copyfile(source, target)
        return
    with Image.open(source) as image:  # a palette makes it three times smaller
        image.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)


def section(report: Path, results: Entry, study: Entry, pictures: list[str], pages: Path) -> str:
    name = study["case"]
    images = []
    for picture in pictures:
        if picture not in study["pictures"]:
            sys.exit(f"{name} has no {picture}; it has {', '.join(study['pictures'])}")
        if Path(picture).stem.endswith("-compared"):
            sys.exit(f"{name}: {picture} shows data that may not be passed on")
        (pages / "images").mkdir(exist_ok=True)
        copy_picture(report / name / picture, pages / "images" / f"{name}-{picture}")
        alt = f"{study['title']}: {Path(picture).stem}"
        images.append(f'<img src="images/{name}-{picture}" width="400" alt="{alt}">')
    figures = [f for f in results["measurements"] + results["checks"] if f["case"] == name]
    parts = [
        f"## {study['title']}",
        *(textwrap.fill(text, 120, break_on_hyphens=False) for text in study["paragraphs"]),
        f"    sphi validate {name} --level full -o report",
        "\n".join(images),
        table(figures),
    ]
    return "\n\n".join(part for part in parts if part) + "\n\n"


def rewrite(report: Path, pages: Path) -> None:
    if not (report / "results.json").is_file():
        sys.exit(f"{report} has no results.json; give a folder that `sphi validate` wrote")
    results = json.loads((report / "results.json").read_text("utf-8"))
    if results["level"] != "full":
        sys.exit(f"{report} is of the quick level, and the manual shows the full one")
    studies = {study["case"]: study for study in results["studies"]}

    def replacement(match: re.Match[str]) -> str:
        if match[2] not in studies:
            return match[0]
        return match[1] + section(report, results, studies.pop(match[2]), match[3].split(), pages)

    for page in sorted(pages.glob("*.md")):
        page.write_text(SECTION.sub(replacement, page.read_text("utf-8")), "utf-8")
    if studies:
        sys.exit(f"no page in {pages} has a section for {', '.join(studies)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", type=Path, nargs="+")
    parser.add_argument("--pages", type=Path, default=Path(__file__).parents[1] / "docs/validation")
    arguments = parser.parse_args()
    for report in arguments.reports:
        rewrite(report, arguments.pages)


if __name__ == "__main__":
    main()
