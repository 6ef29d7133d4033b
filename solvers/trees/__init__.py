"""The exact solver for trees and forests, with any number of facilities and any rationals."""
