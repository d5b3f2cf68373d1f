"""The browser that the tests drive, if there is one."""

import os
import shutil

_ON_PATH = shutil.which("chromium") or shutil.which("chromium-browser")
CHROMIUM = os.environ.get("MLELAB_CHROMIUM") or _ON_PATH
