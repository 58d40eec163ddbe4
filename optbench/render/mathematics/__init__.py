"""Formulas as a paper prints them. They are set in LaTeX, and converted from that for the page and the terminal."""
