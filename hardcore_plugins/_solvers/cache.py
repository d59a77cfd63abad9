"""Keeps compiled solvers on disk.

Numba's own cache notices a change only in a function's file, not in the functions that it calls, and
writes beside the source. This one keys on every file involved, and lives in the user's cache folder.
"""

import hashlib
import os
import re
import warnings
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
from numba.core import caching

_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]+) import", re.MULTILINE)


@cache
def _folder() -> Path:
    return Path(os.environ.get("HARDCORE_PLUGINS_CACHE") or platformdirs.user_cache_dir("hardcore_plugins"))


@cache
def _fingerprint(path: Path) -> str:
    source = path.read_text(encoding="utf-8")
    digest = hashlib.sha256(source.encode())
    for dots, module in _RELATIVE_IMPORT.findall(source):
        imported = path.parents[len(dots) - 1].joinpath(*module.split(".")).with_suffix(".py")
        digest.update(_fingerprint(imported).encode())
    return digest.hexdigest()[:16]


@cache
def _warn_unwritable() -> None:
    warnings.warn(
        f"cannot write to {_folder()}, so each process compiles the solvers again: "
        "set HARDCORE_PLUGINS_CACHE to a writable folder",
        stacklevel=2,
    )


class _Locator(caching._CacheLocator):
    def __init__(self, source_file: str) -> None:
        self._py_file = source_file

    def get_cache_path(self) -> str:
        return str(_folder() / f"{Path(self._py_file).stem}-{self.get_source_stamp()}")

    def get_source_stamp(self) -> str:
        return _fingerprint(Path(self._py_file))

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, function: Any, source_file: str) -> "_Locator":
        return cls(source_file)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class SolverCache(caching.FunctionCache):
    _impl_class = _Storage

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except OSError:
            return None  # An unreadable entry is compiled again.

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError:
            _warn_unwritable()
