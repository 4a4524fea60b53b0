#!/usr/bin/env bash
# Rome's front, with curl:  bash api/client.sh http://127.0.0.1:8000
set -euo pipefail
curl --silent --show-error --fail-with-body "$1/v1/optimise" \
    --header "Authorization: Bearer ${HEATFRONT_API_TOKEN:-}" \
    --header "Content-Type: application/json" \
    --data '{"site": {"location": "rome"}, "heat": {"annual_mwh": 10000}, "cold": {"annual_mwh": 1000},
             "economics": {"catalogue": "europe-2025"}}'
