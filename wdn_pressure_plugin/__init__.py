"""WDN Pressure: pressure management for water distribution networks."""

from typing import Any


def classFactory(iface: Any) -> Any:  # noqa: N802 - QGIS calls it by this name
    from .toolbox import translation

    translation.install()  # labels are translated as their modules load
    from .toolbox.plugin import Plugin

    return Plugin(iface)
