"""What a rule reports, and the names of all rules."""
