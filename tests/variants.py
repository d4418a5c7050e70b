"""One network in the forms in which a user may bring it. No tool's result should depend on the form."""

from dataclasses import replace

import numpy as np

from wdn_pressure_plugin import api

_ROW_SECTIONS = ("[JUNCTIONS]", "[RESERVOIRS]", "[TANKS]", "[PIPES]", "[PUMPS]", "[VALVES]")


def variants(network, folder, seed=0):
    """By name: the network as read from its file, with shuffled rows, in two other units, and from its layers."""
    from_file = _through_file(network, folder)
    return {
        "file": from_file,
        "shuffled": shuffled(network, folder, seed),
        "CMH": in_units(network, folder, "CMH"),
        "GPM": in_units(network, folder, "GPM"),
        "layers": api.from_layers(*api.to_layers(from_file), from_file),
    }


def shuffled(network, folder, seed=0):
    """Read from a file whose nodes and links come in another order."""
    rng = np.random.default_rng(seed)
    path = folder / "shuffled.inp"
    api.write_inp(network, path)
    sections = []
    for section in path.read_text().split("\n\n"):
        heading, *rows = section.split("\n")
        if heading in _ROW_SECTIONS:
            rng.shuffle(rows)
        sections.append("\n".join([heading, *rows]))
    path.write_text("\n\n".join(sections))
    return api.read_inp(path, crs=network.crs)


def in_units(network, folder, flow_units):
    """Read from a file in other units. As in the example town, curves must be pumps' and controls on tank levels."""
    old = network.setup
    new = old.with_values("OPTIONS", {"Units": flow_units})
    flow = old.units.flow / new.units.flow
    length = old.units.length / new.units.length
    curves = [f" {name} {float(x) * flow!r} {float(y) * length!r}" for name, x, y in old.rows("CURVES")]
    controls = [" ".join([*words, repr(float(level) * length)]) for *words, level in old.rows("CONTROLS")]
    new = new.with_lines("CURVES", curves).with_lines("CONTROLS", controls)
    new = new.with_values("OPTIONS", {"Required Pressure": repr(old.options.required_pressure / new.units.pressure)})
    return _through_file(replace(network, setup=new), folder)


def _through_file(network, folder):
    path = folder / "variant.inp"
    api.write_inp(network, path)
    return api.read_inp(path, crs=network.crs)
