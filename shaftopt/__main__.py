"""`python -m shaftopt`"""

import sys

from shaftopt.cli import main

if __name__ == "__main__":
    sys.exit(main())
