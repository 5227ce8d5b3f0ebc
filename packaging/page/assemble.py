"""Puts the page together, as a site and as one file: assemble.py PROGRAM.wasm BINDINGS.js FOLDER."""

import base64
import gzip
import hashlib
import re
import shutil
import sys
import zlib
from pathlib import Path

HERE = Path(__file__).parent


def encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()


def page(parts: dict[str, str]) -> str:
    """The template, with each {{name}} replaced by that part, or else by the script of that name."""

    def filled(text: str) -> str:
        return re.sub(r"\{\{([\w.]+)\}\}", lambda found: part(found[1]), text)

    def part(name: str) -> str:
        return parts[name] if name in parts else filled((HERE / name).read_text(encoding="utf-8"))

    return part("index.html")


def main(program_file: Path, bindings: Path, folder: Path) -> None:
    program = program_file.read_bytes()
    packed = gzip.compress(program, mtime=0)
    defaults = base64.urlsafe_b64encode(zlib.compress(b"format = 1\n")).decode().rstrip("=")
    parts = {
        "icon": encoded((HERE / "../../assets/icon.svg").read_bytes()),
        "bindings.js": bindings.read_text(encoding="utf-8"),
        "defaults": f"#kg1.{defaults}",
        "size": str(len(program)),
    }
    # The digest keeps a browser from pairing a new page with the old program in its cache.
    source = f"kgscope.wasm?{hashlib.sha256(program).hexdigest()[:12]}"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "kgscope.wasm").write_bytes(program)
    shutil.copy(HERE / "../../assets/licences-web.txt", folder / "licences.txt")
    shutil.copy(HERE / "404.html", folder)
    (folder / "index.html").write_text(page(parts | {"source": source, "program": ""}), encoding="utf-8")
    single = folder / "kgscope.html"
    single.write_text(page(parts | {"source": "", "program": encoded(packed)}), encoding="utf-8")
    print(f"wrote {folder}: kgscope.wasm has {len(packed) / 1e6:.2f} MB gzipped, kgscope.html {single.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
