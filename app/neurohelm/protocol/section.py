"""The base of every table in a protocol file."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


AnyCase = BeforeValidator(_lower)
Word = Annotated[str, StringConstraints(pattern=r"^\w[\w.-]*$", max_length=40), AnyCase]
"""A name that can stand in a marker."""
