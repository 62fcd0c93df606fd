"""Files that are read whole, and that appear whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeAlias

from .errors import InputError

File: TypeAlias = str | os.PathLike[str]


def read(file: File) -> bytes:
    try:
        return Path(file).read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {os.fspath(file)[:200]!r}: {getattr(error, 'strerror', error)}") from error


@contextlib.contextmanager
def draft(file: File, **sources: object) -> Iterator[Callable[[bytes], None]]:
    """Gives the function that writes `file`. It fails at once if that could not work, or would erase a source."""
    destination = Path(os.path.realpath(file))
    for name, source in sources.items():
        if isinstance(source, str | os.PathLike) and destination.exists() and destination.samefile(source):
            raise InputError(f"cannot write {os.fspath(file)!r}: the {name} is read from that file")
    is_replaced = destination.is_file() or not destination.exists()
    path = destination.with_name(f".concessions-{os.urandom(6).hex()}") if is_replaced else destination

    def failure(error: OSError) -> InputError:
        return InputError(f"cannot write {os.fspath(file)!r}: {error.strerror}")

    def write(content: bytes) -> None:
        try:
            with stream:
                stream.write(content)
            if is_replaced:
                with contextlib.suppress(FileNotFoundError):
                    shutil.copymode(destination, path)
                path.replace(destination)
        except OSError as error:
            raise failure(error) from error

    try:
        stream = path.open("wb")
    except OSError as error:
        raise failure(error) from error
    try:
        yield write
    finally:
        stream.close()
        if is_replaced:
            path.unlink(missing_ok=True)
