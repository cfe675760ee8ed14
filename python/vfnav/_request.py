"""A scenario or a study as the user gave it, made ready for the native module."""

from __future__ import annotations

import json
import numbers
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from ._errors import InputError, ScenarioWarning
from ._plugins import Plugin
from ._prototypes import Prototype

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | Mapping[str, Any]
Overrides: TypeAlias = Mapping[str, Any] | Iterable[str]
Plugins: TypeAlias = Iterable[type[Plugin] | PathLike]

MAX_DEPTH = 32  # as for a YAML file


class Request:
    """A dict becomes JSON with a value on each line, so a line in a message stands for a key."""

    def __init__(self, source: Source, overrides: Overrides, plugins: Plugins,
                 name: str = "scenario") -> None:
        self.prototypes: list[Prototype] = []
        self.plugin_folders: list[bytes] = []
        for plugin in [plugins] if isinstance(plugins, (str, os.PathLike, type)) else plugins:
            if isinstance(plugin, (str, os.PathLike)):
                self.plugin_folders.append(os.fsencode(plugin))
            else:
                self._name_of(plugin, "plugins")

        self._name = name
        self._keys: tuple[str, ...] = ()
        self.text: bytes | None = None
        if isinstance(source, Mapping):
            self.file = os.fsencode(name)
            self._keys, lines = zip(*self._lines(source, ()))
            self.text = _encoded("\n".join(lines))
        elif isinstance(source, (str, os.PathLike)):
            self.file = os.fsencode(source)
        else:
            raise TypeError(f"a {name} is a file's path or a dict, not {type(source).__name__}")

        if isinstance(overrides, Mapping):
            overrides = [f"{key}=" + "".join(line for _, line in self._lines(value, (str(key),)))
                         for key, value in overrides.items()]
        texts = [overrides] if isinstance(overrides, str) else list(overrides)
        if not all(isinstance(text, str) for text in texts):
            raise TypeError("set is a dict, such as {'rate': 100}, or a list such as ['rate=100']")
        self.assignments = list(map(_encoded, texts))

    def reworded(self, message: str) -> str:
        """With keys for the lines of a dict, and arguments for the flags of the command line."""
        def key_at(match: re.Match[str]) -> str:
            line = min(int(match[1]), len(self._keys))
            return self._keys[line - 1] or self._name

        if self._keys:
            message = re.sub(rf"(?<![\w./-]){self._name}:(\d+)(?::\d+)?", key_at, message)
        message = re.sub(r"(?<!\S)--(overwrite|resume)\b", r"\1=True", message)
        message = re.sub(r"(?<!\S)--out\b", "'out'", message)
        message = re.sub(r"(?<!\S)--set\b", "set", message)
        return re.sub(r"'vfnav (run|study)'", r"vfnav.\1", message)

    def warn(self, message: str) -> None:
        """For a public function, or the native code that it calls: the place is its caller."""
        warnings.warn(self.reworded(message), ScenarioWarning, stacklevel=3)

    @contextmanager
    def rewording_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            error.args = (self.reworded(str(error)),)
            raise

    def _name_of(self, plugin: object, key: str) -> str:
        if isinstance(plugin, Plugin):
            name = type(plugin).__name__
            raise InputError(f"{key}: vfnav makes its own instances of {name}; give the class, and "
                             f"any parameters beside it, as in {{'type': {name}, 'gain': 2}}")
        if not isinstance(plugin, type):
            raise TypeError(f"{key}: expected a class or a folder, not {type(plugin).__name__}")
        if all(known.plugin is not plugin for known in self.prototypes):
            self.prototypes.append(Prototype(plugin))
        prototype = next(known for known in self.prototypes if known.plugin is plugin)
        place = key.removesuffix(".type").rpartition(".")[2]
        if place in ("field", "law") and place != prototype.kind:
            raise InputError(f"{key}: {plugin.__name__} is a {prototype.kind}; give it under "
                             f"'{prototype.kind}'")
        return prototype.name

    def _lines(self, value: Any, path: tuple[str, ...], lead: str = "",
               tail: str = "") -> Iterator[tuple[str, str]]:
        """Each line of the value's JSON, with its dotted key."""
        key = ".".join(path)
        if len(path) > MAX_DEPTH:
            raise InputError(f"{key}: the nesting is deeper than the limit of {MAX_DEPTH}; look "
                             "for a dict or a list that holds itself")
        if isinstance(value, (np.ndarray, np.generic)):
            value = value.tolist()
        if isinstance(value, Mapping):
            brackets, items = "{}", [(str(name), item) for name, item in value.items()]
        elif isinstance(value, (list, tuple, range)):
            brackets, items = "[]", [(str(index), item) for index, item in enumerate(value)]
        else:
            yield key, lead + self._scalar(value, key) + tail
            return
        yield key, lead + brackets[0]
        for count, (name, item) in enumerate(items, 1):
            yield from self._lines(item, (*path, name),
                                   f"{_quoted(name)}: " if brackets == "{}" else "",
                                   ", " if count < len(items) else "")
        yield key, brackets[1] + tail

    def _scalar(self, value: Any, key: str) -> str:
        if value is None or isinstance(value, bool):
            return json.dumps(value)
        if isinstance(value, numbers.Integral):
            return str(int(value))
        if isinstance(value, numbers.Real):
            return repr(float(value))
        if isinstance(value, (str, os.PathLike)):
            return _quoted(os.fsdecode(value))
        if isinstance(value, (type, Plugin)):
            return _quoted(self._name_of(value, key))
        raise InputError(f"{key}: a value of type {type(value).__name__} has no meaning here; give "
                         "a number, a str, a path, a list, an array or a dict")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
