"""`python -m sirpaper` is the `sirpaper` command."""

from sirpaper_tools.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
