"""What the tests of all pages share."""

import json
from base64 import urlsafe_b64encode

ROME = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10_000}, "cold": {"annual_mwh": 1000}}
MARKUP = '=1+1 <img src=x onerror="alert(1)"> #panic("x") *bold*'


def link(server, keys=ROME):
    """The optimiser on these keys. Rome's name no catalogue, so the server's cube has them."""
    return f"{server}/#optimiser?keys={urlsafe_b64encode(json.dumps(keys).encode()).decode()}"


def save(page, button, folder):
    with page.expect_download(timeout=60_000) as download:
        page.get_by_role("button", name=button, exact=True).click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path
