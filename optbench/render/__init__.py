"""Text, tables, charts and whole reports, and their formats. Nothing here knows of runs."""
