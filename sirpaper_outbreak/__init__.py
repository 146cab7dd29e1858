"""What `sirpaper.outbreak` offers. `_reading` takes counts from a file; `_fitting` fits them."""

from sirpaper_outbreak._clock import start
from sirpaper_outbreak._fitting._fit import fit
from sirpaper_outbreak._fitting._result import Fit
from sirpaper_outbreak._fitting._textbook import textbook
from sirpaper_outbreak._rates import rates
from sirpaper_outbreak._reading._counts import Counts, read

__all__ = ["Counts", "Fit", "fit", "rates", "read", "start", "textbook"]
