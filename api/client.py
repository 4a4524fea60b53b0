"""Upload a load, find its front, and download the report.

python api/client.py http://127.0.0.1:8000 examples/data/meter.csv report.pdf
"""

import os
import sys
import time
from pathlib import Path
from typing import Any

import httpx


def post(client: httpx.Client, route: str, **request: Any) -> httpx.Response:
    for _ in range(5):
        reply = client.post(route, **request)
        if reply.status_code != 503:
            break
        time.sleep(int(reply.headers["Retry-After"]))
    if reply.is_error:
        raise SystemExit("\n".join(f"{f['field']}: {f['msg']}" for f in reply.json()["detail"]))
    return reply


def main(address: str, load: str, report: str) -> None:
    token = os.environ.get("HEATFRONT_API_TOKEN")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    with httpx.Client(base_url=address, headers=headers, timeout=120) as client:
        upload = post(
            client, "/v1/uploads", files={"file": (Path(load).name, Path(load).read_bytes())}
        )
        scenario = {
            "site": {"location": "vienna"},
            "heat": {"file": upload.json()["id"]},
            "economics": {"catalogue": "europe-2025"},
        }
        result = post(client, "/v1/optimise", json=scenario).json()
        for role in ("recommended", "cheapest", "cleanest"):
            plant = result["front"][result[role]]
            print(
                f"{role}: {plant['lcoe_eur_per_mwh']:.1f} EUR/MWh, "
                f"{plant['co2_kg_per_mwh']:.1f} kg/MWh"
            )
        pdf = post(client, "/v1/reports", params={"format": "pdf"}, json=scenario)
        Path(report).write_bytes(pdf.content)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
