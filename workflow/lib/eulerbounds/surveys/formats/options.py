"""What a user may say about how a file is written."""

import codecs
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, field_validator

from eulerbounds.settings import Settings, alone_if_one, as_list


class FileFormat(Settings):
    """What a file may leave ambiguous. Each is detected when it is not given."""

    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None  # Or the data frame of an R workspace.
    # Of an archive: names or patterns.
    member: Annotated[
        Annotated[tuple[str, ...], BeforeValidator(as_list), Field(min_length=1)] | None,
        PlainSerializer(alone_if_one),
    ] = None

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
