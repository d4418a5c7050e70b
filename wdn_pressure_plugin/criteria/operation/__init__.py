"""Parts 7 and 8 of the service rule: sources, pumps, tanks, speeds and water age over a week, and bursts."""
