#!/usr/bin/env python3
"""Makes the subsets in assets/fonts. It needs fontTools.

Usage: packaging/fonts.py FOLDER, where FOLDER holds the whole fonts under the same names:
Inter 4.001, STIX Two Math 2.12, STIX Two Text 2.13 and DejaVu Sans 2.37.
"""

import sys
from pathlib import Path

from fontTools import subset, ttLib  # type: ignore

OUT = Path(__file__).resolve().parent.parent / "assets/fonts"

LATIN = "20-7e,a0-17f,218-21b,2b0-2e4,300-304,307,308"
GREEK = "370-3ff"
SIGNS = "2000-209f,20ac,2100-214f,215b,2190-2199,21e7,2200-2265,22c5,2303,2318,2325,25b2-25c3,2713,2717,27e8,27e9"
TEXT = f"{LATIN},{GREEK},{SIGNS},1a0,1a1,1af,1b0,400-45f,490,491,1d2c-1d6a,1e21,1ea0-1ef9"
MATHEMATICS = f"20-7e,a0-ff,300-304,307,308,1e21,{GREEK},2000-2044,210f,212f,2190-2194,2200-2265,22c5,27e8,27e9"
# A browser lends no fonts to an export. These are the rest of Latin and Cyrillic, Armenian, Hebrew, Arabic and Georgian.
FALLBACK = f"{SIGNS},180-24f,460-6ff,10a0-10ff,1e00-1eff"

# This is `MATH_SCALE` in src/figures/model/font.rs.
MATH_SCALE = 1.12


def use_tabular_figures(font: ttLib.TTFont) -> None:
    """Maps the digits to the glyphs of the feature `tnum`, which neither egui nor usvg can turn on."""
    for table in font["cmap"].tables:
        for digit in range(ord("0"), ord("9") + 1):
            if digit in table.cmap:
                table.cmap[digit] = table.cmap[digit].removesuffix(".tf") + ".tf"


def align(font: ttLib.TTFont, text: ttLib.TTFont, scale: float) -> None:
    """Gives `font`, when it is set `scale` times as large, the line of `text`. The two then share a baseline."""
    units = font["head"].unitsPerEm / text["head"].unitsPerEm / scale
    hhea, os2 = font["hhea"], font["OS/2"]
    hhea.ascent = os2.sTypoAscender = round(text["hhea"].ascent * units)
    hhea.descent = os2.sTypoDescender = round(text["hhea"].descent * units)
    hhea.lineGap = os2.sTypoLineGap = 0


def save(font: ttLib.TTFont, name: str, characters: set[int], features: list[str]) -> None:
    options = subset.Options(hinting=False, layout_features=features, name_IDs=[0, 1, 2, 3, 4, 5, 6, 16, 17], notdef_outline=True)
    options.drop_tables += ["MATH", "STAT", "FFTM"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=characters)
    subsetter.subset(font)
    font.save(OUT / name)


def main(folder: Path) -> None:
    def load(name: str) -> ttLib.TTFont:
        return ttLib.TTFont(folder / name, recalcTimestamp=False)

    def characters(ranges: str) -> set[int]:
        return set(subset.parse_unicodes(ranges))

    for name in ["Inter-SemiBold.ttf", "Inter-Regular.ttf"]:
        text = load(name)
        use_tabular_figures(text)
        save(text, name, characters(TEXT), ["kern", "mark"])
    for name in ["STIXTwoMath-Regular.ttf", "STIXTwoText-Italic.ttf"]:
        font = load(name)
        align(font, text, MATH_SCALE)
        save(font, name, characters(MATHEMATICS), ["mark"])
    fallback = load("DejaVuSans.ttf")
    align(fallback, text, 1)
    save(fallback, "DejaVuSans.ttf", characters(FALLBACK) - set(text.getBestCmap()), ["init", "medi", "fina", "rlig", "mark"])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
