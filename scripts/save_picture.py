#!/usr/bin/python3
"""Saves one figure of a report as its "Save SVG" button does, for the docs.

    scripts/save_picture.py runs/demo/report.html docs/images/demo.svg [FIGURE] [--time SECONDS]
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "e2e"))
from browser import open_page  # noqa: E402 (found through the path above)

SAVE = """
const [figure, time] = arguments;
const slider = document.querySelector(".playback input");
if (slider) { slider.value = time; slider.dispatchEvent(new Event("input")); }
return standalone(document.querySelector(`#${figure} svg`));
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path)
    parser.add_argument("picture", type=Path)
    parser.add_argument("figure", nargs="?", default="map")
    parser.add_argument("--time", type=float, default=0)
    arguments = parser.parse_args()
    with open_page(arguments.report) as page:
        picture = page.execute_script(SAVE, arguments.figure, arguments.time)
    arguments.picture.write_text(picture + "\n")


if __name__ == "__main__":
    main()
