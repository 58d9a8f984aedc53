"""Compressed files, unpacked within a limit."""

import bz2
import gzip
import lzma
import re
import zipfile
from collections.abc import Callable, Collection, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from eulerbounds.errors import InputError, did_you_mean, listed

MAX_UNPACKED = 4_000_000_000
_BLOCK = 1 << 24
# By extension, and by the first bytes, since R compresses its files without saying so.
STREAMS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    ".gz": (b"\x1f\x8b", gzip.open),
    ".bz2": (b"BZh", bz2.open),
    ".xz": (b"\xfd7zXZ", lzma.open),
}
_NOT_DATA = re.compile(r"(^|/)(__MACOSX/|\.[^./]|~)")
_NOTES = re.compile(r"read_?me|codebook|licen[cs]e(?!d)", re.IGNORECASE)


def check_unpacked(source: str, size: float) -> None:
    if size > MAX_UNPACKED:
        raise InputError(
            f"{source} unpacks to more than {MAX_UNPACKED / 1e9:g} GB, which is the limit for an "
            "archive. Unpack it yourself, and name the file that it holds."
        )


def blocks(path: Path, source: str, allowance: int = 0) -> Iterator[bytes]:
    """A file's content, unpacked if it is compressed. `allowance` raises the limit."""
    slack, counted = max(allowance - MAX_UNPACKED, 0), False
    for block, size, share in _unpacking(path):
        if share and not counted:
            check_unpacked(source, size - slack)
            # These formats state no size. One that starts as if it were too large is counted to
            # its end, before it fills the memory or the disk.
            if counted := size > MAX_UNPACKED / 20 and size / share - slack > MAX_UNPACKED:
                for _, whole, _ in _unpacking(path):
                    check_unpacked(source, whole - slack)
        yield block


def _unpacking(path: Path) -> Iterator[tuple[bytes, int, float | None]]:
    """Each block, the bytes so far, and the share of the file that they took if it is packed."""
    with path.open("rb") as raw:
        start, packed, size = raw.peek(8), path.stat().st_size, 0
        opener = next((read for mark, read in STREAMS.values() if start.startswith(mark)), None)
        stream = opener(raw) if opener else raw
        while block := stream.read(_BLOCK):
            size += len(block)
            yield block, size, raw.tell() / packed if opener else None


def zip_member(path: Path, asked: str | None, suffixes: Collection[str]) -> zipfile.ZipInfo:
    """The one file of data in a .zip, which may also hold notes and programs."""
    with zipfile.ZipFile(path) as archive:
        members = {one.filename: one for one in archive.infolist() if not one.is_dir()}
    if asked is not None:
        chosen = [name for name in members if asked in (name, PurePosixPath(name).name)]
        if not chosen:
            raise InputError(f"{path}: no member '{asked}'. {did_you_mean(asked, members)}")
        chosen = [asked] if asked in members else chosen
    else:
        chosen = [name for name in members if suffix_of(name) in suffixes]
        chosen = [name for name in chosen if not _NOT_DATA.search(name)]
        chosen = [name for name in chosen if not _NOTES.search(PurePosixPath(name).name)]
        # A folder of codebooks gives way to other files, but data may be in one of that name.
        chosen = [name for name in chosen if not _in_notes(name)] or chosen
        chosen = [name for name in chosen if suffix_of(name) not in (".txt", "")] or chosen
    if len(chosen) > 1:
        raise InputError(f"{path} holds several files: {listed(chosen)}. Set the member to read.")
    if not chosen:
        raise InputError(
            f"{path} holds no file of a known format ({listed(members) or 'it is empty'}). "
            "Unpack it, and name the file with the data."
        )
    if members[chosen[0]].flag_bits & 1:
        raise InputError(f"{path} has a password. Unpack it, and name the file with the data.")
    check_unpacked(str(path), members[chosen[0]].file_size)
    return members[chosen[0]]


def _in_notes(name: str) -> bool:
    return any(_NOTES.fullmatch(part.rstrip("sS")) for part in PurePosixPath(name).parent.parts)


def member_blocks(path: Path, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """zipfile stops at the size that a member states."""
    with zipfile.ZipFile(path) as archive, archive.open(member) as stream:
        while block := stream.read(_BLOCK):
            yield block


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower()
