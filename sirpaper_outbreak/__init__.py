"""Beyond the paper: read a file of counts, fit the scheme to them, and take each step's rates."""

from sirpaper.outbreak._clock import start
from sirpaper.outbreak._fitting._fit import Fit, fit
from sirpaper.outbreak._fitting._textbook import textbook
from sirpaper.outbreak._rates import rates
from sirpaper.outbreak._reading._counts import Counts, read

__all__ = ["Counts", "Fit", "fit", "rates", "read", "start", "textbook"]
