"""What pages show of judged plans."""
