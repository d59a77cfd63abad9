"""hardcore-eos pxy"""

import argparse
from typing import Any

from .. import options
from ._diagram import add_binary_options, run_binary


def add_parser(subparsers: Any) -> argparse.ArgumentParser:
    examples = [
        "ethane propane --T 0degC --units bar",
        "CO2 butane --T 319K --fit co2-butane.json --data vle.csv --plot pxy.png",
    ]
    summary = "trace a binary's bubble and dew pressures at one temperature"
    parser = options.add_command(subparsers, "pxy", summary, examples)
    options.add_components(parser)
    options.add_temperature(parser, required=True)
    add_binary_options(parser, "1 K")
    return parser


def run(args: argparse.Namespace) -> None:
    run_binary(args, "T")
