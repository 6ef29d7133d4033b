"""What must be true of one case. A property raises Failure, or yields the tags of the case."""
