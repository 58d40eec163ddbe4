"""Other people's files, in three steps.

1. Bytes to grids of cells: `files`, and a module for each format.
2. A grid to tables, and a role for each column: `tables` and `columns`.
3. Roles to runs and their outcomes: `sections`, `runs` and `outcomes`.

Nothing is guessed that could change a verdict. What a file leaves open becomes a `Question`. `reader` joins the steps
for tables of results, and `matrix` reads a problem's data from a grid.
"""
