"""Classes graded through the page. Each is kept in a private temporary folder, for a while, under a secret name.

One that is to be reviewed is first moved to a folder that stays.
"""

from __future__ import annotations

import atexit
import os
import re
import secrets
import shutil
import tempfile
import threading
import zipfile
from collections.abc import Mapping
from concurrent.futures import CancelledError
from datetime import date
from itertools import count
from pathlib import Path, PurePosixPath

from starlette.datastructures import UploadFile

from auditor.batch.folder import STATE
from auditor.batch.request import Request
from auditor.batch.run import grade_class
from auditor.batch.writing.gradebook.book import XLSX
from auditor.batch.writing.gradebook.from_xlsx import read_workbook
from auditor.batch.writing.overview.page import INDEX
from auditor.gate import Settings
from auditor.messages import UserError, message
from auditor.review.session import kept_class
from auditor.web.site import Site
from auditor.web.uploads import name_of
from auditor.windows import long_form, remove_folder, unreserved

KEPT_MINUTES = 120
BUNDLE = "results.zip"


class Grading:
    """One class, from its upload until its results are deleted."""

    def __init__(self) -> None:
        self.token = secrets.token_urlsafe(32)
        self.progress = (0, 0)
        self._folder = tempfile.TemporaryDirectory(
            prefix="auditor-", dir=long_form(Path(tempfile.gettempdir())), ignore_cleanup_errors=True
        )
        self._uploads = Path(self._folder.name, "uploads")
        self._results = Path(self._folder.name, "results")
        self._files: dict[str, Path] = {}
        self._deleted = threading.Event()
        self._working = threading.Lock()

    def run(self, site: Site, settings: Settings, uploads: Mapping[str, UploadFile]) -> dict[str, object]:
        """Grade the class, and return what the page shows. It blocks, so it runs in a thread."""
        try:
            with self._working:
                self._advance(0, 0)
                paths = {field: self._store(field, file) for field, file in uploads.items()}
                self._results.mkdir(mode=0o700)
                if earlier := paths.get("gradebook"):
                    # In the output folder, a file that is no gradebook would only be passed over.
                    read_workbook(earlier.read_bytes(), earlier)
                    earlier.rename(self._results / XLSX)
                rubric = paths.get("rubric", site.rubric)
                request = Request(paths["file"], self._results, settings, paths.get("roster"), rubric)
                outcome = grade_class(request, site.pool, self._advance)
                self._bundle()
        except UserError as error:
            values = error.message.values
            named = {key: value.name if isinstance(value, Path) else value for key, value in values.items()}
            raise UserError(message(error.message.key, **named)) from None
        finally:
            remove_folder(self._uploads)
        base = f"classes/{self.token}/"
        links = {"index": base + INDEX, "gradebook": base + XLSX, "bundle": base + BUNDLE}
        return {"summary": outcome.summary(), "warnings": outcome.warnings(), "links": links, "address": base}

    def copy_into(self, parent: Path) -> Path:
        """Returns a new folder, which holds the results and never expires."""
        with self._working:
            if not self._files:
                raise UserError(message("web.gone"))
            stem = unreserved(f"{PurePosixPath(kept_class(self._results).title).stem}-{date.today()}")
            try:
                parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                names = (stem if copy == 1 else f"{stem}-{copy}" for copy in count(1))
                folder = next(parent / name for name in names if not os.path.lexists(parent / name))
                shutil.copytree(
                    self._results, long_form(folder), ignore=lambda within, _: [BUNDLE] * (within == str(self._results))
                )
            except OSError as error:
                raise UserError(message("web.cannot_keep", path=parent, cause=error.strerror or str(error))) from None
            return folder

    def file(self, name: str) -> Path | None:
        """Looked up by name, so that no request is ever made into a path."""
        return self._files.get(name)

    def delete(self) -> None:
        """Stop the run, if it is still going, and then remove all of it."""
        self._deleted.set()
        self._files = {}
        with self._working:
            self._folder.cleanup()
            if not remove_folder(folder := Path(self._folder.name)):
                atexit.register(remove_folder, folder)

    def _advance(self, done: int, total: int) -> None:
        if self._deleted.is_set():
            raise CancelledError
        self.progress = (done, total)

    def _store(self, field: str, file: UploadFile) -> Path:
        name = PurePosixPath(re.sub(r'[<>:"|?*]', "_", name_of(file)).strip(". ") or field)
        path = self._uploads / field / unreserved(name.stem[:50] + name.suffix[:10])
        path.parent.mkdir(parents=True)
        with path.open("xb") as stored:
            shutil.copyfileobj(file.file, stored)
        return path

    def _bundle(self) -> None:
        written = sorted(
            path
            for path in self._results.rglob("*")
            if path.is_file() and STATE not in path.parts[len(self._results.parts) :]
        )
        files = {path.relative_to(self._results).as_posix(): path for path in written}
        with zipfile.ZipFile(self._results / BUNDLE, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bundle:
            for name, path in files.items():
                bundle.write(path, name)
        self._files = files | {BUNDLE: self._results / BUNDLE}
