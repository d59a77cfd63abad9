"""hardcore-eos txy"""

import argparse
from typing import Any

from .. import options
from ._diagram import add_binary_options, run_binary


def add_parser(subparsers: Any) -> argparse.ArgumentParser:
    summary = "trace a binary's bubble and dew temperatures at one pressure"
    example = "benzene toluene --P 1atm --units degC --plot txy.png"
    parser = options.add_command(subparsers, "txy", summary, [example])
    options.add_components(parser)
    options.add_pressure(parser, required=True)
    add_binary_options(parser, "1 %%")
    return parser


def run(args: argparse.Namespace) -> None:
    run_binary(args, "P")
