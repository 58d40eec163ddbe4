"""What was counted and timed, and on which computer."""

from dataclasses import asdict

from optbench.render.text import Text, in_a_row, say, sentences
from optbench.study.study import Study
from optbench.support.wording import how_often

_COUNTS = (
    "NOI is the number of iterations, and NOF and NOG are the numbers of evaluations of $f$ and of its gradient{}."
)


def measurement(study: Study) -> Text:
    if not study.algorithms:
        return say(_COUNTS, "")
    return sentences(
        say(_COUNTS, ", those at the starting point included"),
        *_offsets(study),
        _repeats(study),
        _computer(study),
        _timing(study),
    )


def _offsets(study: Study) -> list[Text]:
    found = []
    for algorithm in study.algorithms:
        amounts = [
            say("${}$ to {}", amount, name.upper()) for name, amount in asdict(algorithm.offset).items() if amount
        ]
        if amounts:
            found.append(say("For {} we add {}.", study.layout.name(algorithm.label), in_a_row(amounts)))
    return found


def _repeats(study: Study) -> Text:
    if not study.repeats:
        return Text()
    times = how_often(len(study.repeats))
    return say("Each run was repeated {} with $f$ and $g$ perturbed in the last binary digit.", times)


def _computer(study: Study) -> Text:
    """Name the machines that did the runs, which need not be the one that writes the report."""

    def distinct(key: str) -> list[str]:
        return list(dict.fromkeys(machine[key] for machine in study.machines if machine.get(key)))

    text = say("The runs were made in double precision with the program optbench")
    if not study.machines:
        return say("{}.", text)
    processors = [name.replace("(R)", "").replace("(TM)", "") for name in distinct("processor")]
    systems = dict.fromkeys(platform.split()[0].replace("Darwin", "macOS") for platform in distinct("platform"))
    versions = say("{} and Python {}", in_a_row(distinct("optbench")), in_a_row(distinct("python")))
    text = sentences(text, say("{}, under {}", versions, in_a_row(systems)))
    if not processors:
        return say("{}.", text)
    return say("{}, each on one core of the processor {}.", text, in_a_row(processors, " or "))


def _timing(study: Study) -> Text:
    if not study.runs["cpu_seconds"].notna().any():
        return Text()
    text = "CPU is the processor time in seconds, without the time for compilation"
    if (study.runs["timed_solves"] > 1).any():
        return say("{}; a run that is too short to measure was repeated, and the mean is given.", text)
    return say("{}.", text)
