"""The provider's settings, under Settings > Options > Processing."""

from __future__ import annotations

import contextlib
import sys

from qgis.core import QgsSettings
from qgis.PyQt.QtGui import QIcon

from ..common.language import tr

_LIBRARY = "WDN_EPANET_LIBRARY"
_US_UNITS = "WDN_US_UNITS"


def library_path() -> str:
    return str(QgsSettings().value(f"Processing/Configuration/{_LIBRARY}", "") or "")


def wants_us_units() -> bool:
    return str(QgsSettings().value(f"Processing/Configuration/{_US_UNITS}", "")).lower() in ("true", "1", "2")


def register(group: str, icon: QIcon) -> None:
    with contextlib.suppress(ImportError):  # scripts can run algorithms without the Processing plugin
        from processing.core.ProcessingConfig import ProcessingConfig, Setting

        ProcessingConfig.settingIcons[group] = icon
        label = tr("EPANET 2.2 or 2.3 library (empty: find one)")
        ProcessingConfig.addSetting(Setting(group, _LIBRARY, label, "", valuetype=Setting.FILE))
        label = tr("US units in dialogs, reports, legends and work packs")
        ProcessingConfig.addSetting(Setting(group, _US_UNITS, label, False))
        ProcessingConfig.readSettings()


def unregister() -> None:
    """When QGIS quits, it may have unloaded Processing first."""
    module = sys.modules.get("processing.core.ProcessingConfig")
    if module is not None:
        with contextlib.suppress(KeyError):
            module.ProcessingConfig.removeSetting(_LIBRARY)
            module.ProcessingConfig.removeSetting(_US_UNITS)
