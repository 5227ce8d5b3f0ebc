"""Writes well-formed inputs for the fuzzer to start from."""

import io
from pathlib import Path

import numpy as np

FORMULAS = ["-sin(u) - a*sin(2u)", "u³ − |u|⁻²", "np.exp(-x**2)/sqrt(π)", "sin²u + 0,5e-3", "sinc(xi)*cos(ξ/2)^2", "2^-7"]
FORMULAS += [r"$\frac{u}{2}\sqrt[3]{\lambda}\left(u\right)$", "@(u) max(0,1-u.^2).*(0<u<=1);", "np.where(u>0,sin(u)/u,u*log(u^2))"]
TABLES = [
    "method,x,u,v\nslr,0,1,0\nslr,1,2,0\nslr,2,3,1e-3\nslr,3,4,0\nlr23,0,1,0\n",
    'sep=;\r\n# note\r\n"x [m]";u\r\n0;1,5\r\n0,25;2\r\n0,5;-3\r\n0,75;4\r\n1;1,5\r\n',
    "1 2 3 4\n" * 4,
    "x\ty\tu\n" + "".join(f"{j // 4}\t{j % 4}\t{j}\n" for j in range(16)),
]


def arrays() -> list[bytes]:
    """Each without the six bytes that every .npy file begins with."""
    files = []
    for kind, shape in [("<f8", [5]), (">f4", [2, 4]), ("<i2", [4, 4]), ("<f2", [2, 4, 4]), ("u1", [4, 4, 4]), ("<c16", [4, 1])]:
        file = io.BytesIO()
        np.save(file, np.arange(np.prod(shape)).astype(kind).reshape(shape, order="F"))
        files.append(file.getvalue()[6:])
    return files


def write(target: str, inputs: list[bytes]) -> None:
    for index, data in enumerate(inputs):
        Path("corpus", target, f"seed-{index}").write_bytes(data)


write("formula", [text.encode() for text in FORMULAS])
write("table", [text.encode(encoding) for text in TABLES for encoding in ["utf-8", "utf-16"]])
write("array", arrays())
