"""Claim files, format version 1: a TOML list of statements."""

import codecs
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from asymptotics.errors import AsymptoticsError, OutOfReachError, ReadError, suggestion
from asymptotics.substitution import parameters_of
from asymptotics.text.statement import read_with_conditions
from asymptotics.text.where import as_where
from asymptotics.verification.claim import Claim
from asymptotics.verification.own import own_claim

VERSION = 1
MAX_BYTES = 20_000_000
_KEYS = ("name", "statement", "limit", "where", "expected")
_STRING = re.compile(
    r"""\#.*|'''(?s:.*?)'''|'.*?'"""
    r'''|"""(?:[^\\]|\\(?s:.))*?"""|"(?:[^"\\\n]|\\.)*"'''
)
"""TOML's strings, and its comments, in which a quote starts none."""

_COMMAND = re.compile(
    r'\\(?:[^tnruU"\s]|t(?:o|au|an|heta|imes|ext|frac|ilde|ag|binom)|n(?:u|onumber|otag)'
    r"|r(?:ho|ight|m|vert|floor|ceil)|u(?![\da-fA-F]{4}))"
)
"""A backslash that starts LaTeX: TOML would refuse it, or turn it into a control character."""


def read_claims(path: Path) -> list[Claim]:
    """The file's claims. Any fault in it is an error, which names the claim."""
    document = _document(path)
    for key in document.keys() - {"version", "claim"}:
        hint = suggestion(key, ("version", "claim")) or "; each claim starts with [[claim]]"
        raise ReadError(f"{path}: unknown key {key!r}{hint}")
    if str(version := document.get("version", VERSION)) != str(VERSION):
        raise ReadError(f"{path} is in format version {version}, and this release reads {VERSION}")
    entries = document.get("claim")
    if not (entries and isinstance(entries, list) and all(isinstance(e, dict) for e in entries)):
        raise ReadError(f"{path} holds no claim: each starts with [[claim]]")
    claims: dict[str, Claim] = {}
    for number, entry in enumerate(entries, 1):
        try:
            claim = _claim(entry)
            if claims.setdefault(claim.id, claim) is not claim:
                raise ReadError("an earlier claim has this name")
        except AsymptoticsError as error:
            raise type(error)(f"{path}, claim {entry.get('name') or number!r}: {error}") from None
    return list(claims.values())


def _document(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ReadError(f"cannot open {path}: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise OutOfReachError(f"{path} is larger than {MAX_BYTES // 10**6} MB")
    try:
        return tomllib.loads(_STRING.sub(_with_latex_kept, _tidied(_decoded(data))))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise ReadError(f"{path} is not valid TOML: {error}") from None


def _tidied(text: str) -> str:
    """Without what comes along when a file is copied from a web page, or from an old editor."""
    text = re.sub(r"\r+\n?", "\n", text).replace("\N{NO-BREAK SPACE}", " ").rstrip("\x1a")
    return re.sub(r"(?m)^```(toml)?$", "", text)


def _with_latex_kept(string: re.Match[str]) -> str:
    r"""A string in double quotes whose backslashes were not doubled, as in "x \to 0"."""
    if string[0][0] != '"' or not _COMMAND.search(string[0].replace("\\\\", "")):
        return string[0]
    # Two backslashes before a letter were doubled, and before anything else they end a line.
    return re.sub(r'(\\\\(?=[A-Za-z])|\\")|\\', lambda found: found[1] or "\\\\", string[0])


def _decoded(data: bytes) -> str:
    """UTF-8, or what editors on Windows write instead."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def _claim(entry: dict[str, Any]) -> Claim:
    for key, value in entry.items():
        if key not in _KEYS:
            raise ReadError(f"unknown key {key!r}{suggestion(key.lower(), _KEYS)}")
        items = value if key == "where" and isinstance(value, list) else [value]
        if not all(isinstance(item, str) for item in items):
            raise ReadError(f"{key} must be text in quotes")
    name, statement, limit, expected = (
        entry.get(key, "").strip() for key in ("name", "statement", "limit", "expected")
    )
    if not (name and statement):
        raise ReadError(f"it has no {'statement' if name else 'name'}")
    if expected.lower() not in ("", "holds", "refuted"):
        raise ReadError(f"expected must be 'holds' or 'refuted', not {expected!r}")
    stated, conditions = read_with_conditions(statement, limit or None)
    names = parameters_of(*stated.sides)
    where = conditions.spelt_as(names).overridden(as_where(entry.get("where", ())).spelt_as(names))
    claim = own_claim(name, stated, where, strict=True)
    return replace(claim, expected="refuted") if expected.lower() == "refuted" else claim
