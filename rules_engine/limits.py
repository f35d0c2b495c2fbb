"""Bounds on input, far above real use, so that no file can hang the program or fill the memory."""

YAML_BYTES = 2_000_000
YAML_DEPTH = 40
YAML_NODES = 100_000  # counted with every alias written out
INCLUDE_DEPTH = 10

FORMULA_CHARACTERS = 5_000
FORMULA_DEPTH = 150  # counted through the definitions that a formula uses
FORMULA_STEPS = 200_000  # operations, with every definition and average written out
NUMBER_DIGITS = 30
EXPONENT = 1_000
EXACT_BITS = 20_000  # of a numerator or denominator
AVERAGE_YEARS = 60
SECTIONS = 200

DATA_BYTES = 1_000_000_000
CENSUS_ROWS = 5_000_000
WORKBOOK_UNPACKED_BYTES = 1_000_000_000

OLDEST_AGE = 150
PROJECTION_YEARS = 100
PATHS = 100_000
SWEEP_POINTS = 2_000
