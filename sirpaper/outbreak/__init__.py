"""Beyond the paper: read a file of counts, and fit the scheme's rates to them."""

from sirpaper.outbreak._fitting._fit import Fit, fit
from sirpaper.outbreak._reading._counts import Counts, read

__all__ = ["Counts", "Fit", "fit", "read"]
