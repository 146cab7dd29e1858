"""Beyond the paper: read a file of counts, and fit the scheme's rates to them."""

from sirpaper.outbreak._counts import Counts, read
from sirpaper.outbreak._fit import Fit, fit

__all__ = ["Counts", "Fit", "fit", "read"]
