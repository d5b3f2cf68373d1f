"""A student opens a chapter in JupyterLab, edits its step, and runs it."""

import json
import os
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect, sync_playwright

from browsers import CHROMIUM

pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="needs Chromium on PATH, or named by MLELAB_CHROMIUM"
)
COMMAND = [
    sys.executable,
    "-m",
    "jupyterlab",
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
SETTINGS = {
    # Without windowing, cells that are off the screen are drawn too.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false"},
}


def private_environment(home):
    """Variables that keep JupyterLab's settings and state inside `home`."""
    for name, values in SETTINGS.items():
        path = home / f"settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    return os.environ | {
        "JUPYTER_CONFIG_DIR": home / "config",
        "JUPYTER_DATA_DIR": home / "data",
        "JUPYTER_RUNTIME_DIR": home / "runtime",
        "JUPYTERLAB_SETTINGS_DIR": home / "settings",
        "JUPYTERLAB_WORKSPACES_DIR": home / "workspaces",
        "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]),
    }


def address_of_chapter_1(server, home):
    deadline = time.monotonic() + 120
    while not list(home.glob("runtime/jpserver-*-open.html")):
        assert server.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.2)
    running = json.loads(next(home.glob("runtime/jpserver-*.json")).read_bytes())
    notebook = "lab/tree/notebooks/01_logistic_newton.ipynb"
    return f"{running['url']}{notebook}?token={running['token']}"


@pytest.fixture
def lab(project):
    project.copy("01")
    home = project.folder / ".jupyter"
    environment = private_environment(home)
    with subprocess.Popen(COMMAND, cwd=project.folder, env=environment) as server:
        try:
            address = address_of_chapter_1(server, home)
            with sync_playwright() as playwright:
                tab = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
                tab.set_default_timeout(180_000)
                tab.goto(address)
                tab.get_by_text("| Idle").wait_for()
                yield tab
        finally:
            server.terminate()


def output(tab, element, text):
    return tab.locator(f".jp-OutputArea {element}", has_text=text)


def run_all(tab, verdict):
    """Run every cell, until the ledger at the end shows `verdict`."""
    tab.get_by_role("menuitem", name="Run", exact=True).click()
    tab.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    output(tab, "td", verdict).first.wait_for(state="attached")


def figure_of_the_starts(tab):
    return tab.locator(".jp-OutputArea img[alt*='against iteration']").first


def test_editing_the_step_changes_the_results(lab):
    run_all(lab, "reproduced")
    first_output = lab.locator(".jp-OutputArea-output").first
    assert "−0.7911" in first_output.text_content(), "the answers are not at the top"
    assert output(lab, "p", "This code agrees with the library's").count() == 1
    assert output(lab, "th", "step (0.5, 0.5)").count() == 1, "the grid is not filled"
    collapsed = lab.locator(".jp-Placeholder-content", has_text="# Table: times")
    assert collapsed.count() == 1
    solution = lab.locator(".jp-RenderedMarkdown p", has_text="For the logistic curve")
    assert solution.count() == 1
    assert not solution.is_visible(), "Run All gave a solution away"
    output(lab, "a", "(c) The estimate").first.click()
    expect(lab.locator("h2", has_text="(c) The estimate")).to_be_in_viewport()
    figure = figure_of_the_starts(lab).get_attribute("src")

    lab.locator(".cm-line", has_text="return theta + s * h  # (1.4)").click()
    lab.keyboard.press("End")
    lab.keyboard.press("Shift+Home")
    lab.keyboard.insert_text("return theta - s * h")
    run_all(lab, "mismatch")
    assert output(lab, "p", "This code does not agree").count() == 1
    assert "left out" in first_output.text_content()
    assert output(lab, "p", "reach the same estimate").count() == 0
    assert figure_of_the_starts(lab).get_attribute("src") != figure
