"""Tables of the components that a user stocks or can buy."""
