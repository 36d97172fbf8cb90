import pytest

from suntilt.weather import read_weather


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file whose name gives no hint of its format."""

    def save(content, encoding="utf-8"):
        path = tmp_path / "weather"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def read(save):
    return lambda content, **options: read_weather(save(content), **options)
