"""All that is said about a study: a judgement under each condition, and one set of findings for every format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from optbench.report.comparison import pair_tables, verdicts
from optbench.report.comparison.findings import findings
from optbench.report.comparison.judgement import Judgement
from optbench.report.mathematics.prose import Prose, sentences
from optbench.report.study import Finding, Study


@dataclass(frozen=True)
class Assessment:
    study: Study
    """The whole study, with all its findings."""
    judgements: Sequence[Judgement]

    @classmethod
    def of(cls, study: Study, judgements: Sequence[Judgement], shows_times: bool = False) -> "Assessment":
        """A finding that does not hold under every condition says under which it does."""
        each = [findings(judgement.comparison, shows_times) for judgement in judgements]
        found = list(study.findings)
        for judgement, own in zip(judgements, each, strict=True):
            for finding in own:
                is_general = all(finding in others for others in each)
                found.append(finding if is_general else _under_its_condition(judgement, finding))
        return cls(replace(study, findings=tuple(dict.fromkeys(found))), judgements)

    @property
    def metric(self) -> str:
        return self.judgements[0].metric

    @property
    def conclusion(self) -> Prose:
        return sentences(*(verdicts.conclusion(judgement.comparison) for judgement in self.judgements))

    @property
    def warnings(self) -> list[str]:
        return [finding.warning for finding in self.study.findings]

    def records(self) -> pd.DataFrame:
        return pd.concat([pair_tables.records(judgement.comparison) for judgement in self.judgements])


def _under_its_condition(judgement: Judgement, finding: Finding) -> Finding:
    if finding.fact:
        return replace(finding, fact=verdicts.under_its_condition(judgement.comparison, finding.fact))
    return replace(finding, advice=verdicts.under_its_condition(judgement.comparison, finding.advice))
