#!/usr/bin/env python3
"""Writes assets/licences.txt, which the program shows: its own licences, and the notices of all that it links.

With --check, it changes nothing, and fails if that file does not match Cargo.lock.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import TypedDict

ROOT = Path(__file__).resolve().parent.parent
OUTPUT = ROOT / "assets/licences.txt"
TARGETS = [
    "x86_64-unknown-linux-gnu",
    "x86_64-pc-windows-gnu",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "wasm32-unknown-unknown",
]
NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "\n\n" + "-" * 40 + "\n\n"
OPENING = """\
kgscope is under the MIT licence or the Apache License 2.0, at your option. Their texts come first.

After them come the notices of the font DejaVu Sans, and of the libraries that are part of kgscope on any system. \
Where a notice repeats one of those two texts, a line in brackets stands for it. \
The source of each library is published as a Rust crate, under the name and version given here. \
Rust's standard library is under the same two licences, and is copyright The Rust Project Developers."""


class Crate(TypedDict):
    name: str
    version: str
    license: str
    authors: list[str]
    repository: str | None
    manifest_path: str


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def linked_crates() -> list[Crate]:
    """Those that only build or test the program leave nothing of themselves in it."""
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates: list[Crate] = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    return [crate for crate in crates if (crate["name"], "v" + crate["version"]) in linked and crate["name"] != "kgscope"]


def read(path: Path) -> str:
    return "\n".join(line.rstrip() for line in path.read_text(encoding="utf-8-sig").splitlines()).strip("\n")


def passage(text: str, first: str, last: str) -> re.Pattern[str]:
    """Matches the words of `text` from `first` to `last`, however they are wrapped and punctuated."""
    words = re.findall(r"\w+", text[text.index(first) : text.rindex(last) + len(last)])
    return re.compile(r"\W+".join(words).replace("http", "https?") + r"\.?")


MIT, APACHE = read(ROOT / "LICENSE-MIT"), read(ROOT / "LICENSE-APACHE")
REPEATS = [
    (passage(MIT, "Permission", "SOFTWARE"), "[The text of the MIT licence.]"),
    (
        re.compile(r"Apache License\s+Version 2.0, January.*?such\s+warranty\s+or\s+additional\s+liability\.", re.DOTALL),
        "[The text of the Apache License 2.0.]",
    ),
    (re.compile(r"END OF TERMS AND CONDITIONS"), ""),
    # The appendix tells authors how to use the licence. Some have put their names into it, and those stay.
    (passage(APACHE, "APPENDIX", "archives"), ""),
    (passage(APACHE, "Copyright [yyyy]", "copyright owner]"), ""),
    (passage(APACHE, "Licensed under the Apache", "under the License"), ""),
]


def shortened(notice: str) -> str:
    for pattern, reference in REPEATS:
        notice = pattern.sub(reference, notice)
    paragraphs = (" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", notice))
    return "\n".join(paragraph for paragraph in paragraphs if re.search(r"\w", paragraph))


def notices_of(crate: Crate) -> str:
    folder = Path(crate["manifest_path"]).parent
    found = [path for path in folder.iterdir() if NOTICE.match(path.name)]
    files = sorted(file for path in found for file in [path, *path.glob("*")] if file.is_file())
    if "Apache-2.0" in crate["license"] and " AND " not in crate["license"]:
        # Where there is a choice, we take the Apache License.
        files = [file for file in files if not re.search("GPL|CC0|ZLIB|0BSD|LLVM", file.name, re.IGNORECASE)]
    if files:
        return "\n\n".join(shortened(read(file)) for file in files)
    # The Boost licence, BSL, asks for no notice in a compiled program.
    if " AND " in crate["license"] or not re.search("MIT|Apache-2.0|BSL-1.0", crate["license"]):
        sys.exit(f"error: {crate['name']} is under {crate['license']}, and its package holds no text of that")
    authors = ", ".join(re.sub(" <.*>", "", author) for author in crate["authors"]) or "its contributors"
    return f"Under {crate['license']}, by {authors}. Its package holds no notice of its own; see {crate['repository']}"


def document() -> str:
    holders: defaultdict[str, list[str]] = defaultdict(list)
    for crate in sorted(linked_crates(), key=lambda crate: (crate["name"], crate["version"])):
        holders[notices_of(crate)].append(f"{crate['name']} {crate['version']}")
    parts = [OPENING, MIT, APACHE, "The font DejaVu Sans\n\n" + read(ROOT / "assets/DejaVuSans-LICENSE.txt")]
    parts += [", ".join(names) + "\n\n" + notice for notice, names in holders.items()]
    return RULE.join(parts) + "\n"


if sys.argv[1:] != ["--check"]:
    OUTPUT.write_text(document(), encoding="utf-8", newline="\n")
elif OUTPUT.read_text(encoding="utf-8") != document():
    sys.exit("error: assets/licences.txt is stale; run packaging/notices.py")
