"""The project's exceptions. Each message names the place, the cause and the cure."""

from __future__ import annotations

import errno
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .language import tr, trn

MOST_PROBLEMS_LISTED = 20
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_TOO_LONG_ON_WINDOWS = 206


def placed(place: str, text: str) -> str:
    return tr("{place}: {text}", place=place, text=text)


class PressuremeterError(Exception):
    """Something the user can mend."""


class InputError(PressuremeterError):
    """A file, or a row of it, cannot be read."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(placed(place, cause))
        self.place, self.cause = place, cause


class ImportRefusedError(PressuremeterError):
    """Every problem found in one import, so that all can be mended at once."""

    def __init__(self, problems: Sequence[PressuremeterError]) -> None:
        lines = list(dict.fromkeys(str(problem) for problem in problems))
        unlisted = len(lines) - MOST_PROBLEMS_LISTED
        if unlisted > 0:
            lines[MOST_PROBLEMS_LISTED:] = [
                trn("There is {count} more problem.", "There are {count} more problems.", unlisted)
            ]
        super().__init__("\n".join([*lines, tr("Nothing was imported.")]))


class SiteError(PressuremeterError):
    """A site's GeoPackage cannot be read or written."""


class SiteExistsError(SiteError):
    def __init__(self, path: Path) -> None:
        super().__init__(tr("{path}: this file exists already. Choose another name for the new site.", path=path))


class ChangedSinceError(SiteError):
    """An edit would overwrite newer work on the boring, the formation or the profile of this name."""

    def __init__(self, name: str) -> None:
        super().__init__(tr('"{name}" has been changed since, outside the panel. The newer work is kept.', name=name))


class CalculationError(PressuremeterError):
    """The data do not allow this calculation."""


class CancelledError(PressuremeterError):
    def __init__(self) -> None:
        super().__init__(tr("Cancelled."))


class UnwritableError(PressuremeterError):
    def __init__(self, path: Path | str, reason: object = None, cure: str = "") -> None:
        reason = str(reason or "").rstrip(". ")
        fact = (
            tr("{path} cannot be written: {reason}.", path=path, reason=reason)
            if reason
            else tr("{path} cannot be written.", path=path)
        )
        cure = cure or tr("Close it in any program that shows it, or choose another file.")
        super().__init__(f"{fact} {cure}")


@contextmanager
def arithmetic_guarded() -> Iterator[None]:
    """Turns a failure of the arithmetic, or of a solver, into a `CalculationError`.

    `math` reports a bad domain as a `ValueError`, and SciPy a root that is not found as a `RuntimeError`.
    """
    try:
        yield
    except Exception as error:
        from numpy.linalg import LinAlgError

        if not isinstance(error, (ArithmeticError, ValueError, RuntimeError, LinAlgError)):
            raise
        reason = str(error).rstrip(". ") or type(error).__name__
        raise CalculationError(
            tr("The calculation did not converge, or met an impossible number ({reason}).", reason=reason)
        ) from error


@contextmanager
def writing_to(path: Path | str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in _NO_ROOM:
            reason, cure = tr("the disk is full"), tr("Free some space, or choose another disk.")
        elif error.errno == errno.ENAMETOOLONG or getattr(error, "winerror", None) == _TOO_LONG_ON_WINDOWS:
            reason, cure = tr("its name is too long"), tr("Choose a shorter one.")
        elif error.errno == errno.ENOENT and not Path(path).parent.is_dir():
            reason, cure = tr("its folder does not exist"), tr("Create the folder, or choose another.")
        else:
            reason, cure = str(error.strerror or error), ""
        raise UnwritableError(path, reason, cure) from error


def unreadable(path: Path, error: OSError) -> InputError:
    """The error for a file or a folder that cannot be read."""
    cause = tr("it cannot be read ({reason}). Close it in other programs, and check its rights.", reason=error.strerror)
    return InputError(path.name, cause)
