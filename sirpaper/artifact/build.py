"""What the Makefile runs: `python -m sirpaper.artifact.build all|check|accept [NOTEBOOK ...]`."""

import sys

from sirpaper.artifact import stamps

if __name__ == "__main__":
    if sys.argv[1:] == ["all"] and stamps.Stamps().holds(stamps.EVERYTHING):
        print(f"Everything is up to date.\n\n{stamps.SUMMARY.read_text(encoding='utf-8')}")
    else:
        # Imported only now, so that a build with nothing to do is quick.
        from sirpaper.artifact import cli, targets

        sys.exit(cli.guarded(targets.main))
