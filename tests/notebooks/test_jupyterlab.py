"""A student opens a chapter in JupyterLab, edits its step, and runs it."""

import json
import os
import subprocess
import sys
import time

import pytest
from playwright.sync_api import sync_playwright

from browsers import CHROMIUM

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on PATH, or named by MLELAB_CHROMIUM")
OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that cells off the screen are drawn too
    "apputils-extension/notification": {"fetchNews": "false"},
}


@pytest.fixture
def lab(project):
    project.copy("01")
    home = project.folder / ".jupyter"
    for name, values in SETTINGS.items():
        path = home / f"settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    folders = {f"JUPYTER_{name}_DIR": home / name for name in ("CONFIG", "DATA", "RUNTIME")}
    folders |= {"JUPYTERLAB_SETTINGS_DIR": home / "settings", "JUPYTERLAB_WORKSPACES_DIR": home / "spaces"}
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    command = [sys.executable, "-m", "jupyterlab", *OPTIONS]
    with subprocess.Popen(command, cwd=project.folder, env=os.environ | folders | {"PATH": path}) as server:
        try:
            deadline = time.monotonic() + 120
            while not list(home.glob("RUNTIME/jpserver-*-open.html")):
                assert server.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.2)
            running = json.loads(next(home.glob("RUNTIME/jpserver-*.json")).read_bytes())
            with sync_playwright() as playwright:
                tab = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
                tab.set_default_timeout(180_000)
                tab.goto(
                    f"{running['url']}lab/tree/notebooks/01_logistic_newton.ipynb?token={running['token']}"
                )
                tab.get_by_text("| Idle").wait_for()
                yield tab
        finally:
            server.terminate()


def run_all(tab, verdict):
    """The agreement line and the first figure, once the ledger at the end shows `verdict`."""
    tab.get_by_role("menuitem", name="Run", exact=True).click()
    tab.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    tab.locator(".jp-OutputArea td", has_text=verdict).first.wait_for(state="attached")
    line = tab.locator(".jp-OutputArea p", has_text="with the library's").first.text_content()
    return line, tab.locator(".jp-OutputArea img").first.get_attribute("src")


def test_editing_the_step_changes_the_results(lab):
    line, figure = run_all(lab, "reproduced")
    assert "This code agrees with the library's: the run converges after 4 iterations" in line
    assert (
        lab.locator(".jp-Placeholder-content", has_text="# Tables: time, flops and iterations").count() == 1
    )
    assert lab.locator(".jp-OutputArea blockquote a", has_text="Table 1.3").count() == 1
    solution = lab.locator(".jp-RenderedMarkdown p", has_text="For the logistic curve the density")
    assert solution.count() == 1
    assert not solution.is_visible(), "Run All gave a solution away"

    lab.locator(".cm-line", has_text="return theta + s * h  # (1.4)").click()
    lab.keyboard.press("End")
    lab.keyboard.press("Shift+Home")
    lab.keyboard.insert_text("return theta - s * h")
    broken_line, broken_figure = run_all(lab, "mismatch")
    assert "This code does not agree with the library's" in broken_line
    assert broken_figure != figure
