"""What a user may say about how a file is written."""

import codecs
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, field_validator

from eulerbounds.settings import Settings, alone_if_one, as_list, option

READING = "reading a file (default: detected)"


class FileFormat(Settings):
    """What a file may leave ambiguous. Each is detected when it is not given."""

    encoding: str | None = option(
        READING, "NAME", "The text encoding, such as cp1251.", default=None
    )
    decimal: Literal[".", ","] | None = option(
        READING, "MARK", "The decimal mark, a point or a comma.", default=None
    )
    sheet: str | None = option(
        READING, "NAME", "The Excel sheet, or the data frame of an R workspace.", default=None
    )
    member: Annotated[
        Annotated[tuple[str, ...], BeforeValidator(as_list), Field(min_length=1)] | None,
        PlainSerializer(alone_if_one),
    ] = option(
        READING,
        "NAME",
        "The file to read in an archive, or a pattern such as 'hh*.dta'.",
        default=None,
    )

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
