"""From an experiment, or from files of results, to the `Study` that every report is a function of."""
