import pytest

from projects import Project


def pytest_collection_modifyitems(items):
    """A test that runs the command or opens a browser is slow, whether or not it says so."""
    for item in items:
        if {"project", "report", "browser"}.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """The whole report, built once."""
    built = Project(tmp_path_factory.mktemp("report"))
    built.copy(*(f"{number:02}" for number in range(1, 14)))
    built.log = built.run("report")
    return built
