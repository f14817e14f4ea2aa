"""Writing a run's output files: all of them or none, and never over one of its inputs."""

import os
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ledcalc.errors import InputError, file_error

_PACKAGE = Path(__file__).resolve().parent


def save(
    outputs: Sequence[tuple[str, bytes]], inputs: Collection[tuple[str, os.stat_result]]
) -> None:
    """Write each path's bytes. `inputs` holds the name and the status of each file read."""
    regular: list[tuple[str, bytes]] = []
    devices: list[tuple[str, bytes]] = []
    for path, data in outputs:
        with _reporting(path):
            # A device or a pipe cannot be replaced. A folder fails below, with its own error.
            is_special = Path(path).exists() and not Path(path).is_file()
        (devices if is_special else regular).append((path, data))
    _check_targets([path for path, _ in regular], inputs)
    with ExitStack() as cleanup:
        drafts = []
        for number, (path, data) in enumerate(regular):
            draft = _target(path).with_name(f".ledcalc-{os.getpid()}-{number}")
            cleanup.callback(_remove, draft)
            with _reporting(path):
                draft.write_bytes(data)
            drafts.append((path, draft))
        for path, data in devices:
            with _reporting(path):
                Path(path).write_bytes(data)
        for path, draft in drafts:
            with _reporting(path):
                draft.replace(_target(path))


def _check_targets(paths: Sequence[str], inputs: Collection[tuple[str, os.stat_result]]) -> None:
    """Refuse a path that is an input, another output, or one of ledcalc's own files."""
    taken: dict[object, str] = {
        _identity(name, status): f"{name}, which is an input of this command"
        for name, status in inputs
    }
    printed_to = _standard_output()
    for path in paths:
        target = _target(path)
        try:
            identity = _identity(path, target.stat())
        except OSError:  # it does not exist yet, or writing it will give the reason
            identity = os.path.normcase(target)
        if _PACKAGE in target.parents:  # such as a built-in part file
            taken[identity] = "one of ledcalc's own files"
        if identity == printed_to and not path.startswith(("/dev/", "/proc/")):
            taken.setdefault(identity, "the file that standard output goes to")
        if identity in taken:
            raise InputError(f"this would overwrite {taken[identity]}; choose another name", path)
        taken[identity] = f"{path}, which is another output of this command"


def _identity(path: str, status: os.stat_result) -> object:
    """Return what is the same for every path and link to a file.

    Some network drives do not number their files. There it is the resolved path.
    """
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(_target(path))


def _standard_output() -> object:
    try:
        return _identity("<stdout>", os.fstat(sys.stdout.fileno()))
    except (OSError, ValueError):  # it is not a file
        return None


def _target(path: str) -> Path:
    return Path(os.path.realpath(path))


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()


@contextmanager
def _reporting(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise file_error("write", path, error) from None
