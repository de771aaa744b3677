"""Lay out, predict and measure slotted substrate-integrated-waveguide (SIW) antennas.

Every command of `slotforge` is a method of `Project` or a function here, with the command's options as keywords. A
result holds the command's JSON keys, and a job writes nothing unless it is given `output`. A plain number is in SI
units, degrees or dB, unless its name ends in another unit, and text such as "25 GHz" will do as well.
"""

from . import _core
from ._built_in import connector, connectors, report_template, schema, shop, shops, starters
from ._diagnostics import Diagnostic, Error, InputError, OptionError, OutputError, SlotforgeWarning
from ._drawing import Board
from ._measurements import calibrate, compare, gain, pattern, read_network, read_patterns, sparams
from ._network import Network
from ._pattern import Cut, Pattern
from ._project import NewTable, Project, init
from ._results import Calibration, NetworkResult, Package, PatternResult, Prediction, Report, Result, Run
from ._table import Table

__version__: str = _core.VERSION

__all__ = [
    "Board",
    "Calibration",
    "Cut",
    "Diagnostic",
    "Error",
    "InputError",
    "Network",
    "NetworkResult",
    "NewTable",
    "OptionError",
    "OutputError",
    "Package",
    "Pattern",
    "PatternResult",
    "Prediction",
    "Project",
    "Report",
    "Result",
    "Run",
    "SlotforgeWarning",
    "Table",
    "calibrate",
    "compare",
    "connector",
    "connectors",
    "gain",
    "init",
    "pattern",
    "read_network",
    "read_patterns",
    "report_template",
    "schema",
    "shop",
    "shops",
    "sparams",
    "starters",
]
