"""`python -m modulardesigner`."""

import sys

from modulardesigner.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
