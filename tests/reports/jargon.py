"""What a councillor should not meet on the first page."""

import re

JARGON = re.compile(r"LCOE|\bfront\b|\bcube\b|k€|ECO \d|Run:|[Pp]lant \d+ of|[a-z]_[a-z]|milestone")
