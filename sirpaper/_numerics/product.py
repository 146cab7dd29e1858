"""The long product of eq. (8), without its n terms. docs/numerics.md has the derivation."""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial, legendre

from sirpaper._numerics.checks import Array
from sirpaper._numerics.logs import compartments, rise, sigmoid, start_log_ratio
from sirpaper.model import Model

SLOW = 0.25  # up to this |log q|, seven Euler–Maclaurin terms reach double precision
BERNOULLI = (1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6)
FLAT = 40.0  # past ±FLAT, σ is 1 or negligible in doubles
PIECE = 3.0  # the widest window for one rule: with many nodes, leggauss loses digits
CHUNK = 4096  # sums at a time, which bounds the temporaries
BLOCK = 1024  # factors multiplied in a row, which bounds the rounding


def states(model: Model, n: Array, bh: Any, ch: Any, log_q: Any, removal_first: Any = 0.0) -> Any:
    """x, y and z at the steps n. A long run of steps needs the sums at its anchors only.

    A step infects, then divides y by 1 + ch. The splitting's begins by dividing y by
    1 + removal_first.
    """
    u0, shift = start_log_ratio(model), -np.log1p(removal_first)
    length = 0 if np.ndim(log_q) else _block_length(n, bh, ch + removal_first * (1 + ch))
    at = n[::length] if length else n
    # Step i divides x by 1 + bh·σ(uᵢ₋₁ + shift), and x + y by 1 + ch·σ(uᵢ).
    x_decay = log_product(u0, log_q, at, bh, shift)
    xy_decay = log_product(u0, log_q, at, ch, log_q)
    if np.any(removal_first):
        xy_decay = xy_decay + log_product(u0, log_q, at, removal_first, shift)
    found = compartments(model, at * log_q, x_decay, xy_decay)
    if length:
        u = u0 + shift + at * log_q
        return _fill_blocks(found, u, log_q, bh, ch, removal_first, length)[:, : n.size]
    return found


def endless(u0: float, log_q: Any, rate_h: Any, shift: Any = 0.0) -> Array:
    """`log_product` for n = ∞. It is finite only where q < 1, that is, where b < c."""
    log_q, rate_h, shift = np.broadcast_arrays(log_q, rate_h, shift)
    fading = log_q < 0
    total = np.full(log_q.shape, np.inf)
    total[fading] = log_product(u0, log_q[fading], np.inf, rate_h[fading], shift[fading])
    return total


def log_product(u0: float, log_q: Any, n: Any, rate_h: Any, shift: Any = 0.0) -> Any:
    """The sum over i < n of log(1 + rate_h·σ(u0 + shift + i·log q)). n = ∞ needs q < 1."""
    chunks = np.nditer(
        [log_q, n, rate_h, shift, None],
        flags=["external_loop", "buffered", "zerosize_ok"],
        buffersize=CHUNK,
    )
    with chunks:
        for *arguments, total in chunks:
            slow = np.abs(arguments[0]) <= SLOW
            for method, where in ((_euler_maclaurin, slow), (_term_by_term, ~slow)):
                if where.any():
                    total[where] = method(u0, *(argument[where] for argument in arguments))
        return chunks.operands[-1][()]


def _euler_maclaurin(u0: float, log_q: Array, n: Array, rate_h: Array, shift: Array) -> Any:
    """Each term is an integral of σ over a window. Sum σ in closed form, then integrate."""
    width = np.log1p(rate_h)
    widest = width.max() + 1e-9
    pieces = math.ceil(widest / PIECE)
    nodes, weights = _gauss_legendre(1 + math.ceil(20 / math.asinh(6 * pieces / widest)), pieces)
    u = u0 + (shift + nodes * width)
    drift = n * log_q
    share = sigmoid(np.array([u, u + drift]))
    slope, ends = share * (1 - share), np.zeros_like(share)
    powers = np.vander(log_q * log_q, len(BERNOULLI), increasing=True)
    for coefficient in (_end_corrections() @ powers.T * log_q)[::-1]:
        ends += coefficient
        ends *= slope
    ends -= share / 2
    integral = np.where(log_q == 0, n * share[0], rise(u, drift) / log_q)
    return width * (weights @ (integral + (ends[1] - ends[0])))


