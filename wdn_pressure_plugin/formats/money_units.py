"""The units of money in a heading, such as 'k€' or 'USD per 1000 gal'. The currency itself is never converted."""

from __future__ import annotations

import re
import unicodedata

from .headings import VOLUME, by_spelling

_CURRENCIES = (
    "€ $ £ ¥ ₹ eur euro euros usd dollar dollars gbp pounds nok sek dkk kr kroner chf pln czk huf ron cad aud nzd zar "
    "inr rs rupees brl mxn clp cop ars pen pesos jpy cny aed sar"
)
_REMARKS = "in en of de x us vat iva tax ex excl incl sin con net gross each per unit installed estimate estimated"
_MULTIPLES = by_spelling(
    {
        "k 000 000s 1000 1000s thousand thousands mil miles tsd tausend milliers": 1e3,
        "lakh lakhs": 1e5,
        "m mio mn mln million millions millones": 1e6,
    }
)
_MONEY = {
    **by_spelling({f"{_CURRENCIES} {_REMARKS}": 1, "¢ c ct cent cents p pence øre centimos": 0.01}),
    **_MULTIPLES,
    **{
        f"{prefix}{name}": size for prefix, size in (("k", 1e3), ("t", 1e3), ("m", 1e6)) for name in _CURRENCIES.split()
    },
}
_WORD = re.compile(r"[^\W\d_]+3?|\d+|[€$£¥₹¢]")
_GROUPING = re.compile(r"(?<=\d)[,. '’](?=\d{3})")
_YEAR = re.compile(r"20\d\d")


def money_factor(unit: str) -> float | None:
    """What a price in this unit is to be multiplied by; None if any word of it is not known."""
    return _product(_words(unit))


def water_price_factor(unit: str) -> float | None:
    """As `money_factor`, to a price for each m3."""
    words = _words(unit)
    if not words or words[-1] not in VOLUME:
        return _product(words)
    volume = VOLUME[words.pop()]
    if words and (words[-1] in ("thousand", "million") or (words[-1].isdecimal() and int(words[-1]))):
        count = words.pop()
        volume *= _MULTIPLES.get(count) or int(count)
    money = _product([word for word in words if word not in ("por", "pro", "par")])
    return money and money / volume


def _words(unit: str) -> list[str]:
    plain = re.sub(r"[\u0300-\u036f^]", "", unicodedata.normalize("NFKD", unit).lower())
    return _WORD.findall(_GROUPING.sub("", re.sub(r"cubic met(re|er)s?", "m3", plain)))


def _product(words: list[str]) -> float | None:
    factor = 1.0
    for word in words:
        if word not in _MONEY and not _YEAR.fullmatch(word):
            return None
        factor *= _MONEY.get(word, 1)
    return factor
