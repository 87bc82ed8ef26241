"""Writing a file whole or not at all."""

import os
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from asymptotics.errors import DomainError


@contextmanager
def replacing(output: str | PathLike[str]) -> Iterator[Callable[[str], None]]:
    """A function that puts text in place of the file. A path that will not do is refused first."""
    with _refusing(output):
        # A link is followed, so that it still leads to the report afterwards.
        path = Path(os.path.realpath(output))
        if os.fspath(output).endswith(os.sep) or (path.exists() and not path.is_file()):
            raise DomainError(f"cannot write {output}: it is not a file")
        if path.suffix.lower() == ".toml":
            raise DomainError(f"cannot write {output}: that is the name of a claim file")
        if path.exists() and not os.access(path, os.W_OK):
            raise DomainError(f"cannot write {output}: it is read-only")
        draft = path.with_name(f".report-{secrets.token_hex(6)}")
        # It is made again when the text is ready, so that a killed run leaves nothing behind.
        draft.touch(exist_ok=False)
        draft.unlink()

    def write(text: str) -> None:
        with _refusing(output):
            try:
                with draft.open("x", encoding="utf-8", errors="replace") as file:
                    file.write(text)
                    file.flush()
                    os.fsync(file.fileno())
                if path.exists():
                    draft.chmod(path.stat().st_mode)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    yield write


@contextmanager
def _refusing(output: str | PathLike[str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DomainError(f"cannot write {output}: {error.strerror}") from None
