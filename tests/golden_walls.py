"""Prints tests/golden-walls.json: short runs between walls, by SciPy's dst and dct. It shares no code with kgscope."""

import itertools
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

Array = NDArray[np.float64]
H, STEPS, RHO, LENGTH = 0.125, 6, 0.5, 5.0


def force(u: Array) -> Array:
    """It is neither odd nor even, and does not vanish at the walls."""
    return np.asarray(np.cos(u) - u**3)


def case(boundary: str, dim: int, n: int) -> dict[str, Any]:
    forward, back = (fft.dstn, fft.idstn) if boundary == "fixed" else (fft.dctn, fft.idctn)

    def modes(values: Array) -> Array:
        return np.asarray(forward(values))

    def values(modes: Array) -> Array:
        return np.asarray(back(modes))

    k = np.pi * (np.arange(n) + (boundary == "fixed")) / LENGTH
    omega = np.sqrt(sum(axis**2 for axis in np.meshgrid(*[k] * dim, indexing="ij")) + RHO)
    xi = H * omega
    c, s = np.cos(xi), np.sin(xi) / xi

    def g(q: Array) -> Array:
        return modes(force(values(q)))

    def flow(q: Array, p: Array) -> tuple[Array, Array]:
        return c * q + H * s * p, c * p - H * omega**2 * s * q

    def lr23(q: Array, p: Array) -> tuple[Array, Array]:
        u = values(q)
        rate = modes((-np.sin(u) - 3 * u**2) * values(p))
        q1, p1 = flow(q, p)
        return (
            q1 + H**2 / 2 * s * g(q) + H**3 / 2 * (s - c) / xi**2 * rate,
            p1 + H / 2 * (c + s) * g(q) + H**2 / 2 * s * rate,
        )

    def ti00(q: Array, p: Array) -> tuple[Array, Array]:
        q, p = flow(q, p + H / 2 * s * g(q))
        return q, p + H / 2 * s * g(q)

    def run(method: str, q: Array, p: Array) -> tuple[Array, Array]:
        levels = [(q, p)]
        for step in range(STEPS):
            q, p = levels[-1]
            if method == "slr" and step > 0:
                q0, p0 = levels[-2]
                levels.append((2 * c * q - q0 + H**2 * s * g(q), p0 - 2 * H * omega**2 * s * q + H * (c + s) * g(q)))
            else:
                levels.append(ti00(q, p) if method == "ti00" else lr23(q, p))
        return levels[-1]

    def energy(q: Array, p: Array) -> float:
        u, v = values(q), values(p)
        return float(np.mean((v**2 + u * values(omega**2 * q)) / 2 + u**4 / 4 - np.sin(u) + 1))

    u0, v0 = np.random.default_rng(n).uniform(-1, 1, (2, *[n] * dim)).round(3)
    results = {}
    for method in ["slr", "lr23", "ti00"] if dim == 1 else ["slr"]:
        q, p = run(method, modes(u0), modes(v0))
        u, v = (values(field).ravel().round(13).tolist() for field in (q, p))
        results[method] = {"u": u, "v": v, "energy": energy(q, p)}
    grid = {"boundary": boundary, "dim": dim, "n": n}
    return grid | {"u0": u0.ravel().tolist(), "v0": v0.ravel().tolist(), "results": results}


GRIDS = [(1, 9), (1, 12), (1, 37), (1, 64), (2, 7), (2, 8), (3, 5), (3, 6)]
CASES = [case(boundary, *grid) for boundary, grid in itertools.product(["fixed", "free"], GRIDS)]
print("[\n" + ",\n".join(map(json.dumps, CASES)) + "\n]")
