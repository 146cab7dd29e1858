"""`make bench`: sirpaper against the alternatives, side by side in one run."""
