from hypothesis import settings

# Seeded and untimed, so that a run gives the same answer on any machine.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
