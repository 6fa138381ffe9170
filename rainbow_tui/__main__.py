import sys

from rainbow_tui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
