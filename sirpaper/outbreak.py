"""Beyond the paper: read a file of counts, fit the scheme to them, and take each step's rates."""

from sirpaper_outbreak import Counts, Fit, fit, rates, read, start, textbook

__all__ = ["Counts", "Fit", "fit", "rates", "read", "start", "textbook"]
