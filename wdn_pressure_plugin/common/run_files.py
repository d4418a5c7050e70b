"""The names of the files in the folder of a design run."""

LAYERS = "design.gpkg"
PROJECT = "project.qgz"
PACK = "work_pack.pdf"
FILES = {"DESIGN_INP": "design.inp", "BASELINE_INP": "baseline.inp", "FIRE_INP": "fire.inp", "REPORT": "report.html"}
PARAMETERS = "parameters.json"
RESULT = "result.json"
INPUTS = "inputs"
STAGES = "stages"
