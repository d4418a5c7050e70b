"""The parameters by which the user picks the fields of the addresses."""

from __future__ import annotations

from ..common.language import tr
from .declarer import Declarer

# By parameter: the column that it stands for, and its label.
ADDRESS_FIELDS = {
    "ADDRESS_NAME_FIELD": ("name", tr("Field of the name")),
    "ADDRESS_ELEVATION_FIELD": ("elevation", tr("Field of the ground's height")),
    "ADDRESS_STOREYS_FIELD": ("storeys", tr("Field of the storeys")),
    "ADDRESS_TAP_FIELD": ("tap_height", tr("Field of the highest tap's height")),
    "ADDRESS_PRESSURE_FIELD": ("service_p", tr("Field of the required pressure")),
    "ADDRESS_SENSITIVE_FIELD": ("sensitive", tr("Field that marks the sensitive")),
}


def declare_address_fields(add: Declarer) -> None:
    for name, (_, label) in ADDRESS_FIELDS.items():
        add.field(name, label, "CUSTOMERS", tr("Of the addresses. Empty: it is found by its name."))
