"""A scheme that a utility can build: PRVs with sizes and controllers, and pipes that are closed for good."""
