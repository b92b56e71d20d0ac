"""Work that is cut short by Ctrl-C, a full disk or a worker that died."""

import errno

from pvvalue_xl.batch.parallel import WorkerDied

_FULL = (errno.ENOSPC, errno.EDQUOT)


def is_disk_full(error: BaseException | None) -> bool:
    """Then no later file can be written either, so the work stops."""
    if error is None:
        return False
    return (isinstance(error, OSError) and error.errno in _FULL) or is_disk_full(error.__cause__)


def why_stopped(error: BaseException) -> str:
    """Empty if it is none of those."""
    if isinstance(error, KeyboardInterrupt):
        return "The work was stopped with Ctrl-C."
    if is_disk_full(error):
        return "The disk is full. Make room, and run the command again."
    return str(error) if isinstance(error, WorkerDied) else ""
