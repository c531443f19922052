"""What a build tells its caller."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class BuildResult:
    metrics: dict[str, Any]  # the content of reports/metrics.json
    unread: dict[str, str]  # per file that could not be read, the cause
    published: bool  # False if clean/ was left as it was
