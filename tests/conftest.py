import pytest
from hypothesis import settings

# Seeded and untimed, so that a run gives the same answer on any machine.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Writes texts to files in an empty working directory."""
    monkeypatch.chdir(tmp_path)

    def write(texts):
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")

    return write
