"""SLR for u_tt - u_xx = -sin(u) in plain NumPy: slr_numpy.py DIM N STEPS prints nanoseconds a step.

As in slr_fftw.c, the start value is first order, since only time matters.
"""

import sys
import time

import numpy as np


def nanoseconds_a_step(dim: int, n: int, steps: int, h: float = 0.01) -> float:
    axes = [np.fft.fftfreq(n, 1 / n)] * (dim - 1) + [np.fft.rfftfreq(n, 1 / n)]
    k2 = np.sum(np.square(np.meshgrid(*axes, indexing="ij")), axis=0)
    c, s = np.cos(h * np.sqrt(k2)), np.sinc(h * np.sqrt(k2) / np.pi)
    qq, qf, pq, pf = 2 * c, h * h * s, -2 * h * k2 * s, h * (c + s)
    q_old = 0.1 * n**dim * (1 + k2) ** (-0.75 - dim / 4) + 0j
    q, p_old, p = c * q_old, 0 * q_old, pq / 2 * q_old
    shape, all_axes = [n] * dim, list(range(dim))
    start = time.perf_counter()
    for _ in range(steps):
        if dim == 1:
            g = np.fft.rfft(-np.sin(np.fft.irfft(q, n)))
        else:
            g = np.fft.rfftn(-np.sin(np.fft.irfftn(q, shape, all_axes)))
        p, p_old = p_old + pq * q + pf * g, p
        q, q_old = qq * q - q_old + qf * g, q
    return 1e9 * (time.perf_counter() - start) / steps


if __name__ == "__main__":
    dim, n, steps = map(int, sys.argv[1:])
    print(nanoseconds_a_step(dim, n, steps))
