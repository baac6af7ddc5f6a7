"""The course of a search."""

from modulardesigner.model.result import Progress


class History:
    """Keeps an even sample and the latest point, so that a run of hours takes no more room than one of seconds.

    One thread may add while another reads.
    """

    def __init__(self, most_points: int = 1000) -> None:
        self.latest: Progress | None = None
        self._most_points = most_points
        self._kept: list[Progress] = []
        self._seen, self._stride = 0, 1

    @property
    def points(self) -> tuple[Progress, ...]:
        kept, latest = tuple(self._kept), self.latest
        return (*kept, latest) if latest and latest not in kept[-1:] else kept

    def add(self, progress: Progress) -> None:
        self.latest = progress
        if self._seen % self._stride == 0:
            self._kept.append(progress)
            if len(self._kept) > self._most_points:
                self._kept, self._stride = self._kept[::2], self._stride * 2
        self._seen += 1
