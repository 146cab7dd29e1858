"""From a file to counts. `_counts.read` is the way in."""
