import sys

from exactlcp.cli import main

if __name__ == "__main__":
    sys.exit(main())
