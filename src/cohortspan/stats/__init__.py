"""Estimators that know nothing of smoking or obesity."""
