"""What a replayed design does, by device, by zone and by customer."""
