import re
import unicodedata
from typing import get_args

from optbench.methods.registry import Kind, parts
from optbench.render import latex
from optbench.support.folders import ALGORITHMS, CONFIGS, PROBLEMS
from optbench.support.wording import Work


def built_in_sources():
    files = [path for folder in (ALGORITHMS, CONFIGS, PROBLEMS) for path in folder.rglob("*.yaml")]
    written = [
        s for path in files for s in re.findall(r"^\W*source: (?:&\S+ )?([^*\n]+)", path.read_text("utf-8"), re.M)
    ]
    written += [part.source for kind in get_args(Kind) for part in parts(kind).values()]
    return {work.strip() for source in written for work in source.split(";") if work.strip()}


def test_every_built_in_source_has_an_entry_with_its_authors_and_year():
    sources = built_in_sources()
    assert len(sources) > 60
    assert sorted(source for source in sources if not latex.key(Work(source))) == []
    for source in sources:
        entry = re.sub(r"\\\W|\\[vc]\b|[{} ]", "", latex.bibtex([Work(source)]))
        names, year = re.fullmatch(r"(.*?)(?: et al\.)? \((\d{4})[a-z]?\)", source).groups()
        authors = re.search(r"author=(.*)", entry)[1]
        plain = unicodedata.normalize("NFKD", names).encode("ascii", "ignore").decode()
        assert all(name.replace(" ", "") in authors for name in re.split(r", | and ", plain)), source
        assert f"year={year}" in entry


def test_an_unknown_source_has_no_key():
    assert latex.key(Work("Fletcher and Reeves (2064)")) is None
    assert latex.key(Work("Dolan and Moré (2002)")) == latex.key(Work("Dolan and More (2002)")) == "DolanMore2002"


def test_bibtex_accepts_every_entry(folder, typeset):
    (folder / "all.bib").write_text("\n".join(latex.entries().values()))
    (folder / "main.tex").write_text(
        r"\documentclass{article}\begin{document}\nocite{*}\bibliographystyle{plain}\bibliography{all}\end{document}"
    )
    _, pages = typeset(folder / "main.tex", ["pdflatex", "bibtex", "pdflatex"])
    assert "Warning" not in (folder / "main.blg").read_text()
    assert f"[{len(latex.entries())}]" in pages[-1]
