"""The columns of a table of runs, its costs, and the options of its layout."""
