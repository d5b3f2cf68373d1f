"""What the user asked for, and the commands that we can suggest in return."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from mlelab.tools.data.forms import FORMS, Form
from mlelab.tools.data.wording import flags, for_shell


def is_none(value: object) -> bool:
    """Whether a setting is the word "none", which says that no column has its role."""
    return isinstance(value, str) and value.strip().casefold() == "none"


@dataclass(frozen=True)
class Request:
    """A model to be fitted to a file."""

    form: Form
    path: str
    settings: Mapping[str, Any]
    """Each setting that the user is able to give, with None for those left unset."""
    only_none: Collection[str] = ()
    """Those of `settings` that the user can give only as "none"."""
    bundled: bool = False
    """Whether the file is one of our own, whose columns need no questioning."""

    def get(self, name: str) -> Any:
        """A setting's value. It is None if unset, and also if set to "none"."""
        value = self.settings.get(name)
        return None if is_none(value) else value

    def is_unset(self, name: str) -> bool:
        """Whether the user has said nothing of this setting, not even "none"."""
        return self.settings.get(name) is None

    def offers(self, name: str, value: object = None) -> bool:
        """Whether adding this setting to the user's command would work."""
        if name not in self.settings:
            return False
        if is_none(value):
            return True
        return name not in self.only_none and self.form.takes(name, value)

    def way_to(self, **changes: object) -> str:
        """How to fit lifetimes with these settings.

        That is flags to add, if the user's command takes them all. Otherwise it is a
        whole `mlelab fit` command, for the same model if possible and else the Weibull.
        """
        if all(self.offers(name, value) for name, value in changes.items()):
            return flags(**changes)
        needed = {name: value for name, value in changes.items() if not is_none(value)}
        if all(self.form.takes(name, value) for name, value in needed.items()):
            return self.command(self.form.name, **changes)
        if self.form.regression:
            return self.command("weibull-regression", **changes)
        return self.command("weibull", **changes)

    def command(self, model: str, **changes: object) -> str:
        """The command that fits `model` to this file, with those settings it takes."""
        kept = {}
        for name, value in self.settings.items():
            applies = name in FORMS[model].settings or name in self.only_none
            if applies and value is not None:
                kept[name] = value
        path = f"./{self.path}" if self.path.startswith("-") else self.path
        settings = flags(**kept | changes)
        return f"mlelab fit {model} {for_shell(path)} {settings}".rstrip()
