#!/usr/bin/env python3
"""Writes what the program shows under Licences: its own licences, and the notices of all that it links.

With --check, it changes nothing, and fails if those files do not match Cargo.lock.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import TypedDict

ROOT = Path(__file__).resolve().parent.parent
DESKTOPS = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "x86_64-apple-darwin", "aarch64-apple-darwin"]
# The web page links far fewer libraries, and every byte of it is downloaded.
OUTPUTS = {"assets/licences.txt": DESKTOPS, "assets/licences-web.txt": ["wasm32-unknown-unknown"]}
NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "\n\n" + "-" * 40 + "\n\n"
OPENING = """\
kgscope is under the MIT licence or the Apache License 2.0, at your option. Their texts come first.

After them come the notices of the fonts, and of the libraries that are part of kgscope. \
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


def linked_crates(targets: list[str]) -> list[Crate]:
    """Those that only build or test the program leave nothing of themselves in it."""
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *(f"--target={target}" for target in targets))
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


def is_a_notice(path: Path) -> bool:
    """For a `path` within a crate. Its tests, scripts and pictures are not linked."""
    is_linked = {"tests", "scripts", "assets"}.isdisjoint(path.parts)
    return is_linked and path.suffix != ".rs" and any(NOTICE.match(part) for part in path.parts)


def notices_of(crate: Crate) -> str:
    folder = Path(crate["manifest_path"]).parent
    files = sorted(path for path in folder.rglob("*") if path.is_file() and is_a_notice(path.relative_to(folder)))
    if "Apache-2.0" in crate["license"] and " AND " not in crate["license"]:
        # Where there is a choice, we take the Apache License.
        files = [file for file in files if not re.search("GPL|CC0|ZLIB|0BSD|LLVM", file.name, re.IGNORECASE)]
    notices = [shortened(read(file)) for file in files]
    if not any(file.parent == folder or NOTICE.match(file.parent.name) for file in files):
        notices.insert(0, in_place_of_a_file(crate, folder))
    return "\n\n".join(notices)


def in_place_of_a_file(crate: Crate, folder: Path) -> str:
    """The licence that the crate declares, and any notice at the head of its source."""
    # The Boost licence, BSL, asks for no notice in a compiled program.
    if " AND " in crate["license"] or not re.search("MIT|Apache-2.0|BSL-1.0", crate["license"]):
        sys.exit(f"error: {crate['name']} is under {crate['license']}, and its package holds no text of that")
    authors = ", ".join(re.sub(" <.*>", "", author) for author in crate["authors"]) or "its contributors"
    declared = f"Under {crate['license']}, by {authors}; see {crate['repository']}"
    source = folder / "src/lib.rs"
    head = re.match(r"((//(?![/!])|/\*(?!!)| \*).*\n|\n)*", read(source) if source.exists() else "")
    if not head or "Copyright" not in head[0]:
        return declared
    return declared + "\n" + shortened(re.sub(r"(?m)^[ /*]+", "", head[0]))


def document(targets: list[str]) -> str:
    holders: defaultdict[str, list[str]] = defaultdict(list)
    for crate in sorted(linked_crates(targets), key=lambda crate: (crate["name"], crate["version"])):
        holders[notices_of(crate)].append(f"{crate['name']} {crate['version']}")
    parts = [OPENING, MIT, APACHE]
    for font in ["Inter", "STIX Two", "DejaVu Sans"]:
        parts += [f"The font {font}\n\n" + read(ROOT / f"assets/fonts/{font.replace(' ', '')}-LICENSE.txt")]
    parts += ["Chromium, from which parts of accesskit derive\n\n" + shortened(read(ROOT / "packaging/parts/Chromium-LICENSE.txt"))]
    parts += [", ".join(names) + "\n\n" + notice for notice, names in holders.items()]
    return RULE.join(parts) + "\n"


for name, targets in OUTPUTS.items():
    if sys.argv[1:] != ["--check"]:
        (ROOT / name).write_text(document(targets), encoding="utf-8", newline="\n")
    elif (ROOT / name).read_text(encoding="utf-8") != document(targets):
        sys.exit(f"error: {name} is stale; run packaging/notices.py")
