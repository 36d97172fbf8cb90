"""One small module for each part, so that a board loads only what is fitted."""
