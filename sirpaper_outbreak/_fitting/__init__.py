"""From counts to rates. `_fit.fit` is the way in."""
