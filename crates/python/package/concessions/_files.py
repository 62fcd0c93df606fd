"""Files that are read whole, and that appear whole or not at all."""

import contextlib
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, TypeAlias

from . import _arguments
from .errors import InputError

File: TypeAlias = str | os.PathLike[str]

# The most symbolic links that are followed from one path, as on Linux.
_MOST_LINKS = 40
_STANDARD_OUTPUT, _STANDARD_ERROR = 1, 2


def _path(file: object) -> str:
    if not isinstance(file, str | os.PathLike):
        raise _arguments.wrong("a file", "a path", file)
    return os.fsdecode(file)


def shown(file: File) -> str:
    """The file's name as valid Unicode, which on disk it need not be."""
    return _path(file).encode(errors="backslashreplace").decode()


@contextlib.contextmanager
def _trying_to(verb: str, file: File) -> Iterator[None]:
    # A name that no file can have, such as one with a NUL, gives a ValueError.
    name = _path(file)
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"cannot {verb} {name[:200]!r}: {getattr(error, 'strerror', None) or error}") from error


def read(file: File) -> bytes:
    with _trying_to("read", file):
        return Path(_path(file)).read_bytes()


@contextlib.contextmanager
def draft(file: File, **sources: object) -> Iterator[Callable[[bytes], None]]:
    """Gives the function that writes `file`. It fails at once if that could not work, or would erase a source."""
    path = _path(file)
    for name, source in sources.items():
        if _arguments.is_path(source) and _is_same(path, _path(source)):
            raise InputError(f"cannot write {path!r}: the {name} is read from that file")
    with _trying_to("write", file):
        destination = Path(os.path.realpath(path))
        temporary = None
        stream = _open_in_place(path)
        if stream is None:
            temporary = destination.with_name(f".concessions-{os.urandom(6).hex()}")
            stream = temporary.open("xb")

    def write(content: bytes) -> None:
        with _trying_to("write", file):
            if temporary is None:
                _flush_what_was_printed()
            with stream:
                stream.write(content)
            if temporary is not None:
                with contextlib.suppress(FileNotFoundError):
                    shutil.copymode(destination, temporary)
                temporary.replace(destination)

    try:
        yield write
    finally:
        stream.close()
        if temporary is not None:
            temporary.unlink(missing_ok=True)


def _is_same(one: str, other: str | int) -> bool:
    try:
        return os.path.samestat(os.stat(one), os.stat(other))
    except (OSError, ValueError):
        return False


def _open_in_place(path: str) -> BinaryIO | None:
    """The end of a file that must not be replaced: a device, a pipe, or one that the shell has opened."""
    for descriptor in (_STANDARD_OUTPUT, _STANDARD_ERROR):
        if _is_same(path, descriptor):
            # A duplicate shares the stream's position, so what is printed later follows what is written here.
            return os.fdopen(os.dup(descriptor), "wb")
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return open(path, "ab") if is_special or _names_a_descriptor(path) else None


def _names_a_descriptor(path: str) -> bool:
    """Whether `path` lies in /dev/fd, or is a link that leads through it."""
    descriptors = os.path.realpath("/dev/fd")
    for _ in range(_MOST_LINKS):
        folder = os.path.dirname(path)
        if os.path.realpath(folder) == descriptors:
            return True
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return False


def _flush_what_was_printed() -> None:
    for stream in (sys.stdout, sys.stderr):
        if stream is not None and not stream.closed:
            stream.flush()
