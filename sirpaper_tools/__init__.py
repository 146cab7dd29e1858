"""Runs the notebooks, checks them and reports on them. It knows no mathematics."""
