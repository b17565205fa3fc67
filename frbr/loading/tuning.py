"""What a large load asks of the operating system. Each is a hint, and does nothing where it is unknown."""

from __future__ import annotations

import atexit
import ctypes
import gc
import platform
import sys

# The parameters of glibc's mallopt.
_M_MXFAST, _M_TRIM_THRESHOLD, _M_TOP_PAD, _M_MMAP_THRESHOLD = 1, -1, -2, -3
_MIB = 2**20


def collect_garbage_seldom() -> None:
    """The stages make many objects and hardly any cycles."""
    gc.set_threshold(3_000_000, 50, 100)
    atexit.register(gc.freeze)  # or the last collection would go through every cache


def most_open_files() -> int:
    if sys.platform == "win32":
        return 512  # what Oxigraph takes it to be
    import resource

    limit = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return sys.maxsize if limit == resource.RLIM_INFINITY else limit


def tune_memory_for_loading() -> None:
    """It bears on the whole process, so only for processes of our own."""
    collect_garbage_seldom()
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        # Batch after batch needs the same memory, which glibc would return and fault in again each time.
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MXFAST, 0)
        mallopt(_M_TRIM_THRESHOLD, 256 * _MIB)
        mallopt(_M_TOP_PAD, 64 * _MIB)
        mallopt(_M_MMAP_THRESHOLD, 32 * _MIB)
