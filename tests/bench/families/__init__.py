"""Scalable families of questions: a module for each front end. See `harness.cases.family`."""
