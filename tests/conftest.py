import pytest

from projects import Project


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the groups
def pytest_collection_modifyitems(items):
    """Mark the tests that run the command or a browser, and group the report's."""
    for item in items:
        fixtures = set(getattr(item, "fixturenames", ()))
        if fixtures & {"project", "report", "browser"}:
            item.add_marker(pytest.mark.slow)
        if "report" in fixtures:
            item.add_marker(pytest.mark.xdist_group("whole report"))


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
