"""The browser that the tests drive, if there is one."""

import os
import shutil

CHROMIUM = os.environ.get("MLELAB_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
