"""What the notebooks and the tools that run them agree on. The Makefile sets the variables too."""

# Variables of the environment, by which a tool speaks to its kernel.
FIGURES = "SIRPAPER_FIGURES"  # the folder that `publish` writes into
FORMATS = "SIRPAPER_FORMATS"  # those beside PDF, PNG and CSV
NO_PIXELS = "SIRPAPER_NO_PIXELS"  # nbval would not compare them

# Types of output, by which a notebook answers.
CLAIM = "application/vnd.sirpaper.claim+json"
NOTE = "application/vnd.sirpaper.note+json"  # for the front page, and not for claims.json
EXPLORER = "application/vnd.sirpaper.explorer+json"
