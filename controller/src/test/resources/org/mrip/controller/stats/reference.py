"""Computes reference.csv with NumPy and SciPy, from raw values and with none of mrip's code.

Run: python3 reference.py > reference.csv
"""

import math

import numpy as np
from scipy import optimize, signal, stats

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


def student(mean, variance, df):
    half = stats.t.ppf((1 + LEVEL) / 2, math.floor(df)) * math.sqrt(variance)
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
    at_zero, df = density(batch(x, size), points, degree)
    return student(x.mean(), at_zero * size / len(x), df)


def cycle_groups(x, block):
    """Returns sums and lengths between the first regeneration points of blocks."""
    starts = np.flatnonzero(x == 0)
    edges = starts[np.unique(starts // block, return_index=True)[1]]
    return np.add.reduceat(x, edges)[:-1], np.diff(edges)


def regenerative(x, block):
    y, n = cycle_groups(x, block)
    ratio = y.sum() / n.sum()
    return student(ratio, (y - ratio * n).var(ddof=1) / n.mean() ** 2 / len(y), len(y) - 1)


def fieller(x, block):
    y, n = cycle_groups(x, block)
    k = stats.t.ppf((1 + LEVEL) / 2, len(y) - 1) ** 2 / len(y)
    c = np.cov(y, n)
    terms = [n.mean() ** 2 - k * c[1, 1], -2 * (y.mean() * n.mean() - k * c[0, 1]), y.mean() ** 2 - k * c[0, 0]]
    return y.sum() / n.sum(), *sorted(np.roots(terms))


def jackknife(x, block):
    y, n = cycle_groups(x, block)
    pseudo = len(y) * y.sum() / n.sum() - (len(y) - 1) * (y.sum() - y) / (n.sum() - n)
    return student(pseudo.mean(), pseudo.var(ddof=1) / len(y), len(y) - 1)


def ratio_to(x, block, end):
    """Returns the classical interval on the cycles that end by a regeneration point."""
    starts = np.flatnonzero(x[: end + 1] == 0)
    edges = np.unique([*starts[np.unique(starts // block, return_index=True)[1]], end])
    y, n = np.add.reduceat(x, edges)[:-1], np.diff(edges)
    ratio = y.sum() / n.sum()
    return student(ratio, (y - ratio * n).var(ddof=1) / n.mean() ** 2 / len(y), len(y) - 1)


def adaptive_degree(y):
    power = np.abs(np.fft.fft(y)) ** 2
    j = np.arange(1, 26)
    logs = np.log(power[2 * j - 1] + power[2 * j])
    left = [np.polyfit(j, logs, degree, full=True)[1][0] for degree in range(4)]
    return max([d for d in (1, 2, 3) if (left[d - 1] - left[d]) / 0.645 > stats.chi2.ppf(0.9, 1)], default=0)


def spaced(x, k, gap):
    y = x.reshape(k, -1)[:, round(len(x) / k * gap / (1 + gap)):].mean(axis=1)
    return student(y.mean(), y.var(ddof=1) / k, k - 1)


def replication(runs):
    n, y = np.array([len(run) for run in runs]), np.array([run.mean() for run in runs])
    mean = np.average(y, weights=n)
    return student(mean, np.average((y - mean) ** 2, weights=n) / (len(n) - 1), len(n) - 1)


def overlapping(y, m):
    n = len(y)
    means = np.convolve(y, np.ones(m) / m, "valid")
    return student(y.mean(), m * ((means - y.mean()) ** 2).sum() / ((n - m + 1) * (n - m)), 1.5 * (n / m - 1))


def tukey(y, lags):
    n = len(y)
    c = np.correlate(y - y.mean(), y - y.mean(), "full")[n - 1:] / n
    s = np.arange(1, lags)
    return student(y.mean(), (c[0] + ((1 + np.cos(np.pi * s / lags)) * c[s]).sum()) / (n - lags), 1.33 * n / lags)


def standardized(y, size, maximum):
    rows = y.reshape(10, -1) * np.sign(y[: len(y) // 10].mean() - y.mean())
    m = rows.shape[1]
    k = np.arange(1, m + 1)
    bridge = k * rows.mean(axis=1, keepdims=True) - rows.cumsum(axis=1)
    if not maximum:
        return student(y.mean(), (12 * bridge.sum(axis=1) ** 2 / (m**3 - m)).mean() / len(y), 10)
    top = np.maximum(0, bridge[:, :-1].max(axis=1) + 0.5826 * y.std() * (1 - size**-0.5))
    at = bridge[:, :-1].argmax(axis=1) + 1
    return student(y.mean(), (m * top**2 / (3 * at * (m - at))).mean() / len(y), 30)


def near_equal(x, k):
    """Returns k batch sums about the mean, over the mean batch size."""
    edges = np.ceil(np.arange(k) * len(x) / k - 0.5).astype(int)
    return np.add.reduceat(x, edges) / (len(x) / k)


def von_neumann(y):
    k = len(y)
    return (1 - (np.diff(y) ** 2).sum() / (2 * k * y.var())) / math.sqrt((k - 2) / (k * k - 1))


def reviewed(x, every_time):
    k, n, passed = 12.0, 12, False
    while 2 * n <= len(x):
        if every_time or not passed:
            passed = von_neumann(near_equal(x[:n] - x.mean(), round(k))) <= stats.norm.ppf(0.9)
        k, n = k * (math.sqrt(2) if passed else 1), 2 * n
    return student(x.mean(), near_equal(x - x.mean(), round(k)).var(ddof=1) / round(k), round(k) - 1)


class Arma:
    """A conditional least-squares fit, by SciPy's filter and optimiser."""

    def __init__(self, y, p, q):
        y = y - y.mean()

        def shocks(c):
            return signal.lfilter([1, *-c[:p]], [1, *-c[p:]], y)

        c = optimize.least_squares(shocks, np.zeros(p + q), xtol=1e-14).x if p + q else np.zeros(0)
        self.shocks, self.terms, self.coefficients = shocks(c), p + q, c
        self.variance = (self.shocks**2).mean()
        self.psi = signal.lfilter([1, *-c[p:]], [1, *-c[:p]], signal.unit_impulse(20000))

    def covariance(self, lag):
        return self.variance * self.psi[lag:] @ self.psi[: len(self.psi) - lag]

    def ljung_box(self):
        e, n = self.shocks - self.shocks.mean(), len(self.shocks)
        q = n * (n + 2) * sum((e[k:] @ e[:-k] / (e @ e)) ** 2 / (n - k) for k in range(1, 21))
        return stats.chi2.sf(q, 20 - self.terms)


def arma(y, most_q):
    n = len(y)
    fits = [Arma(y, p, q) for p in range(4) for q in range(most_q + 1)]
    fit = min((f for f in fits if f.ljung_box() >= 0.05), key=lambda f: n * math.log(f.variance) + f.terms * math.log(n))
    constant = fit.variance * fit.psi.sum() ** 2
    return student(y.mean(), constant / n, min(n, n * y.var() / constant) - fit.terms - 1)


def shapiro(vectors):
    y = vectors - vectors.mean(axis=0)
    products = y @ np.linalg.solve(y.T @ y, y.T)
    return stats.shapiro(products[products.diagonal().argmax()]).statistic


def autoregression(seed, length, phi):
    u = uniforms(seed)
    return signal.lfilter([1], [1, -phi], [0] + [sum(next(u) for _ in range(12)) - 6 for _ in range(length - 1)])


def asap(x, pivot, size=16, only_ar1=False):
    """Returns the corrected interval at a batch size."""
    y = batch(x, size)[2:]
    k, z = len(y), stats.norm.ppf((1 + LEVEL) / 2)
    fit = Arma(y, 1, 0)
    other = min((Arma(y, *order) for order in ((2, 0), (0, 1), (0, 2), (1, 1))), key=lambda f: f.variance)
    if not only_ar1 and (fit.variance / other.variance - 1) * (k - 3) > stats.f.ppf(0.95, 1, k - 3):
        fit = other
    of_batch = fit.covariance(0)
    of_mean = sum((1 - abs(q) / k) * fit.covariance(abs(q)) for q in range(1 - k, k)) / k
    k2 = k * of_mean * (k - 1) / (of_batch * (k - 3))
    k4 = 6 * (k * (k - 1) * of_mean / ((k - 3) * of_batch)) ** 2 / (k - 5) * (pivot - 1)
    half = (z * (1 + (k2 - 1) / 2 - k4 / 8) + k4 / 24 * z**3) * math.sqrt(of_batch / k)
    return y.mean(), y.mean() - half, y.mean() + half


def asap_tests(x, critical):
    """Returns the first batch size that passes a test, or 0, and whether it was that of independence."""
    size = 16
    while 96 * size <= len(x):
        y = batch(x, size)[2:96]
        independent = abs(von_neumann(y)) <= stats.norm.ppf(0.9)
        if independent or shapiro(np.array([y[i:i + 4] for i in range(0, 96, 6)])) >= critical:
            return size, independent
        size = int(math.sqrt(2) * size)
    return 0, False


def whole_asap(x, critical, only_ar1):
    """Returns the interval, and how many observations it uses."""
    size, independent = asap_tests(x, critical)
    y = batch(x, size)[2:]
    return *(batch_means(y, len(y)) if independent else asap(x, 2, size, only_ar1)), len(y) * size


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


def schruben_cut(x, block, weights=None):
    """Returns where the sliding window first passes, or -1."""
    y = batch(x, block)
    w = np.ones(len(y)) if weights is None else weights
    side = np.sign(y - np.cumsum(w * y) / np.cumsum(w))
    crossings = np.flatnonzero(side[2:] != side[1:-1]) + 3
    if len(crossings) < 25:
        return -1
    guess = crossings[24] * block
    start, points = math.ceil(guess / block), max(100, max(200, guess // 2) // block)
    while start + points <= len(y):
        window, v = y[start:start + points], w[start:start + points]
        if abs(schruben(v * (window - np.average(window, weights=v)))) <= stats.t.ppf(0.975, 7):
            return start * block
        start += math.ceil(guess // 2 / block)
    return -1


def first_interval(x, gap):
    """Returns the multiple of 500 at which Pawlikowski's test has passed twice in a row, or 0."""
    passes, due = 0, 1000
    for n in range(500, len(x) + 1, 500):
        if n >= due:
            y = x[:n].reshape(100, -1)[:, round(n / 100 * gap / (1 + gap)):].mean(axis=1)
            r = np.array([jackknifed(y, lag) for lag in range(1, 11)])
            errors = np.sqrt((1 + 2 * (np.cumsum(r**2) - r**2)) / 100)
            passes = passes + 1 if all(abs(r) <= stats.norm.ppf(0.995) * errors) else 0
            due = 1.25 * n
        if passes == 2:
            return n
    return 0


def weighted_cycles(runs, blocks, aligned):
    """Returns the classical interval and the number of cycles, with the weights 0.5 + x."""
    marks = [np.array([i for i in np.flatnonzero(x == 0) if i % 5 == 0 and i < 12700]) for x in runs]
    back = max(len(x) - m[-1] // b * b for x, m, b in zip(runs, marks, blocks))
    y, n, cycles = [], [], 0
    for x, m, b in zip(runs, marks, blocks):
        end = m[m // b * b >= len(x) - back][0] if aligned else m[-1]
        m = m[m <= end]
        edges = np.unique([*m[np.unique(m // b, return_index=True)[1]], end])
        y += [*np.add.reduceat((0.5 + x) * x, edges)[:-1]]
        n += [*np.add.reduceat(0.5 + x, edges)[:-1]]
        cycles += len(m) - 1
    y, n = np.array(y), np.array(n)
    ratio = y.sum() / n.sum()
    return *student(ratio, (y - ratio * n).var(ddof=1) / n.mean() ** 2 / len(y), len(y) - 1), cycles


def weighted_mean(x):
    return np.average(x, weights=0.5 + x)


def sample(a, b):
    """Returns what SampleTest checks, for runs in blocks of 16 and of 4 with the weights 0.5 + x."""
    x = np.concatenate([a, b])
    w, mean = 0.5 + x, weighted_mean(x)
    e = w * (x - mean) / w.mean()
    blocks = np.concatenate([batch(e[: len(a)], 16), batch(e[len(a):], 4)])
    return [mean, np.average((x - mean) ** 2, weights=w), w.mean(), (len(a) ** 2 + len(b) ** 2) / len(x),
            min(-blocks.min(), blocks.max()), e[len(a):].sum() / len(x),
            batch(e, len(x) // 10)[8], batch(e, len(x) // 20)[17]]


def main():
    x = waits(1, LENGTH)
    joined = np.concatenate([x, waits(2, 3200)])
    zeros = np.flatnonzero(x == 0)
    normal = np.random.default_rng(1).normal(size=(20000, 16, 4))
    critical = np.quantile([shapiro(v) for v in normal], 0.1)
    fit = Arma(x[:400], 2, 1)
    other = waits(2, 3200)
    rows = {
        "batch-means": batch_means(x, 25),
        "batch-means, two engines": batch_means(joined, 25),
        "spectral": spectral(x, 64),
        "spectral, two engines": spectral(joined, 80),
        "spectral:points=50,degree=3": spectral(x, 32, 50, 3),
        "regenerative": regenerative(x, 16),
        "batch-means:batches=10": batch_means(x, 10),
        "batch-means:batches=20,gap=0.25": spaced(x, 20, 0.25),
        "spectral:degree=adaptive": spectral(x, 64, 25, adaptive_degree(batch(x, 64))),
        "regenerative:interval=fieller": fieller(x, 16),
        "regenerative:interval=jackknife": jackknife(x, 16),
        "regenerative:last-cycle=dropped": ratio_to(x, 16, zeros[-1]),
        "regenerative:last-cycle=completed": ratio_to(x, 16, zeros[zeros >= LENGTH * 15 // 16][0]),
        "replication, two engines": replication([x, waits(2, 3200)]),
        "overlapping": overlapping(batch(x, 16), 40),
        "tukey": tukey(batch(x, 16), 40),
        "tukey:lags=160": tukey(batch(x, 16), 10),
        "sts-sum": standardized(batch(x, 16), 16, False),
        "sts-max": standardized(batch(x, 16), 16, True),
        "lbatch": reviewed(x[:3072], False),
        "abatch": reviewed(x[:3072], True),
        "arma": arma(batch(x, 32), 3),
        "arma:q=0": arma(batch(x, 32), 0),
        "arma(2, 1)": [fit.variance, fit.ljung_box(), fit.covariance(0), fit.covariance(5)],
        "asap": asap(autoregression(6, 1536, 0.97), 2),
        "asap:pivot=1": asap(autoregression(6, 1536, 0.97), 1),
        "shapiro": [shapiro(x[:64].reshape(16, 4)), critical],
        "mser": [16 * mser(batch(waits(3, LENGTH, wait=400.0), 16))],
        "schruben": [schruben(x[:200])],
        "jackknifed": [jackknifed(x[:100], lag) for lag in (1, 10)],
        "asap, batch sizes": [asap_tests(waits(seed, 6000), critical)[0] for seed in range(8)],
        "spectral, degrees": [adaptive_degree(autoregression(seed, 200, 0.5)) for seed in range(30)],
        "lbatch, .9": reviewed(autoregression(9, 3072, 0.9), False),
        "abatch, .9": reviewed(autoregression(9, 3072, 0.9), True),
        "arma, -.5": arma(autoregression(9, 400, -0.5), 3),
        "arma, .8": arma(autoregression(9, 400, 0.8), 3),
        "arma, 0": arma(autoregression(9, 200, 0), 3),
        "sts-max, .5": standardized(autoregression(9, 200, 0.5), 1, True),
        "sts-sum, .5": standardized(autoregression(9, 200, 0.5), 1, False),
        "overlapping, .5": overlapping(autoregression(9, 200, 0.5), 10),
        "tukey, .5": tukey(autoregression(9, 200, 0.5), 10),
        "arma(3, 0)": Arma(signal.lfilter([1], [1, -1.4, 0.49], autoregression(10, 400, 0.9)), 3, 0).coefficients,
        "regenerative, weighted, aligned": weighted_cycles([x, other], [16, 4], True),
        "regenerative, weighted, dropped": weighted_cycles([x, other], [16, 4], False),
        "sample": sample(x[160:], other[160:]),
        "diagnostics": [weighted_mean(v) for v in (np.append(x[192:256], other[192:256]), x[-64:], other[512:])],
    }
    for seed, phi in (9, "0"), (2, ".9"), (3, ".95"), (4, ".97"), (5, ".97"), (7, ".99"), (8, ".99"):
        rows[f"asap, {seed}, {phi}"] = whole_asap(autoregression(seed, 6000, float(phi)), critical, False)
    rows["asap:model=ar1, 7, .99"] = whole_asap(autoregression(7, 6000, 0.99), critical, True)
    runs = [autoregression(seed, 20000, 0.93) for seed in range(12)]
    for name, gap in ("batch-means", 0), ("batch-means:gap=0.25", 0.25):
        rows[name + ", first interval"] = [first_interval(run, gap) for run in runs]
    for length, block in (1000, 1), (4000, 4):
        rows[f"schruben, {length}"] = [schruben_cut(autoregression(seed, length, 0.95), block) for seed in range(20)]
    weights = 1 + np.arange(1000) % 3 * 4
    rows["schruben, weighted"] = [schruben_cut(autoregression(seed, 1000, 0.95), 1, weights) for seed in range(20)]
    print("# Computed by reference.py with NumPy and SciPy.")
    for name, values in rows.items():
        print(name, *(repr(float(value)) for value in values), sep=";")


if __name__ == "__main__":
    main()
