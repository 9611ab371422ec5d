"""The few calls to the operating system that Python does not offer on every platform."""

from __future__ import annotations

import ctypes
import os
import sys

_SYNCHRONIZE = 0x100000
_WAIT_TIMEOUT = 0x102


def return_freed_memory() -> None:
    """glibc keeps a heap for each thread, and one small live block holds all that lies below it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(ctypes.c_size_t(0))


def is_running(process: int) -> bool:
    if sys.platform == "win32":
        # There, signal 0 would interrupt the process.
        kernel = ctypes.WinDLL("kernel32")
        kernel.OpenProcess.restype = ctypes.c_void_p
        handle = ctypes.c_void_p(kernel.OpenProcess(_SYNCHRONIZE, False, ctypes.c_ulong(process)))
        if not handle:
            return False
        state = kernel.WaitForSingleObject(handle, 0)
        kernel.CloseHandle(handle)
        return state == _WAIT_TIMEOUT
    try:
        os.kill(process, 0)
    except (OSError, OverflowError):
        return False
    return True
