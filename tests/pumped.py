"""Small models with a pump to slow down, or a hill to boost."""

DAY = "[PATTERNS]\nday " + " ".join(["0.5"] * 6 + ["1.3"] * 4 + ["1"] * 8 + ["1.2"] * 3 + ["0.6"] * 3)
ONE_PUMP = "PU R J1 HEAD H"
TWO_PUMPS = "PU R J1 HEAD HALF\nPU2 R J1 HEAD HALF"
PRICED_ENERGY = "[ENERGY]\nGlobal Price 1.5"


def energy_of(result):
    """In kWh a day, before and after."""
    return result.brief("").energy


def pumped(pumps=ONE_PUMP, more=""):
    """A flat town with no tank. At full speed its pump gives 60 m at 40 L/s, where 20 m would do."""
    return f"""[JUNCTIONS]
J1 0 0
J2 0 15 day
J3 5 10 day
[RESERVOIRS]
R 0
[PIPES]
P1 J1 J2 800 250 120
P2 J2 J3 800 200 120
[PUMPS]
{pumps}
[CURVES]
H 40 60
HALF 20 60
[EMITTERS]
J2 0.08
J3 0.08
{DAY}
[COORDINATES]
R 0 0
J1 100 0
J2 900 0
J3 1400 600
[OPTIONS]
Units LPS
Emitter Exponent 1
Demand Model PDA
Required Pressure 20
[TIMES]
Duration 24:00
{more}
"""


def hillside(more=""):
    """A reservoir at 70 m feeds a town at 0 to 10 m, and through it a few houses at 45 m, who have 25 m."""
    return f"""[JUNCTIONS]
A 10 5 day
B 0 10 day
C 5 10 day
FOOT 10 2 day
TOP 45 0.5 day
[RESERVOIRS]
R 70
[PIPES]
MAIN R A 500 300 130
P1 A B 500 250 130
P2 B C 500 250 130
P3 A C 700 250 130
P4 C FOOT 300 200 130
HILL FOOT TOP 300 150 130
[EMITTERS]
A 0.04
B 0.04
C 0.04
FOOT 0.02
TOP 0.002
{DAY}
[COORDINATES]
R 0 0
A 500 0
B 900 -300
C 1200 100
FOOT 1400 300
TOP 1500 580
[OPTIONS]
Units LPS
Emitter Exponent 1
Demand Model PDA
Required Pressure 20
[TIMES]
Duration 24:00
{more}
"""
