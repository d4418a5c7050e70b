"""The other tools' headline designs against the limits of operation."""

from __future__ import annotations

from dataclasses import replace

from doc_tables import table

from .districts import own_cuts
from .runner import Job, Measured, Runner, missed

_JOBS = (
    Job("nightsettings", "kl"),
    Job("locatevalves", "modena", {"MAX_VALVES": 4}),
    Job("designpmas", "kl", {"FIRE_FLOW": 20, "MAX_COST": 2}),
    replace(own_cuts("exnet"), alone=False),
)
_LIFTED = {"that on sources": 0, "that on pipe speed": 3, "that on bursts": 5}  # those that the districts break
_LAUCELLI = 15.4  # % saved on Exnet with 58 meters


def _faults(run: Measured) -> str:
    return run.summary.partition("It BREAKS the limits of operation: ")[2].partition("\n")[0].rstrip(".") or "none"


def section(runner: Runner) -> str:
    runs = runner.run([*_JOBS, *(replace(job, options={**job.options, "OPERATION": True}) for job in _JOBS)])
    rows = [
        [
            f"`{job.tool}`",
            f"`{job.case}`",
            f"{free.results['LEAKAGE_REDUCTION']:.1f}",
            _faults(free),
            f"{held.results['LEAKAGE_REDUCTION']:.1f}",
        ]
        for job, free, held in zip(_JOBS, runs, runs[len(_JOBS) :])
    ]
    districts = runs[-1]
    lifted = runner.run(
        replace(_JOBS[-1], options={**_JOBS[-1].options, "OPERATION": True, "LIFTED_LIMITS": position})
        for position in _LIFTED.values()
    )
    without = ", ".join(f"{run.results['LEAKAGE_REDUCTION']:.1f}% without {name}" for name, run in zip(_LIFTED, lifted))
    is_met = districts.results["LEAKAGE_REDUCTION"] >= _LAUCELLI and districts.front[-1]["meters"] <= 58
    return f"""## The other tools and the limits of operation

With their defaults, the other tools are not held to [these limits](operation.md). **Take every figure of theirs on this
page as that of a design that may break them.** These are the designs that the README quotes:

{table(["Tool", "Case", "Saved all day, %", "What it breaks", "Saved with `OPERATION`, %"], rows)}
With `OPERATION`, the districts of `exnet` have {districts.front[-1]["meters"]:.0f} meters. The target is the \
{_LAUCELLI}% of Laucelli et al. (2017), with 58{missed(is_met)}.
With one limit lifted, they save {without}.
"""
