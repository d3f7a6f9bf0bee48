from collections.abc import Callable

def run(
    command: str,
    kind: str,
    data: bytes,
    size: str,
    certificate: bytes,
    options: list[tuple[str, bytes]],
    on_progress: Callable[[str, float, float, float, float], object],
    notes: list[bytes],
    /,
) -> tuple[int, bytes, bytes | None, bytes | None]: ...
def version() -> str: ...
