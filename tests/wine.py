"""What cannot be tested under Wine."""

import ctypes
import sys

import pytest

ON_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")
needs_calamine = pytest.mark.skipif(ON_WINE, reason="Wine 8 has no bcryptprimitives.dll, which calamine needs")
