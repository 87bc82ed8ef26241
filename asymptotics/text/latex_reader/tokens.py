"""From text to tokens. Whatever only shapes the page is dropped, or kept as a gap or a break."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

from asymptotics.errors import suggestion
from asymptotics.text.latex_reader.refusal import ambiguity, refusal
from asymptotics.text.latex_reader.vocabulary import ADVICE, FUNCTIONS, MEANINGS
from asymptotics.text.notation import GREEK


class Gap(IntEnum):
    """What parts a token from the one before."""

    NONE = 0
    BLANK = 1
    SPACE = 2
    BREAK = 3


@dataclass(frozen=True)
class Token:
    kind: str
    meaning: str
    latex: str
    start: int
    gap: Gap = Gap.NONE

    @property
    def end(self) -> int:
        return self.start + len(self.latex)


_END = r"(?![A-Za-z])"
_GROUP = r"\s*\{(?:[^{}]|\{[^{}]*\})*\}"
_PROSE = r"(?:as|for(?: all| every| fixed)?|when|where|with|and|if|provided(?: that)?)"
_TEXT = r"\\(?:text(?:rm|up|normal|it)?|[mh]box|mathrm)"
_PADDING = r"(?:[\s,~]|\\[ ,;]|\\q?quad)*"
_DISPLAYS = r"(?:(?:sub)?equations?|(?:fl)?align|gather|multline|eqnarray|(?:display|d)?math)"
_NAME = r"(?:[A-Za-z\d]|\\[_ ,]|\\(?:psi|gamma|Gamma|zeta)|[ _])+"
_PATTERNS = {
    "blank": r"\s+|[\u200b\ufeff]|(?m:^)[ \t]*%.*|%.*\n|```(?:latex|tex|math)?",
    "inner": r"\\(?:begin|end)\s*\{(?:aligned|gathered|split)\}|\$[\s.,]*\}",
    "edge": rf"\$\$?|\\[][()]|\\(?:begin|end)\s*\{{{_DISPLAYS}\*?\}}",
    "matrix": r"\\(?:begin|end)\s*\{[pb]matrix\}",
    "line": r"\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\s*\])?",
    "cell": "&",
    "space": rf"\\[,;:>\s]|\\(?:thin|med|thick|en)space{_END}",
    "unseen": rf"\\!|\\(?:label|tag\*?|[hv]?phantom){_GROUP}|\\(?:left|right|[bB]igg?[lr]?)\s*\."
    rf"|\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag|allowbreak|mathop){_END}"
    r"|\\(?:q?quad|eqno)\s*\(\d+(?:\.\d+)*[a-z]?\)(?=[\s.,]*(?:$|\$|\\\]|\\end))"
    r"|\{\s*\}(?=\s*(?:[-+=&]|\\(?:times|cdot|sim|[lg]e)))",
    "quad": rf"\\q?quad{_END}|\\hspace\*?{_GROUP}",
    "prose": rf"{_TEXT}\s*\{{{_PADDING}{_PROSE}{_PADDING}[}}$]|\\forall{_END}"
    r"|(?<=\s)and(?=\s)|(?<=\s)as(?=\s+\S+\s*(?:\\to|->|\\rightarrow))",
    "integer": rf"{_TEXT}\s*\{{\s*(?:an )?integer\s*\}}|(?<=\s)integer\b",
    "set": r"\\mathbb\s*(?:\{[NZR]\}|[NZR])(?:\s*[_^]\s*(?:[-+*0]|\{[^{}]*\}))?",
    "order": r"\\math(?:cal|scr)\s*(?:\{\s*[Oo]\s*\}|[Oo])|\\cal\s+O",
    "name": rf"\\(?P<font>operatorname\*?|math(?:rm|it|sf)|text(?:rm|up|normal)?|mbox)"
    rf"\s*(?:\{{(?:\\rm\s)?(?P<braced>{_NAME})\}}|(?P<bare>[A-Za-z]))|\\rm\s+(?P<old>[A-Za-z]+)",
    "mark": rf"'|′|\^\s*(?:\*|\\(?:ast|star|prime){_END}"
    rf"|\{{\s*(?:\*|\\ast|\\star|(?:\\prime\s*)+)\s*\}})",
    "label": r"(?<=_)[-+*]|(?<=_\{)[-+*](?=\s*\})",
    "root": r"\\sqrt\s*\[",
    "sized": rf"\\(?P<size>m?left|m?right|middle|[bB]igg?[lrm]?){_END}"
    r"\s*(?P<sign>\\[A-Za-z]+|\\?.)",
    "exponent": r"(?<![\^_])\d[eE][-+]?\d+",
    "digit": r"[0-9]|\.(?=[0-9])",
    "letters": r"[A-Za-z]+",
    "other": r"\\[A-Za-z]+|\\.|\.\.\.|\*\*|[<>=:]=|->|(?s:.)",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()))
_GAPS = {
    **dict.fromkeys(("unseen", "cell"), Gap.NONE),
    **dict.fromkeys(("quad", "line", "inner"), Gap.BREAK),
    "blank": Gap.BLANK,
    "space": Gap.SPACE,
}
_UPRIGHT = {"d": ("D", ""), "e": ("CONSTANT", "E"), "i": ("CONSTANT", "I")}
_FORGOTTEN = re.compile(r"(?:arc)?(?:sin|cos|tan|cot)h?|log|ln|exp|sqrt|frac|infty")


def tokens_of(text: str) -> Iterator[Token]:
    """The tokens. Where the text opens math mode, only linking words may stand outside it."""
    gap, in_matrix, depth = Gap.NONE, False, 0
    matches = list(_TOKEN.finditer(text))
    is_framed = any(match.lastgroup == "edge" for match in matches)
    for match in matches:
        kind = str(match.lastgroup)
        token = Token(kind, "", match[0], match.start(), gap)
        if in_matrix and kind in ("cell", "line"):
            yield replace(token, kind="_CELL" if kind == "cell" else "_ROW")
        elif kind in _GAPS:
            gap = max(gap, _GAPS[kind])
        elif kind == "edge":
            closes = depth > 0 if match[0][0] == "$" else match[0][1] in "])e"
            depth, gap = depth + (-1 if closes else 1), Gap.BREAK
        elif kind == "letters" and is_framed and depth <= 0:
            if not re.fullmatch(f"{_PROSE}|that|all|every", match[0]):
                raise refusal(token, "it stands outside the formula")
            yield replace(token, kind="_COMMA")
        else:
            in_matrix = match[0].startswith(r"\begin") if kind == "matrix" else in_matrix
            yield from _meant(token, match)
            gap = Gap.NONE


def _meant(token: Token, match: re.Match[str]) -> list[Token]:
    latex = token.latex
    if token.kind == "letters":
        return _letters(token, match.string[match.end() :].lstrip()[:6])
    if token.kind == "exponent":
        raise ambiguity(token, rf"{latex[0]} \cdot 10^{{{latex[2:]}}}", " ".join(latex))
    if token.kind == "name":
        return _name(token, match)
    if token.kind == "sized":
        kind, meaning = _known(token, match["sign"])
        side = {"t": "CLOSE" if "right" in latex else "OPEN", "l": "OPEN", "r": "CLOSE"}
        kind = side.get(match["size"][-1], kind) if kind == "BAR" else kind
        return [replace(token, kind=kind, meaning=meaning)]
    kind, meaning = {
        "matrix": ("MATRIX" if latex[1:2] == "b" else "END", ""),
        "prose": ("_COMMA", ""),
        "integer": ("INTEGER", ""),
        "set": ("SET", re.sub(r"\\mathbb|[\s{}^_]", "", latex)),
        "order": ("LETTER", "O" if "O" in latex else "o"),
        "mark": ("MARK", "_prime" * len(re.findall("'|′|prime", latex)) or "_star"),
        "label": ("LABEL", ""),
        "root": ("ROOT", "["),
        "digit": ("DIGIT", latex),
    }.get(token.kind) or _known(token, latex)
    return [replace(token, kind=kind, meaning=meaning)]


def _known(token: Token, latex: str) -> tuple[str, str]:
    if latex == "~":
        return "TIE", "~"
    if greek := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(latex[0], "")):
        name = greek[2].lower().replace("lamda", "lambda")
        latex = f"\\{name.capitalize() if greek[1] == 'CAPITAL' else name}"
    if latex in MEANINGS:
        return MEANINGS[latex]
    if latex in ADVICE:
        raise refusal(token, ADVICE[latex])
    if len(latex) < 3:
        raise refusal(token, "it has no meaning in a formula")
    nearest = suggestion(latex, (known for known in MEANINGS if known[1:].isalpha()))
    raise refusal(token, f"this command is not known{nearest}")


def _letters(run: Token, following: str) -> list[Token]:
    """Each letter is a factor, unless together they are a word that has lost its backslash."""
    word, is_called = run.latex, following.startswith(("(", r"\left"))
    found = _FORGOTTEN.search(word)
    if found or (word in (*GREEK, "oo") and word not in ("mu", "nu", "xi")):
        meant = {"oo": "infty", "gamma": "Gamma" if is_called else word}.get(word, word)
        advice = rf"write \{found[0] if found else meant}, or put blanks in a product of letters"
        raise refusal(run, advice)
    if is_called and (len(word) > 3 or word in ("Ai", "Bi", "Ei", "Si", "Ci", "li", "erf", "abs")):
        raise ambiguity(run, rf"\operatorname{{{word}}}", " ".join(word))
    return [
        Token("LETTER", letter, letter, run.start + index, Gap.NONE if index else run.gap)
        for index, letter in enumerate(word)
    ]


def _name(token: Token, match: re.Match[str]) -> list[Token]:
    """A name in a font of its own: an operator, a constant, a differential or a long symbol."""
    name = (match["braced"] or match["bare"] or match["old"]).replace(r"\,", " ")
    name = re.sub(r"(\\?[ _])+", "_", re.sub(r"^(\\? )+|(\\? )+$", "", name))
    is_operator = (match["font"] or "").startswith("operatorname")
    if " " in (match["braced"] or "") and not (is_operator or name in FUNCTIONS or name == "d"):
        raise refusal(token, "words are not read, but for such links as 'as', 'for' and 'where'")
    if match["font"] == "mathit":
        return [replace(token, kind="ITALIC", meaning=name)]
    if re.fullmatch("d[a-z]", name):
        return [replace(token, kind="D"), replace(token, kind="LETTER", meaning=name[1])]
    if name in _UPRIGHT:
        return [replace(token, kind=_UPRIGHT[name][0], meaning=_UPRIGHT[name][1])]
    if name in ("O", "o") or (len(name) == 1 and not is_operator):
        return [replace(token, kind="LETTER", meaning=name)]
    return [replace(token, kind="OPERATOR" if is_operator else "WORD", meaning=name)]
