"""The programs that write proofs/. They are not in the wheel; `make proofs` runs them in order."""
