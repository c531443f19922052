"""The relations between printed values. Validation holds each row to them."""
