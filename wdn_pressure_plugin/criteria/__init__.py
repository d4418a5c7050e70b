"""The parts of the service rule. Each gives a margin per element, to the linear program and the replay alike."""
