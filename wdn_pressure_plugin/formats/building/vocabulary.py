"""What asset registers call the types and states of valves and pipes.

The words are simplified spellings from Giswater, InfoWorks, Esri's water model and QWAT, and from English, Spanish,
Portuguese, French and German.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import listing
from ...network.model import CHECK_VALVE, CLOSED, OPEN
from ..headings import simplified

ISOLATION = "isolation"
OFF_THE_MAIN = "air valve"
IN_USE = "in use"
OUT_OF_USE = "abandoned"
_ANY_VALVE = re.compile(r"^(valvula|valve|vanne|robinet|registro)(de|a)?|(valve|ventil)$")


def _by_word(spellings: Mapping[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in (simplified(meaning), *words.split())}


# The most telling first: of a valve's several fields, the one whose meaning stands highest here counts.
TYPES = _by_word(
    {
        "PRV": "prreduc pressurereducing pressurereducer pressurereduction pressureregulating reducing reducer vrp "
        "reductora reductoradepresion reguladoradepresion redutora redutoradepressao reducteur reducteurdepression "
        "stabilisateuraval druckminder druckminderer druckreduzier dmv",
        "PSV": "prsusta pressuresustaining sustaining sostenedora sostenedoradepresion mantenedoradepresion "
        "sustentadora sustentadoradepressao stabilisateuramont maintiendepression druckhalte",
        "PBV": "prbreak pressurebreaker",
        "FCV": "flcontr flowcontrol flowregulating frv limitadoradecaudal reguladoradecaudal controladoradevazao "
        "limiteurdedebit regulateurdedebit mengenregel durchflussregel",
        "TCV": "throttle throttlecontrol drossel",
        "GPV": "genpurp generalpurpose",
        "PCV": "positionalcontrol",
        CHECK_VALVE: "cv check simplecheck doublecheck nonreturn nrv reflux backflowcontrol backflowpreventer "
        "retencion antirretorno retencao clapet clapetantiretour clapetderetenue antiretour ruckschlag "
        "ruckschlagklappe rueckschlag rueckschlagklappe ruckflussverhinderer",
        OFF_THE_MAIN: "air airrelease airvacuum combination blowoff washout scour drain outfall ventosa desague "
        "descarga purga ventouse vidange purge entluftung entluftungs entleerung",
        ISOLATION: "shutoff isolating stop gate sluice butterfly ball cone plug roundway boundary system line thv "
        "shortpipe compuerta mariposa corte seccionamiento esfera gaveta borboleta seccionamento opercule papillon "
        "sectionnement schieber absperrschieber absperr klappe absperrklappe "
        "valve valvula vanne ventil",
    }
)
STATES = _by_word(
    {
        OUT_OF_USE: "disused destroyed removed retired shutdown outofservice inactive planned proposed obsolete "
        "decommissioned planified abandonada abandonado fueradeservicio baja obsoleto proyectado planificado "
        "foradeservico desativada desativado projetado abandonne abandonnee horsservice desaffecte detruit projet "
        "stillgelegt ausserbetrieb außerbetrieb geplant",
        CLOSED: "close shut normallyclosed cerrada cerrado fechada fechado ferme fermee geschlossen zu",
        CHECK_VALVE: "cv",
        OPEN: "",
        IN_USE: "opened normallyopen none inservice onservice operative operational active existing abierta abierto "
        "enservicio activo activa operativo aberta aberto emservico emoperacao ativo ouvert ouverte enservice "
        "offen auf inbetrieb",
    }
)


def valve_type(text: str) -> str | None:
    word = simplified(text)
    return TYPES.get(word) or TYPES.get(_ANY_VALVE.sub("", word))


class Vocabulary:
    """`own` gives the user's meaning of a value, or of 'field=value'. It counts the values that are not understood."""

    def __init__(self, own: Mapping[str, str]) -> None:
        self._own = {tuple(map(simplified, key.rpartition("=")[::2])): meaning for key, meaning in own.items()}
        self._unknown: dict[str, Counter[tuple[str, str]]] = {}
        for key, meaning in own.items():
            if not (valve_type(meaning) or simplified(meaning) in STATES):
                known = dict.fromkeys([*TYPES.values(), *STATES.values()])
                raise InputError(tr("'{0}' cannot mean '{1}'. Use one of {2}.", key, meaning, ", ".join(known)))

    def _meant(self, field: str, text: str) -> str:
        return self._own.get((simplified(field), simplified(text))) or self._own.get(("", simplified(text)), text)

    def type_of(self, words: Mapping[str, str]) -> tuple[str | None, dict[str, str]]:
        """And the words that were not understood, unless another field says what the valve does."""
        found = {field: valve_type(self._meant(field, text)) for field, text in words.items()}
        kind = min(filter(None, found.values()), key=list(TYPES.values()).index, default=None)
        return kind, {field: words[field] for field in words if found[field] is None and kind in (None, ISOLATION)}

    def state_of(self, words: Mapping[str, str]) -> tuple[str | None, dict[str, str]]:
        """And the words that were not understood."""
        found = {field: STATES.get(simplified(self._meant(field, text))) for field, text in words.items()}
        state = min(filter(None, found.values()), key=list(STATES.values()).index, default=None)
        return state, {field: words[field] for field in words if found[field] is None}

    def count_unknown(self, layer: str, words: Mapping[str, str]) -> None:
        if words:
            self._unknown.setdefault(layer, Counter()).update(words.items())

    def warn_of_unknown(self, feedback: Feedback) -> None:
        for layer, counts in self._unknown.items():
            values = [f"{field}={text} ({count:,})" for (field, text), count in counts.most_common()]
            feedback.warn(
                tr(
                    "These values of {0} were not understood, each on so many features: {1}. Say what they stand for "
                    "under 'Meanings of types and states'.",
                    layer.upper(),
                    listing(values, 50),
                )
            )
