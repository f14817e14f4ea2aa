"""The components round the chip: choosing them, and what each must withstand."""
