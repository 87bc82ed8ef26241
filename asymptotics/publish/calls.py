"""The library's two ways to write claims up: as LaTeX, and as a page with plots."""

from functools import partial
from os import PathLike

from asymptotics.processes import DEFAULT_TIMEOUT
from asymptotics.publish.document import document as document_of
from asymptotics.publish.dossier import Dossier, dossier
from asymptotics.publish.files import replacing
from asymptotics.text.latex_writer.claims import paragraphs
from asymptotics.text.where import WhereLike
from asymptotics.verification.selection import Request, request
from asymptotics.verification.verdict import Verdict
from asymptotics.verification.verify import verdicts


def latex(
    *targets: str | PathLike[str],
    limit: str | None = None,
    where: WhereLike = (),
    terms: int | None = None,
    document: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
) -> str:
    r"""LaTeX paragraphs for claims or statements, which are named as for `verify`.

    >>> print(latex("sin(x) = x + O(x**3)", limit="x -> 0+"))
    % sin(x) = x + O(x**3)
    \[
    \sin x = x + O(x^3) \qquad (x \to 0^{+})
    \]

    With `document`, each claim is judged, within `timeout` and `jobs` at a time, and the result is
    a whole document with its conditions, steps and verdict, and the errata.

    Lines are broken to fit the `article` class. A matrix or a single number is never broken, so a
    very wide one overruns.
    """
    if document:
        return document_of(_judged(request(targets, where, terms, limit), timeout, jobs))
    return "\n\n".join(paragraphs(targets, where, terms, limit).values())


def report(
    *targets: str | PathLike[str],
    output: str | PathLike[str],
    limit: str | None = None,
    where: WhereLike = (),
    terms: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
) -> list[Verdict]:
    """Judge claims as `verify` does, and write one page with their formulas, steps and plots.

    An erratum brings its correction along, to the page and to the verdicts that are returned.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "report.html")
    ...     (verdict,) = report("sin(x) = x + O(x**3)", limit="x -> 0+", output=path)
    ...     verdict.verdict, path.exists()
    ('holds', True)

    A path that cannot be written is refused before any work, and a failure leaves the old file as
    it was. The page works offline, in a browser that knows MathML.
    """
    from asymptotics.publish.page import page  # Matplotlib is slow to import

    asked = request(targets, where, terms, limit)
    with replacing(output) as write:
        found = _judged(asked, timeout, jobs)
        write(page(found))
    return found.verdicts


def _judged(asked: Request, timeout: float, jobs: int | None) -> Dossier:
    judge = partial(verdicts, timeout=timeout, jobs=jobs)
    return dossier(asked, judge, timeout=timeout, jobs=jobs)
