"""What a design costs, and what it is worth."""
