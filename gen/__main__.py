"""deburr-gen, or python3 -m gen."""

import sys

from .interpreter import ensure_python


def main() -> None:
    try:
        ensure_python(["-m", str(__package__), *sys.argv[1:]])
        from .command import run

        run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
