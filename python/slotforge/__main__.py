"""The `slotforge` command."""

import signal
import sys

from . import _core


def main() -> None:
    # Python's handler would wait for the command to end. Results are written whole or not at all, so it may stop anywhere.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.main(["slotforge", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
