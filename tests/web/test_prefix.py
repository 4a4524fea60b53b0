"""The API's manual below a proxy's path prefix, of which the server knows nothing."""

from playwright.sync_api import expect


def test_the_manual_loads_and_calls_the_api_below_a_prefix(page, server):
    prefix, outside = f"{server}/tools/heat/", []

    def proxy(route):
        address = route.request.url
        if not address.startswith(prefix):
            outside.append(address)
            return route.abort()
        return route.fulfill(response=route.fetch(url=address.replace(prefix, f"{server}/")))

    page.route("**/*", proxy)
    page.goto(f"{prefix}docs")
    page.get_by_text("/healthz", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".request-url")).to_contain_text(f"{prefix}healthz")
    expect(page.locator(".live-responses-table")).to_contain_text('"ok"')
    assert outside == []


def test_the_manual_needs_no_network(page, server):
    page.goto(f"{server}/docs")
    expect(page.get_by_text("Find the cost and CO2 front")).to_be_visible()
