"""The files of one site while it is being built. They are the build's only state."""

from hashlib import sha256
from pathlib import Path

from heatfront.base.files import write_atomically
from heatfront.cube.chunks import ChunkSpec, Work, chunk_specs, encode
from heatfront.cube.hours import hours_of, read_drivers, stored_place
from heatfront.cube.jobs import SiteJob
from heatfront.cube.manifest import SITES, Chunk, StoredFile, StoredSite
from heatfront.inputs.calendar import HOURS

_DRIVERS = "drivers"


class SiteFolder:
    """The folder is named after the recipe, so rows of different recipes never meet.

    Each file's name ends in the start of its checksum. One rename thus both publishes a file and
    vouches for it, and a build that resumes can tell a whole file from a damaged one.
    """

    def __init__(self, cube: Path, job: SiteJob) -> None:
        self.job = job
        self.specs = list(chunk_specs(job))
        self._cube = cube
        self.damaged: list[Path] = []
        self._folder = cube / SITES / f"{job.name}-{job.recipe.fingerprint[:16]}"
        self._rows = {spec.id: spec.rows for spec in self.specs} | {_DRIVERS: HOURS}
        self._whole: dict[str, StoredFile] = {}
        for path in sorted(self._folder.glob("*.parquet")):
            name = path.stem.rpartition("-")[0]
            if name in self._rows:
                if found := self._if_whole(name, path):
                    self._whole[name] = found
                else:
                    self.damaged.append(path)

    def _if_whole(self, name: str, path: Path) -> StoredFile | None:
        try:
            found = self._describe(name, path.read_bytes())
        except OSError:
            return None
        return found if self._cube / found.path == path else None

    def missing(self) -> list[ChunkSpec]:
        return [spec for spec in self.specs if spec.id not in self._whole]

    def hours_file(self) -> bytes:
        return encode(hours_of(self.job))

    def work(self) -> Work:
        """Its hours are read back from their file, so that every chunk is made from the same."""
        job = self.job
        drivers = read_drivers(self._cube, self._hours(), stored_place(job.place))
        return Work(job.name, job.plants, job.parameters, drivers)

    def _hours(self) -> StoredFile:
        if _DRIVERS not in self._whole:
            self.save(_DRIVERS, self.hours_file())
        return self._whole[_DRIVERS]

    def save(self, name: str, content: bytes) -> None:
        stored = self._describe(name, content)
        self._folder.mkdir(parents=True, exist_ok=True)
        write_atomically(self._cube / stored.path, content)
        self._whole[name] = stored

    def finished(self) -> StoredSite:
        return StoredSite(
            place=stored_place(self.job.place),
            fingerprint=self.job.recipe.fingerprint,
            recipe=self.job.recipe,
            rows=sum(spec.rows for spec in self.specs if not spec.is_guide),
            drivers=self._hours(),
            chunks=tuple(self._chunk(spec) for spec in self.specs if not spec.is_guide),
            guides=tuple(self._chunk(spec) for spec in self.specs if spec.is_guide),
        )

    def _chunk(self, spec: ChunkSpec) -> Chunk:
        return Chunk(alpha=spec.alpha, beta=spec.beta, **dict(self._whole[spec.id]))

    def _describe(self, name: str, content: bytes) -> StoredFile:
        digest = sha256(content).hexdigest()
        path = f"{SITES}/{self._folder.name}/{name}-{digest[:16]}.parquet"
        return StoredFile(path=path, rows=self._rows[name], bytes=len(content), sha256=digest)
