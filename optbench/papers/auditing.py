"""Do the runs that audits need, and put the audits together."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from optbench.config.experiment import Experiment, Overrides
from optbench.config.paper import paper_ids
from optbench.papers.anomalies import Anomaly, run_key, too_few_evaluations
from optbench.papers.audit import LITERAL_SIZES, Audit, Tally
from optbench.papers.cells import REPEATS, compare_cells, counts, is_miss, not_moving, repeats_of_misses, with_causes
from optbench.papers.claims import CheckedClaim, measure, pooled
from optbench.papers.established import Reproduction
from optbench.papers.nested_runs import Breach, breaches
from optbench.papers.print_checks import check_print
from optbench.papers.printed import with_printed_names
from optbench.papers.printed_numbers import as_runs
from optbench.papers.publication import Publication, read_publication
from optbench.results.columns import CASE
from optbench.results.costs import with_counted_flag
from optbench.results.layout import Layout
from optbench.runs.runner import Resources
from optbench.study.plan import studies
from optbench.study.study import Study
from optbench.support.errors import InputError
from optbench.support.folders import CONFIGS
from optbench.support.wording import command_line
from optbench.tabular.hints import NO_HINTS, Hints

StudiesById = dict[int, Study]
"""The study of each experiment, by the experiment's `id`."""


def audits(subjects: Sequence[str], overrides: Overrides, resources: Resources, hints: Hints = NO_HINTS) -> list[Audit]:
    """Audit papers, folders and configs; all packaged papers if none is named.

    `overrides.dimensions` keeps the cells of those sizes, and leaves the claims out. The runs go in batches for all
    subjects together: those of the tables; those that examine the pairs of sizes, with one repeat of each miss; and
    more repeats of the misses that this one does not explain.
    """
    publications = _publications(subjects, hints)
    auditors = [_Auditor(publication, overrides, hints) for publication in publications]
    auditors = [auditor for auditor in auditors if auditor.experiments[auditor.reading]]
    if not auditors:
        names, sizes = ", ".join(one.name for one in publications), ", ".join(map(str, overrides.dimensions))
        raise InputError(f"--dimensions: no table of {names} has n = {sizes}")
    done = _run([experiment for auditor in auditors for experiment in auditor.first_batch()], resources)
    probes = [experiment for auditor in auditors for experiment in auditor.probes_of_sizes(done)]
    for repeats, others in (1, probes), (REPEATS, []):
        done |= _run([*(one for auditor in auditors for one in auditor.repeats(repeats, done)), *others], resources)
    return [auditor.audit(done) for auditor in auditors]


def _publications(subjects: Sequence[str], hints: Hints) -> list[Publication]:
    found: dict[str, Publication] = {}
    for subject in subjects or [str(CONFIGS / name) for name in paper_ids()]:
        publication = read_publication(subject, hints)
        first = found.setdefault(publication.name.casefold(), publication)
        if _first_config(first) != _first_config(publication):
            raise InputError(
                f"{subject}: another subject is called '{publication.name}' too, and their results would share a "
                "folder. Rename one, or audit them one at a time with --out."
            )
    return list(found.values())


def _first_config(publication: Publication) -> object:
    return publication.tables[0].experiments[publication.reading].path.resolve()


def _run(experiments: Sequence[Experiment], resources: Resources) -> StudiesById:
    found = studies(experiments, resources) if experiments else []
    return {id(experiment): study.as_printed() for experiment, study in zip(experiments, found, strict=True)}


