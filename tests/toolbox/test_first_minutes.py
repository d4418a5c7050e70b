"""A new user's first ten minutes, in the real desktop. A traceback at any point fails them."""

from pathlib import Path

from installed import ZIP, InstalledPlugin

SCENE = Path(__file__).parent / "scenes" / "first_minutes.py"


def test_install_plan_move_a_valve_verify_save_quit_and_reopen(tmp_path):
    plugin = InstalledPlugin(tmp_path, is_unpacked=False)
    first = plugin.desktop(SCENE, {"WDN_ZIP": str(ZIP)})
    assert first["filled_in"] == ["INP", "NODES", "LINKS", "CUSTOMERS"]
    assert first["log"].startswith("Not ready")
    assert first["in_sight"] == [True, True]
    assert first["height"] > 450
    as_planned, moved = first["verdicts"]
    assert as_planned.startswith("The design is valid")
    assert "leakage falls" in as_planned.splitlines()[0]
    assert moved.splitlines()[0] != as_planned.splitlines()[0]
    assert first["top"][0] == "Devices"
    assert first["legend"][0] == first["legend"][1]

    second = plugin.desktop(SCENE)
    assert "Devices" in first["saved"]
    assert second["reopened"] == first["saved"]
    assert second["verdict"] == moved
