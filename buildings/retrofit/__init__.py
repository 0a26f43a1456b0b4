"""Retrofit measures that suit a building."""