class _Auditor:
    """Plans the runs of one publication, and makes its audit from them."""

    def __init__(self, publication: Publication, overrides: Overrides, hints: Hints) -> None:
        self.publication, self.overrides, self.flags = publication, overrides, hints.flags()
        self.reading = overrides.reading or publication.reading
        if self.reading not in publication.readings:
            has = f"It has: {', '.join(publication.readings)}" if publication.reading else "It declares no readings"
            raise InputError(f"--reading: {publication.name} has no reading '{self.reading}'. {has}.")
        sizes = overrides.dimensions
        self.claims = [] if sizes else publication.claims
        self.printed = publication.cells
        if sizes:
            self.printed = self.printed[self.printed["n"].isin(map(str, sizes))]
        needed = [self.reading, publication.reading, *(["fair"] if self.claims else [])]
        self.experiments = {
            name: self._experiments(name, self.printed) for name in publication.readings if name in needed
        }
        self.literal_cells = counts(self.printed)
        if self.reading != "literal" and "literal" in publication.readings:
            small = self.literal_cells[pd.to_numeric(self.literal_cells["n"]) <= LITERAL_SIZES]
            self.literal_cells = self.literal_cells if small.empty else small
            self.experiments.setdefault("literal", self._experiments("literal", self.literal_cells))
        default = self.experiments[publication.reading]
        self.tables = [(number, self._printed(number), experiment) for number, experiment in default.items()]
        """The number, printed cells and experiment of each table, under the default reading."""
        self.probes: list[tuple[Breach, list[Experiment]]] = []
        self.under_way: list[tuple[str, Experiment]] = []
        """The last batch of repeats, each with the number of its table."""
        self.banded: list[pd.DataFrame] = []
        self.cells: dict[str, pd.DataFrame] = {}

    def _experiments(self, reading: str, cells: pd.DataFrame) -> dict[str, Experiment]:
        """Return the experiment of each table that has some of these cells, at the sizes of those cells."""
        noise = self.overrides.noise if reading == self.reading else 0
        found = {}
        for table in self.publication.tables:
            experiment, sizes = table.experiments[reading], set(cells.loc[cells["table"] == table.number, "n"])
            instances = experiment.instances
            if sizes != set(table.cells["n"]):
                instances = tuple(instance for instance in instances if str(instance.n) in sizes)
            if instances:
                overrides = replace(experiment.overrides, noise=noise)
                layout = with_printed_names(experiment.layout, table.cells)
                if reading != self.reading:  # its tables are not shown, so its runs need not be timed
                    layout = Layout(names=layout.names, capped=layout.capped)
                found[table.number] = replace(experiment, instances=instances, overrides=overrides, layout=layout)
        return found

    def _printed(self, number: str) -> pd.DataFrame:
        return self.printed[self.printed["table"] == number]

    def first_batch(self) -> list[Experiment]:
        """Return the experiments of the tables, under each reading that the audit needs."""
        return [experiment for tables in self.experiments.values() for experiment in tables.values()]

    def probes_of_sizes(self, done: StudiesById) -> list[Experiment]:
        """Return the short runs that tell whether a pair of runs is nested."""
        ours = [
            (number, with_counted_flag(done[id(one)].runs, count_capped=False), one) for number, _, one in self.tables
        ]
        theirs = [(number, as_runs(printed), one) for number, printed, one in self.tables]
        exempt = {breach.row for breach in breaches(ours)}
        self.probes = [(breach, breach.probes()) for breach in breaches(theirs) if breach.row not in exempt]
        return [probe for _, probes in self.probes for probe in probes]

    def repeats(self, number_of_repeats: int, done: StudiesById) -> list[Experiment]:
        """Return the repeats of the runs that miss, and that the repeats so far do not explain."""
        if self.reading != self.publication.reading or self.overrides.noise:
            return []
        cells = self._cells(self.reading, done)
        misses = not_moving(counts(cells[is_miss(cells)]), self._banded(done))
        self.under_way = [
            (number, repeat)
            for number, _, experiment in self.tables
            for repeat in repeats_of_misses(misses[misses["table"] == number], experiment, number_of_repeats)
        ]
        return [repeat for _, repeat in self.under_way]

    def _banded(self, done: StudiesById) -> list[pd.DataFrame]:
        """Return the cells of all repeated runs with their bands. Those of the last batch are added."""
        for number, repeat in self.under_way:
            printed = counts(self.printed[self.printed["algorithm"] == repeat.algorithms[0].label])
            self.banded.append(compare_cells("", printed, {number: done[id(repeat)]}))
        self.under_way = []
        return self.banded

    def audit(self, done: StudiesById) -> Audit:
        publication, paper = self.publication, self.publication.paper
        cells = self._cells(self.reading, done)
        by_default = cells if self.reading == publication.reading else self._cells(publication.reading, done)
        anomalies = self._anomalies(done, Reproduction(by_default))
        if self.reading == publication.reading:
            cells = with_causes(cells, [cells] if self.overrides.noise else self._banded(done), anomalies)
        asked = None if self.reading == publication.reading else self.reading
        suffix = replace(self.overrides, reading=None).suffix
        return Audit(
            paper=publication.name,
            source=publication.source,
            title=paper.title if paper else "",
            reading=self.reading,
            default_reading=publication.reading,
            inference=paper.inference if paper and self.reading == "as-run" else "",
            rules=paper.readings[self.reading].caption if paper and self.reading else "",
            suffix=f"-{asked}{suffix}" if asked else suffix,
            studies=self._studies(self.reading, done),
            cells=cells,
            literal=self._literal_score(done),
            anomalies=anomalies,
            claims=self._checked_claims(done),
            command=command_line(["optbench", "audit", publication.subject, *self.overrides.flags(), *self.flags]),
            fits=[one.fitted for one in self.experiments[self.reading].values() if one.fitted],
        )

    def _studies(self, reading: str, done: StudiesById) -> dict[str, Study]:
        return {number: done[id(experiment)] for number, experiment in self.experiments[reading].items()}

    def _cells(self, reading: str, done: StudiesById) -> pd.DataFrame:
        if reading not in self.cells:
            self.cells[reading] = compare_cells(self.publication.name, self.printed, self._studies(reading, done))
        return self.cells[reading]

    def _literal_score(self, done: StudiesById) -> Tally | None:
        if self.reading == "literal" or "literal" not in self.experiments:
            return None
        return Tally.of(compare_cells("", self.literal_cells, self._studies("literal", done)))

    def _anomalies(self, done: StudiesById, reproduction: Reproduction) -> list[Anomaly]:
        """Only rules that reproduce the rest of the tables are a premise, for a finding and for a pair of sizes."""
        found: list[Anomaly] = []
        for number, printed, experiment in self.tables:
            found += check_print(number, printed, self._covered(printed, experiment), experiment.layout.name)
            found += reproduction.with_proofs(too_few_evaluations(number, printed, experiment), experiment)
        taken = {run for anomaly in found for run in anomaly.runs}
        return found + [
            breach.anomaly
            for breach, probes in self.probes
            if taken.isdisjoint(breach.anomaly.runs)
            and breach.is_nested([done[id(one)] for one in probes])
            and reproduction.establishes(breach.anomaly, breach.experiment)
        ]

    def _covered(self, printed: pd.DataFrame, experiment: Experiment) -> pd.DataFrame:
        """Return the runs behind a table's totals: its own, or else those of its config, if all are printed."""
        if not (runs := as_runs(printed)).empty:
            return runs
        cases = {(instance.label, instance.n, start) for instance, start, _ in experiment.cases()}
        runs = as_runs(self.printed)
        runs = runs[pd.Series([run_key(run)[:3] in cases for run in runs.itertuples()], runs.index, bool)]
        return runs if len(runs.drop_duplicates(CASE)) == len(cases) else runs[:0]

    def _checked_claims(self, done: StudiesById) -> list[CheckedClaim]:
        if not self.claims:
            return []
        default = self.publication.reading
        printed = as_runs(self.printed)
        as_run = pooled(self._studies(default, done).values(), fair=default == "fair")
        fair = pooled(self._studies("fair", done).values(), fair=True) if "fair" in self.experiments else None
        sources = printed, as_run, fair
        return [
            CheckedClaim(claim, *(None if runs is None else measure(claim, runs) for runs in sources))
            for claim in self.claims
        ]
