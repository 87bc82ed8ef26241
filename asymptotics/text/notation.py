"""How symbols and functions are spelt in LaTeX. The printer and the reader share these tables."""

import re
from collections.abc import Iterable

GREEK = tuple(
    re.findall(
        r"\w+",
        """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
        tau upsilon phi chi psi omega varepsilon vartheta varkappa varpi varrho varsigma varphi
        Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell""",
    )
)
ACCENTS = {
    **{name: name for name in ("bar", "hat", "tilde", "ddot", "dot", "vec", "check", "breve")},
    "cal": "mathcal",
    "frak": "mathfrak",
    "bold": "boldsymbol",
}
"""The command for each ending of a name: `abar` is a with a bar."""

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
COMMANDS = {
    **{name: name for name in (*_TRIGONOMETRIC, "log")},
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")},
}
"""The functions that have a command of their own, and need no bracket around one letter."""

OPERATORS = {
    **{f"a{name}": f"ar{name}" for name in ("sinh", "cosh", "tanh")},
    "airyai": "Ai",
    "airybi": "Bi",
    "fresnels": "S",
    "fresnelc": "C",
    "LambertW": "W",
    "elliptic_k": "K",
    "elliptic_e": "E",
    "sign": "sgn",
    "re": "Re",
    "im": "Im",
    "digamma": r"\psi",
    "lowergamma": r"\gamma",
    "loggamma": r"log\Gamma",
}
"""What stands in \\operatorname, where that is not the function's own name."""

BESSEL = {"besselj": "J", "bessely": "Y", "besseli": "I", "besselk": "K"}
INDEXED = {"expint": "E", "polylog": "Li"}
"""The operators whose first argument is a subscript."""

_LABELS = {"infty": r"\infty", "max": r"\max", "min": r"\min", "plus": "+", "minus": "-"}
_NAME = re.compile(
    rf"(?P<stem>[A-Za-z]+?)(?P<accent>{'|'.join(ACCENTS)})?(?P<digits>\d*)"
    r"(?P<labels>(_[A-Za-z0-9]+)*?)(?P<mark>_star|(_prime)+)?"
)


def symbol_latex(name: str) -> str:
    r"""A symbol's name as a paper prints it.

    >>> print(*map(symbol_latex, ["tau0", "abar", "R0_star", "T_max", "speed", "e"]))
    \tau_0 \bar{a} \mathcal{R}_0^* T_{\max} \mathit{speed} \mathit{e}
    """
    if name.isdigit():
        return name
    match = _NAME.fullmatch(re.sub(r"^([a-z])([A-Z])$", r"\1_\2", name))
    if not match or name in ("e", "pi", "gamma_E"):
        return verbatim(name)
    stem = _stem(match["stem"])
    if (match["stem"], match["accent"], match["digits"]) == ("R", None, "0"):
        stem = r"\mathcal{R}"
    if match["accent"]:
        stem = rf"\{ACCENTS[match['accent']]}{{{stem}}}"
    labels = filter(None, [match["digits"], *match["labels"].split("_")])
    mark = (match["mark"] or "").replace("_star", "^*").replace("_prime", "'")
    return stem + script("_", ",".join(map(_label, labels))) + mark


def verbatim(name: str) -> str:
    """A name letter for letter, which no convention takes for anything else."""
    command = "mathit" if re.fullmatch(r"\w+", name, flags=re.ASCII) else "text"
    letters = re.sub(r"[^\w ]", "?", name, flags=re.ASCII).replace("_", r"\_")
    return rf"\{command}{{{letters}}}"


def script(sign: str, latex: str) -> str:
    """A subscript or a superscript, in braces if it needs them."""
    return latex and sign + (latex if len(latex) == 1 else f"{{{latex}}}")


def _stem(letters: str) -> str:
    if letters in (*GREEK, "eps"):
        return r"\varepsilon" if letters == "eps" else f"\\{letters}"
    return letters if len(letters) == 1 else verbatim(letters)


def _label(label: str) -> str:
    if label in GREEK:
        return f"\\{label}"
    return _LABELS.get(label) or (rf"\mathrm{{{label}}}" if re.match(r"\D{3}", label) else label)


def respelt(name: str, known: Iterable[str]) -> str:
    """The known name that a paper would print like this one, if there is just one.

    >>> respelt("tau_0", ["T", "tau0"]), respelt("varepsilon", ["eps"]), respelt("a", ["b"])
    ('tau0', 'eps', 'a')
    """
    alike = {other for other in known if _look(other) == _look(name)}
    return alike.pop() if len(alike) == 1 else name


def _look(name: str) -> str:
    return symbol_latex(name).replace(r"\var", "\\").replace(r"\mathcal{R}_0", "R_0")
