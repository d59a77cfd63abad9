"""`python -m hardcore_plugins` is the `hardcore-eos` command."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main())
