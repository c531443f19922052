"""The relations between printed values. Reading and validation both ask them."""
