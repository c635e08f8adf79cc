"""Computes reference.csv with NumPy and SciPy, from raw values and with none of mrip's code.

Run: python3 reference.py > reference.csv
"""

import math

import numpy as np
from scipy import stats

LENGTH = 12800
LEVEL = 0.95


def uniforms(seed):
    """Yields what java.util.SplittableRandom.nextDouble does."""
    mask = 2**64 - 1
    while True:
        seed = (seed + 0x9E3779B97F4A7C15) & mask
        z = ((seed ^ seed >> 30) * 0xBF58476D1CE4E5B9) & mask
        z = ((z ^ z >> 27) * 0x94D049BB133111EB) & mask
        yield ((z ^ z >> 31) >> 11) / 2**53


def waits(seed, length, load=0.6, wait=0.0):
    """Returns M/M/1 waiting times, as Fixtures.waits does."""
    u = uniforms(seed)
    values = []
    for _ in range(length):
        values.append(wait)
        wait = max(0.0, wait - math.log(1 - next(u)) + math.log(1 - next(u)) / load)
    return np.array(values)


def batch(x, size):
    return x[: len(x) // size * size].reshape(-1, size).mean(axis=1)


def student(mean, variance, freedom):
    half = stats.t.ppf((1 + LEVEL) / 2, math.floor(freedom)) * math.sqrt(variance)
    return mean, mean - half, mean + half


def batch_means(x, k):
    y = batch(x, len(x) // k)
    return student(x.mean(), y.var(ddof=1) / k, k - 1)


def density(y, points, degree):
    n = len(y)
    power = np.abs(np.fft.fft(y)) ** 2 / n
    j = np.arange(1, points + 1)
    logs = np.log((power[2 * j - 1] + power[2 * j]) / 2) + 0.270
    design = np.vander((4 * j - 1) / (2 * n), degree + 1, increasing=True)
    s2 = 0.645 * np.linalg.inv(design.T @ design)[0, 0]
    intercept = np.linalg.lstsq(design, logs, rcond=None)[0][0]
    return math.exp(intercept - s2 / 2), round(2 / math.expm1(s2))


def spectral(x, size, points=25, degree=2):
    at_zero, freedom = density(batch(x, size), points, degree)
    return student(x.mean(), at_zero * size / len(x), freedom)


def cycle_groups(x, block):
    """Returns sums and lengths between the first regeneration points of blocks."""
    starts = np.flatnonzero(x == 0)
    edges = starts[np.unique(starts // block, return_index=True)[1]]
    return np.add.reduceat(x, edges)[:-1], np.diff(edges)


def regenerative(x, block):
    y, n = cycle_groups(x, block)
    ratio = y.sum() / n.sum()
    return student(ratio, (y - ratio * n).var(ddof=1) / n.mean() ** 2 / len(y), len(y) - 1)


def mser(x):
    return int(np.argmin([x[d:].var() / (len(x) - d) for d in range(len(x) // 2 + 1)]))


def schruben(y):
    n = len(y)
    k = np.arange(1, n + 1)
    total = ((1 - k / n) * k * (y.mean() - np.cumsum(y) / k)).sum()
    return math.sqrt(45) * total / (n**1.5 * math.sqrt(density(y[-100:], 25, 2)[0]))


def jackknifed(y, lag):
    def r(v):
        v = v - v.mean()
        return (v[lag:] * v[:-lag]).mean() / v.var()

    return 2 * r(y) - (r(y[: len(y) // 2]) + r(y[len(y) // 2:])) / 2


def main():
    x = waits(1, LENGTH)
    joined = np.concatenate([x, waits(2, 3200)])
    rows = {
        "batch-means": batch_means(x, 25),
        "batch-means, two engines": batch_means(joined, 25),
        "spectral": spectral(x, 64),
        "spectral, two engines": spectral(joined, 80),
        "spectral:points=50,degree=3": spectral(x, 32, 50, 3),
        "regenerative": regenerative(x, 16),
        "mser": [16 * mser(batch(waits(3, LENGTH, wait=400.0), 16))],
        "schruben": [schruben(x[:200])],
        "jackknifed": [jackknifed(x[:100], lag) for lag in (1, 10)],
    }
    print("# Computed by reference.py with NumPy and SciPy.")
    for name, values in rows.items():
        print(name, *(repr(float(value)) for value in values), sep=";")


if __name__ == "__main__":
    main()
