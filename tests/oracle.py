"""The paper's formulas in mpmath. Nothing here shares a method with sirpaper."""

import mpmath as mp

DIGITS = 70


def _numbers(model):
    return [mp.mpf(value) for value in vars(model).values()]


def _log_pochhammer(r, q, n):
    """The sum of log(1 + r·qⁱ) over i < n, for q < 1, by power series in r and in 1/r."""

    def series(r, n):  # for r ≤ 1/2
        total, k = mp.mpf(0), 1
        while n and r**k > mp.mpf(10) ** -60 * r:
            total -= (-r) ** k * (1 - q ** (k * n)) / (k * (1 - q**k))
            k += 1
        return total

    def first_below(level):
        return min(n, max(0, mp.ceil(mp.log(level / r) / mp.log(q))))

    high, low = first_below(2), first_below(mp.mpf(1) / 2)
    total = high * mp.log(r) + high * (high - 1) / 2 * mp.log(q)
    if high:
        total += series(1 / (r * q ** (high - 1)), high)
    if low < n:
        total += series(r * q**low, n - low)
    if low - high <= 3000:
        return total + mp.fsum(mp.log1p(r * q**i) for i in range(int(high), int(low)))
    # Near r = 1, with q within 5e-4 of 1: the midpoint rule and its first corrections.
    step = mp.log(q)

    def antiderivative(i):
        v = r * q ** (i - mp.mpf(1) / 2)
        first, third = v / (1 + v), v * (1 - v) / (1 + v) ** 3
        return -mp.polylog(2, -v).real / step - step * first / 24 + 7 * step**3 * third / 5760

    return total + antiderivative(low) - antiderivative(high)


@mp.workdps(DIGITS)
def discrete(model, h, n):
    """Eq. (8); n may be mp.inf when b < c."""
    b, c, x0, y0, z0 = _numbers(model)
    r, q, lift = y0 / x0, (1 + b * h) / (1 + c * h), 1 + b * h
    if q == 1:
        log_product = n * mp.log((1 + r) / (1 + lift * r))
    else:
        top, ratio = (r, q) if q < 1 else (r * q ** (n - 1), 1 / q)
        log_product = _log_pochhammer(top, ratio, n) - _log_pochhammer(lift * top, ratio, n)
    x, y = x0 * mp.exp(log_product), y0 * mp.exp(log_product + n * mp.log(q))
    return x, y, x0 + y0 + z0 - x - y


@mp.workdps(DIGITS)
def continuous(model, t):
    """Eq. (2), and its limit for b = c."""
    b, c, x0, y0, z0 = _numbers(model)
    growth, kappa = mp.exp((b - c) * t), y0 / x0
    if b == c:
        factor = mp.exp(-b * y0 * t / (x0 + y0))
    else:
        factor = ((1 + kappa) / (1 + kappa * growth)) ** (b / (b - c))
    x, y = x0 * factor, y0 * factor * growth
    return x, y, x0 + y0 + z0 - x - y


def errors(got, want):
    """Relative errors of x, y and z, down to the smallest normal double."""
    return [float(abs(g - w) / max(w, 2.3e-308)) for g, w in zip(got, want, strict=True)]
