"""Fixed crews that follow one work pattern."""
