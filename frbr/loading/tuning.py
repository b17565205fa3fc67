"""What a large load asks of the operating system. Each is a hint, and does nothing where it is unknown."""

from __future__ import annotations

import ctypes
import gc
import os
import platform
import struct
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
# The parameters of glibc's mallopt.
_M_MXFAST, _M_TRIM_THRESHOLD, _M_TOP_PAD, _M_MMAP_THRESHOLD = 1, -1, -2, -3
_MIB = 2**20
# Linux's sched_setattr, for which neither Python nor older glibc has a function.
_SCHED_SETATTR = {"x86_64": 314, "aarch64": 274}
_SCHED_ATTR = struct.Struct("IIQiIQQQ")
_LONG_TURN_NS = 50_000_000


def collect_garbage_seldom() -> None:
    """The stages make many objects and hardly any cycles."""
    gc.set_threshold(200_000, 50, 100)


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


def take_long_turns() -> None:
    """For this thread and those it starts. Threads that share a core then keep their caches for longer."""
    if sys.platform != "linux" or sys.maxsize < 2**32 or platform.machine() not in _SCHED_SETATTR:
        return
    if os.sched_getscheduler(0) == os.SCHED_OTHER:
        nice = os.getpriority(os.PRIO_PROCESS, 0)
        wish = _SCHED_ATTR.pack(_SCHED_ATTR.size, os.SCHED_BATCH, 0, nice, 0, _LONG_TURN_NS, 0, 0)
        ctypes.CDLL(None).syscall(_SCHED_SETATTR[platform.machine()], 0, wish, 0)


def widen_pipes(pool: ProcessPoolExecutor) -> None:
    """A batch is megabytes long, and both ends wait for a turn each time that its pipe is full."""
    if sys.platform == "linux":
        import fcntl

        for queue in ("_call_queue", "_result_queue"):
            with suppress(AttributeError, OSError):
                fcntl.fcntl(getattr(pool, queue)._reader, fcntl.F_SETPIPE_SZ, _MIB)


def with_low_priority_threads(start: Callable[[], T]) -> T:
    """On Linux, the threads that `start` leaves running give way to the rest of the load."""

    def lowered() -> T:
        if sys.platform == "linux":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)
        return start()

    with ThreadPoolExecutor(1) as starter:
        return starter.submit(lowered).result()
