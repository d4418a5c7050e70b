"""What the whole rule costs the other tools' headline designs."""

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
_LAUCELLI = 15.4  # % saved on Exnet with 58 meters


def _faults(run: Measured) -> str:
    return run.summary.partition("It BREAKS the limits of operation: ")[2].partition("\n")[0].rstrip(".") or "none"


def section(runner: Runner) -> str:
    runs = runner.run([*_JOBS, *(replace(job, whole_rule=True) for job in _JOBS)])
    rows = [
        [
            f"`{job.tool}`",
            f"`{job.case}`",
            f"{held.results['LEAKAGE_REDUCTION']:.1f}",
            f"{free.results['LEAKAGE_REDUCTION']:.1f}",
            _faults(free),
        ]
        for job, free, held in zip(_JOBS, runs, runs[len(_JOBS) :])
    ]
    districts = runs[-1]
    is_met = districts.results["LEAKAGE_REDUCTION"] >= _LAUCELLI and districts.front[-1]["meters"] <= 58
    return f"""## The other tools under the whole rule

By default they keep [the whole rule](service-rule.md). Their other figures on this page answer
[the papers' question](choosing.md#the-papers-question), and are of designs that may not be safe to build.

{table(["Tool", "Case", "Saved all day, %", "Asked as in the papers, %", "What that breaks"], rows)}
Under the whole rule, the districts of `exnet` have {districts.front[-1]["meters"]:.0f} meters. The target is the \
{_LAUCELLI}% of Laucelli et al. (2017), with 58{missed(is_met)}.
"""
