"""One file for each reduction, named for its source and its target."""
