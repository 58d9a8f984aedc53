"""Text that may not be in the encoding that its file promises."""

import codecs
import re
from collections.abc import Iterable

from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.formats.table import Table

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def lenient(raw: bytes) -> str:
    """UTF-8, with any other byte taken as Windows' Western code page."""

    def western(stray: re.Match[str]) -> str:
        return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace")

    return re.sub("[\udc80-\udcff]", western, raw.decode(errors="surrogateescape"))


def not_unicode(values: Iterable[bytes]) -> list[bytes]:
    return [value for value in values if value.decode(errors="ignore").encode() != value]


def is_another_script(legacy: Iterable[bytes]) -> bool:
    """Western words have an accent here and there. Runs of such bytes are another script."""
    return any(re.search(rb"[\x80-\xff]{3}|^[^A-Za-z0-9]*$", value) for value in legacy)


def likely_encoding(legacy: list[bytes]) -> str | None:
    import charset_normalizer

    guess = charset_normalizer.from_bytes(b" ".join(legacy[:1000])).best()
    return guess.encoding if guess else None


def encoding_notice(column: str, legacy: list[bytes]) -> Notice:
    """For a column that holds the `legacy` values."""
    if not is_another_script(legacy):
        return warning("western_encoding", column=column, text=lenient(legacy[0]))
    text = repr(legacy[0][:40])
    return warning("unknown_encoding", column=column, text=text, guess=likely_encoding(legacy))


def from_latin1(text: str, encoding: str | None) -> str:
    """Libraries stop at a stray byte, so they are asked for Latin-1, which keeps every byte."""
    raw = text.encode("latin-1", errors="replace")
    # Files that were merged or edited can hold some text in UTF-8 and some in an old code page.
    return raw.decode(encoding, "replace") if encoding and not_unicode([raw]) else lenient(raw)


def decode_columns(table: Table, encoding: str | None) -> None:
    """Decodes the text and value labels of a table that was read as Latin-1."""
    for name in table.frame:
        cells, labels = table.frame[name], table.value_labels.get(name, {})
        distinct = [] if cells.dtype.kind != "O" else cells.dropna().drop_duplicates().tolist()
        stored = [*distinct, *labels, *labels.values()]
        raw = [text for text in stored if isinstance(text, str) and not text.isascii()]
        if not raw:
            continue
        decoded = {text: from_latin1(text, encoding) for text in raw}
        if distinct:
            table.frame[name] = cells.map({text: decoded.get(text, text) for text in distinct})
        table.value_labels[name] = {
            decoded.get(code, code): decoded.get(label, label) for code, label in labels.items()
        }
        legacy = not_unicode(text.encode("latin-1", errors="replace") for text in raw)
        if legacy and not encoding:
            table.warn(encoding_notice(name, legacy), "encoding", name)


def decoded(raw: bytes, encoding: str) -> str:
    text = lenient(raw) if encoding == "utf-8" else raw.decode(encoding, errors="replace")
    return text.removeprefix("\ufeff")


def marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows in the zero half of each ASCII character.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        halves = head[start:400:2]
        if halves.count(0) > 0.7 * len(halves) and not head[1 - start : 400 : 2].count(0):
            return encoding
    return None
