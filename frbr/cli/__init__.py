"""The command line. Each command imports what it needs when it runs, so that --help is instant."""

from __future__ import annotations

import errno
import io
import os
import sys

from frbr.errors import FrbrError


def main() -> None:
    from frbr.cli.app import app

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        try:
            app(prog_name="frbr")
        finally:
            sys.stdout.flush()
    except FrbrError as error:
        from frbr.cli.options import say

        say(f"frbr: {error}")
        sys.exit(1)
    except OSError as error:
        if not isinstance(error, BrokenPipeError):  # the reader has gone, as `head` does
            from frbr.cli.options import say

            is_output = error.errno in (errno.ENOSPC, errno.EFBIG) and not error.filename
            where = error.filename or ("the output cannot be written" if is_output else "failed")
            say(f"frbr: {where}: {error.strerror or error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nothing more can be flushed
        sys.exit(1)
