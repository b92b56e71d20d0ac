"""Where a template's rows, or its columns, have gone in a sheet to which some were added."""

from collections.abc import Hashable, Mapping, Set
from dataclasses import dataclass, field

MOST_ADDED_AT_ONCE = 300

Lines = Mapping[int, Set[Hashable]]  # what each row or column holds, by its number


@dataclass(frozen=True)
class Alignment:
    origins: dict[int, int] = field(default_factory=dict)  # ours, by theirs; empty if none moved
    last_shift: int = 0

    def origin(self, line: int) -> int:
        """0 for a line that was added."""
        if not self.origins or line > next(reversed(self.origins)):
            return line - self.last_shift
        return self.origins.get(line, 0)

    def now_at(self, origin: int) -> int:
        found = (line for line, ours in self.origins.items() if ours == origin)
        return next(found, origin + self.last_shift)

    @property
    def added(self) -> list[int]:
        last = max(self.origins, default=0)
        return [line for line in range(1, last) if line not in self.origins]

    @property
    def deleted(self) -> list[int]:
        kept = set(self.origins.values())
        return [line for line in range(1, max(kept, default=0)) if line not in kept]


def align(ours: Lines, theirs: Lines) -> Alignment:
    """Each line keeps the shift of the one before it, unless it is plainly elsewhere."""

    def share(line: int, shift: int) -> float:
        return len(ours[line] & theirs.get(line + shift, frozenset())) / len(ours[line])

    lines, shifts, shift, last_found = sorted(ours), {}, 0, 0
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        here = share(line, shift)
        is_only_edited = here >= 0.5 and (following is None or share(following, shift) == 1)
        if here < 1 and not is_only_edited:
            others = range(last_found + 1 - line, shift + MOST_ADDED_AT_ONCE)
            best = max(others, key=lambda each: (share(line, each), -abs(each - shift)))
            is_deleted = following is not None and share(following, best - 1) == 1 > share(
                line, best
            )
            if share(line, best) <= max(here, 0.5) or is_deleted:
                continue
            shift = best
        shifts[line], last_found = shift, line + shift
    if not any(shifts.values()):
        return Alignment()
    origins = {line + own: line for line, own in shifts.items()}
    shift, next_found = 0, iter(shifts)
    limit = next(next_found)
    for line in range(1, max(shifts)):  # blank lines, and those that were changed beyond telling
        if line == limit:
            shift, limit = shifts[line], next(next_found)
        elif line + shift < limit + shifts[limit]:
            origins[line + shift] = line
    return Alignment(dict(sorted(origins.items())), shifts[max(shifts)])
