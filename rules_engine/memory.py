"""Telling the C library when to keep freed memory, and when to hand it back."""

import ctypes
import sys

import numpy as np


def keep_freed_memory() -> None:
    """Once it has been handed back a large array, it keeps freed memory in place of asking the system anew for that of
    every step. That asking can take longer than the arithmetic.
    """
    np.empty(4_000_000)


def release_freed_memory() -> None:
    """The GNU C library keeps the gaps that freed arrays leave, so a long-running process would slowly grow."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
