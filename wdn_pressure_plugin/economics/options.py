"""What the user says of money. The terms of finance are in `appraisal.py`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..common.errors import InputError
from ..common.language import tr
from ..common.options import Kind, Options, Quantity, Subject, group, layer, number, text
from .appraisal import Economics

if TYPE_CHECKING:
    import numpy as np

    from ..hydraulics.run import Run


@dataclass(frozen=True)
class Benefits(Options, subject=Subject.BENEFITS):
    """Each counts in the net present value once it has a price. Money is in the study's currency."""

    connections: float | Mapping[str, float] = number(
        0.0,
        tr("Service connections"),
        tr("Of the whole network, for the IWA's UARL and ILI."),
        decimals=0,
        in_python="They are spread as the demand is. Or give a number for each node id.",
    )
    service_length: float = number(
        0.0,
        tr("Service pipe for each connection (m)"),
        tr("From the property line to the meter."),
        quantity=Quantity.LENGTH,
    )
    bursts: float = number(
        0.0, tr("Bursts a year"), tr("In the whole network today. Fewer come with a lower highest pressure.")
    )
    burst_cost: float = number(
        0.0, tr("Cost of a burst"), tr("With it, the bursts avoided count in the net present value.")
    )
    electricity_price: float = number(
        0.0,
        tr("Price of electricity (per kWh)"),
        tr("With it, the pumping saved counts. Leave pumping out of the cost of water then. 0: the model's own price."),
    )
    carbon_per_kwh: float = number(
        0.0, tr("Carbon of electricity (kg CO₂e per kWh)"), tr("For the carbon avoided."), decimals=3
    )
    carbon_per_m3: float = number(
        0.0,
        tr("Carbon of treatment (kg CO₂e per m³)"),
        tr("For the carbon avoided."),
        quantity=Quantity.PER_VOLUME,
        decimals=3,
    )
    carbon_price: float = number(0.0, tr("Price of carbon (per tonne)"), tr("With it, the carbon avoided counts."))
    tariff: float = number(
        0.0,
        tr("Tariff (per m³)"),
        tr("With it, the revenue lost with lower consumption counts."),
        quantity=Quantity.PER_VOLUME,
    )
    consumption_exponent: float = number(
        0.25,  # the first estimate of Thornton, Sturm and Kunkel (2008)
        tr("Pressure exponent of consumption (N3)"),
        tr("For the revenue lost. Nearer zero where customers have tanks."),
        limits=(0.0, 1.0),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.burst_cost and not self.bursts:
            raise InputError(tr("The cost of a burst needs the number of bursts a year too."))
        if self.carbon_price and not (self.carbon_per_kwh or self.carbon_per_m3):
            raise InputError(tr("The price of carbon needs the carbon of a kWh, or of a m³, too."))

    @property
    def are_priced(self) -> bool:
        return bool(self.burst_cost or self.electricity_price or self.carbon_price or self.tariff)

    def connections_by_node(self, baseline: Run) -> np.ndarray:
        if not isinstance(self.connections, Mapping):
            demand = baseline.daily_volume(baseline.wanted.clip(0))
            return self.connections * demand / max(demand.sum(), 1e-9)
        import numpy as np  # here, since the toolbox reads this module when it loads

        return np.array([self.connections.get(name, 0.0) for name in baseline.network.nodes.id], float)


@dataclass(frozen=True)
class Prices(Options, subject=Subject.PRICES):
    economics: Economics = group(Economics)
    currency: str = text(
        tr("Currency"), tr("Its name, for the report. Nothing is converted. The default prices are in NOK.")
    )
    price_list: Any = layer(
        Kind.TABLE,
        tr("Price list"),
        tr(
            "A table with the columns 'item', 'price' and, optionally, the largest 'diameter' in mm. "
            "'Example network' writes one to edit, with every item."
        ),
    )
    benefits: Benefits = group(Benefits)
