import pytest

from tests.promises.surface import present, promised


@pytest.fixture(scope="module")
def now():
    return present()


def beyond(one, other):
    extra = {owner: names - other.get(owner, set()) for owner, names in one.items()}
    return {owner: sorted(names) for owner, names in extra.items() if names}


def test_all_that_was_promised_is_still_there(now):
    assert beyond(promised(), now) == {}


def test_nothing_becomes_public_by_accident(now):
    assert beyond(now, promised()) == {}, "Make it private, or promise it with `make promises`."
