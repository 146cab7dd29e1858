"""What the models share: input checks, logarithms, the long product and the stepping loop."""
