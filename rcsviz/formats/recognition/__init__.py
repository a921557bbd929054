"""The evidence that `recognise.py` weighs."""