def _term_by_term(u0: float, log_q: Array, n: Array, rate_h: Array, shift: Array) -> Any:
    """Count the terms where σ = 1, then add the few hundred before they become negligible."""
    width, u, rising = np.log1p(rate_h), u0 + shift, log_q > 0
    edge = np.clip(np.ceil((FLAT - u) / log_q), 0, n)
    largest = edge - rising
    span = np.maximum(u + largest * log_q + width, 0) + FLAT
    terms = np.minimum(span / np.abs(log_q) + 1, n).max()
    i = largest[:, None] - np.sign(log_q)[:, None] * np.arange(terms)
    share = sigmoid(u[:, None] + i * log_q[:, None]) * ((i >= 0) & (i < n[:, None]))
    return np.where(rising, n - edge, edge) * width + np.log1p(rate_h[:, None] * share).sum(axis=1)


@cache
def _gauss_legendre(count: int, pieces: int) -> tuple[Array, Array]:
    """A rule on [0, 1], with `count` nodes in each of its equal pieces."""
    nodes, weights = legendre.leggauss(count)
    spread = (np.arange(pieces)[:, None] + (nodes + 1) / 2) / pieces
    return spread.reshape(-1, 1), np.tile(weights / 2 / pieces, pieces)


@cache
def _end_corrections() -> Array:
    """Column k: B₂ₖ/(2k)! times σ's (2k − 1)-th derivative, in powers of w = σ(1 − σ)."""
    w: Any = Polynomial([0, 1])
    derivative = w
    table = np.zeros((len(BERNOULLI), len(BERNOULLI)))
    for k, bernoulli in enumerate(BERNOULLI, 1):
        table[:k, k - 1] = bernoulli / math.factorial(2 * k) * derivative.coef[1:]
        derivative = derivative.deriv(2) * w**2 * (1 - 4 * w) + derivative.deriv() * w * (1 - 6 * w)
    return table


def _block_length(n: Array, bh: float, ch: float) -> int:
    """How many steps `_fill_blocks` may span at once; 0 unless n is a long consecutive run."""
    if n.ndim != 1 or n.size < 64 or n[-1] - n[0] != n.size - 1 or not (n[1:] > n[:-1]).all():
        return 0
    # No factor within a block may pass exp(300).
    return min(BLOCK, n.size, int(300 / (math.log1p(max(bh, ch)) + 1e-9)))


def _fill_blocks(
    anchors: tuple[Array, Array, Array],
    u: Array,
    log_q: float,
    bh: float,
    ch: float,
    removal_first: float,
    length: int,
) -> Array:
    """x, y and z at each anchor and the steps up to the next, by the products (16) and (17)."""
    blocks = np.empty((3, u.size, length))
    q_powers = np.exp(log_q * np.arange(length))
    xi_powers = np.concatenate([[np.inf], 1 / q_powers[:-1]])  # the anchor's own factor is 1
    kappa_bar = np.exp(-np.clip(u, -400, 400))
    rows = max(1, 8 * CHUNK // length)
    for first in range(0, u.size, rows):
        part = slice(first, first + rows)
        x, y, z = blocks[:, part]
        np.multiply(kappa_bar[part, None], xi_powers, out=x)
        x += 1
        np.divide(bh, x, out=x)
        x += 1
        np.cumprod(x, axis=1, out=x)
        np.divide(q_powers, x, out=y)
        y *= anchors[1][part, None]
        np.divide(anchors[0][part, None], x, out=x)
        np.multiply(y, ch, out=z)  # N − x − y would lose a small z
        if removal_first:
            z[:, 1:] += y[:, :-1] * (removal_first / (1 + removal_first))
        z[:, 0] = anchors[2][part]
        np.cumsum(z, axis=1, out=z)
    return blocks.reshape(3, -1)
