"""Comparisons of algorithms, as numbers."""
