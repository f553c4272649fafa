"""Shifts whose lengths are chosen day by day, for people who slow down as they work."""
