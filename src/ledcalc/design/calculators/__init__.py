"""One calculator per command: a design and options in, a Report out.

Options arrive unread, as text or numbers, so that the command line and the API share their checks.
"""
