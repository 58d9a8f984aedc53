"""What a user may say about how a file is written."""

import codecs
from typing import Literal

from pydantic import field_validator

from eulerbounds.settings import Settings


class FileFormat(Settings):
    """What a file may leave ambiguous. Each is detected when it is not given."""

    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None  # Or the data frame of an R workspace.
    member: str | None = None  # Of a .zip.

    @field_validator("encoding")
    @classmethod
    def _is_a_text_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)
        except (LookupError, UnicodeError):
            raise ValueError("unknown encoding; use a name such as utf-8, cp1252 or gbk") from None
        return codecs.lookup(name).name
