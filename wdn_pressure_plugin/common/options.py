"""Declaring an option once, as a field of a dataclass.

Its check, its `api` keyword, its Processing parameter, its US unit and its row in the manual all come from that field.
The toolbox reads the declarations when it loads, so a module that holds some must not import numpy.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from numbers import Real
from typing import Any, ClassVar, TypeVar

from .defaults import Unasked
from .errors import InputError
from .language import term, tr
from .text import check_choice


class Subject(Enum):
    """The headings of a dialog's advanced parameters, in their order."""

    DESIGN = term("Design")
    WHERE = term("Where")
    CUSTOMERS = term("Customers")
    WORK_PACK = term("Work pack")
    OTHER_DAYS = term("Other days")
    OPERATION = term("Operation")
    FIRE = term("Fire")
    PRICES = term("Prices")
    FINANCE = term("Finance")
    BENEFITS = term("Benefits")
    MODEL = term("Model")
    SEARCH = term("Search")


class Quantity(Enum):
    """What a number is, if US units have another unit for it."""

    PRESSURE = auto()
    FLOW = auto()
    DAILY_VOLUME = auto()
    LENGTH = auto()
    SPEED = auto()
    DIAMETER = auto()
    PER_VOLUME = auto()


class Kind(Enum):
    NUMBER = auto()
    FLAG = auto()
    TEXT = auto()
    CHOICE = auto()
    CHOICES = auto()  # any number of them
    TABLE = auto()
    POINTS = auto()
    LINES = auto()
    AREA = auto()  # a layer of polygons in the toolbox, and one shapely polygon in Python
    LINK_IDS = auto()  # an expression in the toolbox
    GROUP = auto()  # one object in Python, and a parameter for each of its options in the toolbox


@dataclass(frozen=True)
class Option:
    kind: Kind
    default: Any
    label: str  # which ends in its unit, in brackets
    help: str
    limits: tuple[float, float] = (0.0, math.inf)  # a number is whole if the least is an int
    quantity: Quantity | None = None
    decimals: int = 2
    zero_is_empty: bool = False  # in the toolbox
    choices: Mapping[Any, str] = field(default_factory=dict)  # labels by value; scripts count on their order
    group: type[Options] | None = None
    subject: Subject | None = None  # by default, that of its class
    parameter: str = ""  # its name in the toolbox; by default, the field's in capitals
    in_python: str = ""  # what a caller of `api` must know besides

    @property
    def description(self) -> str:
        """For a docstring."""
        values = ", ".join(f"{value!r} ({label})" for value, label in self.choices.items())
        sentences = (f"{self.label}.", self.help, values and f"{values}.", self.in_python)
        return " ".join(filter(None, sentences))

    def check(self, name: str, value: Any) -> None:
        if self.kind is Kind.CHOICE:
            check_choice(name, value, list(self.choices))
        elif self.kind is Kind.CHOICES:
            for each in value:
                check_choice(name, each, list(self.choices))
        elif self.kind is Kind.NUMBER:
            may_be_empty = self.default is None or isinstance(self.default, Unasked)
            if value is not None or not may_be_empty:
                for each in value.values() if isinstance(value, Mapping) else [value]:
                    self._check_number(name, each)

    def _check_number(self, name: str, value: Any) -> None:
        least, most = self.limits
        is_whole = isinstance(least, int)
        is_number = isinstance(value, Real) and math.isfinite(value)
        if is_number and least <= value <= most and not (is_whole and value % 1):
            return
        span = tr("from {0:g} to {1:g}", least, most) if math.isfinite(most) else tr("{0:g} or more", least)
        wanted = tr("a whole number, {0}", span) if is_whole else span
        given = f"{value:g}" if isinstance(value, Real) else repr(value)
        raise InputError(tr("{0}: '{1}' ({2}) must be {3}, not {4}.", self.label, name, self.parameter, wanted, given))


OptionSet = dict[str, Option]  # by keyword
_Self = TypeVar("_Self", bound="Options")


class Options:
    """The base of a frozen dataclass whose fields are made by the functions below."""

    declared: ClassVar[OptionSet] = {}

    def __init_subclass__(cls, subject: Subject = Subject.DESIGN) -> None:
        own = {}
        for name, attribute in vars(cls).items():
            if option := getattr(attribute, "metadata", {}).get("option"):
                own[name] = replace(
                    option, subject=option.subject or subject, parameter=option.parameter or name.upper()
                )
        cls.declared = cls.declared | own
        lines = (f"{name}: {option.description}" for name, option in cls.declared.items())
        cls.__doc__ = "\n".join([cls.__doc__ or "", "", *lines])

    def __post_init__(self) -> None:
        for name, option in self.declared.items():
            value = getattr(self, name)
            if option.kind is Kind.CHOICES:
                value = (value,) if isinstance(value, str) else tuple(value)
                object.__setattr__(self, name, value)
            elif option.group and value is None:
                object.__setattr__(self, name, option.group())
            option.check(name, value)

    @classmethod
    def of(cls: type[_Self], keywords: Mapping[str, Any]) -> _Self:
        """From those of a call's keywords that are its own."""
        return cls(**{name: keywords[name] for name in cls.declared if name in keywords})

    @classmethod
    def only(cls, *names: str) -> OptionSet:
        return {name: cls.declared[name] for name in names}


def _field(option: Option) -> Any:
    return field(default=option.default, metadata={"option": option})


def number(default: float | None, label: str, help_text: str, **details: Any) -> Any:
    """Zero or more, unless it has `limits`. With no default, it may be left empty. `details` are those of `Option`."""
    return _field(Option(Kind.NUMBER, default, label, help_text, **details))


def flag(default: bool, label: str, help_text: str, **details: Any) -> Any:
    return _field(Option(Kind.FLAG, default, label, help_text, **details))


def text(label: str, help_text: str, **details: Any) -> Any:
    return _field(Option(Kind.TEXT, "", label, help_text, **details))


def choice(default: str | tuple[str, ...], label: str, help_text: str, **details: Any) -> Any:
    """One of its `choices`, or any number of them if the default is a tuple."""
    kind = Kind.CHOICE if isinstance(default, str) else Kind.CHOICES
    return _field(Option(kind, default, label, help_text, **details))


def layer(kind: Kind, label: str, help_text: str, **details: Any) -> Any:
    return _field(Option(kind, None, label, help_text, **details))


def group(options: type[Options]) -> Any:
    """If it is not given, it has its defaults."""
    return _field(
        Option(Kind.GROUP, None, f"`{options.__name__}`", f"See `help(api.{options.__name__})`.", group=options)
    )
