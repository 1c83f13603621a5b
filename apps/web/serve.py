"""Serves the built page to this machine alone, until it is interrupted."""

import argparse
import contextlib
import errno
import os
import sys
import threading
import webbrowser
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

HOST = "127.0.0.1"
USUAL_PORT = 8000


class Handler(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a new build is seen
        super().end_headers()

    def log_message(self, format: str, *args: object) -> None:
        pass


def listen(folder: Path, port: int | None) -> ThreadingHTTPServer:
    """Without a port, on the usual one, or on any if that is taken."""
    handler = partial(Handler, directory=str(folder))
    try:
        return ThreadingHTTPServer((HOST, USUAL_PORT if port is None else port), handler)
    except (OSError, OverflowError) as error:
        if port is None and isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            return listen(folder, 0)
        sys.exit(f"error: cannot listen on port {port or USUAL_PORT}: {error}")


def has_desktop() -> bool:
    """Without one, webbrowser would start a text browser in this terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev web", description=__doc__)
    parser.add_argument("folder", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--port", type=int, help=f"default: {USUAL_PORT}, or any if that is taken")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    arguments = parser.parse_args()
    with listen(arguments.folder, arguments.port) as server, contextlib.suppress(KeyboardInterrupt):
        address = f"http://{HOST}:{server.server_port}/"
        print(f"The page is at {address} (Ctrl+C stops it)", flush=True)
        if has_desktop() and not arguments.no_browser:
            # Some browsers are waited for, and would wait for the server in turn.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()


if __name__ == "__main__":
    main()
