"""A model's options, controls and rules in the forms that WNTR reads as EPANET does."""

from __future__ import annotations

from ..common.clock import DAY, HOUR
from ..network.inp_syntax import has_key, keyword, number, quoted, seconds, time_text, tokens
from ..network.model import Network
from ..network.setup import Setup

_IN_PRESSURE = ("PRV", "PSV", "PBV")


def setup_for_wntr(network: Network) -> Setup:
    """WNTR takes all pressures for m or psi, whatever the file says, and 12:00 on the clock for midnight."""
    old = network.setup
    setup = old.with_plain_times()
    setup = setup.with_lines("OPTIONS", [line for line in old.lines("OPTIONS") if not _names_pressure_unit(line)])
    setup = setup.with_values("TIMES", {"Start ClockTime": _clock(old.times.start_clock)})
    factor = old.units.pressure / setup.units.pressure
    if factor != 1 and old.options.pressure_driven:
        limits = {"Minimum Pressure": old.options.minimum_pressure, "Required Pressure": old.options.required_pressure}
        setup = setup.with_values("OPTIONS", {name: number(m / setup.units.pressure) for name, m in limits.items()})
    converter = _Converter(network, factor)
    for section, convert in (("CONTROLS", converter.control), ("RULES", converter.rule)):
        setup = setup.with_lines(section, [" ".join(map(quoted, convert(words))) for words in old.rows(section)])
    return setup


def _names_pressure_unit(line: str) -> bool:
    return has_key(tokens(line), "PRESSURE") and not has_key(tokens(line), "PRESSURE EXP")


def _clock(time: int) -> str:
    time %= DAY
    return f"{time_text((time - HOUR) % (DAY // 2) + HOUR)} {'AM' if time < DAY // 2 else 'PM'}"


class _Converter:
    def __init__(self, network: Network, factor: float) -> None:
        nodes = network.nodes
        links = network.links
        in_file = network.setup.epanet_id
        self._factor = factor
        self._valves = set(map(in_file, links.id[links.of_kind(*_IN_PRESSURE)]))
        self._junctions = set(map(in_file, nodes.id[nodes.is_junction]))

    def _pressure(self, word: str) -> str:
        return word if word[0].isalpha() else number(float(word) * self._factor)

    def control(self, words: list[str]) -> list[str]:
        """LINK id setting IF NODE id ABOVE value, or LINK id setting AT CLOCKTIME time."""
        if words[1] in self._valves:
            words[2] = self._pressure(words[2])
        if words[3].upper() == "IF" and words[5] in self._junctions:
            words[7] = self._pressure(words[7])
        if keyword(words[4], ["CLOCK"]) and words[-1].upper() != "DISABLED":
            words[5:] = _clock(seconds(words)).split()
        return words

    def rule(self, words: list[str]) -> list[str]:
        """A clause is: IF object id attribute relation value."""
        attribute = keyword(words[3], ("PRESSURE", "SETTING")) if len(words) > 5 else None
        if attribute == "PRESSURE" or (attribute and words[2] in self._valves):
            words[5] = self._pressure(words[5])
        if len(words) > 4 and keyword(words[1], ["SYST"]) and keyword(words[2], ["CLOCK"]):
            words[4:] = _clock(seconds(words)).split()
        return words
