"""Readers and writers. Text becomes exact numbers here, and nowhere later."""
